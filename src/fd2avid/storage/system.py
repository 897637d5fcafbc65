"""What the operating system offers for safe delivery, each with a fallback."""

import ctypes
import errno
import os
import shutil
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeVar

RETRY_PAUSES = (0.05, 0.2, 0.5, 1.0, 2.0)
"""The seconds that `patiently` waits after each attempt."""

_AT_FDCWD = -100  # To renameat2: a relative path starts in the working folder.
_RENAME_EXCHANGE = 2  # To renameat2: swap the two.
_UNSUPPORTED = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EPERM)
_Returned = TypeVar("_Returned")


def patiently(action: Callable[..., _Returned], *arguments: Any) -> _Returned:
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

    def open_with_flags(name: str, usual_flags: int) -> int:
        return os.open(name, usual_flags | flags)

    def attempt() -> IO[bytes]:
        return open(path, "rb", opener=open_with_flags)

    try:
        return attempt()
    except PermissionError:
        if not os.access(path, os.R_OK):
            raise
    return patiently(attempt)


def rename(source: Path, target: Path) -> None:
    """Move a file or a folder in one step. A file at `target` is replaced."""
    patiently(os.replace, source, target)


def exchange(first: Path, second: Path) -> bool:
    """Swap two paths in one step. False where the system cannot."""
    return _call_linux("renameat2", _AT_FDCWD, bytes(first), _AT_FDCWD, bytes(second), _RENAME_EXCHANGE)


def flush_tree(folder: Path) -> None:
    """Put everything under `folder` on disk: in one call on Linux, and file by file elsewhere."""
    if sys.platform == "linux":
        with _descriptor_of(folder) as descriptor:
            if _call_linux("syncfs", descriptor):
                return
    for parent, _, file_names in os.walk(folder):
        for name in file_names:
            with patiently(open, os.path.join(parent, name), "rb+") as file:
                os.fsync(file.fileno())
        flush_folder(Path(parent))


def flush_folder(folder: Path) -> None:
    """Put a folder's own list of names on disk. Windows has no such call."""
    if sys.platform == "win32":
        return
    with _descriptor_of(folder) as descriptor:
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in _UNSUPPORTED:
                raise


def remove_file(path: Path) -> None:
    """Remove a file of ours, if it is there."""
    with suppress(FileNotFoundError):
        patiently(os.unlink, path)


def remove_tree(folder: Path) -> None:
    """Remove a folder of ours, also where an archivist had made the AVID in it read-only."""
    shutil.rmtree(folder, ignore_errors=True)
    if os.path.lexists(folder):
        _make_writable(folder)
        patiently(shutil.rmtree, folder)


def _make_writable(folder: Path) -> None:
    for parent, folder_names, file_names in os.walk(folder):
        for name in folder_names + file_names:
            path = os.path.join(parent, name)
            if not os.path.islink(path):
                with suppress(OSError):  # If this mattered, the removal says so.
                    os.chmod(path, stat.S_IRWXU)


@contextmanager
def _descriptor_of(folder: Path) -> Iterator[int]:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def _call_linux(name: str, *arguments: Any) -> bool:
    """Call a function of Linux's C library that Python lacks. False if the system or the file system lacks it too."""
    if sys.platform != "linux":
        return False
    c_library = ctypes.CDLL(None, use_errno=True)
    function = getattr(c_library, name, None)
    if function is None:
        return False
    if function(*arguments) == 0:
        return True
    error_number = ctypes.get_errno()
    if error_number in _UNSUPPORTED:
        return False
    raise OSError(error_number, os.strerror(error_number))
