"""The first values of each variable that its code list does not describe: enough to tell a scale from a measurement."""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.grid import COLUMN, detached, keep
from fd2avid.transform.facts import MAX_SCALE, Coding

_TRACKED = 2 * MAX_SCALE + 2  # Room for each value of a scale in two spellings.
_TRACKED_AT_MOST = 100_000


def tracked(coding: Coding | None) -> int:
    """How many of a variable's undescribed values are kept. A range and a declared scale need them all."""
    return _TRACKED_AT_MOST if coding and (coding.ranges or coding.declared_scale) else _TRACKED


class Undescribed:
    """`sample` may be called for many blocks at once, and `add` is called with the samples in order."""

    def __init__(self, codings: Sequence[Coding | None]) -> None:
        self._limits = pl.Series([tracked(coding) for coding in codings], dtype=pl.UInt32)
        self._parts: list[pl.DataFrame] = []
        self._rows = 0
        # Only earlier blocks can close a variable, so a thread that still sees it open only does more work.
        self._open = pl.repeat(True, len(codings), eager=True)

    def sample(self, cells: pl.DataFrame, lines: pl.Series) -> list[pl.DataFrame]:
        if not len(cells := keep(cells, self._open[cells["column"]])):
            return []
        first = self._first([cells.select("column", "text", line=lines[cells["at"] // len(self._open)])])
        return [first.with_columns(text=detached(first["text"]))]

    def add(self, samples: list[pl.DataFrame]) -> None:
        self._parts += samples
        self._rows += sum(map(len, samples))
        if self._parts and (self._rows >= 2 * len(self._parts[0]) or len(self._parts) > 64):
            first = self._first(self._parts)
            self._parts, self._rows = [first], len(first)
            counts = first["column"].value_counts()
            has_room = counts["count"] <= self._limits[counts["column"]]
            self._open = self._open.clone().scatter(counts["column"], has_room)

    def values(self) -> dict[int, dict[str, int]]:
        """For each variable, the first line of each value. There is one more than is tracked if it was cut off."""
        values: dict[int, dict[str, int]] = {}
        for number, value, line in self._first(self._parts).iter_rows() if self._parts else ():
            values.setdefault(number, {})[value] = line
        return values

    def _first(self, parts: list[pl.DataFrame]) -> pl.DataFrame:
        first = pl.concat(parts).group_by("column", "text").min().sort("line")
        earlier_values = first.select(pl.int_range(pl.len()).over(COLUMN)).to_series()
        return keep(first, earlier_values <= self._limits[first["column"]])
