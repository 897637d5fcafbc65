"""The data format notations of Figure 9.3: the word after a variable's name that gives its type, such as `f8.2`.

To add a notation, add a row to the table below that it belongs in. tests/order/test_notations.py tries every row's
example. How the *values* of each type may be written is another matter, which `transform/values` deals with.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.model.kinds import Kind


class Spelling(NamedTuple):
    """One way in which a program writes the notation of a type."""

    kind: Kind
    program: str
    example: str
    pattern: str
    """A regular expression for the whole notation."""


_W = "[1-9][0-9]{0,8}"  # The order's w: a width.
_D = "[0-9]+"  # The order's d: a number of decimals.
_ANY_PROGRAM = "xml"  # What Figure 9.3 calls the notations that belong to no program.

FIGURE_9_3 = (
    Spelling(Kind.TEXT, _ANY_PROGRAM, "string", "string"),
    Spelling(Kind.TEXT, "Stata", "%20s", rf"%{_W}s"),
    Spelling(Kind.TEXT, "SAS", "$20.", rf"\${_W}\."),
    Spelling(Kind.TEXT, "SPSS", "a20", rf"a{_W}"),
    Spelling(Kind.INTEGER, _ANY_PROGRAM, "int", "int"),
    Spelling(Kind.INTEGER, "Stata", "%3.0f", rf"%{_W}\.0f"),
    Spelling(Kind.INTEGER, "SAS", "f3.", rf"f{_W}\."),
    Spelling(Kind.INTEGER, "SPSS", "f3", rf"f{_W}"),
    Spelling(Kind.DECIMAL, _ANY_PROGRAM, "decimal", "decimal"),
    Spelling(Kind.DECIMAL, "Stata", "%9.2f", rf"%{_W}\.{_D}f"),  # After the integer, which this would match too.
    Spelling(Kind.DECIMAL, "Stata", "%9.0g", rf"%{_W}\.{_D}g"),
    Spelling(Kind.DECIMAL, "SAS and SPSS", "f9.2", rf"f{_W}\.{_D}"),
    Spelling(Kind.DATE, _ANY_PROGRAM, "date", "date"),
    Spelling(Kind.DATE, "Stata", "%tdCCYY-NN-DD", "%tdCCYY-NN-DD"),
    Spelling(Kind.DATE, "SAS", "yymmdd10.", r"yymmdd10\."),
    Spelling(Kind.DATE, "SPSS", "sdate10", "sdate10"),
    Spelling(Kind.TIME, _ANY_PROGRAM, "time", "time"),
    Spelling(Kind.TIME, "Stata", "%tcHH:MM:SS", "%tcHH:MM:SS"),
    Spelling(Kind.TIME, "SAS", "time.", r"time\."),
    Spelling(Kind.TIME, "SAS", "time8.", r"time8\."),
    Spelling(Kind.TIME, "SPSS", "time8", "time8"),
    Spelling(Kind.TIMESTAMP, _ANY_PROGRAM, "datetime", "datetime"),
    Spelling(Kind.TIMESTAMP, "Stata", "%tcCCYY-NN-DD!THH:MM:SS", "%tcCCYY-NN-DD!THH:MM:SS"),
    Spelling(Kind.TIMESTAMP, "Stata", "%tcCCYY-NN-DD!THH:MM:SS.sss", r"%tcCCYY-NN-DD!THH:MM:SS\.s{1,6}"),
    Spelling(Kind.TIMESTAMP, "SAS", "e8601dt19.", r"e8601dt19\."),
    Spelling(Kind.TIMESTAMP, "SAS", "e8601dt25.6", rf"e8601dt{_W}\.[0-6]"),
    Spelling(Kind.TIMESTAMP, "SPSS", "datetime20", "datetime20"),
    Spelling(Kind.TIMESTAMP, "SPSS", "ymdhms19", "ymdhms19"),
    Spelling(Kind.TIMESTAMP, "SPSS", "ymdhms26.6", rf"ymdhms{_W}\.[0-6]"),
)
"""The order's own notations. These alone are read without a warning."""

DRAFT_OF_2018 = (
    Spelling(Kind.INTEGER, "SAS", "3.", rf"{_W}\."),
    Spelling(Kind.DECIMAL, "SAS", "9.2", rf"{_W}\.{_D}"),
    Spelling(Kind.DATE, "SAS", "yymmdd.", r"yymmdd\."),
    Spelling(Kind.TIMESTAMP, "SAS", "e8601dt.", r"e8601dt\."),
)
"""The notations that the draft of Schedule 9 had, and the order has not."""

SLIPS = (
    # Stata's marks for alignment (- and ~), for grouped thousands (c) and for a decimal comma
    Spelling(Kind.TEXT, "Stata", "%-20s", rf"%[-~]{_W}s"),
    Spelling(Kind.INTEGER, "Stata", "%-9.0fc", rf"%-?{_W}[.,]0fc?"),
    Spelling(Kind.DECIMAL, "Stata", "%9,2fc", rf"%-?{_W}[.,]{_D}[fg]c?"),
    # A comma for the full stop
    Spelling(Kind.DECIMAL, "SAS and SPSS", "f9,2", rf"f{_W},{_D}"),
    # A full stop too few
    Spelling(Kind.TEXT, "SAS", "$20", rf"\${_W}"),
    Spelling(Kind.DATE, "SAS", "yymmdd10", "yymmdd10"),
    Spelling(Kind.TIMESTAMP, "SAS", "e8601dt19", "e8601dt19"),
    # A full stop too many
    Spelling(Kind.TEXT, "SPSS", "a20.", rf"a{_W}\."),
    Spelling(Kind.DATE, "SPSS", "sdate10.", r"sdate10\."),
    Spelling(Kind.TIMESTAMP, "SPSS", "datetime20.", r"datetime20\."),
    Spelling(Kind.TIMESTAMP, "SPSS", "ymdhms19.", r"ymdhms19\."),
)
"""The notations that are not in Figure 9.3, but can mean only one thing."""

BOOLEANS = (
    Spelling(Kind.TEXT, _ANY_PROGRAM, "boolean", "boolean"),
    Spelling(Kind.TEXT, "R", "logical", "logical"),
)
"""The notations of true and false. Schedule 9 has no such type, so the values are kept as text."""


class SpellingTable(NamedTuple):
    """A table of spellings, and the rule that a notation from it breaks."""

    spellings: Sequence[Spelling]
    departure: rules.Rule | None
    ignores_case: bool = True


SPELLING_TABLES = (
    SpellingTable(FIGURE_9_3, departure=None, ignores_case=False),
    SpellingTable(FIGURE_9_3, departure=rules.IRREGULAR_NOTATION),
    SpellingTable(DRAFT_OF_2018, departure=rules.DRAFT_NOTATION),
    SpellingTable(SLIPS, departure=rules.IRREGULAR_NOTATION),
    SpellingTable(BOOLEANS, departure=rules.BOOLEAN_NOTATION),
)
"""The tables in the order in which they are tried, each from its top. The first row that matches decides."""

NEUTRAL = {spelling.kind: spelling.example for spelling in FIGURE_9_3 if spelling.program == _ANY_PROGRAM}
"""The notation of each type that belongs to no program."""

_KINDS_WITH_A_WIDTH = (Kind.TEXT, Kind.INTEGER, Kind.DECIMAL)
_DECIMALS = re.compile("[.,](?P<d>[0-9]{1,9})(?:fc?)?$", re.IGNORECASE)  # The end of f9.2, %9.2f or %9,2fc


class Notation(NamedTuple):
    """What a notation says of its variable."""

    kind: Kind
    width: int | None
    """The first number in the notation of a text or a number, if it has one."""
    departure: rules.Rule | None
    """The rule to report, unless the notation is spelt as in Figure 9.3."""


@lru_cache(maxsize=4096)  # For speed: with the other caches, it saves 4% at 5,000 variables.
def read_notation(text: str) -> Notation | None:
    """What a notation such as `f8.2` says, or None if no table has it."""
    for table in SPELLING_TABLES:
        flags = re.ASCII | re.IGNORECASE if table.ignores_case else re.ASCII
        for spelling in table.spellings:
            if re.fullmatch(spelling.pattern, text, flags):
                return Notation(spelling.kind, _width_of(text, spelling.kind), table.departure)
    return None


def _width_of(notation: str, kind: Kind) -> int | None:
    width = re.search(_W, notation)
    if width and kind in _KINDS_WITH_A_WIDTH:
        return int(width.group())
    return None


def decimals_of(notation: str) -> int | None:
    """The `d` of a decimal's notation. None where it has none, or where it counts all digits, as in Stata's `%9.0g`."""
    match = _DECIMALS.search(notation)
    return int(match["d"]) if match else None
