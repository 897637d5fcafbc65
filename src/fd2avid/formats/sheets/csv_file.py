"""A CSV file, with any of the usual separators and encodings.

here          works out the separator, and what a record looks like
csv_rows.py   decodes the file, splits it into rows, and judges their quotes
csv_grid.py   keeps the rows that are records, and makes chunks of them
"""

from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from functools import cache, partial
from itertools import chain, islice

import polars as pl

from fd2avid.fd.records.header import SEPARATORS
from fd2avid.fd.records.stray_quotes import RecordShape, seems_typed
from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import DataRequest, ReaderCache
from fd2avid.formats.sheets.csv_grid import CsvGrid
from fd2avid.formats.sheets.csv_rows import CsvRows, CsvText, as_one_byte
from fd2avid.formats.sheets.given_rows import TableTop, record_numbers, sample_of, table_top
from fd2avid.formats.sheets.grid import SAMPLE_ROWS, Grid, GridFormat
from fd2avid.formats.sheets.header import Row, has_only_values, names_found
from fd2avid.storage.system import open_to_read

_ROWS_FOR_THE_SEPARATOR = 100


class CsvInput(GridFormat):
    """CSV files, also under the names that programs give those with tabs."""

    suffixes = (".csv", ".tsv", ".txt")
    system = "CSV"
    takes_encoding = True

    @contextmanager
    def open(self, request: DataRequest, cache: ReaderCache, findings: Findings) -> Iterator[Grid]:
        size = max(request.file.path.stat().st_size, 1)
        with open_to_read(request.file.path) as file:
            text = CsvText(file, request, findings)
            separator = _separator(text, request)
            with closing(_pieces(text, separator, request, findings)) as pieces:
                grid = CsvGrid(pieces, request, lambda: file.tell() / size, findings)
                grid.separator = separator
                yield grid

    def plain_rows(self, request: DataRequest, cache: ReaderCache, findings: Findings, most: int) -> list[Row]:
        with open_to_read(request.file.path) as file:
            text = CsvText(file, request, findings)
            with closing(_pieces(text, _separator(text, request), request, findings)) as pieces:
                return list(islice((row for row in chain.from_iterable(pieces) if not row.is_empty), most))


def _separator(text: CsvText, request: DataRequest) -> str:
    return text.hinted_separator or max(SEPARATORS, key=lambda mark: _fit(mark, text, request))


def _pieces(text: CsvText, separator: str, request: DataRequest, findings: Findings) -> Generator[CsvRows, None, None]:
    top = _top(separator, text, request, _ROWS_FOR_THE_SEPARATOR)
    above = [row.number for row in top.above_the_records] if top else []
    are_read = partial(_are_read, records=record_numbers(request.rows), above=above)
    # For speed: only a value with line breaks needs the shape, which takes seconds at 5,000 columns.
    shape = cache(partial(_record_shape, separator, text, request))
    return text.checked_rows(separator, shape, are_read, findings)


def _are_read(numbers: pl.Series, records: range, above: list[int]) -> pl.Series:
    """For each of these rows, whether it is one that the study file does not leave out."""
    return ((numbers >= records.start) & (numbers < records.stop)) | numbers.is_in(above)


def _top(separator: str, text: CsvText, request: DataRequest, count: int) -> TableTop | None:
    return table_top(sample_of(text.unchecked_rows(separator), request.rows, count), request)


def _fit(separator: str, text: CsvText, request: DataRequest) -> tuple[int, float, bool]:
    """How well a separator fits: how many expected names the header then has, and the share of rows as long as it.

    Where that settles nothing, a comma is the least likely, since values often have one. A .tsv file is taken at its
    word, if a tab splits its header.
    """
    top = _top(separator, text, request, _ROWS_FOR_THE_SEPARATOR)
    if top is None:
        return 0, 0, False
    header = top.header
    found = names_found(header, request.expected_names)
    is_tsv = request.file.path.suffix.lower() == ".tsv"
    is_likely = separator == "\t" or (separator == ";" and not is_tsv)
    may_be_decimals = has_only_values(header) and not request.rows.names  # Of a lone column, parted by a comma.
    if len(header.cells) == 1 or may_be_decimals:
        return found, 0, is_likely
    if is_tsv and is_likely:
        return found, 1, is_likely
    rows = [row for row in (*top.above_the_records, *top.records) if not row.is_empty]
    return found, sum(len(row.cells) == len(header.cells) for row in rows) / len(rows), is_likely


def _record_shape(separator: str, text: CsvText, request: DataRequest) -> RecordShape:
    """The shape of a record. With no notations yet, the first rows show which columns are for numbers and times."""
    top = _top(separator, text, request, SAMPLE_ROWS)
    header_length, rows = (len(top.header.cells), top.records) if top else (1, [])
    widths = Counter(len(row.cells) for row in rows if not row.is_empty)
    usual = max(widths, key=widths.__getitem__, default=header_length)
    fewest, most = sorted([usual, header_length])
    records = [row.cells for row in rows if len(row.cells) >= fewest]
    is_typed = [seems_typed([cells[place] for cells in records]) for place in range(fewest)]
    return RecordShape(as_one_byte(separator), is_typed, spare=most - fewest)
