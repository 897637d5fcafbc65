"""A piece's fields as rows, just as they are written: of any width, and with any fault."""

from dataclasses import dataclass

import polars as pl

from fd2avid.fd.records.fields import Fields, SomeFields


@dataclass(frozen=True)
class WrittenRows:
    """The rows of a piece. All the series but `texts` have an item for each row."""

    texts: pl.Series
    """String: every field, row by row."""
    first_fields: pl.Series
    """UInt32: where each row starts in `texts`."""
    last_fields: pl.Series
    """UInt32: where its last field is."""
    widths: pl.Series
    """UInt32: how many fields it has."""
    lines: pl.Series
    """Int64: the line of the file that it starts on."""

    @classmethod
    def of(cls, fields: Fields, first_line: int) -> "WrittenRows":
        """The rows of a piece that starts on `first_line` of its file."""
        last_fields = fields.last_fields
        first_fields = pl.Series([0], dtype=pl.UInt32).extend(last_fields.head(-1) + 1)
        lines = pl.int_range(first_line, first_line + len(last_fields), eager=True)
        if fields.multiline is not None:
            # Each row is pushed down by the line breaks in the fields before it.
            multiline, break_counts = fields.multiline
            breaks_so_far = pl.concat([pl.Series([0]), break_counts.cast(pl.Int64).cum_sum()])
            multiline_fields_before = multiline.numbers.search_sorted(first_fields)
            lines += breaks_so_far[multiline_fields_before]
        widths = last_fields + 1 - first_fields
        return cls(fields.texts, first_fields=first_fields, last_fields=last_fields, widths=widths, lines=lines)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def first_texts(self) -> pl.Series:
        """What each row's first field says."""
        return self.texts[self.first_fields]

    @property
    def last_texts(self) -> pl.Series:
        """What each row's last field says."""
        return self.texts[self.last_fields]

    def rows_of(self, fields: SomeFields) -> pl.Series:
        """The number of the row that each of `fields` is in."""
        return self.last_fields.search_sorted(fields.numbers)

    def places_of(self, fields: SomeFields) -> pl.Series:
        """Where each of `fields` is in its own row, from 0."""
        return fields.numbers - self.first_fields[self.rows_of(fields)]

    def where(self, mask: pl.Series) -> "WrittenRows":
        """The rows for which `mask` is true. `texts` keeps the fields of the others."""
        return WrittenRows(
            self.texts,
            first_fields=self.first_fields.filter(mask),
            last_fields=self.last_fields.filter(mask),
            widths=self.widths.filter(mask),
            lines=self.lines.filter(mask),
        )
