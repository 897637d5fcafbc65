"""What pyreadstat and ReadStat would do to an export if left to themselves."""

import json
import os

import pyreadstat
import pytest

import fd2avid
from fd2avid.formats.stata import dta_writer, export
from tests.support import readers
from tests.support.machine import command, posix_only
from tests.support.packages import replace_in, rules_of

INDEX, TABLE, CODE_TABLE = "Indices/tableIndex.xml", "Tables/table1/table1.xml", "Tables/table2/table2.xml"
YES = ["J", "'1' 'Ja'"]


def one_row(variables, cells):
    names = [line.split()[0] for line in variables]
    return {"variables": variables, "csv": f"{';'.join(names)}\n{';'.join(cells)}\n"}


def coded(notation, codes, missing=(), cells=("",)):
    return {
        "notation": f"{notation} {'$' * (notation == 'string')}L.",
        "codes": ["L", *(f"'{code}' 'Om {code}'" for code in codes)],
        "missing": ["v " + " ".join(f"'{code}'" for code in missing)] if missing else [],
        "cells": list(cells),
    }


def file_of(result):
    (file,) = result.output.iterdir()
    return file


def read(result):
    """The variables by name."""
    file = file_of(result)
    reader = readers.by_pandas if file.suffix == ".dta" else readers.by_pyreadstat
    return {variable.name: variable for variable in reader(file)}


def warnings_of(result):
    return rules_of(result) - {"exported-file-altered"}


def test_stata_gets_the_format_that_every_edition_opens(converted, tmp_path):
    result = fd2avid.export(converted(), "stata", tmp_path, strict=True)
    assert b"<release>118<" in file_of(result).read_bytes()[:60]


def test_more_variables_than_that_format_holds_are_for_stata_mp(converted, tmp_path, monkeypatch):
    monkeypatch.setattr(dta_writer, "MAX_VARIABLES", 1)
    result = fd2avid.export(converted(**coded("int", [1], cells=["1"])), "stata", tmp_path)
    assert b"<release>119<" in file_of(result).read_bytes()[:60]
    assert (rules_of(result), read(result)["v"].labels) == ({"stata-mp-only"}, {1: "Om 1"})


def test_each_stata_variable_has_a_set_of_labels_under_its_own_name(converted, tmp_path):
    names = ["spm1", *(f"x{letter}" for letter in "abcdefghi"), "spm", "a" * 32, "æ" * 32]
    variables = [f"{name} int {'K' if name == 'spm1' else 'J'}." for name in names]
    avid = converted(**one_row(variables, ["1"] * len(names)), codes=["K", "'1' 'Mand'", *YES])
    result = fd2avid.export(avid, "stata", tmp_path, strict=True)
    about = pyreadstat.read_dta(file_of(result), metadataonly=True)[1]
    assert about.value_labels == {name: {1: "Ja"} for name in names} | {"spm1": {1: "Mand"}}
    assert about.variable_to_label == {name: name for name in names}


@pytest.mark.parametrize(("description", "label"), [("😀" * 70, "😀" * 64), ("<map>" * 20, "<map>" * 16)])
def test_the_label_of_a_stata_file_is_cut_between_characters(description, label, converted, tmp_path):
    avid = converted(edits=[{"file": "txt", "old": "Opdigtede data", "new": description}])
    result = fd2avid.export(avid, "stata", tmp_path)
    assert pyreadstat.read_dta(file_of(result))[1].file_label == label
    assert rules_of(result) == {"text-shortened"}


def test_stata_finds_a_user_code_in_any_spelling(converted, tmp_path):
    avid = converted(**coded("decimal", ["1", "9.0"], missing=["9.0"], cells=["9", "9.00", "1"]))
    assert read(fd2avid.export(avid, "stata", tmp_path))["v"].values == [".a", ".a", 1]


def test_a_special_code_keeps_its_letter_in_stata_if_it_can(converted, tmp_path):
    avid = converted(notation="int", cells=[".a", "A", "B"])
    assert read(fd2avid.export(avid, "stata", tmp_path))["v"].values == [".a", ".c", ".b"]


@pytest.mark.parametrize(("code", "is_labelled"), [(-2_147_483_647, True), (2_147_483_621, False)])
def test_stata_labels_whole_numbers_within_a_range_that_the_warning_gives(code, is_labelled, converted, tmp_path):
    result = fd2avid.export(converted(**coded("int", [code], cells=[str(code)])), "stata", tmp_path)
    variable = read(result)["v"]
    assert (variable.values, bool(variable.labels)) == ([code], is_labelled)
    assert any("2,147,483,620" in finding.message for finding in result.findings) != is_labelled


def test_of_too_many_labels_stata_keeps_those_in_use(converted, tmp_path, monkeypatch):
    monkeypatch.setattr(export, "_MAX_LABELS", 2)
    result = fd2avid.export(converted(**coded("int", [1, 2, 3, 9], missing=[9], cells=["3"])), "stata", tmp_path)
    assert read(result)["v"].labels == {3: "Om 3", ".a": "Om 9"}
    assert rules_of(result) == {"too-many-labels", "missing-codes-recoded"}


def test_stata_has_room_to_show_a_long_number(converted, tmp_path):
    avid = converted(notation="int", cells=["311299123456"])
    assert read(fd2avid.export(avid, "stata", tmp_path))["v"].format == "%14.0g"


@pytest.mark.parametrize("code", ["Ærø", "Sjælland", "Østjylland og Århus", "æ" * 200])
@pytest.mark.parametrize("cells", [["F"], [""], []])
def test_an_spss_text_is_as_wide_as_the_bytes_of_an_unused_code(code, cells, converted, tmp_path):
    avid = converted(**coded("string", ["F"], cells=cells) | {"codes": ["L", "'F' 'Brugt'", f"'{code}' 'Ubrugt'"]})
    result = fd2avid.export(avid, "spss", tmp_path, strict=True)
    variable = read(result)["v"]
    assert (variable.values, variable.labels) == (cells, {"F": "Brugt", code: "Ubrugt"})
    if readers.HAS_PSPP:
        assert readers.by_pspp(file_of(result), tmp_path / "pspp")[1] == variable


def test_an_spss_text_is_as_wide_as_a_missing_code_without_a_label(converted, tmp_path):
    """Cut to the width of the values, 'uoplyst' would declare 'u' missing."""
    avid = converted(**coded("string", ["u", "x"], missing=["x"], cells=["u"]))
    replace_in(avid / "Indices/researchIndex.xml", ">x<", ">uoplyst<")
    variable = read(fd2avid.export(avid, "spss", tmp_path))["v"]
    assert (variable.format, variable.missing) == ("A7", [("uoplyst", "uoplyst")])


@pytest.mark.parametrize(
    ("missing", "cells", "declared", "found"),
    [
        ([-1, 97, 98, 99], [1], [(97, 99), (-1, -1)], {"missing-codes-as-range"}),
        ([-3, -2, -1, 99], [1], [(-3, -1), (99, 99)], {"missing-codes-as-range"}),
        ([6, 7, 8, 9, 99], [1], [(6, 99)], {"missing-codes-as-range"}),
        ([-2, -1, 7, 8, 9], [-1], [(7, 9), (-1, -1)], {"missing-codes-as-range", "missing-codes-undeclared"}),
        ([-2, -1, 8, 9], [9], [(9, 9), (-2, -2), (-1, -1)], {"missing-codes-undeclared"}),
    ],
)
def test_spss_declares_as_many_missing_codes_as_it_can(missing, cells, declared, found, converted, tmp_path):
    avid = converted(**coded("int", [1, *missing], missing=missing, cells=map(str, cells)))
    result = fd2avid.export(avid, "spss", tmp_path)
    assert (read(result)["v"].missing, rules_of(result)) == (declared, found)


@readers.needs_pspp
@pytest.mark.parametrize(
    ("names", "cell"),
    [
        (["Ærlighed1", "ærlighed2", "straße_a", "strasse_b"], "x"),
        (["æble_a", "Æble_b"], "x" * 300),
        (["n"], "x" * 5000),
    ],
    ids=["short names", "parts of long texts", "a part named NE"],
)
def test_the_short_names_in_an_spss_file_are_legal_and_differ_in_any_case(names, cell, converted, tmp_path):
    cells = [f"{cell}{number}" for number in range(len(names))]
    avid = converted(**one_row([f"{name} string" for name in names], cells))
    file = file_of(fd2avid.export(avid, "spss", tmp_path, strict=True))
    for variables in (readers.by_pspp(file, tmp_path / "pspp"), readers.by_pyreadstat(file)):
        assert {variable.name: variable.values[0] for variable in variables} == dict(zip(names, cells, strict=True))


@pytest.mark.parametrize(("to", "value", "found"), [("spss", "x", {"trailing-spaces-lost"}), ("stata", "x ", set())])
def test_only_spss_loses_spaces_at_the_end_of_a_text(to, value, found, converted, tmp_path):
    avid = converted()
    replace_in(avid / TABLE, ">x<", ">x <")
    result = fd2avid.export(avid, to, tmp_path)
    assert (read(result)["v"].values, warnings_of(result)) == ([value], found)


@pytest.mark.parametrize("to", ["spss", "stata"])
class TestBothFormats:
    def test_two_codes_for_one_number_are_a_warning(self, to, converted, tmp_path):
        avid = converted(**coded("int", [1, 2], cells=["1"]))
        replace_in(avid / CODE_TABLE, ">2<", ">01<")
        result = fd2avid.export(avid, to, tmp_path)
        assert (read(result)["v"].labels, warnings_of(result)) == ({1: "Om 1"}, {"code-labelled-twice"})

    @pytest.mark.parametrize(("cell", "rule"), [(1, "digits-lost"), (2**53, "kept-as-text")])
    def test_an_unused_code_is_not_rounded_in_silence(self, to, cell, rule, converted, tmp_path):
        avid = converted(**coded("int", [cell, 2**53 + 1], cells=[str(cell)]))
        assert rules_of(fd2avid.export(avid, to, tmp_path)) - {"labels-left-out"} == {rule}

    @pytest.mark.parametrize(
        ("notation", "cell", "changed", "rule"),
        [
            ("time", "10:00:00", "10:00:00.0000001", "digits-lost"),
            ("datetime", "2020-01-01T10:00:00", "2020-01-01T10:00:00.0000001", "digits-lost"),
            ("time", "10:00:00", "23:59:60", "kept-as-text"),
            ("datetime", "2020-01-01T10:00:00", "2016-12-31T23:59:60", "kept-as-text"),
            ("datetime", "2020-01-01T10:00:00", "2020-01-01T10:00:00Z", "kept-as-text"),
            ("date", "2020-01-01", "2020-1-2", "kept-as-text"),
        ],
    )
    def test_a_time_that_does_not_fit_is_a_warning(self, to, notation, cell, changed, rule, converted, tmp_path):
        avid = converted(notation=notation, cells=[cell])
        replace_in(avid / TABLE, cell, changed)
        assert warnings_of(fd2avid.export(avid, to, tmp_path)) == {rule}

    def test_a_fraction_in_a_column_of_integers_is_kept(self, to, converted, tmp_path):
        avid = converted(notation="int", cells=["7"])
        replace_in(avid / TABLE, ">7<", ">7.5<")
        assert read(fd2avid.export(avid, to, tmp_path))["v"].values == [7.5]

    def test_a_date_keeps_its_label_and_stays_missing(self, to, converted, tmp_path):
        avid = converted(**coded("string", ["1960-01-02"], missing=["1960-01-02"], cells=["1960-01-02"]))
        replace_in(avid / INDEX, "VARCHAR(10)", "DATE")
        variable = read(fd2avid.export(avid, to, tmp_path))["v"]
        (value,) = variable.values
        assert (variable.is_text, variable.labels) == (False, {value: "Om 1960-01-02"})
        assert value == ".a" or variable.is_declared_missing(value)

    def test_a_data_set_without_rows_keeps_its_labels(self, to, converted, tmp_path):
        result = fd2avid.export(converted(**coded("int", [1, 9], missing=[9], cells=[])), to, tmp_path)
        variable = readers.by_pyreadstat(file_of(result))[1]
        assert (variable.values, list(variable.labels.values())) == ([], ["Om 1", "Om 9"])

    @pytest.mark.parametrize("kept_bytes", [0, 100, 200, 300, -8])
    def test_a_file_that_the_library_left_short_is_not_delivered(self, to, kept_bytes, avid, tmp_path, monkeypatch):
        name = "write_sav" if to == "spss" else "write_dta"
        write = getattr(pyreadstat, name)

        def write_less(frame, path, **more):
            write(frame, path, **more)
            path.write_bytes(path.read_bytes()[:kept_bytes])

        monkeypatch.setattr(pyreadstat, name, write_less)
        with pytest.raises(fd2avid.CannotRun, match="disk may be full"):
            fd2avid.export(avid, to, tmp_path)
        assert list(tmp_path.iterdir()) == []

    @posix_only
    @pytest.mark.parametrize("missing_bytes", [1, 12, 16])
    def test_a_disk_that_fills_up_is_noticed(self, to, missing_bytes, converted, tmp_path):
        """ReadStat overlooks it if the room ends just between two writes: before a row of 16 bytes, or the last tag."""
        import resource

        avid = converted(cells=["x"] * 500)
        room = os.path.getsize(file_of(fd2avid.export(avid, to, tmp_path / "whole"))) - missing_bytes
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        arguments = ("export", avid, "--to", to, "-o", tmp_path / "short")
        done = command(*arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1])))
        assert (done.returncode, list((tmp_path / "short").iterdir())) == (2, [])
        assert b"full" in done.stderr


@pytest.mark.parametrize("to", ["fd", "fgs", "parquet", "spss", "stata"])
def test_hide_values_quotes_no_cell(to, converted, tmp_path):
    """A range of user codes takes its codes from the cells."""
    secrets = ["7001", "7002", "7003", "7004", "7005.5", "9007199254740993", "Hemmelig"]
    case = {
        "variables": ["v decimal L.", "w int", "x string $M."],
        "codes": ["L", "'1' 'En'", "'7002.5' 'Midt'", "M", "'Hemmelig' 'Om koden'"],
        "missing": ["v '7000' 'through' '7002' '7003' 'through' '8000'", "x 'Hemmelig'"],
        "csv": "v;w;x\n" + "".join(f"{cell};9007199254740993;Hemmelig\n" for cell in secrets[:5]),
    }
    avid = converted(**case)
    replace_in(avid / CODE_TABLE, ">7002.5<", ">7003<")
    shown, hidden = (fd2avid.export(avid, to, tmp_path / str(hide), hide_values=hide) for hide in (False, True))
    text = json.dumps([finding.to_json() for finding in hidden.findings])
    assert [secret for secret in secrets if secret in text] == []
    assert [sorted(each.details) for each in hidden.findings] == [sorted(each.details) for each in shown.findings]
    if to in ("fd", "spss", "stata"):
        assert any("7003" in finding.message for finding in shown.findings)
