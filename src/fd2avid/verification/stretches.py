"""A data file as its header, and stretches of whole records that can be read side by side."""

import csv
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TextIO

from fd2avid.model import limits
from fd2avid.model.data_set import DataSet
from fd2avid.storage.source import Source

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
