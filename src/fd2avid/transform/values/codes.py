"""Codes and user codes, read as the values of their variable are."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Code, DataSet, Variable
from fd2avid.model.kinds import NUMBERS, Kind, identity, is_number
from fd2avid.transform.facts import Coding
from fd2avid.transform.values.code_readings import read_number_codes
from fd2avid.transform.values.decided_marks import OTHER_MARK, with_point
from fd2avid.transform.values.kinds import ReadAs
from fd2avid.transform.values.scales import declares_a_scale


class _NormalisedList(NamedTuple):
    """A code list, read as one type."""

    codes: tuple[Code, ...]
    spellings: dict[str, str]
    """How the list spells each of its values, by the value's `identity`."""
    decided_count: int = 0
    """How many of its codes were read by a decision on the decimal mark."""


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
        self._readings = read_number_codes(data_set)
        self._lists: dict[tuple[str, ReadAs], _NormalisedList] = {}
        self._first_users: dict[tuple[str, Kind], Variable] = {}

    def coding_of(self, variable: Variable) -> Coding | None:
        if not (variable.code_list or variable.user_codes or variable.user_ranges):
            return None
        code_list = self._list_of(variable)
        user_codes = self._user_codes(variable, code_list)
        unlisted = tuple(value for key, value in user_codes.items() if key not in code_list.spellings)
        is_readable = bool(variable.notation)
        if unlisted and is_readable:
            self._report(rules.USER_CODE_NOT_LISTED, variable.line, variable.name, codes=", ".join(unlisted))
        ranges = self._ranges(variable)
        decided_count = code_list.decided_count + self._count_decided(variable.user_codes, variable)
        return Coding(
            codes=code_list.codes,
            user_codes=tuple(user_codes.values()),
            ranges=ranges,
            unlisted=unlisted,
            declared_scale=bool(variable.code_list) and declares_a_scale(variable.description),
            decided_count=decided_count + _count_grouped_ends(variable),
        )

    def check_unused_list(self, name: str) -> None:
        self._read_list(name, Kind.TEXT, lambda code, line: code)

    def _list_of(self, variable: Variable) -> _NormalisedList:
        """A list is read once for each type, so its faults are reported of the first variable that uses it."""
        if not variable.code_list:
            return _NO_LIST
        name = variable.code_list
        use = (name, ReadAs.of(variable))
        if use not in self._lists:
            code_list = self._read_list(name, variable.kind, partial(self._normalise, variable))
            written = (code.value for code in self._data_set.code_lists[name])
            self._lists[use] = code_list._replace(decided_count=self._count_decided(written, variable))
            self._check_one_reading(name, variable)
        return self._lists[use]

    def _check_one_reading(self, name: str, variable: Variable) -> None:
        """Variables of one type share a code table, so no decimal mark may give one of them other codes."""
        first = self._first_users.setdefault((name, variable.kind), variable)
        if first is variable:
            return
        if self._lists[name, ReadAs.of(first)].codes != self._lists[name, ReadAs.of(variable)].codes:
            self._report(rules.LIST_READ_IN_TWO_WAYS, variable.line, variable.name, name=name, other=first.name)

    def _count_decided(self, codes: Iterable[str], variable: Variable) -> int:
        if not variable.spelling.decimal_mark:
            return 0
        readings = self._readings[ReadAs.of(variable)]
        return sum(readings[code].is_decided for code in codes)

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
            low = written_low and with_point(written_low, variable.spelling.decimal_mark)
            high = written_high and with_point(written_high, variable.spelling.decimal_mark)
            if _is_rising_range(low, high):
                ranges.append((low, high))
            else:
                self._report(rules.IMPOSSIBLE_RANGE, variable.line, variable.name)
        return tuple(ranges)

    def _normalise(self, variable: Variable, code: str, line: int) -> str:
        if variable.kind not in NUMBERS:
            return code
        reading = self._readings[ReadAs.of(variable)][code]
        if reading.broken_rule is rules.MARK_AGAINST_DECISION:
            self._report(reading.broken_rule, line, variable.name, value=code, mark=str(variable.spelling.decimal_mark))
        elif reading.broken_rule:
            self._report(reading.broken_rule, line, variable.name, value=code)
        return reading.value

    def _report(self, rule: rules.Rule, line: int, variable: str | None, **details: str) -> None:
        self._findings.add(rule, self._data_set.metadata_file, line, variable=variable, **details)


def _count_grouped_ends(variable: Variable) -> int:
    """How many ends of its ranges of user codes a decision has read as grouped in thousands."""
    mark = variable.spelling.decimal_mark
    ends = [end for both_ends in variable.user_ranges for end in both_ends if end]
    return sum(OTHER_MARK[mark] in end for end in ends) if mark else 0


def _is_rising_range(low: str | None, high: str | None) -> bool:
    """None is an open end."""
    if not all(end is None or is_number(end, Kind.DECIMAL) for end in (low, high)):
        return False
    return low is None or high is None or Decimal(low) <= Decimal(high)
