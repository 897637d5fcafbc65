"""A table's file as the XML of each row, of which only some need be cut into cells."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from fd2avid.avid.table_reader import ROWS, ReadPiece, TableReader
from fd2avid.avid.xml_pieces import XmlPiece, may_hide_a_tag
from fd2avid.columnar.block import Block
from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.series import as_one_text
from fd2avid.comparison.row_differences import NULL_MARK
from fd2avid.comparison.sides import TableFile
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences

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
