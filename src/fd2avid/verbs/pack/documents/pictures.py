"""The frames of a picture as pages. Their pixels are kept, and are never scaled."""

import warnings
from collections.abc import Generator
from typing import cast

from PIL import Image, ImageOps, ImageSequence, UnidentifiedImageError
from PIL.ExifTags import Base as Tag

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.storage.system import open_to_read
from fd2avid.verbs.pack.documents.pages import DPI, Page, shallowest
from fd2avid.verbs.pack.study.study_file import NamedFile

_FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP", "JPEG2000", "AVIF", "PPM")
_TURNED_A_QUARTER = (5, 6, 7, 8)  # Of EXIF's orientations
_FRAMES_OF_A_PHOTO = 0xB002
_LARGEST_IN_16_BITS = 2**16 - 1


def picture_pages(file: NamedFile, found: str | None, findings: Findings) -> Generator[Page, None, None]:
    """`found` is what its first bytes say that it is. Raises `Unreadable` if it is damaged, or is no picture."""
    with open_to_read(file.path) as opened, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # Of a TIFF file that is cut between two pages, Pillow gives the first and only warns.
        warnings.filterwarnings("error", "Corrupt EXIF|Truncated File" if found == "TIFF" else "$^")
        try:
            with Image.open(opened, formats=_available_formats()) as picture:
                for number, frame in enumerate(ImageSequence.Iterator(picture)):
                    if not _is_a_preview(picture, number):
                        yield _page_of(frame, file.name, findings)
        except Exception as error:  # A damaged picture can give any kind.
            kind = found or file.path.suffix or "?"
            is_unknown = isinstance(error, UnidentifiedImageError)
            if is_unknown and (found or "").upper() not in _FORMATS:
                raise Unreadable(rules.UNKNOWN_DOCUMENT_FORMAT, file.name, found=kind) from None
            reason = "its header is faulty" if is_unknown else str(error)
            raise Unreadable(rules.UNREADABLE_SOURCE, file.name, format=kind, value=reason) from None


def _available_formats() -> list[str]:
    Image.init()
    return [name for name in _FORMATS if name in Image.OPEN]


def _is_a_preview(picture: Image.Image, number: int) -> bool:
    """A camera may store a smaller copy of a photograph as a second frame."""
    entries = getattr(picture, "mpinfo", {}).get(_FRAMES_OF_A_PHOTO)
    return bool(number and entries and "Thumbnail" in entries[number]["Attribute"]["MPType"])


def _page_of(frame: Image.Image, file: str, findings: Findings) -> Page:
    is_deep = any(";16" in str(tile.args) for tile in getattr(frame, "tile", ())) and frame.format != "BMP"
    dpi = _resolution(frame)
    profile = frame.info.get("icc_profile")
    image = ImageOps.exif_transpose(frame)
    if image.mode.startswith(("I", "F")):
        is_deep = True
        image = _in_eight_bits(image)
    if is_deep:
        findings.add(rules.DEPTH_REDUCED, file)
    if image.has_transparency_data:
        image = _on_white(image, file, findings)
    if image.mode not in ("1", "L", "RGB", "CMYK"):
        image = image.convert("RGB")
    image = shallowest(image)
    return Page(image, dpi, profile if image.mode in ("RGB", "CMYK") else None)


def _resolution(frame: Image.Image) -> tuple[float, float]:
    """`DPI` across. Pixels that are not square, as those of a fax, keep their shape (5.E.5)."""
    across, down = map(float, frame.info.get("dpi", (1, 1)))
    if not (across > 0 and down > 0):
        return DPI, DPI
    if frame.getexif().get(Tag.Orientation) in _TURNED_A_QUARTER:
        across, down = down, across
    return DPI, round(DPI * down / across, 2)


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """Pillow's own conversion makes all above 255 white. Beyond 16 bits, the range is measured."""
    numbers = image if image.mode == "F" else image.convert("I").convert("F")
    lowest, highest = cast(tuple[float, float], numbers.getextrema())
    if image.mode.startswith("I;16"):
        lowest, highest = 0, _LARGEST_IN_16_BITS
    factor = 255 / ((highest - lowest) or 1)
    grey = numbers.point(lambda value: value * factor + (0.5 - lowest * factor)).convert("L")
    grey.info = {}
    return grey


def _on_white(image: Image.Image, file: str, findings: Findings) -> Image.Image:
    with_alpha = image.convert("RGBA")
    least_alpha, _ = with_alpha.getchannel("A").getextrema()
    if least_alpha != 255:
        findings.add(rules.TRANSPARENCY_MADE_WHITE, file)
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), with_alpha).convert("RGB")
