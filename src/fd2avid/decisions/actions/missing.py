"""`missing = ["999"]`: these values of a variable are user codes, which stand for a missing value."""

from collections.abc import Sequence

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope, ValueCounts
from fd2avid.decisions.proposal import Proposal, Proposals, Unsettled, joined_by_variables
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import without_cpr_numbers
from fd2avid.findings.finding import HIDDEN
from fd2avid.findings.wording import Wording
from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import Lines, Question
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import CodeChange, DecidedCodes
from fd2avid.model.kinds import CODABLE
from fd2avid.model.remarks import MADE_USER_CODES, counted, quoted

_ON_WORDS = Wording(
    "This keeps the words as codes for a missing value, and makes their columns text. If they are answers, decide "
    'notation = "string" instead.',
    "Dette bevarer ordene som koder for en manglende værdi og gør deres kolonner til tekst. Er de svar, så beslut i "
    'stedet notation = "string".',
)
_ON_A_PAGE = {
    _ON_WORDS: Wording(
        "This keeps the words as codes for a missing value, and makes their columns text. If they are answers, change "
        "the type to text instead.",
        "Dette bevarer ordene som koder for en manglende værdi og gør deres kolonner til tekst. Er de egentlige svar, "
        "så skift i stedet datatypen til tekst.",
    ),
}


class MissingDecision(Decision):
    key = "missing"
    scopes = (Scope.VARIABLE,)
    question = Question(
        key, Wording("Keep values as codes for a missing value", "Bevar værdier som koder for manglende værdi"), Lines()
    )
    is_meant_for_cells = True
    plain_comments = _ON_A_PAGE
    value: tuple[str, ...]

    def read(self, value: object, place: Place) -> tuple[str, ...]:
        if value == []:
            raise place.mistake(mistakes.EMPTY, key=self.key)
        return values.read_codes(self.key, value, place)

    def parts(self) -> tuple[str, ...]:
        return self.value

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        codes = decided_codes_of(variable, self.key, report)
        return variable._replace(decided_codes=codes._replace(missing=(*codes.missing, *self.value)))

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        own = [change for change in counts.code_changes if not change.label and change.decided in self.value]
        return with_code_changes(effect, own, counts)

    def remark(self, effect: Effect) -> str:
        codes = ", ".join(quoted(change.value) for change in effect.code_changes)
        return f"{MADE_USER_CODES} {codes} ({counted(effect.values, 'værdi', 'værdier')})."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_USER_CODES, {"values": ", ".join(f"'{change.decided}'" for change in effect.code_changes)}

    def for_receipt(self, hide_values: bool) -> object:
        return HIDDEN if hide_values else list(map(without_cpr_numbers, self.value))

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        return ()  # `replace` and `notation` propose it, where it keeps what they would lose.

    @classmethod
    def join(cls, proposals: Sequence[Proposal], data_set: DataSet | None) -> list[Proposal]:
        return [
            proposal._replace(alternatives=(as_null(proposal.value),)) if proposal.comment is _ON_WORDS else proposal
            for proposal in joined_by_variables(proposals)
        ]


def as_user_code(unsettled: Unsettled, word: str) -> Proposal:
    """The proposal to keep a word among numbers as a user code."""
    return unsettled.proposal(MissingDecision.key, [word], comment=_ON_WORDS, part=word)


def as_null(words: Sequence[str]) -> str:
    """The line that would leave these words out instead."""
    return Proposal("replace", dict.fromkeys(words, "")).line


def decided_codes_of(variable: Variable, action: str, report: Report) -> DecidedCodes:
    """What is decided so far of a variable's codes, after reporting a variable that can have none."""
    if variable.kind not in CODABLE:
        report(rules.DECIDED_CODES_FOR_A_TIME, variable=variable.name, action=action)
    return variable.decided_codes or DecidedCodes()


def with_code_changes(effect: Effect, changes: Sequence[CodeChange], counts: ValueCounts) -> Effect | None:
    """The effect with these changes, and the number of values that have their codes. None if there is no change."""
    total = sum(counts.code_changes[change] for change in changes)
    return effect._replace(values=total, code_changes=tuple(changes)) if changes else None
