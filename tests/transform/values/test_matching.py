"""The two short ways for long blocks: one search through all cells, and reading each distinct text once."""

import pytest

import fd2avid
from fd2avid.transform.values import forms
from tests.support import audit
from tests.support.packages import contents, load_cases, settings, summary

USUAL = [
    ("int", "7", "7"),
    ("int", "007", "7"),
    ("decimal", "1,5", "1.5"),
    ("date", "2019/11/15", "2019-11-15"),
    ("time", "4:22:59", "04:22:59"),
    ("datetime", "15-NOV-2019 08:10:23", "2019-11-15T08:10:23"),
    ("datetime", "2019-11-15 08:10:23", "2019-11-15T08:10:23"),
]
WITH_CELLS = [case for case in load_cases() if "cells" in case]


@pytest.fixture(params=["one search", "distinct texts"], autouse=True)
def short_way(request, monkeypatch):
    monkeypatch.setattr(forms, "is_repetitive", lambda text: request.param == "distinct texts")


@pytest.mark.parametrize("case", WITH_CELLS, ids=lambda case: case["name"])
def test_a_short_way_gives_what_the_plain_way_does(case, package, tmp_path, monkeypatch):
    source = package(**case)
    monkeypatch.setattr(forms, "MANY", 1)
    short = fd2avid.convert(source, tmp_path / "short", **settings(case))
    monkeypatch.setattr(forms, "MANY", 10**9)
    monkeypatch.setattr(forms, "is_repetitive", lambda text: False)
    plain = fd2avid.convert(source, tmp_path / "plain", **settings(case))
    assert (short.findings, short.changes) == (plain.findings, plain.changes)
    assert contents(tmp_path / "short/AVID.SA.18999.1") == contents(tmp_path / "plain/AVID.SA.18999.1")


@pytest.mark.parametrize(("notation", "cell", "value"), USUAL)
def test_a_block_of_one_form_is_rewritten_throughout(notation, cell, value, converted):
    avid = converted(notation=notation, cells=[cell] * forms.MANY)
    assert [row[1] for row in audit.read(avid)["T"]["rows"]] == [value] * forms.MANY


@pytest.mark.parametrize(("notation", "cell"), [case[:2] for case in USUAL])
@pytest.mark.parametrize("odd", ["{0}x", "x{0}", "{0}\x01{0}"])
@pytest.mark.parametrize("place", [0, 1000, forms.MANY])
def test_one_faulty_cell_among_many_is_found(notation, cell, odd, place, package):
    cells = [cell] * forms.MANY
    cells.insert(place, odd.format(cell))
    findings = fd2avid.check(package(notation=notation, cells=cells)).findings
    assert [(f.severity, f.line, f.count) for f in findings] == [("error", place + 2, 1)]


def test_canonical_time_stamps_are_unchanged_by_the_wider_form_that_another_needs(package, tmp_path):
    canonical = "2020-02-29T00:00:00.50"
    source = package(notation="datetime", cells=["2019/11/15 08:10:23", *[canonical] * forms.MANY])
    result = fd2avid.convert(source, tmp_path)
    assert summary(result.findings) == []
    assert {row[1] for row in audit.read(result.output)["T"]["rows"][1:]} == {canonical}
    assert result.changes["table1"][1].normalised == 1
