"""The cells in a piece of a table file: by polars where the XML is plain, and from the tree where it is not."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.grid import Columns, blanked, counting
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.order.xmlfiles import XSI, Element

SMALL_PIECE = 1 << 14
"""Below this size, walking the tree is quicker than calling polars."""
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'"}
_NIL = f"{{{XSI}}}nil"
_XML_SPACE = " \t\r\n"


class Rows(NamedTuple):
    cells: pl.Series
    lines: pl.Series
    misshapen: Occurrences = Occurrences(0, ())
    total: int = 0
    """With the misshapen rows."""


class RowReader:
    def __init__(self, root: Element, column_ids: Sequence[str], is_utf8: bool) -> None:
        self._ids = column_ids
        space = str(root.tag)[: str(root.tag).find("}") + 1]
        self._row_tag, self._cell_tags = f"{space}row", [space + column_id for column_id in column_ids]
        self._prefix = f"{root.prefix}:" if root.prefix else ""
        self._xsi = next((prefix for prefix, name in root.nsmap.items() if name == XSI), None)
        self._may_be_plain = is_utf8 and all(re.fullmatch(r"[\w:]*", name or "") for name in (self._prefix, self._xsi))

    @cached_property
    def _plain(self) -> tuple[str, Columns, pl.Series]:
        """The pattern of plain rows, the columns, and how each one's tag starts."""
        space, prefix = f"[{_XML_SPACE}]*", self._prefix
        text = f"(?:[^<&\r]|{'|'.join(_ENTITIES)})*"
        nil = f'| {self._xsi}:nil="true" ?/>' if self._xsi else ""
        cell = f"<{prefix}c[0-9]+(?:>{text}</{prefix}c[0-9]+>{nil})"
        rows = f"^(?:{space}<{prefix}row>(?:{space}{cell})+{space}</{prefix}row>)+{space}(?:</{prefix}table>{space})?$"
        return rows, Columns(len(self._ids), range(len(self._ids))), pl.Series([prefix + name for name in self._ids])

    def from_plain_text(self, data: bytes, line: int) -> Rows | None:
        """None unless the piece is just rows of the right cells, with no character references, comments or such."""
        if len(data) < SMALL_PIECE or not self._may_be_plain:
            return None
        pattern, columns, names = self._plain
        whole = pl.Series([data], dtype=pl.Binary)
        try:
            whole = whole.cast(pl.String)
        except pl.exceptions.PolarsError:
            return None
        if not whole.str.contains(pattern)[0]:
            return None
        tags = whole.str.split("<").explode()
        is_cell, starts = (
            tags.str.starts_with(f"{self._prefix}c"),
            tags.str.starts_with(f"{self._prefix}row>").arg_true(),
        )
        cells, count = tags.filter(is_cell), len(starts)
        if len(cells) != count * len(names) or (is_cell.cum_sum()[starts] != counting(count) * len(names)).any():
            return None
        column = columns.places(count)["column"]
        text = cells.str.strip_prefix((names + ">")[column])
        present = text.str.len_bytes() != cells.str.len_bytes()
        nil = cells.filter(~present)
        if (nil.str.strip_prefix((names + " ")[column.filter(~present)]) == nil).any():
            return None
        if b"&" in data:
            escaped = text.str.contains("&", literal=True).arg_true()
            text = text.scatter(escaped, text[escaped].str.replace_many(_ENTITIES))
        heights = whole.str.split(f"<{self._prefix}row>").explode().str.count_matches("\n", literal=True)
        return Rows(blanked(text, present), heights.head(count).cast(pl.Int64).cum_sum() + line, total=count)

    def from_tree(self, root: Element, offset: int) -> Rows:
        cells: list[str | None] = []
        lines: list[int] = []
        misshapen = [(root.sourceline or 0) + offset] if _has_text(root.text) else []
        for row in root:
            line = (row.sourceline or 0) + offset
            if (values := self._values(row)) is None:
                misshapen.append(line)
            else:
                cells += values
                lines.append(line)
        hits = Occurrences(len(misshapen), tuple(Example(line, None) for line in misshapen[:MAX_EXAMPLES]))
        total = sum(row.tag == self._row_tag for row in root) if misshapen else len(lines)
        return Rows(pl.Series(cells, dtype=pl.String), pl.Series(lines, dtype=pl.Int64), hits, total)

    def _values(self, row: Element) -> list[str | None] | None:
        if row.tag != self._row_tag or len(row) != len(self._ids) or row.items() or _has_text(row.text, row.tail):
            return None
        values: list[str | None] = []
        for cell, tag in zip(row, self._cell_tags, strict=True):
            if cell.tag != tag or len(cell) or (cell.tail or "").strip(_XML_SPACE):
                return None
            attributes = cell.items()
            nil = attributes[0][1].strip() if len(attributes) == 1 and attributes[0][0] == _NIL else None
            if nil in ("true", "1") and not cell.text:
                values.append(None)
            elif not attributes or nil in ("false", "0"):
                values.append(cell.text or "")
            else:
                return None
        return values


def _has_text(*texts: str | None) -> bool:
    return any(text and text.strip(_XML_SPACE) for text in texts)
