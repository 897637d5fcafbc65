"""Any table file as blocks of cells, in bounded memory.

    chunks ─► xml_pieces ───┬─► plain_rows, where the XML is plain ─┬─► blocks
                            └─► tree_rows, everywhere else ─────────┘

Either way libxml2 parses each piece, inside a copy of the root's tags. So a real parser reads every byte, and pieces
can be read side by side.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from lxml import etree

from fd2avid.avid.index_reader import UNKNOWN_ROW_COUNT
from fd2avid.avid.plain_rows import PlainRowReader
from fd2avid.avid.tree_rows import PieceRows, TreeRowReader
from fd2avid.avid.xml_pieces import XmlPiece, cut_into_pieces
from fd2avid.columnar.block import Block
from fd2avid.columnar.parallel import ordered_map
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import Table
from fd2avid.order import decoding, xmlfiles
from fd2avid.order.xmlfiles import Element

Outcome = TypeVar("Outcome")
_START_TAG = re.compile(
    rb"""
    <(?P<name> [^\s/>]+ )
    (?: [^>"'] | "[^"]*" | '[^']*' )*+  # attributes, whose values may hold a >
    >
    """,
    re.VERBOSE,
)


class _RootTags(NamedTuple):
    """What goes around a piece to make a document of it."""

    opening: bytes
    closing: bytes


class TableReader:
    """Reads a table's file once. Raises `Unreadable` where the XML breaks off.

    Rows of the wrong shape are left out, and reported to `findings`.
    """

    def __init__(self, chunks: Iterable[bytes], file: str, table: Table, findings: Findings) -> None:
        self._file = file
        self._table = table
        self._findings = findings
        self._row_count = 0

        later_chunks = iter(chunks)
        first_chunk = next(later_chunks, b"")
        root_tags = _root_tags(first_chunk, file)
        self.opening = root_tags.opening
        """Everything up to the end of the root's start tag."""
        self._closing = root_tags.closing
        self._opening_lines = self.opening.count(b"\n") + 1
        self.root = self._parse(XmlPiece(b"", self._opening_lines, is_last=False), xmlfiles.parser())
        """The root element, without its rows."""
        self._pieces = cut_into_pieces(first_chunk[len(self.opening) :], later_chunks, self._opening_lines, file)

        column_ids = [column.id for column in table.columns]
        encoding = xmlfiles.declared_encoding(self.opening) or "utf-8"
        self._plain_rows = PlainRowReader(self.root, column_ids, is_utf8=encoding.lower() == "utf-8")
        self._tree_rows = TreeRowReader(self.root, column_ids)

    def blocks(self) -> Iterator[Block]:
        """The table's rows. A block may have none. Its `first_row` is not set, since pieces are read side by side."""
        return self.map(lambda block, piece: block)

    def map(self, work: Callable[[Block, XmlPiece], Outcome]) -> Iterator[Outcome]:
        """What `work` makes of each of `blocks` and the piece that it came from: side by side, but in order."""

        def read_and_work(piece: XmlPiece) -> tuple[int, Occurrences, Outcome]:
            rows = self._read(piece)
            return rows.row_count, rows.misshapen, work(rows.block, piece)

        for row_count, misshapen, outcome in ordered_map(read_and_work, self._pieces):
            self._row_count += row_count
            self._findings.add_occurrences(rules.ROW_STRUCTURE, self._file, misshapen)
            yield outcome

    def check_count(self) -> None:
        """When all is read: report it if `tableIndex.xml` gives another number of rows."""
        if self._table.rows not in (self._row_count, UNKNOWN_ROW_COUNT):
            self._findings.add(rules.ROW_COUNT, self._file, found=self._row_count, listed=self._table.rows)

    def _read(self, piece: XmlPiece) -> PieceRows:
        block = self._plain_rows.read(piece)
        if block is None:
            root = self._parse(piece, xmlfiles.parser())
            return self._tree_rows.read(root, self._line_offset(piece))
        self._parse(piece, xmlfiles.parser(target=xmlfiles.NoTree()))  # Only to see that it is well-formed.
        return PieceRows(block, misshapen=Occurrences(0, ()), row_count=block.row_count)

    def _parse(self, piece: XmlPiece, parser: "etree.XMLParser[Element]") -> Element:
        closing = b"" if piece.is_last else self._closing
        try:
            return etree.fromstring(self.opening + piece.data + closing, parser)
        except etree.XMLSyntaxError as error:
            line = (error.lineno or 1) + self._line_offset(piece)
            raise Unreadable(rules.MALFORMED_TABLE, self._file, line, value=xmlfiles.reason(error)) from None

    def _line_offset(self, piece: XmlPiece) -> int:
        """What to add to a line that the parser gives in this piece, to have the line of the file."""
        return piece.line - self._opening_lines


def _root_tags(first_chunk: bytes, file: str) -> _RootTags:
    if decoding.marked_encoding(first_chunk[: decoding.HEAD], file) != decoding.UTF8:
        raise Unreadable(rules.TABLE_DECLARATION, file, 1)
    start_tag = _START_TAG.match(first_chunk, xmlfiles.skip_prolog(first_chunk, file))
    if not start_tag:  # The parser will say what is wrong.
        return _RootTags(first_chunk, b"")
    opening = first_chunk[: start_tag.end()]
    if opening.endswith(b"/>"):
        return _RootTags(opening, b"")
    return _RootTags(opening, b"</%s>" % start_tag["name"])
