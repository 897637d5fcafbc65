"""A block: some whole rows of a table, as one long series of texts.

    id;name          texts:   "1"  "Anna"  "2"  "Bo"
    1;Anna           place:    0     1      2    3      (row * width + column)
    2;Bo             lines:    2            3

So the number of calls to polars does not depend on how wide a table is, and no Python runs for each cell.

`Cells` is a selection from a block, such as all its integers, or the cells that break a rule. `ColumnGroup` selects
the cells of some columns.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, TypeVar

import polars as pl

from fd2avid.columnar.series import counting

Key = TypeVar("Key", bound=Hashable)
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


@dataclass(frozen=True)
class Cells:
    """Some of a block's cells. The three series are equally long, and in the order of the rows."""

    texts: pl.Series
    """String: what each cell says."""
    columns: pl.Series
    """UInt32: the number of each cell's column, from 0."""
    places: pl.Series
    """UInt32: where each cell is in `block.texts`."""
    block: Block

    @classmethod
    def loose(cls, texts: pl.Series, columns: pl.Series | None = None, lines: pl.Series | None = None) -> "Cells":
        """Cells for texts that come from no block, such as codes. Their places count from 0."""
        zeros = pl.zeros(len(texts), pl.UInt32, eager=True)
        block = Block(texts, zeros if lines is None else lines, width=1)
        return cls(texts, zeros if columns is None else columns, counting(len(texts)), block)

    def __len__(self) -> int:
        return len(self.texts)

    @property
    def rows(self) -> pl.Series:
        """The number of each cell's row in the block."""
        return self.places // self.block.width

    @property
    def lines(self) -> pl.Series:
        """The line that each cell's row starts on."""
        return self.block.lines[self.rows]

    @property
    def byte_lengths(self) -> pl.Series:
        return self.texts.str.len_bytes()

    def where(self, mask: pl.Series) -> "Cells":
        """The cells for which `mask` is true."""
        return Cells(self.texts.filter(mask), self.columns.filter(mask), self.places.filter(mask), self.block)

    def matching(self, pattern: str) -> "Cells":
        """The cells whose whole text matches `pattern`."""
        if not self:
            return self
        return self.where(self.texts.str.contains(f"^(?:{pattern})$"))

    def none(self) -> "Cells":
        """An empty selection from the same block."""
        return Cells(self.texts.clear(), self.columns.clear(), self.places.clear(), self.block)

    def with_texts(self, texts: pl.Series) -> "Cells":
        """The same cells, saying something else."""
        return Cells(texts, self.columns, self.places, self.block)


def rewritten(block: Block, changes: Iterable[Cells]) -> Block:
    """`block` with the texts of `changes` in their places. Where two have the same cell, the later one wins."""
    texts = block.texts.clone()
    for change in changes:
        if change:
            texts.scatter(change.places, change.texts)
    return block.with_texts(texts)


class Positions(NamedTuple):
    """Where a group's cells are in a block, row by row. Both series are UInt32."""

    places: pl.Series
    columns: pl.Series


_FEW_CELLS = 1_000
_NO_POSITIONS = Positions(pl.Series(dtype=pl.UInt32), pl.Series(dtype=pl.UInt32))


class ColumnGroup:
    """Some of the columns of a table that has `width` of them, in any order."""

    def __init__(self, width: int, numbers: Iterable[int]) -> None:
        self._width = width
        self.numbers = tuple(numbers)
        self._longest = _NO_POSITIONS

    def __len__(self) -> int:
        return len(self.numbers)

    def cells(self, block: Block) -> Cells:
        """The block's cells in these columns."""
        places, columns = self.positions(block.row_count)
        return Cells(block.texts[places], columns, places, block)

    def positions(self, row_count: int) -> Positions:
        """Where the cells of these columns are in a block of `row_count` rows."""
        cell_count = row_count * len(self)
        longest = self._longest
        if len(longest.places) < cell_count:
            # For speed: blocks are about equally long, so with a little to spare this is done once or twice.
            work_out = _cached_positions if cell_count < _FEW_CELLS else _positions
            longest = work_out(self._width, self.numbers, row_count * 9 // 8)
            self._longest = longest
        return Positions(longest.places.head(cell_count), longest.columns.head(cell_count))


def _positions(width: int, numbers: tuple[int, ...], row_count: int) -> Positions:
    steps = counting(row_count * len(numbers))
    rows = steps // len(numbers)
    columns = pl.Series(numbers, dtype=pl.UInt32)[steps % len(numbers)]
    return Positions(rows * width + columns, columns)


_cached_positions = lru_cache(256)(_positions)
"""`_positions` for small blocks. For speed: the cache saves about a tenth of exporting 5,000 code tables to FGS."""


def group_columns(width: int, key_of: Callable[[int], Key]) -> dict[Key, ColumnGroup]:
    """The columns, grouped by what `key_of` says of each one's number."""
    members: dict[Key, list[int]] = {}
    for number in range(width):
        members.setdefault(key_of(number), []).append(number)
    return {key: ColumnGroup(width, numbers) for key, numbers in members.items()}
