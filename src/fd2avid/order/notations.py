"""The data format notations of Figure 9.3."""

import re
from functools import lru_cache
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.model.kinds import Kind

_W = r"[1-9][0-9]{0,8}"
_CURRENT = {
    Kind.TEXT: rf"string|%{_W}s|\${_W}\.|a{_W}",
    Kind.INTEGER: rf"int|%{_W}\.0f|f{_W}\.?",
    Kind.DECIMAL: rf"decimal|%{_W}\.[0-9]+[fg]|f{_W}\.[0-9]+",
    Kind.DATE: r"date|%tdCCYY-NN-DD|yymmdd10\.|sdate10",
    Kind.TIME: r"time|%tcHH:MM:SS|time\.|time8\.?",
    Kind.TIMESTAMP: (
        r"datetime|%tcCCYY-NN-DD!THH:MM:SS(\.s{1,6})?|e8601dt19\.|datetime20|ymdhms19"
        rf"|(e8601dt|ymdhms){_W}\.[0-6]"
    ),
}
_DRAFT = {
    Kind.INTEGER: rf"{_W}\.",
    Kind.DECIMAL: rf"{_W}\.[0-9]+",
    Kind.DATE: r"yymmdd\.",
    Kind.TIMESTAMP: r"e8601dt\.",
}
# Stata's marks for alignment and grouping, and a full stop too many or too few.
_SLIPS = {
    Kind.TEXT: rf"%[-~]{_W}s|\${_W}|a{_W}\.",
    Kind.INTEGER: rf"%-?{_W}[.,]0fc?",
    Kind.DECIMAL: rf"%-?{_W}[.,][0-9]+[fg]c?|f{_W},[0-9]+",
    Kind.DATE: r"yymmdd10|sdate10\.",
    Kind.TIMESTAMP: r"e8601dt19|datetime20\.|ymdhms19\.",
}
_DIALECTS = (
    (_CURRENT, re.NOFLAG, None),
    (_CURRENT, re.IGNORECASE, rules.IRREGULAR_NOTATION),
    (_DRAFT, re.IGNORECASE, rules.DRAFT_NOTATION),
    (_SLIPS, re.IGNORECASE, rules.IRREGULAR_NOTATION),
    ({Kind.TEXT: "boolean|logical"}, re.IGNORECASE, rules.BOOLEAN_NOTATION),
)

NEUTRAL = {kind: pattern.partition("|")[0] for kind, pattern in _CURRENT.items()}
"""The notation of each type that belongs to no program."""


class Notation(NamedTuple):
    kind: Kind
    width: int | None
    departure: rules.Rule | None


@lru_cache(maxsize=4096)
def read_notation(text: str) -> Notation | None:
    for patterns, flags, departure in _DIALECTS:
        for kind, pattern in patterns.items():
            if re.fullmatch(pattern, text, flags | re.ASCII):
                width = re.search(_W, text) if kind in (Kind.TEXT, Kind.INTEGER, Kind.DECIMAL) else None
                return Notation(kind, int(width[0]) if width else None, departure)
    return None


def decimals_of(notation: str) -> int | None:
    """The `d` of a decimal's notation. None where it has none, or where it counts all digits, as in Stata's `%9.0g`."""
    match = re.search("[.,]([0-9]{1,9})(?:fc?)?$", notation, re.IGNORECASE)
    return int(match[1]) if match else None
