"""Reading a decisions file. Whatever cannot be understood raises `CannotRun`, with its line."""

import hashlib
from pathlib import Path
from typing import Any

from fd2avid.decisions import entries
from fd2avid.decisions.decisions import Decisions, Subject, subjects_of
from fd2avid.decisions.files import refuse_a_twin
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.printable import visible
from fd2avid.forms import mistakes, toml
from fd2avid.forms.places import Place
from fd2avid.model import limits
from fd2avid.model.decision import Decision
from fd2avid.order.settings import codec_name, parse_size
from fd2avid.storage.system import open_to_read

_OPTIONS = "options"
_DECISION = "decision"
_OPTION_EXAMPLES = {
    "encoding": '"cp1252"',
    "serial_keys": "true",
    "keep_dangling_keys": "true",
    "medium_size": '"25GB"',
}


def read_decisions(path: Path) -> Decisions:
    refuse_a_twin(path)
    file = visible(str(path))
    with open_to_read(path) as opened:
        data = opened.read(limits.DECISIONS_BYTES + 1)
    if len(data) > limits.DECISIONS_BYTES:
        raise Place.whole(file, "").mistake(mistakes.TOO_LARGE)
    content = toml.decode(data, file)
    whole = Place.whole(file, content)
    document = toml.parse(content, whole)
    _check_keys(document, (_OPTIONS, _DECISION), whole)
    return Decisions(
        file=visible(path.name),
        sha256=hashlib.sha256(data).hexdigest(),
        options=_read_options(document.get(_OPTIONS, {}), whole.at(_OPTIONS)),
        in_order=_read_entries(document.get(_DECISION, []), whole),
    )


def _check_keys(table: dict[str, Any], known: tuple[str, ...], place: Place) -> None:
    for key in table:
        if key in known:
            continue
        if key in _OPTION_EXAMPLES:
            raise place.at(key).mistake(mistakes.OUTSIDE_THE_OPTIONS, key=key)
        if key in entries.KEYS:
            raise place.at(key).mistake(mistakes.OUTSIDE_A_DECISION, key=key)
        raise place.at(key).misspelling(mistakes.UNKNOWN_KEY, key, known, key=key, known=", ".join(known))


def _read_options(table: object, place: Place) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise place.mistake(mistakes.WRONG_BRACKETS, heading=f"[{_OPTIONS}]")
    _check_keys(table, tuple(_OPTION_EXAMPLES), place)
    for key, value in table.items():
        if not _is_valid_option(key, value):
            raise place.at(key).mistake(mistakes.WRONG_FORM, key=key, example=_OPTION_EXAMPLES[key])
    return table


def _is_valid_option(key: str, value: object) -> bool:
    try:
        if key == "encoding":
            return isinstance(value, str) and bool(codec_name(value))
        if key == "medium_size":
            return isinstance(value, str | int) and bool(parse_size(str(value)))
    except CannotRun:
        return False
    return isinstance(value, bool)


def _read_entries(tables: object, whole: Place) -> tuple[Decision, ...]:
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise whole.at(_DECISION).mistake(mistakes.WRONG_BRACKETS, heading=f"[[{_DECISION}]]")
    decisions = []
    first_numbers: dict[Subject, int] = {}
    for number, (table, place) in enumerate(zip(tables, whole.tables(_DECISION, len(tables)), strict=True), 1):
        _check_keys(table, entries.KEYS, place)
        decision = entries.read_entry(table, place)
        for subject in subjects_of(decision):
            first = first_numbers.setdefault(subject, number)
            if first != number:
                raise place.at(decision.action).mistake(mistakes.DECIDED_TWICE, first=first, key=decision.action)
        decisions.append(decision)
    return tuple(decisions)
