"""What the numbers in a picture mean: how many bits they have, and which of them is white.

Pillow cuts most colours down to 8 bits without a word, and passes deep greys on as bare numbers.
"""

import re
from typing import Any, cast

from PIL import Image, ImageChops, ImageMath
from PIL.ExifTags import Base as Tag

_WHITE_IS_ZERO = 0  # Of TIFF's PhotometricInterpretation
_UNSIGNED, _SIGNED = 1, 2  # Of TIFF's SampleFormat
_SEPARATE_PLANES = 2
_NO_DATA = 1e38
"""Numbers this large stand for no value, as NaN does."""
_JPEG_2000_SIZES = re.compile(rb"\xff\x4f\xff\x51.{36}(?P<channels>..)(?P<each>.*)", re.DOTALL)
_AV1_CONFIGURATION = re.compile(rb"av1C\x81.(?P<flags>.)", re.DOTALL)
_AV1_HIGH_DEPTH = 0x40


def bits_of(frame: Any, head: bytes) -> int:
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


def mend_unpacking(frame: Any, bits: int) -> None:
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


def in_eight_bits(image: Image.Image, frame: Image.Image, bits: int) -> Image.Image:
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
    """255 where the condition holds, and 0 elsewhere."""
    return cast(Image.Image, ImageMath.lambda_eval(lambda names: condition(names["n"]) * 255, n=numbers)).convert("L")


def _range_of(numbers: Image.Image, has_value: Image.Image) -> tuple[float, float]:
    def extremes(stand_in: float) -> tuple[float, float]:
        filled = Image.composite(numbers, Image.new("F", numbers.size, stand_in), has_value)
        return cast(tuple[float, float], filled.getextrema())

    return extremes(_NO_DATA)[0], extremes(-_NO_DATA)[1]
