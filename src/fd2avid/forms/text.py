"""A decisions file's bytes as TOML, however Notepad saved them."""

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
_WINDOWS_PATH = re.compile(r"""^[^#'"]*"(?:[^"\\]|\\.)*\b[A-Z]:\\[bfnrt]""")
"""Such as "C:\\tal", which is valid TOML, but has a tab in place of its backslash and its t."""


def decode(data: bytes, file: str) -> str:
    """The text, with LF as its only line break. Raises `CannotRun` if it is none, or has a forbidden character."""
    try:
        text, _ = decoding.decode(data, file, _NOTEPADS_ANSI)
    except Unreadable as fault:
        raise Place.whole(file, "").at_line(fault.line).mistake(mistakes.NOT_TEXT) from None
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    whole = Place.whole(file, text)
    for number, line in enumerate(whole.lines, 1):
        if character := characters.first_forbidden(line):
            raise whole.at_line(number).mistake(mistakes.FORBIDDEN_CHARACTER, character=character)
        if _WINDOWS_PATH.match(line):
            raise whole.at_line(number).mistake(mistakes.BACKSLASH)
    return text


def parse(text: str, whole: Place) -> dict[str, Any]:
    """Raises `CannotRun` if it is not TOML."""
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:  # A number of thousands of digits gives a plain ValueError.
        raise _explained(str(error), whole) from None


def _explained(complaint: str, whole: Place) -> CannotRun:
    """None of these quotes the line, which may hold values that are to stay hidden."""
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
