"""Is each cell among the values known for its own column? One answer for a whole block, however wide.

This is a hash table made of series, for speed: polars' `is_in` takes only one list at a time. A hash of the text, plus
the number of the column's list, picks a slot. The cell is known if the slot holds that very text. The same text has
another slot for each list, so a hash never decides alone. Values whose slot was taken go in a further table.
"""

from collections.abc import Mapping, Sequence

import polars as pl

from fd2avid.columnar.block import Cells

SLOTS_PER_VALUE = 8


class Lookup:
    """The known values of a table's columns."""

    def __init__(self, width: int, known: Mapping[int, Sequence[str]]) -> None:
        """`known` has the values by the number of their column. Other columns have none."""
        lists, list_of_column = _distinct_lists(width, known)
        self._list_of_column = pl.Series(list_of_column, dtype=pl.UInt32)
        self._tables = _hash_tables(lists)

    def unknown(self, cells: Cells) -> Cells:
        """The cells whose text is not known for their column, and is neither NULL nor empty."""
        for seed, table in enumerate(self._tables):
            if cells:
                slots = _slots(cells.texts, self._list_of_column[cells.columns], seed, len(table))
                cells = cells.where(table[slots] != cells.texts)
        return cells.where(cells.texts != "")


def _distinct_lists(width: int, known: Mapping[int, Sequence[str]]) -> tuple[list[tuple[str, ...]], list[int]]:
    """The distinct lists of values, of which the first is empty, and the number of each column's list."""
    numbers: dict[tuple[str, ...], int] = {(): 0}
    number_by_object: dict[int, int] = {}  # Thousands of columns may share one long list, which is read once.
    list_of_column = [0] * width
    for column, values in known.items():
        if id(values) not in number_by_object:
            number_by_object[id(values)] = numbers.setdefault(tuple(values), len(numbers))
        list_of_column[column] = number_by_object[id(values)]
    return list(numbers), list_of_column


def _hash_tables(lists: Sequence[tuple[str, ...]]) -> list[pl.Series]:
    """Hash tables that hold all the values, with "" in a free slot. A table's place is the seed of its hash."""
    texts = pl.Series([value for values in lists for value in values], dtype=pl.String)
    list_numbers = pl.Series([number for number, values in enumerate(lists) for _ in values], dtype=pl.UInt32)
    tables: list[pl.Series] = []
    while len(texts):
        size = 1 << (SLOTS_PER_VALUE * len(texts) + len(lists)).bit_length()
        slots = _slots(texts, list_numbers, len(tables), size)
        table = pl.repeat("", size, eager=True).scatter(slots, texts)
        tables.append(table)
        lost_their_slot = table[slots] != texts
        texts = texts.filter(lost_their_slot)
        list_numbers = list_numbers.filter(lost_their_slot)
    return tables


def _slots(texts: pl.Series, list_numbers: pl.Series, seed: int, size: int) -> pl.Series:
    """The slot of each text in a table. Its `size` is a power of two, and greater than any list's number."""
    hashes = texts.hash(seed).cast(pl.UInt32, wrap_numerical=True)
    return (hashes + list_numbers) % size
