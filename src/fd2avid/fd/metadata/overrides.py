"""The decisions on one data set, in place of what its metadata file says."""

from collections.abc import Sequence

from fd2avid.decisions.decisions import Decisions
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.forms.suggestions import Suggestions
from fd2avid.model import remarks
from fd2avid.model.data_set import Variable
from fd2avid.model.decision import Action, DateOrder, Decision, LocalSpelling, Ruling
from fd2avid.model.kinds import NUMBERS, Kind
from fd2avid.order import sql

_WITH_A_DATE = (Kind.DATE, Kind.TIMESTAMP)


class Overrides:
    """Finds the decisions on a data set for the readers of its sections, and keeps those that change anything."""

    def __init__(self, decisions: Decisions, data_set_name: str, findings: Findings) -> None:
        self._decisions = decisions
        self._name = data_set_name
        self._findings = findings
        self.rulings: list[Ruling] = []

    def find(self, action: Action, variable: str | None = None) -> Decision | None:
        """The decision on just that variable. With no variable, the one on the data set as a whole."""
        return self._decisions.find(action, self._name, variable)

    def on_variables(self, action: Action, variables: Sequence[Variable]) -> dict[int, Decision]:
        """The variables' own decisions, by their numbers."""
        if not self._decisions.in_order:  # For speed: there may be 100,000.
            return {}
        found = {number: self.find(action, variable.name) for number, variable in enumerate(variables)}
        return {number: decision for number, decision in found.items() if decision}

    def note(self, decision: Decision, variable: int | None = None, declared: str = "") -> None:
        """Keep that `decision` has set aside what was `declared`."""
        self.rulings.append(Ruling(decision, variable, declared))

    def description(self, decision: Decision, declared: Sequence[str], variable: int | None = None) -> str:
        """The description that takes the place of all those `declared`. Remarks on earlier decisions are kept."""
        texts = list(dict.fromkeys(map(remarks.without_remarks, declared)))
        if texts != [decision.text]:
            self.note(decision, variable, " / ".join(texts))
        return decision.text + "".join(map(remarks.remarks_in, declared))

    def with_spellings(self, variables: list[Variable]) -> list[Variable]:
        """The variables, each with the decisions on how its values are written."""
        if not self._decisions.in_order:
            return variables
        return [
            variable._replace(spelling=self._spelling(number, variable)) for number, variable in enumerate(variables)
        ]

    def numbers_named(self, decision: Decision, variables: Sequence[Variable]) -> tuple[int, ...] | None:
        """The variables that a decision on `key` or `header` names. None after reporting one that is not there."""
        numbers_by_name = {sql.folded(variable.name): number for number, variable in enumerate(variables)}
        unknown = [name for name in decision.names if sql.folded(name) not in numbers_by_name]
        suggestions = Suggestions(variable.name for variable in variables)
        for name in unknown:
            meant = suggestions.nearest(name)
            self._report(rules.UNKNOWN_DECIDED_VARIABLE, decision, action=decision.action, name=name, nearest=meant)
        if unknown:
            return None
        return tuple(numbers_by_name[sql.folded(name)] for name in decision.names)

    def header(self, decision: Decision, variables: Sequence[Variable]) -> tuple[str, ...] | None:
        """The variables' names in the order of the fields. None after reporting why the decision does not fit."""
        numbers = self.numbers_named(decision, variables)
        if numbers is None:
            return None
        named = set(numbers)
        missing = [variable.name for number, variable in enumerate(variables) if number not in named]
        if missing:
            self._report(rules.DECIDED_HEADER_INCOMPLETE, decision, missing=", ".join(missing))
            return None
        self.note(decision)
        return tuple(variables[number].name for number in numbers)

    def _spelling(self, number: int, variable: Variable) -> LocalSpelling:
        replace = self._in_force(Action.REPLACE, number, variable)
        dates = self._in_force(Action.DATES, number, variable) if variable.kind in _WITH_A_DATE else None
        mark = self._in_force(Action.DECIMAL_MARK, number, variable) if variable.kind in NUMBERS else None
        return LocalSpelling(
            dates=DateOrder(dates.text) if dates else None,
            decimal_mark=mark.text if mark else None,
            replacements=replace.replacements if replace else {},
        )

    def _in_force(self, action: Action, number: int, variable: Variable) -> Decision | None:
        decision = self._decisions.in_force(action, self._name, variable.name)
        if decision:
            of_data_set = self.find(action) or decision
            self.note(decision, number, declared=of_data_set.text if of_data_set.text != decision.text else "")
        return decision

    def _report(self, rule: rules.Rule, decision: Decision, **details: str | None) -> None:
        self._findings.add(rule, self._decisions.file, decision.line, table=self._name, **details)
