"""The quick way from a piece of a table file to a block: polars splits its text at each `<`.

This is here for speed, and takes only plain XML: rows of the right cells, with no character references, comments or
such. It gives up on anything else, which `tree_rows` then reads. Nor does it see whether the XML is well-formed.

    <row><c1>a &amp; b</c1><c2 xsi:nil="true" /></row>

    tags:       row>   c1>a &amp; b   /c1>   c2 xsi:nil="true" />   /row>
    cell tags:         c1>a &amp; b          c2 xsi:nil="true" />
    texts:             a & b                 NULL
"""

import re
from collections.abc import Sequence

import polars as pl

from fd2avid.avid.xml_pieces import XmlPiece
from fd2avid.columnar.block import Block
from fd2avid.columnar.column_group import ColumnGroup
from fd2avid.columnar.series import counting, null_unless
from fd2avid.order.xmlfiles import XSI, Element

SMALL_PIECE = 1 << 14
"""Below this many bytes, walking the tree is quicker than calling polars."""
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'"}
_SAFE_IN_A_PATTERN = re.compile(r"[\w:]*")


class PlainRowReader:
    """Reads the rows of a table whose file has this `root`, and whose cells are named `column_ids`."""

    def __init__(self, root: Element, column_ids: Sequence[str], is_utf8: bool) -> None:
        self._width = len(column_ids)
        self._all_columns = ColumnGroup(self._width, range(self._width))
        self._prefix = f"{root.prefix}:" if root.prefix else ""
        self._cell_names = pl.Series([self._prefix + column_id for column_id in column_ids], dtype=pl.String)
        xsi_prefix = _prefix_of(XSI, root) or ""
        self._plain_rows_pattern = _plain_rows_pattern(self._prefix, xsi_prefix)
        has_safe_prefixes = _SAFE_IN_A_PATTERN.fullmatch(self._prefix + xsi_prefix) is not None
        self._may_be_plain = is_utf8 and has_safe_prefixes

    def read(self, piece: XmlPiece) -> Block | None:
        """The piece's rows, or None if they are not plain or too few to be worth it."""
        if len(piece.data) < SMALL_PIECE or not self._may_be_plain:
            return None
        xml = _as_one_text(piece.data)
        if xml is None or not xml.str.contains(self._plain_rows_pattern).item():
            return None
        cell_tags = self._cell_tags(xml)
        if cell_tags is None:
            return None
        texts = self._texts(cell_tags)
        if texts is None:
            return None
        if b"&" in piece.data:  # For speed: this spares most pieces a search of every cell.
            texts = _unescaped(texts)
        lines = self._row_lines(xml, piece.line)
        return Block(texts, lines, self._width)

    def _cell_tags(self, xml: pl.Series) -> pl.Series | None:
        """String: from the name of each cell up to the next `<`. None unless each row has the right number."""
        tags = xml.str.split("<").explode()
        is_cell = tags.str.starts_with(f"{self._prefix}c")
        cell_tags = tags.filter(is_cell)
        row_starts = tags.str.starts_with(f"{self._prefix}row>").arg_true()
        row_count = len(row_starts)
        if len(cell_tags) != row_count * self._width:
            return None
        cells_before_each_row = is_cell.cum_sum()[row_starts]
        if (cells_before_each_row != counting(row_count) * self._width).any():
            return None
        return cell_tags

    def _texts(self, cell_tags: pl.Series) -> pl.Series | None:
        """String: each cell's text, still escaped, or NULL. None unless each cell has the name of its column."""
        row_count = len(cell_tags) // self._width
        columns = self._all_columns.positions(row_count).columns
        texts = cell_tags.str.strip_prefix((self._cell_names + ">")[columns])
        has_text = texts.str.len_bytes() != cell_tags.str.len_bytes()

        # Any other cell must be NULL, which has a space after its name.
        null_tags = cell_tags.filter(~has_text)
        null_starts = (self._cell_names + " ")[columns.filter(~has_text)]
        has_wrong_name = null_tags.str.strip_prefix(null_starts) == null_tags
        if has_wrong_name.any():
            return None
        return null_unless(has_text, texts)

    def _row_lines(self, xml: pl.Series, first_line: int) -> pl.Series:
        """Int64: the line that each row starts on."""
        stretches = xml.str.split(f"<{self._prefix}row>").explode()
        line_breaks = stretches.str.count_matches("\n", literal=True)
        line_breaks_before_each_row = line_breaks.head(len(stretches) - 1)
        return line_breaks_before_each_row.cast(pl.Int64).cum_sum() + first_line


def _plain_rows_pattern(prefix: str, xsi_prefix: str) -> str:
    """What the whole of a plain piece matches. `prefix` has its colon, and either may be empty."""
    space = "[ \t\r\n]*"
    text = f"(?:[^<&\r]|{'|'.join(_ENTITIES)})*"  # A parser would turn CR into LF.
    rest_of_cell = f">{text}</{prefix}c[0-9]+>"
    if xsi_prefix:
        rest_of_cell += f'| {xsi_prefix}:nil="true" ?/>'
    cell = f"<{prefix}c[0-9]+(?:{rest_of_cell})"
    row = f"<{prefix}row>(?:{space}{cell})+{space}</{prefix}row>"
    end_of_table = f"</{prefix}table>{space}"
    return f"^(?:{space}{row})+{space}(?:{end_of_table})?$"


def _prefix_of(namespace: str, root: Element) -> str | None:
    for prefix, declared in root.nsmap.items():
        if declared == namespace:
            return prefix
    return None


def _as_one_text(data: bytes) -> pl.Series | None:
    """String: all of `data` as a single text. None if it is not UTF-8."""
    try:
        return pl.Series([data], dtype=pl.Binary).cast(pl.String)
    except pl.exceptions.PolarsError:
        return None


def _unescaped(texts: pl.Series) -> pl.Series:
    escaped = texts.str.contains("&", literal=True).arg_true()
    return texts.scatter(escaped, texts[escaped].str.replace_many(_ENTITIES))
