"""The pages of a PDF file as pictures, drawn by PDFium, with a warning on whatever they do not show."""

import threading
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from fd2avid.documents.making.pages import DPI, Page, is_blank
from fd2avid.documents.making.pdf_annotations import has_annotations, read_annotations
from fd2avid.documents.making.pdf_drawing import draw, fonts_of
from fd2avid.documents.making.pdf_structure import Structure, read_structure
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import listing
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.system import open_to_read

_END_BYTES = 4096
_FILLING = b"\0\t\n\r "
"""A scanner or a database may put so much of it after the file's end that no reader finds the end."""
_XFA_FORMS = (pdfium.FORMTYPE_XFA_FULL, pdfium.FORMTYPE_XFA_FOREGROUND)
_ONE_THREAD_AT_A_TIME = threading.Lock()  # PDFium demands it.


def pdf_pages(file: NamedFile, findings: Findings) -> Generator[Page, None, None]:
    """Raises `Unreadable` if the file is encrypted or damaged."""
    with open_to_read(file.path) as opened:
        content = opened.read()  # If PDFium reads the file, a read that fails only leaves something off the page.
    content = content.rstrip(_FILLING)
    _check_end(content, file)
    try:
        with _ONE_THREAD_AT_A_TIME, closing(pypdfium2.PdfDocument(content)) as document:
            yield from _pages(document, read_structure(content), file.name, findings)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise Unreadable(rules.ENCRYPTED_SOURCE, file.name) from None
        raise Unreadable(rules.UNREADABLE_SOURCE, file.name, format="PDF", value=str(error)) from None


def _check_end(content: bytes, file: NamedFile) -> None:
    """PDFium would draw what is left of a file that is cut, and say nothing of the rest."""
    _, end_mark, after = content[-_END_BYTES:].rpartition(b"%%EOF")
    if not end_mark or b" obj" in after:
        raise Unreadable(rules.CUT_SOURCE, file.name)


def _pages(document: Any, structure: Structure, file: str, findings: Findings) -> Iterator[Page]:
    has_all_pages = len(document) == len(structure.units)
    if structure.is_faulty or not has_all_pages or not pdfium.FPDF_DocumentHasValidCrossReferenceTable(document):
        findings.add(rules.PDF_REPAIRED, file)
    _turn_on_form_fields(document)
    blank_pages = []
    annotated_pages = []
    missing_fonts: set[str] = set()
    for number in range(1, len(document) + 1):
        with closing(document[number - 1]) as page:
            drawing = draw(page, structure.units.get(number, 1))
            if has_annotations(page):
                annotated_pages.append(number)
            if structure.missing_fonts:  # For speed
                missing_fonts |= structure.missing_fonts & fonts_of(page)
        if drawing.dpi < DPI:
            findings.add(rules.PAGE_MADE_SMALLER, file, page=number, dpi=f"{drawing.dpi:g}")
        if drawing.lacks_a_picture:
            findings.add(rules.PDF_PICTURE_LEFT_OUT, file, page=number)
        if is_blank(drawing.image):
            blank_pages.append(str(number))
        yield Page(drawing.image, (drawing.dpi, drawing.dpi), share=number / len(document))
    if missing_fonts:
        findings.add(rules.PDF_FONT_MISSING, file, fonts=", ".join(sorted(missing_fonts)))
    if blank_pages:
        findings.extend([listing(rules.BLANK_PAGES, file, "pages", blank_pages)])
    _report_what_is_left_out(document, structure, annotated_pages, file, findings)


def _turn_on_form_fields(document: Any) -> None:
    """`init_forms` does nothing unless the catalog lists a form, which it does not for pages copied out of one."""
    settings = pdfium.FPDF_FORMFILLINFO(version=2)
    environment = pdfium.FPDFDOC_InitFormFillEnvironment(document, settings)
    assert environment
    document.formenv = pypdfium2.PdfFormEnv(environment, settings)


def _report_what_is_left_out(
    document: Any, structure: Structure, annotated_pages: list[int], file: str, findings: Findings
) -> None:
    pages_by_kind: dict[str, list[str]] = {}
    for number in annotated_pages:
        annotations = read_annotations(document, number)
        for kind in annotations.left_out:
            pages_by_kind.setdefault(kind, []).append(str(number))
        if annotations.cut_fields:
            findings.add(rules.PDF_ANSWER_NOT_SHOWN, file, page=number, fields=", ".join(annotations.cut_fields))
    parts = [f"{kind} ({', '.join(pages)})" for kind, pages in pages_by_kind.items()]
    parts += [f"'{name}'" for name in structure.attachments]
    if document.get_formtype() in _XFA_FORMS:
        parts.append("XFA")
    if parts:
        findings.add(rules.PDF_PARTS_LEFT_OUT, file, parts=", ".join(parts))
    if structure.hidden_layers:
        findings.add(rules.PDF_LAYERS_LEFT_OUT, file, layers=", ".join(structure.hidden_layers))
