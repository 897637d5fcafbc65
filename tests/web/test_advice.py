"""What the pages say is left to do, and where."""

import shutil

import pytest

from tests.support.cpr import NUMBERS
from tests.support.decisions import REASON
from tests.support.packages import write_package
from tests.support.web import SAMPLES, STUDY, study_of_csv

PACKAGE = "/receive/package?package=FD.18999"
DESCRIBED = 'descriptions = { id = "Nummer", v = "Værdien" }\n'


@pytest.mark.parametrize("language", ["en", "da"])
@pytest.mark.parametrize(
    ("cells", "more", "step"),
    [
        (NUMBERS, "", "/deliver/archive"),
        (["a", "a"], 'key = "v"', "/deliver/data-set"),
        (["1,5"], 'notations = { v = "int" }', "/deliver/variables"),
        (["2019-11-15"], 'notations = { v = "date" }\nlabels = { v = { 1 = "Ja" } }', "/deliver/variables"),
    ],
)
def test_an_error_of_pack_leads_to_its_step_and_stands_there_without_toml(pages, folder, language, cells, more, step):
    study_of_csv(folder, "id;v\n" + "".join(f"{row};{cell}\n" for row, cell in enumerate(cells)), DESCRIBED + more)
    pages.submit(pages.get(f"/deliver/pack?{STUDY}"), "Pack")
    packed = pages.get(f"/deliver/pack?{STUDY}&lang={language}")
    [marked] = packed.tree.xpath("//nav//a[.//*[contains(@class, 'badge')]]/@href")
    assert marked.startswith(step)
    [error] = pages.get(marked).tree.xpath("//main/p[@class='callout bad']")
    assert not any(word in error.text_content() for word in ("[archive]", "'key'", "'notations'", " = "))


def test_a_package_says_when_it_is_older_than_the_answers(pages, folder):
    study_of_csv(folder, "id;v\n1;a\n", DESCRIBED)
    assert "send it" in pages.submit(pages.get(f"/deliver/pack?{STUDY}"), "Pack").text
    pages.submit(pages.get(f"/deliver/data-set?{STUDY}&number=1"), "Save", {"name": "Nyt"})
    text = pages.get(f"/deliver/pack?{STUDY}").text
    assert "have changed since" in text and "send it" not in text


def test_an_avid_says_when_it_is_older_than_the_decisions(pages, folder):
    write_package({"notation": "date", "cells": ["01-02-2019"]}, folder)
    decided = pages.submit(pages.get(PACKAGE), "Save the decision", {"dates": "day-first", "reason": REASON})
    pages.submit(decided, "Convert and verify")
    assert "other decisions" not in pages.get("/receive/").text + pages.get(PACKAGE).text
    changed = pages.submit(pages.get(decided.link("Change")), "Save the decision", {"dates": "month-first"})
    assert "other decisions" in changed.text and "other decisions" in pages.get("/receive/").text


def test_a_namesake_does_not_follow_anothers_decisions_unseen(pages, folder):
    package = write_package({"notation": "date", "cells": ["24-12-2019"]}, folder)
    pages.submit(pages.get(PACKAGE), "Save the decision", {"reason": REASON})
    shutil.copytree(package, folder / "later" / package.name)
    text = pages.get("/receive/package?package=later/FD.18999").text
    assert "Another package has the same name" in text and "Read them first" in text


def test_replacing_an_avid_does_not_pass_over_a_decision_that_has_come_since(pages, folder):
    write_package({}, folder)
    blocked = pages.submit(pages.submit(pages.get(PACKAGE), "Convert and verify"), "Convert and verify")
    receipt = (folder / "archive/AVID.SA.18999.receipt.json").read_bytes()
    form = pages.get("/receive/decision?package=FD.18999&action=system")
    pages.submit(form, "Save the decision", {"system": "SAS", "reason": REASON})
    assert "Replace it" not in pages.get(blocked.address).text
    pages.submit(blocked, "Replace it")
    assert pages.site.jobs.latest("convert", "FD.18999").state == "failed"
    assert (folder / "archive/AVID.SA.18999.receipt.json").read_bytes() == receipt


def test_a_package_is_checked_anew_when_a_decided_document_is_mended(pages, folder):
    write_package({}, folder)
    picture = shutil.copytree(SAMPLES / "notes", folder / "decisions") / "testnoter.png"
    whole = picture.read_bytes()
    picture.write_bytes(whole[:100])
    assert "cannot be converted" in pages.submit(pages.get(PACKAGE), "They are ours: follow them").text
    picture.write_bytes(whole)
    assert "can be converted" in pages.get(PACKAGE).text
