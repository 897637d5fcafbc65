"""`fileIndex.xml` and `docIndex.xml`, a piece at a time, since either may have millions of entries."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from fd2avid.avid.index_element import IndexElement
from fd2avid.avid.package import Avid
from fd2avid.avid.xml_pieces import Items, cut_into_pieces
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Example, Finding
from fd2avid.model import limits
from fd2avid.order import decoding
from fd2avid.order.index_files import parse_index_file
from fd2avid.order.xmlfiles import Element, children

_PIECE_BYTES = 2**18
_OF_THE_WHOLE_FILE = {rule.name for rule in (rules.INDEX_ENCODING, rules.NO_XML_DECLARATION, rules.XML_VERSION)}


class LongIndex(NamedTuple):
    """One of the two files."""

    name: str
    entry: str
    """The name of the element that it has for each file or document."""

    @property
    def path(self) -> str:
        return f"Indices/{self.name}.xml"


FILE_INDEX = LongIndex("fileIndex", entry="f")
DOC_INDEX = LongIndex("docIndex", entry="doc")


class IndexEntry(NamedTuple):
    """An `<f>` or a `<doc>`."""

    fields: IndexElement
    line: int


class IndexPiece(NamedTuple):
    """Some of the entries, under a copy of the root."""

    entry_name: str
    root: Element
    line_offset: int
    """What to add to a line under `root`, to have the line of the file."""
    elements_before: int
    """How many children the root had in the earlier pieces."""

    def entries(self) -> Iterator[IndexEntry]:
        for element in children(self.root, self.entry_name):
            yield IndexEntry(IndexElement(element), (element.sourceline or 0) + self.line_offset)


def index_pieces(avid: Avid, index: LongIndex, findings: Findings) -> Iterator[IndexPiece]:
    """The file's pieces. How it is misspelt (5.D) is reported. Raises `Unreadable` where it is not XML."""
    path = index.path
    encoding = decoding.marked_encoding(avid.source.head(path, decoding.HEAD), path)
    said_once: set[str] = set()
    if encoding != decoding.UTF8:
        findings.add(rules.INDEX_ENCODING, path, 1, encoding=encoding)
        said_once.add(rules.INDEX_ENCODING.name)
    chunks = decoding.as_utf8(lambda: avid.chunks(path, _PIECE_BYTES), path, encoding)
    entries = Items(index.entry, limits.INDEX_ENTRY_BYTES, rules.INDEX_ENTRY_TOO_LONG)
    root_tags, pieces = cut_into_pieces(chunks, entries, path)

    elements_before = 0
    for piece in pieces:
        line_offset = root_tags.line_offset(piece)
        in_piece = findings.fresh()
        try:
            root = parse_index_file(root_tags.around(piece), path, in_piece).root
        except Unreadable as fault:
            fault.line = fault.line and fault.line + line_offset
            raise
        finally:
            _take_over(in_piece, line_offset, said_once, findings)
        is_only_the_end = elements_before and not len(root) and not (root.text or "").strip(" \t\r\n")
        if not is_only_the_end:
            yield IndexPiece(index.entry, root, line_offset, elements_before)
        elements_before += len(root)


def _take_over(in_piece: Findings, line_offset: int, said_once: set[str], findings: Findings) -> None:
    """Every piece has the file's first line, so what is wrong with that is taken only once."""
    for finding in in_piece.all():
        if finding.rule not in _OF_THE_WHOLE_FILE:
            findings.extend([_moved_down(finding, line_offset)])
        elif finding.rule not in said_once:
            findings.extend([finding])
            said_once.add(finding.rule)


def _moved_down(finding: Finding, lines: int) -> Finding:
    examples = tuple(Example(line and line + lines, value) for line, value in finding.examples)
    return replace(finding, line=finding.line and finding.line + lines, examples=examples)
