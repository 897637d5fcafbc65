"""A lock that keeps two runs from writing the same thing."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from fd2avid.findings.errors import CannotRun
from fd2avid.storage import system
from fd2avid.storage.interrupts import cleared_up_by, interrupts_held

if TYPE_CHECKING:
    from filelock import BaseFileLock

_NO_LOCKS = (errno.ENOLCK, errno.ENOTSUP)


def lock_file(out: Path, name: str) -> Path:
    """The file that is there while a run writes `name`, and after that run was killed."""
    return out / f".{name}.lock"


@contextmanager
def locked(out: Path, name: str) -> Iterator[None]:
    """Hold the lock on `name` in the folder `out`. Raises `CannotRun` at once if another run has it."""
    from filelock import FileLock  # Here, to spare the start-up time of a run that writes nothing.

    path = lock_file(out, name)
    lock = FileLock(path, blocking=False)
    with cleared_up_by(partial(_release, lock, path)):
        with interrupts_held():
            _acquire(lock, path, name)
        yield


def _acquire(lock: "BaseFileLock", path: Path, name: str) -> None:
    try:
        lock.acquire()
    except TimeoutError:
        raise CannotRun(
            f"Another run is writing {name} in {path.parent}. Wait until it ends.",
            f"En anden kørsel skriver {name} i {path.parent}. Vent, til den er færdig.",
        ) from None
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
        system.remove_file(path)
        raise CannotRun(
            f"The file system of {path.parent} has no locks, which keep two runs from writing the same thing. "
            "Write to a local disk, and copy the result.",
            f"Filsystemet med {path.parent} har ingen låse, som hindrer to kørsler i at skrive det samme. "
            "Skriv til en lokal disk, og kopiér resultatet.",
        ) from None


def _release(lock: "BaseFileLock", path: Path) -> None:
    if not lock.is_locked:
        return
    # The file goes while the lock is still held. filelock notices a lock file that was removed under it.
    with suppress(OSError):
        path.unlink()
    lock.release()
    if os.name == "nt":  # Windows removes no file that is open.
        with suppress(OSError):
            path.unlink()
