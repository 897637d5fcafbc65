"""The differences between the rows of two tables, counted in bounded memory.

A tally keeps one text for each example. So a row's key, the expected value and the actual value are packed into one,
with `JOINT` between them, and are unpacked for the report.
"""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import Cells
from fd2avid.columnar.keys import readable
from fd2avid.columnar.tally import Tally
from fd2avid.comparison.differences import Differences, Location
from fd2avid.findings import rules
from fd2avid.findings.finding import Example
from fd2avid.findings.results import Mismatch

NULL_MARK = "\x00"
"""Stands for NULL, so that it can be compared and joined as a text. XML cannot hold it."""
JOINT = "\x1e"
"""Goes between texts that are joined into one. XML cannot hold it."""


class RowDifferences:
    """In all the methods, `keys` has each row's key as String, and row numbers are Int64, in rising order."""

    def __init__(self, has_key: bool) -> None:
        """Without `has_key`, the keys are only the rows' numbers, and are not reported."""
        self._has_key = has_key
        self._tally = Tally[rules.Rule]()

    def compare_cells(self, expected: Block, actual: Block, keys: pl.Series) -> None:
        """Add the cells that differ between two blocks whose rows are paired."""
        places = (expected.texts != actual.texts).arg_true()
        if len(places):
            packed = _packed(keys[places // expected.width], expected.texts[places], actual.texts[places])
            cells = Cells(texts=packed, columns=places % expected.width, places=places, block=expected)
            self._add(rules.CELL_DIFFERS, cells)

    def add_only_in_expected(self, keys: pl.Series, row_numbers: pl.Series) -> None:
        self._add_rows(rules.ROW_ONLY_IN_EXPECTED, keys, row_numbers, expected=keys, actual=NULL_MARK)

    def add_only_in_actual(self, keys: pl.Series, row_numbers: pl.Series) -> None:
        self._add_rows(rules.ROW_ONLY_IN_ACTUAL, keys, row_numbers, expected=NULL_MARK, actual=keys)

    def add_moved(self, keys: pl.Series, expected_numbers: pl.Series, actual_numbers: pl.Series) -> None:
        self._add_rows(
            rules.ROW_ORDER_DIFFERS, keys, expected_numbers, expected=expected_numbers, actual=actual_numbers
        )

    def report(self, table: str, columns: Sequence[str], differences: Differences) -> None:
        """`columns` are the names of the blocks' columns."""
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
        """By way of `merge`, which is what keeps a tally small."""
        part = Tally[rules.Rule]()
        part.add(rule, cells)
        self._tally.merge(part)

    def _unpacked(self, example: Example) -> Mismatch:
        assert example.value is not None
        key, expected, actual = map(_as_value, example.value.split(JOINT))
        return Mismatch(row=example.line, key=key if self._has_key else None, expected=expected, actual=actual)


def _packed(keys: pl.Series, expected: pl.Series | str, actual: pl.Series | str) -> pl.Series:
    parts = [pl.lit(keys), pl.lit(expected), pl.lit(actual)]
    return pl.select(pl.concat_str(parts, separator=JOINT)).to_series()


def _as_value(text: str) -> str | None:
    return None if text == NULL_MARK else readable(text)
