"""The export `fd`: a Schedule 9 package, from which `convert` makes the same AVID again."""

import polars as pl

from fd2avid.avid.contents import AvidContents
from fd2avid.avid.package import Avid
from fd2avid.avid.restore import restore_data_set, with_unused_special_codes
from fd2avid.columnar.block import Cells
from fd2avid.fd.layout import folder_name
from fd2avid.fd.writer import header_line, metadata_text, null_field, reads_back_as_something_else
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.delimited import write_rows
from fd2avid.formats.export_format import ExportFolder, ExportFormat
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.model.table import Table

_COPIED_INDICES = ("Indices/archiveIndex.xml", "Indices/contextDocumentationIndex.xml")


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write each data set, and copy what an FD and an AVID have in common."""
    for number, table in enumerate(contents.code_tables.data_set_tables(), start=1):
        _write_data_set(contents, table, f"Data/table{number}/table{number}", folder, findings)
    _copy_indices_and_context_documents(contents.avid, folder, findings)


FORMAT = ExportFormat(write, research_only=True, folder_name=folder_name, is_whole_copy=True, is_fd_package=True)


def _write_data_set(contents: AvidContents, table: Table, stem: str, folder: ExportFolder, findings: Findings) -> None:
    """Write the data file, and then the metadata file, which depends on which special codes the data has."""
    data_set = restore_data_set(contents, table)
    special_codes = _SpecialCodesInData(table)
    column_count = len(data_set.variables)
    null = null_field(column_count)
    with folder.sink.stream(f"{stem}.csv") as out:
        out(header_line(data_set).encode())
        write_rows(contents, table, out, findings, column_count=column_count, null=null, on_cells=special_codes.note)
    data_set = with_unused_special_codes(data_set, table, special_codes.by_column)
    metadata = metadata_text(data_set).encode()
    folder.sink.write(f"{stem}.txt", metadata)
    if reads_back_as_something_else(metadata, stem, data_set):
        findings.add(rules.EXPORT_DEPARTS, f"{stem}.txt", reason="a name, description or code differs.")


class _SpecialCodesInData:
    """Which of the special codes that a table declares are in its cells."""

    def __init__(self, table: Table) -> None:
        declared: set[str] = set()
        for column in table.columns:
            declared.update(filter(SPECIAL_CODE.fullmatch, column.missing))
        self._declared = sorted(declared)
        self.by_column: dict[int, set[str]] = {}

    def note(self, cells: Cells) -> None:
        if not self._declared:
            return
        special = cells.where(cells.texts.is_in(self._declared))
        distinct = pl.DataFrame({"column": special.columns, "code": special.texts}).unique()
        for number, code in distinct.iter_rows():
            self.by_column.setdefault(number, set()).add(code)


def _copy_indices_and_context_documents(avid: Avid, folder: ExportFolder, findings: Findings) -> None:
    documents = [entry.path for entry in avid.source.files("ContextDocumentation")]
    for path in (*_COPIED_INDICES, *documents):
        if not avid.source.is_file(path):
            findings.add(rules.MISSING_INDEX, path)
            continue
        folder.copy_from_avid(path)
