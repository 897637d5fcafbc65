"""What a run says of its decisions: in the findings, the receipt, the report and the exports."""

import hashlib
import json
import shutil

import pytest

import fd2avid
from fd2avid.report.html import render
from fd2avid.report.words import Words
from tests.support.decisions import COMMA, DAY_FIRST, REASON, UNKNOWN_IS_MISSING, entry, on_table, on_variable
from tests.support.machine import command
from tests.support.packages import SAMPLE, contents, rules_of, summary

PADDING = 'accept = "padding"'
PADDED = {"variables": ["id int", "v string"], "csv": "id;v\n1 ;a \n", "more": [{"table": "U", "cells": ["a "]}]}


@pytest.mark.parametrize(
    ("decision", "still_errors"), [(on_variable(PADDING), 2), (on_table(PADDING), 1), (entry(PADDING), 0)]
)
def test_a_warning_is_accepted_only_where_the_decision_says(decision, still_errors, package, decide):
    result = fd2avid.check(package(**PADDED), decisions=decide(decision), strict=True)
    severities = [finding.severity for finding in result.findings if finding.rule == "padding"]
    assert severities == ["error"] * still_errors + ["note"] * (3 - still_errors)
    assert [found.count for found in result.findings if found.rule == "decided-acceptance"] == [3 - still_errors]


def test_accepting_changes_no_byte_also_of_a_warning_from_before_the_records(package, decide, tmp_path):
    source = package(notation="INT", cells=["1 "], edits=[{"file": "noter.txt", "text": "x"}])
    decisions = decide(entry('accept = "stray-file"'), on_variable('accept = "irregular-notation"'), on_table(PADDING))
    accepted = fd2avid.convert(source, tmp_path / "accepted", strict=True, verify=True, decisions=decisions)
    assert contents(accepted.output) == contents(fd2avid.convert(source, tmp_path / "plain").output)


@pytest.mark.parametrize(
    "decision",
    [
        on_variable(UNKNOWN_IS_MISSING),
        on_variable(DAY_FIRST),
        on_table(COMMA),
        on_variable('notation = "decimal"'),
        on_variable('description = "Om variabel 2"'),
        on_table('key = ["ID"]'),
        on_table(PADDING),
        entry('accept = "scale"'),
        entry("archive = { cprNum = false }"),
    ],
)
def test_a_decision_that_applies_to_nothing_is_a_warning_and_changes_no_byte(decision, package, decide, tmp_path):
    source = package(notation="decimal", cells=["2,5"])
    result = fd2avid.convert(source, tmp_path / "out", decisions=decide("# Først en kommentar", decision))
    assert [(found.rule, found.severity, found.line) for found in result.findings] == [
        ("unused-decision", "warning", 2)
    ]
    assert contents(result.output) == contents(fd2avid.convert(source, tmp_path / "plain").output)
    assert not fd2avid.convert(source, tmp_path / "strict", decisions=decide(decision), strict=True).output


@pytest.mark.parametrize(("variable", "table", "nearest"), [("fredt", "Søer", "fredet"), ("fredet", "Soer", "Søer")])
def test_a_misspelt_name_is_a_warning_with_the_nearest_one(variable, table, nearest, decide):
    result = fd2avid.check(SAMPLE, decisions=decide(on_variable(DAY_FIRST, variable, table)))
    assert result.findings[0].rule == "decision-on-unknown-name" and f"'{nearest}'" in result.findings[0].message


def test_a_decision_that_an_error_keeps_from_applying_is_not_called_unused(package, decide):
    result = fd2avid.check(
        package(notation="int", csv="id;v\n1;ukendt;x\n"), decisions=decide(on_variable(UNKNOWN_IS_MISSING))
    )
    assert rules_of(result) == {"long-row"}


def test_options_in_the_file_apply_unless_a_flag_is_given(package, decide, tmp_path):
    source = package(csv="id;v\n1;é\n1;b\n", edits=[{"file": "csv", "encoding": "cp1252"}])
    decisions = decide('[options]\nserial_keys = true\nencoding = "cp850"\nmedium_size = "1GB"')
    result = fd2avid.convert(source, tmp_path, decisions=decisions, encoding="ANSI")
    options = json.loads(result.receipt.read_bytes())["options"]
    assert (options["serial_keys"], options["encoding"], options["medium_size"]) == (True, "cp1252", 10**9)
    [note] = [finding for finding in result.findings if finding.rule == "decided-options"]
    assert note.details["options"] == 'serial_keys = true, medium_size = "1GB"'


def test_the_receipt_holds_the_decisions_and_the_checksum_of_their_file(package, decide, tmp_path):
    file = decide(on_variable(UNKNOWN_IS_MISSING))
    receipt = json.loads(fd2avid.convert(package(cells=["ukendt"]), tmp_path, decisions=file).receipt.read_bytes())
    sha256 = hashlib.sha256(file.read_bytes()).hexdigest()
    assert receipt["decisions_file"] == {"name": file.name, "sha256": sha256, "options": {}}
    assert receipt["decisions"] == [
        {"line": 1, "data_set": "T", "variable": "v", "action": "replace", "value": {"ukendt": ""}, "reason": REASON}
    ]


def test_hidden_values_stay_out_of_all_but_the_avid(package, decide, tmp_path):
    source = package(cells=["hem«mel. ig"])
    decisions = decide(on_variable('replace = { "hem«mel. ig" = "skjult" }'))
    converted = fd2avid.convert(source, tmp_path, decisions=decisions, hide_values=True)
    plain = fd2avid.convert(source, tmp_path / "plain").output
    results = {
        "convert": converted,
        "validate": fd2avid.validate(converted.output, hide_values=True),
        "export": fd2avid.export(converted.output, "parquet", tmp_path, hide_values=True),
        "compare": fd2avid.compare(plain, converted.output, hide_values=True),
    }
    shown = converted.receipt.read_text(encoding="utf-8")
    for verb, result in results.items():
        shown += json.dumps(result.to_json()) + render(verb, result, Words("en"))
    assert "mel. ig" not in shown and "skjult" not in shown and "»…« blev til »…« 1 gang" in shown
    assert "mel. ig« blev til »skjult«" in (converted.output / "Indices/tableIndex.xml").read_text(encoding="utf-8")


def test_a_reason_stays_text_in_the_avid_the_report_and_the_terminal(settled):
    reason = "<script>&amp;]]> {value} \\u009b31m\\n  it's'"
    result, tables = settled(entry(f'data_set = "T"\nvariable = "v"\n{UNKNOWN_IS_MISSING}', reason), cells=["ukendt"])
    assert tables["T"]["descriptions"][1].endswith("<script>&amp;]]> {value} \x9b31m it's'")
    assert result.findings[0].text("da").endswith("<script>&amp;]]> {value} <U+009B>31m it's'")
    assert "<script>" not in render("convert", result, Words("da"))


@pytest.mark.parametrize(("to", "reader"), [("spss", "read_sav"), ("stata", "read_dta")])
def test_a_statistics_label_leaves_the_remark_out(to, reader, settled, tmp_path):
    pyreadstat = pytest.importorskip("pyreadstat")
    result, _ = settled(on_table(DAY_FIRST), notation="date", cells=["01-02-2019"])
    [file] = fd2avid.export(result.output, to, tmp_path, strict=True).output.iterdir()
    _, metadata = getattr(pyreadstat, reader)(file, metadataonly=True, output_format="dict")
    assert metadata.column_labels == ["Om variabel 1", "Om variabel 2"] and "beslutning" not in metadata.file_label


@pytest.mark.parametrize("to", ["parquet", "fgs"])
def test_an_export_with_room_for_it_keeps_the_remark(to, settled, tmp_path):
    result, _ = settled(on_variable(DAY_FIRST), notation="date", cells=["01-02-2019"])
    exported = contents(fd2avid.export(result.output, to, tmp_path, strict=True).output)
    assert any(b"Arkivets beslutning" in data for data in exported.values())


def test_a_folder_gives_a_package_only_the_file_with_its_name(package, decide, tmp_path):
    source = package(notation="date", cells=["01-02-2019"])
    zipped = shutil.make_archive(tmp_path / "aflevering", "zip", source.parent)
    file = decide(on_variable(DAY_FIRST))
    shutil.copy(file, source.parent)
    assert not fd2avid.check(source).ok
    assert fd2avid.check(source, decisions=file.parent).ok and fd2avid.check(zipped, decisions=file.parent).ok
    file = file.rename(file.with_name("fd.18999.decisions.toml.txt"))
    assert fd2avid.check(source, decisions=file.parent).ok
    file.rename(file.with_name("FD.1899.decisions.toml"))
    assert summary(fd2avid.check(source, decisions=file.parent).findings) == ["no-decisions-file", "year-not-first:2 v"]
    with pytest.raises(fd2avid.CannotRun, match="not there"):
        fd2avid.check(source, decisions=file)


def test_a_mistake_in_the_file_is_status_2_in_the_users_language(decide, tmp_path):
    file = decide(on_variable('notaton = "string"'))
    done = command("convert", SAMPLE, "-o", tmp_path, "--decisions", file, "--lang", "da", "--json")
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "linje 4" in done.stderr.decode() and "Mente du 'notation'?" in done.stderr.decode()
    assert "Did you mean 'notation'?" in json.loads(done.stdout)["error"]


def test_a_list_of_variables_must_apply_to_one_and_name_only_known_ones(package, decide):
    source = package(variables=["id int", "dag date", "år date"], csv="id;dag;år\n1;01-02-2019;2019-02-01\n")

    def found(names):
        result = fd2avid.check(source, decisions=decide(on_table(f'variable = {names}\ndates = "day-first"')))
        return sorted((f.rule, f.variable) for f in result.findings if f.rule != "year-not-first")

    assert found(["dag", "år"]) == [("decided-dates", "dag")]
    assert found(["dag", "åår"]) == [("decided-dates", "dag"), ("decision-on-unknown-name", None)]


def test_each_warning_in_a_list_is_accepted_and_one_that_is_not_there_is_named(package, decide, tmp_path):
    source = package(variables=["id int", "a int", "b int"], csv="id;a;b\n1; 1;1e3\n")
    decision = on_table('variable = ["a", "b"]\naccept = ["padding", "exponent", "leading-zeros"]')
    result = fd2avid.convert(source, tmp_path, decisions=decide(decision))
    assert [(f.rule, f.count) for f in result.findings if f.severity != "note"] == [("unused-decision", 1)]
    recorded = [(each["variable"], each["value"]) for each in json.loads(result.receipt.read_bytes())["decisions"]]
    assert recorded[:3] == [("a", "padding"), ("b", "padding"), ("a", "exponent")]
