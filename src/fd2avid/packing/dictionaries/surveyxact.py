"""The workbook that SurveyXact exports. `Dataset` has the answers, and `Variables` and `Labels` explain them."""

from collections.abc import Iterator

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.characters import trim
from fd2avid.packing.dictionaries.rich_text import without_html
from fd2avid.packing.dictionaries.table import ALL_ROWS, DictionaryTable, GridSource, Headings, Statement

HEADINGS = Headings(
    {"variable": ("variablename",), "description": ("variabledescription",)}, needed={"variable", "description"}
)
"""The header of the sheet `Variables`."""
_LABELS = "labels"
"""The sheet with a row for each variable, code and text. It has no header."""


def statements(table: DictionaryTable, workbook: GridSource, findings: Findings) -> Iterator[Statement]:
    """The descriptions in `table`, which is the sheet `Variables`, and the codes in the sheet `Labels`."""
    table.report_filled(rules.DICTIONARY_COLUMNS_UNUSED, table.other_places(), findings)
    for line, texts in table.records():
        yield Statement(table.file, line, texts["variable"], without_html(texts["description"]))
    for labels in (workbook.in_sheet(sheet) for sheet in workbook.sheets() if sheet.lower() == _LABELS):
        for row in labels.rows(ALL_ROWS, findings):
            variable, code, label = (trim(row.cell(place)) for place in range(3))
            statement = Statement(labels.request.name, row.line, variable, code=code, label=without_html(label))
            yield statement._replace(is_stored_number=row.is_typed(1))


def other_sheets(workbook: GridSource) -> set[str]:
    """The sheets besides `Variables` that are no data sets. One that the researcher has added may well be one."""
    return {sheet for sheet in workbook.sheets() if sheet.lower() == _LABELS or only_repeats(sheet)}


def only_repeats(sheet: str) -> bool:
    """Whether the sheet of this name has nothing that the others lack."""
    return sheet.lower() in ("structure", "complete")
