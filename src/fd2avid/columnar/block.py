"""A block: some whole rows of a table, as one long series of texts.

    id;name          texts:   "1"  "Anna"  "2"  "Bo"
    1;Anna           place:    0     1      2    3      (row * width + column)
    2;Bo             lines:    2            3

So the number of calls to polars does not depend on how wide a table is, and no Python runs for each cell.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import polars as pl

from fd2avid.columnar.series import counting

MayHold = Callable[[int], bool]
"""Given a byte, says False if no cell of a block has it. For speed: it lets a whole search be left out."""


def _may_hold_anything(byte: int) -> bool:
    return True


@dataclass(frozen=True)
class Block:
    """Some whole rows of a table."""

    texts: pl.Series
    """String: every cell, row by row. NULL is a missing value."""
    lines: pl.Series
    """Int64: the line of its file that each row starts on."""
    width: int
    """The number of cells in a row."""
    first_row: int = 0
    """How many rows of the table come before these."""
    may_hold: MayHold = _may_hold_anything

    @property
    def row_count(self) -> int:
        return len(self.lines)

    def column(self, number: int) -> pl.Series:
        """The texts of one column."""
        return self.texts[counting(self.row_count) * self.width + number]

    def with_texts(self, texts: pl.Series) -> "Block":
        """The same rows, with other texts in their cells."""
        return replace(self, texts=texts)
