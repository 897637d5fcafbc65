"""Counts and first examples per column, kept small however many cells are hit."""

from collections.abc import Hashable, Iterator
from typing import Generic, TypeVar

import polars as pl

from fd2avid.columnar.grid import detached
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences

K = TypeVar("K", bound=Hashable)
_PARTS = 16


class Tally(Generic[K]):
    def __init__(self) -> None:
        self._counts: dict[K, list[pl.DataFrame]] = {}
        self._examples: dict[K, list[pl.DataFrame]] = {}

    def count(self, key: K, hits: pl.DataFrame) -> None:
        """Count `hits` by their `column`, with no examples."""
        if len(hits):
            self._counts.setdefault(key, []).append(hits["column"].value_counts(name="count"))

    def add(self, key: K, hits: pl.DataFrame, lines: pl.Series, width: int = 1) -> None:
        """Count `hits`, which are in order of `at`, and keep the first few `text`s of each `column`."""
        if len(hits):
            self.count(key, hits)
            first = hits.select("column", "at", "text").group_by("column").head(MAX_EXAMPLES)
            line = lines[first["at"] // width].cast(pl.Int64)
            examples = pl.DataFrame({"column": first["column"], "line": line, "text": detached(first["text"])})
            self._examples.setdefault(key, []).append(examples)

    def merge(self, other: "Tally[K]") -> None:
        for ours, theirs, reduce in ((self._counts, other._counts, _summed), (self._examples, other._examples, _first)):
            for key, parts in theirs.items():
                merged = ours.get(key, []) + parts
                ours[key] = [reduce(merged)] if len(merged) > _PARTS else merged

    def __iter__(self) -> Iterator[K]:
        return iter(self._counts)

    def totals(self, key: K) -> dict[int, int]:
        return dict(_summed(self._counts[key]).iter_rows()) if key in self._counts else {}

    def occurrences(self, key: K) -> Iterator[tuple[int, Occurrences]]:
        examples: dict[int, list[Example]] = {}
        if key in self._examples:
            for column, line, text in _first(self._examples[key]).iter_rows():
                examples.setdefault(column, []).append(Example(line, text))
        for column, total in sorted(self.totals(key).items()):
            yield column, Occurrences(total, tuple(examples.get(column, ())))


def _summed(parts: list[pl.DataFrame]) -> pl.DataFrame:
    if len(parts) == 1:
        return parts[0]
    return pl.concat(parts, how="vertical_relaxed").group_by("column").agg(pl.col("count").cast(pl.Int64).sum())


def _first(parts: list[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat(parts).sort("line", maintain_order=True).group_by("column").head(MAX_EXAMPLES)
