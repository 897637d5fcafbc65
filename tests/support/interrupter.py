"""A program that runs a command many times, and gives it Ctrl-C at another moment each time.

    python -m tests.support.interrupter COUNT ARGUMENT...

The command writes to `out` in the working folder. That is then renamed, to `calm` after the run that is left in peace,
and to its moment after each of the others. A moment is a number of calls of Python functions, so the signal also
strikes in callbacks and finalizers. `statuses.json` gets the exit status of each run that was struck, by its moment.
"""

import json
import random
import signal
import sys
from pathlib import Path

from fd2avid.cli import program


def run(moment, folder_name):
    """The exit status, and how many calls were counted."""
    calls = 0

    def count(frame, event, argument):
        nonlocal calls
        # Python's own locks and queues are not made to be interrupted at every call.
        if event == "call" and not frame.f_code.co_filename.endswith(("threading.py", "queue.py")):
            calls += 1
            if calls == moment:
                signal.raise_signal(signal.SIGINT)

    Path("out").mkdir()
    sys.setprofile(count)
    try:
        status = program._run_command() or 0
    finally:
        sys.setprofile(None)
    Path("out").rename(folder_name)
    return status, calls


def main():
    count = int(sys.argv.pop(1))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    run(None, "first")  # It imports the libraries, which takes most of its calls.
    calm_status, calm_calls = run(None, "calm")
    anywhere = random.Random(count).sample(range(100, calm_calls), count)
    while_delivering = random.Random(count).sample(range(calm_calls * 9 // 10, calm_calls), count // 3)
    statuses = {"calm": calm_status}
    for moment in sorted({*anywhere, *while_delivering}):
        status, calls = run(moment, str(moment))
        if calls >= moment:
            statuses[moment] = status
    Path("statuses.json").write_text(json.dumps(statuses))


if __name__ == "__main__":
    main()
