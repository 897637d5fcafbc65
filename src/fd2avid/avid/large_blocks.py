"""For speed: a table's blocks joined into larger ones, for work that takes many calls to polars for each."""

from collections.abc import Iterable, Iterator

import polars as pl

from fd2avid.columnar.block import Block

_MOST_CELLS = 400_000
_MOST_BYTES = 8 * 2**20


def large_blocks(blocks: Iterable[Block]) -> Iterator[Block]:
    """The same rows, in the same order."""
    waiting: list[Block] = []
    cell_count = 0
    byte_count = 0
    for block in blocks:
        waiting.append(block)
        cell_count += len(block.texts)
        byte_count += int(block.texts.estimated_size())
        if cell_count >= _MOST_CELLS or byte_count >= _MOST_BYTES:
            yield _joined(waiting)
            waiting = []
            cell_count = 0
            byte_count = 0
    if waiting:
        yield _joined(waiting)


def _joined(blocks: list[Block]) -> Block:
    texts = pl.concat([block.texts for block in blocks], rechunk=True)
    lines = pl.concat([block.lines for block in blocks])
    return Block(texts, lines, blocks[0].width, blocks[0].first_row)
