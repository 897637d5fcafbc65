"""The XML of one sheet of an .xlsx workbook as rows of text. Only the cells that hold something are kept.

    <row r="2">
      <c r="A2" t="s"><v>7</v></c>              the workbook's text number 7
      <c r="C2" s="1"><v>43784</v></c>          a number, in a style that may make it a date
      <c r="D2"><f>C2+1</f><v>43785</v></c>     a formula and its result
    </row>

A row or a cell with no `r` follows the one before it. Rows and columns count from 1.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from lxml import etree

from fd2avid.formats.sheets.cell_reader import CellReader, Oddity, SparseRow
from fd2avid.formats.sheets.cells import NumberFormat, Shown, iso_text, plain_text
from fd2avid.formats.sheets.workbook import PartParser, Workbook, awaits_calculation, rich_text, unescaped
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import Element, declared_encoding, local_name

_ROW_END = b"</row>"
_LONGEST_STRETCH = 2**20
_PARSER = xmlfiles.parser()
_ROW_START = re.compile(r'\s*<row r="(?P<line>[1-9][0-9]{0,9})"(?: (?!r=|xmlns)[\w:]+="[\w:. ]*")*>', re.ASCII)
_CELL = re.compile(
    r"""
      <c[ ]r="([A-Z]{1,3})([0-9]+)"  (?:[ ]s="([0-9]+)")?  (?:[ ]t="([A-Za-z]+)")?
      (?:  ><v>([^<>&\0-\x1f\ufffe\uffff]*)</v></c>
        |  ><is><t(?:[ ]xml:space="preserve")?>([^<>\0-\x08\x0b-\x1f\ufffe\uffff]*)</t></is></c>
        |  [ ]?/>
        |  ></c>
      )
    | (.+)  # Anything else
    """,
    re.VERBOSE | re.DOTALL,
)
_LAST_ROW = 2**20
"""Excel's last. A script can write more rows, but a leap beyond it is damage."""
_REFERENCE = re.compile(r"\$?(?P<letters>[A-Za-z]{1,3})\$?(?P<line>0*[1-9][0-9]{0,9})")
_LINE_IN_THE_XML = re.compile(rb"""r(?<=\sr)\s*=\s*["'][$A-Za-z]*([0-9]{1,10})""")  # Of <row r="2"> and <c r="A2">
_LONGEST_TAG = 2000
_BOOLEANS = {"1": "TRUE", "true": "TRUE", "0": "FALSE", "false": "FALSE"}
_TYPES_BESIDES_TEXT = frozenset({"n", "b", "d"})


class _Tags(NamedTuple):
    """The tags within a row. Their namespace is another in a strict workbook."""

    cell: str
    value: str
    inline_string: str
    formula: str


class _RegularRow(NamedTuple):
    """A row in which each cell names its own place, and has a value, an inline text or nothing."""

    line: int
    cells: Iterable[tuple[str, str, str, str, str]]
    """Each cell's letters, style, type, value and inline text. What it lacks is empty."""


class SheetReader(CellReader):
    """Reads a sheet of an .xlsx workbook."""

    def __init__(self, workbook: Workbook, sheet: str) -> None:
        super().__init__(workbook.file, sheet, workbook.epoch)
        self.awaits_calculation = workbook.awaits_calculation
        self._workbook = workbook
        self._part = workbook.sheets[sheet]
        self._bytes_read = 0
        self._columns_by_letters: dict[str, int] = {}

    def share_read(self) -> float:
        return self._bytes_read / max(self._workbook.parts.size(self._part), 1)

    def comments(self) -> dict[str, str]:
        return self._workbook.comments(self._sheet)

    def rows(self) -> Iterator[SparseRow]:
        """The rows from the top. A sheet that stores them in another order is held in memory."""
        stored: Iterable[SparseRow] = self.stored_rows()
        if not _lines_ascend(self._workbook.parts.pieces(self._part)):
            stored = sorted(stored, key=attrgetter("line"))
        last_line = 0
        for count, (line, (row, *others)) in enumerate(groupby(stored, attrgetter("line"))):
            if line <= last_line or line > _LAST_ROW + count:
                raise self._fault(f"row {line} is out of place")
            for other in others:
                self._add_cells(row, other)
            last_line = line
            yield row

    def stored_rows(self) -> Iterator[SparseRow]:
        """The rows in the order of the file, where one may come in several portions."""
        parser = PartParser(self._workbook.file, self._part, ("row", "mergeCell", "sheetCalcPr"))
        is_utf8 = is_between_rows = False
        for stretch in _stretches(self._workbook.parts.pieces(self._part)):
            if not self._bytes_read:
                is_utf8 = (declared_encoding(stretch) or "utf-8").lower() == "utf-8"
            self._bytes_read += len(stretch)
            if is_utf8 and is_between_rows and (regular := regular_rows(stretch)):
                yield from (row for row in map(self._read_regular_row, regular) if row.texts)
                continue
            # Only the parser knows whether a stretch ends with a row. Its last bytes might stand in a comment.
            yield from self._read_elements(parser.feed(stretch.removesuffix(_ROW_END)))
            last_row = list(self._read_elements(parser.feed(_ROW_END))) if stretch.endswith(_ROW_END) else []
            is_between_rows = bool(last_row)
            yield from last_row
        yield from self._read_elements(parser.close())

    def _read_elements(self, elements: Iterable[Element]) -> Iterator[SparseRow]:
        for element in elements:
            name = local_name(element)
            if name == "row":
                yield from (row for row in self._read_row(element) if row.texts)
            elif name == "mergeCell":
                self.merged_ranges.append(element.get("ref", ""))
            else:
                self.awaits_calculation |= awaits_calculation(element)

    def _read_regular_row(self, regular: _RegularRow) -> SparseRow:
        self._line = regular.line
        row = SparseRow(regular.line, {}, set())
        for letters, style, cell_type, stored, inline_text in regular.cells:
            if stored:
                self._put_value(row, _column_of(letters), stored, cell_type or "n", style)
            elif inline_text:
                row.texts[_column_of(letters)] = unescaped(inline_text)
        return row

    def _read_row(self, element: Element) -> Iterator[SparseRow]:
        """The cells of a `<row>`, in one portion unless a cell is stored twice or says that it is in another row."""
        tags = _tags_beside(str(element.tag))
        self._line = self._line_of(element)
        line_digits = str(self._line)
        row = SparseRow(self._line, {}, set())
        column = 0
        for cell in element.iter(tags.cell):  # Also one that is wrapped, as in `mc:AlternateContent`
            reference = cell.get("r")
            if reference is None:
                column += 1
            else:
                # For speed: nearly every cell is in its row's line, and in a column that has been met before.
                column = self._columns_by_letters.get(reference.removesuffix(line_digits), 0)
                if not column:
                    self._line, column = self._position(reference)
                    line_digits = str(self._line)
            if self._line != row.line or column in row.texts:
                yield row
                row = SparseRow(self._line, {}, set())
            self._read_cell(cell, tags, row, column)
        yield row

    def _read_cell(self, cell: Element, tags: _Tags, row: SparseRow, column: int) -> None:
        cell_type = cell.get("t", "n")
        stored = None
        text = ""
        has_formula = False
        for child in cell[:]:  # For speed: a list is quicker than lxml's iterator.
            tag = child.tag
            if tag == tags.value:
                stored = child.text or ""
            elif tag == tags.inline_string:
                text = rich_text(child)
            elif tag == tags.formula:
                has_formula = True
        if text:
            row.texts[column] = text
        elif stored:
            self._put_value(row, column, stored, cell_type, cell.get("s", ""))
        if has_formula:
            text = row.texts.get(column, "")
            self._note(column, text, _oddity_of_formula(text, stored, cell_type))

    def _put_value(self, row: SparseRow, column: int, stored: str, cell_type: str, style: str) -> None:
        if text := self._text_of(stored, cell_type, style, column):
            row.texts[column] = text
            if cell_type in _TYPES_BESIDES_TEXT:
                row.typed.add(column)

    def _text_of(self, stored: str, cell_type: str, style: str, column: int) -> str:
        """The text of a cell's `<v>`."""
        try:
            if cell_type == "n":
                shown, digits = self._format_of(style, column)
                text = plain_text(stored, digits)
                return text if shown is Shown.NUMBER else self._moment_text(text, shown, column)
            if cell_type == "s":
                return self._shared_text(int(stored))
            if cell_type == "b":
                return _BOOLEANS[stored.strip().lower()]
        except (ValueError, LookupError):
            if not stored.strip():
                return ""
            raise self._fault(f"row {self._line}, column {column} cannot hold '{stored}'") from None
        if cell_type == "d":
            return iso_text(stored.strip(), self._format_of(style, column).shown, self._epoch)
        if cell_type == "e":
            self._note(column, stored, Oddity.ERROR)
        return unescaped(stored)

    def _shared_text(self, number: int) -> str:
        if number < 0:
            raise IndexError(number)
        return self._workbook.texts[number]

    def _format_of(self, style: str, column: int) -> NumberFormat:
        number_format = self._workbook.formats.get(style or "0")
        if number_format is None:
            raise self._fault(f"row {self._line}, column {column} has a style that the workbook lacks")
        return number_format

    def _line_of(self, row: Element) -> int:
        number = row.get("r")
        if number is None:
            return self._line + 1
        try:
            return int(number.removesuffix(".0"))
        except ValueError:
            raise self._fault(f"'{number}' is no row") from None

    def _position(self, reference: str) -> tuple[int, int]:
        position = position_of(reference)
        if position is None:
            raise self._fault(f"'{reference}' is no cell")
        line, column = position
        self._columns_by_letters[reference.rstrip("0123456789")] = column
        return line, column

    def _add_cells(self, row: SparseRow, other: SparseRow) -> None:
        for column, text in other.texts.items():
            if row.texts.setdefault(column, text) != text:
                raise self._fault(f"row {row.line}, column {column} has two values")
        row.typed.update(other.typed)


def position_of(reference: str) -> tuple[int, int] | None:
    """The line and the column of a cell such as `AB12`. None if it names no cell."""
    match = _REFERENCE.fullmatch(reference)
    return (int(match["line"]), _column_of(match["letters"].upper())) if match else None


@cache
def _column_of(letters: str) -> int:
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return column


@cache
def _tags_beside(row_tag: str) -> _Tags:
    namespace = row_tag.removesuffix("row")
    return _Tags(*(namespace + name for name in ("c", "v", "is", "f")))


def _oddity_of_formula(text: str, stored: str | None, cell_type: str) -> Oddity:
    """What to say of a formula's result. An empty `<v>` is one only where it is a text, as that of `=""` is."""
    if not text and (stored is None or cell_type not in ("str", "s")):
        return Oddity.FORMULA_WITHOUT_RESULT
    return Oddity.FORMULA_OF_ZERO if (stored, cell_type) == ("0", "n") else Oddity.FORMULA


def _lines_ascend(pieces: Iterable[bytes]) -> bool:
    """Whether a sheet's rows are stored from the top. A search of its bytes takes a tenth of the time of reading it."""
    last_line = 0
    unfinished_tag = b""
    for piece in pieces:
        if b"\0" in piece:  # It is in UTF-16, which the search cannot read.
            return False
        xml, _, rest = (unfinished_tag + piece).rpartition(b">")
        unfinished_tag = rest[:_LONGEST_TAG]
        for digits, _same in groupby(_LINE_IN_THE_XML.findall(xml)):
            if int(digits) < last_line:
                return False
            last_line = int(digits)
    return True


def _stretches(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The same bytes, cut after the end of a row wherever that can be done."""
    unfinished = b""
    for piece in pieces:
        rows, row_end, unfinished = (unfinished + piece).rpartition(_ROW_END)
        if row_end:
            yield rows + row_end
        elif len(unfinished) > _LONGEST_STRETCH:
            yield unfinished
            unfinished = b""
    yield unfinished


def regular_rows(stretch: bytes) -> list[_RegularRow] | None:
    """The rows of a stretch of UTF-8 that starts between two rows. None unless all of it is regular rows.

    For speed: rows that are laid out as most programs write them need no parser, which saves a third of the time
    of packing 100,000 rows. A stretch that has anything else, such as a formula, is left to lxml.
    """
    try:
        *texts, rest = stretch.decode().split(_ROW_END.decode())
        return None if rest else list(map(_regular_row, texts))
    except (ValueError, etree.XMLSyntaxError):
        return None


def _regular_row(text: str) -> _RegularRow:
    """One row's cells. Raises `ValueError` if the row is not regular."""
    start = _ROW_START.match(text)
    if not start:
        raise ValueError
    cells = _CELL.findall(text, start.end())
    if not cells:
        return _RegularRow(int(start["line"]), ())
    letters, lines, styles, types, values, inline_texts, others = zip(*cells, strict=True)
    if any(others) or set(lines) != {start["line"]} or len(set(letters)) < len(letters):
        raise ValueError
    if "&" in text:
        inline_texts = tuple(_without_references(each) if "&" in each else each for each in inline_texts)
    return _RegularRow(int(start["line"]), zip(letters, styles, types, values, inline_texts, strict=True))


def _without_references(text: str) -> str:
    """An inline text with its character references resolved: `R&D` for `R&amp;D`."""
    return xmlfiles.read_with(_PARSER, f"<t>{text}</t>".encode()).text or ""
