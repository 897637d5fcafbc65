"""The first and the last date or time stamp in each column, which a note gives."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.cells import Cells

_FEW_COLUMNS = 10


class DateRange(NamedTuple):
    """As they are written, and so compared as text."""

    first: str
    last: str


DateRanges = dict[int, DateRange]
"""By the number of the column. One that has no dates is left out."""


def date_ranges(cells: Cells, columns: Sequence[int]) -> DateRanges:
    """`cells` are well-formed values from these columns."""
    if len(columns) > _FEW_COLUMNS:
        dates = pl.DataFrame({"column": cells.columns, "date": cells.texts})
        ends = dates.group_by("column").agg(first=pl.col("date").min(), last=pl.col("date").max())
        return {column: DateRange(first, last) for column, first, last in ends.iter_rows()}
    # For speed: grouping has a fixed cost, and threads must take turns at it.
    ranges = {}
    for column in columns:
        texts = cells.texts.filter(cells.columns == column)
        if len(texts):
            ranges[column] = DateRange(str(texts.min()), str(texts.max()))
    return ranges


def widen(ranges: DateRanges, more: DateRanges) -> None:
    """Make `ranges` reach over `more` too."""
    for column, new in more.items():
        old = ranges.get(column, new)
        ranges[column] = DateRange(min(old.first, new.first), max(old.last, new.last))
