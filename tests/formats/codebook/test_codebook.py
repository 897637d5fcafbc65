import lxml.html
import pytest

import fd2avid
from tests.support.avids import ARCHIVE, INDEX, RESEARCH, TABLE, relist
from tests.support.codebooks import entries_in, page_of, words
from tests.support.machine import PAIRS, command, needs_shared, pair
from tests.support.packages import ROOT, replace_in, rules_of, summary

SAMPLE_AVID = ROOT / "samples" / "AVID.SA.18999.1"


def test_the_page_opens_on_the_study_and_every_link_leads_somewhere(tmp_path):
    page = lxml.html.fromstring(page_of(SAMPLE_AVID, tmp_path))
    top = ("Livet i fem opdigtede søer", "Prøveinstituttet", "2021-03-03 – 2022-05-02", "At vise", "not anonymous")
    assert all(part in words(page) for part in top) and "5 rows, 10 columns" in words(page.find(".//svg"))
    assert {link.removeprefix("#") for link in page.xpath("//@href")} == set(page.xpath("//h2/@id | //section/@id"))


def test_the_command_follows_the_language_and_gives_the_same_bytes_as_the_library(tmp_path):
    assert command("export", SAMPLE_AVID, "--to", "codebook", "-o", tmp_path, "--lang", "da").returncode == 0
    page = (tmp_path / "AVID.SA.18999.codebook/codebook.html").read_text(encoding="utf-8")
    assert page == page_of(SAMPLE_AVID, tmp_path, language="da")
    assert entries_in(page)["areal"].figures["Gennemsnit"] == "32,97" and "5 rækker, 10 kolonner" in page


def test_a_depositors_text_stays_text(converted, tmp_path):
    markup = "<script>x</script>"
    codes = ["L", f"'{markup}' '{markup}'"]
    avid = converted(notation="string $L.", codes=codes, descriptions=["id 'Nummer'", f"v '{markup}'"], cells=[markup])
    page = page_of(avid, tmp_path)
    assert "<script" not in page and entries_in(page)["v"].text.count(markup) == 3


def test_a_scale_has_its_steps_in_order_and_a_mean(tmp_path):
    scale = entries_in(page_of(SAMPLE_AVID, tmp_path))["tilgroning"]
    assert [code for code, *_ in scale.codes] == list("12345") and scale.figures["Mean"] == "3"


def test_values_in_a_range_of_user_codes_are_missing(converted, tmp_path):
    case = {
        "codes": ["L", "'99' 'Uoplyst'"],
        "missing": ["v '90' through '99'"],
        "cells": ["1,5", "2,5", "95,5", "99,0"],
    }
    entry = entries_in(page_of(converted(notation="decimal L.", **case), tmp_path))["v"]
    assert [entry.figures[name] for name in ("Coded as missing", "Mean", "Greatest")] == ["2", "2", "2.5"]


def test_a_code_and_a_cell_need_not_be_spelt_alike(converted, tmp_path):
    avid = converted(notation="decimal L.", codes=["L", "'9' 'Uoplyst'"], missing=["v '9'"], cells=["9", "9", "1"])
    replace_in(avid / TABLE, "<c2>9<", "<c2> +09.00<")
    entry = entries_in(page_of(avid, tmp_path))["v"]
    assert entry.codes[0] == ("9", "Uoplyst missing", "2", "66.7%") and entry.figures["Mean"] == "1"


def test_moments_in_different_zones_are_ordered_in_time(converted, tmp_path):
    avid = converted(notation="datetime", cells=[f"2020-01-01T{hour}:00:00" for hour in (10, 11, 12)])
    for hour, zone in {10: "-05:00", 11: "Z", 12: "+02:00"}.items():
        replace_in(avid / TABLE, f"T{hour}:00:00", f"T{hour}:00:00{zone}")
    figures = entries_in(page_of(avid, tmp_path))["v"].figures
    assert (figures["First"], figures["Last"]) == ("2020-01-01 12:00:00+02:00", "2020-01-01 10:00:00-05:00")


def test_floating_point_numbers_are_numbers(converted, tmp_path):
    avid = converted(notation="decimal", cells=["1.5", "2.5"])
    replace_in(avid / INDEX, "DECIMAL", "DOUBLE PRECISION")
    replace_in(avid / TABLE, ">2.5<", ">2.5E3<")
    assert entries_in(page_of(avid, tmp_path))["v"].figures["Mean"] == "1250.75"


def test_a_long_list_is_given_whole_only_once(converted, tmp_path):
    codes = ["L", *(f"'{code}' 'Nummer {code}'" for code in range(150))]
    avid = converted(variables=["id int", "a int L.", "b int L."], codes=codes, csv="id;a;b\n1;5;70\n2;5;8\n")
    entries = entries_in(page_of(avid, tmp_path))
    assert len(entries["a"].codes) == 150
    assert [code for code, *_ in entries["b"].codes] == ["8", "70"] and "whole list is under a" in entries["b"].text


def test_only_none_and_all_have_the_shares_0_and_100(converted, tmp_path):
    avid = converted(notation="int L.", codes=["L", "'1' 'A'", "'2' 'B'", "'3' 'C'"], cells=["1"] * 2500 + ["2"])
    assert [share for *_, share in entries_in(page_of(avid, tmp_path))["v"].codes] == [">99.9%", "<0.1%", "0.0%"]


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [(">c2<", ">c9<", "unknown-research-column"), (">table1<", ">table9<", "unknown-main-table")],
)
def test_missing_codes_for_no_column_are_not_counted_as_valid(converted, tmp_path, old, new, rule):
    coding = {"notation": "int L.", "codes": ["L", "'9' 'Uoplyst'"], "missing": ["v '9'"]}
    avid = converted(**coding, cells=["5", "9"], more=[{"table": "U"}])
    replace_in(avid / "Indices/researchIndex.xml", old, new)
    relist(avid)
    result = fd2avid.export(avid, "codebook", tmp_path)
    assert summary(result.findings) == [rule] and result.output is None


def test_a_value_of_another_type_is_counted_apart_with_a_warning(converted, tmp_path):
    avid = converted(notation="int", cells=["10", "20", "33"])
    replace_in(avid / TABLE, ">33<", ">mange<")
    relist(avid)
    assert summary(fd2avid.export(avid, "codebook", tmp_path).findings) == ["left-out-of-figures v"]
    figures = entries_in(page_of(avid, tmp_path))["v"].figures
    assert [figures[name] for name in ("Valid", "Not of the type", "Mean")] == ["2", "1", "15"]


def test_a_table_without_rows_and_an_avid_without_an_archive_index_still_get_a_page(converted, tmp_path):
    avid = converted(notation="int L.", codes=["L", "'1' 'Ja'"], cells=["1"])
    head, _, rest = (avid / TABLE).read_text(encoding="utf-8").partition("<row>")
    (avid / TABLE).write_text(head + rest.partition("</row>")[2], encoding="utf-8")
    replace_in(avid / INDEX, "<rows>1<", "<rows>0<")
    (avid / ARCHIVE).unlink()
    page = page_of(avid, tmp_path)
    assert "<h1>AVID.SA.18999</h1>" in page and entries_in(page)["v"].codes == [("1", "Ja", "0", "0.0%")]


def test_an_avid_without_research_data_is_refused(avid, tmp_path):
    (avid / RESEARCH).unlink()
    assert rules_of(fd2avid.export(avid, "codebook", tmp_path)) == {"not-research-data"}


@needs_shared
@pytest.mark.parametrize("name", PAIRS[:4])
def test_astas_avid_has_the_same_figures_as_ours(name, tmp_path):
    source, theirs = pair(name)
    ours = fd2avid.convert(source, tmp_path).output
    books = [entries_in(page_of(avid, tmp_path)).values() for avid in (theirs, ours)]
    their_figures, our_figures = ([(entry.figures, entry.codes, entry.bars) for entry in book] for book in books)
    assert their_figures == our_figures
