"""A data file as blocks of whole rows (9.G.1).

    header.py              reads the top of the file, and says how it is written     Dialect
    framing.py, marks.py   cut the rest into pieces of whole records                 Piece
    fields.py              splits a piece into texts, and takes off their quotes     Fields
    `_RowCutter`, here     keeps the rows that can be read, and notes the others     Block

polars' own CSV reader pads short rows and drops stray quotes without a word, so rows are framed and counted here.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import polars as pl

from fd2avid.columnar.block import Block, Cells, ColumnGroup
from fd2avid.columnar.series import counting, true_places
from fd2avid.columnar.tally import OccurrenceCounter, Tally
from fd2avid.fd.records import framing
from fd2avid.fd.records.fields import LINE_BREAK, Fields, QuoteFault, SomeFields, WrittenRows, split_fields
from fd2avid.fd.records.framing import Stream
from fd2avid.fd.records.header import Dialect, decided_dialect, head_size, read_header
from fd2avid.fd.records.marks import Piece, doubled_line_ends
from fd2avid.fd.records.stray_quotes import RecordShape, spans_records
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.kinds import Kind
from fd2avid.order.characters import trim

_EMPTY_FIELD = pl.Series([""])


class Records:
    """The records of one data file, to be read once. The header is read right away, and the rest block by block."""

    def __init__(self, chunks: Iterable[bytes], data_set: DataSet, keyed: bool, findings: Findings) -> None:
        """`keyed` says that the table has a key, without which a row of missing values is a record like any other."""
        assert data_set.data_file
        self._file = data_set.data_file
        self._keyed = keyed
        self._findings = findings
        self._stream = Stream(chunks)

        names = [variable.name for variable in data_set.variables]
        size = head_size(names)
        head, is_whole_file = self._stream.peek(size)
        if data_set.header:
            self.dialect = decided_dialect(head[:size], is_whole_file, data_set, findings)
        else:
            self.dialect = read_header(head[:size], is_whole_file, names, self._file, findings)
        self._stream.skip(self.dialect.header_bytes)

        self._faults = _RowFaults(self.dialect, data_set.variables)
        self._quote_check = _QuoteCheck(self.dialect, data_set, self._faults)
        self._cutter = _RowCutter(self.dialect, data_set.variables, keyed, self._quote_check, self._faults)
        self.row_count = 0
        """How many rows have been yielded."""

    @property
    def decided_quote_count(self) -> int:
        """How many quoted values so far would have been refused, but for a decision to take them as written."""
        return self._quote_check.decided_count

    def __iter__(self) -> Iterator[Block]:
        """Blocks with a cell for each variable, which is NULL only where the header lacks the variable.

        What is wrong with the rows is reported after the last block.
        """
        for block in self._check_empty_rows_at_end(self._blocks()):
            first_row = self.row_count
            self.row_count += block.row_count
            yield replace(block, first_row=first_row)
        self._faults.report(self._file, self._findings)
        if self._stream.had_end_mark:
            self._findings.add(rules.END_OF_FILE_MARK, self._file, self._cutter.next_line)

    def _blocks(self) -> Iterator[Block]:
        """A block for each piece of the file. It may have no rows."""
        separator = ord(self.dialect.separator)
        try:
            for piece in framing.pieces(self._stream, separator):
                yield self._cutter.cut(piece, split_fields(piece, separator))
        except framing.EndlessRecord as record:
            record.as_fault(self._file, self._cutter.next_line).report(self._findings)

    def _check_empty_rows_at_end(self, blocks: Iterable[Block]) -> Iterator[Block]:
        """Note the empty rows at the end of the file, as spreadsheets leave them. With a key, they are left out."""
        empty_lines: list[pl.Series] = []  # The lines of the empty rows since the last value, block by block.
        for block in blocks:
            filled_rows = _rows_up_to_last_value(block.texts, block.width)
            if filled_rows:  # So the empty rows above were not at the end after all.
                if self._keyed:
                    yield from (_empty_rows(lines, like=block) for lines in empty_lines)
                if self.dialect.width == 1:  # With one variable, nothing tells a blank line from a missing value.
                    for lines in (*empty_lines, _lines_without_value(block, filled_rows)):
                        self._faults.note_rows(rules.BLANK_LINE_AS_RECORD, lines)
                empty_lines.clear()
            if filled_rows < block.row_count:
                empty_lines.append(block.lines.slice(filled_rows))
                if self._keyed:
                    block = _first_rows(block, filled_rows)
            if block.row_count:
                yield block

        rule = rules.EMPTY_ROWS_AT_END if self._keyed else rules.EMPTY_RECORDS_AT_END
        for lines in empty_lines:
            self._faults.note_rows(rule, lines)


def _lines_without_value(lone_column: Block, row_count: int) -> pl.Series:
    """The lines of the empty rows among the first `row_count`."""
    return lone_column.lines.head(row_count).filter(lone_column.texts.head(row_count).str.strip_chars() == "")


def _rows_up_to_last_value(texts: pl.Series, width: int) -> int:
    """How many rows there are without the empty ones at the end."""
    last_row = texts.tail(width)
    if any(text and trim(text) for text in last_row):  # For speed: this saves a tenth of converting a survey.
        return len(texts) // width
    filled_places = (texts.str.strip_chars() != "").arg_true()
    if filled_places.is_empty():
        return 0
    last_place: int = filled_places[-1]
    return last_place // width + 1


def _first_rows(block: Block, count: int) -> Block:
    return replace(block, texts=block.texts.head(count * block.width), lines=block.lines.head(count))


def _empty_rows(lines: pl.Series, like: Block) -> Block:
    """A row of empty texts for each of `lines`."""
    texts = pl.repeat("", len(lines) * like.width, eager=True)
    return replace(like, texts=texts, lines=lines)


class _RowCutter:
    """Makes a block of each piece of a data file, in order. Rows that cannot be read are left out, and noted."""

    def __init__(
        self,
        dialect: Dialect,
        variables: Sequence[Variable],
        keyed: bool,
        quote_check: "_QuoteCheck",
        faults: "_RowFaults",
    ) -> None:
        self._dialect = dialect
        self._keyed = keyed
        self._faults = faults
        self._is_all_text = all(variable.kind is Kind.TEXT for variable in variables)
        self._quote_check = quote_check
        self._spare_fields = ColumnGroup(dialect.width, dialect.spare)
        self._variable_order = _VariableOrder(dialect)
        self.next_line = dialect.header_line + 1
        """The line that the next piece starts on."""

    def cut(self, piece: Piece, fields: Fields) -> Block:
        """The next piece's records."""
        rows = WrittenRows.of(fields, self.next_line)
        self.next_line += fields.line_count

        is_readable = self._quote_check.readable_rows(fields, rows)
        fits = self._fitting_rows(piece, rows)
        is_record = is_readable & fits
        records = rows
        if not is_record.all():
            self._note_misfits(rows.where(is_readable & ~fits))
            records = rows.where(is_record)
        if self._dialect.has_optional_fields:
            self._faults.trailing_separators.note(records)

        # This block has a column for each field of the file.
        block = Block(self._equally_wide(records), records.lines, self._dialect.width, may_hold=fields.may_hold)
        self._note_filled_spare_fields(block)
        self._note_repeated_headers(block)
        return self._variable_order.arranged(block)

    def _fitting_rows(self, piece: Piece, rows: WrittenRows) -> pl.Series:
        """For each row, whether it has as many fields as a record."""
        fits = (rows.widths >= self._dialect.fewest_fields) & (rows.widths <= self._dialect.width)
        if self._dialect.width == 1 and self._keyed:  # A key cannot be missing, so an empty row is a blank line.
            fits &= rows.first_texts.str.strip_chars() != ""
        elif self._dialect.width == 1:
            fits &= ~doubled_line_ends(piece)
        return fits

    def _note_misfits(self, misfits: WrittenRows) -> None:
        """Note each row that has too few or too many fields under its cause."""
        dialect = self._dialect
        first_texts = misfits.first_texts
        is_one_field = misfits.widths == 1
        is_blank = is_one_field & (first_texts.str.strip_chars() == "")
        holds_a_record = first_texts.str.count_matches(dialect.separator, literal=True) >= dialect.fewest_fields - 1
        is_quoted_line = is_one_field & ~is_blank & holds_a_record
        is_short = (misfits.widths < dialect.fewest_fields) & ~is_blank & ~is_quoted_line
        is_long = misfits.widths > dialect.width

        self._faults.note_rows(rules.BLANK_LINE, misfits.lines.filter(is_blank))
        self._faults.note_rows(rules.QUOTED_LINE, misfits.lines.filter(is_quoted_line))
        self._note_wrong_widths(rules.SHORT_ROW, misfits.where(is_short), expected=dialect.fewest_fields)
        self._note_wrong_widths(rules.LONG_ROW, misfits.where(is_long), expected=dialect.width)

    def _note_wrong_widths(self, rule: rules.Rule, rows: WrittenRows, expected: int) -> None:
        if rows:
            self._faults.note_rows(rule, rows.lines, found=rows.widths[0], expected=expected)

    def _equally_wide(self, records: WrittenRows) -> pl.Series:
        """The fields of these rows alone, with an empty one for each trailing separator that a row leaves out."""
        width = self._dialect.width
        if len(records.texts) == len(records) * width and (records.widths == width).all():
            return records.texts  # For speed: a sound file has nothing to take out or fill in. It saves 2% on a survey.
        cell_numbers = counting(len(records) * width)
        row_numbers = cell_numbers // width
        places_in_row = cell_numbers % width
        field_numbers = records.first_fields[row_numbers] + places_in_row
        if not self._dialect.has_optional_fields:
            return records.texts[field_numbers]

        with_empty_field = pl.concat([records.texts, _EMPTY_FIELD], rechunk=True)
        left_out = true_places(places_in_row >= records.widths[row_numbers])
        field_numbers.scatter(left_out, len(with_empty_field) - 1)
        return with_empty_field[field_numbers]

    def _note_filled_spare_fields(self, block: Block) -> None:
        """Note a row with a value after the last variable as too long, even with no more fields than the others."""
        if not self._spare_fields:
            return
        spare = self._spare_fields.cells(block)
        filled = spare.where(spare.texts.str.strip_chars() != "")
        lines = filled.lines.unique().sort()
        self._faults.note_rows(rules.LONG_ROW, lines, found=block.width, expected=block.width - len(self._spare_fields))

    def _note_repeated_headers(self, block: Block) -> None:
        """Note the rows that say what the header says, as where one file was added to the end of another."""
        suspects = counting(block.row_count)
        for place, name in enumerate(self._dialect.names):
            texts = block.texts[suspects * block.width + place]
            # For speed: the first field nearly always rules out every row. A header in another spelling then gets
            # through, but is refused where it puts a name in a number or a time.
            if not self._is_all_text and not texts.str.ends_with(name).any():
                return
            plain = texts.str.strip_prefix("\ufeff").str.strip_chars()  # The second file may have kept its mark.
            suspects = suspects.filter(plain.str.to_lowercase() == trim(name.lstrip("\ufeff")).lower())
            if suspects.is_empty():
                return
        self._faults.note_rows(rules.REPEATED_HEADER, block.lines[suspects])


class _QuoteCheck:
    """Judges the quotes in the pieces of one data file (9.G.1.b, 9.G.1.c), and notes what is wrong in `faults`."""

    def __init__(self, dialect: Dialect, data_set: DataSet, faults: "_RowFaults") -> None:
        self._faults = faults
        self._is_as_written = data_set.has_quotes_as_written
        self.decided_count = 0
        is_typed = [False] * dialect.fewest_fields
        for place, variable in dialect.variables_by_place(data_set.variables).items():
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
        """The faults of values with line breaks. One that could be two stray quotes on different rows is refused."""
        is_records = spans_records(multiline, rows, self._record_shape)
        has_inner_break = multiline.texts.str.strip_chars().str.contains(LINE_BREAK)  # Any other is padding.
        line_breaks = QuoteFault(rules.LINE_BREAK_IN_VALUE, multiline.where(has_inner_break & ~is_records))
        if self._is_as_written:
            self.decided_count += int(is_records.sum())
            return [line_breaks]
        return [QuoteFault(rules.QUOTE_SPANS_RECORDS, multiline.where(is_records)), line_breaks]


class _VariableOrder:
    """Turns a block with a column for each field of the file into one with a column for each variable."""

    def __init__(self, dialect: Dialect) -> None:
        places = dialect.places
        self._variable_count = len(places)
        self._is_as_written = places == tuple(range(dialect.width))
        # A variable that the header lacks borrows the first field, and is then made NULL.
        self._fields = ColumnGroup(dialect.width, (0 if place is None else place for place in places))
        absent_variables = (number for number, place in enumerate(places) if place is None)
        self._absent = ColumnGroup(self._variable_count, absent_variables)

    def arranged(self, block: Block) -> Block:
        """The same rows, with NULL for each variable that the header lacks."""
        if self._is_as_written:
            return block
        texts = self._fields.cells(block).texts
        if self._absent:
            texts.scatter(self._absent.positions(block.row_count).places, None)
        return replace(block, texts=texts, width=self._variable_count)


class _RowFaults:
    """What is wrong with the rows of a data file, gathered piece by piece and reported at the end.

    It is a tally of rules by the field of the file. One more column, after the last field, stands for the whole row.
    """

    def __init__(self, dialect: Dialect, variables: Sequence[Variable]) -> None:
        self._whole_row = dialect.width
        self._names = {place: variable.name for place, variable in dialect.variables_by_place(variables).items()}
        self._tally = Tally[rules.Rule]()
        self._details: dict[rules.Rule, dict[str, int]] = {}
        self.trailing_separators = _TrailingSeparators(dialect.width)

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


class _TrailingSeparators:
    """Judges a data file whose header ends with a separator, while its rows may or may not.

    It counts the rows that have all the fields and those that have fewer, since each sort is judged by the other.
    """

    def __init__(self, most_fields: int) -> None:
        self._most_fields = most_fields
        self._full_rows = OccurrenceCounter()
        self._shorter_rows = OccurrenceCounter()
        self._first_shorter_width = 0
        self._a_shorter_row_ends_in_a_value = False

    def note(self, rows: WrittenRows) -> None:
        """Take in the next rows of the file."""
        is_full = rows.widths == self._most_fields
        no_texts = rows.texts.clear(len(rows))
        self._full_rows.note(is_full, no_texts, rows.lines)
        shorter = rows.where(~is_full)
        if not shorter:
            return
        if not self._shorter_rows:
            self._first_shorter_width = shorter.widths[0]
        self._shorter_rows.note(~is_full, no_texts, rows.lines)
        if (shorter.last_texts != "").any():
            self._a_shorter_row_ends_in_a_value = True

    def report(self, file: str, findings: Findings) -> None:
        """Add a finding if the file has rows of both sorts."""
        if not (self._full_rows and self._shorter_rows):
            return
        if self._a_shorter_row_ends_in_a_value:
            rarer = min(self._shorter_rows, self._full_rows, key=lambda rows: rows.total)
            findings.add_occurrences(rules.UNEVEN_TRAILING_SEPARATOR, file, rarer.occurrences)
        else:  # Every line ends with a separator, so the shorter ones have lost a field.
            shorter, found = self._shorter_rows.occurrences, self._first_shorter_width
            findings.add_occurrences(rules.SHORT_ROW, file, shorter, found=found, expected=self._most_fields)
