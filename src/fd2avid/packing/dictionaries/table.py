"""What the kinds of dictionary have in common: each reads a `DictionaryTable`, and makes `Statement`s of its rows."""

import sys
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.rules import Rule
from fd2avid.formats.data_file import DataRequest, ReaderCache
from fd2avid.formats.sheets.grid import GridFormat, Row, heading_of
from fd2avid.order.characters import trim

ALL_ROWS = sys.maxsize


class Headings(NamedTuple):
    """The header by which a kind of dictionary is known."""

    spellings: Mapping[str, tuple[str, ...]]
    """For each column, the headings that it may have, in lower case."""
    needed: set[str]
    """The columns that it cannot do without."""

    def columns_in(self, row: Row) -> list[str | None]:
        """For each cell of a row, the column that it is the heading of, if any."""
        by_heading = {heading: column for column, headings in self.spellings.items() for heading in headings}
        return [by_heading.get(heading_of(cell).casefold()) for cell in row.cells]

    def header_among(self, rows: list[Row]) -> Row | None:
        """The row with most of the headings, if it has those needed. A title above it may be the word `Variable`."""
        candidates = [row for row in rows if self.needed.issubset(self.columns_in(row))]
        return max(candidates, key=lambda row: len(set(self.columns_in(row)) - {None}), default=None)


class Statement(NamedTuple):
    """Something that a line of a dictionary says of one variable."""

    file: str
    line: int | None
    variable: str
    description: str = ""
    code: str = ""
    label: str = ""
    """The label of `code`."""
    is_missing: bool = False
    """Whether `code` is a user code."""
    note: Rule | None = None
    """A note that is to name the variable, in its blank `names`."""
    is_stored_number: bool = False
    """Whether `code` is a sheet's own number, whose point is a decimal point whatever `decimal_mark` says."""


class GridSource(NamedTuple):
    """A CSV file or a sheet, and what it takes to read it."""

    grid_format: GridFormat
    request: DataRequest
    cache: ReaderCache

    @property
    def is_in_a_workbook(self) -> bool:
        return self.grid_format.selector is not None

    def sheets(self) -> list[str]:
        """The sheets of the workbook that are in use. A CSV file has none."""
        return self.grid_format.selections_in(self.request.file, self.cache)

    def in_sheet(self, sheet: str) -> "GridSource":
        return self._replace(request=self.request._replace(selection=sheet))

    def rows(self, most: int, findings: Findings) -> list[Row]:
        return self.grid_format.plain_rows(self.request, self.cache, findings, most)


class DictionaryTable:
    """The rows under a dictionary's header. Raises `Unreadable` if two headings mean the same."""

    def __init__(self, rows: list[Row], header: Row, headings: Headings, source: GridSource) -> None:
        self.file = source.request.name
        self.header = header
        self._headings = headings
        self._rows = [row for row in rows if row.line > header.line]
        self._width = max(len(row.cells) for row in rows) if source.is_in_a_workbook else len(header.cells)
        """The most cells that a row may fill. More in a CSV file means that a separator has split a text."""
        self.places: dict[str, int] = {}
        """Where each of the known columns stands in a row, if the table has it."""
        for place, column in enumerate(headings.columns_in(header)):
            if column and self.places.setdefault(column, place) != place:
                first, second = self.heading(column), heading_of(header.cells[place])
                raise Unreadable(rules.DICTIONARY_COLUMN_TWICE, self.file, header.line, first=first, second=second)

    def heading(self, column: str) -> str:
        """A known column's heading as the table spells it."""
        return heading_of(self.header.cells[self.places[column]])

    def records(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row's line, and its text in each known column. Raises `Unreadable` at a row that is too long."""
        for row in self._rows:
            if any(map(trim, row.cells[self._width :])):
                raise Unreadable(rules.LONG_ROW, self.file, row.line, found=len(row.cells), expected=self._width)
            texts = {column: trim(row.cell(place)) for column, place in self.places.items()}
            yield row.line, dict.fromkeys(self._headings.spellings, "") | texts

    def typed_lines(self, column: str) -> set[int]:
        """The lines in which a sheet's cell in this column is not text."""
        return {row.line for row in self._rows if column in self.places and row.is_typed(self.places[column])}

    def other_places(self) -> list[int]:
        """Where the columns stand that are not known."""
        return [place for place in range(self._width) if place not in self.places.values()]

    def report_filled(self, rule: Rule, places: Collection[int], findings: Findings) -> None:
        """Name the columns at these places that hold any text. One with no heading goes by its number."""
        filled = {place for row in self._rows for place, cell in enumerate(row.cells) if trim(cell)}
        names = [heading_of(self.header.cell(place)) or str(place + 1) for place in places if place in filled]
        if names:
            findings.add(rule, self.file, self.header.line, columns=", ".join(names))
