"""Cutting a data file into pieces of whole records."""

import re
from collections.abc import Iterable, Iterator

from fd2avid.fd.records.marks import QUOTE, Marks, find_marks
from fd2avid.model import limits

PIECE_CELLS = 400_000
PIECE_BYTES = 3 << 20


class OpenEnd(Exception):
    """The record after the last piece never ends."""

    def __init__(self, too_long: bool, lines: int) -> None:
        self.too_long, self.lines = too_long, lines
        """The lines of that record before the one where it goes wrong."""


class Stream:
    """Chunks of any size as a file to read from, without a DOS end-of-file mark."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks, self._buffer = iter(chunks), b""
        self._ended = self.had_end_mark = False

    def peek(self, size: int) -> tuple[bytes, bool]:
        """At least `size` bytes if there are that many, and whether they are the last."""
        parts, held = [self._buffer], len(self._buffer)
        while not self._ended and held < size + 16:
            if (chunk := next(self._chunks, None)) is None:
                self._ended = True
            else:
                parts.append(chunk)
                held += len(chunk)
        self._buffer = b"".join(parts)
        if self._ended and (mark := re.search(rb"\x1a+(\r\n|\r|\n)?\Z", self._buffer[-16:])):
            self._buffer, self.had_end_mark = self._buffer[: -len(mark[0])], True
        return self._buffer, self._ended

    def skip(self, size: int) -> None:
        self._buffer = self._buffer[size:]


def pieces(stream: Stream, separator: int) -> Iterator[Marks]:
    """Each piece ends with a line break, also where the file does not."""
    size = min(PIECE_CELLS, PIECE_BYTES)
    while stream.peek(size)[0]:
        piece = _next_piece(stream, separator, size)
        stream.skip(len(piece.data))
        # Short cells cost most memory, so a piece is sized by how many the last one had.
        size = min(PIECE_BYTES, PIECE_CELLS * len(piece.data) // len(piece.field_ends))
        yield piece


def _next_piece(stream: Stream, separator: int, size: int) -> Marks:
    """The whole records in the next `size` bytes, or in as many more as one record takes."""
    piece = None
    while True:
        data, ended = stream.peek(size)
        if last := ended and len(data) <= size:
            data += b"" if data.endswith((b"\r", b"\n")) else b"\n"
        end = len(data) if last else _after_last_line(data, size)
        # Lines with no record's end are inside an open quote, which only another quote can close.
        if end and (piece is None or data.find(QUOTE, len(piece.data), end) >= 0):
            piece = find_marks(data[:end], separator)
        if piece and len(piece.last_fields):
            if len(piece.quotes.opens) == len(piece.quotes.closes):
                return piece
            end = _after_last_line(data, piece.field_ends[piece.last_fields[-1]] + 1)
            return find_marks(data[:end], separator)  # Without the record whose quote is still open.
        if last or size >= limits.RECORD_BYTES:
            above = data[: piece.quotes.opens[-1]] if piece else b""
            raise OpenEnd(not last, above.count(b"\n") + above.count(b"\r") - above.count(b"\r\n"))
        size = min(4 * size, limits.RECORD_BYTES)


def _after_last_line(data: bytes, size: int) -> int:
    end = data.rfind(b"\n", 0, size) + 1
    end = max(end, data.rfind(b"\r", end, size) + 1)
    return end + 1 if end and data[end - 1 : end + 1] == b"\r\n" else end
