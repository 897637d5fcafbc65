"""`decimal_mark = ","`: this is the decimal mark, and the other mark or a space groups thousands."""

import re
from collections.abc import Sequence

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope, ValueCounts
from fd2avid.decisions.actions.notation import as_text
from fd2avid.decisions.proposal import BLANK, Proposal, Proposals, Unsettled
from fd2avid.findings import rules
from fd2avid.findings.finding import HIDDEN
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import DECIMAL_MARK, Question
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.kinds import NUMBERS, Kind
from fd2avid.model.patterns import OTHER_MARK, SPACES, grouped_digits
from fd2avid.model.remarks import counted

_REMARKS = {
    ",": "Komma er læst som decimaltegn og punktum{or_spaces} som tusindtalsskilletegn",
    ".": "Punktum er læst som decimaltegn og komma{or_spaces} som tusindtalsskilletegn",
}
_MARK_IN_DOUBT = (
    rules.THOUSANDS_MARK,
    rules.AMBIGUOUS_DECIMAL_MARK,
    rules.MARK_MAY_GROUP_THOUSANDS,
    rules.THREE_DECIMALS,
    rules.AMBIGUOUS_CODE,
)
_COMMENT = Wording(
    'The values do not settle it. Write "," if 1.250 is 1250, and "." if 1,250 is, as the depositor confirms.',
    'Værdierne afgør det ikke. Skriv ",", hvis 1.250 er 1250, og ".", hvis 1,250 er det, som myndigheden bekræfter.',
)
_ON_A_PAGE = {
    _COMMENT: Wording(
        "The values do not settle it, so ask the depositor.", "Værdierne afgør det ikke, så spørg den, der afleverer."
    ),
}


class DecimalMarkDecision(Decision):
    key = "decimal_mark"
    scopes = (Scope.DATA_SET, Scope.VARIABLE)
    question = Question(key, Wording("Settle the decimal mark", "Fastlæg decimaltegnet"), DECIMAL_MARK)
    plain_comments = _ON_A_PAGE
    value: str

    def read(self, value: object, place: Place) -> str:
        return values.read_decimal_mark(self.key, value, place)

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        if variable.kind not in NUMBERS:
            return variable
        return variable._replace(spelling=variable.spelling._replace(decimal_mark=self.value))

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        effect = effect._replace(values=counts.decided_values, codes=counts.decided_codes, has_spaces=counts.has_spaces)
        # Even 2.5, which leaves no doubt, would be refused but for an exemption from the data set's decimal comma.
        return effect if effect.values or effect.codes or effect.is_an_exemption else None

    def remark(self, effect: Effect) -> str:
        return remark_on_decimal_mark(self.value, effect.values, effect.codes, effect.has_spaces)

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_DECIMAL_MARK, {"mark": self.value, "other": OTHER_MARK[self.value]}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        """The one mark that the variable's values can be read by. If either would do, it is left blank."""
        variable = unsettled.variable
        if unsettled.rule not in _MARK_IN_DOUBT or not variable:
            return
        fractions = unsettled.seen.refused.get(rules.FRACTION_IN_INTEGER.name, ())  # The variable is to be a decimal.
        kind = Kind.DECIMAL if fractions else variable.kind
        numbers = [number for number in (*unsettled.values, *fractions) if HIDDEN not in number]
        marks = [
            mark for mark in _REMARKS if all(_can_be_read(number, mark, kind, unsettled.rule) for number in numbers)
        ]
        if variable.spelling.decimal_mark in marks or not marks:
            yield from as_text(unsettled)
        elif len(marks) == 1:
            yield unsettled.proposal(cls.key, marks[0])
        elif numbers and kind is Kind.INTEGER and not re.search("[.,]", "".join(numbers)):
            yield unsettled.proposal(cls.key, ",")  # Either mark reads 1 250 as the same integer.
        else:
            yield unsettled.proposal(cls.key, BLANK, comment=_COMMENT)

    @classmethod
    def join(cls, proposals: Sequence[Proposal], data_set: DataSet | None) -> list[Proposal]:
        """One for each mark. It is for the whole data set only if no other number could be changed by it."""
        assert data_set
        first, *others = super().join(proposals, data_set)
        variables = (variable for number, variable in enumerate(data_set.variables) if number not in data_set.key)
        numbers = {variable.name for variable in variables if variable.kind in NUMBERS}
        has_decimal_key = any(data_set.variables[number].kind is Kind.DECIMAL for number in data_set.key)
        if not others and not has_decimal_key and len(first.variables) > 1 and numbers <= set(first.variables):
            return [first._replace(variables=())]
        return [first, *others]


def remark_on_decimal_mark(mark: str, value_count: int, code_count: int = 0, has_spaces: bool = False) -> str:
    """The sentence for the description of a variable in which so many values and codes were in doubt."""
    sentence = _REMARKS[mark].format(or_spaces=" eller mellemrum" if has_spaces else "")
    codes = f" og {counted(code_count, 'kode', 'koder')}" if code_count else ""
    return f"{sentence} ({counted(value_count, 'værdi', 'værdier')}{codes})."


def _can_be_read(number: str, mark: str, kind: Kind, rule: rules.Rule) -> bool:
    """Whether a decision on this decimal mark would let the number be read, and the variable's other values too."""
    if rule is rules.AMBIGUOUS_DECIMAL_MARK:  # The other values have the mark that this one lacks.
        return mark not in number
    digits = "0*" if kind is Kind.INTEGER else "[0-9]*"
    whole_part = f"[0-9]+|{grouped_digits(OTHER_MARK[mark])}|{grouped_digits(SPACES)}"
    return bool(re.fullmatch(f"[+-]?(?:{whole_part})(?:[{mark}]{digits})?", number))
