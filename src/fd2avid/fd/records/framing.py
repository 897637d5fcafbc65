"""Cutting a data file into pieces of whole records. Each piece becomes one block.

A line break between quotes ends no record, so a piece's marks must be found before it is known where it may end.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fd2avid.fd.records.marks import QUOTE, Piece, find_marks
from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits

PIECE_CELLS = 400_000
"""About how many fields a piece has."""
PIECE_BYTES = 3 << 20
"""The most bytes in a piece, unless it takes more to reach the end of a record."""
_END_MARK = re.compile(rb"\x1a+(\r\n|\r|\n)?\Z")
"""Ctrl-Z, with which DOS programs end a file."""
_END_MARK_BYTES = 16
"""How far from the end `_END_MARK` is looked for. So many more bytes are read than are asked for."""


class Lookahead(NamedTuple):
    """What comes next in a stream."""

    data: bytes
    """At least as many bytes as were asked for, if there are that many."""
    is_last: bool
    """Whether the file ends within the bytes that were asked for."""


class Stream:
    """Chunks of any size as a file to read from, without a DOS end-of-file mark."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = iter(chunks)
        self._buffer = b""
        self._ended = False
        self.had_end_mark = False
        self.follows_cr = False
        """Whether the last byte that was skipped is a carriage return."""

    def peek(self, size: int) -> Lookahead:
        """Look at the next `size` bytes, without moving on."""
        self._fill_buffer(size + _END_MARK_BYTES)
        if self._ended:
            self._drop_end_mark()
        return Lookahead(self._buffer, is_last=self._ended and len(self._buffer) <= size)

    def skip(self, size: int) -> None:
        """Move on past `size` bytes that have been looked at."""
        self.follows_cr = self._buffer.endswith(b"\r", 0, size)
        self._buffer = self._buffer[size:]

    def _fill_buffer(self, size: int) -> None:
        parts = [self._buffer]
        held = len(self._buffer)
        while not self._ended and held < size:
            chunk = next(self._chunks, None)
            if chunk is None:
                self._ended = True
            else:
                parts.append(chunk)
                held += len(chunk)
        self._buffer = b"".join(parts)

    def _drop_end_mark(self) -> None:
        mark = _END_MARK.search(self._buffer[-_END_MARK_BYTES:])
        if mark:
            self._buffer = self._buffer.removesuffix(mark.group())
            self.had_end_mark = True


class EndlessRecord(Exception):
    """The record after the last piece never ends."""

    def __init__(self, too_long: bool, lines_before_quote: int) -> None:
        self.too_long = too_long
        """Whether the record passes the limit for its length. Otherwise the file ends inside its quotes."""
        self.lines_before_quote = lines_before_quote
        """The lines of that record before the one where the quote opens."""

    def as_fault(self, file: str, line: int) -> Unreadable:
        """What to report, given the line that the record starts on."""
        if self.too_long:
            return Unreadable(rules.RECORD_TOO_LONG, file, line, limit=limits.RECORD_BYTES // 10**6)
        return Unreadable(rules.UNCLOSED_QUOTE, file, line + self.lines_before_quote)


def pieces(stream: Stream, separator: int) -> Iterator[Piece]:
    """The rest of `stream` as pieces. Each ends with a line break, also where the file does not."""
    size = min(PIECE_CELLS, PIECE_BYTES)
    while stream.peek(size).data:
        piece = _next_piece(stream, separator, size)._replace(follows_cr=stream.follows_cr)
        stream.skip(len(piece.data))
        # Short cells cost most memory, so a piece is sized by how many the last one had.
        size = min(PIECE_BYTES, PIECE_CELLS * len(piece.data) // len(piece.field_ends))
        yield piece


def _next_piece(stream: Stream, separator: int, size: int) -> Piece:
    """The whole records in the next `size` bytes, or in as many more as one record takes."""
    piece = None
    while True:
        data, is_last = stream.peek(size)
        if is_last and not data.endswith((b"\r", b"\n")):
            data += b"\n"
        end = len(data) if is_last else _after_last_line(data, size)
        # Lines with no record's end are inside an open quote, which only a quote can close. This avoids quadratic time.
        may_end_a_record = piece is None or data.find(QUOTE, len(piece.data), end) >= 0
        if end and may_end_a_record:
            piece = find_marks(data[:end], separator)
        if piece and len(piece.last_fields):
            return _without_open_record(piece, separator)
        if is_last or size >= limits.RECORD_BYTES:
            before_quote = data[: piece.quotes.opens[-1]] if piece else b""
            raise EndlessRecord(too_long=not is_last, lines_before_quote=_count_line_breaks(before_quote))
        size = min(4 * size, limits.RECORD_BYTES)


def _without_open_record(piece: Piece, separator: int) -> Piece:
    """The piece without a last record whose quote is still open, which is left for the next piece."""
    if len(piece.quotes.opens) == len(piece.quotes.closes):
        return piece
    last_line_break = piece.field_ends[piece.last_fields[-1]]
    end = _after_last_line(piece.data, last_line_break + 1)
    return find_marks(piece.data[:end], separator)


def _after_last_line(data: bytes, size: int) -> int:
    """The offset after the last line break that starts in the first `size` bytes, or 0 if there is none."""
    after_lf = data.rfind(b"\n", 0, size) + 1
    after_cr = data.rfind(b"\r", after_lf, size) + 1
    if not after_cr:
        return after_lf
    splits_crlf = data.startswith(b"\n", after_cr)
    return after_cr + 1 if splits_crlf else after_cr


def _count_line_breaks(data: bytes) -> int:
    return data.count(b"\n") + data.count(b"\r") - data.count(b"\r\n")
