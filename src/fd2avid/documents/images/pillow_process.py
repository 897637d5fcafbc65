"""Decode pages with Pillow in a child process, where libtiff cannot be called directly.

libtiff prints its errors to standard error. A child's can be read without taking it from other threads.
"""

import struct
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import accumulate

from fd2avid.documents.damage import Damaged, Extent
from fd2avid.documents.images import pillow_child
from fd2avid.documents.images.decoder import Decoded
from fd2avid.documents.images.tiff_pages import Strip, Tag, TiffPage
from fd2avid.findings.errors import process_stopped
from fd2avid.storage.child_process import Child, has_crashed, start_child, stop_child

# Any colour model with the right number of samples will do. Pillow has none for CMYK with alpha.
_COLOUR_MODEL_OF_SAMPLES = {1: 1, 3: 2, 4: 5}
_LONG = 4
_idle_children: ContextVar[list[Child] | None] = ContextVar("idle_children", default=None)


@contextmanager
def sharing_a_child() -> Iterator[None]:
    """For speed: the files that this thread checks meanwhile use one child, since each takes 0.1 s to start."""
    idle: list[Child] = []
    token = _idle_children.set(idle)
    try:
        yield
    finally:
        _idle_children.reset(token)
        for child in idle:
            stop_child(child)


class PillowDecoder:
    """A child process that serves one file."""

    def __init__(self, extent: Extent, path: str) -> None:
        self._extent = extent
        self._path = path
        self._is_fit_for_more = True
        idle = _idle_children.get()
        self._child = idle.pop() if idle else None
        if not self._child:
            self._start()

    def close(self) -> None:
        idle = _idle_children.get()
        if self._child and self._is_fit_for_more and idle is not None:
            idle.append(self._child)
        elif self._child:
            stop_child(self._child)
        self._child = None

    def decode(self, page: TiffPage, strips: list[Strip]) -> Decoded | None:
        if not (self._child and self._child.stdin) or len(page.bits) not in _COLOUR_MODEL_OF_SAMPLES:
            return None
        self._is_fit_for_more = False  # Until it has taken the whole page, and has had no complaint.
        header = _header(page, strips)
        length = len(header) + sum(strip.length for strip in strips)
        self._send(length.to_bytes(8) + header)
        for strip in strips:
            self._send(self._extent.read(strip.start, strip.length))
        answer, complaint = self._listen()
        if answer == pillow_child.NO_MEMORY:
            raise MemoryError
        if answer is None and not has_crashed(self._child):
            raise process_stopped(self._path)
        if complaint or answer not in (pillow_child.BLANK, pillow_child.DRAWN):
            raise Damaged(complaint or "the decoder crashed")
        self._is_fit_for_more = True
        return Decoded(is_blank=answer == pillow_child.BLANK)

    def _start(self) -> None:
        self._child = start_child(pillow_child, stderr=subprocess.STDOUT)
        answer, complaint = self._listen()
        if self._child and answer != pillow_child.READY:
            self._is_fit_for_more = False
            self.close()
            if not complaint:  # A Python that cannot run the program says why.
                raise process_stopped(self._path)

    def _send(self, content: bytes) -> None:
        if self._child and self._child.stdin:
            with suppress(OSError):  # A child that has ended gives no answer, which is reported.
                self._child.stdin.write(content)
                self._child.stdin.flush()

    def _listen(self) -> tuple[str | None, str | None]:
        """The child's next answer, and the first line that it printed before that."""
        if not (self._child and self._child.stdout):
            return None, None
        complaint = None
        for raw in self._child.stdout:
            line = raw.decode("ascii", "replace").strip()
            if line.startswith(pillow_child.ANSWER):
                return line.removeprefix(pillow_child.ANSWER).strip(), complaint
            complaint = complaint or libtiff_complaint(line)
        return None, complaint


def libtiff_complaint(printed_line: str) -> str:
    """What libtiff printed while Pillow used it, without Pillow's name for the file, and without the full stop."""
    return printed_line.removeprefix("tempfile.tif: ").rstrip(".\r")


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
