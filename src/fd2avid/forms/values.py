"""The value of a key in a decisions file, checked for its form."""

import re

from fd2avid.forms import mistakes
from fd2avid.forms.places import Place
from fd2avid.order import characters, sql
from fd2avid.order.characters import trim

_LINE_BREAK = re.compile(r"\s*[\n\r\x85\u2028\u2029]\s*")


def archivable(text: str, place: Place) -> str:
    """`text` trimmed. TOML's escapes can spell a character that the file itself does not hold."""
    if character := characters.first_forbidden(text):
        raise place.mistake(mistakes.FORBIDDEN_CHARACTER, character=character)
    return trim(text)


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


def read_names(key: str, value: object, place: Place) -> tuple[str, ...]:
    """A list of variables, each once."""
    example = '["id", "dato"]'
    if not isinstance(value, list):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    names: dict[str, str] = {}
    for item in value:
        name = sql.bare(read_text(key, item, place, example))
        if sql.folded(name) in names:
            raise place.mistake(mistakes.NAMED_TWICE, key=key, found=name)
        names[sql.folded(name)] = name
    return tuple(names.values())


def read_replacements(key: str, value: object, place: Place) -> dict[str, str]:
    """No mistake here quotes a value, since those may have to stay hidden."""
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
