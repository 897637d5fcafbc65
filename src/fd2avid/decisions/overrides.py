"""Applying the decisions on one data set while its metadata file is read, and keeping the effect of each change."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from fd2avid.decisions.action import Decision, Effect, Report
from fd2avid.decisions.decisions import Decisions
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Variable

_Subject = TypeVar("_Subject", DataSet, Variable)


class Overrides:
    """Calls the hooks of the decisions on one data set, for the reader of its metadata file."""

    def __init__(self, decisions: Decisions, data_set_name: str, findings: Findings) -> None:
        self._decisions = decisions
        self._name = data_set_name
        self._findings = findings
        self._effects: dict[tuple[Decision, int | None], Effect] = {}

    @property
    def effects(self) -> list[Effect]:
        """The changes so far, in the order in which they were made. They are not yet counted."""
        return list(self._effects.values())

    def stand_in(self, tag: str, variable: str | None = None) -> Decision | None:
        """The decision that stands in for `tag`, on that variable. With no variable, the one on the data set."""
        for decision in self._decisions.on(self._name, variable).values():
            if tag in decision.stands_in_for:
                return decision
        return None

    def has_set_aside(self, tag: str) -> bool:
        """Whether a decision has changed what stands under `tag`, and not just restated it."""
        return any(tag in decision.stands_in_for for decision, _ in self._effects)

    def decided_variable(self, stand_in: Decision, variable: Variable, number: int, declared: list[str]) -> Variable:
        """The variable with a decision in place of the texts that were `declared` for it."""
        return self._call(stand_in, stand_in.change_variable, variable, number, declared)

    def decided_data_set(self, stand_in: Decision, data_set: DataSet, declared: list[str]) -> DataSet:
        """The data set with a decision in place of the texts that were `declared` for it."""
        return self._call(stand_in, stand_in.change_data_set, data_set, None, declared)

    def apply(self, data_set: DataSet) -> DataSet:
        """The data set as changed by all the decisions that stand in for no tag: first its variables, then itself."""
        if not self._decisions.in_order:  # There may be 100,000 variables.
            return data_set
        variables = list(data_set.variables)
        on_variables = []
        for number, variable in enumerate(data_set.variables):
            for decision in self._in_force(variable.name):
                variables[number] = self._call(decision, decision.change_variable, variables[number], number)
                if decision.variable:
                    on_variables.append((decision, number))
        data_set = data_set._replace(variables=tuple(variables))
        for decision, number in on_variables:
            data_set = self._call(decision, decision.change_data_set, data_set, number)
        for decision in self._in_force(None):
            data_set = self._call(decision, decision.change_data_set, data_set, None)
        return data_set

    def _in_force(self, variable: str | None) -> list[Decision]:
        in_force = self._decisions.in_force(self._name, variable)
        return [decision for decision in in_force if not decision.stands_in_for]

    def _call(
        self,
        decision: Decision,
        hook: Callable[[_Subject, Report], _Subject],
        before: _Subject,
        number: int | None,
        declared: Sequence[str] = (),
    ) -> _Subject:
        """Call a hook, and keep the effect of any change, unless the hook reports an error and so no AVID is made."""
        earlier_faults = self._findings.faults
        report = partial(self._findings.add, file=self._decisions.file, line=decision.line, table=self._name)
        after = hook(before, report)
        is_changed = not decision.restates(declared) if decision.stands_in_for else after != before
        if is_changed and self._findings.faults == earlier_faults:
            of_data_set = self._decisions.on(self._name).get((decision.key, ""), decision)
            effect = Effect(
                decision,
                number,
                before=before,
                declared=" / ".join(declared),
                is_an_exemption=of_data_set.value != decision.value,
                is_on_reading_alone=_differ_in_reading_alone(before, after),
            )
            self._effects.setdefault((decision, number), effect)
        return after


def _differ_in_reading_alone(before: _Subject, after: _Subject) -> bool:
    if isinstance(before, Variable):
        return after._replace(spelling=before.spelling, decided_codes=before.decided_codes) == before
    return after._replace(has_quotes_as_written=before.has_quotes_as_written) == before
