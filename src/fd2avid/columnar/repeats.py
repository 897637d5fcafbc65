"""Working on a series' distinct texts, in place of on every cell."""

import polars as pl

SAMPLE = 2_000


def is_repetitive(text: pl.Series) -> bool:
    """A guess from a sample, which decides only how quickly a result is reached."""
    return len(text) >= SAMPLE and text.sample(SAMPLE, with_replacement=True, seed=0).n_unique() <= SAMPLE // 10


def distinct(text: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The distinct texts, and each cell's place among them. No cell may be NULL."""
    texts = text.unique(maintain_order=True)
    return texts, text.cast(pl.Enum(texts)).to_physical().cast(pl.UInt32)
