"""A piece of a data file as one long series of fields, and what is wrong with their quotes."""

from typing import NamedTuple

import polars as pl

from fd2avid import rules
from fd2avid.columnar.grid import MayHold, keep, patched, where
from fd2avid.decoding import NotUtf8
from fd2avid.fd.framing import QUOTE, Piece

LINE_BREAK = r"\r\n|\r|\n"


class Fields(NamedTuple):
    cells: pl.Series
    ends: pl.Series
    """Where each record's line end is. It stands as a field of its own, which no unquoted field can equal."""
    remarks: list[tuple[rules.Rule, pl.DataFrame]]
    """Fields, by `at` and `text`, that break a rule."""
    broken: pl.DataFrame | None
    """The quoted fields that hold line breaks, with the number of `breaks` in each."""
    may_hold: MayHold


def split_fields(piece: Piece, separator: str) -> Fields:
    plain = piece.plain
    cells, ends = _split(plain, separator)
    remarks = _stray_quotes(cells) if _count(plain, QUOTE) > len(piece.quoted) else []
    inside = b"".join(piece.quoted)

    def may_hold(byte: int) -> bool:
        return byte in inside or (byte not in b"\r\n" and byte in plain)

    if not piece.quoted:
        return Fields(cells, ends, remarks, None, may_hold)
    quoted = _text(piece.quoted)
    frame = pl.DataFrame({"at": where(cells == '"'), "text": quoted.str.replace_all('""', '"', literal=True)})
    if piece.tails.count(QUOTE) < len(piece.tails):
        frame = _with_tails(frame, quoted, _text(piece.tails).str.slice(1), remarks)
    broken = None
    if b"\r" in inside or b"\n" in inside:
        breaks = quoted.str.count_matches(LINE_BREAK).alias("breaks")
        broken = keep(frame.hstack([breaks]), breaks > 0)
    return Fields(patched(cells, [frame]), ends, remarks, broken, may_hold)


def _split(plain: bytes, separator: str) -> tuple[pl.Series, pl.Series]:
    mark, line_end = separator.encode(), "\r\n" if b"\r" in plain else "\n"
    ended = plain if plain.endswith((b"\r", b"\n")) else plain + line_end.encode()
    if line_end == "\n":
        marked = ended.replace(b"\n", mark + b"\n" + mark)
    else:  # Replacing one byte is many times quicker than replacing two.
        marked = ended.replace(b"\r", mark + b"\r").replace(b"\n", b"\n" + mark)
    cells = _text([marked]).str.split(separator).explode(empty_as_null=False, keep_nulls=False)
    ends = where(cells == line_end)
    if len(marked) - len(ended) != 2 * len(ends):  # Not every line ends in CRLF.
        return _split(ended.replace(b"\r\n", b"\n").replace(b"\r", b"\n"), separator)
    return cells.head(len(cells) - 1), ends


def _count(data: bytes, byte: bytes) -> int:
    return len(data) - len(data.replace(byte, b""))  # Several times quicker than `count` for a byte that is rare.


def _text(values: list[bytes]) -> pl.Series:
    try:
        return pl.Series("text", values, dtype=pl.Binary).cast(pl.String)
    except pl.exceptions.PolarsError:
        raise NotUtf8 from None


def _stray_quotes(cells: pl.Series) -> list[tuple[rules.Rule, pl.DataFrame]]:
    at = where(cells.str.contains('"', literal=True) & (cells != '"'))
    frame = pl.DataFrame({"at": at, "text": cells[at]})
    # Doubled marks may be one mark, and a mark after white space may open a quoted field.
    ambiguous = frame["text"].str.contains(r'""|^\s+"')
    return [(rules.AMBIGUOUS_QUOTES, keep(frame, ambiguous)), (rules.UNQUOTED_QUOTE, keep(frame, ~ambiguous))]


def _with_tails(
    frame: pl.DataFrame, quoted: pl.Series, tails: pl.Series, remarks: list[tuple[rules.Rule, pl.DataFrame]]
) -> pl.DataFrame:
    """White space after a closing quote is padding. Anything else shows that the quote was not meant to close."""
    written = frame.with_columns(text='"' + quoted + '"' + tails)
    remarks.append((rules.UNDOUBLED_QUOTE, keep(written, tails.str.strip_chars() != "")))
    return frame.with_columns(text=frame["text"] + tails)
