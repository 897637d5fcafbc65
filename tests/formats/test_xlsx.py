import csv
import errno
import gc
import shutil
import subprocess
import zipfile
from datetime import datetime, time

import openpyxl
import pytest

import fd2avid
from fd2avid.formats.xlsx import export as xlsx
from fd2avid.formats.xlsx import sheet_writer
from tests.support.avids import INDEX, RESEARCH, TABLE
from tests.support.machine import posix_only
from tests.support.packages import contents, replace_in, rules_of, summary
from tests.support.packing import ARCHIVE, data_set, document, write

AWKWARD_TEXTS = ["=1+1", "0800", "+45", "{=A1}", "http://example.org", "<r>a</r>", "a & b", "'x", "1/2", "SAND", "#N/A"]
AWKWARD_TEXTS += ["_x0041_", "_x005F_x0041_", "_x0041_x0042_", "a\tb", "😀", "1e5"]
NUMBERS = ["9.95", "0.1", "-12.50", "123456789012345", "0.0000123456789012345", "99999999999999.9", "0"]


def book_of(result):
    return openpyxl.load_workbook(result.output / "data.xlsx")


def column_v(result):
    return [row[1] for row in list(book_of(result)["T"].values)[1:]]


def test_each_data_set_has_a_sheet_and_a_dictionary(avid, tmp_path):
    result = fd2avid.export(avid, "xlsx", tmp_path, strict=True)
    book = book_of(result)
    assert book.sheetnames == ["Søer", "Besøg", "Fangster", "Kodebog", "Kodebog 2", "Kodebog 3"]
    assert list(book["Søer"].values)[1][3:9] == (12.5, 7, 1, 1, datetime(1987, 5, 14), datetime(2021, 3, 3, 9, 15))
    assert "Løbenummer" not in next(book["Fangster"].values)
    dictionary = list(book["Kodebog"].values)
    assert dictionary[0] == ("variabel", "beskrivelse", "kode", "forklaring", "manglende")
    assert ("depth", "Største dybde i hele meter", 999, "ikke målt", "x") in dictionary
    assert ("landsdel", None, "FY", "Fyn", None) in dictionary
    assert "Søer: De opdigtede søer" in book.properties.description
    assert contents(result.output) == contents(fd2avid.export(avid, "xlsx", tmp_path / "again").output)


@pytest.mark.parametrize(
    ("notation", "cell", "value"),
    [
        ("int", "999999999999999", 999_999_999_999_999),
        ("int", "1000000000000000", None),
        ("int", "A", "A"),
        ("decimal", "0.1000000000000000000", 0.1),
        ("decimal", "0.1234567890123456", None),
        ("decimal", f"0.{'0' * 20}1", None),
        ("date", "1900-03-01", datetime(1900, 3, 1)),
        ("date", "1900-02-28", None),
        ("time", "00:00:00", time(0)),
        ("time", "23:59:59", time(23, 59, 59)),
        ("datetime", "9999-12-31T23:59:59.999", datetime(9999, 12, 31, 23, 59, 59, 999_000)),
        ("datetime", "2019-11-15T08:10:23.120000", datetime(2019, 11, 15, 8, 10, 23, 120_000)),
        ("datetime", "2019-11-15T08:10:23.0001", None),
        ("datetime", "1900-01-01T08:10:23", None),
    ],
)
def test_a_cell_holds_its_value_exactly_or_as_text(notation, cell, value, converted, tmp_path):
    result = fd2avid.export(converted(notation=notation, cells=[cell], system="SAS"), "xlsx", tmp_path)
    assert column_v(result) == [cell if value is None else value]
    assert rules_of(result) == ({"written-as-text"} if value is None else set())


def test_only_the_cell_that_does_not_fit_becomes_text(converted, tmp_path):
    result = fd2avid.export(converted(notation="int", cells=["1", "9" * 16, "3"]), "xlsx", tmp_path)
    assert column_v(result) == [1, "9" * 16, 3]
    assert summary(finding for finding in result.findings if finding.severity == "warning") == ["written-as-text:7 v"]


@pytest.mark.parametrize(
    ("sql", "cell", "value", "warned"),
    [("REAL", "1.5e3", 1500, False), ("REAL", "-INF", "-INF", True), ("BOOLEAN", "true", "true", False)],
)
def test_any_avid_can_be_written(sql, cell, value, warned, converted, tmp_path):
    avid = converted(cells=[cell])
    (avid / RESEARCH).unlink()
    replace_in(avid / INDEX, f"VARCHAR({len(cell)})", sql)
    result = fd2avid.export(avid, "xlsx", tmp_path)
    assert column_v(result) == [value] and ("written-as-text" in rules_of(result)) == warned


def test_text_is_never_a_formula_or_a_link(converted, tmp_path):
    result = fd2avid.export(converted(cells=AWKWARD_TEXTS), "xlsx", tmp_path)
    sheet = book_of(result)["T"]
    assert {(cell.data_type, cell.hyperlink, cell.number_format) for cell in sheet["B"]} == {("s", None, "@")}
    assert column_v(result)[:11] == AWKWARD_TEXTS[:11]  # openpyxl leaves Excel's escapes as they are.


def test_libreoffice_shows_every_cell_as_the_avid_has_it(converted, tmp_path):
    columns = {
        "t string": [*AWKWARD_TEXTS, "to  mellemrum"],
        "n decimal": NUMBERS,
        "d date": ["1900-03-01", "1899-12-31", "2020-02-29", "9999-12-31"],
        "k time": ["00:00:00", "23:59:59"],
    }
    rows = [[str(row), *((cells[row:] or [""])[0] for cells in columns.values())] for row in range(18)]
    text = "id;t;n;d;k\n" + "".join(";".join(row) + "\n" for row in rows)
    result = fd2avid.export(converted(variables=["id int", *columns], csv=text), "xlsx", tmp_path)
    if shutil.which("soffice"):
        as_shown = ["--convert-to", "csv:Text - txt - csv (StarCalc):59,34,76", result.output / "data.xlsx"]
        own_profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        subprocess.run(
            ["soffice", "--headless", own_profile, *as_shown], cwd=tmp_path, capture_output=True, timeout=120
        )
    if not (tmp_path / "data.csv").exists():
        pytest.skip("LibreOffice Calc is not installed")
    with (tmp_path / "data.csv").open(encoding="utf-8", newline="") as file:
        assert list(csv.reader(file, delimiter=";"))[1:] == rows


def test_pack_takes_the_workbook_back_with_its_dictionary(converted, tmp_path):
    case = {
        "variables": ["id int", "post string", "vægt decimal", "ryger int k.", "født date"],
        "codes": ["k", "'1' 'Ja'", "'9' 'Uoplyst'"],
        "missing": ["ryger '9'"],
        "csv": "id;post;vægt;ryger;født\n1;0800;9.95;1;1987-05-14\n2;=1+1;;9;\n",
    }
    first = fd2avid.export(converted(**case), "xlsx", tmp_path / "first")
    book = str(first.output / "data.xlsx")
    entry = data_set(book, sheet="T", key=["id"], descriptions={}, dictionary={"file": book, "sheet": "Kodebog"})
    study = write(tmp_path / "study.toml", ARCHIVE + document() + entry)
    packed = fd2avid.pack(study, tmp_path)
    second = fd2avid.export(fd2avid.convert(packed.output, tmp_path).output, "xlsx", tmp_path / "second")
    assert [list(sheet.values) for sheet in book_of(second)] == [list(sheet.values) for sheet in book_of(first)]


def test_a_last_row_of_null_is_still_a_row_and_empty_text_gets_a_warning(converted, tmp_path):
    avid = converted(cells=["x", "y", ""])
    replace_in(avid / TABLE, ">y<", "><")
    result = fd2avid.export(avid, "xlsx", tmp_path, only=["v"])
    assert list(book_of(result)["T"].values) == [("v",), ("x",), (None,), (None,)]
    assert "empty-text-as-null" in rules_of(result)


@pytest.mark.parametrize(
    ("name", "sheet"), [("kodebog", "kodebog_2"), ("History", "History_2"), ("S" * 40, "S" * 31), ('"a/b"', "a_b")]
)
def test_a_name_that_no_sheet_can_have_is_changed(name, sheet, converted, tmp_path):
    avid = converted()
    replace_in(avid / INDEX, "<name>T<", f"<name>{name}<")
    result = fd2avid.export(avid, "xlsx", tmp_path)
    assert book_of(result).sheetnames == [sheet, "Kodebog"] and "name-changed" in rules_of(result)


@pytest.mark.parametrize(
    ("text", "fits"), [("x" * 32_767, True), ("x" * 32_768, False), ("😀" * 16_384, False)], ids=bool
)
def test_a_text_that_is_too_long_is_refused(text, fits, converted, tmp_path):
    avid = converted(cells=["x", text])
    result = fd2avid.export(avid, "xlsx", tmp_path)
    if fits:
        assert column_v(result) == ["x", text]
    else:
        assert list(tmp_path.iterdir()) == [] and summary(result.findings[:1]) == ["too-large-for-a-sheet:7 v"]
        assert fd2avid.export(avid, "xlsx", tmp_path, without=["v"]).ok


@pytest.mark.parametrize(
    ("limit", "size", "case"),
    [
        ("MOST_ROWS", 6, {"cells": "abcde"}),
        ("MOST_ROWS", 5, {"notation": "int k.", "cells": [1], "codes": ["k", "'1' 'a'", "'2' 'b'", "'3' 'c'"]}),
        (
            "MOST_COLUMNS",
            6,
            {"variables": [f"{name} int" for name in "abcdef"], "key": "a", "csv": "a;b;c;d;e;f\n1;;;;;"},
        ),
    ],
)
def test_a_sheet_is_filled_to_its_limit_and_no_further(limit, size, case, converted, tmp_path, monkeypatch):
    avid = converted(**case)
    monkeypatch.setattr(sheet_writer, limit, size)
    assert fd2avid.export(avid, "xlsx", tmp_path / "fits").ok
    monkeypatch.setattr(sheet_writer, limit, size - 1)
    assert rules_of(fd2avid.export(avid, "xlsx", tmp_path / "too large")) == {"too-large-for-a-sheet"}


def test_too_many_rows_are_refused_before_any_is_written(converted, tmp_path, monkeypatch):
    avid = converted()
    replace_in(avid / INDEX, "<rows>1<", f"<rows>{sheet_writer.MOST_ROWS}<")
    monkeypatch.setattr(xlsx, "_rows", None)
    assert "too-large-for-a-sheet" in rules_of(fd2avid.export(avid, "xlsx", tmp_path))


def test_a_full_disk_is_said_plainly(avid, tmp_path, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(zipfile.ZipFile, "write", full)
    with pytest.raises(fd2avid.CannotRun, match="No space left"):
        fd2avid.export(avid, "xlsx", tmp_path)
    gc.collect()  # The library's open zip file must go without a complaint.
    assert list(tmp_path.iterdir()) == []


@posix_only
def test_many_sheets_do_not_need_as_many_open_files(converted, tmp_path):
    import resource

    avid = converted(more=[{"table": f"T{number}"} for number in range(150)])
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (200, limits[1]))
    try:
        result = fd2avid.export(avid, "xlsx", tmp_path)
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert [list(sheet.values) for sheet in book_of(result)][:151] == [[("id", "v"), (1, "x")]] * 151
