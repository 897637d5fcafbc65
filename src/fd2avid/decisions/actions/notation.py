"""`notation = "string"`: replaces the notation that a variable is declared with."""

from fd2avid.decisions.action import Decision, Effect, Note, Proposal, Proposals, Report, Scope, Unsettled
from fd2avid.findings import rules
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.model.data_set import Variable
from fd2avid.model.remarks import counted, quoted, where_it_said
from fd2avid.order.notations import read_notation

_FITS_AS_TEXT = (
    rules.UNKNOWN_NOTATION,
    rules.LEADING_ZEROS,
    rules.LETTERS_IN_A_NUMBER,
    rules.DAY_NUMBER,
    rules.TIME_ZONE,
    rules.CODE_LIST_FOR_A_TIME,
    rules.USER_CODE_FOR_A_TIME,
)


class NotationDecision(Decision):
    key = "notation"
    scopes = (Scope.VARIABLE,)
    stands_in_for = ("VARIABEL",)
    value: str

    def read(self, value: object, place: Place) -> str:
        return values.read_notation_of_variable(value, place)

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        decided = read_notation(self.value)
        assert decided
        return variable._replace(
            notation=self.value, kind=decided.kind, width=decided.width, declared_kind=variable.kind
        )

    def remark(self, effect: Effect) -> str:
        touched = counted(effect.values, "værdi", "værdier")
        return f"Notationen er sat til {quoted(self.value)}, {where_it_said(effect.declared)} ({touched})."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_NOTATION, {"notation": self.value, "declared": effect.declared}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        finding, rule, data_set, variable, _ = unsettled
        if variable and rule in _FITS_AS_TEXT:
            yield as_text(unsettled)
        elif variable and rule is rules.FRACTION_IN_INTEGER:
            yield unsettled.proposal(cls.key, "decimal")
        elif variable and rule is rules.REFERENCE_TYPES_DIFFER:
            other = finding.details["other"]
            notation = read_notation(other)
            yield unsettled.proposal(cls.key, other) if notation and not notation.departure else as_text(unsettled)
        elif data_set and rule is rules.MALFORMED_LINE:  # A variable's line may lack its notation.
            lines = {example.line for example in finding.examples}
            names = [variable.name for variable in data_set.variables if variable.line in lines]
            yield from (Proposal(cls.key, "string", data_set.name, name) for name in names)


def as_text(unsettled: Unsettled) -> Proposal:
    """The proposal to keep a variable as text, which any value can be."""
    return unsettled.proposal(NotationDecision.key, "string")
