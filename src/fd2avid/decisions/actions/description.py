"""`description = "…"`: replaces the description of a variable or a data set, or gives a missing one."""

from collections.abc import Sequence

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope, ValueCounts
from fd2avid.decisions.proposal import BLANK, Proposal, Proposals, Unsettled, joined
from fd2avid.findings import rules
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import Question, Text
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
_MOST_ONE_BY_ONE = 3
_OR_DESCRIBE = Wording(
    'If you know better descriptions, write a decision for each variable instead, with description = "…".',
    'Kender du bedre beskrivelser, så skriv i stedet en beslutning for hver variabel med description = "…".',
)
_ON_A_PAGE = {
    _OR_DESCRIBE: Wording(
        "If you know better descriptions, give each variable one instead.",
        "Kender du bedre beskrivelser, så giv i stedet hver variabel en.",
    ),
}


class DescriptionDecision(Decision):
    key = "description"
    scopes = (Scope.DATA_SET, Scope.VARIABLE)
    question = Question(key, Wording("Give a description", "Giv en beskrivelse"), Text(is_long=True))
    stands_in_for = (_OF_THE_DATA_SET, _OF_VARIABLES)
    plain_comments = _ON_A_PAGE
    value: str

    def read(self, value: object, place: Place) -> str:
        return values.read_line(self.key, value, place)

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        return variable._replace(description=self.value)

    def change_data_set(self, data_set: DataSet, report: Report) -> DataSet:
        return data_set._replace(description=self.value)

    def count(self, effect: Effect, counts: ValueCounts) -> Effect:
        return effect  # A description touches no value.

    def remark(self, effect: Effect) -> str:
        return f"Beskrivelsen er arkivets, {where_it_said(effect.declared)}."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_DESCRIPTION, {"text": self.value, "declared": effect.declared}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        if data_set := unsettled.data_set:
            for name in _poorly_described(unsettled, data_set):  # No two can share a description.
                yield Proposal(cls.key, BLANK, data_set.name, (name,) if name else (), part=name)

    @classmethod
    def join(cls, proposals: Sequence[Proposal], data_set: DataSet | None) -> list[Proposal]:
        """One for each description. But many that only say too little are one cause, whose warning can be accepted."""
        empty = rules.EMPTY_DESCRIPTION.name
        optional = [proposal for proposal in proposals if all(found.rule == empty for found in proposal.findings)]
        if len(optional) <= _MOST_ONE_BY_ONE:
            return list(proposals)
        [together] = joined(optional, lambda proposal: None)
        accepted = together._replace(key="accept", value=empty, variables=(), alternatives=(), comment=_OR_DESCRIBE)
        needed = [proposal for proposal in proposals if any(found.rule != empty for found in proposal.findings)]
        return [*needed, accepted]


def _poorly_described(unsettled: Unsettled, data_set: DataSet) -> list[str]:
    """The names of the variables that a finding wants described. An empty name stands for the data set."""
    finding, rule = unsettled.finding, unsettled.rule
    tag = finding.details.get("tag")
    names = [variable.name for variable in data_set.variables] if tag == _OF_VARIABLES else []
    if rule in _POOR_DESCRIPTION and (unsettled.variable or finding.variable is None):
        return [unsettled.variable.name if unsettled.variable else ""]
    if rule is rules.MISSING_SECTION:
        return [""] if tag == _OF_THE_DATA_SET else names
    if rule is rules.MALFORMED_LINE and names:  # A description may lack its end.
        first_words = {split_names(line)[0] for line in unsettled.values}
        return [name for name in names if name in first_words]
    return []
