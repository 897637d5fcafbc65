"""How a CPR number is written: a date of birth as ddmmyy, perhaps a hyphen, and a serial number of four digits."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from datetime import date
from typing import NamedTuple

from fd2avid.findings.finding import HIDDEN

_HYPHEN = "[-\u2010-\u2015\u2212]"  # Word makes a dash of a hyphen between spaces.
SHAPE = rf"([0-9]{{5,6}})( ?{_HYPHEN} ?| ?)([0-9]{{4}})(?:\.0+)?"
"""The pattern of a CPR number. Stored as a number, it may have lost its first zero, or have got decimals."""
SHORTEST = len("101013333")
LONGEST = len("2412904444.000000")

_WHOLE_VALUE = re.compile(SHAPE)
_WITHIN_TEXT = re.compile(
    rf"""
      \b [0-9A-F]{{32}} \b                      # An MD5 is matched only to pass over it.
    | (?<![0-9]) (?P<birth> [0-9]{{5,6}} )
      (?: (?P<hyphen> \s? {_HYPHEN} \s?
                    | (?<= \bv[0-9]{{6}} ) _ )  # pack makes the name v241290_4444 of such a heading.
        | \s )?
      (?P<serial> [0-9]{{4}} ) (?![0-9])
    """,
    re.VERBOSE,
)
_NAME_WITH_A_NUMBER = re.compile(r"\b((?!v[0-9])[^\W0-9]\w*+(?<=[0-9]{9})(?![-\u2010-\u2015]))")
_START_OF_A_NUMBER = re.compile("[0-9]{5}")
"""The start of a CPR number. For speed: few names have it, and with its like it saves 5% at 5,000 variables."""
_WEIGHTS = (4, 3, 2, 7, 6, 5, 4, 3, 2, 1)


class CprNumber(NamedTuple):
    """The parts of a value that could be a CPR number."""

    day: int
    month: int
    year: int
    """The year of birth, without its century."""
    serial: int
    has_hyphen: bool
    has_lost_its_zero: bool

    @property
    def holds_modulus_11(self) -> bool:
        """Whether the check digit is right, as it is in all numbers from before October 2007 and most later ones."""
        digits = f"{self.day:02}{self.month:02}{self.year:02}{self.serial:04}"
        return sum(int(digit) * weight for digit, weight in zip(digits, _WEIGHTS, strict=True)) % 11 == 0


def read_cpr_number(value: str) -> CprNumber | None:
    """The parts of a CPR number. None if the value cannot be one."""
    match = _WHOLE_VALUE.fullmatch(value)
    if not match:
        return None
    birth, separator, serial = match.groups()
    day, month, year = int(birth[:-4]), int(birth[-4:-2]), int(birth[-2:])
    if not int(serial) or not _is_in_the_calendar(day, month, year):
        return None
    has_hyphen = bool(separator.strip())
    return CprNumber(day, month, year, int(serial), has_hyphen=has_hyphen, has_lost_its_zero=len(birth) == 5)


def without_cpr_numbers(text: str, *, only_with_hyphen: bool = False) -> str:
    """The text with `…` for each number in it that could be a CPR number."""
    if not _START_OF_A_NUMBER.search(text):
        return text

    def conceal(match: re.Match[str]) -> str:
        is_concealed = _number_in(match) and (match["hyphen"] or not only_with_hyphen)
        return HIDDEN if is_concealed else match.group()

    return _WITHIN_TEXT.sub(conceal, text)


def with_cpr_numbers_replaced(text: str, stand_in_for: Callable[[str], str]) -> str:
    """The text with a stand-in of the caller's for each number that `without_cpr_numbers` hides."""

    def replaced(match: re.Match[str]) -> str:
        return stand_in_for(match.group()) if _number_in(match) else match.group()

    return _WITHIN_TEXT.sub(replaced, text)


def _number_in(match: re.Match[str]) -> CprNumber | None:
    return read_cpr_number(match["birth"] + match["serial"]) if match["birth"] else None


def names_without_cpr_numbers(text: str) -> str:
    """The text as `without_cpr_numbers` gives it, but a survey's variable, such as `s_101012345`, keeps its name."""
    if not _START_OF_A_NUMBER.search(text):
        return text
    parts = _NAME_WITH_A_NUMBER.split(text)  # Every second part is such a name.
    return "".join(without_cpr_numbers(part, only_with_hyphen=bool(place % 2)) for place, part in enumerate(parts))


def table_without_cpr_numbers(table: Mapping[str, str]) -> dict[str, str]:
    """A table of texts without CPR numbers. Keys that then are alike are told apart as `…` and `… (2)`."""
    shown = {}
    times_met: Counter[str] = Counter()
    for key, text in table.items():
        key = without_cpr_numbers(key)
        times_met[key] += 1
        shown[key if times_met[key] == 1 else f"{key} ({times_met[key]})"] = without_cpr_numbers(text)
    return shown


def end_without_cpr_numbers(text: str, start: int) -> str:
    """The text from `start`, or from the start of a number that would be cut there, with its CPR numbers hidden."""
    for match in _WITHIN_TEXT.finditer(text):
        if match.start() < start < match.end():
            start = match.start()
    return without_cpr_numbers(text[start:])


def _is_in_the_calendar(day: int, month: int, year: int) -> bool:
    try:
        date(2000 + year, month, day)  # Of the centuries, this one has the most leap days.
    except ValueError:
        return False
    return True
