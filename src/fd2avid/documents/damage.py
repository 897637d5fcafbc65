"""What the readers of document files share: how they tell of damage, and reads that cannot come up short."""

import io
import struct
from collections.abc import Iterator
from typing import IO, NamedTuple

from fd2avid.storage.source import CHUNK


class Damaged(Exception):
    """The file is not whole. The text says where and why, and becomes a finding's `reason`."""


class Extent:
    """An open file of known size."""

    def __init__(self, file: IO[bytes], size: int) -> None:
        self.file = file
        self.size = size

    def require(self, end: int) -> None:
        """Raise `Damaged` unless the file reaches `end`."""
        if end > self.size:
            raise Damaged(f"the file is cut short: it has {self.size} bytes, and needs at least {end}")

    def read(self, start: int, length: int) -> bytes:
        """Exactly these bytes, or `Damaged`."""
        self.require(start + length)
        self.file.seek(start)
        content = self.file.read(length)
        if len(content) < length:
            raise Damaged("the file became shorter while it was read")
        return content

    def peek(self, start: int, length: int) -> bytes:
        """As many of these bytes as the file has."""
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
    """For zeros where the format cannot have them, which is what a lost sector leaves."""
    return Damaged(f"zeros have replaced the data at byte {offset}")


# The boxes that JPEG 2000 and MPEG-4 files are made of: a length, a kind of four letters, and content.

_TO_THE_END, _LENGTH_FOLLOWS = 0, 1


class Box(NamedTuple):
    """Where a box lies in a file."""

    kind: bytes
    start: int
    content_start: int
    end: int

    def content(self, extent: Extent) -> bytes:
        return extent.read(self.content_start, self.end - self.content_start)


def boxes(extent: Extent) -> Iterator[Box]:
    """The outermost boxes. They must fill the file, but for padding with zeros."""
    start = 0
    while start < extent.size:
        header = extent.peek(start, 8)
        if not any(header):
            if extent.skip_zeros(start + len(header), extent.size) == extent.size:
                return
            raise Damaged(f"zeros have replaced the box at byte {start}")
        extent.require(start + 8)
        length, kind = struct.unpack(">I4s", header)
        content_start = start + 8
        if length == _LENGTH_FOLLOWS:
            length = int.from_bytes(extent.read(content_start, 8))
            content_start += 8
        elif length == _TO_THE_END:
            length = extent.size - start
        end = start + length
        if end < content_start or (end > extent.size and not kind.strip().isalnum()):
            raise Damaged(f"what stands at byte {start} is no box")
        extent.require(end)
        yield Box(kind, start, content_start, end)
        start = end


def inner_boxes(content: bytes) -> list[tuple[bytes, bytes]]:
    """The kind and content of each box in another box's content."""
    extent = Extent(io.BytesIO(content), len(content))
    try:
        return [(box.kind, box.content(extent)) for box in boxes(extent)]
    except Damaged:
        raise Damaged("the boxes of its header do not fit inside each other") from None
