"""What the operating system offers for safe delivery, each with a fallback."""

import ctypes
import errno
import os
import shutil
import stat
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar

RETRY_PAUSES = (0.05, 0.2, 0.5, 1.0, 2.0)
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2
_UNSUPPORTED = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EPERM)
_T = TypeVar("_T")


def patiently(action: Callable[..., _T], *arguments: Any) -> _T:
    """Call `action`, waiting out a virus scanner or an indexer that holds a file open for a moment, as on Windows."""
    for pause in RETRY_PAUSES:
        try:
            return action(*arguments)
        except OSError as error:
            if not _may_be_held(error):
                raise
        time.sleep(pause)
    return action(*arguments)


def _may_be_held(error: OSError) -> bool:
    # A folder stays "not empty" until the scanner lets go of a file that was deleted from it.
    return isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ENOTEMPTY)


def open_to_read(path: Path | str, flags: int = 0) -> IO[bytes]:
    """Open a file that may have only just arrived, and so be held. One that we may not read fails at once."""

    def attempt() -> IO[bytes]:
        return open(path, "rb", opener=lambda name, usual: os.open(name, usual | flags))

    try:
        return attempt()
    except PermissionError:
        if not os.access(path, os.R_OK):
            raise
    return patiently(attempt)


def rename(source: Path, target: Path) -> None:
    patiently(os.replace, source, target)


def remove_file(path: Path) -> None:
    """Remove a file of ours, if it is there."""
    with suppress(FileNotFoundError):
        patiently(os.unlink, path)


def exchange(first: Path, second: Path) -> bool:
    """Swap two paths in one step. False where the system cannot."""
    return _call("renameat2", _AT_FDCWD, bytes(first), _AT_FDCWD, bytes(second), _RENAME_EXCHANGE)


def flush_tree(folder: Path) -> None:
    """Put everything under `folder` on disk: in one call on Linux, and file by file elsewhere."""
    if sys.platform == "linux":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            if _call("syncfs", descriptor):
                return
        finally:
            os.close(descriptor)
    for parent, _, names in os.walk(folder):
        for name in names:
            with patiently(open, os.path.join(parent, name), "rb+") as file:
                os.fsync(file.fileno())
        flush_folder(Path(parent))


def flush_folder(folder: Path) -> None:
    """Put a folder's own list of names on disk. Windows has no such call."""
    if sys.platform != "win32":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in _UNSUPPORTED:
                raise
        finally:
            os.close(descriptor)


def remove_tree(folder: Path) -> None:
    """Remove a folder of ours, also where an archivist had made the AVID in it read-only."""
    shutil.rmtree(folder, ignore_errors=True)
    if os.path.lexists(folder):
        for parent, folders, files in os.walk(folder):
            for path in (os.path.join(parent, name) for name in folders + files):
                if not os.path.islink(path):
                    with suppress(OSError):  # If this mattered, the removal says so.
                        os.chmod(path, stat.S_IRWXU)
        patiently(shutil.rmtree, folder)


def _call(name: str, *arguments: Any) -> bool:
    function = getattr(ctypes.CDLL(None, use_errno=True), name, None) if sys.platform == "linux" else None
    if function is None:
        return False
    if function(*arguments) == 0:
        return True
    if (code := ctypes.get_errno()) in _UNSUPPORTED:
        return False
    raise OSError(code, os.strerror(code))
