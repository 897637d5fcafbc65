"""The program that `workers` starts. It reads pickled batches, and answers each with its result or its exception."""

import os
import pickle
import sys

READY = "ready"


def _main() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # What a library prints must not get among the answers.
    from fd2avid.verbs.validate.documents.batch import check_batch

    answer: object = READY
    while True:
        pickle.dump(answer, answers)
        answers.flush()
        batch = pickle.load(sys.stdin.buffer)  # This ends the program when the parent has gone.
        try:
            answer = check_batch(batch)
        except Exception as error:  # The parent raises it.
            answer = error


if __name__ == "__main__":
    _main()
