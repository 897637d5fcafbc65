"""Cutting a long XML file into pieces, each of which is a document when the root's tags are put around it.

The root's children are called *items* here: the rows of a table, or the entries of `fileIndex.xml`.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from fd2avid.findings.errors import Unreadable
from fd2avid.findings.rules import Rule
from fd2avid.order import xmlfiles

XML_SPACE = " \t\r\n"
"""The characters that XML takes for white space."""
XML_SPACE_BYTES = XML_SPACE.encode()
_START_TAG = re.compile(
    rb"""
    <(?P<name> [^\s/>]+ )
    (?: [^>"'] | "[^"]*" | '[^']*' )*+  # attributes, whose values may hold a >
    >
    """,
    re.VERBOSE,
)
_WHAT_HIDES_A_TAG = rb"""
      <!--        .*? (?: -->   | \Z )  # a comment
    | <!\[CDATA\[ .*? (?: \]\]> | \Z )  # a CDATA section
    | <\?         .*? (?: \?>   | \Z )  # a processing instruction
    """


class XmlPiece(NamedTuple):
    """Some whole items, as they are written."""

    data: bytes
    line: int
    """The line of the file that `data` starts on."""
    is_last: bool
    """Whether this piece has all the rest of the file, and so the root's end tag."""


class RootTags(NamedTuple):
    """What goes around a piece to make a document of it."""

    opening: bytes
    """Everything up to the end of the root's start tag."""
    closing: bytes
    line: int
    """The line that `opening` ends on."""

    def around(self, piece: XmlPiece) -> bytes:
        return self.opening + piece.data + (b"" if piece.is_last else self.closing)

    def may_end(self, piece: XmlPiece, tail: bytes) -> bool:
        """Whether `tail`, which follows the piece's last item, is just white space and any end tag that is due."""
        return tail.strip(XML_SPACE_BYTES) == (self.closing if piece.is_last else b"")

    def line_offset(self, piece: XmlPiece) -> int:
        """What to add to a line of the document `around` this piece, to have the line of the file."""
        return piece.line - self.line


class ItemKind:
    """One kind of item. If none ends within `longest` bytes, the file breaks the rule `too_long`."""

    def __init__(self, name: str, longest: int, too_long: Rule) -> None:
        self.longest = longest
        self.too_long = too_long
        self.end_tag_pattern = rf"</(?:[^<>:]{{1,100}}:)?{name}\s*>"
        """The pattern of an item's end tag, which matches `</row>`, `</prefix:row>` and `</row >`."""
        end_tag = self.end_tag_pattern.encode()
        self._up_to_last_end = re.compile(rb".*" + end_tag, re.DOTALL)
        self._end_or_what_hides_one = re.compile(
            rb"%s | (?P<end> %s )" % (_WHAT_HIDES_A_TAG, end_tag), re.DOTALL | re.VERBOSE
        )

    def end_of_last(self, data: bytes) -> int:
        """Where the last whole item in `data` ends. 0 if there is none."""
        if may_hide_a_tag(data):
            ends = (match.end() for match in self._end_or_what_hides_one.finditer(data) if match["end"])
            return max(ends, default=0)
        match = self._up_to_last_end.match(data)
        return match.end() if match else 0


def cut_into_pieces(
    chunks: Iterable[bytes], kind: ItemKind, file: str, size: int = 0
) -> tuple[RootTags, Iterator[XmlPiece]]:
    """The root's tags, which are read at once, and the pieces of all that follows the first of them.

    Chunks are gathered until there is more than `size` bytes to cut a piece from.
    """
    later_chunks = iter(chunks)
    first_chunk = next(later_chunks, b"")
    root_tags = _root_tags(first_chunk, file)
    start = first_chunk[len(root_tags.opening) :]
    return root_tags, _pieces(chain([start], later_chunks), root_tags.line, kind, file, size)


def cut_smaller(piece: XmlPiece, kind: ItemKind, file: str, size: int) -> list[XmlPiece]:
    """The items of `piece`, in pieces of about `size` bytes."""
    chunks = (piece.data[start : start + size] for start in range(0, len(piece.data), size))
    *earlier, last = _pieces(chunks, piece.line, kind, file, size=0)
    return [*earlier, last._replace(is_last=piece.is_last)]


def may_hide_a_tag(data: bytes) -> bool:
    """Whether `data` has a comment, a CDATA section or an instruction, in which what looks like a tag is none."""
    # For speed: searching for one byte first nearly always settles the matter, and saves an eighth of validating.
    return (b"!" in data and b"<!" in data) or (b"?" in data and b"<?" in data)


def _root_tags(first_chunk: bytes, file: str) -> RootTags:
    start_tag = _START_TAG.match(first_chunk, xmlfiles.skip_prolog(first_chunk, file))
    opening = first_chunk[: start_tag.end()] if start_tag else first_chunk  # The parser will say what is wrong.
    closing = b"</%s>" % start_tag["name"] if start_tag and not opening.endswith(b"/>") else b""
    return RootTags(opening, closing, line=opening.count(b"\n") + 1)


def _pieces(chunks: Iterable[bytes], line: int, kind: ItemKind, file: str, size: int) -> Iterator[XmlPiece]:
    waiting: list[bytes] = []
    waiting_size = 0
    size_to_search = min(size, kind.longest)
    for chunk in chunks:
        if waiting_size > size_to_search:
            data = b"".join(waiting)
            end = kind.end_of_last(data)
            if end:
                yield XmlPiece(data[:end], line, is_last=False)
                line += data.count(b"\n", 0, end)
            elif waiting_size > kind.longest:
                raise Unreadable(kind.too_long, file, line, limit=kind.longest // 10**6)
            waiting = [data[end:]]
            waiting_size -= end
            # A long item is searched each time that it has doubled. Once for each chunk would take quadratic time.
            size_to_search = min(max(2 * waiting_size, size), kind.longest)
        waiting.append(chunk)
        waiting_size += len(chunk)
    yield XmlPiece(b"".join(waiting), line, is_last=True)
