"""The rows of a CSV file or a sheet as a `DataFile`.

One of the first rows is the header. The title above it is left out, and so are empty rows and columns.
"""

import re
from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.cpr_numbers import read_cpr_number
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.findings.rules import Rule
from fd2avid.formats.data_file import Chunk, DataFile, DataRequest, InputFormat, ReaderCache, SourceVariable, Stored
from fd2avid.order import sql
from fd2avid.order.characters import trim

_UNNAMED = "kolonne"
"""What a column with no name is called, before its number."""
_MOST_DIGITS = 9
_LIKE_A_VALUE = re.compile(r"[-+]?[0-9][-+0-9.,:/ T]*")  # A number, a date or a time
_LONGEST_TITLE = 30  # In rows
SAMPLE_ROWS = 1000
"""How many rows show where the header and the columns are."""
CHUNK_CELLS = 1_200_000
_MOST_ROWS_IN_A_CHUNK = 30_000
_LONGEST_GAP = 1000
"""The most empty rows of a sheet that can be missing values. After more comes only a stray cell."""


class Row(NamedTuple):
    """A row of a CSV file or a sheet."""

    line: int
    cells: Sequence[str]
    typed: Sequence[bool] = ()
    """Which of a sheet's cells are not text."""
    column_numbers: Sequence[int] = ()
    """The sheet's column at each place. A row has no cells for the empty columns, of which there may be thousands."""

    def column_number(self, place: int) -> int:
        """The number in the file, from 1, of the column that has this place in the row."""
        return self.column_numbers[place] if self.column_numbers else place + 1

    @property
    def filled(self) -> list[str]:
        """The cells that are not blank."""
        return [cell for cell in self.cells if trim(cell)]

    @property
    def is_empty(self) -> bool:
        return not trim("".join(self.cells))


class GridFormat(InputFormat):
    """A format whose files are rows of cells, and so can also hold a dictionary."""

    takes_rows = True

    @abstractmethod
    def plain_rows(self, request: DataRequest, cache: ReaderCache, findings: Findings, most: int) -> list[Row]:
        """Up to `most` rows that are not empty, with no header looked for. Each cell stands at its column's place."""


class Grid(DataFile):
    """A table of cells under a header. Raises `Unreadable` if it has no header.

    A sheet gives no empty `rows`, since there may be millions.
    """

    def __init__(
        self,
        rows: Iterator[Row],
        stored: Stored,
        request: DataRequest,
        share_read: Callable[[], float],
        findings: Findings,
    ) -> None:
        self._stored = stored
        self._file = request.name
        self._findings = findings
        self._share_read = share_read
        sample = list(islice(rows, SAMPLE_ROWS))
        self.header = self._find_header(sample, request)
        self.first_records = [row for row in sample if row.line > self.header.line]
        self.rows: Iterable[Row] = chain(self.first_records, rows)
        """The rows under the header. A format may put a check of its own around them."""
        self.places = _columns_in_use([self.header, *self.first_records])
        """Where each variable stands in a row, from 0."""
        self.variables = _variables(self.header, self.places, stored)

    def chunks(self) -> Iterator[Chunk]:
        records = self._records()
        size = min(max(CHUNK_CELLS // len(self.places), 1), _MOST_ROWS_IN_A_CHUNK)
        while rows := list(islice(records, size)):
            columns = self._columns([row.cells for row in rows], "", pl.String())
            typed = (
                self._columns([row.typed for row in rows], False, pl.Boolean()) if self._stored is Stored.CELL else None
            )
            yield Chunk(columns, pl.Series([row.line for row in rows]), self._share_read(), typed)

    def _find_header(self, sample: list[Row], request: DataRequest) -> Row:
        header = find_header(sample, request.expected_names)
        if header is None:
            raise Unreadable(rules.SOURCE_WITHOUT_ROWS, self._file)
        if has_only_values(header) and not names_found(header, request.expected_names):
            raise Unreadable(rules.SOURCE_WITHOUT_HEADER, self._file, header.line, value=" | ".join(header.filled))
        for row in sample:
            if row.line < header.line and not row.is_empty:
                self._findings.add(rules.TITLE_LEFT_OUT, self._file, row.line, value=" | ".join(row.filled))
        return header

    def _records(self) -> Iterator[Row]:
        """The rows that are records. An empty one is left out, unless it is a lone column's missing value.

        It is that between two other rows, and also as a CSV file's `""` after the last value, as pandas writes it.
        """
        is_a_sheet = self._stored is Stored.CELL
        is_a_lone_field = not is_a_sheet and len(self.header.cells) == 1
        places = set(self.places)
        has_gaps = self.places[-1] >= len(places)
        empty_rows: list[Row] = []
        last_line = self.header.line
        for row in self.rows:
            if row.is_empty and not (is_a_lone_field and row.cells == [""]):
                empty_rows.append(row)
                continue
            skipped = range(last_line + 1, row.line) if is_a_sheet else [empty.line for empty in empty_rows]
            if skipped and self._are_missing_values(skipped):
                self._report_rows(rules.BLANK_LINE_AS_RECORD, skipped)
                yield from (Row(line, ()) for line in skipped)
            elif skipped:
                self._report_rows(rules.EMPTY_ROWS_LEFT_OUT, skipped)
            empty_rows.clear()
            last_line = row.line
            if has_gaps or len(row.cells) > len(places):
                self._report_values_outside(places, row)
            yield row
        if not is_a_sheet:
            could_be_records = [row.line for row in empty_rows if len(places) == 1 or len(row.cells) > 1]
            self._report_rows(rules.EMPTY_ROWS_LEFT_OUT, could_be_records)

    def _are_missing_values(self, empty_lines: Sequence[int]) -> bool:
        """Whether these empty rows between two others are records, which they can be only in a lone column."""
        is_a_leap = self._stored is Stored.CELL and len(empty_lines) > _LONGEST_GAP
        return len(self.places) == 1 and not is_a_leap

    def _report_rows(self, rule: Rule, lines: Sequence[int]) -> None:
        examples = tuple(Example(line, None) for line in lines[:MAX_EXAMPLES])
        self._findings.add_occurrences(rule, self._file, Occurrences(len(lines), examples))

    def _report_values_outside(self, places: set[int], row: Row) -> None:
        for place, cell in enumerate(row.cells):
            if place not in places and trim(cell):
                column = row.column_number(place)
                self._findings.add(rules.VALUE_OUTSIDE_COLUMNS, self._file, row.line, value=cell, column=column)

    def _columns(self, rows: Sequence[Sequence[object]], filling: object, dtype: pl.DataType) -> list[pl.Series]:
        width = self.places[-1] + 1
        padded = [row if len(row) >= width else [*row, *[filling] * (width - len(row))] for row in rows]
        columns = list(zip(*padded, strict=False))
        return [pl.Series(columns[place], dtype=dtype) for place in self.places]


def _columns_in_use(rows: Iterable[Row]) -> list[int]:
    return sorted({place for row in rows for place, cell in enumerate(row.cells) if trim(cell)})


def _variables(header: Row, places: list[int], stored: Stored) -> list[SourceVariable]:
    """A variable for each column. One with no name goes by its number, as `kolonne_3`, and a second `x` is `x_2`."""
    headings = [heading_of(header.cells[place]) if place < len(header.cells) else "" for place in places]
    in_the_header = set(headings)
    taken: set[str] = set()
    variables = []
    for place, heading in zip(places, headings, strict=True):
        name = stem = heading or f"{_UNNAMED}_{header.column_number(place)}"
        number = 1
        while name in taken or (name != heading and name in in_the_header):
            number += 1
            name = f"{stem}_{number}"
        taken.add(name)
        variables.append(SourceVariable(name, stored, heading=None if name == heading else heading))
    return variables


def find_header(rows: Sequence[Row], expected_names: Collection[str]) -> Row | None:
    """The header: the row that has most of `expected_names`, or else the first that is about as wide as the table.

    None if all rows are empty.
    """
    rows = [row for row in rows if not row.is_empty]
    if not rows:
        return None
    top = rows[:_LONGEST_TITLE]
    best = max(top, key=lambda row: names_found(row, expected_names))
    if 2 * names_found(best, expected_names) > len(expected_names):
        return best

    widest = max(len(row.filled) for row in top)
    first, *later = [row for row in top if 2 * len(row.filled) > widest]
    above = top[: top.index(first)]
    if above and not _has_only_words(first) and _names_the_last_column(above[-1], first):
        return above[-1]
    if later and len(first.filled) < widest == len(later[0].filled) and _has_only_words(later[0]):
        stands_apart = later[0].line > first.line + 1
        if stands_apart or not _has_only_words(first):  # Such as `Udtrukket;2019-11-15`
            return later[0]
    return first


def names_found(row: Row, expected_names: Collection[str]) -> int:
    """How many of the variables that the study file describes are named in this row.

    In a row that has any of their names, a blank counts as `kolonne_3`, and a name that is repeated as `x_2`.
    """
    expected = {sql.folded(heading_of(name)) for name in expected_names}
    headings = Counter(sql.folded(heading_of(cell)) for cell in row.cells)
    found = expected & headings.keys()
    if not found:
        return 0
    named_columns = {row.column_number(place) for place, cell in enumerate(row.cells) if trim(cell)}
    return len(found) + sum(_would_be_given(name, headings, named_columns) for name in expected - found)


def _would_be_given(name: str, headings: Counter[str], named_columns: set[int]) -> bool:
    """Whether a column would get this name under a header that has these `headings`, in these columns."""
    stem, _, digits = name.rpartition("_")
    if not (digits.isascii() and digits.isdigit() and len(digits) < _MOST_DIGITS):
        return False
    number = int(digits)
    if stem == sql.folded(_UNNAMED):
        return number not in named_columns
    return 2 <= number <= headings[stem]


def heading_of(cell: str) -> str:
    """A column's name, on one line."""
    return " ".join(cell.split())


def has_only_values(row: Row) -> bool:
    """Whether no cell could be a name, or one is a CPR number, which shows that the others are values too."""
    numbers = filter(None, (read_cpr_number(trim(cell)) for cell in row.filled))
    if any(number.has_hyphen for number in numbers):
        return True
    return all(_LIKE_A_VALUE.fullmatch(trim(cell)) for cell in row.filled)


def _names_the_last_column(row: Row, record: Row) -> bool:
    """Whether a row names the record's last column. No title does, but R's header does, though it lacks a name."""
    last = max(place for place, cell in enumerate(record.cells) if trim(cell))
    return last < len(row.cells) and bool(trim(row.cells[last])) and _has_only_words(row)


def _has_only_words(row: Row) -> bool:
    return not any(_LIKE_A_VALUE.fullmatch(trim(cell)) for cell in row.filled)
