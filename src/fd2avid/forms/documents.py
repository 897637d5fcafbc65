"""The keys that describe a context document, in a study file and in a decisions file alike."""

from collections.abc import Callable, Mapping
from typing import Any

from fd2avid.findings.wording import Wording
from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import DATE, FILE, Groups, Question, SomeOf, Text
from fd2avid.model.arguments import NamedFile
from fd2avid.order.context_index import CATEGORIES, Author, Category, DocumentEntry
from fd2avid.order.index_questions import DOCUMENT_QUESTIONS, asking_for_a_date

REQUIRED = ("title", "category")
_AUTHORS_EXAMPLE = '[{ name = "…", institution = "…" }]'


def entry_of(document_id: int | None, file: NamedFile | None, answers: Mapping[str, Any]) -> DocumentEntry:
    """The document with what `READERS` made of each key. A key that is absent or None is left empty."""
    return DocumentEntry(
        id=document_id,
        file=file,
        title=answers.get("title") or "",
        categories=answers.get("category") or (),
        description=answers.get("description") or "",
        date=answers.get("date") or "",
        authors=answers.get("authors") or (),
    )


def _read_categories(key: str, value: object, place: Place) -> tuple[Category, ...]:
    written = values.as_list(value)
    names = [values.read_text(key, name, place, example='"researchProtocol"') for name in written]
    chosen = {_category_named(name, place) for name in names}
    return tuple(category for category in CATEGORIES if category in chosen)


def _category_named(name: str, place: Place) -> Category:
    matching = [category for category in CATEGORIES if name in (category.element, "/".join(category))]
    if not matching:
        known = (category.element for category in CATEGORIES)
        raise place.misspelling(mistakes.UNKNOWN_CATEGORY, name, known, found=name)
    if len(matching) > 1:
        raise place.mistake(mistakes.CATEGORY_IN_SEVERAL_GROUPS, found=name, known=", ".join(map("/".join, matching)))
    return matching[0]


def _read_date(key: str, value: object, place: Place) -> str:
    if not values.is_year_month_or_day(str(value)):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='"2019-11-15"')
    return str(value)


def _read_authors(key: str, value: object, place: Place) -> tuple[Author, ...]:
    authors = []
    for table in values.read_tables(key, value, place, Author._fields, _AUTHORS_EXAMPLE):
        given = {name: values.read_line(name, text, place) for name, text in table.items() if not values.is_blank(text)}
        if given:
            authors.append(Author(given.get("name", ""), given.get("institution", "")))
    return tuple(authors)


READERS: dict[str, Callable[[str, object, Place], object]] = {
    "title": values.read_line,
    "category": _read_categories,
    "description": values.read_text,
    "date": _read_date,
    "authors": _read_authors,
}
"""The function that reads each key, given the key, its value and its place."""

_OF_A_RESEARCHER = {
    "researchProjectDescription": Wording("Description of the project", "Projektbeskrivelse"),
    "researchQuestionnaire": Wording("Questionnaire or interview guide", "Spørgeskema eller interviewguide"),
    "researchProtocol": Wording("Protocol or report on the method", "Protokol eller metoderapport"),
    "researchPublication": Wording("Publication", "Publikation"),
    "archivalProvisions": Wording("The archive's terms for the delivery", "Arkivets afleveringsbestemmelse"),
    "researchInformationOther": Wording("Anything else on the research", "Andet om forskningen"),
}
_OF_THE_ARCHIVE = {
    "archivalTestNotes": Wording("The archive's test notes", "Arkivets testnoter"),
    "archivistNotes": Wording("The archivist's notes", "Arkivarens noter"),
    "archivalMigrationInformation": Wording("The archive's notes on conversion", "Arkivets noter om konvertering"),
}
_AUTHOR = (Question("name", Wording("Name", "Navn")), Question("institution", Wording("Institution", "Institution")))


def _questions(usual_categories: Mapping[str, Wording]) -> tuple[Question, ...]:
    """The question for the file, and for each key of `READERS`. The usual categories are offered first."""
    elements = [category.element for category in CATEGORIES]
    names = [each.element if elements.count(each.element) == 1 else "/".join(each) for each in CATEGORIES]
    categories = SomeOf({name: usual_categories.get(name, Wording(name, name)) for name in (*usual_categories, *names)})
    asked = (
        Question("title", DOCUMENT_QUESTIONS["documentTitle"]),
        Question("category", Wording("What kind of document is it?", "Hvilken slags dokument er det?"), categories),
        Question("description", DOCUMENT_QUESTIONS["documentDescription"], Text(is_long=True)),
        Question("date", asking_for_a_date(*DOCUMENT_QUESTIONS["documentDate"]), DATE),
        Question("authors", DOCUMENT_QUESTIONS["authorName"], Groups(_AUTHOR)),
    )
    by_key = {question.key: question for question in asked}
    file = Question("file", Wording("Which file is the document?", "Hvilken fil er dokumentet?"), FILE)
    return file, *(by_key.get(key, Question(key, Wording(key, key))) for key in READERS)


QUESTIONS = _questions(_OF_A_RESEARCHER | _OF_THE_ARCHIVE)
QUESTIONS_TO_THE_ARCHIVE = _questions(_OF_THE_ARCHIVE | _OF_A_RESEARCHER)
