"""The decisions on how values are read: `dates`, `decimal_mark`, `replace` and `notation`."""

import polars as pl
import pytest

import fd2avid
from fd2avid.transform.values import forms_by_kind
from fd2avid.transform.values.forms import TEXT, Form, Forms
from tests.support.decisions import (
    AS_TEXT,
    COMMA,
    DAY_FIRST,
    MONTH_FIRST,
    POINT,
    REASON,
    UNKNOWN_IS_MISSING,
    on_table,
    on_variable,
)
from tests.support.packages import rules_of, summary


def values(tables, number=1):
    return [row[number] for row in tables["T"]["rows"]]


@pytest.mark.parametrize(
    ("notation", "action", "readings", "found"),
    [
        (
            "date",
            DAY_FIRST,
            {
                "01-02-2019": "2019-02-01",
                "29/2/2020": "2020-02-29",
                "1/2-0019": "0019-02-01",
                "2021/03/04": "2021-03-04",
                "": None,
            },
            ["decided-dates v x3"],
        ),
        (
            "date",
            DAY_FIRST,
            {"5-okt-2019": "2019-10-05", " 1.12.2019": "2019-12-01"},
            ["decided-dates v x2", "padding:3 v"],
        ),
        ("date", MONTH_FIRST, {"01-02-2019": "2019-01-02", "2.29.2000": "2000-02-29"}, ["decided-dates v x2"]),
        (
            "datetime",
            DAY_FIRST,
            {"01.02.2019 08:10:23.5": "2019-02-01T08:10:23.5", "1/2/2019T8:10:23.1": "2019-02-01T08:10:23.1"},
            ["decided-dates v x2"],
        ),
        (
            "datetime",
            MONTH_FIRST,
            {"1/2/2019 8:5:3": "2019-01-02T08:05:03", "01-FEB-2019 08:10:23": "2019-02-01T08:10:23"},
            ["decided-dates v", "unpadded-date-or-time:2 v"],
        ),
        (
            "decimal",
            COMMA,
            {
                "1.250": "1250",
                "-1.234.567,50": "-1234567.50",
                "1,250": "1.250",
                "+1.000": "1000",
                "2,5": "2.5",
                "-0,5": "-0.5",
                "1250": "1250",
            },
            ["decided-decimal-mark v x4"],
        ),
        (
            "f8.0",
            POINT,
            {"1,250": "1250", "1,234.5": "1234.5", "1.250": "1.250", ".5": "0.5"},
            ["decided-decimal-mark v x3"],
        ),
        (
            "decimal",
            COMMA,
            {"1.250,": "1250", "1,5e3": "1500", "n.a.": None},
            ["decided-decimal-mark v", "exponent:3 v", "irregular-decimal:2 v", "word-for-missing:4 v"],
        ),
        (
            "int",
            COMMA,
            {"1.250": "1250", "25,000": "25", "1.000,00": "1000", ".a": ".a"},
            ["decided-decimal-mark v x3", "integer-as-decimal:3 v x2", "letters-in-a-number:5 v"],
        ),
        ("int", POINT, {"12,345,678,901,234,567,891": "12345678901234567891"}, ["decided-decimal-mark v"]),
        (
            "int",
            UNKNOWN_IS_MISSING,
            {"ukendt": None, " ukendt ": None, '"ukendt"': None, "7": "7"},
            ["decided-replacement v x3", "padding:3 v"],
        ),
        (
            "int",
            'replace = { "1" = "2", "2" = "1", "NA" = "+9" }',
            {"1": "2", "2": "1", "12": "12", "NA": "9"},
            ["decided-replacement v x3"],
        ),
        (
            "string",
            'replace = { "a.c" = "<R&D> 😀", "x" = "y" }',
            {"a.c": "<R&D> 😀", "abc": "abc", "A.C": "A.C"},
            ["decided-replacement v"],
        ),
        (
            "string",
            'replace = { "a\\nb«" = "c" }',
            {'"a\nb«"': "c"},
            ["decided-replacement v", "line-break-in-value:2 v"],
        ),
        ("f4", AS_TEXT, {"0800": "0800", "N-1": "N-1", "NA": "NA", "": None}, ["decided-notation v x3"]),
        ("varchar", 'notation = "f4.1"', {"1,5": "1.5"}, ["decided-notation v"]),
        ("", 'notation = "date"', {"2019/11/15": "2019-11-15"}, ["decided-notation v"]),
    ],
)
def test_values_are_read_as_decided_and_the_column_says_so(notation, action, readings, found, settled):
    result, tables = settled(on_variable(action), notation=notation, cells=list(readings))
    assert values(tables) == list(readings.values())
    assert summary(result.findings) == found
    assert tables["T"]["descriptions"][1].startswith("Om variabel 2 – Arkivets beslutning: ")
    assert tables["T"]["descriptions"][1].endswith(REASON)


@pytest.mark.parametrize(
    ("notation", "action", "cells", "rule"),
    [
        (
            "date",
            DAY_FIRST,
            ["02-13-2019", "29-02-2019", "31.4.2019", "01-02-0000", "01 02 2019"],
            "date-against-decision",
        ),
        ("date", MONTH_FIRST, ["13-02-2019", "01-FEB-2019"], "date-against-decision"),
        ("date", DAY_FIRST, ["01-02-19", "01-02-2019 08:10:23"], "invalid-date"),
        ("datetime", DAY_FIRST, ["02-13-2019 08:10:23"], "date-against-decision"),
        ("datetime", DAY_FIRST, ["01-02-2019 08:10", "01-02-2019"], "invalid-timestamp"),
        ("datetime", DAY_FIRST, ["1-2-2019 25:00:00", "01-02-2019 23:59:60"], "not-on-the-clock"),
        ("datetime", DAY_FIRST, ["01-02-2019 08:10:23Z"], "time-zone"),
        (
            "decimal",
            COMMA,
            ["1.5", "0.125", "1234.567", "12.34.567", "1,234.567", "1,234,567", ".5", "5.", "-0.5", "1.250e3"],
            "mark-against-decision",
        ),
        ("int", POINT, ["1,25", "25,00", "1.234.567", "01,250"], "mark-against-decision"),
        ("int", COMMA, ["1,250", "1.250,5"], "fraction-in-integer"),
        ("decimal", COMMA, ["1'250", "1 234.567", "1 234.5", "0 125", "1\t250"], "thousands-mark"),
        ("int", COMMA, ["1 25", "1  250", "1234 567", "12 34 56 78"], "invalid-integer"),
        ("int", 'replace = { "ukendt" = "ved ikke" }', ["ukendt", "Ukendt"], "invalid-integer"),
        ("string", 'notation = "int"', ["syv"], "invalid-integer"),
    ],
)
def test_a_value_that_contradicts_a_decision_is_refused(notation, action, cells, rule, package, decide):
    result = fd2avid.check(package(notation=notation, cells=cells), decisions=decide(on_variable(action)))
    assert [(found.rule, found.count) for found in result.findings if found.severity != "note"] == [(rule, len(cells))]


@pytest.mark.parametrize(
    ("notation", "action", "cells", "expected"),
    [
        (
            "decimal",
            COMMA,
            ["1 250,5", "12\u00a0000", "-1\u202f234\u2009567,80", "1.250"],
            "1250.5 12000 -1234567.80 1250",
        ),
        ("decimal", POINT, ["1 250.5", "+1 250", "2.5"], "1250.5 1250 2.5"),
        ("int", COMMA, ["1 250", "25"], "1250 25"),
    ],
)
def test_spaces_may_group_thousands_and_the_remark_says_so(notation, action, cells, expected, settled):
    _, tables = settled(on_variable(action), notation=notation, cells=cells)
    assert [row[1] for row in tables["T"]["rows"]] == expected.split()
    assert "eller mellemrum som tusindtalsskilletegn" in tables["T"]["descriptions"][1]


def test_a_code_may_be_grouped_by_spaces_too(settled):
    case = {"variables": ["id int", "v int l."], "codes": ["l", "'1 000' 'Mange'"], "cells": ["1000"]}
    _, tables = settled(on_table(COMMA), **case)
    assert tables["T_l"]["rows"] == [["1000", "Mange"]] and "eller mellemrum" in tables["T"]["description"]


def test_a_variables_decision_goes_before_its_data_sets(settled):
    case = {"variables": ["id int", "a date", "b date", "c date"], "csv": "id;a;b;c\n1;01-02-2019;01-02-2019;\n"}
    result, tables = settled(on_table(DAY_FIRST), on_variable(MONTH_FIRST, "B"), **case)
    assert tables["T"]["rows"] == [["1", "2019-02-01", "2019-01-02", None]]
    assert summary(result.findings) == ["decided-dates", "decided-dates b"]
    assert "dagen først (1 værdi)" in tables["T"]["description"]
    assert [REASON in description for description in tables["T"]["descriptions"]] == [False, True, True, False]


def test_a_variable_that_is_exempted_from_its_data_sets_decimal_mark_passes_strict(package, decide):
    source = package(variables=["id int", "v decimal"], csv="id;v\n1.000;2.5\n")
    assert not fd2avid.check(source, decisions=decide(on_table(COMMA))).ok
    assert fd2avid.check(source, decisions=decide(on_table(COMMA), on_variable(POINT)), strict=True).ok


def test_a_value_is_replaced_first_and_then_read_by_the_decided_type_and_mark(settled):
    replace = 'replace = { "mange" = "10.000", "ukendt" = "" }'
    decisions = on_variable('notation = "int"'), on_variable(replace), on_table(COMMA)
    _, tables = settled(*decisions, cells=["mange", "ukendt", "ukendt", "1.250"])
    assert values(tables) == ["10000", None, None, "1250"]
    description = tables["T"]["descriptions"][1]
    assert "Notationen er sat til »int«, hvor afleveringen angav »string« (2 værdier)" in description
    assert "»mange« blev til »10.000« 1 gang, »ukendt« blev til NULL 2 gange (i alt 3 værdier)" in description


def test_codes_and_user_codes_are_read_by_the_decimal_mark_as_their_values_are(settled):
    codes = ["L", "'1.000' 'Tusind'", "'9.999' 'Uoplyst'"]
    case = {"notation": "decimal L.", "codes": codes, "missing": ["v '9.999'"], "cells": ["1.000", "9999"]}
    result, tables = settled(on_variable(COMMA), **case)
    assert (values(tables), tables["T_L"]["rows"]) == (["1000", "9999"], [["1000", "Tusind"], ["9999", "Uoplyst"]])
    assert result.tables[0].columns[1].missing == ("9999",)
    assert "(1 værdi og 3 koder)" in tables["T"]["descriptions"][1]


def test_a_second_reading_for_a_range_of_user_codes_counts_no_value_twice(settled):
    case = {"notation": "int", "missing": ["v '9.000' 'through' '9.999'"], "cells": ["9.500", "10", "ukendt"]}
    result, tables = settled(on_variable(COMMA), on_variable(UNKNOWN_IS_MISSING), **case)
    assert result.tables[0].columns[1].missing == ("9500",)
    assert "NULL 1 gang" in tables["T"]["descriptions"][1] and "(1 værdi og 2 koder)" in tables["T"]["descriptions"][1]


@pytest.mark.parametrize(
    ("action", "case", "found"),
    [
        (
            COMMA,
            {"notation": "decimal L.", "codes": ["L", "'1.5' 'Halvanden'"], "cells": ["1.000"]},
            "mark-against-decision",
        ),
        (COMMA, {"notation": "decimal", "missing": ["v '1.5' 'through' '9'"], "cells": ["1.000"]}, "impossible-range"),
        (AS_TEXT, {"notation": "int", "missing": ["v '7' 'through' '9'"], "cells": ["8"]}, "impossible-range"),
        (
            COMMA,
            {
                "variables": ["id int", "v decimal L.", "w decimal L."],
                "codes": ["L", "'1.000' 'En'"],
                "csv": "id;v;w\n1;;\n",
            },
            "list-read-in-two-ways",
        ),
        (
            COMMA,
            {"variables": ["id int", "v int", "w decimal"], "csv": "id;v;w\n1;1.250;1.250\n"},
            "mark-may-group-thousands",
        ),
        (
            'notation = "date"',
            {"notation": "string $L.", "codes": ["L", "'x' 'Intet'"], "cells": [""]},
            "code-list-for-a-time",
        ),
        (UNKNOWN_IS_MISSING, {"notation": "int", "key": "v", "cells": ["ukendt"]}, "missing-key"),
        (DAY_FIRST, {"notation": "date", "key": "v", "cells": ["01-02-2019", "2019-02-01"]}, "repeated-key"),
        (
            UNKNOWN_IS_MISSING,
            {"variables": ["id int", "v int", "w string"], "csv": 'id;v;w\n1;7;"a\n2;ukendt;b\n3;ukendt;c"\n'},
            "quote-spans-records",
        ),
    ],
)
def test_a_decision_that_would_change_something_else_unseen_is_refused(action, case, found, package, decide):
    result = fd2avid.check(package(**case), decisions=decide(on_variable(action)))
    assert [finding.rule for finding in result.findings if finding.severity == "error"] == [found]


def test_a_number_that_is_made_text_keeps_its_code_list_and_its_user_codes(settled):
    case = {"notation": "f4 L.", "codes": ["L", "'0800' 'Taastrup'", "'9999' 'Uoplyst'"], "missing": ["v '9999'"]}
    result, tables = settled(on_variable(AS_TEXT), cells=["0800"], **case)
    assert (rules_of(result), tables["T_L"]["rows"][0]) == (set(), ["0800", "Taastrup"])
    assert result.tables[0].columns[1].original == "string"


def test_a_reference_is_judged_by_the_values_as_decided(settled):
    child = {"table": "U", "notation": "string", "references": ["T 'id' 'v'"], "cells": ["1.000", "ukendt"]}
    decisions = [on_variable(action, table="U") for action in ('notation = "int"', COMMA, UNKNOWN_IS_MISSING)]
    result, _ = settled(*decisions, csv="id;v\n1000;x\n", more=[child])
    assert (rules_of(result), [key.target for key in result.tables[1].foreign_keys]) == (set(), ["T"])


def test_a_data_file_in_a_code_page_is_replaced_in_by_its_letters(settled):
    edits = [{"file": "csv", "encoding": "cp1252"}]
    result, tables = settled(on_variable('replace = { "på vej" = "" }'), notation="int", cells=["på vej"], edits=edits)
    assert (values(tables), summary(result.findings)) == ([None], ["decided-replacement v", "other-encoding"])


@pytest.mark.parametrize(
    ("notation", "action", "cell", "wrong"),
    [("date", DAY_FIRST, "01-02-2019", "2019-01-02"), ("decimal", COMMA, "1.250", "1.250")],
)
def test_verify_reads_a_decision_by_its_own_route(
    notation, action, cell, wrong, package, decide, tmp_path, monkeypatch
):
    misreading = (Form(".+", pl.lit(wrong) + TEXT.str.head(0), is_decided=True),)
    monkeypatch.setattr(forms_by_kind, "_decided_forms", lambda read_as: Forms(misreading, misreading))
    source = package(notation=notation, cells=[cell])
    result = fd2avid.convert(source, tmp_path, verify=True, decisions=decide(on_variable(action)))
    assert (rules_of(result), result.output) == ({"verification-failed"}, None)


def with_replacements(replacements, rows):
    """A decision on `v`, and a case with the rows of the decimals `v` and `w`."""
    csv = "id;v;w\n" + "".join(f"{number};{row}\n" for number, row in enumerate(rows))
    case = {"variables": ["id int", "v decimal", "w decimal"], "csv": csv}
    return on_variable(f"replace = {{ {replacements} }}"), case


@pytest.mark.parametrize(
    ("replacements", "rows", "rule"),
    [
        ('"under 0,5" = "0.5"', ["2.500;2,5", "under 0,5;"], "mark-may-group-thousands"),
        ('"1.234.567" = "1234567"', ["2.500;", "1.234.567;"], "ambiguous-decimal-mark"),
        ('"1.250" = "1250"', ["2.500;", "1.250;"], "ambiguous-decimal-mark"),
        ('"-9,9" = ""', ["2.500;", "-9,9;"], "ambiguous-decimal-mark"),
        ('"1.234,5" = "1234.5"', [";2.500", "1.234,5;"], "mark-may-group-thousands"),
    ],
)
def test_a_replacement_does_not_settle_the_mark_in_other_values(replacements, rows, rule, package, decide):
    decision, case = with_replacements(replacements, rows)
    findings = fd2avid.check(package(**case), decisions=decide(decision)).findings
    errors = [(finding.rule, finding.settled_by) for finding in findings if finding.severity == "error"]
    assert errors == [(rule, "decimal_mark")]


@pytest.mark.parametrize(
    ("replacements", "rows"),
    [
        ('"9.999" = ""', ["2.500;", "9.999;"]),
        ('"under 0.5" = "0.5"', ["2.500;2,5", "under 0.5;"]),
        ('"lidt" = "1.250"', ["2.500;2,5", "lidt;", "3.5;"]),
        ('"lidt" = "0.5"', ["2.500;2,5", "lidt;", "3.5;"]),
        ('"1,234.5" = "1234.5", "7" = "8"', ["2.500;", "1,234.5;", "7;"]),
    ],
)
def test_a_replacement_casts_no_doubt_that_the_values_do_not(replacements, rows, settled):
    decision, case = with_replacements(replacements, rows)
    assert values(settled(decision, **case)[1])[0] == "2.500"


def test_a_decided_mark_settles_the_doubt_that_a_replaced_value_casts(settled):
    decision, case = with_replacements('"2,5" = "2.5"', ["2.500;", "2,5;"])
    assert values(settled(decision, on_variable(POINT), **case)[1]) == ["2.500", "2.5"]


def test_a_decimal_that_is_kept_as_text_still_casts_doubt_on_the_mark_in_another(package, decide):
    case = {"variables": ["id int", "v decimal", "w decimal"], "csv": "id;v;w\n1;2,5;1.250\n2;<0,5;\n3;;\n"}
    refused = fd2avid.check(package(**case), decisions=decide(on_variable(AS_TEXT)))
    assert "mark-may-group-thousands" in rules_of(refused)
    settled_by_both = fd2avid.check(refused.source, decisions=decide(on_variable(AS_TEXT), on_variable(COMMA, "w")))
    assert settled_by_both.ok
