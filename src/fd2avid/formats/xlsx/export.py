"""The export `xlsx`: one workbook, with a sheet for each data set and then a plain dictionary for each.

XlsxWriter holds one row at a time. The others wait in the scratch folder until the workbook is closed.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from datetime import datetime
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from fd2avid.avid.contents import AvidContents
from fd2avid.columnar.block import Cells, ColumnGroup
from fd2avid.columnar.tally import OccurrenceCounter, Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.column_plans import ColumnPlan, ColumnPlanner
from fd2avid.formats.export_format import ExportFolder, ExportFormat, warn_of_unused_code_tables
from fd2avid.formats.xlsx.sheet_writer import MOST_ROWS, ROWS, NoRoom, SheetWriter
from fd2avid.model.kinds import Kind
from fd2avid.model.table import Table
from fd2avid.order.sql import UniqueNames, bare

_FILE_NAME = "data.xlsx"
_DICTIONARY = "Kodebog"
_HEADINGS = ("variabel", "beskrivelse", "kode", "forklaring", "manglende")
"""The columns of a plain dictionary, as `pack` reads one."""
_MISSING = "x"
_LONGEST_SHEET_NAME = 31
_RESERVED_SHEET_NAME = "History"
_NOT_IN_A_SHEET_NAME = re.compile(r"[\[\]:*?/\\'\x00-\x1f\U00010000-\U0010ffff]")  # The last count for two characters.
_CREATED = datetime(1980, 1, 1)
"""The workbook's date, which is fixed so that the same AVID gives the same bytes."""


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write the data sets, without their code tables and `Løbenummer`, and then their dictionaries."""
    findings.add(rules.KEYS_NOT_EXPORTED)
    planner = ColumnPlanner(contents)
    data_sets = contents.code_tables.data_set_tables()
    plans = {table.name: planner.plan_variables(table) for table in data_sets}
    dictionary_names = [_DICTIONARY, *(f"{_DICTIONARY} {number}" for number in range(2, len(data_sets) + 1))]
    sheet_names = UniqueNames([*dictionary_names, _RESERVED_SHEET_NAME], _LONGEST_SHEET_NAME)
    options = {"constant_memory": True, "tmpdir": str(folder.scratch), "use_zip64": True}
    workbook = Workbook(str(folder.root / _FILE_NAME), options)
    descriptions = "\n".join(f"{bare(table.name)}: {table.description}" for table in data_sets)
    workbook.set_properties({"title": contents.package_id, "comments": descriptions, "created": _CREATED})
    for table in data_sets:
        warn_of_unused_code_tables(contents, table, findings)
        name = _sheet_name(table, sheet_names, contents.file_of(table), findings)
        _write_data_set(workbook, name, contents, table, plans[table.name], findings)
    for table, name in zip(data_sets, dictionary_names, strict=True):
        _write_dictionary(workbook, name, plans[table.name], contents.file_of(table), findings)
    if not findings.failed:
        _save(workbook)


FORMAT = ExportFormat(write)


def _sheet_name(table: Table, taken: UniqueNames, file: str, findings: Findings) -> str:
    name = bare(table.name)
    sheet_name = taken.claim(_NOT_IN_A_SHEET_NAME.sub("_", name)[:_LONGEST_SHEET_NAME] or table.folder)
    if sheet_name != name:
        findings.add(rules.NAME_CHANGED, file, name=name, new=sheet_name)
    return sheet_name


def _write_data_set(
    workbook: Any, name: str, contents: AvidContents, table: Table, plans: Sequence[ColumnPlan], findings: Findings
) -> None:
    file = contents.file_of(table)
    names = [bare(plan.column.name) for plan in plans]
    kinds = [plan.kind for plan in plans]
    variables = ColumnGroup(len(table.columns), range(len(plans)))
    as_text = [OccurrenceCounter() for _ in plans]
    empty_texts: Tally[None] = Tally()
    line = None
    try:
        if table.rows >= MOST_ROWS:
            raise NoRoom(ROWS)
        with closing(SheetWriter(workbook, name, names)) as sheet:
            for block in contents.blocks(table):
                cells = variables.cells(block)
                empty_texts.add(None, cells.where(cells.texts == ""))
                for line, texts in _rows(cells):
                    for column in sheet.write_row(texts, kinds):
                        as_text[column].add(line, texts[column])
    except NoRoom as fault:
        variable = None if fault.column is None else names[fault.column]
        findings.add(rules.TOO_LARGE_FOR_A_SHEET, file, line, variable=variable, room=fault.room)
    for column, occurrences in empty_texts.occurrences(None):
        findings.add_occurrences(rules.EMPTY_TEXT_AS_NULL, file, occurrences, variable=names[column])
    for variable, kind, counter in zip(names, kinds, as_text, strict=True):
        findings.add_occurrences(rules.WRITTEN_AS_TEXT, file, counter.occurrences, variable=variable, type=kind.value)


def _rows(cells: Cells) -> Iterator[tuple[int, list[str | None]]]:
    """The line and the texts of each row. `cells` are those of some whole columns."""
    texts = cells.texts.to_list()
    width = len(texts) // cells.block.row_count
    for number, line in enumerate(cells.block.lines.to_list()):
        yield line, texts[number * width : (number + 1) * width]


def _write_dictionary(workbook: Any, name: str, plans: Sequence[ColumnPlan], file: str, findings: Findings) -> None:
    """Write a row for each code, or one for a variable without any. A code is written as the variable's cells are."""
    variable = None
    try:
        with closing(SheetWriter(workbook, name, _HEADINGS)) as sheet:
            for plan in plans:
                variable = bare(plan.column.name)
                for texts in _dictionary_rows(plan):
                    sheet.write_row(texts, [Kind.TEXT, Kind.TEXT, plan.kind, Kind.TEXT, Kind.TEXT])
    except NoRoom as fault:
        findings.add(rules.TOO_LARGE_FOR_A_SHEET, file, variable=variable, room=fault.room)


def _dictionary_rows(plan: ColumnPlan) -> Iterator[list[str | None]]:
    """A variable's rows. Each has its name, so that they can be sorted and filtered, and the first its description."""
    name = bare(plan.column.name)
    description: str | None = plan.column.description
    codes = plan.codes()
    if not codes:
        yield [name, description, None, None, None]
    for identity, code in codes.items():
        yield [name, description, code.value, code.label, _MISSING if plan.is_missing(identity) else None]
        description = None


def _save(workbook: Any) -> None:
    try:
        workbook.close()
    except FileCreateError as error:
        raise error.args[0] from None  # The system's own error, such as a full disk.
