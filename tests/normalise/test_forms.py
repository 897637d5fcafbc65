"""Blocks that are long enough to be matched in one search."""

import pytest

import fd2avid
from fd2avid.normalise import forms
from tests.support import audit
from tests.support.packages import summary

USUAL = [
    ("int", "7", "7"),
    ("int", "007", "7"),
    ("decimal", "1,5", "1.5"),
    ("date", "2019/11/15", "2019-11-15"),
    ("time", "4:22:59", "04:22:59"),
    ("datetime", "15-NOV-2019 08:10:23", "2019-11-15T08:10:23"),
    ("datetime", "2019-11-15 08:10:23", "2019-11-15T08:10:23"),
]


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


@pytest.mark.parametrize(
    ("notation", "first", "canonical"),
    [("int", "+7", "-12"), ("datetime", "2019/11/15 08:10:23", "2020-02-29T00:00:00.50")],
)
def test_canonical_cells_are_unchanged_by_a_wider_form(notation, first, canonical, package, tmp_path):
    source = package(variables=[f"v {notation}"], csv="\n".join(["v", first, *[canonical] * forms.MANY]))
    result = fd2avid.convert(source, tmp_path)
    assert summary(result.findings) == []
    assert {row[0] for row in audit.read(result.output)["T"]["rows"][1:]} == {canonical}
    assert result.changes["table1"][0].normalised == 1
