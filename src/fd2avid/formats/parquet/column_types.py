"""The type of each column in Parquet. A type holds every value exactly, or the column stays text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.avid.sql_types import PATTERN_BY_XSD_TYPE, read_type
from fd2avid.columnar.block import Block, Cells, group_columns
from fd2avid.columnar.tally import Tally
from fd2avid.findings.finding import Occurrences
from fd2avid.model.patterns import CLOCK, DAY, MICROSECONDS
from fd2avid.model.table import Column

_INT64_DIGITS = 18
_DECIMAL_DIGITS = 38
_CLOCK = CLOCK + MICROSECONDS  # Up to 23:59:59.999999.
_NOTHING = r"[^\s\S]"
# What Parquet's types hold exactly. They have no room for a zone on each value, or for months in an interval.
_FITTING_PATTERNS = PATTERN_BY_XSD_TYPE | {
    "date": DAY,
    "time": _CLOCK,
    "dateTime": f"{DAY}T{_CLOCK}",
    "duration": _NOTHING,
}
_USUAL_PATTERNS = _FITTING_PATTERNS | {"integer": f"[+-]?[0-9]{{1,{_INT64_DIGITS}}}"}
"""What needs no further look, but for the digits of a decimal."""
_MISFITS = "misfits"


class _Digits(NamedTuple):
    """The most digits that a column's numbers have on each side of the point."""

    whole: int = 0
    decimals: int = 0

    @property
    def precision(self) -> int:
        return self.whole + self.decimals


class TypeChooser:
    """Chooses the types of a table's columns. Show it all the blocks in order through `note`, and then ask."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._xsd_types = [read_type(column.type).xsd for column in columns]
        self._groups = group_columns(len(columns), self._xsd_types.__getitem__)
        self._groups.pop("string", None)
        self._digits: dict[int, _Digits] = {}
        self._padded: set[int] = set()
        """The columns in which a value has white space around it, as XML Schema allows."""
        self._staying_text: set[int] = set()
        self._tally: Tally[str] = Tally()

    def note(self, block: Block) -> None:
        for xsd_type, group in self._groups.items():
            cells = group.cells(block)
            is_usual = cells.texts.str.contains(f"^(?:{_USUAL_PATTERNS[xsd_type]})$")
            if xsd_type == "decimal":
                self._note_digits(cells if is_usual.all() else cells.where(is_usual))
            if not is_usual.all():
                self._note_unusual(cells.where(~is_usual), xsd_type)

    def misfits(self) -> Iterator[tuple[int, Occurrences]]:
        """The number of each column that stays text, with the values that its type cannot hold."""
        return self._tally.occurrences(_MISFITS)

    def typed(self, number: int, text: pl.Expr) -> pl.Expr:
        """The values of the column with that number, given its texts."""
        xsd_type = self._xsd_types[number]
        if xsd_type == "string" or number in self._staying_text:
            return text
        if number in self._padded:
            text = text.str.strip_chars()
        digits = self._digits.get(number, _Digits())
        match xsd_type:
            case "integer" if digits.whole <= _INT64_DIGITS:
                return text.cast(pl.Int64)
            case "integer" | "decimal":
                return text.cast(pl.Decimal(max(digits.precision, 1), digits.decimals))
            case "boolean":
                return (text == "true") | (text == "1")
            case "date":
                return text.str.to_date("%Y-%m-%d")
            case "time":
                return text.str.to_time("%H:%M:%S%.f")
            case "dateTime":
                return text.str.to_datetime("%Y-%m-%dT%H:%M:%S%.f", time_unit="us")
            case _:  # "float" and "double", and a "duration" that is always NULL.
                return text.cast(pl.Float64)

    def _note_unusual(self, cells: Cells, xsd_type: str) -> None:
        trimmed = cells.with_texts(cells.texts.str.strip_chars())
        self._padded.update(cells.columns.filter(trimmed.texts != cells.texts).unique())
        fits = trimmed.texts.str.contains(f"^(?:{_FITTING_PATTERNS[xsd_type]})$")
        self._add_misfits(trimmed.where(~fits))
        if xsd_type in ("integer", "decimal"):
            self._note_digits(trimmed.where(fits))

    def _note_digits(self, numbers: Cells) -> None:
        significant = numbers.texts.str.strip_chars_start("+-0")
        around_point = significant.str.split_exact(".", 1).struct.unnest()  # Two columns: before it, and after it.
        lengths = around_point.select(pl.all().str.len_bytes().fill_null(0))
        for number, whole, decimals in lengths.with_columns(column=numbers.columns).group_by("column").max().rows():
            earlier = self._digits.get(number, _Digits())
            digits = _Digits(max(earlier.whole, whole), max(earlier.decimals, decimals))
            self._digits[number] = digits
            if digits.precision > _DECIMAL_DIGITS and number not in self._staying_text:
                self._add_misfits(_longest(numbers.where(numbers.columns == number)))

    def _add_misfits(self, cells: Cells) -> None:
        of_block: Tally[str] = Tally()
        of_block.add(_MISFITS, cells)
        self._tally.merge(of_block)
        self._staying_text.update(cells.columns.unique())


def _longest(cells: Cells) -> Cells:
    """The first of the cells that has the longest text."""
    return cells.where(cells.places == cells.places[cells.byte_lengths.arg_max() or 0])
