"""One of the two AVIDs that are compared, and the faults that keep it from being read."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

import polars as pl

from fd2avid.avid.index_reader import TableIndex, open_tables
from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import ROWS, ReadPiece, TableReader
from fd2avid.avid.xml_pieces import XmlPiece, may_hide_a_tag
from fd2avid.columnar.block import Block, BlockPair, in_step
from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.series import as_one_text
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences
from fd2avid.findings.printable import visible
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import Element


class TableFile(NamedTuple):
    """A table on one side, and the path of its file."""

    side: "Side"
    table: Table
    path: str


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

    def table_file(self, table: Table) -> TableFile | None:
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


# A table's file as the XML of each row, of which only some need be cut into cells.

_MOST_ROWS_ONE_BY_ONE = 100


class ReadEveryRow(Exception):
    """There is something out of the ordinary, which only a reading of the whole file can sort out."""


class _SplitPiece(NamedTuple):
    rows: pl.Series
    """String: the XML of each row, from the end of the one before it, and without its own end tag."""
    line: int
    """The line of the file that the first of them starts on."""


@dataclass(frozen=True, kw_only=True)
class XmlRows(Block):
    """Some of a `_SplitPiece`'s rows, as a block of one column. Its `lines` are the numbers of the rows, from 1."""

    piece: _SplitPiece
    """The whole of it, which comes after `first_row` other rows."""

    def line_of(self, row_number: int) -> int:
        rows_before = self.piece.rows.head(row_number - 1 - self.first_row)
        return self.piece.line + int(rows_before.str.count_matches("\n", literal=True).sum())


class ReadRows(NamedTuple):
    cells: Block | None
    """As `rows` describes its blocks. None if any row is misshapen."""
    misshapen: list[Occurrences]


class XmlRowReader:
    """Its methods raise `ReadEveryRow`, and `Unreadable` with a line that is not to be trusted."""

    def __init__(self, file: TableFile) -> None:
        self._reader = TableReader(file.side.avid.source.chunks(file.path), file.path, file.table, Findings())
        self._width = len(file.table.columns)
        prefix = self._reader.root.prefix
        self._row_end = f"</{prefix}:row>" if prefix else "</row>"
        self.context = (self._reader.root_tags.opening, [(column.id, column.name) for column in file.table.columns])
        """All that the meaning of a row's bytes depends on."""

    def blocks(self) -> Iterator[XmlRows]:
        """All the rows. No block is empty."""
        rows_before = 0
        # One thread for each of the two files is enough, and keeps few pieces in memory.
        for piece in ordered_map(self._split, self._reader.pieces, workers=1):
            row_numbers = pl.int_range(len(piece.rows), eager=True) + rows_before + 1
            if len(row_numbers):
                yield XmlRows(piece.rows, row_numbers, width=1, first_row=rows_before, piece=piece)
            rows_before += len(row_numbers)

    def read(self, rows: XmlRows) -> ReadRows:
        """Cut some of them into cells."""
        parts = self._read_together(rows.texts, line=1)
        if any(part.shapes.misshapen.total for part in parts):
            return ReadRows(None, self._misshapen_among(rows))
        texts = pl.concat([part.block.texts for part in parts])
        return ReadRows(Block(texts.fill_null(NULL_MARK), rows.lines, self._width), misshapen=[])

    def _split(self, piece: XmlPiece) -> _SplitPiece:
        xml = as_one_text(piece.data)
        if xml is None or may_hide_a_tag(piece.data):
            raise ReadEveryRow
        stretches = xml.str.split(self._row_end).explode()
        rows = stretches.head(len(stretches) - 1)
        has_other_row_ends = xml.str.count_matches(ROWS.end_tag_pattern).item() != len(rows)
        if has_other_row_ends or not self._reader.root_tags.may_end(piece, stretches[-1].encode()):
            raise ReadEveryRow
        return _SplitPiece(rows, piece.line)

    def _read_together(self, rows: pl.Series, line: int) -> list[ReadPiece]:
        xml = rows.str.join(self._row_end) + self._row_end
        return self._reader.read(XmlPiece(xml.cast(pl.Binary).item(), line, is_last=False))

    def _misshapen_among(self, rows: XmlRows) -> list[Occurrences]:
        """Each row is read by itself, so that a fault gets its line in the file."""
        if rows.row_count > _MOST_ROWS_ONE_BY_ONE:
            raise ReadEveryRow
        parts: list[ReadPiece] = []
        for place, row_number in enumerate(rows.lines):
            parts += self._read_together(rows.texts.slice(place, 1), rows.line_of(row_number))
        return [part.shapes.misshapen for part in parts]


NULL_MARK = "\x00"
"""Stands for NULL, so that it can be compared and joined as a text. XML cannot hold it."""


# For speed: only the rows whose bytes differ from those of the other table's row of the same number.
#
#     both files ─► the XML of each row ─► in step ─► leave out the equal ones ─► cut the rest into cells
#
# Equal bytes mean the same, so they are not parsed, just as two equal files are not.

_XmlPair = tuple[XmlRows | None, XmlRows | None]
_NO_ROWS = ReadRows(None, misshapen=[])


def unequal_rows(expected_file: TableFile, actual_file: TableFile) -> Iterator[BlockPair]:
    """Blocks as `rows` describes them. If it raises `ReadEveryRow`, even after some, it has reported nothing."""
    misshapen_in_expected: list[Occurrences] = []
    misshapen_in_actual: list[Occurrences] = []
    try:
        for expected, actual in _read_side_by_side(XmlRowReader(expected_file), XmlRowReader(actual_file)):
            misshapen_in_expected += expected.misshapen
            misshapen_in_actual += actual.misshapen
            if not misshapen_in_expected and not misshapen_in_actual:
                yield expected.cells, actual.cells
    except Unreadable:
        raise ReadEveryRow from None
    _report(misshapen_in_expected, expected_file)
    _report(misshapen_in_actual, actual_file)


def _read_side_by_side(expected: XmlRowReader, actual: XmlRowReader) -> Iterator[tuple[ReadRows, ReadRows]]:
    if expected.context != actual.context:
        raise ReadEveryRow

    def read(pair: _XmlPair) -> tuple[ReadRows, ReadRows]:
        expected_rows, actual_rows = pair
        return (
            expected.read(expected_rows) if expected_rows else _NO_ROWS,
            actual.read(actual_rows) if actual_rows else _NO_ROWS,
        )

    return ordered_map(read, _without_equal_rows(in_step(expected.blocks(), actual.blocks())))


def _without_equal_rows(pairs: Iterator[_XmlPair]) -> Iterator[_XmlPair]:
    for expected, actual in pairs:
        if expected is None or actual is None:
            yield expected, actual
            continue
        differs = expected.texts != actual.texts
        if differs.any():
            yield _where(differs, expected), _where(differs, actual)


def _where(mask: pl.Series, rows: XmlRows) -> XmlRows:
    return replace(rows, texts=rows.texts.filter(mask), lines=rows.lines.filter(mask))


def _report(misshapen: list[Occurrences], file: TableFile) -> None:
    with file.side.reading() as findings:
        for occurrences in misshapen:
            findings.add_occurrences(rules.ROW_STRUCTURE, file.path, occurrences)
