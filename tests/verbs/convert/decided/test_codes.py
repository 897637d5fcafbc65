"""The actions `labels` and `missing`."""

import json

import pytest

import fd2avid
from fd2avid.report.html import render
from fd2avid.report.words import Words
from tests.support.decisions import AS_TEXT, COMMA, entry, on_table, on_variable
from tests.support.packages import rules_of, summary

UNKNOWN = 'labels = { "9" = "Uoplyst" }'
SURVEY = {
    "variables": ["id int", "a int svar.", "b int svar.", "c int svar."],
    "codes": ["svar", "'1' 'Ja'", "'2' 'Nej'"],
    "csv": "id;a;b;c\n1;1;9;2\n2;9;9;1\n",
}


def codes_of(tables, name):
    [target] = [target for columns, target, _ in tables["T"]["references"] if columns == [name]]
    return target, dict(tables[target]["rows"])


def test_a_list_that_others_share_is_not_changed_for_them(settled):
    result, tables = settled(on_table(f'variable = ["a", "b"]\n{UNKNOWN}'), **SURVEY)
    assert codes_of(tables, "a") == codes_of(tables, "b") == ("T_svar_a", {"1": "Ja", "2": "Nej", "9": "Uoplyst"})
    assert codes_of(tables, "c") == ("T_svar", {"1": "Ja", "2": "Nej"})
    assert summary(result.findings) == ["decided-labels a", "decided-labels b x2"]
    assert ["»9« betyder »Uoplyst«" in text for text in tables["T"]["descriptions"]] == [False, True, True, False]


def test_a_list_keeps_its_name_if_all_its_variables_get_the_same_labels(settled):
    _, tables = settled(on_table(f'variable = ["a", "b", "c"]\n{UNKNOWN}'), **SURVEY)
    assert list(tables) == ["T", "T_svar"]


def test_a_replaced_label_is_kept_in_the_remark_whatever_the_codes_spelling(settled):
    _, tables = settled(on_variable('labels = { "01" = "Enig" }', "c"), **SURVEY | {"csv": "id;a;b;c\n1;1;1;1\n"})
    assert codes_of(tables, "c")[1] == {"1": "Enig", "2": "Nej"} and codes_of(tables, "a")[1]["1"] == "Ja"
    assert "»1« betyder »Enig«, hvor afleveringen angav »Ja« (1 værdi)." in tables["T"]["descriptions"][3]


def test_a_label_settles_a_code_that_has_two(settled):
    case = {"variables": ["id int", "v int l."], "codes": ["l", "'1' 'Ja'", "'01' 'Jo'"], "cells": ["1"]}
    _, tables = settled(on_variable('labels = { "1" = "Ja" }'), **case)
    assert codes_of(tables, "v")[1] == {"1": "Ja"} and "»Ja / Jo«" in tables["T"]["descriptions"][1]


def test_a_data_sets_labels_are_only_for_the_codes_that_are_missing_values(settled):
    case = {
        "variables": ["id int", "letter int", "own int", "ranged int", "answer int", "word string", "dag date"],
        "missing": ["own '9'", "ranged '7' 'through' '9'"],
        "csv": "id;letter;own;ranged;answer;word;dag\n1;A;9;9;9;A;\n2;9;1;8;1;9;\n",
    }
    result, tables = settled(on_table('labels = { "9" = "Uoplyst", A = "Nægtet", B = "Ubrugt" }'), **case)
    assert {name: table["rows"] for name, table in tables.items() if name != "T"} == {
        "T_letter_koder": [["A", "Nægtet"]],
        "T_own_koder": [["9", "Uoplyst"], ["8", "Ingen kodebeskrivelse"]],
    }
    assert tables["T"]["missing"] == {"letter": ["A"], "own": ["9"], "ranged": ["8", "9"]}
    assert rules_of(result) == {"user-code-range", "both-kinds-of-missing-code"}
    assert "»A« betyder »Nægtet«; »9« betyder »Uoplyst« (3 værdier)" in tables["T"]["description"]


def test_a_variables_label_goes_before_its_data_sets(settled):
    case = {"variables": ["id int", "a int", "b int"], "csv": "id;a;b\n1;A;A\n2;B;B\n"}
    decisions = on_table('labels = { A = "Uoplyst", B = "Nægtet" }'), on_variable('labels = { A = "Død" }', "a")
    _, tables = settled(*decisions, **case)
    assert [codes_of(tables, name)[1] for name in "ab"] == [
        {"A": "Død", "B": "Nægtet"},
        {"A": "Uoplyst", "B": "Nægtet"},
    ]
    assert "Uoplyst" not in tables["T"]["descriptions"][1]


@pytest.mark.parametrize(
    ("notation", "cells", "code", "written"),
    [
        ("int", ["999", "41"], "999", ["999", "41"]),
        ("decimal", ["999,00", "4,5"], "999", ["999", "4.5"]),
        ("string", ["uoplyst", "Anna"], "uoplyst", ["uoplyst", "Anna"]),
        ("int", ["<ved ikke>", "+41"], "<ved ikke>", ["<ved ikke>", "41"]),
        ("int", ["NA", "41"], "NA", ["NA", "41"]),
    ],
)
def test_a_user_code_without_a_label_is_listed_with_no_warning(notation, cells, code, written, settled):
    result, tables = settled(on_variable(f'missing = ["{code}"]'), notation=notation, cells=cells)
    assert ([row[1] for row in tables["T"]["rows"]], tables["T"]["missing"]) == (written, {"v": [code]})
    assert (tables["T_v_koder"]["rows"], rules_of(result)) == ([[code, "Ingen kodebeskrivelse"]], set())
    assert f"Brugerkoder for manglende værdier: »{code}« (1 værdi)." in tables["T"]["descriptions"][1]


@pytest.mark.parametrize("codes", [["99", "98"], ["B", "A"]])
def test_unlabelled_codes_come_back_in_their_order_by_way_of_an_fd(codes, settled, tmp_path):
    settled(on_variable(f"missing = {codes}"), notation="int", cells=[*codes, "5"])
    assert fd2avid.check(tmp_path / "back/FD.18999", strict=True).ok


def test_a_list_of_both_text_and_numbers_comes_back_by_way_of_an_fd(settled):
    case = {"variables": ["id int", "a string $l.", "b int l."], "codes": ["l", "'1' 'Ja'"], "csv": "id;a;b\n1;3;3\n"}
    _, tables = settled(on_table('variable = ["a", "b"]\nmissing = ["7"]'), **case)
    assert list(codes_of(tables, "a")[1]) == list(codes_of(tables, "b")[1]) == ["1", "7", "3"]


def test_user_codes_add_to_the_depositors_and_keep_their_labels(settled):
    case = SURVEY | {"missing": ["a '1'"], "csv": "id;a;b;c\n1;1;2;2\n"}
    _, tables = settled(on_variable('missing = [1, "2"]', "a"), **case)
    assert (tables["T"]["missing"], list(tables)) == ({"a": ["1", "2"]}, ["T", "T_svar"])


def test_codes_follow_a_replacement_a_notation_and_a_decimal_mark(settled):
    case = {"variables": ["id int", "a int", "b date", "c decimal"], "csv": "id;a;b;c\n1;ukendt;aldrig;9.999,5\n"}
    decisions = (
        *(on_variable('missing = ["9"]', "a"), on_variable('replace = { ukendt = "9" }', "a")),
        *(on_variable('missing = ["aldrig"]', "b"), on_variable(AS_TEXT, "b")),
        *(on_variable('missing = ["9999,5"]', "c"), on_variable(COMMA, "c"), on_table(UNKNOWN)),
    )
    _, tables = settled(*decisions, **case)
    assert tables["T"]["missing"] == {"a": ["9"], "b": ["aldrig"], "c": ["9999.5"]}
    assert codes_of(tables, "a")[1] == {"9": "Uoplyst"}


@pytest.mark.parametrize(
    ("action", "case", "found"),
    [
        ('missing = ["1900-01-01"]', {"notation": "date", "cells": [""]}, "decided-codes-for-a-time"),
        (UNKNOWN, {"notation": "time", "cells": [""]}, "decided-codes-for-a-time"),
        ('labels = { "1" = "Ja", "01" = "Nej" }', {"notation": "int", "cells": ["1"]}, "two-decided-labels"),
        ('missing = ["99O"]', {"notation": "int", "cells": ["990"]}, "decided-code-is-text decided-codes-in-no-cell"),
        ('missing = ["99"]', {"notation": "int", "cells": ["999"]}, "decided-codes-in-no-cell"),
        (
            'missing = ["9"]',
            {"missing": ["v '9'"], "variables": ["id int", "v int l."], "cells": ["9"], "codes": ["l", "'9' 'Nej'"]},
            "unused-decision",
        ),
    ],
)
def test_a_slip_in_a_decision_on_codes_is_reported(action, case, found, package, decide):
    assert rules_of(fd2avid.check(package(**case), decisions=decide(on_variable(action)))) == set(found.split())


def test_user_codes_beside_special_codes_keep_a_warning_that_can_be_accepted(package, decide):
    source, missing = package(system="SAS", notation="int", cells=["A", "9"]), on_variable('missing = ["9"]')
    assert rules_of(fd2avid.check(source, decisions=decide(missing))) == {"both-kinds-of-missing-code"}
    accepted = decide(missing, entry('accept = ["both-kinds-of-missing-code"]'))
    assert fd2avid.check(source, decisions=accepted, strict=True).ok


def test_a_user_code_needs_a_cell_in_only_one_of_its_variables_or_else_an_acceptance(package, decide):
    source = package(**SURVEY | {"csv": "id;a;b;c\n1;1;9;2\n"})
    assert fd2avid.check(source, decisions=decide(on_table('variable = ["a", "b"]\nmissing = [9]')), strict=True).ok
    decisions = (
        on_variable("missing = [9]", "a"),
        on_variable(UNKNOWN, "b"),
        entry('accept = "decided-codes-in-no-cell"'),
    )
    assert fd2avid.check(source, decisions=decide(*decisions), strict=True).ok


def test_hidden_values_keep_the_codes_out_of_all_but_the_avid(package, decide, tmp_path):
    decisions = decide(on_variable('missing = ["hemmelig"]'), on_table('labels = { hemmelig = "Fortrolig" }'))
    result = fd2avid.convert(package(cells=["hemmelig", "x"]), tmp_path, decisions=decisions, hide_values=True)
    shown = (
        json.dumps(result.to_json())
        + result.receipt.read_text(encoding="utf-8")
        + render("convert", result, Words("da"))
    )
    codebook = fd2avid.export(result.output, "codebook", tmp_path, hide_values=True).output / "codebook.html"
    assert "»…« betyder" in codebook.read_text(encoding="utf-8") and "»hemmelig«" not in codebook.read_text(
        encoding="utf-8"
    )
    assert "hemmelig" not in shown and "hemmelig" in (result.output / "Indices/tableIndex.xml").read_text(
        encoding="utf-8"
    )
