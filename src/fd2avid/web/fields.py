"""A value of a study file or a decisions file as the texts of a form's fields, and back again.

`forms/questions.py` has the shapes, and templates/fields.html draws them. The parts of a value have names such as
`references.0.key`.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from werkzeug.datastructures import MultiDict

from fd2avid.findings.errors import CannotRun
from fd2avid.forms.questions import Group, Groups, Lines, Number, OneOf, Pairs, Question, Shape, SomeOf, Text
from fd2avid.forms.values import as_list, is_blank
from fd2avid.web.masks import Masks

Texts = MultiDict[str, str]
"""What stands in the fields of a form, by their names, with masks for what they cannot show."""
_CODE_AND_LABEL = re.compile(r"(?P<code>.*?)(?:\t| = |\s=$)(?P<label>.*)|(?P<bare>[<>]?=?[^=]+)=(?P<rest>.*)")
_IN_NO_CODE = "\n\t=;"
"""What `_labels_in` could take for the end of a code."""
_BEFORE_ANOTHER_CODE = re.compile(r"(?:;|, |(?<![0-9]),)(?=\s*[^\s;=]+\s*=)")
_BETWEEN_CODES = re.compile(r"[;\n]|, ")


@dataclass(frozen=True)
class LabelsInACell(Pairs):
    """`Pairs` in one field, with a line such as `1 = Mand` for each."""


@dataclass(frozen=True)
class CodesInACell(Lines):
    """`Lines` on one line, as in `98; 99`."""


def option_text(option: object) -> str:
    """The text that stands for a value in a field."""
    return str(option).lower() if isinstance(option, bool) else str(option)


def texts_of(shape: Shape, value: Any, name: str, masks: Masks) -> Iterator[tuple[str, str]]:
    """The name and the text of each field that shows the value. One of another shape is shown as well as can be."""
    if is_blank(value) or value == {}:
        return

    def masked(item: object, also: str = "\n") -> str:
        return masks.masked(option_text(item), also=also)

    pairs = value.items() if isinstance(value, dict) else [(value, "")]
    match shape:
        case Text(is_long=True):
            yield name, masked(value, also="")
        case Text() | Number() | OneOf():
            yield name, masked(value)
        case SomeOf():
            yield from ((name, masked(item)) for item in as_list(value))
        case CodesInACell():
            yield name, "; ".join(masked(item, "\n;").replace(", ", masked(",", ",") + " ") for item in as_list(value))
        case Lines():
            yield name, "\n".join(map(masked, as_list(value)))
        case LabelsInACell():
            between = "\n" if len(pairs) > 1 else "\n="
            yield name, "\n".join(f"{masked(code, _IN_NO_CODE)} = {masked(label, between)}" for code, label in pairs)
        case Pairs():
            for left, right in pairs:
                yield f"{name}.left", masked(left)
                yield f"{name}.right", masked(right)
        case Group(questions):
            yield from _texts_of_group(questions, value, name, masks)
        case Groups(questions):
            for number, table in enumerate(as_list(value)):
                yield from _texts_of_group(questions, table, f"{name}.{number}", masks)


def _texts_of_group(questions: Sequence[Question], value: Any, name: str, masks: Masks) -> Iterator[tuple[str, str]]:
    table = value if isinstance(value, dict) else {questions[0].key: value}
    for question in questions:
        yield from texts_of(question.shape, table.get(question.key), f"{name}.{question.key}", masks)


def value_of(shape: Shape, texts: Texts, name: str, masks: Masks) -> Any:
    """The value that the fields stand for. None if they are blank. Raises `CannotRun` if something would be lost."""
    text = "\n".join(texts.getlist(name)).replace("\r\n", "\n")
    match shape:
        case Number() | OneOf(is_a_number=True) if re.fullmatch("[0-9]{1,15}", text.strip()):
            return int(text)
        case OneOf(options) if not isinstance(options, str) and text in map(option_text, options):
            return next(option for option in options if option_text(option) == text)
        case Text() | Number() | OneOf():
            return masks.unmasked(text) if text.strip() else None
        case CodesInACell():
            return _items(_BETWEEN_CODES.split(text), masks)
        case SomeOf() | Lines():
            return _items(text.split("\n"), masks)
        case LabelsInACell():
            return _table(_labels_in(text), shape, masks)
        case Pairs():
            pairs = zip_longest(texts.getlist(f"{name}.left"), texts.getlist(f"{name}.right"), fillvalue="")
            return _table(pairs, shape, masks)
        case Group(questions):
            return _group(questions, texts, name, masks)
        case Groups(questions):
            tables = (_group(questions, texts, f"{name}.{number}", masks) for number in range(group_count(texts, name)))
            return list(filter(None, tables)) or None


def group_count(texts: Texts, name: str) -> int:
    """How many of the tables of a `Groups` have fields, up to the last one that has any text."""
    pattern = re.compile(rf"{re.escape(name)}\.([0-9]{{1,3}})\.")
    numbers = [int(found[1]) for key in texts if (found := pattern.match(key)) and any(texts.getlist(key))]
    return max(numbers, default=-1) + 1


def _items(texts: Iterable[str], masks: Masks) -> list[str] | None:
    return [masks.unmasked(text.strip()) for text in texts if text.strip()] or None


def _group(questions: Sequence[Question], texts: Texts, name: str, masks: Masks) -> dict[str, Any] | None:
    answers = {key: value_of(shape, texts, f"{name}.{key}", masks) for key, _, shape, _ in questions}
    return {key: answer for key, answer in answers.items() if answer is not None} or None


def _labels_in(text: str) -> Iterator[tuple[str, str]]:
    """Each code with its label. A lone line such as `1=Mand; 2=Kvinde` or `1=Ja, 2=Nej` has several."""
    lines = [line for line in text.split("\n") if line.strip()]
    if len(lines) == 1 and lines[0].count("=") > 1:
        lines = _BEFORE_ANOTHER_CODE.split(lines[0].removesuffix(";"))
    for line in lines:
        found = _CODE_AND_LABEL.fullmatch(line)
        if not found:
            raise CannotRun(
                "Write each code on a line of its own, as in: 1 = Mand",
                "Skriv hver kode på sin egen linje som i: 1 = Mand",
            )
        yield (found["code"], found["label"]) if found["bare"] is None else (found["bare"], found["rest"])


def _table(pairs: Iterable[tuple[str, str]], shape: Pairs, masks: Masks) -> dict[str, str] | None:
    table: dict[str, str] = {}
    for left, right in pairs:
        key, value = masks.unmasked(left.strip()), masks.unmasked(right.strip())
        if value and not key:
            raise CannotRun(f"'{value}' has nothing to its left.", f"Der står intet til venstre for '{value}'.")
        if key and (value or shape.may_have_blanks) and table.setdefault(key, value) != value:
            raise CannotRun(f"'{key}' stands twice. Keep one.", f"'{key}' står to gange. Behold den ene.")
    return table or None
