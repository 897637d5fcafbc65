"""The steps of the export `codebook`, which is one page that says what each variable holds."""

from collections.abc import Sequence

from fd2avid.avid.contents import AvidContents
from fd2avid.avid.index_reader import IndexElement, index_path, parse_index
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences
from fd2avid.formats.codebook.counting import ColumnCounts, count_table
from fd2avid.formats.codebook.disclosure import data_set_chapter
from fd2avid.formats.column_plans import ColumnPlanner
from fd2avid.formats.export_format import ExportFolder, ExportFormat
from fd2avid.model.study import Study
from fd2avid.model.table import Table
from fd2avid.order.archive_index import read_study
from fd2avid.privacy.hiding import study_without_cpr_numbers
from fd2avid.report import diagram
from fd2avid.report.codebook import Codebook, render

_FILE_NAME = "codebook.html"


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Count the data sets, and write the codebook's page."""
    language, hide_values = folder.presentation
    book = count_codebook(contents, hide_values, findings)
    with (folder.root / _FILE_NAME).open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(render(book, language))


def count_codebook(contents: AvidContents, hide_values: bool, findings: Findings) -> Codebook:
    """Count each data set in turn, and return all that the codebook shows."""
    _refuse_stray_missing_codes(contents)
    study = _study_of(contents)
    planner = ColumnPlanner(contents)
    groups = contents.code_tables.groups()
    data_sets = []
    for table in groups.data_sets:
        plans = planner.plan(table)
        counts = count_table(contents, table, plans)
        _warn_of_values_left_out(table, counts, contents.file_of(table), findings)
        data_sets.append(data_set_chapter(table, plans, counts, hide_values))
    return Codebook(contents.package_id, study, diagram.lay_out(groups), data_sets, hide_values)


FORMAT = ExportFormat(write, research_only=True, hides_values=True, has_the_rows=False)


def _refuse_stray_missing_codes(contents: AvidContents) -> None:
    """Refuse missing-value codes for a column that does not exist. They would count as valid, and go into a mean."""
    index = parse_index(contents.avid, "researchIndex")
    column_ids = {table.folder: {column.id for column in table.columns} for table in contents.declared_tables}
    file = index_path("researchIndex")
    for main_table in () if index is None else IndexElement(index).items("mainTables"):
        folder = main_table.token("tableID")
        if folder not in column_ids:
            raise Unreadable(rules.UNKNOWN_MAIN_TABLE, file, name=folder)
        for column in main_table.items("columns"):
            if column.token("columnID") not in column_ids[folder]:
                raise Unreadable(rules.UNKNOWN_RESEARCH_COLUMN, file, name=column.token("columnID"), folder=folder)


def _study_of(contents: AvidContents) -> Study:
    index = parse_index(contents.avid, "archiveIndex")
    if index is None:
        return Study(title="", creators=(), period=("", ""), purpose="")
    return study_without_cpr_numbers(read_study(index))


def _warn_of_values_left_out(table: Table, counts: Sequence[ColumnCounts], file: str, findings: Findings) -> None:
    for column, column_counts in zip(table.columns, counts, strict=True):
        occurrences = Occurrences(column_counts.not_of_the_type, examples=())
        findings.add_occurrences(rules.LEFT_OUT_OF_FIGURES, file, occurrences, variable=column.name)
