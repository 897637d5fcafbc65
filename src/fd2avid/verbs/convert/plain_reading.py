"""Records and values read with the standard library alone, for `verify`."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, time
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from itertools import chain, islice

from fd2avid.fd.records.header import Dialect
from fd2avid.model import limits
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import LocalSpelling
from fd2avid.model.kinds import Kind
from fd2avid.order import sql
from fd2avid.order.characters import WHITE_SPACE
from fd2avid.storage.source import Source
from fd2avid.verbs.convert.plain_decisions import with_year_first, without_groups

_BYTE_ORDER_MARK = "\ufeff"
_END_OF_FILE_MARK = "\x1a"
_WORDS_FOR_MISSING = frozenset({".", "NA", "NaN", "NULL", "n.a."})
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DANISH_MONTHS = {"maj": "may", "okt": "oct"}
_remembered = lru_cache(maxsize=1 << 17)  # For speed: most integers, days and times of day come again.


def read_records(
    source: Source, data_set: DataSet, encoding: str, dialect: Dialect, has_key: bool
) -> Iterator[tuple[int, list[str]]]:
    """The line of each record, and its trimmed fields in the order of the variables."""
    assert data_set.data_file
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_BYTES))
    with source.open(data_set.data_file) as file, io.TextIOWrapper(file, encoding, newline="") as text:
        if data_set.header:
            first_record = text.readline().removeprefix(_BYTE_ORDER_MARK)
            lines = _without_end_of_file_mark(chain([first_record], text))
            names = list(data_set.header)
        else:
            lines = _without_end_of_file_mark(islice(text, dialect.header_line - 1, None))
            names = next(csv.reader([next(lines).lstrip(_BYTE_ORDER_MARK)], delimiter=dialect.separator))
        places = _places_of_variables(names, data_set)
        reader = csv.reader(filter(None, lines), delimiter=dialect.separator)
        next_line = dialect.header_line + 1
        for fields in reader:
            line = next_line
            next_line = dialect.header_line + reader.line_num + 1
            if not "".join(fields).strip(WHITE_SPACE):
                # With a key, no record is empty. Without one, only a line too short to be a record is passed over.
                is_too_short = max(len(fields), 1) < dialect.fewest_fields
                if has_key or is_too_short:
                    continue
            yield line, [fields[place].strip(WHITE_SPACE) if place < len(fields) else "" for place in places]


def _without_end_of_file_mark(lines: Iterable[str]) -> Iterator[str]:
    for line in lines:
        if _END_OF_FILE_MARK in line:
            yield line.rstrip("\r\n").rstrip(_END_OF_FILE_MARK)
        else:
            yield line


def _places_of_variables(names: list[str], data_set: DataSet) -> list[int]:
    """For each variable, the number of its field."""
    places = {}
    for place, name in enumerate(names):
        places[sql.folded(name.lstrip(_BYTE_ORDER_MARK).strip(WHITE_SPACE))] = place
    return [places[sql.folded(variable.name)] for variable in data_set.variables]


def value_reader(variable: Variable, data_set: DataSet) -> Callable[[str], str | None]:
    """A function from a trimmed field of `variable` to what the AVID must hold. None is NULL."""
    read = _reader_by_type(variable, data_set)
    replacements = variable.spelling.replacements
    if replacements:
        return lambda field: read(replacements.get(field, field))
    return read


def _reader_by_type(variable: Variable, data_set: DataSet) -> Callable[[str], str | None]:
    if variable.kind is Kind.TEXT:
        return lambda field: field or None
    codes = set(variable.user_codes)
    if variable.code_list:
        codes.update(code.value for code in data_set.code_lists[variable.code_list])
    canonical = _as_decided(_CANONICAL[variable.kind], variable.spelling)
    is_coded = bool(variable.code_list or variable.user_codes or variable.user_ranges)
    is_coded_decimal = is_coded and variable.kind is Kind.DECIMAL

    def read(field: str) -> str | None:
        if not field or (field in _WORDS_FOR_MISSING and field not in codes):
            return None
        try:
            value = canonical(field)
        except (ValueError, InvalidOperation):
            return field  # What is not of the variable's type can only be a code, which is kept as it is.
        return _CodedDecimal(value) if is_coded_decimal else value

    return read


def _as_decided(canonical: Callable[[str], str], spelling: LocalSpelling) -> Callable[[str], str]:
    if order := spelling.dates:
        return lambda text: canonical(with_year_first(text, order))
    if mark := spelling.decimal_mark:
        return lambda text: canonical(without_groups(text, mark))
    return canonical


class _CodedDecimal(str):
    """It is written as its code table spells it, so any spelling of the same number will do."""


def agrees(value: str | None, cell: str | None) -> bool:
    """Whether a cell of the AVID has the value that a `value_reader` gave."""
    if value == cell:
        return True
    if isinstance(value, _CodedDecimal) and cell and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", cell):
        return Decimal(cell) == Decimal(value)
    return False


def _number(text: str) -> Decimal:
    if text.strip("0123456789.,+-eE"):  # Decimal itself also reads NaN and Infinity.
        raise ValueError(text)
    number = Decimal(text.replace(",", "."))
    return number.copy_abs() if number == 0 else number


def _decimal(text: str) -> str:
    return format(_number(text), "f")


@_remembered
def _integer(text: str) -> str:
    number = _number(text)
    whole = number.to_integral_value()
    if number != whole:
        raise ValueError(text)
    return format(whole, "f")


@_remembered
def _day(text: str) -> date:
    first, month, last = re.split("[-/]", text)
    if month.isdigit():
        return date(year=int(first), month=int(month), day=int(last))
    name = _DANISH_MONTHS.get(month.lower(), month.lower())
    return date(year=int(last), month=_MONTHS.index(name) + 1, day=int(first))


@_remembered
def _clock(text: str) -> time:
    hour, minute, second = map(int, text.split(":"))
    return time(hour, minute, second)


def _stamp(text: str) -> str:
    day, clock = text.split(" " if " " in text else "T")
    clock, point, fraction = clock.partition(".")
    return datetime.combine(_day(day), _clock(clock)).isoformat() + point + fraction


_CANONICAL: dict[Kind, Callable[[str], str]] = {
    Kind.INTEGER: _integer,
    Kind.DECIMAL: _decimal,
    Kind.DATE: lambda text: _day(text).isoformat(),
    Kind.TIME: lambda text: _clock(text).isoformat(),
    Kind.TIMESTAMP: _stamp,
}
