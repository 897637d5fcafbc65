"""Does an AVID meet Schedules 4, 5 and 6, and the archive's acceptance test?

media ─► schemas ─► index files ─► context documents ─► tables ─► archiveIndex.xml ─► fileIndex.xml
"""

from pathlib import Path

from fd2avid.avid.index_reader import read_tables
from fd2avid.avid.package import Avid
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable, system_failures
from fd2avid.findings.results import Result
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.model.table import Table
from fd2avid.order.documents.folders import FOLDER, read_documents
from fd2avid.order.schemas.sets import SchemaSet
from fd2avid.order.schemas.store import schemas_in_use
from fd2avid.verbs.validate.archive_index import check_archive_index
from fd2avid.verbs.validate.declarations.key_declarations import check_foreign_keys
from fd2avid.verbs.validate.declarations.research_index import check_research_index
from fd2avid.verbs.validate.declarations.table_index import check_table_index
from fd2avid.verbs.validate.file_index import check_file_index
from fd2avid.verbs.validate.folders import check_media, check_table_folders
from fd2avid.verbs.validate.indices import Indices, read_indices
from fd2avid.verbs.validate.schemas import check_schemas
from fd2avid.verbs.validate.tables.data import check_table_data


def validate(
    avid: AnyPath,
    *,
    schemas: AnyPath | None = None,
    strict: bool = False,
    hide_values: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Check whether an AVID meets the order, whichever program made it. Nothing is written to it.

    Args:
        avid: Any of the AVID's media, such as the folder `AVID.SA.18999.1`, or a folder that holds just one AVID.
            The other media are found beside it.
        schemas: Where the official schemas are. By default they are those that `FD2AVID_SCHEMAS` names, or else
            those that were imported, or else fd2avid's stand-ins.
        strict: Treat every warning as an error.
        hide_values: Keep the values of cells out of the result, so that it can be shared.
        progress: Called now and then with the bytes read so far and the bytes to read in all.

    Returns:
        A result with the `findings` and the AVID's `tables`. It is `ok` if no finding is an error.

    Raises:
        CannotRun: If `avid` is not a folder, the schemas cannot be used, or the system fails. Whatever is wrong
            inside the AVID is a finding.
    """
    findings = Findings(strict=strict, hide_values=hide_values, of_avid=True)
    tables: list[Table] = []
    try:
        with system_failures():
            package = Avid(Path(avid))
            package.source.follow(progress)
            tables = _check_avid(package, schemas_in_use(schemas), findings)
    except Unreadable as fault:
        fault.report(findings)
    return Result(Path(avid), findings.all(), tables=findings.shown_tables(tables))


def _check_avid(avid: Avid, schemas_in_use: SchemaSet, findings: Findings) -> list[Table]:
    """Make every check, and return the tables that the AVID describes."""
    avid.require_folders()
    check_media(avid, findings)
    standard = check_schemas(avid, schemas_in_use, findings)
    indices = read_indices(avid, standard.schemas, findings)
    if FOLDER in avid.source.listing:
        read_documents(avid.source, FOLDER, indices.context_documentation, findings)
    tables = _check_tables(avid, indices, standard.is_older_order, findings)
    if indices.archive:
        check_archive_index(avid, indices.archive, tables, findings)
    if indices.file:  # Last, since most of the files have been hashed while they were read.
        check_file_index(avid, indices.file, findings)
    return tables


def _check_tables(avid: Avid, indices: Indices, is_older_order: bool, findings: Findings) -> list[Table]:
    if not indices.table:
        return []
    research_root = indices.research.root if indices.research else None
    tables = read_tables(indices.table.root, research_root)
    if not tables:
        return []
    check_table_folders(avid, tables, findings)
    check_table_index(indices.table, tables, findings)
    relations = check_foreign_keys(tables, indices.table.path, findings)
    check_table_data(avid, tables, relations, is_older_order, findings)
    if indices.research:
        check_research_index(indices.research, tables, findings)
    return tables
