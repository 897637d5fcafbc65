"""A selection of a block's cells, such as those of all its integers, or those that break a rule."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.series import counting

Key = TypeVar("Key", bound=Hashable)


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
            longest = self._work_out_positions(row_count * 9 // 8)
            self._longest = longest
        return Positions(longest.places.head(cell_count), longest.columns.head(cell_count))

    def _work_out_positions(self, row_count: int) -> Positions:
        steps = counting(row_count * len(self))
        rows = steps // len(self)
        columns = pl.Series(self.numbers, dtype=pl.UInt32)[steps % len(self)]
        return Positions(rows * self._width + columns, columns)


def group_columns(width: int, key_of: Callable[[int], Key]) -> dict[Key, ColumnGroup]:
    """The columns, grouped by what `key_of` says of each one's number."""
    members: dict[Key, list[int]] = {}
    for number in range(width):
        members.setdefault(key_of(number), []).append(number)
    return {key: ColumnGroup(width, numbers) for key, numbers in members.items()}
