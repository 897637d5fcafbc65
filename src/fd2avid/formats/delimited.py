"""A table as semicolon-separated text with CRLF, quoted by RFC 4180."""

from collections.abc import Callable

import polars as pl

from fd2avid.avid.contents import AvidContents
from fd2avid.columnar.block import Cells, ColumnGroup
from fd2avid.columnar.tally import Tally
from fd2avid.fd.writer import quoted_where_needed
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.storage.sink import Write


def write_rows(
    contents: AvidContents,
    table: Table,
    write: Write,
    findings: Findings,
    *,
    column_count: int,
    null: str = "",
    on_cells: Callable[[Cells], None] | None = None,
) -> int:
    """Write the table's first `column_count` columns, with no header, and return the number of rows.

    NULL is written as `null`. `on_cells` is shown the cells of each block before they are written.
    """
    columns = ColumnGroup(len(table.columns), range(column_count))
    empty_texts = Tally[rules.Rule]()
    row_count = 0
    for block in contents.blocks(table):
        cells = columns.cells(block)
        if on_cells:
            on_cells(cells)
        empty_texts.merge(_tally_empty_texts(cells))
        fields = quoted_where_needed(cells.texts).fill_null(null)
        write(_as_records(fields, block.row_count, column_count))
        row_count += block.row_count
    for number, occurrences in empty_texts.occurrences(rules.EMPTY_TEXT_AS_NULL):
        name = table.columns[number].name
        findings.add_occurrences(rules.EMPTY_TEXT_AS_NULL, contents.file_of(table), occurrences, variable=name)
    return row_count


def _tally_empty_texts(cells: Cells) -> Tally[rules.Rule]:
    """The cells with an empty text, which an AVID tells from NULL and a delimited file does not."""
    tally = Tally[rules.Rule]()
    tally.add(rules.EMPTY_TEXT_AS_NULL, cells.where(cells.texts == ""))
    return tally


def _as_records(fields: pl.Series, row_count: int, column_count: int) -> bytes:
    """The bytes of some whole records. `fields` holds the text of every field, row by row."""
    records = fields.reshape((row_count, column_count)).arr.join(";")
    data: bytes = records.str.join("\r\n").cast(pl.Binary).item()
    return data + b"\r\n"
