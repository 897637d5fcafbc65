"""The workers of `batch` and `audit`: processes here or a Dask cluster, and how a run goes on when one dies."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import AbstractContextManager, closing, contextmanager
from multiprocessing.connection import Connection
from typing import Any, Generic, NamedTuple, TypeVar

from fd2avid.columnar.parallel import CORES
from fd2avid.findings.cpr_numbers import without_cpr_numbers
from fd2avid.findings.errors import CannotRun, missing_extra, process_stopped
from fd2avid.model.arguments import Progress
from fd2avid.storage.interrupts import interrupts_held

AnyTask = TypeVar("AnyTask")
Answer = TypeVar("Answer")
NewExecutor = Callable[[], AbstractContextManager[Executor]]
"""A function that starts an executor. It is called again whenever one has broken."""
_CONNECT_SECONDS = 10
_SECONDS_BETWEEN_INTERRUPTS = 0.2
_MOST_WORKERS_ON_WINDOWS = 61  # Python refuses more there.


class Finished(NamedTuple, Generic[AnyTask, Answer]):
    """A task, and what its work returned or raised."""

    task: AnyTask
    outcome: Answer | BaseException


def run_on_workers(
    work: Callable[[AnyTask], Answer],
    tasks: Sequence[AnyTask],
    *,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
    size_of: Callable[[AnyTask], int],
) -> Generator[Finished[AnyTask, Answer]]:
    """Do as `run_all`, on the cluster at `scheduler` or else here. `progress` is told the bytes after each task."""
    sizes = {id(task): size_of(task) for task in tasks} if progress else {}
    total_bytes = sum(sizes.values())
    finished_bytes = 0
    if scheduler:
        at_once = jobs or len(tasks)
        new_executor = cluster(scheduler)
    else:
        at_once = jobs or CORES
        new_executor = local_processes(at_once)
    with closing(run_all(work, tasks, new_executor, at_once)) as all_finished:
        for finished in all_finished:
            yield finished
            if progress:
                finished_bytes += sizes[id(finished.task)]
                progress(finished_bytes, total_bytes)


def run_all(
    work: Callable[[AnyTask], Answer], tasks: Sequence[AnyTask], new_executor: NewExecutor, at_once: int
) -> Generator[Finished[AnyTask, Answer]]:
    """Do `work` on each task, and give them in the order in which they finish.

    A dead worker breaks a process pool, and fails every task in hand. Those are tried again one at a time, so that
    only the task that kills its worker fails.
    """
    waiting = deque(tasks)
    while waiting:
        suspects: deque[AnyTask] = deque()
        with new_executor() as executor:
            for finished in _run_until_broken(executor, work, waiting, at_once):
                if isinstance(finished.outcome, BrokenExecutor):
                    suspects.append(finished.task)
                else:
                    yield finished
        while suspects:
            with new_executor() as executor:
                yield from _run_until_broken(executor, work, suspects, at_once=1)


def _run_until_broken(
    executor: Executor, work: Callable[[AnyTask], Answer], queue: deque[AnyTask], at_once: int
) -> Iterator[Finished[AnyTask, Answer]]:
    """Take tasks from `queue` until it is empty or the executor breaks. Those that were not begun stay in it."""
    running: dict[Future[Answer], AnyTask] = {}
    is_broken = False
    while running or (queue and not is_broken):
        while queue and not is_broken and len(running) < at_once:
            try:
                future = executor.submit(work, queue[0])
            except BrokenExecutor:
                is_broken = True
            else:
                running[future] = queue.popleft()
        with interrupts_held():  # Ctrl-C inside `wait` can leave a future locked, and the pool then never ends.
            done = wait(running, _SECONDS_BETWEEN_INTERRUPTS, FIRST_COMPLETED).done
        for future in done:
            outcome = _outcome(future)
            if isinstance(outcome, BrokenExecutor):
                is_broken = True
            yield Finished(running.pop(future), outcome)


def _outcome(future: Future[Answer]) -> Answer | BaseException:
    if future.cancelled():
        return CancelledError()
    return future.exception() or future.result()


def local_processes(jobs: int) -> NewExecutor:
    """A pool of `jobs` workers on this machine, which end when the run does."""
    workers = min(jobs, _MOST_WORKERS_ON_WINDOWS) if sys.platform == "win32" else jobs

    @contextmanager
    def new_executor() -> Iterator[Executor]:
        context = multiprocessing.get_context("spawn")  # polars' threads do not survive a fork.
        main_end, worker_end = context.Pipe()
        with (
            main_end,
            worker_end,
            _Pool(workers, context, initializer=_start_worker, initargs=(worker_end,)) as pool,
        ):
            try:
                yield pool
            except BaseException:
                with interrupts_held():  # What a worker has written can be cleared up only when it has ended.
                    main_end.close()  # Ctrl-C should not wait for a long conversion.
                    pool.shutdown()
                raise

    return new_executor


class _Pool(ProcessPoolExecutor):
    """A pool whose workers print no traceback if Ctrl-C comes while they start. Submitting is what starts them."""

    def submit(self, work: Callable[..., Answer], /, *arguments: Any, **named: Any) -> Future[Answer]:
        with interrupts_held(), _ctrl_c_blocked_in_new_processes():
            return super().submit(work, *arguments, **named)


@contextmanager
def _ctrl_c_blocked_in_new_processes() -> Iterator[None]:
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    earlier = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)


def _start_worker(lifeline: "Connection[None, None]") -> None:
    """Tie the worker's life to the run, so that a run that is killed leaves nothing writing."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def exit_with_the_run() -> None:
        try:
            lifeline.poll(None)  # Nothing is ever sent, so this waits until the other end is closed.
        finally:
            os._exit(1)

    threading.Thread(target=exit_with_the_run, daemon=True).start()


def why_worker_failed(error: BaseException, subject: object) -> CannotRun:
    """The reason to give for a task on `subject` whose worker raised `error`, or died in a pool or a Dask cluster."""
    if isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker":
        return process_stopped(subject)
    cause = without_cpr_numbers(f"{type(error).__name__}: {error}")
    return CannotRun(f"The worker failed: {cause}", f"Processen fejlede: {cause}")


def cluster(address: str) -> NewExecutor:
    """The workers of the Dask scheduler at `address`."""
    try:
        from distributed import Client
    except ModuleNotFoundError:
        raise missing_extra("cluster", needed_by="--scheduler") from None

    @contextmanager
    def new_executor() -> Iterator[Executor]:
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise CannotRun(
                f"No Dask scheduler answers at {address}: {error}", f"Ingen Dask-scheduler svarer på {address}: {error}"
            ) from None
        try:
            yield client.get_executor(pure=False)  # The scheduler itself moves a dead worker's tasks.
        finally:
            client.close()

    return new_executor
