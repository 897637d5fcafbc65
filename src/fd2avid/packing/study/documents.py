"""The study file's `[[document]]` tables. Each describes its document, or has its ID in the caseworker's index."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import partial

from fd2avid.findings import rules
from fd2avid.findings.wording import Wording
from fd2avid.forms import documents, mistakes
from fd2avid.forms.places import Place
from fd2avid.forms.questions import OneOf, Question
from fd2avid.forms.values import is_blank
from fd2avid.order.context_index import DocumentEntry
from fd2avid.order.index_files import IndexFile
from fd2avid.packing.indices import documents_in
from fd2avid.packing.study.data_set_entry import misplaced_key
from fd2avid.packing.study.table import StudyTable

ID = Question(
    "id",
    Wording("Which document on the caseworker's list is it?", "Hvilket dokument på sagsbehandlerens liste er det?"),
    OneOf("documents", is_a_number=True),
)
_KEYS = [question.key for question in (*documents.QUESTIONS, ID)]
_ID_WITHOUT_AN_INDEX = Wording(
    "'{key}' is a document's ID in the caseworker's contextDocumentationIndex.xml. Name that file as 'documents' under "
    "[indices], or remove '{key}'.",
    "'{key}' er et dokuments ID i sagsbehandlerens contextDocumentationIndex.xml. Angiv den fil som 'documents' under "
    "[indices], eller fjern '{key}'.",
)
_DESCRIBED_TWICE = Wording(
    "The file that 'documents' under [indices] names describes each document already. Remove '{key}', so that only "
    "'id' and 'file' are left.",
    "Den fil, som 'documents' under [indices] angiver, beskriver allerede hvert dokument. Fjern '{key}', så kun 'id' "
    "og 'file' er tilbage.",
)
_UNKNOWN_ID = Wording(
    "The caseworker's index has no document with the ID {found}. Its IDs are: {known}. If it lacks a document, ask the "
    "caseworker.",
    "Sagsbehandlerens indeksfil har intet dokument med ID {found}. Dens ID'er er: {known}. Hvis den mangler et "
    "dokument, så spørg sagsbehandleren.",
)
_ID_TAKEN = Wording(
    "Another [[document]] has id = {found}. A document has one file, so give each its own ID, or join the files.",
    "Et andet [[document]] har id = {found}. Et dokument har én fil, så giv hvert sit eget ID, eller slå filerne "
    "sammen.",
)


def read_described_documents(forms: Sequence[StudyTable]) -> tuple[DocumentEntry, ...]:
    """The documents of a study file that describes them itself."""
    return tuple(_read_described_document(number, form) for number, form in enumerate(forms, 1))


def read_listed_documents(
    forms: Sequence[StudyTable], index: IndexFile | None, whole: StudyTable
) -> tuple[DocumentEntry, ...]:
    """The documents of the caseworker's index, which is None if it cannot be used. They are sorted by their IDs."""
    titles = dict(documents_in(index)) if index else {}
    forms_by_id: dict[int, StudyTable] = {}
    entries = []
    for form in forms:
        form.check_keys(_KEYS, misplaced_key)
        for key in documents.READERS:
            form.refuse(key, _DESCRIBED_TWICE)
        document_id = form.required("id", partial(_read_id, listed=titles, taken=forms_by_id))
        if document_id is not None:
            forms_by_id[document_id] = form
        entries.append(DocumentEntry(document_id, form.optional("file", form.read_file)))
    if index:
        _report_documents_without_a_file(titles, forms_by_id, index.path, whole)
    return tuple(sorted(entries, key=lambda entry: entry.id or 0))


def _read_id(key: str, value: object, place: Place, listed: Collection[int], taken: Collection[int]) -> int:
    """A document's ID, with or without quotes. If none are `listed`, the index could not be read, and any will do."""
    if not re.fullmatch("[0-9]{1,12}", str(value)):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example="1")
    document_id = int(str(value))
    if listed and document_id not in listed:
        raise place.mistake(_UNKNOWN_ID, found=document_id, known=", ".join(map(str, listed)))
    if document_id in taken:
        raise place.mistake(_ID_TAKEN, found=document_id)
    return document_id


def _report_documents_without_a_file(
    titles: Mapping[int, str], forms_by_id: Mapping[int, StudyTable], index: str, whole: StudyTable
) -> None:
    for document_id, title in titles.items():
        form = forms_by_id.get(document_id)
        if form is None or is_blank(form.table.get("file")):
            line = form.place.start if form else None
            details = {"title": title, "id": str(document_id), "index": index}
            whole.findings.add(rules.DOCUMENT_WITHOUT_FILE, whole.place.file, line, **details)


def _read_described_document(number: int, form: StudyTable) -> DocumentEntry:
    form.check_keys(_KEYS, misplaced_key)
    form.refuse("id", _ID_WITHOUT_AN_INDEX)
    file = form.required("file", form.read_file)
    answers = {
        key: form.required(key, read) if key in documents.REQUIRED else form.optional(key, read)
        for key, read in documents.READERS.items()
    }
    return documents.entry_of(number, file, answers)
