"""Drawing one page of a PDF file: at which resolution, and whether black and white will do."""

import math
from contextlib import closing
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium
from PIL import Image, ImageChops, ImageFilter

from fd2avid.documents.making.pages import DPI, bands, shallowest
from fd2avid.documents.making.pdf_annotations import has_annotations
from fd2avid.model import limits
from fd2avid.storage.memory import require_memory

_POINTS_IN_AN_INCH = 72
_LONGEST_SIDE = 30_000  # In pixels. PDFium draws text no further out than 32,767.
_FINEST_SCAN_DPI = 1200
_LEAST_SHARE_OF_A_SCAN = 0.5  # Of the page's area
_DEEPEST_FORM = 100  # PDFium itself draws no deeper than 64.
_FAINTEST_MARK = 8  # In levels of grey
_BYTES_TO_DRAW_A_PIXEL = 8
_BYTES_TO_DECODE_A_BYTE = 6  # JPEG 2000 needs the most.
_LARGEST_DEPTH = 32


class Drawing(NamedTuple):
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
    """In the page's units. 0 if the picture lies in a form XObject, which has units of its own."""


def draw(page: Any, unit: float) -> Drawing:
    """`unit` is the page's UserUnit. Raises `MemoryError` where PDFium would leave a picture out for lack of memory."""
    width, height = (side * unit / _POINTS_IN_AN_INCH for side in page.get_size())
    pictures = _pictures_of(page)
    wanted_dpi = max([DPI, *(_dpi_if_a_scan(picture, unit, width * height) for picture in pictures)])
    dpi = min(wanted_dpi, _highest_dpi(width, height))
    largest_picture = max((each.pixels * (each.depth or _LARGEST_DEPTH) // 8 for each in pictures), default=0)
    needed = largest_picture * _BYTES_TO_DECODE_A_BYTE + int(width * height * dpi**2) * _BYTES_TO_DRAW_A_PIXEL
    scale = dpi * unit / _POINTS_IN_AN_INCH * (1 - 1e-7)  # Pixels are rounded up, and 3300.0000001 must not give 3301.

    require_memory(needed)
    image = _in_black_and_white(page, scale) or _rendered(page, scale)
    return Drawing(image, dpi, lacks_a_picture=any(not picture.depth for picture in pictures))


def fonts_of(page: Any) -> set[str]:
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
    """The most at which a page of that many inches stays within the limits."""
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
