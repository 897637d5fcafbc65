"""A table as semicolon-separated text with CRLF, quoted by RFC 4180."""

from collections.abc import Callable

import polars as pl

from fd2avid.columnar.grid import Columns, keep
from fd2avid.columnar.old_tally import Tally
from fd2avid.findings import rules
from fd2avid.model.table import Table
from fd2avid.storage.sink import Data
from fd2avid.verbs.export.job import Job


def write_rows(
    job: Job,
    table: Table,
    width: int,
    write: Callable[[Data], None],
    null: str = "",
    watch: Callable[[pl.DataFrame], None] | None = None,
) -> int:
    """Write the first `width` columns, and return the number of rows. `watch` sees each block's cells."""
    columns, empty, count = Columns(len(table.columns), range(width)), Tally[rules.Rule](), 0
    for rows in job.blocks(table):
        cells, seen = columns.take(rows.cells), Tally[rules.Rule]()
        if watch:
            watch(cells)
        text = cells["text"]
        seen.add(rules.EMPTY_TEXT_AS_NULL, keep(cells, text == ""), rows.lines, len(table.columns))
        empty.merge(seen)
        if len(at := text.str.contains('[;"\r\n]|^\ufeff').arg_true()):
            text = text.scatter(at, '"' + text[at].str.replace_all('"', '""', literal=True) + '"')
        lines = text.fill_null(null).reshape((len(rows.lines), width)).arr.join(";")
        write(lines.str.join("\r\n").cast(pl.Binary)[0] + b"\r\n")
        count += len(lines)
    for number, hits in empty.occurrences(rules.EMPTY_TEXT_AS_NULL):
        job.findings.add_occurrences(
            rules.EMPTY_TEXT_AS_NULL, job.file(table), hits, variable=table.columns[number].name
        )
    return count
