"""A variable as a column: its SQL type and its missing-value codes."""

from decimal import Decimal
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind, is_number
from fd2avid.transform.facts import Coding, ColumnFacts

_NO_CODING = Coding()


class PlannedColumn(NamedTuple):
    variable: Variable
    coding: Coding
    facts: ColumnFacts
    kind: Kind
    """The column's kind, which is text if a number has codes that are not numbers."""
    user_codes: tuple[str, ...]
    special_codes: tuple[str, ...]

    @property
    def missing(self) -> tuple[str, ...]:
        return self.user_codes + self.special_codes


def plan_columns(
    data_set: DataSet, codings: list[Coding | None], facts: list[ColumnFacts], findings: Findings
) -> list[PlannedColumn]:
    other_codes: dict[int, list[str]] = {}
    typed = []
    for variable, found, seen in zip(data_set.variables, codings, facts, strict=True):
        coding = found or _NO_CODING
        if variable.kind not in NUMBERS:
            typed.append(PlannedColumn(variable, coding, seen, variable.kind, coding.user_codes, ()))
            continue
        if id(coding.codes) not in other_codes:
            other_codes[id(coding.codes)] = [c.value for c in coding.codes if not is_number(c.value, variable.kind)]
        others = [code for code in coding.unlisted if not is_number(code, variable.kind)]
        others += [*other_codes[id(coding.codes)], *seen.special_codes]
        special = tuple(sorted({code for code in others if SPECIAL_CODE.fullmatch(code)}))
        user = coding.user_codes
        if coding.ranges:
            user = tuple(dict.fromkeys(user + _in_ranges(variable, coding, seen)))
            if seen.more_undescribed:
                findings.add(rules.IMPOSSIBLE_RANGE, data_set.metadata_file, variable.line, variable=variable.name)
        user = tuple(code for code in user if code not in special) if special else user
        typed.append(PlannedColumn(variable, coding, seen, Kind.TEXT if others else variable.kind, user, special))
    if any(column.special_codes for column in typed) and any(column.user_codes for column in typed):
        findings.add(rules.BOTH_KINDS_OF_MISSING_CODE, data_set.metadata_file)
    return typed


def _in_ranges(variable: Variable, coding: Coding, seen: ColumnFacts) -> tuple[str, ...]:
    values = [*(code.value for code in coding.codes), *coding.unlisted, *seen.undescribed]
    numbers = sorted((Decimal(value), value) for value in values if is_number(value, variable.kind))
    return tuple(
        value
        for number, value in numbers
        if any(
            (not low or Decimal(low) <= number) and (not high or number <= Decimal(high)) for low, high in coding.ranges
        )
    )


def sql_type(kind: Kind, longest: int) -> str:
    # No precision: the archive's export tool reads DECIMAL(5,2) as text.
    return f"{kind.value}({max(longest, 1)})" if kind is Kind.TEXT else kind.value
