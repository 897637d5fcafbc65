"""Reading a study file: its `[archive]`, then each `[[data_set]]` and each `[[document]]`.

The file is the researcher's, so what is wrong with it is a finding, and one run gives every mistake and every blank.
A data set's variables are looked up later, when its file is open.
"""

import os
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings, listing
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.printable import visible
from fd2avid.formats.data_file import DataRequest
from fd2avid.formats.input_formats import FORMAT_KEYS, FORMATS_BY_SUFFIX, SELECTORS, format_of
from fd2avid.forms import mistakes, toml, values
from fd2avid.forms.places import MistakeInFile, Place
from fd2avid.forms.suggestions import Suggestions
from fd2avid.model import limits
from fd2avid.model.arguments import NamedFile
from fd2avid.model.data_set import Reference
from fd2avid.model.decision import NewElement
from fd2avid.order import sql
from fd2avid.order.archive_index import ELEMENTS, ID, PACKAGE_ID
from fd2avid.order.characters import trim
from fd2avid.order.settings import codec_name
from fd2avid.order.signatures import identify
from fd2avid.packing.study.mistakes import (
    CATEGORY_IN_SEVERAL_GROUPS,
    NAME_TAKEN,
    NO_SUCH_FILE,
    NOT_A_STUDY_FILE,
    NOT_FOR_THIS_FILE,
    TOO_LARGE,
    UNKNOWN_CATEGORY,
    UNKNOWN_DATA_SET,
    UNKNOWN_ENCODING,
    reporting,
)
from fd2avid.packing.study.study_file import CATEGORIES, Author, Category, DataSetEntry, DocumentEntry, StudyFile
from fd2avid.storage.system import open_to_read

_Answer = TypeVar("_Answer")
_Read = Callable[[str, Any, Place], _Answer]
"""A function that reads a value, given its key and its place. Raises `MistakeInFile` if the value will not do."""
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
_DATA_SET_KEYS = ("file", "name", "description", "descriptions", "key", "references", *FORMAT_KEYS, "notations")
_REFERENCE_KEYS = ("variables", "data_set", "key")
_REFERENCE_EXAMPLE = '[{ variables = ["sø"], data_set = "Søer", key = ["nr"] }]'
_DOCUMENT_KEYS = ("file", "title", "category", "description", "date", "authors")
_AUTHORS_EXAMPLE = '[{ name = "…", institution = "…" }]'


class _StudyTable(NamedTuple):
    """One table of a study file, read as a form: every mistake and every blank is noted, and the reading goes on."""

    table: dict[str, Any]
    heading: str
    """How the list of blanks names the table, such as `document 2`."""
    place: Place
    folder: Path
    """The folder in which relative paths start."""
    blanks: list[str]
    """The blanks of the whole file, so far."""
    findings: Findings

    def check_keys(self, known: Collection[str]) -> None:
        for key in self.table:
            if key not in known:
                with reporting(self.place.file, self.findings):
                    raise _unknown_key(key, known, self.place)

    def optional(self, key: str, read: _Read[_Answer]) -> _Answer | None:
        """The answer as `read` gives it. None if it is blank or mistaken."""
        if not _is_blank(self.table.get(key)):
            with reporting(self.place.file, self.findings):
                return read(key, self.table[key], self.place.at(key))
        return None

    def required(self, key: str, read: _Read[_Answer]) -> _Answer | None:
        """The answer as `optional` gives it, after noting the key if it is blank."""
        if _is_blank(self.table.get(key)):
            self.note_blank(key)
        return self.optional(key, read)

    def note_blank(self, key: str) -> None:
        self.blanks.append(f"{key} ({self.heading})" if self.heading else key)

    def read_file(self, key: str, value: object, place: Place) -> NamedFile:
        """A file that exists. Its name is not archived, so it is taken as it stands."""
        if not isinstance(value, str):
            raise place.mistake(mistakes.WRONG_FORM, key=key, example='"…"')
        path = self.folder / os.path.expanduser(value) if "\0" not in value else self.folder
        if not os.path.isfile(path):
            raise place.mistake(NO_SUCH_FILE, found=value)
        return NamedFile(path.absolute(), value)


def read_study_file(path: Path, findings: Findings) -> StudyFile | None:
    """What the study file says. None if it cannot be read as TOML."""
    file = visible(path.name)
    with reporting(file, findings):
        content = _text_of(path, file)
        whole = Place.whole(file, content)
        form = _StudyTable(toml.parse(content, whole), "", whole, path.parent, blanks=[], findings=findings)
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


def _read_parts(whole: _StudyTable) -> StudyFile:
    whole.check_keys((_ARCHIVE, _DATA_SET, _DOCUMENT))
    archive = _archive_form(whole)
    package_id = _read_package_id(archive)
    return StudyFile(
        package_id=package_id,
        archive=_read_archive(archive, package_id),
        data_sets=_read_data_sets(_forms_of(_DATA_SET, whole)),
        documents=tuple(map(_read_document, _forms_of(_DOCUMENT, whole))),
        place=whole.place,
    )


def _archive_form(whole: _StudyTable) -> _StudyTable:
    table = whole.table.get(_ARCHIVE, {})
    place = whole.place.at(_ARCHIVE)
    if not isinstance(table, dict):
        raise place.mistake(mistakes.WRONG_BRACKETS, heading=f"[{_ARCHIVE}]")
    return whole._replace(table=table, place=place)


def _forms_of(name: str, whole: _StudyTable) -> list[_StudyTable]:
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


def _read_package_id(form: _StudyTable) -> str | None:
    return form.required(ID, _read_id)


def _read_id(key: str, value: object, place: Place) -> str:
    if not isinstance(value, str) or not re.fullmatch(PACKAGE_ID, trim(value)):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='"AVID.SA.18999"')
    return trim(value)


def _read_archive(form: _StudyTable, package_id: str | None) -> tuple[NewElement, ...]:
    """The elements of `archiveIndex.xml`, with the defaults. Empty if one is mistaken or blank."""
    answers = {name: value for name, value in form.table.items() if not _is_blank(value)}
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


def _defaults(form: _StudyTable, package_id: str | None) -> dict[str, object]:
    receiving_archive = package_id.split(".")[1] if package_id else _NATIONAL_ARCHIVES
    return _CLOSED_RESEARCH_DATA | {
        "searchRelatedOtherRecords": not _is_blank(form.table.get("relatedRecordsName")),
        "archiveApproval": receiving_archive,
    }


def _note_blank_creators(form: _StudyTable) -> bool:
    """Note each creator's blanks, and say whether there are any."""
    value = form.table.get(CREATORS)
    blanks_before = len(form.blanks)
    for number, creator in enumerate(value if isinstance(value, list) else [value], 1):
        for child in ELEMENTS[CREATORS].children:
            if isinstance(creator, dict) and _is_blank(creator.get(child.name)):
                form._replace(heading=f"{CREATORS} {number}").note_blank(child.name)
    return len(form.blanks) > blanks_before


def _read_data_sets(forms: Sequence[_StudyTable]) -> tuple[DataSetEntry, ...]:
    entries = tuple(map(_read_data_set, forms))
    suggestions = Suggestions(entry.name for entry in entries)
    first_by_name = {sql.folded(entry.name): entry for entry in reversed(entries)}
    for entry, form in zip(entries, forms, strict=True):
        with reporting(form.place.file, form.findings):
            if entry.name and first_by_name[sql.folded(entry.name)] is not entry:
                raise entry.place.at("name").mistake(NAME_TAKEN, found=entry.name)
        for target in (reference.target for reference in entry.references):
            with reporting(form.place.file, form.findings):
                if sql.folded(target) not in first_by_name:
                    raise entry.place.at("references").misspelling(UNKNOWN_DATA_SET, target, suggestions, found=target)
    return entries


def _read_data_set(form: _StudyTable) -> DataSetEntry:
    form.check_keys(_DATA_SET_KEYS)
    descriptions = form.optional("descriptions", _read_descriptions) or {}
    return DataSetEntry(
        data=_read_request(form, frozenset(descriptions)),
        name=form.required("name", values.read_line) or "",
        description=form.required("description", values.read_line) or "",
        descriptions=descriptions,
        notations=form.optional("notations", _read_notations) or {},
        key=form.optional("key", _read_names) or (),
        references=form.optional("references", _read_references) or (),
        place=form.place,
    )


def _read_request(form: _StudyTable, expected_names: frozenset[str]) -> DataRequest | None:
    """Where a data set is and how to read it. None after a mistake, since the file would then be read wrongly."""
    earlier_faults = form.findings.faults
    file = form.required("file", form.read_file)
    catalog = form.optional("catalog", form.read_file)
    selections = [form.optional(key, partial(_read_selection, example=example)) for key, example in SELECTORS]
    encoding = form.optional("encoding", _read_encoding)
    if file is None:
        return None
    input_format = format_of(file.path)
    for key in FORMAT_KEYS:
        with reporting(form.place.file, form.findings):
            if input_format and not input_format.takes(key) and not _is_blank(form.table.get(key)):
                suffixes = [suffix for suffix, each in FORMATS_BY_SUFFIX.items() if each.takes(key)]
                raise form.place.at(key).mistake(NOT_FOR_THIS_FILE, key=key, formats=" ".join(suffixes))
    if form.findings.faults > earlier_faults:
        return None
    return DataRequest(file, catalog, next(filter(None, selections), None), encoding, expected_names)


def _read_selection(key: str, value: object, place: Place, example: str) -> str:
    """The name of a data set within its file. It is not trimmed, since a sheet's name may end in a space."""
    if not isinstance(value, str):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    return value


def _read_encoding(key: str, value: object, place: Place) -> str:
    name = values.read_text(key, value, place, example='"cp1252"')
    try:
        return codec_name(name)
    except CannotRun:
        raise place.mistake(UNKNOWN_ENCODING, found=name) from None


def _read_descriptions(key: str, value: object, place: Place) -> dict[str, str]:
    """Each variable's description. A blank one is empty: whether it is needed shows only when the label is known."""
    descriptions = {}
    for name, text in _by_variable(key, value, place, example='{ "alder" = "Alder i hele år" }'):
        descriptions[name] = "" if _is_blank(text) else values.read_line(name, text, place)
    return descriptions


def _read_notations(key: str, value: object, place: Place) -> dict[str, str]:
    example = '{ "postnr" = "string" }'
    given = list(_by_variable(key, value, place, example))
    if not all(isinstance(text, str) for _, text in given):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    return {name: values.read_notation_of_variable(text, place.at(name)) for name, text in given if not _is_blank(text)}


def _by_variable(key: str, value: object, place: Place, example: str) -> Iterator[tuple[str, Any]]:
    """Each variable with its value. A bare name such as Sepal.Length, which TOML splits, is put together again."""
    if not isinstance(value, dict):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    for name, item in value.items():
        if isinstance(item, dict):
            yield from ((f"{name}.{rest}", text) for rest, text in _by_variable(key, item, place, example))
        else:
            yield name, item


def _read_references(key: str, value: object, place: Place) -> tuple[Reference, ...]:
    references = []
    for table in _read_tables(key, value, place, _REFERENCE_KEYS, _REFERENCE_EXAMPLE):
        if any(_is_blank(table.get(name)) for name in _REFERENCE_KEYS):
            raise place.mistake(mistakes.WRONG_FORM, key=key, example=_REFERENCE_EXAMPLE)
        reference = Reference(
            target=values.read_line("data_set", table["data_set"], place),
            foreign=_read_names("key", table["key"], place),
            local=_read_names("variables", table["variables"], place),
        )
        references.append(reference)
    return tuple(references)


def _read_document(form: _StudyTable) -> DocumentEntry:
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
    for table in _read_tables(key, value, place, Author._fields, _AUTHORS_EXAMPLE):
        given = {name: values.read_line(name, text, place) for name, text in table.items() if not _is_blank(text)}
        if given:
            authors.append(Author(given.get("name", ""), given.get("institution", "")))
    return tuple(authors)


def _is_blank(value: object) -> bool:
    """Whether a key is absent, or stands as the draft left it."""
    if isinstance(value, str):
        return not trim(value)
    return value is None or value == []


def _read_tables(key: str, value: object, place: Place, known: Collection[str], example: str) -> list[dict[str, Any]]:
    """A table, or a list of tables, with none but the `known` keys."""
    tables: list[Any] = value if isinstance(value, list) else [value]
    for table in tables:
        if not isinstance(table, dict):
            raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
        for name in table:
            if name not in known:
                raise _unknown_key(name, known, place)
    return tables


def _unknown_key(key: str, known: Collection[str], place: Place) -> MistakeInFile:
    return place.at(key).misspelling(mistakes.UNKNOWN_KEY, key, known, key=key, known=", ".join(known))


def _read_names(key: str, value: object, place: Place) -> tuple[str, ...]:
    """A list of variables. One alone needs no brackets."""
    return values.read_names(key, [value] if isinstance(value, str) else value, place)
