"""Pages as a TIFF file that meets 5.E, each with no more depth than it needs."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageChops, TiffImagePlugin

DPI = 300
_FULL_FILE_BYTES = 2**30
"""A TIFF file cannot pass 4 GB, so a document goes on in another after this (4.E.6)."""
_BAND_ROWS = 512


class Page(NamedTuple):
    """A picture in black and white, grey, RGB or CMYK."""

    image: Image.Image
    dpi: tuple[float, float] = (DPI, DPI)
    colour_profile: bytes | None = None


def shallowest(image: Image.Image) -> Image.Image:
    """The same pixels, in grey or in black and white if that holds them all."""
    if image.mode == "RGB" and _is_grey(image):
        image = image.getchannel("R")
    if image.mode == "L" and not any(image.histogram()[1:255]):
        image = image.convert("1", dither=Image.Dither.NONE)
    return image


def is_blank(image: Image.Image) -> bool:
    return image.getcolors(maxcolors=1) is not None


def write_pages(pages: Iterable[Page], folder: Path) -> None:
    """Write them one at a time as `1.tif`."""
    remaining = iter(pages)
    page = next(remaining, None)
    number = 0
    while page:
        number += 1
        with (folder / f"{number}.tif").open("w+b") as file, TiffImagePlugin.AppendingTiffWriter(file) as tiff:
            while page and file.tell() < _FULL_FILE_BYTES:
                _append(page, tiff)
                page = next(remaining, None)


def _append(page: Page, tiff: TiffImagePlugin.AppendingTiffWriter) -> None:
    image = page.image
    image.info = {}  # Pillow would carry some of it over.
    compression = "group4" if image.mode == "1" else "tiff_lzw"
    image.save(tiff, "TIFF", compression=compression, dpi=page.dpi, icc_profile=page.colour_profile)
    tiff.newFrame()


def _is_grey(image: Image.Image) -> bool:
    """It goes band by band, so that a large page is not held several times over."""
    for top in range(0, image.height, _BAND_ROWS):
        red, green, blue = image.crop((0, top, image.width, min(top + _BAND_ROWS, image.height))).split()
        if ImageChops.difference(red, green).getbbox() or ImageChops.difference(red, blue).getbbox():
            return False
    return True
