"""`replace = { "ukendt" = "" }`: these values of a variable are replaced. An empty replacement is NULL."""

import re
from collections.abc import Iterator, Sequence

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope, ValueCounts
from fd2avid.decisions.actions.missing import as_null, as_user_code
from fd2avid.decisions.actions.notation import as_text
from fd2avid.decisions.proposal import Proposal, Proposals, Unsettled, as_they_stand, joined_by_variables
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import table_without_cpr_numbers
from fd2avid.findings.finding import HIDDEN
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import REPLACEMENTS, Question
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.kinds import NUMBERS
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
_HOLDS_DATA = re.compile(f"[1-9{HIDDEN}]")
"""A digit other than zero, or what may stand for one."""
_IN_NO_CODE = re.compile("['\n\r]")
"""What a metadata file may be unable to spell in a code, so that the AVID could not be exported as an FD."""
_COMMENT = Wording(
    'Correct the value after each =. With "", the value is left out.',
    'Ret værdien efter hvert =. Med "" udelades værdien.',
)
_ON_A_PAGE = {
    _COMMENT: Wording("Correct the value to the right.", "Ret værdien til højre."),
}


class ReplaceDecision(Decision):
    key = "replace"
    scopes = (Scope.VARIABLE,)
    question = Question(key, Wording("Replace values", "Erstat værdier"), REPLACEMENTS)
    goes_first = True  # A cell is replaced before it is read.
    plain_comments = _ON_A_PAGE
    value: dict[str, str]

    def read(self, value: object, place: Place) -> dict[str, str]:
        return values.read_replacements(self.key, value, place)

    def parts(self) -> list[str]:
        return list(self.value)

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        replacements = {**variable.spelling.replacements, **self.value}
        return variable._replace(spelling=variable.spelling._replace(replacements=replacements))

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        own = {old: count for old, count in counts.replaced.items() if old in self.value}
        return effect._replace(values=sum(own.values()), replaced=own) if own else None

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
        return HIDDEN if hide_values else table_without_cpr_numbers(self.value)

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        """For values that are not of their type, whatever keeps them. Only a person can say what to put instead.

        A value with digits stands for itself, so that it stays refused until it is corrected. A word among numbers
        becomes a user code, and any other makes its variable text.
        """
        data_set, variable = unsettled.data_set, unsettled.variable
        if unsettled.rule not in _ODD_VALUE or not (data_set and variable):
            return
        if unsettled.finding.file != data_set.data_file:
            return
        odd_values = as_they_stand(_as_received(unsettled.values, variable)) or [HIDDEN]
        is_replaced = variable.spelling.replacements.__contains__
        words = [value for value in odd_values if not (_HOLDS_DATA.search(value) or is_replaced(value))]
        is_among_numbers = variable.kind in NUMBERS and unsettled.seen.has_sound_values
        can_be_codes = is_among_numbers and not any(map(_IN_NO_CODE.search, words))
        if unsettled.has_more_values and not variable.user_ranges:
            yield from as_text(unsettled)
        elif words and not can_be_codes and not variable.user_ranges:
            yield from as_text(unsettled, as_null(words))
        else:
            for value in odd_values:
                if value in words:
                    yield as_user_code(unsettled, value)
                else:
                    yield unsettled.proposal(cls.key, {value: value}, comment=_COMMENT, part=value)

    @classmethod
    def join(cls, proposals: Sequence[Proposal], data_set: DataSet | None) -> list[Proposal]:
        return joined_by_variables(proposals)


def _as_received(refused: list[str], variable: Variable) -> Iterator[str]:
    """The values as the data file has them. A replacement that is refused stands for the values that it replaced."""
    replacements = variable.spelling.replacements
    for value in refused:
        yield from [old for old, new in replacements.items() if new == value] or [value]
