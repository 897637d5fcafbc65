"""`archiveIndex.xml` against the rest of the AVID: its name, and the content that its flags promise (6.A, 6.C.5)."""

from collections.abc import Sequence

from fd2avid.avid.index_reader import index_path
from fd2avid.avid.package import Avid, composed
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order import archive_index
from fd2avid.order.archive_index import CASES, DOCUMENTS, GEODATA
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import children, is_false, is_true, text
from fd2avid.validation import column_functions as functions
from fd2avid.validation.documents import DocumentSummary

_TABLE_INDEX = index_path("tableIndex")
_FLAG_BY_FUNCTION = {functions.DOCUMENT_ID: DOCUMENTS, functions.CASE_ID: CASES, functions.CASE_TITLE: CASES}
"""The flag that must be true if any column has the function as its `functionalDescription`."""
_USUAL_WITH_DOCUMENTS = (functions.STORAGE_FORM, functions.DOCUMENT_TITLE, functions.DOCUMENT_DATE)
_NEEDED_WITH_DOCUMENTS = ("documentPeriodStart", "documentPeriodEnd", "archiveTypeClosedFiles")  # Figure 6.1


def check_archive_index(
    avid: Avid,
    index: IndexFile,
    tables: Sequence[Table],
    documents: DocumentSummary,
    is_older_order: bool,
    findings: Findings,
) -> None:
    """Check the ID and the flags against the content. `tables` is empty if `tableIndex.xml` could not be read."""
    _check_package_id(avid, index, findings)
    in_use = functions.functions_in_use(tables)
    _check_functions(in_use, index, findings)

    has_cases = functions.CASE_ID in in_use or functions.CASE_TITLE in in_use
    has_content = {DOCUMENTS: documents.any_on_disk, GEODATA: documents.has_geodata, CASES: has_cases or not tables}
    lacking = [flag for flag, is_there in has_content.items() if not is_there]
    is_research = avid.source.is_file(index_path("researchIndex"))
    archive_index.check_archive_index(index, lacking, is_research, findings)

    if documents.any_on_disk:
        _check_documents_are_declared(index, documents, is_older_order, findings)
        if tables:
            _check_functions_for_documents(in_use, findings)
    elif has_cases and is_true(text(index.root, CASES)) and not is_older_order:
        findings.add(rules.CASES_WITHOUT_DOCUMENTS, index.path)


def _check_package_id(avid: Avid, index: IndexFile, findings: Findings) -> None:
    for element in children(index.root, archive_index.ID):
        if element.text and element.text != composed(element.text):
            findings.add(rules.DECOMPOSED_NAME.under("4.B.4.a"), index.path, element.sourceline, name=element.text)
    package_id = archive_index.package_id(index)
    if package_id and avid.id and package_id.casefold() != avid.id.casefold():
        findings.add(rules.PACKAGE_ID_DIFFERS, index.path, id=package_id, name=avid.name)


def _check_functions(in_use: Sequence[str], index: IndexFile, findings: Findings) -> None:
    if in_use:
        findings.add(rules.FUNCTIONS_IN_USE, _TABLE_INDEX, functions=", ".join(in_use))
    for function in in_use:
        flag = _FLAG_BY_FUNCTION.get(function)
        if flag and not is_true(text(index.root, flag)):
            findings.add(rules.FUNCTION_WITHOUT_FLAG, _TABLE_INDEX, function=function, element=flag)


def _check_documents_are_declared(
    index: IndexFile, documents: DocumentSummary, is_older_order: bool, findings: Findings
) -> None:
    must_be_true = (DOCUMENTS, GEODATA) if documents.has_geodata else (DOCUMENTS,)
    archive_index.report_flags(index, must_be_true, is_false, rules.CONTENT_WITHOUT_FLAG, findings)
    for name in () if is_older_order else _NEEDED_WITH_DOCUMENTS:
        if not children(index.root, name):
            findings.add(rules.ELEMENT_NEEDED_WITH_DOCUMENTS, index.path, element=name)


def _check_functions_for_documents(in_use: Sequence[str], findings: Findings) -> None:
    if functions.DOCUMENT_ID not in in_use:
        findings.add(rules.NO_DOCUMENT_ID_COLUMN, _TABLE_INDEX)
    not_marked = [function for function in _USUAL_WITH_DOCUMENTS if function not in in_use]
    if not_marked:
        findings.add(rules.FUNCTIONS_NOT_MARKED, _TABLE_INDEX, functions=", ".join(not_marked))
