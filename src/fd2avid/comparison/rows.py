"""Every cell of two tables.

The blocks here have only the columns that both tables have, in the expected table's order. Their `lines` are the
numbers of the rows, from 1, and `NULL_MARK` stands for NULL.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing

import polars as pl

from fd2avid.avid.table_reader import TableReader
from fd2avid.avid.xml_pieces import XmlPiece
from fd2avid.columnar.block import Block, BlockPair, in_step
from fd2avid.columnar.cells import ColumnGroup
from fd2avid.columnar.keys import Spill
from fd2avid.comparison.differences import Differences
from fd2avid.comparison.row_differences import NULL_MARK, RowDifferences
from fd2avid.comparison.row_matcher import RowMatcher
from fd2avid.comparison.sides import TableFile
from fd2avid.comparison.structure import by_name
from fd2avid.comparison.unequal_rows import unequal_rows
from fd2avid.comparison.xml_rows import ReadEveryRow
from fd2avid.model.table import Table
from fd2avid.order.sql import bare


def compare_rows(expected: TableFile, actual: TableFile, differences: Differences) -> None:
    """Compare the cells in the columns that both tables have, and find the rows that only one has."""
    actual_columns = by_name(actual.table.columns)
    columns = [name for name in by_name(expected.table.columns) if name in actual_columns]
    if not columns:
        return
    key = _key_in_common(expected.table, actual.table, columns)
    faults_before = expected.side.faults + actual.side.faults

    try:
        row_differences = _match(unequal_rows(expected, actual), len(columns), key)
    except ReadEveryRow:
        row_differences = _match(in_step(_blocks(expected, columns), _blocks(actual, columns)), len(columns), key)

    # Rows that could not be read would only seem to be missing.
    if expected.side.faults + actual.side.faults == faults_before:
        row_differences.report(bare(expected.table.name), columns, differences)


def _match(pairs: Iterator[BlockPair], width: int, key: Sequence[int]) -> RowDifferences:
    row_differences = RowDifferences(has_key=bool(key))
    with closing(Spill()) as spill:
        matcher = RowMatcher(width, key, spill, row_differences)
        for expected_block, actual_block in pairs:
            matcher.add(expected_block, actual_block)
        matcher.finish()
    return row_differences


def _key_in_common(expected: Table, actual: Table, columns: list[str]) -> list[int]:
    """Where the primary key is among `columns`. Empty unless both tables have that key, and all its columns."""
    key = [bare(name) for name in expected.key]
    if set(key) != {bare(name) for name in actual.key} or not set(key).issubset(columns):
        return []
    return [columns.index(name) for name in key]


def _blocks(file: TableFile, columns: Sequence[str]) -> Iterator[Block]:
    """The table's rows, as far as they can be read. No block is empty."""
    numbers = {name: number for number, name in enumerate(by_name(file.table.columns))}
    wanted = ColumnGroup(len(file.table.columns), [numbers[name] for name in columns])

    def texts_to_compare(block: Block, piece: XmlPiece) -> pl.Series:
        return wanted.cells(block).texts.fill_null(NULL_MARK)

    next_row = 1
    with file.side.reading() as findings:
        reader = TableReader(file.side.avid.source.chunks(file.path), file.path, file.table, findings)
        for texts in reader.map(texts_to_compare):
            row_count = len(texts) // len(columns)
            if row_count:
                row_numbers = pl.int_range(next_row, next_row + row_count, eager=True)
                yield Block(texts, row_numbers, len(columns))
            next_row += row_count
