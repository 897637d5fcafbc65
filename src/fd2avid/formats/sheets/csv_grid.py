"""The records of a CSV file as chunks.

For speed, only the rows at the top and rows with an error become Python's objects. The others go from the series of a
piece's fields to a chunk's columns. tests/formats/sheets/test_csv_grid.py has the same rules as a plain loop.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.series import counting
from fd2avid.fd.records.header import SEPARATORS
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import Chunk, DataRequest, Stored
from fd2avid.formats.sheets.csv_rows import CsvRows, is_filled
from fd2avid.formats.sheets.given_rows import record_numbers
from fd2avid.formats.sheets.grid import Grid
from fd2avid.formats.sheets.header import Row
from fd2avid.formats.sheets.proposed_rows import LAST_ROWS


class _Records(NamedTuple):
    """Some records, with a cell for each variable."""

    cells: pl.Series
    """String: the cells, row by row."""
    lines: pl.Series


class CsvGrid(Grid):
    """The table in the rows of a CSV file."""

    def __init__(
        self, pieces: Iterator[CsvRows], request: DataRequest, share_read: Callable[[], float], findings: Findings
    ) -> None:
        self._pieces = pieces
        self._sampled: deque[CsvRows] = deque()
        """The pieces that the sample has taken, and that may hold records."""
        super().__init__(self._rows_at_the_top(request), Stored.FIELD, request, share_read, findings)
        self._refuse_quoted_lines()
        self._lengths = self._allowed_lengths()
        self._unused_places = [place for place in range(max(self._lengths)) if place not in self._place_set]
        self._empty_rows: list[tuple[pl.Series, pl.Series]] = []
        """The lines and the widths of the empty rows since the last record."""
        descriptions = self._top.descriptions
        if descriptions and len(descriptions.cells) > max(self._lengths):
            self._report_length(descriptions.line, len(descriptions.cells))

    def _rows_at_the_top(self, request: DataRequest) -> Iterator[Row]:
        first = record_numbers(request.rows).start
        for rows in self._pieces:
            if (rows.numbers >= first).any():
                self._sampled.append(rows)
            yield from rows

    def _refuse_quoted_lines(self) -> None:
        """Raise `Unreadable` if each line is one quoted value, as when a spreadsheet has not split the lines."""
        rows = [row for row in (self.header, *self._top.records) if not row.is_empty]
        if len(rows) > 1 and all(len(row.cells) == 1 for row in rows):
            for separator in SEPARATORS:
                if all(separator in row.cells[0] for row in rows) and f"{separator} " not in self.header.cells[0]:
                    raise Unreadable(rules.QUOTED_LINE, self._file, self.header.line)

    def _allowed_lengths(self) -> tuple[int, ...]:
        """The fields that a row may have: as the header, or as most rows where only one of them ends in a separator."""
        header_length = len(self.header.cells)
        records = [row for row in self._top.records if not row.is_empty]
        counts = Counter(len(row.cells) for row in records)
        usual = max(counts, key=counts.__getitem__, default=header_length)
        has_every_column = self.places[-1] < min(usual, header_length)
        is_most = 2 * counts[usual] > len(records)
        return (header_length, usual) if has_every_column and is_most else (header_length,)

    def _chunks(self) -> Iterator[Chunk]:
        width = len(self.places)
        for cells, lines in _in_batches(self._all_records(), self._chunk_size, width):
            starts = counting(len(lines)) * width
            yield Chunk([cells[starts + number] for number in range(width)], lines, self._share_read())

    def _all_records(self) -> Iterator[_Records]:
        while self._sampled:
            yield from self._records_in(self._sampled.popleft())
        for rows in self._pieces:
            yield from self._records_in(rows)
        for lines, widths in self._empty_rows:  # Blank lines at the end are no loss, unless they could be records.
            self._report_rows(rules.EMPTY_ROWS_LEFT_OUT, lines if len(self.places) == 1 else lines.filter(widths > 1))

    def _records_in(self, rows: CsvRows) -> Iterator[_Records]:
        """The records of one piece. An empty row is left out, unless it is a lone column's missing value.

        It is that between two other rows, and also as `""` after the last value, as pandas writes it.
        """
        is_empty = rows.are_empty(likely_place=self.places[0])
        if len(self.header.cells) == 1:
            is_empty &= (rows.widths != 1) | (rows.texts[rows.starts] != "")
        is_inside = self._are_inside(rows, is_empty)
        is_record = self._of_the_right_length(rows, is_inside & ~is_empty)
        is_empty &= is_inside

        records = rows.where(is_record)
        if records:
            self._report_filled_unused_places(records)
            is_between = is_empty & (rows.lines < records.lines[-1])
            is_empty &= ~is_between
            yield from self._empty_rows_between(rows.lines.filter(is_between))
            if len(self.places) == 1:
                records = replace(rows, widths=rows.widths * is_record.cast(pl.UInt32)).where(is_record | is_between)
            yield _Records(records.cells(self.places), records.lines)
        if is_empty.any():
            self._empty_rows.append((rows.lines.filter(is_empty), rows.widths.filter(is_empty)))

    def _are_inside(self, rows: CsvRows, is_empty: pl.Series) -> pl.Series:
        """For each row, whether it lies from the first record to the last. The filled rows after those are counted."""
        numbers = self._top.record_numbers
        is_inside = (rows.numbers >= numbers.start) & (rows.numbers < numbers.stop)
        for row in rows.where(is_inside & ~is_empty).tail(LAST_ROWS):
            self._note_filled(row)
        is_left_out = (rows.numbers >= numbers.stop) & ~is_empty
        if is_left_out.any():
            self._left_out.below.note(is_left_out, rows.texts.clear(len(rows)), rows.lines)
            self._left_out.end = max(self._left_out.end, rows.numbers.filter(is_left_out)[-1])
        return is_inside

    def _of_the_right_length(self, rows: CsvRows, is_chosen: pl.Series) -> pl.Series:
        """The chosen rows of a right length. Any other is reported, since no value is sure to stand under its name."""
        fits = (rows.widths == self._lengths[0]) | (rows.widths == self._lengths[-1])
        misfits = rows.where(is_chosen & ~fits)
        for line, length in zip(misfits.lines, misfits.widths, strict=True):
            self._report_length(line, length)
        return is_chosen & fits

    def _report_length(self, line: int, length: int) -> None:
        expected = self._lengths[0]
        rule = rules.SHORT_ROW if length < expected else rules.LONG_ROW
        self._findings.add(rule, self._file, line, found=length, expected=expected)

    def _report_filled_unused_places(self, records: CsvRows) -> None:
        if self._unused_places and is_filled(records.cells(self._unused_places)).any():
            for row in records:
                self._report_values_outside(row)

    def _empty_rows_between(self, lines_in_this_piece: pl.Series) -> Iterator[_Records]:
        """Report the empty rows that a record has come after. A lone column gets those of earlier pieces as records."""
        is_a_lone_column = len(self.places) == 1
        rule = rules.BLANK_LINE_AS_RECORD if is_a_lone_column else rules.EMPTY_ROWS_LEFT_OUT
        for lines, _ in self._empty_rows:
            self._report_rows(rule, lines)
            if is_a_lone_column:
                yield _Records(pl.repeat("", len(lines), eager=True), lines)
        self._empty_rows.clear()
        self._report_rows(rule, lines_in_this_piece)


def _in_batches(parts: Iterable[_Records], size: int, width: int) -> Iterator[_Records]:
    """The same records, `size` at a time. A piece of a wide file has too few rows to be a chunk."""
    cells = pl.Series(dtype=pl.String)
    lines = pl.Series(dtype=pl.Int64)
    for part in parts:
        cells.append(part.cells)
        lines.append(part.lines)
        while len(lines) >= size:
            yield _Records(cells.head(size * width).rechunk(), lines.head(size).rechunk())
            cells, lines = cells.slice(size * width), lines.slice(size)
    if len(lines):
        yield _Records(cells.rechunk(), lines.rechunk())
