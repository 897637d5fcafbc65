"""A data file whose header ends with a separator, while its rows may or may not."""

import polars as pl

from fd2avid.fd.records.written_rows import WrittenRows
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences

_NO_ROWS = Occurrences(0, ())


class TrailingSeparators:
    """Counts the rows that have all the fields and those that have fewer, since each is judged by the others."""

    def __init__(self, most_fields: int) -> None:
        self._most_fields = most_fields
        self._full_rows = _NO_ROWS
        self._shorter_rows = _NO_ROWS
        self._first_shorter_width = 0
        self._a_shorter_row_ends_in_a_value = False

    def note(self, rows: WrittenRows) -> None:
        """Take in the next rows of the file."""
        is_full = rows.widths == self._most_fields
        self._full_rows = _with_more(self._full_rows, rows.lines.filter(is_full))
        shorter = rows.where(~is_full)
        if not shorter:
            return
        if not self._shorter_rows.total:
            self._first_shorter_width = shorter.widths[0]
        self._shorter_rows = _with_more(self._shorter_rows, shorter.lines)
        if (shorter.last_texts != "").any():
            self._a_shorter_row_ends_in_a_value = True

    def report(self, file: str, findings: Findings) -> None:
        """Add a finding if the file has rows of both sorts."""
        if not (self._full_rows.total and self._shorter_rows.total):
            return
        if self._a_shorter_row_ends_in_a_value:
            rarer = min(self._shorter_rows, self._full_rows, key=lambda rows: rows.total)
            findings.add_occurrences(rules.UNEVEN_TRAILING_SEPARATOR, file, rarer)
        else:  # Every line ends with a separator, so the shorter ones have lost a field.
            findings.add_occurrences(
                rules.SHORT_ROW, file, self._shorter_rows, found=self._first_shorter_width, expected=self._most_fields
            )


def _with_more(rows: Occurrences, lines: pl.Series) -> Occurrences:
    """`rows`, and also those that start on `lines`."""
    room = MAX_EXAMPLES - len(rows.examples)
    examples = tuple(Example(line, None) for line in lines.head(room))
    return Occurrences(rows.total + len(lines), rows.examples + examples)
