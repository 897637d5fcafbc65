"""A data file's bytes, to look ahead in and to move on through."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_END_MARK = re.compile(rb"\x1a+(\r\n|\r|\n)?\Z")
"""Ctrl-Z, with which DOS programs end a file."""
_END_MARK_BYTES = 16
"""The mark is looked for this far from the end. So many more bytes are read than are asked for."""


class Ahead(NamedTuple):
    """What comes next in a stream."""

    data: bytes
    """At least as many bytes as were asked for, if there are that many."""
    is_last: bool
    """The file ends within the bytes that were asked for."""


class Stream:
    """Chunks of any size as a file to read from, without a DOS end-of-file mark."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = iter(chunks)
        self._buffer = b""
        self._ended = False
        self.had_end_mark = False
        self.follows_cr = False
        """Whether the last byte that was skipped is a carriage return."""

    def peek(self, size: int) -> Ahead:
        """Look at the next `size` bytes, without moving on."""
        self._fill_buffer(size + _END_MARK_BYTES)
        if self._ended:
            self._drop_end_mark()
        return Ahead(self._buffer, is_last=self._ended and len(self._buffer) <= size)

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
