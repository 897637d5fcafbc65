"""The quick way from a piece of a table file to a block: polars splits its text where each cell starts.

This is here for speed, and takes only *plain* pieces: rows of the right cells, all laid out as the first one is.

    <row><c1>a &amp; b</c1><c2 xsi:nil="true" /></row>

    fragments:   1>a &amp; b</c1>      2 xsi:nil="true" /></row><row>
    texts:       a & b                 NULL

No parser reads a plain piece, so every byte of it is accounted for here. A fragment must be just what `_Fragments`
expects around a text, and `plain_texts` must find the texts legal. On any doubt the piece is left to `tree_rows`.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import polars as pl

from fd2avid.avid.plain_texts import read_texts
from fd2avid.avid.row_layout import LaidOutRows, RowLayout, laid_out_rows
from fd2avid.avid.xml_pieces import RootTags, XmlPiece
from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import Cells, rewritten
from fd2avid.columnar.column_group import ColumnGroup
from fd2avid.columnar.series import as_one_text, null_unless
from fd2avid.order.xmlfiles import XSI, Element

SMALL_PIECE = 1 << 14
"""Below this many bytes, walking the tree is quicker than calling polars."""
_CELL_NAME = re.compile("c[0-9]+")


class _CellWithoutText(NamedTuple):
    """One way to write such a cell."""

    fragments: pl.Series
    """String: the whole fragment, for each column."""
    is_null: bool
    """Otherwise it is the empty text."""


class _Fragments:
    """What a fragment must be like in one layout. Each series has a value for each column."""

    def __init__(self, layout: RowLayout, column_ids: Sequence[str], xsi_prefix: str | None) -> None:
        self.layout = layout
        self._xsi_prefix = xsi_prefix
        self._numbers = pl.Series([column_id.removeprefix("c") for column_id in column_ids])
        self._gaps = pl.Series([layout.between_cells] * (len(column_ids) - 1) + [layout.row_break])
        self.before_text = self._numbers + ">"
        self.after_text = f"</{layout.prefix}c" + self._numbers + ">" + self._gaps
        self.bytes_around_text = self.before_text.str.len_bytes() + self.after_text.str.len_bytes()

    @cached_property
    def without_text(self) -> list[_CellWithoutText]:
        """The usual ways come first."""
        ends_of_tag = [" />" + self._gaps, "/>" + self._gaps]
        empty = [_CellWithoutText(self._numbers + end, is_null=False) for end in ends_of_tag]
        if self._xsi_prefix is None:
            return empty
        up_to_nil = self._numbers + f' {self._xsi_prefix}:nil="true"'
        null = [_CellWithoutText(up_to_nil + end, is_null=True) for end in [*ends_of_tag, ">" + self.after_text]]
        return null + empty


class PlainRowReader:
    """Reads the rows of a table whose file has this `root`, and whose cells are named `column_ids`."""

    def __init__(self, root: Element, root_tags: RootTags, column_ids: Sequence[str], is_utf8: bool) -> None:
        self._root_tags = root_tags
        self._column_ids = column_ids
        self._width = len(column_ids)
        self._all_columns = ColumnGroup(self._width, range(self._width))
        self._prefix = f"{root.prefix}:" if root.prefix else ""
        self._xsi_prefix = _prefix_of(XSI, root)
        has_usual_names = bool(column_ids) and all(map(_CELL_NAME.fullmatch, column_ids))
        may_have_rows = root_tags.closing != b""
        self._may_be_plain = is_utf8 and has_usual_names and may_have_rows
        self._latest_fragments: _Fragments | None = None

    def read(self, piece: XmlPiece) -> Block | None:
        """The piece's rows, or None if they are not plain or too few to be worth it."""
        if len(piece.data) < SMALL_PIECE or not self._may_be_plain:
            return None
        rows = laid_out_rows(piece, self._prefix, self._root_tags)
        fragments = self._split(rows) if rows else None
        if rows is None or fragments is None:
            return None
        written = self._without_tags(fragments, self._fragments_in(rows.layout))
        texts = read_texts(written.texts) if written else None
        if written is None or texts is None:
            return None
        lines = _lines_of_rows(written) if texts.have_line_breaks else written.lines
        return Block(texts.unescaped, lines, self._width)

    def _split(self, rows: LaidOutRows) -> Cells | None:
        """A fragment for each cell, on its row's line if no text has a line break. None unless rows come out whole."""
        xml = as_one_text(rows.data)
        if xml is None:
            return None
        fragments = xml.str.split(rows.layout.cell_start).explode()
        row_count, left_over = divmod(len(fragments), self._width)
        if left_over:
            return None
        lines = pl.int_range(row_count, eager=True) * rows.layout.lines_per_row(self._width) + rows.first_line
        places, columns = self._all_columns.positions(row_count)
        return Cells(fragments, columns, places, Block(fragments, lines, self._width))

    def _fragments_in(self, layout: RowLayout) -> _Fragments:
        fragments = self._latest_fragments
        if fragments is None or fragments.layout != layout:
            fragments = _Fragments(layout, self._column_ids, self._xsi_prefix)
            self._latest_fragments = fragments
        return fragments

    def _without_tags(self, fragments: Cells, expected: _Fragments) -> Block | None:
        """Each cell's text as it is written, or NULL. None unless every fragment is as expected for its column."""
        texts = fragments.texts.str.strip_prefix(expected.before_text[fragments.columns])
        texts = texts.str.strip_suffix(expected.after_text[fragments.columns])
        bytes_stripped = fragments.byte_lengths - texts.str.len_bytes()
        has_both_tags = bytes_stripped == expected.bytes_around_text[fragments.columns]
        block = fragments.block.with_texts(null_unless(has_both_tags, texts))

        unexplained = fragments.where(~has_both_tags)
        for spelling in expected.without_text:
            if not unexplained:
                break
            is_so_spelt = unexplained.texts == spelling.fragments[unexplained.columns]
            if not spelling.is_null:
                empty = unexplained.where(is_so_spelt)
                block = rewritten(block, [empty.with_texts(pl.repeat("", len(empty), eager=True))])
            unexplained = unexplained.where(~is_so_spelt)
        return None if unexplained else block


def _lines_of_rows(written: Block) -> pl.Series:
    """Int64: the line of each row, when the line breaks in the texts before it are counted too."""
    line_breaks = written.texts.str.count_matches("\n", literal=True).fill_null(0).cast(pl.Int64)
    before_each_cell = line_breaks.cum_sum() - line_breaks
    return written.lines + before_each_cell.gather_every(written.width)


def _prefix_of(namespace: str, root: Element) -> str | None:
    for prefix, declared in root.nsmap.items():
        if prefix and declared == namespace:
            return prefix
    return None
