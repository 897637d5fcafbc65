"""Taking columns out of a block, and putting changed cells back. A cell's place is `row * width + column`.

Code that runs on every block writes `series[places]`, which is two or three times as quick as `series.gather(places)`.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, lru_cache
from typing import TypeVar

import polars as pl

K = TypeVar("K", bound=Hashable)
MayHold = Callable[[int], bool]
"""False if no cell of a block has this byte. Searching raw bytes is many times quicker than any pattern."""
_NULL = pl.Series([None], dtype=pl.String)
_NO_PLACES = pl.DataFrame(schema={"at": pl.UInt32, "column": pl.UInt32})
AT, COLUMN, TEXT = pl.col("at"), pl.col("column"), pl.col("text")


def counting(length: int) -> pl.Series:
    return pl.int_range(length, dtype=pl.UInt32, eager=True)


def where(mask: pl.Series) -> pl.Series:
    """`mask.arg_true()`, ten times as quick for a mask of a block's size."""
    bits = len(mask).bit_length()
    return _numbers(bits).head(len(mask)).filter(mask) if bits <= 22 else mask.arg_true()


@cache
def _numbers(bits: int) -> pl.Series:
    return counting(1 << bits)


class Columns:
    """Some of a table's columns, in any order."""

    def __init__(self, width: int, numbers: Iterable[int]) -> None:
        self._width = width
        self._numbers = tuple(numbers)
        self._places = _NO_PLACES

    def __len__(self) -> int:
        return len(self._numbers)

    def places(self, rows: int) -> pl.DataFrame:
        """`at` and `column` of the cells, row by row."""
        places, count = self._places, rows * len(self)
        if len(places) < count:
            make = _few_places if count < 1000 else _places
            # Blocks are about equally long, so this is done once or twice.
            places = self._places = make(self._width, self._numbers, rows * 9 // 8)
        return places.head(count)

    def take(self, cells: pl.Series) -> pl.DataFrame:
        places = self.places(len(cells) // self._width)
        return places.hstack([cells[places["at"]].alias("text")])


def _places(width: int, numbers: tuple[int, ...], rows: int) -> pl.DataFrame:
    steps = counting(rows * len(numbers))
    column = pl.Series(numbers, dtype=pl.UInt32)[steps % len(numbers)]
    return pl.DataFrame({"at": steps // len(numbers) * width + column, "column": column})


_few_places = lru_cache(256)(_places)  # Thousands of code tables have much the same shape.


def grouped(width: int, kind_of: Callable[[int], K]) -> dict[K, Columns]:
    """The columns of each kind."""
    members: dict[K, list[int]] = {}
    for number in range(width):
        members.setdefault(kind_of(number), []).append(number)
    return {kind: Columns(width, numbers) for kind, numbers in members.items()}


def keep(frame: pl.DataFrame, mask: pl.Series) -> pl.DataFrame:
    """`frame.filter(mask)` without the cost of planning a query."""
    if not mask.any():
        return frame.head(0)
    return frame if mask.all(ignore_nulls=False) else pl.DataFrame([column.filter(mask) for column in frame])


def with_text(frame: pl.DataFrame, text: pl.Series) -> pl.DataFrame:
    return pl.DataFrame([frame["at"], frame["column"], text.alias("text")])


def patched(cells: pl.Series, changes: Sequence[pl.DataFrame]) -> pl.Series:
    """`cells` with each change's `text` at its `at`. Later changes win."""
    cells = cells.clone()
    for change in changes:
        if len(change):
            cells.scatter(change["at"], change["text"])
    return cells


def blanked(text: pl.Series, present: pl.Series) -> pl.Series:
    """`text` where it is `present`, and NULL elsewhere."""
    return text if present.all() else text.zip_with(present, _NULL)


def detached(text: pl.Series) -> pl.Series:
    """A copy that does not keep its block's buffers alive."""
    return text.str.strip_prefix("")


def by_value(text: pl.Expr) -> pl.Expr:
    """One spelling for canonical decimals, or time stamps, that differ only in zeros after the point."""
    return (
        pl.when(text.str.contains(r"[0-9]\.[0-9]+$"))
        .then(text.str.strip_chars_end("0").str.strip_suffix("."))
        .otherwise(text)
    )
