"""What a job's process does around its work. It imports little, since each job would have to wait for that."""

import _thread
import os
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from traceback import format_exception
from typing import NamedTuple, Protocol, TypeVar

from fd2avid.findings.errors import CannotRun, OutputExists, reason_in, system_failures
from fd2avid.findings.wording import Wording
from fd2avid.model.arguments import Progress
from fd2avid.storage.confinement import confined_to
from fd2avid.storage.interrupts import cleared_up_by, interrupts_watched
from fd2avid.storage.system import remove_tree

_Outcome = TypeVar("_Outcome", covariant=True)
_SECONDS_BETWEEN_STEPS = 0.1
_INTERNAL_ERROR = Wording(
    "fd2avid has an internal error ({name}). Your files are not at fault. Please tell its developer what you did.",
    "fd2avid har en intern fejl ({name}). Det er ikke dine filers skyld. Fortæl udvikleren, hvad du gjorde.",
)


class Work(Protocol[_Outcome]):
    """What a job does. It is pickled, and called with the served folder as the working folder."""

    def __call__(self, *, progress: Progress) -> _Outcome: ...


class Failure(NamedTuple):
    """Why something could not be done."""

    reason: Wording
    existing: str | None = None
    """The output that was in the way, if that is why."""
    traceback: str = ""

    def print_if_debugging(self) -> None:
        if os.environ.get("FD2AVID_DEBUG"):
            sys.stderr.write(self.traceback)


class Stopped:
    """The answer of a job that was stopped."""


def failure_of(error: BaseException) -> Failure:
    """What to tell of an error. An unforeseen one is only named, since its text may have a value."""
    if not isinstance(error, CannotRun):
        return Failure(_INTERNAL_ERROR.filled(name=type(error).__name__), traceback="".join(format_exception(error)))
    existing = error.__cause__.filename if isinstance(error.__cause__, OutputExists) else None
    return Failure(reason_in(error), existing)


def do_job(
    folder: Path, scratch: Path, work: Work[_Outcome], send: Callable[[float], None]
) -> _Outcome | Failure | Stopped:
    """Do the work within the folder, and `send` the share that is done. It is stopped when the server hangs up."""
    try:
        _stop_when_the_input_closes()
        with interrupts_watched(), system_failures(), confined_to(folder), _temporary_files_in(scratch):
            os.chdir(folder)
            return work(progress=_sending(send))
    except KeyboardInterrupt:
        return Stopped()
    except BaseException as error:  # A panic in polars is not an Exception.
        return failure_of(error)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def _stop_when_the_input_closes() -> None:
    """Take the end of the input for Ctrl-C. It comes also if the server is killed, and on Windows too."""

    def interrupt_once(_number: int, _frame: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # The terminal's Ctrl-C comes as well.
        raise KeyboardInterrupt

    def wait(descriptor: int) -> None:
        os.read(descriptor, 1)
        if hasattr(signal, "pthread_kill"):  # Unlike the other way, it ends a wait too.
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
        else:
            _thread.interrupt_main()

    signal.signal(signal.SIGINT, interrupt_once)
    own_input = os.dup(0)
    with open(os.devnull, "rb") as nothing:  # On Windows, a child that inherits a pipe which is being read hangs.
        os.dup2(nothing.fileno(), 0)
    threading.Thread(target=wait, args=[own_input], daemon=True).start()


@contextmanager
def _temporary_files_in(scratch: Path) -> Iterator[None]:
    """Keep the work's temporary files in the served folder, unless nothing can be written there."""
    with cleared_up_by(lambda: remove_tree(scratch)):
        try:
            scratch.mkdir(mode=0o700)
        except OSError:
            pass
        else:
            tempfile.tempdir = os.environ["TMPDIR"] = str(scratch)
        yield


def _sending(send: Callable[[float], None]) -> Progress:
    """A `progress` that sends the share now and then, from whichever thread it is called."""
    lock = threading.Lock()
    next_time = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal next_time
        with lock:
            if total and time.monotonic() >= next_time:
                next_time = time.monotonic() + _SECONDS_BETWEEN_STEPS
                send(done / total)

    return progress
