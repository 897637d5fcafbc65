"""Writing a sheet with XlsxWriter, so that each cell holds just what the AVID does, or else its text.

Only the methods for one type are called. The library's `write` would make a formula of `=1+1`, and a link of a URL.
"""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from fd2avid.findings.wording import Wording
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.patterns import CLOCK, DAY, XSD_DECIMAL

MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
_MOST_DIGITS = 15
_MOST_DECIMALS = 20
"""The most that LibreOffice shows. A smaller number would look like 0."""
_FIRST_DAY = "1900-03-01"
"""Excel counts a 29 February 1900 and LibreOffice does not, so they read an earlier date differently."""
_TEXT_FORMAT = "@"
_MILLISECONDS = r"(?:\.[0-9]{1,3}0*)?"
_NUMBER = re.compile(f"{XSD_DECIMAL}(?:[eE][+-]?[0-9]{{1,3}})?")
_DATE = re.compile(DAY)
_TIME = re.compile(CLOCK + _MILLISECONDS)
_TIMESTAMP = re.compile(f"{DAY}T{CLOCK}{_MILLISECONDS}")
_NARROWEST, _WIDEST_TEXT = 8, 60
_CUT = -2  # What XlsxWriter returns when it has cut a text.

ROWS = Wording("1,048,576 rows, with the header", "1.048.576 rækker inklusive overskrifterne")
COLUMNS = Wording("16,384 columns", "16.384 kolonner")
CHARACTERS = Wording("32,767 characters in a cell", "32.767 tegn i en celle")


class NoRoom(Exception):
    """A sheet cannot hold what is written. `room` says what it holds, and `column` is the number of a cell's."""

    def __init__(self, room: Wording, column: int | None = None) -> None:
        super().__init__(room.en)
        self.room = room
        self.column = column


class _Cell(NamedTuple):
    """A value that is not text, and how it is shown."""

    value: Decimal | date | time
    number_format: str


def _number(text: str) -> _Cell | None:
    if not _NUMBER.fullmatch(text):
        return None
    whole, _, fraction = f"{Decimal(text):f}".lstrip("-").partition(".")
    digits = (whole + fraction.rstrip("0")).lstrip("0")
    if len(digits) > _MOST_DIGITS or len(fraction.rstrip("0")) > _MOST_DECIMALS:
        return None
    zeros = "0" * min(len(fraction), _MOST_DECIMALS)
    # The library writes 16 digits. A float would have 9.949999999999999 for 9.95.
    return _Cell(Decimal(text), f"0.{zeros}" if zeros else "0")


def _date(text: str) -> _Cell | None:
    return _Cell(date.fromisoformat(text), "yyyy-mm-dd") if _DATE.fullmatch(text) and text >= _FIRST_DAY else None


def _time(text: str) -> _Cell | None:
    return _Cell(time.fromisoformat(text), _clock_format(text)) if _TIME.fullmatch(text) else None


def _timestamp(text: str) -> _Cell | None:
    if not _TIMESTAMP.fullmatch(text) or text < _FIRST_DAY:
        return None
    return _Cell(datetime.fromisoformat(text), f"yyyy-mm-dd {_clock_format(text)}")


def _clock_format(text: str) -> str:
    return "hh:mm:ss.000" if "." in text else "hh:mm:ss"


_READERS: dict[Kind, Callable[[str], _Cell | None]] = {
    Kind.INTEGER: _number,
    Kind.DECIMAL: _number,
    Kind.DATE: _date,
    Kind.TIME: _time,
    Kind.TIMESTAMP: _timestamp,
}


@lru_cache(maxsize=4096)  # For speed: a survey's cells are a few codes.
def _as_cell(text: str, kind: Kind) -> _Cell | None:
    """The value as a cell of its type. None if no such cell holds it exactly."""
    return _READERS[kind](text.strip())


class SheetWriter:
    """Writes one sheet of XlsxWriter's `workbook`, row by row under a header. Raises `NoRoom` for what does not fit."""

    def __init__(self, workbook: Any, name: str, header: Sequence[str]) -> None:
        if len(header) > MOST_COLUMNS:
            raise NoRoom(COLUMNS)
        self._workbook = workbook
        self._sheet = workbook.add_worksheet(name)
        self._formats: dict[str, Any] = {}
        self._widths = [max(len(heading), _NARROWEST) for heading in header]
        self._row = 0
        self._sheet.freeze_panes(1, 0)
        bold = workbook.add_format({"bold": True, "num_format": _TEXT_FORMAT})
        for column, heading in enumerate(header):
            self._write_text(column, heading, bold)

    def write_row(self, texts: Sequence[str | None], kinds: Sequence[Kind]) -> list[int]:
        """Write the next row. Returns the numbers of the columns in which a value of another kind became text."""
        self._row += 1
        if self._row >= MOST_ROWS:
            raise NoRoom(ROWS)
        as_text = []
        for column, (text, kind) in enumerate(zip(texts, kinds, strict=True)):
            if not text:
                continue
            if kind is not Kind.TEXT and (cell := _as_cell(text, kind)):
                self._write_cell(column, cell, len(text))
                continue
            self._write_text(column, text, self._format(_TEXT_FORMAT))
            if kind is not Kind.TEXT and not (kind in NUMBERS and SPECIAL_CODE.fullmatch(text)):
                as_text.append(column)
        if not any(texts):  # Without a cell the row would not be there, and the last rows could not be counted.
            self._sheet.write_blank(self._row, 0, None, self._format(_TEXT_FORMAT))
        return as_text

    def close(self) -> None:
        """Give each column room for its values, and close the file in which the rows wait."""
        for column, width in enumerate(self._widths):
            self._sheet.set_column(column, column, width + 2)
        self._sheet._opt_close()  # The library keeps a file open for each sheet, and reopens one that is closed.

    def _write_cell(self, column: int, cell: _Cell, length: int) -> None:
        write = self._sheet.write_number if isinstance(cell.value, Decimal) else self._sheet.write_datetime
        write(self._row, column, cell.value, self._format(cell.number_format))
        self._widths[column] = max(self._widths[column], length, len(cell.number_format))

    def _write_text(self, column: int, text: str, cell_format: Any) -> None:
        if self._sheet.write_string(self._row, column, text, cell_format) == _CUT:
            raise NoRoom(CHARACTERS, column)
        self._widths[column] = max(self._widths[column], min(len(text), _WIDEST_TEXT))

    def _format(self, number_format: str) -> Any:
        if number_format not in self._formats:
            self._formats[number_format] = self._workbook.add_format({"num_format": number_format})
        return self._formats[number_format]
