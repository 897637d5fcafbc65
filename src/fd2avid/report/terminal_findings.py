"""Findings and differences in the terminal. Each is an *entry*: a heading, its text, and how often it occurs.

error Data/table1/table1.csv, line 2, født [9.H.1 year-not-first]
  '31-12-2019' has the day first, ...
  2 times; also line 4 '30-12-2019'
"""

import textwrap
from collections.abc import Iterable, Iterator

from click import style

from fd2avid.findings import rules
from fd2avid.findings.finding import Example, Finding
from fd2avid.findings.results import Difference
from fd2avid.report.causes import Cause, Item, subject_of
from fd2avid.report.words import Words

COLOURS = {"error": "red", "warning": "yellow", "note": "cyan", "difference": "magenta"}
_MOST_OF_A_CAUSE = 10
_MOST_SCHEMA_VIOLATIONS = 40
"""Enough to name every element that `archiveIndex.xml` may lack."""
_MOST_ALIKE = 3
"""Of more than this many that say the same thing, only the first is shown."""
_MOST_NAMED = 5
_NO_BREAK = "\xa0"  # No text from a package has it, since `visible` names it.


class FindingList:
    """With `everything` no entry is left out. Texts are wrapped at `width`, unless it is None."""

    def __init__(self, words: Words, *, everything: bool, width: int | None) -> None:
        self._words = words
        self._everything = everything
        self._width = width

    def lines(self, causes: Iterable[Cause]) -> Iterator[str]:
        """The entries of each cause, and how many were left out."""
        for cause in causes:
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

    def paragraph(self, text: str) -> str:
        """Indented, as the text of an entry is."""
        if not self._width:
            return f"  {text}"
        return textwrap.fill(text, self._width, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)

    def _first_entries(self, cause: Cause) -> Iterator[str]:
        room = _MOST_SCHEMA_VIOLATIONS if cause.rule == rules.SCHEMA_VIOLATION.name else _MOST_OF_A_CAUSE
        left_out = 0
        for alike in cause.by_message():
            if room <= 0:
                left_out += len(alike)
            elif len(alike) > _MOST_ALIKE:
                yield from (*self._entry(alike[0]), self._likewise(alike[1:]), "")
                room -= 1
            else:
                for item in alike:
                    yield from (*self._entry(item), "")
                room -= len(alike)
        if left_out:
            yield style(f"{cause.rule}: {self._words.number(left_out)} {self._words('more')}\n", dim=True)

    def _likewise(self, others: list[Item]) -> str:
        """Such as `Likewise v2, v3 … (59 more; see them with --all)`."""
        names = [subject_of(item) or "-" for item in others[:_MOST_NAMED]]
        listed = ", ".join(names) + (" …" if len(others) > _MOST_NAMED else "")
        rest = self._words("likewise").format(names=listed, count=self._words.number(len(others)))
        return style(self.paragraph(rest), dim=True)

    def _entry(self, item: Item) -> Iterator[str]:
        return self._finding(item) if isinstance(item, Finding) else self._difference(item)

    def _heading(self, severity: str, place: str, rule: str) -> str:
        """What does not fit the width goes on the next line."""
        label = self._words(severity)
        plain = _join_given(" ", label, place, rule.replace(" ", _NO_BREAK))
        if self._width:
            plain = textwrap.fill(plain, self._width, subsequent_indent="    ", break_on_hyphens=False)
        rest = plain.removeprefix(label).replace(_NO_BREAK, " ")
        if rule and rest.endswith(rule):
            rest = rest.removesuffix(rule) + style(rule, dim=True)
        return style(label, fg=COLOURS[severity], bold=True) + rest

    def _finding(self, finding: Finding) -> Iterator[str]:
        place = _join_given(", ", finding.file, self._numbered("line", finding.line), finding.variable)
        yield self._heading(finding.severity, place, rule=f"[{finding.clause} {finding.rule}]")
        yield self.paragraph(finding.text(self._words.language))
        is_counted_in_its_text = "count" in finding.details
        if finding.count > 1 and not is_counted_in_its_text:
            further = [self._example(example) for example in finding.examples[1:]]
            yield self.paragraph(self._how_often(finding.count, further))

    def _difference(self, difference: Difference) -> Iterator[str]:
        row = self._numbered("row", difference.row)
        place = _join_given(", ", difference.file, difference.table, row, difference.column)
        yield self._heading("difference", place, rule="")
        yield self.paragraph(difference.text(self._words.language))
        if difference.count > 1:
            further = [self._numbered("row", example.row) for example in difference.examples[1:]]
            yield self.paragraph(self._how_often(difference.count, further))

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


def _join_given(separator: str, *parts: str | None) -> str:
    """Join those of the parts that are neither None nor empty."""
    return separator.join(part for part in parts if part)
