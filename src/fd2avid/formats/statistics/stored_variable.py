"""One variable of a statistics file: its values as text, and the codes that go with them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import SourceVariable, Stored
from fd2avid.formats.spelling import number_text, number_texts
from fd2avid.formats.statistics.formats import Calendar
from fd2avid.formats.statistics.library_child import BETWEEN_TEXTS
from fd2avid.formats.statistics.moments import moment_texts

_MOST_IN_A_RANGE = 10_000
_LARGEST_PLAIN_CODE = 10**6
"""A missing-value code of a date or a time is written as a number up to this, as 99 is. A larger one is a date."""


class StoredValues(NamedTuple):
    """Some rows of one variable."""

    plain: pl.Series
    """Its texts or its numbers."""
    special_codes: pl.Series | None = None
    """Those that stand in place of numbers, if any do."""

    @classmethod
    def of(cls, column: Any) -> "StoredValues":
        """From a column as the library gives it."""
        if isinstance(column, str):
            return cls(pl.Series([column]).str.split(BETWEEN_TEXTS).item())
        array, letters = column
        numbers = pl.Series(array, nan_to_null=True)
        if not letters:
            return cls(numbers)
        codes = pl.repeat(None, len(numbers), dtype=pl.String, eager=True)
        return cls(numbers, codes.scatter(list(letters), list(map(_special_code, letters.values()))))

    def part(self, start: int, length: int) -> "StoredValues":
        codes = None if self.special_codes is None else self.special_codes.slice(start, length)
        return StoredValues(self.plain.slice(start, length), codes)


@dataclass
class StoredVariable:
    """What the file says of it. Codes are as pyreadstat gives them: numbers, texts, or letters for missing ones."""

    declared: SourceVariable
    """As yet without its codes."""
    file: str
    calendar: Calendar | None
    is_single: bool
    """Whether it is stored as a 32-bit float."""
    labels: Mapping[Any, str]
    missing: Sequence[tuple[Any, Any]]
    """The low and the high end of each range of missing values. A single code is both."""
    _met_in_ranges: set[float] = field(default_factory=set)
    _met_codes: set[str] = field(default_factory=set)
    """Of a date or a time."""

    def texts_of(self, values: StoredValues) -> pl.Series:
        if self.declared.stored is Stored.TEXT:
            return values.plain
        numbers = values.plain
        self._note_values_in_ranges(numbers)
        texts = self._spelt(numbers)
        if values.special_codes is not None:
            texts = texts.zip_with(values.special_codes.is_null(), values.special_codes)
        if self.calendar and (self.labels or self.missing):
            codes = self._code_texts([*self.labels, *self._missing_codes()])
            self._met_codes.update(texts.filter(texts.is_in(codes)).unique())
        return texts

    def completed(self, findings: Findings) -> SourceVariable:
        """The variable with its codes, once all its values have been seen."""
        name = self.declared.name
        for low, high in self._ranges():
            findings.add(rules.RANGE_LISTED, self.file, variable=name, range=f"{_end(low)} THRU {_end(high)}")
        labels = dict(zip(self._code_texts(list(self.labels)), self.labels.values(), strict=True))
        missing = tuple(self._code_texts(self._missing_codes()))
        if self.calendar and not self._met_codes:  # Without them, it can stay a date or a time.
            for code in dict.fromkeys([*labels, *missing]):
                findings.add(rules.CODE_LEFT_OUT, self.file, variable=name, value=code)
            return self.declared
        return self.declared._replace(labels=labels, missing=missing)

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
        """That of the system's missing value, which SAS lets have a label, is empty."""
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


def _special_code(letter: str) -> str:
    """As Schedule 9 spells it: SAS's A, and Stata's .a. It has none for SAS's ._"""
    return letter if letter.isupper() else f".{letter}"


def _end(number: float) -> str:
    if math.isfinite(number):
        return number_text(number)
    return "HIGHEST" if number > 0 else "LOWEST"
