"""Searching key stores for keys that are repeated, and for keys that another store lacks."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import polars as pl

from fd2avid.columnar import keys
from fd2avid.columnar.keys import NO_KEY_ROWS, KeyStore, bucket_ranges, readable
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences

_HASH_BYTES = 8


class Repeats(NamedTuple):
    """The rows whose key an earlier row has."""

    occurrences: Occurrences
    earlier_line: int | None
    """Where the key of the first example was first used. None if no key is repeated."""


def find_repeats(store: KeyStore) -> Repeats:
    """The rows of `store` whose key an earlier row has."""
    repeats = FoundRows()
    for buckets in bucket_ranges(store):
        if _may_have_repeats(store, buckets):
            for query in _repeated_rows(store, buckets):
                repeats.add(query)
    earlier_line = repeats.earliest[0]["earlier_line"] if repeats.earliest else None
    return Repeats(repeats.occurrences(), earlier_line)


def find_orphans(children: KeyStore, parents: KeyStore) -> Occurrences:
    """The rows of `children` whose key is not in `parents`."""
    orphans = FoundRows()
    for buckets in bucket_ranges(children, parents):
        for query in _orphaned_rows(children, parents, buckets):
            orphans.add(query)
    return orphans.occurrences()


def _may_have_repeats(store: KeyStore, buckets: range) -> bool:
    """For speed: hashes are quick to count, and settle the usual case, in which nothing is repeated."""
    hashes = pl.Series(dtype=pl.UInt64)
    for batch in store.batches(buckets):
        hashes.extend(batch["key"].hash())
        over_budget = len(hashes) > keys.BUDGET // _HASH_BYTES
        if over_budget and hashes.n_unique() < len(hashes):
            return True
    return hashes.n_unique() < len(hashes)


def _repeated_rows(store: KeyStore, buckets: range) -> Iterator[pl.LazyFrame]:
    """A query for each batch. It gives `KeyRows` with `earlier_line`: Int64, where each key was first used."""
    is_first_use = pl.col("key").is_first_distinct()
    earlier_line = pl.col("line").min().over("key")
    first_uses = NO_KEY_ROWS
    for batch in store.batches(buckets):
        rows = pl.concat([first_uses, batch])
        yield rows.lazy().with_columns(earlier_line=earlier_line).filter(~is_first_use)
        first_uses = rows.filter(is_first_use)


def _orphaned_rows(children: KeyStore, parents: KeyStore, buckets: range) -> Iterator[pl.LazyFrame]:
    """A query for each batch of `children`. It gives `KeyRows`."""
    parent_keys = pl.DataFrame(schema={"key": pl.String})
    for batch in parents.batches(buckets):
        parent_keys = pl.concat([parent_keys.unique(), batch.select("key")])
    for batch in children.batches(buckets):
        yield batch.lazy().join(parent_keys.lazy(), on="key", how="anti")


class FoundRows:
    """How many `KeyRows` some queries gave, and the earliest few."""

    def __init__(self) -> None:
        self.total = 0
        self.earliest: list[dict[str, Any]] = []
        """In the order of their lines. Each row has its values by the names of their columns."""

    def add(self, query: pl.LazyFrame) -> None:
        rows = query.collect(engine="streaming")
        if rows.is_empty():
            return
        self.total += len(rows)
        self.earliest += rows.bottom_k(MAX_EXAMPLES, by=["line", "key"]).to_dicts()
        self.earliest.sort(key=lambda row: (row["line"], row["key"]))
        del self.earliest[MAX_EXAMPLES:]

    def occurrences(self) -> Occurrences:
        examples = tuple(Example(row["line"], readable(row["key"])) for row in self.earliest)
        return Occurrences(self.total, examples)
