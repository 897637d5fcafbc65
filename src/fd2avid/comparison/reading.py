"""Reading the two AVIDs that are compared. What cannot be read becomes a finding that names its AVID.

Two tables are read in step, as blocks that have only the columns of both, in the expected table's order. A block's
`lines` are the numbers of its rows, from 1, and `NULL_MARK` stands for NULL. `every_row` is the plain way to get them,
and `unequal_rows` the quick one:

    both files ─► the XML of each row ─► in step ─► leave out the equal ones ─► cut the rest into cells
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import polars as pl

from fd2avid.avid.index_reader import TableIndex, open_tables
from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import ROWS, ReadPiece, TableReader
from fd2avid.avid.xml_pieces import XmlPiece, may_hide_a_tag
from fd2avid.columnar.block import Block, BlockPair, ColumnGroup, Rows, in_step
from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.series import as_one_text, counting
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences
from fd2avid.findings.printable import visible
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import Element

NULL_MARK = "\x00"
"""The text that stands for NULL, so that it can be compared and joined like any other. XML cannot hold it."""
_MOST_ROWS_ONE_BY_ONE = 100
_TAIL_BYTES = 1 << 16


def open_avid(path: Path, findings: Findings) -> Avid | None:
    """The AVID at `path`. None, with a finding, if the path is plainly meant for another command."""
    try:
        return Avid(path)
    except Unreadable as fault:
        fault.file = path.as_posix()
        fault.report(findings)
        return None


class Side:
    """The expected or the actual AVID. Where a method gives None, it has added the reason to `findings`."""

    def __init__(self, avid: Avid, findings: Findings) -> None:
        self.avid = avid
        self.faults = 0
        """How many errors have been met on this side."""
        self._findings = findings

    def check_folders(self) -> None:
        """Report a folder that is no AVID, or that holds what cannot be read, such as links."""
        with self.reading() as findings:
            self.avid.require_folders()
            self.avid.source.report_oddities(findings, side_files=False)

    def table_index(self) -> TableIndex | None:
        with self.reading():
            return open_tables(self.avid)
        return None

    def table_file(self, table: Table) -> "TableFile | None":
        with self.reading():
            return TableFile(self, table, self.avid.require_table_file(table))
        return None

    def parse(self, path: str) -> Element | None:
        """The root of an XML file."""
        with self.reading():
            return xmlfiles.parse(self.avid.source.read(path), path)
        return None

    @contextmanager
    def reading(self) -> Iterator[Findings]:
        """Catch `Unreadable`. Report it, and what is added to the findings given, with paths that name this AVID."""
        findings = self._findings.fresh()
        try:
            yield findings
        except Unreadable as fault:
            fault.report(findings)
        root = visible(self.avid.path.as_posix())
        for finding in findings.all():
            file = f"{root}/{finding.file}" if finding.file else root
            self._findings.extend([replace(finding, file=file)])
        self.faults += findings.faults


@dataclass
class TableFile:
    """A table on one side, and the path of its file."""

    side: Side
    table: Table
    path: str
    rows_read: int = 0
    """How many rows the file has, once it has been read to its end."""

    def reader(self, findings: Findings) -> TableReader:
        return TableReader(self.side.avid.source.chunks(self.path), self.path, self.table, findings)

    def looks_as_declared(self) -> bool:
        """Whether the file's end shows it to be whole and, if that is all of it, to have the declared number of rows.

        For speed: to count the rows of a long file would add half to the time of comparing its bytes.
        """
        source = self.side.avid.source
        start = max(source.listing[self.path].size - _TAIL_BYTES, 0)
        with source.open_seekable(self.path) as file:
            file.seek(start)
            tail = file.read(_TAIL_BYTES)
        row_ends = tail.count(b"</row>")
        has_its_rows = row_ends <= self.table.rows if start else row_ends == self.table.rows
        return has_its_rows and tail.rstrip().endswith(b"table>")


def every_row(file: TableFile, column_numbers: Sequence[int]) -> Iterator[Block]:
    """The table's rows with only the numbered columns, as far as they can be read. No block is empty."""
    wanted = ColumnGroup(len(file.table.columns), column_numbers)

    def to_compare(block: Block, piece: XmlPiece) -> Block:
        return Block(wanted.cells(block).texts.fill_null(NULL_MARK), block.lines, len(wanted))

    with file.side.reading() as findings:
        yield from _numbered(file.reader(findings).map(to_compare), file)


def _numbered(blocks: Iterable[Rows], file: TableFile) -> Iterator[Rows]:
    """The blocks that are not empty, with the numbers of their rows as their `lines`. `file` keeps the count."""
    rows_before = 0
    for block in blocks:
        if block.row_count:
            row_numbers = pl.int_range(block.row_count, eager=True) + rows_before + 1
            yield replace(block, lines=row_numbers, first_row=rows_before)
        rows_before += block.row_count
    file.rows_read = rows_before


class ReadEveryRow(Exception):
    """A table's file has something out of the ordinary, which only `every_row` can sort out."""


def unequal_rows(expected_file: TableFile, actual_file: TableFile) -> Iterator[BlockPair]:
    """The rows whose bytes differ from those of the other table's row of the same number.

    For speed: equal bytes mean the same, so they are not parsed. That nearly halves a comparison where few rows differ.
    If this raises `ReadEveryRow`, even after some blocks, it has reported nothing.
    """
    misshapen_in_expected: list[Occurrences] = []
    misshapen_in_actual: list[Occurrences] = []
    try:
        for expected, actual in _read_side_by_side(_XmlRowReader(expected_file), _XmlRowReader(actual_file)):
            misshapen_in_expected += expected.misshapen
            misshapen_in_actual += actual.misshapen
            if not misshapen_in_expected and not misshapen_in_actual:
                yield expected.cells, actual.cells
    except Unreadable:
        raise ReadEveryRow from None
    _report(misshapen_in_expected, expected_file)
    _report(misshapen_in_actual, actual_file)


@dataclass(frozen=True, kw_only=True)
class _XmlRows(Block):
    """Some of one piece's rows, as a block of one column.

    Each text is the XML of a row, from the end of the one before it, and without its own end tag.
    """

    whole_piece: pl.Series
    """String: the XML of all the piece's rows, which come after `first_row` others."""
    first_line: int
    """The line of the file that the piece starts on."""

    def where(self, mask: pl.Series) -> "_XmlRows":
        return replace(self, texts=self.texts.filter(mask), lines=self.lines.filter(mask))

    def line_of(self, row_number: int) -> int:
        rows_before = self.whole_piece.head(row_number - 1 - self.first_row)
        return self.first_line + int(rows_before.str.count_matches("\n", literal=True).sum())


_XmlPair = tuple[_XmlRows | None, _XmlRows | None]


class _ReadRows(NamedTuple):
    cells: Block | None
    """The rows, cut into cells. None if there are none, or if any is misshapen."""
    misshapen: list[Occurrences]


class _XmlRowReader:
    """Reads a table's file as the XML of each row, and cuts into cells only the rows that it is asked to.

    Its methods raise `ReadEveryRow`, and `Unreadable` with a line that is not to be trusted.
    """

    def __init__(self, file: TableFile) -> None:
        self._file = file
        self._reader = file.reader(Findings())
        self._width = len(file.table.columns)
        self._row_end = self._reader.row_end_tag
        self.context = (self._reader.root_tags.opening, [(column.id, column.name) for column in file.table.columns])
        """All that the meaning of a row's bytes depends on."""

    def blocks(self) -> Iterator[_XmlRows]:
        """All the rows. No block is empty."""
        # One thread for each of the two files is enough, and keeps few pieces in memory.
        return _numbered(ordered_map(self._split, self._reader.pieces, workers=1), self._file)

    def read(self, rows: _XmlRows | None) -> _ReadRows:
        """Cut some rows into cells."""
        if rows is None:
            return _ReadRows(None, misshapen=[])
        parts = self._read_together(rows.texts, line=1)
        if any(part.shapes.misshapen.total for part in parts):
            return _ReadRows(None, self._misshapen_among(rows))
        texts = pl.concat([part.block.texts for part in parts])
        return _ReadRows(Block(texts.fill_null(NULL_MARK), rows.lines, self._width), misshapen=[])

    def _split(self, piece: XmlPiece) -> _XmlRows:
        xml = as_one_text(piece.data)
        if xml is None or may_hide_a_tag(piece.data):
            raise ReadEveryRow
        stretches = xml.str.split(self._row_end).explode()
        rows = stretches.head(len(stretches) - 1)
        has_other_row_ends = xml.str.count_matches(ROWS.end_tag_pattern).item() != len(rows)
        if has_other_row_ends or not self._reader.root_tags.may_end(piece, stretches[-1].encode()):
            raise ReadEveryRow
        return _XmlRows(rows, counting(len(rows)), width=1, whole_piece=rows, first_line=piece.line)

    def _read_together(self, rows: pl.Series, line: int) -> list[ReadPiece]:
        xml = rows.str.join(self._row_end) + self._row_end
        return self._reader.read(XmlPiece(xml.cast(pl.Binary).item(), line, is_last=False))

    def _misshapen_among(self, rows: _XmlRows) -> list[Occurrences]:
        """The faults in the rows' shapes. Each row is read by itself, so that a fault gets its line in the file.

        For speed: with a few misshapen rows, this is 3.5 times as fast as `every_row`.
        """
        if rows.row_count > _MOST_ROWS_ONE_BY_ONE:
            raise ReadEveryRow
        parts: list[ReadPiece] = []
        for place, row_number in enumerate(rows.lines):
            parts += self._read_together(rows.texts.slice(place, 1), rows.line_of(row_number))
        return [part.shapes.misshapen for part in parts]


def _read_side_by_side(expected: _XmlRowReader, actual: _XmlRowReader) -> Iterator[tuple[_ReadRows, _ReadRows]]:
    if expected.context != actual.context:
        raise ReadEveryRow

    def read(pair: _XmlPair) -> tuple[_ReadRows, _ReadRows]:
        expected_rows, actual_rows = pair
        return expected.read(expected_rows), actual.read(actual_rows)

    return ordered_map(read, _without_equal_rows(in_step(expected.blocks(), actual.blocks())))


def _without_equal_rows(pairs: Iterator[_XmlPair]) -> Iterator[_XmlPair]:
    for expected, actual in pairs:
        if expected is None or actual is None:
            yield expected, actual
            continue
        differs = expected.texts != actual.texts
        if differs.any():
            yield expected.where(differs), actual.where(differs)


def _report(misshapen: list[Occurrences], file: TableFile) -> None:
    with file.side.reading() as findings:
        for occurrences in misshapen:
            findings.add_occurrences(rules.ROW_STRUCTURE, file.path, occurrences)
