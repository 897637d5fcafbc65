"""Checking thousands of small tables, such as code tables, together. This is there for speed.

The checks of rows cost a few dozen calls to polars, however few the rows are. So tables that are declared alike are
stacked into one, which has one more column in its key: the number of the table that the row came from.

    table 7:  1 Ja      table 9:  1 Mand       stack:  1 Ja    7
              2 Nej                                    2 Nej   7
                                                       1 Mand  9

If the usual checks find nothing in the stack, its tables are *cleared*. Nothing is ever reported from here: a table
that is not cleared is checked again by itself.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import closing
from typing import NamedTuple

import polars as pl

from fd2avid.avid.package import Avid
from fd2avid.columnar.block import Block
from fd2avid.columnar.keys import Spill
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.table import Column, Table
from fd2avid.validation.row_checks import CrossTableChecks, RowChecks, primary_key
from fd2avid.validation.table_file import TableFileCheck

SMALL_FILE = 1 << 15
"""The most bytes in the file of a table that is stacked."""
_CELLS_AT_A_TIME = 300_000
_TABLE_NUMBER = Column(name="\0table", type="INTEGER", original="", nullable=False, description="")
"""The stack's extra column. No real column has its name, since XML cannot hold that."""


class _TableShape(NamedTuple):
    """All of a table's declaration that the checks of rows go by."""

    columns: tuple[Column, ...]
    key: tuple[str, ...]
    cell_types: tuple[str, ...]


class _SmallTable(NamedTuple):
    """A small table whose file and schema are sound."""

    number: int
    shape: _TableShape
    rows: list[list[str | None]]


class _KeptRows:
    """A `BlockCheck` that only keeps the texts."""

    def __init__(self) -> None:
        self.rows: list[list[str | None]] = []

    def observe(self, block: Block) -> Block:
        return block

    def add(self, block: Block, /) -> None:
        texts = block.texts.to_list()
        self.rows += [texts[start : start + block.width] for start in range(0, len(texts), block.width)]


def clear_small_tables(avid: Avid, tables: Mapping[int, Table], is_older_order: bool) -> dict[int, list[str]]:
    """The tables that are cleared, by number, each with the values in the first column of its primary key.

    None of `tables` may need `CrossTableChecks`.
    """
    cleared: dict[int, list[str]] = {}
    for stack in _stacks(_small_tables(avid, tables, is_older_order)):
        if _is_sound(stack):
            for small in stack:
                key_column = primary_key(tables[small.number])[0]
                cleared[small.number] = [row[key_column] or "" for row in small.rows]
    return cleared


def _small_tables(avid: Avid, tables: Mapping[int, Table], is_older_order: bool) -> Iterator[_SmallTable]:
    for number, table in tables.items():
        file = avid.table_file(table)
        if not file or avid.source.listing[file].size > SMALL_FILE or not primary_key(table):
            continue
        findings = Findings(of_avid=True)
        kept = _KeptRows()
        try:
            file_check = TableFileCheck(avid, table, file, is_older_order, findings)
            file_check.read(kept)
            file_check.check_by_schema()
        except Unreadable:
            continue
        if not findings.all():
            columns = tuple(column._replace(description="") for column in table.columns)
            yield _SmallTable(number, _TableShape(columns, table.key, tuple(file_check.cell_types)), kept.rows)


def _stacks(small_tables: Iterator[_SmallTable]) -> Iterator[list[_SmallTable]]:
    """The tables in stacks of one shape. Only so many cells are in hand at a time."""
    stacks: defaultdict[_TableShape, list[_SmallTable]] = defaultdict(list)
    cell_count = 0
    for small in small_tables:
        stacks[small.shape].append(small)
        cell_count += len(small.rows) * len(small.shape.columns)
        if cell_count > _CELLS_AT_A_TIME:
            yield from stacks.values()
            stacks.clear()
            cell_count = 0
    yield from stacks.values()


def _is_sound(stack: list[_SmallTable]) -> bool:
    shape = stack[0].shape
    columns = (*shape.columns, _TABLE_NUMBER)
    key = (*shape.key, _TABLE_NUMBER.name)
    table = Table(name="", folder="", description="", columns=columns, key_name="", key=key, foreign_keys=(), rows=0)
    texts = [text for small in stack for row in small.rows for text in (*row, str(small.number))]
    lines = pl.zeros(len(texts) // len(columns), pl.Int64, eager=True)

    findings = Findings(of_avid=True)
    with closing(Spill()) as spill:
        checks = RowChecks(table, [*shape.cell_types, "integer"], CrossTableChecks(), spill)
        checks.add(checks.observe(Block(pl.Series(texts, dtype=pl.String), lines, len(columns))))
        checks.report_cells("", findings)
        checks.report_primary_key("", findings)
    # Whether values look like CPR numbers depends on the others in their column, so one of the shape is enough.
    return not findings.all() and not checks.cpr_samples.by_column()
