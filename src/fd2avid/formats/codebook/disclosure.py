"""What the codebook shows of a data set. Whatever may not be quoted stops here, and never reaches the page."""

from collections.abc import Sequence
from decimal import Decimal

from fd2avid.findings.cpr_numbers import read_cpr_number, without_cpr_numbers
from fd2avid.findings.finding import HIDDEN
from fd2avid.formats.codebook.code_rows import CodeRows, has_label
from fd2avid.formats.codebook.counting import ColumnCounts
from fd2avid.formats.codebook.figures import histogram_of, mean_of
from fd2avid.formats.codebook.numbers import Numbers
from fd2avid.formats.codebook.plan import ColumnPlan
from fd2avid.model.kinds import Kind
from fd2avid.model.remarks import with_values_hidden
from fd2avid.model.table import Table
from fd2avid.order.conventions import has_serial
from fd2avid.order.sql import bare
from fd2avid.privacy.recognition import may_be_cpr_numbers
from fd2avid.report.codebook.book import Counts, DataSetChapter, NumberFigures, VariableEntry, Withheld


def data_set_entry(
    table: Table, plans: Sequence[ColumnPlan], counts: Sequence[ColumnCounts], hide_values: bool
) -> DataSetChapter:
    """`plans` and `counts` have an item for each column."""
    withheld = list(map(_why_withheld, plans, counts))
    if has_serial(table):
        withheld[-1] = Withheld.SERIAL
    lists_of_withheld = {
        plan.code_list.name for plan, why in zip(plans, withheld, strict=True) if why and plan.code_list
    }
    code_rows = CodeRows(hide_values, lists_of_withheld)
    variables = []
    for number, (plan, column_counts, why) in enumerate(zip(plans, counts, withheld, strict=True)):
        entry = _entry_with_counts(plan, column_counts)
        if why:
            entry = entry._replace(withheld=why, lengths=column_counts.lengths)
        else:
            entry = entry._replace(codes=code_rows.codes_of(number, plan, column_counts))
            entry = _with_figures(entry, plan, column_counts, hide_values)
        variables.append(entry)
    return DataSetChapter(bare(table.name), _shown_description(table.description), counts[0].rows, variables)


def _why_withheld(plan: ColumnPlan, counts: ColumnCounts) -> Withheld | None:
    """None if some of the column's values may be quoted."""
    if plan.is_key:
        return Withheld.KEY
    extremes = (counts.numbers.least, counts.numbers.greatest) if counts.numbers else ()
    if may_be_cpr_numbers(_cpr_sample(plan, counts)) or any(map(_may_be_a_cpr_number, extremes)):
        return Withheld.CPR_NUMBERS
    return None


def _cpr_sample(plan: ColumnPlan, counts: ColumnCounts) -> Sequence[str]:
    """A number that someone wrote in place of an answer is free text, and no reason to withhold the answers' codes."""
    if plan.kind is not Kind.TEXT or not plan.code_list:
        return counts.cpr_sample
    codes = plan.code_list.codes
    return [value for value in counts.cpr_sample if value in codes and has_label(codes[value])]


def _entry_with_counts(plan: ColumnPlan, counts: ColumnCounts) -> VariableEntry:
    return VariableEntry(
        name=bare(plan.column.name),
        description=_shown_description(plan.column.description),
        kind=plan.kind,
        sql_type=plan.column.type,
        notation=plan.column.original,
        counts=Counts(counts.valid, counts.null, counts.missing, counts.not_of_the_type),
    )


def _with_figures(entry: VariableEntry, plan: ColumnPlan, counts: ColumnCounts, hide_values: bool) -> VariableEntry:
    if plan.kind is Kind.TEXT:
        has_free_text = entry.codes is None or entry.codes.other_valid > 0
        return entry._replace(withheld=Withheld.FREE_TEXT, lengths=counts.lengths) if has_free_text else entry
    if counts.numbers and _has_values_without_label(entry, counts):
        has_bar_for_each_value = entry.codes is not None and not entry.codes.other_valid
        figures = _number_figures(counts.numbers, plan.kind, hide_values, with_histogram=not has_bar_for_each_value)
        return entry._replace(numbers=figures)
    return entry if hide_values else entry._replace(period=counts.period)


def _has_values_without_label(entry: VariableEntry, counts: ColumnCounts) -> bool:
    """Numbers that all have labels only name categories, and their mean would mean nothing."""
    if entry.codes is None:
        return True
    labelled = sum(row.cells for row in entry.codes.rows if row.label and not row.is_missing)
    return labelled < counts.valid


def _number_figures(numbers: Numbers, kind: Kind, hide_values: bool, with_histogram: bool) -> NumberFigures:
    mean = mean_of(numbers)
    is_mean_an_extreme = mean in (numbers.least, numbers.greatest)
    is_mean_withheld = _may_be_a_cpr_number(mean) or (hide_values and is_mean_an_extreme)
    shown_mean = None if is_mean_withheld else mean
    if hide_values:
        return NumberFigures(least=None, mean=shown_mean, greatest=None, histogram=None)
    are_whole = kind is Kind.INTEGER
    histogram = histogram_of(numbers, are_whole) if with_histogram else None
    if histogram and any(map(_may_be_a_cpr_number, histogram.edges)):
        histogram = None
    return NumberFigures(numbers.least, shown_mean, numbers.greatest, histogram)


def _may_be_a_cpr_number(number: Decimal) -> bool:
    return read_cpr_number(f"{number:f}") is not None


def _shown_description(description: str) -> str:
    """The remark on a decision to replace values quotes cells, which may be free text."""
    return without_cpr_numbers(with_values_hidden(description, HIDDEN))
