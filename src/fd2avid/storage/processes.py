"""Work that is mostly Python, side by side. Threads would only take turns, so each core gets a process of its own."""

import pickle
import subprocess
import threading
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from itertools import chain, islice
from typing import Any, Generic, TypeVar

from fd2avid.columnar import parallel
from fd2avid.findings.errors import CannotRun
from fd2avid.storage import mapping_child
from fd2avid.storage.child_process import Child, start_child, stop_child

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
_HAS_ENDED = (OSError, EOFError, ValueError, pickle.UnpicklingError)


def map_in_processes(
    work: Callable[[Item], Outcome], items: Iterable[Item], most_children: int, if_one_dies: Callable[[Item], CannotRun]
) -> Generator[Outcome, None, None]:
    """The outcome of each item, in order. `work`, items and outcomes are pickled. Each child keeps one `work`."""
    items = iter(items)
    first_two = list(islice(items, 2))
    all_items = chain(first_two, items)
    if len(first_two) < 2 or parallel.CORES == 1:  # For speed: a child takes 0.2 s to start.
        yield from map(work, all_items)
        return
    children = _Children(work, if_one_dies)
    try:
        yield from parallel.ordered_map(children.work_on, all_items, min(parallel.CORES, most_children))
    finally:
        children.stop()


class _Children(Generic[Item, Outcome]):
    """A child process for each thread that calls `work_on`. A thread that can start none does the work itself."""

    def __init__(self, work: Callable[[Item], Outcome], if_one_dies: Callable[[Item], CannotRun]) -> None:
        self._work = work
        self._pickled_work = pickle.dumps(work)
        self._if_one_dies = if_one_dies
        self._by_thread: dict[int, Child | None] = {}

    def work_on(self, item: Item) -> Outcome:
        thread = threading.get_ident()
        if thread not in self._by_thread:
            self._by_thread[thread] = _ready_child(self._pickled_work)
        child = self._by_thread[thread]
        if child is None:
            return self._work(item)
        try:
            answer: Outcome | Exception = _ask(child, pickle.dumps(item))
        except _HAS_ENDED:
            raise self._if_one_dies(item) from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def stop(self) -> None:
        for child in filter(None, self._by_thread.values()):
            stop_child(child)


def _ready_child(pickled_work: bytes) -> Child | None:
    child = start_child(mapping_child, stderr=subprocess.DEVNULL)
    if child is None:
        return None
    with suppress(*_HAS_ENDED):
        if _ask(child, pickled_work) == mapping_child.READY:
            return child
    stop_child(child)
    return None


def _ask(child: Child, pickled: bytes) -> Any:
    assert child.stdin and child.stdout
    child.stdin.write(pickled)
    child.stdin.flush()
    return pickle.load(child.stdout)
