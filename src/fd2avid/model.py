"""Frozen values that all parts share. An FD has variables; an AVID has columns."""

import re
from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple


class Kind(Enum):
    """The six data types of Figure 9.3, each with its SQL type."""

    TEXT = "VARCHAR"
    INTEGER = "INTEGER"
    DECIMAL = "DECIMAL"
    DATE = "DATE"
    TIME = "TIME"
    TIMESTAMP = "TIMESTAMP"


NUMBERS = (Kind.INTEGER, Kind.DECIMAL)
CODABLE = (*NUMBERS, Kind.TEXT)  # 9.I.5.b
SPECIAL_CODE = re.compile(r"[A-Z]|\.[a-z]")  # 9.G.2.d
_NUMBER = {Kind.INTEGER: re.compile("0|-?[1-9][0-9]*"), Kind.DECIMAL: re.compile(r"-?[0-9]+(\.[0-9]+)?")}


def is_number(value: str, kind: Kind) -> bool:
    """Whether a normalised value is a number of this kind, and not a code that stands for a missing one."""
    return bool(_NUMBER[kind].fullmatch(value))


def identity(value: str, kind: Kind) -> str:
    """What two spellings of one normalised value have in common, as 2.50 and 2.5 have."""
    if kind is Kind.DECIMAL and "." in value and is_number(value, kind):
        return value.rstrip("0").removesuffix(".")
    return value


class Code(NamedTuple):
    value: str
    label: str
    line: int = 0


class Variable(NamedTuple):
    name: str
    notation: str
    kind: Kind
    width: int | None = None
    description: str = ""
    code_list: str | None = None
    user_codes: tuple[str, ...] = ()
    user_ranges: tuple[tuple[str | None, str | None], ...] = ()
    """Ranges of user codes. None is an open end."""
    line: int = 0


class Reference(NamedTuple):
    """A line under REFERENCE, by name."""

    target: str
    foreign: tuple[str, ...]
    local: tuple[str, ...]
    line: int = 0


class DataSet(NamedTuple):
    name: str
    system: str
    description: str
    variables: tuple[Variable, ...]
    key: tuple[int, ...]
    references: tuple[Reference, ...]
    code_lists: Mapping[str, tuple[Code, ...]]
    metadata_file: str = ""
    data_file: str | None = None
    sound: bool = True
    """False after an error in the metadata file. Checks that would only repeat that error are skipped."""

    def unused_lists(self) -> list[str]:
        used = {variable.code_list for variable in self.variables}
        return [name for name in self.code_lists if name not in used]


class Coding(NamedTuple):
    """A variable's codes, normalised as its values are."""

    codes: tuple[Code, ...] = ()
    user_codes: tuple[str, ...] = ()
    ranges: tuple[tuple[str | None, str | None], ...] = ()
    unlisted: tuple[str, ...] = ()
    """The user codes that are not among `codes`."""
    respelt: tuple[str, ...] = ()
    """Undescribed decimals that the data spells in several ways, each in the way that the code table will."""
    declared_scale: bool = False
    """The variable's description says that it is a scale (9.I.5.d)."""


class ColumnFacts(NamedTuple):
    """What one reading of the data showed of a variable."""

    nullable: bool = False
    longest: int = 0
    special_codes: tuple[str, ...] = ()
    undescribed: Mapping[str, int] = {}
    """Values outside the code list, with the first line of each. `more_undescribed` says that it was cut off."""
    undescribed_count: int = 0
    more_undescribed: bool = False
    normalised: int = 0
    trimmed: int = 0
    repaired: int = 0


MAX_SCALE = 100
"""The most distinct undescribed values of a variable that is taken for a scale without being declared as one."""


class Column(NamedTuple):
    name: str
    """As `tableIndex.xml` spells it, with any quotes."""
    type: str
    original: str
    nullable: bool
    description: str
    missing: tuple[str, ...] = ()
    default: str | None = None
    functions: tuple[str, ...] = ()
    id: str = ""
    """Its `columnID` in an AVID that was read. Writers number the columns by position."""


class ForeignKey(NamedTuple):
    name: str
    columns: tuple[str, ...]
    target: str
    referenced: tuple[str, ...]


class Table(NamedTuple):
    name: str
    folder: str
    description: str
    columns: tuple[Column, ...]
    key_name: str
    key: tuple[str, ...]
    foreign_keys: tuple[ForeignKey, ...]
    rows: int
    source: str | None = None
    """The program that the data came from. Only main tables have one."""
    special: bool = False

    def places(self) -> dict[str, int]:
        """Each column's number, from 0, by name."""
        return {column.name: number for number, column in enumerate(self.columns)}
