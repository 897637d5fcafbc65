"""An .xls workbook, and its sheets as rows of text. xlrd reads all of it into memory: a sheet has 65,536 rows at most.

Only the stored values are taken from xlrd. What a number means is judged by `cells.py`, as it is for an .xlsx file.
"""

import io
from collections.abc import Iterator
from typing import Any

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import unreadable
from fd2avid.formats.sheets import xls_records
from fd2avid.formats.sheets.cell_reader import CellReader, Oddity, SparseRow
from fd2avid.formats.sheets.cells import (
    EPOCH_OF_1900,
    EPOCH_OF_1904,
    GENERAL,
    NumberFormat,
    Shown,
    built_in_format,
    plain_text,
    read_format,
)
from fd2avid.formats.sheets.xls_records import SheetRecords
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.requirements import require

_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")
"""The name of the stream in which an OLE container holds an .xlsx file that has a password."""
_EXCEL_4_WORKBOOK, _EXCEL_97 = 45, 80  # xlrd's `biff_version`
_EMPTY, _TEXT, _NUMBER, _DATE, _BOOLEAN, _ERROR, _BLANK = range(7)  # xlrd's types of cells
_BOOLEANS = {0: "FALSE", 1: "TRUE"}


class XlsWorkbook:
    """An open .xls workbook. Raises `Unreadable` if it is damaged or encrypted."""

    def __init__(self, content: bytes, file: NamedFile) -> None:
        require("xlrd")
        self.file = file
        self.sheets: dict[str, tuple[Any, SheetRecords]] = {}
        """xlrd's sheet and what its records show, by the sheet's name. Sheets that are only a chart are left out."""
        try:
            stream = xls_records.workbook_stream(content)
            book = self._read_book(stream)
        except (Unreadable, MemoryError):
            raise
        except Exception as error:  # xlrd lets out whatever damage leads to, from AssertionError to RecursionError.
            raise self._fault(content, error) from None
        self.epoch = EPOCH_OF_1904 if book.datemode else EPOCH_OF_1900
        self.formats = _formats(book)
        """The number format of each style, by the style's number."""
        self.awaits_calculation = book.biff_version >= _EXCEL_97 and not xls_records.names_its_calculator(stream)
        """Whether the results of the formulas may be those that a script stores in place of true ones."""
        self.lacks_code_page = book.biff_version < _EXCEL_97 and book.codepage is None
        """Whether only ASCII can be trusted. xlrd reads such a file as ISO 8859-1."""

    def _read_book(self, stream: bytes) -> Any:
        import xlrd

        if xls_records.is_encrypted(stream):
            raise Unreadable(rules.ENCRYPTED_SOURCE, self.file.name)
        book = xlrd.open_workbook(
            file_contents=xls_records.adapted_to_xlrd(stream),
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
        )
        if book.biff_version == _EXCEL_4_WORKBOOK:
            raise ValueError("it is a workbook of Excel 4")  # xlrd would give every sheet the formats of the last.
        all_records = xls_records.sheet_records(stream)
        if len(all_records) != book.nsheets:
            raise ValueError("its list of sheets is wrong")
        for sheet, records in zip(book.sheets(), all_records, strict=True):
            if sheet.name in self.sheets:
                raise ValueError(f"two sheets are named {sheet.name}")
            if _cell_count(sheet) != records.cell_count:  # xlrd keeps only the last that is stored for a place.
                raise ValueError(f"{sheet.name}: a cell has two values")
            self.sheets[sheet.name] = sheet, records
        return book

    def _fault(self, content: bytes, error: Exception) -> Unreadable:
        if _ENCRYPTED_XLSX in content:
            return Unreadable(rules.ENCRYPTED_SOURCE, self.file.name)
        if xls_records.is_cut(content):
            return Unreadable(rules.CUT_SOURCE, self.file.name)
        is_described = type(error) is ValueError
        return unreadable(self.file, str(error) if is_described else "faulty records; saving it as .xlsx may help")


class XlsSheetReader(CellReader):
    """Reads a sheet of an .xls workbook."""

    def __init__(self, workbook: XlsWorkbook, sheet: str) -> None:
        from xlrd import cellname

        super().__init__(workbook.file, sheet, workbook.epoch)
        self._workbook = workbook
        self._cells, records = workbook.sheets[sheet]
        self._formulas = records.formulas
        self.awaits_calculation = workbook.awaits_calculation or records.is_uncalculated
        self.merged_ranges = [
            f"{cellname(top, left)}:{cellname(below - 1, beyond - 1)}"
            for top, below, left, beyond in self._cells.merged_cells
        ]
        self._results = {self._cells.cell_value(line - 1, column - 1) for line, column in self._formulas}

    def share_read(self) -> float:
        return self._line / max(int(self._cells.nrows), 1)

    def comments(self) -> dict[str, str]:
        from xlrd import cellname

        return {cellname(*place): note.text for place, note in self._cells.cell_note_map.items()}

    def rows(self) -> Iterator[SparseRow]:
        for index in range(self._cells.nrows):
            self._line = index + 1
            row = SparseRow(self._line, {}, set())
            cells = zip(self._cells.row_types(index), self._cells.row_values(index), strict=True)
            for column, (cell_type, stored) in enumerate(cells, 1):
                if cell_type not in (_EMPTY, _BLANK):
                    self._read_cell(row, column, cell_type, stored)
            if row.texts:
                yield row

    def _read_cell(self, row: SparseRow, column: int, cell_type: int, stored: Any) -> None:
        try:
            text = self._text_of(stored, cell_type, column)
        except (ValueError, LookupError):
            raise self._fault(f"row {self._line}, column {column} cannot hold '{stored}'") from None
        if text:
            row.texts[column] = text
        if cell_type in (_NUMBER, _DATE, _BOOLEAN):
            row.typed.add(column)
        if (self._line, column) in self._formulas:
            self._note(column, text, self._oddity_of_formula(stored, cell_type))

    def _text_of(self, stored: Any, cell_type: int, column: int) -> str:
        if cell_type == _TEXT:
            if self._workbook.lacks_code_page and not stored.isascii():
                raise Unreadable(rules.WORKBOOK_WITHOUT_CODE_PAGE, self._file.name, self._line, value=stored)
            return str(stored)
        if cell_type == _BOOLEAN:
            return _BOOLEANS[stored]
        if cell_type == _ERROR:
            return self._error_text(stored, column)
        shown, digits = self._workbook.formats[self._cells.cell_xf_index(self._line - 1, column - 1)]
        text = plain_text(repr(stored), digits)
        return text if shown is Shown.NUMBER else self._moment_text(text, shown, column)

    def _error_text(self, code: int, column: int) -> str:
        from xlrd import error_text_from_code

        text: str = error_text_from_code[code]
        self._note(column, text, Oddity.ERROR)
        return text

    def _oddity_of_formula(self, stored: Any, cell_type: int) -> Oddity:
        """What to say of a formula's result. In place of every result, xlwt stores an empty text, and others 0.

        Beside other results, these are taken for true. Excel 97, too, does not say that it has calculated a workbook.
        """
        if self.awaits_calculation and self._results == {""}:
            return Oddity.FORMULA_WITHOUT_RESULT
        is_zero = cell_type in (_NUMBER, _DATE) and stored == 0
        return Oddity.FORMULA_OF_ZERO if is_zero and self._results <= {"", 0} else Oddity.FORMULA


def _cell_count(sheet: Any) -> int:
    """How many cells xlrd has found a value for."""
    rows = map(sheet.row_types, range(sheet.nrows))
    return sum(len(types) - types.count(_EMPTY) - types.count(_BLANK) for types in rows)


def _formats(book: Any) -> list[NumberFormat]:
    own_formats = {each.format_key: read_format(each.format_str) for each in book.format_list}
    formats = [own_formats.get(style.format_key) or built_in_format(str(style.format_key)) for style in book.xf_list]
    return formats or [GENERAL]
