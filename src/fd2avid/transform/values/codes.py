"""Codes and user codes, read as the values of their variable are."""

from collections.abc import Callable, Iterable
from decimal import Decimal

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Code, DataSet, Variable
from fd2avid.model.kinds import NUMBERS, Kind, identity, is_number
from fd2avid.transform.facts import Coding
from fd2avid.transform.values.forms import as_cells, match_forms
from fd2avid.transform.values.kinds import FORMS
from fd2avid.transform.values.scales import declares_a_scale

_Readings = dict[str, tuple[str, rules.Rule | None]]


def read_codings(data_set: DataSet, findings: Findings) -> list[Coding | None]:
    """For each variable its codes, or None if it has none."""
    readings = {kind: _readings(_mentioned(data_set, kind), kind) for kind in NUMBERS}

    def reader(variable: Variable) -> Callable[[str, int], str]:
        def read(code: str, line: int) -> str:
            value, rule = readings[variable.kind][code]
            if rule:
                findings.add(rule, data_set.metadata_file, line, variable=variable.name, value=code)
            return value

        return read if variable.kind in NUMBERS else lambda code, line: code

    lists: dict[tuple[str | None, Kind], tuple[tuple[Code, ...], dict[str, str]]] = {}
    codings: list[Coding | None] = []
    for variable in data_set.variables:
        if not (variable.code_list or variable.user_codes or variable.user_ranges):
            codings.append(None)
            continue
        read, use = reader(variable), (variable.code_list, variable.kind)
        if use not in lists:
            lists[use] = _read_list(data_set, variable.code_list, variable.kind, read, findings)
        codings.append(_coding(data_set, variable, *lists[use], read, findings))
    for name in data_set.unused_lists():
        _read_list(data_set, name, Kind.TEXT, lambda code, line: code, findings)
    return codings


def _mentioned(data_set: DataSet, kind: Kind) -> set[str]:
    variables = [variable for variable in data_set.variables if variable.kind is kind]
    lists = {variable.code_list for variable in variables if variable.code_list}
    return {code.value for name in lists for code in data_set.code_lists[name]} | {
        code for variable in variables for code in variable.user_codes
    }


def _readings(codes: Iterable[str], kind: Kind) -> _Readings:
    """Each code's canonical text, and the rule that it breaks."""
    readings: _Readings = {}
    for form, written, canonical in match_forms(as_cells(pl.Series(list(codes), dtype=pl.String)), FORMS[kind]):
        for code, value in zip(written["text"], canonical["text"], strict=True):
            if form.rule is rules.THOUSANDS_MARK:
                readings[code] = code, rules.AMBIGUOUS_CODE
            elif form.rule and (value is None or form.rule.severity == "error"):
                readings[code] = code, rules.TEXT_CODE_FOR_A_NUMBER
            else:
                readings[code] = value, form.rule and rules.IRREGULAR_CODE
    return readings


def _read_list(
    data_set: DataSet, name: str | None, kind: Kind, read: Callable[[str, int], str], findings: Findings
) -> tuple[tuple[Code, ...], dict[str, str]]:
    """The list's codes, and how it spells each."""
    codes: dict[str, Code] = {}
    for code in data_set.code_lists[name] if name else ():
        value = read(code.value, code.line)
        own = code if value == code.value else code._replace(value=value)
        if (first := codes.setdefault(identity(value, kind), own)) is not own:
            rule = rules.REPEATED_CODE if first.label == code.label else rules.CODE_WITH_TWO_LABELS
            findings.add(rule, data_set.metadata_file, code.line, code=code.value, name=name)
    return tuple(codes.values()), {key: code.value for key, code in codes.items()}


def _coding(
    data_set: DataSet,
    variable: Variable,
    codes: tuple[Code, ...],
    spellings: dict[str, str],
    read: Callable[[str, int], str],
    findings: Findings,
) -> Coding:
    def report(rule: rules.Rule, **details: str) -> None:
        findings.add(rule, data_set.metadata_file, variable.line, variable=variable.name, **details)

    user_codes: dict[str, str] = {}
    for code in variable.user_codes:
        key = identity(value := read(code, variable.line), variable.kind)
        user_codes.setdefault(key, spellings.get(key, value))
    unlisted = tuple(value for key, value in user_codes.items() if key not in spellings)
    if unlisted and variable.notation:
        report(rules.USER_CODE_NOT_LISTED, codes=", ".join(unlisted))
    ranges = []
    for ends in variable.user_ranges:
        low, high = (end and end.replace(",", ".") for end in ends)
        if all(end is None or is_number(end, Kind.DECIMAL) for end in (low, high)) and _rises(low, high):
            ranges.append((low, high))
        else:
            report(rules.IMPOSSIBLE_RANGE)
    is_scale = bool(variable.code_list) and declares_a_scale(variable.description)
    return Coding(codes, tuple(user_codes.values()), tuple(ranges), unlisted, declared_scale=is_scale)


def _rises(low: str | None, high: str | None) -> bool:
    return low is None or high is None or Decimal(low) <= Decimal(high)
