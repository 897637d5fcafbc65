"""Taking the cells of some columns out of a block."""

from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from typing import NamedTuple, TypeVar

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import Cells
from fd2avid.columnar.series import counting

Key = TypeVar("Key", bound=Hashable)
_FEW_CELLS = 1_000


class Positions(NamedTuple):
    """Where a group's cells are in a block, row by row. Both series are UInt32."""

    places: pl.Series
    columns: pl.Series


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
        """Where those cells are in a block of `row_count` rows."""
        cell_count = row_count * len(self)
        longest = self._longest
        if len(longest.places) < cell_count:
            # For speed: blocks are about equally long, so with a little to spare this is done once or twice.
            work_out = _positions_of_few if cell_count < _FEW_CELLS else _positions
            longest = work_out(self._width, self.numbers, row_count * 9 // 8)
            self._longest = longest
        return Positions(longest.places.head(cell_count), longest.columns.head(cell_count))


def _positions(width: int, numbers: tuple[int, ...], row_count: int) -> Positions:
    steps = counting(row_count * len(numbers))
    rows = steps // len(numbers)
    columns = pl.Series(numbers, dtype=pl.UInt32)[steps % len(numbers)]
    return Positions(rows * width + columns, columns)


_positions_of_few = lru_cache(256)(_positions)  # For speed: thousands of code tables have much the same shape.


def group_columns(width: int, key_of: Callable[[int], Key]) -> dict[Key, ColumnGroup]:
    """The columns, grouped by what `key_of` says of each one's number."""
    members: dict[Key, list[int]] = {}
    for number in range(width):
        members.setdefault(key_of(number), []).append(number)
    return {key: ColumnGroup(width, numbers) for key, numbers in members.items()}
