"""The layouts of SPSS's system files and portable files. PSPP's developers' guide describes both."""

import re
import zlib
from collections.abc import Generator, Iterable, Iterator
from contextlib import suppress

import numpy
from numpy.typing import NDArray

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.statistics.annotations import Annotation, AnnotationKind
from fd2avid.formats.statistics.layout import ByteLayout, Cursor, Places, RawText, RowSplitter, cursor_in, integer
from fd2avid.model.arguments import NamedFile

_WORD = 8
"""The bytes in a word. A row has one word for a number, and as many as a text needs."""
_SEGMENT = 255
"""The bytes in a segment. A longer text is stored as several variables, which are its segments."""
_SEGMENT_AS_COUNTED = 252
_LONGEST_FILLING = 3
"""The most zero bytes with which a program fills a segment, so as not to split a letter between two."""
_LAYOUT_CODE_AT = 64
_FIRST_RECORD_AT = 176
_MOST_ROWS_IN_A_HEADER = 2**30 - 1
_UNCOMPRESSED, _BYTE_CODES, _ZLIB = range(3)
_VARIABLE, _VALUE_LABELS, _LABELLED_VARIABLES, _DOCUMENT, _EXTENSION, _END_OF_DICTIONARY = 2, 3, 4, 6, 7, 999
_VARIABLE_SETS, _LONG_NAMES, _LONG_TEXTS, _LONG_COUNT, _FILE_ATTRIBUTES, _VARIABLE_ATTRIBUTES = 5, 13, 14, 16, 17, 18
_NO_WORD, _END_OF_DATA, _LITERAL, _SPACES = 0, 252, 253, 254
_ATTRIBUTE = re.compile(rb"(?:/?(?P<variable>[^:(/]+):)?(?P<name>[^:(]+)\((?P<values>(?:[^\n]*\n)*?)\)")
"""An attribute, such as `age:Source('Register'<LF>)`. Only a variable's first attribute names the variable."""
_LINE = 80
"""The bytes in a line of a document, or of a portable file."""
_PORTABLE_HEAD_BYTES = 4096


class SavLayout(ByteLayout):
    """The layout of a .sav or .zsav file."""

    def __init__(self, file: NamedFile, names: list[str]) -> None:
        super().__init__(file, names)
        self._names: list[bytes] = []
        """The short name of each variable or segment."""
        self._widths: list[int] = []
        """The bytes of text in each variable or segment. 0 for a number."""
        self._extensions: dict[int, bytes] = {}
        with cursor_in(file, place=_LAYOUT_CODE_AT) as cursor:
            self._byte_order = cursor.byte_order = "<" if cursor.number("i") > 0xFF else ">"
            self._compression, weight_word, count = cursor.numbers("4xiii")
            cursor.place = _FIRST_RECORD_AT
            while (record := cursor.number("i")) != _END_OF_DICTIONARY:
                self._read_record(record, cursor)
            self._data_at = cursor.place + 4
        self._declared = count if 0 <= count <= _MOST_ROWS_IN_A_HEADER else None
        self._places: dict[int, Places] = {}
        self._text_widths: dict[int, int] = {}
        self._row_bytes = 0
        self._columns: dict[bytes, int] = {}
        """The number of each variable, by its long name in capitals."""
        self._place_variables(weight_word)
        self._annotate()

    def raw_texts(self) -> Generator[RawText, None, None]:
        with cursor_in(self.file, self._byte_order, self._data_at) as cursor:
            rows = RowSplitter(self._uncompressed(cursor), self._row_bytes)
            for text in rows.texts_with_zeros(self._places):
                yield text._replace(data=_without_filling(text.data)[: self._text_widths[text.column]])
        self.check_count(rows.count, self._declared)
        if self._declared is None and (rows.left_over or rows.count < self._long_count()):
            raise Unreadable(rules.CUT_SOURCE, self.file.name)

    def _read_record(self, record: int, cursor: Cursor) -> None:
        if record == _VARIABLE:
            width, has_label, missing_count, name = cursor.numbers("iii8x8s")
            if width > _SEGMENT:
                raise cursor.damaged(f"width {width}")
            if width >= 0:  # The others only stand for the later words of a text.
                self._names.append(name.rstrip(b"\0 ").upper())
                self._widths.append(width)
            if has_label:
                length = cursor.number("I")
                self.labels.append(cursor.take(length + -length % 4)[:length])
            cursor.take(_WORD * abs(missing_count))
        elif record == _VALUE_LABELS:
            for _ in range(cursor.number("I")):
                length = cursor.number("8xB")
                self.labels.append(cursor.take(length + -(length + 1) % _WORD)[:length])
        elif record == _LABELLED_VARIABLES:
            cursor.take(4 * cursor.number("I"))
        elif record == _DOCUMENT:
            self.labels += [cursor.take(_LINE) for _ in range(cursor.number("I"))]
        elif record == _EXTENSION:
            kind, size, count = cursor.numbers("III")
            earlier = self._extensions.get(kind, b"")  # Attributes may come in several.
            self._extensions[kind] = earlier + cursor.take(size * count)
        else:
            raise cursor.damaged(f"record {record}")

    def _pairs(self, kind: int) -> dict[bytes, bytes]:
        """An extension of the form `A=1<tab>B=2`, by its short names."""
        pairs = re.findall(rb"([^\0\t=]+)=([^\0\t]*)", self._extensions.get(kind, b""))
        return {name.upper(): value for name, value in pairs}

    def _place_variables(self, weight_word: int) -> None:
        """Find where each variable is in a row. `weight_word` is the number of the weight's word there, from 1."""
        long_widths = {name: int(width) for name, width in self._pairs(_LONG_TEXTS).items() if width.isdigit()}
        long_names = self._pairs(_LONG_NAMES)
        first = column = 0
        while first < len(self._names):
            name = self._names[first]
            width = long_widths.get(name, self._widths[first])
            segment_count = -(-width // _SEGMENT_AS_COUNTED) if width > _SEGMENT else 1
            self._columns[long_names.get(name, name).upper()] = column
            if self._row_bytes == _WORD * (weight_word - 1):
                self.annotations.append(Annotation(AnnotationKind.WEIGHT, column))
            places: list[int] = []
            for segment_width in self._widths[first : first + segment_count]:
                places += range(self._row_bytes, self._row_bytes + min(segment_width, _SEGMENT))
                self._row_bytes += segment_width + -segment_width % _WORD or _WORD
            if places:
                self._places[column] = numpy.array(places)
                self._text_widths[column] = width
            first += segment_count
            column += 1

    def _annotate(self) -> None:
        for kind in (_FILE_ATTRIBUTES, _VARIABLE_ATTRIBUTES):
            column = None
            place = 0
            while match := _ATTRIBUTE.match(self._extensions.get(kind, b""), place):
                place = match.end()
                if match["variable"]:
                    column = self._columns.get(match["variable"].upper())
                if not match["name"].startswith(b"$"):  # These are the program's own, such as a role.
                    values = b"; ".join(line[1:-1] for line in match["values"].splitlines())
                    self.annotations.append(Annotation(AnnotationKind.ATTRIBUTE, column, match["name"], values))
        for line in self._extensions.get(_VARIABLE_SETS, b"").splitlines():
            name, _, members = line.partition(b"=")
            self.annotations.append(Annotation(AnnotationKind.VARIABLE_SET, None, name, members))

    def _long_count(self) -> int:
        """The count of rows in an extension, which has room for more than the header. It may be absent or -1."""
        return integer(self._extensions.get(_LONG_COUNT, b"")[8:16], self._byte_order, signed=True)

    def _uncompressed(self, cursor: Cursor) -> Iterator[bytes]:
        if self._compression == _BYTE_CODES:
            return _expanded(cursor.pieces(cursor.left))
        if self._compression == _ZLIB:
            return _expanded(_inflated(cursor))
        return cursor.pieces(cursor.left)


def _without_filling(data: bytes) -> bytes:
    """A text without the zero bytes that only fill its segments."""
    segments = (data[start : start + _SEGMENT] for start in range(0, len(data), _SEGMENT))
    last_letters = slice(-_LONGEST_FILLING, None)
    return b"".join(segment[: last_letters.start] + segment[last_letters].rstrip(b"\0") for segment in segments)


def _inflated(cursor: Cursor) -> Iterator[bytes]:
    """The blocks of a .zsav file, which a list at its end points to."""
    cursor.place = cursor.number("8xq8x")
    blocks = [cursor.numbers("8xqII") for _ in range(cursor.number("20xI"))]
    for cursor.place, size, compressed_size in blocks:
        try:
            yield zlib.decompressobj().decompress(cursor.take(compressed_size), max(size, 1))
        except zlib.error as error:
            raise cursor.damaged(str(error)) from None


def _expanded(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Compressed data as words. The texts in it are right, but most numbers are not, since nothing here needs them.

    The data is a series of groups: one word of eight codes, and then a word for each code that is `_LITERAL`.
    """
    unused = b""
    for piece in pieces:
        data = unused + piece
        words = numpy.frombuffer(data, numpy.uint64, len(data) // _WORD)
        as_codes = words.view(numpy.uint8).reshape(-1, _WORD)
        starts, end = _whole_groups(as_codes)
        codes = as_codes[starts].ravel()
        expanded = numpy.where(codes == _SPACES, numpy.frombuffer(b" " * _WORD, numpy.uint64), numpy.uint64(0))
        expanded[codes == _LITERAL] = numpy.delete(words[:end], starts)
        is_data = numpy.logical_and.accumulate(codes != _END_OF_DATA)
        yield expanded[is_data & (codes != _NO_WORD)].tobytes()
        if not is_data.all():
            return
        unused = data[end * _WORD :]
    if unused.strip(b"\0"):  # The file ends inside a group. This makes it end inside a row.
        yield b"\0"


def _whole_groups(words: NDArray[numpy.uint8]) -> tuple[NDArray[numpy.intp], int]:
    """The number of the first word of each whole group, and that of the word after the last."""
    literal_counts = (words == _LITERAL).sum(axis=1, dtype=numpy.uint8).tobytes()
    starts = []
    place = 0
    with suppress(IndexError):  # For speed: this loop runs for every eighth value.
        while True:
            following = place + 1 + literal_counts[place]
            starts.append(place)
            place = following
    if place > len(words):
        place = starts.pop()
    return numpy.array(starts, numpy.intp), place


class PorLayout(ByteLayout):
    """The layout of a .por file. It is text with a mark at its end, so pyreadstat misses only its weight."""

    def __init__(self, file: NamedFile, names: list[str]) -> None:
        super().__init__(file, names)
        with cursor_in(file) as cursor:
            lines = cursor.take(min(_PORTABLE_HEAD_BYTES, cursor.size)).splitlines()
        head = b"".join(line.ljust(_LINE) for line in lines).decode("ascii", "replace")
        weight = _weight_in_portable_file(head)
        if weight in names:
            self.annotations.append(Annotation(AnnotationKind.WEIGHT, names.index(weight)))


def _weight_in_portable_file(head: str) -> str | None:
    """The name in record 6. Each record before it has a tag, and a number in base 30 that may be a text's length."""
    rest = re.sub(r"(?s).*?SPSSPORT.8/.{8}6/.{6}", "", head, count=1)  # Up to the end of the date and the time.
    while record := re.match(r"(?P<tag>[1-6]) *(?P<number>[0-9A-T]+)(?:\+[0-9])?/", rest):
        length = 0 if record["tag"] in "45" else int(record["number"], 30)
        text, rest = rest[record.end() :][:length], rest[record.end() + length :]
        if record["tag"] == "6":
            return text
    return None
