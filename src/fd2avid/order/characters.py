"""The characters that Schedule 5 restricts, as classes that both `re` and polars read."""

import re

from fd2avid.findings.printable import code_point

WHITE_SPACE = "\t\n\x0b\x0c\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
"""Unicode's White_Space property. `str.strip()` alone would also take U+001C to U+001F."""

_PLANE_ENDS = "".join(f"\\U{plane:04X}FFFE\\U{plane:04X}FFFF" for plane in range(15))
FORBIDDEN = rf"[\x00-\x08\x0B\x0C\x0E-\x1F\uE000-\uF8FF\uFDD0-\uFDEF{_PLANE_ENDS}\U000F0000-\U0010FFFF]"  # 5.D.1.b-d
NEEDS_REFERENCE = r"[\x7F-\x9F]"  # 5.D.2.b
ASTRAL = r"[\U00010000-\U0010FFFF]"
REPLACEMENT = "\ufffd"

XML_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"} | {chr(c): f"&#x{c:X};" for c in (0xD, *range(0x7F, 0xA0))}
_NEEDS_ESCAPE = re.compile(f"[{''.join(XML_ESCAPES)}]")
_FORBIDDEN = re.compile(FORBIDDEN)


def trim(text: str) -> str:
    return text.strip(WHITE_SPACE)


def escape(text: str) -> str:
    """`text` as the content of an XML element."""
    return _NEEDS_ESCAPE.sub(lambda match: XML_ESCAPES[match[0]], text)


def utf16_length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le")) // 2


def first_forbidden(text: str) -> str | None:
    """The code point of the first character that no AVID may hold."""
    match = _FORBIDDEN.search(text)
    return code_point(match[0]) if match else None
