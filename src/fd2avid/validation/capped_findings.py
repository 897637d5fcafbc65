"""A cap on the findings about files and documents, of which an AVID may have millions."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Finding
from fd2avid.findings.rules import CATALOGUE
from fd2avid.model import limits


class CappedFindings:
    """Passes on the first findings of each rule, and only counts the rest. Call `report_rest` at the end."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        """The run's findings. What is added straight to them is not capped."""
        self._counts: Counter[str] = Counter()

    def add(self, rule: rules.Rule, file: str | None, line: int | None = None, **details: Any) -> None:
        """Call `Findings.add`, unless the rule has reached its cap."""
        if self._has_room_for(rule.name):
            self.findings.add(rule, file, line, **details)

    def extend(self, findings: Iterable[Finding]) -> None:
        """Take over each finding whose rule has not reached its cap."""
        self.findings.extend(finding for finding in findings if self._has_room_for(finding.rule))

    def report_rest(self) -> None:
        for rule_name, count in self._counts.items():
            if count > _cap_of(rule_name):
                self.findings.add(rules.NOT_ALL_LISTED, name=rule_name, listed=_cap_of(rule_name), found=count)

    def _has_room_for(self, rule_name: str) -> bool:
        self._counts[rule_name] += 1
        return self._counts[rule_name] <= _cap_of(rule_name)


def _cap_of(rule_name: str) -> int:
    rule = CATALOGUE[rule_name]
    is_note = rule.severity == "note" and not rule.in_avid
    return limits.NOTES_OF_A_RULE if is_note else limits.FAULTS_OF_A_RULE
