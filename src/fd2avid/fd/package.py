"""Everything in an FD package but its records."""

from typing import NamedTuple

from fd2avid.decisions.action import Decision, Effect
from fd2avid.decisions.decided_index import decided_id, with_decided_elements, with_id
from fd2avid.decisions.decisions import Decisions
from fd2avid.documents.folders import DocumentFile, read_documents
from fd2avid.fd.layout import PackageLayout, check_package_name, read_layout, serial_number_in
from fd2avid.fd.metadata.metadata import read_metadata
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import DataSet
from fd2avid.order import archive_index, sql
from fd2avid.order.index_files import IndexFile, read_index
from fd2avid.order.schemas import SchemaSet
from fd2avid.storage.source import Source

_ARCHIVE_INDEX = "archiveIndex"
CONTEXT_INDEX = "contextDocumentationIndex"


class Package(NamedTuple):
    """An FD package, as far as it could be read. A finding says why any part is left out."""

    source: Source
    id: str | None
    """The ID that the archive index gives the AVID, such as AVID.SA.18999."""
    indices: dict[str, IndexFile]
    """The index files, by their names without `.xml`."""
    documents: list[DocumentFile]
    """The files of the context documents."""
    data_sets: list[DataSet]
    all_named: bool
    """Whether every data set's name could be read. If not, a reference to an unknown one cannot be judged."""
    archive_decisions: list[Decision]
    """The decisions that have changed the archive index."""
    effects: dict[str, list[Effect]]
    """The changes that decisions have made to each data set, by its metadata file."""

    @property
    def archive_index(self) -> IndexFile | None:
        return self.indices.get(_ARCHIVE_INDEX)


def read_package(
    source: Source, schemas: SchemaSet, encoding: str | None, decisions: Decisions, findings: Findings
) -> Package:
    """Read and check the folders, the index files, the context documents and the metadata files."""
    layout = read_layout(source, findings)
    indices = _read_indices(source, layout, encoding, findings)
    archive_decisions: list[Decision] = []
    settled = None
    if index := indices.get(_ARCHIVE_INDEX):
        indices[_ARCHIVE_INDEX], archive_decisions = with_decided_elements(index, decisions, findings)
        if settled := decided_id(index, serial_number_in(source.name), decisions, findings):
            indices[_ARCHIVE_INDEX] = with_id(indices[_ARCHIVE_INDEX], settled, findings)
            archive_decisions.append(settled.effect.decision)
    indices = _validated(indices, schemas, findings)
    package_id = None
    if _ARCHIVE_INDEX in indices:
        package_id = _checked_package_id(indices[_ARCHIVE_INDEX], source.name, bool(settled), findings)
    documents = []
    if layout.documents:
        may_convert = any(decision.converts_documents() for decision in decisions.in_order)
        index = indices.get(CONTEXT_INDEX)
        documents = read_documents(source, layout.documents, index, findings, may_convert=may_convert)
    data_sets, effects = _read_data_sets(source, layout, encoding, decisions, findings)
    named_data_sets = [data_set for data_set in data_sets if data_set.name]
    return Package(
        source=source,
        id=package_id,
        indices=indices,
        documents=documents,
        data_sets=data_sets,
        all_named=len(named_data_sets) == len(layout.data_sets),
        archive_decisions=archive_decisions,
        effects=effects,
    )


def read_package_id(source: Source, encoding: str | None, decisions: Decisions) -> str | None:
    """The package's ID alone, without a word about any fault."""
    unheard = Findings()
    path = read_layout(source, unheard).archive_index
    index = read_index(source, path, unheard, encoding) if path else None
    if index is None:
        return None
    settled = decided_id(index, serial_number_in(source.name), decisions, unheard)
    return settled.package_id if settled else archive_index.package_id(index)


def _read_indices(
    source: Source, layout: PackageLayout, encoding: str | None, findings: Findings
) -> dict[str, IndexFile]:
    paths = {_ARCHIVE_INDEX: layout.archive_index, CONTEXT_INDEX: layout.context_index}
    indices = {}
    for name, path in paths.items():
        index = read_index(source, path, findings, encoding) if path else None
        if index:
            indices[name] = index
    return indices


def _validated(indices: dict[str, IndexFile], schemas: SchemaSet, findings: Findings) -> dict[str, IndexFile]:
    """The index files that are of further use, after reporting how each breaks its schema."""
    usable = {}
    for name, index in indices.items():
        is_valid = schemas.check(name, index.root, index.path, findings)
        # An invalid archive index can still be checked, but an invalid list of documents would mislead.
        if is_valid or name == _ARCHIVE_INDEX:
            usable[name] = index
    return usable


def _checked_package_id(index: IndexFile, package_name: str, is_decided: bool, findings: Findings) -> str | None:
    """The ID in the archive index, after checking that index, and the package's name against it."""
    archive_index.check_archive_index(index, lacking=archive_index.NEVER_IN_AN_FD, research=True, findings=findings)
    package_id = archive_index.package_id(index)
    if package_id:
        check_package_name(package_name, package_id, is_decided, findings)
    elif not findings.faults:  # Only a schema that is not the official one lets this pass.
        findings.add(rules.SERIAL_NUMBERS_DIFFER, index.path, name=package_name, id="?")
    return package_id


def _read_data_sets(
    source: Source, layout: PackageLayout, encoding: str | None, decisions: Decisions, findings: Findings
) -> tuple[list[DataSet], dict[str, list[Effect]]]:
    data_sets = []
    effects = {}
    first_file_by_name: dict[str, str] = {}
    for metadata_file, data_file in layout.data_sets:
        if metadata_file is None:
            continue
        try:
            data = source.read(metadata_file)
            data_set, effects[metadata_file] = read_metadata(
                data, metadata_file, encoding, findings, data_file=data_file, decisions=decisions
            )
        except Unreadable as fault:
            fault.report(findings)
            continue
        if data_set.name:
            first_file = first_file_by_name.setdefault(sql.folded(data_set.name), metadata_file)
            if first_file != metadata_file:
                findings.add(rules.REPEATED_DATA_FILE_NAME, metadata_file, name=data_set.name, other=first_file)
        data_sets.append(data_set)
    return data_sets, effects
