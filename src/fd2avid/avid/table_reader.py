"""Any table file as blocks of cells, in bounded memory.

The file is cut after whole rows, and libxml2 parses each piece inside a copy of the root's tags. So a real parser
reads every byte, and pieces can be read side by side.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from lxml import etree

from fd2avid.avid.rows import RowReader, Rows
from fd2avid.columnar.parallel import ordered_map
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences
from fd2avid.model import limits
from fd2avid.model.table import Table
from fd2avid.order import decoding, xmlfiles
from fd2avid.order.xmlfiles import Element

R = TypeVar("R")
_LONGEST_ROW = 6 * limits.RECORD_BYTES  # No escape takes more than six bytes for one.
_START_TAG = re.compile(rb"""<([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*+>""")
_ROW_END = rb"</(?:[^<>:]{1,100}:)?row\s*>"
_LAST_ROW_END = re.compile(rb".*" + _ROW_END, re.DOTALL)
_MARKUP = re.compile(rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)|(" + _ROW_END + rb")", re.DOTALL)


class Piece(NamedTuple):
    data: bytes
    line: int
    last: bool


class TableReader:
    """Raises `Unreadable` where the XML breaks off. Rows of the wrong shape are left out, and reported at the end."""

    def __init__(self, chunks: Iterable[bytes], file: str, table: Table, findings: Findings) -> None:
        self._chunks, self._file, self._table, self._findings = iter(chunks), file, table, findings
        self._buffer = next(self._chunks, b"")
        if decoding.marked_encoding(self._buffer[: decoding.HEAD], file) != decoding.UTF8:
            raise Unreadable(rules.TABLE_DECLARATION, file, 1)
        tag = _START_TAG.match(self._buffer, xmlfiles.skip_prolog(self._buffer, file))
        self.opening = self._buffer[: tag.end()] if tag else self._buffer
        """Everything up to the end of the root's start tag."""
        self._buffer = self._buffer[len(self.opening) :]
        self._closing = b"</%s>" % tag[1] if tag and not tag[0].endswith(b"/>") else b""
        self._opening_lines = self.opening.count(b"\n") + 1
        self.root = self._parse(Piece(b"", self._opening_lines, False), xmlfiles.parser())
        is_utf8 = (xmlfiles.declared_encoding(self.opening) or "utf-8").lower() == "utf-8"
        self._rows = RowReader(self.root, [column.id for column in table.columns], is_utf8)
        self.count = 0

    def __iter__(self) -> Iterator[Rows]:
        return self.map(lambda rows, piece: rows)

    def map(self, work: Callable[[Rows, Piece], R]) -> Iterator[R]:
        """`work` on each block, run side by side and returned in order."""

        def read(piece: Piece) -> tuple[int, Occurrences, R]:
            if (rows := self._rows.from_plain_text(piece.data, piece.line)) is not None:
                self._parse(piece, xmlfiles.parser(target=xmlfiles.NoTree()))
            else:
                rows = self._rows.from_tree(self._parse(piece, xmlfiles.parser()), piece.line - self._opening_lines)
            return rows.total, rows.misshapen, work(rows, piece)

        for count, misshapen, result in ordered_map(read, self._pieces()):
            self.count += count
            self._findings.add_occurrences(rules.ROW_STRUCTURE, self._file, misshapen)
            yield result

    def check_count(self) -> None:
        if self._table.rows not in (self.count, -1):
            self._findings.add(rules.ROW_COUNT, self._file, found=self.count, listed=self._table.rows)

    def _pieces(self) -> Iterator[Piece]:
        line, parts, held, wanted = self._opening_lines, [self._buffer], len(self._buffer), 0
        for chunk in self._chunks:
            if held > wanted:
                data = b"".join(parts)
                end = _after_last_row(data)
                if end:
                    yield Piece(data[:end], line, False)
                    line += data.count(b"\n", 0, end)
                elif held > _LONGEST_ROW:
                    raise Unreadable(rules.ROW_TOO_LONG, self._file, line, limit=_LONGEST_ROW // 10**6)
                parts, held = [data[end:]], held - end
                wanted = min(2 * held, _LONGEST_ROW)  # A long row is searched a few times, not once a chunk.
            parts.append(chunk)
            held += len(chunk)
        yield Piece(b"".join(parts), line, True)

    def _parse(self, piece: Piece, parser: "etree.XMLParser[Element]") -> Element:
        try:
            root = etree.fromstring(self.opening + piece.data + (b"" if piece.last else self._closing), parser)
        except etree.XMLSyntaxError as error:
            line = (error.lineno or 1) + piece.line - self._opening_lines
            raise Unreadable(rules.MALFORMED_TABLE, self._file, line, value=xmlfiles.reason(error)) from None
        return root


def _after_last_row(data: bytes) -> int:
    if (b"!" in data and b"<!" in data) or (b"?" in data and b"<?" in data):
        return max((match.end() for match in _MARKUP.finditer(data) if match[1]), default=0)
    match = _LAST_ROW_END.match(data)
    return match.end() if match else 0
