"""Frames that are summed up block by block, in bounded memory."""

from collections.abc import Callable

import polars as pl

Values = pl.DataFrame
"""Cells that are not NULL, in the order of the rows: `column` (UInt32), `text` (String) and `count` (Int64).

A row stands for `count` cells with that text.
"""
_FEW_ROWS = 50_000
_MOST_PARTS = 200


class RunningSum:
    """`combine` makes a frame shorter, and takes its own results as well as new parts."""

    def __init__(self, combine: Callable[[pl.DataFrame], pl.DataFrame]) -> None:
        self._combine = combine
        self._parts: list[pl.DataFrame] = []
        self._row_count = 0

    def add(self, part: pl.DataFrame) -> None:
        self._parts.append(part)
        self._row_count += len(part)
        # Combining goes through all that is kept, so it waits until that has doubled.
        if self._row_count > 2 * len(self._parts[0]) + _FEW_ROWS or len(self._parts) > _MOST_PARTS:
            self._parts = [self._combine(pl.concat(self._parts))]
            self._row_count = len(self._parts[0])

    def total(self) -> pl.DataFrame:
        """It has neither rows nor columns if nothing was added."""
        return self._combine(pl.concat(self._parts)) if self._parts else pl.DataFrame()
