"""A selection of a block's cells, such as those of all its integers, or those that break a rule."""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.series import counting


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
        """Texts that come from no block, such as codes. Their places count from 0."""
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
