"""The characters that Schedule 5 restricts, as classes that both `re` and polars read."""

import re

from fd2avid.findings.printable import code_point

_TYPOGRAPHIC_SPACES = "".join(map(chr, range(0x2000, 0x200B)))
WHITE_SPACE = "\t\n\x0b\x0c\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + _TYPOGRAPHIC_SPACES
"""Unicode's White_Space property. `str.strip()` alone would also take U+001C to U+001F."""

_CONTROLS = r"\x00-\x08\x0B\x0C\x0E-\x1F"  # All below the space, but for tab, LF and CR.
_PRIVATE_USE = r"\uE000-\uF8FF"
_PLANE_ENDS = "".join(f"\\U{plane:04X}FFFE\\U{plane:04X}FFFF" for plane in range(15))
_NONCHARACTERS = r"\uFDD0-\uFDEF" + _PLANE_ENDS
_PRIVATE_PLANES = r"\U000F0000-\U0010FFFF"
FORBIDDEN = f"[{_CONTROLS}{_PRIVATE_USE}{_NONCHARACTERS}{_PRIVATE_PLANES}]"  # 5.D.1.b-d
"""The characters that no AVID may hold, however they are spelt."""
NEEDS_REFERENCE = r"[\x7F-\x9F]"  # 5.D.2.b
"""The characters that an AVID may hold only as a reference, such as `&#x85;`."""
ASTRAL = r"[\U00010000-\U0010FFFF]"
"""The characters that count as two in `utf16_length`."""
REPLACEMENT = "\ufffd"
"""What a program leaves in place of a character that it could not decode."""

_CARRIAGE_RETURN = 0xD  # An XML parser reads a bare one as LF.
_REFERENCES = {chr(code): f"&#x{code:X};" for code in (_CARRIAGE_RETURN, *range(0x7F, 0xA0))}
XML_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"} | _REFERENCES
"""How XML spells each character that cannot stand for itself."""

_NEEDS_ESCAPE = re.compile(f"[{''.join(XML_ESCAPES)}]")
_FORBIDDEN = re.compile(FORBIDDEN)


def trim(text: str) -> str:
    """`text` without `WHITE_SPACE` at its ends."""
    return text.strip(WHITE_SPACE)


def escape(text: str) -> str:
    """`text` as the content of an XML element."""
    return _NEEDS_ESCAPE.sub(_escaped, text)


def with_references(xml: str) -> str:
    """XML with a reference for each character that needs one. Its markup is left as it is."""
    return re.sub(NEEDS_REFERENCE, _escaped, xml)


def _escaped(character: re.Match[str]) -> str:
    return XML_ESCAPES[character.group()]


def utf16_length(text: str) -> int:
    """The length that a VARCHAR must have to hold `text`, also in a database that counts in UTF-16."""
    if text.isascii():  # For speed: with other such guards, it saves 7% at 5,000 variables.
        return len(text)
    return len(text.encode("utf-16-le")) // 2


def first_forbidden(text: str) -> str | None:
    """The code point of the first character that no AVID may hold."""
    match = _FORBIDDEN.search(text)
    return code_point(match.group()) if match else None
