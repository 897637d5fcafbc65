"""What a file's own bytes must tell, since pyreadstat does not.

pyreadstat ends a text at its first zero byte, trusts a file's count of rows, and passes over weights and much else. So
each format has a `ByteLayout` that goes through the file too, once pyreadstat has accepted the file's variables.
"""

import os
import re
import struct
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

import numpy
from numpy.typing import NDArray

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import unreadable
from fd2avid.formats.statistics.annotations import Annotation
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.system import open_to_read

BLOCK_BYTES = 2**20
"""About how many bytes of a file are looked at in one go."""
TEXT_AFTER_ZERO = re.compile(rb"\0 *[^\0 ]")

Bytes = NDArray[numpy.uint8]
Places = NDArray[numpy.intp] | slice
"""Where the bytes of one variable are in a row."""


class RawText(NamedTuple):
    """A value as the file has it. Rows and columns are numbered from 0."""

    row: int
    column: int
    data: bytes


class ByteLayout:
    """What pyreadstat misses in one file. Here it is nothing, and each format's subclass adds what it must."""

    def __init__(self, file: NamedFile, names: list[str]) -> None:
        self.file = file
        self.names = names
        """The variables' names, as pyreadstat gives them."""
        self.annotations: list[Annotation] = []
        self.labels: list[bytes] = []
        """The labels and lines of notes, where the format gives their length and does not end them at a zero byte."""
        self.own_columns: list[int] = []
        """The variables that pyreadstat must not be asked for. `raw_texts` gives their values."""
        self.blank_rows_at_end = 0
        """How many rows pyreadstat takes for the filling at the file's end."""

    @staticmethod
    def names_its_encoding(file: NamedFile) -> bool:
        """Whether the file has a place for the name of its encoding. If not, its texts must show which it is."""
        return True

    def raw_texts(self) -> Generator[RawText, None, None]:
        """Row by row, the texts that pyreadstat cannot give. Raises `Unreadable` if rows are missing or uncounted."""
        yield from ()

    def check_count(self, found: int, declared: int | None) -> None:
        """Raise `Unreadable` if the file has another number of rows than it declares."""
        if declared is not None and found < declared:
            raise Unreadable(rules.CUT_SOURCE, self.file.name)
        if declared is not None and found > declared:
            raise Unreadable(rules.UNCOUNTED_ROWS, self.file.name, rows=declared)


class Cursor:
    """Reads a file's fields in turn. Raises `Unreadable` at one that lies outside the file."""

    def __init__(self, opened: IO[bytes], file: NamedFile, byte_order: str) -> None:
        self.byte_order = byte_order
        """The order of a number's bytes, as `struct` writes it."""
        self.size = os.fstat(opened.fileno()).st_size
        self.place = 0
        self._opened = opened
        self._file = file

    @property
    def left(self) -> int:
        return self.size - self.place

    def take(self, count: int) -> bytes:
        if self.place < 0 or not 0 <= count <= self.left:
            raise Unreadable(rules.CUT_SOURCE, self._file.name)
        self._opened.seek(self.place)
        self.place += count
        return self._opened.read(count)

    def numbers(self, fields: str) -> tuple[Any, ...]:
        """The next fields, by a format of `struct` that lacks the byte order."""
        fields = self.byte_order + fields
        return struct.unpack(fields, self.take(struct.calcsize(fields)))

    def number(self, field: str) -> int:
        return int(self.numbers(field)[0])

    def pieces(self, count: int) -> Iterator[bytes]:
        """The next `count` bytes, a block at a time."""
        for start in range(0, count, BLOCK_BYTES):
            yield self.take(min(BLOCK_BYTES, count - start))

    def damaged(self, part: str) -> Unreadable:
        """The fault of a file in which that part makes no sense."""
        return unreadable(self._file, part)


@contextmanager
def cursor_in(file: NamedFile, byte_order: str = ">", place: int = 0) -> Iterator[Cursor]:
    with open_to_read(file.path) as opened:
        cursor = Cursor(opened, file, byte_order)
        cursor.place = place
        yield cursor


def integer(data: bytes, byte_order: str, signed: bool = False) -> int:
    """A whole number of any size. `byte_order` is as `struct` writes it."""
    return int.from_bytes(data, "little" if byte_order == "<" else "big", signed=signed)


class RowSplitter:
    """Cuts a stream of bytes into rows of one length, and counts them."""

    def __init__(self, pieces: Iterable[bytes], row_bytes: int) -> None:
        self.count = 0
        self.left_over = b""
        """What follows the last whole row."""
        self._pieces = pieces
        self._row_bytes = row_bytes

    def blocks(self) -> Iterator[tuple[int, Bytes]]:
        """Tables of bytes with a line for each row, each with the number of its first row."""
        for piece in self._pieces:
            data = self.left_over + piece
            count = len(data) // self._row_bytes
            self.left_over = data[count * self._row_bytes :]
            if count:
                yield self.count, numpy.frombuffer(data, numpy.uint8, count * self._row_bytes).reshape(count, -1)
            self.count += count

    def texts_with_zeros(self, places: Mapping[int, Places]) -> Iterator[RawText]:
        """The texts that go on after a zero byte. `places` goes by column, in their order."""
        every_place = numpy.arange(self._row_bytes)
        fields = [every_place[place] for place in places.values()]
        text_places = numpy.concatenate([every_place[:0], *fields])
        columns = numpy.array([column for column, field in zip(places, fields, strict=True) for _ in field], numpy.intp)
        is_within_a_text = columns[:-1] == columns[1:]
        for first_row, block in self.blocks():
            is_zero = block.take(text_places, axis=1) == 0
            rows, starts = (is_zero[:, :-1] & ~is_zero[:, 1:] & is_within_a_text).nonzero()
            for row, column in dict.fromkeys(zip(rows.tolist(), columns[starts].tolist(), strict=True)):
                data = block[row, places[column]].tobytes().rstrip(b"\0 ")
                if b"\0" in data:
                    yield RawText(first_row + row, column, data)
