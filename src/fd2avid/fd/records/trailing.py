"""A data file whose header ends with a separator, while its rows may or may not."""

import polars as pl

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences

_NONE = Occurrences(0, ())


class TrailingSeparators:
    """Counts the rows of each sort, since what one row means depends on the others."""

    def __init__(self, most_fields: int) -> None:
        self._most = most_fields
        self._with_all = self._with_fewer = _NONE
        self._ends_in_a_value = False
        self._first_short_width = 0

    def note(self, widths: pl.Series, last_fields: pl.Series, lines: pl.Series) -> None:
        """Take in each row's number of fields, its last field and its line."""
        has_all = widths == self._most
        if not self._with_fewer.total and not has_all.all():
            self._first_short_width = widths.filter(~has_all)[0]
        self._with_all = _added(self._with_all, lines.filter(has_all))
        self._with_fewer = _added(self._with_fewer, lines.filter(~has_all))
        self._ends_in_a_value |= (last_fields.filter(~has_all) != "").any()

    def report(self, file: str, findings: Findings) -> None:
        if not (self._with_all.total and self._with_fewer.total):
            return
        if self._ends_in_a_value:
            rarer = min(self._with_fewer, self._with_all, key=lambda hits: hits.total)
            findings.add_occurrences(rules.UNEVEN_TRAILING_SEPARATOR, file, rarer)
        else:  # Every line ends with a separator, so the shorter ones have lost a field.
            findings.add_occurrences(
                rules.SHORT_ROW, file, self._with_fewer, found=self._first_short_width, expected=self._most
            )


def _added(hits: Occurrences, lines: pl.Series) -> Occurrences:
    more = tuple(Example(line, None) for line in lines.head(MAX_EXAMPLES - len(hits.examples)))
    return Occurrences(hits.total + len(lines), hits.examples + more)
