"""From a data file to the values that the AVID must hold, with the csv module.

`open_data_file` cuts the file into stretches. A `RecordReader` reads them in child processes, which load no polars.
"""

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

STRETCH_CHARACTERS = 1 << 19
VALUE_SEPARATOR = "\x00"
"""What stands between values. For speed: one long text goes between processes much faster than many short ones."""
_IN_PLACE_OF_A_SEPARATOR = "\x01"
"""What replaces a `VALUE_SEPARATOR` in a field. XML can hold neither, so the value still disagrees with any cell."""
_RECORDS_AT_A_TIME = 400
"""How many records are turned into values together. For speed: their fields stay in the processor's cache."""
_BYTE_ORDER_MARK = "\ufeff"
_END_OF_FILE_MARK = "\x1a"


class FileLayout(NamedTuple):
    """All that the second reading takes from the first about how a data file is written."""

    encoding: str
    separator: str
    header_line: int
    """The number of the header's line, from 1. It is 0 if there is no header."""
    fewest_fields: int


class Stretch(NamedTuple):
    """Some whole records, as they are written."""

    text: str
    follows_cr: bool
    """Whether the line before them ends with a lone CR."""


class DataFileText(NamedTuple):
    """A data file as its header, and stretches of whole records that can be read side by side."""

    names: Sequence[str]
    """The header's fields as they are written, or as a decision gives them."""
    stretches: Iterator[Stretch]
    """All that follows the header, as it is written."""


class StretchValues(NamedTuple):
    """What the AVID must hold for the records of a stretch."""

    values: str
    """The values, record by record, with `VALUE_SEPARATOR` between them. An empty one is NULL."""
    lines: list[int]
    """For each record, how many lines of the stretch come before it."""
    line_count: int


@contextmanager
def open_data_file(source: Source, data_set: DataSet, layout: FileLayout) -> Iterator[DataFileText]:
    assert data_set.data_file
    _allow_long_fields()
    with source.open(data_set.data_file) as file, io.TextIOWrapper(file, layout.encoding, newline="") as text:
        if data_set.header:
            names: Sequence[str] = data_set.header
            start = text.readline().removeprefix(_BYTE_ORDER_MARK)
            follows_cr = False
        else:
            *_, header = (text.readline() for _ in range(layout.header_line))
            follows_cr = header.endswith("\r")
            header = header.lstrip(_BYTE_ORDER_MARK).rstrip("\r\n").rstrip(_END_OF_FILE_MARK)
            names = next(csv.reader([header], delimiter=layout.separator))
            start = ""
        yield DataFileText(names, _stretches(start, follows_cr, text, layout.separator))


def _allow_long_fields() -> None:
    """Raise the csv module's limit on the length of a field. The limit holds for the whole process."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_BYTES))


def _stretches(start: str, follows_cr: bool, text: TextIO, separator: str) -> Iterator[Stretch]:
    """The rest of `text` as stretches. `start` has been read from it already."""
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


class RecordReader:
    """Reads the stretches of one data file, whose header has these `names`."""

    def __init__(self, data_set: DataSet, names: Sequence[str], layout: FileLayout, has_key: bool) -> None:
        self._data_set = data_set
        self._places = _places_of_variables(names, data_set)
        self._layout = layout
        self._has_key = has_key

    def read(self, stretch: Stretch) -> StretchValues:
        _allow_long_fields()
        reader = csv.reader(_lines_of(stretch.text), delimiter=self._layout.separator)
        no_records = _doubled_line_ends(stretch) if self._layout.fewest_fields == 1 else ()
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
        return StretchValues(VALUE_SEPARATOR.join(rows), lines, line_count)

    def _rows_of(self, records: list[list[str]]) -> Iterator[str]:
        """The values of each record, joined. A field that a record lacks is empty."""
        columns = list(zip_longest(*records, fillvalue=""))
        no_fields = [""] * len(records)
        values_by_variable = []
        for reader, place in zip(self._column_readers, self._places, strict=True):
            values_by_variable.append(reader.read(columns[place] if place < len(columns) else no_fields))
        return map(VALUE_SEPARATOR.join, zip(*values_by_variable, strict=True))

    @cached_property
    def _column_readers(self) -> list[ColumnReader]:
        """A reader for each variable. They are made at first use, since they cannot be sent to another process."""
        return [ColumnReader(variable, self._data_set) for variable in self._data_set.variables]

    def _is_record_although_empty(self, fields: list[str]) -> bool:
        """Whether a line with no value is a record: never with a key, and without one unless it has too few fields."""
        return not self._has_key and max(len(fields), 1) >= self._layout.fewest_fields


def _doubled_line_ends(stretch: Stretch) -> set[int]:
    """The numbers, from 0, of the lines that are only the CRLF of a CR CR LF."""
    lines = ["\r" if stretch.follows_cr else "", *_lines_of(stretch.text)]
    return {number for number, (before, line) in enumerate(pairwise(lines)) if line == "\r\n" and before.endswith("\r")}


def _lines_of(stretch: str) -> Iterable[str]:
    lines = io.StringIO(stretch.replace(VALUE_SEPARATOR, _IN_PLACE_OF_A_SEPARATOR), newline="")
    if _END_OF_FILE_MARK in stretch:
        return filter(None, map(_without_end_of_file_mark, lines))
    return lines


def _without_end_of_file_mark(line: str) -> str:
    return line.rstrip("\r\n").rstrip(_END_OF_FILE_MARK) if _END_OF_FILE_MARK in line else line


def _places_of_variables(names: Sequence[str], data_set: DataSet) -> list[int]:
    """For each variable, the number of its field."""
    places = {}
    for place, name in enumerate(names):
        places[sql.folded(name.lstrip(_BYTE_ORDER_MARK).strip(WHITE_SPACE))] = place
    return [places[sql.folded(variable.name)] for variable in data_set.variables]
