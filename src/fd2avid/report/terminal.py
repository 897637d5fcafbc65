"""A result as lines of text. All that comes from a package has been through `visible`, and is never markup.

What matters most comes last, where it stays on the screen:

    the tables ─► notes ─► warnings ─► errors ─► the verdict and what was delivered ─► a line for each cause
"""

import shutil
from collections.abc import Iterator

from click import style

from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchItem, BatchResult, Result
from fd2avid.report.causes import Cause, causes_in_batch, causes_of, package_name
from fd2avid.report.terminal_findings import FindingList
from fd2avid.report.terminal_summary import SummaryLine, summary
from fd2avid.report.terminal_tables import overview_of_packages, overview_of_tables
from fd2avid.report.words import Words, delivered_folders

_WIDEST = 110


class Terminal:
    """Lays out results as the command's options say.

    Args:
        words: The language.
        quiet: Show only errors and differences.
        everything: Show every finding and every table, however many there are.
        wrap: Wrap the findings' texts to the width of the terminal. Tables are always made to fit it.
    """

    def __init__(self, words: Words, *, quiet: bool, everything: bool, wrap: bool) -> None:
        self._words = words
        self._quiet = quiet
        self._everything = everything
        self._width = min(shutil.get_terminal_size().columns, _WIDEST)
        self._finding_list = FindingList(words, everything=everything, width=self._width if wrap else None)

    def lines(self, verb: str, result: Result | BatchResult) -> Iterator[str]:
        if self._quiet and result.ok:
            return
        if isinstance(result, BatchResult):
            yield from self._of_batch(result)
        else:
            yield from self._of_package(verb, result)

    def _of_package(self, verb: str, result: Result) -> Iterator[str]:
        all_causes = causes_of(result.findings, result.differences)
        causes = list(filter(self._is_wanted, all_causes))
        if result.tables and not self._quiet:
            yield from overview_of_tables(result, self._words, self._width, everything=self._everything)
        statistics = sum(len(cause.items) for cause in all_causes if cause.is_statistic)
        if statistics and not (self._quiet or self._everything):
            yield style(f"{self._words('more notes')}: {self._words.number(statistics)}\n", dim=True)
        yield from self._finding_list.lines(causes)
        yield from self._verdict(verb, result)
        for path in () if self._quiet else (*delivered_folders(result), result.receipt):
            if path:
                yield f"  {visible(str(path))}"
        if result.draft:
            yield f"  {self._words('Draft')}: {visible(str(result.draft))}"
        lines = [SummaryLine(cause.severity, cause.rule, cause.total, cause.subjects()) for cause in causes]
        yield from summary(lines, self._words, self._width)

    def _of_batch(self, batch: BatchResult) -> Iterator[str]:
        for item in batch.packages:
            yield from self._of_package_in_batch(item, batch)
        not_taken = list(filter(self._is_wanted, causes_of(batch.findings)))
        if not_taken:
            yield style(f"== {self._words('Not taken')}", bold=True)
            yield from self._finding_list.lines(not_taken)
        if not self._quiet:
            yield from overview_of_packages(batch, self._words, self._width)
        yield from self._verdict("batch", batch)
        lines = [
            SummaryLine(cause.severity, cause.rule, cause.total, places)
            for cause, places in causes_in_batch(batch)
            if self._is_wanted(cause)
        ]
        failed = [package_name(item, batch) for item in batch.packages if item.error]
        if failed:
            lines.append(SummaryLine("error", self._words("failed"), len(failed), failed))
        yield from summary(lines, self._words, self._width)

    def _of_package_in_batch(self, item: BatchItem, batch: BatchResult) -> Iterator[str]:
        causes = causes_of(item.result.findings, item.result.differences)
        shown = [cause for cause in causes if self._is_wanted(cause) and self._is_wanted_in_batch(cause, item)]
        if item.error or shown:
            yield style(f"== {package_name(item, batch)}", bold=True)
        if item.error:
            yield self._finding_list.paragraph(self._words.why_it_failed(item)) + "\n"
        yield from self._finding_list.lines(shown)

    def _is_wanted(self, cause: Cause) -> bool:
        if self._quiet:
            return cause.severity in ("error", "difference")
        return self._everything or not cause.is_statistic

    def _is_wanted_in_batch(self, cause: Cause, item: BatchItem) -> bool:
        """The faults of a package that needs attention, and what was decided or set aside as one is converted."""
        if self._everything or cause.is_said_only_once:
            return True
        if cause.is_on_decisions and item.status != "skipped":
            return True
        return bool(item.exit_status) and cause.severity != "note"

    def _verdict(self, verb: str, result: Result | BatchResult) -> Iterator[str]:
        verdict = self._words.verdict(verb, result)
        tally = self._words.tally(result)
        in_colour = style(verdict, bold=True, fg="green" if result.ok else "red")
        if not tally:
            yield f"{in_colour}."
        elif len(f"{verdict} ({tally}).") <= self._width:
            yield f"{in_colour} ({tally})."
        else:
            yield from (in_colour, f"  ({tally}).")
