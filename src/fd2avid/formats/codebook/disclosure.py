"""What the codebook shows of a data set. Whatever may not be quoted stops here, and never reaches the page."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from fd2avid.findings.cpr_numbers import read_cpr_number, without_cpr_numbers
from fd2avid.findings.finding import HIDDEN
from fd2avid.formats.codebook.counting import ColumnCounts
from fd2avid.formats.codebook.figures import NumberSummary, histogram_of, mean_of
from fd2avid.formats.column_plans import ColumnPlan
from fd2avid.model.data_set import Code
from fd2avid.model.kinds import NUMBERS, Kind, is_number
from fd2avid.model.remarks import with_values_hidden
from fd2avid.model.table import Table
from fd2avid.order.conventions import NO_LABEL, has_label, has_serial
from fd2avid.order.sql import bare
from fd2avid.privacy.recognition import may_be_cpr_numbers
from fd2avid.report.codebook import (
    CellCounts,
    DataSetChapter,
    FrequencyRow,
    FrequencyTable,
    NumberFigures,
    VariableEntry,
    Withheld,
)

_LONG_LIST = 50
"""The most codes in a list that is given whole for every variable. A longer one is whole only for its first."""


def data_set_chapter(
    table: Table, plans: Sequence[ColumnPlan], counts: Sequence[ColumnCounts], hide_values: bool
) -> DataSetChapter:
    """All that may be shown of a data set. `plans` and `counts` have an item for each column."""
    withheld = list(map(_why_withheld, plans, counts))
    if has_serial(table):
        withheld[-1] = Withheld.SERIAL
    withheld_lists = {plan.code_list.name for plan, why in zip(plans, withheld, strict=True) if why and plan.code_list}
    frequency_tables = _FrequencyTables(hide_values, withheld_lists)
    variables = []
    for number, (plan, column_counts, why) in enumerate(zip(plans, counts, withheld, strict=True)):
        entry = _entry_with_counts(plan, column_counts)
        if why:
            entry = entry._replace(withheld=why, lengths=column_counts.lengths)
        else:
            entry = entry._replace(codes=frequency_tables.table_of(number, plan, column_counts))
            entry = _with_figures(entry, plan, column_counts, hide_values)
        variables.append(entry)
    return DataSetChapter(bare(table.name), shown_description(table.description), counts[0].rows, variables)


def _why_withheld(plan: ColumnPlan, counts: ColumnCounts) -> Withheld | None:
    """Why none of the column's values may be quoted. None if some may."""
    if plan.is_key:
        return Withheld.KEY
    return Withheld.CPR_NUMBERS if may_hold_cpr_numbers(plan, counts) else None


def may_hold_cpr_numbers(plan: ColumnPlan, counts: ColumnCounts) -> bool:
    """Whether at least half of the column's long numbers could be CPR numbers, or its least or greatest could."""
    extremes = (counts.numbers.minimum, counts.numbers.maximum) if counts.numbers else ()
    return may_be_cpr_numbers(_cpr_sample(plan, counts)) or any(map(_may_be_a_cpr_number, extremes))


def holds_free_text(plan: ColumnPlan, counts: ColumnCounts) -> bool:
    """Whether the column is a text without labelled codes, or has a valid value that is none of them."""
    if plan.kind is not Kind.TEXT:
        return False
    codes = plan.code_list.codes if plan.code_list else {}

    def is_labelled(identity: str) -> bool:
        return identity in codes and has_label(codes[identity]) and not _has_cpr_number(identity, plan)

    in_use = [identity for identity in counts.by_code if not plan.is_missing(identity)]
    labelled_cells = sum(counts.by_code[identity] for identity in filter(is_labelled, in_use))
    return labelled_cells < counts.valid or not any(map(is_labelled, codes))


def lists_with_cpr_numbers(plans: Iterable[ColumnPlan]) -> set[str]:
    """The names of the code tables in which a label, or a labelled code, has what could be a CPR number."""
    users = {plan.code_list.name: plan for plan in plans if plan.code_list}
    return {
        name
        for name, plan in users.items()
        for identity, code in plan.codes().items()
        if has_label(code) and (_has_cpr_number(identity, plan) or without_cpr_numbers(code.label) != code.label)
    }


def _has_cpr_number(identity: str, plan: ColumnPlan) -> bool:
    """Whether a code of the column could be a CPR number, or is a text with one in it."""
    return bool(read_cpr_number(identity)) or (plan.kind not in NUMBERS and without_cpr_numbers(identity) != identity)


def _cpr_sample(plan: ColumnPlan, counts: ColumnCounts) -> Sequence[str]:
    """The values that tell whether the column has CPR numbers.

    A number that someone wrote in place of an answer is free text, and no reason to withhold the answers' codes.
    """
    if plan.kind is not Kind.TEXT or not plan.code_list:
        return counts.cpr_sample
    codes = plan.code_list.codes
    return [value for value in counts.cpr_sample if value in codes and has_label(codes[value])]


def _entry_with_counts(plan: ColumnPlan, counts: ColumnCounts) -> VariableEntry:
    return VariableEntry(
        name=bare(plan.column.name),
        description=shown_description(plan.column.description),
        kind=plan.kind,
        sql_type=plan.column.type,
        notation=plan.column.original,
        counts=CellCounts(counts.valid, counts.null, counts.missing, counts.not_of_the_type),
    )


def _with_figures(entry: VariableEntry, plan: ColumnPlan, counts: ColumnCounts, hide_values: bool) -> VariableEntry:
    if plan.kind is Kind.TEXT:
        has_free_text = holds_free_text(plan, counts)
        return entry._replace(withheld=Withheld.FREE_TEXT, lengths=counts.lengths) if has_free_text else entry
    if counts.numbers and _has_values_without_label(entry, counts):
        has_bar_for_each_value = entry.codes is not None and not entry.codes.other_valid
        figures = _number_figures(counts.numbers, plan.kind, hide_values, with_histogram=not has_bar_for_each_value)
        return entry._replace(numbers=figures)
    return entry if hide_values else entry._replace(period=counts.period)


def _has_values_without_label(entry: VariableEntry, counts: ColumnCounts) -> bool:
    """Whether any valid value lacks a label. If none does, the numbers only name categories, and have no mean."""
    if entry.codes is None:
        return True
    labelled = sum(row.cells for row in entry.codes.rows if row.label and not row.is_missing)
    return labelled < counts.valid


def _number_figures(numbers: NumberSummary, kind: Kind, hide_values: bool, with_histogram: bool) -> NumberFigures:
    mean = mean_of(numbers)
    is_mean_an_extreme = mean in (numbers.minimum, numbers.maximum)
    is_mean_withheld = _may_be_a_cpr_number(mean) or (hide_values and is_mean_an_extreme)
    shown_mean = None if is_mean_withheld else mean
    if hide_values:
        return NumberFigures(minimum=None, mean=shown_mean, maximum=None, histogram=None)
    are_whole = kind is Kind.INTEGER
    histogram = histogram_of(numbers, are_whole) if with_histogram else None
    if histogram and any(map(_may_be_a_cpr_number, histogram.edges)):
        histogram = None
    return NumberFigures(numbers.minimum, shown_mean, numbers.maximum, histogram)


def _may_be_a_cpr_number(number: Decimal) -> bool:
    return read_cpr_number(f"{number:f}") is not None


def shown_description(description: str) -> str:
    """The description without CPR numbers, and without the cells that a remark on replaced values quotes."""
    return without_cpr_numbers(with_values_hidden(description, HIDDEN))


class _FrequencyTables:
    """Makes a data set's tables of codes, in the order of its variables. What may not be quoted is summed apart."""

    def __init__(self, hide_values: bool, withheld_lists: set[str]) -> None:
        self._hide_values = hide_values
        self._withheld_lists = withheld_lists
        """The names of the lists that conversion may have added values to, which must not be quoted."""
        self._first_users: dict[int, int] = {}
        """The number of the variable that has all of a long list, by the `id` of the list."""
        self._places: dict[int, dict[str, int]] = {}
        """The place of each code in a long list, by the `id` of the list."""

    def table_of(self, number: int, plan: ColumnPlan, counts: ColumnCounts) -> FrequencyTable | None:
        """The table of the variable with that number. None if it has no code that may be quoted."""
        listed = plan.code_list.codes if plan.code_list else {}
        first_user = self._first_users.get(id(listed), number)
        identities = listed if first_user == number else self._identities_in_use(plan, counts)
        unlisted = [identity for identity in (*plan.missing, *sorted(counts.by_code)) if identity not in listed]
        rows = []
        for identity in dict.fromkeys([*identities, *unlisted]):
            code = listed.get(identity) or Code(plan.missing.get(identity, identity), NO_LABEL)
            count = counts.by_code.get(identity, 0)
            if self._may_be_quoted(identity, code, count, plan):
                label = without_cpr_numbers(code.label) if has_label(code) else None
                rows.append(FrequencyRow(code.value, label, count, plan.is_missing(identity)))
        if not rows and first_user == number:
            return None
        if len(listed) > _LONG_LIST:
            self._first_users[id(listed)] = first_user
        return FrequencyTable(
            rows=_in_order(rows, plan.kind),
            other_valid=counts.valid - sum(row.cells for row in rows if not row.is_missing),
            other_missing=counts.missing - sum(row.cells for row in rows if row.is_missing),
            whole_list_at=None if first_user == number else first_user,
        )

    def _identities_in_use(self, plan: ColumnPlan, counts: ColumnCounts) -> Iterable[str]:
        """The listed codes that occur, in order, without going through the list for each of thousands of variables."""
        assert plan.code_list
        listed = plan.code_list.codes
        if id(listed) not in self._places:
            self._places[id(listed)] = {identity: place for place, identity in enumerate(listed)}
        in_use = [identity for identity in counts.by_code if identity in listed]
        return sorted(in_use, key=self._places[id(listed)].__getitem__)

    def _may_be_quoted(self, identity: str, code: Code, count: int, plan: ColumnPlan) -> bool:
        if _has_cpr_number(identity, plan):
            return False
        if has_label(code):
            return True
        # A code without a label may have come from the cells, of this variable or of another with the same list.
        if self._hide_values or plan.kind not in NUMBERS:
            return False
        if not count and plan.code_list and plan.code_list.name in self._withheld_lists:
            return False
        return is_number(identity, Kind.DECIMAL) or plan.is_special_code(identity)


def _in_order(rows: list[FrequencyRow], kind: Kind) -> list[FrequencyRow]:
    """The rows in the list's order. A scale is sorted, since its values without a label were added at the end."""
    if kind not in NUMBERS or all(row.label or row.is_missing for row in rows):
        return rows
    steps = [row for row in rows if _is_step_of_a_scale(row)]
    others = [row for row in rows if not _is_step_of_a_scale(row)]
    return sorted(steps, key=lambda row: Decimal(row.code)) + others


def _is_step_of_a_scale(row: FrequencyRow) -> bool:
    return not row.is_missing and is_number(row.code, Kind.DECIMAL)
