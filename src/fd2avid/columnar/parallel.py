"""Work on blocks side by side. polars, libxml2 and hashlib release the GIL, so threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from typing import TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


CORES = _usable_cores()
"""How many cores this process may use, which in a container can be far fewer than the machine has."""
WORKERS = min(CORES, 4)
"""How many threads work on blocks. Each holds one, so memory sets a ceiling. Beyond four, MD5 is the limit anyway."""


def ordered_map(work: Callable[[Item], Outcome], items: Iterable[Item], workers: int = WORKERS) -> Iterator[Outcome]:
    """`map` on several threads. Only a few items are in hand at a time, so memory does not grow with their number."""
    items = iter(items)
    first_two = deque(islice(items, 2))
    if len(first_two) < 2:  # For speed: starting no threads saves 8% with 300 small data sets.
        yield from map(work, first_two)
        return
    in_hand: deque[Future[Outcome]] = deque()
    with ThreadPoolExecutor(workers) as pool:
        while first_two:  # Emptied, so that it keeps no block alive.
            in_hand.append(pool.submit(work, first_two.popleft()))
        for item in items:
            in_hand.append(pool.submit(work, item))
            while len(in_hand) > workers:
                yield in_hand.popleft().result()
        while in_hand:
            yield in_hand.popleft().result()
