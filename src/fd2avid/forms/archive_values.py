"""The value of `archive`: elements of `archiveIndex.xml`, by their own names."""

import re
from contextlib import suppress
from datetime import date

from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.model.decision import Action, NewElement
from fd2avid.order.archive_elements import ELEMENTS, ID, ArchiveElement, Content

_YEAR_MONTH_OR_DAY = re.compile("[0-9]{4}(?:-[0-9]{2}){0,2}")
_EXAMPLES = {Content.FLAG: "true | false", Content.TEXT: '"…"', Content.DATE: '"2019-11-15"'}


def read_elements(table: object, place: Place) -> dict[str, tuple[NewElement, ...]]:
    """By name, each occurrence that the element is to have. An optional one that is to go has none."""
    if not isinstance(table, dict) or not table:
        raise place.mistake(mistakes.WRONG_FORM, key=Action.ARCHIVE, example="{ cprNum = true }")
    elements = {}
    for name, value in table.items():
        if name == ID:
            raise place.at(name).mistake(mistakes.ID_DECIDED, key=name)
        if name not in ELEMENTS:
            raise place.at(name).misspelling(mistakes.UNKNOWN_ELEMENT, name, ELEMENTS, key=name)
        elements[name] = _occurrences(ELEMENTS[name], value, place.at(name))
    return elements


def example_of(element: ArchiveElement) -> str:
    """A value that the element can have, as the decisions file spells it."""
    if not element.children:
        return _EXAMPLES[element.content]
    group = ", ".join(f"{child.name} = {example_of(child)}" for child in element.children)
    return f"{{ {group} }}" if element.content is Content.GROUP else f"[{{ {group} }}]"


def _occurrences(element: ArchiveElement, value: object, place: Place) -> tuple[NewElement, ...]:
    if value == [] and element.is_optional:
        return ()
    if isinstance(value, list) and element.may_repeat:
        return tuple(_read(element, item, place) for item in value)
    return (_read(element, value, place),)


def _read(element: ArchiveElement, value: object, place: Place) -> NewElement:
    name = element.name
    match element.content, value:
        case Content.FLAG, bool():
            return NewElement(name, "true" if value else "false")
        case Content.TEXT, str():
            return NewElement(name, values.read_text(name, value, place))
        case Content.DATE, _ if is_year_month_or_day(str(value)):
            return NewElement(name, str(value))
        case Content.GROUP | Content.GROUPS, dict():
            return NewElement(name, children=_read_group(element, value, place))
        case Content.GROUPS, [_, *_] as groups:
            children = [child for group in groups for child in _read_group(element, group, place)]
            return NewElement(name, children=tuple(children))
    raise place.mistake(mistakes.WRONG_FORM, key=name, example=example_of(element))


def _read_group(element: ArchiveElement, table: object, place: Place) -> tuple[NewElement, ...]:
    names = [child.name for child in element.children]
    if not isinstance(table, dict):
        raise place.mistake(mistakes.WRONG_FORM, key=element.name, example=example_of(element))
    for name in table:
        if name not in names:
            raise place.at(name).misspelling(mistakes.UNKNOWN_ELEMENT, name, names, key=name)
    if len(table) < len(names):
        raise place.mistake(mistakes.WRONG_FORM, key=element.name, example=example_of(element))
    return tuple(_read(child, table[child.name], place.at(child.name)) for child in element.children)


def is_year_month_or_day(text: str) -> bool:
    if _YEAR_MONTH_OR_DAY.fullmatch(text):
        first_day = f"{text}-01-01"[: len("2019-11-15")]
        with suppress(ValueError):
            return bool(date.fromisoformat(first_day))
    return False
