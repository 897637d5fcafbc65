"""The findings on the decisions themselves: a note for each that applied, and a warning for each that did not."""

from collections import Counter

from fd2avid.decisions.acceptance import acceptance_of
from fd2avid.findings import rules
from fd2avid.findings.finding import Occurrences
from fd2avid.findings.rules import CATALOGUE
from fd2avid.model.data_set import DataSet
from fd2avid.model.decision import Action, Decision, Effect
from fd2avid.transform.values.numbers import OTHER_MARK
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.data_sets import WrittenDataSets

_NOTHING = "-"


def account_for_decisions(conversion: Conversion, data_sets: WrittenDataSets) -> None:
    """Say what came of each decision. Call this when every warning that one could accept has been reported."""
    if not conversion.decisions.in_order:
        return
    from fd2avid.verbs.convert.decided.effects import effects_in, in_all  # For speed: most runs have no decisions.

    applied = {*conversion.package.archive_decisions, *_note_acceptances(conversion)}
    for written in data_sets.readable:
        for decision, effect in in_all(effects_in(written.table)).items():
            _note_effect(effect, written.table.data_set, conversion)
            applied.add(decision)
    in_doubt = _data_sets_with_errors(conversion)
    for decision in conversion.decisions.in_order:
        if decision not in applied:
            _warn_of_unused(decision, in_doubt, conversion)


def _note_acceptances(conversion: Conversion) -> list[Decision]:
    """Returns those that accepted anything."""
    counts: Counter[Decision] = Counter()
    for finding in conversion.findings.all():
        if decision := acceptance_of(finding, conversion.decisions, conversion.contents):
            counts[decision] += finding.count
    for decision, count in counts.items():
        data_set = conversion.contents.data_set_named(decision.data_set or "")
        _note(rules.DECIDED_ACCEPTANCE, decision, data_set, count, conversion, warning=decision.text)
    return list(counts)


def _note_effect(effect: Effect, data_set: DataSet, conversion: Conversion) -> None:
    decision = effect.ruling.decision
    declared = effect.ruling.declared or _NOTHING
    match decision.action:
        case Action.DATES:
            rule, details = rules.DECIDED_DATES, {"order": decision.text}
        case Action.DECIMAL_MARK:
            rule, details = rules.DECIDED_DECIMAL_MARK, {"mark": decision.text, "other": OTHER_MARK[decision.text]}
        case Action.NOTATION:
            rule, details = rules.DECIDED_NOTATION, {"notation": decision.text, "declared": declared}
        case Action.REPLACE:
            rule, details = rules.DECIDED_REPLACEMENT, {"values": _replacements(effect)}
        case Action.KEY:
            rule, details = rules.DECIDED_KEY, {"names": " ".join(decision.names) or _NOTHING, "declared": declared}
        case Action.HEADER:
            rule, details = rules.DECIDED_HEADER, {"names": ";".join(decision.names)}
        case _:
            rule, details = rules.DECIDED_DESCRIPTION, {"text": decision.text, "declared": declared}
    _note(rule, decision, data_set, effect.values + effect.codes, conversion, **details)


def _replacements(effect: Effect) -> str:
    replacements = effect.ruling.decision.replacements
    spelt = {old: f"'{new}'" if new else "NULL" for old, new in replacements.items()}
    return ", ".join(f"'{old}' → {spelt[old]}" for old in effect.replaced)


def _note(
    rule: rules.Rule, decision: Decision, data_set: DataSet | None, count: int, conversion: Conversion, **details: str
) -> None:
    """The note points at the data set that was decided on. One that touched no value still occurs once."""
    variable = data_set and conversion.contents.variable_named(decision.variable, data_set)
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
    """Their metadata files. An error may have kept a decision from the values that it would apply to."""
    errors = [finding for finding in conversion.findings.all() if CATALOGUE[finding.rule].severity == "error"]
    data_sets = [conversion.contents.data_set_of(error) for error in errors]
    data_sets += [data_set for data_set in conversion.package.data_sets if not (data_set.sound and data_set.data_file)]
    return {data_set.metadata_file for data_set in data_sets if data_set}


def _warn_of_unused(decision: Decision, in_doubt: set[str], conversion: Conversion) -> None:
    """Unless an error may be the true cause."""
    contents = conversion.contents
    data_set = contents.data_set_named(decision.data_set or "")
    if decision.data_set and not data_set:
        if conversion.package.all_named:
            meant = contents.nearest_data_set(decision.data_set)
            _warn_of_name(decision, "data_set", decision.data_set, meant, conversion)
    elif data_set and decision.variable and not contents.variable_named(decision.variable, data_set):
        meant = contents.nearest_variable(decision.variable, data_set)
        _warn_of_name(decision, "variable", decision.variable, meant, conversion)
    elif not _may_be_kept_from_applying(decision, data_set, in_doubt, conversion):
        file = conversion.decisions.file
        variable = decision.variable
        conversion.findings.add(rules.UNUSED_DECISION, file, decision.line, variable=variable, action=decision.action)


def _may_be_kept_from_applying(
    decision: Decision, data_set: DataSet | None, in_doubt: set[str], conversion: Conversion
) -> bool:
    if data_set and decision.action is not Action.ACCEPT:
        return data_set.metadata_file in in_doubt
    return bool(conversion.findings.faults)  # After any error, some warnings are no longer looked for.


def _warn_of_name(decision: Decision, key: str, name: str, meant: str | None, conversion: Conversion) -> None:
    if meant:
        file = conversion.decisions.file
        conversion.findings.add(rules.DECISION_ON_UNKNOWN_NAME, file, decision.line, key=key, name=name, nearest=meant)
