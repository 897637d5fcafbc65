"""`description = "…"`: replaces the description of a variable or a data set, or gives a missing one."""

from collections.abc import Iterator

from fd2avid.decisions.action import NOTHING, Decision, Effect, Proposal, ReportFault, Scope, Unsettled
from fd2avid.findings import rules
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.remarks import where_it_said
from fd2avid.order.conventions import split_names

_OF_THE_DATA_SET = "DATAFILBESKRIVELSE"
_OF_VARIABLES = "VARIABELBESKRIVELSE"
_POOR_DESCRIPTION = (
    rules.MISSING_DESCRIPTION,
    rules.TWO_DESCRIPTIONS,
    rules.TEXT_AFTER_DESCRIPTION,
    rules.SHORT_DESCRIPTION,
    rules.EMPTY_DESCRIPTION,
)


class DescriptionDecision(Decision):
    key = "description"
    scopes = (Scope.DATA_SET, Scope.VARIABLE)
    rule = rules.DECIDED_DESCRIPTION
    stands_in_for = (_OF_THE_DATA_SET, _OF_VARIABLES)
    value: str

    def read(self, value: object, place: Place) -> str:
        return values.read_line(self.key, value, place)

    def change_variable(self, variable: Variable, report: ReportFault) -> Variable:
        return variable._replace(description=self.value)

    def change_data_set(self, data_set: DataSet, report: ReportFault) -> DataSet:
        return data_set._replace(description=self.value)

    def remark(self, effect: Effect) -> str:
        return f"Beskrivelsen er arkivets, {where_it_said(effect.declared)}."

    def note(self, effect: Effect) -> dict[str, str]:
        return {"text": self.value, "declared": effect.declared or NOTHING}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Iterator[Proposal]:
        finding, rule, data_set, variable, _ = unsettled
        tag = finding.details.get("tag")
        if not data_set:
            return
        if rule in _POOR_DESCRIPTION and variable:
            yield unsettled.proposal(cls.key, "")
        if rule in _POOR_DESCRIPTION and finding.variable is None:
            yield Proposal(cls.key, "", data_set.name)
        elif rule is rules.MISSING_SECTION and tag == _OF_THE_DATA_SET:
            yield Proposal(cls.key, "", data_set.name)
        elif rule is rules.MISSING_SECTION and tag == _OF_VARIABLES:
            yield from (Proposal(cls.key, "", data_set.name, variable.name) for variable in data_set.variables)
        elif rule is rules.MALFORMED_LINE and tag == _OF_VARIABLES:  # A description may lack its end.
            first_words = {split_names(line)[0] for line in unsettled.values}
            names = [variable.name for variable in data_set.variables if variable.name in first_words]
            yield from (Proposal(cls.key, "", data_set.name, name) for name in names)
