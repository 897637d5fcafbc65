"""Any table file as blocks of cells, in bounded memory.

    chunks ─► xml_pieces ───┬─► PlainRowReader, where the XML is plain ─┬─► blocks
                            └─► TreeRowReader, everywhere else ─────────┘

Pieces are read side by side. `PlainRowReader` takes one only if it has proved it well-formed. libxml2 parses any other,
inside a copy of the root's tags, and is alone in saying what is wrong.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple, TypeVar

import polars as pl
from lxml import etree

from fd2avid.avid.index_reader import UNKNOWN_ROW_COUNT
from fd2avid.avid.plain_rows import PlainRowReader
from fd2avid.avid.xml_pieces import XML_SPACE, ItemKind, XmlPiece, cut_into_pieces, cut_smaller
from fd2avid.columnar.block import Block
from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences
from fd2avid.model import limits
from fd2avid.model.table import Table
from fd2avid.order import decoding, xmlfiles
from fd2avid.order.xmlfiles import SCHEMA_HINTS, XSI, Element

Outcome = TypeVar("Outcome")
ROWS = ItemKind("row", longest=6 * limits.RECORD_BYTES, too_long=rules.ROW_TOO_LONG)  # An escape has up to six bytes.
PIECE_BYTES = 4 << 20
"""The size of a piece. In smaller ones, the calls to polars take longer than the work."""
_TREE_BYTES = 1 << 18
"""The size of a piece that is parsed into a tree.

A tree takes some thirty times the memory of its XML, and libxml2 is sure of a line's number only up to 65,535.
"""
_NIL = f"{{{XSI}}}nil"
_SAY_NOTHING_OF_THE_VALUE = {*SCHEMA_HINTS, f"{{{XSI}}}type"}
"""The attributes besides `xsi:nil` that XML Schema allows on any element."""
_HAS_UNUSUAL_ATTRIBUTES = etree.XPath(
    "boolean(*/@* or */*/@*[not(local-name() = 'nil' and (. = 'true' or . = '1'))])", regexp=False
)


class RowShapes(NamedTuple):
    """How the rows in one piece of a table file are written."""

    row_count: int
    """The number of `<row>` elements, whatever their shape."""
    misshapen: Occurrences = Occurrences(0, ())
    """The rows that do not have the right shape, and whatever else is among them."""
    has_unusual_attributes: bool = False
    """Whether a row or a cell has any attribute but a true `xsi:nil`."""


class ReadPiece(NamedTuple):
    """A piece of the file, and its rows."""

    piece: XmlPiece
    block: Block
    shapes: RowShapes


class TableReader:
    """Reads a table's file once. Raises `Unreadable` where the XML breaks off.

    Rows of the wrong shape are left out, and reported to `findings`.
    """

    def __init__(self, chunks: Iterable[bytes], file: str, table: Table, findings: Findings) -> None:
        self._file = file
        self._table = table
        self._findings = findings
        self._row_count = 0
        self.has_unusual_attributes = False
        """Whether a row or a cell so far has an attribute that only a schema can judge, such as `xsi:type`."""

        try:
            self.root_tags, self.pieces = cut_into_pieces(_in_utf8(chunks, file), ROWS, file, PIECE_BYTES)
        except Unreadable as fault:
            if fault.rule is rules.DOCTYPE:
                fault.rule = fault.rule.under("4.D.4")
            raise
        self.root = self._parse(XmlPiece(b"", self.root_tags.line, is_last=False))
        """The root element, without its rows."""

        column_ids = [column.id for column in table.columns]
        encoding = xmlfiles.declared_encoding(self.root_tags.opening) or "utf-8"
        is_utf8 = encoding.lower() == "utf-8"
        self._plain_rows = PlainRowReader(self.root, self.root_tags, column_ids, is_utf8)
        self.row_end_tag = self._plain_rows.row_end_tag
        """`</row>`, with the root's prefix if it has one."""
        self._tree_rows = TreeRowReader(self.root, column_ids)

    def blocks(self) -> Iterator[Block]:
        """The table's rows. A block may have none. Its `first_row` is not set, since pieces are read side by side."""
        return self.map(lambda block, piece: block)

    def map(self, work: Callable[[Block, XmlPiece], Outcome]) -> Iterator[Outcome]:
        """What `work` makes of each of `blocks` and the piece that it came from: side by side, but in order."""

        def read_and_work(piece: XmlPiece) -> list[tuple[RowShapes, Outcome]]:
            return [(part.shapes, work(part.block, part.piece)) for part in self.read(piece)]

        for shapes, outcome in chain.from_iterable(ordered_map(read_and_work, self.pieces)):
            self._row_count += shapes.row_count
            self.has_unusual_attributes |= shapes.has_unusual_attributes
            self._findings.add_occurrences(rules.ROW_STRUCTURE, self._file, shapes.misshapen)
            yield outcome

    def read(self, piece: XmlPiece) -> list[ReadPiece]:
        """The rows of one of the `pieces`, whole or in parts. Nothing is counted or reported, as it is by `map`."""
        if whole := self._read_plain(piece):
            return [whole]
        parts = cut_smaller(piece, ROWS, self._file, _TREE_BYTES)
        if len(parts) == 1:
            return [self._read_tree(piece)]
        return [self._read_plain(part) or self._read_tree(part) for part in parts]

    def check_count(self) -> None:
        """Report it if `tableIndex.xml` gives another number of rows. Call this when all is read."""
        if self._table.rows not in (self._row_count, UNKNOWN_ROW_COUNT):
            self._findings.add(rules.ROW_COUNT, self._file, found=self._row_count, listed=self._table.rows)

    def _read_plain(self, piece: XmlPiece) -> ReadPiece | None:
        block = self._plain_rows.read(piece)
        return ReadPiece(piece, block, RowShapes(block.row_count)) if block else None

    def _read_tree(self, piece: XmlPiece) -> ReadPiece:
        block, shapes = self._tree_rows.read(self._parse(piece), self.root_tags.line_offset(piece))
        return ReadPiece(piece, block, shapes)

    def _parse(self, piece: XmlPiece) -> Element:
        try:
            return xmlfiles.read_with(xmlfiles.parser(), self.root_tags.around(piece))
        except etree.XMLSyntaxError as error:
            line = (error.lineno or 1) + self.root_tags.line_offset(piece)
            raise Unreadable(rules.MALFORMED_TABLE, self._file, line, value=xmlfiles.reason(error)) from None


def _in_utf8(chunks: Iterable[bytes], file: str) -> Iterator[bytes]:
    """A file's chunks, unchanged. Raises `Unreadable` if the first shows another kind of Unicode, or no text at all."""
    later_chunks = iter(chunks)
    first_chunk = next(later_chunks, b"")
    if decoding.marked_encoding(first_chunk[: decoding.HEAD], file) != decoding.UTF8:
        raise Unreadable(rules.TABLE_DECLARATION, file, 1)
    yield first_chunk
    yield from later_chunks


class TreeRowReader:
    """Reads the rows of a table whose file has this `root`, and whose cells are named `column_ids`.

    It walks the tree that libxml2 makes of a piece. So it reads every spelling that XML allows, but runs Python for
    each cell.
    """

    def __init__(self, root: Element, column_ids: Sequence[str]) -> None:
        root_tag = str(root.tag)
        namespace = root_tag[: root_tag.find("}") + 1]  # lxml writes a tag as {namespace}name.
        self._row_tag = f"{namespace}row"
        self._cell_tags = [namespace + column_id for column_id in column_ids]

    def read(self, root: Element, line_offset: int) -> tuple[Block, RowShapes]:
        """The well-shaped rows under `root`. Adding `line_offset` to a line of the tree gives that of the file."""
        texts: list[str | None] = []
        lines: list[int] = []
        misshapen = OccurrenceCounter()
        if _is_text(root.text):
            misshapen.add((root.sourceline or 0) + line_offset, None)
        for row in root:
            line = (row.sourceline or 0) + line_offset
            row_texts = self._texts_of(row)
            if row_texts is None:
                misshapen.add(line, None)
            else:
                texts += row_texts
                lines.append(line)

        block = Block(pl.Series(texts, dtype=pl.String), pl.Series(lines, dtype=pl.Int64), len(self._cell_tags))
        return block, RowShapes(
            row_count=sum(row.tag == self._row_tag for row in root) if misshapen else block.row_count,
            misshapen=misshapen.occurrences,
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
    """Whether `text` is more than the white space between tags."""
    return text is not None and text.strip(XML_SPACE) != ""
