"""A CSV file, with any of the usual separators and encodings."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import IO

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.order import decoding
from fd2avid.storage.system import open_to_read
from fd2avid.verbs.pack.sources.data_file import Stored
from fd2avid.verbs.pack.sources.encodings import encoding_of
from fd2avid.verbs.pack.sources.grids.grid import Grid
from fd2avid.verbs.pack.sources.grids.header import Row, find_header, has_only_values, names_found
from fd2avid.verbs.pack.study.study_file import DataRequest

_SEPARATORS = (";", "\t", ",", "|")
"""Of two that fit equally well, the first is taken."""
_HINT_FOR_EXCEL = re.compile(r'"?sep=(?P<separator>[^"\r\n])"?\s*')
_DOS_END_OF_FILE = "\x1a"
_ROWS_FOR_THE_SEPARATOR = 100
_READ_BYTES = 2**20


@contextmanager
def open_csv(data: DataRequest, findings: Findings) -> Iterator[Grid]:
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_BYTES))
    size = max(data.file.path.stat().st_size, 1)
    with open_to_read(data.file.path) as file:
        encoding = _encoding(file, data, findings)
        text = io.TextIOWrapper(file, encoding, newline="")
        try:
            separator = _separator(text, data)
            grid = Grid(_rows(text, separator, data.name), Stored.FIELD, data, lambda: file.tell() / size, findings)
            _refuse_quoted_lines(grid, data.name)
            grid.rows = _of_the_right_length(grid.rows, _lengths(grid), data.name, findings)
            yield grid
        except UnicodeError:
            raise Unreadable(rules.SOURCE_ENCODING_WRONG, data.name) from None


def _encoding(file: IO[bytes], data: DataRequest, findings: Findings) -> str:
    def chunks() -> Iterator[bytes]:
        file.seek(0)
        return iter(partial(file.read, _READ_BYTES), b"")

    marked = decoding.marked_encoding(file.read(decoding.HEAD), data.name)
    return encoding_of(chunks, data, findings) if marked == decoding.UTF8 else marked


def _lines(text: IO[str]) -> Iterator[str]:
    """From the start, without a byte-order mark."""
    text.seek(0)
    yield text.readline().removeprefix("\ufeff")
    yield from iter(text.readline, "")


def _rows(text: IO[str], separator: str, file: str, *, strict: bool = True) -> Iterator[Row]:
    reader = csv.reader(_lines(text), delimiter=separator, strict=strict)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and strict:
                _refuse_swallowed_rows(Row(line, cells), separator, file)
            is_a_hint = line == 1 and _HINT_FOR_EXCEL.fullmatch(separator.join(cells))
            if not is_a_hint and cells != [_DOS_END_OF_FILE]:
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        if "expected after" in str(error):
            raise Unreadable(rules.UNDOUBLED_QUOTE, file, line, value=_line_numbered(line, text)) from None
        raise Unreadable(rules.UNCLOSED_QUOTE, file, line) from None


def _line_numbered(number: int, text: IO[str]) -> str:
    return next(islice(_lines(text), number - 1, None), "").rstrip()


def _refuse_swallowed_rows(row: Row, separator: str, file: str) -> None:
    """Two stray quotation marks in a column make one value of all between them, with a row's separators to a line."""
    in_a_row = len(row.cells) - 1
    could_be_prose = in_a_row < (2 if separator == "," else 1)
    for cell in row.cells:
        breaks = len(re.findall(r"\r\n|\r|\n", cell))
        if breaks and not could_be_prose and cell.count(separator) == breaks * in_a_row:
            raise Unreadable(rules.QUOTE_SPANS_RECORDS, file, row.line, value=cell)


def _refuse_quoted_lines(grid: Grid, file: str) -> None:
    """A spreadsheet saves a file so when it has taken each line for one value."""
    rows = [row for row in (grid.header, *grid.first_records) if not row.is_empty]
    if len(rows) > 1 and all(len(row.cells) == 1 for row in rows):
        for separator in _SEPARATORS:
            if all(separator in row.cells[0] for row in rows) and f"{separator} " not in grid.header.cells[0]:
                raise Unreadable(rules.QUOTED_LINE, file, grid.header.line)


def _separator(text: IO[str], data: DataRequest) -> str:
    if hint := _HINT_FOR_EXCEL.fullmatch(next(_lines(text))):
        return hint["separator"]
    return max(_SEPARATORS, key=lambda separator: _fit(separator, text, data))


def _fit(separator: str, text: IO[str], data: DataRequest) -> tuple[int, float]:
    """How many of the expected names the header then has, and what share of the rows is as long as it."""
    sample = list(islice(_rows(text, separator, data.name, strict=False), _ROWS_FOR_THE_SEPARATOR))
    header = find_header(sample, data.expected_names)
    if header is None:
        return 0, 0
    found = names_found(header, data.expected_names)
    if len(header.cells) == 1 or has_only_values(header):  # As where a comma parts the decimals of a lone column.
        return found, 0
    rows = [row for row in sample if not row.is_empty]
    return found, sum(len(row.cells) == len(header.cells) for row in rows) / len(rows)


def _lengths(grid: Grid) -> tuple[int, ...]:
    """The fields that a row may have: as the header, or as most rows where only one of them ends in a separator."""
    header_length = len(grid.header.cells)
    records = [row for row in grid.first_records if not row.is_empty]
    counts = Counter(len(row.cells) for row in records)
    usual = max(counts, key=counts.__getitem__, default=header_length)
    has_every_column = grid.places[-1] < min(usual, header_length)
    is_most = 2 * counts[usual] > len(records)
    return (header_length, usual) if has_every_column and is_most else (header_length,)


def _of_the_right_length(rows: Iterable[Row], lengths: tuple[int, ...], file: str, findings: Findings) -> Iterator[Row]:
    """In any other row, no value is sure to stand under its own name."""
    for row in rows:
        if len(row.cells) in lengths or row.is_empty:
            yield row
        else:
            rule = rules.SHORT_ROW if len(row.cells) < lengths[0] else rules.LONG_ROW
            findings.add(rule, file, row.line, found=len(row.cells), expected=lengths[0])
