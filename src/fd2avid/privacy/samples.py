"""For each column, a sample of the distinct values that have the shape of a CPR number.

A value's hash is its rank, and the sample is the values of the lowest ranks. So it is spread over the whole table,
even a sorted one, and a value that stands for "unknown" in most rows counts once.

For speed, few values are read. One that ranks above a full sample is not, and neither is a column that has shown itself
to hold amounts. A thread that has not yet seen either only does more work.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.series import detached, true_places
from fd2avid.findings import cpr_numbers

_Values = pl.DataFrame
"""Some values of a table, each with its `column` (UInt32), `text` (String) and `rank` (UInt64)."""
_NO_VALUES = pl.DataFrame(schema={"column": pl.UInt32, "text": pl.String, "rank": pl.UInt64})
_SAMPLE_SIZE = 200
_HIGHEST_RANK = 2**64 - 1
_AFTER_THE_DIGITS = ":"
_SURELY_AMOUNTS = 1_000
"""How many long numbers with a fraction show a column to hold amounts, if no value has had the shape yet."""
_CELLS_AT_A_TIME = 3_000_000


class CprCandidates(NamedTuple):
    """The values of one block that may belong in a sample."""

    values: _Values | None
    cells_seen: int


class CprSamples:
    """The samples of one table's columns.

    Call `observe` on each block, in any thread, and `add` what it returns in the blocks' order.
    """

    def __init__(self, is_sampled: Sequence[bool]) -> None:
        """`is_sampled` says of each column whether it could hold such numbers."""
        self._is_sampled = pl.Series(is_sampled, dtype=pl.Boolean)
        self._highest_ranks = pl.Series([_HIGHEST_RANK] * len(is_sampled), dtype=pl.UInt64)
        self._amounts: Counter[int] = Counter()
        self._samples = _NO_VALUES
        self._waiting: list[_Values] = []
        self._cells_seen = 0
        self._next_stop = 0

    def observe(self, block: Block) -> CprCandidates:
        return CprCandidates(self._candidates_in(block), len(block.texts))

    def add(self, candidates: CprCandidates, /) -> None:
        if candidates.values is not None:
            self._waiting.append(candidates.values)
        self._cells_seen += candidates.cells_seen
        if self._cells_seen >= self._next_stop:  # Often at first, when it is the most likely to spare later work.
            self._take_in_waiting()
            self._next_stop = self._cells_seen + min(self._cells_seen, _CELLS_AT_A_TIME)

    def by_column(self) -> dict[int, list[str]]:
        """The sample of each column that has any such value, in the order of the columns."""
        self._take_in_waiting()
        if self._samples.is_empty():
            return {}
        return dict(self._samples.group_by("column").agg("text").sort("column").iter_rows())

    def _candidates_in(self, block: Block) -> _Values | None:
        lengths = block.texts.str.len_bytes()
        places = true_places((lengths >= cpr_numbers.SHORTEST) & (lengths <= cpr_numbers.LONGEST))
        places = places.filter(self._is_sampled[places % block.width])
        places = places.filter(block.texts[places] < _AFTER_THE_DIGITS)
        if places.is_empty():
            return None
        texts, columns = block.texts[places], places % block.width
        ranks = texts.hash()
        kept = true_places(ranks <= self._highest_ranks[columns])
        if kept.is_empty():
            return None
        return pl.DataFrame({"column": columns[kept], "text": detached(texts[kept]), "rank": ranks[kept]})

    def _take_in_waiting(self) -> None:
        if not self._waiting:
            return
        candidates = pl.concat(self._waiting)
        self._waiting = []
        columns = candidates["column"]
        candidates = candidates.filter(self._is_sampled[columns] & (candidates["rank"] <= self._highest_ranks[columns]))
        has_shape = candidates["text"].str.contains(f"^{cpr_numbers.SHAPE}$")
        if has_shape.any():
            self._extend_samples(candidates.filter(has_shape))
        if not has_shape.all():
            self._give_up_amounts(candidates.filter(~has_shape))

    def _extend_samples(self, values: _Values) -> None:
        distinct = pl.concat([self._samples, values]).unique(["column", "rank"])
        samples = distinct.sort("rank").group_by("column").head(_SAMPLE_SIZE)
        self._samples = samples.with_columns(text=detached(samples["text"]))
        full = samples.group_by("column").agg(pl.col("rank").max(), pl.len()).filter(pl.col("len") == _SAMPLE_SIZE)
        self._highest_ranks = self._highest_ranks.clone().scatter(full["column"], full["rank"])

    def _give_up_amounts(self, values: _Values) -> None:
        of_amounts = values["column"].filter(values["text"].str.contains(".", literal=True))
        self._amounts.update(dict(of_amounts.value_counts().iter_rows()))
        with_many = {column for column, count in self._amounts.items() if count >= _SURELY_AMOUNTS}
        if given_up := with_many.difference(self._samples["column"].unique()):
            self._is_sampled = self._is_sampled.clone().scatter(sorted(given_up), False)
