"""The frames of a picture as pages. Their pixels are kept, and are never scaled.

Pillow cuts most colours down to 8 bits without a word, and passes deep greys on as bare numbers. So this also works out
what the numbers mean: how many bits they have, and which of them is white.
"""

import math
import re
import warnings
from collections.abc import Generator, Iterator
from itertools import count
from typing import IO, Any, cast

from PIL import Image, ImageChops, ImageMath, PngImagePlugin, TiffImagePlugin, UnidentifiedImageError
from PIL.ExifTags import Base as Tag

from fd2avid.documents.making.pages import DPI, Page, shallowest
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.arguments import NamedFile
from fd2avid.order import signatures
from fd2avid.storage.requirements import require_memory
from fd2avid.storage.system import is_system_failure, open_to_read

TIFF_FORMATS = ("TIFF", "BigTIFF")
_FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP", "JPEG2000", "AVIF", "PPM")
_HEAD_BYTES = 2**16
_BEYOND_PILLOW = re.compile(
    "unknown pixel mode|samples per pixel|cannot handle|unsupported|not (yet )?supported|not available|too large",
    re.IGNORECASE,
)
_BIG_ENDIAN_BIGTIFF = b"MM\0+"
_BYTES_TO_DECODE_A_PIXEL = 32  # JPEG 2000 needs the most.
_TURNS = {  # By EXIF's orientation
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_TURNED_A_QUARTER = (5, 6, 7, 8)
_COLOUR_SPACES = {"L": b"GRAY", "RGB": b"RGB ", "CMYK": b"CMYK"}  # As a colour profile names them
_FRAMES_OF_A_PHOTO = 0xB002
_LEAST_TRUE_DPI = 100
"""The lowest resolution that is believed. Cameras and screens write 72 or 96, whatever they show."""
_TAGS_OF_OTHER_PARTS = {330: "SubIFDs", 32932: "WangAnnotation", 37724: "ImageSourceData"}

_WHITE_IS_ZERO = 0  # Of TIFF's PhotometricInterpretation
_UNSIGNED, _SIGNED = 1, 2  # Of TIFF's SampleFormat
_SEPARATE_PLANES = 2
_NO_DATA = 1e38
"""The size from which a number stands for no value, as NaN does."""
_JPEG_2000_SIZES = re.compile(rb"\xff\x4f\xff\x51.{36}(?P<channels>..)(?P<each>.*)", re.DOTALL)
_AV1_CONFIGURATION = re.compile(rb"av1C\x81.(?P<flags>.)", re.DOTALL)
_AV1_HIGH_DEPTH = 0x40


def set_up_pillow() -> None:
    """Let Pillow read more sound files. The settings belong to the whole process, so it must be one of our own."""
    Image.MAX_IMAGE_PIXELS = None  # `picture_pages` has its own limit.
    PngImagePlugin.MAX_TEXT_CHUNK = PngImagePlugin.MAX_TEXT_MEMORY
    TiffImagePlugin.READ_LIBTIFF = True  # Pillow's own reader garbles pages in separate planes, or in YCbCr.
    big_endian_white_is_zero = (b"MM", 0, (1,), 1, (16,), ())
    TiffImagePlugin.OPEN_INFO[big_endian_white_is_zero] = ("I;16B", "I;16B")


def picture_pages(file: NamedFile, found: str | None, findings: Findings) -> Generator[Page, None, None]:
    """The pages of a picture whose first bytes say `found`. Raises `Unreadable` if it is damaged, or is no picture."""
    with open_to_read(file.path) as opened, warnings.catch_warnings():
        head = opened.read(_HEAD_BYTES)
        warnings.simplefilter("ignore")
        # Of a TIFF file that is cut between two pages, Pillow gives the first and only warns.
        warnings.filterwarnings("error", "Corrupt EXIF|Truncated File" if found in TIFF_FORMATS else "$^")
        pixels = 0
        try:
            with _opened_as_picture(opened, head) as picture:
                for frame in _frames(picture):
                    pixels = frame.width * frame.height
                    if pixels > limits.PICTURE_PIXELS:
                        raise Image.DecompressionBombError
                    yield _page_of(frame, head, file.name, findings)
        except Exception as error:  # A damaged picture can give any kind.
            if is_system_failure(error):
                raise
            fault = _fault(error, file, found)
            if fault.rule is rules.UNREADABLE_SOURCE:
                require_memory(pixels * _BYTES_TO_DECODE_A_PIXEL)
            raise fault from None


def _opened_as_picture(opened: IO[bytes], head: bytes) -> Image.Image:
    """Open the picture. If `Image.open` cannot, it does not tell a damaged file from one of a rare kind."""
    if head.startswith(_BIG_ENDIAN_BIGTIFF):  # Pillow takes it for an ordinary TIFF file.
        raise NotImplementedError("big-endian")
    Image.init()
    for name in _FORMATS:
        reader, accepts = Image.OPEN.get(name, (None, None))
        if reader and accepts and accepts(head[:16]) is True:
            opened.seek(0)
            return reader(opened, "")
    raise UnidentifiedImageError


def _fault(error: Exception, file: NamedFile, found: str | None) -> Unreadable:
    described = signatures.described(found or file.path.suffix or None)
    kind = described.en
    if isinstance(error, UnidentifiedImageError):
        if found in ("PNG", "JPEG", "GIF", "WebP"):
            return Unreadable(rules.UNREADABLE_SOURCE, file.name, format=kind, value="its header is faulty")
        return Unreadable(rules.UNKNOWN_DOCUMENT_FORMAT, file.name, found=described)
    if isinstance(error, Image.DecompressionBombError):
        return Unreadable(rules.PICTURE_TOO_LARGE, file.name)
    if str(error).isdigit():  # Pillow has looked in vain for a compression of TIFF.
        return Unreadable(rules.PICTURE_NOT_SUPPORTED, file.name, format=kind, reason=f"compression {error}")
    if isinstance(error, NotImplementedError) or _BEYOND_PILLOW.search(str(error)):
        return Unreadable(rules.PICTURE_NOT_SUPPORTED, file.name, format=kind, reason=error)
    return Unreadable(rules.UNREADABLE_SOURCE, file.name, format=kind, value=str(error))


def _frames(picture: Image.Image) -> Iterator[Image.Image]:
    for number in count():
        try:
            picture.seek(number)
        except EOFError:
            if number < getattr(picture, "n_frames", 1):
                raise
            return
        if not _is_a_preview(picture, number):
            yield picture
        if picture.format == "TIFF":
            picture.info.clear()  # Pillow would let the next page inherit the colour profile and the resolution.


def _is_a_preview(picture: Image.Image, number: int) -> bool:
    """Whether the frame is the smaller copy of a photograph that a camera may store as a second frame."""
    entries = getattr(picture, "mpinfo", {}).get(_FRAMES_OF_A_PHOTO)
    return bool(number and entries and "Thumbnail" in entries[number]["Attribute"]["MPType"])


def _page_of(frame: Image.Image, head: bytes, file: str, findings: Findings) -> Page:
    for tag, name in _TAGS_OF_OTHER_PARTS.items():
        if tag in getattr(frame, "tag_v2", ()):
            findings.add(rules.PICTURE_PARTS_LEFT_OUT, file, tag=f"{name} ({tag})")
    bits = _bits_of(frame, head)
    if bits > 8:
        findings.add(rules.DEPTH_REDUCED, file)
    _correct_unpacking(frame, bits)
    dpi = _resolution(frame)
    image = _in_eight_bits(_upright(frame), frame, bits)
    if image.has_transparency_data:
        image = _on_white(image, file, findings)
    if image.mode not in ("1", "L", "RGB", "CMYK"):
        image = image.convert("RGB")
    image = shallowest(image)
    profile = frame.info.get("icc_profile")
    fits = isinstance(profile, bytes) and profile[16:20] == _COLOUR_SPACES.get(image.mode)
    return Page(image, dpi, profile if fits else None)


def _upright(frame: Image.Image) -> Image.Image:
    """An upright copy. `ImageOps.exif_transpose` would also rewrite the EXIF data, and fails on some cameras'."""
    frame.load()  # This turns a TIFF page, and drops its orientation.
    turn = _TURNS.get(frame.getexif().get(Tag.Orientation, 1))
    return frame.copy() if turn is None else frame.transpose(turn)


def _resolution(frame: Image.Image) -> tuple[float, float]:
    """The picture's own resolution, so a scan keeps its size. Else `DPI` across, with its pixels' shape (5.E.5)."""
    has_unit = "dpi" in frame.info
    keys = ("dpi", "resolution", "aspect", "jfif_density")
    stated: Any = next((frame.info[key] for key in keys if key in frame.info), (1, 1))
    across, down = map(float, stated)
    if not (0 < across < math.inf and 0 < down < math.inf):
        return DPI, DPI
    if frame.getexif().get(Tag.Orientation) in _TURNED_A_QUARTER:
        across, down = down, across
    if has_unit and round(max(across, down)) >= _LEAST_TRUE_DPI:
        return round(across, 1), round(down, 1)  # PNG counts by the metre, so its 600 is 599.9988.
    return DPI, round(DPI * down / across, 2)


def _on_white(image: Image.Image, file: str, findings: Findings) -> Image.Image:
    with_alpha = (image.convert("LA") if image.mode == "La" else image).convert("RGBA")
    least_alpha, _ = with_alpha.getchannel("A").getextrema()
    if least_alpha != 255:
        findings.add(rules.TRANSPARENCY_MADE_WHITE, file)
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), with_alpha).convert("RGB")


def _bits_of(frame: Any, head: bytes) -> int:
    """The bits to a colour in the file, if more than 8. Ask before the frame is loaded. `head` is the file's start."""
    if frame.format == "TIFF":
        return int(max(frame.tag_v2.get(Tag.BitsPerSample, (1,))))
    if frame.mode.startswith(("I", "F")):
        return 32 if frame.mode == "F" else 16  # Pillow stretches fewer to 16.
    if frame.format == "JPEG2000" and (sizes := _JPEG_2000_SIZES.search(head)):
        depths = sizes["each"][: 3 * int.from_bytes(sizes["channels"]) : 3]
        return max(depth & 0x7F for depth in depths) + 1
    if frame.format == "AVIF":
        is_deep = any(flags[0] & _AV1_HIGH_DEPTH for flags in _AV1_CONFIGURATION.findall(head))
        return 10 if is_deep else 8
    if frame.format == "PPM" and isinstance(arguments := frame.tile[0].args, tuple):
        _, largest_value = arguments
        return int(largest_value).bit_length()
    if frame.format == "PNG" and any(";16" in str(tile.args) for tile in frame.tile):
        return 16
    return 8


def _correct_unpacking(frame: Any, bits: int) -> None:
    """Put right, or refuse, what Pillow would unpack wrongly. Call it before the frame is loaded."""
    if frame.format == "JPEG2000" and bits > 8 and not frame.mode.startswith("I"):  # White would become black.
        raise NotImplementedError(f"colours of {bits} bits")
    if frame.format != "TIFF":
        return
    tags = frame.tag_v2
    is_in_planes = tags.get(Tag.PlanarConfiguration) == _SEPARATE_PLANES
    if is_in_planes and (frame.mode in ("LA", "La", "PA") or not frame.use_load_libtiff):
        raise NotImplementedError("separate planes")
    if frame.use_load_libtiff and frame.mode in ("I", "F"):
        # libtiff gives numbers in this machine's byte order, but Pillow goes by the file's.
        (tile,) = frame.tile
        raw_mode, *others = tile.args
        frame.tile = [tile._replace(args=(raw_mode.replace("B", "N"), *others))]


def _in_eight_bits(image: Image.Image, frame: Image.Image, bits: int) -> Image.Image:
    """`image`, which has the pixels of `frame`, with black as 0 and white as 255.

    Pillow's own conversion makes all above 255 white. Of signed numbers, and beyond 16 bits, the range is measured.
    """
    tags = getattr(frame, "tag_v2", {})
    sample_format = tags.get(Tag.SampleFormat, (_UNSIGNED,))[0]
    if image.mode == "L" and sample_format == _SIGNED:
        return image.point(lambda value: value ^ 0x80)
    if not image.mode.startswith(("I", "F")):
        return image
    transparent_value = image.info.get("transparency")
    numbers = image if image.mode == "F" else image.convert("I").convert("F")
    if image.mode == "I" and bits == 32 and sample_format == _UNSIGNED:  # Pillow takes the upper half for negative.
        numbers = ImageMath.lambda_eval(lambda names: names["n"] + (names["n"] < 0) * 2.0**32, n=numbers)
    has_value = _mask(numbers, lambda n: abs(n) < _NO_DATA)
    is_measured = bits > 16 or sample_format != _UNSIGNED
    lowest, highest = _range_of(numbers, has_value) if is_measured else (0, 2**bits - 1)
    factor = 255 / ((highest - lowest) or 1)
    grey = numbers.point(lambda value: value * factor + (0.5 - lowest * factor)).convert("L")
    grey.info = {}
    if tags.get(Tag.PhotometricInterpretation) == _WHITE_IS_ZERO:
        grey = ImageChops.invert(grey)
    if transparent_value is not None:
        has_value = _mask(numbers, lambda n: n != transparent_value)
    if has_value.getextrema() != (255, 255):
        grey.putalpha(has_value)
    return grey


def _mask(numbers: Image.Image, condition: Any) -> Image.Image:
    """A mask that is 255 where the condition holds, and 0 elsewhere."""
    return cast(Image.Image, ImageMath.lambda_eval(lambda names: condition(names["n"]) * 255, n=numbers)).convert("L")


def _range_of(numbers: Image.Image, has_value: Image.Image) -> tuple[float, float]:
    def extremes(stand_in: float) -> tuple[float, float]:
        filled = Image.composite(numbers, Image.new("F", numbers.size, stand_in), has_value)
        return cast(tuple[float, float], filled.getextrema())

    return extremes(_NO_DATA)[0], extremes(-_NO_DATA)[1]
