"""A program's count of days, seconds or milliseconds as a date or a time. pyreadstat's own conversion loses digits."""

import math
from datetime import date
from fractions import Fraction
from functools import cache
from itertools import count

import numpy
import polars as pl

from fd2avid.formats.data_file import Stored
from fd2avid.formats.spelling import MIDNIGHT, SECONDS_IN_A_DAY, duration_text, number_text, timestamp_text
from fd2avid.formats.statistics.formats import Calendar

_MILLISECONDS_IN_A_DAY = 1000 * SECONDS_IN_A_DAY
_EPOCH_OF_POLARS = date(1970, 1, 1)
_MANY = 1000
_LAST_USUAL_DAY = date(3999, 12, 31)
_FIRST_DAY_THAT_SAS_LACKS = date(4000, 2, 29)
_DAYS_IN_4000_YEARS_OF_SAS = 1_460_969


def moment_texts(numbers: pl.Series, calendar: Calendar) -> pl.Series:
    """As `moment_text`, for many at once."""
    if len(numbers) < _MANY:
        texts = pl.repeat(None, len(numbers), dtype=pl.String, eager=True)
    else:
        texts = _usual_texts(numbers, calendar)
    places = (texts.is_null() & numbers.is_not_null()).arg_true()
    if places.is_empty():
        return texts
    unusual = numbers[places]
    spelt = {number: moment_text(number, calendar) for number in unusual.unique()}
    return texts.scatter(places, [spelt[number] for number in unusual])


def moment_text(number: float, calendar: Calendar) -> str:
    """The moment with the fewest decimals that gives the stored number back."""
    if not math.isfinite(number):
        return number_text(number)
    seconds = Fraction(number) * calendar.unit
    for digits in count():
        ticks = round(seconds * 10**digits)
        if float(Fraction(ticks, 10**digits) / calendar.unit) == number:
            break
    if calendar.stored is Stored.TIME:
        return duration_text(ticks, digits)
    if calendar.is_of_sas:
        ticks_in_a_day = SECONDS_IN_A_DAY * 10**digits
        ticks += ticks_in_a_day * _leap_days_that_sas_lacks(ticks // ticks_in_a_day, calendar.epoch)
    text = timestamp_text(ticks, digits, calendar.epoch)
    return text.removesuffix(MIDNIGHT) if calendar.stored is Stored.DATE else text


def _leap_days_that_sas_lacks(days: int, epoch: date) -> int:
    """How many leap days SAS has left out when it has counted that many `days` from `epoch`."""
    since_the_first = days - (_FIRST_DAY_THAT_SAS_LACKS - epoch).days
    return max(since_the_first // _DAYS_IN_4000_YEARS_OF_SAS + 1, 0)


def _usual_texts(numbers: pl.Series, calendar: Calendar) -> pl.Series:
    """For speed: whole milliseconds, in the years 1 to 3999 or within a day, need no Python. The others are null."""
    milliseconds = _as_milliseconds(numbers, calendar)
    days = milliseconds // _MILLISECONDS_IN_A_DAY
    in_the_day = milliseconds % _MILLISECONDS_IN_A_DAY
    if calendar.stored is Stored.TIME:
        return _clock_texts(in_the_day.set(days != 0, None))
    ordinals = days + calendar.epoch.toordinal()
    ordinals = ordinals.set(~ordinals.is_between(date.min.toordinal(), _LAST_USUAL_DAY.toordinal()), None)
    dates = (ordinals - _EPOCH_OF_POLARS.toordinal()).cast(pl.Int32).cast(pl.Date).cast(pl.String)
    if calendar.stored is Stored.DATE and (in_the_day == 0).all():
        return dates
    texts = dates + "T" + _clock_texts(in_the_day)
    return texts.str.strip_suffix(MIDNIGHT) if calendar.stored is Stored.DATE else texts


def _as_milliseconds(numbers: pl.Series, calendar: Calendar) -> pl.Series:
    """Null where no whole number of them gives the value back. numpy divides exactly, which polars may not."""
    stored = numbers.to_numpy()
    factor = float(calendar.unit * 1000)
    with numpy.errstate(over="ignore", invalid="ignore"):
        milliseconds = numpy.rint(stored * factor)
        exact = numpy.where(milliseconds / factor == stored, milliseconds, numpy.nan)
    return pl.Series(exact).cast(pl.Int64, strict=False)


def _clock_texts(milliseconds: pl.Series) -> pl.Series:
    texts = _every_second().gather(milliseconds // 1000)
    fractions = milliseconds % 1000
    return texts if (fractions == 0).all() else texts + _every_fraction().gather(fractions)


@cache
def _every_second() -> pl.Series:
    nanoseconds = pl.int_range(SECONDS_IN_A_DAY, eager=True) * 10**9
    return nanoseconds.cast(pl.Time).dt.to_string("%H:%M:%S")


@cache
def _every_fraction() -> pl.Series:
    return pl.Series(["", *(f".{milliseconds:03}".rstrip("0") for milliseconds in range(1, 1000))])
