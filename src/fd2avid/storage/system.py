"""What the operating system offers for safe delivery, each with a fallback."""

import ctypes
import errno
import os
import shutil
import stat
import sys
import time
from pathlib import Path
from typing import Any

RETRY_PAUSES = (0.05, 0.2, 0.5, 1.0, 2.0)
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2
_UNSUPPORTED = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EPERM)


def rename(source: Path, target: Path) -> None:
    """Rename, waiting out a virus scanner or an indexer that holds a file open."""
    for pause in (*RETRY_PAUSES, None):
        try:
            os.replace(source, target)
        except OSError as error:
            if pause is None or not (isinstance(error, PermissionError) or error.errno == errno.EBUSY):
                raise
            time.sleep(pause)
        else:
            return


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
            with open(os.path.join(parent, name), "rb+") as file:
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
                    os.chmod(path, stat.S_IRWXU)
        shutil.rmtree(folder)


def _call(name: str, *arguments: Any) -> bool:
    function = getattr(ctypes.CDLL(None, use_errno=True), name, None) if sys.platform == "linux" else None
    if function is None:
        return False
    if function(*arguments) == 0:
        return True
    if (code := ctypes.get_errno()) in _UNSUPPORTED:
        return False
    raise OSError(code, os.strerror(code))
