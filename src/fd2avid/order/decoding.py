"""Text files as UTF-8, whatever they were saved as (9.F.1).

A data file may be too large to read twice, so it is taken for UTF-8 until that proves wrong:

    marked_encoding   its first bytes show UTF-16 or UTF-32, or else it is taken for UTF-8
    as_utf8           gives its bytes to a reader, which may raise `NotUtf8`
    code_page         then finds the encoding, and the reading starts again

`decode` does all of that for a file that fits in memory.
"""

import codecs
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order.signatures import described, identify

UTF8 = "utf-8"
HEAD = 4096
"""How many of a file's first bytes `marked_encoding` wants."""

ReadChunks = Callable[[], Iterable[bytes]]
"""A function that reads a file from its start, each time that it is called."""

_BYTE_ORDER_MARKS = {  # UTF-32 comes first, since its mark starts like that of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SAMPLE_BYTES = 200
_NON_ASCII = re.compile("[^\x00-\x7f]")
# A legacy file has valid UTF-8 sequences by chance, but hardly those of western letters and punctuation.
_WESTERN = re.compile("[\xc0-\xff\u2010-\u2026\ufeff]")

_CODE_PAGES = ("cp1252", "mac-roman", "cp850")
_DANISH_LETTERS = "æøåÆØÅ"
_ASCII = bytes(range(128))
# Code page 850's Æ is Windows' curly apostrophe, and Mac Roman's is ®. No word has Æ after a small letter.
_AE_OR_A_SIGN = b"\x92\xae"
# For speed, this finds the rare byte first, and then looks back for a small letter or a digit before it.
_SIGN_AFTER_A_WORD = re.compile(rb"[\x92\xae](?<=[a-z0-9].)")


class NotUtf8(Exception):
    """A file that was taken for UTF-8 is not. The reader's caller asks `code_page`, and starts again."""


def decode(data: bytes, file: str, asked: str | None) -> tuple[str, str]:
    """A whole file's text, and its encoding. `asked` is the encoding to use if the file is not Unicode."""
    encoding = marked_encoding(data[:HEAD], file)
    if encoding == UTF8:
        with suppress(UnicodeDecodeError):
            return data.decode("utf-8-sig"), UTF8
        encoding = code_page(lambda: [data], file, asked)
    utf8 = b"".join(as_utf8(lambda: [data], file, encoding))
    return utf8.decode(), encoding


def report_encoding(encoding: str, file: str, findings: Findings) -> None:
    """Report a file that was read as anything but UTF-8."""
    if encoding != UTF8:
        findings.add(rules.OTHER_ENCODING, file, encoding=encoding)


def marked_encoding(head: bytes, file: str) -> str:
    """UTF-16 or UTF-32 if the file's first bytes show it, and otherwise UTF-8. Raises `Unreadable` if it is no text."""
    if binary_format := identify(head, binary_only=True):
        raise Unreadable(rules.NOT_A_TEXT_FILE, file, found=described(binary_format))
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark, these encodings show by their zero bytes.
    if head and head.count(0) >= len(head) / 4:
        for encoding in _BYTE_ORDER_MARKS.values():
            if _is_mostly_ascii(head[:_SAMPLE_BYTES], encoding):
                return encoding
    return UTF8


def _is_mostly_ascii(sample: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()  # The sample may end inside a character.
    try:
        text = decoder.decode(sample)
    except UnicodeDecodeError:
        return False
    ascii_count = len(text.encode("ascii", "ignore"))
    return "\0" not in text and ascii_count > len(text) / 2


def code_page(chunks: ReadChunks, file: str, asked: str | None) -> str:
    """The encoding of a file that has proved not to be UTF-8: the one `asked` for, or the one that its letters show.

    Raises `Unreadable` if they show none, or if part of the file is UTF-8, which any code page would garble.
    """
    sign_of_utf8 = _WESTERN if asked else _NON_ASCII
    lenient_decoder = codecs.getincrementaldecoder(UTF8)("ignore")
    counts = _ByteCounts()
    for chunk in chunks():
        if asked == UTF8 or sign_of_utf8.search(lenient_decoder.decode(chunk)):
            raise _first_bad_byte(chunks(), file, UTF8)
        counts.add(chunk)
    encoding = asked or counts.danish_code_page()
    if not encoding:
        fault = _first_bad_byte(chunks(), file, UTF8)
        raise Unreadable(rules.UNKNOWN_ENCODING, file, fault.line)
    return encoding


class _ByteCounts:
    """How often a file has each byte outside ASCII. That shows its code page: each has æ, ø and å at other bytes."""

    def __init__(self) -> None:
        self._counts: Counter[int] = Counter()
        self._signs = 0
        """How many of the bytes that could be Æ stand where no Æ can."""
        self._last_ascii_byte = b""

    def add(self, chunk: bytes) -> None:
        """Count the file's next chunk."""
        # For speed: a few passes in C, one for each distinct byte, instead of a step in Python for every byte.
        uncounted = chunk.translate(None, delete=_ASCII)
        while uncounted:
            byte = uncounted[0]
            others = uncounted.replace(bytes([byte]), b"")
            self._counts[byte] += len(uncounted) - len(others)
            uncounted = others
        if any(self._counts[byte] for byte in _AE_OR_A_SIGN):  # For speed: most files need no such search.
            self._signs += len(_SIGN_AFTER_A_WORD.findall(self._last_ascii_byte + chunk))
        last_byte = chunk[-1:]
        self._last_ascii_byte = last_byte if last_byte.isascii() else b""

    def danish_code_page(self) -> str | None:
        """The code page in which most of the bytes are Danish letters, if there is just one."""
        half = self._counts.total() / 2
        fitting = [page for page in _CODE_PAGES if self._danish_letters_in(page) > half]
        return fitting[0] if len(fitting) == 1 else None

    def _danish_letters_in(self, page: str) -> int:
        letters = sum(self._counts[byte] for byte in _DANISH_LETTERS.encode(page))
        if "Æ".encode(page) in _AE_OR_A_SIGN:
            letters -= self._signs
        return letters


def as_utf8(chunks: ReadChunks, file: str, encoding: str) -> Iterator[bytes]:
    """The file without its byte-order mark. UTF-8 is passed on unchecked: its reader raises `NotUtf8`."""
    utf8_chunks = iter(chunks()) if encoding == UTF8 else _transcoded(chunks, file, encoding)
    yield from _start_without_mark(utf8_chunks)
    yield from utf8_chunks


def _start_without_mark(utf8_chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The file's first bytes without a byte-order mark. Only as many chunks are taken as a mark could lie in."""
    start = b""
    for chunk in utf8_chunks:
        start += chunk
        if len(start) >= len(codecs.BOM_UTF8):
            break
    if start:
        yield start.removeprefix(codecs.BOM_UTF8)


def _transcoded(chunks: ReadChunks, file: str, encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chunks():
            yield decoder.decode(chunk).encode()
        yield decoder.decode(b"", final=True).encode()
    except UnicodeError:
        raise _first_bad_byte(chunks(), file, encoding) from None


def _first_bad_byte(chunks: Iterable[bytes], file: str, encoding: str) -> Unreadable:
    """The fault at the first byte that is not valid in `encoding`."""
    decoder = codecs.getincrementaldecoder(encoding)()
    lines = _LineCounter()
    byte = "?"
    try:
        for chunk in chunks:
            lines.add(decoder.decode(chunk))
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        valid_bytes = error.object[: error.start]
        lines.add(valid_bytes.decode(encoding, "ignore"))
        byte = f"0x{error.object[error.start]:02X}"
    except UnicodeError:
        pass  # Such as UTF-16 without its mark: the file is wrong from line 1.
    return Unreadable(rules.BROKEN_ENCODING, file, lines.line, encoding=encoding.upper(), byte=byte)


class _LineCounter:
    """The line that a text has reached, when it comes in pieces. LF, CR and CR LF each end one."""

    def __init__(self) -> None:
        self.line = 1
        self._last_character = ""

    def add(self, text: str) -> None:
        pairs = (self._last_character + text).count("\r\n")
        self.line += text.count("\n") + text.count("\r") - pairs
        if text:
            self._last_character = text[-1]
