"""Each `[[document]]`."""

from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.forms.values import is_year_month_or_day
from fd2avid.packing.study.categories import CATEGORIES
from fd2avid.packing.study.form import StudyTable, is_blank, read_tables
from fd2avid.packing.study.mistakes import CATEGORY_IN_SEVERAL_GROUPS, UNKNOWN_CATEGORY
from fd2avid.packing.study.study_file import Author, Category, DocumentEntry

_KEYS = ("file", "title", "category", "description", "date", "authors")
_AUTHORS_EXAMPLE = '[{ name = "…", institution = "…" }]'


def read_document(form: StudyTable) -> DocumentEntry:
    form.check_keys(_KEYS)
    return DocumentEntry(
        file=form.required("file", form.read_file),
        title=form.required("title", values.read_line) or "",
        categories=form.required("category", _read_categories) or (),
        description=form.optional("description", values.read_text) or "",
        date=form.optional("date", _read_date) or "",
        authors=form.optional("authors", _read_authors) or (),
    )


def _read_categories(key: str, value: object, place: Place) -> tuple[Category, ...]:
    written = value if isinstance(value, list) else [value]
    names = [values.read_text(key, name, place, example='"researchProtocol"') for name in written]
    chosen = {_category_named(name, place) for name in names}
    return tuple(category for category in CATEGORIES if category in chosen)


def _category_named(name: str, place: Place) -> Category:
    matching = [category for category in CATEGORIES if name in (category.element, "/".join(category))]
    if not matching:
        raise place.misspelling(UNKNOWN_CATEGORY, name, (category.element for category in CATEGORIES), found=name)
    if len(matching) > 1:
        raise place.mistake(CATEGORY_IN_SEVERAL_GROUPS, found=name, known=", ".join(map("/".join, matching)))
    return matching[0]


def _read_date(key: str, value: object, place: Place) -> str:
    if not is_year_month_or_day(str(value)):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='"2019-11-15"')
    return str(value)


def _read_authors(key: str, value: object, place: Place) -> tuple[Author, ...]:
    authors = []
    for table in read_tables(key, value, place, Author._fields, _AUTHORS_EXAMPLE):
        given = {name: values.read_line(name, text, place) for name, text in table.items() if not is_blank(text)}
        if given:
            authors.append(Author(given.get("name", ""), given.get("institution", "")))
    return tuple(authors)
