"""Each column's extremes, mean and histogram: exactly, in one pass, in little memory.

No number is ever a float. The usual ones are whole multiples of 10^-18, which polars works on as 128-bit integers.
Longer ones are worked on one by one, as Python's decimals.

A histogram's bars are not known until the last value is. So values are counted on a *grid*: rounded down to a power of
ten that goes at least 30 times into the column's range so far. Every bar of any later histogram is whole steps of it.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

import polars as pl

from fd2avid.model.patterns import LIKE_A_DAY, XSD_DECIMAL
from fd2avid.report.codebook import Histogram

ValueCounts = pl.DataFrame
"""Cells that are not NULL, in the order of the rows: `column` (UInt32), `text` (String) and `count` (Int64).

A row stands for `count` cells with that text.
"""
_FEW_ROWS = 50_000
_MAX_PARTS = 200

_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
"""The context that adds and multiplies without rounding."""
NUMBER = f"^{XSD_DECIMAL}(?:[eE][+-]?[0-9]{{1,3}})?$"
_SCALE = 18
_USUAL_NUMBER = rf"^-?[0-9]{{1,13}}(?:\.[0-9]{{1,{_SCALE}}})?$"  # Ten million of them can be summed in 128 bits.
_POWERS_OF_TEN = pl.Series([10**power for power in range(38)], dtype=pl.Int128)
_MAX_STEPS = 1_000

_MAX_BARS = 13
_ROUND_NUMBERS = (1, 2, 5)
_MIN_DECIMALS = 2
_GUARD_DIGITS = 5

_ZONE = "Z|[+-][0-9]{2}:[0-9]{2}"
_PARTS_OF_A_MOMENT = re.compile(
    f"(?P<day>{LIKE_A_DAY})?T?"
    r"(?P<clock>[0-9]{2}:[0-9]{2}:[0-9]{2})?(?P<fraction>\.[0-9]+)?"
    r"(?:Z|(?P<sign>[+-])(?P<offset>[0-9]{2}:[0-9]{2}))?"
)


class RunningSum:
    """Sums up frames in bounded memory. `combine` shortens a frame, and takes its own results as well as new parts."""

    def __init__(self, combine: Callable[[pl.DataFrame], pl.DataFrame]) -> None:
        self._combine = combine
        self._parts: list[pl.DataFrame] = []
        self._row_count = 0

    def add(self, part: pl.DataFrame) -> None:
        self._parts.append(part)
        self._row_count += len(part)
        # Combining goes through all that is kept, so it waits until that has doubled.
        if self._row_count > 2 * len(self._parts[0]) + _FEW_ROWS or len(self._parts) > _MAX_PARTS:
            self._parts = [self._combine(pl.concat(self._parts))]
            self._row_count = len(self._parts[0])

    def total(self) -> pl.DataFrame:
        """The sum of all the parts. It has neither rows nor columns if nothing was added."""
        return self._combine(pl.concat(self._parts)) if self._parts else pl.DataFrame()


@dataclass
class NumberSummary:
    """One column's numbers, summed up. The extremes keep their final zeros, as the table has them."""

    count: int = 0
    total: Decimal = Decimal(0)
    minimum: Decimal = Decimal("Infinity")
    maximum: Decimal = Decimal("-Infinity")
    grid: Counter[Decimal] = field(default_factory=Counter)
    """How many values were rounded down to each number."""

    def include(self, count: int, total: Decimal, minimum: Decimal, maximum: Decimal) -> None:
        self.count += count
        self.total = _EXACT.add(self.total, total)
        self.minimum = min(self.minimum, minimum)
        self.maximum = max(self.maximum, maximum)

    def include_one(self, value: Decimal, count: int) -> None:
        self.include(count, _EXACT.multiply(value, count), value, value)
        self.grid[value] += count
        if len(self.grid) > _MAX_STEPS:
            self._coarsen()

    @property
    def range(self) -> Decimal:
        return _EXACT.subtract(self.maximum, self.minimum)

    def _coarsen(self) -> None:
        power = _EXACT.multiply(self.range, Decimal("0.03")).adjusted()
        step = Decimal(1).scaleb(power, _EXACT)
        coarser: Counter[Decimal] = Counter()
        for value, count in self.grid.items():
            coarser[value.quantize(step, ROUND_FLOOR, _EXACT)] += count
        self.grid = coarser


class NumbersOfBlock(NamedTuple):
    """The numbers of one block, summed up as far as polars can."""

    sums: pl.DataFrame
    """`column`, `count`, `total`, `minimum` and `maximum`, of the usual numbers. The extremes are texts."""
    grid: pl.DataFrame
    """`column`, `value` and `count`, of the usual numbers."""
    long: ValueCounts
    """The numbers that are not usual."""


def numbers_in(values: ValueCounts) -> NumbersOfBlock:
    """Sum up a block's values, which must all match `NUMBER`."""
    is_usual = values["text"].str.contains(_USUAL_NUMBER)
    usual = values.filter(is_usual)
    usual = usual.with_columns(value=usual["text"].cast(pl.Decimal(38, _SCALE)).to_physical())
    sums = usual.group_by("column").agg(
        pl.col("count").sum(),
        total=(pl.col("value") * pl.col("count")).sum(),
        minimum=pl.col("text").get(pl.col("value").arg_min()),
        maximum=pl.col("text").get(pl.col("value").arg_max()),
    )
    return NumbersOfBlock(sums, _on_a_grid(usual), long=values.filter(~is_usual))


class NumberSums:
    """Sums up the numbers of one table. Blocks are added in order."""

    def __init__(self) -> None:
        self._by_column: defaultdict[int, NumberSummary] = defaultdict(NumberSummary)
        self._grid = RunningSum(_on_a_grid)

    def add(self, numbers: NumbersOfBlock) -> None:
        self._grid.add(numbers.grid)
        for column, count, total, minimum, maximum in numbers.sums.iter_rows():
            self._by_column[column].include(count, _unscaled(total), Decimal(minimum), Decimal(maximum))
        for column, text, count in numbers.long.iter_rows():
            self._by_column[column].include_one(Decimal(text), count)

    def finish(self) -> dict[int, NumberSummary]:
        """The summary of each column that has any numbers, by the column's number."""
        for column, value, count in self._grid.total().iter_rows():
            self._by_column[column].grid[_unscaled(value)] += count
        return dict(self._by_column)


def _on_a_grid(values: pl.DataFrame) -> pl.DataFrame:
    """Each column's `value` rounded down, with 30 to 300 steps in its range, and the `count` of each."""
    value = pl.col("value")
    third_of_range = (value.max() - value.min()) // 3
    digits = third_of_range.cast(pl.String).str.len_bytes()
    powers = values.group_by("column").agg(power=digits.clip(lower_bound=2) - 2)
    steps = powers.select("column", step=_POWERS_OF_TEN[powers["power"]])
    rounded = values.join(steps, on="column").with_columns(value // pl.col("step") * pl.col("step"))
    return rounded.group_by("column", "value").agg(pl.col("count").sum())


def _unscaled(value: int) -> Decimal:
    return Decimal(value).scaleb(-_SCALE, _EXACT)


def mean_of(numbers: NumberSummary) -> Decimal:
    """The mean, with two decimals, or as many as it takes to show three digits of both the mean and the range."""
    if not numbers.range:
        return numbers.minimum
    if not numbers.total:
        return Decimal(0)
    size = Context(prec=1, rounding=ROUND_DOWN, Emax=_EXACT.Emax, Emin=_EXACT.Emin).divide(numbers.total, numbers.count)
    decimals = max(_MIN_DECIMALS, 2 - size.adjusted(), 2 - numbers.range.adjusted())
    cutting = _EXACT.copy()
    cutting.prec = size.adjusted() + decimals + _GUARD_DIGITS
    cutting.rounding = ROUND_DOWN  # Cut, since rounding twice could round the wrong way.
    mean = cutting.divide(numbers.total, numbers.count)
    rounded = mean.quantize(Decimal(1).scaleb(-decimals, _EXACT), ROUND_HALF_UP, _EXACT)
    is_exact = _EXACT.multiply(rounded, numbers.count) == numbers.total
    return rounded.normalize(_EXACT) if is_exact else rounded


def histogram_of(numbers: NumberSummary, are_whole: bool) -> Histogram | None:
    """Bars of a round width, which start at multiples of it. None if all the values are the same."""
    if not numbers.range:
        return None
    width = _bar_width(numbers, are_whole)
    counts: Counter[int] = Counter()
    first = _bar_of(numbers.minimum, width)
    for value, count in numbers.grid.items():
        counts[int(_EXACT.subtract(_bar_of(value, width), first))] += count
    bars = range(max(counts) + 1)
    edges = [_EXACT.multiply(_EXACT.add(first, bar), width).normalize(_EXACT) for bar in range(len(bars) + 1)]
    return Histogram(edges, [counts[bar] for bar in bars], width, has_single_values=are_whole and width == 1)


def _bar_width(numbers: NumberSummary, are_whole: bool) -> Decimal:
    """The least round number that needs no more than `_MAX_BARS` bars."""
    power = numbers.range.adjusted() - 1
    if are_whole:
        power = max(power, 0)
    widths = [Decimal(digit).scaleb(power + more, _EXACT) for more in (0, 1) for digit in _ROUND_NUMBERS]
    return next(width for width in widths if _bar_count(numbers, width) <= _MAX_BARS)


def _bar_count(numbers: NumberSummary, width: Decimal) -> Decimal:
    return _EXACT.subtract(_bar_of(numbers.maximum, width), _bar_of(numbers.minimum, width)) + 1


def _bar_of(value: Decimal, width: Decimal) -> Decimal:
    """How many whole widths the value is above zero. The inverse of a round number is exact."""
    digit = int(width.scaleb(-width.adjusted(), _EXACT))
    inverse = Decimal(10 // digit).scaleb(-width.adjusted() - 1, _EXACT)
    return _EXACT.multiply(value, inverse).to_integral_value(ROUND_FLOOR, _EXACT)


def extremes_in(values: ValueCounts) -> pl.DataFrame:
    """Each `column`'s `first` and `last` date or time in each zone. All the values must be of their column's type.

    Within one time zone their order is that of their texts, so only these few need be compared as moments.
    """
    zone = pl.col("text").str.tail(len("+01:00")).str.extract(f"({_ZONE})$").fill_null("")
    # For speed: conversion never writes a zone, and asking first saves 6% of a register's codebook.
    has_zones = values["text"].str.contains(f"(?:{_ZONE})$").any()
    zoned = values.with_columns(zone=zone if has_zones else pl.lit(""))
    local = pl.col("text").str.strip_suffix(pl.col("zone")) if has_zones else pl.col("text")
    extremes = zoned.group_by("column", "zone").agg(first=local.min(), last=local.max())
    return extremes.select("column", pl.col("first") + pl.col("zone"), pl.col("last") + pl.col("zone"))


class Periods:
    """The period that each column of dates, times or time stamps covers, in one table."""

    def __init__(self) -> None:
        self.by_column: dict[int, tuple[str, str]] = {}
        """The first and the last value of each column that has any."""

    def add(self, extremes: pl.DataFrame) -> None:
        for column, first, last in extremes.iter_rows():
            candidates = sorted({first, last, *self.by_column.get(column, ())}, key=_order_in_time)
            self.by_column[column] = (candidates[0], candidates[-1])


def _order_in_time(text: str) -> tuple[int, Decimal, str]:
    """A moment's sort key: its whole seconds in UTC, their fraction, and its spelling. No zone counts as UTC."""
    parts = _PARTS_OF_A_MOMENT.fullmatch(text)
    assert parts
    seconds = _seconds(parts["clock"] or "00:00:00")
    if parts["day"]:
        seconds += date.fromisoformat(parts["day"]).toordinal() * _seconds("24:00:00")
    if parts["offset"]:
        offset = _seconds(parts["offset"] + ":00")
        seconds += offset if parts["sign"] == "-" else -offset
    return seconds, Decimal(parts["fraction"] or 0), text


def _seconds(clock: str) -> int:
    hours, minutes, seconds = map(int, clock.split(":"))
    return (hours * 60 + minutes) * 60 + seconds
