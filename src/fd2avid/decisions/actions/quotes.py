"""`quotes = "as-written"`: a quoted value over several lines is one value, even if its lines look like records."""

from fd2avid.decisions.action import Decision, Effect, Note, Report, Scope, ValueCounts
from fd2avid.decisions.proposal import BLANK, Proposal, Proposals, Unsettled
from fd2avid.findings import rules
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import OneOf, Question
from fd2avid.model.data_set import DataSet
from fd2avid.model.remarks import counted

_COMMENT = Wording(
    'Look at each of these values in the data file. If every one is meant as one value, write "as-written". If the '
    "lines of any are records, the depositor must mend the file.",
    'Se på hver af disse værdier i datafilen. Er de alle ment som én værdi, så skriv "as-written". Er linjerne i '
    "nogen af dem rækker, må den afleverende myndighed rette filen.",
)
_ON_A_PAGE = {
    _COMMENT: Wording(
        "Look at each of these values. If the lines of any are records, the depositor must mend the file.",
        "Se på hver af disse værdier. Er linjerne i nogen af dem rækker, må den, der afleverer, rette filen.",
    ),
}


class QuotesDecision(Decision):
    key = "quotes"
    scopes = (Scope.DATA_SET,)
    question = Question(
        key,
        Wording("Take quoted values as written", "Læs værdier i anførselstegn som skrevet"),
        OneOf(
            {"as-written": Wording("Each is one value, with its line breaks", "Hver er én værdi med sine linjeskift")}
        ),
    )
    plain_comments = _ON_A_PAGE
    value: str

    def read(self, value: object, place: Place) -> str:
        return values.read_choice(self.key, value, ("as-written",), place)

    def change_data_set(self, data_set: DataSet, report: Report) -> DataSet:
        return data_set._replace(has_quotes_as_written=True)

    def count(self, effect: Effect, counts: ValueCounts) -> Effect | None:
        return effect._replace(values=counts.decided_values) if counts.decided_values else None

    def remark(self, effect: Effect) -> str:
        touched = counted(effect.values, "værdi", "værdier")
        return f"Tekst i anførselstegn, hvis linjer ligner rækker, er læst som én værdi med linjeskift ({touched})."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_QUOTES, {}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        """A blank, since the decision would swallow rows if the quotation marks are stray."""
        if unsettled.rule is rules.QUOTE_SPANS_RECORDS and unsettled.data_set:
            yield Proposal(cls.key, BLANK, unsettled.data_set.name, comment=_COMMENT)
