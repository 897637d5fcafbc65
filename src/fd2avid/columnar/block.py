"""A block: some whole rows of a table, as one long series of texts.

    id;name          texts:   "1"  "Anna"  "2"  "Bo"
    1;Anna           place:    0     1      2    3      (row * width + column)
    2;Bo             lines:    2            3

So the number of calls to polars does not depend on how wide a table is, and no Python runs for each cell.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

import polars as pl

from fd2avid.columnar.series import counting

Rows = TypeVar("Rows", bound="Block")
MayHold = Callable[[int], bool]
"""A test of a byte, which says False if no cell of a block has it.

For speed: it lets whole searches be left out, which saves a fifth of converting a register.
"""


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


BlockPair = tuple[Block | None, Block | None]
"""Rows of the expected table, and as many of the actual. None stands for a table that has ended."""


def in_step(
    expected_blocks: Iterator[Rows], actual_blocks: Iterator[Rows]
) -> Iterator[tuple[Rows | None, Rows | None]]:
    """The rows of two tables, equally many at a time, as in a `BlockPair`. No block may be empty."""
    expected = next(expected_blocks, None)
    actual = next(actual_blocks, None)
    while expected and actual:
        row_count = min(expected.row_count, actual.row_count)
        yield _first_rows(expected, row_count), _first_rows(actual, row_count)
        expected = _rows_after(expected, row_count) or next(expected_blocks, None)
        actual = _rows_after(actual, row_count) or next(actual_blocks, None)
    while expected or actual:
        yield expected, actual
        expected = next(expected_blocks, None)
        actual = next(actual_blocks, None)


def _first_rows(block: Rows, row_count: int) -> Rows:
    return replace(block, texts=block.texts.head(row_count * block.width), lines=block.lines.head(row_count))


def _rows_after(block: Rows, row_count: int) -> Rows | None:
    if row_count == block.row_count:
        return None
    return replace(block, texts=block.texts.slice(row_count * block.width), lines=block.lines.slice(row_count))
