"""Starting a second Python that runs one of fd2avid's modules, and talks through its standard input and output.

`multiprocessing` will not do for the library: it runs the caller's script again in each child, unless that script
guards against it. A child of this kind also ends when its parent does, since its input then closes.
"""

import os
import subprocess
import sys
from contextlib import suppress
from types import ModuleType

Child = subprocess.Popen[bytes]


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


def stop_child(child: Child) -> None:
    """End it at once, and close its pipes."""
    child.kill()
    with suppress(OSError, ValueError):
        child.communicate()
