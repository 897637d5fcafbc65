"""The second reading of one variable's fields, many at a time. It is for speed: `values` says what is right."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime
from itertools import repeat
from typing import NamedTuple

from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import LocalSpelling
from fd2avid.model.kinds import Kind
from fd2avid.order.characters import WHITE_SPACE
from fd2avid.verification.values import CLOCK, value_reader

_MOST_REMEMBERED = 2_000
_LONGEST_REMEMBERED = 30
_REMEMBERED_IN_ALL = 500_000


class _UsualSpelling(NamedTuple):
    """One in which a field is its own value, but for one mark."""

    pattern: str
    """What a value must match."""
    other_mark: str = ""
    mark: str = ""
    """Is put in place of `other_mark`."""
    parse: Callable[[str], object] | None = None
    """Raises `ValueError` for a value that matches but does not exist."""


_DAY = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
_USUAL_SPELLINGS = {
    Kind.INTEGER: _UsualSpelling("-?[1-9][0-9]*|0"),
    Kind.DECIMAL: _UsualSpelling(r"(?:-?[1-9][0-9]*|0|-0(?=\.0*[1-9]))(?:\.[0-9]+)?", ",", "."),
    Kind.DATE: _UsualSpelling(_DAY, "/", "-", date.fromisoformat),
    Kind.TIME: _UsualSpelling(CLOCK),
    Kind.TIMESTAMP: _UsualSpelling(f"{_DAY}T{CLOCK}", " ", "T", datetime.fromisoformat),
}


class _Remembered(dict[str, str]):
    """The value of each field, which is read when it is first asked for."""

    def __init__(self, read: Callable[[str], str], room: int) -> None:
        self._read = read
        self._room = room

    def __missing__(self, field: str) -> str:
        value = self._read(field.strip(WHITE_SPACE))
        if self._room and len(field) <= _LONGEST_REMEMBERED:
            self._room -= 1
            self[field] = value
        return value


class ColumnReader:
    """Gives what `value_reader` would for each field."""

    def __init__(self, variable: Variable, data_set: DataSet) -> None:
        self._kind = variable.kind
        room = min(_REMEMBERED_IN_ALL // len(data_set.variables), _MOST_REMEMBERED)
        self._remembered = _Remembered(value_reader(variable, data_set), room)
        self._may_be_usual = variable.spelling == LocalSpelling() and not variable.code_list

    def read(self, fields: Sequence[str]) -> list[str]:
        values = _in_usual_spelling(fields, self._kind) if self._may_be_usual else None
        return values or list(map(self._remembered.__getitem__, fields))


def _in_usual_spelling(fields: Sequence[str], kind: Kind) -> list[str] | None:
    """The values. None unless every field is empty or has the usual spelling."""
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
