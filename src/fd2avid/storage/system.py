"""Opening, moving, flushing and removing files, where operating systems differ. Each call has a fallback."""

import ctypes
import errno
import os
import shutil
import stat
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path, PurePath, PureWindowsPath
from typing import IO, Any, TypeVar

from fd2avid.storage.interrupts import cleared_up_by, interrupts_held, raise_dropped_interrupt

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


def is_system_failure(error: Exception) -> bool:
    """Whether an error of a library that reads a file comes of the system, and so says nothing about the file."""
    # bzip2 and Pillow tell of damage by an OSError with no number. Seeking where a damaged file points gives EINVAL.
    return isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno not in (None, errno.EINVAL))


def path_under(root: PurePath, path: str) -> str:
    r"""The system's name for a package's `path`, such as `Tables/table1` or `../AVID.SA.1.2/Tables`, under `root`.

    Windows takes a long path, which begins with `\\?\`, to the letter: it has no `/`, no `..` and no empty part.
    For speed, no `Path` is made for each of thousands of files.
    """
    if path.startswith("../") and root.name not in ("", ".."):
        return path_under(root.parent, path.removeprefix("../"))
    separator = "\\" if isinstance(root, PureWindowsPath) else "/"
    below = path.rstrip("/").replace("/", separator)
    return str(root).removesuffix(separator) + separator + below if below else str(root)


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
        if Path(parent) != folder:
            _flush_names(Path(parent), os.fsync)
    flush_folder(folder)  # Last, since it empties the drive's cache of all the rest.


def flush_folder(folder: Path) -> None:
    """Put a folder's own list of names on disk."""
    _flush_names(folder, _sync_through_the_drive)


def _flush_names(folder: Path, sync: Callable[[int], None]) -> None:
    if sys.platform == "win32":  # It has no such call.
        return
    with _descriptor_of(folder) as descriptor:
        try:
            sync(descriptor)
        except OSError as error:
            if error.errno not in _UNSUPPORTED:
                raise


def _sync_through_the_drive(descriptor: int) -> None:
    """Flush a file. macOS's `fsync` leaves it in the drive's cache. `F_FULLFSYNC` does not, but shares may lack it."""
    if sys.platform == "darwin":
        import fcntl

        with suppress(OSError):  # If the disk is at fault, `fsync` says so.
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def write_whole(path: Path, text: str) -> None:
    """Write a file that appears whole or not at all, in place of any that has its name."""
    draft = draft_of(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with open(draft, "w", encoding="utf-8") as file:
            file.write(text)
            file.flush()
            _sync_through_the_drive(file.fileno())
        raise_dropped_interrupt()
        rename(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error  # The user knows nothing of the draft.
    finally:
        remove_file(draft)


def draft_of(path: Path) -> Path:
    """Where `write_whole` writes a file before it gets its name."""
    return path.with_name(f".{path.name}.draft")


def remove_file(path: Path) -> None:
    """Remove a file of ours, if it is there."""
    with suppress(FileNotFoundError):
        patiently(os.unlink, path)


@contextmanager
def temporary_folder(parent: Path | None = None) -> Iterator[Path]:
    """A new folder in `parent`, or else among the system's temporary files. It is removed, also after Ctrl-C."""
    with ExitStack() as stack:
        with interrupts_held():
            folder = Path(tempfile.mkdtemp(prefix="fd2avid-", dir=parent)).absolute()
            stack.enter_context(cleared_up_by(partial(remove_tree, folder)))
        yield folder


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
