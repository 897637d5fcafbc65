"""`system = "SAS"`: replaces the name of the program that a data set came from, or gives a missing one."""

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope, ValueCounts
from fd2avid.decisions.proposal import BLANK, Proposals, Unsettled
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import without_cpr_numbers
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import Question, Text
from fd2avid.model.data_set import DataSet
from fd2avid.model.remarks import quoted, where_it_said


class SystemDecision(Decision):
    key = "system"
    scopes = (Scope.DATA_SET,)
    question = Question(
        key,
        Wording("Name the program that the data came from", "Angiv programmet, som data kommer fra"),
        Text(example="SAS"),
    )
    value: str

    def read(self, value: object, place: Place) -> str:
        return values.read_line(self.key, value, place)

    def change_data_set(self, data_set: DataSet, report: Report) -> DataSet:
        return data_set._replace(system=self.value)

    def count(self, effect: Effect, counts: ValueCounts) -> Effect:
        return effect  # The name touches no value.

    def remark(self, effect: Effect) -> str:
        return f"Systemnavnet er sat til {quoted(self.value)}, {where_it_said(effect.before.system)}."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_SYSTEM, {"system": self.value, "declared": effect.before.system}

    def for_receipt(self, hide_values: bool) -> str:
        return without_cpr_numbers(self.value)

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        is_missing = unsettled.rule is rules.MISSING_SECTION and unsettled.finding.details["tag"] == "SYSTEMNAVN"
        if is_missing and unsettled.data_set:
            yield unsettled.proposal(cls.key, BLANK)
