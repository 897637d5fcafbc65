"""Finding the header among the first rows of a CSV file or a sheet, and the variables that it names."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from fd2avid.findings.cpr_numbers import read_cpr_number
from fd2avid.formats.data_file import SourceVariable, Stored
from fd2avid.order import sql
from fd2avid.order.characters import trim

_UNNAMED = "kolonne"
"""What a column with no name is called, before its number."""
_MOST_DIGITS = 9
_LIKE_A_VALUE = re.compile(r"[-+]?[0-9][-+0-9.,:/ T]*")
LONGEST_TITLE = 30
"""Among how many filled rows the header is looked for."""


class Row(NamedTuple):
    """A row of a CSV file or a sheet."""

    line: int
    cells: Sequence[str]
    typed: Sequence[bool] = ()
    """Which of a sheet's cells are not text."""
    column_numbers: Sequence[int] = ()
    """The sheet's column at each place. A row has no cells for the empty columns, of which there may be thousands."""
    extra_lines: int = 0
    """How many lines above it start no row in Excel: a CSV file's `sep=`, and those that go on with a quoted value."""

    @property
    def number(self) -> int:
        """The row's number as Excel shows it."""
        return self.line - self.extra_lines

    def is_typed(self, place: int) -> bool:
        return place < len(self.typed) and self.typed[place]

    def cell(self, place: int) -> str:
        """The cell at this place, which is empty if the row is shorter."""
        return self.cells[place] if place < len(self.cells) else ""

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


def variables_of(header: Row, descriptions: Row | None, places: list[int], stored: Stored) -> list[SourceVariable]:
    """A variable for each column. One with no name goes by its number, as `kolonne_3`, and a second `x` is `x_2`."""
    headings = [heading_of(header.cell(place)) for place in places]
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
        label = descriptions.cell(place) if descriptions else ""
        variables.append(SourceVariable(name, stored, label, heading=None if name == heading else heading))
    return variables


def find_header(rows: Sequence[Row], expected_names: Collection[str]) -> Row | None:
    """The header: the row that has most of `expected_names`, or else the first that is about as wide as the table.

    None if all rows are empty.
    """
    rows = [row for row in rows if not row.is_empty]
    if not rows:
        return None
    top = rows[:LONGEST_TITLE]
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


def is_like_a_value(cell: str) -> bool:
    """Whether a cell looks like a number, a date or a time."""
    return bool(_LIKE_A_VALUE.fullmatch(trim(cell)))


def has_only_values(row: Row) -> bool:
    """Whether no cell could be a name, or one is a CPR number, which shows that the others are values too."""
    numbers = filter(None, (read_cpr_number(trim(cell)) for cell in row.filled))
    if any(number.has_hyphen for number in numbers):
        return True
    return all(is_like_a_value(cell) for cell in row.filled)


def _names_the_last_column(row: Row, record: Row) -> bool:
    """Whether a row names the record's last column. No title does, but R's header does, though it lacks a name."""
    last = max(place for place, cell in enumerate(record.cells) if trim(cell))
    return bool(trim(row.cell(last))) and _has_only_words(row)


def _has_only_words(row: Row) -> bool:
    return not any(is_like_a_value(cell) for cell in row.filled)
