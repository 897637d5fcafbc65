"""Pages as a TIFF file that meets 5.E, each with no more depth than it needs."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageChops, TiffImagePlugin

DPI = 300
_FULL_FILE_BYTES = 2**30
"""The size after which a document goes on in another file, since a TIFF file cannot pass 4 GB (4.E.6)."""
_BAND_ROWS = 512


class Page(NamedTuple):
    """A picture in black and white, grey, RGB or CMYK."""

    image: Image.Image
    dpi: tuple[float, float] = (DPI, DPI)
    colour_profile: bytes | None = None
    share: float = 0
    """How much of the document is done with this page, from 0 to 1, where that is known."""


class _TiffWriter(TiffImagePlugin.AppendingTiffWriter):
    """Pillow's writer of several pages, each of which `newFrame` must finish."""

    def close(self) -> None:
        """Leave the file alone. This runs when the writer is freed, and Pillow's would then seek in a closed file."""


def shallowest(image: Image.Image) -> Image.Image:
    """The same pixels, in grey or in black and white if that holds them all."""
    if image.mode == "RGB" and _is_grey(image):
        image = image.getchannel("R")
    if image.mode == "L" and not any(image.histogram()[1:255]):
        image = image.convert("1", dither=Image.Dither.NONE)
    return image


def bands(image: Image.Image) -> Iterator[tuple[int, int, int, int]]:
    """Boxes that cover the image. Working on one at a time keeps a large page from being held several times over."""
    for top in range(0, image.height, _BAND_ROWS):
        yield 0, top, image.width, min(top + _BAND_ROWS, image.height)


def is_blank(image: Image.Image) -> bool:
    return image.getcolors(maxcolors=1) is not None


def write_pages(pages: Iterable[Page], folder: Path) -> Iterator[float]:
    """Write the pages one at a time as `1.tif`, and yield the `share` of each."""
    remaining = iter(pages)
    page = next(remaining, None)
    number = 0
    while page:
        number += 1
        with (folder / f"{number}.tif").open("w+b") as file, _TiffWriter(file) as tiff:
            while page and file.tell() < _FULL_FILE_BYTES:
                _append(page, tiff)
                yield page.share
                page = next(remaining, None)


def _append(page: Page, tiff: _TiffWriter) -> None:
    image = page.image
    image.info = {}  # Pillow would carry some of it over.
    compression = "group4" if image.mode == "1" else "tiff_lzw"
    image.save(tiff, "TIFF", compression=compression, dpi=page.dpi, icc_profile=page.colour_profile)
    tiff.newFrame()


def _is_grey(image: Image.Image) -> bool:
    for band in bands(image):
        red, green, blue = image.crop(band).split()
        if ImageChops.difference(red, green).getbbox() or ImageChops.difference(red, blue).getbbox():
            return False
    return True
