"""`documents = "convert"`: context documents that are PDF files, or pictures that 5.E forbids, become TIFF files."""

from fd2avid.decisions.action import Decision, Effect, Note, Scope
from fd2avid.decisions.proposal import Proposal, Proposals, Unsettled
from fd2avid.documents.formats import is_settled_by_converting
from fd2avid.findings import rules
from fd2avid.findings.wording import Wording
from fd2avid.forms import values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import OneOf, Question

_CONVERT = "convert"


class DocumentsDecision(Decision):
    key = "documents"
    scopes = (Scope.PACKAGE,)
    question = Question(
        key,
        Wording("Convert forbidden documents", "Konvertér ikke-tilladte dokumenter"),
        OneOf({_CONVERT: Wording("Make TIFF of PDF files and pictures", "Dan TIFF af PDF-filer og billeder")}),
    )
    value: str

    def read(self, value: object, place: Place) -> str:
        return values.read_choice(self.key, value, (_CONVERT,), place)

    def converts_documents(self) -> bool:
        return True

    def remark(self, effect: Effect) -> str:
        return f"Dokumentet var afleveret som {effect.declared} og er konverteret til TIFF efter 5.E."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_CONVERSION, {"id": effect.element, "declared": effect.declared}

    def for_receipt(self, hide_values: bool) -> str:
        return self.value

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        if is_settled_by_converting(unsettled.finding):
            yield Proposal(cls.key, _CONVERT)
