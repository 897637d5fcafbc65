"""What is wrong with the rows of a data file, gathered piece by piece and reported at the end."""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.cells import Cells
from fd2avid.columnar.tally import Tally
from fd2avid.fd.records.header import Dialect
from fd2avid.fd.records.trailing import TrailingSeparators
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Variable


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
