"""A package read straight from a zip file. Nothing is unpacked, so no path in it can write anywhere."""

import io
import shutil
import stat
import tempfile
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.storage.side_files import is_side_file
from fd2avid.storage.source import Entry, Source
from fd2avid.storage.system import open_to_read
from fd2avid.storage.zip_members import damage_as_finding, open_member

_Parts = tuple[str, ...]
"""A path, as the names in it."""


class Zipped(Source):
    def __init__(self, path: Path, top_folders: Collection[str] = ()) -> None:
        """The source is the one folder in the zip file that holds any of `top_folders`, however deep it lies."""
        self._path, self._stamp = path, _stamp(path)
        self._file = open_to_read(path)
        try:
            with damage_as_finding(path.name):
                self._zip = zipfile.ZipFile(self._file)
            members = _members(self._zip.infolist(), self._stamp[0])
        except BaseException:
            self.close()
            raise
        root = _root(members, top_folders)
        depth = len(root)
        self._members = {"/".join(p[depth:]): info for p, info in members.items() if p[:depth] == root and p[depth:]}
        self._outside = sorted({_first_step_off(root, parts) for parts in members} - {""})
        entries = {entry for member in self._members.items() for entry in _entries(*member)}
        super().__init__(root[-1] if root else path.stem, entries)

    def report_oddities(self, findings: Findings, side_files: bool = True) -> None:
        super().report_oddities(findings, side_files)
        for path in self._outside:
            findings.add(rules.STRAY_FILE, self._path.name, name=path)

    def _open(self, path: str) -> IO[bytes]:
        return open_member(self._zip, self._members[path], path)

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


def _members(infos: list[zipfile.ZipInfo], size: int) -> dict[_Parts, zipfile.ZipInfo]:
    """The members by path, once it is sure that none can mislead."""
    # zipfile stops at a member's declared size, so the sum of those is a true bound.
    limit = max(limits.ZIP_FREE_BYTES, limits.ZIP_RATIO * size)
    if len(infos) > limits.ZIP_ENTRIES or sum(info.file_size for info in infos) > limit:
        raise Unreadable(rules.ZIP_TOO_LARGE, None, megabytes=limit >> 20, entries=limits.ZIP_ENTRIES)
    members: dict[_Parts, zipfile.ZipInfo] = {}
    for info in infos:
        path = info.filename.replace("\\", "/")
        parts = tuple(part for part in path.split("/") if part not in ("", "."))
        if not parts and _is_folder(info):  # Dropbox lists the root, as "/".
            continue
        if path.startswith("/") or path[1:2] == ":" or ".." in parts or (parts in members and not _is_folder(info)):
            raise Unreadable(rules.UNSAFE_ZIP_PATH, info.filename)
        if parts and not is_side_file(parts[0]):
            members[parts] = info
    for parts, info in members.items():
        above = (members.get(parts[:depth]) for depth in range(1, min(len(parts), limits.FOLDER_DEPTH + 3)))
        if any(parent and not _is_folder(parent) for parent in above):
            raise Unreadable(rules.UNSAFE_ZIP_PATH, info.filename)
    return members


def _root(members: Collection[_Parts], top_folders: Collection[str]) -> _Parts:
    """The highest folder that holds any of `top_folders`, if just one does. Failing that, a lone folder at the top."""
    wanted = {name.lower() for name in top_folders}
    for depth in range(limits.FOLDER_DEPTH):
        holders = {parts[:depth] for parts in members if len(parts) > depth + 1 and parts[depth].lower() in wanted}
        holders = {parts for parts in holders if not any(map(is_side_file, parts))}
        if len(holders) == 1:
            return holders.pop()
        if holders:
            break
    tops = {parts[:1] for parts in members}
    return tops.pop() if len(tops) == 1 and any(len(parts) > 1 for parts in members) else ()


def _first_step_off(root: _Parts, parts: _Parts) -> str:
    """The file or folder beside the way to `root` that a member is in. Empty if there is none that matters."""
    for depth, (name, on_the_way) in enumerate(zip(parts, root, strict=False)):
        if name != on_the_way:
            return "" if is_side_file(name) else "/".join(parts[: depth + 1])
    return ""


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
