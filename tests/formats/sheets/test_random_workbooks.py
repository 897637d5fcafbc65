"""Seeded random workbooks. FD2AVID_SEEDS=2000 runs them for long, as a fuzzer."""

import os
import random
import re
from contextlib import closing
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

import openpyxl
import pytest
import xlsxwriter
import xlwt
from lxml import etree
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900, to_excel

from fd2avid.findings.errors import Unreadable
from fd2avid.formats.sheets import grid, sheet, sheet_reader, workbook
from fd2avid.formats.sheets.sheet_reader import regular_rows
from fd2avid.formats.sheets.workbook_cache import WorkbookCache
from fd2avid.model.arguments import NamedFile
from tests.support.workbooks import as_strict, parts_of, under_other_names, write_parts
from tests.support.xls_files import outcome

SEEDS = pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 6))))
SHEET = "xl/worksheets/sheet2.xml"
WORDS = ["ørred", "R&D", "<5", 'et "citat"', "a;b", "to\nlinjer", " luft ", "日本", "🐟", "]]>", "NA"]
JUNK = [
    *(b"", b"0", b"-1", b"1e999", b"9" * 30, b"A1", b"s", b"d", b"b", b"<", b"\xff", b"\x01", b"a\r\nb", b" "),
    *(b"&x;", b"&#13;", b"&#x85;", b"&#1;", b"&", b"_x0041_", b"]]>"),
    *(b"<![CDATA[</row>]]>", b"<f>A1</f>", b'<c r="A4"/>'),
    b"<!-- %s -->" % (b'<row r="9"><c r="A9"><v>1</v></c></row>' * 9),
]


class Cell(NamedTuple):
    value: object
    """A tuple has the runs of a rich text."""
    number_format: str = "General"


def moment(chance):
    year = chance.choice([1904, 1960, 2019, 2024, 2200, 9999])
    seconds = chance.choice([0, 86_399, chance.randrange(86_400)])
    milliseconds = chance.choice([0, 0, chance.randrange(1000)])
    return datetime(year, 1, 2) + timedelta(chance.randrange(364), seconds, milliseconds=milliseconds)


KINDS = [
    lambda chance: Cell(chance.randint(-1000, 10 ** chance.randint(1, 9))),
    lambda chance: Cell(round(chance.uniform(-500, 500), chance.randint(0, 6)), chance.choice(["0.00", "0%", "#,##0"])),
    lambda chance: Cell(chance.random() * 10 ** chance.randint(-20, 8), chance.choice(["0.00E+00", '0.0 "dage"'])),
    lambda chance: Cell(chance.randrange(10_000), "0000"),
    lambda chance: Cell(chance.random() < 0.5),
    lambda chance: Cell(" ".join(chance.choices(WORDS, k=chance.randint(1, 3)))),
    lambda chance: Cell(f"0{chance.randrange(1000)}", "@"),
    lambda chance: Cell(tuple(chance.choices(WORDS, k=2))),
    lambda chance: Cell(moment(chance).date(), chance.choice(["mm-dd-yy", "d-mmm-yy", r"[$-406]d\. mmmm yyyy"])),
    lambda chance: Cell(moment(chance), chance.choice(["m/d/yy h:mm", "yyyy-mm-dd hh:mm:ss.000"])),
    lambda chance: Cell(moment(chance).time(), chance.choice(["h:mm", "h:mm:ss AM/PM", "mm:ss"])),
    lambda chance: Cell(timedelta(seconds=chance.randrange(10**6)), "[h]:mm:ss"),
]


def random_cells(chance, far_columns=(702, 703, 16_384)):
    """By row and column, from 1. The table has a header, and may have empty cells, rows and columns."""
    top = chance.choice([1, 1, 3, 1500])
    lines = sorted(chance.sample(range(top + 1, top + 40), chance.randint(1, 30)))
    columns = sorted(chance.sample([*range(1, 12), 26, 27, *far_columns], chance.randint(2, 8)))
    cells = {}
    for column in columns:
        kinds = chance.sample(KINDS, chance.choice([1, 1, 1, 2, 5]))
        cells[top, column] = Cell(f"v{column}")
        for line in lines:
            if column == columns[0] or chance.random() < 0.85:
                cells[line, column] = chance.choice(kinds)(chance)
    return dict(sorted(cells.items()))


def write_with_openpyxl(path, cells, chance):
    book = openpyxl.Workbook(iso_dates=chance.random() < 0.4)
    if chance.random() < 0.4:
        book.epoch = CALENDAR_MAC_1904
    data = book.create_sheet("Data")
    for (line, column), (value, number_format) in cells.items():
        if isinstance(value, tuple):
            value = CellRichText(value[0], TextBlock(InlineFont(b=True), value[1]))
        data.cell(line, column, value).number_format = number_format
    book.save(path)


def write_with_xlsxwriter(path, cells, chance):
    options = {"date_1904": chance.random() < 0.4, "constant_memory": chance.random() < 0.3, "tmpdir": path.parent}
    with xlsxwriter.Workbook(path, options) as book:
        book.add_worksheet()
        data = book.add_worksheet("Data")
        for (line, column), (value, number_format) in cells.items():
            if isinstance(value, tuple):
                data.write_rich_string(line - 1, column - 1, value[0], book.add_format({"bold": True}), value[1])
            else:
                data.write(line - 1, column - 1, value, book.add_format({"num_format": number_format}))


def write_with_xlwt(path, cells, chance):
    book = xlwt.Workbook(style_compression=2)
    book.dates_1904 = chance.random() < 0.4
    book.add_sheet("Tom")
    data = book.add_sheet("Data")
    for (line, column), (value, number_format) in cells.items():
        if isinstance(value, date | time | timedelta):  # xlwt would drop the milliseconds.
            value = to_excel(value, CALENDAR_MAC_1904 if book.dates_1904 else CALENDAR_WINDOWS_1900)
        if isinstance(value, tuple):
            data.write_rich_text(line - 1, column - 1, [value[0], (value[1], xlwt.easyfont("bold on"))])
        else:
            data.write(line - 1, column - 1, value, xlwt.easyxf(num_format_str=number_format))
    book.save(path)


def stored_otherwise(path, chance):
    """The same workbook, perhaps out of order, indented, in UTF-16, strict or with its parts under other names."""
    contents = parts_of(path)
    root = etree.fromstring(contents[SHEET])
    for parent in root.iter("{*}sheetData", "{*}row"):
        if chance.random() < 0.3:
            parent[:] = chance.sample(list(parent), len(parent))
    contents[SHEET] = etree.tostring(root, pretty_print=chance.random() < 0.3)
    if chance.random() < 0.3:
        contents = as_strict(contents)
    if chance.random() < 0.1:
        contents[SHEET] = contents[SHEET].decode().encode("utf-16")
    if chance.random() < 0.3:
        contents = under_other_names(contents)
    return write_parts(path.with_name("other.xlsx"), contents)


def read_with_openpyxl(path, positions):
    data = openpyxl.load_workbook(path)["Data"]
    header, *lines = sorted({line for line, _ in positions})
    columns = sorted({column for _, column in positions})
    return {data.cell(header, column).value: [data.cell(line, column) for line in lines] for column in columns}


def agrees(text, cell):
    match cell.value:
        case None:
            return text == ""
        case str():
            return text == cell.value.strip().replace("\n", " ")
        case bool():
            return text == str(cell.value).upper()
        case int() if cell.number_format == "0000":
            return text == f"{cell.value:04}"
        case int() | float():
            return Decimal(text) == Decimal(repr(cell.value))
        case datetime():
            return datetime.fromisoformat(text) == cell.value
        case date():
            return datetime.fromisoformat(text) == datetime.combine(cell.value, time())
        case time():
            return time.fromisoformat(text) == cell.value
    hours, minutes, seconds = map(int, text.split(":"))
    return timedelta(hours=hours, minutes=minutes, seconds=seconds) == cell.value


@SEEDS
@pytest.mark.parametrize("write", [write_with_openpyxl, write_with_xlsxwriter])
def test_every_packed_cell_is_what_a_second_reader_finds(seed, write, pack_data, tmp_path, monkeypatch):
    chance = random.Random(f"{seed} {write.__name__}")
    # So that a small table is longer than the sample, and has several pieces and chunks.
    monkeypatch.setattr(workbook, "_PIECE_BYTES", chance.randint(20, 3000))
    monkeypatch.setattr(grid, "CHUNK_CELLS", chance.randint(60, 300))
    monkeypatch.setattr(sheet, "SAMPLE_ROWS", chance.randint(5, 40))
    cells = random_cells(chance)
    write(tmp_path / "written.xlsx", cells, chance)
    expected = read_with_openpyxl(tmp_path / "written.xlsx", cells)

    file = stored_otherwise(tmp_path / "written.xlsx", chance)
    columns = pack_data(file, descriptions={name: f"Om {name}" for name in expected}).columns
    assert list(columns) == list(expected)
    for name, texts in columns.items():
        for text, cell in zip(texts, expected[name], strict=True):
            assert agrees(text, cell), (cell.coordinate, text, cell.value)


@SEEDS
def test_a_table_gives_the_same_package_and_findings_from_xls_as_from_xlsx(seed, pack_data, tmp_path):
    chance = random.Random(seed)
    cells = random_cells(chance, far_columns=(255, 256))
    for place, cell in cells.items():
        if isinstance(cell.value, float):  # XlsxWriter stores 16 digits.
            cells[place] = cell._replace(value=float(f"{cell.value:.16g}"))
    write_with_xlwt(tmp_path / "data.xls", cells, chance)
    write_with_xlsxwriter(tmp_path / "data.xlsx", cells, chance)
    packed = pack_data(tmp_path / "data.xls")
    assert packed.result.ok
    assert outcome(packed) == outcome(pack_data(tmp_path / "data.xlsx"))


def mangled_workbook(file, chance, parts_to_mangle):
    chance.choice([write_with_openpyxl, write_with_xlsxwriter])(file, random_cells(chance), chance)
    contents = parts_of(file)
    for name in parts_to_mangle(contents):
        spots = list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+|<[^>]*/>|(?<=>)(?=<)', contents[name]))
        start, end = chance.choice(spots).span()
        contents[name] = contents[name][:start] + chance.choice(JUNK) + contents[name][end:]
    return write_parts(file, contents)


@SEEDS
def test_a_workbook_with_mangled_xml_gives_a_sound_package_or_an_error(seed, pack_data, tmp_path):
    chance = random.Random(seed)
    file = mangled_workbook(tmp_path / "data.xlsx", chance, lambda contents: [SHEET, chance.choice(list(contents))])
    result = pack_data(file).result
    assert result.ok != any(finding.severity == "error" for finding in result.findings)


def rows_read(file):
    """The stored rows with their odd cells, or None if the sheet is refused."""
    with closing(WorkbookCache()) as workbooks:
        reader = sheet_reader.SheetReader(workbooks.open(NamedFile(file, file.name)), "Data")
        try:
            return list(reader.stored_rows()), reader.odd_cells
        except Unreadable:
            return None


@SEEDS
def test_regular_rows_are_read_as_lxml_reads_them(seed, tmp_path, monkeypatch):
    chance = random.Random(seed)
    monkeypatch.setattr(workbook, "_PIECE_BYTES", 100)
    row_counts = []

    def counted(stretch):
        rows = regular_rows(stretch)
        row_counts.append(len(rows or ()))
        return rows

    for count in [0, 1, 1, 1, 2] * 3:
        file = mangled_workbook(tmp_path / "data.xlsx", chance, lambda _, count=count: [SHEET] * count)
        monkeypatch.setattr(sheet_reader, "regular_rows", lambda stretch: None)
        by_lxml = rows_read(file)
        monkeypatch.setattr(sheet_reader, "regular_rows", counted)
        assert rows_read(file) == by_lxml
    assert sum(row_counts) > 15
