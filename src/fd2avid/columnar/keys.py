"""Key values of any number of rows, in bounded memory.

Stores share a budget. Past it they spill to one file, split by a hash of the key, so that equal keys meet in one
bucket and each question can be put to a few buckets at a time.
"""

import io
import tempfile
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import IO, Any

import polars as pl

from fd2avid.columnar.grid import detached
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences

BUDGET = 48 << 20
_BUCKETS = 256
_ROW_OVERHEAD = 16
_JOINT = "\x1f"  # No value can hold it (5.D.1.d).
_NO_ROWS = pl.DataFrame(schema={"key": pl.String, "line": pl.Int64})
KEY, LINE = pl.col("key"), pl.col("line")


class Spill:
    """The budget and the file that some stores share. The file has no name, so nothing can leave it behind."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder
        self._file: IO[bytes] | None = None
        self._held: dict[KeyStore, int] = {}
        self._total = 0

    def close(self) -> None:
        if self._file:
            self._file.close()

    def hold(self, store: "KeyStore", size: int) -> None:
        self._held[store] = self._held.get(store, 0) + size
        self._total += size
        if self._total > BUDGET:
            for largest in sorted(self._held, key=self._held.__getitem__, reverse=True):
                if self._total > BUDGET // 2:
                    largest.spill()

    def release(self, store: "KeyStore") -> None:
        self._total -= self._held.pop(store, 0)

    def put(self, frame: pl.DataFrame) -> tuple[int, int]:
        self._file = self._file or tempfile.TemporaryFile(dir=self._folder)  # noqa: SIM115 - See `close`.
        data = frame.write_ipc_stream(None).getbuffer()
        return self._file.seek(0, io.SEEK_END), self._file.write(data)

    def get(self, offset: int, size: int) -> pl.DataFrame:
        assert self._file
        self._file.seek(offset)
        return pl.read_ipc_stream(self._file.read(size))


class KeyStore:
    """Rows with a `key`, a `line` and any further columns."""

    def __init__(self, spill: Spill) -> None:
        self._spill = spill
        self._frames: deque[pl.DataFrame] = deque()
        self._spilled: dict[int, list[tuple[int, int]]] = {}
        self._empty = _NO_ROWS
        self.size = 0

    def add(self, frame: pl.DataFrame) -> None:
        self._frames.append(frame)
        self._empty = frame.clear()
        self.size += _size(frame)
        self._spill.hold(self, _size(frame))

    def spill(self) -> None:
        held, self._frames = self._frames, deque()
        for frame in _batched(held.popleft() for _ in range(len(held))):  # Splitting makes copies.
            buckets = frame.with_columns(bucket=KEY.hash() % _BUCKETS)
            for (bucket,), part in buckets.partition_by("bucket", as_dict=True, include_key=False).items():
                self._spilled.setdefault(bucket, []).append(self._spill.put(part))
        self._spill.release(self)

    def batches(self, buckets: range) -> Iterator[pl.DataFrame]:
        """The rows of some buckets. One key in millions of rows fills its bucket, so even that comes in batches."""
        places = (place for bucket in sorted(self._spilled) if bucket in buckets for place in self._spilled[bucket])
        stored = (self._spill.get(*place) for place in places)
        return _batched(chain(stored, self._frames))

    def whole(self, buckets: range) -> pl.DataFrame:
        return pl.concat([self._empty, *self.batches(buckets)])


def _size(frame: pl.DataFrame) -> int:
    return int(frame.estimated_size()) + _ROW_OVERHEAD * len(frame) + 1


def _batched(frames: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    batch, size = [], 0
    for frame in frames:
        batch.append(frame)
        if (size := size + _size(frame)) > BUDGET // 3:
            yield pl.concat(batch, rechunk=True)
            batch, size = [], 0
    if batch:
        yield pl.concat(batch, rechunk=True)


def shares(*stores: KeyStore) -> list[range]:
    """Ranges of buckets that are small enough to work on. Equal keys are in one, in the order they were added."""
    step = _BUCKETS
    if any(store._spilled for store in stores):
        for store in stores:
            store.spill()
        step = max(1, _BUCKETS * BUDGET // (4 * sum(store.size for store in stores)))
    return [range(start, start + step) for start in range(0, _BUCKETS, step)]


def key_of(columns: Sequence[pl.Series]) -> pl.Series:
    """One text for each row's values; NULL where any of them is."""
    if len(columns) == 1:
        return detached(columns[0])
    return pl.select(pl.concat_str([pl.lit(column) for column in columns], separator=_JOINT)).to_series()


def readable(key: str) -> str:
    return key.replace(_JOINT, "; ")


def repeats(store: KeyStore) -> tuple[Occurrences, int | None]:
    """The rows whose key came before, and the line where the first of them came before."""

    def repeated(buckets: range) -> Iterator[pl.LazyFrame]:
        # Hashes are quick to count, and settle the usual case in which nothing repeats.
        hashes = pl.Series(dtype=pl.UInt64)
        for batch in store.batches(buckets):
            hashes.extend(batch["key"].hash())
            if len(hashes) > BUDGET // 8 and hashes.n_unique() < len(hashes):
                break
        if hashes.n_unique() == len(hashes):
            return
        seen = _NO_ROWS
        for batch in store.batches(buckets):
            both = pl.concat([seen, batch])
            yield both.lazy().with_columns(first=LINE.min().over("key")).filter(~KEY.is_first_distinct())
            seen = both.filter(KEY.is_first_distinct())

    total, first = _first_rows(query for buckets in shares(store) for query in repeated(buckets))
    return _hits(total, first), first[0]["first"] if first else None


def orphans(children: KeyStore, parents: KeyStore) -> Occurrences:
    """The rows of `children` whose key is not in `parents`."""

    def unmatched(buckets: range) -> Iterator[pl.LazyFrame]:
        known = pl.DataFrame(schema={"key": pl.String})
        for batch in parents.batches(buckets):
            known = pl.concat([known.unique(), batch.select(KEY)])
        return (batch.lazy().join(known.lazy(), on="key", how="anti") for batch in children.batches(buckets))

    return _hits(*_first_rows(query for buckets in shares(children, parents) for query in unmatched(buckets)))


def _first_rows(queries: Iterable[pl.LazyFrame]) -> tuple[int, list[dict[str, Any]]]:
    total = 0
    first: list[dict[str, Any]] = []
    for query in queries:
        if len(found := query.collect(engine="streaming")):
            total += len(found)
            first += found.bottom_k(MAX_EXAMPLES, by=["line", "key"]).to_dicts()
    return total, sorted(first, key=lambda row: (row["line"], row["key"]))[:MAX_EXAMPLES]


def _hits(total: int, rows: list[dict[str, Any]]) -> Occurrences:
    return Occurrences(total, tuple(Example(row["line"], readable(row["key"])) for row in rows))
