"""For each column, a sample of the distinct values that have the shape of a CPR number.

A value's hash is its rank, and the sample is the values of the lowest ranks. So it is spread over the whole table,
even a sorted one, and a value that stands for "unknown" in most rows counts once.
"""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.series import detached, true_places
from fd2avid.order.cpr import spelling

Sample = pl.DataFrame
"""`column`: UInt32, `text`: String and `rank`: UInt64."""
_SIZE = 200
_HIGHEST_RANK = 2**64 - 1


class CprSamples:
    """Call `observe` on each block, in any thread, and `add` what it returns."""

    def __init__(self, is_sampled: Sequence[bool]) -> None:
        """`is_sampled` says of each column whether it holds text or numbers."""
        self._is_sampled = pl.Series(is_sampled, dtype=pl.Boolean)
        self._parts: list[Sample] = []
        self._value_count = 0
        # For speed: a value that ranks above a full sample is dropped before it is read. A thread that still sees an
        # older and higher figure only does more work.
        self._highest_ranks = pl.Series([_HIGHEST_RANK] * len(is_sampled), dtype=pl.UInt64)

    def observe(self, block: Block) -> Sample | None:
        """The block's values that may belong in a sample."""
        lengths = block.texts.str.len_bytes()
        places = true_places((lengths >= spelling.SHORTEST) & (lengths <= spelling.LONGEST))
        places = places.filter(self._is_sampled[places % block.width])
        if places.is_empty():
            return None
        texts = block.texts[places]
        ranks = texts.hash()
        kept = true_places(ranks <= self._highest_ranks[places % block.width])
        kept = kept.filter(texts[kept].str.contains(f"^{spelling.SHAPE}$"))
        if kept.is_empty():
            return None
        return pl.DataFrame({"column": places[kept] % block.width, "text": detached(texts[kept]), "rank": ranks[kept]})

    def add(self, sample: Sample | None, /) -> None:
        if sample is None:
            return
        self._parts.append(sample)
        self._value_count += len(sample)
        if self._value_count >= 2 * len(self._parts[0]) or len(self._parts) == 1:
            self._combine()

    def by_column(self) -> dict[int, list[str]]:
        """The sample of each column that has any such value, in the order of the columns."""
        if not self._parts:
            return {}
        self._combine()
        return dict(self._parts[0].group_by("column").agg("text").sort("column").iter_rows())

    def _combine(self) -> None:
        distinct = pl.concat(self._parts).unique(["column", "rank"])
        sample = distinct.sort("rank").group_by("column").head(_SIZE)
        self._parts = [sample.with_columns(text=detached(sample["text"]))]
        self._value_count = len(sample)
        full = sample.group_by("column").agg(pl.col("rank").max(), pl.len()).filter(pl.col("len") == _SIZE)
        self._highest_ranks = self._highest_ranks.clone().scatter(full["column"], full["rank"])
