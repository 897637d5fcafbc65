"""What is asked of a sheet's reader, whichever kind of workbook it is in. Rows and columns count from 1."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import unreadable
from fd2avid.formats.sheets.cells import Shown, moment_text
from fd2avid.model.arguments import NamedFile
from fd2avid.order.characters import trim


class SparseRow(NamedTuple):
    """The cells of a row that are not empty."""

    line: int
    texts: dict[int, str]
    """The text of each cell, by its column."""
    typed: set[int]
    """The columns whose cells are not text."""

    @property
    def is_blank(self) -> bool:
        return not any(map(trim, self.texts.values()))


class Oddity(Enum):
    """What there can be to say of a cell."""

    ERROR = auto()
    NO_DAY = auto()
    """A cell whose format is that of a date, but whose number is none."""
    FORMULA = auto()
    FORMULA_OF_ZERO = auto()
    """A formula whose result is 0, which is what some scripts store in place of one."""
    FORMULA_WITHOUT_RESULT = auto()


class OddCell(NamedTuple):
    """A cell that a finding may have to name."""

    line: int
    column: int
    text: str
    oddity: Oddity


class CellReader(ABC):
    """Reads a sheet once. Raises `Unreadable` if it is damaged."""

    def __init__(self, file: NamedFile, sheet: str, epoch: date) -> None:
        self.odd_cells: list[OddCell] = []
        """The odd cells read so far. The caller empties the list as it goes."""
        self.merged_ranges: list[str] = []
        """The ranges of merged cells, such as `A2:A3`. The list is complete after the last row."""
        self.awaits_calculation = False
        """Whether formulas may have stale results. A sheet can say so itself, after its last row."""
        self._file = file
        self._sheet = sheet
        self._epoch = epoch
        self._line = 0

    @abstractmethod
    def rows(self) -> Iterator[SparseRow]:
        """The rows that hold something, from the top."""

    def stored_rows(self) -> Iterator[SparseRow]:
        """The rows in whatever order is quickest."""
        return self.rows()

    @abstractmethod
    def share_read(self) -> float:
        """How much of the sheet has been read, from 0 to 1."""

    @abstractmethod
    def comments(self) -> dict[str, str]:
        """The text of each comment, by its cell, such as `B2`."""

    def _moment_text(self, number: str, shown: Shown, column: int) -> str:
        moment = moment_text(float(number), shown, self._epoch)
        if moment is None:
            self._note(column, number, Oddity.NO_DAY)
        return moment or number

    def _note(self, column: int, text: str, oddity: Oddity) -> None:
        self.odd_cells.append(OddCell(self._line, column, text, oddity))

    def _fault(self, reason: str) -> Unreadable:
        return unreadable(self._file, f"{self._sheet}: {reason}")
