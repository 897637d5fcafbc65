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
    """A variable, what its data showed, and the column that it is to become."""

    variable: Variable
    coding: Coding
    facts: ColumnFacts
    kind: Kind
    """The column's kind, which is text if a number has codes that are not numbers."""
    user_codes: tuple[str, ...]
    """The user codes that the metadata names, and the codes and values that lie in a range of user codes."""
    special_codes: tuple[str, ...] = ()

    @property
    def missing_codes(self) -> tuple[str, ...]:
        return self.user_codes + self.special_codes


def plan_columns(
    data_set: DataSet, codings: list[Coding | None], facts: list[ColumnFacts], findings: Findings
) -> list[PlannedColumn]:
    """A column for each variable. `codings` and `facts` have an item for each variable too."""
    text_codes_by_list: dict[int, list[str]] = {}  # For speed: thousands of variables may share one long list.
    columns = []
    for variable, coding, column_facts in zip(data_set.variables, codings, facts, strict=True):
        coding = coding or _NO_CODING
        if variable.kind not in NUMBERS:  # It keeps its kind, and has neither special codes nor ranges.
            columns.append(PlannedColumn(variable, coding, column_facts, variable.kind, coding.user_codes))
            continue
        # A range is recorded as the values that lie in it, so all of those must have been kept.
        if coding.ranges and column_facts.more_undescribed:
            findings.add(rules.IMPOSSIBLE_RANGE, data_set.metadata_file, variable.line, variable=variable.name)
        list_id = id(coding.codes)  # Variables that share a list share this very tuple.
        if list_id not in text_codes_by_list:
            text_codes_by_list[list_id] = _listed_text_codes(coding, variable.kind)
        columns.append(_number_column(variable, coding, column_facts, text_codes_by_list[list_id]))
    if any(column.special_codes for column in columns) and any(column.user_codes for column in columns):
        findings.add(rules.BOTH_KINDS_OF_MISSING_CODE, data_set.metadata_file)
    return columns


def sql_type(kind: Kind, longest: int) -> str:
    """The type as `tableIndex.xml` spells it. Only text has a length."""
    name: str = kind.value
    if kind is Kind.TEXT:
        return f"{name}({max(longest, 1)})"
    return name  # No precision: the archive's export tool reads DECIMAL(5,2) as text.


def _listed_text_codes(coding: Coding, kind: Kind) -> list[str]:
    """The codes of a number's code list that are not numbers, such as `.a`."""
    return [code.value for code in coding.codes if not is_number(code.value, kind)]


def _number_column(
    variable: Variable, coding: Coding, facts: ColumnFacts, listed_text_codes: list[str]
) -> PlannedColumn:
    unlisted_text_codes = [code for code in coding.unlisted if not is_number(code, variable.kind)]
    text_codes = {*listed_text_codes, *unlisted_text_codes, *facts.special_codes}
    special_codes = tuple(sorted(filter(SPECIAL_CODE.fullmatch, text_codes)))
    user_codes = coding.user_codes
    if coding.ranges:
        user_codes += _values_in_ranges(coding, facts, variable.kind)
        user_codes = tuple(dict.fromkeys(user_codes))
    if special_codes:
        user_codes = tuple(code for code in user_codes if code not in special_codes)
    kind = Kind.TEXT if text_codes else variable.kind
    return PlannedColumn(variable, coding, facts, kind, user_codes, special_codes)


def _values_in_ranges(coding: Coding, facts: ColumnFacts, kind: Kind) -> tuple[str, ...]:
    """The codes and the data's values that lie in a range of user codes, by size. An AVID has no ranges."""
    listed = [code.value for code in coding.codes]
    values = [*listed, *coding.unlisted, *facts.undescribed]
    in_ranges = [value for value in values if is_number(value, kind) and _is_in_a_range(Decimal(value), coding)]
    return tuple(sorted(in_ranges, key=lambda value: (Decimal(value), value)))


def _is_in_a_range(number: Decimal, coding: Coding) -> bool:
    for low, high in coding.ranges:
        is_below = low and number < Decimal(low)
        is_above = high and number > Decimal(high)
        if not is_below and not is_above:
            return True
    return False
