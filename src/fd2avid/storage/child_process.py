"""Starting a second Python that runs one of fd2avid's modules, and talks through its standard input and output.

`multiprocessing` will not do for the library: it runs the caller's script again in each child, unless that script
guards against it. A child of this kind also ends when its parent does, since its input then closes.
"""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from types import ModuleType
from typing import IO

Child = subprocess.Popen[bytes]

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


def start_child(module: ModuleType, stderr: int) -> Child | None:
    """Run the module as a program. `stderr` is as for `Popen`. None where no Python can be started."""
    if not sys.executable or getattr(sys, "frozen", False):  # The executable is then someone else's program.
        return None
    try:
        return subprocess.Popen(
            # With -P nothing is imported from the working folder, which may be a stranger's package.
            [sys.executable, "-P", "-W", "ignore", str(module.__file__)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stderr,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None


def pipe_for_answers() -> IO[bytes]:
    """In a child: its standard output, for its answers alone. What a library prints then goes to standard error."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return answers


def stop_child(child: Child) -> None:
    """End it at once, and close its pipes."""
    child.kill()
    with suppress(OSError, ValueError):
        child.communicate()


def has_crashed(child: Child) -> bool:
    """Whether a child that has stopped answering was ended by a fault in its own C code, as a damaged file can cause.

    Any other end, such as a kill for lack of memory, says nothing about the file. Ask before `stop_child`.
    """
    try:
        status = child.wait(_SECONDS_TO_END)
    except subprocess.TimeoutExpired:
        return False
    if sys.platform == "win32":
        return status in _CRASHES_ON_WINDOWS
    return -status in (getattr(signal, name) for name in _SIGNALS_OF_A_CRASH)
