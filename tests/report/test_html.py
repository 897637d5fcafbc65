import os
import subprocess

import pytest
from lxml import html
from PIL import Image

import fd2avid
from fd2avid.findings import rules
from fd2avid.report.html import render
from fd2avid.report.words import Words
from tests.support.machine import CHROMIUM
from tests.support.packages import SAMPLE, renumbered_sample, replace_in

MARKUP = '<script>document.title="run"</script><img src=x>'


def page(verb, result, language="en"):
    return html.fromstring(render(verb, result, Words(language)))


def chromium(text, folder, *flags):
    (folder / "page.html").write_text(text, encoding="utf-8")
    quiet = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
    line = [CHROMIUM, "--headless", *quiet.split(), "--disable-sync", f"--user-data-dir={folder / 'profile'}", *flags]
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    return subprocess.run([*line, *as_root, (folder / "page.html").as_uri()], capture_output=True, timeout=120).stdout


@pytest.fixture
def hostile(package):
    return fd2avid.check(
        package(descriptions=["id 'Nummer'", f"v '{MARKUP}'"], cells=['"' + MARKUP.replace('"', '""') + ' "'])
    )


def unfolded(root):
    """The words that are seen when the page opens."""
    for hidden in root.xpath("//style | //details/*[not(self::summary)]"):
        hidden.drop_tree()
    return " ".join(root.text_content().split())


def test_the_study_and_the_verdict_come_first_and_notes_are_not_called_wrong():
    root = page("check", fd2avid.check(SAMPLE))
    assert [heading.text for heading in root.xpath("//h1|//h2")] == [
        "The package can be converted",
        "Notes",
        "Contents",
        "Relations",
        "Data sets",
    ]
    assert [line.text_content() for line in root.xpath("//header/p")][:2] == [
        "Livet i fem opdigtede søer",
        "Prøveinstituttet · 2021-03-03 – 2022-05-02",
    ]
    assert "What is wrong" not in root.text_content()
    assert [heading.text.strip() for heading in root.xpath("//section/h3")] == ["Søer", "Besøg", "Fangster"]
    assert {link[1:] for link in root.xpath("//@href")} <= set(root.xpath("//@id"))
    depth = [cell.text_content().strip() for cell in root.xpath("//tr[td/b='depth'][td/code]/td")]
    assert depth[1:4] == ["f3", "INTEGER", "999"]
    assert root.xpath("//svg//title")[0].text == "Besøg(sø_id) → Søer(sø_id)"
    assert all(link.startswith("#") for link in root.xpath("//@href|//@src"))


def test_many_findings_of_two_causes_open_as_those_two(package):
    names = [f"{kind}{number}" for kind in ("date", "int") for number in range(60)]
    csv = ";".join(names) + "\n" + ";".join(["24-12-2020"] * 60 + ["ukendt"] * 60)
    source = package(table="Deltagere", variables=[f"{name} {name.rstrip('0123456789')}" for name in names], csv=csv)
    root = page("check", fd2avid.check(source))
    assert len(root.xpath("//section//tr[td]")) == 120
    assert root.text_content().count("--draft-decisions") == 2
    assert root.findtext(".//h3") == rules.YEAR_NOT_FIRST.title.en
    text = unfolded(root)
    assert text.count("'24-12-2020' has the day first") == text.count("'ukendt' is not an integer") == 1
    assert "60 times · clause 9.H.1 · year-not-first" in text
    assert "Deltagere: date0, date1, date2, date3, date4, date5, date6, date7 and 52 more" in text


def test_one_cause_is_one_message_though_its_variables_have_other_details(package):
    widths = range(1, 61)
    variables = [f"v{width} a{width}" for width in widths]
    csv = ";".join(f"v{width}" for width in widths) + "\n" + ";".join(["x" * 70] * 60)
    result = fd2avid.check(package(variables=variables, csv=csv))
    (rule,) = {finding.rule for finding in result.findings if finding.variable == "v2"}
    assert len({finding.message for finding in result.findings if finding.rule == rule}) == 60
    (cause,) = page("check", result).xpath("//div[div/small/code=$rule]", rule=rule)
    message, where = cause.xpath("p[not(@class='advice')]")
    assert message.text.startswith("For example, v1: ") and "v8 and 52 more" in where.text_content()


def test_data_sets_come_in_their_order_by_name_also_in_a_refused_package(package):
    names = [f"Sæt{letter}" for letter in "LKJIHGFEDCBA"]
    first, *more = ({"table": name, "notation": "int", "cells": ["x" if "B" in name else "1"]} for name in names)
    root = page("check", fd2avid.check(package(**first, more=more)))
    assert [heading.text.strip() for heading in root.xpath("//section/h3")] == names
    assert [entry.text_content().strip() for entry in root.xpath("//nav//li")][-2:] == ["SætB 1 error", "SætA"]


def test_a_fault_in_a_code_table_stands_under_its_main_table(avid):
    replace_in(avid / "Tables/table7/table7.xml", "<c2>", "<c2> ")
    root = page("validate", fd2avid.validate(avid))
    assert root.xpath("//header/p")[0].text == "Livet i fem opdigtede søer"
    assert [section.findtext("h3") for section in root.xpath("//section[.//*[@class='badge error']]")] == ["Besøg "]


def test_a_batch_names_packages_by_their_places_and_leaves_their_notes_out(tmp_path):
    renumbered_sample(tmp_path / "inbox/2023", 1)
    replace_in(renumbered_sample(tmp_path / "inbox/2024", 2) / "Data/table1/table1.csv", "12,50", "tolv")
    root = page("batch", fd2avid.batch(tmp_path / "inbox", tmp_path / "out", jobs=1))
    assert [heading.text for heading in root.xpath("//h2")][-1] == "2024/FD.2"
    assert [row.text for row in root.xpath("//table[1]/tr/td[1]")][:2] == ["2023/FD.1", "2024/FD.2"]
    assert "Søer: areal, line 2" in unfolded(root)
    assert "measurement" not in root.text_content()
    assert root.text_content().count("--draft-decisions") == 1


def test_the_report_is_in_danish_on_request():
    text = page("check", fd2avid.check(SAMPLE), "da").text_content()
    assert "Pakken kan konverteres" in text
    assert "Variablen er en skala" in text
    assert "Findings" not in text


def test_differences_are_listed(converted):
    root = page("compare", fd2avid.compare(converted(cells=["a"]), converted(cells=["<"])))
    assert root.findtext(".//h1") == "The data differs in 1 table: 1 of 2 cells changed"
    assert "Expected 'a', actual '<'." in root.text_content()


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_in_a_browser_the_depositors_text_stays_text(hostile, tmp_path):
    root = html.fromstring(chromium(render("check", hostile, Words("en")), tmp_path, "--dump-dom"))
    assert root.xpath("//script|//img") == []
    assert root.text_content().count(MARKUP) == 3
    assert root.findtext(".//title").endswith("can be converted")


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_in_a_browser_an_audit_shows_titles_and_names_as_text(avid, tmp_path):
    replace_in(avid / "Indices/archiveIndex.xml", "Livet i", "&lt;img src=x&gt;")
    root = html.fromstring(chromium(render("audit", fd2avid.audit(avid.parent), Words("da")), tmp_path, "--dump-dom"))
    assert root.xpath("//script|//img") == [] and root.text_content().count("<img src=x> fem") == 2
    (link,) = root.xpath("//table[@class='holdings']//a")
    assert root.get_element_by_id(link.get("href")[1:]).text_content() == "AVID.SA.18999.1 beskadiget"


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_in_a_browser_five_thousand_variables_stay_folded_under_the_verdict(package, tmp_path):
    names = [f"v{number}" for number in range(5000)]
    source = package(variables=[f"{name} int" for name in names], csv=";".join(names) + "\n" + ";".join(["1 "] * 5000))
    text = render("check", fd2avid.check(source), Words("en"))
    chromium(text, tmp_path, f"--screenshot={tmp_path / 'page.png'}", "--window-size=1200,1500")
    with Image.open(tmp_path / "page.png") as image:
        picture = image.convert("RGB")
    assert picture.getpixel((1000, 60)) == (0xEF, 0xF8, 0xF2)  # The verdict's green.
    assert len(picture.crop((0, 1100, 1200, 1300)).getcolors()) == 1  # The page has ended before here.
    assert [len(fold.findall("table/tr")) for fold in html.fromstring(text).iter("details")] == [5000, 5001]
