"""A finding is a value: a rule, a place and what was seen there."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fd2avid.findings.rules import CATALOGUE, COULD_BE_SETTLED, Severity
from fd2avid.findings.wording import Language, Wording

MAX_EXAMPLES = 5
"""How many examples a finding or a difference keeps, however often it occurs."""
HIDDEN = "…"
"""What `hide_values` leaves of a cell, and what is shown for a CPR number."""
_PLAIN_JSON_KEYS = ("rule", "clause", "severity", "file", "line", "variable", "count")


class Example(NamedTuple):
    """One place where a rule is broken.

    Attributes:
        line: The line of the file, from 1. None if no line can be named.
        value: What stands there. None if the rule quotes nothing, or if values are hidden.
    """

    line: int | None
    value: str | None


class Occurrences(NamedTuple):
    """How often a rule was broken, and the first few places."""

    total: int
    examples: tuple[Example, ...]


@dataclass(frozen=True)
class Finding:
    """One rule, broken `count` times in one variable or file.

    Its texts are safe to print: a character that cannot be seen is named, as in `<U+000B>`.

    Attributes:
        rule: The name of the rule, such as `year-not-first`. `fd2avid rules NAME` explains it.
        clause: The clause of Executive Order 128 behind the rule, such as `9.H.1`.
        severity: `error`, which refuses the package, or `warning` or `note`, which do not. With `strict`, what would
            be a warning is an error.
        file: The path in the package, such as `Data/table1/table1.csv`. None for the package as a whole. A finding on
            the decisions file has that file's name.
        line: The line of the first example, from 1. None if no line can be named.
        variable: The name of the variable, or in an AVID of the column. None if the finding is about no single one.
        count: How many times the rule is broken there.
        examples: Up to five of those times, each with its `line` and its `value`. A long value is shortened in the
            middle, and with `hide_values` every value is None.
        details: The words that fill the blanks of the rule's text, by the names of the blanks. They are in English.
        settled_by: What a decisions file could settle it with, such as `dates` or `accept`. None if nothing could.
        details_in_danish: The details that `text("da")` words otherwise.
        message: What is wrong and how to mend it, in English. `text("da")` gives it in Danish.
    """

    rule: str
    clause: str
    severity: Severity
    file: str | None = None
    line: int | None = None
    variable: str | None = None
    count: int = 1
    examples: tuple[Example, ...] = ()
    details: Mapping[str, str] = field(default_factory=dict, hash=False)
    settled_by: str | None = None
    details_in_danish: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)

    @property
    def message(self) -> str:
        """What is wrong and how to mend it, in English."""
        return self.text("en")

    def text(self, language: Language) -> str:
        """What is wrong and how to mend it, in English (`en`) or Danish (`da`)."""
        value = self.examples[0].value if self.examples else None
        if value is None:
            value = HIDDEN
        details = {**self.details, **self.details_in_danish} if language == "da" else self.details
        text = CATALOGUE[self.rule].wording.text(language).format(value=value, **details)
        if self.settled_by:
            text += " " + COULD_BE_SETTLED.text(language).format(action=self.settled_by)
        return text

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        """The finding as `--json` and the receipt have it. Only `message` depends on the language."""
        return {
            **{name: getattr(self, name) for name in _PLAIN_JSON_KEYS},
            "examples": [example._asdict() for example in self.examples],
            "details": dict(self.details),
            "message": self.text(language),
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Finding":
        """The finding that `to_json` gave this for."""
        return cls(
            **{name: data[name] for name in _PLAIN_JSON_KEYS},
            examples=tuple(Example(**example) for example in data["examples"]),
            details=data["details"],
            settled_by=_action_named_in(str(data.get("message"))),
        )


def _action_named_in(message: str) -> str | None:
    """The `settled_by` that ends a message, in either language."""
    for advice in COULD_BE_SETTLED:
        before, _, after = advice.partition("{action}")
        if message.endswith(after):
            return message.removesuffix(after).rpartition(before)[2]
    return None


def has_error(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)


@dataclass(frozen=True)
class RewordedFinding(Finding):
    """A finding whose rule's own text would not tell a researcher what to do."""

    wording: Wording = field(kw_only=True)

    def text(self, language: Language) -> str:
        return self.wording.text(language)


def wording_of(finding: Finding) -> Wording:
    """A finding's text in both languages, so that more can be added to it."""
    return Wording(finding.text("en"), finding.text("da"))
