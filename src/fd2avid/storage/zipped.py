"""A package read straight from a zip file. Nothing is unpacked, so no path in it can write anywhere.

The list of members says whether the zip file is safe, and where the package lies in it. A member is read by any method
of compression, and all damage to it is the same finding.
"""

import copy
import io
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, NamedTuple, Protocol
from zipfile import ZipInfo

from inflate64 import Inflater

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.wording import Wording
from fd2avid.model import limits
from fd2avid.storage.source import Entry, Source, is_side_file
from fd2avid.storage.system import is_system_failure, open_to_read

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_Parts = tuple[str, ...]
"""A path, as the names in it."""

_DEFLATE64 = 9
"""The method of compression that Windows uses for files of over 2 GB, and which `zipfile` lacks."""
_PACKED_AT_A_TIME = 2048
"""The bytes that the inflater is given at a time. It takes no limit, and these unpack to at most 60 MB."""
_SKIPPED_AT_A_TIME = 2**20
_BAD_CHECKSUM = "Bad CRC-32 for file "
"""How `zipfile` starts its complaint of a checksum. The member's name follows."""


class _Stamp(NamedTuple):
    """What changes when the zip file does."""

    size: int
    modified: int


class Zipped(Source):
    """A package in a zip file. It holds the file open until `close`."""

    def __init__(self, path: Path, top_folders: Collection[str] = ()) -> None:
        """List the one folder in the zip file that holds any of `top_folders`, however deep it lies."""
        self._path = path
        self._stamp = _stamp(path)
        self._file = open_to_read(path)
        try:
            with damage_as_finding(path.name):
                self._zip = zipfile.ZipFile(self._file)
            all_members = _safe_members(self._zip.infolist(), self._stamp.size)
        except BaseException:
            self.close()
            raise
        root = _package_root(all_members, top_folders)
        self._members = _members_under(root, all_members)
        self._strays = _strays_beside(root, all_members)
        entries: set[Entry] = set()
        for member_path, member in self._members.items():
            entries.update(_entries_of(member_path, member))
        name = root[-1] if root else path.stem
        super().__init__(name, entries)

    def report_oddities(self, findings: Findings, side_files: bool = True) -> None:
        super().report_oddities(findings, side_files)
        for path in self._strays:
            findings.add(rules.STRAY_FILE, self._path.name, name=path)

    @contextmanager
    def open_seekable(self, path: str) -> Iterator[IO[bytes]]:
        """An unpacked copy, since the member itself would be unpacked again from its start at every step back."""
        with self.open(path) as member, _room_for(self.listing[path].size) as copy:
            shutil.copyfileobj(member, copy)
            copy.seek(0)
            yield copy

    def changed(self) -> list[str]:
        return [] if _stamp(self._path) == self._stamp else [self._path.name]

    def close(self) -> None:
        self._file.close()

    def _open(self, path: str) -> IO[bytes]:
        return io.BufferedReader(_Member(self._zip, self._members[path], path))


def _stamp(path: Path) -> _Stamp:
    status = path.stat()
    return _Stamp(status.st_size, status.st_mtime_ns)


def _room_for(size: int) -> IO[bytes]:
    """An empty file: in memory, or on disk if `size` is too much for that."""
    return io.BytesIO() if size <= limits.METADATA_BYTES else tempfile.TemporaryFile()


def _safe_members(members: list[ZipInfo], zip_size: int) -> dict[_Parts, ZipInfo]:
    """The members by path. Raises `Unreadable` if they are too large, or if a path could mislead."""
    _check_size(members, zip_size)
    by_path: dict[_Parts, ZipInfo] = {}
    for member in members:
        path = member.filename.replace("\\", "/")
        parts = tuple(part for part in path.split("/") if part not in ("", "."))
        if not parts and _is_folder(member):  # Dropbox lists the root, as "/".
            continue
        has_drive_letter = path[1:2] == ":"
        leads_outside = path.startswith("/") or has_drive_letter or ".." in parts
        is_repeated_file = parts in by_path and not _is_folder(member)
        if leads_outside or is_repeated_file:
            raise Unreadable(rules.UNSAFE_ZIP_PATH, member.filename)
        if parts and not is_side_file(parts[0]):
            by_path[parts] = member
    for parts, member in by_path.items():
        if _lies_under_a_file(parts, by_path):
            raise Unreadable(rules.UNSAFE_ZIP_PATH, member.filename)
    return by_path


def _check_size(members: list[ZipInfo], zip_size: int) -> None:
    # zipfile stops at a member's declared size, so the sum of those is a true bound.
    unpacked_size = sum(member.file_size for member in members)
    limit = max(limits.ZIP_FREE_BYTES, limits.ZIP_RATIO * zip_size)
    if len(members) > limits.ZIP_ENTRIES or unpacked_size > limit:
        raise Unreadable(rules.ZIP_TOO_LARGE, None, megabytes=limit // 2**20, entries=limits.ZIP_ENTRIES)


def _lies_under_a_file(parts: _Parts, by_path: dict[_Parts, ZipInfo]) -> bool:
    # A path may have thousands of names, so the search stops a little below the deepest that a package may have.
    end = min(len(parts), limits.FOLDER_DEPTH + 3)
    for depth in range(1, end):
        above = by_path.get(parts[:depth])
        if above and not _is_folder(above):
            return True
    return False


def _package_root(paths: Collection[_Parts], top_folders: Collection[str]) -> _Parts:
    """The highest folder that holds any of `top_folders`, if just one does. Failing that, a lone folder at the top."""
    holders = _highest_holders(paths, {name.lower() for name in top_folders})
    if len(holders) == 1:
        return holders.pop()
    tops = {parts[:1] for parts in paths}
    if len(tops) == 1 and any(len(parts) > 1 for parts in paths):
        return tops.pop()
    return ()


def _highest_holders(paths: Collection[_Parts], wanted: set[str]) -> set[_Parts]:
    """The folders that have a subfolder of a `wanted` name, at the first depth where any has."""
    for depth in range(limits.FOLDER_DEPTH):
        holders = {parts[:depth] for parts in paths if len(parts) > depth + 1 and parts[depth].lower() in wanted}
        holders = {holder for holder in holders if not any(map(is_side_file, holder))}
        if holders:
            return holders
    return set()


def _members_under(root: _Parts, members: dict[_Parts, ZipInfo]) -> dict[str, ZipInfo]:
    """The package's own members, by their paths in the package."""
    depth = len(root)
    inside = {}
    for parts, member in members.items():
        if parts[:depth] == root and len(parts) > depth:
            inside["/".join(parts[depth:])] = member
    return inside


def _strays_beside(root: _Parts, paths: Collection[_Parts]) -> list[str]:
    """The files and folders that lie beside the way to `root`, but for side files. A folder is named once."""
    strays = set()
    for parts in paths:
        for depth, (name, on_the_way) in enumerate(zip(parts, root, strict=False), 1):
            if name != on_the_way:
                if not is_side_file(name):
                    strays.add("/".join(parts[:depth]))
                break
    return sorted(strays)


def _entries_of(path: str, member: ZipInfo) -> Iterator[Entry]:
    """The member, and the folders above it, which a zip file need not list."""
    names = path.split("/")
    for depth, name in enumerate(names):
        path_so_far = "/".join(names[: depth + 1])
        if is_side_file(name):
            yield Entry(path_so_far, "side file")
            return
        if depth > limits.FOLDER_DEPTH:
            yield Entry(path_so_far, "too deep")
            return
        if path_so_far != path or _is_folder(member):
            yield Entry(path_so_far, "folder")
        elif _is_regular_file(member):
            yield Entry(path, "file", member.file_size)
        else:
            yield Entry(path, "link")


def _is_folder(member: ZipInfo) -> bool:
    return member.filename.endswith(("/", "\\"))


def _is_regular_file(member: ZipInfo) -> bool:
    unix_mode = member.external_attr >> 16  # 0 in a zip file that was made on Windows.
    return stat.S_IFMT(unix_mode) in (0, stat.S_IFREG)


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
    """A member that can seek, and that raises `Unreadable` for all damage. `path` is what the finding calls it."""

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
