"""Does an AVID meet Schedules 4, 5 and 6, and the archive's acceptance test?

media ─► schemas ─► index files ─► context documents ─► documents ─► tables ─► archiveIndex.xml ─► fileIndex.xml
"""

from contextlib import closing
from pathlib import Path

from fd2avid.avid.index_reader import study_of
from fd2avid.avid.package import Avid
from fd2avid.columnar.keys import Spill
from fd2avid.documents.folders import FOLDER, read_documents
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable, system_failures
from fd2avid.findings.results import Result
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.order.schemas import SchemaSet, schemas_in_use
from fd2avid.privacy.hiding import with_cpr_numbers_hidden
from fd2avid.privacy.recognition import report_if_denied
from fd2avid.validation.archive_index import check_archive_index
from fd2avid.validation.capped_findings import CappedFindings
from fd2avid.validation.documents import check_documents
from fd2avid.validation.file_index import FileIndexCheck
from fd2avid.validation.folders import check_media
from fd2avid.validation.indices import read_indices
from fd2avid.validation.schemas import check_schemas
from fd2avid.validation.tables import CheckedTables, check_tables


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
    try:
        with system_failures(), closing(Spill()) as spill:
            package = Avid(Path(avid), list_documents=False)
            if progress:
                package.source.follow(progress, unlisted_bytes=package.bytes_in_collections())
            checked = _check_avid(package, schemas_in_use(schemas), spill, findings)
            study = study_of(package)
    except Unreadable as fault:
        fault.report(findings)
        return with_cpr_numbers_hidden(Result(Path(avid), findings.all()))
    result = Result(Path(avid), findings.all(), tables=findings.shown_tables(checked.tables), study=study)
    return with_cpr_numbers_hidden(result, checked.cpr_variables)


def _check_avid(avid: Avid, in_use: SchemaSet, spill: Spill, findings: Findings) -> CheckedTables:
    """Make every check, and return the tables that the AVID describes."""
    capped = CappedFindings(findings)
    files = FileIndexCheck(avid, spill, capped)
    avid.require_folders()
    check_media(avid, findings)
    chosen = check_schemas(avid, in_use, findings)
    indices = read_indices(avid, chosen.schemas, findings)
    if FOLDER in avid.source.listing:
        read_documents(avid.source, FOLDER, indices.context_documentation, findings)
    documents = check_documents(avid, indices.doc, files, capped)
    checked = check_tables(avid, indices, documents, chosen.is_older_order, spill, capped)
    if indices.archive:
        check_archive_index(avid, indices.archive, checked.tables, documents, chosen.is_older_order, findings)
    report_if_denied(checked.cpr_variables, indices.archive, findings)
    if indices.file:  # Last, since most of the files have been hashed while they were read.
        files.check(indices.file, md5_of=avid.md5)
    capped.report_rest()
    return checked
