"""Keeping CPR numbers out of a result. Every verb's result passes here, and all that is shown is made from one.

A text that is shortened has lost its numbers already, in `printable.shown`, since a part of one cannot be recognised.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from fd2avid.findings.cpr_numbers import SHAPE, names_without_cpr_numbers, without_cpr_numbers
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.findings.results import Difference, Mismatch, Result
from fd2avid.model.study import Study
from fd2avid.model.table import Column, Table
from fd2avid.order.conventions import split_names
from fd2avid.order.sql import bare

if TYPE_CHECKING:  # For speed: an audit needs no polars, which that module loads.
    from fd2avid.privacy.recognition import CprVariable

_SHAPE = re.compile(SHAPE)
_DIGITS_OF_A_BIRTHDAY = 6
_DETAILS_FROM_CELLS = ("value", "code")
"""How the names start of a finding's details that quote a cell."""
_DETAILS_WITH_CODES = ("code", "codes")
_FIGURES = ("size", "limit", "count", "byte")
"""The details that are our own measurements, and may well have nine digits."""


def with_cpr_numbers_hidden(result: Result, variables: Collection["CprVariable"] = ()) -> Result:
    """The result with `…` for each number that could be one.

    `variables` are those that are known to hold CPR numbers. In them a mistyped number is hidden too.
    """
    names = {bare(variable.name) for variable in variables}
    return replace(
        result,
        findings=tuple(_in_finding(finding, names) for finding in result.findings),
        differences=result.differences and tuple(map(_in_difference, result.differences)),
        tables=tuple(map(_in_table, result.tables)),
        study=result.study and study_without_cpr_numbers(result.study),
    )


def findings_without_cpr_numbers(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Findings that are in no result, hidden as those of a result are."""
    return tuple(_in_finding(finding, set()) for finding in findings)


def cells_without_cpr_numbers(cells: Iterable[str], name: str, variables: Collection["CprVariable"]) -> tuple[str, ...]:
    """Some cells of the variable with this name, hidden as its findings' examples are."""
    return tuple(map(_hider_of_cells(name, {bare(variable.name) for variable in variables}), cells))


def column_without_cpr_numbers(cells: Sequence[str]) -> list[str]:
    """Some cells of a column of which no more is known. If they may be CPR numbers, a mistyped one is hidden too."""
    from fd2avid.privacy.recognition import may_be_cpr_numbers

    sample = [cell for cell in map(str.strip, cells) if _SHAPE.fullmatch(cell)]
    is_of_numbers = may_be_cpr_numbers(sample) and 2 * len(sample) >= sum(map(bool, cells))
    return list(map(_hidden_if_many_digits if is_of_numbers else without_cpr_numbers, cells))


def without_codes(finding: Finding) -> Finding:
    """The finding with its codes hidden.

    To `check`, codes are metadata. But an AVID's code tables also have the cells that fall in a range of user codes.
    """
    details = {name: HIDDEN if name in _DETAILS_WITH_CODES else text for name, text in finding.details.items()}
    return replace(finding, details=details)


def _in_finding(finding: Finding, cpr_variables: set[str]) -> Finding:
    in_cells = _hider_of_cells(finding.variable or "", cpr_variables)
    examples = tuple(example._replace(value=example.value and in_cells(example.value)) for example in finding.examples)
    variable = finding.variable and names_without_cpr_numbers(finding.variable)
    return replace(
        finding,
        variable=variable,
        examples=examples,
        details=_in_details(finding.details, in_cells),
        details_in_danish=_in_details(finding.details_in_danish, in_cells),
    )


def _hider_of_cells(names: str, cpr_variables: set[str]) -> Callable[[str], str]:
    """The function that hides CPR numbers in the cells of the variables with these names."""
    return without_cpr_numbers if cpr_variables.isdisjoint(split_names(names)) else _hidden_if_many_digits


def _in_details(details: Mapping[str, str], in_cells: Callable[[str], str]) -> dict[str, str]:
    hidden = dict(details)
    for name, detail in details.items():
        if name.startswith(_DETAILS_FROM_CELLS):
            hidden[name] = in_cells(detail)
        elif name not in _FIGURES:
            hidden[name] = names_without_cpr_numbers(detail)
    return hidden


def _hidden_if_many_digits(value: str) -> str:
    """Hide a mistyped number, which tells nearly as much as a right one. A word such as `ukendt` may stay."""
    return HIDDEN if sum(map(str.isdigit, value)) >= _DIGITS_OF_A_BIRTHDAY else value


def _in_difference(difference: Difference) -> Difference:
    examples = tuple(
        Mismatch(row, _hidden(key), _hidden(expected), _hidden(actual))
        for row, key, expected, actual in difference.examples
    )
    column = difference.column and names_without_cpr_numbers(difference.column)
    return replace(difference, column=column, examples=examples)


def _in_table(table: Table) -> Table:
    return table._replace(
        description=without_cpr_numbers(table.description),
        columns=tuple(map(_in_column, table.columns)),
        key=tuple(map(names_without_cpr_numbers, table.key)),
    )


def _in_column(column: Column) -> Column:
    return column._replace(
        name=names_without_cpr_numbers(column.name),
        description=without_cpr_numbers(column.description),
        missing=tuple(map(without_cpr_numbers, column.missing)),
        default=_hidden(column.default),
    )


def study_without_cpr_numbers(study: Study) -> Study:
    return study._replace(
        title=without_cpr_numbers(study.title),
        creators=tuple(map(without_cpr_numbers, study.creators)),
        purpose=without_cpr_numbers(study.purpose),
    )


def _hidden(text: str | None) -> str | None:
    return text and without_cpr_numbers(text)
