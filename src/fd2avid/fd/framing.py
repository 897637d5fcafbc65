"""Cutting a data file into pieces of whole records, with the quoted fields lifted out (9.G.1.b).

A quotation mark opens a field only at the field's start, so counting marks cannot frame a file with stray ones.
One regular expression does it exactly, and in C.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fd2avid import limits

PIECE_CELLS = 250_000
PIECE_BYTES = 3 << 20
QUOTE = b'"'


class Piece(NamedTuple):
    plain: bytes
    """The records, with a lone quotation mark for each quoted field. No other field can start with one."""
    quoted: list[bytes]
    """What stood between the quotes of each, with its inner marks still doubled."""
    tails: list[bytes]
    """Each one's closing mark, and whatever followed that in the field."""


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


def pieces(stream: Stream, separator: bytes) -> Iterator[Piece]:
    inside = b"[^" + re.escape(separator) + rb"\r\n]"
    quoted_field = re.compile(b'"(?<!' + inside + b'")([^"]*+(?:""[^"]*+)*+)("' + inside + rb"*+|\Z)")
    size = usual = min(PIECE_CELLS, PIECE_BYTES)
    while True:
        data, ended = stream.peek(size)
        if not data:
            return
        last = ended and len(data) <= size
        end = len(data) if last else _after_last_line(data, size)
        piece, unfinished = _lift(data, end, quoted_field)
        if piece.plain:
            stream.skip(end - unfinished)
            # Short cells cost most memory, so a piece is sized by how many the last one had.
            sample = piece.plain[: 1 << 14]
            cells = (sample.count(separator) + sample.count(b"\n") + 1) * len(piece.plain) // len(sample)
            size = usual = max(1, min(PIECE_BYTES, PIECE_CELLS * (end - unfinished) // cells))
            yield piece
        elif last or size >= limits.RECORD_BYTES:
            opening = next((match.start() for match in quoted_field.finditer(data, 0, end) if not match[2]), 0)
            raise OpenEnd(not last, count_line_breaks(data[:opening]))
        else:
            size = min(max(4 * size, usual), limits.RECORD_BYTES)


def count_line_breaks(data: bytes) -> int:
    return data.count(b"\n") + data.count(b"\r") - data.count(b"\r\n")


def _after_last_line(data: bytes, size: int) -> int:
    end = data.rfind(b"\n", 0, size) + 1
    end = max(end, data.rfind(b"\r", end, size) + 1)
    return end + 1 if end and data[end - 1 : end + 1] == b"\r\n" else end


def _lift(data: bytes, size: int, quoted_field: re.Pattern[bytes]) -> tuple[Piece, int]:
    """The whole records in the first `size` bytes, and the length of what follows them."""
    if data.find(QUOTE, 0, size) < 0:
        return Piece(data[:size], [], []), 0
    parts = quoted_field.split(memoryview(data)[:size])
    unfinished = 0
    if len(parts) > 1 and not parts[-2]:  # The last quote is still open: give back the record that it is in.
        parts[-1] = b""
        while len(parts) > 1 and not (b"\n" in parts[-1] or b"\r" in parts[-1]):
            unfinished += sum(map(len, parts[-3:])) + len(QUOTE)
            del parts[-3:]
        end = _after_last_line(parts[-1], len(parts[-1]))
        unfinished += len(parts[-1]) - end
        parts[-1] = parts[-1][:end]
    return Piece(QUOTE.join(parts[::3]), parts[1::3], parts[2::3]), unfinished
