"""Findings that `Findings.add` cannot make: those with words of their own, and those that list without shortening."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.rules import Rule
from fd2avid.findings.wording import Language, Wording


@dataclass(frozen=True)
class RewordedFinding(Finding):
    """A finding whose rule's own text would not tell a researcher what to do."""

    wording: Wording = field(kw_only=True)

    def text(self, language: Language) -> str:
        return self.wording.text(language)


def listing(rule: Rule, file: str, blank: str, items: Sequence[str]) -> Finding:
    """One finding that names all of `items` in that blank of its text, however many they are."""
    details = {blank: visible(", ".join(items))}
    return Finding(rule.name, rule.clause, rule.severity, visible(file), details=details)
