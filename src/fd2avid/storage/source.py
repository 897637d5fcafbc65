"""A package as a listing taken once. Only listed, regular files can be opened, so no read leaves the package.

A path is relative to the package and has `/` on every system, as in `Data/table1/table1.csv`. The top folder is "".
"""

import hashlib
import os
import re
import stat
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import IO, Literal, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.arguments import Progress
from fd2avid.storage.sink import md5
from fd2avid.storage.system import open_to_read, path_under

_SIDE_FILE_NAMES = (
    # Windows
    *("thumbs.db", "ehthumbs.db", "desktop.ini", "$recycle.bin", "recycler", "system volume information"),
    "dfsrprivate",
    # macOS, and servers that speak its protocol
    *(".ds_store", "__macosx", "icon\r", ".spotlight-v100", ".fseventsd", ".temporaryitems", ".trashes"),
    *(".appledouble", ".appledb", ".appledesktop", "network trash folder", "temporary items"),
    # Linux and Samba
    *(".directory", "lost+found", ".recycle", ".trash", ".zfs", ".snapshots"),
    # Synology, QNAP, NetApp and Isilon
    *("@eadir", "@tmp", "@sharebin", "@sharesnap", "#recycle", "#snapshot"),
    *("@recycle", "@recently-snapshot", ".@__thumb", ".streams", ".snapshot", "~snapshot"),
)
_SIDE_FILE_PATTERNS = (
    r"\._.*",  # A Mac's resource fork.
    r"\.trash-[0-9]+",
    r"@gmt[-+][0-9._-]+",  # A shadow copy.
    r".*:zone\.identifier",  # Windows' mark on a download, as another system shows it.
)
_SIDE_FILE = re.compile("|".join([*map(re.escape, _SIDE_FILE_NAMES), *_SIDE_FILE_PATTERNS]), re.IGNORECASE | re.DOTALL)

CHUNK = 2**20
"""How many bytes are read at a time."""

_JUNCTION = 0xA0000003  # Windows' reparse tag for a link to a folder, which stat reports as a folder.
# These matter if a link or a pipe took a file's place after the listing. Windows has neither flag.
_ONLY_A_REGULAR_FILE = getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_NONBLOCK", 0)

_MOST_STEPS_DOWN = 3


class Entry(NamedTuple):
    """A file or folder in a listing."""

    path: str
    kind: Literal["file", "folder", "link", "side file", "too deep"]
    """What lies at the path. A pipe or a device counts as a link. Only a "folder" has anything listed under it."""
    size: int = 0
    stamp: tuple[int, ...] = ()
    """The times that change when a file on disk does."""

    @property
    def name(self) -> str:
        _, _, name = self.path.rpartition("/")
        return name


class Source(ABC):
    """A package that is read: a `Folder`, or a `Zipped`."""

    def __init__(self, name: str, entries: Iterable[Entry]) -> None:
        self.name = name
        self.listing = {entry.path: entry for entry in sorted(entries)}
        self.hashing = False
        """Whether each file's SHA-256 is taken as it is read, so that `digests` need not read it again."""
        self._entries_by_folder: dict[str, list[Entry]] = {}
        for entry in self.listing.values():
            if entry.kind != "side file":
                folder, _, _ = entry.path.rpartition("/")
                self._entries_by_folder.setdefault(folder, []).append(entry)
        self._digests: dict[str, str] = {}
        self._progress: Progress | None = None
        self._bytes_read = 0
        self._bytes_in_all = 0

    def entries(self, folder: str = "") -> list[Entry]:
        """What is directly in `folder`, but for side files."""
        return self._entries_by_folder.get(folder, [])

    def files(self, folder: str = "") -> Iterator[Entry]:
        """Every regular file under `folder`, however deep."""
        if not folder:  # This takes in the files under `../`, which no walk from the top would reach.
            yield from (entry for entry in self.listing.values() if entry.kind == "file")
            return
        for entry in self.entries(folder):
            if entry.kind == "file":
                yield entry
            else:
                yield from self.files(entry.path)

    def is_file(self, path: str) -> bool:
        return path in self.listing and self.listing[path].kind == "file"

    def report_oddities(self, findings: Findings, side_files: bool = True) -> None:
        """Report what is listed but will not be read."""
        for entry in self.listing.values():
            if entry.kind == "link":
                findings.add(rules.LINK_OR_SPECIAL_FILE, entry.path)
            elif entry.kind == "side file" and side_files:
                findings.add(rules.SIDE_FILE, entry.path, name=entry.name)
            elif entry.kind == "too deep":
                findings.add(rules.FOLDERS_TOO_DEEP, entry.path, limit=limits.FOLDER_DEPTH)

    def follow(self, progress: Progress | None, unlisted_bytes: int = 0) -> None:
        """Tell `progress` how much of the package has been read, out of the listed and the unlisted bytes."""
        self._progress = progress
        self._bytes_read = 0
        self._bytes_in_all = sum(entry.size for entry in self.files()) + unlisted_bytes

    def note_progress(self, byte_count: int) -> None:
        """Count bytes as read. `chunks` does so itself."""
        if self._progress:
            # A file may be read more than once.
            self._bytes_read = min(self._bytes_read + byte_count, self._bytes_in_all)
            self._progress(self._bytes_read, self._bytes_in_all)

    def open(self, path: str) -> AbstractContextManager[IO[bytes]]:
        """Open a file. Raises `KeyError` unless `path` is listed as a file."""
        if not self.is_file(path):
            raise KeyError(path)
        return self._open(path)

    def open_seekable(self, path: str) -> AbstractContextManager[IO[bytes]]:
        """Open a file for a reader that jumps about in it."""
        return self.open(path)

    def head(self, path: str, size: int) -> bytes:
        """The file's first `size` bytes."""
        with self.open(path) as file:
            return file.read(size)

    def read(self, path: str) -> bytes:
        """A whole metadata or index file."""
        if self.listing[path].size > limits.METADATA_BYTES:
            raise Unreadable(rules.FILE_TOO_LARGE, path, limit=limits.METADATA_BYTES // 2**20)
        return b"".join(self.chunks(path))

    def chunks(self, path: str, size: int = CHUNK) -> Iterator[bytes]:
        """The file's bytes. Reading to the end also takes its SHA-256, where that is wanted."""
        digest = hashlib.sha256()
        with self.open(path) as file:
            size = min(size, self.listing[path].size + 1)  # A small file needs no large buffer.
            while chunk := file.read(size):
                if self.hashing:
                    digest.update(chunk)
                self.note_progress(len(chunk))
                yield chunk
        if self.hashing:
            self._note_digest(path, digest.hexdigest())

    def md5(self, path: str) -> str:
        """A file's MD5, in capitals."""
        digest = md5()
        for chunk in self.chunks(path):
            digest.update(chunk)
        return digest.hexdigest().upper()

    def digests(self) -> dict[str, str]:
        """The SHA-256 of every file by its path, reading those that nothing has read yet."""
        self.hashing = True
        for entry in self.files():
            if entry.path not in self._digests:
                for _ in self.chunks(entry.path):
                    pass
        return dict(sorted(self._digests.items()))

    @abstractmethod
    def changed(self) -> list[str]:
        """The paths that are no longer as they were listed."""

    def close(self) -> None:  # noqa: B027 - Only some sources hold anything open.
        """Release what the source holds."""

    @abstractmethod
    def _open(self, path: str) -> AbstractContextManager[IO[bytes]]: ...

    def _note_digest(self, path: str, digest: str) -> None:
        first_digest = self._digests.setdefault(path, digest)
        if digest != first_digest:
            raise Unreadable(rules.INPUT_CHANGED, path)


def chunks_of(path: Path) -> Iterator[bytes]:
    """The bytes of a file that is in no package."""
    with open_to_read(path) as file:
        while chunk := file.read(CHUNK):
            yield chunk


class Folder(Source):
    """A package in a folder on disk."""

    def __init__(self, root: Path, name: str, beside: Sequence[str] = (), shallow: Collection[str] = ()) -> None:
        """List `root`, and the sibling folders `beside` it, such as an AVID's other media, as `../name`.

        In the folders at the paths `shallow`, subfolders are listed without what they hold. `walk` gives that.
        """
        self.root = root
        self._tops = ["", *(f"../{sibling}" for sibling in beside)]
        self._shallow = shallow
        super().__init__(name, self._list())

    def changed(self) -> list[str]:
        differing = set(self._list()).symmetric_difference(self.listing.values())
        return sorted({entry.path for entry in differing if entry.kind != "side file"})

    def on_disk(self, folder: str) -> list[Entry]:
        """What is directly in `folder` now, whether or not the listing has it."""
        prefix = f"{folder}/" if folder else ""
        depth = prefix.count("/") - (2 if prefix.startswith("../") else 0)
        return [self._entry(prefix + name, name, depth) for name in os.listdir(path_under(self.root, folder))]

    def walk(self, folder: str) -> Iterator[Entry]:
        """All that is under `folder` now, however deep, but for what is in the subfolders of a shallow one."""
        for entry in self.on_disk(folder):
            yield entry
            if entry.kind == "folder" and folder not in self._shallow:
                yield from self.walk(entry.path)

    @contextmanager
    def _open(self, path: str) -> Iterator[IO[bytes]]:
        try:
            with open_to_read(path_under(self.root, path), _ONLY_A_REGULAR_FILE) as file:
                yield file
        except FileNotFoundError:
            raise Unreadable(rules.INPUT_CHANGED, path) from None

    def _list(self) -> Iterator[Entry]:
        for top in self._tops:
            yield from self.walk(top)

    def _entry(self, path: str, name: str, depth: int) -> Entry:
        status = os.lstat(path_under(self.root, path))
        if is_side_file(name):
            return Entry(path, "side file")
        if stat.S_ISREG(status.st_mode):
            return Entry(path, "file", size=status.st_size, stamp=(status.st_mtime_ns, status.st_ctime_ns))
        if stat.S_ISDIR(status.st_mode) and getattr(status, "st_reparse_tag", 0) != _JUNCTION:
            return Entry(path, "folder" if depth < limits.FOLDER_DEPTH else "too deep")
        return Entry(path, "link")


class FolderPart(Folder):
    """Some entries of a `Folder` that has this `root`, as its `walk` gave them."""

    def __init__(self, root: Path, entries: Sequence[Entry]) -> None:
        self._entries = entries
        super().__init__(root, root.name)

    def _list(self) -> Iterator[Entry]:
        return iter(self._entries)


class Nested(Folder):
    """A package at `root`, somewhere under the folder `given`, as Windows' "Extract all" leaves it.

    What lies beside the package is reported.
    """

    def __init__(self, given: Path, root: Path) -> None:
        self._given = given
        super().__init__(root, root.name)

    def report_oddities(self, findings: Findings, side_files: bool = True) -> None:
        super().report_oddities(findings, side_files)
        way_down = self.root.relative_to(self._given)
        for step in (way_down, *way_down.parents[:-1]):
            for name in _names_in(self._given / step.parent):
                if name != step.name:
                    findings.add(rules.STRAY_FILE, name=(step.parent / name).as_posix())


def find_nested(given: Path, top_folders: Collection[str]) -> Path | None:
    """The one folder under `given` that holds any of `top_folders`. None if `given` holds any itself.

    It may be one of several subfolders of `given`, or of a folder that is all that `given` holds.
    """
    wanted = {name.lower() for name in top_folders}

    def is_holder(folder: Path) -> bool:
        return any(name.lower() in wanted for name in _names_in(folder))

    if is_holder(given):
        return None
    folder = given
    for _ in range(_MOST_STEPS_DOWN):
        paths = [folder / name for name in _names_in(folder)]
        subfolders = [path for path in paths if path.is_dir() and not path.is_symlink()]
        holders = list(filter(is_holder, subfolders))
        if holders or len(subfolders) != 1:
            return holders[0] if len(holders) == 1 else None
        (folder,) = subfolders
    return None


def _names_in(folder: Path) -> list[str]:
    return sorted(name for name in os.listdir(folder) if not is_side_file(name))


def is_side_file(name: str) -> bool:
    """Whether this name, in any case, is one that systems add to other people's folders, and no part of a package."""
    return bool(_SIDE_FILE.fullmatch(name))
