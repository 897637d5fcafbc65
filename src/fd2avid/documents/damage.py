"""What the readers of document files share: how they tell of damage, and reads that cannot come up short."""

from collections.abc import Iterator
from typing import IO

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
