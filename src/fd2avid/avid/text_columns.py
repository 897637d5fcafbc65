"""A table's rows as one series for each column, for the formats that work a column at a time."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.block import Block

_BYTES_PER_CELL = 16  # What polars keeps for any text. So many bytes of text weigh as one more cell.


class TextColumns(NamedTuple):
    """Some rows of a table, or all of them."""

    columns: list[pl.Series]
    """String: the cells of each column. NULL is a missing value."""
    lines: pl.Series
    """Int64: the line of the table's file that each row starts on."""


def as_columns(blocks: Iterable[Block], width: int) -> TextColumns:
    """All the rows of `blocks`, of which there may be none."""
    texts = [pl.Series(dtype=pl.String)]
    lines = [pl.Series(dtype=pl.Int64)]
    for block in blocks:
        texts.append(block.texts)
        lines.append(block.lines)
    all_texts = pl.concat(texts, rechunk=True)
    columns = [all_texts.gather_every(width, offset=number) for number in range(width)]
    return TextColumns(columns, pl.concat(lines))


def as_columns_in_parts(blocks: Iterable[Block], width: int, cells_in_part: int) -> Iterator[TextColumns]:
    """The same, about so many cells at a time, or fewer if their texts are long. There is at least one part."""
    waiting: list[Block] = []
    weight = 0
    for block in blocks:
        if weight >= cells_in_part:
            yield as_columns(waiting, width)
            waiting = []
            weight = 0
        waiting.append(block)
        weight += len(block.texts) + int(block.texts.estimated_size()) // _BYTES_PER_CELL
    yield as_columns(waiting, width)
