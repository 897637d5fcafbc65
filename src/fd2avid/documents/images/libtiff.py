"""Decode pages by calling the libtiff that Pillow has loaded.

Through Pillow, libtiff's errors go to standard error and its warnings are dropped. Since 4.5, libtiff takes handlers
for one open file, so here both are heard, and nothing that belongs to the whole process is changed.
"""

import ctypes
import functools
import os
from collections.abc import Callable
from ctypes import CFUNCTYPE, c_char_p, c_int, c_size_t, c_ssize_t, c_uint32, c_uint64, c_void_p
from typing import Any

from fd2avid.documents.damage import Damaged, SizedFile
from fd2avid.documents.images.tiff_pages import GROUP_4, Decoded, Strip, TiffPage
from fd2avid.storage.interrupts import interrupts_held

_Handler = CFUNCTYPE(c_int, c_void_p, c_void_p, c_char_p, c_void_p, c_void_p)
_Read = CFUNCTYPE(c_ssize_t, c_void_p, c_void_p, c_ssize_t)
_Seek = CFUNCTYPE(c_uint64, c_void_p, c_uint64, c_int)
_Close = CFUNCTYPE(c_int, c_void_p)
_Size = CFUNCTYPE(c_uint64, c_void_p)
_PROTOTYPES: dict[str, tuple[Any, list[Any]]] = {
    "TIFFOpenOptionsAlloc": (c_void_p, []),
    "TIFFOpenOptionsFree": (None, [c_void_p]),
    "TIFFOpenOptionsSetErrorHandlerExtR": (None, [c_void_p, _Handler, c_void_p]),
    "TIFFOpenOptionsSetWarningHandlerExtR": (None, [c_void_p, _Handler, c_void_p]),
    "TIFFClientOpenExt": (
        c_void_p,
        [c_char_p, c_char_p, c_void_p, _Read, _Read, _Seek, _Close, _Size, c_void_p, c_void_p, c_void_p],
    ),
    "TIFFSetSubDirectory": (c_int, [c_void_p, c_uint64]),
    "TIFFReadFromUserBuffer": (c_int, [c_void_p, c_uint32, c_void_p, c_ssize_t, c_void_p, c_ssize_t]),
    "TIFFClose": (None, [c_void_p]),
    "vsnprintf": (c_int, [c_char_p, c_size_t, c_void_p, c_void_p]),
}
_MODE = b"rhmc"  # Read; only the header for now; no memory map; keep the strips as they are.
_HANDLED = 1  # Keeps a message from the handlers of the process, which print it.
_FAILED = -1
_MESSAGES_KEPT = 10
_HARMLESS = ("Old-style LZW", "without EOL")  # libtiff names the dialect, and then reads it.


@functools.cache
def load() -> ctypes.CDLL | None:
    """libtiff, unless it is older than 4.5, or is built into Pillow without its names, as on Windows."""
    from PIL import _imaging

    try:
        # A name is also looked up in the libraries that Pillow's own depends on.
        library = ctypes.CDLL(_imaging.__file__)
        for name, (result, arguments) in _PROTOTYPES.items():
            function = getattr(library, name)
            function.restype = result
            function.argtypes = arguments
    except (OSError, AttributeError):
        return None
    return library


class LibtiffDecoder:
    """One TIFF file that is open in libtiff, which decodes it a strip at a time."""

    def __init__(self, library: ctypes.CDLL, file: SizedFile) -> None:
        self._library = library
        self._file = file
        self._position = 0
        self._error_in_callback: BaseException | None = None
        self._remark: str | None = None
        self._errors: list[str] = []
        self._warnings: list[str] = []
        # libtiff holds only the addresses of these, so they must live as long as the open file.
        self._on_error = _Handler(self._guarded(functools.partial(self._hear, self._errors)))
        self._on_warning = _Handler(self._guarded(functools.partial(self._hear, self._warnings)))
        self._file_functions = (
            _Read(self._guarded(self._read)),
            _Read(lambda *_: _FAILED),  # Writing
            _Seek(self._guarded(self._seek)),
            _Close(lambda _: 0),
            _Size(lambda _: file.size),
        )
        options = library.TIFFOpenOptionsAlloc()
        library.TIFFOpenOptionsSetErrorHandlerExtR(options, self._on_error, None)
        library.TIFFOpenOptionsSetWarningHandlerExtR(options, self._on_warning, None)
        arguments = (b"TIFF", _MODE, None, *self._file_functions, None, None, options)
        try:
            with interrupts_held():
                self._tiff = self._call(library.TIFFClientOpenExt, *arguments)
        finally:
            library.TIFFOpenOptionsFree(options)

    @interrupts_held()
    def close(self) -> None:
        tiff, self._tiff = self._tiff, None
        if tiff:
            self._call(self._library.TIFFClose, tiff)

    @interrupts_held()  # For speed: once for the page, and not for each of its thousands of strips.
    def decode(self, page: TiffPage, strips: list[Strip]) -> Decoded:
        """Decode a page, or raise `Damaged` with libtiff's complaint."""
        self._remark = self._turn_to(page)
        is_blank = page.planes == 1
        blank_row = None
        for index, strip in enumerate(strips):
            pixels = self._decode_strip(index, strip, page)
            if is_blank:
                if blank_row is None:
                    blank_row = _row_of_first_colour(pixels, page)
                is_blank = _all_rows_are(blank_row, pixels, page)
        return Decoded(is_blank, self._remark)

    def _turn_to(self, page: TiffPage) -> str | None:
        """Read the page's tags, and return any error that libtiff got past, but no warning: most scans earn some."""
        is_read = self._tiff and self._call(self._library.TIFFSetSubDirectory, self._tiff, page.start)
        error = next(iter(self._errors), None)
        if not is_read:
            raise Damaged(error or "libtiff cannot read its tags")
        self._errors.clear()
        self._warnings.clear()
        return error

    def _decode_strip(self, index: int, strip: Strip, page: TiffPage) -> bytearray:
        pixels = self._decode_over(0x5A, index, strip, page)
        # libtiff says nothing when a group 4 strip ends early, but it leaves the remaining rows as they were.
        if page.compression == GROUP_4 and pixels.endswith(b"\x5a" * page.row_bytes):
            again = self._decode_over(0xA5, index, strip, page)
            if again.endswith(b"\xa5" * page.row_bytes):
                raise Damaged(f"strip {index + 1} ends before its last row")
        return pixels

    def _decode_over(self, filler: int, index: int, strip: Strip, page: TiffPage) -> bytearray:
        content = bytearray(self._file.read(strip.start, strip.length))
        pixels = bytearray([filler]) * (strip.rows * page.row_bytes)
        buffers = (_pointer(content), len(content), _pointer(pixels), len(pixels))
        is_read = self._call(self._library.TIFFReadFromUserBuffer, self._tiff, index, *buffers)
        serious = [warning for warning in self._warnings if not any(words in warning for words in _HARMLESS)]
        if complaints := self._errors + serious:
            raise Damaged(complaints[0])
        if not is_read:
            raise Damaged(f"strip {index + 1} cannot be decoded")
        self._remark = self._remark or next(iter(self._warnings), None)
        self._warnings.clear()
        return pixels

    def _call(self, function: Callable[..., Any], *arguments: object) -> Any:
        """Call a function of libtiff that may call back, with interrupts held. A callback's error is raised after."""
        result = function(*arguments)
        error, self._error_in_callback = self._error_in_callback, None
        if error:
            raise error
        return result

    def _guarded(self, callback: Callable[..., int]) -> Callable[..., int]:
        """The callback, with any exception kept for `_call`, since none can pass through C."""

        def guarded(*arguments: object) -> int:
            try:
                return callback(*arguments)
            except BaseException as error:
                self._error_in_callback = self._error_in_callback or error
                return _FAILED

        return guarded

    def _hear(self, messages: list[str], _tiff: int, _data: int, _module: bytes, template: int, values: int) -> int:
        if len(messages) < _MESSAGES_KEPT:
            text = ctypes.create_string_buffer(300)
            self._library.vsnprintf(text, len(text), template, values)
            messages.append(text.value.decode("ascii", "replace").removeprefix("TIFF: ").rstrip(". "))
        return _HANDLED

    def _read(self, _handle: int, target: int, length: int) -> int:
        content = self._file.peek(self._position, length)
        ctypes.memmove(target, content, len(content))
        self._position += len(content)
        return len(content)

    def _seek(self, _handle: int, offset: int, whence: int) -> int:
        origins = {os.SEEK_SET: 0, os.SEEK_CUR: self._position, os.SEEK_END: self._file.size}
        self._position = origins[whence] + offset
        return self._position


def _pointer(buffer: bytearray) -> Any:
    return ctypes.byref(ctypes.c_char.from_buffer(buffer))


def _row_of_first_colour(pixels: bytearray, page: TiffPage) -> int:
    """The bits of a row in which every pixel is like the first."""
    depth = sum(page.bits)
    first_bits = "".join(f"{byte:08b}" for byte in pixels[: len(page.bits)])
    return int(first_bits[:depth] * page.width, 2)


def _all_rows_are(row: int, pixels: bytearray, page: TiffPage) -> bool:
    row_bytes = page.row_bytes
    padding = row_bytes * 8 - page.width * sum(page.bits)
    starts = range(0, len(pixels), row_bytes)
    return all(int.from_bytes(pixels[start : start + row_bytes]) >> padding == row for start in starts)
