"""The quick way from a piece of a table file to a block: polars splits its text where each cell starts.

This is here for speed, and takes only *plain* pieces: rows of the right cells, all laid out as the first one is.

    <row><c1>a &amp; b</c1><c2 xsi:nil="true" /></row>

    fragments:   1>a &amp; b</c1>      2 xsi:nil="true" /></row><row>
    texts:       a & b                 NULL

No parser reads a plain piece, so every byte of it is accounted for here. A fragment must be just what `_Fragments`
expects around a text, and `_read_texts` must find the texts legal. On any doubt the piece is left to `TreeRowReader`.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import polars as pl

from fd2avid.avid.xml_pieces import XML_SPACE_BYTES, RootTags, XmlPiece
from fd2avid.columnar.block import Block, Cells, ColumnGroup, rewritten
from fd2avid.columnar.series import as_one_text, null_unless, true_places
from fd2avid.order.xmlfiles import XSI, Element

SMALL_PIECE = 1 << 14
"""The bytes below which walking the tree is quicker than calling polars."""
_CELL_NAME = re.compile("c[0-9]+")
_SPACES = re.compile(b"[%s]*" % XML_SPACE_BYTES)
_LONGEST_GAP = 200

_CHARACTERS = ((0x9, 0xA), (0xD, 0xD), (0x20, 0xD7FF), (0xE000, 0xFFFD), (0x10000, 0x10FFFF))
"""The first and the last code point of each range that XML allows."""
_CONTROLS = [bytes([code]) for code in range(0x20) if code not in b"\t\n"]
_FOR_A_PARSER = [*_CONTROLS, "\ufffe".encode(), "\uffff".encode(), b"]]>", b"<"]
"""What is forbidden, is markup, or is changed by a parser, which makes LF of CR."""
_AMPERSAND = "&[#0-9A-Za-z]*;?"
"""The pattern that finds every `&`, and all of the reference if it starts one."""
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'"}
_CHARACTER_REFERENCE = re.compile("&#(?:(?P<decimal>[0-9]{1,7})|x(?P<hexadecimal>[0-9A-Fa-f]{1,6}));")


class _RowLayout(NamedTuple):
    """What stands between one cell and the next. It is read off the first row, and only guessed of the others."""

    between_cells: str
    """The white space between two cells of a row."""
    row_break: str
    """All from a row's last cell to the first of the next: `</row>` and `<row>`, and white space."""

    def lines_per_row(self, width: int) -> int:
        """How many lines a row takes, if no text has a line break."""
        return (width - 1) * self.between_cells.count("\n") + self.row_break.count("\n")


class _LaidOutRows(NamedTuple):
    """A piece, trimmed at both ends so that its first and last cell look like any other."""

    data: bytes
    """The XML after the first `<c`. It ends as if one more row were to follow."""
    layout: _RowLayout
    first_line: int
    """The line of the file that the first row starts on."""


class _CellWithoutText(NamedTuple):
    """One way to write a cell that is empty or NULL."""

    fragments: pl.Series
    """String: the whole fragment, for each column."""
    is_null: bool
    """Whether the cell is NULL. Otherwise it is the empty text."""


class _Fragments:
    """What a fragment must be like in one layout. Each series has a value for each column."""

    def __init__(self, layout: _RowLayout, column_ids: Sequence[str], prefix: str, xsi_prefix: str | None) -> None:
        """`prefix` is the elements' namespace prefix, with its colon. Usually it is empty."""
        self.layout = layout
        self._xsi_prefix = xsi_prefix
        self._numbers = pl.Series([column_id.removeprefix("c") for column_id in column_ids])
        self._gaps = pl.Series([layout.between_cells] * (len(column_ids) - 1) + [layout.row_break])
        self.before_text = self._numbers + ">"
        self.after_text = f"</{prefix}c" + self._numbers + ">" + self._gaps
        self.bytes_around_text = self.before_text.str.len_bytes() + self.after_text.str.len_bytes()

    @cached_property
    def without_text(self) -> list[_CellWithoutText]:
        """The ways to write a cell that has no text. The usual ones come first."""
        ends_of_tag = [" />" + self._gaps, "/>" + self._gaps]
        empty = [_CellWithoutText(self._numbers + end, is_null=False) for end in ends_of_tag]
        if self._xsi_prefix is None:
            return empty
        up_to_nil = self._numbers + f' {self._xsi_prefix}:nil="true"'
        null = [_CellWithoutText(up_to_nil + end, is_null=True) for end in [*ends_of_tag, ">" + self.after_text]]
        return null + empty


class PlainRowReader:
    """Reads the plain pieces of a table whose file has this `root`, and whose cells are named `column_ids`."""

    def __init__(self, root: Element, root_tags: RootTags, column_ids: Sequence[str], is_utf8: bool) -> None:
        self._root_tags = root_tags
        self._column_ids = column_ids
        self._width = len(column_ids)
        self._all_columns = ColumnGroup(self._width, range(self._width))
        self._prefix = f"{root.prefix}:" if root.prefix else ""
        self._cell_start = f"<{self._prefix}c"
        self.row_end_tag = f"</{self._prefix}row>"
        self._xsi_prefix = _prefix_of(XSI, root)
        has_usual_names = bool(column_ids) and all(map(_CELL_NAME.fullmatch, column_ids))
        may_have_rows = root_tags.closing != b""
        self._may_be_plain = is_utf8 and has_usual_names and may_have_rows
        self._latest_fragments: _Fragments | None = None

    def read(self, piece: XmlPiece) -> Block | None:
        """The piece's rows, or None if they are not plain or too few to be worth it."""
        if len(piece.data) < SMALL_PIECE or not self._may_be_plain:
            return None
        rows = self._laid_out(piece)
        fragments = self._split(rows) if rows else None
        if rows is None or fragments is None:
            return None
        written = self._without_tags(fragments, self._fragments_in(rows.layout))
        texts = _read_texts(written.texts) if written else None
        if written is None or texts is None:
            return None
        lines = _lines_of_rows(written) if texts.have_line_breaks else written.lines
        return Block(texts.unescaped, lines, self._width)

    def _laid_out(self, piece: XmlPiece) -> _LaidOutRows | None:
        """The piece, trimmed, and its first row's layout. None unless what is trimmed off is well-formed.

        What is trimmed off must be the start of a row, and the table's end if it is due.
        """
        data = piece.data
        row_start = f"<{self._prefix}row>".encode()
        row_end = self.row_end_tag.encode()
        cell_start = self._cell_start.encode()
        before_first_row = _space_after(data, 0)
        indent = _space_after(data, len(before_first_row + row_start))
        head = before_first_row + row_start + indent + cell_start
        first_row_end = data.find(row_end)
        if not data.startswith(head) or first_row_end < 0:
            return None
        tail_start = data.rfind(row_end) + len(row_end)
        if not self._root_tags.may_end(piece, data[tail_start:]):
            return None

        second_cell = data.find(cell_start, len(head), first_row_end)
        between_cells = _space_before(data, second_cell) if second_cell >= 0 else b""
        up_to_next_cell = _space_after(data, first_row_end + len(row_end)) + row_start + indent
        row_break = _space_before(data, first_row_end) + row_end + up_to_next_cell
        return _LaidOutRows(
            data=b"".join([memoryview(data)[len(head) : tail_start], up_to_next_cell]),
            layout=_RowLayout(between_cells.decode(), row_break.decode()),
            first_line=piece.line + before_first_row.count(b"\n"),
        )

    def _split(self, rows: _LaidOutRows) -> Cells | None:
        """A fragment for each cell, on its row's line if no text has a line break. None unless rows come out whole."""
        xml = as_one_text(rows.data)
        if xml is None:
            return None
        fragments = xml.str.split(self._cell_start).explode()
        row_count, left_over = divmod(len(fragments), self._width)
        if left_over:
            return None
        lines = pl.int_range(row_count, eager=True) * rows.layout.lines_per_row(self._width) + rows.first_line
        places, columns = self._all_columns.positions(row_count)
        return Cells(fragments, columns, places, Block(fragments, lines, self._width))

    def _fragments_in(self, layout: _RowLayout) -> _Fragments:
        fragments = self._latest_fragments
        if fragments is None or fragments.layout != layout:
            fragments = _Fragments(layout, self._column_ids, self._prefix, self._xsi_prefix)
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


def _space_after(data: bytes, start: int) -> bytes:
    spaces = _SPACES.match(data, start)
    assert spaces  # It may be empty.
    return spaces[0]


def _space_before(data: bytes, end: int) -> bytes:
    before = data[max(end - _LONGEST_GAP, 0) : end]
    return before[len(before.rstrip(XML_SPACE_BYTES)) :]


class _Texts(NamedTuple):
    unescaped: pl.Series
    """String: what each text says. NULL stays NULL."""
    have_line_breaks: bool
    """Whether any text has a line break as it is written."""


def _read_texts(written: pl.Series) -> _Texts | None:
    """What the texts between tags say. None if any of them is not well-formed, or needs a parser.

    The rules are those of XML 1.0 on character data (2.4), characters (2.2) and references (4.1), with no DTD.
    """
    # For speed: one long text is searched much faster than many short ones. No reference can reach over the space.
    all_texts = written.str.join(" ")
    data: bytes = all_texts.cast(pl.Binary).item()
    if any(sought[0] in data and sought in data for sought in _FOR_A_PARSER):  # One byte is quicker to search for.
        return None
    have_line_breaks = b"\n" in data
    if b"&" not in data:
        return _Texts(written, have_line_breaks)

    references = all_texts.str.extract_all(_AMPERSAND).explode().unique()
    meanings = {reference: _meaning_of(reference) for reference in references}
    if not all(meanings.values()):
        return None
    escaped = true_places(written.str.contains("&", literal=True))
    unescaped = written.clone().scatter(escaped, written[escaped].str.replace_many(meanings))
    return _Texts(unescaped, have_line_breaks)


def _meaning_of(reference: str) -> str:
    """The character that a reference stands for. Empty if it is no reference, or XML forbids the character."""
    number = _CHARACTER_REFERENCE.fullmatch(reference)
    if not number:
        return _ENTITIES.get(reference, "")
    code_point = int(number["decimal"]) if number["decimal"] else int(number["hexadecimal"], 16)
    is_allowed = any(first <= code_point <= last for first, last in _CHARACTERS)
    return chr(code_point) if is_allowed else ""
