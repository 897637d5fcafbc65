"""rdata's parser of R's files, mended. The format is in "R Internals", under "Serialization Formats".

By itself, rdata takes a short read for a whole one, trusts each length, and refuses a file that has a raw vector or
one of base R's functions anywhere in it. It also makes two objects of each text. To mend that takes its private
modules, so a new release of rdata must be tried before it is allowed.
"""

import bz2
import gzip
import io
import lzma
import re
import shutil
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy
from numpy.typing import DTypeLike, NDArray
from rdata.parser import CharFlags, RData, RObject, RObjectType
from rdata.parser._ascii import ParserASCII
from rdata.parser._parser import BYTECODE_SPECIAL_SET, Parser, parse_r_object_info
from rdata.parser._xdr import ParserXDR

RText = str | bytes | None
"""One of R's texts. It is bytes if the file does not mark its encoding, and None if it is `NA`."""

_DECOMPRESSORS: dict[bytes, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
}
_HEADER = re.compile(rb"(?P<workspace>RD[AX][23]\r?\n)?(?P<format>[AX])\r?\n")
_DEEPEST_RECURSION = 50_000
"""rdata calls itself for each object in a workspace, so Python's usual limit would allow only a few hundred."""
_TYPE_BITS, _LEVELS_SHIFT = 0xFF, 12
_PERSISTENT, _PACKAGE, _BASE_NAMESPACE, _UNBOUND = 247, 248, 250, 252
_STAND_INS = {
    _PERSISTENT: RObjectType.NAMESPACE.value,
    _PACKAGE: RObjectType.NAMESPACE.value,
    _BASE_NAMESPACE: RObjectType.GLOBALENV.value,
    _UNBOUND: RObjectType.GLOBALENV.value,
}
"""For each type that rdata does not know, one that is stored in the same way. None of them holds data."""
_IN_BYTECODE = {each.value for each in BYTECODE_SPECIAL_SET}
_CHAR, _LATIN1 = RObjectType.CHAR.value, CharFlags.LATIN1.value
_MARKED_AS_UTF8 = CharFlags.UTF8.value
_AS_CP1252 = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)}
"""What R makes of the bytes where Windows has more than Latin-1, such as the euro sign."""


def parse(data: bytes) -> tuple[RData, bool]:
    """A file's content, and whether it is a workspace of named objects. Compact vectors are not expanded.

    Raises `EOFError` if the file is cut, and almost anything if it is damaged.
    """
    data = _decompressed(data)
    header = _HEADER.match(data)
    if not header:
        raise ValueError("not the format of saveRDS or save") if data else EOFError
    parser = _XdrParser(data, header.end()) if header["format"] == b"X" else _AsciiParser(data, header.end())
    with _deep_recursion(), warnings.catch_warnings(action="error"):  # rdata warns of what only damage can cause.
        parsed = parser.parse_all()
    if parser.file.read(1):
        raise ValueError("more follows after its end")
    return parsed, bool(header["workspace"])


def text_of(data: bytes | None, flags: int) -> RText:
    """A text as R has it, given its `CharFlags`. R lets a text be marked as UTF-8 although it is not."""
    if data is None:
        return None
    if flags & _LATIN1:
        return data.decode("latin-1").translate(_AS_CP1252)
    try:
        return data.decode("utf-8" if flags & _MARKED_AS_UTF8 else "ascii")
    except UnicodeDecodeError:
        return data


def _decompressed(data: bytes) -> bytes:
    """All of the content, so that its checksum is tested before any of it is trusted."""
    for magic, decompressor in _DECOMPRESSORS.items():
        if data.startswith(magic):
            content = io.BytesIO()
            with decompressor(io.BytesIO(data)) as compressed:
                shutil.copyfileobj(compressed, content)
            return content.getvalue()
    return data


@contextmanager
def _deep_recursion() -> Iterator[None]:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _DEEPEST_RECURSION))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


class _MendedParser(Parser):
    """What the parsers of both formats add to rdata's. A vector of texts has a list of `RText` as its value."""

    _size: int
    """The number of bytes in the content, which no count in it can exceed."""
    _unread_flags: int | None = None
    """The start of an object, when it has been looked at here and is left for rdata to read."""

    def parse_int(self) -> int:
        flags, self._unread_flags = self._unread_flags, None
        return self._next_int() if flags is None else flags

    def parse_R_object(
        self,
        reference_list: list[RObject] | None = None,
        bytecode_rep_list: list[RObject | None] | None = None,
        info_int: int | None = None,
    ) -> RObject:
        references = [] if reference_list is None else reference_list
        if info_int in _IN_BYTECODE:
            known = RObjectType.ATTRLANG.value if info_int == RObjectType.ATTRLIST.value else info_int
            return super().parse_R_object(references, bytecode_rep_list, known)
        flags = self._next_int()
        flags = _STAND_INS.get(flags, flags)
        kind = RObjectType(flags & _TYPE_BITS)
        if kind in (RObjectType.STR, RObjectType.RAW, RObjectType.WEAKREF):
            return self._own_object(flags, references)
        self._unread_flags = flags
        return super().parse_R_object(references)

    def _own_object(self, flags: int, references: list[RObject]) -> RObject:
        parsed = RObject(parse_r_object_info(flags), value=None, attributes=None)
        if parsed.info.type is RObjectType.STR:
            parsed.value = self._texts()
        elif parsed.info.type is RObjectType.RAW:
            self._skip_raw(self._count())
        else:
            references.append(parsed)
        if parsed.info.attributes:
            parsed.attributes = self.parse_R_object(references)
        return parsed

    def _texts(self) -> list[RText]:
        texts = []
        distinct: dict[RText, RText] = {}  # To save memory, equal texts are one object, as they are in R.
        for _ in range(self._count()):
            flags, length = self._next_int(), self._next_int()
            if flags & _TYPE_BITS != _CHAR:
                raise ValueError("a vector of texts holds something else")
            text = text_of(None if length == -1 else self.parse_string(length), flags >> _LEVELS_SHIFT)
            texts.append(distinct.setdefault(text, text))
        return texts

    def _parse_array(self, dtype: DTypeLike) -> NDArray[Any]:
        return self._parse_array_values(dtype, self._count())

    def _parse_bytecode(
        self, reference_list: list[RObject] | None, bytecode_rep_list: list[RObject | None] | None = None
    ) -> tuple[RObject, Sequence[RObject]]:
        if bytecode_rep_list is None:
            bytecode_rep_list = [None] * self._count()
        return super()._parse_bytecode(reference_list, bytecode_rep_list)

    def _count(self) -> int:
        count = self._next_int()
        if not 0 <= count <= self._size:
            raise EOFError
        return count

    def _next_int(self) -> int:
        return super().parse_int()

    def _skip_raw(self, count: int) -> None:
        self.parse_string(count)


class _XdrParser(_MendedParser, ParserXDR):
    """The parser of R's usual, binary format."""

    def __init__(self, data: bytes, start: int) -> None:
        super().__init__(memoryview(b""), expand_altrep=False, altrep_constructor_dict={})
        self.file = io.BytesIO(data)  # From a memoryview, it would be a copy.
        self.file.seek(start)
        self._size = len(data)

    def parse_string(self, length: int) -> bytes:
        data = self.file.read(length)
        if len(data) != length:
            raise EOFError
        return data

    def _parse_array_values(self, dtype: DTypeLike, length: int) -> NDArray[Any]:
        stored = numpy.dtype(dtype).newbyteorder(">")
        return numpy.frombuffer(self.parse_string(length * stored.itemsize), stored).astype(dtype)

    def _next_int(self) -> int:
        return int.from_bytes(self.parse_string(4), signed=True)  # For speed: each text has two, and numpy is slow.


class _AsciiParser(_MendedParser, ParserASCII):
    """The parser of the format that R writes with `ascii = TRUE`."""

    def __init__(self, data: bytes, start: int) -> None:
        super().__init__(memoryview(data)[start:], expand_altrep=False, altrep_constructor_dict={})
        self._size = len(data)

    def _readline(self) -> str:
        line = self.file.readline()
        if not line.endswith("\n"):
            raise EOFError
        return line[:-1]

    def _skip_raw(self, count: int) -> None:
        for _ in range(count):
            self._readline()
