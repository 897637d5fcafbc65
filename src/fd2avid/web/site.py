"""What one server has: its folder, its token, its jobs, and which decisions files it has shown.

A page names a file by its path from the folder, with `/`. `Site.path` alone makes a real path of that.
"""

import os
import secrets
import threading
from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from fd2avid.avid.package import id_of_medium
from fd2avid.findings.errors import CannotRun
from fd2avid.storage.confinement import is_outside
from fd2avid.storage.folder_search import names_to_search
from fd2avid.verbs import receipts
from fd2avid.web.jobs import Jobs
from fd2avid.web.masks import Masks
from fd2avid.web.runs import outside_the_folder

MOST_FILES = 2_000
"""The most files that are offered to choose from."""


class Site:
    """The state of a server. None of it is kept, so all that must last is in the user's own files."""

    def __init__(self, folder: Path, host: str) -> None:
        self.folder = folder.resolve()
        self.host = host
        self.token = secrets.token_urlsafe(24)
        self.masks = Masks()
        self.jobs = Jobs(self.folder)
        self.shown_decisions: set[tuple[Path, str]] = set()
        """Each package whose decisions the user has seen and wants followed, with the file's SHA-256 at that time."""
        self.editing = threading.RLock()
        """Held from reading a study file or a decisions file until it is saved."""

    @property
    def address(self) -> str:
        return f"http://{self.host}/?token={self.token}"

    def close(self) -> None:
        self.jobs.close()

    def path(self, name: str) -> Path:
        """The path of what has this name. Raises `CannotRun` if it leads out of the folder."""
        path = Path(os.path.normpath(self.folder / name))
        if "\0" in name or not path.is_relative_to(self.folder) or is_outside(path):
            raise outside_the_folder(name)
        return path

    def name_of(self, path: Path) -> str:
        return self.relative(path).as_posix()

    def relative(self, path: Path) -> Path:
        """A path as a run and its command have it: from the folder."""
        return path.relative_to(self.folder)

    def output_folder(self, name: str) -> Path:
        """The folder that a user has picked to write in, from `self.folder`. Raises `CannotRun` if it will not do."""
        folder = self.path(name.strip())
        relative = self.relative(folder)
        if not name.strip() or str(relative).startswith("~"):  # `export` would take that for the home folder.
            raise CannotRun("Name a folder, such as out.", "Skriv navnet på en mappe, fx ud.")
        if any(is_a_package(self.folder / each) for each in (relative, *relative.parents)):
            raise CannotRun("That lies inside a package. Pick another.", "Den ligger inde i en pakke. Vælg en anden.")
        with suppress(FileNotFoundError):
            for hidden in folder.glob(".*"):  # Staging folders and locks have such names.
                self.path(self.name_of(hidden))
        return relative

    def files(self) -> list[str]:
        """The names of the files that a user may pick: those outside the packages and the AVIDs."""
        return list(map(self.name_of, islice(_files_under(self.folder), MOST_FILES)))

    def folders(self) -> list[str]:
        """The names of the folders at the top that are no packages."""
        paths = (self.folder / name for name in names_to_search(self.folder))
        return [path.name for path in paths if not is_a_package(path) and path.is_dir()]


def stamp_of(path: Path) -> Hashable:
    """A value that changes when the file does, or any file in the folder. No link in a folder is followed."""
    if not path.is_dir():
        return _stamp(os.stat(path))
    stamps: list[tuple[str, tuple[int, ...]]] = []
    waiting = [str(path)]
    while waiting:
        with suppress(OSError), os.scandir(waiting.pop()) as entries:
            for entry in entries:
                if entry.is_dir(follow_symlinks=False):
                    waiting.append(entry.path)
                    stamps.append((entry.path, ()))
                else:
                    stamps.append((entry.path, _stamp(entry.stat(follow_symlinks=False))))
    return hash(frozenset(stamps))


def _stamp(status: os.stat_result) -> tuple[int, ...]:
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def is_a_package(path: Path) -> bool:
    """Whether a folder is an FD or a medium of an AVID, in which nothing must be written."""
    return bool(id_of_medium(path.name)) or os.path.isdir(path / "Indices")


def _files_under(folder: Path) -> Iterator[Path]:
    """The folder's own files, and then those of each folder in it. One that cannot be listed has none."""
    try:
        names = [name for name in names_to_search(folder) if not receipts.id_in_name(name)]
    except OSError:
        return
    paths = [folder / name for name in names if not name.startswith("~$")]  # Office's mark on an open file
    yield from (path for path in paths if os.path.isfile(path))
    for path in paths:
        if os.path.isdir(path) and not path.is_symlink() and not is_a_package(path):
            yield from _files_under(path)
