"""Which rows can still be read, given what is wrong with their quotes (9.G.1.b, 9.G.1.c)."""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.series import true_places
from fd2avid.fd.records.fields import LINE_BREAK, Fields, QuoteFault, SomeFields
from fd2avid.fd.records.header import Dialect
from fd2avid.fd.records.row_faults import RowFaults
from fd2avid.fd.records.swallowed import RecordShape
from fd2avid.fd.records.written_rows import WrittenRows
from fd2avid.findings import rules
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import Kind


class QuoteCheck:
    """Judges the quotes in the pieces of one data file, and notes what is wrong in `faults`."""

    def __init__(self, dialect: Dialect, variables: Sequence[Variable], faults: RowFaults) -> None:
        self._faults = faults
        is_typed = [False] * dialect.fewest_fields
        for place, variable in dialect.variables_by_place(variables).items():
            # A word is at home in a variable whose values a decision replaces.
            is_typed[place] = variable.kind is not Kind.TEXT and not variable.spelling.replacements
        self._record_shape = RecordShape(dialect.separator, is_typed, spare=dialect.width - dialect.fewest_fields)

    def readable_rows(self, fields: Fields, rows: WrittenRows) -> pl.Series:
        """For each row, whether its quotes are free of errors. A row with an error gets no further findings."""
        faults = list(fields.faults)
        if fields.multiline is not None:
            faults += self._line_break_faults(fields.multiline.fields, rows)
        errors_first = sorted(faults, key=lambda fault: fault.rule.severity != "error")

        is_readable = pl.repeat(True, len(rows), eager=True)
        for fault in errors_first:
            faulty = fault.fields.where(is_readable[rows.rows_of(fault.fields)])
            if not faulty:
                continue
            row_numbers = rows.rows_of(faulty)
            self._faults.note_fields(fault.rule, faulty.texts, rows.places_of(faulty), rows.lines[row_numbers])
            if fault.rule.severity == "error":
                is_readable.scatter(row_numbers, False)
        return is_readable

    def _line_break_faults(self, multiline: SomeFields, rows: WrittenRows) -> list[QuoteFault]:
        """Two stray quotes on different rows look like one value with a line break. Refuse what could be either."""
        is_records = spans_records(multiline, rows, self._record_shape)
        has_inner_break = multiline.texts.str.strip_chars().str.contains(LINE_BREAK)  # Any other is padding.
        return [
            QuoteFault(rules.QUOTE_SPANS_RECORDS, multiline.where(is_records)),
            QuoteFault(rules.LINE_BREAK_IN_VALUE, multiline.where(has_inner_break & ~is_records)),
        ]


def spans_records(multiline: SomeFields, rows: WrittenRows, shape: RecordShape) -> pl.Series:
    """For each of these fields with line breaks, whether its lines look like records."""
    separator_counts = multiline.texts.str.count_matches(shape.separator, literal=True)
    is_suspect = (separator_counts >= shape.fewest_separators) & (shape.most_fields > 1)
    if not is_suspect.any():
        return is_suspect
    suspects = multiline.where(is_suspect)  # Only these few values are read by Python.
    places = rows.places_of(suspects).clip(0, shape.most_fields)
    verdicts = [shape.mostly_fills(text, place) for text, place in zip(suspects.texts, places, strict=True)]
    return is_suspect.scatter(true_places(is_suspect), verdicts)
