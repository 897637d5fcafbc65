"""Fields as rows: counting them, numbering their lines, and setting aside those that cannot be read."""

from collections.abc import Sequence

import polars as pl

from fd2avid import rules
from fd2avid.columnar.grid import COLUMN, TEXT, Columns, counting, keep, where
from fd2avid.columnar.tally import Tally
from fd2avid.fd.fields import LINE_BREAK, Fields
from fd2avid.fd.header import Dialect
from fd2avid.findings import Findings
from fd2avid.model import Kind, Variable

_WORD = r"^\s*[\p{L}\p{N}_--\d]{2}"


class RowCutter:
    def __init__(self, dialect: Dialect, variables: Sequence[Variable], keyed: bool) -> None:
        self._separator, self._width, self._keyed = dialect.separator, dialect.width, keyed
        self._wanted = Columns(self._width, (place or 0 for place in dialect.places))
        self._absent = Columns(len(variables), (n for n, place in enumerate(dialect.places) if place is None))
        self._spare = Columns(self._width, dialect.spare)
        self._variables = {p: variable for p, variable in zip(dialect.places, variables, strict=True) if p is not None}
        self._as_written = dialect.places == tuple(range(self._width))
        self._tally = Tally[rules.Rule]()
        self._details: dict[rules.Rule, dict[str, int]] = {}
        self.line = dialect.lines + 1

    def cut(self, fields: Fields) -> tuple[pl.Series, pl.Series]:
        """The variables' cells of the sound rows, and the line of each."""
        starts = pl.Series([0], dtype=pl.UInt32).extend(fields.ends.head(-1) + 1)
        cells, lines = fields.cells, self._lines(fields, starts)
        widths = fields.ends + 1 - starts
        sound = widths == self._width
        if self._width == 1 and self._keyed:
            sound &= cells[starts].str.strip_chars() != ""
        readable = self._note_quotes(fields, starts, lines)
        if not (sound & readable).all():
            blank = ~sound & readable & (widths == 1) & (cells[starts].str.strip_chars() == "")
            self.note_rows(rules.BLANK_LINE, blank.arg_true(), lines)
            for rule, wrong in ((rules.SHORT_ROW, widths < self._width), (rules.LONG_ROW, widths > self._width)):
                if len(rows := (wrong & readable & ~blank).arg_true()):
                    self.note_rows(rule, rows, lines, found=widths[rows[0]], expected=self._width)
            rows = (sound & readable).arg_true()
            steps = counting(len(rows) * self._width)
            cells = cells[starts[rows][steps // self._width] + steps % self._width]
            lines = lines[rows]
        if len(self._spare):
            spare = self._spare.take(cells)
            rows = (keep(spare, spare["text"].str.strip_chars() != "")["at"] // self._width).unique().sort()
            self.note_rows(rules.LONG_ROW, rows, lines, found=self._width, expected=self._width - len(self._spare))
        if not self._as_written:
            cells = self._wanted.take(cells)["text"]
        if len(self._absent):
            cells.scatter(self._absent.places(len(lines))["at"], None)
        return cells, lines

    def note_rows(self, rule: rules.Rule, rows: pl.Series, lines: pl.Series, **details: int) -> None:
        """Tally a rule that whole rows break. The first row's `details` stand for all."""
        if len(rows):
            self._details.setdefault(rule, details)
            hits = rows.to_frame("at").with_columns(column=pl.lit(self._width, pl.UInt32), text=pl.lit(None, pl.String))
            self._tally.add(rule, hits, lines)

    def report(self, file: str, findings: Findings) -> None:
        for rule in self._tally:
            for place, hits in self._tally.hits(rule):
                name = self._variables[place].name if place in self._variables else None
                findings.add_hits(rule, file, hits, variable=name, **self._details.get(rule, {}))

    def _lines(self, fields: Fields, starts: pl.Series) -> pl.Series:
        """The line that each record starts on."""
        lines = pl.int_range(self.line, self.line + len(fields.ends), eager=True)
        self.line += len(lines)
        if fields.broken is None:
            return lines
        # Each record is pushed down by the line breaks in the fields before it.
        before = pl.concat([pl.Series([0]), fields.broken["breaks"].cast(pl.Int64).cum_sum()])
        self.line += before[-1]
        return lines + before[fields.broken["at"].search_sorted(starts)]

    def _note_quotes(self, fields: Fields, starts: pl.Series, lines: pl.Series) -> pl.Series:
        """Tally what is wrong with the quotes, and return for each row whether it can still be read."""

        def placed(hits: pl.DataFrame) -> pl.DataFrame:
            rows = fields.ends.search_sorted(hits["at"])
            return hits.with_columns(column=(hits["at"] - starts[rows]).clip(0, self._width), at=rows)

        remarks = [(rule, placed(hits)) for rule, hits in fields.remarks if len(hits)]
        if fields.broken is not None:
            remarks += self._line_breaks(placed(fields.broken))
        readable = lines > 0
        for rule, hits in sorted(remarks, key=lambda remark: remark[0].severity != "error"):
            hits = keep(hits, readable[hits["at"]])
            self._tally.add(rule, hits, lines)
            if rule.severity == "error" and len(hits):
                readable = readable.scatter(hits["at"], False)
        return readable

    def _line_breaks(self, broken: pl.DataFrame) -> list[tuple[rules.Rule, pl.DataFrame]]:
        """Two stray quotes on different rows look like one value with a line break. Refuse what could be either."""
        separators = broken["text"].str.count_matches(self._separator, literal=True)
        doubtful = (separators == broken["breaks"] * (self._width - 1)) & (self._width > 1)
        if doubtful.any():
            doubtful.scatter(where(doubtful), self._could_be_rows(keep(broken, doubtful)))
        inner = ~doubtful & broken["text"].str.strip_chars().str.contains(LINE_BREAK)  # Any other is padding.
        return [(rules.QUOTE_SPANS_RECORDS, keep(broken, doubtful)), (rules.LINE_BREAK_IN_VALUE, keep(broken, inner))]

    def _could_be_rows(self, values: pl.DataFrame) -> pl.Series:
        """For each value, whether each line has a record's fields, with no word where a number or a time belongs."""
        separator = self._separator
        text = TEXT.str.pad_start(TEXT.str.len_chars() + COLUMN, separator)
        text = text.str.pad_end(TEXT.str.len_chars() + (self._width - 1), separator)
        lines = values.select(text.str.replace_all(LINE_BREAK, "\n").str.split("\n")).with_row_index().explode("text")
        fields = lines["text"].str.split(separator)
        fits = fields.list.len() == self._width
        typed = Columns(self._width, (p for p, variable in self._variables.items() if variable.kind is not Kind.TEXT))
        cells = typed.take(fields.filter(fits).explode(empty_as_null=False))
        with_word = keep(cells, cells["text"].str.contains(_WORD))["at"] // self._width
        unlike = pl.concat([lines["index"].filter(~fits), lines["index"].filter(fits)[with_word]])
        return pl.repeat(True, len(values), eager=True).scatter(unlike, False)
