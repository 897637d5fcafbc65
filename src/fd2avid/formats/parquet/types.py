"""Choosing a column's type in Parquet. The type holds every value exactly, or the column stays text."""

from typing import cast

import polars as pl

from fd2avid.avid.types import PATTERN_BY_XSD_TYPE, read_type
from fd2avid.findings.finding import Example, Occurrences
from fd2avid.model.patterns import CLOCK, DAY, MICROSECONDS
from fd2avid.model.table import Column

_INT64_DIGITS = 18
_DECIMAL_DIGITS = 38
_WHOLE_SECONDS = len("2019-12-31T23:59:59")
_CLOCK = CLOCK + MICROSECONDS  # Up to 23:59:59.999999.
_NOTHING = r"[^\s\S]"
# What Parquet's types hold exactly. They have no room for a zone on each value, or for months in an interval.
_FITTING = PATTERN_BY_XSD_TYPE | {"date": DAY, "time": _CLOCK, "dateTime": f"{DAY}T{_CLOCK}", "duration": _NOTHING}


class TypeChooser:
    """Is shown all of a column's cells through `note`, and then gives them their type through `typed`."""

    def __init__(self, column: Column) -> None:
        self._xsd_type = read_type(column.type).xsd
        self._whole_digits = 0
        self._decimals = 0
        self._longest = 0
        self._is_padded = False
        self.misfits: Occurrences | None = None
        """The values that the type cannot hold, with the first as an example. With any, the column stays text."""

    def note(self, texts: pl.Series, lines: pl.Series) -> None:
        """Take account of some more cells, and the line of each."""
        if self._xsd_type == "string":
            return
        fitting = f"^(?:{_FITTING[self._xsd_type]})$"
        fits = texts.str.contains(fitting)
        if not fits.all():  # For speed: most columns need no trimming, here or in `typed`.
            self._is_padded = True
            texts = texts.str.strip_chars()
            fits = texts.str.contains(fitting)
        longest = cast("int | None", texts.str.len_bytes().max())
        self._longest = max(self._longest, longest or 0)
        misfit_rows = (~fits).arg_true()
        if len(misfit_rows):
            first_row = misfit_rows[0]
            self._add_misfits(len(misfit_rows), Example(lines[first_row], texts[first_row]))
        elif self._xsd_type == "decimal" or (self._xsd_type == "integer" and self._longest > _INT64_DIGITS):
            self._note_digits(texts, lines)

    def typed(self, text: pl.Expr) -> pl.Expr:
        """The column's values, given its texts."""
        if self._xsd_type == "string" or self.misfits:
            return text
        if self._is_padded:
            text = text.str.strip_chars()
        match self._xsd_type:
            case "integer" if self._whole_digits <= _INT64_DIGITS:
                return text.cast(pl.Int64)
            case "integer" | "decimal":
                precision = max(self._whole_digits + self._decimals, 1)
                return text.cast(pl.Decimal(precision, self._decimals))
            case "boolean":
                return (text == "true") | (text == "1")
            case "date":
                return text.str.to_date("%Y-%m-%d")
            case "time":
                return text.str.to_time("%H:%M:%S%.f")
            case "dateTime" if self._longest <= _WHOLE_SECONDS:  # For speed: this format is read five times as fast.
                return text.str.to_datetime("%Y-%m-%dT%H:%M:%S", time_unit="us")
            case "dateTime":
                return text.str.to_datetime("%Y-%m-%dT%H:%M:%S%.f", time_unit="us")
            case _:
                return text.cast(pl.Float64)

    def _note_digits(self, numbers: pl.Series, lines: pl.Series) -> None:
        significant = numbers.str.strip_chars_start("+-0")
        around_point = significant.str.split_exact(".", 1).struct.unnest()  # Two columns: before it, and after it.
        whole_digits, decimals = around_point.select(pl.all().str.len_bytes().max().fill_null(0)).row(0)
        self._whole_digits = max(self._whole_digits, whole_digits)
        self._decimals = max(self._decimals, decimals)
        if self._whole_digits + self._decimals > _DECIMAL_DIGITS and not self.misfits:
            longest_row = numbers.str.len_bytes().arg_max() or 0
            self._add_misfits(1, Example(lines[longest_row], numbers[longest_row]))

    def _add_misfits(self, count: int, first: Example) -> None:
        if self.misfits:
            self.misfits = Occurrences(self.misfits.total + count, self.misfits.examples)
        else:
            self.misfits = Occurrences(count, (first,))
