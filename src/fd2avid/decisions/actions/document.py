"""`document = { file = "noter.pdf", title = "Testnoter", category = "archivalTestNotes" }`: adds a context document."""

import hashlib

from fd2avid.decisions.action import AddedDocument, Decision, Effect, Note, Scope
from fd2avid.decisions.proposal import Proposals, Unsettled
from fd2avid.findings import rules
from fd2avid.findings.cpr_numbers import table_without_cpr_numbers
from fd2avid.findings.printable import visible
from fd2avid.findings.wording import Wording
from fd2avid.forms import documents, mistakes, values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import Group, Question
from fd2avid.order.context_index import DocumentEntry
from fd2avid.storage.source import chunks_of

_FILE = "file"
_EXAMPLE = '{ file = "noter.pdf", title = "Testnoter", category = "archivalTestNotes" }'


class DocumentDecision(Decision):
    key = "document"
    scopes = (Scope.PACKAGE,)
    question = Question(
        key,
        Wording("Add a document of the archive's own", "Tilføj et af arkivets egne dokumenter"),
        Group(documents.QUESTIONS_TO_THE_ARCHIVE),
    )
    value: DocumentEntry

    def read(self, value: object, place: Place) -> DocumentEntry:
        if not isinstance(value, dict):
            raise place.mistake(mistakes.WRONG_FORM, key=self.key, example=_EXAMPLE)
        values.refuse_unknown_keys(value, (_FILE, *documents.READERS), place)
        given = {key: answer for key, answer in value.items() if not values.is_blank(answer)}
        for key in (_FILE, *documents.REQUIRED):
            if key not in given:
                raise place.at(key).mistake(mistakes.NEEDS_KEY, key=self.key, other=key)
        self._file = values.read_file(_FILE, given.pop(_FILE), place.at(_FILE), self.entry.folder)
        digest = hashlib.sha256()
        for chunk in chunks_of(self._file.path):
            digest.update(chunk)
        self._sha256 = digest.hexdigest()
        answers = {key: documents.READERS[key](key, answer, place.at(key)) for key, answer in given.items()}
        return documents.entry_of(None, self._file, answers)

    def parts(self) -> list[str]:
        return [str(self._file.path)]

    def added_document(self) -> AddedDocument:
        return AddedDocument(self.value, self._sha256)

    def remark(self, effect: Effect) -> str:
        return "Dokumentet er tilføjet af arkivet og var ikke med i afleveringen."

    def note(self, effect: Effect) -> Note:
        return rules.DECIDED_DOCUMENT, {"title": self.value.title, "name": self._file.name, "id": effect.element}

    def for_receipt(self, hide_values: bool) -> dict[str, object]:
        texts = table_without_cpr_numbers({_FILE: visible(self._file.name), "title": self.value.title})
        return {**texts, "category": list(map("/".join, self.value.categories)), "sha256": self._sha256}

    @classmethod
    def propose(cls, unsettled: Unsettled) -> Proposals:
        return ()  # No finding asks for the archive's own documents.
