"""What the archivist could decide about a conversion's findings: each finding's `settled_by`, and the draft."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from fd2avid.decisions.draft import Draft, check_draft_path, draft_text
from fd2avid.decisions.proposal import Proposal, Unsettled, ValuesSeen
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.findings.results import Result
from fd2avid.findings.rules import CATALOGUE
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.privacy.hiding import cells_without_cpr_numbers
from fd2avid.storage.system import write_whole
from fd2avid.transform.relations.columns import PlannedColumn
from fd2avid.verbs.convert.conversion import Conversion

_LONGEST_NAMED = 80
"""The longest value that a draft names."""


def with_advice(findings: Sequence[Finding], conversion: Conversion) -> tuple[Finding, ...]:
    """The findings, each with its `settled_by`."""
    if all(finding.severity == "note" for finding in findings):
        return tuple(findings)
    from fd2avid.decisions.proposing import first_action_for  # For speed: a sound package needs no action loaded.

    def advised(finding: Finding) -> Finding:
        action = finding.severity != "note" and first_action_for(_unsettled(finding, conversion))
        return replace(finding, settled_by=action) if action else finding

    return tuple(map(advised, findings))


def with_draft(result: Result, draft: Draft, conversion: Conversion) -> Result:
    """The result, after writing the draft of its decisions."""
    text = draft_text(conversion.package.source.name, proposals_on(result, conversion), draft.language)
    check_draft_path(draft.path, conversion.path)  # Again, since the run may have taken long.
    write_whole(draft.path, text)
    return replace(result, draft=draft.path)


def proposals_on(result: Result, conversion: Conversion) -> list[Proposal]:
    """A proposal for each cause among the result's errors and warnings that a decision could settle."""
    from fd2avid.decisions.proposing import one_for_each_cause, proposals_for, with_what_it_replaces

    faults = [_unsettled(finding, conversion) for finding in result.findings if finding.severity != "note"]
    causes = one_for_each_cause([proposal for fault in faults for proposal in proposals_for(fault)], conversion.finder)
    return [with_what_it_replaces(proposal, conversion.decisions) for proposal in causes]


def _unsettled(finding: Finding, conversion: Conversion) -> Unsettled:
    data_set = conversion.finder.data_set_of(finding)
    variable = data_set and conversion.finder.variable_named(finding.variable, data_set)
    see_values = partial(_values_seen, data_set, variable, conversion) if data_set and variable else ValuesSeen
    return Unsettled(finding, CATALOGUE[finding.rule], data_set, variable, conversion.package.archive_index, see_values)


def _values_seen(data_set: DataSet, variable: Variable, conversion: Conversion) -> ValuesSeen:
    """What a variable's cells were seen to hold, hidden as the values in its findings are."""
    name = variable.name
    column = conversion.columns.get((data_set.metadata_file, name))
    if column is None:
        return ValuesSeen()

    def as_shown(values: Sequence[str]) -> tuple[str, ...]:
        if conversion.findings.hide_values or not values:
            return (HIDDEN,) * len(values)
        short = (value if len(value) <= _LONGEST_NAMED else HIDDEN for value in values)
        return cells_without_cpr_numbers(short, name, conversion.cpr_variables)

    facts = column.facts
    return ValuesSeen(
        special_codes=as_shown(column.special_codes),
        unlisted_special_codes=as_shown(facts.special_codes),
        has_other_unlisted_values=any(value not in facts.special_codes for value in facts.undescribed),
        refused={rule: as_shown(values) for rule, values in facts.refused.items()},
        has_sound_values=bool(facts.longest or variable.code_list),
        depends_on_its_type=bool(facts.repaired) or _has_respelt_codes(variable, data_set, column),
        is_in_a_reference=conversion.finder.is_in_a_reference(variable, data_set),
    )


def _has_respelt_codes(variable: Variable, data_set: DataSet, column: PlannedColumn) -> bool:
    """Whether the variable has codes, and any of them or of its cells is spelt otherwise in the AVID, as 09 is."""
    if not (variable.code_list or variable.user_codes):
        return False
    if column.facts.normalised or not set(variable.user_codes) <= set(column.coding.user_codes):
        return True
    listed = data_set.code_lists.get(variable.code_list or "", ())
    return listed != column.coding.codes[: len(listed)]
