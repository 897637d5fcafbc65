"""Key values of any number of rows, in bounded memory.

Stores share a budget. Past it they spill to one file, split by a hash of the key, so that equal keys meet in one
bucket and each question can be put to a few buckets at a time.
"""

import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import polars as pl

from fd2avid.columnar.grid import detached
from fd2avid.findings import MAX_EXAMPLES, Example, Hits

BUDGET = 48 << 20
_BUCKETS = 256
_ROW_OVERHEAD = 16
_JOINT = "\x1f"  # No value can hold it (5.D.1.d).
_SCHEMA = pl.Schema({"key": pl.String, "line": pl.Int64})
KEY, LINE = pl.col("key"), pl.col("line")


class Spill:
    """The budget and the file that some stores share. The file has no name, so nothing can leave it behind."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder
        self._file: IO[bytes] | None = None
        self._holding: list[KeyStore] = []
        self._held = 0

    def close(self) -> None:
        if self._file:
            self._file.close()

    def hold(self, store: "KeyStore", size: int) -> None:
        if not store.held:
            self._holding.append(store)
        store.held += size
        self._held += size
        if self._held > BUDGET:
            self._holding.sort(key=lambda holder: holder.held)
            while self._held > BUDGET // 2:
                largest = self._holding.pop()
                self._held -= largest.held
                largest.spill()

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
        self._frames: list[pl.DataFrame] = []
        self._spilled: dict[int, list[tuple[int, int]]] = {}
        self._empty = pl.DataFrame(schema=_SCHEMA)
        self.held = self.size = 0

    def add(self, frame: pl.DataFrame) -> None:
        self._frames.append(frame)
        self._empty = frame.clear()
        size = int(frame.estimated_size()) + _ROW_OVERHEAD * len(frame) + 1
        self.size += size
        self._spill.hold(self, size)

    def spill(self) -> None:
        if self._frames:
            frame = pl.concat(self._frames, rechunk=True).with_columns(bucket=KEY.hash() % _BUCKETS)
            for (bucket,), part in frame.partition_by("bucket", as_dict=True, include_key=False).items():
                self._spilled.setdefault(bucket, []).append(self._spill.put(part))
        self._frames, self.held = [], 0

    def _part(self, buckets: range) -> pl.DataFrame:
        stored = [self._spill.get(*place) for bucket in buckets for place in self._spilled.get(bucket, ())]
        return pl.concat([self._empty, *stored, *self._frames], rechunk=True)


def parts(*stores: KeyStore) -> Iterator[list[pl.DataFrame]]:
    """The stores' rows, a share at a time. Equal keys come together, in the order they were added."""
    step = _BUCKETS
    if any(store._spilled for store in stores):
        for store in stores:
            store.spill()
        step = max(1, _BUCKETS * BUDGET // (2 * sum(store.size for store in stores)))
    for start in range(0, _BUCKETS, step):
        yield [store._part(range(start, start + step)) for store in stores]


def key_of(columns: Sequence[pl.Series]) -> pl.Series:
    """One text for each row's values; NULL where any of them is."""
    if len(columns) == 1:
        return detached(columns[0])
    return pl.select(pl.concat_str([pl.lit(column) for column in columns], separator=_JOINT)).to_series()


def readable(key: str) -> str:
    return key.replace(_JOINT, "; ")


def repeats(store: KeyStore) -> tuple[Hits, int | None]:
    """The rows whose key came before, and the line where the first of them came before."""

    def repeated(part: pl.DataFrame) -> Iterator[pl.LazyFrame]:
        # Hashes are quick to count, and settle the usual case in which nothing repeats.
        if part["key"].hash().n_unique() < len(part):
            yield part.lazy().with_columns(first=LINE.min().over("key")).filter(~KEY.is_first_distinct())

    total, first = _first_rows(query for (part,) in parts(store) for query in repeated(part))
    return _hits(total, first), first[0]["first"] if first else None


def orphans(children: KeyStore, parents: KeyStore) -> Hits:
    """The rows of `children` whose key is not in `parents`."""
    queries = (own.lazy().join(other.lazy(), on="key", how="anti") for own, other in parts(children, parents))
    return _hits(*_first_rows(queries))


def _first_rows(queries: Iterable[pl.LazyFrame]) -> tuple[int, list[dict[str, Any]]]:
    total = 0
    first: list[dict[str, Any]] = []
    for query in queries:
        if len(found := query.collect(engine="streaming")):
            total += len(found)
            first += found.bottom_k(MAX_EXAMPLES, by=["line", "key"]).to_dicts()
    return total, sorted(first, key=lambda row: (row["line"], row["key"]))[:MAX_EXAMPLES]


def _hits(total: int, rows: list[dict[str, Any]]) -> Hits:
    return Hits(total, tuple(Example(row["line"], readable(row["key"])) for row in rows))
