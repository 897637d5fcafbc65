"""The Danish words that conversion writes into an AVID, and how to read them back.

All but the two remarks are conventions of ASTA, the archive's own converter, on which its other tools rely.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fd2avid.model.data_set import Code, Reference
from fd2avid.model.table import Column, Table
from fd2avid.order.sql import bare

NO_LABEL = "Ingen kodebeskrivelse"
"""The label of a code that has none."""
SERIAL = Column(
    name="Løbenummer",
    type="INTEGER",
    original="",
    nullable=False,
    description="Ikke betydningsbærende unikt løbenummer skabt under aflevering til arkiv",
)
"""The last column of a table whose data set has no key. It numbers the rows."""

_CODE_TABLE = "Kodeliste til tabel "
_REMARK_ON_MEASUREMENTS = ". Uden fremmednøgle, da listen kun forklarer nogle af værdierne i: "
_REMARK_ON_A_REFERENCE = "\nReference, der ikke er erklæret som fremmednøgle: "

_SERIAL_NAME = re.compile(rf"{SERIAL.name}(_\d+)?")  # It has a suffix if a variable had taken the name.
_NAME_IN_A_LIST = re.compile(r'"[^"]+"|\S+')
_REFERENCE_LINE = re.compile(  # persons 'id year' 'person_id year'
    r"""
    (?P<target> [^'\n]* [^'\s] )  [ \t]+
    ' (?P<foreign> [^'\n]+ ) '    [ \t]+
    ' (?P<local> [^'\n]+ ) '
    """,
    re.VERBOSE,
)


class CodeTableDescription(NamedTuple):
    """What a code table's description says."""

    owner: str
    """The bare name of the main table that the code table belongs to."""
    measurements: tuple[str, ...]
    """The columns that use the code table without a foreign key."""


class TableDescription(NamedTuple):
    """What a main table's description says."""

    text: str
    """The depositor's own description."""
    loose_references: list[Reference]
    """The references that are not declared as foreign keys."""


def code_column(sql_type: str) -> Column:
    """A code table's first column, which is its key."""
    return Column("Kode", sql_type, original="", nullable=False, description="Kode")


def label_column(sql_type: str) -> Column:
    """A code table's second column."""
    return Column("Kodeforklaring", sql_type, original="", nullable=False, description="Forklaring af kodens betydning")


def has_serial(table: Table) -> bool:
    """Whether the table's key is a Løbenummer that conversion added, and so no variable of the depositor's."""
    last = table.columns[-1]
    return table.key == (last.name,) and not last.original and bool(_SERIAL_NAME.fullmatch(last.name))


def without_serial(table: Table) -> tuple[Column, ...]:
    """The columns that were variables. A lone Løbenummer stays, since a file without columns has no rows either."""
    return table.columns[:-1] if has_serial(table) and len(table.columns) > 1 else table.columns


def has_label(code: Code) -> bool:
    """Whether someone has described the code. One without a label may have come from the cells."""
    return code.label.strip() not in (NO_LABEL, "")


def code_table_description(owner: str, measurements: Sequence[str]) -> str:
    """A code table's description, which names its main table and any columns that use it without a foreign key."""
    description = _CODE_TABLE + owner
    if measurements:
        description += _REMARK_ON_MEASUREMENTS + _join_names(measurements)
    return description


def read_code_table_description(description: str) -> CodeTableDescription | None:
    """What a code table's description says. None if this does not describe a code table."""
    if not description.startswith(_CODE_TABLE):
        return None
    owner, _, measurements = description.removeprefix(_CODE_TABLE).partition(_REMARK_ON_MEASUREMENTS)
    return CodeTableDescription(bare(owner), split_names(measurements))


def table_description(description: str, loose: Iterable[Reference]) -> str:
    """The depositor's description, with a remark on each reference that is not a foreign key."""
    remarks = [_REMARK_ON_A_REFERENCE + reference_line(reference) for reference in loose]
    return description + "".join(remarks)


def read_table_description(description: str) -> TableDescription:
    """What a main table's description says. If a remark cannot be read, all of it is taken for the depositor's."""
    text, *remarks = description.split(_REMARK_ON_A_REFERENCE)
    references = []
    for remark in remarks:
        reference = read_reference_line(remark)
        if reference is None:
            return TableDescription(description, [])
        references.append(reference)
    return TableDescription(text, references)


def reference_line(reference: Reference) -> str:
    """The reference as a metadata file spells it."""
    return f"{reference.target} '{_join_names(reference.foreign)}' '{_join_names(reference.local)}'"


def read_reference_line(text: str, line: int = 0) -> Reference | None:
    """The reference in a line of 9.I.3.a: the other data file, its variables, and those that point at them."""
    match = _REFERENCE_LINE.fullmatch(text)
    if not match:
        return None
    return Reference(
        target=bare(match["target"]),
        foreign=split_names(match["foreign"]),
        local=split_names(match["local"]),
        line=line,
    )


def split_names(text: str) -> tuple[str, ...]:
    """The bare names in a list such as `id "first name"`."""
    return tuple(bare(name) for name in _NAME_IN_A_LIST.findall(text))


def _join_names(names: Iterable[str]) -> str:
    spelt = []
    for name in names:
        needs_quotes = " " in name and name == bare(name)
        spelt.append(f'"{name}"' if needs_quotes else name)
    return " ".join(spelt)
