"""A package read straight from a zip file. Nothing is unpacked, so no path in it can write anywhere."""

import io
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from lzma import LZMAError
from pathlib import Path
from typing import IO

from fd2avid import limits, rules
from fd2avid.findings import Unreadable
from fd2avid.storage.source import Entry, Source, is_side_file

_DAMAGE = (zipfile.BadZipFile, zlib.error, LZMAError, EOFError)
_DAMAGE_ON_OPENING = (*_DAMAGE, RuntimeError, ValueError, OSError)  # A password or an unknown method, among others.


class Zipped(Source):
    def __init__(self, path: Path) -> None:
        self._path, self._stamp = path, _stamp(path)
        self._file = path.open("rb")
        try:
            self._zip = zipfile.ZipFile(self._file)
            name, self._members = _members(self._zip.infolist(), self._stamp[0])
        except _DAMAGE_ON_OPENING as error:
            self.close()
            raise Unreadable(rules.DAMAGED_ZIP, path.name, reason=error) from None
        except Unreadable:
            self.close()
            raise
        super().__init__(name or path.stem, {e for item in self._members.items() for e in _entries(*item)})

    @contextmanager
    def _open(self, path: str) -> Iterator[IO[bytes]]:
        try:
            member = self._zip.open(self._members[path])
        except _DAMAGE_ON_OPENING as error:
            raise Unreadable(rules.DAMAGED_ZIP, path, reason=error) from None
        try:
            with member:
                yield member
        except _DAMAGE as error:
            raise Unreadable(rules.DAMAGED_ZIP, path, reason=error) from None

    @contextmanager
    def open_seekable(self, path: str) -> Iterator[IO[bytes]]:
        """A member would be unpacked again from its start at every step back."""
        small = self.listing[path].size <= limits.METADATA_BYTES
        with self.open(path) as member, io.BytesIO() if small else tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(member, copy)
            copy.seek(0)
            yield copy

    def changed(self) -> list[str]:
        return [] if _stamp(self._path) == self._stamp else [self._path.name]

    def close(self) -> None:
        self._file.close()


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def _members(infos: list[zipfile.ZipInfo], size: int) -> tuple[str, dict[str, zipfile.ZipInfo]]:
    """The name of the one folder that holds everything, if there is one, and the members by path within it."""
    # zipfile stops at a member's declared size, so the sum of those is a true bound.
    limit = max(limits.ZIP_FREE_BYTES, limits.ZIP_RATIO * size)
    if len(infos) > limits.ZIP_ENTRIES or sum(info.file_size for info in infos) > limit:
        raise Unreadable(rules.ZIP_TOO_LARGE, None, megabytes=limit >> 20, entries=limits.ZIP_ENTRIES)
    members: dict[tuple[str, ...], zipfile.ZipInfo] = {}
    for info in infos:
        path = info.filename.replace("\\", "/")
        parts = tuple(part for part in path.split("/") if part not in ("", "."))
        if path.startswith("/") or path[1:2] == ":" or ".." in parts or (parts in members and not _is_folder(info)):
            raise Unreadable(rules.UNSAFE_ZIP_PATH, info.filename)
        if parts and not is_side_file(parts[0]):
            members[parts] = info
    for parts, info in members.items():
        above = (members.get(parts[:depth]) for depth in range(1, min(len(parts), limits.FOLDER_DEPTH + 3)))
        if any(parent and not _is_folder(parent) for parent in above):
            raise Unreadable(rules.UNSAFE_ZIP_PATH, info.filename)
    tops = {parts[0] for parts in members}
    depth = int(len(tops) == 1 and any(len(parts) > 1 for parts in members))
    return tops.pop() if depth else "", {"/".join(p[depth:]): info for p, info in members.items() if p[depth:]}


def _is_folder(info: zipfile.ZipInfo) -> bool:
    return info.filename.endswith(("/", "\\"))


def _entries(path: str, info: zipfile.ZipInfo) -> Iterator[Entry]:
    """The member, and the folders above it, which a zip file need not list."""
    parts = path.split("/")
    for depth, part in enumerate(parts):
        here = "/".join(parts[: depth + 1])
        if is_side_file(part) or depth > limits.FOLDER_DEPTH:
            yield Entry(here, "side file" if is_side_file(part) else "too deep")
            return
        if here != path or _is_folder(info):
            yield Entry(here, "folder")
        elif stat.S_IFMT(info.external_attr >> 16) in (0, stat.S_IFREG):
            yield Entry(here, "file", info.file_size)
        else:
            yield Entry(here, "link")
