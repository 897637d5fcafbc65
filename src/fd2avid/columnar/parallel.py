"""Work on blocks side by side. polars, libxml2 and hashlib release the GIL, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
"""Those that this process may use, which in a container can be far fewer than the machine has."""
# Each worker holds a block, so memory sets the ceiling. Beyond four, one thread's MD5 is the limit anyway.
WORKERS = min(CORES, 4)


def ordered_map(work: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """`map`, with a few items in hand at a time."""
    items = iter(items)
    first = list(islice(items, 2))
    if len(first) < 2:  # Thousands of small tables need no threads.
        yield from map(work, first)
        return
    queue: deque[Future[R]] = deque()
    with ThreadPoolExecutor(WORKERS) as pool:
        queue.extend(pool.submit(work, first.pop(0)) for _ in range(2))
        for item in items:
            queue.append(pool.submit(work, item))
            while len(queue) > WORKERS:
                yield queue.popleft().result()
        while queue:
            yield queue.popleft().result()
