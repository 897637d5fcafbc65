"""PDF files and pictures are made into TIFF files in a process of their own.

So Ctrl-C strikes at once and never in a library's callback, PDFium's abort for lack of memory does not take the run
with it, and what libtiff prints can be read.
"""

import pickle
import tempfile
from collections.abc import Callable, Generator
from contextlib import closing, suppress

from fd2avid.documents.images.pillow_process import libtiff_complaint
from fd2avid.documents.making import tiff_child
from fd2avid.documents.making.pictures import TIFF_FORMATS
from fd2avid.documents.making.tiff_child import Outcome, TiffRequest
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import process_stopped
from fd2avid.storage.child_process import Child, start_child, stop_child
from fd2avid.storage.interrupts import interrupts_held

_LACKS_A_DECODER = "support is not configured"


class TiffProcess:
    """One child for all of a run's documents. Where none can be started, the work is done in this process."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._printed = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (`close` closes it.)

    def close(self) -> None:
        if self._child:
            stop_child(self._child)
        self._printed.close()

    def write(self, request: TiffRequest, progress: Callable[[float], None], findings: Findings) -> bool:
        """Say whether the document could be written."""
        with interrupts_held():  # Or the child could be left running.
            self._child = self._child or start_child(tiff_child, stderr=self._printed.fileno())
        printed_before = self._printed.tell()
        with closing(_steps_in(self._child, request) if self._child else _steps_here(request)) as steps:
            while not isinstance(step := next(steps), Outcome):
                progress(step)
        self._printed.seek(printed_before)
        printed = self._printed.read().decode("ascii", "replace")
        _report(step, request, printed if request.found in TIFF_FORMATS else "", findings)
        return step.is_written


def _report(outcome: Outcome, request: TiffRequest, printed_by_libtiff: str, findings: Findings) -> None:
    """libtiff only prints its errors. Pillow then fails without a reason, or goes on with the rows that it got."""
    complaint = libtiff_complaint(printed_by_libtiff.partition("\n")[0])
    if _LACKS_A_DECODER in complaint and not outcome.is_written:
        findings.add(rules.PICTURE_NOT_SUPPORTED, request.file.name, format=request.found, reason=complaint)
        return
    findings.extend(outcome.findings)
    if complaint and outcome.is_written:
        findings.add(rules.PICTURE_FAULTY, request.file.name, reason=complaint)


def _steps_in(child: Child, request: TiffRequest) -> Generator[float | Outcome, None, None]:
    assert child.stdin and child.stdout
    with suppress(OSError):  # It has ended, and so gives no answer.
        pickle.dump(request, child.stdin)
        child.stdin.flush()
    while True:
        try:
            answer = pickle.load(child.stdout)
        except (EOFError, pickle.UnpicklingError):
            # Not even a crash is held against the file, since that is how PDFium ends when it lacks memory.
            raise process_stopped(request.file.name) from None
        if isinstance(answer, Exception):
            raise answer
        yield answer


def _steps_here(request: TiffRequest) -> Generator[float | Outcome, None, None]:
    with closing(tiff_child.steps(request)) as steps:
        while True:
            with interrupts_held():
                step = next(steps)
            yield step
