"""`accept = "padding"`: this warning has been read, and becomes a note."""

from collections import Counter
from collections.abc import Sequence

from fd2avid.decisions.action import Decision, Effect, Note, Scope
from fd2avid.decisions.proposal import Proposal, Proposals, Unsettled, joined
from fd2avid.findings import rules
from fd2avid.findings.finding import Finding
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.wording import Wording
from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import Question, SomeOf
from fd2avid.model.data_set import DataSet

_MARK_AN_INVALID_AVID = (
    rules.STAND_IN_SCHEMAS,
    rules.UNKNOWN_SCHEMA,
    rules.SHORT_DESCRIPTION,
    rules.DANGLING_CODES,
    rules.DANGLING_REFERENCE,
)
_ABOUT_THE_FILE_ITSELF = (rules.UNUSED_DECISION, rules.DECISION_ON_UNKNOWN_NAME)


class AcceptDecision(Decision):
    key = "accept"
    scopes = (Scope.PACKAGE, Scope.DATA_SET, Scope.VARIABLE)
    question = Question(key, Wording("Accept a warning", "Acceptér en advarsel"), SomeOf("warnings"))
    takes_a_list = True
    changes_the_avid = False
    value: str

    def read(self, value: object, place: Place) -> str:
        return read_acceptable_rule(self.key, value, place)

    def parts(self) -> list[str]:
        return [self.value]

    def accepts(self, warning: Finding) -> bool:
        return warning.rule == self.value

    def remark(self, effect: Effect) -> str:
        raise AssertionError("accepting a warning changes no byte of the AVID, so it leaves no remark")

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_ACCEPTANCE, {"warning": self.value}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        if _can_be_accepted(unsettled.rule):
            yield unsettled.proposal(cls.key, unsettled.rule.name, part=unsettled.rule.name)

    @classmethod
    def join(cls, proposals: Sequence[Proposal], data_set: DataSet | None) -> list[Proposal]:
        """One for each warning: on the one variable that has it, or else on the one data set, or on the package."""
        by_data_set = joined(proposals, lambda proposal: (proposal.part, proposal.data_set))
        data_set_counts = Counter(proposal.part for proposal in by_data_set)
        widened = []
        for proposal in joined(by_data_set, lambda proposal: proposal.part):
            if data_set_counts[proposal.part] > 1:
                proposal = proposal._replace(data_set=None, variables=())
            elif len(proposal.variables) > 1 or not all(finding.variable for finding in proposal.findings):
                proposal = proposal._replace(variables=())
            widened.append(proposal)
        return widened


def read_acceptable_rule(key: str, value: object, place: Place) -> str:
    """The name of a rule. A note's is let through, since it may have been a warning in another release."""
    name = values.read_text(key, value, place, example='"padding"')
    rule = CATALOGUE.get(name)
    if rule is None:
        raise place.misspelling(mistakes.UNKNOWN_RULE, name, acceptable_warnings(), found=name)
    if rule.severity == "error":
        raise place.mistake(mistakes.ERROR_ACCEPTED, found=name)
    if rule in _MARK_AN_INVALID_AVID:
        raise place.mistake(mistakes.UNFIT_ACCEPTED, found=name)
    if rule in _ABOUT_THE_FILE_ITSELF:
        raise place.mistake(mistakes.OWN_WARNING_ACCEPTED, found=name)
    return name


def acceptable_warnings() -> list[str]:
    """The names of the rules that can be accepted."""
    return [rule.name for rule in CATALOGUE.values() if _can_be_accepted(rule)]


def _can_be_accepted(rule: rules.Rule) -> bool:
    return rule.severity == "warning" and rule not in (*_MARK_AN_INVALID_AVID, *_ABOUT_THE_FILE_ITSELF)
