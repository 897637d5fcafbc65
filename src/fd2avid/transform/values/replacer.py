"""Replacing whole values before they are read, as `replace` in a decisions file or a study file says."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from fd2avid.columnar.block import Block, Cells, ColumnGroup, rewritten

_SCHEMA = {"column": pl.UInt32, "old": pl.String, "new": pl.String}
"""The columns of the table of replacements. A `new` that is NULL makes the value missing."""


class Replacer:
    """Makes each column's replacements in the blocks of one table. Several threads may use it at once."""

    def __init__(self, by_column: Sequence[Mapping[str, str]]) -> None:
        replacements = [
            (number, old, new or None) for number, of_column in enumerate(by_column) for old, new in of_column.items()
        ]
        self._columns = ColumnGroup(len(by_column), dict.fromkeys(number for number, _, _ in replacements))
        self._table = pl.DataFrame(replacements, _SCHEMA, orient="row")
        self._old_values = self._table["old"].unique().implode()
        self._new_bytes = frozenset("".join(new or "" for _, _, new in replacements).encode())

    def replace_in(self, block: Block) -> tuple[Block, Cells]:
        """The block with the replacements made, and the replaced cells as they were written.

        Each cell is looked up once, without the white space around it, so no replacement is replaced in turn.
        """
        cells = self._columns.cells(block)
        trimmed = cells.texts.str.strip_chars()
        found = pl.DataFrame({"column": cells.columns, "place": cells.places, "written": cells.texts, "old": trimmed})
        found = found.filter(trimmed.is_in(self._old_values))  # For speed: the join then has few cells to go through.
        found = found.join(self._table, on=["column", "old"], maintain_order="left")
        written = Cells(found["written"], found["column"], found["place"], block)
        if not written:
            return block, written
        changed = rewritten(block, [written.with_texts(found["new"])])
        # Later steps leave out the search for a byte that the block cannot hold, such as the & that XML escapes.
        return replace(changed, may_hold=lambda byte: byte in self._new_bytes or block.may_hold(byte)), written
