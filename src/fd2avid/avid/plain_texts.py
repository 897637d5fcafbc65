"""The texts that stand between tags, read without a parser: are they well-formed XML, and what do they say?

The rules are those of XML 1.0 on character data (2.4), characters (2.2) and references (4.1), with no DTD.
"""

import re
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.series import true_places

_CHARACTERS = r"\t\n\r\x20-\uD7FF\uE000-\uFFFD\U00010000-\U0010FFFF"
_CHARACTER = re.compile(f"[{_CHARACTERS}]")
_FOR_A_PARSER = rf"[^{_CHARACTERS}]|<|\r|\]\]>"
"""What is forbidden, is markup, or is changed by a parser, which makes LF of CR."""
_AMPERSAND = "&[#0-9A-Za-z]*;?"
"""Finds every `&`, and all of the reference if it starts one."""
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'"}
_CHARACTER_REFERENCE = re.compile("&#(?:(?P<decimal>[0-9]{1,7})|x(?P<hexadecimal>[0-9A-Fa-f]{1,6}));")
_LAST_CODE_POINT = 0x10FFFF


class Texts(NamedTuple):
    unescaped: pl.Series
    """String: what each text says. NULL stays NULL."""
    have_line_breaks: bool
    """Whether any has one as it is written."""


def read_texts(written: pl.Series) -> Texts | None:
    """None if any of the `written` texts is not well-formed, or needs a parser."""
    # For speed: one long text is searched much faster than many short ones. No reference can reach over the space.
    all_texts = written.str.join(" ")
    if all_texts.str.contains(_FOR_A_PARSER).item():
        return None
    have_line_breaks = all_texts.str.contains("\n", literal=True).item()
    if not all_texts.str.contains("&", literal=True).item():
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
    is_allowed = code_point <= _LAST_CODE_POINT and _CHARACTER.fullmatch(chr(code_point))
    return chr(code_point) if is_allowed else ""
