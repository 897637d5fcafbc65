"""Workbooks. They are written by XlsxWriter, which shares no code with the reader."""

import openpyxl
import pytest
import xlsxwriter

from tests.support.packing import write


def workbook(path, sheets, **options):
    """`sheets` has the columns of each. A cell is a value, or a number and its format."""
    with xlsxwriter.Workbook(path, options) as book:
        for title, columns in sheets.items():
            sheet = book.add_worksheet(title)
            for column, (name, cells) in enumerate(columns.items(), 1):
                for row, cell in enumerate([name, *cells], 2):
                    if isinstance(cell, tuple):
                        sheet.write(row, column, cell[0], book.add_format({"num_format": cell[1]}))
                    elif str(cell).startswith("#"):
                        sheet.write_formula(row, column, "=1/0", None, cell)
                    else:
                        sheet.write(row, column, cell)
    return path


def test_each_cell_is_read_by_its_own_type(pack_data, tmp_path):
    cases = {
        "tal": ([1.234, 0.123456789012345], "decimal", "1.234 0.123456789012345"),
        "tusind": ([1.234, 5], "decimal", "1.234 5"),
        "tvivl": ([2.5, "1.234"], "string", "2.5 1.234"),
        "blandet": ([1e-7, "ukendt"], "string", "0.0000001 ukendt"),
        "postnr": ([(800, "0000"), (8000, "0000")], "string", "0800 8000"),
        "kode": ([(800, "0###"), (7, "#00")], "string", "0800 07"),
        "kroner": ([(2.5, '[Red]#,##0.00 "dkk"'), (0.15, "0%")], "decimal", "2.5 0.15"),
        "enhed": ([(43, "0.00 DKK"), (430, "DKK #,##0")], "int", "43 430"),
        "minut": ([(0.5, "hh:mm:00")] * 2, "time", "12:00:00 " * 2),
        "runde": ([(1.5 / 86400, "mm:ss.00")] * 2, "string", "00:00:01.5 " * 2),
        "dag": ([(59, "dd-mm-yyyy"), (43831, "mmm")], "date", "1900-02-28 2020-01-01"),
        "stempel": ([(43831.5, "d/m/yy"), (43831, "d/m/yy")], "datetime", "2020-01-01T12:00:00 2020-01-01T00:00:00"),
        "klokken": ([(0.423726851851852, "h:mm"), (0, "mm:ss")], "time", "10:10:10 00:00:00"),
        "varighed": ([(1.25, "h:mm"), (-0.5, "[h]:mm")], "string", "30:00:00 -12:00:00"),
        "skjult": ([(43831.5, "h:mm")] * 2, "datetime", "2020-01-01T12:00:00 " * 2),
        "ingen_dag": ([(60, "dd-mm-yyyy"), (-5, "dd-mm-yyyy")], "int", "60 -5"),
        "fejl": ([1, "#DIV/0!"], "string", "1 #DIV/0!"),
        "sandt": ([True, False], "string", "TRUE FALSE"),
    }
    columns = {name: cells for name, (cells, _, _) in cases.items()} | {"tekst": ["a\r\nb", None]}
    packed = pack_data(workbook(tmp_path / "a.xlsx", {"Tom": {}, "Data": columns}))
    for name, (_, notation, texts) in cases.items():
        assert (packed.variables[name].notation, packed.columns[name]) == (notation, texts.split())
    assert packed.columns["tekst"] == ["a b", ""]
    assert {"date-kept-as-number ingen_dag", "error-cell fejl", "text-without-a-guess tvivl"} <= packed.found
    assert packed.finding("error-cell").line == 5


def test_a_text_that_looks_like_an_escape_is_kept(pack_data, tmp_path):
    texts = ["box005F_1", "a_x000D_b", "_x0041_"]
    assert pack_data(workbook(tmp_path / "a.xlsx", {"Ark1": {"kode": texts}})).columns == {"kode": texts}


def test_a_workbook_from_an_older_mac_counts_from_1904(pack_data, tmp_path):
    file = workbook(tmp_path / "a.xlsx", {"Ark1": {"dag": [(0, "dd-mm-yyyy")]}}, date_1904=True)
    assert pack_data(file).columns == {"dag": ["1904-01-01"]}


def test_one_of_several_sheets_must_be_chosen(pack_data, tmp_path):
    file = workbook(tmp_path / "a.xlsx", {"Forår": {"x": [1]}, "Efterår": {"x": [2]}})
    assert "Forår, Efterår" in pack_data(file).finding("sheet-not-chosen").message
    assert 'sheet = "Efterår"' in pack_data(file, sheet="efteraar").finding("sheet-not-chosen").message
    assert pack_data(file, sheet="Efterår").columns == {"x": ["2"]}


def test_a_formula_with_no_stored_result_is_not_taken_for_a_missing_value(pack_data, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["a", "b"])
    book.active.append([1, "=A2*2"])
    book.save(tmp_path / "a.xlsx")
    assert pack_data(tmp_path / "a.xlsx").finding("formula-without-result").line == 2


@pytest.mark.parametrize(
    ("damage", "rule"),
    [
        (lambda data: data[:-100], "cut-source"),
        (lambda data: data.replace(b"xl/workbook.xml", b"xl/workbook.xm_"), "unreadable-source"),
        (lambda data: data.replace(b"worksheets/sheet1.xml", b"worksheets/sheet1.xm_"), "unreadable-source"),
        (lambda _: b"a;b\n1;2\n", "unreadable-source"),
        (lambda _: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted-source"),
    ],
)
def test_a_damaged_workbook_is_a_finding(damage, rule, pack_data, tmp_path):
    file = workbook(tmp_path / "a.xlsx", {"Ark1": {"x": [1]}})
    assert pack_data(write(file, damage(file.read_bytes()))).found == {rule}


def test_time_stamps_at_midnight_can_be_given_the_notation_of_a_date(pack_data, tmp_path):
    stamp = "yyyy-mm-dd h:mm:ss"
    file = workbook(tmp_path / "a.xlsx", {"Ark1": {"dag": [(43831, stamp)], "middag": [(43831.5, stamp)]}})
    assert pack_data(file, notations={"dag": "date"}).columns["dag"] == ["2020-01-01"]
    assert "notation-does-not-fit middag" in pack_data(file, notations={"middag": "date"}).found
