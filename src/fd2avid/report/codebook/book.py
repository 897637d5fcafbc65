"""All that a codebook says. A value that may not be quoted is not here."""

from decimal import Decimal
from enum import Enum
from typing import NamedTuple

from fd2avid.model.kinds import Kind
from fd2avid.model.study import Study
from fd2avid.report.diagram import Diagram


class Withheld(Enum):
    """Why a variable's values are not quoted. The value is the key of the phrase that says so."""

    FREE_TEXT = "withheld free text"
    KEY = "withheld key"
    SERIAL = "withheld serial"
    CPR_NUMBERS = "withheld CPR numbers"


class Counts(NamedTuple):
    """A variable's cells. Each is counted once, so these add up to the rows."""

    valid: int
    null: int
    missing: int
    """Those with a user code or a special code."""
    not_of_the_type: int
    """Only a damaged AVID has any."""


class CodeRow(NamedTuple):
    code: str
    label: str | None
    cells: int
    is_missing: bool


class Codes(NamedTuple):
    """A variable's codes, and how many of its cells have none of them."""

    rows: list[CodeRow]
    other_valid: int
    other_missing: int
    whole_list_at: int | None
    """If `rows` has only the codes in use: the number of the variable, from 0, that has the whole list."""

    @property
    def highest_count(self) -> int:
        return max(self.other_valid, self.other_missing, *(row.cells for row in self.rows))


class Histogram(NamedTuple):
    edges: list[Decimal]
    """One more than there are bars. A bar has the values from its edge up to, but not including, the next."""
    counts: list[int]
    width: Decimal
    has_single_values: bool
    """Each bar is one integer."""


class NumberFigures(NamedTuple):
    """Of the valid numbers. What is None is not shown."""

    least: Decimal | None
    mean: Decimal | None
    greatest: Decimal | None
    histogram: Histogram | None


class VariableEntry(NamedTuple):
    name: str
    description: str
    kind: Kind
    sql_type: str
    notation: str
    counts: Counts
    codes: Codes | None = None
    numbers: NumberFigures | None = None
    period: tuple[str, str] | None = None
    """The first and the last date, time or time stamp."""
    withheld: Withheld | None = None
    lengths: tuple[int, int] | None = None
    """Of the shortest and the longest valid value, where values are withheld."""


class DataSetChapter(NamedTuple):
    name: str
    description: str
    rows: int
    variables: list[VariableEntry]


class Codebook(NamedTuple):
    package_id: str
    study: Study
    diagram: Diagram
    data_sets: list[DataSetChapter]
    """In the order of the diagram's boxes."""
    hides_values: bool
