"""The rows in a variable's table of codes. Values that may not be quoted are summed in a row for all the rest."""

from collections.abc import Iterable
from decimal import Decimal

from fd2avid.findings.cpr_numbers import read_cpr_number, without_cpr_numbers
from fd2avid.formats.codebook.counting import ColumnCounts
from fd2avid.formats.codebook.plan import ColumnPlan
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind, is_number
from fd2avid.order.conventions import NO_LABEL
from fd2avid.report.codebook.book import CodeRow, Codes

_LONG_LIST = 50
"""A list with more codes is given whole only for the first variable of a data set that uses it."""


class CodeRows:
    """Makes the tables of one data set, in the order of its variables."""

    def __init__(self, hide_values: bool, lists_of_withheld: set[str]) -> None:
        """`lists_of_withheld` names the lists that conversion may have added values to, which must not be quoted."""
        self._hide_values = hide_values
        self._lists_of_withheld = lists_of_withheld
        self._first_users: dict[int, int] = {}
        """By the `id` of a long list: the number of the variable that has all of it."""
        self._places: dict[int, dict[str, int]] = {}
        """By the same: the place of each code."""

    def codes_of(self, number: int, plan: ColumnPlan, counts: ColumnCounts) -> Codes | None:
        """The table of the variable with that number. None if it has no code that may be quoted."""
        listed = plan.code_list.codes if plan.code_list else {}
        first_user = self._first_users.get(id(listed), number)
        identities = listed if first_user == number else self._those_in_use(plan, counts)
        unlisted = [identity for identity in (*plan.missing, *sorted(counts.by_code)) if identity not in listed]
        rows = []
        for identity in dict.fromkeys([*identities, *unlisted]):
            code = listed.get(identity) or Code(plan.missing.get(identity, identity), NO_LABEL)
            count = counts.by_code.get(identity, 0)
            if self._may_be_quoted(identity, code, count, plan):
                label = without_cpr_numbers(code.label) if has_label(code) else None
                rows.append(CodeRow(code.value, label, count, _is_missing(identity, plan)))
        if not rows and first_user == number:
            return None
        if len(listed) > _LONG_LIST:
            self._first_users[id(listed)] = first_user
        return Codes(
            rows=_in_order(rows, plan.kind),
            other_valid=counts.valid - sum(row.cells for row in rows if not row.is_missing),
            other_missing=counts.missing - sum(row.cells for row in rows if row.is_missing),
            whole_list_at=None if first_user == number else first_user,
        )

    def _those_in_use(self, plan: ColumnPlan, counts: ColumnCounts) -> Iterable[str]:
        """In the order of the list, without going through it for each of thousands of variables."""
        assert plan.code_list
        listed = plan.code_list.codes
        if id(listed) not in self._places:
            self._places[id(listed)] = {identity: place for place, identity in enumerate(listed)}
        in_use = [identity for identity in counts.by_code if identity in listed]
        return sorted(in_use, key=self._places[id(listed)].__getitem__)

    def _may_be_quoted(self, identity: str, code: Code, count: int, plan: ColumnPlan) -> bool:
        if read_cpr_number(identity) or (plan.kind not in NUMBERS and without_cpr_numbers(identity) != identity):
            return False
        if has_label(code):
            return True
        # A code without a label may have come from the cells, of this variable or of another with the same list.
        if self._hide_values or plan.kind not in NUMBERS:
            return False
        if not count and plan.code_list and plan.code_list.name in self._lists_of_withheld:
            return False
        return is_number(identity, Kind.DECIMAL) or _is_special_code(identity, plan)


def _in_order(rows: list[CodeRow], kind: Kind) -> list[CodeRow]:
    """That of the list, unless it is a scale, whose values without a label were added at the end."""
    if kind not in NUMBERS or all(row.label or row.is_missing for row in rows):
        return rows
    steps = [row for row in rows if _is_step_of_a_scale(row)]
    others = [row for row in rows if not _is_step_of_a_scale(row)]
    return sorted(steps, key=lambda row: Decimal(row.code)) + others


def _is_step_of_a_scale(row: CodeRow) -> bool:
    return not row.is_missing and is_number(row.code, Kind.DECIMAL)


def has_label(code: Code) -> bool:
    return code.label.strip() not in (NO_LABEL, "")


def _is_missing(identity: str, plan: ColumnPlan) -> bool:
    return identity in plan.missing or _is_special_code(identity, plan)


def _is_special_code(identity: str, plan: ColumnPlan) -> bool:
    return plan.kind in NUMBERS and bool(SPECIAL_CODE.fullmatch(identity))
