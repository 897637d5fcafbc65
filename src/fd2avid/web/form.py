"""A form on some keys of a study file or a decisions file: what it shows, and what it changes when it returns.

A form carries a fingerprint of each value that it showed. Only the fields that the user has changed are saved, and
only if the file still has what was shown. So two tabs, or a tab and an editor, lose nothing of each other's work.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from fd2avid.decisions.actions.accept import acceptable_warnings
from fd2avid.findings.errors import CannotRun, reason_in
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.wording import Wording
from fd2avid.forms import mistakes
from fd2avid.forms.places import Keys
from fd2avid.forms.questions import DATE, Group, Groups, Lines, Number, OneOf, Question, SomeOf, Supply, Text
from fd2avid.web.fields import LabelsInACell, Texts, group_count, option_text, texts_of, value_of
from fd2avid.web.masks import Masks
from fd2avid.web.plain_words import answer_in_words
from fd2avid.web.toml_file import value_at

Options = Mapping[str, Wording | str]
"""The values that a field offers, each with its words."""
Supplies = Mapping[Supply, Callable[[], Options]]
FILL_IN = Wording("Fill this in.", "Udfyld dette.")
_CHANGED_ELSEWHERE = Wording(
    "This has meanwhile been changed in another tab or an editor, to: {value}. Save again to keep your own answer.",
    "Dette er i mellemtiden ændret i en anden fane eller editor til: {value}. Gem igen for at beholde dit eget svar.",
)
_FIELDS_ARE_GONE = Wording(
    "The file has changed meanwhile, so that some of the fields are gone. Look over the rest, and save again.",
    "Filen er i mellemtiden ændret, så nogle af felterne er væk. Se resten igennem, og gem igen.",
)
_IF_IT_IS_MEANT = Wording("If it is meant so, save again.", "Er det med vilje, så gem igen.")
_AS_IN = Wording("Write it in this form: {example}", "Skriv det på denne form: {example}")
_YEAR_FIRST = Wording(
    "Write the year first: 2019, 2019-11 or 2019-11-15.", "Skriv året først: 2019, 2019-11 eller 2019-11-15."
)
_FILE_IS_GONE = Wording(
    "The file is not there. It may have been moved or renamed, so choose it again.",
    "Filen findes ikke. Den kan være flyttet eller omdøbt, så vælg den igen.",
)
_DECIDED_ALREADY = Wording(
    "This has been decided already. Change that decision on the package's page.",
    "Dette er allerede besluttet. Ret den beslutning på pakkens side.",
)
_NOT_COMPLETE = Wording(
    "Fill in each part. Write a date as 2019, 2019-11 or 2019-11-15.",
    "Udfyld hver del. Skriv en dato som 2019, 2019-11 eller 2019-11-15.",
)


class Field(NamedTuple):
    """One key of the file, as a field or a group of fields."""

    name: str
    keys: Keys
    """The way to the key from the table that the form is on."""
    question: Question
    hint: Wording | str = ""
    """What the data has to say on the question, such as the label in the data file."""
    doubt: Callable[[Any], Wording | None] | None = None
    """A function that says why an answer is likely to be a slip. Such an answer is saved only the second time."""


def fields_for(questions: Iterable[Question], *above: str) -> list[Field]:
    """A field for each question, on the keys of the table that `above` leads to."""
    return [Field(".".join((*above, each.key)), (*above, each.key), each) for each in questions]


class PageForm:
    """The fields of a form, with their texts and their errors."""

    def __init__(self, fields: Sequence[Field], table: Mapping[str, Any], masks: Masks, supplies: Supplies) -> None:
        self.fields = {field.name: field for field in fields}
        self.errors: dict[str, Wording] = {}
        """The error of each field that has one, by its name. That of the form as a whole has no name."""
        self.is_refused = False
        self.unanswered: set[str] = set()
        """The names of the fields that still need an answer."""
        self.doubted: list[str] = []
        """The fingerprints of the answers that have been doubted, for a hidden field."""
        self.found_warnings: Sequence[str] = ()
        """The rules that the latest run has reported, which a list of warnings to accept puts first."""
        self.texts = Texts()
        self._masks = masks
        self._supplies: Supplies = {"warnings": _warning_options, **supplies}
        self._supplied: dict[Supply, Options] = {}
        self._in_the_file = {field.name: self._as_shown(field, value_at(table, field.keys)) for field in fields}
        self._seen = {name: masks.fingerprint(value) for name, value in self._in_the_file.items()}

    @property
    def seen(self) -> str:
        """The fingerprints, for a hidden field."""
        return " ".join(f"{name}:{fingerprint}" for name, fingerprint in self._seen.items())

    def fill_in(self, table: Mapping[str, Any]) -> None:
        """Propose these values, which the file does not have."""
        for field in self.fields.values():
            self._show(field, value_at(table, field.keys))

    def changes(self, posted: Texts) -> dict[Keys, Any]:
        """What the returned form changes. If it `is_refused` afterwards, it shows what was typed, and why."""
        seen = dict(item.rpartition(":")[::2] for item in posted.get("_seen", "").split())
        gone = seen.keys() - self.fields.keys()
        for name in [name for name, field in self.fields.items() if _is_always_sent(field) and name not in posted]:
            seen.pop(name, None)  # It was not on the page, and so has not been emptied.
        self._take_texts(posted, seen)
        changes = {}
        for name, field in self.fields.items():
            if name not in seen:
                continue
            now = self._seen[name]
            self._seen[name] = seen[name]
            try:
                value = value_of(field.question.shape, self.texts, name, self._masks)
            except CannotRun as error:
                self.refuse(error, name)
                continue
            is_no_change = self._masks.fingerprint(value) in (seen[name], now)
            is_changed_elsewhere = seen[name] != now
            if is_changed_elsewhere and is_no_change:
                self._show_anew(field, now)
            elif is_changed_elsewhere:
                self._seen[name] = now
                self.refuse(_CHANGED_ELSEWHERE.filled(value=answer_in_words(self._in_the_file[name])), name)
            elif not is_no_change:
                changes[field.keys] = value
                self._ask_again_if_in_doubt(field, value, posted.get("_doubted", "").split())
        if gone:
            self.refuse(_FIELDS_ARE_GONE)
        return changes

    def refuse_as_new(self, posted: Texts, reason: Wording) -> None:
        """Refuse a form whose table is gone from the file. All that it has will count as typed if it is sent again."""
        self.texts = Texts(posted)
        self.refuse(reason)

    def suggest_keys(self, name: str, keys: Iterable[str]) -> None:
        """Give a `Pairs` a row for each of these keys that it lacks."""
        present = set(self.texts.getlist(f"{name}.left"))
        for key in (masked for key in keys if (masked := self._masks.masked(key)) not in present):
            self.texts.add(f"{name}.left", key)
            self.texts.add(f"{name}.right", "")

    def refuse(self, reason: Wording | CannotRun, name: str = "") -> None:
        """Say, beside the field of that name, why nothing was saved."""
        self.errors[name] = reason_in(reason) if isinstance(reason, CannotRun) else reason
        self.is_refused = True

    def field_at(self, keys: Keys) -> Field | None:
        """The field that has the value which these keys lead to, or the first of those that they lead towards."""
        if not keys:
            return None
        return next((each for each in self.fields.values() if keys[: len(each.keys)] == each.keys[: len(keys)]), None)

    def note_mistake(self, keys: Keys, kind: Wording, mistake: Wording) -> bool:
        """Put a reader's mistake beside its field, in words that need no TOML. False if no field is for it."""
        field = self.field_at(keys)
        if field:
            self.errors.setdefault(field.name, _in_plain_words(kind, field.question) or mistake)
        return field is not None

    def options(self, shape: OneOf | SomeOf, name: str) -> dict[str, Wording | str]:
        """What a field offers, by the texts that stand for them. What the field has already is always among them."""
        if isinstance(shape.options, str):
            if shape.options not in self._supplied:
                self._supplied[shape.options] = self._supplies.get(shape.options, dict)()
            offered: Iterable[tuple[object, Wording | str]] = self._supplied[shape.options].items()
        else:
            offered = shape.options.items()
        options = {self._masks.masked(option_text(option)): words for option, words in offered}
        chosen = {text: options.get(text, text) for text in self.chosen(name)}
        return chosen | options if isinstance(shape, SomeOf) and len(chosen) > 1 else options | chosen

    def chosen(self, name: str) -> list[str]:
        return [line.strip() for text in self.texts.getlist(name) for line in text.split("\n") if line.strip()]

    def pairs(self, name: str) -> list[tuple[str, str]]:
        """The rows of a `Pairs` that have any text."""
        rows = zip(self.texts.getlist(f"{name}.left"), self.texts.getlist(f"{name}.right"), strict=False)
        return [row for row in rows if any(row)]

    def group_count(self, name: str) -> int:
        return group_count(self.texts, name)

    def is_filled(self, name: str) -> bool:
        """Whether a field has any text or an error, so that it must not be folded away."""
        return name in self.errors or any(any(self.texts.getlist(part)) for part in self._parts_of(name))

    def _as_shown(self, field: Field, value: Any) -> Any:
        """Show the value, and give what it would be if it came back untouched."""
        texts = self._show(field, value)
        try:
            return value_of(field.question.shape, texts, field.name, self._masks)
        except CannotRun:
            return value

    def _show_anew(self, field: Field, fingerprint: str) -> None:
        for part in self._parts_of(field.name):
            del self.texts[part]
        self._show(field, self._in_the_file[field.name])
        self._seen[field.name] = fingerprint

    def _ask_again_if_in_doubt(self, field: Field, value: Any, asked_already: Sequence[str]) -> None:
        if field.doubt is None or value is None:
            return
        if doubt := field.doubt(value):
            fingerprint = self._masks.fingerprint((field.name, value))
            self.doubted.append(fingerprint)
            if fingerprint not in asked_already:
                self.refuse(doubt.followed_by(_IF_IT_IS_MEANT), field.name)

    def _show(self, field: Field, value: Any) -> Texts:
        texts = Texts(texts_of(field.question.shape, value, field.name, self._masks))
        for name, items in texts.lists():
            self.texts.setlist(name, items)
        return texts

    def _take_texts(self, posted: Texts, seen: Mapping[str, str]) -> None:
        unseen = {part for name in self.fields if name not in seen for part in self._parts_of(name)}
        of_the_file, self.texts = self.texts, Texts(posted)
        for part in unseen:
            self.texts.setlist(part, of_the_file.getlist(part))

    def _parts_of(self, name: str) -> list[str]:
        return [part for part in self.texts if part == name or part.startswith(f"{name}.")]


def _is_always_sent(field: Field) -> bool:
    """Whether a browser sends the field also when it is blank, as it does not a checkbox."""
    return isinstance(field.question.shape, Text | Number | Lines | LabelsInACell)


def _warning_options() -> Options:
    return {name: CATALOGUE[name].title for name in acceptable_warnings()}


def _in_plain_words(kind: Wording, question: Question) -> Wording | None:
    if kind in (mistakes.EMPTY, mistakes.NO_REASON, mistakes.NEEDS_KEY):
        return FILL_IN
    if kind == mistakes.NO_SUCH_FILE:
        return _FILE_IS_GONE
    if kind == mistakes.DECIDED_TWICE:
        return _DECIDED_ALREADY
    if kind != mistakes.WRONG_FORM:
        return None
    if question.shape == DATE:
        return _YEAR_FIRST
    match question.shape:
        case Text(example=example) if example:
            return _AS_IN.filled(example=example)
        case Group(questions) if all(isinstance(each.shape, Number) for each in questions):
            return _AS_IN.filled(example=3)
        case Group(questions) | Groups(questions):
            has_dates = any(isinstance(each.shape, Text) and each.shape.example for each in questions)
            return _NOT_COMPLETE if has_dates else Wording("Fill in each part.", "Udfyld hver del.")
    return FILL_IN
