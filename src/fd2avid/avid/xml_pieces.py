"""Cutting a table file after whole rows, into pieces that can be read side by side."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits

_LONGEST_ROW = 6 * limits.RECORD_BYTES  # No escape takes more than six bytes for one.
_ROW_END = rb"</(?:[^<>:]{1,100}:)?row\s*>"  # </row> or </prefix:row>
_UP_TO_LAST_ROW_END = re.compile(rb".*" + _ROW_END, re.DOTALL)
_ROW_END_OR_WHAT_HIDES_ONE = re.compile(
    rb"""
      <!--        .*? (?: -->   | \Z )  # a comment
    | <!\[CDATA\[ .*? (?: \]\]> | \Z )  # a CDATA section
    | <\?         .*? (?: \?>   | \Z )  # a processing instruction
    | (?P<row_end> %s )
    """
    % _ROW_END,
    re.DOTALL | re.VERBOSE,
)


class XmlPiece(NamedTuple):
    """Some whole rows of a table file, as they are written."""

    data: bytes
    line: int
    """The line of the file that `data` starts on."""
    is_last: bool
    """The last piece has all the rest of the file, and so the root's end tag."""


def cut_into_pieces(start: bytes, chunks: Iterable[bytes], line: int, file: str) -> Iterator[XmlPiece]:
    """The pieces of `start` and then `chunks`, which are all that follows the root's start tag on `line`."""
    waiting = [start]
    waiting_size = len(start)
    size_to_search = 0
    for chunk in chunks:
        if waiting_size > size_to_search:
            data = b"".join(waiting)
            end = _end_of_last_row(data)
            if end:
                yield XmlPiece(data[:end], line, is_last=False)
                line += data.count(b"\n", 0, end)
            elif waiting_size > _LONGEST_ROW:
                raise Unreadable(rules.ROW_TOO_LONG, file, line, limit=_LONGEST_ROW // 10**6)
            waiting = [data[end:]]
            waiting_size -= end
            # For speed: a long row is searched each time that it has doubled, and not once for each chunk.
            size_to_search = min(2 * waiting_size, _LONGEST_ROW)
        waiting.append(chunk)
        waiting_size += len(chunk)
    yield XmlPiece(b"".join(waiting), line, is_last=True)


def _end_of_last_row(data: bytes) -> int:
    """0 if no row ends in `data`."""
    if _may_hide_a_row_end(data):
        ends = (match.end() for match in _ROW_END_OR_WHAT_HIDES_ONE.finditer(data) if match["row_end"])
        return max(ends, default=0)
    match = _UP_TO_LAST_ROW_END.match(data)
    return match.end() if match else 0


def _may_hide_a_row_end(data: bytes) -> bool:
    # For speed: a search for one byte is many times quicker than one for two, and nearly always settles the matter.
    return (b"!" in data and b"<!" in data) or (b"?" in data and b"<?" in data)
