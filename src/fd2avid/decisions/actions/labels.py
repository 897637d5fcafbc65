"""`labels = { "A" = "Uoplyst" }`: gives or replaces the labels of codes. A data set's are for its missing values."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope, ValueCounts
from fd2avid.decisions.actions.missing import decided_codes_of, with_code_changes
from fd2avid.decisions.proposal import BLANK, Proposal, Proposals, Unsettled, as_they_stand, joined
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import table_without_cpr_numbers, without_cpr_numbers
from fd2avid.findings.finding import HIDDEN
from fd2avid.findings.wording import Wording
from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import LABELS, Question
from fd2avid.model.data_set import Code, DataSet, Variable
from fd2avid.model.kinds import CODABLE, NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.patterns import XSD_DECIMAL
from fd2avid.model.remarks import LABELLED, counted, quoted, where_it_said

_COMMENT = Wording("Write what each code means.", "Skriv, hvad hver kode betyder.")
_ON_LETTERS = _COMMENT.followed_by(
    Wording(
        'If the letters are answers, and stand for no missing value, decide notation = "string" for their variables '
        'instead. If they are from SAS or Stata and nobody knows their meaning, decide system = "SAS" or "Stata".',
        'Er bogstaverne svar og ikke manglende værdier, så beslut i stedet notation = "string" for deres variable. '
        'Er de fra SAS eller Stata, og kender ingen deres betydning, så beslut system = "SAS" eller "Stata".',
    )
)
_ON_A_PAGE = {
    _ON_LETTERS: _COMMENT.followed_by(
        Wording(
            "If the letters are answers, change the type to text instead. If they are from SAS or Stata and nobody "
            "knows their meaning, name that program instead.",
            "Er bogstaverne svar, så skift i stedet datatypen til tekst. Er de fra SAS eller Stata, og kender ingen "
            "deres betydning, så angiv i stedet programmet.",
        )
    ),
}


class LabelsDecision(Decision):
    key = "labels"
    scopes = (Scope.DATA_SET, Scope.VARIABLE)
    question = Question(key, Wording("Explain codes", "Forklar koder"), LABELS)
    plain_comments = _ON_A_PAGE
    value: dict[str, str]

    def read(self, value: object, place: Place) -> dict[str, str]:
        if value == {}:
            raise place.mistake(mistakes.EMPTY, key=self.key)
        return values.read_labels(self.key, value, place)

    def parts(self) -> list[str]:
        return list(self.value)

    def change_variable(self, variable: Variable, report: Report) -> Variable:
        if self.variable is None and variable.kind not in CODABLE:
            return variable
        codes = decided_codes_of(variable, self.key, report)
        if self.variable is None:
            codes = codes._replace(labels_of_missing_codes={**codes.labels_of_missing_codes, **self.value})
        else:
            codes = codes._replace(labels={**codes.labels, **self.value})
        return variable._replace(decided_codes=codes)

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        is_of_data_set = self.variable is None
        labelled = [change for change in counts.code_changes if change.label and change.decided in self.value]
        own = [change for change in labelled if change.is_of_data_set == is_of_data_set]
        return with_code_changes(effect, own, counts)

    def remark(self, effect: Effect) -> str:
        """What each code means. The old labels are each variable's own, so a data set's remark has none."""
        meanings = {}
        for change in effect.code_changes:
            meaning = f"{quoted(change.value)} betyder {quoted(change.label)}"
            has_old_label = change.old_label and effect.variable is not None
            meanings[change.decided] = f"{meaning}, {where_it_said(change.old_label)}" if has_old_label else meaning
        return f"{LABELLED} {'; '.join(meanings.values())} ({counted(effect.values, 'værdi', 'værdier')})."

    def note(self, effect: Effect) -> Note:
        codes = dict.fromkeys(change.decided for change in effect.code_changes)
        return rules.DECIDED_LABELS, {"values": ", ".join(f"'{code}' = '{self.value[code]}'" for code in codes)}

    def for_receipt(self, hide_values: bool) -> object:
        return HIDDEN if hide_values else table_without_cpr_numbers(self.value)

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        """A blank label for each code that needs one. Each code has its own proposal, until they are joined."""
        finding, rule, data_set = unsettled.finding, unsettled.rule, unsettled.data_set
        if not data_set:
            return
        if rule is rules.CODE_WITH_TWO_LABELS:
            name, code = finding.details["name"], finding.details["code"]
            if users := tuple(variable.name for variable in data_set.variables if variable.code_list == name):
                yield Proposal(cls.key, {code: BLANK}, data_set.name, users, comment=_COMMENT, part=(code, name))
            return
        comment = _ON_LETTERS if rule is rules.LETTERS_IN_A_NUMBER else _COMMENT
        for code in as_they_stand(_unlabelled_codes(unsettled)):
            yield unsettled.proposal(cls.key, {code: BLANK}, comment=comment, part=code)

    @classmethod
    def join(cls, proposals: Sequence[Proposal], data_set: DataSet | None) -> list[Proposal]:
        """One for each set of variables that lack the same labels.

        A code is labelled for the whole data set unless that would replace a label which some variable has for it.
        """
        assert data_set
        listed = {code.value for codes in data_set.code_lists.values() for code in codes}
        # A listed user code may be spelt otherwise than the one that lacks a label, as 09 is.
        lists_user_codes = any(
            variable.code_list and (variable.user_codes or variable.user_ranges) for variable in data_set.variables
        )
        by_code = []
        for proposal in super().join(proposals, data_set):
            [code] = proposal.value
            is_special = SPECIAL_CODE.fullmatch(code)
            may_have_a_label = code in listed or (lists_user_codes and not is_special)
            by_code.append(proposal if may_have_a_label else proposal._replace(variables=()))
        together = joined(by_code, lambda proposal: proposal.variables)
        return [proposal._replace(value=dict(sorted(proposal.value.items()))) for proposal in together]


def _unlabelled_codes(unsettled: Unsettled) -> Sequence[str]:
    """The missing-value codes that a finding wants explained."""
    if not (unsettled.variable and unsettled.data_set):
        return ()
    lacks_only_those = unsettled.rule is rules.UNDESCRIBED_CODES and not unsettled.seen.has_other_unlisted_values
    if unsettled.rule in (rules.LETTERS_IN_A_NUMBER, rules.SPECIAL_CODE_NOT_LISTED) or lacks_only_those:
        return unsettled.seen.unlisted_special_codes
    if unsettled.rule is rules.USER_CODE_NOT_LISTED:
        return _unlisted_user_codes(unsettled.variable, unsettled.data_set)
    return ()


def _unlisted_user_codes(variable: Variable, data_set: DataSet) -> list[str]:
    """The user codes that the variable's list lacks, as they are written."""
    listed = _values_of(data_set.code_lists.get(variable.code_list or "", ()), variable.kind)
    return [without_cpr_numbers(code) for code in variable.user_codes if _value_of(code, variable.kind) not in listed]


@lru_cache(maxsize=16)  # For speed: thousands of variables may share one long list.
def _values_of(codes: tuple[Code, ...], kind: Kind) -> frozenset[Decimal | str]:
    return frozenset(_value_of(code.value, kind) for code in codes)


def _value_of(code: str, kind: Kind) -> Decimal | str:
    """What a code stands for. In a number, 09 and 9,0 are 9."""
    number = code.replace(",", ".")
    return Decimal(number) if kind in NUMBERS and re.fullmatch(XSD_DECIMAL, number) else code
