"""The program that `verbs/processes.py` starts.

It reads a pickled function, and then pickled items. It answers each with the function's result or its exception.
"""

import os
import pickle
import sys

READY = "ready"


def _main() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # What a library prints must not get among the answers.
    work = pickle.load(sys.stdin.buffer)

    answer: object = READY
    while True:
        pickle.dump(answer, answers)
        answers.flush()
        item = pickle.load(sys.stdin.buffer)  # This ends the program when the parent has gone.
        try:
            answer = work(item)
        except Exception as error:  # The parent raises it.
            answer = error


if __name__ == "__main__":
    _main()
