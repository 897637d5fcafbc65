"""How the rows in a piece of a table file are laid out: the white space between their tags.

The layout is read off the first row. It is only a guess about the others, which `plain_rows` puts to the test.
"""

import re
from typing import NamedTuple

from fd2avid.avid.xml_pieces import RootTags, XmlPiece

_XML_SPACE = b" \t\r\n"
_SPACES = re.compile(rb"[ \t\r\n]*")
_LONGEST_GAP = 200


class RowLayout(NamedTuple):
    """What stands between one cell and the next."""

    prefix: str
    """That of the elements, with its colon. Usually it is empty."""
    between_cells: str
    """Only white space."""
    row_break: str
    """From a row's last cell to the first of the next: `</row>` and `<row>`, and white space."""

    @property
    def cell_start(self) -> str:
        return f"<{self.prefix}c"

    def lines_per_row(self, width: int) -> int:
        """If no text has a line break."""
        return (width - 1) * self.between_cells.count("\n") + self.row_break.count("\n")


class LaidOutRows(NamedTuple):
    """A piece, trimmed at both ends so that its first and last cell look like any other."""

    data: bytes
    """Starts after the first `cell_start`, and ends as if one more row were to follow."""
    layout: RowLayout
    first_line: int
    """The line of the file that the first row starts on."""


def laid_out_rows(piece: XmlPiece, prefix: str, root_tags: RootTags) -> LaidOutRows | None:
    """None unless what is trimmed off is well-formed: the start of a row, and the table's end if it is due."""
    data = piece.data
    row_start, row_end, cell_start = (tag.encode() for tag in (f"<{prefix}row>", f"</{prefix}row>", f"<{prefix}c"))
    before_first_row = _space_after(data, 0)
    indent = _space_after(data, len(before_first_row + row_start))
    head = before_first_row + row_start + indent + cell_start
    first_row_end = data.find(row_end)
    if not data.startswith(head) or first_row_end < 0:
        return None
    tail_start = data.rfind(row_end) + len(row_end)
    if not root_tags.may_end(piece, data[tail_start:]):
        return None

    second_cell = data.find(cell_start, len(head), first_row_end)
    between_cells = _space_before(data, second_cell) if second_cell >= 0 else b""
    up_to_next_cell = _space_after(data, first_row_end + len(row_end)) + row_start + indent
    row_break = _space_before(data, first_row_end) + row_end + up_to_next_cell
    return LaidOutRows(
        data=b"".join([memoryview(data)[len(head) : tail_start], up_to_next_cell]),
        layout=RowLayout(prefix, between_cells.decode(), row_break.decode()),
        first_line=piece.line + before_first_row.count(b"\n"),
    )


def _space_after(data: bytes, start: int) -> bytes:
    spaces = _SPACES.match(data, start)
    assert spaces  # It may be empty.
    return spaces[0]


def _space_before(data: bytes, end: int) -> bytes:
    before = data[max(end - _LONGEST_GAP, 0) : end]
    return before[len(before.rstrip(_XML_SPACE)) :]
