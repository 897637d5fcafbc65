"""`archiveIndex.xml` against the rest of the AVID: its name, and the content that its flags promise."""

from collections.abc import Sequence

from fd2avid.avid.index_reader import index_path
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order import archive_index
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import is_true, text

_FLAG_BY_FUNCTION = {
    "Dokumentidentifikation": archive_index.DOCUMENTS,
    "Sagsidentifikation": archive_index.CASES,
    "Sagstitel": archive_index.CASES,
}
"""A column with one of these as its `functionalDescription` needs that flag to be true."""


def check_archive_index(avid: Avid, index: IndexFile, tables: Sequence[Table], findings: Findings) -> None:
    """`tables` is empty if `tableIndex.xml` could not be read."""
    package_id = archive_index.package_id(index)
    if package_id and avid.id and package_id.casefold() != avid.id.casefold():
        findings.add(rules.PACKAGE_ID_DIFFERS, index.path, id=package_id, name=avid.name)

    functions = _functions_in_use(tables)
    _check_functions(functions, index, findings)
    flags_without_content: set[str] = set()
    if tables:
        borne_out = {flag for function, flag in _FLAG_BY_FUNCTION.items() if function in functions}
        flags_without_content = set(_FLAG_BY_FUNCTION.values()) - borne_out
    if not any(avid.entries_on_all_media("Documents")):
        flags_without_content |= {archive_index.DOCUMENTS, archive_index.GEODATA}
    is_research = avid.source.is_file(index_path("researchIndex"))
    archive_index.check_archive_index(index, sorted(flags_without_content), is_research, findings)


def _functions_in_use(tables: Sequence[Table]) -> list[str]:
    functions: set[str] = set()
    for table in tables:
        for column in table.columns:
            functions.update(column.functions)
    return sorted(functions)


def _check_functions(functions: Sequence[str], index: IndexFile, findings: Findings) -> None:
    table_index = index_path("tableIndex")
    if functions:
        findings.add(rules.FUNCTIONS_IN_USE, table_index, functions=", ".join(functions))
    for function in functions:
        flag = _FLAG_BY_FUNCTION.get(function)
        if flag and not is_true(text(index.root, flag)):
            findings.add(rules.FUNCTION_WITHOUT_FLAG, table_index, function=function, element=flag)
