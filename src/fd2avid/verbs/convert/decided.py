"""What came of the decisions: a remark and a note for each that changed anything, and a warning for each other."""

from collections import Counter
from collections.abc import Hashable, Iterable

from fd2avid.decisions.action import Decision, Effect, ValueCounts
from fd2avid.findings import rules
from fd2avid.findings.finding import Occurrences
from fd2avid.findings.rules import CATALOGUE
from fd2avid.model.data_set import DataSet
from fd2avid.transform.relations.main_table import MainTable
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.data_sets import WrittenDataSets
from fd2avid.verbs.convert.documents import DecidedDocuments


def with_remarks(table: MainTable, conversion: Conversion) -> MainTable:
    """The table with a remark on each column that a decision touched, and on itself for a data set's decision."""
    effects = _counted_effects(table, conversion)
    columns = list(table.columns)
    for effect in effects:
        number = effect.variable
        if number is not None:
            variable = columns[number].variable
            variable = variable._replace(description=variable.description + effect.remark_with_reason())
            columns[number] = columns[number]._replace(variable=variable)
    of_data_set = [effect for effect in _summed(effects) if effect.decision.variable is None]
    description = table.data_set.description + "".join(effect.remark_with_reason() for effect in of_data_set)
    return table._replace(columns=columns, data_set=table.data_set._replace(description=description))


def account_for_decisions(conversion: Conversion, data_sets: WrittenDataSets, documents: DecidedDocuments) -> None:
    """Say what came of each decision. Call this when every warning that one could accept has been reported."""
    if not conversion.decisions.in_order:
        return
    in_doubt = _data_sets_with_errors(conversion)
    applied = {*conversion.package.archive_decisions, *documents.decisions}
    for written in data_sets.readable:
        effects = _summed(_counted_effects(written.table, conversion))
        for effect in effects:
            _note(effect, written.table.data_set, conversion)
            applied.add(effect.decision)
        if written.table.data_set.metadata_file not in in_doubt:
            _warn_of_untouched_cells(effects, conversion)
    applied.update(_note_acceptances(conversion))
    # A list of variables is like a data set: it is enough that the decision applies to some of them.
    settled = set(map(_without_its_variable, applied))
    for decision in conversion.decisions.in_order:
        if decision not in applied and _has_known_names(decision, conversion):
            is_unused = _without_its_variable(decision) not in settled
            if is_unused and not _may_be_kept_from_applying(decision, in_doubt, conversion):
                _warn_of_unused(decision, conversion)
                settled.add(_without_its_variable(decision))


def _warn_of_untouched_cells(effects: list[Effect], conversion: Conversion) -> None:
    """Warn of each entry that `is_meant_for_cells`, but touched none in any of its variables."""
    touching = {effect.decision.entry for effect in effects if effect.values}
    idle = {effect.decision.entry: effect.decision.key for effect in effects if effect.decision.is_meant_for_cells}
    for entry, key in idle.items():
        if entry not in touching:
            conversion.findings.add(rules.DECIDED_CODES_IN_NO_CELL, conversion.decisions.file, entry.line, action=key)


def _without_its_variable(decision: Decision) -> Hashable:
    """What the decisions that a list of variables has given have in common."""
    return decision.entry.number, *decision.parts()


def _counted_effects(table: MainTable, conversion: Conversion) -> list[Effect]:
    """The effects on a data set, with their counts. A way of reading that nothing was read by is left out."""
    effects = []
    for effect in conversion.package.effects[table.data_set.metadata_file]:
        counted = effect.decision.count(effect, _value_counts(table, effect.variable))
        if counted or not effect.is_on_reading_alone:
            effects.append(counted or effect)
    return effects


def _value_counts(table: MainTable, number: int | None) -> ValueCounts:
    if number is None:
        return ValueCounts(table.rows, decided_values=table.decided_quote_count)
    column = table.columns[number]
    return ValueCounts(
        values=table.rows - column.facts.null_count,
        decided_values=column.facts.decided_count,
        decided_codes=column.coding.decided_count,
        replaced=column.facts.replaced,
        has_spaces=column.facts.has_decided_spaces or column.coding.has_decided_spaces,
        code_changes={
            change: column.facts.changed_codes.get(change.value, 0) for change in column.variable.code_changes
        },
    )


def _summed(effects: Iterable[Effect]) -> list[Effect]:
    """One effect for each decision. For a decision on a data set, it is the sum of the effects on its variables."""
    sums: dict[Decision, Effect] = {}
    for effect in effects:
        if earlier := sums.get(effect.decision):
            effect = earlier._replace(
                values=earlier.values + effect.values,
                codes=earlier.codes + effect.codes,
                has_spaces=earlier.has_spaces or effect.has_spaces,
                code_changes=tuple(dict.fromkeys(earlier.code_changes + effect.code_changes)),
            )
        sums[effect.decision] = effect if effect.decision.variable else effect._replace(variable=None)
    return list(sums.values())


def _note_acceptances(conversion: Conversion) -> list[Decision]:
    """Add a note for each decision that accepted any warning, and return those decisions."""
    counts: Counter[Decision] = Counter()
    for finding in conversion.findings.all():
        if decision := conversion.decisions.acceptance_of(finding, conversion.finder):
            counts[decision] += finding.count
    for decision, count in counts.items():
        _note(Effect(decision, values=count), conversion.finder.data_set_named(decision.data_set or ""), conversion)
    return list(counts)


def _note(effect: Effect, data_set: DataSet | None, conversion: Conversion) -> None:
    """Add the note, which points at the data set that was decided on. One that touched no value still occurs once."""
    decision = effect.decision
    rule, details = effect.note()
    count = effect.values + effect.codes
    variable = data_set and conversion.finder.variable_named(decision.variable, data_set)
    conversion.findings.add_occurrences(
        rule,
        data_set.data_file or data_set.metadata_file if data_set else conversion.decisions.file,
        Occurrences(max(count, 1), examples=()),
        variable=variable and variable.name,
        **details,
        count=count,
        reason=decision.reason,
    )


def _data_sets_with_errors(conversion: Conversion) -> set[str]:
    """The metadata files of the data sets in which an error may have kept a decision from its values."""
    errors = [finding for finding in conversion.findings.all() if CATALOGUE[finding.rule].severity == "error"]
    data_sets = [conversion.finder.data_set_of(error) for error in errors]
    data_sets += [data_set for data_set in conversion.package.data_sets if not (data_set.sound and data_set.data_file)]
    return {data_set.metadata_file for data_set in data_sets if data_set}


def _has_known_names(decision: Decision, conversion: Conversion) -> bool:
    """Whether the package has the decision's data set and variable. If not, this warns of it."""
    finder = conversion.finder
    data_set = finder.data_set_named(decision.data_set or "")
    if decision.data_set and not data_set:
        if conversion.package.all_named:
            meant = finder.nearest_data_set(decision.data_set)
            _warn_of_name(decision, "data_set", decision.data_set, meant, conversion)
        return False
    if data_set and decision.variable and not finder.variable_named(decision.variable, data_set):
        meant = finder.nearest_variable(decision.variable, data_set)
        _warn_of_name(decision, "variable", decision.variable, meant, conversion)
        return False
    return True


def _may_be_kept_from_applying(decision: Decision, in_doubt: set[str], conversion: Conversion) -> bool:
    """Whether an error may be the true cause of the decision's applying to nothing."""
    data_set = conversion.finder.data_set_named(decision.data_set or "")
    if data_set and decision.changes_the_avid:
        return data_set.metadata_file in in_doubt
    return bool(conversion.findings.faults)  # After any error, some warnings are no longer looked for.


def _warn_of_unused(decision: Decision, conversion: Conversion) -> None:
    file, variable = conversion.decisions.file, decision.variable
    conversion.findings.add(rules.UNUSED_DECISION, file, decision.line, variable=variable, action=decision.key)


def _warn_of_name(decision: Decision, key: str, name: str, meant: str | None, conversion: Conversion) -> None:
    if meant:
        file = conversion.decisions.file
        conversion.findings.add(rules.DECISION_ON_UNKNOWN_NAME, file, decision.line, key=key, name=name, nearest=meant)
