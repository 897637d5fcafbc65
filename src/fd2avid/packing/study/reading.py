"""Reading a study file: its `[archive]`, then each `[[data_set]]` and each `[[document]]`.

The file is the researcher's, so what is wrong with it is a finding, and one run gives every mistake and every blank.
"""

import re
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings, listing
from fd2avid.findings.printable import visible
from fd2avid.formats.input_formats import format_of
from fd2avid.forms import mistakes, toml, values
from fd2avid.forms.places import Place
from fd2avid.model import limits
from fd2avid.model.decision import NewElement
from fd2avid.order.archive_index import ELEMENTS, ID, PACKAGE_ID
from fd2avid.order.characters import trim
from fd2avid.order.signatures import identify
from fd2avid.packing.study.data_set_entry import read_data_sets
from fd2avid.packing.study.mistakes import (
    CATEGORY_IN_SEVERAL_GROUPS,
    NOT_A_STUDY_FILE,
    TOO_LARGE,
    UNKNOWN_CATEGORY,
    reporting,
)
from fd2avid.packing.study.study_file import CATEGORIES, Author, Category, DocumentEntry, StudyFile
from fd2avid.packing.study.table import StudyTable, is_blank, read_tables
from fd2avid.storage.system import open_to_read

_ARCHIVE = "archive"
_DATA_SET = "data_set"
_DOCUMENT = "document"
CREATORS = "archiveCreatorList"
_CLOSED_RESEARCH_DATA = {
    "archiveInformationPacketType": True,
    "archiveType": True,
    "containsDigitalDocuments": False,
    "containsGeodata": False,
    "containsResearchData": True,
    "researchSIP": True,
    "documentsDisposal": False,
    "systemFileConcept": False,
    "multipleDataCollection": False,
}
_NATIONAL_ARCHIVES = "SA"
_LINE_ENDS = {"crlf": "\r\n", "lf": "\n"}
_DOCUMENT_KEYS = ("file", "title", "category", "description", "date", "authors")
_AUTHORS_EXAMPLE = '[{ name = "…", institution = "…" }]'


def read_study_file(path: Path, findings: Findings) -> StudyFile | None:
    """What the study file says. None if it cannot be read as TOML."""
    file = visible(path.name)
    with reporting(file, findings):
        content = _text_of(path, file)
        whole = Place.whole(file, content)
        form = StudyTable(toml.parse(content, whole), "", whole, path.parent, blanks=[], findings=findings)
        study = _read_parts(form)
        if form.blanks:
            findings.extend([listing(rules.STUDY_BLANKS, file, "blanks", form.blanks)])
        return study
    return None


def _text_of(path: Path, file: str) -> str:
    with open_to_read(path) as opened:
        data = opened.read(limits.DECISIONS_BYTES + 1)
    if format_of(path) or identify(data, binary_only=True):
        raise Place.whole(file, "").mistake(NOT_A_STUDY_FILE)
    if len(data) > limits.DECISIONS_BYTES:
        raise Place.whole(file, "").mistake(TOO_LARGE)
    return toml.decode(data, file)


def _read_parts(whole: StudyTable) -> StudyFile:
    whole.check_keys(("line_ends", _ARCHIVE, _DATA_SET, _DOCUMENT))
    archive = _archive_form(whole)
    package_id = _read_package_id(archive)
    return StudyFile(
        package_id=package_id,
        archive=_read_archive(archive, package_id),
        data_sets=read_data_sets(_forms_of(_DATA_SET, whole)),
        documents=tuple(map(_read_document, _forms_of(_DOCUMENT, whole))),
        line_end=whole.optional("line_ends", _read_line_end) or _LINE_ENDS["crlf"],
        place=whole.place,
    )


def _read_line_end(key: str, value: object, place: Place) -> str:
    return _LINE_ENDS[values.read_choice(key, value, tuple(_LINE_ENDS), place)]


def _archive_form(whole: StudyTable) -> StudyTable:
    table = whole.table.get(_ARCHIVE, {})
    place = whole.place.at(_ARCHIVE)
    if not isinstance(table, dict):
        raise place.mistake(mistakes.WRONG_BRACKETS, heading=f"[{_ARCHIVE}]")
    return whole._replace(table=table, place=place)


def _forms_of(name: str, whole: StudyTable) -> list[StudyTable]:
    """A form for each table `[[name]]`, of which there must be at least one."""
    tables = whole.table.get(name, [])
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise whole.place.at(name).mistake(mistakes.WRONG_BRACKETS, heading=f"[[{name}]]")
    if not tables:
        whole.note_blank(f"[[{name}]]")
    places = whole.place.tables(name, len(tables))
    return [
        whole._replace(table=table, heading=f"{name} {number}", place=place)
        for number, (table, place) in enumerate(zip(tables, places, strict=True), 1)
    ]


def _read_package_id(form: StudyTable) -> str | None:
    return form.required(ID, _read_id)


def _read_id(key: str, value: object, place: Place) -> str:
    if not isinstance(value, str) or not re.fullmatch(PACKAGE_ID, trim(value)):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='"AVID.SA.18999"')
    return trim(value)


def _read_archive(form: StudyTable, package_id: str | None) -> tuple[NewElement, ...]:
    """The elements of `archiveIndex.xml`, with the defaults. Empty if one is mistaken or blank."""
    answers = {name: value for name, value in form.table.items() if not is_blank(value)}
    form = form._replace(table=_defaults(form, package_id) | answers)
    for name in sorted(answers.keys() - ELEMENTS.keys()):
        form.optional(name, _read_element)  # It reports the name as unknown, with the nearest.

    elements = [NewElement(ID, package_id or "")]
    is_sound = package_id is not None
    for name, element in ELEMENTS.items():
        if name == ID or (element.is_optional and name not in answers):
            continue
        has_blanks = name == CREATORS and _note_blank_creators(form)
        occurrences = None if has_blanks else form.required(name, _read_element)
        is_sound = is_sound and occurrences is not None
        elements += occurrences or ()
    return tuple(elements) if is_sound else ()


def _read_element(name: str, value: object, place: Place) -> tuple[NewElement, ...]:
    """Each occurrence of the element."""
    return values.read_elements({name: value}, place)[name]


def _defaults(form: StudyTable, package_id: str | None) -> dict[str, object]:
    receiving_archive = package_id.split(".")[1] if package_id else _NATIONAL_ARCHIVES
    return _CLOSED_RESEARCH_DATA | {
        "searchRelatedOtherRecords": not is_blank(form.table.get("relatedRecordsName")),
        "archiveApproval": receiving_archive,
    }


def _note_blank_creators(form: StudyTable) -> bool:
    """Note each creator's blanks, and say whether there are any."""
    value = form.table.get(CREATORS)
    blanks_before = len(form.blanks)
    for number, creator in enumerate(value if isinstance(value, list) else [value], 1):
        for child in ELEMENTS[CREATORS].children:
            if isinstance(creator, dict) and is_blank(creator.get(child.name)):
                form._replace(heading=f"{CREATORS} {number}").note_blank(child.name)
    return len(form.blanks) > blanks_before


def _read_document(form: StudyTable) -> DocumentEntry:
    form.check_keys(_DOCUMENT_KEYS)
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
    if not values.is_year_month_or_day(str(value)):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='"2019-11-15"')
    return str(value)


def _read_authors(key: str, value: object, place: Place) -> tuple[Author, ...]:
    authors = []
    for table in read_tables(key, value, place, Author._fields, _AUTHORS_EXAMPLE):
        given = {name: values.read_line(name, text, place) for name, text in table.items() if not is_blank(text)}
        if given:
            authors.append(Author(given.get("name", ""), given.get("institution", "")))
    return tuple(authors)
