"""A number in a sheet as text. Its number format says whether it is a date, a time or a code with leading zeros."""

import math
import re
from datetime import date
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from fd2avid.formats.spelling import MIDNIGHT, SECONDS_IN_A_DAY, duration_text, number_text, timestamp_text

EPOCH_OF_1900 = date(1899, 12, 30)
EPOCH_OF_1904 = date(1904, 1, 1)
_EPOCH_BEFORE_THE_LEAP_DAY = date(1899, 12, 31)
_FALSE_LEAP_DAY = 60  # Excel has a 29 February 1900.
_LONGEST_TIME = 366
"""The days from which a number is a time stamp, although its format shows only the time of day."""
_NOISE = 10
"""The microseconds by which a day's fraction, saved with 15 digits, may differ from the time that was typed."""
_DAYS_WITH_MORE_NOISE = 100_000
"""The day, in the year 2173, from which the days take so many of the digits that only milliseconds are left."""
_DIGITS = 6
_MOST_TRUE_DIGITS = 9
"""The most decimals of a second that are true in an ISO cell. Excel writes more: the noise of a day's fraction."""
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general|e[+-]|am/pm|a/p')
_DIGIT_OF_A_NUMBER = re.compile(r"#|(?<!\S)0[0.,]*(?!\S)")  # The zeros of ss.00 and hh:mm:00 do not stand alone.
_ONLY_DIGITS = re.compile("[- 0#]+")  # 0000 for a postcode, 000000-0000, or 0#########
_ISO_MOMENT = re.compile(
    r"""
    (?P<day> \d{4}-\d\d-\d\d )?
    (?: [T ]? (?P<hours> \d\d ) : (?P<minutes> [0-5]\d ) (?: : (?P<seconds> [0-5]\d (?:\.\d{1,99})? ) )? )?
    Z?  # A sheet has no time zone, and shows the clock as it stands.
    """,
    re.VERBOSE | re.ASCII,
)
_ISO_DURATION = re.compile(
    r"""
    P (?: (?P<days> \d{1,9} ) D )?
    T (?: (?P<hours> \d{1,9} ) H )? (?: (?P<minutes> \d{1,9} ) M )? (?: (?P<seconds> \d{1,9} (?:\.\d{1,99})? ) S )?
    """,
    re.VERBOSE | re.ASCII,
)


class Shown(Enum):
    """What a number format makes of a number."""

    NUMBER = auto()
    DATE = auto()
    TIME = auto()
    DURATION = auto()
    TIMESTAMP = auto()
    DATE_OR_TIME = auto()
    """A built-in format that is a date in Japan and Korea, and may be a time in China and Taiwan."""


class NumberFormat(NamedTuple):
    """What matters of a number format."""

    shown: Shown
    digits: str = ""
    """The places of a format such as `0###`. Where the number has no digit, 0 shows a zero and # shows nothing."""


GENERAL = NumberFormat(Shown.NUMBER)

# A workbook gives these by their numbers alone. From 27 to 58 they are East Asian, and from 71 Thai.
_BUILT_IN = {
    Shown.DATE: (14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81),
    Shown.TIME: (18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80),
    Shown.DURATION: (46, 79),
    Shown.TIMESTAMP: (22, 77),
    Shown.DATE_OR_TIME: (34, 35, 52, 53, 55, 56),
}
_BUILT_IN_BY_ID = {str(number): NumberFormat(shown) for shown, numbers in _BUILT_IN.items() for number in numbers}


def built_in_format(format_id: str) -> NumberFormat:
    return _BUILT_IN_BY_ID.get(format_id, GENERAL)


def read_format(format_code: str) -> NumberFormat:
    """A format such as `dd-mm-yyyy`, by its part for positive numbers, without literal texts, colours and locale."""
    codes, _, _ = _LITERALS.sub("", format_code.lower()).partition(";")
    digits = re.sub("[- ]", "", codes) if _ONLY_DIGITS.fullmatch(codes) else ""
    return NumberFormat(_shown_by(codes), digits)


def _shown_by(codes: str) -> Shown:
    if _DIGIT_OF_A_NUMBER.search(codes):  # The letters of a unit, as in 0.00 DKK, are then no days or seconds.
        return Shown.NUMBER
    has_time = bool(re.search(r"[hs]|\[m", codes))
    has_date = bool(re.search("[dy]", codes)) or ("m" in codes and not has_time)
    if has_date:
        return Shown.TIMESTAMP if has_time else Shown.DATE
    if "[" in codes:
        return Shown.DURATION
    return Shown.TIME if has_time else Shown.NUMBER


def plain_text(stored: str, digits: str = "") -> str:
    """All the stored digits, and the leading zeros that `digits` shows. Raises `ValueError` if it is no number."""
    if not stored.isascii() or "_" in stored:  # Python would take these for numbers.
        raise ValueError(stored)
    if stored.isdigit():
        text = stored.lstrip("0") or "0"
    elif stored.strip(" +-").isdigit():  # A float would round it from the 17th digit.
        text = str(int(stored))
    elif math.isfinite(number := float(stored)):
        text = number_text(number)
    else:
        raise ValueError(stored)
    if digits and text.isdigit():
        return digits[: -len(text)].replace("#", "") + text
    return text


def moment_text(days: float, shown: Shown, epoch: date) -> str | None:
    """A number of days as the date, time or duration that it is shown as. None if Excel's calendar has no such day."""
    if abs(days) >= (date.max - epoch).days + 1:
        return None
    if shown is Shown.DATE_OR_TIME:
        shown = Shown.TIME if days < 1 else Shown.DATE
    noise = _NOISE if days < _DAYS_WITH_MORE_NOISE else 1000
    numerator, denominator = days.as_integer_ratio()
    microseconds = _microseconds(numerator * SECONDS_IN_A_DAY, denominator, noise)
    if shown is Shown.DURATION or (shown is Shown.TIME and days < _LONGEST_TIME):
        return duration_text(microseconds, _DIGITS)
    if days < 0:
        return None
    if epoch == EPOCH_OF_1900 and days < _FALSE_LEAP_DAY + 1:
        if not 1 <= days < _FALSE_LEAP_DAY:
            return None
        epoch = _EPOCH_BEFORE_THE_LEAP_DAY
    text = timestamp_text(microseconds, _DIGITS, epoch)
    return text.removesuffix(MIDNIGHT) if shown is Shown.DATE else text


def iso_text(stored: str, shown: Shown, epoch: date) -> str:
    """A cell that is stored in ISO 8601, spelt as `moment_text` would. Any other form, as with a zone, is kept."""
    match = _ISO_MOMENT.fullmatch(stored) or _ISO_DURATION.fullmatch(stored)
    if not match or not any(match.groups()):
        return stored
    fields = match.groupdict("0")
    hours = 24 * int(fields.get("days", 0)) + int(fields["hours"])
    seconds = 3600 * hours + 60 * int(fields["minutes"]) + Fraction(fields["seconds"])
    digits = len(fields["seconds"].partition(".")[2])
    if digits > _MOST_TRUE_DIGITS:
        digits = _DIGITS
        ticks = _microseconds(seconds.numerator, seconds.denominator, _NOISE)
    else:
        ticks = int(seconds * 10**digits)
    if match.re is _ISO_DURATION or not match["day"]:
        return duration_text(ticks, digits)
    try:
        day = date.fromisoformat(match["day"])
    except ValueError:
        return stored
    is_day_zero = day == epoch or (day == _EPOCH_BEFORE_THE_LEAP_DAY and shown is Shown.TIME)
    if is_day_zero and shown in (Shown.TIME, Shown.DURATION):
        return duration_text(ticks, digits)
    text = timestamp_text(ticks, digits, day)
    is_a_date = shown in (Shown.DATE, Shown.DATE_OR_TIME) or (shown is Shown.NUMBER and not match["hours"])
    return text.removesuffix(MIDNIGHT) if is_a_date else text


def _microseconds(numerator: int, denominator: int, noise: int) -> int:
    """The seconds of this fraction in microseconds. Within `noise` of a whole millisecond, it is that millisecond."""
    microseconds: int = (2 * numerator * 10**_DIGITS + denominator) // (2 * denominator)
    in_milliseconds = round(microseconds, -3)
    return in_milliseconds if abs(microseconds - in_milliseconds) <= noise else microseconds
