"""Any table file as blocks of cells, in bounded memory.

    chunks ─► xml_pieces ───┬─► plain_rows, where the XML is plain ─┬─► blocks
                            └─► tree_rows, everywhere else ─────────┘

Either way libxml2 parses each piece, inside a copy of the root's tags. So a real parser reads every byte, and pieces
can be read side by side.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from lxml import etree

from fd2avid.avid.index_reader import UNKNOWN_ROW_COUNT
from fd2avid.avid.plain_rows import PlainRowReader
from fd2avid.avid.tree_rows import RowShapes, TreeRowReader
from fd2avid.avid.xml_pieces import Items, XmlPiece, cut_into_pieces
from fd2avid.columnar.block import Block
from fd2avid.columnar.parallel import ordered_map
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.table import Table
from fd2avid.order import decoding, xmlfiles
from fd2avid.order.xmlfiles import Element

Outcome = TypeVar("Outcome")
_ROWS = Items("row", longest=6 * limits.RECORD_BYTES, too_long=rules.ROW_TOO_LONG)  # An escape takes up to six bytes.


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
        """Whether a row or a cell so far has one that only a schema can judge, such as `xsi:type`."""

        try:
            self._root_tags, self._pieces = cut_into_pieces(_in_utf8(chunks, file), _ROWS, file)
        except Unreadable as fault:
            if fault.rule is rules.DOCTYPE:
                fault.rule = fault.rule.under("4.D.4")
            raise
        self.opening = self._root_tags.opening
        """Everything up to the end of the root's start tag."""
        self.root = self._parse(XmlPiece(b"", self._root_tags.line, is_last=False), xmlfiles.parser())
        """The root element, without its rows."""

        column_ids = [column.id for column in table.columns]
        encoding = xmlfiles.declared_encoding(self.opening) or "utf-8"
        self._plain_rows = PlainRowReader(self.root, column_ids, is_utf8=encoding.lower() == "utf-8")
        self._tree_rows = TreeRowReader(self.root, column_ids)

    def blocks(self) -> Iterator[Block]:
        """The table's rows. A block may have none. Its `first_row` is not set, since pieces are read side by side."""
        return self.map(lambda block, piece: block)

    def map(self, work: Callable[[Block, XmlPiece], Outcome]) -> Iterator[Outcome]:
        """What `work` makes of each of `blocks` and the piece that it came from: side by side, but in order."""

        def read_and_work(piece: XmlPiece) -> tuple[RowShapes, Outcome]:
            block, shapes = self._read(piece)
            return shapes, work(block, piece)

        for shapes, outcome in ordered_map(read_and_work, self._pieces):
            self._row_count += shapes.row_count
            self.has_unusual_attributes |= shapes.has_unusual_attributes
            self._findings.add_occurrences(rules.ROW_STRUCTURE, self._file, shapes.misshapen)
            yield outcome

    def check_count(self) -> None:
        """When all is read: report it if `tableIndex.xml` gives another number of rows."""
        if self._table.rows not in (self._row_count, UNKNOWN_ROW_COUNT):
            self._findings.add(rules.ROW_COUNT, self._file, found=self._row_count, listed=self._table.rows)

    def _read(self, piece: XmlPiece) -> tuple[Block, RowShapes]:
        block = self._plain_rows.read(piece)
        if block is None:
            root = self._parse(piece, xmlfiles.parser())
            return self._tree_rows.read(root, self._root_tags.line_offset(piece))
        self._parse(piece, xmlfiles.parser(target=xmlfiles.NoTree()))  # Only to see that it is well-formed.
        return block, RowShapes(block.row_count)

    def _parse(self, piece: XmlPiece, parser: "etree.XMLParser[Element]") -> Element:
        try:
            return etree.fromstring(self._root_tags.around(piece), parser)
        except etree.XMLSyntaxError as error:
            line = (error.lineno or 1) + self._root_tags.line_offset(piece)
            raise Unreadable(rules.MALFORMED_TABLE, self._file, line, value=xmlfiles.reason(error)) from None


def _in_utf8(chunks: Iterable[bytes], file: str) -> Iterator[bytes]:
    """The same chunks. Raises `Unreadable` if the first shows another kind of Unicode, or no text at all."""
    later_chunks = iter(chunks)
    first_chunk = next(later_chunks, b"")
    if decoding.marked_encoding(first_chunk[: decoding.HEAD], file) != decoding.UTF8:
        raise Unreadable(rules.TABLE_DECLARATION, file, 1)
    yield first_chunk
    yield from later_chunks
