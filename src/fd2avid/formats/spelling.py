"""Stored numbers and moments as text that gives them back exactly."""

from datetime import date
from decimal import Decimal

import polars as pl

from fd2avid.columnar.series import has_any

SECONDS_IN_A_DAY = 86_400
MIDNIGHT = "T00:00:00"
_EXACT_IN_A_DOUBLE = 2**53
_EXACT_IN_A_SINGLE = 10**10
"""The bound below which a whole 32-bit float keeps every digit, as an identifier must. Rounding would save none."""
_DAYS_IN_400_YEARS = 146_097


def number_text(number: float) -> str:
    """The shortest digits that give the number back, with no exponent. An infinity is `inf`."""
    shortest = repr(number + 0)  # Adding 0 takes the sign from -0.0.
    return _written_out(shortest) if "e" in shortest else shortest.removesuffix(".0")


def number_texts(numbers: pl.Series, *, is_single: bool = False) -> pl.Series:
    """The `number_text` of many numbers at once. With `is_single`, they are 32-bit floats."""
    limit = _EXACT_IN_A_SINGLE if is_single else _EXACT_IN_A_DOUBLE
    is_whole = (numbers.floor() == numbers) & (numbers.abs() < limit)
    whole = numbers.cast(pl.Int64, strict=False)
    if is_whole.all():
        return whole.cast(pl.String)
    shortest = numbers.cast(pl.Float32 if is_single else pl.Float64).cast(pl.String)
    texts = whole.set(~is_whole, None).cast(pl.String).zip_with(is_whole, shortest.str.strip_suffix(".0"))
    return without_exponents(texts)


def without_exponents(numbers: pl.Series) -> pl.Series:
    """The texts, with each such as 1.5e-7 written out."""
    if not has_any(numbers, "eE"):
        return numbers
    places = numbers.str.contains("[eE][-+0-9]").arg_true()
    return numbers.clone().scatter(places, pl.Series([_written_out(text) for text in numbers[places]], dtype=pl.String))


def _written_out(number: str) -> str:
    return format(Decimal(number), "f")


def duration_text(ticks: int, digits: int) -> str:
    """A duration such as 25:00:00 or -00:01:00.5. A tick is a second with that many `digits` after the point."""
    seconds, fraction = divmod(abs(ticks), 10**digits)
    minutes, second = divmod(seconds, 60)
    hour, minute = divmod(minutes, 60)
    sign = "-" if ticks < 0 else ""
    decimals = f".{fraction:0{digits}}".rstrip("0") if fraction else ""
    return f"{sign}{hour:02}:{minute:02}:{second:02}{decimals}"


def timestamp_text(ticks: int, digits: int, epoch: date) -> str:
    """The moment that many ticks after `epoch`, in the Gregorian calendar. It may be in any year."""
    days, in_the_day = divmod(ticks, SECONDS_IN_A_DAY * 10**digits)
    # The calendar repeats every 400 years, and Python's own ends at the year 9999.
    cycles, in_the_cycle = divmod(epoch.toordinal() + days - 1, _DAYS_IN_400_YEARS)
    day = date.fromordinal(in_the_cycle + 1)
    year = day.year + 400 * cycles
    sign = "-" if year < 0 else ""
    return f"{sign}{abs(year):04}-{day.month:02}-{day.day:02}T{duration_text(in_the_day, digits)}"
