"""The first values of each variable that its code list does not describe: enough to tell a scale from a measurement."""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.cells import Cells
from fd2avid.columnar.series import detached
from fd2avid.transform.facts import MAX_SCALE, Coding

Sample = pl.DataFrame
"""Distinct values, in the order of their first lines: `column` (UInt32), `text` (String) and `line` (Int64)."""
_USUALLY_KEPT = 2 * MAX_SCALE + 2  # Room for each value of a scale in two spellings.
_KEPT_AT_MOST = 100_000
_MOST_SAMPLES = 64


def most_kept(coding: Coding | None) -> int:
    """How many of a variable's undescribed values are kept. A range and a declared scale need them all."""
    if coding and (coding.ranges or coding.declared_scale):
        return _KEPT_AT_MOST
    return _USUALLY_KEPT


class UndescribedValues:
    """Those of one data set. Many threads may take samples at once, and one adds them in the order of the blocks."""

    def __init__(self, codings: Sequence[Coding | None]) -> None:
        self._limits = pl.Series([most_kept(coding) for coding in codings], dtype=pl.UInt32)
        self._samples: list[Sample] = []
        self._value_count = 0
        # For speed: a variable that is over its limit is no longer sampled. Only earlier blocks can put it there, so a
        # thread that has not yet seen it only does more work.
        self._has_room = pl.repeat(True, len(codings), eager=True)

    def samples_of(self, values: Cells) -> list[Sample]:
        """What is worth keeping of some undescribed values: one sample, or none."""
        values = values.where(self._has_room[values.columns])
        if not values:
            return []
        sample = self._combined([pl.DataFrame({"column": values.columns, "text": values.texts, "line": values.lines})])
        return [sample.with_columns(text=detached(sample["text"]))]

    def add(self, samples: list[Sample]) -> None:
        """Take in the samples of the next block."""
        self._samples += samples
        self._value_count += sum(map(len, samples))
        if not self._samples:
            return
        # Combining goes through all that is kept, so it waits until that has doubled.
        has_doubled = self._value_count >= 2 * len(self._samples[0])
        if has_doubled or len(self._samples) > _MOST_SAMPLES:
            self._combine()

    def first_lines(self) -> dict[int, dict[str, int]]:
        """By variable, the first line of each value. A variable that had too many has one more than `most_kept`."""
        first_lines: dict[int, dict[str, int]] = {}
        if self._samples:
            for number, value, line in self._combined(self._samples).iter_rows():
                first_lines.setdefault(number, {})[value] = line
        return first_lines

    def _combine(self) -> None:
        sample = self._combined(self._samples)
        self._samples = [sample]
        self._value_count = len(sample)
        counts = sample["column"].value_counts()
        has_room = counts["count"] <= self._limits[counts["column"]]
        self._has_room = self._has_room.clone().scatter(counts["column"], has_room)

    def _combined(self, samples: list[Sample]) -> Sample:
        """Each value once, and for each variable at most one more than its limit."""
        values = pl.concat(samples).group_by("column", "text").min().sort("line")
        earlier_values = values.select(pl.int_range(pl.len()).over("column")).to_series()
        return values.filter(earlier_values <= self._limits[values["column"]])
