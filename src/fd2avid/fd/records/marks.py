"""Which of a data file's separators, line breaks and quotation marks are syntax, and which are text (9.G.1.b).

Those bytes are its *marks*. For speed, nothing walks through the file: polars compares many bytes at a time, so the
marks are found in one sweep, and the rest is arithmetic on where they are. Take these two records:

    1;"a;b"
    2;5"

    byte           1  ;  "  a  ;  b  "  CR LF 2  ;  5  "  LF
    offset         0  1  2  3  4  5  6  7  8  9  10 11 12 13
    mark's number     0  1     2     3  4  5     6     7  8

1. The quotes at 2 and 6 open and close a field. The one at 12 does not start its field, so it is *stray*: only text.
2. The mark between those two, at 4, is *enclosed*, and is text as well.
3. The LF at 8 only completes a CRLF.
4. The separators and line breaks that are left end the four fields: at 1, 7, 10 and 13.
5. Fields 1 and 3, counted from 0, end at a line break, so each is the last of a record.

tests/fd/records/test_marks.py has the same rules as a plain loop, and holds this file to them.
"""

from typing import NamedTuple

import polars as pl

from fd2avid.columnar.series import true_places

QUOTE = ord('"')
CR = ord("\r")
LF = ord("\n")


class Quotes(NamedTuple):
    """The quoted fields of a piece."""

    opens: pl.Series
    """UInt32: the offset of the quote that opens each field. In the example, [2]."""
    closes: pl.Series
    """UInt32: the offset of the quote that closes it, which the last field may lack. [6]"""
    hold_marks: pl.Series
    """Boolean: for each field, whether there are marks between its quotes. [True]"""
    enclosed: pl.Series
    """UInt32: the offsets of all those marks. [4]"""
    total: int
    """How many quotes the piece has, with the doubled and the stray ones. In the example, 3."""


class Piece(NamedTuple):
    """Some lines of a data file, and what their marks mean."""

    data: bytes
    octets: pl.Series
    """UInt8: the same bytes, for polars."""
    field_ends: pl.Series
    """UInt32: the offset of the separator or line break after each field. In the example, [1, 7, 10, 13]."""
    last_fields: pl.Series
    """UInt32: the number of each record's last field. [1, 3]"""
    line_feeds: pl.Series
    """UInt32: the offset of the LF in each CRLF that ends a record. [8]"""
    quotes: Quotes
    follows_cr: bool = False
    """Whether the line before the piece ends with a lone CR."""


_NO_NUMBERS = pl.Series(dtype=pl.UInt32)
_NO_QUOTES = Quotes(
    opens=_NO_NUMBERS, closes=_NO_NUMBERS, hold_marks=pl.Series(dtype=pl.Boolean), enclosed=_NO_NUMBERS, total=0
)


def find_marks(data: bytes, separator: int) -> Piece:
    """The marks of `data`, which starts with a record and ends with a line break, by the module's five steps."""
    octets = pl.Series([data], dtype=pl.Binary).cast(pl.List(pl.UInt8))[0]
    # The byte before each byte. The first starts a record, as if it came after a line break.
    previous_octets = pl.concat([pl.Series([LF], dtype=pl.UInt8), octets], rechunk=True)

    # These three have an item for each mark, so `offsets[numbers]` turns the numbers of marks into offsets.
    offsets = true_places(can_end_field(octets, separator) | (octets == QUOTE))
    marks = octets[offsets]
    ends_field = marks != QUOTE  # Steps 2 and 3 strike out more.

    quotes = _NO_QUOTES
    if not ends_field.all():
        # Step 1.
        quote_numbers = true_places(~ends_field)
        quote_offsets = offsets[quote_numbers]
        bytes_before = previous_octets[quote_offsets]
        bytes_after = octets[quote_offsets + 1]
        opens, closes = _opening_and_closing(quote_numbers, bytes_before, bytes_after, separator)
        # Step 2.
        hold_marks, enclosed = _enclosed_marks(opens, closes, mark_count=len(marks))
        ends_field.scatter(enclosed, False)
        quotes = Quotes(
            opens=offsets[opens],
            closes=offsets[closes],
            hold_marks=hold_marks,
            enclosed=offsets[enclosed],
            total=len(quote_numbers),
        )

    # Step 3.
    line_feeds = true_places(ends_field & (marks == LF))
    line_feeds_after_cr = line_feeds.filter(previous_octets[offsets[line_feeds]] == CR)
    ends_field.scatter(line_feeds_after_cr, False)

    return Piece(
        data=data,
        octets=octets,
        field_ends=offsets.filter(ends_field),  # Step 4.
        last_fields=true_places(marks.filter(ends_field) != separator),  # Step 5.
        line_feeds=offsets[line_feeds_after_cr],
        quotes=quotes,
    )


def doubled_line_ends(piece: Piece) -> pl.Series:
    """For each record, whether it is only the CRLF of a line that ends with CR CR LF.

    Python's csv module writes such lines on Windows, unless it is told not to. They make no empty record.
    """
    record_ends = piece.field_ends[piece.last_fields]
    byte_before_piece = pl.Series([CR if piece.follows_cr else LF], dtype=pl.UInt8)
    bytes_before = pl.concat([byte_before_piece, piece.octets])[record_ends]
    return (bytes_before == CR) & (record_ends + 1).is_in(piece.line_feeds.implode())


def can_end_field(octets: pl.Series, separator: int) -> pl.Series:
    """For each byte, whether it is the separator or a line break."""
    return (octets == separator) | (octets == CR) | (octets == LF)


def _opening_and_closing(
    quote_numbers: pl.Series, bytes_before: pl.Series, bytes_after: pl.Series, separator: int
) -> tuple[pl.Series, pl.Series]:
    """The numbers of the quotes that open a field, and of those that close one, given the byte on each side of each.

    A quote opens a field only at the field's start, so counting quotes cannot frame a file with stray ones. Instead,
    take each *run* of quotes that stand side by side, and ask if we are inside a field's quotes after it:

    - An even run changes nothing: it is doubled quotes, or it opens and closes.
    - An odd run after a separator or a line break always *flips* us, from outside to inside or back.
    - Any other odd run *resets* us to outside: it closes the field, or it is stray.

    So we are inside if the number of flips since the last reset is odd. Take `"a""b";5";"";"c;"`, run by run:

        the text            "a     ""b    ";5    ";     "";    "c;    "
        its run does        flip   -      reset  reset  -      flip   flip
        flips               1      1      1      1      1      2      3
        at the last reset   0      0      1      1      1      1      1
        inside after it     yes    yes    no     no     no     yes    no
        so the run          opens  -      closes -      both   opens  closes
    """
    starts_run = bytes_before != QUOTE
    ends_run = bytes_after != QUOTE

    # From here on, each series has an item for each run.
    first_quotes = quote_numbers.filter(starts_run)
    last_quotes = quote_numbers.filter(ends_run)
    is_odd = (last_quotes - first_quotes) % 2 == 0  # A run of one has the same first and last.
    may_open = can_end_field(bytes_before.filter(starts_run), separator)

    flips = (is_odd & may_open).cum_sum()
    resets = (is_odd & ~may_open).cast(pl.UInt32)
    flips_at_last_reset = (flips * resets).cum_max()  # `flips` never falls, so the greatest is the latest.
    inside_after = (flips - flips_at_last_reset) % 2 == 1
    inside_before = inside_after.shift(1, fill_value=False)

    opens = may_open & ~inside_before
    closes = (may_open | inside_before) & ~inside_after
    return first_quotes.filter(opens), last_quotes.filter(closes)


def _enclosed_marks(opens: pl.Series, closes: pl.Series, mark_count: int) -> tuple[pl.Series, pl.Series]:
    """Whether each quoted field has marks between its quotes, and the numbers of all those marks."""
    # A field that is never closed encloses all the marks that are left.
    after_last_mark = pl.Series([mark_count], dtype=pl.UInt32)
    ends = pl.concat([closes, after_last_mark]).head(len(opens))
    hold_marks = ends - opens > 1
    if not hold_marks.any():
        return hold_marks, _NO_NUMBERS
    ranges = pl.int_ranges(opens.filter(hold_marks) + 1, ends.filter(hold_marks), dtype=pl.UInt32, eager=True)
    return hold_marks, ranges.explode()
