"""Numbers and times as doubles, which is how SPSS and Stata hold both."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from fd2avid.avid.types import PATTERN_BY_XSD_TYPE
from fd2avid.findings import rules
from fd2avid.formats.statistics.export_variables import ExportedVariable
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.patterns import CLOCK, DAY, FRACTION

_SAFE_DIGITS = 15
_LARGEST = 8e307  # Stata keeps larger doubles for its missing values.
_LATEST = datetime(9999, 12, 31, 23, 59, 59, 999_000)  # A double may round anything later into the year 10000.
_SPECIAL = f"^(?:{SPECIAL_CODE.pattern})$"
_NUMBER = f"^(?:{PATTERN_BY_XSD_TYPE['decimal']}|{SPECIAL_CODE.pattern})$"
_CLOCK = CLOCK + FRACTION
# polars' own parser takes more, such as a 60th second, and makes another moment of it.
_TIME_PATTERNS = {Kind.DATE: f"^{DAY}$", Kind.TIME: f"^{_CLOCK}$", Kind.TIMESTAMP: f"^{DAY}T{_CLOCK}$"}
_TIME_FORMATS = {Kind.DATE: "%Y-%m-%d", Kind.TIME: "%H:%M:%S%.f", Kind.TIMESTAMP: "%Y-%m-%dT%H:%M:%S%.f"}
_BELOW_A_MICROSECOND = r"\.[0-9]{6}0*[1-9]"


class TimeScale(NamedTuple):
    """How a format counts time."""

    epoch: datetime
    first_day: datetime
    microseconds: Mapping[Kind, int]
    """The length of the unit in which each kind is counted."""


class Doubles(NamedTuple):
    """A variable whose values and codes are all numbers, or special codes."""

    values: pl.Series
    """Float64, for each row. NULL where the cell is NULL or a special code."""
    codes: dict[str, float]
    """The double of each code that is not special."""
    special_codes: list[str]


def as_doubles(variable: ExportedVariable, calendar: TimeScale) -> Doubles | None:
    """None if the variable is text, or has a value or a code that makes it stay so."""
    if variable.kind in NUMBERS:
        return _numbers(variable)
    if variable.kind in _TIME_FORMATS:
        return _times(variable, calendar)
    return None


def keep_as_text(variable: ExportedVariable, code: str) -> None:
    """Warn that this code makes the variable text."""
    variable.warn(rules.KEPT_AS_TEXT, value=code, type=variable.kind.value)


def _numbers(variable: ExportedVariable) -> Doubles | None:
    cells = variable.cells
    codes = pl.Series(variable.codes, dtype=pl.String)
    code_values = codes.cast(pl.Float64, strict=False)
    odd_codes = codes.filter(_is_no_double(codes, code_values))
    if len(odd_codes):
        keep_as_text(variable, odd_codes[0])
        return None
    values = cells.cast(pl.Float64, strict=False)
    if variable.warn_of_cells(rules.KEPT_AS_TEXT, _is_no_double(cells, values), type=variable.kind.value):
        return None
    inexact_cells = _inexact(cells, variable.kind)
    rounded = cells.is_in(inexact_cells)
    # A long integer is most often an identifier, which rounding would ruin.
    if variable.kind is Kind.INTEGER and variable.warn_of_cells(rules.KEPT_AS_TEXT, rounded, type=variable.kind.value):
        return None
    unused_rounded = sorted(set(_inexact(codes, variable.kind)).difference(inexact_cells))
    used = set(values.unique()) if unused_rounded else set()
    for code in unused_rounded:
        if float(code) in used:  # Another value would get its label, or count as missing.
            keep_as_text(variable, code)
            return None
    variable.warn_of_cells(rules.DIGITS_LOST, rounded)
    for code in unused_rounded:
        variable.warn(rules.DIGITS_LOST, value=code)
    special_cells = cells.filter(cells.str.contains(_SPECIAL)).unique()
    special_codes = {code for code in (*special_cells, *codes) if SPECIAL_CODE.fullmatch(code)}
    numbers = {code: value for code, value in zip(codes, code_values, strict=True) if code not in special_codes}
    return Doubles(values, numbers, sorted(special_codes))


def _is_no_double(texts: pl.Series, values: pl.Series) -> pl.Series:
    return ~texts.str.contains(_NUMBER) | (values.abs() > _LARGEST)


def _inexact(texts: pl.Series, kind: Kind) -> list[str]:
    """The numbers that a double does not give back. A decimal comes back as its double's shortest spelling."""
    long_texts = texts.filter(texts.str.len_bytes() > _SAFE_DIGITS).unique(maintain_order=True)
    if kind is Kind.INTEGER:
        return [text for text in long_texts if Decimal(float(text)) != Decimal(text)]
    return [text for text in long_texts if Decimal(repr(float(text))) != Decimal(text)]


def _times(variable: ExportedVariable, calendar: TimeScale) -> Doubles | None:
    codes = pl.Series(variable.codes, dtype=pl.String)
    code_times = _microseconds(codes, variable.kind, calendar)
    odd_codes = codes.filter(code_times.is_null())
    if len(odd_codes):
        keep_as_text(variable, odd_codes[0])
        return None
    times = _microseconds(variable.cells, variable.kind, calendar)
    misfits = times.is_null() & variable.cells.is_not_null()
    if variable.warn_of_cells(rules.KEPT_AS_TEXT, misfits, type=variable.kind.value):
        return None
    unit = calendar.microseconds[variable.kind]
    values = _in_units(times, unit)
    fractions = values - times // unit
    rounded = (fractions * unit).round().cast(pl.Int64) != times % unit
    variable.warn_of_cells(rules.DIGITS_LOST, rounded | variable.cells.str.contains(_BELOW_A_MICROSECOND))
    return Doubles(values, dict(zip(codes, _in_units(code_times, unit), strict=True)), [])


def _microseconds(texts: pl.Series, kind: Kind, calendar: TimeScale) -> pl.Series:
    """The time since the epoch, or since midnight. NULL for what the calendar does not have."""
    fits = texts.str.contains(_TIME_PATTERNS[kind])
    if kind is Kind.TIME:
        nanoseconds = texts.str.to_time(_TIME_FORMATS[kind], strict=False).cast(pl.Int64)
        times = nanoseconds // 1000
    else:
        moments = texts.str.to_datetime(_TIME_FORMATS[kind], time_unit="us", strict=False)
        fits &= moments.is_between(calendar.first_day, _LATEST)
        times = (moments - calendar.epoch).dt.total_microseconds()
    return pl.select(pl.when(fits).then(times)).to_series()


def _in_units(microseconds: pl.Series, unit: int) -> pl.Series:
    """The whole units are taken first, since a double does not hold every count of microseconds."""
    whole = (microseconds // unit).cast(pl.Float64)
    return whole + (microseconds % unit) / unit
