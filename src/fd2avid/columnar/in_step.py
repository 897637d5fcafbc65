"""The rows of two tables, equally many at a time."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from fd2avid.columnar.block import Block

Rows = TypeVar("Rows", bound=Block)
BlockPair = tuple[Block | None, Block | None]
"""Rows of the expected table, and as many of the actual. None stands for a table that has ended."""


def in_step(
    expected_blocks: Iterator[Rows], actual_blocks: Iterator[Rows]
) -> Iterator[tuple[Rows | None, Rows | None]]:
    """A `BlockPair` at a time. No block may be empty."""
    expected = next(expected_blocks, None)
    actual = next(actual_blocks, None)
    while expected and actual:
        row_count = min(expected.row_count, actual.row_count)
        yield _first_rows(expected, row_count), _first_rows(actual, row_count)
        expected = _rows_after(expected, row_count) or next(expected_blocks, None)
        actual = _rows_after(actual, row_count) or next(actual_blocks, None)
    while expected or actual:
        yield expected, actual
        expected = next(expected_blocks, None)
        actual = next(actual_blocks, None)


def _first_rows(block: Rows, row_count: int) -> Rows:
    return replace(block, texts=block.texts.head(row_count * block.width), lines=block.lines.head(row_count))


def _rows_after(block: Rows, row_count: int) -> Rows | None:
    if row_count == block.row_count:
        return None
    return replace(block, texts=block.texts.slice(row_count * block.width), lines=block.lines.slice(row_count))
