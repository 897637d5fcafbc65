"""Workbooks. They are written by XlsxWriter, and edited where it cannot write what is wanted."""

import errno
import tomllib
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlsxwriter

import fd2avid
from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import DataRequest, ReaderCache, RowNumbers
from fd2avid.formats.sheets.sheet import XlsxInput
from fd2avid.formats.sheets.workbook import Parts
from fd2avid.model.arguments import NamedFile
from fd2avid.verbs.pack_draft import draft_study
from tests.support.packing import data_set, document, write, write_cell
from tests.support.workbooks import as_strict, parts_of, replaced, under_other_names, write_parts
from tests.support.xls_files import write_xls

SHEET = "xl/worksheets/sheet1.xml"
CALCULATION = b'<calcPr calcId="124519" fullCalcOnLoad="1"/>'
DATE, TIME, TIMESTAMP, DURATION = 's="1"', 's="2"', 's="3"', 's="4"'


def workbook(path, sheets, **options):
    """`sheets` has the columns of each. A cell is a value, or a number and its format."""
    with xlsxwriter.Workbook(path, options) as book:
        for title, columns in sheets.items():
            sheet = book.add_worksheet(title)
            for column, (name, cells) in enumerate(columns.items(), 1):
                for row, cell in enumerate([name, *cells], 2):
                    write_cell(book, sheet, row, column, cell)
    return path


def stored_parts(path, rows, after="", calculation=""):
    """A workbook whose header `a`, `b` is followed by this XML. Its styles are `DATE` and the three after it."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Ark1")
        sheet.write_row(0, 0, ["a", "b"])
        for column, built_in in enumerate([14, 21, 22, 46], 2):
            sheet.write_blank(0, column, None, book.add_format({"num_format": built_in}))
    parts = replaced(parts_of(path), b"</sheetData>", f"{rows}</sheetData>{after}".encode())
    return replaced(parts, CALCULATION, calculation.encode())


def stored(path, *arguments, **keywords):
    return write_parts(path, stored_parts(path, *arguments, **keywords))


def rows_with(*cells):
    """A row for each cell, which stands under `b`."""
    return "".join(f"<row><c><v>{number}</v></c>{cell}</row>" for number, cell in enumerate(cells, 1))


def numbered(*references):
    """The cells, each of which holds its own reference as text."""
    return "".join(f'<c r="{reference}" t="str"><v>{reference}</v></c>' for reference in references)


@pytest.fixture
def pack_rows(pack_data, tmp_path):
    return lambda *arguments, **keywords: pack_data(stored(tmp_path / "a.xlsx", *arguments, **keywords))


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
        "uden_streger": ([(20191115, "dd-mm-yyyy")] * 2, "int", "20191115 " * 2),
        "sidste": ([(2958465.99998843, "d/m/yy h:mm")] * 2, "datetime", "9999-12-31T23:59:59 " * 2),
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
        (lambda _: b"a;b\n1;2\n", "text-as-workbook"),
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


@pytest.mark.parametrize("engine", ["openpyxl", "xlsxwriter"])
def test_formulas_that_pandas_wrote_are_refused(engine, pack_data, tmp_path):
    pd.DataFrame({"a": [1, 2], "b": ["=A2*2", "=A3*2"]}).to_excel(tmp_path / "a.xlsx", index=False, engine=engine)
    finding = pack_data(tmp_path / "a.xlsx").finding("formula-without-result")
    assert (finding.severity, finding.line, finding.count) == ("error", 2, 2)


@pytest.mark.parametrize("cell", ['<c t="str"><f>A2</f></c>', "<c><f>A2</f><v/></c>", '<c><f t="shared" si="0"/></c>'])
def test_a_formula_of_any_type_needs_a_result(cell, pack_rows):
    assert pack_rows(rows_with(cell)).found == {"formula-without-result b"}


def test_a_sheet_of_nothing_but_formulas_without_results_says_so(pack_data, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["=1", "=2"])
    book.save(tmp_path / "a.xlsx")
    assert "formula-without-result" in pack_data(tmp_path / "a.xlsx").found


FORMULAS = rows_with("<c><f>A2-1</f><v>0</v></c>", "<c><f>A3-1</f><v>1</v></c>", '<c t="str"><f>""</f><v></v></c>')


@pytest.mark.parametrize("calculation", ["", '<calcPr calcMode="manual"/>', '<calcPr fullCalcOnLoad="false"/>'])
def test_calculated_formulas_give_their_results_without_a_word(calculation, pack_rows):
    packed = pack_rows(FORMULAS, calculation=calculation)
    assert (packed.columns["b"], packed.found) == (["0", "1", ""], set())
    assert not pack_rows(rows_with("<c><f>A2-1</f><v>0</v></c>"), calculation=calculation).found


@pytest.mark.parametrize(
    "sign",
    [
        {"calculation": '<calcPr fullCalcOnLoad="true"/>'},
        {"calculation": '<calcPr calcMode="manual" calcOnSave="0"/>'},
        {"calculation": '<calcPr calcCompleted="0"/>'},
        {"after": '<sheetCalcPr fullCalcOnLoad="1"/>'},
    ],
)
def test_results_that_the_workbook_disowns_are_warned_of(sign, pack_rows):
    assert pack_rows(FORMULAS, **sign).found == {"formula-may-be-stale b"}
    assert not pack_rows(rows_with("<c><v>0</v></c>"), **sign).found


@pytest.mark.parametrize(
    "rows",
    [
        f'<row r="2">{numbered("B2", "A2")}</row><row r="3">{numbered("A3", "B3")}</row>',
        f'<row r="3">{numbered("A3", "B3")}</row><row r="2">{numbered("A2", "B2")}</row>',
        f'<row r="2">{numbered("A2")}</row><row r="3">{numbered("A3", "B3")}</row><row r="2">{numbered("B2")}</row>',
        f'<row r="2">{numbered("A2", "B3")}</row><row r="3">{numbered("A3", "B2")}</row>',
        f"<row>{numbered('A2', 'B2', 'B2')}<c r='B2'/></row><row>{numbered('a3', '$B$3')}</row>",
        f'<row r="3">{numbered("A3")}<c t="str"><v>B3</v></c></row><row>{numbered("A2", "B2")}</row>',
    ],
)
def test_cells_and_rows_may_be_stored_in_any_order(rows, pack_rows):
    columns = pack_rows(rows.replace(">a3", ">A3").replace(">$B$3", ">B3")).columns
    assert columns == {"a": ["A2", "A3"], "b": ["B2", "B3"]}


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ('<row><c r="A2"><v>1</v></c><c r="A2"><v>2</v></c></row>', "row 2, column 1 has two values"),
        (rows_with("<c><v>1,5</v></c>"), "row 2, column 2 cannot hold '1,5'"),
        (rows_with("<c><v>1_0</v></c>"), "cannot hold"),
        (rows_with("<c><v>1e999</v></c>"), "cannot hold"),
        (rows_with('<c t="b"><v>2</v></c>'), "cannot hold"),
        (rows_with('<c t="s"><v>-1</v></c>'), "cannot hold"),
        (rows_with('<c t="s"><v>2</v></c>'), "cannot hold"),
        (rows_with('<c s="9"><v>2</v></c>'), "a style that the workbook lacks"),
        (rows_with('<c r="2B"><v>2</v></c>'), "'2B' is no cell"),
        ('<row r="to"><c><v>2</v></c></row>', "'to' is no row"),
        ('<row r="4000000000"><c><v>2</v></c></row>', "out of place"),
        ('<row r="2"><c><v>2</v></c></row><row><c><v>3</v></c></row><row r="2"><c/><c><v>4</v></c></row>', "place"),
        (rows_with('<c t="str"><v>a&nbsp;b</v></c>'), "nbsp"),
        ("<row>", SHEET),
    ],
)
def test_a_cell_that_cannot_be_read_is_named(rows, reason, pack_rows):
    assert reason in pack_rows(rows).finding("unreadable-source").message


def test_a_text_is_not_cut_at_an_entity(pack_data, tmp_path):
    parts = stored_parts(tmp_path / "a.xlsx", rows_with('<c t="str"><v>a&x;b</v></c>'))
    parts = replaced(parts, b"<worksheet ", b'<!DOCTYPE worksheet [<!ENTITY x "og">]><worksheet ')
    assert "DOCTYPE" in pack_data(write_parts(tmp_path / "a.xlsx", parts)).finding("unreadable-source").message


@pytest.mark.parametrize("failure", [MemoryError(), OSError(errno.EIO, "Input/output error")])
def test_a_failure_of_the_machine_is_not_blamed_on_the_workbook(failure, pack_data, tmp_path, monkeypatch):
    def fail(*_):
        raise failure

    file = workbook(tmp_path / "a.xlsx", {"Ark1": {"x": [1]}})
    monkeypatch.setattr(zipfile.ZipExtFile, "read", fail)
    with pytest.raises(fd2avid.CannotRun):
        pack_data(file, descriptions={"x": "Om x"})


def test_every_built_in_format_of_a_date_or_a_time_is_known(pack_data, tmp_path):
    either = [34, 35, 52, 53, 55, 56]
    kinds = [
        ([*range(14, 18), *range(27, 32), 36, 50, 51, 54, 57, 58, *range(71, 75), 81, *either], 43784, "2019-11-15"),
        ([*range(18, 22), 32, 33, 45, 47, 75, 76, 78, 80, *either], 0.75, "18:00:00"),
        ([22, 77], 43784, "2019-11-15T00:00:00"),
        ([46, 79], 400, "9600:00:00"),
        ([*range(1, 14), *range(37, 45), 48, 49, *range(59, 63), *range(67, 71)], 43784, "43784"),
    ]
    cases = [(built_in, number, text) for built_ins, number, text in kinds for built_in in built_ins]
    styles = "".join(f'<xf numFmtId="{built_in}"/>' for built_in, _, _ in cases)
    cells = [f'<c s="{style}"><v>{number}</v></c>' for style, (_, number, _) in enumerate(cases, 5)]
    parts = stored_parts(tmp_path / "a.xlsx", rows_with(*cells))
    parts = replaced(parts, b"</cellXfs>", f"{styles}</cellXfs>".encode())
    assert pack_data(write_parts(tmp_path / "a.xlsx", parts)).columns["b"] == [text for _, _, text in cases]


def test_a_workbook_may_give_a_built_in_format_another_meaning(pack_data, tmp_path):
    parts = stored_parts(tmp_path / "a.xlsx", rows_with(f"<c {DATE}><v>800</v></c>"))
    parts = replaced(parts, b"<fonts ", b'<numFmts><numFmt numFmtId="14" formatCode="0000"/></numFmts><fonts ')
    assert pack_data(write_parts(tmp_path / "a.xlsx", parts)).columns["b"] == ["0800"]


def test_iso_cells_are_spelt_as_other_dates_and_times(pack_rows):
    cases = [
        (DATE, "2019-11-15", "2019-11-15"),
        (DATE, "1864-04-18T00:00:00.000Z", "1864-04-18"),
        (DATE, "2019-11-15T08:10:23.123456", "2019-11-15T08:10:23.123456"),
        ("", "2019-11-15", "2019-11-15"),
        (TIMESTAMP, "2019-11-15", "2019-11-15T00:00:00"),
        (TIMESTAMP, "2019-11-15T08:10", "2019-11-15T08:10:00"),
        (TIMESTAMP, "2019-11-15T08:10:23.123456789", "2019-11-15T08:10:23.123456789"),
        (TIMESTAMP, "2019-11-15T23:59:59.99999999999787550", "2019-11-16T00:00:00"),
        (TIME, "08:10:23.00000000000210525", "08:10:23"),
        (TIME, "1899-12-31T08:10:23", "08:10:23"),
        (TIME, "2019-11-15T08:10:23", "2019-11-15T08:10:23"),
        (DURATION, "P1DT1H30M0.5S", "25:30:00.5"),
        (TIMESTAMP, "2019-11-15T08:10:23+01:00", "2019-11-15T08:10:23+01:00"),
        (DATE, "2019-02-30", "2019-02-30"),
        (DATE, "snart", "snart"),
    ]
    packed = pack_rows(rows_with(*(f'<c {style} t="d"><v>{iso}</v></c>' for style, iso, _ in cases)))
    assert packed.columns["b"] == [text for _, _, text in cases]


def test_numbers_keep_their_digits_however_they_are_spelt(pack_rows):
    numbers = {"0.10000000000000001": "0.1", "1.5E+3": "1500", " 7 ": "7", "-0": "0", "007": "7", " ": ""}
    numbers["-12345678901234567891"] = "-12345678901234567891"
    packed = pack_rows(rows_with(*(f"<c><v>{number}</v></c>" for number in numbers)))
    assert packed.columns["b"] == list(numbers.values())


def test_inline_and_rich_texts_have_all_their_runs_and_no_phonetic_guide(pack_rows):
    runs = '<r><rPr><b/></rPr><t>fed</t></r><r><t xml:space="preserve"> </t></r><r><t>fisk</t></r>'
    strings = [runs, "<t>東京</t><rPh><t>トウキョウ</t></rPh>", "<t>a<!-- -->b<![CDATA[<c>]]>_xD83D__xDC1F_</t>", ""]
    packed = pack_rows(rows_with(*(f'<c t="inlineStr"><is>{string}</is></c>' for string in strings)))
    assert packed.columns["b"] == ["fed fisk", "東京", "ab<c>🐟", ""]


def with_a_prefix(parts):
    sheet = parts[SHEET].replace(b"<", b"<x:").replace(b"<x:/", b"</x:").replace(b"<x:?", b"<?")
    return parts | {SHEET: sheet.replace(b"xmlns=", b"xmlns:x=")}


@pytest.mark.parametrize("change", [as_strict, under_other_names, with_a_prefix])
def test_a_workbook_is_read_whatever_its_namespaces_and_the_names_of_its_parts(change, pack_data, tmp_path):
    parts = change(stored_parts(tmp_path / "a.xlsx", rows_with(f"<c {DATE}><v>43784</v></c>")))
    packed = pack_data(write_parts(tmp_path / "a.xlsx", parts))
    assert (packed.columns, packed.found) == ({"a": ["1"], "b": ["2019-11-15"]}, set())


@pytest.mark.parametrize(
    ("merged", "found"),
    [
        ("A2:A3", {"merged-cells a"}),
        ("A1:B1", {"merged-cells a"}),
        ("B2:D2", set()),
        ("D2:E3", set()),
        ("A9:B9", set()),
    ],
)
def test_merged_cells_are_warned_of_where_they_cover_cells_of_the_table(merged, found, pack_rows):
    packed = pack_rows(rows_with("", ""), after=f'<mergeCells><mergeCell ref="{merged}"/></mergeCells>')
    assert packed.found == found
    assert all("merged" in finding.message and merged in finding.message for finding in packed.result.findings)


def test_a_merged_title_with_a_formula_is_only_left_out(pack_data, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:C1", "")
        sheet.write_formula("A1", "=1/0", None, "#DIV/0!")
        sheet.write_row("A2", ["a", "b", "c"])
        sheet.write_row("A3", [1, 2, 3])
    assert pack_data(tmp_path / "a.xlsx").found == {"title-left-out"}


def with_oddities(path, odd_lines):
    """Names in row 3, descriptions in 4 and records in 7 and 8. Each of `odd_lines` has all that gives a finding."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Ark1")
        for line, row in {3: "abcde", 4: ["Om det hele"] * 5, 7: range(100, 105), 8: range(200, 205)}.items():
            sheet.write_row(f"A{line}", row)
        for line in odd_lines:
            sheet.write_formula(f"A{line}", "=1/0", None, "#DIV/0!")
            sheet.write_formula(f"B{line}", "=1", None, "")
            sheet.write(f"C{line}", -1, book.add_format({"num_format": "dd-mm-yyyy"}))
            sheet.merge_range(f"D{line}:E{line}", 1)
            sheet.write_comment(f"A{line}", "Se her")
    return path


def found_in(file, **rows):
    findings = Findings()
    request = DataRequest(NamedFile(file, file.name), rows=RowNumbers(**rows))
    with ReaderCache() as cache, XlsxInput().open(request, cache, findings) as grid:
        list(grid.chunks())
    return {(each.rule, each.line) for each in findings.all() if each.rule in ODD_RULES}, grid


ODD_RULES = {"error-cell", "formula-without-result", "date-kept-as-number", "merged-cells", "comment-left-out"}


@pytest.mark.parametrize("kept_line", [4, 7, 8])
def test_only_the_rows_that_the_study_file_keeps_give_findings(kept_line, tmp_path):
    file = with_oddities(tmp_path / "a.xlsx", [1, 2, 5, 6, 9, 2000, kept_line])
    found, _ = found_in(file, names=3, descriptions=4, first=7, last=8)
    assert found == {(rule, kept_line) for rule in ODD_RULES}


def test_a_title_gives_findings_until_the_study_file_says_where_the_table_starts(pack_data, tmp_path):
    file = write_xls(tmp_path / "a.xls", {"Ark1": [["Fangst", None, "=1"], ["a", "b", "c"], [10, 20, 30]]})
    assert "formula-without-result c" in pack_data(file).found
    assert pack_data(file, rows={"names": 2}).result.ok
    assert pack_data(file, rows={"first": 3}).result.ok


def test_names_that_are_formulas_without_results_are_named_as_the_cause(pack_data, tmp_path):
    book = openpyxl.Workbook()
    for row in (["=1"], ["=2", "=3"], [1, 2], ["=4"]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    finding = pack_data(tmp_path / "a.xlsx", rows={"names": 2, "last": 3}).finding("formula-without-result")
    assert (finding.line, finding.count) == (2, 1)


@pytest.mark.parametrize(("merged", "is_found"), [("A1:A2", False), ("A2:A3", True), ("A3:A4", False), ("A1:B2", True)])
def test_merged_cells_count_where_they_cover_a_kept_cell(merged, is_found, tmp_path):
    file = stored(tmp_path / "a.xlsx", rows_with(*["<c><v>1</v></c>"] * 3), after=f'<mergeCell ref="{merged}"/>')
    assert bool(found_in(file, names=1, first=3, last=3)[0]) == is_found


def test_the_columns_are_in_order_however_many_rows_are_left_out(tmp_path):
    rows = "".join(f"<row>{numbered(f'E{line}')}</row>" for line in range(2, 1200))
    file = stored(tmp_path / "a.xlsx", f"{rows}<row>{numbered('C1200', 'E1200')}</row><row>{numbered('D1201')}</row>")
    _, grid = found_in(file, names=1200)
    assert [variable.name for variable in grid.variables] == ["C1200", "kolonne_4", "E1200"]


def test_a_comment_is_named_for_its_own_sheet_only(pack_data, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        for name in ("Med", "Uden"):
            book.add_worksheet(name).write_column("A1", ["vægt", 12, 13])
        book.get_worksheet_by_name("Med").write_comment("A3", "Vejet våd")
    finding = pack_data(tmp_path / "a.xlsx", sheet="Med").finding("comment-left-out")
    assert (finding.severity, finding.line, finding.variable) == ("warning", 3, "vægt")
    assert "Vejet våd" in finding.message
    assert not pack_data(tmp_path / "a.xlsx", sheet="Uden").found


def test_a_thread_of_comments_is_named(pack_data, tmp_path):
    parts = stored_parts(tmp_path / "a.xlsx", rows_with(""))
    link = '<Relationship Id="a" Type="relationships/threadedComment" Target="../thread.xml"/>'
    parts["xl/worksheets/_rels/sheet1.xml.rels"] = f"<Relationships>{link}</Relationships>"
    parts["xl/thread.xml"] = '<all><threadedComment ref="A2"><text>Er det rigtigt?</text></threadedComment></all>'
    assert "Er det rigtigt?" in pack_data(write_parts(tmp_path / "a.xlsx", parts)).finding("comment-left-out").message


def test_a_chart_is_no_sheet_to_choose(pack_data, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Data!$A$2:$A$3"})
        book.add_chartsheet().set_chart(chart)
        book.add_worksheet("Data").write_column("A1", ["x", 1, 2])
    assert pack_data(tmp_path / "a.xlsx").columns == {"x": ["1", "2"]}


FAR_APART = f'<row r="2">{numbered("A2", "XFD2")}<c r="XFC2" {DATE}/></row><row>{numbered("B1048576")}</row>'


def test_cells_far_apart_keep_their_rows_and_columns(pack_rows):
    packed = pack_rows(FAR_APART)
    assert packed.columns == {"a": ["A2", ""], "b": ["", "B1048576"], "kolonne_16384": ["XFD2", ""]}
    finding = packed.finding("empty-rows-left-out")
    assert (finding.line, finding.count) == (3, 1_048_573)


def test_no_work_is_done_for_the_rows_and_columns_between_cells(tmp_path):
    file = NamedFile(stored(tmp_path / "a.xlsx", FAR_APART), "a.xlsx")
    with ReaderCache() as cache, XlsxInput().open(DataRequest(file), cache, Findings()) as grid:
        assert [len(row.cells) for row in grid.rows] == [3, 3]


def test_a_late_value_outside_the_columns_is_refused_by_its_column(pack_rows):
    finding = pack_rows(rows_with(*[""] * 1000, numbered("Z1002"))).finding("value-outside-columns")
    assert (finding.line, finding.details["column"]) == (1002, "26")


def test_an_empty_row_of_a_lone_column_is_a_missing_value(pack_data, tmp_path):
    file = workbook(tmp_path / "a.xlsx", {"Ark1": {"x": [1, None, " ", 4, " "]}})
    packed = pack_data(file)
    assert (packed.columns, packed.finding("blank-line-as-record").count) == ({"x": ["1", "", "", "4"]}, 2)


def test_a_cell_far_below_a_lone_column_adds_no_million_rows(pack_data, tmp_path):
    book = openpyxl.Workbook()
    for place, value in {"A1": "x", "A2": 1, "A1048576": 2}.items():
        book.active[place] = value
    book.save(tmp_path / "a.xlsx")
    packed = pack_data(tmp_path / "a.xlsx")
    assert (packed.columns, packed.found) == ({"x": ["1", "2"]}, {"empty-rows-left-out"})


def test_a_cell_that_is_wrapped_in_another_element_is_read(pack_rows):
    wrapped = '<AlternateContent><Choice><c r="B2"><v>7</v></c></Choice></AlternateContent>'
    assert pack_rows(rows_with(wrapped)).columns["b"] == ["7"]


def test_what_sheets_have_in_common_is_read_once_for_them_all(pack, tmp_path, monkeypatch):
    names = ["Et", "To", "Tre"]
    file = workbook(tmp_path / "a.xlsx", {name: {"x": [name]} for name in names})
    read = []
    pieces = Parts.pieces
    monkeypatch.setattr(Parts, "pieces", lambda self, part: read.append(part) or pieces(self, part))
    assert [drafted["sheet"] for drafted in tomllib.loads(draft_study([file], "en").text)["data_set"]] == names
    assert read.count("xl/sharedStrings.xml") == 1
    data_sets = [data_set(file, name=name, sheet=name, descriptions={"x": "Om x"}) for name in names]
    assert pack(document(), *data_sets).result.ok
    assert read.count("xl/sharedStrings.xml") == 2


def test_a_header_of_mostly_blanks_is_known_by_the_numbers_of_its_columns(pack_data, tmp_path):
    rows = [["nr", "dyr"], [None, "Hund", "Kat", "Fisk", "Fugl"], [1, "Hund", None, None, "Fugl"]]
    with xlsxwriter.Workbook(tmp_path / "data.xlsx") as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, [*row[:1], None, None, *row[1:]])
    names = ["nr", "dyr", "kolonne_5", "kolonne_6", "kolonne_7"]
    columns = pack_data(tmp_path / "data.xlsx", descriptions={name: f"Om {name}" for name in names}).columns
    assert (list(columns), columns["kolonne_7"]) == (names, ["Fugl", "Fugl"])


def test_a_sheet_is_read_in_the_encoding_that_it_declares(tmp_path):
    """In ISO 8859-1, these two letters have the bytes that å has in UTF-8."""
    rows = "".join(f'<row r="{line}"><c r="B{line}" t="str"><v>Ã¥</v></c></row>' for line in range(2, 2000))
    parts = stored_parts(tmp_path / "data.xlsx", rows)
    parts[SHEET] = parts[SHEET].decode().replace("UTF-8", "ISO-8859-1").encode("iso8859-1")
    file = NamedFile(write_parts(tmp_path / "data.xlsx", parts), "data.xlsx")
    with ReaderCache() as cache, XlsxInput().open(DataRequest(file), cache, Findings()) as grid:
        assert {row.cells[1] for row in grid.rows} == {"Ã¥"}
