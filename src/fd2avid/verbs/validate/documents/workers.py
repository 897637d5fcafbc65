"""Checking batches side by side. The checks are mostly Python, so each core needs a process of its own."""

import pickle
import subprocess
import threading
from collections.abc import Generator, Iterable
from contextlib import suppress
from itertools import chain, islice

from fd2avid.columnar import parallel
from fd2avid.findings.errors import CannotRun
from fd2avid.storage.child_process import Child, start_child, stop_child
from fd2avid.verbs.validate.documents import child as child_program
from fd2avid.verbs.validate.documents.batch import Batch, CheckedBatch, check_batch

_MOST_CHILDREN = 8
"""Each takes about 40 MB, and the page that it decodes."""
_HAS_ENDED = (OSError, EOFError, ValueError, pickle.UnpicklingError)


def check_batches(batches: Iterable[Batch]) -> Generator[CheckedBatch, None, None]:
    """The result of each batch, in order."""
    batches = iter(batches)
    first_two = list(islice(batches, 2))
    all_batches = chain(first_two, batches)
    if len(first_two) < 2 or parallel.CORES == 1:  # For speed: a child takes 0.2 s to start.
        yield from map(check_batch, all_batches)
        return
    children = _Children()
    try:
        yield from parallel.ordered_map(children.check, all_batches, min(parallel.CORES, _MOST_CHILDREN))
    finally:
        children.stop()


class _Children:
    """A child process for each thread that calls `check`. A thread that can start none does the work itself."""

    def __init__(self) -> None:
        self._by_thread: dict[int, Child | None] = {}

    def check(self, batch: Batch) -> CheckedBatch:
        thread = threading.get_ident()
        if thread not in self._by_thread:
            self._by_thread[thread] = _ready_child()
        child = self._by_thread[thread]
        return _ask(child, batch) if child else check_batch(batch)

    def stop(self) -> None:
        for child in filter(None, self._by_thread.values()):
            stop_child(child)


def _ready_child() -> Child | None:
    child = start_child(child_program, stderr=subprocess.DEVNULL)
    if not (child and child.stdout):
        return None
    with suppress(*_HAS_ENDED):
        if pickle.load(child.stdout) == child_program.READY:
            return child
    stop_child(child)
    return None


def _ask(child: Child, batch: Batch) -> CheckedBatch:
    assert child.stdin and child.stdout
    try:
        pickle.dump(batch, child.stdin)
        child.stdin.flush()
        answer: CheckedBatch | Exception = pickle.load(child.stdout)
    except _HAS_ENDED:
        first, last = batch.entries[0].path, batch.entries[-1].path
        raise CannotRun(
            f"The process that checked {first} to {last} died. It may have run out of memory.",
            f"Processen, der kontrollerede {first} til {last}, døde. Den kan have manglet hukommelse.",
        ) from None
    if isinstance(answer, Exception):
        raise answer
    return answer
