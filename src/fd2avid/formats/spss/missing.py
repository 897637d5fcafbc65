"""Which missing codes an SPSS variable can declare: three, or a range and one more."""

from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

import polars as pl

from fd2avid.findings import rules
from fd2avid.formats.statistics.export_variables import ExportedVariable

_SINGLE_CODES = 3
_MISSING_TEXT_BYTES = 8


class Range(NamedTuple):
    """Every number from `low` to `high`, both included, is missing."""

    low: float
    high: float


class _Choice(NamedTuple):
    in_range: list[float]
    singles: list[float]

    @property
    def declared(self) -> list[float]:
        return self.in_range + self.singles


def declare_texts(variable: ExportedVariable, codes: list[str]) -> list[str]:
    """Up to three short codes. Those that the data uses come first."""
    fitting = [code for code in codes if len(code.encode()) <= _MISSING_TEXT_BYTES]
    if len(fitting) > _SINGLE_CODES:
        used = set(variable.cells.filter(variable.cells.is_in(fitting)).unique())
        fitting.sort(key=lambda code: code not in used)
    declared = fitting[:_SINGLE_CODES]
    variable.warn_of_codes(rules.MISSING_CODES_UNDECLARED, [code for code in codes if code not in declared])
    return declared


def declare_numbers(
    variable: ExportedVariable, missing: Mapping[str, float], values: pl.Series, labelled: list[float]
) -> list[float | Range]:
    """As many of the codes as SPSS can declare, with no other value or labelled code in a range."""
    numbers = list(dict.fromkeys(missing.values()))
    if len(numbers) <= _SINGLE_CODES:
        return [*numbers]
    used = set(values.filter(values.is_between(min(numbers), max(numbers))).unique())
    choice = _best_choice(numbers, used, labelled)
    in_range = set(choice.in_range)
    declared = set(choice.declared)
    as_range = [code for code, number in missing.items() if number in in_range]
    undeclared = [code for code, number in missing.items() if number not in declared]
    variable.warn_of_codes(rules.MISSING_CODES_AS_RANGE, as_range)
    variable.warn_of_codes(rules.MISSING_CODES_UNDECLARED, undeclared)
    if not in_range:
        return [*choice.singles]
    return [Range(min(in_range), max(in_range)), *choice.singles]


def _best_choice(numbers: list[float], used: set[float], labelled: list[float]) -> _Choice:
    """A code that the data uses counts most, since it would otherwise pass for a measurement."""
    used_first = sorted(numbers, key=lambda number: number not in used)
    choices = [_Choice([], used_first[:_SINGLE_CODES])]
    missing = set(numbers)
    in_order = sorted(missing | used | set(labelled))
    for is_missing, neighbours in groupby(in_order, key=lambda number: number in missing):
        run = list(neighbours)
        if is_missing and len(run) >= _SINGLE_CODES:
            outside = (number for number in used_first if not run[0] <= number <= run[-1])
            one_more = next(outside, None)
            choices.append(_Choice(run, [] if one_more is None else [one_more]))
    return max(choices, key=lambda choice: (len(used.intersection(choice.declared)), len(choice.declared)))
