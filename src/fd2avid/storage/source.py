"""A package as a listing taken once. Only listed, regular files can be opened, so no read leaves the package."""

import hashlib
import os
import stat
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import IO, Literal, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.arguments import Progress
from fd2avid.storage.side_files import is_side_file
from fd2avid.storage.system import open_to_read

CHUNK = 1 << 20
_JUNCTION = 0xA0000003  # Windows' reparse tag for a link to a folder, which stat reports as a folder.


class Entry(NamedTuple):
    path: str
    kind: Literal["file", "folder", "link", "side file", "too deep"]
    size: int = 0
    stamp: tuple[int, ...] = ()

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]


class Source(ABC):
    def __init__(self, name: str, entries: Iterable[Entry]) -> None:
        self.name = name
        self.listing = {entry.path: entry for entry in sorted(entries)}
        self.hashing = False
        self._children: dict[str, list[Entry]] = {}
        for entry in self.listing.values():
            if entry.kind != "side file":
                self._children.setdefault(entry.path.rpartition("/")[0], []).append(entry)
        self._digests: dict[str, str] = {}
        self._progress: Progress | None = None
        self._done = self._total = 0

    @abstractmethod
    def _open(self, path: str) -> AbstractContextManager[IO[bytes]]: ...

    @abstractmethod
    def changed(self) -> list[str]:
        """The paths that are no longer as they were listed."""

    def close(self) -> None:  # noqa: B027 - Only some sources hold anything open.
        """Release what the source holds."""

    def entries(self, folder: str = "") -> list[Entry]:
        return self._children.get(folder, [])

    def files(self, folder: str = "") -> Iterator[Entry]:
        """Every regular file under `folder`."""
        if not folder:
            yield from (entry for entry in self.listing.values() if entry.kind == "file")
            return
        for entry in self.entries(folder):
            yield from [entry] if entry.kind == "file" else self.files(entry.path)

    def is_file(self, path: str) -> bool:
        return path in self.listing and self.listing[path].kind == "file"

    def report_oddities(self, findings: Findings, side_files: bool = True) -> None:
        for entry in self.listing.values():
            if entry.kind == "link":
                findings.add(rules.LINK_OR_SPECIAL_FILE, entry.path)
            elif entry.kind == "side file" and side_files:
                findings.add(rules.SIDE_FILE, entry.path, name=entry.name)
            elif entry.kind == "too deep":
                findings.add(rules.FOLDERS_TOO_DEEP, entry.path, limit=limits.FOLDER_DEPTH)

    def follow(self, progress: Progress | None) -> None:
        self._progress, self._done, self._total = progress, 0, sum(entry.size for entry in self.files())

    def open(self, path: str) -> AbstractContextManager[IO[bytes]]:
        if not self.is_file(path):
            raise KeyError(path)
        return self._open(path)

    def open_seekable(self, path: str) -> AbstractContextManager[IO[bytes]]:
        """For a reader that jumps about in the file."""
        return self.open(path)

    def chunks(self, path: str, size: int = CHUNK) -> Iterator[bytes]:
        """The file's bytes. Reading to the end also takes its SHA-256, where that is wanted."""
        digest = hashlib.sha256()
        with self.open(path) as file:
            while chunk := file.read(min(size, self.listing[path].size + 1)):
                if self.hashing:
                    digest.update(chunk)
                if self._progress:
                    self._done += len(chunk)
                    self._progress(min(self._done, self._total), self._total)
                yield chunk
        if self.hashing and self._digests.setdefault(path, digest.hexdigest()) != digest.hexdigest():
            raise Unreadable(rules.INPUT_CHANGED, path)

    def head(self, path: str, size: int) -> bytes:
        with self.open(path) as file:
            return file.read(size)

    def read(self, path: str) -> bytes:
        """A whole metadata or index file."""
        if self.listing[path].size > limits.METADATA_BYTES:
            raise Unreadable(rules.FILE_TOO_LARGE, path, limit=limits.METADATA_BYTES >> 20)
        return b"".join(self.chunks(path))

    def digests(self) -> dict[str, str]:
        """The SHA-256 of every file, reading those that nothing has read yet."""
        self.hashing = True
        for entry in self.files():
            if entry.path not in self._digests:
                for _ in self.chunks(entry.path):
                    pass
        return dict(sorted(self._digests.items()))


class Folder(Source):
    def __init__(self, root: Path, name: str, beside: Sequence[str] = ()) -> None:
        """`beside` names sibling folders, which are listed as `../name`."""
        self._root, self._tops = root, ["", *(f"../{sibling}/" for sibling in beside)]
        super().__init__(name, self._list())

    def _list(self) -> Iterator[Entry]:
        pending = [(top, 0) for top in self._tops]
        while pending:
            prefix, depth = pending.pop()
            for name in os.listdir(f"{self._root}/{prefix}"):
                entry = _entry(prefix + name, os.lstat(f"{self._root}/{prefix}{name}"), depth)
                if entry.kind == "folder":
                    pending.append((f"{entry.path}/", depth + 1))
                yield entry

    @contextmanager
    def _open(self, path: str) -> Iterator[IO[bytes]]:
        # The flags matter if a link or a pipe took the file's place after the listing.
        extra = getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_NONBLOCK", 0)
        try:
            with open_to_read(f"{self._root}/{path}", extra) as file:
                yield file
        except FileNotFoundError:
            raise Unreadable(rules.INPUT_CHANGED, path) from None

    def changed(self) -> list[str]:
        return sorted({e.path for e in set(self._list()) ^ set(self.listing.values()) if e.kind != "side file"})


def _entry(path: str, status: os.stat_result, depth: int) -> Entry:
    if is_side_file(path.rpartition("/")[2]):
        return Entry(path, "side file")
    if stat.S_ISREG(status.st_mode):
        return Entry(path, "file", status.st_size, (status.st_mtime_ns, status.st_ctime_ns))
    if stat.S_ISDIR(status.st_mode) and getattr(status, "st_reparse_tag", 0) != _JUNCTION:
        return Entry(path, "folder" if depth < limits.FOLDER_DEPTH else "too deep")
    return Entry(path, "link")
