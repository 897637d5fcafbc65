"""`dates = "day-first"`: what comes first in a date that ends in its year."""

import re
from collections.abc import Sequence

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope, ValueCounts
from fd2avid.decisions.actions.notation import as_text
from fd2avid.decisions.proposal import BLANK, Proposal, Proposals, Unsettled, joined
from fd2avid.findings import rules
from fd2avid.findings.finding import HIDDEN
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import DATE_ORDER, Question
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import DateOrder
from fd2avid.model.kinds import Kind
from fd2avid.model.remarks import counted

_FIRST_IN_A_DATE = {DateOrder.DAY_FIRST: "dagen", DateOrder.MONTH_FIRST: "måneden"}
_STARTS_AS_A_DATE = re.compile("[0-9]{1,2}[-/.]")
_NO_MONTH = "(?:1[3-9]|[23][0-9])"
_SIGNS = {
    DateOrder.DAY_FIRST: re.compile(f"{_NO_MONTH}[-/.]|[0-9]{{1,2}}[-/.][A-Za-z]"),  # 24-12-2019 or 5.jan.2019
    DateOrder.MONTH_FIRST: re.compile(f"[0-9]{{1,2}}[-/.]{_NO_MONTH}[-/.]"),  # 12/24/2019
}
_BOTH_ORDERS = "both orders"
_COMMENT = Wording(
    'The values do not settle the order. Write "day-first" or "month-first", as the depositor confirms.',
    'Værdierne afgør ikke rækkefølgen. Skriv "day-first" eller "month-first", som myndigheden bekræfter.',
)
_ON_A_PAGE = {
    _COMMENT: Wording(
        "The values do not settle the order, so ask the depositor.",
        "Værdierne afgør ikke rækkefølgen, så spørg den, der afleverer.",
    ),
}


class DatesDecision(Decision):
    key = "dates"
    scopes = (Scope.DATA_SET, Scope.VARIABLE)
    question = Question(key, Wording("Read dates that end in their year", "Læs datoer med året sidst"), DATE_ORDER)
    plain_comments = _ON_A_PAGE
    value: DateOrder

    def read(self, value: object, place: Place) -> DateOrder:
        return values.read_date_order(self.key, value, place)

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        if variable.kind not in (Kind.DATE, Kind.TIMESTAMP):
            return variable
        return variable._replace(spelling=variable.spelling._replace(dates=self.value))

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        return effect._replace(values=counts.decided_values) if counts.decided_values else None

    def remark(self, effect: Effect) -> str:
        return remark_on_dates(self.value, effect.values)

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_DATES, {"order": self.value}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        """The order that the values show, by a day above 12. If they show none or both, it is left blank."""
        if unsettled.rule is not rules.YEAR_NOT_FIRST or not unsettled.variable:
            return
        dates = [date for date in unsettled.values if HIDDEN not in date]
        if not all(map(_STARTS_AS_A_DATE.match, dates)):  # No order would let 24dec2019 be read.
            yield from as_text(unsettled)
            return
        shown = [order for order, sign in _SIGNS.items() if any(map(sign.match, dates))]
        if len(shown) == 1:
            yield unsettled.proposal(cls.key, shown[0])
        else:
            yield unsettled.proposal(cls.key, BLANK, comment=_COMMENT, part=_BOTH_ORDERS if shown else "")

    @classmethod
    def join(cls, proposals: Sequence[Proposal], data_set: DataSet | None) -> list[Proposal]:
        """One for the whole data set, unless its values show both orders."""
        [whole] = joined(proposals, lambda proposal: None)
        orders = {proposal.value for proposal in proposals} - {BLANK}
        if len(orders) > 1 or any(proposal.part == _BOTH_ORDERS for proposal in proposals):
            return super().join(proposals, data_set)
        return [whole._replace(variables=()) if len(whole.variables) > 1 else whole]


def remark_on_dates(order: DateOrder, count: int) -> str:
    """The sentence for the description of a variable that has `count` dates with the year last."""
    touched = counted(count, "værdi", "værdier")
    return f"Datoer med året sidst er læst med {_FIRST_IN_A_DATE[order]} først ({touched})."
