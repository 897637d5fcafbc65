"""`[archive]`: the elements of `archiveIndex.xml`, by their own names."""

import re

from fd2avid.forms import mistakes
from fd2avid.forms.places import Place
from fd2avid.forms.values import read_elements
from fd2avid.model.decision import NewElement
from fd2avid.order.archive_index import ELEMENTS, ID, PACKAGE_ID
from fd2avid.order.characters import trim
from fd2avid.packing.study.form import StudyTable, is_blank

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


def read_package_id(form: StudyTable) -> str | None:
    return form.required(ID, _read_id)


def read_archive(form: StudyTable, package_id: str | None) -> tuple[NewElement, ...]:
    """Every element, with the defaults. Empty if one is mistaken or blank."""
    answers = {name: value for name, value in form.table.items() if not is_blank(value)}
    form = form._replace(table=_defaults(form, package_id) | answers)
    for name in sorted(answers.keys() - ELEMENTS.keys()):
        form.optional(name, read_element)  # It reports the name as unknown, with the nearest.

    elements = [NewElement(ID, package_id or "")]
    is_sound = package_id is not None
    for name, element in ELEMENTS.items():
        if name == ID or (element.is_optional and name not in answers):
            continue
        has_blanks = name == CREATORS and _note_blank_creators(form)
        occurrences = None if has_blanks else form.required(name, read_element)
        is_sound = is_sound and occurrences is not None
        elements += occurrences or ()
    return tuple(elements) if is_sound else ()


def read_element(name: str, value: object, place: Place) -> tuple[NewElement, ...]:
    """Each occurrence of the element."""
    return read_elements({name: value}, place)[name]


def _read_id(key: str, value: object, place: Place) -> str:
    if not isinstance(value, str) or not re.fullmatch(PACKAGE_ID, trim(value)):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='"AVID.SA.18999"')
    return trim(value)


def _defaults(form: StudyTable, package_id: str | None) -> dict[str, object]:
    receiving_archive = package_id.split(".")[1] if package_id else _NATIONAL_ARCHIVES
    return _CLOSED_RESEARCH_DATA | {
        "searchRelatedOtherRecords": not is_blank(form.table.get("relatedRecordsName")),
        "archiveApproval": receiving_archive,
    }


def _note_blank_creators(form: StudyTable) -> bool:
    """Say whether any creator has a blank."""
    value = form.table.get(CREATORS)
    blanks_before = len(form.blanks)
    for number, creator in enumerate(value if isinstance(value, list) else [value], 1):
        for child in ELEMENTS[CREATORS].children:
            if isinstance(creator, dict) and is_blank(creator.get(child.name)):
                form._replace(heading=f"{CREATORS} {number}").note_blank(child.name)
    return len(form.blanks) > blanks_before
