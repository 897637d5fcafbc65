"""`notation = "string"`: replaces the notation that a variable is declared with."""

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope
from fd2avid.decisions.proposal import BLANK, Proposal, Proposals, Unsettled, as_they_stand
from fd2avid.findings import rules
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import NOTATION, Question
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import NUMBERS, Kind
from fd2avid.model.remarks import counted, quoted, where_it_said
from fd2avid.order.notations import NEUTRAL, read_notation

TEXT = NEUTRAL[Kind.TEXT]
DECIMAL = NEUTRAL[Kind.DECIMAL]
_AS_IT_IS_SPELT = Wording(
    "This makes the column text, with each of its numbers or dates just as the data file spells it.",
    "Dette gør kolonnen til tekst med hvert tal og hver dato, præcis som datafilen skriver dem.",
)
_MIND_THE_SPELLING = Wording(
    'With "string", every value is kept as it is spelt. So 09 is then not the code 9, and NA and A are not missing '
    "values, unless you also decide on 'replace' or 'missing'. Both ends of a reference need the same notation.",
    'Med "string" bevares hver værdi, som den er skrevet. Så er 09 ikke koden 9, og NA og A er ikke manglende '
    "værdier, medmindre du også beslutter 'replace' eller 'missing'. Begge ender af en reference skal have samme "
    "notation.",
)
_KEEPS_CODES = Wording(
    "Text has no special codes. This keeps them as codes for missing values.",
    "Tekst har ingen specialkoder. Dette bevarer dem som koder for manglende værdier.",
)
_FITS_AS_TEXT = (
    rules.UNKNOWN_NOTATION,
    rules.LEADING_ZEROS,
    rules.DAY_NUMBER,
    rules.TIME_ZONE,
    rules.CODE_LIST_FOR_A_TIME,
    rules.USER_CODE_FOR_A_TIME,
)
_ON_SPELLING = ("dates", "decimal_mark", "replace")
"""The actions that are proposed only for a value that its type cannot have."""
_ON_THE_NOTATION = (rules.DRAFT_NOTATION, rules.IRREGULAR_NOTATION, rules.BOOLEAN_NOTATION)
_ONLY_OF_OTHER_TYPES = (
    *(rules.WORD_FOR_MISSING, rules.EXPONENT, rules.INTEGER_AS_DECIMAL, rules.IRREGULAR_DECIMAL),
    *(rules.DANISH_MONTH, rules.UNPADDED_DATE_OR_TIME, rules.IRREGULAR_CODE, rules.TEXT_CODE_FOR_A_NUMBER),
    rules.SPECIAL_CODE_IN_A_KEY,
)
"""The warnings that text never gets."""
_ON_A_PAGE = {
    _MIND_THE_SPELLING: Wording(
        "As text, every value is kept as it is spelt. So 09 is then not the code 9, and NA and A are not missing "
        "values, unless you also replace them or keep them as codes. Both ends of a reference need the same type.",
        "Som tekst bevares hver værdi, som den er skrevet. Så er 09 ikke koden 9, og NA og A er ikke manglende "
        "værdier, medmindre du også erstatter dem eller bevarer dem som koder. Begge ender af en reference skal have "
        "samme datatype.",
    ),
}


class NotationDecision(Decision):
    key = "notation"
    scopes = (Scope.VARIABLE,)
    question = Question(key, Wording("Change the type", "Skift datatype"), NOTATION)
    stands_in_for = ("VARIABEL",)
    plain_comments = _ON_A_PAGE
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
        rule, data_set, variable = unsettled.rule, unsettled.data_set, unsettled.variable
        if variable and rule in _FITS_AS_TEXT:
            yield from as_text(unsettled)
        elif variable and rule is rules.FRACTION_IN_INTEGER:
            yield unsettled.proposal(cls.key, DECIMAL)
        elif variable and rule is rules.REFERENCE_TYPES_DIFFER:
            yield from _as_one_type(unsettled, variable.kind)
        elif data_set and rule is rules.MALFORMED_LINE:  # A variable's line may lack its notation.
            lines = {example.line for example in unsettled.finding.examples}
            if names := tuple(variable.name for variable in data_set.variables if variable.line in lines):
                yield Proposal(cls.key, TEXT, data_set.name, names)

    @classmethod
    def makes_needless(cls, proposal: Proposal, other: Proposal) -> bool:
        rule = CATALOGUE[other.findings[0].rule]
        if proposal.value != DECIMAL:
            return other.key in (cls.key, *_ON_SPELLING) or rule in (*_ON_THE_NOTATION, *_ONLY_OF_OTHER_TYPES)
        return rule in (*_ON_THE_NOTATION, rules.INTEGER_AS_DECIMAL)


def as_text(unsettled: Unsettled, *alternatives: str) -> Proposals:
    """The proposals to keep a variable as text, which any value can be, and its special codes as missing values.

    The notation is left blank if text could cut a cell off from its code, its being NULL or the row it refers to.
    """
    seen = unsettled.seen
    if unsettled.variable and unsettled.variable.user_ranges:  # Text cannot have them.
        return
    breaks_a_reference = seen.is_in_a_reference and unsettled.rule is not rules.REFERENCE_TYPES_DIFFER
    if seen.depends_on_its_type or breaks_a_reference:
        yield unsettled.proposal(NotationDecision.key, BLANK, alternatives=alternatives, comment=_MIND_THE_SPELLING)
    else:
        yield unsettled.proposal(NotationDecision.key, TEXT, alternatives=alternatives, comment=_AS_IT_IS_SPELT)
    in_a_time = seen.refused.get(rules.SPECIAL_CODE_IN_A_TIME.name, ())
    for code in as_they_stand((*seen.special_codes, *in_a_time)):
        yield unsettled.proposal("missing", [code], comment=_KEEPS_CODES, part=code)


def _as_one_type(unsettled: Unsettled, kind: Kind) -> Proposals:
    """The proposals that give both ends of a reference the narrowest type that holds the values of each."""
    details = unsettled.finding.details
    other = read_notation(details["other"])
    other_kind = other.kind if other else Kind.TEXT
    at_other_end = Proposal(NotationDecision.key, DECIMAL, details["table"], (details["name"],))
    if {kind, other_kind} == set(NUMBERS):
        yield unsettled.proposal(NotationDecision.key, DECIMAL) if kind is Kind.INTEGER else at_other_end
        return
    if kind is not Kind.TEXT:
        yield from as_text(unsettled)
    if other_kind is not Kind.TEXT:  # The finding does not say what the cells at that end hold.
        yield at_other_end._replace(value=BLANK, comment=_MIND_THE_SPELLING)
