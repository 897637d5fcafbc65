"""Findings and differences in the terminal. Each is an *entry*: a heading, its text, and how often it occurs.

error Data/table1/table1.csv, line 2, født [9.H.1 year-not-first]
  '31-12-2019' has the day first, ...
  2 times; also line 4 '30-12-2019'
"""

import textwrap
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from click import style

from fd2avid.findings.finding import Example, Finding
from fd2avid.findings.results import Difference
from fd2avid.report.words import Words

_Item = TypeVar("_Item", Finding, Difference)

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_MOST_OF_A_RULE = 10
# What the acceptance test prints as statistics says nothing against an AVID, so it waits for --all.
_STATISTICS = frozenset({"empty-foreign-key", "date-range", "unrelated-tables", "tables-on-media", "functions-in-use"})


class FindingList:
    """`quiet` and `everything` are those of `Terminal`. Texts are wrapped at `width`, unless it is None."""

    def __init__(self, words: Words, *, quiet: bool, everything: bool, width: int | None) -> None:
        self._words = words
        self._quiet = quiet
        self._everything = everything
        self._width = width

    def lines(self, findings: Sequence[Finding], differences: Sequence[Difference] | None = None) -> Iterator[str]:
        """The entries of the findings and then of the differences, and how many were left out."""
        wanted = self.wanted(findings)
        listed = [finding for finding in wanted if self._everything or finding.rule not in _STATISTICS]
        yield from self._first_of_each_rule(listed, self._finding)
        yield from self._first_of_each_rule(differences or (), self._difference)
        statistics_left_out = len(wanted) - len(listed)
        if statistics_left_out:
            yield style(f"{self._words.number(statistics_left_out)} {self._words('more notes')}\n", dim=True)

    def wanted(self, findings: Sequence[Finding]) -> list[Finding]:
        """All of them, or with `quiet` only the errors."""
        return [finding for finding in findings if finding.severity == "error" or not self._quiet]

    def _first_of_each_rule(self, items: Sequence[_Item], entry: Callable[[_Item], Iterator[str]]) -> Iterator[str]:
        totals = Counter(map(_rule_name, items))
        met_so_far: Counter[str] = Counter()
        for item in items:
            rule = _rule_name(item)
            met_so_far[rule] += 1
            most = totals[rule] if self._everything else _MOST_OF_A_RULE
            if met_so_far[rule] > most:
                continue
            yield from entry(item)
            yield ""
            left_out = totals[rule] - most
            if met_so_far[rule] == most and left_out:
                yield style(f"{rule}: {self._words.number(left_out)} {self._words('more')}\n", dim=True)

    def _finding(self, finding: Finding) -> Iterator[str]:
        label = style(self._words(finding.severity), fg=_COLOURS[finding.severity], bold=True)
        place = _join_given(", ", finding.file, self._numbered("line", finding.line), finding.variable)
        rule = style(f"[{finding.clause} {finding.rule}]", dim=True)
        yield _join_given(" ", label, place, rule)
        yield self._paragraph(finding.text(self._words.language))
        is_counted_in_its_text = "count" in finding.details
        if finding.count > 1 and not is_counted_in_its_text:
            further = [self._example(example) for example in finding.examples[1:]]
            yield self._paragraph(self._how_often(finding.count, further))

    def _difference(self, difference: Difference) -> Iterator[str]:
        label = style(self._words("difference"), fg="magenta", bold=True)
        row = self._numbered("row", difference.row)
        place = _join_given(", ", difference.file, difference.table, row, difference.column)
        yield f"{label} {place}"
        yield self._paragraph(difference.text(self._words.language))
        if difference.count > 1:
            further = [self._numbered("row", example.row) for example in difference.examples[1:]]
            yield self._paragraph(self._how_often(difference.count, further))

    def _example(self, example: Example) -> str:
        quoted = f"'{example.value}'" if example.value else None
        return _join_given(" ", self._numbered("line", example.line), quoted)

    def _numbered(self, unit: str, number: int | None) -> str:
        """Such as `line 4`, or nothing if there is no number."""
        return f"{self._words(unit)} {number}" if number else ""

    def _how_often(self, count: int, further_examples: list[str]) -> str:
        """Such as `9 times; also line 4, line 7 …`. The heading has named the first example."""
        text = f"{self._words.number(count)} {self._words('times')}"
        if not further_examples:
            return text
        text += f"; {self._words('also')} {', '.join(further_examples)}"
        all_are_named = count <= 1 + len(further_examples)
        return text if all_are_named else f"{text} …"

    def _paragraph(self, text: str) -> str:
        if not self._width:
            return f"  {text}"
        return textwrap.fill(text, self._width, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)


def _rule_name(item: Finding | Difference) -> str:
    return item.rule if isinstance(item, Finding) else item.kind


def _join_given(separator: str, *parts: str | None) -> str:
    """Join those of the parts that are neither None nor empty."""
    return separator.join(part for part in parts if part)
