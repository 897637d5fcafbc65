"""Checking batches side by side."""

from collections.abc import Generator, Iterable

from fd2avid.findings.errors import CannotRun
from fd2avid.storage.processes import map_in_processes
from fd2avid.validation.documents.batch import Batch, CheckedBatch, check_batch

_MOST_CHILDREN = 8
"""Each takes about 40 MB, and the page that it decodes."""


def check_batches(batches: Iterable[Batch]) -> Generator[CheckedBatch, None, None]:
    """The result of each batch, in order."""
    return map_in_processes(check_batch, batches, _MOST_CHILDREN, if_one_dies=_died_on)


def _died_on(batch: Batch) -> CannotRun:
    first, last = batch.entries[0].path, batch.entries[-1].path
    return CannotRun(
        f"The process that checked {first} to {last} died. It may have run out of memory.",
        f"Processen, der kontrollerede {first} til {last}, døde. Den kan have manglet hukommelse.",
    )
