"""Holding what the second reading expects against a table's file: every cell, and the number of rows."""

from collections.abc import Iterator, Set
from typing import NamedTuple

import polars as pl

from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.columnar.block import Block, in_step
from fd2avid.columnar.series import counting
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.model.table import Table
from fd2avid.verification.values import is_same_number

_ABSENT = "-"
"""What a finding shows for each cell of a row that one side lacks."""


class Expected(NamedTuple):
    """What one table must hold."""

    file: str
    """Where it comes from: the data file, or for a code table the metadata file."""
    blocks: Iterator[Block]
    """None of them is empty."""
    by_value: Set[int]
    """The columns in which any spelling of the same number will do."""


class _Disagreement(NamedTuple):
    """Some cells of one column that all differ in the same way."""

    column: int
    value: str | None
    cell: str | None
    total: int
    first_lines: list[int | None]


def hold_against_table(expected: Expected, avid: Avid, table: Table, findings: Findings) -> None:
    """Report each cell that differs, and a number of rows in `tableIndex.xml` that is not the source's."""
    path = avid.require_table_file(table)
    reader = TableReader(avid.source.chunks(path), path, table, findings)
    written_blocks = (block for block in reader.blocks() if block.row_count)
    record_count = 0
    first_wrong: dict[int, str] = {}  # By column. One cell stands for all, so that they make one finding.
    for expected_block, written_block in in_step(expected.blocks, written_blocks):
        record_count += expected_block.row_count if expected_block else 0
        for column, value, cell, total, first_lines in _disagreements(expected_block, written_block):
            if column in expected.by_value and is_same_number(value, cell):
                continue
            occurrences = Occurrences(total, tuple(Example(line, _shown(value)) for line in first_lines))
            first_wrong.setdefault(column, _shown(cell))
            details = {"variable": table.columns[column].name, "value_written": first_wrong[column]}
            findings.add_occurrences(rules.VERIFICATION_FAILED, expected.file, occurrences, **details)
    if record_count != table.rows:
        counts = {"value": str(record_count), "value_written": str(table.rows)}
        findings.add(rules.VERIFICATION_FAILED, expected.file, None, variable="<rows>", **counts)


def _disagreements(expected: Block | None, written: Block | None) -> list[_Disagreement]:
    """In the order of their first rows. None stands for a side that has ended."""
    either = expected or written
    assert either
    if expected and written:
        places = expected.texts.ne_missing(written.texts).arg_true()
    else:
        places = counting(len(either.texts))
    if places.is_empty():
        return []
    cells = pl.DataFrame(
        {
            "column": places % either.width,
            "value": expected.texts[places] if expected else _ABSENT,
            "cell": written.texts[places] if written else _ABSENT,
            "line": expected.lines[places // either.width] if expected else None,
        }
    )
    groups = cells.group_by("column", "value", "cell", maintain_order=True)
    return [_Disagreement(*row) for row in groups.agg(pl.len(), pl.col("line").head(MAX_EXAMPLES)).iter_rows()]


def _shown(value: str | None) -> str:
    return "NULL" if value is None else value
