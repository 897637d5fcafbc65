"""Work that is mostly Python, side by side. Threads would only take turns, so each core gets a process of its own."""

from collections.abc import Callable, Generator, Iterable
from itertools import chain, islice
from typing import TypeVar

from fd2avid.columnar import parallel
from fd2avid.findings.errors import CannotRun
from fd2avid.storage.child_process import ChildDied, ChildProcess

_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")


def map_in_processes(
    work: Callable[[_Item], _Outcome],
    items: Iterable[_Item],
    most_children: int,
    if_one_dies: Callable[[_Item], CannotRun],
) -> Generator[_Outcome, None, None]:
    """The outcome of each item, in order. `work`, items and outcomes are pickled. Each child keeps one `work`."""
    items = iter(items)
    first_two = list(islice(items, 2))
    all_items = chain(first_two, items)
    if len(first_two) < 2 or parallel.CORES == 1:  # For speed: a child takes 0.2 s to start.
        yield from map(work, all_items)
        return
    children = [ChildProcess(work) for _ in range(min(parallel.CORES, most_children))]
    idle = list(children)

    def work_on(item: _Item) -> _Outcome:
        child = idle.pop()  # There are as many as threads.
        try:
            return child.call(item) if child.is_ready() else work(item)
        except ChildDied:
            raise if_one_dies(item) from None
        finally:
            idle.append(child)

    try:
        yield from parallel.ordered_map(work_on, all_items, len(children))
    finally:
        for child in children:
            child.close()
