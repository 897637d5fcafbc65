"""A result or a batch by its causes. A *cause* is a rule, with all the findings or differences that it gave."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchItem, BatchResult, Difference
from fd2avid.findings.rules import CATALOGUE

Item = Finding | Difference

MOST_OF_A_CAUSE = 10
"""The most messages that a report shows of one cause."""
MOST_ALIKE = 3
"""The most items that say the same thing and are all shown. If there are more, only the first is."""

_LEAST_GRAVE_FIRST = ("note", "warning", "difference", "error")
_STATISTICS = {
    *("empty-foreign-key", "date-range", "unrelated-tables", "functions-in-use"),
    *("tables-on-media", "documents-on-media", "documents-with-parent"),
}
"""What the acceptance test prints as statistics, and which says nothing against an AVID."""
_DETAILS_ON_THE_FAULT = ("reason", "number")
"""The details that say which fault a finding is about, as one in words of our own does. `number` is ASTA's."""


class Cause(NamedTuple):
    rule: str
    severity: str
    """The severity of the cause's findings, or `difference`."""
    items: tuple[Item, ...]

    @property
    def total(self) -> int:
        """How many times the rule was broken in all."""
        return sum(item.count for item in self.items)

    @property
    def is_statistic(self) -> bool:
        return self.rule in _STATISTICS

    @property
    def is_on_decisions(self) -> bool:
        """Whether the cause says what the archivist decided, or what is wrong with that."""
        return CATALOGUE[self.rule].topic == rules.UNUSED_DECISION.topic

    @property
    def is_a_limit_of_the_audit(self) -> bool:
        """Whether the cause is a note on what an audit could not vouch for."""
        return self.severity == "note" and CATALOGUE[self.rule].topic == rules.NO_RECEIPT.topic

    @property
    def is_said_only_once(self) -> bool:
        """Whether no later run can show the cause again, so that all of it must be shown now."""
        return self.rule == rules.AVID_SET_ASIDE.name

    def subjects(self) -> list[str]:
        """The variables that the cause concerns, or else the tables or the files, each once."""
        return list(dict.fromkeys(filter(None, map(subject_of, self.items))))

    def by_remedy(self, fewest: int) -> list[list[Item]]:
        """The items in groups that say the same, with one group for each fault that `fewest` variables or more have.

        The details of such findings may differ, as each variable's new name does. What was decided stays apart.
        """
        groups = []
        for alike in _grouped(self.items, _message_of if self.is_on_decisions else _fault_of):
            places = {(item.file, subject_of(item)) for item in alike}
            groups += [alike] if len(places) >= fewest else _grouped(alike, _message_of)
        return groups

    def as_shown(self) -> list[list[Item]]:
        """The groups of `by_remedy` that the terminal and the report both show."""
        most_apart = MOST_OF_A_CAUSE if self.severity == "error" else MOST_ALIKE  # Errors are mended one by one.
        return self.by_remedy(fewest=most_apart + 1)


def _grouped(items: Iterable[Item], in_common: Callable[[Item], Hashable]) -> list[list[Item]]:
    groups: dict[Hashable, list[Item]] = {}
    for item in items:
        groups.setdefault(in_common(item), []).append(item)
    return list(groups.values())


def _message_of(item: Item) -> Hashable:
    return tuple(item.details.items()) if isinstance(item, Finding) else item.aspect


def _fault_of(item: Item) -> Hashable:
    """What an item says, without the details that only describe its variable."""
    if not isinstance(item, Finding) or not item.variable:
        return _message_of(item)
    on_the_fault = (*_DETAILS_ON_THE_FAULT, *item.details_in_danish)
    return tuple((name, detail) for name, detail in item.details.items() if name in on_the_fault)


def causes_of(findings: Iterable[Finding], differences: Sequence[Difference] | None = None) -> list[Cause]:
    """The causes, with notes first and errors last. Those that are equally grave come in the order met."""
    groups: dict[tuple[str, str], list[Item]] = {}
    for finding in findings:
        groups.setdefault((finding.rule, finding.severity), []).append(finding)
    for difference in differences or ():
        groups.setdefault((difference.kind, "difference"), []).append(difference)
    causes = [Cause(rule, severity, tuple(items)) for (rule, severity), items in groups.items()]
    return sorted(causes, key=lambda cause: _LEAST_GRAVE_FIRST.index(cause.severity))


def gravest_first(causes: Iterable[Cause]) -> list[Cause]:
    return sorted(causes, key=lambda cause: -_LEAST_GRAVE_FIRST.index(cause.severity))


def subject_of(item: Item) -> str | None:
    if isinstance(item, Finding):
        return item.variable or item.file
    return item.column or item.table or item.file


class BatchCause(NamedTuple):
    cause: Cause
    places: list[str]
    """The packages that have the cause, by their places in the inbox, or the files of the batch's own findings."""


def causes_in_batch(batch: BatchResult) -> list[BatchCause]:
    """The causes across a batch or an audit, with errors last. Most notes are left out, since receipts have them."""
    places: dict[tuple[str, str], list[str]] = {}
    for cause in causes_of(batch.findings):
        places[cause.rule, cause.severity] = cause.subjects()
    findings = list(batch.findings)
    differences: list[Difference] = []
    for item in batch.packages:
        findings += item.result.findings
        differences += item.result.differences or ()
        for cause in causes_of(item.result.findings, item.result.differences):
            places.setdefault((cause.rule, cause.severity), []).append(package_name(item, batch))
    all_causes = causes_of(findings, differences)
    causes = [cause for cause in all_causes if cause.severity != "note" or cause.is_a_limit_of_the_audit]
    return [BatchCause(cause, places[cause.rule, cause.severity]) for cause in causes]


def package_name(item: BatchItem, batch: BatchResult) -> str:
    """The package's path within the inbox, or its name if the package itself was named."""
    package = item.result.source
    inbox = batch.source.absolute()
    if package == inbox or not package.is_relative_to(inbox):
        return visible(package.name)
    return visible(package.relative_to(inbox).as_posix())
