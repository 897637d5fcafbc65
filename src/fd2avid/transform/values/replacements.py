"""Replacing whole values, as decisions say, before they are read."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import Cells, ColumnGroup, rewritten
from fd2avid.findings import rules
from fd2avid.model.data_set import Variable
from fd2avid.transform.values.observations import Observations

_SCHEMA = {"column": pl.UInt32, "old": pl.String, "new": pl.String}


class _Replacement(NamedTuple):
    variable: int
    old: str
    new: str | None
    """None is NULL."""


class Replacer:
    """Makes the replacements in the blocks of one data set. Several threads may use it at once."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        replacements = [
            _Replacement(number, old, new or None)
            for number, variable in enumerate(variables)
            for old, new in variable.spelling.replacements.items()
        ]
        self._columns = ColumnGroup(len(variables), dict.fromkeys(pair.variable for pair in replacements))
        self._table = pl.DataFrame(replacements, _SCHEMA, orient="row")
        self._old_values = self._table["old"].unique().implode()
        self._new_bytes = frozenset("".join(pair.new or "" for pair in replacements).encode())

    def replace_in(self, block: Block, observations: Observations) -> Block:
        """Each cell is looked up once, so a replacement is never replaced in its turn."""
        cells = self._columns.cells(block)
        trimmed = cells.texts.str.strip_chars()
        found = pl.DataFrame({"column": cells.columns, "place": cells.places, "written": cells.texts, "old": trimmed})
        found = found.filter(trimmed.is_in(self._old_values))  # For speed: the join then has few cells to go through.
        found = found.join(self._table, on=["column", "old"], maintain_order="left")
        if found.is_empty():
            return block
        written = Cells(found["written"], found["column"], found["place"], block)
        observations.note_broken_rule(rules.PADDING, written.where(found["written"] != found["old"]))
        observations.note_replaced(written.with_texts(found["old"]))
        changed = rewritten(block, [written.with_texts(found["new"])])
        # Later steps leave out the search for a byte that the block cannot hold, such as the & that XML escapes.
        return replace(changed, may_hold=lambda byte: byte in self._new_bytes or block.may_hold(byte))
