"""The last lines in the terminal: one for each cause, with errors last, so that they are never scrolled out of sight.

error  year-not-first   60 times  dato0, dato1, dato2, dato3 and 56 more
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from click import style

from fd2avid.findings.printable import shown
from fd2avid.report.terminal_findings import COLOURS
from fd2avid.report.words import Words

_MOST_LINES = 19
"""With the verdict, some paths and the prompt, that fills a screen of 24 lines."""
_SHORTEST_NAME = 12


class SummaryLine(NamedTuple):
    severity: str
    rule: str
    total: int
    subjects: Sequence[str]
    """The variables, files or packages that it concerns."""


def summary(lines: Sequence[SummaryLine], words: Words, width: int) -> Iterator[str]:
    """If there are too many for a screen, the notes make way."""
    if len(lines) > _MOST_LINES:
        lines = [line for line in lines if line.severity != "note"]
    label_width = max((len(words(line.severity)) for line in lines), default=0)
    rule_width = max((len(line.rule) for line in lines), default=0)
    number_width = max((len(words.number(line.total)) for line in lines), default=0)
    for line in lines:
        label = words(line.severity).ljust(label_width)
        unit = words("time" if line.total == 1 else "times").ljust(len(words("times")))
        middle = f"  {line.rule.ljust(rule_width)}  {words.number(line.total).rjust(number_width)} {unit}  "
        subjects = _as_many_as_fit(line.subjects, words, width - label_width - len(middle))
        yield style(label, fg=COLOURS[line.severity], bold=True) + (middle + subjects).rstrip()


def _as_many_as_fit(names: Sequence[str], words: Words, width: int) -> str:
    """At least the first, which is shortened if need be."""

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
