"""The pages of a TIFF file, from its directories of tags.

Pillow's reader is not used: it gives up on a directory at the first broken tag, and says so by a Python warning,
which cannot be caught without changing the filters of the whole process.
"""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from fd2avid.documents.damage import Damaged, SizedFile


class Tag(IntEnum):
    """The tags that say how a page's pixels are stored, by their names in TIFF 6.0."""

    ImageWidth = 256
    ImageLength = 257
    BitsPerSample = 258
    Compression = 259
    PhotometricInterpretation = 262
    FillOrder = 266
    StripOffsets = 273
    SamplesPerPixel = 277
    RowsPerStrip = 278
    StripByteCounts = 279
    PlanarConfiguration = 284
    T4Options = 292
    T6Options = 293
    Predictor = 317
    ColorMap = 320
    SampleFormat = 339


HUFFMAN, GROUP_3, GROUP_4, LZW, PACKBITS = 2, 3, 4, 5, 32773  # The first is group 3 without end-of-line codes.

_PIXEL_TAGS = frozenset(Tag)
_X_RESOLUTION, _Y_RESOLUTION, _SUB_DIRECTORIES = 282, 283, 330
_HEADER_BYTES, _ENTRY_BYTES = 8, 12
# By the number of a tag's type: the bytes of one item, and struct's code if it is an integer
_TYPE_BYTES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4}
_INTEGER_CODES = {1: "B", 3: "H", 4: "I", 6: "B", 8: "H", 9: "I"}
_RATIONAL = 5
_WIDTH_AND_LENGTH = {  # The two entries that a page's directory has side by side, in each byte order
    "<": re.compile(rb"\x00\x01[\x03\x04]\0\x01\0\0\0....\x01\x01[\x03\x04]\0\x01\0\0\0", re.DOTALL),
    ">": re.compile(rb"\x01\x00\0[\x03\x04]\0\0\0\x01....\x01\x01\0[\x03\x04]\0\0\0\x01", re.DOTALL),
}


class Strip(NamedTuple):
    """Some rows of a page, compressed together."""

    start: int
    length: int
    rows: int


class Decoded(NamedTuple):
    """What a decoder tells of a page whose pixels could all be read."""

    is_blank: bool
    remark: str | None = None
    """What libtiff said that does not concern the pixels."""


@dataclass
class TiffPage:
    """One directory of a TIFF file."""

    start: int
    end: int
    """Where the directory, or the last of its tags' values, ends."""
    next_start: int
    tags: set[int] = field(default_factory=set)
    broken_tags: dict[int, range] = field(default_factory=dict)
    """The tags that the pixels do not depend on, and whose values reach outside the file, each with its offsets."""
    values: dict[int, tuple[int, ...]] = field(default_factory=dict)
    resolutions: dict[int, float] = field(default_factory=dict)

    def value(self, tag: Tag, default: int = 0) -> int:
        return self.values.get(tag, (default,))[0]

    @property
    def width(self) -> int:
        return self.value(Tag.ImageWidth)

    @property
    def height(self) -> int:
        return self.value(Tag.ImageLength)

    @property
    def compression(self) -> int:
        return self.value(Tag.Compression, 1)

    @property
    def bits(self) -> tuple[int, ...]:
        """The bits of each sample of a pixel."""
        samples = min(self.value(Tag.SamplesPerPixel, 1), 8)
        bits = self.values.get(Tag.BitsPerSample, (1,))
        return bits * samples if len(bits) == 1 else bits[:samples]

    @property
    def planes(self) -> int:
        return len(self.bits) if self.value(Tag.PlanarConfiguration) == 2 else 1

    @property
    def row_bytes(self) -> int:
        """The size of a decoded row in one plane."""
        return (self.width * sum(self.bits) // self.planes + 7) // 8

    @property
    def has_square_pixels(self) -> bool:
        return self.resolutions.get(_X_RESOLUTION) == self.resolutions.get(_Y_RESOLUTION)


def read_pages(file: SizedFile) -> Iterator[TiffPage]:
    """Follow the chain of directories."""
    order = _byte_order(file)
    (start,) = struct.unpack(f"{order}I", file.read(4, 4))
    if not start:
        raise Damaged("the file has no pages")
    earlier_starts = set()
    while start:
        if start in earlier_starts:
            raise Damaged("the pages form a loop")
        earlier_starts.add(start)
        page = _read_page(file, order, start)
        yield page
        start = page.next_start


def strips_of(page: TiffPage, file: SizedFile) -> list[Strip]:
    """The page's strips, which must cover it and lie in the file."""
    starts = page.values.get(Tag.StripOffsets, ())
    lengths = page.values.get(Tag.StripByteCounts, ())
    if not (starts and lengths):
        raise Damaged("the page has no image data")
    rows_per_strip = page.value(Tag.RowsPerStrip) or page.height
    first_rows = range(0, page.height, rows_per_strip)
    needed = len(first_rows) * page.planes
    listed = min(len(starts), len(lengths))
    if listed < needed:
        raise Damaged(f"the page has {listed} of its {needed} strips")
    if any(lengths[needed:]):
        raise Damaged(f"the page has {listed} strips, but its height accounts for {needed}")
    strips = []
    for index in range(needed):
        if starts[index] < _HEADER_BYTES or not lengths[index]:
            raise Damaged(f"strip {index + 1} of {needed} was never written")
        file.require(starts[index] + lengths[index])
        rows_left = page.height - first_rows[index % len(first_rows)]
        strips.append(Strip(starts[index], lengths[index], min(rows_per_strip, rows_left)))
    return strips


def has_unlinked_page(file: SizedFile, pages: list[TiffPage]) -> bool:
    """Whether another page's directory lies beyond everything that the chain of pages uses."""
    if any(_SUB_DIRECTORIES in page.tags for page in pages):
        return False
    pattern = _WIDTH_AND_LENGTH[_byte_order(file)]
    strips_end = max(strip.start + strip.length for page in pages for strip in strips_of(page, file))
    tags_end = max(page.end for page in pages)
    return any(pattern.search(chunk) for _, chunk in file.chunks(max(strips_end, tags_end), file.size))


def _byte_order(file: SizedFile) -> str:
    return "<" if file.read(0, 2) == b"II" else ">"


def _read_page(file: SizedFile, order: str, start: int) -> TiffPage:
    (entry_count,) = struct.unpack(f"{order}H", file.read(start, 2))
    directory = file.read(start + 2, entry_count * _ENTRY_BYTES + 4)
    (next_start,) = struct.unpack(f"{order}I", directory[-4:])
    page = TiffPage(start, start + 2 + len(directory), next_start)
    entries = list(struct.iter_unpack(f"{order}HHI4s", directory[:-4]))
    if not entries or not any(directory[-4 - _ENTRY_BYTES :]):
        raise Damaged(f"zeros have replaced tags of the directory at byte {start}")
    for tag, kind, count, inline in entries:
        if tag not in page.tags:
            _read_tag(file, order, page, _TagEntry(tag, kind, count, inline))
    if not (page.width and page.height and page.bits):
        raise Damaged("the page has no image data")
    last_start = max(page.end, next_start, *page.values.get(Tag.StripOffsets, ()))
    for place in page.broken_tags.values():
        # A value that starts in the file, after all else, was cut off. Any other was merely written wrong.
        if last_start <= place.start <= file.size + 1:
            file.require(place.stop)
    return page


class _TagEntry(NamedTuple):
    tag: int
    kind: int
    items: int
    inline: bytes
    """The tag's value if it fits in four bytes, and otherwise its offset."""


def _read_tag(file: SizedFile, order: str, page: TiffPage, entry: _TagEntry) -> None:
    page.tags.add(entry.tag)
    length = entry.items * _TYPE_BYTES.get(entry.kind, 0)
    (offset,) = struct.unpack(f"{order}I", entry.inline)
    is_inline = length <= len(entry.inline)
    if not is_inline:
        if offset + length > file.size and entry.tag not in _PIXEL_TAGS:
            page.broken_tags[entry.tag] = range(offset, offset + length)
            return
        page.end = max(page.end, offset + length)
    if entry.tag in _PIXEL_TAGS:
        if entry.kind not in _INTEGER_CODES or not entry.items:
            raise Damaged(f"the tag {Tag(entry.tag).name} holds no number")
        content = entry.inline if is_inline else file.read(offset, length)
        page.values[entry.tag] = struct.unpack_from(f"{order}{entry.items}{_INTEGER_CODES[entry.kind]}", content)
    elif entry.tag in (_X_RESOLUTION, _Y_RESOLUTION) and entry.kind == _RATIONAL and entry.items:
        numerator, denominator = struct.unpack(f"{order}II", file.read(offset, 8))
        page.resolutions[entry.tag] = numerator / (denominator or 1)
