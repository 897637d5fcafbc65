"""What each code of a number comes to, by the forms that its variable's values have."""

from typing import NamedTuple

import polars as pl

from fd2avid.columnar.cells import Cells
from fd2avid.findings import rules
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.kinds import NUMBERS
from fd2avid.transform.values.forms import Form
from fd2avid.transform.values.kinds import ReadAs, forms_of
from fd2avid.transform.values.matching import match_forms


class CodeReading(NamedTuple):
    """What a code of a number comes to."""

    value: str
    broken_rule: rules.Rule | None
    is_decided: bool = False


def read_number_codes(data_set: DataSet) -> dict[ReadAs, dict[str, CodeReading]]:
    """For each way in which the data set's numbers are read, the reading of each code and user code that they have.

    For speed: all the codes of one such way are matched at once, since there may be thousands of small lists.
    """
    variables: dict[ReadAs, list[Variable]] = {}
    for variable in data_set.variables:
        if variable.kind in NUMBERS:
            variables.setdefault(ReadAs.of(variable), []).append(variable)
    return {read_as: _read(_codes_of(alike, data_set), read_as) for read_as, alike in variables.items()}


def _codes_of(variables: list[Variable], data_set: DataSet) -> set[str]:
    codes: set[str] = set()
    for name in {variable.code_list for variable in variables if variable.code_list}:
        codes.update(code.value for code in data_set.code_lists[name])
    for variable in variables:
        codes.update(variable.user_codes)
    return codes


def _read(codes: set[str], read_as: ReadAs) -> dict[str, CodeReading]:
    cells = Cells.loose(pl.Series(list(codes), dtype=pl.String))
    readings = {}
    for match in match_forms(cells, forms_of(read_as).all):
        for code, value in zip(match.written.texts, match.canonical.texts, strict=True):
            readings[code] = _reading(code, value, match.form)
    return readings


def _reading(code: str, value: str, form: Form) -> CodeReading:
    """A code breaks other rules than a cell does: one that is no number is kept, and makes its column text."""
    if form.rule is None:
        return CodeReading(value, None, form.is_decided)
    if form.rule is rules.THOUSANDS_MARK:
        return CodeReading(code, rules.AMBIGUOUS_CODE)
    if form.rule is rules.MARK_AGAINST_DECISION:
        return CodeReading(code, form.rule)
    if form.is_missing or form.is_refused:
        return CodeReading(code, rules.TEXT_CODE_FOR_A_NUMBER)
    return CodeReading(value, rules.IRREGULAR_CODE, form.is_decided)
