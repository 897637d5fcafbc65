"""What the readers of document files share: how they tell of damage, reads that cannot come up short, and boxes."""

import io
import struct
from collections.abc import Iterator
from typing import IO, NamedTuple

from fd2avid.storage.source import CHUNK

_TO_THE_END, _LENGTH_FOLLOWS = 0, 1  # The two lengths of a box that have a special meaning


class Damaged(Exception):
    """A document's file is not whole. The text says where and why, and becomes a finding's `reason`."""


class SizedFile:
    """An open file of known size."""

    def __init__(self, file: IO[bytes], size: int) -> None:
        self._file = file
        self.size = size

    def require(self, end: int) -> None:
        """Raise `Damaged` unless the file reaches `end`."""
        if end > self.size:
            raise Damaged(f"the file is cut short: it has {self.size} bytes, and needs at least {end}")

    def read(self, start: int, length: int) -> bytes:
        """Exactly `length` bytes from `start`. Raises `Damaged` if the file lacks any."""
        self.require(start + length)
        self._file.seek(start)
        content = self._file.read(length)
        if len(content) < length:
            raise Damaged("the file became shorter while it was read")
        return content

    def peek(self, start: int, length: int) -> bytes:
        """The `length` bytes from `start`, or as many of them as the file has."""
        if start >= self.size:
            return b""
        return self.read(start, min(length, self.size - start))

    def chunks(self, start: int, end: int, length: int = CHUNK) -> Iterator[tuple[int, bytes]]:
        """The bytes from `start` to `end` in pieces, each with its offset."""
        for offset in range(start, end, length):
            yield offset, self.read(offset, min(length, end - offset))

    def skip_zeros(self, start: int, end: int) -> int:
        """The offset of the first byte from `start` that is not zero, or `end`."""
        for offset, chunk in self.chunks(start, end, 4096):
            if rest := chunk.lstrip(b"\0"):
                return offset + len(chunk) - len(rest)
        return end


def lost_data(offset: int) -> Damaged:
    """The damage of zeros where the format cannot have them, which is what a lost sector leaves."""
    return Damaged(f"zeros have replaced the data at byte {offset}")


class Box(NamedTuple):
    """Where a box lies. JPEG 2000 and MPEG-4 files are made of boxes: a length, a kind of four letters, and content."""

    kind: bytes
    start: int
    content_start: int
    end: int

    def content(self, file: SizedFile) -> bytes:
        return file.read(self.content_start, self.end - self.content_start)


def boxes(file: SizedFile) -> Iterator[Box]:
    """The outermost boxes. They must fill the file, but for padding with zeros."""
    start = 0
    while start < file.size:
        header = file.peek(start, 8)
        if not any(header):
            if file.skip_zeros(start + len(header), file.size) == file.size:
                return
            raise Damaged(f"zeros have replaced the box at byte {start}")
        file.require(start + 8)
        length, kind = struct.unpack(">I4s", header)
        content_start = start + 8
        if length == _LENGTH_FOLLOWS:
            length = int.from_bytes(file.read(content_start, 8))
            content_start += 8
        elif length == _TO_THE_END:
            length = file.size - start
        end = start + length
        if end < content_start or (end > file.size and not kind.strip().isalnum()):
            raise Damaged(f"what stands at byte {start} is no box")
        file.require(end)
        yield Box(kind, start, content_start, end)
        start = end


def inner_boxes(content: bytes) -> list[tuple[bytes, bytes]]:
    """The kind and content of each box in another box's content."""
    file = SizedFile(io.BytesIO(content), len(content))
    try:
        return [(box.kind, box.content(file)) for box in boxes(file)]
    except Damaged:
        raise Damaged("the boxes of its header do not fit inside each other") from None
