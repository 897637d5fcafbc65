"""Which index files an AVID must have (4.C), and whether each is valid by its schema."""

from typing import NamedTuple

from fd2avid.avid.index_reader import index_path
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order.index_files import IndexFile, read_index
from fd2avid.order.schemas.sets import SchemaSet
from fd2avid.order.xmlfiles import is_true, text


class Indices(NamedTuple):
    """The index files that are checked further. Each is None if it is missing or is not XML."""

    archive: IndexFile | None
    context_documentation: IndexFile | None
    """None also if it is not valid by its schema."""
    file: IndexFile | None
    table: IndexFile | None
    research: IndexFile | None


def read_indices(avid: Avid, schemas: SchemaSet, findings: Findings) -> Indices:
    """Read each index file, and hold it against its schema."""
    valid: set[str] = set()

    def read(name: str, *, required: bool = True) -> IndexFile | None:
        index = _read_index(avid, name, required, findings)
        if index and _check_by_schema(index, name, schemas, findings):
            valid.add(name)
        return index

    archive = read("archiveIndex")
    context_documentation = read("contextDocumentationIndex")
    file = read("fileIndex")
    table = read("tableIndex")
    is_research = archive is not None and is_true(text(archive.root, "researchSIP"))
    research = read("researchIndex", required=is_research)
    read("docIndex", required=any(avid.entries_on_all_media("Documents")))
    if "contextDocumentationIndex" not in valid:
        context_documentation = None
    return Indices(archive, context_documentation, file, table, research)


def _read_index(avid: Avid, name: str, required: bool, findings: Findings) -> IndexFile | None:
    path = index_path(name)
    if avid.source.is_file(path):
        return read_index(avid.source, path, findings)
    if required and "Indices" in avid.source.listing:  # A missing folder is one finding, and not one for each file.
        findings.add(rules.MISSING_INDEX, path)
    return None


def _check_by_schema(index: IndexFile, name: str, schemas: SchemaSet, findings: Findings) -> bool:
    """Whether the file is valid. It passes if the set has no schema for it."""
    if f"{name}.xsd" not in schemas.files:
        return True
    try:
        return schemas.check(name, index.root, index.path, findings)
    except Unreadable as fault:
        fault.report(findings)
        return False
