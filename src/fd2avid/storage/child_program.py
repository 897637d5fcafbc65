"""The program that every `ChildProcess` runs. It imports little, since each child would have to wait for that.

It reads pickles from its standard input: first the function and its set-up, and then the arguments of each call. It
writes the line `READY`, and then pickled pairs: for each call any `STEP`s, and last the `RESULT` or the `ERROR`.
"""

import os
import pickle
import sys
from collections.abc import Callable
from functools import partial
from types import GeneratorType
from typing import IO

READY = b"fd2avid is ready\n"
STEP, RESULT, ERROR = "step", "result", "error"
SENDER = "\0sender"
"""An argument in whose place the function gets another function, which sends a `STEP`. It must be the last."""
OUT_OF_MEMORY = 12
"""The exit status of a child that ran out of memory."""


def _serve() -> None:
    # The standard output is for the answers alone. What a library prints goes to standard error.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    function, set_up = pickle.loads(pickle.load(sys.stdin.buffer))
    if set_up:
        set_up()
    answers.write(READY)
    answers.flush()
    while True:  # When the parent has gone, `load` fails, and that ends the program.
        _answer(function, pickle.load(sys.stdin.buffer), answers)


def _answer(function: Callable[..., object], arguments: tuple[object, ...], answers: IO[bytes]) -> None:
    def send(kind: str, value: object) -> None:
        pickle.dump((kind, value), answers)
        answers.flush()

    if arguments and isinstance(arguments[-1], str) and arguments[-1] == SENDER:
        arguments = (*arguments[:-1], partial(send, STEP))
    try:
        result = function(*arguments)
        if isinstance(result, GeneratorType):
            for step in result:
                send(STEP, step)
            result = None
    except MemoryError:
        raise
    except Exception as error:  # The parent raises it.
        send(ERROR, error)
    else:
        send(RESULT, result)


if __name__ == "__main__":
    try:
        _serve()
    except MemoryError:
        os._exit(OUT_OF_MEMORY)  # An orderly exit would need memory too.
