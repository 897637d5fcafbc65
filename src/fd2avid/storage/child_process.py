"""The one way to run a function in a second Python: for C code that may crash or print, and for work side by side.

    with closing(ChildProcess(math.factorial)) as child:
        child.call(5)  # 120

`multiprocessing` will not do for a library: it runs the caller's script again in each child, unless that script
guards against it. A child of this kind also ends when its parent does, since its input then closes.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Generator, Iterable
from contextlib import closing, suppress
from itertools import chain, islice
from typing import IO, Any, Generic, TypeVar

from fd2avid.columnar import parallel
from fd2avid.findings.errors import CannotRun, process_stopped
from fd2avid.storage import child_program
from fd2avid.storage.interrupts import interrupts_held

_SIGNALS_OF_A_CRASH = ("SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGABRT")
_CRASHES_ON_WINDOWS = (
    3,  # abort()
    0xC0000005,  # An access violation
    0xC000001D,  # An illegal instruction
    0xC0000094,  # A division by zero
    0xC00000FD,  # A stack overflow
    0xC0000374,  # A corrupted heap
    0xC0000409,  # A buffer overrun
)
_SECONDS_TO_END = 5
_Returned = TypeVar("_Returned")
_Step = TypeVar("_Step")
_Item = TypeVar("_Item")


class ChildDied(Exception):
    """A child process ended without an answer."""

    def __init__(self, *, has_crashed: bool) -> None:
        super().__init__()
        self.has_crashed = has_crashed
        """Whether a fault in its own C code ended the child, as a damaged file can cause.

        Any other end, such as a kill for lack of memory, says nothing about the file.
        """


class ChildProcess(Generic[_Returned]):
    """A function that runs in a child process, one call at a time, or in this process where no child can be started.

    The function, its arguments and what it returns or raises are pickled. The child imports the function's module, so
    that should import little. The child starts when it is first needed. One that has died stays dead until `close`.
    """

    def __init__(
        self, function: Callable[..., _Returned], set_up: Callable[[], None] | None = None, *, is_heard: bool = False
    ) -> None:
        """`set_up` runs first in a child, and never in this process. `is_heard` keeps what is needed for `printed`."""
        self._function = function
        self._pickled_functions = pickle.dumps((function, set_up))  # Now, before any call here can change them.
        self._is_heard = is_heard
        self._process: subprocess.Popen[bytes] | None = None
        self._printed: IO[bytes] | None = None
        self._is_ready = False
        self._unanswered: tuple[object, ...] | None = None
        """The arguments of the call that is under way."""

    def call(self, *arguments: object) -> _Returned:
        """Call the function. Raises what it raises, or `ChildDied`."""
        self.begin(*arguments)
        return self.result()

    def begin(self, *arguments: object) -> None:
        """Set the child to work on a call, without waiting for its `result`. An unanswered call is given up."""
        if self._unanswered is not None:
            self.close()
        self._unanswered = arguments
        if self.start():
            if self._printed:
                self._printed.seek(0)  # The child shares this position.
                self._printed.truncate()
            self._send(arguments)

    def result(self) -> _Returned:
        """Wait for the call that was begun. Raises what the function raises, or `ChildDied`."""
        assert self._unanswered is not None
        if not self._process:
            arguments, self._unanswered = self._unanswered, None
            return self._function(*arguments)
        returned: _Returned
        _, returned = self._receive()
        return returned

    def steps(self: "ChildProcess[Generator[_Step, None, None]]", *arguments: object) -> Generator[_Step, None, None]:
        """Call a function that is a generator, and yield each of its steps as it comes."""
        self.begin(*arguments)
        if not self._process:
            yield from _with_interrupts_held(self.result())
            return
        kind, step = self._receive()
        while kind == child_program.STEP:
            yield step
            kind, step = self._receive()

    def follow(self, on_step: Callable[[Any], None]) -> _Returned:
        """Wait for a call that was begun in a child with `SENDER` as its last argument. `on_step` gets each step."""
        kind, value = self._receive()
        while kind == child_program.STEP:
            on_step(value)
            kind, value = self._receive()
        returned: _Returned = value
        return returned

    def hang_up(self) -> None:
        """Close the child's input, as the end of this process would. Another thread may be waiting for its answer."""
        if (process := self._process) and process.stdin:
            with suppress(OSError):
                process.stdin.close()

    def kill(self) -> None:
        """End the child at once, so that a thread that waits for its answer gets `ChildDied`."""
        if process := self._process:
            process.kill()

    def printed(self) -> str:
        """What a child that `is_heard` has printed since the latest call began. Ask when that call has ended."""
        if not self._printed:
            return ""
        self._printed.seek(0)
        return self._printed.read().decode("ascii", "replace")

    def start(self) -> bool:
        """Start the child, unless that is done, without waiting for it. False where no Python can be started."""
        if not self._process:
            with interrupts_held():  # Or the child could be left running.
                if self._is_heard and not self._printed:
                    self._printed = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (`close` closes it.)
                self._process = _started_python(stderr=self._printed or subprocess.DEVNULL)
            if self._process:
                self._send(self._pickled_functions)
        return self._process is not None

    def is_ready(self) -> bool:
        """Start the child and wait for it. False if there is none, or if it ended before it was set up."""
        if self.start() and not self._is_ready:
            assert self._process and self._process.stdout
            # Python may have printed something while it started.
            self._is_ready = any(line.endswith(child_program.READY) for line in self._process.stdout)
        return self._is_ready

    def close(self) -> None:
        """End the child at once. The next call starts a new one."""
        if self._process:
            self._process.kill()
            with suppress(OSError, ValueError), self._process:  # Its exit waits, also if `communicate` cannot.
                self._process.communicate()
        if self._printed:
            self._printed.close()
        self._process = self._printed = self._unanswered = None
        self._is_ready = False

    def _send(self, message: object) -> None:
        assert self._process and self._process.stdin
        with suppress(OSError):  # A child that has ended gives no answer, which `_receive` finds out.
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def _receive(self) -> tuple[str, Any]:
        """The kind and the value of the child's next answer."""
        assert self._process and self._process.stdout
        self.is_ready()
        try:
            kind, value = pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            kind, value = child_program.ERROR, _cause_of_death(self._process)
        if kind != child_program.STEP:
            self._unanswered = None
        if kind == child_program.ERROR:
            raise value
        return kind, value


def in_a_child(function: Callable[..., _Returned], subject: object, *arguments: object) -> _Returned:
    """Call a function once in a child, so that its memory is given back. `subject` is named if the child dies."""
    try:
        with closing(ChildProcess(function)) as child:
            return child.call(*arguments)
    except ChildDied:
        raise process_stopped(subject) from None


def map_in_processes(
    work: Callable[[_Item], _Returned],
    items: Iterable[_Item],
    most_children: int,
    if_one_dies: Callable[[_Item], CannotRun],
) -> Generator[_Returned, None, None]:
    """What `work` returns for each item, in order. Each core gets a child, since threads take turns at Python.

    Each child keeps one copy of `work`. Where a child cannot be set up, its thread does the work itself.
    """
    items = iter(items)
    first_two = list(islice(items, 2))
    all_items = chain(first_two, items)
    if len(first_two) < 2 or parallel.CORES == 1:  # For speed: a child takes 0.2 s to start.
        yield from map(work, all_items)
        return
    children = [ChildProcess(work) for _ in range(min(parallel.CORES, most_children))]
    idle = list(children)

    def work_on(item: _Item) -> _Returned:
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


def _started_python(stderr: IO[bytes] | int) -> subprocess.Popen[bytes] | None:
    if not sys.executable or getattr(sys, "frozen", False):  # The executable is then someone else's program.
        return None
    try:
        return subprocess.Popen(
            # With -P nothing is imported from the working folder, which may be a stranger's package.
            [sys.executable, "-P", "-W", "ignore", child_program.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stderr,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None


def _cause_of_death(process: subprocess.Popen[bytes]) -> MemoryError | ChildDied:
    try:
        status = process.wait(_SECONDS_TO_END)
    except subprocess.TimeoutExpired:
        return ChildDied(has_crashed=False)
    if status == child_program.OUT_OF_MEMORY:
        return MemoryError()
    if sys.platform == "win32":
        return ChildDied(has_crashed=status in _CRASHES_ON_WINDOWS)
    return ChildDied(has_crashed=-status in (getattr(signal, name) for name in _SIGNALS_OF_A_CRASH))


def _with_interrupts_held(steps: Generator[_Step, None, None]) -> Generator[_Step, None, None]:
    """The same steps, with Ctrl-C striking only between them, and so never in a library's callback."""
    with closing(steps):
        while True:
            try:
                with interrupts_held():
                    step = next(steps)
            except StopIteration:
                return
            yield step
