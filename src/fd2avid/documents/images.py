"""Every page of an image can be read, and has a permitted compression and bit depth (5.E)."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from PIL import Image
from PIL import TiffImagePlugin as tiff

from fd2avid import limits, rules
from fd2avid.findings import Findings

_HUFFMAN, _GROUP_3, _GROUP_4, _LZW, _PACKBITS = 2, 3, 4, 5, 32773  # The first is group 3 without end-of-line codes.
_T4_OPTIONS, _LAST_BASELINE_TAG, _CMYK = 292, 33432, 5
_WARNING_FILTERS = threading.Lock()  # They belong to the whole process.
_Tags = tiff.ImageFileDirectory_v2


class _Damaged(Exception):
    pass


@contextmanager
def _reading() -> Iterator[None]:
    """Pillow tells of damage by many kinds of exception, and by warnings."""
    with _WARNING_FILTERS, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.filterwarnings("error", "(?i).*(corrupt|truncated)")
        try:
            yield
        except Exception as error:
            raise _Damaged(str(error).strip().rstrip(".") or type(error).__name__) from None


def check_tiff(file: IO[bytes], size: int, path: str, findings: Findings) -> None:
    page = 0
    try:
        pages: list[_Tags] = []
        with _reading():
            for tags in _directories(file):
                _check_extent(tags, size)
                pages.append(tags)
                page += 1
        image = None
        for page, tags in enumerate(pages):
            with _reading():
                if not _check_tags(tags, page + 1, path, findings):
                    return
                # Pillow has no mode for CMYK with alpha, which 5.E.4 permits.
                if _pixels(tags) > limits.PAGE_PIXELS or len(_bits(tags)) == 5:
                    findings.add(rules.PAGE_NOT_DECODED, path)
                    continue
                file.seek(0)
                image = image or tiff.TiffImageFile(file)
                image.seek(page)
                image.load()
                if page == 0 and image.getcolors(1):
                    findings.add(rules.BLANK_FIRST_PAGE, path)
    except _Damaged as error:
        findings.add(rules.UNREADABLE_IMAGE, path, page=page + 1, reason=error)


def check_jpeg_2000(file: IO[bytes], size: int, path: str, findings: Findings) -> None:
    from PIL.Jpeg2KImagePlugin import Jpeg2KImageFile

    try:
        with _reading():
            image: Image.Image = Jpeg2KImageFile(file)
            if image.width * image.height > limits.PAGE_PIXELS:
                findings.add(rules.PAGE_NOT_DECODED, path)
            else:
                image.load()
    except _Damaged as error:
        findings.add(rules.UNREADABLE_IMAGE, path, page=1, reason=error)


def _directories(file: IO[bytes]) -> Iterator[_Tags]:
    header = file.read(8)
    place, seen = _Tags(header).next, set()
    if not place:
        raise ValueError("the file has no pages")
    while place:
        if place in seen:
            raise ValueError("the pages form a loop")
        seen.add(place)
        tags = _Tags(header)
        file.seek(place)
        tags.load(file)
        yield tags
        place = tags.next


def _check_extent(tags: _Tags, size: int) -> None:
    starts = tags.get(tiff.STRIPOFFSETS) or tags.get(tiff.TILEOFFSETS)
    lengths = tags.get(tiff.STRIPBYTECOUNTS) or tags.get(tiff.TILEBYTECOUNTS)
    if not (starts and lengths and _pixels(tags)):
        raise ValueError("the page has no image data")
    if any(start + length > size for start, length in zip(starts, lengths, strict=False)):
        raise ValueError("the file is cut short")


def _check_tags(tags: _Tags, page: int, path: str, findings: Findings) -> bool:
    """Report what the tags show, and say whether the page is permitted."""
    faults = findings.faults
    bits, compression = _bits(tags), tags.get(tiff.COMPRESSION, 1)
    fax = compression in (_HUFFMAN, _GROUP_4) or (compression == _GROUP_3 and not tags.get(_T4_OPTIONS, 0) & 1)
    if compression not in (_LZW, _PACKBITS) and not (fax and bits == (1,)):
        name = "none" if compression == 1 else tiff.COMPRESSION_INFO.get(compression, compression)
        findings.add(rules.TIFF_COMPRESSION, path, page=page, found=name)
    elif not fax and tags.get(tiff.FILLORDER) == 2:
        findings.add(rules.TIFF_FILL_ORDER, path, page=page)
    colours = 4 if tags.get(tiff.PHOTOMETRIC_INTERPRETATION) == _CMYK else 3
    if bits not in ((1,), (2,), (4,), (8,), (8,) * colours, (8,) * (colours + 1)):
        findings.add(rules.TIFF_BIT_DEPTH, path, page=page, found="+".join(map(str, bits)))
    if tags.get(tiff.X_RESOLUTION) != tags.get(tiff.Y_RESOLUTION):
        findings.add(rules.TIFF_RESOLUTION, path)
    if max(tags) > _LAST_BASELINE_TAG:
        findings.add(rules.TIFF_PRIVATE_TAGS, path)
    return findings.faults == faults


def _bits(tags: _Tags) -> tuple[Any, ...]:
    bits = tuple(tags.get(tiff.BITSPERSAMPLE, (1,)))
    return bits * min(tags.get(tiff.SAMPLESPERPIXEL, 1), 8) if len(bits) == 1 else bits


def _pixels(tags: _Tags) -> int:
    return int(tags.get(tiff.IMAGEWIDTH, 0) * tags.get(tiff.IMAGELENGTH, 0))
