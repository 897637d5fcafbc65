"""Reading a file as TOML, however Notepad saved it, and spelling values in TOML, which `tomllib` cannot."""

import re
import tomllib
from typing import Any

from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.findings.printable import code_point
from fd2avid.forms import mistakes
from fd2avid.forms.places import Place
from fd2avid.order import characters, decoding

_NOTEPADS_ANSI = "cp1252"
_POSITION = re.compile(r" \(at (?:line (?P<line>[0-9]+), column (?P<column>[0-9]+)|end of document)\)")
_CURLY_QUOTES = "“”„‘’‚«»"
_SAID_TWICE = ("Cannot overwrite", "Cannot declare", "Cannot mutate", "Cannot redefine", "Duplicate")
_BAD_ESCAPE = ("Unescaped", "Invalid hex", "Escaped character")
_BARE_KEY = re.compile("[A-Za-z]+")
_WINDOWS_PATH = re.compile(r"""^[^#'"]*"(?:[^"\\]|\\.)*\b[A-Z]:\\[bfnrt]""")
"""A path such as "C:\\tal", which is valid TOML, but has a tab in place of its backslash and its t."""


def decode_unchecked(data: bytes, file: str) -> str:
    """The text, with LF as its only line break. Raises `CannotRun` if it is none."""
    try:
        text, _ = decoding.decode(data, file, _NOTEPADS_ANSI)
    except Unreadable as fault:
        raise Place.whole(file, "").at_line(fault.line).mistake(mistakes.NOT_TEXT) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode(data: bytes, file: str) -> str:
    """The text as `decode_unchecked` gives it. Raises `CannotRun` also if it has a forbidden character."""
    text = decode_unchecked(data, file)
    whole = Place.whole(file, text)
    for number, line in enumerate(whole.lines, 1):
        if character := characters.first_forbidden(line):
            raise whole.at_line(number).mistake(mistakes.FORBIDDEN_CHARACTER, character=character)
        if _WINDOWS_PATH.match(line):
            raise whole.at_line(number).mistake(mistakes.BACKSLASH)
    return text


def parse(text: str, whole: Place) -> dict[str, Any]:
    """The keys and values of the text. Raises `CannotRun` if it is not TOML."""
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:  # A number of thousands of digits gives a plain ValueError.
        raise _explained(str(error), whole) from None


def _explained(complaint: str, whole: Place) -> CannotRun:
    """The mistake behind a complaint of `tomllib`. It never quotes the line, whose values may have to stay hidden."""
    position = _POSITION.search(complaint)
    problem = _POSITION.sub("", complaint)
    if position is None:
        return whole.mistake(mistakes.NOT_TOML, problem=problem)
    number = int(position["line"] or whole.end)
    place = whole.at_line(number)
    line = whole.lines[number - 1]
    if problem.startswith(_SAID_TWICE):
        return place.mistake(mistakes.SAID_TWICE)
    if problem.startswith(_BAD_ESCAPE):
        return place.mistake(mistakes.BACKSLASH)
    at_fault = line[int(position["column"] or 1) - 1 :][:1]
    if not at_fault.isprintable():
        return place.mistake(mistakes.INVISIBLE_CHARACTER, character=code_point(at_fault))
    if any(quote in line for quote in _CURLY_QUOTES):
        return place.mistake(mistakes.CURLY_QUOTES)
    return place.mistake(mistakes.NOT_TOML, problem=problem)


def as_toml(value: object, *, bare_keys: bool = False) -> str:
    """A text, a number, a flag, or a list or table of them, on one line."""
    if isinstance(value, str):
        return '"' + "".join(map(_escaped, value)) + '"'
    if isinstance(value, list):
        return "[" + ", ".join(as_toml(item, bare_keys=bare_keys) for item in value) + "]"
    if isinstance(value, dict):
        pairs = [f"{_key(key, bare_keys)} = {as_toml(item, bare_keys=bare_keys)}" for key, item in value.items()]
        return "{ " + ", ".join(pairs) + " }"
    return str(value).lower()


def _key(key: str, may_be_bare: bool) -> str:
    return key if may_be_bare and _BARE_KEY.fullmatch(key) else as_toml(key)


def _escaped(character: str) -> str:
    if character in '"\\':
        return f"\\{character}"
    return character if character.isprintable() else f"\\U{ord(character):08X}"
