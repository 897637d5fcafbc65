"""A piece of a data file as one long series of fields, and what is wrong with their quotes.

For speed, the whole piece is split in one call, which knows nothing of quotes. The few fields that this gets wrong are
then mended. Take these two records:

    1;"a;b";"c"
    2;"say ""hi"" now";5"

1. Every line break that ends a field becomes a separator. The quotes around fields are dropped, and so are the marks
   between them, which would mislead the split:

       1;ab;c;2;say hi now;5"

2. That is split at each separator. Fields 1 and 4, counted from 0, have lost some of their text:

       1 | ab | c | 2 | say hi now | 5"

3. A quote that is still there, as in field 5, is stray. It stays, and is noted as a fault.
4. Fields 1 and 4 are cut out of the piece again, whole, and their doubled quotes are made single:

       1 | a;b | c | 2 | say "hi" now | 5"

   So is a field with a *tail*, which is anything after its closing quote, as in `"a"b`.
"""

from dataclasses import dataclass
from typing import NamedTuple, cast

import polars as pl

from fd2avid.columnar.block import MayHold
from fd2avid.columnar.series import true_places
from fd2avid.fd.records.marks import CR, LF, QUOTE, Piece, can_end_field
from fd2avid.findings import rules
from fd2avid.order.decoding import NotUtf8

LINE_BREAK = r"\r\n|\r|\n"
"""The pattern of a line break, which both `re` and polars read."""
_AMBIGUOUS_QUOTES = r'""|^\s+"'
"""Stray quotes in doubt: doubled ones may stand for one, and one after white space may be meant to open a field."""
_SPACE = 0x20
"""The lowest byte that is no control code."""


@dataclass(frozen=True)
class SomeFields:
    """Some of a piece's fields, in order. Unlike cells, they have no row or column yet."""

    numbers: pl.Series
    """UInt32: where each field is among all the fields of the piece."""
    texts: pl.Series
    """String: what each field says."""

    def __len__(self) -> int:
        return len(self.numbers)

    def where(self, mask: pl.Series) -> "SomeFields":
        """The fields for which `mask` is true."""
        return SomeFields(self.numbers.filter(mask), self.texts.filter(mask))


class QuoteFault(NamedTuple):
    """A rule about quotes, and the fields that break it. There may be none."""

    rule: rules.Rule
    fields: SomeFields


class MultilineFields(NamedTuple):
    """The quoted fields that hold line breaks."""

    fields: SomeFields
    break_counts: pl.Series
    """UInt32: how many line breaks each of the fields holds."""


class Fields(NamedTuple):
    """All the fields of a piece."""

    texts: pl.Series
    """String: every field, without its quotes. None of them is NULL."""
    last_fields: pl.Series
    """UInt32: the number of each record's last field."""
    may_hold: MayHold
    faults: tuple[QuoteFault, ...] = ()
    multiline: MultilineFields | None = None

    @property
    def line_count(self) -> int:
        """How many lines of the file the piece takes up."""
        breaks_in_fields = int(self.multiline.break_counts.sum()) if self.multiline else 0
        return len(self.last_fields) + breaks_in_fields


def split_fields(piece: Piece, separator: int) -> Fields:
    """The fields of a piece whose quotes are all closed. Raises `NotUtf8` if they are no text."""
    texts = _split_roughly(piece, separator)
    may_hold = _held_bytes(piece)
    quotes = piece.quotes
    if not quotes.total:
        return Fields(texts, piece.last_fields, may_hold)

    has_tail = ~can_end_field(piece.octets[quotes.closes + 1], separator)
    needs_mending = quotes.hold_marks | has_tail
    opens = quotes.opens.filter(needs_mending)
    closes = quotes.closes.filter(needs_mending)
    numbers = piece.field_ends.search_sorted(closes)  # A field's number is that of the first field end after it.

    faults = _stray_quotes(piece, texts, but_not_in=numbers)
    if numbers.is_empty():
        return Fields(texts, piece.last_fields, may_hold, faults)

    between_quotes = _cut_out(piece.data, opens + 1, closes)
    mended = SomeFields(numbers, between_quotes.str.replace_all('""', '"', literal=True))
    if has_tail.any():
        tails = _cut_out(piece.data, closes + 1, piece.field_ends[numbers])
        mended = SomeFields(numbers, mended.texts + tails)
        faults += (_undoubled_quotes(numbers, between_quotes, tails),)
    texts.scatter(mended.numbers, mended.texts)

    multiline = _multiline(mended) if may_hold(CR) or may_hold(LF) else None
    return Fields(texts, piece.last_fields, may_hold, faults, multiline)


def _split_roughly(piece: Piece, separator: int) -> pl.Series:
    """Steps 1 and 2: the fields without their quotes, and without any mark that stood between those."""
    is_kept = pl.repeat(True, len(piece.octets), eager=True)
    for dropped in (piece.line_feeds, piece.quotes.opens, piece.quotes.closes, piece.quotes.enclosed):
        is_kept.scatter(dropped, False)
    record_ends = piece.field_ends[piece.last_fields]
    octets = piece.octets.clone().scatter(record_ends, separator).filter(is_kept)
    without_last_separator = octets.head(-1)
    one_line = _decoded(without_last_separator.implode().cast(pl.Binary))
    return one_line.str.split(chr(separator)).explode(empty_as_null=False, keep_nulls=False)


def _held_bytes(piece: Piece) -> MayHold:
    """The `may_hold` of the block that `piece` becomes.

    For speed: searching raw bytes in place of cells saves a fifth of converting a register.
    """
    data = piece.data  # Only this outlives the call, and not the piece's series.
    enclosed = piece.octets[piece.quotes.enclosed]
    line_breaks_in_fields = {byte: (enclosed == byte).sum() for byte in (CR, LF)}

    # For speed: two sweeps nearly always rule out the control codes and the highest bytes: 4% on a register.
    line_breaks = len(piece.last_fields) + len(piece.line_feeds) + sum(line_breaks_in_fields.values())
    has_other_controls = (piece.octets < _SPACE).sum() > line_breaks
    lowest = 0 if has_other_controls else _SPACE
    highest = cast(int, piece.octets.max())

    def may_hold(byte: int) -> bool:
        if byte in line_breaks_in_fields:  # Every piece has line breaks, but a field has them only between quotes.
            return line_breaks_in_fields[byte] > 0
        return lowest <= byte <= highest and byte in data

    return may_hold


def _stray_quotes(piece: Piece, texts: pl.Series, but_not_in: pl.Series) -> tuple[QuoteFault, ...]:
    """Step 3: the stray quotes. The fields `but_not_in` are quoted, so a quote that is left in one is in its tail."""
    quotes = piece.quotes
    enclosed_quotes = (piece.octets[quotes.enclosed] == QUOTE).sum()
    # For speed: not searching where no quote is left saves 4% of converting a register.
    if quotes.total == 2 * len(quotes.opens) + enclosed_quotes:
        return ()
    has_quote = texts.str.contains('"', literal=True).scatter(but_not_in, False)
    numbers = true_places(has_quote)
    stray = SomeFields(numbers, texts[numbers])
    is_ambiguous = stray.texts.str.contains(_AMBIGUOUS_QUOTES)
    return (
        QuoteFault(rules.AMBIGUOUS_QUOTES, stray.where(is_ambiguous)),
        QuoteFault(rules.UNQUOTED_QUOTE, stray.where(~is_ambiguous)),
    )


def _cut_out(data: bytes, starts: pl.Series, ends: pl.Series) -> pl.Series:
    """`data[start:end]` as text, for each start and end."""
    whole = pl.lit(pl.Series([data], dtype=pl.Binary))
    slices = whole.bin.slice(pl.lit(starts), pl.lit(ends - starts))
    return _decoded(pl.select(slices).to_series())


def _undoubled_quotes(numbers: pl.Series, between_quotes: pl.Series, tails: pl.Series) -> QuoteFault:
    """The fields whose tail shows that their quote was not meant to close. White space there is only padding."""
    as_written = SomeFields(numbers, '"' + between_quotes + '"' + tails)
    return QuoteFault(rules.UNDOUBLED_QUOTE, as_written.where(tails.str.strip_chars() != ""))


def _multiline(fields: SomeFields) -> MultilineFields:
    break_counts = fields.texts.str.count_matches(LINE_BREAK)
    has_breaks = break_counts > 0
    return MultilineFields(fields.where(has_breaks), break_counts.filter(has_breaks))


def _decoded(binary: pl.Series) -> pl.Series:
    try:
        return binary.cast(pl.String).alias("text")
    except pl.exceptions.PolarsError:
        raise NotUtf8 from None


@dataclass(frozen=True)
class WrittenRows:
    """A piece's fields as rows, just as they are written: of any width, and with any fault.

    All the series but `texts` have an item for each row.
    """

    texts: pl.Series
    """String: every field, row by row."""
    first_fields: pl.Series
    """UInt32: where each row starts in `texts`."""
    last_fields: pl.Series
    """UInt32: where each row's last field is."""
    widths: pl.Series
    """UInt32: how many fields each row has."""
    lines: pl.Series
    """Int64: the line of the file that each row starts on."""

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
