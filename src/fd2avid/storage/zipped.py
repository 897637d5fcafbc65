"""A package read straight from a zip file. Nothing is unpacked, so no path in it can write anywhere."""

import io
import shutil
import tempfile
import zipfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model import limits
from fd2avid.storage import zip_layout
from fd2avid.storage.source import Entry, Source
from fd2avid.storage.system import open_to_read
from fd2avid.storage.zip_members import damage_as_finding, open_member


class Zipped(Source):
    """A package in a zip file. It holds the file open until `close`."""

    def __init__(self, path: Path, top_folders: Collection[str] = ()) -> None:
        """The source is the one folder in the zip file that holds any of `top_folders`, however deep it lies."""
        self._path = path
        self._stamp = _stamp(path)
        self._file = open_to_read(path)
        try:
            with damage_as_finding(path.name):
                self._zip = zipfile.ZipFile(self._file)
            all_members = zip_layout.safe_members(self._zip.infolist(), self._stamp.size)
        except BaseException:
            self.close()
            raise
        root = zip_layout.package_root(all_members, top_folders)
        self._members = zip_layout.members_under(root, all_members)
        self._strays = zip_layout.strays_beside(root, all_members)
        entries: set[Entry] = set()
        for member_path, member in self._members.items():
            entries.update(zip_layout.entries_of(member_path, member))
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
        return open_member(self._zip, self._members[path], path)


class _Stamp(NamedTuple):
    """What changes when the zip file does."""

    size: int
    modified: int


def _stamp(path: Path) -> _Stamp:
    status = path.stat()
    return _Stamp(status.st_size, status.st_mtime_ns)


def _room_for(size: int) -> IO[bytes]:
    """An empty file: in memory, or on disk if `size` is too much for that."""
    return io.BytesIO() if size <= limits.METADATA_BYTES else tempfile.TemporaryFile()
