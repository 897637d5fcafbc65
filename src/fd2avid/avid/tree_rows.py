"""The sure way from a piece of a table file to a block: walking the tree that libxml2 makes of it.

It reads every spelling that XML allows, but runs Python for each cell. `plain_rows` is the quick way.
"""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl
from lxml import etree

from fd2avid.columnar.block import Block
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.order.xmlfiles import SCHEMA_HINTS, XSI, Element

_NIL = f"{{{XSI}}}nil"
_SAY_NOTHING_OF_THE_VALUE = {*SCHEMA_HINTS, f"{{{XSI}}}type"}
"""The other attributes that XML Schema allows on any element."""
_HAS_UNUSUAL_ATTRIBUTES = etree.XPath(
    "boolean(*/@* or */*/@*[not(local-name() = 'nil' and (. = 'true' or . = '1'))])", regexp=False
)
_XML_SPACE = " \t\r\n"


class RowShapes(NamedTuple):
    """How the rows in one piece of a table file are written."""

    row_count: int
    """The number of `<row>` elements, whatever their shape."""
    misshapen: Occurrences = Occurrences(0, ())
    """The rows that do not have the right shape, and whatever else is among them."""
    has_unusual_attributes: bool = False
    """Whether a row or a cell has any attribute but a true `xsi:nil`."""


class TreeRowReader:
    """Reads the rows of a table whose file has this `root`, and whose cells are named `column_ids`."""

    def __init__(self, root: Element, column_ids: Sequence[str]) -> None:
        root_tag = str(root.tag)
        namespace = root_tag[: root_tag.find("}") + 1]  # lxml writes a tag as {namespace}name.
        self._row_tag = f"{namespace}row"
        self._cell_tags = [namespace + column_id for column_id in column_ids]

    def read(self, root: Element, line_offset: int) -> tuple[Block, RowShapes]:
        """The well-shaped rows under `root`. Adding `line_offset` to a line of the tree gives that of the file."""
        texts: list[str | None] = []
        lines: list[int] = []
        misshapen_lines: list[int] = []
        if _is_text(root.text):
            misshapen_lines.append((root.sourceline or 0) + line_offset)
        for row in root:
            line = (row.sourceline or 0) + line_offset
            row_texts = self._texts_of(row)
            if row_texts is None:
                misshapen_lines.append(line)
            else:
                texts += row_texts
                lines.append(line)

        block = Block(pl.Series(texts, dtype=pl.String), pl.Series(lines, dtype=pl.Int64), len(self._cell_tags))
        examples = tuple(Example(line, None) for line in misshapen_lines[:MAX_EXAMPLES])
        return block, RowShapes(
            row_count=sum(row.tag == self._row_tag for row in root) if misshapen_lines else block.row_count,
            misshapen=Occurrences(len(misshapen_lines), examples),
            has_unusual_attributes=bool(_HAS_UNUSUAL_ATTRIBUTES(root)),
        )

    def _texts_of(self, row: Element) -> list[str | None] | None:
        """The text of each cell, with None for NULL. None in place of the list if the row is misshapen."""
        if row.tag != self._row_tag or len(row) != len(self._cell_tags):
            return None
        if not _SAY_NOTHING_OF_THE_VALUE.issuperset(row.keys()) or _is_text(row.text) or _is_text(row.tail):
            return None
        texts: list[str | None] = []
        for cell, tag in zip(row, self._cell_tags, strict=True):
            has_children = len(cell) > 0
            if cell.tag != tag or has_children or _is_text(cell.tail):
                return None
            nil = _nil_of(cell) if cell.items() else "false"
            if nil in ("false", "0"):
                texts.append(cell.text or "")
            elif nil in ("true", "1") and not cell.text:
                texts.append(None)
            else:
                return None
        return texts


def _nil_of(cell: Element) -> str | None:
    """What the cell's `xsi:nil` says. None if it has an attribute that XML Schema does not define."""
    nil = "false"
    for name, value in cell.items():
        if name == _NIL:
            nil = value.strip()
        elif name not in _SAY_NOTHING_OF_THE_VALUE:
            return None
    return nil


def _is_text(text: str | None) -> bool:
    """Whether it is more than the white space between tags."""
    return text is not None and text.strip(_XML_SPACE) != ""
