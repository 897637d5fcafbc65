import random

import polars as pl
import pytest

from fd2avid.columnar import lookup
from fd2avid.columnar.block import Block, ColumnGroup


def unknown(known, rows):
    width = len(rows[0])
    texts = pl.Series([cell for row in rows for cell in row], dtype=pl.String)
    block = Block(texts, lines=pl.Series(range(len(rows))), width=width)
    cells = lookup.Lookup(width, known).unknown(ColumnGroup(width, range(width)).cells(block))
    return list(zip(cells.columns, cells.texts, strict=True))


def test_a_value_is_known_only_for_its_own_column_and_a_missing_one_is_not_unknown():
    rows = [["1", "1", "1"], ["2", "2", None], [None, "", "3"]]
    assert unknown({0: ["1"], 1: ["2", "2"]}, rows) == [(1, "1"), (2, "1"), (0, "2"), (2, "3")]


def test_with_no_lists_every_value_is_unknown():
    assert unknown({}, [["a"], [None]]) == [(0, "a")]


@pytest.mark.parametrize("slots", [0, 1, lookup.SLOTS_PER_VALUE])
def test_values_that_share_a_slot_are_told_apart(slots, monkeypatch):
    monkeypatch.setattr(lookup, "SLOTS_PER_VALUE", slots)
    rng = random.Random(slots)
    values = [f"{'a long start ' * (number % 2)}{number}" for number in range(60)]
    known = {column: rng.sample(values, rng.randint(0, 40)) for column in range(30)}
    expected = [(column, value) for value in values for column in known if value not in known[column]]
    assert unknown(known, [[value] * len(known) for value in values]) == expected
