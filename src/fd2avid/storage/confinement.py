"""Keeping a run inside one folder, as `serve` does. Without `confined_to`, no path is outside.

Two places ask, since they alone come upon paths that the user has not picked: `read_file` for a path in a study file or
a decisions file, and `names_inside` for a link. A package's own listing follows no link in any case.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

_folder: ContextVar[str | None] = ContextVar("folder", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Let `is_outside` hold, in this thread, for every path that does not lead into `folder`."""
    token = _folder.set(os.path.join(_real(folder), ""))
    try:
        yield
    finally:
        _folder.reset(token)


def is_outside(path: Path) -> bool:
    """Whether the path, with all its links followed, leads out of the folder that the run is confined to."""
    folder = _folder.get()
    if folder is None:
        return False
    if _is_on_another_drive(path, folder):  # Merely asking Windows about \\host\share would log in to that host.
        return True
    return not os.path.join(_real(path), "").startswith(folder)


def names_inside(folder: Path) -> list[str]:
    """The names in a folder, but for the links that are `is_outside`."""
    if _folder.get() is None:
        return os.listdir(folder)
    with os.scandir(folder) as entries:  # For speed, only links are followed: it saves half of listing 1,000 AVIDs.
        return [entry.name for entry in entries if not (_is_a_link(entry) and is_outside(Path(entry)))]


def _is_a_link(entry: os.DirEntry[str]) -> bool:
    if sys.platform == "win32" and entry.stat(follow_symlinks=False).st_reparse_tag:  # Such as a junction
        return True
    return entry.is_symlink()


def _is_on_another_drive(path: Path, folder: str) -> bool:
    drive, _ = os.path.splitdrive(os.path.normcase(path))
    return drive.startswith("\\\\") and drive != os.path.splitdrive(folder)[0]


def _real(path: Path) -> str:
    return os.path.normcase(os.path.realpath(path))
