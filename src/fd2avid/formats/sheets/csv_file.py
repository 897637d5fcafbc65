"""A CSV file, with any of the usual separators and encodings.

Its fields are found by `fd/records`, as those of a package's data file are. So `pack` and `convert` agree on where a
record ends, and on which quotation marks are stray.
"""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from typing import IO

import polars as pl

from fd2avid.fd.records import framing
from fd2avid.fd.records.fields import Fields, QuoteFault, WrittenRows, split_fields
from fd2avid.fd.records.framing import Stream
from fd2avid.fd.records.header import SEPARATORS
from fd2avid.fd.records.marks import Piece, doubled_line_ends
from fd2avid.fd.records.stray_quotes import RecordShape, seems_typed, spans_records
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.formats.data_file import DataRequest, ReaderCache, Stored, encoding_of
from fd2avid.formats.sheets.grid import SAMPLE_ROWS, Grid, GridFormat, Row, find_header, has_only_values, names_found
from fd2avid.order import decoding
from fd2avid.storage.system import open_to_read

_HINT_FOR_EXCEL = re.compile(r'"?sep=(?P<separator>[^"\r\n])"?\s*')
_ROWS_FOR_THE_SEPARATOR = 100
_READ_SIZE = 2**20


class CsvInput(GridFormat):
    """CSV files."""

    suffixes = (".csv",)
    system = "CSV"
    takes_encoding = True

    @contextmanager
    def open(self, request: DataRequest, cache: ReaderCache, findings: Findings) -> Iterator[Grid]:
        size = max(request.file.path.stat().st_size, 1)
        with open_to_read(request.file.path) as file, _rows_of(file, request, findings) as rows:
            grid = Grid(rows, Stored.FIELD, request, lambda: file.tell() / size, findings)
            _refuse_quoted_lines(grid, request.name)
            grid.rows = _of_the_right_length(grid.rows, _lengths(grid), request.name, findings)
            yield grid

    def plain_rows(self, request: DataRequest, cache: ReaderCache, findings: Findings, most: int) -> list[Row]:
        with open_to_read(request.file.path) as file, _rows_of(file, request, findings) as rows:
            return list(islice((row for row in rows if not row.is_empty), most))


@contextmanager
def _rows_of(file: IO[bytes], request: DataRequest, findings: Findings) -> Iterator[Iterator[Row]]:
    encoding = _encoding(file, request, findings)
    try:
        text = _CsvText(io.TextIOWrapper(file, encoding, newline=""), request.name)
        separator = text.hinted_separator or max(SEPARATORS, key=lambda mark: _fit(mark, text, request))
        yield text.checked_rows(separator, _record_shape(separator, text, request), findings)
    except UnicodeError:
        raise Unreadable(rules.SOURCE_ENCODING_WRONG, request.name) from None


def _encoding(file: IO[bytes], request: DataRequest, findings: Findings) -> str:
    def chunks() -> Iterator[bytes]:
        file.seek(0)
        return iter(partial(file.read, _READ_SIZE), b"")

    marked = decoding.marked_encoding(file.read(decoding.HEAD), request.name)
    return encoding_of(chunks, request, findings) if marked == decoding.UTF8 else marked


class _CsvText:
    """Gives the rows of one file, from its start each time. A blank line has no cells, and a line of `""` has one."""

    def __init__(self, text: IO[str], file: str) -> None:
        self._text = text
        self._file = file
        text.seek(0)
        hint = _HINT_FOR_EXCEL.fullmatch(text.readline().removeprefix("\ufeff"))
        self.hinted_separator = hint["separator"] if hint else None

    def first_rows(self, separator: str, count: int) -> list[Row]:
        """The first `count` rows, whatever is wrong with their quotes."""
        first: list[Row] = []
        with suppress(Unreadable):
            for piece, _, rows in self._pieces(separator):
                first += islice(_as_rows(piece, rows, separator), count - len(first))
                if len(first) == count:
                    break
        return first

    def checked_rows(self, separator: str, shape: RecordShape, findings: Findings) -> Iterator[Row]:
        """All the rows. Raises `Unreadable` where the quotes leave any in doubt."""
        for piece, fields, rows in self._pieces(separator):
            faults = list(fields.faults)
            if fields.multiline:
                multiline = fields.multiline.fields
                faults.append(
                    QuoteFault(rules.QUOTE_SPANS_RECORDS, multiline.where(spans_records(multiline, rows, shape)))
                )
            self._report([fault for fault in faults if fault.fields], rows, findings)
            yield from _as_rows(piece, rows, separator)

    def _pieces(self, separator: str) -> Iterator[tuple[Piece, Fields, WrittenRows]]:
        mark = ord(_as_one_byte(separator))
        line = 2 if self.hinted_separator else 1
        try:
            for piece in framing.pieces(Stream(self._in_utf8(separator)), mark):
                fields = split_fields(piece, mark)
                yield piece, fields, WrittenRows.of(fields, line)
                line += fields.line_count
        except framing.EndlessRecord as record:
            raise record.as_fault(self._file, line) from None

    def _in_utf8(self, separator: str) -> Iterator[bytes]:
        """The file's text after any byte-order mark and hint, in pieces of UTF-8."""
        self._text.seek(0)
        if self.hinted_separator:
            self._text.readline()
        text = self._text.read(_READ_SIZE).removeprefix("\ufeff")
        while text:
            yield _swapped(text, separator).encode()
            text = self._text.read(_READ_SIZE)

    def _report(self, faults: list[QuoteFault], rows: WrittenRows, findings: Findings) -> None:
        errors = []
        for rule, fields in faults:
            lines = rows.lines[rows.rows_of(fields)]
            examples = tuple(map(Example, lines.head(MAX_EXAMPLES), fields.texts))
            if rule.severity == "error":
                errors.append(Unreadable(rule, self._file, examples[0].line, value=examples[0].value))
            else:
                findings.add_occurrences(rule, self._file, Occurrences(len(fields), examples))
        if errors:
            raise min(errors, key=lambda error: error.line or 0)


def _as_rows(piece: Piece, rows: WrittenRows, separator: str) -> Iterator[Row]:
    texts = rows.texts.to_list()
    if not separator.isascii():
        texts = [_swapped(text, separator) for text in texts]
    is_quoted = rows.first_fields.is_in(piece.field_ends.search_sorted(piece.quotes.closes).implode())
    is_blank = (rows.widths == 1) & (rows.first_texts == "") & ~is_quoted
    ends = rows.last_fields + 1 - is_blank.cast(pl.UInt32)
    table = pl.DataFrame({"line": rows.lines, "start": rows.first_fields, "end": ends})
    for line, start, end in table.filter(~doubled_line_ends(piece)).iter_rows():
        yield Row(line, texts[start:end])


def _as_one_byte(separator: str) -> str:
    return separator if separator.isascii() else ";"


def _swapped(text: str, separator: str) -> str:
    """The text as it is while fields are found: a hint's separator of several bytes, as `§`, swaps with `;`."""
    return text if separator.isascii() else text.translate({ord(separator): ";", ord(";"): separator})


def _fit(separator: str, text: _CsvText, request: DataRequest) -> tuple[int, float, bool]:
    """How well a separator fits: how many expected names the header then has, and the share of rows as long as it.

    Where that settles nothing, a comma is the least likely, since values often have one.
    """
    sample = text.first_rows(separator, _ROWS_FOR_THE_SEPARATOR)
    header = find_header(sample, request.expected_names)
    if header is None:
        return 0, 0, False
    found = names_found(header, request.expected_names)
    is_likely = separator in (";", "\t")
    if len(header.cells) == 1 or has_only_values(header):  # As where a comma parts the decimals of a lone column.
        return found, 0, is_likely
    rows = [row for row in sample if not row.is_empty]
    return found, sum(len(row.cells) == len(header.cells) for row in rows) / len(rows), is_likely


def _record_shape(separator: str, text: _CsvText, request: DataRequest) -> RecordShape:
    """The shape of a record. With no notations yet, the first rows show which columns are for numbers and times."""
    sample = text.first_rows(separator, SAMPLE_ROWS)
    header = find_header(sample, request.expected_names) or Row(0, [""])
    widths = Counter(len(row.cells) for row in sample if row.line > header.line and not row.is_empty)
    usual = max(widths, key=widths.__getitem__, default=len(header.cells))
    fewest, most = sorted([usual, len(header.cells)])
    records = [row.cells for row in sample if row.line > header.line and len(row.cells) >= fewest]
    is_typed = [seems_typed([cells[place] for cells in records]) for place in range(fewest)]
    return RecordShape(_as_one_byte(separator), is_typed, spare=most - fewest)


def _refuse_quoted_lines(grid: Grid, file: str) -> None:
    """Raise `Unreadable` if each line is one quoted value, as when a spreadsheet has not split the lines."""
    rows = [row for row in (grid.header, *grid.first_records) if not row.is_empty]
    if len(rows) > 1 and all(len(row.cells) == 1 for row in rows):
        for separator in SEPARATORS:
            if all(separator in row.cells[0] for row in rows) and f"{separator} " not in grid.header.cells[0]:
                raise Unreadable(rules.QUOTED_LINE, file, grid.header.line)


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
    """The rows of these lengths. Any other is reported, since no value in it is sure to stand under its own name."""
    for row in rows:
        if len(row.cells) in lengths or row.is_empty:
            yield row
        else:
            rule = rules.SHORT_ROW if len(row.cells) < lengths[0] else rules.LONG_ROW
            findings.add(rule, file, row.line, found=len(row.cells), expected=lengths[0])
