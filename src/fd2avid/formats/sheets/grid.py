"""The rows of a CSV file or a sheet as a `DataFile`.

One of the first rows is the header. The title above it is left out, and so are empty rows and columns.

    header.py          finds the header, and names the variables
    given_rows.py      follows the study file's key `rows`
    proposed_rows.py   finds more rows of header, and totals, which call for that key
"""

from abc import abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.findings.rules import Rule
from fd2avid.formats.data_file import Chunk, DataFile, DataRequest, InputFormat, ReaderCache, RowNumbers, Stored
from fd2avid.formats.sheets.given_rows import LeftOutRows, TableTop, sample_of, table_top
from fd2avid.formats.sheets.header import Row, has_only_values, heading_of, names_found, variables_of
from fd2avid.formats.sheets.proposed_rows import (
    LAST_ROWS,
    as_written,
    more_header,
    rows_of_the_header,
    rows_under_the_table,
)
from fd2avid.order.characters import trim

__all__ = ["SAMPLE_ROWS", "Grid", "GridFormat", "Row", "heading_of"]

SAMPLE_ROWS = 1000
"""How many rows show where the header and the columns are."""
CHUNK_CELLS = 1_200_000
_MOST_ROWS_IN_A_CHUNK = 30_000
_LONGEST_GAP = 1000
"""The most empty rows of a sheet that can be missing values. After more comes only a stray cell."""


class GridFormat(InputFormat):
    """A format whose files are rows of cells, and so can also hold a dictionary."""

    takes_rows = True

    @abstractmethod
    def plain_rows(self, request: DataRequest, cache: ReaderCache, findings: Findings, most: int) -> list[Row]:
        """Up to `most` rows that are not empty, with no header looked for. Each cell stands at its column's place."""


class Grid(DataFile):
    """A table of cells under a header. Raises `Unreadable` if it has no header.

    The records are read as those of a sheet, which gives no empty `rows`, since there may be millions. `CsvGrid` reads
    those of a CSV file.
    """

    def __init__(
        self,
        rows: Iterator[Row],
        stored: Stored,
        request: DataRequest,
        share_read: Callable[[], float],
        findings: Findings,
    ) -> None:
        self._file = request.name
        self._findings = findings
        self._share_read = share_read
        self._left_out = LeftOutRows(request, findings)
        sample = sample_of(rows, request.rows, SAMPLE_ROWS, skip=self._left_out.add)
        self._top = top = self._find_top(sample, request)
        self.header = top.header
        self.rows: Iterable[Row] = self._among_the_records(chain(sample, rows))
        """The rows that may be records. A format may put a check of its own around them."""
        self.places = sorted(_places_in_use([top.header, *top.records]), key=top.header.column_number)
        """Where each variable stands in a row, from 0."""
        self.variables = variables_of(top.header, top.descriptions, self.places, stored)
        self._place_set = set(self.places)
        self._chunk_size = min(max(CHUNK_CELLS // len(self.places), 1), _MOST_ROWS_IN_A_CHUNK)
        self._given = request.rows
        self._last_rows: deque[Row] = deque(maxlen=LAST_ROWS)
        """The latest filled rows among the records."""
        more, proposed = self._proposal(is_whole_table=len(sample) < SAMPLE_ROWS)
        self.proposed_rows: RowNumbers | None = None if proposed == request.rows else proposed
        """The key `rows` that the sample calls for, if any. It has `last` only if the sample reaches the end."""
        self._report_rows_above_the_records(sample, more, as_written(proposed))

    def leaves_out(self, number: int) -> bool:
        """Whether the row of this number is neither names, descriptions nor a record, and so needs no finding."""
        top = self._top
        describes = top.descriptions is not None and number == top.descriptions.number
        return not (number in top.record_numbers or number == top.header.number or describes)

    def chunks(self) -> Iterator[Chunk]:
        yield from self._chunks()
        self._left_out.report()
        self._report_total()

    def _find_top(self, sample: list[Row], request: DataRequest) -> TableTop:
        given = request.rows
        filled = [row.number for row in sample if not row.is_empty]
        if not filled:
            raise Unreadable(rules.SOURCE_WITHOUT_ROWS, self._file)
        self._left_out.end = max(self._left_out.end, filled[-1])
        self._left_out.refuse_past_the_end("names", "descriptions")
        for key, number in (("names", given.names), ("descriptions", given.descriptions)):
            if number and number not in filled:
                raise Unreadable(rules.GIVEN_ROW_IS_EMPTY, self._file, key=key, number=number)
        top = table_top(sample, request)
        if top is None:
            raise Unreadable(rules.NO_ROW_FOR_THE_NAMES, self._file)
        header = top.header
        if has_only_values(header) and not given.names and not names_found(header, request.expected_names):
            value, proposal = " | ".join(header.filled), as_written(given._replace(names=header.number))
            raise Unreadable(rules.SOURCE_WITHOUT_HEADER, self._file, header.line, value=value, rows=proposal)
        return top

    def _proposal(self, is_whole_table: bool) -> tuple[list[Row], RowNumbers]:
        """The rows that seem to be more header, and the study file's `rows` with what the sample adds to it."""
        given = self._given
        records = [row for row in self._top.records if not row.is_empty]
        if is_whole_table and not given.last and (under := rows_under_the_table(records[-LAST_ROWS:], records)):
            records = records[: -len(under)]
            given = given._replace(last=records[-1].number)
        more = [] if given.first else more_header(self.header, records)
        return more, rows_of_the_header(self._top, more, given)

    def _report_total(self) -> None:
        under = [] if self._given.last else rows_under_the_table(list(self._last_rows), self._top.records)
        if under:
            last = self._last_rows[-len(under) - 1].number
            proposed = (self.proposed_rows or self._given)._replace(last=last)
            self._report_filled(rules.TOTAL_AS_RECORD, under, as_written(proposed))

    def _report_filled(self, rule: Rule, rows: list[Row], proposal: str) -> None:
        for row in rows:
            self._findings.add(rule, self._file, row.line, value=" | ".join(row.filled), rows=proposal)

    def _report_rows_above_the_records(self, sample: list[Row], more: list[Row], proposal: str) -> None:
        top = self._top
        self._report_filled(rules.TITLE_LEFT_OUT, top.title, proposal)
        self._report_filled(rules.HEADER_AS_RECORD, more, proposal)
        if top.descriptions:
            self._report_values_outside(top.descriptions)
        kept = {row.number for row in top.above_the_records}
        for row in sample:
            if row.number < top.record_numbers.start and row.number not in kept and not row.is_empty:
                self._left_out.in_the_sample.add(row.line, None)

    def _among_the_records(self, rows: Iterable[Row]) -> Iterator[Row]:
        numbers = self._top.record_numbers
        for row in rows:
            if row.number in numbers:
                yield row
            elif row.number >= numbers.stop and not row.is_empty:
                self._left_out.add(row)

    def _chunks(self) -> Iterator[Chunk]:
        records = self._records()
        while rows := list(islice(records, self._chunk_size)):
            columns = self._columns([row.cells for row in rows], "", pl.String())
            typed = self._columns([row.typed for row in rows], False, pl.Boolean())
            yield Chunk(columns, pl.Series([row.line for row in rows]), self._share_read(), typed)

    def _records(self) -> Iterator[Row]:
        """The rows that are records. An empty one is left out, unless it is a lone column's missing value."""
        has_gaps = max(self.places) >= len(self.places)
        next_line = self._top.record_numbers.start
        for row in self.rows:
            if row.is_empty:
                continue
            skipped = range(next_line, row.line)
            if skipped and len(self.places) == 1 and len(skipped) <= _LONGEST_GAP:
                self._report_rows(rules.BLANK_LINE_AS_RECORD, skipped)
                yield from (Row(line, ()) for line in skipped)
            elif skipped:
                self._report_rows(rules.EMPTY_ROWS_LEFT_OUT, skipped)
            next_line = row.line + 1
            if has_gaps or len(row.cells) > len(self.places):
                self._report_values_outside(row)
            self._note_filled(row)
            yield row
        if self._given.last and len(self.places) == 1:  # Empty rows up to `last` may be meant as missing values.
            last = min(self._given.last, self._left_out.end)
            self._report_rows(rules.EMPTY_ROWS_LEFT_OUT, range(next_line, last + 1))

    def _note_filled(self, row: Row) -> None:
        self._last_rows.append(row)
        self._left_out.end = max(self._left_out.end, row.number)

    def _report_rows(self, rule: Rule, lines: range | pl.Series) -> None:
        examples = tuple(Example(line, None) for line in lines[:MAX_EXAMPLES])
        self._findings.add_occurrences(rule, self._file, Occurrences(len(lines), examples))

    def _report_values_outside(self, row: Row) -> None:
        for place, cell in enumerate(row.cells):
            if place not in self._place_set and trim(cell):
                column = row.column_number(place)
                self._findings.add(rules.VALUE_OUTSIDE_COLUMNS, self._file, row.line, value=cell, column=column)

    def _columns(self, rows: Sequence[Sequence[object]], filling: object, dtype: pl.DataType) -> list[pl.Series]:
        width = max(self.places) + 1
        padded = [row if len(row) >= width else [*row, *[filling] * (width - len(row))] for row in rows]
        columns = list(zip(*padded, strict=False))
        return [pl.Series(columns[place], dtype=dtype) for place in self.places]


def _places_in_use(rows: Iterable[Row]) -> set[int]:
    places: set[int] = set()
    for row in rows:
        places.update([place for place, cell in enumerate(row.cells) if place not in places and trim(cell)])
    return places
