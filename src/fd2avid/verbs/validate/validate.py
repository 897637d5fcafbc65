"""Does an AVID meet Schedules 4, 5 and 6, and the archive's acceptance test?"""

from pathlib import Path

from fd2avid.avid.index_reader import index_path, read_tables
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable, system_failures
from fd2avid.findings.results import Result
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.model.table import Table
from fd2avid.order import archive_index
from fd2avid.order.documents.folders import FOLDER, read_documents
from fd2avid.order.index_files import IndexFile, read_index
from fd2avid.order.schemas.sets import SchemaSet
from fd2avid.order.schemas.store import schemas_in_use
from fd2avid.order.xmlfiles import is_true, text
from fd2avid.verbs.validate.files import check_file_index, check_media, check_table_folders
from fd2avid.verbs.validate.research_index import check_research_index
from fd2avid.verbs.validate.standard import choose_schemas
from fd2avid.verbs.validate.table_index import check_functions, check_table_index
from fd2avid.verbs.validate.tables import check_tables

_ALWAYS = ("archiveIndex", "contextDocumentationIndex", "fileIndex", "tableIndex")


def validate(
    avid: AnyPath,
    *,
    schemas: AnyPath | None = None,
    strict: bool = False,
    hide_values: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Check an AVID, given any of its media. The others are found beside it."""
    findings = Findings(strict=strict, hide_values=hide_values, of_avid=True)
    tables: list[Table] = []
    try:
        with system_failures():
            opened = Avid(Path(avid))
            opened.source.follow(progress)
            tables = _check(opened, schemas_in_use(schemas), findings)
    except Unreadable as fault:
        fault.report(findings)
    return Result(Path(avid), findings.all(), tables=findings.shown_tables(tables))


def _check(avid: Avid, in_use: SchemaSet, findings: Findings) -> list[Table]:
    avid.require_folders()
    check_media(avid, findings)
    schemas, older = choose_schemas(avid, in_use, findings)
    indices, valid = _read_indices(avid, schemas, findings)
    if avid.source.listing.get(FOLDER):
        context = indices["contextDocumentationIndex"] if "contextDocumentationIndex" in valid else None
        read_documents(avid.source, FOLDER, context, findings)
    tables = []
    if index := indices.get("tableIndex"):
        research = indices.get("researchIndex")
        tables = read_tables(index.root, research.root if research else None)
    if index and tables:
        check_table_folders(avid, tables, findings)
        check_tables(avid, tables, check_table_index(index, tables, findings), older, findings)
        if research:
            check_research_index(research, tables, findings)
    if archive := indices.get("archiveIndex"):
        _check_archive_index(avid, archive, tables, findings)
    if "fileIndex" in indices:
        check_file_index(avid, indices["fileIndex"], findings)
    return tables


def _read_indices(avid: Avid, schemas: SchemaSet, findings: Findings) -> tuple[dict[str, IndexFile], set[str]]:
    """The index files that can be read, and the names of those that are valid too."""
    indices: dict[str, IndexFile] = {}
    valid = set()
    for name in (*_ALWAYS, "researchIndex", "docIndex"):
        path = index_path(name)
        is_research = "archiveIndex" in indices and is_true(text(indices["archiveIndex"].root, "researchSIP"))
        required = name in _ALWAYS or (is_research if name == "researchIndex" else any(avid.spread("Documents")))
        if not avid.source.is_file(path):
            if required and "Indices" in avid.source.listing:
                findings.add(rules.MISSING_INDEX, path)
        elif index := read_index(avid.source, path, findings):
            indices[name] = index
            try:
                if f"{name}.xsd" not in schemas.files or schemas.check(name, index.root, path, findings):
                    valid.add(name)
            except Unreadable as fault:
                fault.report(findings)
    return indices, valid


def _check_archive_index(avid: Avid, archive: IndexFile, tables: list[Table], findings: Findings) -> None:
    package_id = archive_index.package_id(archive)
    if package_id and avid.id and package_id.casefold() != avid.id.casefold():
        findings.add(rules.PACKAGE_ID_DIFFERS, archive.path, id=package_id, name=avid.name)
    lacking = check_functions(archive, tables, findings) if tables else set()
    if not any(avid.spread("Documents")):
        lacking |= {archive_index.DOCUMENTS, archive_index.GEODATA}
    is_research = avid.source.is_file(index_path("researchIndex"))
    archive_index.check_archive_index(archive, sorted(lacking), is_research, findings)
