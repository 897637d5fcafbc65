"""The warning on CPR numbers that `archiveIndex.xml` denies, and keeping such numbers out of all findings."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.order.conventions import split_names
from fd2avid.order.cpr.recognition import are_cpr_numbers
from fd2avid.order.cpr.samples import CprSamples
from fd2avid.order.cpr.spelling import without_cpr_numbers
from fd2avid.order.index_files import IndexFile
from fd2avid.order.sql import bare
from fd2avid.order.xmlfiles import is_false, text

FLAG = "cprNum"
_DIGITS_OF_A_BIRTHDAY = 6
_DETAILS_FROM_CELLS = ("value", "code")
"""How their names start."""
_ON_CELLS_NOT_SAMPLED = (
    *(rules.DAY_NUMBER, rules.INVALID_DATE, rules.INVALID_TIME, rules.INVALID_TIMESTAMP),
    *(rules.UNDOUBLED_QUOTE, rules.FORBIDDEN_CHARACTER),
)


class CprVariable(NamedTuple):
    """A variable or a column whose values look like CPR numbers."""

    file: str
    name: str


def cpr_variables_in(samples: CprSamples, file: str, names: Sequence[str]) -> list[CprVariable]:
    """`names` are those of all the file's variables."""
    by_column = samples.by_column()
    return [CprVariable(file, names[number]) for number, sample in by_column.items() if are_cpr_numbers(sample)]


def report_if_denied(variables: Iterable[CprVariable], archive_index: IndexFile | None, findings: Findings) -> None:
    """A flag that is missing or unreadable denies nothing, and has an error of its own."""
    if archive_index and is_false(text(archive_index.root, FLAG)):
        for variable in variables:
            findings.add(rules.UNDECLARED_CPR_NUMBERS, variable.file, variable=variable.name)


def with_cpr_numbers_hidden(findings: Iterable[Finding], variables: Collection[CprVariable]) -> tuple[Finding, ...]:
    """The findings, without the numbers of these variables.

    A finding on another variable, or on a whole line, may quote such a number too. One with a hyphen is hidden even if
    no variable is known to hold any, and so is any that stands where they were not looked for.
    """
    names = {bare(variable.name) for variable in variables}
    hide_whole_numbers = partial(without_cpr_numbers, only_with_hyphen=not variables)
    shown = []
    for finding in findings:
        if not names.isdisjoint(split_names(finding.variable or "")):
            shown.append(_with_values(finding, _hidden_if_many_digits))
        elif _is_on_what_was_not_sampled(finding):
            shown.append(_with_values(finding, without_cpr_numbers))
        else:
            shown.append(_with_values(finding, hide_whole_numbers))
    return tuple(shown)


def with_any_cpr_number_hidden(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """For a run that broke off, and so cannot say which variables hold any."""
    return tuple(_with_values(finding, without_cpr_numbers) for finding in findings)


def _is_on_what_was_not_sampled(finding: Finding) -> bool:
    """A whole line, a damaged cell, or a date, for which a CPR number may have been given as a birthday."""
    return not finding.variable or any(finding.rule == rule.name for rule in _ON_CELLS_NOT_SAMPLED)


def _hidden_if_many_digits(value: str) -> str:
    """A mistyped number tells nearly as much as a right one. A word such as `ukendt` may stay."""
    return HIDDEN if sum(map(str.isdigit, value)) >= _DIGITS_OF_A_BIRTHDAY else value


def _with_values(finding: Finding, shown: Callable[[str], str]) -> Finding:
    """The finding with what `shown` makes of each of its texts that comes from a cell."""
    examples = tuple(example._replace(value=example.value and shown(example.value)) for example in finding.examples)
    quoted = {name: shown(detail) for name, detail in finding.details.items() if name.startswith(_DETAILS_FROM_CELLS)}
    return replace(finding, examples=examples, details={**finding.details, **quoted})
