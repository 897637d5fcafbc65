"""The value of a key in a decisions file or a study file, checked for its form. A wrong one raises `CannotRun`."""

import os
import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from fd2avid.forms import mistakes
from fd2avid.forms.places import MistakeInFile, Place
from fd2avid.model.arguments import NamedFile
from fd2avid.model.decision import DateOrder, NewElement
from fd2avid.order import characters, sql
from fd2avid.order.archive_index import ELEMENTS, ID, PACKAGE_ID, ArchiveElement, Content
from fd2avid.order.characters import trim
from fd2avid.order.notations import NEUTRAL, read_notation
from fd2avid.storage.confinement import is_outside

_YEAR_MONTH_OR_DAY = re.compile("[0-9]{4}(?:-[0-9]{2}){0,2}")
_EXAMPLES = {Content.FLAG: "true | false", Content.TEXT: '"…"', Content.DATE: '"2019-11-15"'}
_LINE_BREAK = re.compile(r"\s*[\n\r\x85\u2028\u2029]\s*")


def archivable(text: str, place: Place) -> str:
    """`text` trimmed. TOML's escapes can spell a character that the file itself does not hold."""
    if character := characters.first_forbidden(text):
        raise place.mistake(mistakes.FORBIDDEN_CHARACTER, character=character)
    return trim(text)


def as_list(value: object) -> list[Any]:
    """A key's values, where one alone needs no brackets."""
    return value if isinstance(value, list) else [value]


def is_blank(value: object) -> bool:
    """Whether a key is absent, or stands as a draft left it: empty, or with the `…` of an example."""
    if isinstance(value, str):
        return trim(value) in ("", "…")
    return value is None or value == []


def unknown_key(key: str, known: Collection[str], place: Place) -> MistakeInFile:
    """The mistake of a key that is none of the `known`."""
    return place.at(key).misspelling(mistakes.UNKNOWN_KEY, key, known, key=key, known=", ".join(known))


def refuse_unknown_keys(table: dict[str, Any], known: Collection[str], place: Place) -> None:
    for key in table:
        if key not in known:
            raise unknown_key(key, known, place)


def read_tables(key: str, value: object, place: Place, known: Collection[str], example: str) -> list[dict[str, Any]]:
    """A table, or a list of tables, with none but the `known` keys."""
    tables = as_list(value)
    for table in tables:
        if not isinstance(table, dict):
            raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
        refuse_unknown_keys(table, known, place)
    return tables


def read_file(key: str, value: object, place: Place, folder: Path) -> NamedFile:
    """A file that exists, by a path that starts in `folder`. Its name is not archived, so it is taken as it stands."""
    if not isinstance(value, str):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='"…"')
    path = folder / os.path.expanduser(value) if "\0" not in value else folder
    if is_outside(path):
        raise place.mistake(mistakes.OUTSIDE_THE_FOLDER, found=value)
    if not os.path.isfile(path):
        raise place.mistake(mistakes.NO_SUCH_FILE, found=value)
    return NamedFile(path.absolute(), value)


def path_from(folder: Path, file: Path) -> str:
    """A file's path as `read_file` takes it in a file that lies in `folder`, on any system."""
    path = Path(os.path.relpath(file, folder)).as_posix()
    return f"./{path}" if path.startswith("~") else path


def read_package_id(key: str, value: object, place: Place) -> str:
    if not isinstance(value, str) or not re.fullmatch(PACKAGE_ID, trim(value)):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='"AVID.SA.18999"')
    return trim(value)


def read_text(key: str, value: object, place: Place, example: str = '"…"') -> str:
    """A text that is not empty."""
    if not isinstance(value, str):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    text = archivable(value, place)
    if not text:
        raise place.mistake(mistakes.EMPTY, key=key)
    return text


def read_line(key: str, value: object, place: Place) -> str:
    """A text for a description, which has one line. A space takes the place of each line break."""
    return _LINE_BREAK.sub(" ", read_text(key, value, place))


def read_choice(key: str, value: object, choices: tuple[str, ...], place: Place) -> str:
    spelt = " | ".join(f'"{choice}"' for choice in choices)
    text = read_text(key, value, place, example=spelt)
    if text not in choices:
        raise place.misspelling(mistakes.UNKNOWN_CHOICE, text, choices, key=key, found=text, choices=spelt)
    return text


def read_names(key: str, value: object, place: Place, *, may_be_empty: bool = True) -> tuple[str, ...]:
    """A list of names, such as those of variables, each once."""
    example = '["id", "dato"]'
    if value == [] and not may_be_empty:
        raise place.mistake(mistakes.EMPTY, key=key)
    if not isinstance(value, list):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    names: dict[str, str] = {}
    for item in value:
        name = sql.bare(read_text(key, item, place, example))
        if sql.folded(name) in names:
            raise place.mistake(mistakes.NAMED_TWICE, key=key, found=name)
        names[sql.folded(name)] = name
    return tuple(names.values())


def read_notation_of_variable(value: object, place: Place) -> str:
    """A notation, which must be spelt as the order has it, since it becomes the column's `typeOriginal`."""
    text = read_text("notation", value, place, example='"string"')
    notation = read_notation(text)
    if notation is None or notation.departure:
        known = NEUTRAL.values()
        raise place.misspelling(mistakes.UNKNOWN_NOTATION, text, known, found=text, known=", ".join(known))
    return text


def read_date_order(key: str, value: object, place: Place) -> DateOrder:
    return DateOrder(read_choice(key, value, tuple(DateOrder), place))


def read_decimal_mark(key: str, value: object, place: Place) -> str:
    return read_choice(key, value, (",", "."), place)


def read_labels(key: str, value: object, place: Place) -> dict[str, str]:
    """Each code with its label."""
    if not isinstance(value, dict) or not all(isinstance(label, str) for label in value.values()):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='{ "1" = "Mand", "2" = "Kvinde" }')
    codes = read_codes(key, list(value), place)
    if len(codes) < len(value):
        raise place.mistake(mistakes.LABELLED_TWICE)
    return {code: read_line(code, label, place) for code, label in zip(codes, value.values(), strict=True)}


def read_codes(key: str, value: object, place: Place) -> tuple[str, ...]:
    """A list of codes, each once. Only a whole number may lack its quotation marks, since TOML rounds the others."""
    items = as_list(value)
    if not all(type(item) in (str, int) for item in items):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='["98", "99"]')
    codes = tuple(dict.fromkeys(archivable(str(item), place) for item in items))
    if "" in codes:
        raise place.mistake(mistakes.MISSING_VALUE_AS_CODE)
    return codes


def read_replacements(key: str, value: object, place: Place) -> dict[str, str]:
    """Each value with its replacement. No mistake here quotes a value, since those may have to stay hidden."""
    if not isinstance(value, dict) or not all(isinstance(new, str) for new in value.values()):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='{ "ukendt" = "", "1.5" = "2" }')
    replacements = {archivable(old, place): archivable(new, place) for old, new in value.items()}
    if not replacements:
        raise place.mistake(mistakes.EMPTY, key=key)
    if "" in replacements:
        raise place.mistake(mistakes.MISSING_VALUE_REPLACED)
    if len(replacements) < len(value):
        raise place.mistake(mistakes.REPLACED_TWICE)
    return replacements


def read_elements(table: object, place: Place) -> dict[str, tuple[NewElement, ...]]:
    """Elements of `archiveIndex.xml` by name, each with its occurrences. An optional one that is to go has none."""
    if not isinstance(table, dict) or not table:
        raise place.mistake(mistakes.WRONG_FORM, key="archive", example="{ cprNum = true }")
    elements = {}
    for name, value in table.items():
        if name == ID:
            raise place.at(name).mistake(mistakes.ID_DECIDED, key=name)
        if name not in ELEMENTS:
            raise place.at(name).misspelling(mistakes.UNKNOWN_ELEMENT, name, ELEMENTS, key=name)
        elements[name] = _occurrences(ELEMENTS[name], value, place.at(name))
    return elements


def example_of(element: ArchiveElement) -> str:
    """A value that the element can have, as TOML spells it."""
    if not element.children:
        return _EXAMPLES[element.content]
    group = ", ".join(f"{child.name} = {example_of(child)}" for child in element.children)
    return f"{{ {group} }}" if element.content is Content.GROUP else f"[{{ {group} }}]"


def _occurrences(element: ArchiveElement, value: object, place: Place) -> tuple[NewElement, ...]:
    if value == [] and element.is_optional:
        return ()
    if isinstance(value, list) and element.may_repeat:
        return tuple(_read_element(element, item, place) for item in value)
    return (_read_element(element, value, place),)


def _read_element(element: ArchiveElement, value: object, place: Place) -> NewElement:
    name = element.name
    match element.content, value:
        case Content.FLAG, bool():
            return NewElement(name, "true" if value else "false")
        case Content.TEXT, str():
            return NewElement(name, read_text(name, value, place))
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
    return tuple(_read_element(child, table[child.name], place.at(child.name)) for child in element.children)


def is_year_month_or_day(text: str) -> bool:
    if _YEAR_MONTH_OR_DAY.fullmatch(text):
        first_day = f"{text}-01-01"[: len("2019-11-15")]
        with suppress(ValueError):
            return bool(date.fromisoformat(first_day))
    return False
