"""The Danish words that conversion writes into an AVID, and how to read them back.

All but the two remarks are ASTA's conventions, on which the archive's other tools rely.
"""

import re
from collections.abc import Iterable, Sequence

from fd2avid.model.data_set import Reference
from fd2avid.model.table import Column, Table
from fd2avid.order.sql import bare

CODE = Column("Kode", "", "", False, "Kode")
LABEL = Column("Kodeforklaring", "", "", False, "Forklaring af kodens betydning")
NO_LABEL = "Ingen kodebeskrivelse"
SERIAL = Column(
    "Løbenummer", "INTEGER", "", False, "Ikke betydningsbærende unikt løbenummer skabt under aflevering til arkiv"
)

_CODE_TABLE = "Kodeliste til tabel "
_MEASUREMENTS = ". Uden fremmednøgle, da listen kun forklarer nogle af værdierne i: "
_LOOSE_REFERENCE = "\nReference, der ikke er erklæret som fremmednøgle: "


def has_serial(table: Table) -> bool:
    last = table.columns[-1]
    return table.key == (last.name,) and not last.original and bool(re.fullmatch(rf"{SERIAL.name}(_\d+)?", last.name))


def code_table_description(owner: str, measurements: Sequence[str]) -> str:
    return _CODE_TABLE + owner + (_MEASUREMENTS + _join(measurements) if measurements else "")


def read_code_table_description(description: str) -> tuple[str, tuple[str, ...]] | None:
    """The main table that a code table belongs to, and the columns that use it without a foreign key."""
    if not description.startswith(_CODE_TABLE):
        return None
    owner, _, measurements = description.removeprefix(_CODE_TABLE).partition(_MEASUREMENTS)
    return bare(owner), split_names(measurements)


def table_description(description: str, loose: Iterable[Reference]) -> str:
    return description + "".join(_LOOSE_REFERENCE + reference_line(reference) for reference in loose)


def read_table_description(description: str) -> tuple[str, list[Reference]]:
    """The depositor's own description, and the references that are not declared as keys."""
    own, *remarks = description.split(_LOOSE_REFERENCE)
    references = [found for remark in remarks if (found := read_reference_line(remark))]
    return (own, references) if len(references) == len(remarks) else (description, [])


def reference_line(reference: Reference) -> str:
    return f"{reference.target} '{_join(reference.foreign)}' '{_join(reference.local)}'"


def read_reference_line(text: str, line: int = 0) -> Reference | None:
    """9.I.3.a: the other data file, its variables, and the variables that point at them."""
    match = re.fullmatch(r"([^'\n]*[^'\s])[ \t]+'([^'\n]+)'[ \t]+'([^'\n]+)'", text)
    return Reference(bare(match[1]), split_names(match[2]), split_names(match[3]), line) if match else None


def split_names(text: str) -> tuple[str, ...]:
    return tuple(bare(name) for name in re.findall(r'"[^"]+"|\S+', text))


def _join(names: Iterable[str]) -> str:
    return " ".join(f'"{name}"' if " " in name and name == bare(name) else name for name in names)
