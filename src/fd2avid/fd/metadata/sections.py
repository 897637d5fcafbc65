"""The lines under each tag of a metadata file, as the readers of the sections get them."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from fd2avid.fd.metadata import tags
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings


@dataclass(slots=True)  # For speed: it is made and read faster than a NamedTuple, and a file may have 100,000 lines.
class Line:
    """A line of a metadata file."""

    number: int
    """From 1."""
    text: str
    """Trimmed, and never empty."""


class Sections(NamedTuple):
    """The lines under each tag, without the blank ones, and a way to report on them."""

    file: str
    lines: dict[str, list[Line]]
    """By tag. All nine are there."""
    tag_lines: dict[str, int]
    """The number of the first line that has each tag. One that the file lacks is not there."""
    findings: Findings

    def report(self, rule: rules.Rule, line_number: int | None, **details: Any) -> None:
        """Add a finding about this file."""
        self.findings.add(rule, self.file, line_number, **details)

    def malformed(self, tag: str, line: Line) -> None:
        """Report that a line does not have the form that those under `tag` must have."""
        self.report(rules.MALFORMED_LINE, line.number, value=line.text, tag=tag, form=tags.LINE_FORMS[tag])

    def joined(self, tag: str, lines: list[Line]) -> Line:
        """The lines of one text as one, with any blank lines between them. It is reported if there are several."""
        first = lines[0]
        if len(lines) == 1:
            return first
        self.report(rules.TEXT_OVER_LINES, first.number, tag=tag)
        parts = [first.text]
        for previous, line in pairwise(lines):
            line_breaks = "\n" * (line.number - previous.number)
            parts.append(line_breaks + line.text)
        return Line(first.number, "".join(parts))
