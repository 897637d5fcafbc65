"""The rows and cells in which two tables differ, found in bounded memory.

Rows are paired by position while their keys agree. That needs no memory, and is all that equal tables need. After an
added, missing or moved row, the rest of both tables goes to key stores, and is joined by key at the end.

The blocks come from `reading.py`. Their `lines` are the numbers of the rows, from 1, and not lines of a file.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing

import polars as pl

from fd2avid.columnar.block import Block, BlockPair, Cells, in_step
from fd2avid.columnar.keys import KeyRows, KeyStore, Spill, bucket_ranges, key_of, readable_key
from fd2avid.columnar.tally import Tally
from fd2avid.comparison.differences import Differences, Location, Pair
from fd2avid.comparison.reading import NULL_MARK, ReadEveryRow, Side, TableFile, every_row, unequal_rows
from fd2avid.comparison.structure import by_name, same_bytes
from fd2avid.findings import rules
from fd2avid.findings.finding import Example
from fd2avid.findings.results import Mismatch
from fd2avid.model.table import Table
from fd2avid.order.sql import bare

_JOINT = "\x1e"
"""What goes between texts that are joined into one. XML cannot hold it."""
_StoredRows = KeyRows
"""Each row's `key`: String, its number as `line`: Int64, and its texts with `_JOINT` between as `cells`: String."""
_JoinedRows = pl.DataFrame
"""A row's `key`, its `line` and `cells` in the expected table, and its `line_actual` and `cells_actual`.

They are NULL for a table that does not have the row. Sorted by `line` and then by `line_actual`.
"""


def compare_rows(tables: Pair[Table], expected: Side, actual: Side, differences: Differences) -> int | None:
    """Compare the files of two tables and, if nothing differs there, the numbers of rows that they declare.

    Returns how many cells were compared, or None if either file could not be read in full.
    """
    expected_file = expected.table_file(tables.expected)
    actual_file = actual.table_file(tables.actual)
    differences_before = len(differences)
    cells = None
    if expected_file and actual_file:
        cells = _compare_table_files(tables.name, expected_file, actual_file, differences)
    if len(differences) == differences_before:  # Where the rows themselves differ, their number says nothing more.
        place = Location(table=tables.name)
        differences.compare_property("rows", str(tables.expected.rows), str(tables.actual.rows), place)
    return cells


def _compare_table_files(name: str, expected: TableFile, actual: TableFile, differences: Differences) -> int | None:
    """Compare the cells in the columns that both tables have, and find the rows that only one has."""
    expected_numbers = _column_numbers(expected.table)
    actual_numbers = _column_numbers(actual.table)
    columns = [column for column in expected_numbers if column in actual_numbers]
    if not columns:
        return 0
    # Equal bytes are other cells if the columns' names have changed places.
    are_in_same_places = all(expected_numbers[column] == actual_numbers[column] for column in columns)
    if are_in_same_places and _are_identical(expected, actual):
        return expected.table.rows * len(columns)
    key = _key_in_common(expected.table, actual.table, columns)
    faults_before = expected.side.faults + actual.side.faults

    try:
        row_differences = _match(unequal_rows(expected, actual), len(columns), key)
    except ReadEveryRow:
        expected_blocks = every_row(expected, [expected_numbers[column] for column in columns])
        actual_blocks = every_row(actual, [actual_numbers[column] for column in columns])
        row_differences = _match(in_step(expected_blocks, actual_blocks), len(columns), key)

    if expected.side.faults + actual.side.faults > faults_before:
        return None  # Rows that could not be read would only seem to be missing.
    row_differences.report(name, columns, differences)
    return (expected.rows_read - row_differences.rows_only_in_expected) * len(columns)


def _are_identical(expected: TableFile, actual: TableFile) -> bool:
    """Whether two files have equal bytes, and are declared to hold the same. For speed, such files are not parsed."""
    expected_ids = [column.id for column in expected.table.columns]
    actual_ids = [column.id for column in actual.table.columns]
    return (
        expected_ids == actual_ids
        and expected.table.rows == actual.table.rows
        and same_bytes(expected.side.avid, expected.path, actual.side.avid, actual.path)
        and expected.looks_as_declared()
    )


def _column_numbers(table: Table) -> dict[str, int]:
    return {name: number for number, name in enumerate(by_name(table.columns))}


def _match(pairs: Iterator[BlockPair], width: int, key: Sequence[int]) -> "_RowDifferences":
    row_differences = _RowDifferences(has_key=bool(key))
    with closing(Spill()) as spill:
        matcher = _RowMatcher(width, key, spill, row_differences)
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


class _RowMatcher:
    """Pairs the rows of two tables. Call `add` with the rows of both, in step, and then `finish`.

    Equal rows of one number may be left out.
    """

    def __init__(self, width: int, key: Sequence[int], spill: Spill, differences: "_RowDifferences") -> None:
        """`key` has the numbers of the key's columns. With none, a row's number is its key."""
        self._width = width
        self._key = key
        self._differences = differences
        self._have_parted = False
        self._expected_store = KeyStore(spill)
        self._actual_store = KeyStore(spill)

    def add(self, expected: Block | None, actual: Block | None) -> None:
        """Take equally many rows of each table. None stands for a table that has ended."""
        if not self._have_parted:
            self._have_parted = not self._match_by_position(expected, actual)
        if self._have_parted:
            self._store(expected, self._expected_store)
            self._store(actual, self._actual_store)

    def finish(self) -> None:
        """Pair by key the rows that could not be paired by position."""
        if not self._have_parted:
            return
        for buckets in bucket_ranges(self._expected_store, self._actual_store):
            self._compare_joined(_joined(self._expected_store.rows(buckets), self._actual_store.rows(buckets)))

    def _match_by_position(self, expected: Block | None, actual: Block | None) -> bool:
        """Compare the rows as they stand. False, with nothing compared, if their keys do not agree."""
        if expected and actual:
            keys = self._keys(expected)
            if not keys.equals(self._keys(actual)):
                return False
            self._differences.compare_cells(expected, actual, keys)
        elif expected:
            self._differences.add_only_in_expected(self._keys(expected), expected.lines)
        elif actual:
            self._differences.add_only_in_actual(self._keys(actual), actual.lines)
        return True

    def _keys(self, block: Block) -> pl.Series:
        """String: the key of each row."""
        if not self._key:
            return block.lines.cast(pl.String)
        return key_of([block.column(number) for number in self._key])

    def _store(self, block: Block | None, store: KeyStore) -> None:
        if block:
            cells = block.texts.reshape((block.row_count, self._width)).arr.join(_JOINT)
            store.add(pl.DataFrame({"key": self._keys(block), "line": block.lines, "cells": cells}))

    def _compare_joined(self, rows: _JoinedRows) -> None:
        only_in_expected = rows.filter(pl.col("line_actual").is_null())
        self._differences.add_only_in_expected(only_in_expected["key"], only_in_expected["line"])
        only_in_actual = rows.filter(pl.col("line").is_null())
        self._differences.add_only_in_actual(only_in_actual["key"], only_in_actual["line_actual"])
        moved = rows.filter(pl.col("line") != pl.col("line_actual"))
        self._differences.add_moved(moved["key"], moved["line"], moved["line_actual"])
        changed = rows.filter(pl.col("cells") != pl.col("cells_actual"))
        if len(changed):
            expected = self._as_block(changed["cells"], changed["line"])
            actual = self._as_block(changed["cells_actual"], changed["line_actual"])
            self._differences.compare_cells(expected, actual, changed["key"])

    def _as_block(self, cells: pl.Series, row_numbers: pl.Series) -> Block:
        return Block(cells.str.split(_JOINT).explode(), row_numbers, self._width)


def _joined(expected: _StoredRows, actual: _StoredRows) -> _JoinedRows:
    # A key that a faulty table repeats is paired in its order: the first with the first, and so on.
    repeat = pl.col("line").cum_count().over("key")
    expected = expected.with_columns(repeat=repeat)
    actual = actual.with_columns(repeat=repeat)
    rows = expected.join(actual, on=["key", "repeat"], how="full", coalesce=True, suffix="_actual")
    return rows.drop("repeat").sort("line", "line_actual")


class _RowDifferences:
    """Counts the differences between the rows of two tables, and keeps the first examples.

    A tally keeps one text for each example. So a row's key, the expected value and the actual value are packed into
    one, and are unpacked for the report.

    In all the methods, `keys` has each row's key as String, and row numbers are Int64, in rising order.
    """

    def __init__(self, has_key: bool) -> None:
        """Start with no differences. Without `has_key`, the keys are only the rows' numbers, and are not reported."""
        self._has_key = has_key
        self._tally = Tally[rules.Rule]()
        self.rows_only_in_expected = 0

    def compare_cells(self, expected: Block, actual: Block, keys: pl.Series) -> None:
        """Add the cells that differ between two blocks whose rows are paired."""
        places = (expected.texts != actual.texts).arg_true()
        if len(places):
            packed = _packed(keys[places // expected.width], expected.texts[places], actual.texts[places])
            cells = Cells(texts=packed, columns=places % expected.width, places=places, block=expected)
            self._add(rules.CELL_DIFFERS, cells)

    def add_only_in_expected(self, keys: pl.Series, row_numbers: pl.Series) -> None:
        self.rows_only_in_expected += len(keys)
        self._add_rows(rules.ROW_ONLY_IN_EXPECTED, keys, row_numbers, expected=keys, actual=NULL_MARK)

    def add_only_in_actual(self, keys: pl.Series, row_numbers: pl.Series) -> None:
        self._add_rows(rules.ROW_ONLY_IN_ACTUAL, keys, row_numbers, expected=NULL_MARK, actual=keys)

    def add_moved(self, keys: pl.Series, expected_numbers: pl.Series, actual_numbers: pl.Series) -> None:
        self._add_rows(
            rules.ROW_ORDER_DIFFERS, keys, expected_numbers, expected=expected_numbers, actual=actual_numbers
        )

    def report(self, table: str, columns: Sequence[str], differences: Differences) -> None:
        """Add all that was counted to `differences`. `columns` are the names of the blocks' columns."""
        rows_are_unpaired = rules.ROW_ONLY_IN_EXPECTED in self._tally or rules.ROW_ONLY_IN_ACTUAL in self._tally
        for rule in self._tally:
            if rule is rules.ROW_ORDER_DIFFERS and rows_are_unpaired:
                continue  # Rows behind an added or a missing one have moved too, which says nothing more.
            for number, occurrences in self._tally.occurrences(rule):
                column = columns[number] if rule is rules.CELL_DIFFERS else None
                examples = [self._unpacked(example) for example in occurrences.examples]
                differences.add(rule, Location(table=table, column=column), examples, count=occurrences.total)

    def _add_rows(
        self,
        rule: rules.Rule,
        keys: pl.Series,
        row_numbers: pl.Series,
        *,
        expected: pl.Series | str,
        actual: pl.Series | str,
    ) -> None:
        if len(keys):
            self._add(rule, Cells.loose(_packed(keys, expected, actual), lines=row_numbers))

    def _add(self, rule: rules.Rule, cells: Cells) -> None:
        """Tally the cells by way of `merge`, which is what keeps a tally small."""
        part = Tally[rules.Rule]()
        part.add(rule, cells)
        self._tally.merge(part)

    def _unpacked(self, example: Example) -> Mismatch:
        assert example.value is not None
        key, expected, actual = map(_as_value, example.value.split(_JOINT))
        return Mismatch(row=example.line, key=key if self._has_key else None, expected=expected, actual=actual)


def _packed(keys: pl.Series, expected: pl.Series | str, actual: pl.Series | str) -> pl.Series:
    parts = [pl.lit(keys), pl.lit(expected), pl.lit(actual)]
    return pl.select(pl.concat_str(parts, separator=_JOINT)).to_series()


def _as_value(text: str) -> str | None:
    return None if text == NULL_MARK else readable_key(text)
