"""A piece's fields as a block: the rows that are records, with one cell for each variable."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.cells import ColumnGroup
from fd2avid.columnar.series import counting, true_places
from fd2avid.fd.records.fields import Fields, WrittenRows
from fd2avid.fd.records.header import Dialect
from fd2avid.fd.records.marks import Piece, doubled_line_ends
from fd2avid.fd.records.quoting import QuoteCheck
from fd2avid.fd.records.row_faults import RowFaults
from fd2avid.findings import rules
from fd2avid.model.data_set import Variable
from fd2avid.model.kinds import Kind
from fd2avid.order.characters import trim

# From the order of the header to that of the metadata file.


class VariableOrder:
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


_EMPTY_FIELD = pl.Series([""])


class RowCutter:
    """Takes the pieces of one data file in order. The rows that cannot be read are left out, and noted in `faults`."""

    def __init__(self, dialect: Dialect, variables: Sequence[Variable], keyed: bool, faults: RowFaults) -> None:
        self._dialect = dialect
        self._keyed = keyed
        self._faults = faults
        self._is_all_text = all(variable.kind is Kind.TEXT for variable in variables)
        self._quote_check = QuoteCheck(dialect, variables, faults)
        self._spare_fields = ColumnGroup(dialect.width, dialect.spare)
        self._variable_order = VariableOrder(dialect)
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
            return records.texts  # For speed: in a sound file, there is nothing to take out or to fill in.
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
        """A row with a value after the last variable is too long, even if it has no more fields than the others."""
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
