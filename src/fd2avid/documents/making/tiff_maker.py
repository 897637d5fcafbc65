"""PDF files and pictures are made into TIFF files in a child process.

So Ctrl-C strikes at once and never in a library's callback, PDFium's abort for lack of memory does not take the run
with it, and what libtiff prints can be read. A Word or OpenDocument text is first made into a PDF file.
"""

import shutil
import signal
from collections.abc import Callable, Generator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from fd2avid.documents.formats import FORMATS, faults_of_encoding, format_of
from fd2avid.documents.images.pillow_process import libtiff_complaint
from fd2avid.documents.making.libreoffice import as_pdf
from fd2avid.documents.making.pages import write_pages
from fd2avid.documents.making.pictures import TIFF_FORMATS, picture_pages, set_up_pillow
from fd2avid.documents.making.word_files import word_format_of
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable, process_stopped
from fd2avid.findings.finding import Finding
from fd2avid.model.arguments import NamedFile
from fd2avid.order import signatures
from fd2avid.storage.child_process import ChildDied, ChildProcess
from fd2avid.storage.requirements import require
from fd2avid.storage.system import open_to_read

_EXTENSIONS = {found: extension for extension, found in FORMATS.items()}
_LACKS_A_DECODER = "support is not configured"


class _Outcome(NamedTuple):
    """How the making of a document ended."""

    is_written: bool
    findings: tuple[Finding, ...]


class TiffMaker:
    """Makes all of a run's TIFF files, in one child process."""

    def __init__(self, needed_by: str) -> None:
        """`needed_by` is the command or the action that a missing extra is said to be needed by."""
        self._needed_by = needed_by
        self._child = ChildProcess(_write_document, _set_up, is_heard=True)

    def close(self) -> None:
        self._child.close()

    def copy_or_write(
        self, file: NamedFile, folder: Path, progress: Callable[[float], None], findings: Findings
    ) -> str | None:
        """Make a document in `folder` of any file, by its content. One in a permitted format is copied unchecked.

        Returns the extension of the document's files, or None if none could be written.
        """
        with open_to_read(file.path) as opened:
            head = opened.read(signatures.HEAD_BYTES)
            found = format_of(head)
            is_to_be_saved_again = found == signatures.TIFF and faults_of_encoding(opened, file.path.stat().st_size)
            if found in _EXTENSIONS and not is_to_be_saved_again:
                opened.seek(0)
                with (folder / f"1.{_EXTENSIONS[found]}").open("wb") as copy:
                    shutil.copyfileobj(opened, copy)
                return _EXTENSIONS[found]
        if not head:
            findings.add(rules.CUT_SOURCE, file.name)
            return None
        return "tif" if self.write(file, found, folder, progress, findings) else None

    def write(
        self, file: NamedFile, found: str | None, folder: Path, progress: Callable[[float], None], findings: Findings
    ) -> bool:
        """Make a document in `folder` of a file whose first bytes say `found`. Say whether it could be written."""
        try:
            word_format = word_format_of(file)
            if word_format or found == "PDF":
                require("pypdfium2", self._needed_by)
                require("pikepdf", self._needed_by)
            if not word_format:
                return self._write_in_child(file, found, folder, progress, findings)
            with as_pdf(file, word_format) as pdf:
                findings.add(rules.TEXT_CONVERTED, file.name)
                return self._write_in_child(pdf, "PDF", folder, progress, findings)
        except Unreadable as fault:
            fault.report(findings)
            return False

    def _write_in_child(
        self, file: NamedFile, found: str | None, folder: Path, progress: Callable[[float], None], findings: Findings
    ) -> bool:
        try:
            with closing(self._child.steps(file, found, folder, findings.fresh())) as steps:
                for step in steps:
                    if isinstance(step, _Outcome):
                        outcome = step
                    else:
                        progress(step)
        except ChildDied:
            # Not even a crash is held against the file, since that is how PDFium ends when it lacks memory.
            raise process_stopped(file.name) from None
        # libtiff only prints its errors. Pillow then fails without a reason, or goes on with the rows that it got.
        complaint = libtiff_complaint(self._child.printed()) if found in TIFF_FORMATS else ""
        if _LACKS_A_DECODER in complaint and not outcome.is_written:
            findings.add(rules.PICTURE_NOT_SUPPORTED, file.name, format=found, reason=complaint)
            return False
        findings.extend(outcome.findings)
        if complaint and outcome.is_written:
            findings.add(rules.PICTURE_FAULTY, file.name, reason=complaint)
        return outcome.is_written


def _set_up() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent gets Ctrl-C too, and ends this process.
    set_up_pillow()


def _write_document(
    file: NamedFile, found: str | None, folder: Path, findings: Findings
) -> Generator[float | _Outcome, None, None]:
    """The child's work. It yields the share that is done after each page, and last the outcome."""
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
    yield _Outcome(is_written, findings.all())
