"""Which of a data file's separators, line breaks and quotation marks are syntax, and which are text (9.G.1.b).

polars compares bytes many at a time, so the marks are found in one sweep, and the rest is arithmetic on their offsets.
"""

from typing import NamedTuple

import polars as pl

from fd2avid.columnar.grid import where

QUOTE, CR, LF = b'"\r\n'


class Quotes(NamedTuple):
    opens: pl.Series
    closes: pl.Series
    """The quotes around the quoted fields. The last may be left open."""
    hold_marks: pl.Series
    """For each of those fields, whether there are marks between its quotes."""
    enclosed: pl.Series
    """Those marks."""
    total: int
    """With the doubled quotes and the stray ones."""


class Marks(NamedTuple):
    """Some lines, with offsets into them."""

    data: bytes
    octets: pl.Series
    field_ends: pl.Series
    """The separator or line break after each field."""
    last_fields: pl.Series
    """The number of each record's last field."""
    line_feeds: pl.Series
    """The LF of each CRLF that ends a record."""
    quotes: Quotes


_NONE = pl.Series(dtype=pl.UInt32)
_NO_QUOTES = Quotes(_NONE, _NONE, pl.Series(dtype=pl.Boolean), _NONE, 0)


def find_marks(data: bytes, separator: int) -> Marks:
    """`data` starts with a record, and ends with a line break."""
    octets = pl.Series([data], dtype=pl.Binary).cast(pl.List(pl.UInt8))[0]
    before = pl.concat([pl.Series([LF], dtype=pl.UInt8), octets], rechunk=True)
    offsets = where(ends_field(octets, separator) | (octets == QUOTE))
    marks = octets[offsets]
    outside, quotes = marks != QUOTE, _NO_QUOTES
    if not outside.all():
        numbers = where(~outside)
        opens, closes = _quoted(numbers, before[offsets[numbers]], octets[offsets[numbers] + 1], separator)
        ends = pl.concat([closes, pl.Series([len(marks)], dtype=pl.UInt32)]).head(len(opens))
        hold_marks = ends - opens > 1
        enclosed = _between(opens.filter(hold_marks), ends.filter(hold_marks))
        outside.scatter(enclosed, False)
        quotes = Quotes(offsets[opens], offsets[closes], hold_marks, offsets[enclosed], len(numbers))
    line_feeds = where(outside & (marks == LF))
    line_feeds = line_feeds.filter(before[offsets[line_feeds]] == CR)
    outside.scatter(line_feeds, False)
    last_fields = where(marks.filter(outside) != separator)
    return Marks(data, octets, offsets.filter(outside), last_fields, offsets[line_feeds], quotes)


def ends_field(octets: pl.Series, separator: int) -> pl.Series:
    return (octets == separator) | (octets == CR) | (octets == LF)


def _quoted(quotes: pl.Series, before: pl.Series, after: pl.Series, separator: int) -> tuple[pl.Series, pl.Series]:
    """Those of `quotes` that open a field and those that close one, given the byte on each side of them.

    A quote opens a field only at the field's start, so counting them cannot frame a file with stray ones. But an even
    run of quotes never changes whether we are inside a field's quotes. An odd run after a separator or a line break
    always does, and any other odd run leaves us outside: it closes the field, or it is stray.
    """
    starts_run = before != QUOTE
    first, last = quotes.filter(starts_run), quotes.filter(after != QUOTE)
    may_open, odd = ends_field(before.filter(starts_run), separator), (last - first) % 2 == 0
    turns = (odd & may_open).cum_sum()
    turns_when_last_outside = (turns * (odd & ~may_open).cast(pl.UInt32)).cum_max()
    inside = (turns - turns_when_last_outside) % 2 == 1
    was_inside = inside.shift(1, fill_value=False)
    return first.filter(may_open & ~was_inside), last.filter((may_open | was_inside) & ~inside)


def _between(low: pl.Series, high: pl.Series) -> pl.Series:
    return pl.int_ranges(low + 1, high, dtype=pl.UInt32, eager=True).explode() if len(low) else _NONE
