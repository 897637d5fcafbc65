"""Text files as UTF-8, whatever they were saved as (9.F.1)."""

import codecs
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order.signatures import identify

UTF8 = "utf-8"
HEAD = 4096
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CODE_PAGES = ("cp1252", "mac-roman", "cp850")
_DANISH = "æøåÆØÅ"
_ASCII = bytes(range(128))
# Code page 850's Æ is Windows' curly apostrophe, and Mac Roman's is ®. No word has Æ after a small letter.
_NO_LETTER = re.compile(rb"[\x92\xae](?<=[a-z0-9].)")
_NON_ASCII = re.compile("[^\x00-\x7f]")
# A legacy file has valid UTF-8 sequences by chance, but hardly those of western letters and punctuation.
_WESTERN = re.compile("[\xc0-\xff\u2010-\u2026\ufeff]")


class NotUtf8(Exception):
    """Raised by a reader that took a file for UTF-8. The caller asks `code_page`, and starts again."""


def marked_encoding(head: bytes, file: str) -> str:
    """UTF-16 or UTF-32 if the file's first bytes show it, and otherwise UTF-8."""
    if found := identify(head, binary_only=True):
        raise Unreadable(rules.NOT_A_TEXT_FILE, file, found=found)
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if head.count(0) * 4 >= len(head) > 0:
        for encoding in _MARKS.values():
            with suppress(UnicodeDecodeError):
                sample = codecs.getincrementaldecoder(encoding)().decode(head[:200])
                if "\0" not in sample and len(sample.encode("ascii", "ignore")) * 2 > len(sample):
                    return encoding
    return UTF8


def code_page(chunks: Callable[[], Iterable[bytes]], file: str, asked: str | None) -> str:
    """The encoding of a file that has proved not to be UTF-8."""
    decoder = codecs.getincrementaldecoder(UTF8)("ignore")
    high: Counter[int] = Counter()
    no_letters = 0
    last = b""
    for chunk in chunks():
        if asked == UTF8 or (_WESTERN if asked else _NON_ASCII).search(decoder.decode(chunk)):
            raise _broken(chunks(), file, UTF8)
        rest = chunk.translate(None, _ASCII)
        while rest:
            byte, size = rest[:1], len(rest)
            rest = rest.replace(byte, b"")
            high[byte[0]] += size - len(rest)
        no_letters += len(_NO_LETTER.findall(last + chunk)) if high[0x92] or high[0xAE] else 0
        last = chunk[-1:] if chunk[-1] < 0x80 else b""
    if asked:
        return asked

    def letters(page: str) -> int:
        own = _DANISH.encode(page)
        return sum(high[byte] for byte in own) - (no_letters if {0x92, 0xAE} & set(own) else 0)

    fitting = [page for page in _CODE_PAGES if letters(page) * 2 > high.total()]
    if len(fitting) != 1:
        raise Unreadable(rules.UNKNOWN_ENCODING, file, _broken(chunks(), file, UTF8).line)
    return fitting[0]


def as_utf8(chunks: Callable[[], Iterable[bytes]], file: str, encoding: str) -> Iterator[bytes]:
    """The file without its byte-order mark. UTF-8 is passed on unchecked: its reader raises `NotUtf8`."""
    start: bytes | None = b""
    for chunk in chunks() if encoding == UTF8 else _transcoded(chunks, file, encoding):
        if start is not None:
            start += chunk
            if len(start) < len(codecs.BOM_UTF8):
                continue
            chunk, start = start.removeprefix(codecs.BOM_UTF8), None
        yield chunk
    if start:
        yield start


def decode(data: bytes, file: str, asked: str | None) -> tuple[str, str]:
    """A whole file's text, and its encoding."""
    encoding = marked_encoding(data[:HEAD], file)
    if encoding == UTF8:
        with suppress(UnicodeDecodeError):
            return data.decode("utf-8-sig"), UTF8
        encoding = code_page(lambda: [data], file, asked)
    return b"".join(as_utf8(lambda: [data], file, encoding)).decode(), encoding


def report_encoding(encoding: str, file: str, findings: Findings) -> None:
    if encoding != UTF8:
        findings.add(rules.OTHER_ENCODING, file, encoding=encoding)


def _transcoded(chunks: Callable[[], Iterable[bytes]], file: str, encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chunks():
            yield decoder.decode(chunk).encode()
        yield decoder.decode(b"", final=True).encode()
    except UnicodeError:
        raise _broken(chunks(), file, encoding) from None


def _broken(chunks: Iterable[bytes], file: str, encoding: str) -> Unreadable:
    """The fault at the first byte that is not valid in `encoding`."""
    decoder = codecs.getincrementaldecoder(encoding)()
    line, last, byte = 1, "", "?"

    def count(text: str) -> None:
        nonlocal line, last
        line += text.count("\n") + text.count("\r") - (last + text).count("\r\n")
        last = text[-1:] or last

    try:
        for chunk in chunks:
            count(decoder.decode(chunk))
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        count(error.object[: error.start].decode(encoding, "ignore"))
        byte = f"0x{error.object[error.start]:02X}"
    except UnicodeError:
        pass  # Such as UTF-16 without its mark: the file is wrong from line 1.
    return Unreadable(rules.BROKEN_ENCODING, file, line, encoding=encoding.upper(), byte=byte)
