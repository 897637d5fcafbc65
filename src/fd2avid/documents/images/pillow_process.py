"""Decode pages with Pillow in a child process, where `libtiff.py` cannot call libtiff, as on Windows.

libtiff prints its errors to standard error. A child's can be read without taking it from other threads. This finds
less damage than `libtiff.py`: Pillow turns libtiff's warnings off, and a row of the wrong length gives only a warning.
"""

import io
import struct
from collections.abc import Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from itertools import accumulate

from fd2avid.documents.damage import Damaged, SizedFile
from fd2avid.documents.images import pillow_child
from fd2avid.documents.images.tiff_pages import Decoded, Strip, Tag, TiffPage
from fd2avid.findings.errors import process_stopped
from fd2avid.storage.child_process import ChildDied, ChildProcess

# Any colour model with the right number of samples will do. Pillow has none for CMYK with alpha.
_COLOUR_MODEL_OF_SAMPLES = {1: 1, 3: 2, 4: 5}
_LONG = 4
_Child = ChildProcess[bool | str]
_shared_child: ContextVar[_Child | None] = ContextVar("shared_child", default=None)


@contextmanager
def sharing_a_child() -> Iterator[_Child]:
    """Let the files that this thread checks meanwhile use one child, since each takes 0.1 s to start."""
    if child := _shared_child.get():
        yield child
        return
    with closing(ChildProcess(pillow_child.is_blank, pillow_child.set_up, is_heard=True)) as child:
        token = _shared_child.set(child)
        try:
            yield child
        finally:
            _shared_child.reset(token)


def decode_in_child(child: _Child, file: SizedFile, path: str, page: TiffPage, strips: list[Strip]) -> Decoded | None:
    """Decode a page of the file at `path`, or raise `Damaged`. None means that the page could not be tried."""
    if len(page.bits) not in _COLOUR_MODEL_OF_SAMPLES or not child.start():
        return None
    if not child.is_ready():
        if child.printed():  # A Python that cannot run the program says why.
            return None
        raise process_stopped(path)
    tiff = io.BytesIO()
    tiff.write(_header(page, strips))
    tiff.writelines(file.read(strip.start, strip.length) for strip in strips)
    try:
        answer = child.call(tiff.getvalue())
    except ChildDied as death:
        if not death.has_crashed:
            raise process_stopped(path) from None
        answer = ""
    complaint = child.printed().strip()
    if complaint or isinstance(answer, str):
        child.close()  # A damaged page may have left it unsound.
        raise Damaged(libtiff_complaint(complaint or str(answer)) or "the decoder crashed")
    return Decoded(is_blank=answer)


def libtiff_complaint(printed: str) -> str:
    """The first line that libtiff printed while Pillow used it, without Pillow's name for the file or the full stop."""
    first_line, _, _ = printed.partition("\n")
    return first_line.removeprefix("tempfile.tif: ").rstrip(".\r")


def _header(page: TiffPage, strips: list[Strip]) -> bytes:
    """What precedes the strips in a file of this page alone, without the tags that Pillow could stumble over."""
    values = {tag: numbers for tag, numbers in page.values.items() if tag not in (Tag.ColorMap, Tag.SampleFormat)}
    values[Tag.PhotometricInterpretation] = (_COLOUR_MODEL_OF_SAMPLES[len(page.bits)],)
    values[Tag.RowsPerStrip] = (strips[0].rows,)
    values[Tag.StripByteCounts] = tuple(strip.length for strip in strips)
    values[Tag.StripOffsets] = (0,) * len(strips)  # For now only their number matters.
    arrays_start = 8 + 2 + 12 * len(values) + 4  # The header, the count of entries, the entries, the next page.
    strips_start = arrays_start + sum(4 * len(numbers) for numbers in values.values())
    values[Tag.StripOffsets] = tuple(accumulate((strip.length for strip in strips[:-1]), initial=strips_start))
    entries = arrays = b""
    for tag, numbers in sorted(values.items()):
        value = numbers[0] if len(numbers) == 1 else arrays_start + len(arrays)
        entries += struct.pack("<HHII", tag, _LONG, len(numbers), value)
        arrays += struct.pack(f"<{len(numbers)}I", *numbers)
    return b"II*\0" + struct.pack("<IH", 8, len(values)) + entries + bytes(4) + arrays
