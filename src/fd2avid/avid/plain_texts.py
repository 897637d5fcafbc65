"""The texts that stand between tags, read without a parser: are they well-formed XML, and what do they say?

The rules are those of XML 1.0 on character data (2.4), characters (2.2) and references (4.1), with no DTD.
"""

import re
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.series import true_places

_CHARACTERS = ((0x9, 0xA), (0xD, 0xD), (0x20, 0xD7FF), (0xE000, 0xFFFD), (0x10000, 0x10FFFF))
"""The first and the last code point of each range that XML allows."""
_CONTROLS = [bytes([code]) for code in range(0x20) if code not in b"\t\n"]
_FOR_A_PARSER = [*_CONTROLS, "\ufffe".encode(), "\uffff".encode(), b"]]>", b"<"]
"""What is forbidden, is markup, or is changed by a parser, which makes LF of CR."""
_ORDINARY_BYTES = bytes(set(range(256)) - {start for start, *_ in _FOR_A_PARSER} - set(b"&\n"))
_AMPERSAND = "&[#0-9A-Za-z]*;?"
"""Finds every `&`, and all of the reference if it starts one."""
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'"}
_CHARACTER_REFERENCE = re.compile("&#(?:(?P<decimal>[0-9]{1,7})|x(?P<hexadecimal>[0-9A-Fa-f]{1,6}));")


class Texts(NamedTuple):
    unescaped: pl.Series
    """String: what each text says. NULL stays NULL."""
    have_line_breaks: bool
    """Whether any has one as it is written."""


def read_texts(written: pl.Series) -> Texts | None:
    """None if any of the `written` texts is not well-formed, or needs a parser."""
    # For speed: one long text is searched much faster than many short ones. No reference can reach over the space.
    all_texts = written.str.join(" ")
    data: bytes = all_texts.cast(pl.Binary).item()
    unusual_bytes = data.translate(None, delete=_ORDINARY_BYTES)  # For speed: this spares most of the searches.
    if any(sought[0] in unusual_bytes and sought in data for sought in _FOR_A_PARSER):
        return None
    have_line_breaks = b"\n" in unusual_bytes
    if b"&" not in unusual_bytes:
        return Texts(written, have_line_breaks)

    references = all_texts.str.extract_all(_AMPERSAND).explode().unique()
    meanings = {reference: _meaning_of(reference) for reference in references}
    if not all(meanings.values()):
        return None
    escaped = true_places(written.str.contains("&", literal=True))
    unescaped = written.clone().scatter(escaped, written[escaped].str.replace_many(meanings))
    return Texts(unescaped, have_line_breaks)


def _meaning_of(reference: str) -> str:
    """The character that it stands for. Empty if it is no reference, or one to a character that XML forbids."""
    number = _CHARACTER_REFERENCE.fullmatch(reference)
    if not number:
        return _ENTITIES.get(reference, "")
    code_point = int(number["decimal"]) if number["decimal"] else int(number["hexadecimal"], 16)
    is_allowed = any(first <= code_point <= last for first, last in _CHARACTERS)
    return chr(code_point) if is_allowed else ""
