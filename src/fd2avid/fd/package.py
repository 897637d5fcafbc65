"""Everything in an FD package but its records."""

from typing import NamedTuple

from fd2avid.fd.layout import Layout, check_package_name, read_layout
from fd2avid.fd.metadata.metadata import read_metadata
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import DataSet
from fd2avid.order import archive_index, sql
from fd2avid.order.documents.folders import DocumentFile, read_documents
from fd2avid.order.index_files import IndexFile, read_index
from fd2avid.order.schemas.sets import SchemaSet
from fd2avid.storage.source import Source


class Package(NamedTuple):
    source: Source
    id: str | None
    indices: dict[str, IndexFile]
    documents: list[DocumentFile]
    data_sets: list[DataSet]
    all_named: bool
    """False if a data set's metadata could not be read, so that a reference to it cannot be judged."""


def read_package(source: Source, schemas: SchemaSet, encoding: str | None, findings: Findings) -> Package:
    layout = read_layout(source, findings)
    indices = {}
    for name, path in (("archiveIndex", layout.archive_index), ("contextDocumentationIndex", layout.context_index)):
        index = read_index(source, path, findings, encoding) if path else None
        # An invalid archive index can still be checked, but an invalid list of documents would mislead.
        if index and (schemas.check(name, index.root, index.path, findings) or name == "archiveIndex"):
            indices[name] = index
    package_id = None
    if archive := indices.get("archiveIndex"):
        lacking = (archive_index.DOCUMENTS, archive_index.GEODATA, archive_index.CASES)
        archive_index.check_archive_index(archive, lacking, True, findings)
        if package_id := archive_index.package_id(archive):
            check_package_name(source.name, package_id, findings)
        elif not findings.faults:  # Only a schema that is not the official one lets this pass.
            findings.add(rules.SERIAL_NUMBERS_DIFFER, archive.path, name=source.name, id="?")
    documents = []
    if layout.documents:
        documents = read_documents(source, layout.documents, indices.get("contextDocumentationIndex"), findings)
    data_sets = _read_data_sets(source, layout, encoding, findings)
    all_named = len(layout.data_sets) == sum(bool(data_set.name) for data_set in data_sets)
    return Package(source, package_id, indices, documents, data_sets, all_named)


def read_package_id(source: Source, encoding: str | None) -> str | None:
    """The ID alone, without a word about any fault."""
    unheard = Findings()
    path = read_layout(source, unheard).archive_index
    index = read_index(source, path, unheard, encoding) if path else None
    return archive_index.package_id(index) if index else None


def _read_data_sets(source: Source, layout: Layout, encoding: str | None, findings: Findings) -> list[DataSet]:
    data_sets = []
    named: dict[str, str] = {}
    for metadata, data in layout.data_sets:
        if metadata is None:
            continue
        try:
            data_set = read_metadata(source.read(metadata), metadata, encoding, findings)
        except Unreadable as fault:
            fault.report(findings)
            continue
        if data_set.name and (other := named.setdefault(sql.folded(data_set.name), metadata)) != metadata:
            findings.add(rules.REPEATED_DATA_FILE_NAME, metadata, name=data_set.name, other=other)
        data_sets.append(data_set._replace(data_file=data))
    return data_sets
