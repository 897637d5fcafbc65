"""One variable of a statistics file: what pyreadstat says of it, its values as text, and the codes that go with them.

A date or a time is stored as a count of days, seconds or milliseconds. pyreadstat's own conversion of it loses digits.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import cache, partial
from itertools import count
from typing import Any, NamedTuple

import numpy
import polars as pl
from numpy.typing import NDArray

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import SourceVariable, Stored
from fd2avid.formats.spelling import (
    MIDNIGHT,
    SECONDS_IN_A_DAY,
    duration_text,
    number_text,
    number_texts,
    timestamp_text,
)
from fd2avid.formats.statistics.input_format import Calendar, Display, LabelSets, StatisticsInput
from fd2avid.formats.statistics.pyreadstat_child import BETWEEN_TEXTS

_MOST_IN_A_RANGE = 10_000
_LARGEST_PLAIN_CODE = 10**6
"""The largest missing-value code of a date or a time that is written as a number, as 99 is. A larger one is a date."""
_MILLISECONDS_IN_A_DAY = 1000 * SECONDS_IN_A_DAY
_EPOCH_OF_POLARS = date(1970, 1, 1)
_MANY = 1000
_LAST_USUAL_DAY = date(3999, 12, 31)


class StoredValues(NamedTuple):
    """Some rows of one variable."""

    plain: pl.Series
    """The variable's texts or numbers."""
    special_codes: pl.Series | None = None
    """The special codes that stand in place of numbers, if any do."""

    @classmethod
    def of(cls, column: Any) -> "StoredValues":
        """The values of a column that pyreadstat has given."""
        if isinstance(column, str):
            return cls(pl.Series([column]).str.split(BETWEEN_TEXTS).item())
        return cls.of_numbers(*column)

    @classmethod
    def of_numbers(cls, array: NDArray[Any], letters: Mapping[int, str]) -> "StoredValues":
        """Numbers in which a missing value is NaN, with the letter of each special code by its place."""
        numbers = pl.Series(array, nan_to_null=True)
        if not letters:
            return cls(numbers)
        codes = pl.repeat(None, len(numbers), dtype=pl.String, eager=True)
        return cls(numbers, codes.scatter(list(letters), list(map(_special_code, letters.values()))))

    def with_special_codes(self, texts: pl.Series) -> pl.Series:
        """The `texts` of these values, with the special codes in their places."""
        codes = self.special_codes
        return texts if codes is None else texts.zip_with(codes.is_null(), codes)

    def part(self, start: int, length: int) -> "StoredValues":
        codes = None if self.special_codes is None else self.special_codes.slice(start, length)
        return StoredValues(self.plain.slice(start, length), codes)


@dataclass
class StoredVariable:
    """A variable as the file has it. Codes are as pyreadstat gives them: numbers, texts, or letters if missing."""

    declared: SourceVariable
    """The variable, as yet without its codes."""
    file: str
    calendar: Calendar | None
    is_single: bool
    """Whether the variable is stored as a 32-bit float."""
    labels: Mapping[Any, str]
    missing: Sequence[tuple[Any, Any]]
    """The low and the high end of each range of missing values. A single code is both."""
    _met_in_ranges: set[float] = field(default_factory=set)
    _met_codes: set[str] = field(default_factory=set)
    """The codes that have occurred among the values of a date or a time."""

    def texts_of(self, values: StoredValues) -> pl.Series:
        if self.declared.stored is Stored.TEXT:
            return values.plain
        numbers = values.plain
        self._note_values_in_ranges(numbers)
        texts = values.with_special_codes(self._spelt(numbers))
        if self.calendar and (self.labels or self.missing):
            codes = self._code_texts([*self.labels, *self._missing_codes()])
            self._met_codes.update(texts.filter(texts.is_in(codes)).unique())
        return texts

    def completed(self, findings: Findings) -> SourceVariable:
        """The variable with its codes, once all its values have been seen."""
        name = self.declared.name
        for low, high in self._ranges():
            findings.add(
                rules.RANGE_LISTED, self.file, variable=name, range=f"{_range_end(low)} THRU {_range_end(high)}"
            )
        labels = self.spelt_labels()
        missing = tuple(self._code_texts(self._missing_codes()))
        if self.calendar and not self._met_codes:  # Without them, it can stay a date or a time.
            for code in dict.fromkeys([*labels, *missing]):
                findings.add(rules.CODE_LEFT_OUT, self.file, variable=name, value=code)
            return self.declared
        return self.declared._replace(labels=labels, missing=missing)

    def spelt_labels(self) -> dict[str, str]:
        """The value labels, with each code spelt as the values are."""
        return dict(zip(self._code_texts(list(self.labels)), self.labels.values(), strict=True))

    def _ranges(self) -> list[tuple[float, float]]:
        return [(low, high) for low, high in self.missing if low != high and not isinstance(low, str)]

    def _note_values_in_ranges(self, numbers: pl.Series) -> None:
        for low, high in self._ranges():
            self._met_in_ranges.update(numbers.filter(numbers.is_between(low, high)).unique())
        if len(self._met_in_ranges) > _MOST_IN_A_RANGE:
            raise Unreadable(rules.RANGE_TOO_FULL, self.file, variable=self.declared.name, limit=_MOST_IN_A_RANGE)

    def _missing_codes(self) -> list[Any]:
        in_ranges = set(self._met_in_ranges)
        for low, high in self._ranges():
            in_ranges.update(code for code in self.labels if not isinstance(code, str) and low <= code <= high)
        single_codes = [low for low, high in self.missing if low == high]
        return list(dict.fromkeys([*single_codes, *sorted(in_ranges)]))

    def _code_texts(self, codes: list[Any]) -> list[str]:
        """The codes, spelt as the values are. The system's missing value, which SAS lets have a label, is empty."""
        if self.declared.stored is Stored.TEXT or not codes:
            return [code if isinstance(code, str) else number_text(code) for code in codes]
        numbers = pl.Series([None if isinstance(code, str) else code for code in codes], dtype=pl.Float64)
        texts = self._spelt(numbers.fill_nan(None), as_doubles=True)
        return [
            _special_code(code) if isinstance(code, str) else text or ""
            for code, text in zip(codes, texts, strict=True)
        ]

    def _spelt(self, numbers: pl.Series, as_doubles: bool = False) -> pl.Series:
        if not self.calendar:
            return number_texts(numbers, is_single=self.is_single and not as_doubles)
        texts = moment_texts(numbers, self.calendar)
        for low, high in self.missing:
            is_plain_code = numbers.is_between(low, high) & (numbers.abs() <= _LARGEST_PLAIN_CODE)
            texts = number_texts(numbers).zip_with(is_plain_code, texts)
        return texts


def read_variable(
    name: str,
    metadata: dict[str, Any],
    input_format: StatisticsInput,
    catalog: LabelSets,
    annotations: str,
    file: str,
    findings: Findings,
) -> StoredVariable:
    """One variable, from pyreadstat's metadata and any catalog. `annotations` are remarks for its description."""
    add_finding = partial(findings.add, file=file, variable=name)
    stored_as = metadata["readstat_variable_types"][name]
    display = Display(
        format=metadata["original_variable_types"][name] or "",
        is_text=stored_as == "string",
        labels=metadata["variable_value_labels"].get(name, {}),
        label_set=metadata["variable_to_label"].get(name),
    )
    display = input_format.with_labels(display, catalog, add_finding)
    calendar = input_format.calendar_of(display)
    remark = input_format.remark_on(display, add_finding)
    stored = calendar.stored if calendar else Stored.NUMBER
    declared = SourceVariable(
        name=name,
        stored=Stored.TEXT if display.is_text else stored,
        label=metadata["column_names_to_labels"][name] or "",
        heading=_name_before_renaming(name, metadata),
        label_set=display.label_set,
        remark=" ".join(filter(None, [remark, annotations])),
    )
    missing = [(ends["lo"], ends["hi"]) for ends in metadata["missing_ranges"].get(name, [])]
    is_single = stored_as == "float"
    return StoredVariable(declared, file, calendar, is_single, display.labels, missing)


def _name_before_renaming(name: str, metadata: dict[str, Any]) -> str | None:
    """A variable's name in the file, if pyreadstat has changed it: a second `x` becomes `x_duplicated1`."""
    original, mark, _ = name.rpartition("_duplicated")
    return original if mark and original in metadata["readstat_variable_types"] else None


def _special_code(letter: str) -> str:
    """A special code as Schedule 9 spells it: SAS's A, and Stata's .a. It has no spelling for SAS's ._"""
    return letter if letter.isupper() else f".{letter}"


def _range_end(number: float) -> str:
    if math.isfinite(number):
        return number_text(number)
    return "HIGHEST" if number > 0 else "LOWEST"


def moment_texts(numbers: pl.Series, calendar: Calendar) -> pl.Series:
    """The `moment_text` of many numbers at once."""
    if len(numbers) < _MANY:
        texts = pl.repeat(None, len(numbers), dtype=pl.String, eager=True)
    else:
        texts = _usual_texts(numbers, calendar)
    places = (texts.is_null() & numbers.is_not_null()).arg_true()
    if places.is_empty():
        return texts
    unusual = numbers[places]
    spelt = {number: moment_text(number, calendar) for number in unusual.unique()}
    return texts.scatter(places, [spelt[number] for number in unusual])


def moment_text(number: float, calendar: Calendar) -> str:
    """The moment with the fewest decimals that gives the stored number back."""
    if not math.isfinite(number):
        return number_text(number)
    seconds = Fraction(number) * calendar.unit
    for digits in count():
        ticks = round(seconds * 10**digits)
        if float(Fraction(ticks, 10**digits) / calendar.unit) == number:
            break
    if calendar.stored is Stored.TIME:
        return duration_text(ticks, digits)
    if calendar.leap_days_left_out:
        ticks_in_a_day = SECONDS_IN_A_DAY * 10**digits
        ticks += ticks_in_a_day * calendar.leap_days_left_out(ticks // ticks_in_a_day)
    text = timestamp_text(ticks, digits, calendar.epoch)
    return text.removesuffix(MIDNIGHT) if calendar.stored is Stored.DATE else text


def _usual_texts(numbers: pl.Series, calendar: Calendar) -> pl.Series:
    """The texts of whole milliseconds, in the years 1 to 3999 or within a day. The others are null.

    For speed: these need no Python, which packs a file with time stamps 2.5 times as fast.
    """
    milliseconds = _as_milliseconds(numbers, calendar)
    days = milliseconds // _MILLISECONDS_IN_A_DAY
    in_the_day = milliseconds % _MILLISECONDS_IN_A_DAY
    if calendar.stored is Stored.TIME:
        return _clock_texts(in_the_day.set(days != 0, None))
    ordinals = days + calendar.epoch.toordinal()
    ordinals = ordinals.set(~ordinals.is_between(date.min.toordinal(), _LAST_USUAL_DAY.toordinal()), None)
    dates = (ordinals - _EPOCH_OF_POLARS.toordinal()).cast(pl.Int32).cast(pl.Date).cast(pl.String)
    if calendar.stored is Stored.DATE and (in_the_day == 0).all():
        return dates
    texts = dates + "T" + _clock_texts(in_the_day)
    return texts.str.strip_suffix(MIDNIGHT) if calendar.stored is Stored.DATE else texts


def _as_milliseconds(numbers: pl.Series, calendar: Calendar) -> pl.Series:
    """Each value as whole milliseconds, or null if that changes it. numpy divides exactly, which polars may not."""
    stored = numbers.to_numpy()
    factor = float(calendar.unit * 1000)
    with numpy.errstate(over="ignore", invalid="ignore"):
        milliseconds = numpy.rint(stored * factor)
        exact = numpy.where(milliseconds / factor == stored, milliseconds, numpy.nan)
    return pl.Series(exact).cast(pl.Int64, strict=False)


def _clock_texts(milliseconds: pl.Series) -> pl.Series:
    texts = _every_second().gather(milliseconds // 1000)
    fractions = milliseconds % 1000
    return texts if (fractions == 0).all() else texts + _every_fraction().gather(fractions)


@cache
def _every_second() -> pl.Series:
    nanoseconds = pl.int_range(SECONDS_IN_A_DAY, eager=True) * 10**9
    return nanoseconds.cast(pl.Time).dt.to_string("%H:%M:%S")


@cache
def _every_fraction() -> pl.Series:
    return pl.Series(["", *(f".{milliseconds:03}".rstrip("0") for milliseconds in range(1, 1000))])
