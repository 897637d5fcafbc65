"""Small tables that are checked together must get the findings that they get one by one."""

import pytest

import fd2avid
from fd2avid.validation import small_tables, tables
from tests.support.avids import relist
from tests.support.cpr import NUMBERS
from tests.support.packages import replace_in

NAMES = ["a", "b", "c"]
SECOND = "Tables/table3/table3.xml"


@pytest.fixture
def coded(converted):
    """Three code tables that are declared alike, and have the same keys."""
    return converted(
        variables=["id int", *(f"{name} int {name}_koder." for name in NAMES)],
        codes=[line for name in NAMES for line in (f"{name}_koder", "'1' 'Et langt svar'", "'2' 'Nej'", "'3' 'Måske'")],
        csv="id;a;b;c\n1;1;2;1\n2;2;1;2\n",
    )


def found(avid):
    return {(f.rule, f.file) for f in fd2avid.validate(avid).findings if f.severity != "note"}


def test_sound_tables_are_not_checked_one_by_one(coded, monkeypatch):
    checked = []
    monkeypatch.setattr(
        tables._TableData, "_read_table", lambda self, number, table, plan: checked.append(table.folder)
    )
    assert found(coded) == set()
    assert checked == ["table1"]


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("<c1>3<", "<c1>2<", "repeated-key"),
        ("<c1>3<", "<c1>02<", "key-in-two-spellings"),
        ("<c1>3<", "<c1><", "missing-key"),
        ("<c1>3<", "<c1>tre<", "wrong-type"),
        ("<c2>Nej<", "<c2>Nej <", "padded-value"),
        ("<c2>Nej<", "<c2>Et endnu længere svar<", "value-too-long"),
        ("<c2>Nej</c2>", '<c2 xsi:nil="true"/>', "null-not-allowed"),
        ("<c2>Nej<", "<c2><![CDATA[Nej]]><", "cdata"),
        ("<c2>Nej<", '<c2 xsi:type="ukendt">Nej<', "table-breaks-schema"),
        ("<c2>Nej</c2>", "", "row-structure"),
        ("</table>", "<row><c1>4</c1><c2>x</c2></row></table>", "row-count"),
        ("</table>", "", "malformed-table"),
    ],
)
def test_a_fault_in_one_of_them_is_found_in_that_one(old, new, rule, coded, monkeypatch):
    replace_in(coded / SECOND, old, new)
    relist(coded)
    together = fd2avid.validate(coded).findings
    assert (rule, SECOND) in {(f.rule, f.file) for f in together}
    monkeypatch.setattr(small_tables, "SMALL_FILE", 0)
    assert together == fd2avid.validate(coded).findings


def test_an_orphan_is_explained_by_the_keys_of_a_cleared_table(coded):
    replace_in(coded / SECOND, "<c1>2<", "<c1>02<")
    relist(coded)
    assert {rule for rule, _ in found(coded)} == {"orphan", "foreign-key-spelling"}


def test_the_answer_is_the_same_when_few_cells_are_in_hand_at_a_time(coded, monkeypatch):
    monkeypatch.setattr(small_tables, "_CELLS_AT_A_TIME", 7)
    replace_in(coded / SECOND, "<c1>3<", "<c1>2<")
    relist(coded)
    assert found(coded) == {("repeated-key", SECOND)}


def test_cpr_numbers_in_one_table_are_not_drowned_by_the_values_of_the_others(converted):
    other_numbers = [f"{number}99{number}" for number in range(4000, 4400)]
    others = {"table": "Andre", "cells": other_numbers}
    assert ("undeclared-cpr-numbers", "Tables/table1/table1.xml") in found(converted(cells=NUMBERS, more=[others]))
