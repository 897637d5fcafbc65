"""`dates = "day-first"`: what comes first in a date that ends in its year."""

import re

from fd2avid.decisions.action import Decision, Effect, Note, Proposals, Report, Scope, Unsettled, ValueCounts
from fd2avid.decisions.actions.notation import as_text
from fd2avid.findings import rules
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.model.data_set import Variable
from fd2avid.model.decision import DateOrder
from fd2avid.model.kinds import Kind
from fd2avid.model.remarks import counted

_FIRST_IN_A_DATE = {DateOrder.DAY_FIRST: "dagen", DateOrder.MONTH_FIRST: "måneden"}
_STARTS_AS_A_DATE = re.compile("[0-9]{1,2}[-/.]")
_DAY_IN_THE_MIDDLE = re.compile("[0-9]{1,2}[-/.](?:1[3-9]|[23][0-9])[-/.]")


class DatesDecision(Decision):
    key = "dates"
    scopes = (Scope.DATA_SET, Scope.VARIABLE)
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
        """The likelier order. With no values to go by, as when they are hidden, that is the Danish one."""
        if unsettled.rule is not rules.YEAR_NOT_FIRST or not unsettled.variable:
            return
        if not all(map(_STARTS_AS_A_DATE.match, unsettled.values)):  # No order would let 24dec2019 be read.
            yield as_text(unsettled)
        elif any(map(_DAY_IN_THE_MIDDLE.match, unsettled.values)):
            yield unsettled.proposal(cls.key, DateOrder.MONTH_FIRST, alternative=f'{cls.key} = "day-first"')
        else:
            yield unsettled.proposal(cls.key, DateOrder.DAY_FIRST, alternative=f'{cls.key} = "month-first"')


def remark_on_dates(order: DateOrder, count: int) -> str:
    """The sentence for the description of a variable that has `count` dates with the year last."""
    touched = counted(count, "værdi", "værdier")
    return f"Datoer med året sidst er læst med {_FIRST_IN_A_DATE[order]} først ({touched})."
