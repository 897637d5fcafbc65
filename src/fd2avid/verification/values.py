"""What the AVID must hold for a field, by Python's own `decimal` and `datetime`.

`value_reader` says what is right. `ColumnReader` gives the same for many fields at a time, and is there for speed.
"""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import DateOrder, LocalSpelling
from fd2avid.model.kinds import Kind
from fd2avid.order.characters import WHITE_SPACE

_WORDS_FOR_MISSING = frozenset({".", "NA", "NaN", "NULL", "n.a."})
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DANISH_MONTHS = {"maj": "may", "okt": "oct"}
_DAY = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
_CLOCK = "(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]"
"""A time of day as an AVID has it."""
_WHOLE_CLOCK = re.compile(_CLOCK)
_DAY_WITH_YEAR_LAST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})(.*)")
_AS_PLAIN_SPACES = str.maketrans("\u00a0\u2009\u202f", "   ")
_MOST_CACHED = 2_000
_LONGEST_CACHED = 30
_CACHED_IN_ALL = 500_000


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
        return lambda text: canonical(_with_year_first(text, order))
    if mark := spelling.decimal_mark:
        return lambda text: canonical(_without_groups(text, mark))
    return canonical


def _with_year_first(text: str, order: DateOrder) -> str:
    """A date or a time stamp with its year, month and day in that order. Any other text stays as it is."""
    match = _DAY_WITH_YEAR_LAST.fullmatch(text)
    if not match:
        return text
    first, second, year, time_of_day = match.groups()
    month, day = (second, first) if order is DateOrder.DAY_FIRST else (first, second)
    return f"{year}-{month}-{day}{time_of_day}"


def _without_groups(number: str, decimal_mark: str) -> str:
    """The number without its thousands marks. Raises `ValueError` unless they stand between groups of three digits."""
    group_mark = "." if decimal_mark == "," else ","
    if group_mark not in number:
        number = number.translate(_AS_PLAIN_SPACES)
        group_mark = " "
    if group_mark not in number:
        return number
    whole, _, fraction = number.partition(decimal_mark)
    first, *later = whole.lstrip("+-").split(group_mark)
    is_grouped = 1 <= int(first) <= 999 and all(len(group) == 3 and group.isdigit() for group in later)
    if group_mark in fraction or not is_grouped:
        raise ValueError(number)
    return number.replace(group_mark, "")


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
    if _WHOLE_CLOCK.fullmatch(text):  # For speed: nearly every clock is right as it is.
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


class ColumnReader:
    """Reads one variable's fields many at a time, and gives what `value_reader` would for each."""

    def __init__(self, variable: Variable, data_set: DataSet) -> None:
        self._kind = variable.kind
        room = min(_CACHED_IN_ALL // len(data_set.variables), _MOST_CACHED)
        self._cache = _ValueCache(value_reader(variable, data_set), room)
        self._may_be_usual = variable.spelling == LocalSpelling() and not variable.code_list

    def read(self, fields: Sequence[str]) -> list[str]:
        values = _in_usual_spelling(fields, self._kind) if self._may_be_usual else None
        return values or list(map(self._cache.__getitem__, fields))


class _ValueCache(dict[str, str]):
    """The value of each field, which is read when it is first asked for."""

    def __init__(self, read: Callable[[str], str], room: int) -> None:
        self._read = read
        self._room = room

    def __missing__(self, field: str) -> str:
        value = self._read(field.strip(WHITE_SPACE))
        if self._room and len(field) <= _LONGEST_CACHED:
            self._room -= 1
            self[field] = value
        return value


class _UsualSpelling(NamedTuple):
    """A spelling in which a field is its own value, but for one mark."""

    pattern: str
    """What a value must match."""
    other_mark: str = ""
    mark: str = ""
    """The mark that is put in place of `other_mark`."""
    parse: Callable[[str], object] | None = None
    """A parser that raises `ValueError` for a value that matches but does not exist."""


_USUAL_SPELLINGS = {
    Kind.INTEGER: _UsualSpelling("-?[1-9][0-9]*|0"),
    Kind.DECIMAL: _UsualSpelling(r"(?:-?[1-9][0-9]*|0|-0(?=\.0*[1-9]))(?:\.[0-9]+)?", ",", "."),
    Kind.DATE: _UsualSpelling(_DAY, "/", "-", date.fromisoformat),
    Kind.TIME: _UsualSpelling(_CLOCK),
    Kind.TIMESTAMP: _UsualSpelling(f"{_DAY}T{_CLOCK}", " ", "T", datetime.fromisoformat),
}


def _in_usual_spelling(fields: Sequence[str], kind: Kind) -> list[str] | None:
    """The values of the fields, or None unless every field is empty or has the usual spelling."""
    trimmed = list(map(str.strip, fields, repeat(WHITE_SPACE)))
    if kind is Kind.TEXT:
        return trimmed
    usual = _USUAL_SPELLINGS[kind]
    lines = "\n".join(trimmed).replace(usual.other_mark, usual.mark)
    if not re.fullmatch(rf"(?:(?:{usual.pattern})?\n)*+", lines + "\n"):
        return None
    values = lines.split("\n")
    has_line_break_in_a_field = len(values) != len(fields)
    if has_line_break_in_a_field or (usual.parse and not _all_exist(values, usual.parse)):
        return None
    return values


def _all_exist(values: list[str], parse: Callable[[str], object]) -> bool:
    try:
        list(map(parse, filter(None, values)))
    except ValueError:
        return False
    return True
