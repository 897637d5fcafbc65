"""A finding is a value: a rule, a place and what was seen there."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from fd2avid.findings.rules import CATALOGUE, Language, Severity

MAX_EXAMPLES = 5
HIDDEN = "…"
"""What `hide_values` leaves of a cell."""


class Example(NamedTuple):
    line: int | None
    value: str | None


class Occurrences(NamedTuple):
    """How often a rule was broken, and the first few places."""

    total: int
    examples: tuple[Example, ...]


@dataclass(frozen=True)
class Finding:
    """One rule, broken `count` times in one variable or file."""

    rule: str
    clause: str
    severity: Severity
    file: str | None = None
    line: int | None = None
    variable: str | None = None
    count: int = 1
    examples: tuple[Example, ...] = ()
    details: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def message(self) -> str:
        return self.text("en")

    def text(self, language: Language) -> str:
        """What is wrong and how to mend it."""
        value = self.examples[0].value if self.examples else None
        return CATALOGUE[self.rule].text(language).format(value=HIDDEN if value is None else value, **self.details)

    def to_json(self, language: Language = "en") -> dict[str, Any]:
        return vars(self) | {
            "examples": [example._asdict() for example in self.examples],
            "details": dict(self.details),
            "message": self.text(language),
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Finding":
        finding = cls(**{name: data[name] for name in cls.__dataclass_fields__})
        return replace(finding, examples=tuple(Example(**example) for example in data["examples"]))
