"""For speed: the rows of a sheet that are laid out as most programs write them, read with no parser.

That saves over a third of the time. A stretch of rows that has anything else, such as a formula, is left to lxml.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lxml import etree

from fd2avid.order import xmlfiles

ROW_END = b"</row>"
_LONGEST_STRETCH = 2**20
_PARSER = xmlfiles.parser()
_ROW_START = re.compile(r'\s*<row r="(?P<line>[1-9][0-9]{0,9})"(?: (?!r=|xmlns)[\w:]+="[\w:. ]*")*>', re.ASCII)
_CELL = re.compile(
    r"""
      <c[ ]r="([A-Z]{1,3})([0-9]+)"  (?:[ ]s="([0-9]+)")?  (?:[ ]t="([A-Za-z]+)")?
      (?:  ><v>([^<>&\0-\x1f\ufffe\uffff]*)</v></c>
        |  ><is><t(?:[ ]xml:space="preserve")?>([^<>\0-\x08\x0b-\x1f\ufffe\uffff]*)</t></is></c>
        |  [ ]?/>
        |  ></c>
      )
    | (.+)  # Anything else
    """,
    re.VERBOSE | re.DOTALL,
)


class RegularRow(NamedTuple):
    """A row in which each cell names its own place, and has a value, an inline text or nothing."""

    line: int
    cells: Iterable[tuple[str, str, str, str, str]]
    """Each cell's letters, style, type, value and inline text. What it lacks is empty."""


def stretches(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The same bytes, cut after the end of a row wherever that can be done."""
    unfinished = b""
    for piece in pieces:
        rows, row_end, unfinished = (unfinished + piece).rpartition(ROW_END)
        if row_end:
            yield rows + row_end
        elif len(unfinished) > _LONGEST_STRETCH:
            yield unfinished
            unfinished = b""
    yield unfinished


def regular_rows(stretch: bytes) -> list[RegularRow] | None:
    """The rows of a stretch of UTF-8 that starts between two rows. None unless all of it is regular rows."""
    try:
        *texts, rest = stretch.decode().split(ROW_END.decode())
        return None if rest else list(map(_regular_row, texts))
    except (ValueError, etree.XMLSyntaxError):
        return None


def _regular_row(text: str) -> RegularRow:
    """Raises `ValueError` if the row is not regular."""
    start = _ROW_START.match(text)
    if not start:
        raise ValueError
    cells = _CELL.findall(text, start.end())
    if not cells:
        return RegularRow(int(start["line"]), ())
    letters, lines, styles, types, values, inline_texts, others = zip(*cells, strict=True)
    if any(others) or set(lines) != {start["line"]} or len(set(letters)) < len(letters):
        raise ValueError
    if "&" in text:
        inline_texts = tuple(_without_references(each) if "&" in each else each for each in inline_texts)
    return RegularRow(int(start["line"]), zip(letters, styles, types, values, inline_texts, strict=True))


def _without_references(text: str) -> str:
    """`R&D` for `R&amp;D`."""
    return xmlfiles.read_with(_PARSER, f"<t>{text}</t>".encode()).text or ""
