"""What the AVID must hold for a field, by Python's own `decimal` and `datetime`."""

import re
from collections.abc import Callable
from datetime import date, time
from decimal import Decimal, InvalidOperation
from functools import lru_cache

from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import LocalSpelling
from fd2avid.model.kinds import Kind
from fd2avid.verification.decided_values import with_year_first, without_groups

_WORDS_FOR_MISSING = frozenset({".", "NA", "NaN", "NULL", "n.a."})
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DANISH_MONTHS = {"maj": "may", "okt": "oct"}
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
CLOCK = "(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]"
"""A time of day as an AVID has it."""
_WHOLE_CLOCK = re.compile(CLOCK)


def value_reader(variable: Variable, data_set: DataSet) -> Callable[[str], str]:
    """A function from a trimmed field of `variable` to what the AVID must hold. An empty text is NULL."""
    read = _reader_by_type(variable, data_set)
    replacements = variable.spelling.replacements
    if replacements:
        return lambda field: read(replacements.get(field, field))
    return read


def _reader_by_type(variable: Variable, data_set: DataSet) -> Callable[[str], str]:
    if variable.kind is Kind.TEXT:
        return str
    codes = set(variable.user_codes)
    if variable.code_list:
        codes.update(code.value for code in data_set.code_lists[variable.code_list])
    canonical = _as_decided(_CANONICAL[variable.kind], variable.spelling)

    def read(field: str) -> str:
        if not field or (field in _WORDS_FOR_MISSING and field not in codes):
            return ""
        try:
            return canonical(field)
        except (ValueError, InvalidOperation):
            return field  # What is not of the variable's type can only be a code, which is kept as it is.

    return read


def _as_decided(canonical: Callable[[str], str], spelling: LocalSpelling) -> Callable[[str], str]:
    if order := spelling.dates:
        return lambda text: canonical(with_year_first(text, order))
    if mark := spelling.decimal_mark:
        return lambda text: canonical(without_groups(text, mark))
    return canonical


def is_coded_decimal(variable: Variable) -> bool:
    """Its values are written as its code table spells them, so any spelling of the same number will do."""
    return variable.kind is Kind.DECIMAL and bool(variable.code_list or variable.user_codes or variable.user_ranges)


def is_same_number(value: str | None, cell: str | None) -> bool:
    if not (value and cell and _NUMBER.fullmatch(value) and _NUMBER.fullmatch(cell)):
        return False
    return Decimal(value) == Decimal(cell)


def _number(text: str) -> Decimal:
    if text.strip("0123456789.,+-eE"):  # Decimal itself also reads NaN and Infinity.
        raise ValueError(text)
    number = Decimal(text.replace(",", "."))
    return number.copy_abs() if number == 0 else number


def _decimal(text: str) -> str:
    return format(_number(text), "f")


def _integer(text: str) -> str:
    if text.isascii() and text.isdigit():  # For speed: an identifier is new in every row.
        return text.lstrip("0") or "0"
    number = _number(text)
    whole = number.to_integral_value()
    if number != whole:
        raise ValueError(text)
    return format(whole, "f")


@lru_cache(maxsize=1 << 16)  # For speed: time stamps seldom come again, but their days do.
def _day(text: str) -> str:
    first, month, last = re.split("[-/]", text)
    if month.isdigit():
        return date(year=int(first), month=int(month), day=int(last)).isoformat()
    name = _DANISH_MONTHS.get(month.lower(), month.lower())
    return date(year=int(last), month=_MONTHS.index(name) + 1, day=int(first)).isoformat()


def _clock(text: str) -> str:
    if _WHOLE_CLOCK.fullmatch(text):  # For speed.
        return text
    hour, minute, second = map(int, text.split(":"))
    return time(hour, minute, second).isoformat()


def _stamp(text: str) -> str:
    day, clock = text.split(" " if " " in text else "T")
    clock, point, fraction = clock.partition(".")
    return f"{_day(day)}T{_clock(clock)}{point}{fraction}"


_CANONICAL: dict[Kind, Callable[[str], str]] = {
    Kind.INTEGER: _integer,
    Kind.DECIMAL: _decimal,
    Kind.DATE: _day,
    Kind.TIME: _clock,
    Kind.TIMESTAMP: _stamp,
}
