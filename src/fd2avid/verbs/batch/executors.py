"""Running tasks on any `concurrent.futures.Executor`, and going on when a worker dies."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import AbstractContextManager, contextmanager
from multiprocessing.connection import Connection
from typing import TypeVar

from fd2avid.findings.errors import CannotRun

T = TypeVar("T")
R = TypeVar("R")
Factory = Callable[[], AbstractContextManager[Executor]]
_CONNECT_SECONDS = 10


def run_all(
    work: Callable[[T], R], tasks: Sequence[T], make: Factory, at_once: int
) -> Iterator[tuple[T, R | BaseException]]:
    """Each task with its result or its exception, as they finish.

    A dead worker breaks a process pool, and fails every task in hand. Those are tried again one at a time, so that
    only the task that kills its worker fails.
    """
    waiting, suspects = deque(tasks), deque[T]()
    while waiting or suspects:
        queue, limit = (suspects, 1) if suspects else (waiting, at_once)
        with make() as executor:
            running: dict[Future[R], T] = {}
            broken = False
            while running or (queue and not broken):
                while queue and len(running) < limit and not broken:
                    try:
                        future = executor.submit(work, queue[0])
                    except BrokenExecutor:
                        broken = True
                    else:
                        running[future] = queue.popleft()
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    task, error = running.pop(future), CancelledError() if future.cancelled() else future.exception()
                    broken |= isinstance(error, BrokenExecutor)
                    if isinstance(error, BrokenExecutor) and queue is waiting:
                        suspects.append(task)
                    else:
                        yield task, error or future.result()


def local_processes(jobs: int) -> Factory:
    @contextmanager
    def make() -> Iterator[Executor]:
        # polars' threads do not survive a fork.
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        with ours, theirs, ProcessPoolExecutor(jobs, context, _start_worker, (theirs,)) as pool:
            try:
                yield pool
            except BaseException:
                ours.close()  # Ctrl-C should not wait for a long conversion. The next run clears what it leaves.
                raise

    return make


def _start_worker(lifeline: "Connection[None, None]") -> None:
    """Tie the worker's life to the batch, so that a batch that is killed leaves nothing writing."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        try:
            lifeline.poll(None)
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def cluster(address: str) -> Factory:
    try:
        from distributed import Client
    except ImportError:
        raise CannotRun(
            '--scheduler needs the extra "cluster". In the folder of fd2avid, run: pip install ".[cluster]"'
        ) from None

    @contextmanager
    def make() -> Iterator[Executor]:
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise CannotRun(f"No Dask scheduler answers at {address}: {error}") from None
        try:
            yield client.get_executor(pure=False)  # The scheduler itself moves a dead worker's tasks.
        finally:
            client.close()

    return make
