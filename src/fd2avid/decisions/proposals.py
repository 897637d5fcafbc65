"""Which decision could settle a finding. Its value is only a starting point: the archivist must know the answer."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fd2avid.decisions import guesses
from fd2avid.decisions.acceptance import can_be_accepted
from fd2avid.decisions.contents import DataSetFinder
from fd2avid.findings import rules
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.findings.rules import CATALOGUE
from fd2avid.forms.toml import as_toml
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import Action
from fd2avid.order.conventions import split_names
from fd2avid.order.notations import read_notation
from fd2avid.privacy import recognition as cpr

_MARK_IN_DOUBT = (
    rules.THOUSANDS_MARK,
    rules.AMBIGUOUS_DECIMAL_MARK,
    rules.MARK_MAY_GROUP_THOUSANDS,
    rules.THREE_DECIMALS,
    rules.AMBIGUOUS_CODE,
)
_ODD_VALUE = (
    rules.INVALID_INTEGER,
    rules.INVALID_DECIMAL,
    rules.INVALID_DATE,
    rules.INVALID_TIME,
    rules.INVALID_TIMESTAMP,
    rules.NOT_IN_CALENDAR,
    rules.NOT_ON_THE_CLOCK,
    rules.IRREGULAR_SPECIAL_CODE,
    rules.SPECIAL_CODE_IN_A_TIME,
    rules.EXPONENT_TOO_LARGE,
    rules.DATE_AGAINST_DECISION,
    rules.MARK_AGAINST_DECISION,
)
_FITS_AS_TEXT = (
    rules.UNKNOWN_NOTATION,
    rules.LEADING_ZEROS,
    rules.LETTERS_IN_A_NUMBER,
    rules.DAY_NUMBER,
    rules.TIME_ZONE,
    rules.CODE_LIST_FOR_A_TIME,
    rules.USER_CODE_FOR_A_TIME,
)
_POOR_DESCRIPTION = (
    rules.MISSING_DESCRIPTION,
    rules.TWO_DESCRIPTIONS,
    rules.TEXT_AFTER_DESCRIPTION,
    rules.SHORT_DESCRIPTION,
    rules.EMPTY_DESCRIPTION,
)
_BROKEN_KEY = (rules.REPEATED_KEY, rules.MISSING_KEY)
_AS_TEXT = f'{Action.NOTATION} = "string"'
_NOT_SHOWN_AS_IT_IS = re.compile(r"…|<U\+[0-9A-F]+>")
_HOLDS_DATA = re.compile("[1-9]")
"""Such a value is proposed as its own replacement. It then stays refused until it is corrected, and is not lost."""


class Proposal(NamedTuple):
    """A decision to consider, or a line under `[options]`."""

    key: str
    """An action, or the name of an option."""
    value: object
    data_set: str | None = None
    variable: str | None = None
    alternative: str = ""
    """Another line that could take the place of this one."""

    @property
    def is_option(self) -> bool:
        return not isinstance(self.key, Action)


def proposals_for(finding: Finding, contents: DataSetFinder, elements: Mapping[str, object]) -> list[Proposal]:
    """Nothing if no decision can settle the error or warning. `elements` are those of the archive index that could."""
    rule = CATALOGUE[finding.rule]
    data_set = contents.data_set_of(finding)
    variable = data_set and contents.variable_named(finding.variable, data_set)
    remedies = list(_of_package(rule, elements))
    if data_set and variable:
        of_variable = _of_variable(rule, finding, variable, is_in_a_cell=finding.file == data_set.data_file)
        remedies += [remedy._replace(data_set=data_set.name, variable=variable.name) for remedy in of_variable]
    if data_set:
        remedies += _of_data_set(rule, finding, data_set)
    if not can_be_accepted(rule):
        return remedies
    if remedies:
        return [remedy._replace(alternative=f'{Action.ACCEPT} = "{rule.name}"') for remedy in remedies]
    return [Proposal(Action.ACCEPT, rule.name, data_set and data_set.name, variable and variable.name)]


def _of_package(rule: rules.Rule, elements: Mapping[str, object]) -> Iterator[Proposal]:
    if elements:
        yield Proposal(Action.ARCHIVE, dict(elements))
    elif rule is rules.UNDECLARED_CPR_NUMBERS:
        yield Proposal(Action.ARCHIVE, {cpr.FLAG: True})
    elif rule is rules.UNKNOWN_ENCODING:
        yield Proposal("encoding", "cp1252")


def _of_data_set(rule: rules.Rule, finding: Finding, data_set: DataSet) -> Iterator[Proposal]:
    names = [variable.name for variable in data_set.variables]
    tag = finding.details.get("tag")
    # With one variable, any word is taken for a header that names it otherwise.
    if rule is rules.NO_HEADER or (rule is rules.HEADER_DIFFERS and len(names) == 1):
        yield Proposal(Action.HEADER, names, data_set.name)
    elif rule in _BROKEN_KEY or (rule is rules.UNKNOWN_VARIABLE and tag == "NØGLEVARIABEL"):
        declared = [names[number] for number in data_set.key]
        yield Proposal(Action.KEY, declared, data_set.name)
        if declared and not data_set.has_decided_key():
            yield Proposal("serial_keys", True)
    elif rule in _POOR_DESCRIPTION and finding.variable is None:
        yield Proposal(Action.DESCRIPTION, "", data_set.name)
    elif rule is rules.MISSING_SECTION and tag in ("DATAFILBESKRIVELSE", "VARIABELBESKRIVELSE"):
        for name in names if tag == "VARIABELBESKRIVELSE" else [None]:
            yield Proposal(Action.DESCRIPTION, "", data_set.name, name)
    elif rule is rules.MALFORMED_LINE:
        yield from _of_malformed_lines(finding, data_set)


def _of_malformed_lines(finding: Finding, data_set: DataSet) -> Iterator[Proposal]:
    """A line that lacks its notation, or the end of its description."""
    lines = {example.line for example in finding.examples}
    first_words = {split_names(example.value)[0] for example in finding.examples if example.value}
    for variable in data_set.variables:
        if variable.line in lines:
            yield Proposal(Action.NOTATION, "string", data_set.name, variable.name)
        elif variable.name in first_words and finding.details["tag"] == "VARIABELBESKRIVELSE":
            yield Proposal(Action.DESCRIPTION, "", data_set.name, variable.name)


def _of_variable(rule: rules.Rule, finding: Finding, variable: Variable, is_in_a_cell: bool) -> Iterator[Proposal]:
    values = [example.value for example in finding.examples if example.value]
    if rule is rules.YEAR_NOT_FIRST:
        yield _one_of(Action.DATES, guesses.date_orders(values))
    elif rule in _MARK_IN_DOUBT:
        yield _one_of(Action.DECIMAL_MARK, guesses.decimal_marks(values, variable))
    elif rule in _ODD_VALUE and is_in_a_cell:
        exact = [value for value in _as_received(values, variable) if not _NOT_SHOWN_AS_IT_IS.search(value)]
        replacements = {value: value if _HOLDS_DATA.search(value) else "" for value in exact or [HIDDEN]}
        yield Proposal(Action.REPLACE, replacements, alternative=_AS_TEXT)
    elif rule in _FITS_AS_TEXT:
        yield Proposal(Action.NOTATION, "string")
    elif rule is rules.FRACTION_IN_INTEGER:
        yield Proposal(Action.NOTATION, "decimal")
    elif rule is rules.REFERENCE_TYPES_DIFFER:
        other = finding.details["other"]
        notation = read_notation(other)
        yield Proposal(Action.NOTATION, other if notation and not notation.departure else "string")
    elif rule in _POOR_DESCRIPTION:
        yield Proposal(Action.DESCRIPTION, "")


def _as_received(values: list[str], variable: Variable) -> Iterator[str]:
    """A replacement is never replaced in its turn, so one that is refused stands for the values that it replaced."""
    replacements = variable.spelling.replacements
    for value in values:
        yield from [old for old, new in replacements.items() if new == value] or [value]


def _one_of(action: Action, choices: tuple[str, str] | None) -> Proposal:
    """Values that neither choice would let be read can still be kept as text."""
    if choices is None:
        return Proposal(Action.NOTATION, "string")
    likely, other = choices
    return Proposal(action, likely, alternative=f"{action} = {as_toml(other)}")
