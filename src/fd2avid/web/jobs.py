"""Long work, each piece in a process of its own. A job belongs to the server, so it outlasts the page that began it.

A *run* is a verb that the user has asked for. A *reading* is what a page needs in order to be shown, such as a check
or a codebook. It is begun by looking at the page, and is done again when what it read has changed.
"""

import os
import pickle
import secrets
import threading
import time
from collections.abc import Callable, Hashable
from contextlib import closing, suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar

from fd2avid.findings.errors import CannotRun, process_stopped, system_failures
from fd2avid.findings.wording import Wording
from fd2avid.storage.child_process import ChildDied, ChildProcess
from fd2avid.storage.child_program import SENDER
from fd2avid.storage.system import remove_tree
from fd2avid.web.job_program import Failure, Stopped, Work, do_job, failure_of

Outcome = TypeVar("Outcome")
State = Literal["waiting", "working", "done", "failed", "stopped"]
_AT_A_TIME = 2
"""How many runs may work at once, and how many readings."""
_SECONDS_WITHOUT_A_BAR = 2
_SECONDS_TO_STOP = 8
_KEPT_BYTES = 24 * 2**20
"""How much the outcomes may take together, as pickles. Those that were looked at longest ago are forgotten first."""
_SECONDS_IN_USE = 120
"""How long after it was last looked at an outcome is kept in any case, since its page may still need it."""


@dataclass(eq=False)
class Job(Generic[Outcome]):
    """One piece of work, and how far it has come."""

    kind: str
    """The verb, or the name of the reading."""
    subject: str
    work: Work[Outcome]
    title: Wording
    page: str
    """The address of the page that shows the job."""
    version: Hashable = None
    """What the job's input was like when it began."""
    is_a_run: bool = False
    then: Callable[[Outcome], None] | None = None
    """What the server does with the outcome. If that raises `CannotRun`, the job has failed."""
    id: str = field(default_factory=lambda: secrets.token_hex(4))
    state: State = "waiting"
    share: float | None = None
    """How much is done, from 0 to 1, if the work has said so."""
    outcome: Outcome | None = None
    failure: Failure | None = None
    ended: datetime | None = None
    size: int = 0
    looked_at: float = field(default_factory=time.monotonic)
    _began: float = field(default_factory=time.monotonic)
    _is_to_stop: threading.Event = field(default_factory=threading.Event)
    _has_ended: threading.Event = field(default_factory=threading.Event)
    _child: ChildProcess[Any] = field(default_factory=lambda: ChildProcess(do_job))

    @property
    def is_under_way(self) -> bool:
        return self.state in ("waiting", "working")

    def wait(self, seconds: float) -> bool:
        """Wait at most so long for the job to end, and say whether it has."""
        return self._has_ended.wait(seconds)

    def wait_if_new(self) -> None:
        """Give a job that has only just begun a moment, so that a small one needs no progress bar."""
        self.wait(max(self._began + _SECONDS_WITHOUT_A_BAR - time.monotonic(), 0))

    def stop(self) -> None:
        """Ask the job to clear up and end, as Ctrl-C would. It is killed if that takes too long."""
        self._is_to_stop.set()
        self._child.hang_up()
        killer = threading.Timer(_SECONDS_TO_STOP, self._child.kill)
        killer.daemon = True
        killer.start()

    def carry_out(self, folder: Path, turn: threading.Semaphore) -> None:
        """Wait for a turn, do the work in the child, and note how it ended."""
        answer: Outcome | Failure | Stopped = Stopped()
        while not self._is_to_stop.is_set():
            if turn.acquire(timeout=0.1):
                try:
                    answer = self._answer(folder)
                finally:
                    turn.release()
                break
        self.ended = datetime.now()
        if isinstance(answer, Stopped):
            self.state = "stopped"
        elif isinstance(answer, Failure):
            answer.print_if_debugging()
            self.failure, self.state = answer, "failed"
        else:
            self.size = len(pickle.dumps(answer))
            self.outcome, self.state = answer, "done"
        self._has_ended.set()

    def _answer(self, folder: Path) -> Outcome | Failure | Stopped:
        self.state = "working"
        scratch = folder / f".fd2avid-{self.id}"
        try:
            with system_failures():
                answer = self._answer_of_the_child(folder, scratch)
                if self.then and not isinstance(answer, Failure | Stopped):
                    self.then(answer)
                return answer
        except Exception as error:
            if isinstance(error, ChildDied) and self._is_to_stop.is_set():
                return Stopped()
            return failure_of(process_stopped(self.subject) if isinstance(error, ChildDied) else error)
        finally:
            with suppress(OSError):  # The child removes it, unless it was killed.
                if os.path.lexists(scratch):
                    remove_tree(scratch)

    def _answer_of_the_child(self, folder: Path, scratch: Path) -> Outcome | Failure | Stopped:
        with closing(self._child):
            if not self._child.start():
                raise CannotRun("No process could be started.", "Der kunne ikke startes en proces.")
            if self._is_to_stop.is_set():
                return Stopped()
            with suppress(ValueError):  # `stop` has just closed the child's input, and so the child ends.
                self._child.begin(folder, scratch, self.work, SENDER)
            answer: Outcome | Failure | Stopped = self._child.follow(lambda share: setattr(self, "share", share))
            return answer


class Jobs:
    """A server's jobs: the latest of each kind on each subject."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._latest: dict[tuple[str, str], Job[Any]] = {}
        """The jobs by their kind and subject, with the one that was looked at last at the end."""
        self._lock = threading.RLock()
        self._turns = {is_a_run: threading.Semaphore(_AT_A_TIME) for is_a_run in (True, False)}
        self._unfinished: set[Job[Any]] = set()

    def start(self, job: Job[Outcome]) -> Job[Outcome]:
        """Begin a job. If one of its kind is under way on its subject, a run is refused, and a reading is given up."""
        with self._lock:
            earlier = self._latest.get((job.kind, job.subject))
            if earlier and earlier.is_under_way and earlier.is_a_run:
                if earlier.work == job.work:  # The button was pressed twice.
                    return earlier
                raise CannotRun(
                    "Such work is under way already. Wait for it, or stop it.",
                    "Sådan et arbejde er allerede i gang. Vent på det, eller stop det.",
                )
            if earlier and earlier.is_under_way:
                earlier.stop()
            self._latest.pop((job.kind, job.subject), None)
            self._latest[job.kind, job.subject] = job
            self._unfinished.add(job)
        threading.Thread(target=self._carry_out, args=[job], daemon=True).start()
        return job

    def reading(self, job: Job[Outcome]) -> Job[Outcome]:
        """The job that has read the same, or is reading it. Failing that, this one, which is then begun."""
        with self._lock:
            earlier = self.latest(job.kind, job.subject)
            return earlier if earlier and earlier.version == job.version else self.start(job)

    def latest(self, kind: str, subject: str) -> Job[Any] | None:
        with self._lock:
            if job := self._latest.pop((kind, subject), None):
                self._latest[kind, subject] = job
                job.looked_at = time.monotonic()
            return job

    def all(self) -> list[Job[Any]]:
        with self._lock:
            return list(self._latest.values())

    def with_id(self, job_id: str) -> Job[Any] | None:
        return next((job for job in self.all() if job.id == job_id), None)

    def forget(self, job: Job[Any]) -> None:
        """Drop a job that has ended, so that a reading is done anew."""
        with self._lock:
            if self._latest.get((job.kind, job.subject)) is job and not job.is_under_way:
                del self._latest[job.kind, job.subject]

    def close(self) -> None:
        """Stop all work, and wait until it has cleared up."""
        with self._lock:
            unfinished = list(self._unfinished)
        for job in unfinished:
            job.stop()
        for job in unfinished:
            job.wait(_SECONDS_TO_STOP + 2)

    def _carry_out(self, job: Job[Any]) -> None:
        job.carry_out(self._folder, self._turns[job.is_a_run])
        with self._lock:
            self._unfinished.discard(job)
            size = sum(each.size for each in self.all())
            for each in self.all():
                is_in_use = each is job or time.monotonic() - each.looked_at < _SECONDS_IN_USE
                if size > _KEPT_BYTES and not is_in_use and each.size > _KEPT_BYTES // 1000:
                    size -= each.size
                    self.forget(each)
