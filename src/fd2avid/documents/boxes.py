"""The boxes that JPEG 2000 and MPEG-4 files are made of: a length, a kind of four letters, and content."""

import io
import struct
from collections.abc import Iterator
from typing import NamedTuple

from fd2avid.documents.damage import Damaged, Extent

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
