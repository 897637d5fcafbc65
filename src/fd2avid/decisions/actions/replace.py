"""`replace = { "ukendt" = "" }`: these values of a variable are replaced. An empty replacement is NULL."""

import re
from collections import Counter
from collections.abc import Iterator

from fd2avid.decisions.action import Decision, Effect, Note, Proposals, Report, Scope, Unsettled, ValueCounts
from fd2avid.decisions.actions.notation import as_text
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import without_cpr_numbers
from fd2avid.findings.finding import HIDDEN
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.model.data_set import Variable
from fd2avid.model.remarks import REPLACED, counted, quoted

_ODD_VALUE = (
    rules.INVALID_INTEGER,
    rules.INVALID_DECIMAL,
    rules.INVALID_DATE,
    rules.INVALID_TIME,
    rules.INVALID_TIMESTAMP,
    rules.NOT_IN_CALENDAR,
    rules.NOT_ON_THE_CLOCK,
    rules.IRREGULAR_SPECIAL_CODE,
    rules.SPECIAL_CODE_IN_A_TIME,
    rules.EXPONENT_TOO_LARGE,
    rules.DATE_AGAINST_DECISION,
    rules.MARK_AGAINST_DECISION,
)
_NOT_SHOWN_AS_IT_IS = re.compile(r"…|<U\+[0-9A-F]+>")
_HOLDS_DATA = re.compile("[1-9]")
"""A value with such a digit is proposed as its own replacement, so that it stays refused until it is corrected."""
_COMMENT = Wording(
    'These are the first values that were found. Correct those with digits. "" makes a value missing.',
    'Dette er de første værdier, der blev fundet. Ret dem med cifre. "" gør en værdi manglende.',
)


class ReplaceDecision(Decision):
    key = "replace"
    scopes = (Scope.VARIABLE,)
    goes_first = True  # A cell is replaced before it is read.
    value: dict[str, str]

    def read(self, value: object, place: Place) -> dict[str, str]:
        return values.read_replacements(self.key, value, place)

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        return variable._replace(spelling=variable.spelling._replace(replacements=self.value))

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        total = sum(counts.replaced.values())
        return effect._replace(values=total, replaced=counts.replaced) if total else None

    def remark(self, effect: Effect) -> str:
        parts = []
        for old, count in effect.replaced.items():
            new = self.value[old]
            parts.append(f"{quoted(old)} blev til {quoted(new) if new else 'NULL'} {counted(count, 'gang', 'gange')}")
        return f"{REPLACED} {', '.join(parts)} (i alt {counted(effect.values, 'værdi', 'værdier')})."

    def note(self, effect: Effect) -> Note:
        spelt = {old: f"'{new}'" if new else "NULL" for old, new in self.value.items()}
        return rules.DECIDED_REPLACEMENT, {"values": ", ".join(f"'{old}' → {spelt[old]}" for old in effect.replaced)}

    def for_receipt(self, hide_values: bool) -> object:
        """The replacements. Values that are alike without their CPR numbers are told apart as `…` and `… (2)`."""
        if hide_values:
            return HIDDEN
        shown = {}
        times_met: Counter[str] = Counter()
        for old, new in self.value.items():
            key = without_cpr_numbers(old)
            times_met[key] += 1
            shown[key if times_met[key] == 1 else f"{key} ({times_met[key]})"] = without_cpr_numbers(new)
        return shown

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        finding, rule, data_set, variable, _ = unsettled
        if rule in _ODD_VALUE and data_set and variable and finding.file == data_set.data_file:
            received = _as_received(unsettled.values, variable)
            exact = [value for value in received if not _NOT_SHOWN_AS_IT_IS.search(value)]
            replacements = {value: value if _HOLDS_DATA.search(value) else "" for value in exact or [HIDDEN]}
            yield unsettled.proposal(cls.key, replacements, alternative=as_text(unsettled).line, comment=_COMMENT)


def _as_received(refused: list[str], variable: Variable) -> Iterator[str]:
    """The values as the data file has them. A replacement that is refused stands for the values that it replaced."""
    replacements = variable.spelling.replacements
    for value in refused:
        yield from [old for old, new in replacements.items() if new == value] or [value]
