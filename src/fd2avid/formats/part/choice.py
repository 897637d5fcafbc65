"""Which columns go out: those that are named, less those that are named or found to hold CPR numbers or free text."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

from fd2avid.avid.code_tables import ColumnName, column_names
from fd2avid.avid.contents import AvidContents
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings, listing
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.wording import Wording
from fd2avid.formats.codebook.counting import ColumnCounts, count_table
from fd2avid.formats.codebook.disclosure import holds_free_text, lists_with_cpr_numbers, may_hold_cpr_numbers
from fd2avid.formats.column_plans import ColumnPlan, ColumnPlanner
from fd2avid.formats.export_format import Choice
from fd2avid.forms.suggestions import Suggestions
from fd2avid.model.table import Table
from fd2avid.order.conventions import without_serial
from fd2avid.order.sql import bare, folded
from fd2avid.privacy.recognition import may_be_cpr_numbers

_UNKNOWN = Wording(
    "{option} '{name}' fits no data set or variable. The nearest name is '{nearest}'.",
    "{option} '{name}' passer hverken til et datasæt eller en variabel. Det nærmeste navn er '{nearest}'.",
)
_AMBIGUOUS = Wording(
    "{option} '{name}' fits both a data set and a variable. Write '{whole}' or '{variable}'.",
    "{option} '{name}' passer både til et datasæt og en variabel. Skriv '{whole}' eller '{variable}'.",
)
_ONE_AT_A_TIME = Wording("Give each name its own {option}.", "Giv hvert navn sit eget {option}.")


def chosen_columns(contents: AvidContents, choice: Choice, findings: Findings) -> set[ColumnName]:
    """The columns of the data sets that go out. Raises `CannotRun` if a name is not clear, or none is left."""
    data_sets = contents.code_tables.data_set_tables()
    names = _KnownNames(data_sets)
    every_column = {name for table in data_sets for name in column_names(table)}
    chosen = every_column if choice.only is None else names.columns_named(choice.only, "--only")
    chosen = chosen - names.columns_named(choice.without, "--without")
    ties = _tied_columns(contents)
    if choice.is_by_values:
        with_other_ends = chosen.union(*(tied for name, tied in ties.items() if name in chosen))
        to_test = [table for table in data_sets if not with_other_ends.isdisjoint(column_names(table))]
        for name in _left_out_by_values(contents.for_another_reading(), to_test, choice):
            chosen -= ties.get(name, {name})
    for table in data_sets:
        if chosen.isdisjoint(ColumnName.of(table.name, column.name) for column in without_serial(table)):
            chosen -= set(column_names(table))  # The rows' numbers alone are no data.
    if not chosen:
        raise CannotRun(
            "The choice leaves no variable, so there is nothing to export.",
            "Valget efterlader ingen variable, så der er intet at eksportere.",
        )
    _note_what_is_left_out(data_sets, chosen, findings)
    _warn_of_other_ends(contents, chosen, ties, findings)
    return chosen


class _KnownNames:
    """All that may be typed for a data set or a variable, in any case, and the columns that each name stands for."""

    def __init__(self, data_sets: Sequence[Table]) -> None:
        self._spellings: list[str] = []
        self._data_sets: dict[str, set[ColumnName]] = {}
        self._variables: dict[str, set[ColumnName]] = {}
        for name in (name for table in data_sets for name in column_names(table)):
            self._add(self._data_sets, name.table, name)
            self._add(self._data_sets, _whole(name.table), name)
            self._add(self._variables, name.column, name)
            self._add(self._variables, str(name), name)

    def columns_named(self, names: Iterable[str], option: str) -> set[ColumnName]:
        """The columns that were named after `option`. Raises `CannotRun`, for all the names that are not clear."""
        columns: set[ColumnName] = set()
        mistakes = []
        suggestions = Suggestions(self._spellings)
        for name in names:
            of_data_set = self._data_sets.get(folded(name), set())
            of_variable = self._variables.get(folded(name), set())
            if of_data_set and of_variable:
                clear = {"whole": _whole(min(of_data_set).table), "variable": min(of_variable)}
                mistakes.append(_AMBIGUOUS.filled(option=option, name=name, **clear))
            elif not of_data_set and not of_variable:
                mistakes.append(_UNKNOWN.filled(option=option, name=name, nearest=suggestions.nearest(name)))
                if "," in name:
                    mistakes.append(_ONE_AT_A_TIME.filled(option=option))
            columns |= of_data_set | of_variable
        if mistakes:
            reason = reduce(Wording.followed_by, mistakes)
            raise CannotRun(reason.en, reason.da)
        return columns

    def _add(self, meanings: dict[str, set[ColumnName]], spelling: str, column: ColumnName) -> None:
        columns = meanings.setdefault(folded(spelling), set())
        if not columns:
            self._spellings.append(spelling)
        columns.add(column)


def _whole(data_set: str) -> str:
    """The name of a data set that no variable can be taken for."""
    return f"{data_set}.*"


def _tied_columns(contents: AvidContents) -> dict[ColumnName, set[ColumnName]]:
    """For each end of a reference, all the columns that references tie it to, by however many steps, and itself."""
    ties: dict[ColumnName, set[ColumnName]] = {}
    for local, foreign in contents.code_tables.reference_ends():
        together = ties.get(local, {local}) | ties.get(foreign, {foreign})
        ties |= dict.fromkeys(together, together)
    return ties


def _left_out_by_values(contents: AvidContents, data_sets: Sequence[Table], choice: Choice) -> Iterator[ColumnName]:
    """The columns that fail the codebook's tests. A key is tested like any other column."""
    planner = ColumnPlanner(contents)
    for table in data_sets:
        plans = [plan._replace(is_key=False) for plan in planner.plan(table)]
        cpr_lists = lists_with_cpr_numbers(plans)
        all_counts = count_table(contents, table, plans)
        for name, plan, counts in zip(column_names(table), plans, all_counts, strict=True):
            is_for_cpr_numbers = choice.without_cpr_numbers and _may_let_cpr_numbers_out(plan, counts, cpr_lists)
            if is_for_cpr_numbers or (choice.without_free_text and holds_free_text(plan, counts)):
                yield name


def _may_let_cpr_numbers_out(plan: ColumnPlan, counts: ColumnCounts, cpr_lists: set[str]) -> bool:
    """The codebook's test, and the same of what a codebook never quotes: the name, the codes, and unlisted answers."""
    texts = (plan.column.name, *plan.column.missing)
    if any(names_without_cpr_numbers(text) != text for text in texts):
        return True
    if plan.code_list and plan.code_list.name in cpr_lists:
        return True
    return may_hold_cpr_numbers(plan, counts) or may_be_cpr_numbers(counts.cpr_sample)


def _note_what_is_left_out(data_sets: Sequence[Table], chosen: set[ColumnName], findings: Findings) -> None:
    names = []
    for table in data_sets:
        left_out = [str(name) for name in column_names(table) if name not in chosen]
        names += [_whole(bare(table.name))] if len(left_out) == len(table.columns) else left_out
    if names:
        findings.extend([listing(rules.LEFT_OUT_BY_CHOICE, None, "names", names)])
    else:
        findings.add(rules.LEFT_OUT_BY_CHOICE, names=Wording("nothing", "intet"))


def _warn_of_other_ends(
    contents: AvidContents, chosen: set[ColumnName], ties: dict[ColumnName, set[ColumnName]], findings: Findings
) -> None:
    """Warn of each column that goes out with the values of one that does not."""
    for table in contents.code_tables.data_set_tables():
        for name in column_names(table):
            if name in chosen and (left_out := ties.get(name, set()) - chosen):
                file = contents.file_of(table)
                findings.add(rules.VALUES_AT_OTHER_END, file, variable=name.column, name=name, other=min(left_out))
