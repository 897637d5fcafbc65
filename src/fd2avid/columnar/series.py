"""Small things that polars' series lack, or do slowly.

For speed, code that runs on every block writes `series[places]` and not `series.gather(places)`, which plans a query.
"""

from functools import cache

import polars as pl

_NULL = pl.Series([None], dtype=pl.String)
_LONGEST_CACHED_BITS = 22
SAMPLE = 2_000
"""How many texts `is_repetitive` looks at."""


def counting(length: int) -> pl.Series:
    """0, 1, 2 and so on, as UInt32."""
    return pl.int_range(length, dtype=pl.UInt32, eager=True)


def as_one_text(data: bytes) -> pl.Series | None:
    """String: all of `data` as a single text. None if it is not UTF-8."""
    try:
        return pl.Series([data], dtype=pl.Binary).cast(pl.String)
    except pl.exceptions.PolarsError:
        return None


def true_places(mask: pl.Series) -> pl.Series:
    """Where `mask` is true. For speed: filtering a ready row of numbers beats `mask.arg_true()`, by 5% of a run."""
    bits = len(mask).bit_length()
    if bits > _LONGEST_CACHED_BITS:
        return mask.arg_true()
    return _counting_to_power_of_two(bits).head(len(mask)).filter(mask)


@cache
def _counting_to_power_of_two(bits: int) -> pl.Series:
    return counting(1 << bits)


def null_unless(present: pl.Series, texts: pl.Series) -> pl.Series:
    """`texts` where `present` is true, and NULL elsewhere."""
    if present.all():
        return texts
    return texts.zip_with(present, _NULL)


def has_any(texts: pl.Series, characters: str) -> bool:
    """Whether any text has one of these characters. For speed: one search of all takes half as long as one of each."""
    return bool(texts.str.join("").str.contains(f"[{characters}]").item())


def detached(texts: pl.Series) -> pl.Series:
    """A copy of `texts` to keep. A few texts taken from a block would otherwise keep all of its memory alive."""
    return texts.str.strip_prefix("")


def without_final_zeros(text: pl.Expr) -> pl.Expr:
    """One spelling for decimals, or time stamps, that differ only in zeros at the end of the fraction."""
    has_fraction = text.str.contains(r"[0-9]\.[0-9]+$")
    shortest = text.str.strip_chars_end("0").str.strip_suffix(".")
    return pl.when(has_fraction).then(shortest).otherwise(text)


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
