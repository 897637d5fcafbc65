"""Codes and user codes, read as the values of their variable are."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.cells import Cells
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Code, DataSet, Variable
from fd2avid.model.kinds import NUMBERS, Kind, identity, is_number
from fd2avid.transform.facts import Coding
from fd2avid.transform.values.forms import Form
from fd2avid.transform.values.kinds import FORMS
from fd2avid.transform.values.matching import match_forms
from fd2avid.transform.values.scales import declares_a_scale


class _Reading(NamedTuple):
    """What a code of a number comes to."""

    value: str
    broken_rule: rules.Rule | None


class _NormalisedList(NamedTuple):
    """A code list, read as one type."""

    codes: tuple[Code, ...]
    spellings: dict[str, str]
    """How the list spells each of its values, by the value's `identity`."""


_NO_LIST = _NormalisedList((), {})


def read_codings(data_set: DataSet, findings: Findings) -> list[Coding | None]:
    """For each variable its codes, or None if it has none."""
    reader = _CodeReader(data_set, findings)
    codings = [reader.coding_of(variable) for variable in data_set.variables]
    for name in data_set.unused_lists():
        reader.check_unused_list(name)
    return codings


class _CodeReader:
    """Reads the codes of one data set, and reports what is wrong with them."""

    def __init__(self, data_set: DataSet, findings: Findings) -> None:
        self._data_set = data_set
        self._findings = findings
        # For speed: all the codes of a type are matched at once, since there may be thousands of small lists.
        self._readings = {kind: _read_as_numbers(_codes_of_kind(data_set, kind), kind) for kind in NUMBERS}
        self._lists: dict[tuple[str, Kind], _NormalisedList] = {}

    def coding_of(self, variable: Variable) -> Coding | None:
        if not (variable.code_list or variable.user_codes or variable.user_ranges):
            return None
        code_list = self._list_of(variable)
        user_codes = self._user_codes(variable, code_list)
        unlisted = tuple(value for key, value in user_codes.items() if key not in code_list.spellings)
        is_readable = bool(variable.notation)
        if unlisted and is_readable:
            self._report(rules.USER_CODE_NOT_LISTED, variable.line, variable.name, codes=", ".join(unlisted))
        return Coding(
            codes=code_list.codes,
            user_codes=tuple(user_codes.values()),
            ranges=self._ranges(variable),
            unlisted=unlisted,
            declared_scale=bool(variable.code_list) and declares_a_scale(variable.description),
        )

    def check_unused_list(self, name: str) -> None:
        self._read_list(name, Kind.TEXT, lambda code, line: code)

    def _list_of(self, variable: Variable) -> _NormalisedList:
        """A list is read once for each type, so its faults are reported of the first variable that uses it."""
        if not variable.code_list:
            return _NO_LIST
        use = (variable.code_list, variable.kind)
        if use not in self._lists:
            self._lists[use] = self._read_list(variable.code_list, variable.kind, partial(self._normalise, variable))
        return self._lists[use]

    def _read_list(self, name: str, kind: Kind, normalise: Callable[[str, int], str]) -> _NormalisedList:
        codes: dict[str, Code] = {}
        for code in self._data_set.code_lists[name]:
            value = normalise(code.value, code.line)
            key = identity(value, kind)
            if key in codes:
                rule = rules.REPEATED_CODE if codes[key].label == code.label else rules.CODE_WITH_TWO_LABELS
                self._report(rule, code.line, None, code=code.value, name=name)
            elif value == code.value:
                codes[key] = code
            else:
                codes[key] = code._replace(value=value)
        spellings = {key: code.value for key, code in codes.items()}
        return _NormalisedList(tuple(codes.values()), spellings)

    def _user_codes(self, variable: Variable, code_list: _NormalisedList) -> dict[str, str]:
        """Each once, by its `identity`, and spelt as the list spells it."""
        user_codes: dict[str, str] = {}
        for code in variable.user_codes:
            value = self._normalise(variable, code, variable.line)
            key = identity(value, variable.kind)
            user_codes.setdefault(key, code_list.spellings.get(key, value))
        return user_codes

    def _ranges(self, variable: Variable) -> tuple[tuple[str | None, str | None], ...]:
        ranges = []
        for written_low, written_high in variable.user_ranges:
            low = written_low and written_low.replace(",", ".")
            high = written_high and written_high.replace(",", ".")
            if _is_rising_range(low, high):
                ranges.append((low, high))
            else:
                self._report(rules.IMPOSSIBLE_RANGE, variable.line, variable.name)
        return tuple(ranges)

    def _normalise(self, variable: Variable, code: str, line: int) -> str:
        if variable.kind not in NUMBERS:
            return code
        reading = self._readings[variable.kind][code]
        if reading.broken_rule:
            self._report(reading.broken_rule, line, variable.name, value=code)
        return reading.value

    def _report(self, rule: rules.Rule, line: int, variable: str | None, **details: str) -> None:
        self._findings.add(rule, self._data_set.metadata_file, line, variable=variable, **details)


def _codes_of_kind(data_set: DataSet, kind: Kind) -> set[str]:
    """All the codes and user codes of the variables of one type."""
    variables = [variable for variable in data_set.variables if variable.kind is kind]
    codes: set[str] = set()
    for name in {variable.code_list for variable in variables if variable.code_list}:
        codes.update(code.value for code in data_set.code_lists[name])
    for variable in variables:
        codes.update(variable.user_codes)
    return codes


def _read_as_numbers(codes: set[str], kind: Kind) -> dict[str, _Reading]:
    cells = Cells.loose(pl.Series(list(codes), dtype=pl.String))
    readings = {}
    for match in match_forms(cells, FORMS[kind]):
        for code, value in zip(match.written.texts, match.canonical.texts, strict=True):
            readings[code] = _reading(code, value, match.form)
    return readings


def _reading(code: str, value: str, form: Form) -> _Reading:
    """A code breaks other rules than a cell does: one that is no number is kept, and makes its column text."""
    if form.rule is None:
        return _Reading(value, None)
    if form.rule is rules.THOUSANDS_MARK:
        return _Reading(code, rules.AMBIGUOUS_CODE)
    if form.is_missing or form.is_refused:
        return _Reading(code, rules.TEXT_CODE_FOR_A_NUMBER)
    return _Reading(value, rules.IRREGULAR_CODE)


def _is_rising_range(low: str | None, high: str | None) -> bool:
    """None is an open end."""
    if not all(end is None or is_number(end, Kind.DECIMAL) for end in (low, high)):
        return False
    return low is None or high is None or Decimal(low) <= Decimal(high)
