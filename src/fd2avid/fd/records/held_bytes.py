"""Which bytes a piece's fields may hold. For speed: searching raw bytes is much quicker than searching the cells."""

from typing import cast

from fd2avid.columnar.block import MayHold
from fd2avid.fd.records.marks import CR, LF, Piece

_SPACE = 0x20
"""The bytes below it are control codes."""


def held_bytes(piece: Piece) -> MayHold:
    """The `may_hold` of the block that `piece` becomes."""
    data = piece.data  # Only this outlives the call, and not the piece's series.
    enclosed = piece.octets[piece.quotes.enclosed]
    line_breaks_in_fields = {byte: (enclosed == byte).sum() for byte in (CR, LF)}

    # For speed: two sweeps nearly always rule out all the control codes and the highest bytes.
    line_breaks = len(piece.last_fields) + len(piece.line_feeds) + sum(line_breaks_in_fields.values())
    has_other_controls = (piece.octets < _SPACE).sum() > line_breaks
    lowest = 0 if has_other_controls else _SPACE
    highest = cast(int, piece.octets.max())

    def may_hold(byte: int) -> bool:
        if byte in line_breaks_in_fields:  # Every piece has line breaks, but a field has them only between quotes.
            return line_breaks_in_fields[byte] > 0
        return lowest <= byte <= highest and byte in data

    return may_hold
