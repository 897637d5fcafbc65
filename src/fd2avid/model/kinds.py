"""The six data types, and what a value of each can be."""

import re
from enum import Enum

from fd2avid.model import patterns


class Kind(Enum):
    """The six data types of Figure 9.3, each with its SQL type."""

    TEXT = "VARCHAR"
    INTEGER = "INTEGER"
    DECIMAL = "DECIMAL"
    DATE = "DATE"
    TIME = "TIME"
    TIMESTAMP = "TIMESTAMP"


NUMBERS = (Kind.INTEGER, Kind.DECIMAL)
"""The kinds that can have special codes and ranges of user codes."""
CODABLE = (*NUMBERS, Kind.TEXT)
"""The kinds that can have a code list (9.I.5.b)."""
SPECIAL_CODE = re.compile(r"[A-Z]|\.[a-z]")
"""A missing number as SAS writes it, `A` to `Z`, or as Stata does, `.a` to `.z` (9.G.2.d)."""

_NORMALISED_NUMBER = {
    Kind.INTEGER: re.compile(patterns.INTEGER),  # 0, 12, -12
    Kind.DECIMAL: re.compile(f"-?[0-9]+{patterns.FRACTION}"),  # 12, -12.50
}


def is_number(value: str, kind: Kind) -> bool:
    """Whether a normalised value is a number of this kind, and not a code that stands for a missing one."""
    return bool(_NORMALISED_NUMBER[kind].fullmatch(value))


def identity(value: str, kind: Kind) -> str:
    """What two spellings of one normalised value have in common, as 2.50 and 2.5 have."""
    if kind is Kind.DECIMAL and "." in value and is_number(value, kind):
        return value.rstrip("0").removesuffix(".")
    return value
