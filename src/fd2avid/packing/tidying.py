"""White space that a package cannot hold: around a text (9.G.3), and line breaks within one (9.G.1.c)."""

import re

import polars as pl

from fd2avid.columnar.series import has_any
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.characters import trim

_BREAKS_A_LINE = "\n\r\x0b\x0c"  # Word makes the third of them.
_LINE_BREAK = f"\r\n|[{_BREAKS_A_LINE}]"


def tidied(text: str) -> str:
    """A label or a code, trimmed and on one line."""
    return re.sub(_LINE_BREAK, " ", trim(text))


class Tidier:
    """Trims one variable's values and puts each on one line, and counts those that it changes."""

    def __init__(self) -> None:
        self._padded = OccurrenceCounter()
        self._broken = OccurrenceCounter()

    def tidy(self, texts: pl.Series, lines: pl.Series) -> pl.Series:
        """The texts tidied. An empty one becomes null."""
        trimmed = texts.str.strip_chars()
        self._padded.note(trimmed.str.len_bytes() < texts.str.len_bytes(), texts, lines)
        if has_any(trimmed, _BREAKS_A_LINE):
            self._broken.note(trimmed.str.contains(_LINE_BREAK), texts, lines)
            trimmed = trimmed.str.replace_all(_LINE_BREAK, " ")
        return trimmed.set(trimmed == "", None)

    def report(self, file: str, name: str, findings: Findings) -> None:
        findings.add_occurrences(rules.VALUES_TRIMMED, file, self._padded.occurrences, variable=name)
        findings.add_occurrences(rules.LINE_BREAKS_REPLACED, file, self._broken.occurrences, variable=name)
