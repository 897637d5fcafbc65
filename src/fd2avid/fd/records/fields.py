"""A piece of a data file as one long series of fields, and what is wrong with their quotes."""

from typing import NamedTuple, cast

import polars as pl

from fd2avid.columnar.grid import MayHold, keep, patched, where
from fd2avid.fd.records.marks import CR, LF, QUOTE, Marks, ends_field
from fd2avid.findings import rules
from fd2avid.order.decoding import NotUtf8

LINE_BREAK = r"\r\n|\r|\n"
_Remarks = list[tuple[rules.Rule, pl.DataFrame]]


class Fields(NamedTuple):
    cells: pl.Series
    ends: pl.Series
    """Where each record's last field is."""
    remarks: _Remarks
    """Fields, by `at` and `text`, that break a rule."""
    broken: pl.DataFrame | None
    """The quoted fields that hold line breaks, with the number of `breaks` in each."""
    may_hold: MayHold


def split_fields(piece: Marks, separator: int) -> Fields:
    cells, may_hold, quotes = _split(piece, separator), _may_hold(piece), piece.quotes
    if not quotes.total:
        return Fields(cells, piece.last_fields, [], None, may_hold)
    # A field with marks between its quotes, or with a tail after them, is cut out of the file on its own.
    has_tail = ~ends_field(piece.octets[quotes.closes + 1], separator)
    apart = quotes.hold_marks | has_tail
    opens, closes = quotes.opens.filter(apart), quotes.closes.filter(apart)
    at = piece.field_ends.search_sorted(closes)
    syntax = 2 * len(quotes.opens) + (piece.octets[quotes.enclosed] == QUOTE).sum()
    remarks = _stray_quotes(cells, at) if quotes.total > syntax else []
    quoted = _cut(piece.data, opens + 1, closes)
    frame = pl.DataFrame({"at": at, "text": quoted.str.replace_all('""', '"', literal=True)})
    if has_tail.any():
        frame = _with_tails(frame, quoted, _cut(piece.data, closes + 1, piece.field_ends[at]), remarks)
    broken = None
    if may_hold(CR) or may_hold(LF):
        breaks = quoted.str.count_matches(LINE_BREAK).alias("breaks")
        broken = keep(frame.hstack([breaks]), breaks > 0)
    return Fields(patched(cells, [frame]), piece.last_fields, remarks, broken, may_hold)


def _split(piece: Marks, separator: int) -> pl.Series:
    """The fields without their quotes, and without any mark that stood between those."""
    kept = pl.repeat(True, len(piece.octets), eager=True)
    for offsets in (piece.line_feeds, piece.quotes.opens, piece.quotes.closes, piece.quotes.enclosed):
        kept.scatter(offsets, False)
    octets = piece.octets.clone().scatter(piece.field_ends[piece.last_fields], separator).filter(kept)
    line = _text(octets.head(-1).implode().cast(pl.Binary))
    return line.str.split(chr(separator)).explode(empty_as_null=False, keep_nulls=False)


def _may_hold(piece: Marks) -> MayHold:
    data, enclosed = piece.data, piece.octets[piece.quotes.enclosed]
    breaks = {byte: (enclosed == byte).sum() for byte in (CR, LF)}
    # Two sweeps nearly always rule out all the control codes and the highest bytes.
    other_controls = (piece.octets < 0x20).sum() > len(piece.last_fields) + len(piece.line_feeds) + sum(breaks.values())
    possible = range(0 if other_controls else 0x20, cast(int, piece.octets.max()) + 1)
    return lambda byte: breaks[byte] > 0 if byte in breaks else byte in possible and byte in data


def _cut(data: bytes, starts: pl.Series, ends: pl.Series) -> pl.Series:
    whole = pl.lit(pl.Series([data], dtype=pl.Binary))
    return _text(pl.select(whole.bin.slice(pl.lit(starts), pl.lit(ends - starts))).to_series())


def _text(values: pl.Series) -> pl.Series:
    try:
        return values.cast(pl.String).alias("text")
    except pl.exceptions.PolarsError:
        raise NotUtf8 from None


def _stray_quotes(cells: pl.Series, quoted: pl.Series) -> _Remarks:
    at = where(cells.str.contains('"', literal=True).scatter(quoted, False))
    frame = pl.DataFrame({"at": at, "text": cells[at]})
    # Doubled marks may be one mark, and a mark after white space may open a quoted field.
    ambiguous = frame["text"].str.contains(r'""|^\s+"')
    return [(rules.AMBIGUOUS_QUOTES, keep(frame, ambiguous)), (rules.UNQUOTED_QUOTE, keep(frame, ~ambiguous))]


def _with_tails(frame: pl.DataFrame, quoted: pl.Series, tails: pl.Series, remarks: _Remarks) -> pl.DataFrame:
    """White space after a closing quote is padding. Anything else shows that the quote was not meant to close."""
    written = frame.with_columns(text='"' + quoted + '"' + tails)
    remarks.append((rules.UNDOUBLED_QUOTE, keep(written, tails.str.strip_chars() != "")))
    return frame.with_columns(text=frame["text"] + tails)
