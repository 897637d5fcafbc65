"""A data file as blocks of whole rows (9.G.1).

polars' own CSV reader pads short rows and drops stray quotes without a word, so rows are framed and counted here.
"""

from collections.abc import Iterable, Iterator

import polars as pl

from fd2avid.columnar.block import Block, MayHold
from fd2avid.columnar.series import counting
from fd2avid.fd.records import framing
from fd2avid.fd.records.fields import split_fields
from fd2avid.fd.records.header import head_size, read_header
from fd2avid.fd.records.rows import RowCutter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model import limits
from fd2avid.model.data_set import DataSet
from fd2avid.order.characters import trim


class Records:
    """`keyed` says that the table has a key, without which a row of missing values is a record like any other."""

    def __init__(self, chunks: Iterable[bytes], data_set: DataSet, keyed: bool, findings: Findings) -> None:
        assert data_set.data_file
        self._file, self._width, self._keyed = data_set.data_file, len(data_set.variables), keyed
        self._findings, self._stream = findings, framing.Stream(chunks)
        names = [variable.name for variable in data_set.variables]
        head, ended = self._stream.peek(size := head_size(names))
        self.dialect = read_header(head[:size], ended and len(head) <= size, names, self._file, findings)
        self._stream.skip(self.dialect.size)
        self._cutter = RowCutter(self.dialect, data_set.variables, keyed)
        self.rows = 0

    def __iter__(self) -> Iterator[Block]:
        empty_rows: list[pl.Series] = []
        for cells, lines, may_hold in self._pieces():
            if filled := _rows_up_to_last_value(cells, self._width):
                for empty in empty_rows if self._keyed else ():  # They were not at the end after all.
                    yield self._block(pl.repeat("", len(empty) * self._width, eager=True), empty, may_hold)
                empty_rows.clear()
            if rows := filled if self._keyed else len(lines):
                yield self._block(cells.head(rows * self._width), lines.head(rows), may_hold)
            if filled < len(lines):
                empty_rows.append(lines.slice(filled))
        for empty in empty_rows:
            rule = rules.EMPTY_ROWS_AT_END if self._keyed else rules.EMPTY_RECORDS_AT_END
            self._cutter.note_rows(rule, counting(len(empty)), empty)
        self._cutter.report(self._file, self._findings)
        if self._stream.had_end_mark:
            self._findings.add(rules.END_OF_FILE_MARK, self._file, self._cutter.line)

    def _block(self, cells: pl.Series, lines: pl.Series, may_hold: MayHold) -> Block:
        self.rows += len(lines)
        return Block(cells, lines, self._width, self.rows - len(lines), may_hold)

    def _pieces(self) -> Iterator[tuple[pl.Series, pl.Series, MayHold]]:
        separator = ord(self.dialect.separator)
        try:
            for piece in framing.pieces(self._stream, separator):
                fields = split_fields(piece, separator)
                yield *self._cutter.cut(fields), fields.may_hold
        except framing.OpenEnd as end:
            line = self._cutter.line
            if end.too_long:
                self._findings.add(rules.RECORD_TOO_LONG, self._file, line, limit=limits.RECORD_BYTES // 10**6)
            else:
                self._findings.add(rules.UNCLOSED_QUOTE, self._file, line + end.lines)


def _rows_up_to_last_value(cells: pl.Series, width: int) -> int:
    """How many rows there are without the empty ones at the end."""
    if any(cell and trim(cell) for cell in cells.tail(width)):
        return len(cells) // width
    filled = (cells.str.strip_chars() != "").arg_true()
    return filled[-1] // width + 1 if len(filled) else 0
