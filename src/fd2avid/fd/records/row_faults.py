"""What is wrong with the rows of a data file, gathered piece by piece and reported at the end."""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.cells import Cells
from fd2avid.columnar.tally import Tally
from fd2avid.fd.records.fields import WrittenRows
from fd2avid.fd.records.header import Dialect
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.model.data_set import Variable

# A data file whose header ends with a separator, while its rows may or may not.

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


class RowFaults:
    """A tally of rules by the field of the file. One more column, after the last field, stands for the whole row."""

    def __init__(self, dialect: Dialect, variables: Sequence[Variable]) -> None:
        self._whole_row = dialect.width
        self._names = {place: variable.name for place, variable in dialect.variables_by_place(variables).items()}
        self._tally = Tally[rules.Rule]()
        self._details: dict[rules.Rule, dict[str, int]] = {}
        self.trailing_separators = TrailingSeparators(dialect.width)

    def note_fields(self, rule: rules.Rule, texts: pl.Series, places: pl.Series, lines: pl.Series) -> None:
        """Note fields that break a rule, given each one's text, its place in its row, and the row's line."""
        columns = places.clip(0, self._whole_row)
        self._tally.add(rule, Cells.loose(texts, columns, lines))

    def note_rows(self, rule: rules.Rule, lines: pl.Series, **details: int) -> None:
        """Note that the rows which start on `lines` break a rule. The first `details` of a rule stand for all."""
        if lines.is_empty():
            return
        self._details.setdefault(rule, details)
        no_texts = pl.repeat(None, len(lines), dtype=pl.String, eager=True)
        columns = pl.repeat(self._whole_row, len(lines), dtype=pl.UInt32, eager=True)
        self._tally.add(rule, Cells.loose(no_texts, columns, lines))

    def report(self, file: str, findings: Findings) -> None:
        """Add all that has been noted to `findings`."""
        for rule in self._tally:
            details = self._details.get(rule, {})
            for place, occurrences in self._tally.occurrences(rule):
                findings.add_occurrences(rule, file, occurrences, variable=self._names.get(place), **details)
        self.trailing_separators.report(file, findings)
