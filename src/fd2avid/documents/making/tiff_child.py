"""The program that `tiff_process` starts, which makes TIFF files of PDF files and pictures.

It reads pickled requests. It answers each with the share that is done after each page, and then with an `Outcome`, or
with the exception that stopped it.
"""

import pickle
import signal
import sys
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from fd2avid.documents.making.pages import write_pages
from fd2avid.documents.making.pictures import picture_pages, set_up_pillow
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Finding
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.child_process import pipe_for_answers


class TiffRequest(NamedTuple):
    """A file to make a document of."""

    file: NamedFile
    found: str | None
    """What its first bytes say that it is."""
    folder: Path
    findings: Findings
    """An empty collection with the run's settings."""


class Outcome(NamedTuple):
    """How a request ended."""

    is_written: bool
    findings: tuple[Finding, ...]


def steps(request: TiffRequest) -> Generator[float | Outcome, None, None]:
    """Write a page at a time."""
    file, found, folder, findings = request
    if found == "PDF":
        from fd2avid.documents.making.pdf import pdf_pages  # It needs the extra "pack".

        pages = pdf_pages(file, findings)
    else:
        pages = picture_pages(file, found, findings)
    is_written = True
    try:
        with closing(pages):
            yield from write_pages(pages, folder)
    except Unreadable as fault:
        fault.report(findings)
        is_written = False
    yield Outcome(is_written, findings.all())


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent gets Ctrl-C too, and ends this process.
    set_up_pillow()
    answers = pipe_for_answers()

    def answer(message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    while True:
        request = pickle.load(sys.stdin.buffer)  # This ends the program when the parent has gone.
        try:
            for step in steps(request):
                answer(step)
        except Exception as error:  # The parent raises it.
            answer(error)


if __name__ == "__main__":
    from fd2avid.documents.making import tiff_child  # Pickle must know `Outcome` by the module's own name.

    tiff_child._main()
