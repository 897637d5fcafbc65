"""The program that `storage/processes.py` starts.

It reads a pickled function, and then pickled items. It answers each with the function's result or its exception.
"""

import pickle
import sys

from fd2avid.storage.child_process import pipe_for_answers

READY = "ready"


def _main() -> None:
    answers = pipe_for_answers()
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
