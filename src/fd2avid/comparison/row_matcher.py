"""Pairing the rows of two tables: by position while their keys agree, and by key from where they part.

Pairing by position needs no memory, and is all that equal tables need. After an added, missing or moved row, the rest
of both tables goes to key stores, and is joined at the end.

The blocks come from rows.py. Their `lines` are the numbers of the rows, from 1, and not lines of a file.
"""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.keys import KeyRows, KeyStore, Spill, bucket_ranges, key_of
from fd2avid.comparison.row_differences import JOINT, RowDifferences

_StoredRows = KeyRows
"""`key`: String, `line`: Int64, which is the row's number, and `cells`: String, all its texts with `JOINT` between."""
_JoinedRows = pl.DataFrame
"""A row's `key`, its `line` and `cells` in the expected table, and its `line_actual` and `cells_actual`.

They are NULL for a table that does not have the row. Sorted by `line` and then by `line_actual`.
"""


class RowMatcher:
    """Call `add` with the rows of both tables, in step, and then `finish`. Equal rows of one number may be left out."""

    def __init__(self, width: int, key: Sequence[int], spill: Spill, differences: RowDifferences) -> None:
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
        """False, with nothing compared, if the rows' keys do not agree."""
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
            cells = block.texts.reshape((block.row_count, self._width)).arr.join(JOINT)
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
        return Block(cells.str.split(JOINT).explode(), row_numbers, self._width)


def _joined(expected: _StoredRows, actual: _StoredRows) -> _JoinedRows:
    # A key that a faulty table repeats is paired in its order: the first with the first, and so on.
    repeat = pl.col("line").cum_count().over("key")
    expected = expected.with_columns(repeat=repeat)
    actual = actual.with_columns(repeat=repeat)
    rows = expected.join(actual, on=["key", "repeat"], how="full", coalesce=True, suffix="_actual")
    return rows.drop("repeat").sort("line", "line_actual")
