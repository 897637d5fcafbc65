"""`key = ["id", "år"]`: replaces the key that a data set is declared with. An empty list takes it away."""

from collections.abc import Sequence

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope
from fd2avid.decisions.proposal import Proposal, Proposals, Unsettled
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import Question, SomeOf
from fd2avid.model.data_set import DataSet
from fd2avid.model.remarks import counted, quoted, where_it_said
from fd2avid.order import sql
from fd2avid.order.conventions import split_names

_TAG = "NØGLEVARIABEL"
_COMMENT = Wording(
    "With [], the rows are numbered. If you know the variables that tell the rows apart, name those.",
    "Med [] nummereres rækkerne. Kender du de variable, der entydigt identificerer en række, så angiv dem.",
)
_ON_A_PAGE = {
    _COMMENT: Wording(
        "If you know the variables that tell the rows apart, tick those.",
        "Kender du de variable, der entydigt identificerer en række, så sæt kryds ved dem.",
    ),
}


class KeyDecision(Decision):
    key = "key"
    scopes = (Scope.DATA_SET,)
    question = Question(
        key,
        Wording("Change the key", "Skift nøglevariable"),
        SomeOf("variables"),
        Wording("With none, the rows are numbered.", "Vælges ingen, nummereres rækkerne."),
    )
    stands_in_for = (_TAG,)
    plain_comments = _ON_A_PAGE
    value: tuple[str, ...]

    def read(self, value: object, place: Place) -> tuple[str, ...]:
        return values.read_names(self.key, value, place)

    def change_data_set(self, data_set: DataSet, report: Report) -> DataSet:
        return data_set._replace(key=self.numbers_of(self.value, data_set, report) or ())

    def restates(self, declared: Sequence[str]) -> bool:
        return list(map(sql.folded, split_names(" ".join(declared)))) == list(map(sql.folded, self.value))

    def remark(self, effect: Effect) -> str:
        done = f"sat til {quoted(' '.join(self.value))}" if self.value else "ophævet"
        return f"Nøglen er {done}, {where_it_said(effect.declared)} ({counted(effect.values, 'række', 'rækker')})."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_KEY, {"names": " ".join(self.value), "declared": effect.declared}

    def for_receipt(self, hide_values: bool) -> list[str]:
        return list(map(names_without_cpr_numbers, self.value))

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        """No key, since only row numbers are sure to be unique."""
        rule, data_set = unsettled.rule, unsettled.data_set
        is_misnamed = rule is rules.UNKNOWN_VARIABLE and unsettled.finding.details.get("tag") == _TAG
        if data_set and (is_misnamed or rule in (rules.REPEATED_KEY, rules.MISSING_KEY)):
            yield Proposal(cls.key, [], data_set.name, comment=_COMMENT)

    @classmethod
    def makes_needless(cls, proposal: Proposal, other: Proposal) -> bool:
        return other.findings[0].rule in (rules.SPECIAL_CODE_IN_A_KEY.name, rules.KEY_SPELLING.name)
