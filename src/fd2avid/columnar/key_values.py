"""The values of a table's key and references, kept while its blocks go by."""

from collections.abc import Iterable, Set
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.keys import KeyStore, Repeats, Spill, find_orphans, find_repeats, key_of
from fd2avid.columnar.series import without_final_zeros
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings.finding import Occurrences

ColumnNumbers = tuple[int, ...]
"""The columns of a key, or of one end of a reference, counted from 0."""


class _KeyColumns(NamedTuple):
    """What one store is for. A key and a reference that have the same of these share their store."""

    numbers: ColumnNumbers
    by_value: bool
    """Whether 1.0 is the same as 1.00. Otherwise they are compared as text."""


class BlockKeys(NamedTuple):
    """What `KeyValues.extract` takes from a block."""

    keys: dict[_KeyColumns, pl.Series]
    """String: each row's key, which is NULL where any of its cells is."""
    lines: pl.Series
    """Int64: the line of each row."""


class KeyValues:
    """The values of one table's keys and references.

    Call `extract` on each block, in any thread, and `add` what it returns in the blocks' order. Then ask.
    """

    def __init__(
        self,
        spill: Spill,
        *,
        keys: Iterable[ColumnNumbers],
        reference_ends: Iterable[ColumnNumbers],
        fractional: Set[int] = frozenset(),
    ) -> None:
        """`keys` are checked as keys, and `reference_ends` either point at a table or are pointed at.

        To a key, 1.0 is the same as 1.00 in the `fractional` columns.
        """
        self._fractional = fractional
        wanted = [*map(self._as_key, keys), *map(_as_reference_end, reference_ends)]
        self._stores = {columns: KeyStore(spill) for columns in wanted}
        self._missing = {columns: OccurrenceCounter() for columns in wanted}

    def columns(self) -> set[int]:
        """The numbers of all the columns that are in a key or a reference."""
        return {number for columns in self._stores for number in columns.numbers}

    def extract(self, block: Block) -> BlockKeys:
        """The keys of the block's rows. Nothing is kept until they are given to `add`."""
        keys = {columns: self._keys_of_rows(block, columns) for columns in self._stores}
        return BlockKeys(keys, block.lines)

    def add(self, extracted: BlockKeys) -> None:
        """Keep the keys of one block, and count the rows that have none."""
        for columns, keys in extracted.keys.items():
            lines = extracted.lines
            if keys.has_nulls():
                present = keys.is_not_null()
                self._missing[columns].note(~present, keys, lines)
                keys = keys.filter(present)
                lines = lines.filter(present)
            self._stores[columns].add(pl.DataFrame({"key": keys, "line": lines}))

    def missing(self, key: ColumnNumbers) -> Occurrences:
        """The rows that have NULL in any column of `key`."""
        return self._missing[self._as_key(key)].occurrences

    def repeats(self, key: ColumnNumbers) -> Repeats:
        """The rows whose `key` an earlier row has."""
        return find_repeats(self.store(key))

    def store(self, key: ColumnNumbers) -> KeyStore:
        """The values of `key`, for other questions than these."""
        return self._stores[self._as_key(key)]

    def orphans(self, columns: ColumnNumbers, parent: "KeyValues", referenced: ColumnNumbers) -> Occurrences:
        """The rows whose `columns` hold what no row of `parent` has in its `referenced` columns."""
        children = self._stores[_as_reference_end(columns)]
        parents = parent._stores[_as_reference_end(referenced)]
        return find_orphans(children, parents)

    def _as_key(self, numbers: ColumnNumbers) -> _KeyColumns:
        return _KeyColumns(numbers, by_value=not self._fractional.isdisjoint(numbers))

    def _keys_of_rows(self, block: Block, columns: _KeyColumns) -> pl.Series:
        parts = []
        for number in columns.numbers:
            texts = block.column(number)
            if columns.by_value and number in self._fractional:
                texts = texts.to_frame("text").select(without_final_zeros(pl.col("text"))).to_series()
            parts.append(texts)
        return key_of(parts)


def _as_reference_end(numbers: ColumnNumbers) -> _KeyColumns:
    """The columns at one end of a reference. They are compared as text, as the archive's acceptance test does."""
    return _KeyColumns(numbers, by_value=False)
