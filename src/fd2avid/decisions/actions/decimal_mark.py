"""`decimal_mark = ","`: this is the decimal mark, and the other mark groups thousands."""

import re

from fd2avid.decisions.action import Decision, Effect, Note, Proposals, Report, Scope, Unsettled, ValueCounts
from fd2avid.decisions.actions.notation import as_text
from fd2avid.findings import rules
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import NUMBERS, Kind
from fd2avid.model.remarks import counted

_REMARKS = {
    ",": "Komma er læst som decimaltegn og punktum som tusindtalsskilletegn",
    ".": "Punktum er læst som decimaltegn og komma som tusindtalsskilletegn",
}
_MARK_IN_DOUBT = (
    rules.THOUSANDS_MARK,
    rules.AMBIGUOUS_DECIMAL_MARK,
    rules.MARK_MAY_GROUP_THOUSANDS,
    rules.THREE_DECIMALS,
    rules.AMBIGUOUS_CODE,
)
_GROUPED_OTHERWISE = re.compile("[^-+0-9.,]")
"""A space or an apostrophe, as in 1 250, which no decimal mark would let be read."""


class DecimalMarkDecision(Decision):
    key = "decimal_mark"
    scopes = (Scope.DATA_SET, Scope.VARIABLE)
    value: str

    def read(self, value: object, place: Place) -> str:
        return values.read_decimal_mark(self.key, value, place)

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        if variable.kind not in NUMBERS:
            return variable
        return variable._replace(spelling=variable.spelling._replace(decimal_mark=self.value))

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        effect = effect._replace(values=counts.decided_values, codes=counts.decided_codes)
        # Even 2.5, which leaves no doubt, would be refused but for an exemption from the data set's decimal comma.
        return effect if effect.values or effect.codes or effect.is_an_exemption else None

    def remark(self, effect: Effect) -> str:
        return remark_on_decimal_mark(self.value, effect.values, effect.codes)

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_DECIMAL_MARK, {"mark": self.value, "other": "." if self.value == "," else ","}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        """The likelier mark. With no values to go by, as when they are hidden, that is the Danish one."""
        variable = unsettled.variable
        if unsettled.rule not in _MARK_IN_DOUBT or not variable:
            return
        if variable.spelling.decimal_mark or any(map(_GROUPED_OTHERWISE.search, unsettled.values)):
            yield as_text(unsettled)
        elif any(_shows_that_commas_group(number, variable.kind) for number in unsettled.values):
            yield unsettled.proposal(cls.key, ".", alternative=f'{cls.key} = ","')
        else:
            yield unsettled.proposal(cls.key, ",", alternative=f'{cls.key} = "."')


def remark_on_decimal_mark(mark: str, value_count: int, code_count: int = 0) -> str:
    """The sentence for the description of a variable in which so many values and codes were in doubt."""
    codes = f" og {counted(code_count, 'kode', 'koder')}" if code_count else ""
    return f"{_REMARKS[mark]} ({counted(value_count, 'værdi', 'værdier')}{codes})."


def _shows_that_commas_group(number: str, kind: Kind) -> bool:
    before_last_point, point, _ = number.rpartition(".")
    if point:
        return "," in before_last_point
    most_decimal_commas = 0 if kind is Kind.INTEGER else 1
    return number.count(",") > most_decimal_commas
