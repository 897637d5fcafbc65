"""A batch by its causes, across its packages. Their notes are left out, since each package's receipt has them."""

from typing import NamedTuple

from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchItem, BatchResult, Difference
from fd2avid.report.causes import Cause, causes_of


class BatchCause(NamedTuple):
    cause: Cause
    places: list[str]
    """The packages that have it, or what was not taken, by their places in the inbox."""


def causes_in_batch(batch: BatchResult) -> list[BatchCause]:
    """Warnings first and errors last."""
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
    causes = [cause for cause in causes_of(findings, differences) if cause.severity != "note"]
    return [BatchCause(cause, places[cause.rule, cause.severity]) for cause in causes]


def package_name(item: BatchItem, batch: BatchResult) -> str:
    """The package's path within the inbox, or its name if it is the inbox itself."""
    package = item.result.source
    inbox = batch.source.absolute()
    if package == inbox:
        return visible(package.name)
    return visible(package.relative_to(inbox).as_posix())
