"""A second reading of the source by a simple route, held against the XML that was written.

It shares no code with `fd/records` or `normalise/`. From the first reading it takes only the encoding, the separator
and the header's line.
"""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, time
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from itertools import islice, zip_longest
from pathlib import Path

from fd2avid.avid.index_reader import open_tables
from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model import limits
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.kinds import Kind
from fd2avid.model.table import Table
from fd2avid.order import sql
from fd2avid.order.characters import WHITE_SPACE
from fd2avid.order.conventions import NO_LABEL, has_serial
from fd2avid.storage.source import Source
from fd2avid.verbs.convert.data_sets import Converted

Row = Sequence[str | None]
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_remembered = lru_cache(maxsize=1 << 17)
_MISSING = frozenset({".", "NA", "NaN", "NULL", "n.a."})


def verify_tables(source: Source, converted: Sequence[Converted], medium: Path, findings: Findings) -> None:
    avid = Avid(medium)
    tables = open_tables(avid)[1]
    for each in converted:
        data_set, table = each.table.data_set, tables[each.table.number - 1]
        assert data_set.data_file
        readers = [_reader(variable, data_set) for variable in data_set.variables]
        serial = has_serial(table)
        records = _records(source, each, keyed=bool(data_set.key) and not serial)
        expected = (
            (line, [read(field) for read, field in zip(readers, fields, strict=True)] + [str(number)] * serial)
            for number, (line, fields) in enumerate(records, 1)
        )
        _compare(expected, avid, table, data_set.data_file, findings)
        for number, code_table in enumerate(each.table.code_tables, each.table.number):
            user = Variable("", "", code_table.read_as, code_list=code_table.list_name)
            read = _reader(user, data_set)
            codes = {read(c.value): (c.line, c.label) for c in reversed(data_set.code_lists[code_table.list_name])}
            listed = sorted((line, [value, label]) for value, (line, label) in codes.items())
            added = [(0, [code.value, NO_LABEL]) for code in code_table.rows()[len(listed) :]]
            _compare(iter(listed + added), avid, tables[number], data_set.metadata_file, findings)


def _compare(expected: Iterator[tuple[int, Row]], avid: Avid, table: Table, file: str, findings: Findings) -> None:
    path, width = avid.require_table_file(table), len(table.columns)
    blocks = (rows.cells.to_list() for rows in TableReader(avid.source.chunks(path), path, table, findings))
    written = (cells[start : start + width] for cells in blocks for start in range(0, len(cells), width))
    reported: dict[str, str] = {}
    for record, row in zip_longest(expected, written):
        line, values = record or (None, ["-"] * width)
        if values != row:
            for column, value, cell in zip(table.columns, values, row or ["-"] * width, strict=True):
                if value != cell and not (isinstance(value, _AnySpelling) and value.matches(cell)):
                    first = reported.setdefault(column.name, "NULL" if cell is None else cell)
                    shown = "NULL" if value is None else value
                    findings.add(
                        rules.VERIFICATION_FAILED, file, line, variable=column.name, value=shown, value_written=first
                    )


class _AnySpelling(str):
    """A coded decimal, which is written as its code table spells it."""

    def matches(self, cell: str | None) -> bool:
        return bool(cell and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", cell) and Decimal(cell) == Decimal(self))


def _records(source: Source, converted: Converted, keyed: bool) -> Iterator[tuple[int, list[str]]]:
    data_set, dialect = converted.table.data_set, converted.dialect
    assert data_set.data_file
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_BYTES))
    with source.open(data_set.data_file) as file, io.TextIOWrapper(file, converted.encoding, newline="") as text:
        lines = (
            line.rstrip("\r\n").rstrip("\x1a") if "\x1a" in line else line
            for line in islice(text, dialect.lines - 1, None)
        )
        header = next(csv.reader([next(lines).lstrip("\ufeff")], delimiter=dialect.separator))
        places = {sql.folded(name.lstrip("\ufeff").strip(WHITE_SPACE)): place for place, name in enumerate(header)}
        order = [places[sql.folded(variable.name)] for variable in data_set.variables]
        reader, end = csv.reader(filter(None, lines), delimiter=dialect.separator), 0
        for fields in reader:
            line, end = dialect.lines + end + 1, reader.line_num
            # With a key, no record is empty. Without one, only a line too short to be a record is passed over.
            if "".join(fields).strip(WHITE_SPACE) or not (keyed or max(len(fields), 1) < dialect.fewest_fields):
                yield line, [fields[place].strip(WHITE_SPACE) if place < len(fields) else "" for place in order]


def _reader(variable: Variable, data_set: DataSet) -> Callable[[str], str | None]:
    if variable.kind is Kind.TEXT:
        return lambda field: field or None
    listed = data_set.code_lists[variable.code_list] if variable.code_list else ()
    codes = {code.value for code in listed} | set(variable.user_codes)
    canonical = _CANONICAL[variable.kind]
    respelt = variable.kind is Kind.DECIMAL and bool(variable.code_list or variable.user_codes or variable.user_ranges)

    def read(field: str) -> str | None:
        if not field or (field in _MISSING and field not in codes):
            return None
        try:
            return _AnySpelling(canonical(field)) if respelt else canonical(field)
        except (ValueError, InvalidOperation):
            return field  # What is not of the variable's type can only be a code, which is kept as it is.

    return read


def _decimal(text: str) -> Decimal:
    if text.strip("0123456789.,+-eE"):  # Decimal itself also reads NaN and Infinity.
        raise ValueError(text)
    number = Decimal(text.replace(",", "."))
    return number if number else number.copy_abs()


def _integer(text: str) -> Decimal:
    if (number := _decimal(text)) != number.to_integral_value():
        raise ValueError(text)
    return number.to_integral_value()


def _stamp(text: str) -> str:
    day, clock = text.split(" ") if " " in text else text.split("T")
    clock, point, fraction = clock.partition(".")
    return datetime.combine(_day(day), _clock(clock)).isoformat() + point + fraction


@_remembered
def _day(text: str) -> date:
    first, month, last = re.split("[-/]", text)
    if month.isdigit():
        return date(int(first), int(month), int(last))
    return date(int(last), _MONTHS.index(month.lower().replace("maj", "may").replace("okt", "oct")) + 1, int(first))


@_remembered
def _clock(text: str) -> time:
    hour, minute, second = map(int, text.split(":"))
    return time(hour, minute, second)


_CANONICAL: dict[Kind, Callable[[str], str]] = {
    Kind.INTEGER: _remembered(lambda text: format(_integer(text), "f")),
    Kind.DECIMAL: lambda text: format(_decimal(text), "f"),
    Kind.DATE: lambda text: _day(text).isoformat(),
    Kind.TIME: lambda text: _clock(text).isoformat(),
    Kind.TIMESTAMP: _stamp,
}
