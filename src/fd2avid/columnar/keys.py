"""Keeping the keys of any number of rows in bounded memory, and finding those that are repeated or refer to nothing.

`KeyValues` takes a table's keys and references from its blocks as they go by, and keeps each in a `KeyStore`.

Stores share a budget. Past it they spill to one file, split into buckets by a hash of the key. Equal keys then meet in
one bucket, so each question about them can be put to a few buckets at a time.
"""

import io
import tempfile
from collections import deque
from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import chain
from pathlib import Path
from typing import IO, Any, NamedTuple

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.series import detached, without_final_zeros
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences

ColumnNumbers = tuple[int, ...]
"""The columns of a key, or of one end of a reference, counted from 0."""
KeyRows = pl.DataFrame
"""What a `KeyStore` holds, with a row for each row of a table.

`key`: String, as `key_of` makes it, and never NULL. `line`: Int64, where the row is in its file. Any further columns
are the caller's own, and come back as they were given.
"""
_NO_KEY_ROWS: KeyRows = pl.DataFrame(schema={"key": pl.String, "line": pl.Int64})

BUDGET = 48 << 20
"""The bytes that the stores of one `Spill` may keep in memory together."""
_BUCKETS = 256
_HASH_BYTES = 8
_ROW_OVERHEAD = 16  # Bytes for each text, which polars leaves out of its estimate.
_JOINT = "\x1f"  # No value can hold it (5.D.1.d).


class _KeyColumns(NamedTuple):
    """What one store is for. A key and a reference that have the same of these share their store."""

    numbers: ColumnNumbers
    by_value: bool
    """Whether 1.0 is the same as 1.00. Otherwise they are compared as text."""


class BlockKeys(NamedTuple):
    """What `KeyValues.extract` takes from a block."""

    keys: dict[_KeyColumns, pl.Series]
    """String: each row's key, which is NULL where any of its cells is."""
    lines: pl.Series
    """Int64: the line of each row."""


class KeyValues:
    """The values of one table's keys and references.

    Call `extract` on each block, in any thread, and `add` what it returns in the blocks' order. Then ask.
    """

    def __init__(
        self,
        spill: "Spill",
        *,
        keys: Iterable[ColumnNumbers],
        reference_ends: Iterable[ColumnNumbers],
        fractional: Set[int] = frozenset(),
    ) -> None:
        """`keys` are checked as keys, and `reference_ends` either point at a table or are pointed at.

        To a key, 1.0 is the same as 1.00 in the `fractional` columns.
        """
        self._fractional = fractional
        wanted = [*map(self._as_key, keys), *map(_as_reference_end, reference_ends)]
        self._stores = {columns: KeyStore(spill) for columns in wanted}
        self._missing = {columns: OccurrenceCounter() for columns in wanted}

    def columns(self) -> set[int]:
        """The numbers of all the columns that are in a key or a reference."""
        return {number for columns in self._stores for number in columns.numbers}

    def extract(self, block: Block) -> BlockKeys:
        """The keys of the block's rows. Nothing is kept until they are given to `add`."""
        keys = {columns: self._keys_of_rows(block, columns) for columns in self._stores}
        return BlockKeys(keys, block.lines)

    def add(self, extracted: BlockKeys) -> None:
        """Keep the keys of one block, and count the rows that have none."""
        for columns, keys in extracted.keys.items():
            lines = extracted.lines
            if keys.has_nulls():
                present = keys.is_not_null()
                self._missing[columns].note(~present, keys, lines)
                keys = keys.filter(present)
                lines = lines.filter(present)
            self._stores[columns].add(pl.DataFrame({"key": keys, "line": lines}))

    def missing(self, key: ColumnNumbers) -> Occurrences:
        """The rows that have NULL in any column of `key`."""
        return self._missing[self._as_key(key)].occurrences

    def repeats(self, key: ColumnNumbers) -> "Repeats":
        """The rows whose `key` an earlier row has."""
        return _find_repeats(self.store(key))

    def store(self, key: ColumnNumbers) -> "KeyStore":
        """The values of `key`, for other questions than these."""
        return self._stores[self._as_key(key)]

    def orphans(self, columns: ColumnNumbers, parent: "KeyValues", referenced: ColumnNumbers) -> Occurrences:
        """The rows whose `columns` hold what no row of `parent` has in its `referenced` columns."""
        children = self._stores[_as_reference_end(columns)]
        parents = parent._stores[_as_reference_end(referenced)]
        return find_orphans(children, parents)

    def _as_key(self, numbers: ColumnNumbers) -> _KeyColumns:
        return _KeyColumns(numbers, by_value=not self._fractional.isdisjoint(numbers))

    def _keys_of_rows(self, block: Block, columns: _KeyColumns) -> pl.Series:
        parts = []
        for number in columns.numbers:
            texts = block.column(number)
            if columns.by_value and number in self._fractional:
                texts = texts.to_frame("text").select(without_final_zeros(pl.col("text"))).to_series()
            parts.append(texts)
        return key_of(parts)


def _as_reference_end(numbers: ColumnNumbers) -> _KeyColumns:
    """The columns at one end of a reference. They are compared as text, as the archive's acceptance test does."""
    return _KeyColumns(numbers, by_value=False)


def key_of(columns: Sequence[pl.Series]) -> pl.Series:
    """One text for each row's values in `columns`. It is NULL where any of them is."""
    if len(columns) == 1:
        return detached(columns[0])
    joined = pl.concat_str([pl.lit(column) for column in columns], separator=_JOINT)
    return pl.select(joined).to_series()


def readable_key(key: str) -> str:
    """A text from `key_of`, as it is shown to people."""
    return key.replace(_JOINT, "; ")


class _SpilledRows(NamedTuple):
    """Where some rows are in the spill file, in bytes."""

    offset: int
    size: int


class KeyStore:
    """The keys of one table's rows, in memory or in the file of `spill`."""

    def __init__(self, spill: "Spill") -> None:
        self._spill = spill
        self._in_memory: deque[KeyRows] = deque()
        self._extents_by_bucket: dict[int, list[_SpilledRows]] = {}
        self._no_rows = _NO_KEY_ROWS
        self.size = 0
        """About how many bytes all the rows would take in memory."""

    @property
    def has_spilled(self) -> bool:
        return bool(self._extents_by_bucket)

    def add(self, rows: KeyRows) -> None:
        """Keep `rows`. This may make any store of the same `Spill` spill."""
        self._in_memory.append(rows)
        self._no_rows = rows.clear()  # With the caller's own columns.
        size = _size_in_memory(rows)
        self.size += size
        self._spill.charge(self, size)

    def spill(self) -> None:
        """Move the rows that are in memory to the file."""
        # Splitting makes copies, so each batch is let go of before the next is split.
        for batch in _in_batches(self._take_from_memory()):
            with_buckets = batch.with_columns(bucket=pl.col("key").hash() % _BUCKETS)
            rows_by_bucket = with_buckets.partition_by("bucket", as_dict=True, include_key=False)
            for (bucket,), rows in rows_by_bucket.items():
                extent = self._spill.write(rows)
                self._extents_by_bucket.setdefault(bucket, []).append(extent)
        self._spill.release(self)

    def batches(self, buckets: range) -> Iterator[KeyRows]:
        """The rows in one of `bucket_ranges`. They come in batches, since one key may be in millions of rows."""
        # Rows in memory are in no bucket. `bucket_ranges` spills them all before it gives more than one range.
        return _in_batches(chain(self._read_from_file(buckets), self._in_memory))

    def rows(self, buckets: range) -> KeyRows:
        """All of `batches` at once."""
        return pl.concat([self._no_rows, *self.batches(buckets)])

    def _take_from_memory(self) -> Iterator[KeyRows]:
        while self._in_memory:
            yield self._in_memory.popleft()

    def _read_from_file(self, buckets: range) -> Iterator[KeyRows]:
        for bucket, extents in sorted(self._extents_by_bucket.items()):
            if bucket in buckets:
                yield from map(self._spill.read, extents)


def bucket_ranges(*stores: KeyStore) -> list[range]:
    """All the buckets, in ranges that are small enough to work on in `stores` together.

    Rows with equal keys are in the same range, in the order in which they were added.
    """
    if not any(store.has_spilled for store in stores):
        return [range(_BUCKETS)]
    for store in stores:
        store.spill()  # Rows in memory have no bucket.
    total_size = sum(store.size for store in stores)
    step = max(1, _BUCKETS * BUDGET // (4 * total_size))  # A range then has about a quarter of the budget.
    return [range(start, start + step) for start in range(0, _BUCKETS, step)]


class Spill:
    """The budget and the file that some stores share. The file has no name, so nothing can leave it behind."""

    def __init__(self, folder: Path | None = None) -> None:
        """The file is made in `folder`, or else among the system's temporary files, when it is first needed."""
        self._folder = folder
        self._file: IO[bytes] | None = None
        self._bytes_by_store: dict[KeyStore, int] = {}
        self._bytes_in_memory = 0

    def close(self) -> None:
        if self._file:
            self._file.close()

    def charge(self, store: KeyStore, size: int) -> None:
        """Count `size` more bytes in `store`. Past the budget, the largest stores spill until half of it is free."""
        self._bytes_by_store[store] = self._bytes_by_store.get(store, 0) + size
        self._bytes_in_memory += size
        if self._bytes_in_memory <= BUDGET:
            return
        for largest in sorted(self._bytes_by_store, key=self._bytes_by_store.__getitem__, reverse=True):
            if self._bytes_in_memory > BUDGET // 2:
                largest.spill()

    def release(self, store: KeyStore) -> None:
        """Count `store` as having nothing in memory."""
        self._bytes_in_memory -= self._bytes_by_store.pop(store, 0)

    def write(self, rows: KeyRows) -> _SpilledRows:
        if self._file is None:
            self._file = tempfile.TemporaryFile(dir=self._folder)  # noqa: SIM115 - See `close`.
        offset = self._file.seek(0, io.SEEK_END)
        size = self._file.write(rows.write_ipc_stream(None).getbuffer())
        return _SpilledRows(offset, size)

    def read(self, extent: _SpilledRows) -> KeyRows:
        assert self._file
        self._file.seek(extent.offset)
        return pl.read_ipc_stream(self._file.read(extent.size))


def _size_in_memory(rows: KeyRows) -> int:
    """About how many bytes the rows take. It is never 0, so that it can be divided by."""
    return int(rows.estimated_size()) + _ROW_OVERHEAD * len(rows) + 1


def _in_batches(parts: Iterable[KeyRows]) -> Iterator[KeyRows]:
    """`parts`, joined into batches of about a third of the budget."""
    batch: list[KeyRows] = []
    size = 0
    for part in parts:
        batch.append(part)
        size += _size_in_memory(part)
        if size > BUDGET // 3:
            yield pl.concat(batch, rechunk=True)
            batch = []
            size = 0
    if batch:
        yield pl.concat(batch, rechunk=True)


class Repeats(NamedTuple):
    """The rows whose key an earlier row has."""

    occurrences: Occurrences
    earlier_line: int | None
    """Where the key of the first example was first used. None if no key is repeated."""


def _find_repeats(store: KeyStore) -> Repeats:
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
    """Whether two keys have the same hash, which usually none do.

    For speed: counting hashes first saves a tenth of converting a register, and 50 MB.
    """
    hashes = pl.Series(dtype=pl.UInt64)
    for batch in store.batches(buckets):
        hashes.extend(batch["key"].hash())
        over_budget = len(hashes) > BUDGET // _HASH_BYTES
        if over_budget and hashes.n_unique() < len(hashes):
            return True
    return hashes.n_unique() < len(hashes)


def _repeated_rows(store: KeyStore, buckets: range) -> Iterator[pl.LazyFrame]:
    """A query for each batch. It gives `KeyRows` with `earlier_line`: Int64, where each key was first used."""
    is_first_use = pl.col("key").is_first_distinct()
    earlier_line = pl.col("line").min().over("key")
    first_uses = _NO_KEY_ROWS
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
        """The first few rows, in the order of their lines. Each has its values by the names of their columns."""

    def add(self, query: pl.LazyFrame) -> None:
        rows = query.collect(engine="streaming")
        if rows.is_empty():
            return
        self.total += len(rows)
        self.earliest += rows.bottom_k(MAX_EXAMPLES, by=["line", "key"]).to_dicts()
        self.earliest.sort(key=lambda row: (row["line"], row["key"]))
        del self.earliest[MAX_EXAMPLES:]

    def occurrences(self) -> Occurrences:
        examples = tuple(Example(row["line"], readable_key(row["key"])) for row in self.earliest)
        return Occurrences(self.total, examples)
