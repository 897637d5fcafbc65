"""Fields as rows: counting them, numbering their lines, and setting aside those that cannot be read."""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.grid import Columns, counting, keep, where
from fd2avid.columnar.old_tally import Tally
from fd2avid.fd.records.fields import LINE_BREAK, Fields
from fd2avid.fd.records.header import Dialect
from fd2avid.fd.records.swallowed import RecordShape
from fd2avid.fd.records.trailing import TrailingSeparators
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import Kind

_EMPTY_FIELD = pl.Series([""])


class RowCutter:
    def __init__(self, dialect: Dialect, variables: Sequence[Variable], keyed: bool) -> None:
        self._separator, self._width, self._keyed = dialect.separator, dialect.width, keyed
        self._fewest = dialect.fewest_fields
        self._wanted = Columns(self._width, (place or 0 for place in dialect.places))
        self._absent = Columns(len(variables), (n for n, place in enumerate(dialect.places) if place is None))
        self._spare = Columns(self._width, dialect.spare)
        self._variables = {p: variable for p, variable in zip(dialect.places, variables, strict=True) if p is not None}
        self._as_written = dialect.places == tuple(range(self._width))
        self._header = dialect.names
        typed = {place for place, variable in self._variables.items() if variable.kind is not Kind.TEXT}
        self._shape = RecordShape(
            self._separator, [place in typed for place in range(self._fewest)], spare=self._width - self._fewest
        )
        self._trailing = TrailingSeparators(self._width)
        self._tally = Tally[rules.Rule]()
        self._details: dict[rules.Rule, dict[str, int]] = {}
        self.line = dialect.lines + 1

    def cut(self, fields: Fields) -> tuple[pl.Series, pl.Series]:
        """The variables' cells of the sound rows, and the line of each."""
        starts = pl.Series([0], dtype=pl.UInt32).extend(fields.ends.head(-1) + 1)
        cells, lines = fields.cells, self._lines(fields, starts)
        widths = fields.ends + 1 - starts
        sound = widths == self._width if self._fewest == self._width else widths.is_between(self._fewest, self._width)
        if self._width == 1 and self._keyed:
            sound &= cells[starts].str.strip_chars() != ""
        readable = self._note_quotes(fields, starts, lines)
        taken = sound & readable
        if self._fewest < self._width:
            self._trailing.note(widths.filter(taken), cells[fields.ends.filter(taken)], lines.filter(taken))
        if not taken.all() or len(cells) != len(lines) * self._width:
            self._note_misfits(readable & ~sound, cells[starts], widths, lines)
            cells = self._filled_out(cells, starts.filter(taken), widths.filter(taken))
            lines = lines.filter(taken)
        if len(self._spare):
            spare = self._spare.take(cells)
            rows = (keep(spare, spare["text"].str.strip_chars() != "")["at"] // self._width).unique().sort()
            self.note_rows(rules.LONG_ROW, rows, lines, found=self._width, expected=self._width - len(self._spare))
        self.note_rows(rules.REPEATED_HEADER, self._repeated_headers(cells), lines)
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
            for place, hits in self._tally.occurrences(rule):
                name = self._variables[place].name if place in self._variables else None
                findings.add_occurrences(rule, file, hits, variable=name, **self._details.get(rule, {}))
        self._trailing.report(file, findings)

    def _note_misfits(self, misfit: pl.Series, first_fields: pl.Series, widths: pl.Series, lines: pl.Series) -> None:
        """Tally each row that is no record under its cause."""
        one_field = misfit & (widths == 1)
        blank = one_field & (first_fields.str.strip_chars() == "")
        self.note_rows(rules.BLANK_LINE, blank.arg_true(), lines)
        quoted = (
            one_field & ~blank & (first_fields.str.count_matches(self._separator, literal=True) >= self._fewest - 1)
        )
        self.note_rows(rules.QUOTED_LINE, quoted.arg_true(), lines)
        short, long = misfit & ~blank & ~quoted & (widths < self._fewest), misfit & (widths > self._width)
        for rule, wrong, expected in ((rules.SHORT_ROW, short, self._fewest), (rules.LONG_ROW, long, self._width)):
            if len(rows := wrong.arg_true()):
                self.note_rows(rule, rows, lines, found=widths[rows[0]], expected=expected)

    def _filled_out(self, cells: pl.Series, starts: pl.Series, widths: pl.Series) -> pl.Series:
        """The cells of the rows at `starts`, with an empty one for each trailing separator that a row leaves out."""
        steps = counting(len(starts) * self._width)
        row, place = steps // self._width, steps % self._width
        origins = starts[row] + place
        if self._fewest == self._width:
            return cells[origins]
        origins.scatter(where(place >= widths[row]), len(cells))
        return pl.concat([cells, _EMPTY_FIELD], rechunk=True)[origins]

    def _repeated_headers(self, cells: pl.Series) -> pl.Series:
        """The rows that say what the header says, as where one file was added to the end of another."""
        rows = counting(len(cells) // self._width)
        # The first field nearly always rules out every row. `ends_with` lets the second file keep its byte-order mark.
        for place, name in enumerate(self._header):
            fields = cells[rows * self._width + place]
            if not len(rows := rows.filter(fields.str.ends_with(name))):
                return rows
            fields = cells[rows * self._width + place]
            rows = rows.filter(fields.str.strip_prefix("\ufeff") == name)
        return rows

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
        doubtful = (separators >= self._shape.fewest_separators) & (self._width > 1)
        if doubtful.any():  # Only these few values are read by Python.
            suspects = keep(broken, doubtful).select("text", "column").iter_rows()
            doubtful.scatter(where(doubtful), [self._shape.mostly_fills(text, place) for text, place in suspects])
        inner = ~doubtful & broken["text"].str.strip_chars().str.contains(LINE_BREAK)  # Any other is padding.
        return [(rules.QUOTE_SPANS_RECORDS, keep(broken, doubtful)), (rules.LINE_BREAK_IN_VALUE, keep(broken, inner))]
