"""Which of the first rows names the columns."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from fd2avid.order import sql
from fd2avid.order.characters import trim

_LIKE_A_VALUE = re.compile(r"[-+]?[0-9][-+0-9.,:/ T]*")  # A number, a date or a time
_LONGEST_TITLE = 30  # In rows


class Row(NamedTuple):
    """A row of a CSV file or a sheet."""

    line: int
    cells: Sequence[str]
    typed: Sequence[bool] = ()
    """In a sheet, which cells are not text."""

    @property
    def filled(self) -> list[str]:
        """The cells that are not blank."""
        return [cell for cell in self.cells if trim(cell)]

    @property
    def is_empty(self) -> bool:
        return not trim("".join(self.cells))


def heading_of(cell: str) -> str:
    """A column's name, on one line."""
    return " ".join(cell.split())


def names_found(row: Row, expected_names: Collection[str]) -> int:
    """How many of the variables that the study file describes are named in this row."""
    expected = {sql.folded(heading_of(name)) for name in expected_names}
    return len(expected & {sql.folded(heading_of(cell)) for cell in row.cells})


def find_header(rows: Sequence[Row], expected_names: Collection[str]) -> Row | None:
    """The row that has most of `expected_names`, or else the first that is about as wide as the table.

    None if all are empty.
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


def has_only_values(row: Row) -> bool:
    """Whether no cell could be a name."""
    return all(_LIKE_A_VALUE.fullmatch(trim(cell)) for cell in row.filled)


def _names_the_last_column(row: Row, record: Row) -> bool:
    """A title does not, but a header does that lacks some names, as R's lacks that of its row numbers."""
    last = max(place for place, cell in enumerate(record.cells) if trim(cell))
    return last < len(row.cells) and bool(trim(row.cells[last])) and _has_only_words(row)


def _has_only_words(row: Row) -> bool:
    return not any(_LIKE_A_VALUE.fullmatch(trim(cell)) for cell in row.filled)
