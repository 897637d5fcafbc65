"""A data file as blocks of whole rows (9.G.1).

    header.py              reads the top of the file, and says how it is written     Dialect
    framing.py, marks.py   cut the rest into pieces of whole records                 Piece
    fields.py              splits a piece into texts, and takes off their quotes     Fields
    rows.py                keeps the rows that can be read, and notes the others     Block

polars' own CSV reader pads short rows and drops stray quotes without a word, so rows are framed and counted here.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.fd.records import framing
from fd2avid.fd.records.fields import split_fields
from fd2avid.fd.records.framing import Stream
from fd2avid.fd.records.header import head_size, read_header
from fd2avid.fd.records.row_faults import RowFaults
from fd2avid.fd.records.rows import RowCutter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet
from fd2avid.order.characters import trim


class Records:
    """The records of one data file, to be read once. The header is read right away, and the rest block by block."""

    def __init__(self, chunks: Iterable[bytes], data_set: DataSet, keyed: bool, findings: Findings) -> None:
        """`keyed` says that the table has a key, without which a row of missing values is a record like any other."""
        assert data_set.data_file
        self._file = data_set.data_file
        self._keyed = keyed
        self._findings = findings
        self._stream = Stream(chunks)

        names = [variable.name for variable in data_set.variables]
        size = head_size(names)
        head, is_whole_file = self._stream.peek(size)
        if data_set.header:
            from fd2avid.fd.records.header import decided_dialect  # For speed: few runs need it.

            self.dialect = decided_dialect(head[:size], is_whole_file, data_set, findings)
        else:
            self.dialect = read_header(head[:size], is_whole_file, names, self._file, findings)
        self._stream.skip(self.dialect.header_bytes)

        self._faults = RowFaults(self.dialect, data_set.variables)
        self._cutter = RowCutter(self.dialect, data_set.variables, keyed, self._faults)
        self.row_count = 0
        """How many rows have been yielded."""

    def __iter__(self) -> Iterator[Block]:
        """Blocks with a cell for each variable, which is NULL only where the header lacks the variable.

        What is wrong with the rows is reported after the last block.
        """
        for block in self._check_empty_rows_at_end(self._blocks()):
            first_row = self.row_count
            self.row_count += block.row_count
            yield replace(block, first_row=first_row)
        self._faults.report(self._file, self._findings)
        if self._stream.had_end_mark:
            self._findings.add(rules.END_OF_FILE_MARK, self._file, self._cutter.next_line)

    def _blocks(self) -> Iterator[Block]:
        """A block for each piece of the file. It may have no rows."""
        separator = ord(self.dialect.separator)
        try:
            for piece in framing.pieces(self._stream, separator):
                yield self._cutter.cut(piece, split_fields(piece, separator))
        except framing.EndlessRecord as record:
            record.as_fault(self._file, self._cutter.next_line).report(self._findings)

    def _check_empty_rows_at_end(self, blocks: Iterable[Block]) -> Iterator[Block]:
        """Note the empty rows at the end of the file, as spreadsheets leave them. With a key, they are left out."""
        empty_lines: list[pl.Series] = []  # The lines of the empty rows since the last value, block by block.
        for block in blocks:
            filled_rows = _rows_up_to_last_value(block.texts, block.width)
            if filled_rows:  # So the empty rows above were not at the end after all.
                if self._keyed:
                    yield from (_empty_rows(lines, like=block) for lines in empty_lines)
                if self.dialect.width == 1:
                    self._note_blank_lines([*empty_lines, _lines_without_value(block, filled_rows)])
                empty_lines.clear()
            if filled_rows < block.row_count:
                empty_lines.append(block.lines.slice(filled_rows))
                if self._keyed:
                    block = _first_rows(block, filled_rows)
            if block.row_count:
                yield block

        rule = rules.EMPTY_ROWS_AT_END if self._keyed else rules.EMPTY_RECORDS_AT_END
        for lines in empty_lines:
            self._faults.note_rows(rule, lines)

    def _note_blank_lines(self, lines_by_block: list[pl.Series]) -> None:
        """In a file of one variable, nothing tells a blank line from a missing value."""
        for lines in lines_by_block:
            self._faults.note_rows(rules.BLANK_LINE_AS_RECORD, lines)


def _lines_without_value(lone_column: Block, row_count: int) -> pl.Series:
    """Those among the first `row_count` rows."""
    return lone_column.lines.head(row_count).filter(lone_column.texts.head(row_count).str.strip_chars() == "")


def _rows_up_to_last_value(texts: pl.Series, width: int) -> int:
    """How many rows there are without the empty ones at the end."""
    last_row = texts.tail(width)
    if any(text and trim(text) for text in last_row):  # For speed: the last row nearly always settles it.
        return len(texts) // width
    filled_places = (texts.str.strip_chars() != "").arg_true()
    if filled_places.is_empty():
        return 0
    last_place: int = filled_places[-1]
    return last_place // width + 1


def _first_rows(block: Block, count: int) -> Block:
    return replace(block, texts=block.texts.head(count * block.width), lines=block.lines.head(count))


def _empty_rows(lines: pl.Series, like: Block) -> Block:
    """A row of empty texts for each of `lines`."""
    texts = pl.repeat("", len(lines) * like.width, eager=True)
    return replace(like, texts=texts, lines=lines)
