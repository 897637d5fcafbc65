"""`archiveIndex.xml` against the rest of the AVID: its name, and the content that its flags promise (6.A, 6.C.5)."""

from collections.abc import Sequence

from fd2avid.avid.index_reader import index_path
from fd2avid.avid.media import composed
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order import archive_index
from fd2avid.order.archive_index import CASES, DOCUMENTS, GEODATA
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import children, is_false, is_true, text
from fd2avid.validation import column_functions
from fd2avid.validation.documents import Documents

_FLAG_BY_FUNCTION = {
    column_functions.DOCUMENT_ID: DOCUMENTS,
    column_functions.CASE_ID: CASES,
    column_functions.CASE_TITLE: CASES,
}
"""A column with one of these as its `functionalDescription` needs that flag to be true."""
_USUAL_WITH_DOCUMENTS = (column_functions.STORAGE_FORM, column_functions.DOCUMENT_TITLE, column_functions.DOCUMENT_DATE)
_NEEDED_WITH_DOCUMENTS = ("documentPeriodStart", "documentPeriodEnd", "archiveTypeClosedFiles")  # Figure 6.1


def check_archive_index(
    avid: Avid,
    index: IndexFile,
    tables: Sequence[Table],
    documents: Documents,
    is_older_order: bool,
    findings: Findings,
) -> None:
    """`tables` is empty if `tableIndex.xml` could not be read."""
    _check_package_id(avid, index, findings)
    in_use = column_functions.functions_in_use(tables)
    _check_functions(in_use, index, findings)

    has_cases = column_functions.CASE_ID in in_use or column_functions.CASE_TITLE in in_use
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
    for element in children(index.root, "archiveInformationPackageID"):
        if element.text and element.text != composed(element.text):
            findings.add(rules.DECOMPOSED_NAME.under("4.B.4.a"), index.path, element.sourceline, name=element.text)
    package_id = archive_index.package_id(index)
    if package_id and avid.id and package_id.casefold() != avid.id.casefold():
        findings.add(rules.PACKAGE_ID_DIFFERS, index.path, id=package_id, name=avid.name)


def _check_functions(in_use: Sequence[str], index: IndexFile, findings: Findings) -> None:
    table_index = index_path("tableIndex")
    if in_use:
        findings.add(rules.FUNCTIONS_IN_USE, table_index, functions=", ".join(in_use))
    for function in in_use:
        flag = _FLAG_BY_FUNCTION.get(function)
        if flag and not is_true(text(index.root, flag)):
            findings.add(rules.FUNCTION_WITHOUT_FLAG, table_index, function=function, element=flag)


def _check_documents_are_declared(
    index: IndexFile, documents: Documents, is_older_order: bool, findings: Findings
) -> None:
    for name in (DOCUMENTS, GEODATA) if documents.has_geodata else (DOCUMENTS,):
        for flag in children(index.root, name):
            if is_false(flag.text):
                findings.add(rules.CONTENT_WITHOUT_FLAG, index.path, flag.sourceline, element=name)
    for name in () if is_older_order else _NEEDED_WITH_DOCUMENTS:
        if not children(index.root, name):
            findings.add(rules.ELEMENT_NEEDED_WITH_DOCUMENTS, index.path, element=name)


def _check_functions_for_documents(in_use: Sequence[str], findings: Findings) -> None:
    table_index = index_path("tableIndex")
    if column_functions.DOCUMENT_ID not in in_use:
        findings.add(rules.NO_DOCUMENT_ID_COLUMN, table_index)
    not_marked = [function for function in _USUAL_WITH_DOCUMENTS if function not in in_use]
    if not_marked:
        findings.add(rules.FUNCTIONS_NOT_MARKED, table_index, functions=", ".join(not_marked))
