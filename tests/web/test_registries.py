"""Every action of a decisions file and every key of a study file can be set on a page, and so can a new one."""

import json
import shutil
import tomllib

import pytest

import fd2avid
from fd2avid.decisions.action import Decision, Scope
from fd2avid.decisions.actions import ACTIONS
from fd2avid.decisions.actions.system import SystemDecision
from fd2avid.decisions.reading import OPTIONS
from fd2avid.formats.export_registry import FORMATS
from fd2avid.forms import documents
from fd2avid.order.archive_index import ELEMENTS
from fd2avid.packing.study.data_set_entry import _DATA_SET_KEYS
from fd2avid.packing.study.questions import AT_THE_TOP, ON_THE_INDICES
from tests.decisions.test_actions import EXAMPLES
from tests.support.decisions import REASON, added_document
from tests.support.documents import DOCUMENT
from tests.support.packages import SKELETON, write_package
from tests.support.web import STUDY, study_in, study_of_csv

PACKAGE = "/receive/package?package=FD.18999"
ANSWERS = {
    "accept": {"accept": "padding"},
    "dates": {"dates": "day-first"},
    "decimal_mark": {"decimal_mark": ","},
    "notation": {"notation": "string"},
    "description": {"description": "Vægt i kg"},
    "replace": {"replace.left": "ukendt", "replace.right": ""},
    "labels": {"labels.left": "A", "labels.right": "Uoplyst"},
    "missing": {"missing": "999"},
    "system": {"system": "SAS"},
    "quotes": {"quotes": "as-written"},
    "id": {"id": "AVID.SA.18999"},
    "documents": {"documents": "convert"},
    "document": {
        "document.file": "../noter.tif",
        "document.title": "Testnoter",
        "document.category": "archivalTestNotes",
    },
    "key": {"key": "v"},
    "header": {"header": "v\r\nid"},
    "archive": {"archive.cprNum": "true"},
}
"""What is typed in each action's form to give its decision in `EXAMPLES`. A new action needs no line here."""


def offers(form, name, text):
    """Whether a person could give this field this text."""
    controls = form.xpath(".//*[@name = $name]", name=name)
    choices = [each.get("value") for each in controls if each.get("type") in ("radio", "checkbox")]
    choices += [value for each in controls if each.tag == "select" for value in each.value_options]
    return bool(controls) and (not choices or text in choices)


@pytest.mark.parametrize("key", ANSWERS)
def test_an_actions_form_decides_what_the_manual_has_one_write(pages, folder, decide, tmp_path, key):
    _, written, case = EXAMPLES[key]
    package = write_package(case, folder)
    shutil.copy(SKELETON / f"{DOCUMENT}.tif", folder / "noter.tif")
    [example] = tomllib.loads(written)["decision"]
    pages.get(f"/receive/package?package={package.name}")
    page = pages.get(f"/receive/decision?package={package.name}&action={key}&data_set={example.get('data_set', '')}")
    answers = ANSWERS[key] | ({"variable": example["variable"]} if "variable" in example else {})
    assert all(offers(page.form("Save the decision"), name, text) for name, text in answers.items())

    refused = pages.submit(page, "Save the decision", answers)
    assert refused.mistake_at("reason") == "Fill this in." and not list(folder.glob("decisions/*"))
    decided = pages.submit(refused, "Save the decision", {"reason": REASON})
    assert "The package can be converted" in decided.text

    by_hand = decide(added_document(folder / "noter.tif") if key == "document" else written)
    expected = fd2avid.convert(package, tmp_path / "by hand", decisions=by_hand).output
    result = fd2avid.convert(package, tmp_path / "by page", decisions=folder / "decisions")
    assert fd2avid.compare(expected, result.output, exact=True).ok
    assert [each["action"] for each in json.loads(result.receipt.read_bytes())["decisions"]] == [key]

    file = next((folder / "decisions").iterdir())
    before = file.read_text(encoding="utf-8")
    pages.submit(pages.get(decided.tree.xpath("//a[. = 'Change']/@href")[0]), "Save the decision", {"reason": "Ny"})
    assert file.read_text(encoding="utf-8") == before.replace(REASON, "Ny")


def test_a_key_can_be_decided_to_be_none_and_a_variable_must_be_chosen(pages, folder):
    write_package({"csv": "id;v\n1;a\n1;b\n"}, folder)
    decided = pages.submit(pages.get(PACKAGE), "Save the decision", {"reason": REASON})
    assert "can be converted" in decided.text
    assert "key = []" in (folder / "decisions/FD.18999.decisions.toml").read_text(encoding="utf-8")
    page = pages.get(decided.link("Change the type"))
    refused = pages.submit(page, "Save the decision", {"notation": "int", "reason": REASON})
    assert refused.mistake_at("variable") == "Fill this in."


def test_a_new_action_has_a_form_without_a_word_about_pages(pages, folder, monkeypatch):
    members = {name: member for name, member in vars(SystemDecision).items() if callable(member) or name == "propose"}
    unit = type(Decision)("UnitDecision", (Decision,), members | {"key": "unit", "scopes": (Scope.DATA_SET,)})
    monkeypatch.setitem(ACTIONS, "unit", unit)
    monkeypatch.setattr("fd2avid.decisions.reading._DECISION_KEYS", ("data_set", "reason", "unit"))
    write_package({}, folder)
    pages.submit(pages.get(pages.get(PACKAGE).link("unit")), "Save the decision", {"unit": "kg", "reason": REASON})
    assert 'unit = "kg"' in (folder / "decisions/FD.18999.decisions.toml").read_text(encoding="utf-8")


def test_the_options_are_set_on_their_page(pages, folder):
    write_package({}, folder)
    page = pages.get(pages.get(PACKAGE).link("Options"))
    answers = {"encoding": "cp1252", "serial_keys": "true", "keep_dangling_keys": "false", "medium_size": "stor"}
    assert answers.keys() == {question.key for question in OPTIONS}
    refused = pages.submit(page, "Save", {f"options.{key}": text for key, text in answers.items()})
    assert refused.mistake_at("options.medium_size") == "Write it in this form: 25GB"
    pages.submit(refused, "Save", {"options.medium_size": "1GB"})
    saved = tomllib.loads((folder / "decisions/FD.18999.decisions.toml").read_text(encoding="utf-8"))
    assert saved == {
        "options": {"encoding": "cp1252", "serial_keys": True, "keep_dangling_keys": False, "medium_size": "1GB"}
    }


def test_every_key_of_a_study_file_has_a_field(pages, folder):
    study_in(folder / "a", "workbook")
    study = study_in(folder / "b")
    study.write_text(study.read_text(encoding="utf-8") + "\n[[data_set]]\nfile = ''\n", encoding="utf-8")
    fields = {}
    for page in pages.crawl():
        for name in page.tree.xpath("//label/@title | //legend/@title") if page.address.startswith("/deliver/") else ():
            fields.setdefault(page.address.partition("?")[0].removeprefix("/deliver/"), set()).add(name)
    assert fields["data-set"] | fields["variable"] == set(_DATA_SET_KEYS)
    assert fields["document"] == {"id", "file", *documents.READERS}
    assert fields["archive"] == {*ELEMENTS, *(question.key for question in ON_THE_INDICES)}
    assert fields["pack"] == {question.key for question in AT_THE_TOP}


def test_the_keys_with_parts_are_saved_as_pack_reads_them(pages, folder):
    study = study_of_csv(
        folder, "Titel\nid;nr;dag\n1;1;24-12-2019\n2;2;-\n", '\n[[data_set]]\nfile = "lystfiskere.sav"'
    )
    about = {
        "rows.names": "2",
        "rows.first": "3",
        "key": "id",
        "accept": "padding",
        "references.0.variables": "nr",
        "references.0.data_set": "Fiskere",
        "references.0.key": "nr",
    }
    pages.submit(
        pages.get(f"/deliver/data-set?{STUDY}&number=2"),
        "Save",
        {"name": "Fiskere", "description": "Fiskerne", "key": "nr"},
    )
    pages.submit(pages.get(f"/deliver/data-set?{STUDY}&number=1"), "Save", about)
    for number, table in ((1, "id\tNummer\nnr\tFisker\ndag\tDagen"), (2, "agn\tAgnen")):
        pages.submit(pages.get(f"/deliver/paste?{STUDY}&number={number}"), "Use the codebook", {"table": table})
    page = pages.get(f"/deliver/variable?{STUDY}&number=1&variable=3")
    name = page.form("Save").xpath(".//textarea/@name")[0].removesuffix(".descriptions")
    pages.submit(page, "Save", {f"{name}.dates": "day-first", f"{name}.replace.left": "-", f"{name}.replace.right": ""})
    pages.submit(
        pages.get(f"/deliver/document?{STUDY}&number=1"), "Save", {"date": "2021", "authors.0.name": "Instituttet"}
    )
    second_creator = {"creatorName": "Forskeren", "creationPeriodStart": "2020", "creationPeriodEnd": "2021"}
    archive = {f"archive.archiveCreatorList.1.{key}": text for key, text in second_creator.items()}
    pages.submit(pages.get(f"/deliver/archive?{STUDY}"), "Save", archive | {"archive.alternativeName": "Fisk\r\nSøer"})
    packed = pages.submit(pages.get(f"/deliver/pack?{STUDY}"), "Pack", {"line_ends": "lf"})

    assert "Packed" in packed.text, study.read_text(encoding="utf-8")
    package = folder / "delivery/FD.19001"
    assert (package / "Data/table1/table1.csv").read_text(encoding="utf-8").split() == [
        "id;nr;dag",
        "1;1;2019-12-24",
        "2;2;",
    ]
    assert b"\nFiskere 'nr' 'nr'\n" in (package / "Data/table1/table1.txt").read_bytes()
    indices = "".join(path.read_text(encoding="utf-8") for path in (package / "Indices").iterdir())
    assert all(f">{text}<" in indices for text in ("Forskeren", "Prøveinstituttet", "Fisk", "Søer", "Instituttet"))


def test_every_export_is_offered(pages, folder, avid):
    shutil.copytree(avid, folder / avid.name)
    page = pages.get(f"/holdings/export?avid={avid.name}")
    assert page.tree.xpath("//input[@name='to']/@value") == list(FORMATS)
