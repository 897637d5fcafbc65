"""The inside of a .doc file, from Word 97 to 2003, as far as `word_files.py` needs it.

The file is an OLE container of streams, each a chain of sectors. The stream `WordDocument` starts with a header, which
says where in the stream `0Table` or `1Table` the lists of fields are.
"""

import io
import math
import struct
from collections.abc import Iterator, Sequence
from typing import Any

_CONTAINER_HEADER_BYTES = 512
_FREE_SECTOR = -1
_TEXT_STREAM = "WordDocument"
_HEADER_BYTES = 640
_PLACE_OF_FLAGS = 11
_IS_ENCRYPTED = 0x01
_USES_SECOND_TABLE = 0x02
_PLACES_OF_FIELD_LISTS = (282, 290, 298, 538, 610, 626)
"""Where the header points at the fields of the text, page headers, footnotes, endnotes and two kinds of text box."""
_START_OF_FIELD = 0x13
_USERNAME_FIELD = 60  # LibreOffice does not fill it, but shows its saved text.


class OleFile:
    """An OLE container, which may hold a text. If it is damaged, any method may raise any exception."""

    def __init__(self, content: bytes) -> None:
        from xlrd.compdoc import CompDoc

        self._content = content
        self._container = CompDoc(content, logfile=io.StringIO())
        entries = self._container.dirlist
        self._root = entries[0]
        # Only the top level counts, since a workbook may have a text within it.
        self._streams = {entries[child].name: entries[child] for child in self._root.children}

    def is_cut(self) -> bool:
        whole_sectors = self._container.mem_data_len // self._container.sec_size
        return any(sector != _FREE_SECTOR for sector in self._container.SAT[whole_sectors:])

    def is_text(self) -> bool:
        return _TEXT_STREAM in self._streams

    def is_encrypted(self) -> bool:
        """Whether the file has a password. With one, a .docx file is an OLE container too."""
        if self.is_text():
            return bool(self._header()[_PLACE_OF_FLAGS] & _IS_ENCRYPTED)
        return "EncryptedPackage" in self._streams

    def with_fields_kept(self, field_types: Sequence[int]) -> bytes:
        """The text's bytes, where each field of these types keeps its saved text in LibreOffice."""
        header = self._header()
        table = "1Table" if header[_PLACE_OF_FLAGS] & _USES_SECOND_TABLE else "0Table"
        if table not in self._streams:
            raise ValueError("it is not from Word 97 or later")
        copy = bytearray(self._content)
        for place_of_list in _PLACES_OF_FIELD_LISTS:
            start, length = struct.unpack_from("<II", header, place_of_list)
            count = length // 6  # A list has count + 1 positions of four bytes, and then two bytes for each mark.
            places = self._places(table, start + length - 2 * count, 2 * count)
            for mark, field_type in zip(places[::2], places[1::2], strict=True):
                if copy[mark] & 0x1F == _START_OF_FIELD and copy[field_type] in field_types:
                    copy[field_type] = _USERNAME_FIELD
        return bytes(copy)

    def _header(self) -> bytes:
        return bytes(self._content[place] for place in self._places(_TEXT_STREAM, 0, _HEADER_BYTES))

    def _places(self, stream: str, start: int, length: int) -> list[int]:
        """Where in the file each of these bytes of a stream is."""
        pieces = self._pieces(self._streams[stream])
        size = self._container.short_sec_size
        return [pieces[offset // size] + offset % size for offset in range(start, start + length)]

    def _pieces(self, stream: Any) -> list[int]:
        """Where in the file each short sector's worth of a stream starts. Short streams lie within the root's."""
        container = self._container
        if stream is not self._root and stream.tot_size < container.min_size_std_stream:
            pieces_of_root = self._pieces(self._root)
            return [pieces_of_root[sector] for sector in _chain(stream, container.SSAT, container.short_sec_size)]
        return [
            _CONTAINER_HEADER_BYTES + sector * container.sec_size + offset
            for sector in _chain(stream, container.SAT, container.sec_size)
            for offset in range(0, container.sec_size, container.short_sec_size)
        ]


def _chain(stream: Any, next_sectors: Sequence[int], sector_bytes: int) -> Iterator[int]:
    """The sectors of a stream. They are counted, since in a damaged file they may form a loop."""
    sector = stream.first_SID
    for _ in range(min(math.ceil(stream.tot_size / sector_bytes), len(next_sectors))):
        if sector < 0:
            raise ValueError(f"its stream {stream.name} ends too soon")
        yield sector
        sector = next_sectors[sector]
