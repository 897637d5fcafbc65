"""From a stretch of a data file to the values that the AVID must hold, with the csv module."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import pairwise, zip_longest
from typing import NamedTuple, TextIO

from fd2avid.model import limits
from fd2avid.model.data_set import DataSet
from fd2avid.order import sql
from fd2avid.order.characters import WHITE_SPACE
from fd2avid.storage.source import Source
from fd2avid.verification.values import ColumnReader

# A data file as its header, and stretches of whole records that can be read side by side.

STRETCH_CHARACTERS = 1 << 19
BYTE_ORDER_MARK = "\ufeff"
END_OF_FILE_MARK = "\x1a"


class Stretch(NamedTuple):
    """Some whole records, as they are written."""

    text: str
    follows_cr: bool
    """Whether the line before them ends with a lone CR."""


class DataFileText(NamedTuple):
    names: Sequence[str]
    """The header's fields as they are written, or as a decision gives them."""
    stretches: Iterator[Stretch]
    """All that follows the header, as it is written."""


@contextmanager
def open_data_file(
    source: Source, data_set: DataSet, encoding: str, separator: str, header_line: int
) -> Iterator[DataFileText]:
    """`header_line` is 0 if there is no header."""
    assert data_set.data_file
    allow_long_fields()
    with source.open(data_set.data_file) as file, io.TextIOWrapper(file, encoding, newline="") as text:
        if data_set.header:
            names: Sequence[str] = data_set.header
            start = text.readline().removeprefix(BYTE_ORDER_MARK)
            follows_cr = False
        else:
            *_, header = (text.readline() for _ in range(header_line))
            follows_cr = header.endswith("\r")
            header = header.lstrip(BYTE_ORDER_MARK).rstrip("\r\n").rstrip(END_OF_FILE_MARK)
            names = next(csv.reader([header], delimiter=separator))
            start = ""
        yield DataFileText(names, _stretches(start, follows_cr, text, separator))


def allow_long_fields() -> None:
    """The csv module's limit holds for the whole process."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_BYTES))


def _stretches(start: str, follows_cr: bool, text: TextIO, separator: str) -> Iterator[Stretch]:
    """`start` has been read from `text` already."""
    while lines := start + text.read(STRETCH_CHARACTERS) + text.readline():
        if '"' in lines:  # Without quotes, every line ends a record.
            lines += _rest_of_last_record(lines, text, separator)
        yield Stretch(lines, follows_cr)
        start = ""
        follows_cr = lines.endswith("\r")


def _rest_of_last_record(lines: str, text: TextIO, separator: str) -> str:
    """The lines that the csv module takes from `text` to finish the record that `lines` end in."""
    # For speed: a line without a quote neither opens nor closes a quoted field.
    with_quotes = [line for line in io.StringIO(lines, newline="") if '"' in line]
    rest: list[str] = []

    def all_lines() -> Iterator[str]:
        yield from with_quotes
        for line in iter(text.readline, ""):
            rest.append(line)
            yield line

    reader = csv.reader(all_lines(), delimiter=separator)
    for _ in reader:
        if reader.line_num >= len(with_quotes):
            break
    return "".join(rest)


JOINT = "\x00"
"""Stands between values. For speed: one long text goes from one process to another much faster than many short ones."""
_IN_PLACE_OF_A_JOINT = "\x01"
"""XML can hold neither, so a value that had one still disagrees with any cell."""
_RECORDS_AT_A_TIME = 400
"""For speed: the fields of so many stay in the processor's cache."""


class ReadStretch(NamedTuple):
    """What the AVID must hold for the records of a stretch."""

    values: str
    """Record by record, one for each variable, with `JOINT` between them. An empty one is NULL."""
    lines: list[int]
    """For each record, how many lines of the stretch come before it."""
    line_count: int


class RecordReader:
    """Reads the stretches of one data file, whose header has these `names`."""

    def __init__(
        self, data_set: DataSet, names: Sequence[str], separator: str, fewest_fields: int, has_key: bool
    ) -> None:
        self._data_set = data_set
        self._places = _places_of_variables(names, data_set)
        self._separator = separator
        self._fewest_fields = fewest_fields
        self._has_key = has_key

    def read(self, stretch: Stretch) -> ReadStretch:
        allow_long_fields()
        reader = csv.reader(_lines_of(stretch.text), delimiter=self._separator)
        no_records = _doubled_line_ends(stretch) if self._fewest_fields == 1 else ()
        rows: list[str] = []
        waiting: list[list[str]] = []
        lines: list[int] = []
        line_count = 0
        for fields in reader:
            has_value = "".join(fields).strip(WHITE_SPACE)
            if has_value or (line_count not in no_records and self._is_record_although_empty(fields)):
                waiting.append(fields)
                lines.append(line_count)
            line_count = reader.line_num
            if len(waiting) == _RECORDS_AT_A_TIME:
                rows += self._rows_of(waiting)
                waiting = []
        rows += self._rows_of(waiting)
        return ReadStretch(JOINT.join(rows), lines, line_count)

    def _rows_of(self, records: list[list[str]]) -> Iterator[str]:
        """The values of each, joined. A field that a record lacks is empty."""
        columns = list(zip_longest(*records, fillvalue=""))
        no_fields = [""] * len(records)
        values_by_variable = []
        for reader, place in zip(self._column_readers, self._places, strict=True):
            values_by_variable.append(reader.read(columns[place] if place < len(columns) else no_fields))
        return map(JOINT.join, zip(*values_by_variable, strict=True))

    @cached_property
    def _column_readers(self) -> list[ColumnReader]:
        """Made at first use, since they cannot be sent to another process."""
        return [ColumnReader(variable, self._data_set) for variable in self._data_set.variables]

    def _is_record_although_empty(self, fields: list[str]) -> bool:
        """With a key, no record is empty. Without one, only a line too short to be a record is passed over."""
        return not self._has_key and max(len(fields), 1) >= self._fewest_fields


def _doubled_line_ends(stretch: Stretch) -> set[int]:
    """The numbers, from 0, of the lines that are only the CRLF of a CR CR LF."""
    lines = ["\r" if stretch.follows_cr else "", *_lines_of(stretch.text)]
    return {number for number, (before, line) in enumerate(pairwise(lines)) if line == "\r\n" and before.endswith("\r")}


def _lines_of(stretch: str) -> Iterable[str]:
    lines = io.StringIO(stretch.replace(JOINT, _IN_PLACE_OF_A_JOINT), newline="")
    if END_OF_FILE_MARK in stretch:
        return filter(None, map(_without_end_of_file_mark, lines))
    return lines


def _without_end_of_file_mark(line: str) -> str:
    return line.rstrip("\r\n").rstrip(END_OF_FILE_MARK) if END_OF_FILE_MARK in line else line


def _places_of_variables(names: Sequence[str], data_set: DataSet) -> list[int]:
    """For each variable, the number of its field."""
    places = {}
    for place, name in enumerate(names):
        places[sql.folded(name.lstrip(BYTE_ORDER_MARK).strip(WHITE_SPACE))] = place
    return [places[sql.folded(variable.name)] for variable in data_set.variables]
