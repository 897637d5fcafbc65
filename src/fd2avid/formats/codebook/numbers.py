"""The least, the greatest, the sum and the spread of each column's numbers: exactly, in one pass, in little memory.

No number is ever a float. The usual ones are whole multiples of 10^-18, which polars works on as 128-bit integers.
Longer ones are worked on one by one, as Python's decimals.

A histogram's bars are not known until the last value is. So values are counted on a *grid*: rounded down to a power of
ten that goes at least 30 times into the column's range so far. Every bar of any later histogram is whole steps of it.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_FLOOR, Context, Decimal
from typing import NamedTuple

import polars as pl

from fd2avid.formats.codebook.sums import RunningSum, Values
from fd2avid.model.patterns import XSD_DECIMAL

EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
"""Adds and multiplies without rounding."""
NUMBER = f"^{XSD_DECIMAL}(?:[eE][+-]?[0-9]{{1,3}})?$"
_SCALE = 18
_USUAL = rf"^-?[0-9]{{1,13}}(?:\.[0-9]{{1,{_SCALE}}})?$"  # Ten million of them can be summed in 128 bits.
_POWERS_OF_TEN = pl.Series([10**power for power in range(38)], dtype=pl.Int128)
_MOST_STEPS = 1_000


@dataclass
class Numbers:
    """Those of one column. A decimal keeps the zeros at its end, so the extremes are as the table has them."""

    count: int = 0
    total: Decimal = Decimal(0)
    least: Decimal = Decimal("Infinity")
    greatest: Decimal = Decimal("-Infinity")
    grid: Counter[Decimal] = field(default_factory=Counter)
    """How many values were rounded down to each number."""

    def include(self, count: int, total: Decimal, least: Decimal, greatest: Decimal) -> None:
        self.count += count
        self.total = EXACT.add(self.total, total)
        self.least = min(self.least, least)
        self.greatest = max(self.greatest, greatest)

    def include_one(self, value: Decimal, count: int) -> None:
        self.include(count, EXACT.multiply(value, count), value, value)
        self.grid[value] += count
        if len(self.grid) > _MOST_STEPS:
            self._coarsen()

    @property
    def range(self) -> Decimal:
        return EXACT.subtract(self.greatest, self.least)

    def _coarsen(self) -> None:
        power = EXACT.multiply(self.range, Decimal("0.03")).adjusted()
        step = Decimal(1).scaleb(power, EXACT)
        coarser: Counter[Decimal] = Counter()
        for value, count in self.grid.items():
            coarser[value.quantize(step, ROUND_FLOOR, EXACT)] += count
        self.grid = coarser


class NumbersOfBlock(NamedTuple):
    sums: pl.DataFrame
    """`column`, `count`, `total`, `least` and `greatest`, of the usual numbers. The extremes are texts."""
    grid: pl.DataFrame
    """`column`, `value` and `count`, of the usual numbers."""
    long: Values


def numbers_in(values: Values) -> NumbersOfBlock:
    """All the values must match `NUMBER`."""
    is_usual = values["text"].str.contains(_USUAL)
    usual = values.filter(is_usual)
    usual = usual.with_columns(value=usual["text"].cast(pl.Decimal(38, _SCALE)).to_physical())
    sums = usual.group_by("column").agg(
        pl.col("count").sum(),
        total=(pl.col("value") * pl.col("count")).sum(),
        least=pl.col("text").get(pl.col("value").arg_min()),
        greatest=pl.col("text").get(pl.col("value").arg_max()),
    )
    return NumbersOfBlock(sums, _on_a_grid(usual), long=values.filter(~is_usual))


class NumberSums:
    """Those of one table. Blocks are added in order."""

    def __init__(self) -> None:
        self._by_column: defaultdict[int, Numbers] = defaultdict(Numbers)
        self._grid = RunningSum(_on_a_grid)

    def add(self, numbers: NumbersOfBlock) -> None:
        self._grid.add(numbers.grid)
        for column, count, total, least, greatest in numbers.sums.iter_rows():
            self._by_column[column].include(count, _unscaled(total), Decimal(least), Decimal(greatest))
        for column, text, count in numbers.long.iter_rows():
            self._by_column[column].include_one(Decimal(text), count)

    def finish(self) -> dict[int, Numbers]:
        """By the number of each column that has any."""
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
    return Decimal(value).scaleb(-_SCALE, EXACT)
