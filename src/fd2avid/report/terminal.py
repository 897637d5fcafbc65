"""A result as lines of text. All that comes from a package has been through `visible`, and is never markup.

What matters most comes last, where it stays on the screen:

    the tables ─► notes ─► warnings ─► errors ─► the verdict and what was delivered ─► the summary

A finding or a difference is an *entry*: its rule's title, its place, its text, and how often it occurs.

    error  A date does not start with the year [9.H.1 year-not-first]
      Data/table1/table1.csv, line 2, født
      '31-12-2019' has the day first, ...
      2 times; also line 4 '30-12-2019'

The *summary* has each cause:

    error  A date does not start with the year [year-not-first]
           60 times: dato0, dato1, dato2, dato3 and 56 more
"""

import math
import shutil
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from click import style, unstyle

from fd2avid.avid.code_tables import main_tables
from fd2avid.findings import rules
from fd2avid.findings.finding import Example, Finding
from fd2avid.findings.printable import shown, visible
from fd2avid.findings.results import BatchItem, BatchResult, Changes, Difference, Result
from fd2avid.model.table import Table
from fd2avid.order.sql import bare
from fd2avid.report.causes import (
    MOST_ALIKE,
    MOST_OF_A_CAUSE,
    Cause,
    Item,
    causes_in_batch,
    causes_of,
    package_name,
    subject_of,
)
from fd2avid.report.comparison import sentences_on_comparison
from fd2avid.report.words import SORTS_OF_CHANGE, Words, counts_of, delivered_folders, findings_by_heading

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan", "difference": "magenta"}
_MOST_SCHEMA_VIOLATIONS = 40
"""Entries enough to name every element that `archiveIndex.xml` may lack."""
_MOST_NAMED = 5
_NO_BREAK = "\xa0"  # No text from a package has it, since `visible` names it.
_SCREEN_LINES = 23
"""What the verdict and the summary may take together, of a screen of 24 lines that also has the prompt."""
_SHORTEST_NAME = 12
_MOST_TABLES = 30
_MOST_HOLDINGS = 30
_GAP = "  "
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
        self._entries = _EntryList(words, everything=everything, width=self._width if wrap else None)

    def lines(self, verb: str, result: Result | BatchResult) -> Iterator[str]:
        if self._quiet and result.ok:
            return
        if isinstance(result, BatchResult):
            yield from self._batch_lines(verb, result)
        else:
            yield from self._package_lines(verb, result)

    def _package_lines(self, verb: str, result: Result) -> Iterator[str]:
        all_causes = causes_of(result.findings, result.differences)
        causes = list(filter(self._is_wanted, all_causes))
        if result.tables and not self._quiet:
            yield from _overview_of_tables(result, self._words, self._width, everything=self._everything)
        statistics = sum(len(cause.items) for cause in all_causes if cause.is_statistic)
        if statistics and not (self._quiet or self._everything):
            yield style(f"{self._words('more notes')}: {self._words.number(statistics)}\n", dim=True)
        yield from self._entries.lines(causes)
        verdict = list(self._verdict(verb, result))
        for path in () if self._quiet else (*delivered_folders(result), result.receipt):
            if path:
                verdict.append(f"  {visible(str(path))}")
        if result.draft:
            verdict.append(self._on_draft(result.draft))
        yield from self._last_screen(verdict, [self._summarised(cause, cause.subjects()) for cause in causes])

    def _batch_lines(self, verb: str, batch: BatchResult) -> Iterator[str]:
        for item in batch.packages:
            yield from self._batch_item_lines(item, batch)
        for heading, findings in findings_by_heading(batch).items():
            if causes := list(filter(self._is_wanted, causes_of(findings))):
                yield style(f"== {self._words(heading)}", bold=True)
                yield from self._entries.lines(causes)
        if verb == "audit" and not self._quiet:
            yield from _overview_of_holdings(batch, self._words, self._width, everything=self._everything)
        elif not self._quiet:
            yield from _overview_of_packages(batch, self._words, self._width)
        summary = [
            self._summarised(cause, places) for cause, places in causes_in_batch(batch) if self._is_wanted(cause)
        ]
        failed = [package_name(item, batch) for item in batch.packages if item.error]
        if failed:
            summary.append(_SummaryItem("error", self._words("Not run"), "", len(failed), failed))
        yield from self._last_screen(list(self._verdict(verb, batch)), summary)

    def _summarised(self, cause: Cause, subjects: Sequence[str]) -> "_SummaryItem":
        return _SummaryItem(cause.severity, self._words.title(cause.rule), cause.rule, cause.total, subjects)

    def _last_screen(self, verdict: list[str], summary: list["_SummaryItem"]) -> Iterator[str]:
        yield from verdict
        lines_taken = sum(math.ceil(len(unstyle(line)) / self._width) for line in verdict)
        yield from _summary(summary, self._words, self._width, height=_SCREEN_LINES - lines_taken)

    def _batch_item_lines(self, item: BatchItem, batch: BatchResult) -> Iterator[str]:
        causes = causes_of(item.result.findings, item.result.differences)
        shown = [cause for cause in causes if self._is_wanted(cause) and self._is_wanted_in_batch(cause, item)]
        comparison = [] if self._quiet and item.result.ok else self._on_comparison(item.result)
        if item.error or shown or comparison:
            yield style(f"== {package_name(item, batch)}", bold=True)
        if item.error:
            yield self._entries.paragraph(self._words.why_it_failed(item)) + "\n"
        yield from self._entries.lines(shown)
        if item.result.draft:
            yield from (self._on_draft(item.result.draft), "")
        if comparison:
            yield from (*comparison, "")

    def _on_draft(self, draft: Path) -> str:
        return f"  {self._words('Draft')}: {visible(str(draft))}"

    def _is_wanted(self, cause: Cause) -> bool:
        if self._quiet:
            return cause.severity in ("error", "difference")
        return self._everything or not cause.is_statistic

    def _is_wanted_in_batch(self, cause: Cause, item: BatchItem) -> bool:
        """Whether to show a cause: a fault of a package that needs attention, or what was decided or set aside."""
        if self._everything or cause.is_said_only_once:
            return True
        if cause.is_on_decisions and item.status != "skipped":
            return True
        return bool(item.exit_status) and cause.severity != "note"

    def _on_comparison(self, result: Result | BatchResult) -> list[str]:
        """The lines that say whether the data is the same, and what else differs."""
        text = " ".join(f"{sentence}." for sentence in sentences_on_comparison(result, self._words))
        return [style(line, bold=True) for line in self._entries.paragraph(text, indent="").splitlines()]

    def _verdict(self, verb: str, result: Result | BatchResult) -> Iterator[str]:
        yield from self._on_comparison(result)
        verdict = self._words.verdict(verb, result)
        tally = self._words.tally(result)
        in_colour = style(verdict, bold=True, fg="green" if result.ok else "red")
        if not tally:
            yield f"{in_colour}."
        elif len(f"{verdict} ({tally}).") <= self._width:
            yield f"{in_colour} ({tally})."
        else:
            yield from (in_colour, f"  ({tally}).")


class _EntryList:
    """Lays out entries. With `everything` none is left out. Texts are wrapped at `width`, unless it is None."""

    def __init__(self, words: Words, *, everything: bool, width: int | None) -> None:
        self._words = words
        self._everything = everything
        self._width = width

    def lines(self, causes: Iterable[Cause]) -> Iterator[str]:
        """The entries of each cause, how many were left out, and which decisions could settle it."""
        for cause in causes:
            *lines, _ = self._entries(cause)  # The advice goes before the last blank line.
            yield from lines
            if advice := self._words.advice(cause.items):
                yield self.paragraph(advice)
            yield ""

    def paragraph(self, text: str, indent: str = "  ") -> str:
        """The text indented and wrapped, as that of an entry is."""
        if not self._width:
            return indent + text
        return textwrap.fill(text, self._width, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False)

    def _entries(self, cause: Cause) -> Iterator[str]:
        """The cause's entries, each with a blank line after it."""
        if self._everything:
            for item in cause.items:
                yield from (*self._entry(item), "")
        elif cause.is_said_only_once:
            first, *others = cause.items
            yield from self._entry(first)
            yield from (f"  {self._words('also')} {subject_of(item)}" for item in others)
            yield ""
        else:
            yield from self._first_entries(cause)

    def _first_entries(self, cause: Cause) -> Iterator[str]:
        room = _MOST_SCHEMA_VIOLATIONS if cause.rule == rules.SCHEMA_VIOLATION.name else MOST_OF_A_CAUSE
        left_out = 0
        for alike in cause.as_shown():
            if room <= 0:
                left_out += len(alike)
            elif len(alike) > MOST_ALIKE:
                yield from (*self._entry(alike[0]), self._likewise(alike), "")
                room -= 1
            else:
                for item in alike:
                    yield from (*self._entry(item), "")
                room -= len(alike)
        if left_out:
            yield style(f"{cause.rule}: {self._words.number(left_out)} {self._words('more')}", dim=True)
            yield ""

    def _likewise(self, alike: list[Item]) -> str:
        """The line on all the entries but the first, such as `Likewise v2, v3 … (59 more; see them with --all)`."""
        first, *others = alike
        names = [_named_after(first, item) for item in others[:_MOST_NAMED]]
        listed = ", ".join(names) + (" …" if len(others) > _MOST_NAMED else "")
        rest = self._words("likewise").format(names=listed, count=self._words.number(len(others)))
        return style(self.paragraph(rest), dim=True)

    def _entry(self, item: Item) -> Iterator[str]:
        return self._finding(item) if isinstance(item, Finding) else self._difference(item)

    def _heading(self, severity: str, title: str, small_print: str, place: str) -> Iterator[str]:
        """An entry's title and its place. What does not fit the width goes on the next line."""
        label = self._words(severity)
        plain = f"{label}  {title} {small_print.replace(' ', _NO_BREAK)}"
        if self._width:
            plain = textwrap.fill(plain, self._width, subsequent_indent="    ", break_on_hyphens=False)
        rest = plain.removeprefix(label).replace(_NO_BREAK, " ")
        if rest.endswith(small_print):
            rest = style(rest.removesuffix(small_print), bold=True) + style(small_print, dim=True)
        yield style(label, fg=_COLOURS[severity], bold=True) + rest
        if place:
            yield self.paragraph(place)

    def _finding(self, finding: Finding) -> Iterator[str]:
        place = _join_given(", ", finding.file, self._numbered("line", finding.line), finding.variable)
        title = self._words.title(finding.rule)
        yield from self._heading(finding.severity, title, f"[{finding.clause} {finding.rule}]", place)
        yield self.paragraph(self._words.message(finding))
        is_counted_in_its_text = "count" in finding.details
        if finding.count > 1 and not is_counted_in_its_text:
            further = [self._example(example) for example in finding.examples[1:]]
            yield self.paragraph(self._how_often(finding.count, further))

    def _difference(self, difference: Difference) -> Iterator[str]:
        row = self._numbered("row", difference.row)
        place = _join_given(", ", difference.file, difference.table, row, difference.column)
        yield from self._heading("difference", self._words.title(difference.kind), f"[{difference.kind}]", place)
        yield self.paragraph(difference.text(self._words.language))
        if difference.count > 1:
            further = [self._numbered("row", example.row) for example in difference.examples[1:]]
            yield self.paragraph(self._how_often(difference.count, further))

    def _example(self, example: Example) -> str:
        quoted = f"'{example.value}'" if example.value else None
        return _join_given(" ", self._numbered("line", example.line), quoted)

    def _numbered(self, unit: str, number: int | None) -> str:
        """A place such as `line 4`, or nothing if there is no number."""
        return f"{self._words(unit)} {number}" if number else ""

    def _how_often(self, count: int, further_examples: list[str]) -> str:
        """An entry's last line, such as `9 times; also line 4, line 7 …`. The heading has named the first example."""
        text = f"{self._words.number(count)} {self._words('times')}"
        if not further_examples:
            return text
        text += f"; {self._words('also')} {', '.join(further_examples)}"
        all_are_named = count <= 1 + len(further_examples)
        return text if all_are_named else f"{text} …"


def _named_after(first: Item, item: Item) -> str:
    """An item's subject. If it has the same name as that of the `first` item, its file tells them apart."""
    subject = subject_of(item) or "-"
    return f"{subject} ({item.file})" if subject == subject_of(first) and item.file != first.file else subject


def _join_given(separator: str, *parts: str | None) -> str:
    """Join those of the parts that are neither None nor empty."""
    return separator.join(part for part in parts if part)


class _SummaryItem(NamedTuple):
    severity: str
    title: str
    rule: str
    """The rule's name. Empty for the packages that could not be run."""
    total: int
    subjects: Sequence[str]
    """The variables, files or packages that the cause concerns."""


def _summary(items: Sequence[_SummaryItem], words: Words, width: int, height: int) -> Iterator[str]:
    """The summary, with two lines for each item.

    If that is more than `height`, the first items lose their second lines. If that is not enough, the notes make way.
    """
    if len(items) > height:
        items = [item for item in items if item.severity != "note"]
    on_one_line = 2 * len(items) - height
    indent = max((len(words(item.severity) + _GAP) for item in items), default=0)
    for number, item in enumerate(items):
        label = style(words(item.severity).ljust(indent), fg=_COLOURS[item.severity], bold=True)
        name = f" [{item.rule}]" if item.rule else ""
        title = textwrap.shorten(item.title, max(width - indent - len(name), _SHORTEST_NAME), placeholder=" …")
        yield label + title + style(name, dim=True)
        if number >= on_one_line:
            how_often = " " * indent + words.counted(item.total, "time")
            subjects = _as_many_as_fit(item.subjects, words, width - len(f"{how_often}: "))
            yield _join_given(": ", how_often, subjects)


def _as_many_as_fit(names: Sequence[str], words: Words, width: int) -> str:
    """The names that fit the width. The first is always there, and is shortened if need be."""

    def first(count: int) -> str:
        rest = len(names) - count
        and_more = " " + words("and more").format(count=words.number(rest)) if rest else ""
        return ", ".join(names[:count]) + and_more

    if not names:
        return ""
    fitting = [count for count in range(1, min(len(names), width) + 1) if len(first(count)) <= width]
    if fitting:
        return first(max(fitting))
    rest = f" +{words.number(len(names) - 1)}" if len(names) > 1 else ""
    room = max(width - len(rest), _SHORTEST_NAME)
    _, _, file_name = names[0].rpartition("/")
    return shown(file_name, room) + rest


def _overview_of_tables(result: Result, words: Words, width: int, *, everything: bool) -> Iterator[str]:
    """A line for each main table, or for each table of an AVID that has no main tables."""
    tables = main_tables(result.tables) or result.tables
    listed = tables if everything else tables[:_MOST_TABLES]

    keys = ["Table", "Rows", "Columns"]
    if result.changes:
        keys += SORTS_OF_CHANGE
    headings = [words(key) for key in keys]
    rows = [_row_of_table(table, result.changes.get(table.folder, ()), words) for table in listed]
    yield from _aligned(headings, rows, text_columns=1, width=width)

    left_out = len(tables) - len(listed)
    if left_out:
        yield f"+ {words.number(left_out)} {words('more')}"
    code_tables = len(result.tables) - len(tables)
    if code_tables:
        yield f"{words('Code tables')}: {words.number(code_tables)}"
    for sort_of_change in SORTS_OF_CHANGE if result.changes else ():
        explanation = f"{words(sort_of_change)}: {words(f'{sort_of_change} means')}"
        yield style(textwrap.fill(explanation, width, subsequent_indent="  "), dim=True)
    yield ""


def _row_of_table(table: Table, changes_by_variable: Sequence[Changes], words: Words) -> list[str]:
    figures = [table.rows, len(table.columns)]
    if changes_by_variable:
        figures.append(sum(changes.normalised for changes in changes_by_variable))
        figures.append(sum(changes.trimmed for changes in changes_by_variable))
        figures.append(sum(changes.repaired for changes in changes_by_variable))
    return [visible(bare(table.name)), *map(words.number, figures)]


def _overview_of_packages(batch: BatchResult, words: Words, width: int) -> Iterator[str]:
    """A line for each package that was taken."""
    counted = ["errors", "warnings"]
    if any(item.result.differences for item in batch.packages):
        counted.append("differences")
    headings = [words("Package"), "ID", words("Status"), "AVID", *(words(noun).capitalize() for noun in counted)]
    rows = []
    for item in batch.packages:
        counts = counts_of(item.result.findings, item.result.differences)
        figures = [words.number(counts[noun.removesuffix("s")]) for noun in counted]
        rows.append([package_name(item, batch), item.id or "-", words(item.status), words.state(item), *figures])
    yield from _aligned(headings, rows, text_columns=4, width=width)
    yield ""


def _overview_of_holdings(audit: BatchResult, words: Words, width: int, *, everything: bool) -> Iterator[str]:
    """A line for each AVID. Of many, the intact ones are only counted."""
    has_room = everything or len(audit.packages) <= _MOST_HOLDINGS
    listed = [item for item in audit.packages if has_room or item.status != "intact"]
    rows = [[package_name(item, audit), words(item.status), words.size(item.size)] for item in listed]
    if rows:
        yield from _aligned(["AVID", words("Status"), words("Size")], rows, text_columns=2, width=width)
        if left_out := len(audit.packages) - len(listed):
            yield f"+ {words.number(left_out)} {words('more intact')}"
        yield ""


def _aligned(headings: list[str], rows: list[list[str]], text_columns: int, width: int) -> Iterator[str]:
    """A table's lines. Its first `text_columns` columns are set to the left, and the rest, of figures, to the right.

    A name in the first column that would make the table wider than `width` gets a line of its own.
    """
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    room_for_names = width - sum(widths[1:]) - len(_GAP) * len(widths[1:])
    widths[0] = max(len(row[0]) for row in (headings, *rows) if row is headings or len(row[0]) <= room_for_names)

    def line(cells: list[str]) -> str:
        padded = []
        for number, cell in enumerate(cells):
            padded.append(cell.ljust(widths[number]) if number < text_columns else cell.rjust(widths[number]))
        return _GAP.join(padded).rstrip()

    yield style(line(headings), bold=True)
    for name, *rest in rows:
        if len(name) > widths[0]:
            yield shown(name, width)
            yield line(["", *rest])
        else:
            yield line([name, *rest])
