"""The pages of a PDF file as pictures, with a warning on whatever they do not show.

PDFium draws each page, at the resolution that it needs, and in black and white where that will do. qpdf reads what
PDFium does not tell of the file. `pdf_annotations.py` judges the comments and form fields.
"""

import io
import math
import re
import threading
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

import pikepdf
import pypdfium2
import pypdfium2.raw as pdfium
from pikepdf import Array, Dictionary, Name, Stream
from PIL import Image, ImageChops, ImageFilter

from fd2avid.documents.making.pages import DPI, Page, bands, is_blank, shallowest
from fd2avid.documents.making.pdf_annotations import has_annotations, read_annotations
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings, listing
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.requirements import require_memory
from fd2avid.storage.system import open_to_read

_LOSS_OF_DATA = re.compile("error decoding stream|output may still be valid|file is damaged|expected endstream")
_FILTERS_TO_TRY = {
    *("/FlateDecode", "/LZWDecode", "/ASCII85Decode", "/ASCIIHexDecode", "/RunLengthDecode", "/DCTDecode"),
    *("/Fl", "/LZW", "/A85", "/AHx", "/RL", "/DCT"),  # The same, for short
}
_FONT_FILES = ("/FontFile", "/FontFile2", "/FontFile3")
_SYMBOLIC = 4  # A font's flag for having other characters than the Latin
_BUILT_INTO_PDFIUM = re.compile("Symbol|ZapfDingbats")

_POINTS_IN_AN_INCH = 72
_LONGEST_SIDE = 30_000  # In pixels. PDFium draws text no further out than 32,767.
_FINEST_SCAN_DPI = 1200
_LEAST_SHARE_OF_A_SCAN = 0.5  # Of the page's area
_DEEPEST_FORM = 100  # PDFium itself draws no deeper than 64.
_FAINTEST_MARK = 8  # In levels of grey
_BYTES_TO_DRAW_A_PIXEL = 8
_BYTES_TO_DECODE_A_BYTE = 6  # JPEG 2000 needs the most.
_LARGEST_DEPTH = 32

_END_BYTES = 4096
_FILLING = b"\0\t\n\r "
"""The bytes of which a scanner or a database may put so many after a file's end that no reader finds the end."""
_XFA_FORMS = (pdfium.FORMTYPE_XFA_FULL, pdfium.FORMTYPE_XFA_FOREGROUND)
_ONE_THREAD_AT_A_TIME = threading.Lock()  # PDFium demands it.


@dataclass
class _Structure:
    """What bears on how the pages are drawn, and what they cannot show."""

    is_faulty: bool = False
    units: dict[int, float] = field(default_factory=dict)
    """Each page's UserUnit, by the page's number: how many points its unit of length is."""
    attachments: list[str] = field(default_factory=list)
    hidden_layers: list[str] = field(default_factory=list)
    missing_fonts: set[str] = field(default_factory=set)
    """The fonts that the file does not embed, and that no font of Latin letters can stand in for."""


class _Drawing(NamedTuple):
    """A page as PDFium drew it."""

    image: Image.Image
    dpi: float
    lacks_a_picture: bool


class _Picture(NamedTuple):
    """A picture on the page."""

    pixels: int
    depth: int
    """The bits of a pixel. 0 if PDFium cannot decode the picture."""
    area: float
    """The picture's area in the page's units. 0 if it lies in a form XObject, which has units of its own."""


def pdf_pages(file: NamedFile, findings: Findings) -> Generator[Page, None, None]:
    """Draw the pages of a PDF file. Raises `Unreadable` if the file is encrypted or damaged."""
    with open_to_read(file.path) as opened:
        content = opened.read()  # If PDFium reads the file, a read that fails only leaves something off the page.
    content = content.rstrip(_FILLING)
    _check_end(content, file)
    try:
        with _ONE_THREAD_AT_A_TIME, closing(pypdfium2.PdfDocument(content)) as document:
            yield from _pages(document, _read_structure(content), file.name, findings)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            raise Unreadable(rules.ENCRYPTED_SOURCE, file.name) from None
        raise Unreadable(rules.UNREADABLE_SOURCE, file.name, format="PDF", value=str(error)) from None


def _check_end(content: bytes, file: NamedFile) -> None:
    """Refuse a file that is cut. PDFium would draw what is left, and say nothing of the rest."""
    _, end_mark, after = content[-_END_BYTES:].rpartition(b"%%EOF")
    if not end_mark or b" obj" in after:
        raise Unreadable(rules.CUT_SOURCE, file.name)


def _pages(document: Any, structure: _Structure, file: str, findings: Findings) -> Iterator[Page]:
    has_all_pages = len(document) == len(structure.units)
    if structure.is_faulty or not has_all_pages or not pdfium.FPDF_DocumentHasValidCrossReferenceTable(document):
        findings.add(rules.PDF_REPAIRED, file)
    _turn_on_form_fields(document)
    blank_pages = []
    annotated_pages = []
    missing_fonts: set[str] = set()
    for number in range(1, len(document) + 1):
        with closing(document[number - 1]) as page:
            drawing = _draw(page, structure.units.get(number, 1))
            if has_annotations(page):
                annotated_pages.append(number)
            if structure.missing_fonts:  # For speed: `_fonts_of` goes through every text on the page.
                missing_fonts |= structure.missing_fonts & _fonts_of(page)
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
    """Let fields be drawn. `init_forms` needs a form in the catalog, which pages that are copied out of one lack."""
    settings = pdfium.FPDF_FORMFILLINFO(version=2)
    environment = pdfium.FPDFDOC_InitFormFillEnvironment(document, settings)
    assert environment
    document.formenv = pypdfium2.PdfFormEnv(environment, settings)


def _report_what_is_left_out(
    document: Any, structure: _Structure, annotated_pages: list[int], file: str, findings: Findings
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


def _draw(page: Any, unit: float) -> _Drawing:
    """Draw a page whose UserUnit is `unit`. Raises `MemoryError` where PDFium would silently leave a picture out."""
    width, height = (side * unit / _POINTS_IN_AN_INCH for side in page.get_size())
    pictures = _pictures_of(page)
    wanted_dpi = max([DPI, *(_dpi_if_a_scan(picture, unit, width * height) for picture in pictures)])
    dpi = min(wanted_dpi, _highest_dpi(width, height))
    largest_picture = max((each.pixels * (each.depth or _LARGEST_DEPTH) // 8 for each in pictures), default=0)
    needed = largest_picture * _BYTES_TO_DECODE_A_BYTE + int(width * height * dpi**2) * _BYTES_TO_DRAW_A_PIXEL
    scale = dpi * unit / _POINTS_IN_AN_INCH * (1 - 1e-7)  # Pixels are rounded up, and 3300.0000001 must not give 3301.

    require_memory(needed)
    image = _in_black_and_white(page, scale) or _rendered(page, scale)
    return _Drawing(image, dpi, lacks_a_picture=any(not picture.depth for picture in pictures))


def _fonts_of(page: Any) -> set[str]:
    """The names of the fonts in which the page has visible text."""
    texts = page.get_objects(filter=[pdfium.FPDF_PAGEOBJ_TEXT], max_depth=_DEEPEST_FORM)
    return {
        text.get_font().get_base_name(errors="replace")
        for text in texts
        if pdfium.FPDFTextObj_GetTextRenderMode(text) != pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
    }


def _pictures_of(page: Any) -> list[_Picture]:
    pictures = []
    for picture in page.get_objects(filter=[pdfium.FPDF_PAGEOBJ_IMAGE], max_depth=_DEEPEST_FORM):
        about = picture.get_metadata()
        left, bottom, right, top = picture.get_bounds()
        area = 0 if picture.level else (right - left) * (top - bottom)
        if pixels := about.width * about.height:
            pictures.append(_Picture(pixels, about.bits_per_pixel, area))
    return pictures


def _dpi_if_a_scan(picture: _Picture, unit: float, square_inches_of_page: float) -> int:
    """The resolution of a black and white scan, at which the page keeps all its pixels. 0 for any other picture."""
    square_inches = picture.area * (unit / _POINTS_IN_AN_INCH) ** 2
    if picture.depth != 1 or square_inches <= square_inches_of_page * _LEAST_SHARE_OF_A_SCAN:
        return 0
    return min(round(math.sqrt(picture.pixels / square_inches)), _FINEST_SCAN_DPI)


def _highest_dpi(width: float, height: float) -> float:
    """The highest resolution at which a page of that many inches stays within the limits."""
    most = min(math.sqrt(limits.PAGE_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))
    return math.floor(most) or most


def _in_black_and_white(page: Any, scale: float) -> Image.Image | None:
    """The page without smooth edges, which are grey. None if it has greys or colours, or would lose a mark."""
    sharp = _rendered(page, scale, no_smoothtext=True, no_smoothpath=True, no_smoothimage=True)
    if sharp.mode != "1":
        return None
    smooth = _rendered(page, scale, no_smoothtext=True)  # Smooth letters lie a little differently, and none is lost.
    if smooth.mode == "1":
        return smooth
    return sharp if smooth.mode == "L" and _has_every_mark(sharp, smooth) else None


def _rendered(page: Any, scale: float, **options: bool) -> Image.Image:
    # Without an alpha channel, the letters in form fields get coloured edges, as for a screen.
    bitmap_format = pdfium.FPDFBitmap_BGRA if has_annotations(page) else pdfium.FPDFBitmap_BGR
    with closing(page.render(scale=scale, force_bitmap_format=bitmap_format, **options)) as bitmap:
        image = bitmap.to_pil()
    return shallowest(image if image.mode == "RGB" else image.convert("RGB"))


def _has_every_mark(sharp: Image.Image, smooth: Image.Image) -> bool:
    """Whether each trace of black or of white in `smooth` has a pixel of that colour close by in `sharp`.

    Without smooth edges, a line or a dot that is thinner than a pixel may fall between two.
    """
    surroundings = sharp.convert("L").filter(ImageFilter.BoxBlur(1))
    is_one_colour = [255 * (level in (0, 255)) for level in range(256)]
    for band in bands(smooth):
        expected = surroundings.crop(band)
        difference = ImageChops.difference(expected, smooth.crop(band))
        if any(difference.histogram(mask=expected.point(is_one_colour))[_FAINTEST_MARK:]):
            return False
    return True


def _read_structure(content: bytes) -> _Structure:
    """Read with qpdf a file that PDFium can open. If qpdf cannot, the file is only faulty."""
    structure = _Structure()
    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            structure.units = {number: _unit_of(page.obj) for number, page in enumerate(pdf.pages, 1)}
            structure.attachments = list(pdf.attachments)
            structure.hidden_layers = _hidden_layers(pdf.Root)
            structure.missing_fonts = {name for item in pdf.objects if (name := _name_if_missing_font(item))}
            structure.is_faulty = _has_lost_data(pdf)
    except (pikepdf.PdfError, pikepdf.PasswordError, RuntimeError, ValueError):
        structure.is_faulty = True
    return structure


def _unit_of(page: Any) -> float:
    unit = page.get("/UserUnit")
    return float(unit) if isinstance(unit, int | Decimal) and unit > 0 else 1


def _hidden_layers(catalog: Any) -> list[str]:
    properties = _dictionary(catalog.get("/OCProperties"))
    when_opened = _dictionary(properties.get("/D"))
    if when_opened.get("/BaseState") == Name.OFF:
        shown = list(_dictionaries(when_opened.get("/ON")))
        hidden = [layer for layer in _dictionaries(properties.get("/OCGs")) if layer not in shown]
    else:
        hidden = list(_dictionaries(when_opened.get("/OFF")))
    return [str(layer.get("/Name", "?")) for layer in hidden]


def _name_if_missing_font(item: Any) -> str | None:
    if not isinstance(item, Dictionary) or item.get("/Type") != Name.Font or item.get("/Subtype") == Name.Type3:
        return None
    font = next(_dictionaries(item.get("/DescendantFonts")), item)
    descriptor = _dictionary(font.get("/FontDescriptor"))
    flags = descriptor.get("/Flags")
    is_composite = item.get("/Subtype") == Name.Type0
    is_symbolic = isinstance(flags, int) and flags & _SYMBOLIC and item.get("/Encoding") != Name.WinAnsiEncoding
    base_font = font.get("/BaseFont")
    if any(key in descriptor for key in _FONT_FILES) or not isinstance(base_font, Name):
        return None
    name = bytes(base_font)[1:].decode(errors="replace")
    return name if is_composite or (is_symbolic and not _BUILT_INTO_PDFIUM.match(name)) else None


def _has_lost_data(pdf: pikepdf.Pdf) -> bool:
    """Whether a stream fails to unpack. Of one that is damaged, PDFium draws the start and says nothing."""
    for item in pdf.objects:
        if isinstance(item, Stream) and _filters_of(item) <= _FILTERS_TO_TRY:
            with suppress(pikepdf.PdfError, pikepdf.DataDecodingError):  # The reason is among the warnings.
                item.get_stream_buffer(pikepdf.StreamDecodeLevel.all)
    complaints = "\n".join(pdf.get_warnings())
    if "bad_alloc" in complaints:
        raise MemoryError
    return bool(_LOSS_OF_DATA.search(complaints))


def _filters_of(stream: Any) -> set[str]:
    filters = stream.get("/Filter", Array())
    return set(map(str, filters)) if isinstance(filters, Array) else {str(filters)}


def _dictionary(item: Any) -> Any:
    """The item if it is a dictionary, and otherwise an empty one, as readers take it."""
    return item if isinstance(item, Dictionary) else Dictionary()


def _dictionaries(items: Any) -> Iterator[Any]:
    if isinstance(items, Array):
        yield from (item for item in items if isinstance(item, Dictionary))
