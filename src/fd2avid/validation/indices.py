"""Which index files an AVID must have (4.C), and whether each is valid by its schema."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fd2avid.avid.index_reader import DOC_INDEX, FILE_INDEX, IndexPiece, LongIndex, index_path, index_pieces
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.index_files import IndexFile, read_index
from fd2avid.order.schema_violations import MOST_VIOLATIONS, Violation
from fd2avid.order.schemas import SchemaSet
from fd2avid.order.xmlfiles import is_true, text

_CLAUSE_THAT_DEMANDS = {"docIndex": "4.C.1.b", "researchIndex": "4.C.1.c"}
_PATH_TO_AN_ENTRY = re.compile(r"(?P<steps>/[^/]+/[^/\[]+)(\[(?P<position>[0-9]+)\])?")  # /fileIndex/f[12]


class Indices(NamedTuple):
    """The index files that are checked further. Each is None if it is missing, or is read whole and is not XML."""

    archive: IndexFile | None
    context_documentation: IndexFile | None
    """`contextDocumentationIndex.xml`, which is None also if it is not valid by its schema."""
    table: IndexFile | None
    research: IndexFile | None
    file: Iterator[IndexPiece] | None
    """`fileIndex.xml`, read and validated as the pieces are taken. That raises `Unreadable` if it is not XML."""
    doc: Iterator[IndexPiece] | None
    """`docIndex.xml`, read in the same way as `file`."""


def read_indices(avid: Avid, schemas: SchemaSet, findings: Findings) -> Indices:
    """Read each index file, and hold it against its schema."""
    valid: set[str] = set()

    def read(name: str, *, required: bool = True) -> IndexFile | None:
        if not _is_there(avid, name, required, findings):
            return None
        index = read_index(avid.source, index_path(name), findings)
        if index and schemas.check(name, index.root, index.path, findings):
            valid.add(name)
        return index

    def read_long(index: LongIndex, *, required: bool = True) -> Iterator[IndexPiece] | None:
        if not _is_there(avid, index.name, required, findings):
            return None
        return _checked_pieces(avid, index, schemas, findings)

    archive = read("archiveIndex")
    context_documentation = read("contextDocumentationIndex")
    file = read_long(FILE_INDEX)
    table = read("tableIndex")
    is_research = archive is not None and is_true(text(archive.root, "researchSIP"))
    research = read("researchIndex", required=is_research)
    doc = read_long(DOC_INDEX, required=bool(avid.media_with("Documents")))
    if "contextDocumentationIndex" not in valid:
        context_documentation = None
    return Indices(archive, context_documentation, table, research, file, doc)


def _is_there(avid: Avid, name: str, required: bool, findings: Findings) -> bool:
    path = index_path(name)
    if avid.source.is_file(path):
        return True
    if required and "Indices" in avid.source.listing:  # A missing folder is one finding, and not one for each file.
        findings.add(rules.MISSING_INDEX.under(_CLAUSE_THAT_DEMANDS.get(name, "4.C.1.a")), path)
    return False


def _checked_pieces(avid: Avid, index: LongIndex, schemas: SchemaSet, findings: Findings) -> Iterator[IndexPiece]:
    """The pieces of a long index, each validated. Its schema only asks for a row of like entries, so that is enough."""
    room = MOST_VIOLATIONS
    for piece in index_pieces(avid, index, findings):
        violations = schemas.violations_in(index.name, piece.root)[:room] if room else []
        for violation in violations:
            line, where, reason = _in_the_whole_file(violation, piece)
            findings.add(rules.SCHEMA_VIOLATION, index.path, line, where=where, reason=reason)
        room -= len(violations)
        yield piece


def _in_the_whole_file(violation: Violation, piece: IndexPiece) -> Violation:
    line = violation.line and violation.line + piece.line_offset
    where = violation.where
    if piece.elements_before and (match := _PATH_TO_AN_ENTRY.match(where)):
        position = piece.elements_before + int(match["position"] or 1)
        where = f"{match['steps']}[{position}]{where[match.end() :]}"
    return Violation(line, where, violation.reason)
