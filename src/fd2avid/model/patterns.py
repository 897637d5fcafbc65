"""The regular expressions of a number, a day and a clock, which both `re` and polars read.

None is anchored, so each can stand inside a longer one. They say `[0-9]`, since `\\d` also matches Arabic-Indic digits.
The second reading, in `verification/`, has its own on purpose.
"""

from collections.abc import Iterable, Sequence

INTEGER = "(?:0|-?[1-9][0-9]*)"
"""A whole number in its shortest spelling: 0, 12 or -12."""
XSD_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
"""A number in any spelling that XML Schema takes: -1.5, +01, 1. or .5"""
FRACTION = r"(?:\.[0-9]+)?"
"""The decimals of a number or of a second, if it has any."""
MICROSECONDS = r"(?:\.[0-9]{1,6})?"
"""A `FRACTION` of at most six digits, as Figure 9.3 allows in a time stamp."""

MINUTE = "(?:[01][0-9]|2[0-3]):[0-5][0-9]"
"""A time of day without seconds: 00:00 to 23:59."""
CLOCK = f"{MINUTE}:[0-5][0-9]"
"""A time of day: 00:00:00 to 23:59:59."""
SHORT_CLOCK = "[0-9]:[0-5][0-9]:[0-5][0-9]"
"""A clock whose hour lacks its first zero: 8:10:23"""

LIKE_A_DAY = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
"""The shape of a `DAY`, which 2019-02-30 has too."""
YEAR = "(?:[1-9][0-9]{3}|0[1-9][0-9]{2}|00[1-9][0-9]|000[1-9])"
"""A year: 0001 to 9999."""
MONTHS = tuple(f"{month:02}" for month in range(1, 13))
"""The months 01 to 12."""

_MULTIPLE_OF_FOUR = "(?:0[48]|[2468][048]|[13579][26])"  # 04 to 96
_LEAP_YEAR = f"(?:[0-9]{{2}}{_MULTIPLE_OF_FOUR}|{_MULTIPLE_OF_FOUR}00)"  # 1996 and 2000, but not 1900
_DAYS_1_TO_28 = "(?:0[1-9]|1[0-9]|2[0-8])"
_UNPADDED_DAYS_1_TO_28 = "(?:0?[1-9]|1[0-9]|2[0-8])"
_UNPADDED_MONTHS = tuple(month.replace("0", "0?") if month < "10" else month for month in MONTHS)
_MONTHS_OF_31_DAYS = (1, 3, 5, 7, 8, 10, 12)


def calendar(layout: str, months: Sequence[str] = MONTHS, days_1_to_28: str = _DAYS_1_TO_28) -> str:
    """The days of the years 1 to 9999, in a `layout` such as `{year}-{month}-{day}`. `months` spells the twelve.

    Matching such a pattern is several times quicker than parsing the day.
    """
    january, february, *later_months = months
    long_months = [months[number - 1] for number in _MONTHS_OF_31_DAYS]
    choices = [
        layout.format(year=YEAR, month=_any_of(months), day=days_1_to_28),
        layout.format(year=YEAR, month=_any_of([january, *later_months]), day="(?:29|30)"),
        layout.format(year=YEAR, month=_any_of(long_months), day="31"),
        layout.format(year=_LEAP_YEAR, month=_any_of([february]), day="29"),
    ]
    return _any_of(choices)


def unpadded_calendar(layout: str, months: Sequence[str] = _UNPADDED_MONTHS) -> str:
    """The days of `calendar`, where a day or a month may lack its first zero."""
    return calendar(layout, months, _UNPADDED_DAYS_1_TO_28)


def _any_of(patterns: Iterable[str]) -> str:
    return "(?:" + "|".join(patterns) + ")"


DAY = calendar("{year}-{month}-{day}")
"""A day that is in the calendar: 2020-02-29, but not 2019-02-29."""
SLASHED_DAY = calendar("{year}/{month}/{day}")
"""A `DAY` with slashes: 2020/02/29."""


# Digits in groups of three, which only a decision or a study file lets be read
OTHER_MARK = {".": ",", ",": "."}
"""For each decimal mark, the mark that may then group thousands."""
SPACES = " \u00a0\u2009\u202f"
"""The spaces that may group thousands: the plain and the thin one, each with its twin that allows no line break."""
FIRST_GROUP = "[1-9][0-9]{0,2}"  # So 0.125 and 1234.567 are not grouped.


def grouped_digits(marks: str) -> str:
    """The pattern of digits with one of `marks` between their groups."""
    return f"{FIRST_GROUP}(?:[{marks}][0-9]{{3}})+"
