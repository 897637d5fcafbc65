"""One sheet of a workbook. Each cell is spelt by its own type."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, time
from typing import Any

from openpyxl.cell.read_only import EMPTY_CELL

from fd2avid.decisions.decisions import nearest
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.verbs.pack.sources.data_file import Stored
from fd2avid.verbs.pack.sources.grids.cells import Shown, moment_text, plain_text, shown_as
from fd2avid.verbs.pack.sources.grids.grid import Grid
from fd2avid.verbs.pack.sources.grids.header import Row
from fd2avid.verbs.pack.sources.grids.workbook import open_workbook, rows_of, sheets_in_use, unescaped
from fd2avid.verbs.pack.sources.spelling import number_text
from fd2avid.verbs.pack.study.study_file import DataRequest


@contextmanager
def open_sheet(data: DataRequest, findings: Findings) -> Iterator[Grid]:
    with open_workbook(data.file) as workbook:
        reader = _SheetReader(workbook[_chosen_sheet(workbook, data)], workbook.epoch.date(), data, findings)
        grid = Grid(reader.rows(), Stored.CELL, data, reader.share_read, findings)
        grid.rows = reader.with_remarks(grid.rows, grid)
        yield grid


def _chosen_sheet(workbook: Any, data: DataRequest) -> str:
    if data.sheet in (sheet.title for sheet in workbook.worksheets):
        return str(data.sheet)
    names = sheets_in_use(workbook, data.file)
    if not names:
        raise Unreadable(rules.SOURCE_WITHOUT_ROWS, data.file.name)
    if data.sheet or len(names) > 1:
        meant = nearest(data.sheet, names) if data.sheet else names[0]
        raise Unreadable(rules.SHEET_NOT_CHOSEN, data.file.name, nearest=meant, sheets=", ".join(names))
    return names[0]


class _SheetReader:
    def __init__(self, sheet: Any, epoch: date, data: DataRequest, findings: Findings) -> None:
        self._sheet = sheet
        self._epoch = epoch
        self._data = data
        self._findings = findings
        self._declared_rows = sheet.max_row
        self._line = 0
        self._remarks: dict[int, list[tuple[int, rules.Rule]]] = {}
        """By line, the place and the rule of each odd cell. They wait until the columns have names."""
        self._without_value: dict[int, list[int]] = {}
        """By line, the places of cells that are saved with no value. Most have only a style, but some a formula."""

    def share_read(self) -> float:
        return self._line / self._declared_rows if self._declared_rows else 0

    def rows(self) -> Iterator[Row]:
        for cells in rows_of(self._sheet, self._data.file):
            self._line += 1
            texts = [self._text_of(cell, place) for place, cell in enumerate(cells)]
            yield Row(self._line, texts, [not isinstance(cell.value, str) for cell in cells])
        if self._without_value:
            self._report_formulas_without_results()

    def with_remarks(self, rows: Iterable[Row], grid: Grid) -> Iterator[Row]:
        """The same rows, with their odd cells reported on the way."""
        names = {place: variable.name for place, variable in zip(grid.places, grid.variables, strict=True)}
        for row in rows:
            for place, rule in self._remarks.pop(row.line, ()):
                self._findings.add(rule, self._data.name, row.line, variable=names.get(place), value=row.cells[place])
            yield row

    def _text_of(self, cell: Any, place: int) -> str:
        value = cell.value
        if value is None:
            if cell is not EMPTY_CELL and cell.data_type == "n":
                self._without_value.setdefault(self._line, []).append(place)
            return ""
        if isinstance(value, str):
            if cell.data_type == "e":
                self._remark(place, rules.ERROR_CELL)
            return unescaped(value)
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, date | time):  # The file has it as text, in ISO 8601.
            return value.isoformat()
        return self._number_text(cell, place) if isinstance(value, int | float) else str(value)

    def _number_text(self, cell: Any, place: int) -> str:
        try:
            number_format = cell.number_format or ""
        except IndexError:
            file = self._data.file
            reason = "a cell has a style that the workbook lacks"
            raise Unreadable(rules.UNREADABLE_SOURCE, file.name, format=file.path.suffix, value=reason) from None
        shown = shown_as(number_format)
        if shown is Shown.NUMBER:
            return plain_text(cell.value, number_format)
        text = moment_text(cell.value, shown, self._epoch)
        if text is None:
            self._remark(place, rules.DATE_KEPT_AS_NUMBER)
        return text or number_text(cell.value)

    def _remark(self, place: int, rule: rules.Rule) -> None:
        self._remarks.setdefault(self._line, []).append((place, rule))

    def _report_formulas_without_results(self) -> None:
        """A script may write such cells. Only a second reading tells them from empty ones."""
        with open_workbook(self._data.file, with_formulas=True) as workbook:
            for line, cells in enumerate(rows_of(workbook[self._sheet.title], self._data.file), 1):
                for place in self._without_value.get(line, ()):
                    if cells[place].data_type == "f":
                        self._findings.add(rules.FORMULA_WITHOUT_RESULT, self._data.name, line, column=place + 1)
