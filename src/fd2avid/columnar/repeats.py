"""Working on a series' distinct texts, in place of on every cell."""

import polars as pl

SAMPLE = 2_000


def is_repetitive(texts: pl.Series) -> bool:
    """Whether a few texts fill the series. It is a guess from a sample, and may decide only how fast a result comes."""
    if len(texts) < SAMPLE:
        return False
    sample = texts.sample(SAMPLE, with_replacement=True, seed=0)
    return sample.n_unique() <= SAMPLE // 10


def distinct(texts: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The distinct texts, and for each cell the place of its text among them. No cell may be NULL."""
    unique = texts.unique(maintain_order=True)
    places = texts.cast(pl.Enum(unique)).to_physical().cast(pl.UInt32)
    return unique, places
