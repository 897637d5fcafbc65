"""The layout of SAS's .sas7bdat files. SAS has not published it, but readers such as ReadStat and Parso agree on it.

A file is a header and pages. A page starts with pointers to *subheaders*, which describe the variables, and goes on
with rows. In a compressed file, each row is a subheader.
"""

import re
import struct
from collections.abc import Generator, Iterator
from itertools import chain
from typing import NamedTuple

import numpy

from fd2avid.formats.statistics.layout import ByteLayout, Cursor, Places, RawText, RowSplitter, cursor_in, integer
from fd2avid.model.arguments import NamedFile

_WIDENED = 0x33
_PAGE_KIND, _DATA_PAGE, _MIXED_PAGE, _INDEX_PAGE, _HAS_DELETED_ROWS = 0x0F00, 0x0100, 0x0200, 0x9000, 0x0080
_PLAIN, _PLAIN_MOVED, _REFERENCE, _COMPRESSED = 0, 2, 3, 4
_ROW_SIZE, _COLUMN_SIZE, _ATTRIBUTES, _TEXTS = 0xF7F7F7F7, 0xF6F6F6F6, 0xFFFFFFFC, 0xFFFFFFFD
_OTHER_SIGNATURES = {0xFFFFFC00, 0xFFFFFBFE, *range(0xFFFFFFF8, 2**32)}
_TEXT = 2
_RELEASE_OF_STAT_TRANSFER = re.compile(rb"[89]\.0000M0")
_FILLERS = (b"@", b" ", b"\0")
_SHORT_COPIES = {2: 96, 8: 1, 9: 17, 10: 33, 11: 49}
"""The fewest bytes that each of the short copy commands of COMPRESS=CHAR copies."""


class _Subheader(NamedTuple):
    """A pointer to a subheader.

    In a `_REFERENCE` to a row that was moved, `start` and `length` are the numbers of a page and of a pointer.
    """

    start: int
    length: int
    storage: int
    may_be_a_row: int


class _SasPage(NamedTuple):
    data: bytes
    kind: int
    row_count: int
    """The number of rows that are not subheaders, with the deleted ones."""
    subheaders: list[_Subheader]


class Sas7bdatLayout(ByteLayout):
    """The layout of a .sas7bdat file."""

    def __init__(self, file: NamedFile, names: list[str]) -> None:
        super().__init__(file, names)
        with cursor_in(file) as cursor:
            head = cursor.take(40)
            self._byte_order = cursor.byte_order = "<" if head[37] else ">"
            self._word = 8 if head[32] == _WIDENED else 4
            cursor.place = 200 if head[35] == _WIDENED else 196
            self._header_bytes, self._page_bytes, self._page_count = cursor.numbers("IIQ" if self._word == 8 else "III")
            self._is_by_stat_transfer = bool(_RELEASE_OF_STAT_TRANSFER.match(cursor.numbers("8x8s")[0]))
        self._page_head_bytes = 4 * self._word + 8
        self._row_bytes = self._declared = self._column_count = 0
        self._places: dict[int, Places] = {}
        self._expand = _expand_rle

    def raw_texts(self) -> Generator[RawText, None, None]:
        self._column_count = 0  # The file is gone through again when its code page is in question.
        with cursor_in(self.file, self._byte_order) as cursor:
            pieces = self._pieces(cursor)
            first = next(pieces, b"")  # The variables are known by then.
            rows = RowSplitter(chain([first], pieces), self._row_bytes or 1)
            yield from rows.texts_with_zeros(self._places)
        self.check_count(rows.count, self._declared)

    def _number(self, data: bytes, start: int, size: int | None = None) -> int:
        """The whole number at `start`. Without a `size`, it is a word."""
        return integer(data[start : start + (size or self._word)], self._byte_order)

    def _page(self, cursor: Cursor, number: int) -> _SasPage:
        cursor.place = self._header_bytes + number * self._page_bytes
        data = cursor.take(self._page_bytes)
        kind, block_count, pointer_count = (self._number(data, 4 * self._word + start, 2) for start in (0, 2, 4))
        if kind & _PAGE_KIND == _DATA_PAGE:
            return _SasPage(data, kind, block_count, [])
        if kind & _INDEX_PAGE:
            return _SasPage(data, kind, 0, [])
        pointers = data[self._page_head_bytes :][: pointer_count * 3 * self._word]
        if len(pointers) < pointer_count * 3 * self._word:
            raise cursor.damaged(f"page {number + 1}")
        fields = self._byte_order + ("QQBB6x" if self._word == 8 else "IIBB2x")
        subheaders = list(map(_Subheader._make, struct.iter_unpack(fields, pointers)))
        return _SasPage(data, kind, block_count - pointer_count if kind & _PAGE_KIND == _MIXED_PAGE else 0, subheaders)

    def _pieces(self, cursor: Cursor) -> Iterator[bytes]:
        """The rows of each page that has any."""
        for number in range(self._page_count):
            page = self._page(cursor, number)
            rows = [self._take_subheader(page, subheader, cursor) for subheader in page.subheaders if subheader.length]
            if piece := b"".join(rows) + self._plain_rows(page):
                yield piece

    def _take_subheader(self, page: _SasPage, subheader: _Subheader, cursor: Cursor) -> bytes:
        """Return the subheader's row, if it is one. Otherwise note what it says of the variables."""
        data = page.data[subheader.start : subheader.start + subheader.length]
        if subheader.storage == _REFERENCE:
            return self._moved_row(subheader, cursor)
        if subheader.storage == _COMPRESSED:
            return self._expanded(data, cursor)
        if subheader.storage != _PLAIN:
            return b""
        signature = self._signature(data)
        if signature is None and subheader.may_be_a_row:
            return data
        if signature == _ROW_SIZE:
            self._row_bytes, total, deleted = (self._number(data, word * self._word) for word in (5, 6, 7))
            self._declared = total - deleted
        elif signature == _TEXTS and b"SASYZCR2" in data:
            self._expand = _expand_rdc
        elif signature == _ATTRIBUTES:
            self._note_attributes(data)
        return b""

    def _signature(self, data: bytes) -> int | None:
        """The kind of a subheader. A word of 8 bytes has it in one half, and in the other its sign or nothing."""
        first, second = (self._number(data, start, 4) for start in (0, self._word - 4))
        if first in (_ROW_SIZE, _COLUMN_SIZE):
            return first
        signature, sign = (first, second) if self._byte_order == "<" else (second, first)
        return signature if signature in _OTHER_SIGNATURES and (self._word == 4 or sign == 2**32 - 1) else None

    def _note_attributes(self, data: bytes) -> None:
        """Note where the texts are. The subheader has each variable's place in a row, its width and its type."""
        entry_bytes = self._word + 8
        count = (len(data) - 2 * self._word - 12) // entry_bytes
        for at in range(entry_bytes, entry_bytes * (count + 1), entry_bytes):
            start, width = self._number(data, at), self._number(data, at + self._word, 4)
            if data[at + self._word + 6] == _TEXT:
                self._places[self._column_count] = slice(start, start + width)
            self._column_count += 1

    def _moved_row(self, reference: _Subheader, cursor: Cursor) -> bytes:
        page = self._page(cursor, reference.start - 1)
        if reference.length > len(page.subheaders):
            raise cursor.damaged(f"page {reference.start}")
        moved = page.subheaders[reference.length - 1]
        data = page.data[moved.start : moved.start + moved.length]
        return data if moved.storage == _PLAIN_MOVED else self._expanded(data, cursor)

    def _expanded(self, data: bytes, cursor: Cursor) -> bytes:
        if not self._places:  # For speed: with no text in it, a row is only counted.
            return bytes(self._row_bytes)
        try:
            row = self._expand(data)
        except IndexError:
            row = b""
        if len(row) != self._row_bytes:
            raise cursor.damaged("a compressed row")
        return row

    def _plain_rows(self, page: _SasPage) -> bytes:
        start = self._page_head_bytes + len(page.subheaders) * 3 * self._word
        if start % 8 and self._is_padding(page.data[start : start + 4]):
            start += 4
        end = start + page.row_count * self._row_bytes
        if not page.kind & _HAS_DELETED_ROWS:
            return page.data[start:end]
        unused_bytes = self._number(page.data, 3 * self._word)
        is_deleted = numpy.unpackbits(numpy.frombuffer(page.data[end + unused_bytes :], numpy.uint8))
        starts = range(start, end, self._row_bytes or 1)
        return b"".join(
            page.data[at : at + self._row_bytes] for at, bit in zip(starts, is_deleted, strict=False) if not bit
        )

    def _is_padding(self, data: bytes) -> bool:
        """Whether these bytes only bring the rows to a multiple of 8, as SAS has them. Stat/Transfer may not."""
        return not self._is_by_stat_transfer or data in (bytes(4), b" " * 4)


def _expand_rle(data: bytes) -> bytes:
    """Expand a row of COMPRESS=CHAR. Raises `IndexError` if it is cut.

    Half of a command's first byte says what to copy or repeat, and the other half adds to a count.
    """
    parts = []
    place = 0
    while place < len(data):
        command, count = divmod(data[place], 16)
        place += 1
        if command in _SHORT_COPIES:
            count += _SHORT_COPIES[command]
            parts.append(data[place : place + count])
            place += count
        elif command > 12:
            parts.append(_FILLERS[command - 13] * (count + 2))
        elif command == 12:
            parts.append(data[place : place + 1] * (count + 3))
            place += 1
        elif command > 4:
            parts.append(_FILLERS[command - 5] * (256 * count + data[place] + 17))
            place += 1
        elif command == 4:
            parts.append(data[place + 1 : place + 2] * (256 * count + data[place] + 18))
            place += 2
        elif command < 2:
            count = 4096 * command + 256 * count + data[place] + 64
            parts.append(data[place + 1 : place + 1 + count])
            place += 1 + count
    return b"".join(parts)


def _expand_rdc(data: bytes) -> bytes:
    """Expand a row of COMPRESS=BINARY, which is Ross's compression. Raises `IndexError` if it is cut.

    16 bits say which of the next items are commands and not plain bytes.
    """
    row = bytearray()
    place = 0
    while place < len(data):
        plain_runs = f"{int.from_bytes(data[place : place + 2]):016b}".split("1")
        place += 2
        for number, run in enumerate(plain_runs):
            if number and place < len(data):
                place = _expand_rdc_command(data, place, row)
            row += data[place : place + len(run)]
            place += len(run)
    return bytes(row)


def _expand_rdc_command(data: bytes, place: int, row: bytearray) -> int:
    """Add to `row` what the command of Ross's at `place` stands for, and return the place after the command."""
    command, count = divmod(data[place], 16)
    if command == 0:
        row += data[place + 1 : place + 2] * (count + 3)
        return place + 2
    count += 16 * data[place + 1]
    if command == 1:
        row += data[place + 2 : place + 3] * (count + 19)
        return place + 3
    start = len(row) - count - 3
    row += row[start : start + (data[place + 2] + 16 if command == 2 else command)]
    return place + (3 if command == 2 else 2)
