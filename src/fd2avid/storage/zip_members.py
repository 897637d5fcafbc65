"""Reading one member of a zip file, by any method of compression, so that all damage is the same finding."""

import copy
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, TYPE_CHECKING, Protocol

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.wording import Wording
from fd2avid.storage.system import is_system_failure

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_DEFLATE64 = 9
"""The method of compression that Windows uses for files of over 2 GB, and which `zipfile` lacks."""
_PACKED_AT_A_TIME = 2048
"""The bytes that the inflater is given at a time. It takes no limit, and these unpack to at most 60 MB."""
_SKIPPED_AT_A_TIME = 2**20
_BAD_CHECKSUM = "Bad CRC-32 for file "
"""How `zipfile` starts its complaint of a checksum. The member's name follows."""


def open_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo, path: str) -> IO[bytes]:
    """The member as a file. `path` is what a finding calls it."""
    return io.BufferedReader(_Member(archive, info, path))


@contextmanager
def damage_as_finding(path: str) -> Iterator[None]:
    """Raise `Unreadable` for any exception but the system's failures, since each decompressor has its own kinds."""
    try:
        yield
    except Exception as error:
        if isinstance(error, Unreadable) or is_system_failure(error):
            raise
        raise Unreadable(rules.DAMAGED_ZIP, path, reason=_reason(str(error))) from None


def _reason(complaint: str) -> Wording | str:
    """What `zipfile` or a decompressor says, with Danish words for the commonest complaints."""
    if not complaint:
        return Wording("it ends too early", "den slutter for tidligt")
    if complaint == "File is not a zip file":
        return Wording(complaint, "det er ikke en zip-fil, eller slutningen mangler")
    if complaint.startswith(_BAD_CHECKSUM):
        return Wording(complaint, f"kontrolsummen for {complaint.removeprefix(_BAD_CHECKSUM)} stemmer ikke")
    return complaint


class _Reader(Protocol):
    """What unpacks a member from its start."""

    def read(self, size: int, /) -> bytes: ...

    def close(self) -> None: ...


class _Member(io.RawIOBase):
    """A member that can seek, and that raises `Unreadable` for all damage."""

    def __init__(self, archive: zipfile.ZipFile, info: zipfile.ZipInfo, path: str) -> None:
        self._archive = archive
        self._info = info
        self._path = path
        self._position = 0
        self._reader: _Reader = io.BytesIO()
        self._rewind()

    def _rewind(self) -> None:
        self._reader.close()
        self._position = 0
        with damage_as_finding(self._path):
            if self._info.compress_type == _DEFLATE64:
                self._reader = _Deflate64(self._archive, self._info)
            else:
                self._reader = self._archive.open(self._info)

    def _unpack(self, size: int) -> bytes:
        with damage_as_finding(self._path):
            data = self._reader.read(size)
        self._position += len(data)
        return data

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        target = memoryview(buffer)
        data = self._unpack(len(target))
        target[: len(data)] = data
        return len(data)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Move in the member. A step back unpacks the member again from its start."""
        origins = {io.SEEK_SET: 0, io.SEEK_CUR: self._position, io.SEEK_END: self._info.file_size}
        target = origins[whence] + offset
        if target < self._position:
            self._rewind()
        while self._position < target:
            skipped = self._unpack(min(target - self._position, _SKIPPED_AT_A_TIME))
            if not skipped:
                break
        return self._position

    def close(self) -> None:
        self._reader.close()
        super().close()


class _Deflate64:
    """Unpacks a member with inflate64, and checks its size and checksum as `zipfile` would."""

    def __init__(self, archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> None:
        from inflate64 import Inflater  # Here, since few zip files need it.

        # As a stored member with no checksum, zipfile finds the packed bytes and hands them over as they are.
        stored = copy.copy(info)
        stored.compress_type = zipfile.ZIP_STORED
        stored.file_size = info.compress_size
        del stored.CRC
        self._packed = archive.open(stored)
        self._info = info
        self._inflater = Inflater()
        # inflate64 never lets go of what it is given, so it is given the same buffer every time.
        self._input = bytearray(_PACKED_AT_A_TIME)
        self._unread = memoryview(b"")
        self._unpacked_size = 0
        self._crc = 0

    def read(self, size: int) -> bytes:
        while not self._unread:
            packed = self._packed.read(_PACKED_AT_A_TIME)
            if not packed:
                break
            self._unread = memoryview(self._inflate(packed))
        if not self._unread and self._unpacked_size < self._info.file_size:
            raise zipfile.BadZipFile("the file unpacks to less than its stated size")
        data = bytes(self._unread[:size])
        self._unread = self._unread[size:]
        return data

    def _inflate(self, packed: bytes) -> bytes:
        if len(packed) == len(self._input):
            self._input[:] = packed
            data: bytes = self._inflater.inflate(self._input)
        else:
            data = self._inflater.inflate(packed)
        self._unpacked_size += len(data)
        self._crc = zlib.crc32(data, self._crc)
        if self._unpacked_size > self._info.file_size:
            raise zipfile.BadZipFile("the file unpacks to more than its stated size")
        if self._unpacked_size == self._info.file_size and self._crc != self._info.CRC:
            raise zipfile.BadZipFile(f"{_BAD_CHECKSUM}{self._info.filename!r}")
        return data

    def close(self) -> None:
        self._packed.close()
