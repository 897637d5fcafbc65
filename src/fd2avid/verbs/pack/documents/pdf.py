"""The pages of a PDF file as pictures, drawn by PDFium."""

import math
import os
import threading
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import IO, Any

import pypdfium2
import pypdfium2.raw as pdfium
from PIL import Image

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.storage.system import open_to_read
from fd2avid.verbs.pack.documents.pages import DPI, Page, is_blank, shallowest
from fd2avid.verbs.pack.meter import Meter
from fd2avid.verbs.pack.study.study_file import NamedFile
from fd2avid.verbs.pack.wording import listing

_POINTS_IN_AN_INCH = 72
_LONGEST_SIDE = 30_000  # In pixels. PDFium draws text no further out than 32,767.
_END_BYTES = 4096
_NOT_SHOWN = (pdfium.FPDF_ANNOT_TEXT, pdfium.FPDF_ANNOT_FILEATTACHMENT)
_ONE_THREAD_AT_A_TIME = threading.Lock()  # PDFium demands it.


def pdf_pages(file: NamedFile, meter: Meter, findings: Findings) -> Generator[Page, None, None]:
    """Raises `Unreadable` if the file is encrypted or damaged."""
    with _ONE_THREAD_AT_A_TIME, open_to_read(file.path) as opened:
        _check_end(opened, file)
        try:
            with closing(pypdfium2.PdfDocument(opened)) as document:
                yield from _pages(document, file.name, meter, findings)
        except pypdfium2.PdfiumError as error:
            if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
                raise Unreadable(rules.ENCRYPTED_SOURCE, file.name) from None
            raise Unreadable(rules.UNREADABLE_SOURCE, file.name, format="PDF", value=str(error)) from None


def _check_end(opened: IO[bytes], file: NamedFile) -> None:
    """PDFium would draw what is left of a file that is cut, and say nothing of the rest."""
    size = opened.seek(0, os.SEEK_END)
    opened.seek(max(size - _END_BYTES, 0))
    _, end_mark, after = opened.read().rpartition(b"%%EOF")
    if not end_mark or b" obj" in after:
        raise Unreadable(rules.CUT_SOURCE, file.name)
    opened.seek(0)


def _pages(document: Any, file: str, meter: Meter, findings: Findings) -> Iterator[Page]:
    if not pdfium.FPDF_DocumentHasValidCrossReferenceTable(document):
        findings.add(rules.PDF_REPAIRED, file)
    has_hidden_parts = document.count_attachments() or document.get_formtype() == pdfium.FORMTYPE_XFA_FULL
    if document.get_formtype() == pdfium.FORMTYPE_ACRO_FORM:
        document.init_forms()  # Otherwise the answers in a form are not drawn.
    blank_pages = []
    for number in range(1, len(document) + 1):
        with closing(document[number - 1]) as page:
            has_hidden_parts = has_hidden_parts or _has_comments(page)
            dpi = _resolution(*page.get_size())
            image = _drawn(page, dpi)
        if dpi < DPI:
            findings.add(rules.PAGE_MADE_SMALLER, file, page=number, dpi=f"{dpi:g}")
        if is_blank(image):
            blank_pages.append(str(number))
        yield Page(image, (dpi, dpi))
        meter.move(number / len(document))
    if has_hidden_parts:
        findings.add(rules.PDF_PARTS_LEFT_OUT, file)
    if blank_pages:
        findings.extend([listing(rules.BLANK_PAGES, file, "pages", blank_pages)])


def _resolution(width: float, height: float) -> float:
    """The most, up to `DPI`, at which a page of that many points stays within the limits."""
    by_area = math.sqrt(limits.PAGE_PIXELS / max(width * height, 1))
    by_side = _LONGEST_SIDE / max(width, height, 1)
    most = min(by_area, by_side) * _POINTS_IN_AN_INCH
    return min(DPI, math.floor(most) or most)


def _drawn(page: Any, dpi: float) -> Image.Image:
    """Smooth edges are grey. So a page is first drawn without, to see whether black and white is all that it has."""
    scale = dpi / _POINTS_IN_AN_INCH * (1 - 1e-7)  # Pixels are rounded up, and 3300.0000001 must not give 3301.
    for is_sharp in (True, False):
        options = {"no_smoothtext": is_sharp, "no_smoothpath": is_sharp, "no_smoothimage": is_sharp}
        with closing(page.render(scale=scale, **options)) as bitmap:
            image = shallowest(bitmap.to_pil())
        if image.mode == "1":
            break
    return image


def _has_comments(page: Any) -> bool:
    for number in range(pdfium.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium.FPDFPage_GetAnnot(page, number)
        subtype = pdfium.FPDFAnnot_GetSubtype(annotation)
        has_text = pdfium.FPDFAnnot_GetStringValue(annotation, b"Contents", None, 0) > len("\0".encode("utf-16-le"))
        pdfium.FPDFPage_CloseAnnot(annotation)
        if subtype in _NOT_SHOWN or (subtype == pdfium.FPDF_ANNOT_HIGHLIGHT and has_text):
            return True
    return False
