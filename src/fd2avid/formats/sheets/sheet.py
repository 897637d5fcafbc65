"""One sheet of a workbook as a `Grid`, and the findings on what its rows cannot show."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain, islice

from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataRequest, ReaderCache, Selector, Stored
from fd2avid.formats.sheets.cell_reader import CellReader, Oddity, SparseRow
from fd2avid.formats.sheets.given_rows import record_numbers
from fd2avid.formats.sheets.grid import SAMPLE_ROWS, Grid, GridFormat, Row
from fd2avid.formats.sheets.sheet_reader import SheetReader, position_of
from fd2avid.formats.sheets.workbook_cache import AnyWorkbook, WorkbookCache
from fd2avid.formats.sheets.xls import XlsSheetReader, XlsWorkbook
from fd2avid.forms.suggestions import Suggestions
from fd2avid.model.arguments import NamedFile

_RULES = {Oddity.ERROR: rules.ERROR_CELL, Oddity.NO_DAY: rules.DATE_KEPT_AS_NUMBER}


class XlsxInput(GridFormat):
    """Excel's workbooks of either kind, in which each sheet is a data set."""

    suffixes = (".xlsx", ".xls")
    system = "Excel"
    selector = Selector("sheet", example='"Ark1"')

    def open(self, request: DataRequest, cache: ReaderCache, findings: Findings) -> AbstractContextManager[Grid]:
        return nullcontext(_open_sheet(cache.get(WorkbookCache).open(request.file), request, findings))

    def plain_rows(self, request: DataRequest, cache: ReaderCache, findings: Findings, most: int) -> list[Row]:
        workbook = cache.get(WorkbookCache).open(request.file)
        reader = _reader(workbook, _chosen_sheet(workbook, request))
        rows = list(islice((row for row in reader.rows() if not row.is_blank), most))
        _SheetReporter(reader, request, findings).report_formulas(names={})
        return list(map(_from_the_first_column, rows))

    def selections_in(self, file: NamedFile, cache: ReaderCache) -> list[str]:
        return _sheets_in_use(cache.get(WorkbookCache).open(file))


def _open_sheet(workbook: AnyWorkbook, request: DataRequest, findings: Findings) -> Grid:
    reader = _reader(workbook, _chosen_sheet(workbook, request))
    reporter = _SheetReporter(reader, request, findings)
    rows = reader.rows()
    sample = list(islice((row for row in rows if not row.is_blank), SAMPLE_ROWS))
    columns = sorted({column for row in sample for column in row.texts})
    try:
        grid = Grid(_dense(chain(sample, rows), columns), Stored.CELL, request, reader.share_read, findings)
    except Unreadable:
        reporter.report_missing_results(names={})  # They may be why there is no header.
        raise
    grid.rows = reporter.reported_after(grid.rows, grid)
    return grid


def _reader(workbook: AnyWorkbook, sheet: str) -> CellReader:
    return XlsSheetReader(workbook, sheet) if isinstance(workbook, XlsWorkbook) else SheetReader(workbook, sheet)


def _sheets_in_use(workbook: AnyWorkbook) -> list[str]:
    """The names of the sheets that have a value, or a formula that should give one."""
    return [sheet for sheet in workbook.sheets if _is_in_use(_reader(workbook, sheet))]


def _is_in_use(reader: CellReader) -> bool:
    if not all(row.is_blank for row in reader.stored_rows()):
        return True
    return any(cell.oddity is Oddity.FORMULA_WITHOUT_RESULT for cell in reader.odd_cells)


def _chosen_sheet(workbook: AnyWorkbook, request: DataRequest) -> str:
    if request.selection and request.selection in workbook.sheets:
        return request.selection
    names = _sheets_in_use(workbook)
    if not names:
        raise Unreadable(rules.SOURCE_WITHOUT_ROWS, request.file.name)
    if request.selection or len(names) > 1:
        meant = Suggestions(names).nearest(request.selection) if request.selection else names[0]
        raise Unreadable(rules.SHEET_NOT_CHOSEN, request.file.name, nearest=meant, sheets=", ".join(names))
    return names[0]


def _dense(rows: Iterable[SparseRow], columns: list[int]) -> Iterator[Row]:
    """The rows with a cell for each of `columns`, however far apart those are. A new column is added to the list."""
    known = set(columns)
    for line, texts, typed in rows:
        if not known.issuperset(texts):
            columns += sorted(texts.keys() - known)
            known.update(texts)
        cells = [texts.get(column, "") for column in columns]
        yield Row(line, cells, [column in typed for column in columns], columns)


def _from_the_first_column(row: SparseRow) -> Row:
    """The row with a cell for each column up to its last, as a CSV file of the sheet would have it."""
    columns = range(1, max(row.texts) + 1)
    return Row(row.line, [row.texts.get(column, "") for column in columns], [column in row.typed for column in columns])


class _SheetReporter:
    """Reports a sheet's odd cells, formulas, merged cells and comments, but not in rows that `rows` leaves out."""

    def __init__(self, reader: CellReader, request: DataRequest, findings: Findings) -> None:
        self._reader = reader
        self._file = request.name
        self._given = request.rows
        self._grid: Grid | None = None
        """None until a header has been found."""
        self._findings = findings
        self._odd_cells: dict[Oddity, dict[int, OccurrenceCounter]] = {
            oddity: defaultdict(OccurrenceCounter) for oddity in Oddity
        }
        """The count of odd cells, by oddity and column."""

    def reported_after(self, rows: Iterable[Row], grid: Grid) -> Iterator[Row]:
        """Yield the rows as they are, and report everything after the last."""
        self._grid = grid
        last_line = grid.header.line
        for row in rows:
            if self._reader.odd_cells:
                self._count_odd_cells()
            last_line = row.line
            yield row
        self._count_odd_cells()
        columns = [grid.header.column_number(place) for place in grid.places]
        names = {column: variable.name for column, variable in zip(columns, grid.variables, strict=True)}
        for oddity, rule in _RULES.items():
            for column, cells in self._odd_cells[oddity].items():
                self._findings.add_occurrences(rule, self._file, cells.occurrences, variable=names.get(column))
        self.report_formulas(names)
        self._report_merged_cells(grid, last_line, columns, names)
        self._report_comments(names)

    def report_formulas(self, names: dict[int, str]) -> None:
        """Report the formulas whose results are missing or in doubt. `names` has the variable of each column."""
        self.report_missing_results(names)
        if self._reader.awaits_calculation:
            self._report_doubtful_results(names)

    def report_missing_results(self, names: dict[int, str]) -> None:
        self._count_odd_cells()
        for column, cells in self._odd_cells[Oddity.FORMULA_WITHOUT_RESULT].items():
            self._findings.add_occurrences(
                rules.FORMULA_WITHOUT_RESULT, self._file, cells.occurrences, variable=names.get(column), column=column
            )

    def _is_in_the_table(self, line: int) -> bool:
        """Whether a row is names, descriptions or a record. While there is no header, whether it could be."""
        if self._grid:
            return not self._grid.leaves_out(line)
        given = self._given
        records = record_numbers(given)
        may_be_the_header = line == given.names if given.names else line < records.start
        return may_be_the_header or line == given.descriptions or line in records

    def _is_in_the_title(self, line: int) -> bool:
        """Whether a row is above the header, although the study file does not say where the table starts."""
        return self._grid is not None and line < self._grid.header.line and not (self._given.names or self._given.first)

    def _count_odd_cells(self) -> None:
        """Count the new odd cells. In the title only formulas with no result count: they may be the true header."""
        self._reader.odd_cells.sort(key=lambda cell: cell.line)
        for line, column, text, oddity in self._reader.odd_cells:
            if self._is_in_the_table(line) or (oddity is Oddity.FORMULA_WITHOUT_RESULT and self._is_in_the_title(line)):
                self._odd_cells[oddity][column].add(line, text or None)
                if oddity is Oddity.FORMULA_OF_ZERO:
                    self._odd_cells[Oddity.FORMULA][column].add(line, text)
        self._reader.odd_cells.clear()

    def _report_doubtful_results(self, names: dict[int, str]) -> None:
        """Report formulas that await calculation. A column of only 0 has no results, and any other may be right."""
        for column, formulas in self._odd_cells[Oddity.FORMULA].items():
            found, name = formulas.occurrences, names.get(column)
            if self._odd_cells[Oddity.FORMULA_OF_ZERO][column].total == formulas.total:
                self._findings.add_occurrences(
                    rules.FORMULA_WITHOUT_RESULT, self._file, found, variable=name, column=column
                )
            else:
                self._findings.add_occurrences(rules.FORMULA_MAY_BE_STALE, self._file, found, variable=name)

    def _report_merged_cells(self, grid: Grid, last_line: int, columns: list[int], names: dict[int, str]) -> None:
        """Report each range that covers a cell of the table, besides the range's first, which has the value."""
        for merged in self._reader.merged_ranges:
            first, _, last = merged.partition(":")
            start, end = position_of(first), position_of(last)
            if not start or not end:
                continue
            (top, left), (bottom, right) = start, end
            lines = range(top, min(bottom, last_line + 1) + 1)
            covers_a_row_below = not all(map(grid.leaves_out, lines[1:]))
            if top > last_line or (grid.leaves_out(top) and not covers_a_row_below):
                continue
            leftmost_covered = left if covers_a_row_below else left + 1
            if bisect_left(columns, leftmost_covered) < bisect_right(columns, right):
                self._findings.add(rules.MERGED_CELLS, self._file, top, variable=names.get(left), value=merged)

    def _report_comments(self, names: dict[int, str]) -> None:
        for reference, text in self._reader.comments().items():
            line, column = position_of(reference) or (None, 0)
            if text.strip() and (line is None or self._is_in_the_table(line) or self._is_in_the_title(line)):
                self._findings.add(rules.COMMENT_LEFT_OUT, self._file, line, variable=names.get(column), value=text)
