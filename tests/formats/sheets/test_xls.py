"""Workbooks of the older kind, and files that only have their suffix."""

import struct

import pytest
import xlsxwriter

from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataRequest, ReaderCache
from fd2avid.formats.sheets.sheet import XlsxInput
from fd2avid.model.arguments import NamedFile
from tests.support.packing import write, write_cell
from tests.support.xls_files import (
    ERROR_CODES,
    RECALCID,
    cell,
    comment,
    formula,
    label,
    merged,
    number,
    outcome,
    record,
    stream,
    write_stream,
    write_xls,
)

CALCULATED = record(RECALCID, bytes(8))
HEADER = label(1, 1, "a") + label(1, 2, "b")
TABLE = [["nr", "sø", "dybde"], *([nr, f"Sø {nr}", nr / 3] for nr in range(1, 60))]


def write_xlsx(path, rows, **options):
    with xlsxwriter.Workbook(path, options) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                write_cell(book, sheet, line, column, value)
    return path


def under_b(*cells):
    """The header, and a row for each function that makes a cell of a line and a column."""
    return HEADER + b"".join(number(line, 1, line) + make(line, 2) for line, make in enumerate(cells, 2))


def formulas(*results):
    return under_b(*(lambda *place, result=result: formula(*place, result) for result in results))


def rows_in(file, findings=None):
    with ReaderCache() as cache:
        request = DataRequest(NamedFile(file, file.name))
        return [list(row.cells) for row in XlsxInput().plain_rows(request, cache, findings or Findings(), 1000)]


@pytest.fixture
def pack_records(pack_data, tmp_path):
    def run(records, *shared, **options):
        return pack_data(write_stream(tmp_path / "a.xls", stream({"Ark1": records}, *shared, **options)))

    return run


@pytest.mark.parametrize("is_from_1904", [False, True])
def test_each_kind_of_cell_is_read_as_from_an_xlsx_file(is_from_1904, pack_data, tmp_path):
    columns = {
        "heltal": [-(2**29), 4_500_000_000],
        "hundrededele": [0.07, -1234.56],
        "cifre": [0.123456789012345, 1e-20],
        "postnr": [(800, "0000"), (8000, "0000")],
        "dag": [(59, "dd-mm-yyyy"), (43831, "M/D/YY")],
        "skuddag": [(60, "dd-mm-yyyy"), (-5, "dd-mm-yyyy")],
        "stempel": [(43831.5, "M/D/YY h:mm"), (43831.000005787, "yyyy-mm-dd hh:mm:ss.0")],
        "klokken": [(0.423726851851852, "h:mm"), (0, "mm:ss")],
        "varighed": [(1.25, "[h]:mm:ss"), (-0.5, "[h]:mm")],
        "sandt": [True, False],
        "tekst": ["a_x000D_b 🐟", "1.234"],
        "tvivl": [2.5, "1.234"],
    }
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    packed = pack_data(write_xls(tmp_path / "a.xls", {"Ark1": rows}, dates_1904=is_from_1904))
    assert packed.columns["dag"][1] == ("2024-01-02" if is_from_1904 else "2020-01-01")
    assert outcome(packed) == outcome(pack_data(write_xlsx(tmp_path / "a.xlsx", rows, date_1904=is_from_1904)))


def test_every_stored_digit_and_every_error_is_kept(pack_data, tmp_path):
    errors = list(ERROR_CODES)
    rows = [["tal", "fejl"], *([0.1 + 0.2, error] for error in errors)]
    packed = pack_data(write_xls(tmp_path / "a.xls", {"Ark1": rows}))
    assert packed.columns == {"tal": ["0.30000000000000004"] * 7, "fejl": errors}
    assert packed.finding("error-cell").count == 7


def test_a_character_that_is_split_between_two_records_is_read(tmp_path):
    rows = [["🐟" * (number % 70 + 1) + "x" * (number % 3) + str(number)] for number in range(999)]
    assert rows_in(write_xls(tmp_path / "a.xls", {"Ark1": rows})) == rows


def test_a_built_in_format_is_known_by_its_number_unless_the_workbook_gives_it_another_meaning(pack_records):
    cells = [lambda *place, style=style: number(*place, 800, style) for style in range(5)]
    own = record(0x041E, struct.pack("<HHB", 15, 4, 0) + b"0000")
    packed = pack_records(under_b(*cells), own, formats=(14, 31, 46, 15, 200))
    assert packed.columns["b"] == ["1902-03-10", "1902-03-10", "19200:00:00", "0800", "800"]


def test_calculated_formulas_give_their_results(pack_records):
    packed = pack_records(formulas(0, 2.5, "ål", "", b"\1\0\1", b"\2\0\7"), CALCULATED)
    assert packed.columns["b"] == ["0", "2.5", "ål", "", "TRUE", "#DIV/0!"]
    assert {each for each in packed.found if "formula" in each or "error" in each} == {"error-cell b"}
    assert "formula-without-result b" not in pack_records(formulas("", ""), CALCULATED).found


def test_formulas_that_a_script_wrote_have_no_results(pack_data, pack_records, tmp_path):
    file = write_xls(tmp_path / "b.xls", {"Ark1": [["a", "b"], [1, "=A2*2"], [2, "=A3*2"]]})
    for packed in (pack_data(file), pack_records(formulas(0, 0))):
        finding = packed.finding("formula-without-result")
        assert (finding.severity, finding.variable, finding.line, finding.count) == ("error", "b", 2, 2)
    assert "formula-without-result" in pack_data(write_xls(file, {"Ark1": [["=1", "=2"]]})).found


@pytest.mark.parametrize(("uncalculated", "shared"), [(b"", b""), (record(0x005E, bytes(2)), CALCULATED)])
def test_results_that_nothing_vouches_for_are_warned_of(uncalculated, shared, pack_records):
    assert "formula-may-be-stale b" in pack_records(uncalculated + formulas(0, 1.5, ""), shared).found
    beside_a_result = pack_records(uncalculated + formulas(0, 0) + formula(4, 1, 1.5), shared)
    assert beside_a_result.result.ok and "formula-may-be-stale b" in beside_a_result.found


def test_a_named_range_that_xlrd_cannot_calculate_does_no_harm(pack_records):
    name = record(0x0018, struct.pack("<3xBH8xB", 1, 1, 0) + b"x\x2d")
    assert pack_records(formulas(1), name + CALCULATED).columns["b"] == ["1"]


def test_merged_cells_and_comments_are_warned_of(pack_records):
    records = under_b(lambda *place: label(*place, "x"), lambda *_: b"") + comment(3, 1, "Vejet våd")
    packed = pack_records(records + merged(2, 3, 2, 2))
    assert packed.columns["b"] == ["x", ""]
    assert (packed.finding("merged-cells").variable, packed.finding("comment-left-out").line) == ("b", 3)
    assert "B2:B3" in packed.finding("merged-cells").message
    assert "Vejet våd" in packed.finding("comment-left-out").message


def test_hidden_sheets_and_rows_are_read_and_a_chart_is_no_sheet(pack_data, tmp_path):
    hidden_row = record(0x0208, struct.pack("<H10xI", 1, 0x20))
    sheets = {"Figur": None, "Forår": hidden_row + under_b(lambda *place: label(*place, "x")), "Tom": b""}
    records = stream(sheets | {"Skjult": under_b(lambda *place: label(*place, "y"))})
    file = write_stream(tmp_path / "a.xls", records.replace(b"\0\0\6\0Skjult", b"\1\0\6\0Skjult"))
    assert "has: Forår, Skjult." in pack_data(file).finding("sheet-not-chosen").message
    assert [pack_data(file, sheet=name).columns["b"] for name in ("Forår", "Skjult")] == [["x"], ["y"]]


@pytest.mark.parametrize(("code_page", "encoding"), [(1252, "cp1252"), (10000, "mac-roman"), (865, "cp865")])
def test_excel_5_is_read_in_the_code_page_that_it_names(code_page, encoding, tmp_path):
    records = stream(
        {"Ark1": label(1, 1, "Ærø", encoding)}, record(0x0042, struct.pack("<H", code_page)), is_excel_5=True
    )
    assert rows_in(write_stream(tmp_path / "a.xls", records)) == [["Ærø"]]


def test_bare_records_with_no_code_page_are_read_if_they_are_ascii(pack_data, tmp_path, capsys):
    def export(text):
        cells = label(1, 1, "sted", "ascii") + label(2, 1, text, "cp850") + number(3, 1, 7)
        return write(tmp_path / "a.xls", record(0x0809, struct.pack("<4H", 0, 0x10, 0, 0)) + cells + record(0x000A))

    assert pack_data(export("Als")).columns == {"sted": ["Als", "7"]}
    assert pack_data(export("Ærø")).finding("workbook-without-code-page").line == 2
    assert capsys.readouterr().out == ""


def test_a_renamed_workbook_is_read_as_what_it_is(tmp_path):
    assert rows_in(write_xls(tmp_path / "a.xlsx", {"Ark1": [["x"]]})) == [["x"]]
    assert rows_in(write_xlsx(tmp_path / "a.xls", [["x"]])) == [["x"]]


@pytest.mark.parametrize(
    ("content", "rule", "words"),
    [
        ("nr\tsø\n1\tEsrum\n", "text-as-workbook", ".csv"),
        ("nr\tsø\n1\t<table>\n".encode("utf-16"), "text-as-workbook", ".csv"),
        ("\ufeff\r\n<TABLE><tr><td>1", "markup-as-workbook", "is HTML"),
        ('<?xml version="1.0"?>\n<html xmlns:x="urn:x">', "markup-as-workbook", "is HTML"),
        ('<?xml version="1.0"?>\n<Workbook><Styles><Style/></Styles><Table>', "markup-as-workbook", "is XML"),
        ("MIME-Version: 1.0\n", "markup-as-workbook", "is MHTML"),
        ("%PDF-1.4", "unreadable-source", "PDF"),
        ("", "unreadable-source", "0 bytes"),
        (bytes(range(256)), "unreadable-source", "does not start as a workbook"),
    ],
)
def test_a_file_that_is_no_workbook_is_told_what_it_is(content, rule, words, pack_data, tmp_path):
    assert words in pack_data(write(tmp_path / "a.xls", content)).finding(rule).message


def test_a_password_is_named(pack_records):
    assert pack_records(HEADER, record(0x002F, bytes(6))).found == {"encrypted-source"}


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        (number(2, 1, 1) + number(2, 1, 2), "a cell has two values"),
        (number(2, 1, 1) + cell(0x0213, 3, 1, bytes(8)), "a cell near row 2 is of no known kind"),
        (number(2, 1, 1) + bytes(20) + number(4, 1, 1), "wiped"),
        (cell(0x0203, 2, 1, bytes(8) + number(3, 1, 1)), "too long"),
        (number(2, 1, 1) + cell(0x000A, 3, 1, bytes(8)), "end too soon"),
        (number(2, 2, float("nan")), "row 2, column 2 cannot hold"),
        (cell(0x0205, 2, 2, b"\2\0"), "row 2, column 2 cannot hold"),
        (cell(0x00FD, 2, 1, struct.pack("<I", 9)), "faulty records"),
    ],
)
def test_damage_that_would_cost_a_cell_is_named(records, reason, pack_records):
    assert reason in pack_records(HEADER + records).finding("unreadable-source").message


def test_a_sheet_that_is_listed_as_a_chart_is_not_passed_over(pack_data, tmp_path):
    records = stream({"Et": HEADER, "To": HEADER}).replace(b"\0\2\0To", b"\2\2\0To")
    assert "list of sheets" in pack_data(write_stream(tmp_path / "a.xls", records)).finding("unreadable-source").message


def test_a_file_that_is_cut_anywhere_says_so(tmp_path):
    content = write_xls(tmp_path / "a.xls", {"Ark1": TABLE}).read_bytes()
    for length in range(8, len(content) - 512, 97):
        with pytest.raises(Unreadable) as fault:
            rows_in(write(tmp_path / "a.xls", content[:length]))
        assert fault.value.rule.name == "cut-source"


def test_a_wiped_sector_is_refused_or_costs_no_row(tmp_path):
    content = write_xls(tmp_path / "a.xls", {"Ark1": TABLE}).read_bytes()
    whole = rows_in(tmp_path / "a.xls")
    refused = 0
    for start in range(0, len(content), 512):
        for byte in (b"\0", b"\xff"):
            try:
                assert (
                    rows_in(write(tmp_path / "a.xls", content[:start] + byte * 512 + content[start + 512 :])) == whole
                )
            except Unreadable:
                refused += 1
    assert refused > 20


def test_a_loop_of_short_sectors_is_not_followed(tmp_path):
    def entry(name, kind, child, start, size):
        return struct.pack(
            "<64sHBxiii36xii4x", name.encode("utf-16-le"), 2 * len(name) + 2, kind, -1, -1, child, start, size
        )

    def sector(*numbers):
        return struct.pack(f"<{len(numbers)}i", *numbers).ljust(512, b"\xff")

    def container(*chain):
        head = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
            "<16x5H10x9i", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, 2, 1, -2, 0, 0
        )
        directory = entry("Root Entry", 5, 1, 3, 512) + entry("Workbook", 2, -1, 0, len(records))
        sectors = [head.ljust(512, b"\xff"), sector(-3, -2, -2, -2), directory, sector(*chain), records]
        return write(tmp_path / "a.xls", b"".join(each.ljust(512, b"\0") for each in sectors))

    records = stream({"Ark1": HEADER})
    assert rows_in(container(1, -2)) == [["a", "b"]]
    with pytest.raises(Unreadable) as fault:
        rows_in(container(1, 0))
    assert "loop" in fault.value.details["value"]


def test_plain_rows_have_each_cell_at_its_column_and_name_missing_results(tmp_path):
    rows = [[None, "a", None, "b"], [], [None, None, "=B1", 7], [None, "c"]]
    for file in (write_xls(tmp_path / "a.xls", {"Ark1": rows}), write_xlsx(tmp_path / "a.xlsx", rows)):
        findings = Findings()
        assert [row[1::2] for row in rows_in(file, findings)] == [["a", "b"], ["", "7"], ["c"]]
        assert [(finding.rule, finding.line) for finding in findings.all()] == [("formula-without-result", 3)]
