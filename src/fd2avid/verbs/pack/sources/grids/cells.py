"""A number in a sheet as text. Its number format says whether it is a date, a time or a code with leading zeros."""

import math
import re
from datetime import date
from enum import Enum, auto
from fractions import Fraction
from functools import cache

from fd2avid.verbs.pack.sources.spelling import MIDNIGHT, SECONDS_IN_A_DAY, duration_text, number_text, timestamp_text

EPOCH_OF_1900 = date(1899, 12, 30)
_FALSE_LEAP_DAY = 60  # Excel has a 29 February 1900.
_LONGEST_TIME = 366
"""In days. More under a format that shows only the time of day is a time stamp."""
_NOISE = 10
"""In microseconds. A day's fraction that is saved with 15 digits is no nearer than this to the time that was typed."""
_DIGITS = 6
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general|e[+-]|am/pm|a/p')
_DIGIT_OF_A_NUMBER = re.compile(r"#|(?<!\S)0[0.,]*(?!\S)")  # The zeros of ss.00 and hh:mm:00 do not stand alone.
_ONLY_DIGITS = re.compile("[- 0#]+")  # 0000 for a postcode, 000000-0000, or 0#########


class Shown(Enum):
    """What a number format makes of a number."""

    NUMBER = auto()
    DATE = auto()
    TIME = auto()
    DURATION = auto()
    TIMESTAMP = auto()


@cache
def shown_as(number_format: str) -> Shown:
    codes = _codes_of(number_format)
    if _DIGIT_OF_A_NUMBER.search(codes):  # The letters of a unit, as in 0.00 DKK, are then no days or seconds.
        return Shown.NUMBER
    has_time = bool(re.search(r"[hs]|\[m", codes))
    has_date = bool(re.search("[dy]", codes)) or ("m" in codes and not has_time)
    if has_date:
        return Shown.TIMESTAMP if has_time else Shown.DATE
    if "[" in codes:
        return Shown.DURATION
    return Shown.TIME if has_time else Shown.NUMBER


def plain_text(number: float, number_format: str) -> str:
    """All the stored digits, and the leading zeros that the sheet shows."""
    text = number_text(number)
    if not text.isdigit():
        return text
    unfilled = _places_for_digits(number_format)[: -len(text)]
    return unfilled.replace("#", "") + text


def moment_text(days: float, shown: Shown, epoch: date) -> str | None:
    """None if the number is no day in Excel's calendar."""
    if not math.isfinite(days):
        return None
    microseconds = round(Fraction(days) * SECONDS_IN_A_DAY * 10**_DIGITS)
    in_milliseconds = round(microseconds, -3)
    if abs(microseconds - in_milliseconds) <= _NOISE:
        microseconds = in_milliseconds
    if shown is Shown.DURATION or (shown is Shown.TIME and days < _LONGEST_TIME):
        return duration_text(microseconds, _DIGITS)
    if days < 0:
        return None
    if epoch == EPOCH_OF_1900 and days < _FALSE_LEAP_DAY + 1:
        if not 1 <= days < _FALSE_LEAP_DAY:
            return None
        epoch = date(1899, 12, 31)
    text = timestamp_text(microseconds, _DIGITS, epoch)
    return text.removesuffix(MIDNIGHT) if shown is Shown.DATE else text


@cache
def _places_for_digits(number_format: str) -> str:
    """Where the number has no digit, 0 shows a zero and # shows nothing."""
    codes = _codes_of(number_format)
    return re.sub("[- ]", "", codes) if _ONLY_DIGITS.fullmatch(codes) else ""


def _codes_of(number_format: str) -> str:
    """The part for positive numbers, without its literal texts, colours and locale."""
    codes, _, _ = _LITERALS.sub("", number_format.lower()).partition(";")
    return codes
