"""What stands around some lines of a package's file, for a person to look at. Nothing here is reported or converted."""

import io
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import TypeVar

from fd2avid.fd.records.records import Records
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import DataSet
from fd2avid.order import decoding
from fd2avid.storage.source import Source

FIRST_ROWS = 8
_Read = TypeVar("_Read")


def rows_around(
    source: Source, data_set: DataSet, lines: Collection[int], encoding: str | None
) -> dict[int, list[str]]:
    """The first rows of a data set, and those at and beside `lines`, by their own lines. Empty if it is unreadable."""
    path = data_set.data_file
    if not (path and data_set.variables):
        return {}

    def read(own_encoding: str) -> dict[int, list[str]]:
        rows: dict[int, list[str]] = {}
        chunks = decoding.as_utf8(partial(source.chunks, path), path, own_encoding)
        for block in Records(chunks, data_set, keyed=False, findings=Findings()):
            starts = block.lines
            wanted = set(range(FIRST_ROWS - block.first_row))
            for line in lines:
                if starts[0] <= line <= starts[-1]:
                    row = starts.search_sorted(line, side="right") - 1
                    wanted.update((row - 1, row, row + 1))
            for row in sorted(wanted.intersection(range(block.row_count))):
                rows[starts[row]] = block.texts.slice(row * block.width, block.width).fill_null("").to_list()
            if starts[-1] >= max(lines, default=0):
                break
        return rows

    with suppress(Unreadable):
        return _in_its_encoding(source, path, encoding, read)
    return {}


def lines_around(source: Source, path: str, lines: Collection[int], encoding: str | None) -> dict[int, str]:
    """The lines of a text file at and beside `lines`, by their numbers. What cannot be decoded is U+FFFD."""
    wanted = {line + step for line in lines for step in (-1, 0, 1)}

    def read(own_encoding: str, errors: str = "strict") -> dict[int, str]:
        with source.open(path) as file:
            numbered = enumerate(io.TextIOWrapper(file, own_encoding, errors), 1)
            return {
                number: text.strip("\ufeff\n") for number, text in islice(numbered, max(wanted)) if number in wanted
            }

    with suppress(Unreadable, UnicodeError):
        return _in_its_encoding(source, path, encoding, read)
    with suppress(Unreadable):
        return read(decoding.UTF8, errors="replace")
    return {}


def _in_its_encoding(source: Source, path: str, asked: str | None, read: Callable[[str], _Read]) -> _Read:
    try:
        return read(decoding.marked_encoding(source.head(path, decoding.HEAD), path))
    except (decoding.NotUtf8, UnicodeDecodeError):
        return read(decoding.code_page(partial(source.chunks, path), path, asked))
