"""A result as lines of text. All that comes from a package has been through `visible`, and is never markup."""

import shutil
from collections.abc import Iterator, Sequence

from click import style

from fd2avid.findings import rules
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchItem, BatchResult, Result
from fd2avid.findings.rules import CATALOGUE
from fd2avid.report.terminal_findings import FindingList
from fd2avid.report.terminal_tables import overview_of_packages, overview_of_tables, package_name
from fd2avid.report.words import Words, delivered_folders

_WIDEST = 110


class Terminal:
    """Lays out results as the command's options say.

    Args:
        words: The language.
        quiet: Show only errors and differences.
        everything: Show every finding and every table, however many there are.
        wrap: Wrap the findings' texts to the width of the terminal.
    """

    def __init__(self, words: Words, *, quiet: bool, everything: bool, wrap: bool) -> None:
        self._words = words
        self._quiet = quiet
        self._everything = everything
        width = min(shutil.get_terminal_size().columns, _WIDEST) if wrap else None
        self._finding_list = FindingList(words, quiet=quiet, everything=everything, width=width)

    def lines(self, verb: str, result: Result | BatchResult) -> Iterator[str]:
        """The findings, an overview, the verdict, and the paths of what was delivered."""
        if isinstance(result, BatchResult):
            yield from self._of_batch(result)
        else:
            yield from self._of_package(verb, result)

    def _of_package(self, verb: str, result: Result) -> Iterator[str]:
        yield from self._finding_list.lines(result.findings, result.differences)
        if self._quiet:
            if not result.ok:
                yield self._verdict(verb, result)
            return
        if result.tables:
            yield from overview_of_tables(result, self._words, everything=self._everything)
        yield self._verdict(verb, result)
        for path in (*delivered_folders(result), result.receipt):
            if path:
                yield f"  {visible(str(path))}"
        if result.draft:
            yield f"  {self._words('Draft')}: {visible(str(result.draft))}"

    def _of_batch(self, batch: BatchResult) -> Iterator[str]:
        yield from self._findings_by_package(batch)
        if self._finding_list.wanted(batch.findings):
            yield style(f"== {self._words('Not taken')}", bold=True)
            yield from self._finding_list.lines(batch.findings)
        if not self._quiet:
            yield from overview_of_packages(batch, self._words)
        if not (self._quiet and batch.ok):
            yield self._verdict("batch", batch)

    def _findings_by_package(self, batch: BatchResult) -> Iterator[str]:
        for item in batch.packages:
            findings = self._shown_findings(item)
            if not (item.exit_status or findings):
                continue
            yield style(f"== {package_name(item, batch)}", bold=True)
            if item.error:
                yield f"  {visible(item.error)}\n"
            else:
                yield from self._finding_list.lines(findings, item.result.differences)

    def _shown_findings(self, item: BatchItem) -> Sequence[Finding]:
        """Without `everything`, a package that is fine shows only what was decided, and only as it is converted."""
        if item.exit_status or self._everything:
            return item.result.findings
        if self._quiet or item.status == "skipped":
            return ()
        on_decisions = rules.UNUSED_DECISION.topic
        return [finding for finding in item.result.findings if CATALOGUE[finding.rule].topic == on_decisions]

    def _verdict(self, verb: str, result: Result | BatchResult) -> str:
        verdict = style(self._words.verdict(verb, result), bold=True, fg="green" if result.ok else "red")
        tally = self._words.tally(result)
        return f"{verdict} ({tally})." if tally else f"{verdict}."
