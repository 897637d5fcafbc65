"""How an AVID's tables are arranged on a page: each main table, with its code tables."""

from collections.abc import Sequence
from typing import NamedTuple

from fd2avid.model.table import Table
from fd2avid.order.conventions import read_code_table_description
from fd2avid.order.sql import bare


class Outline(NamedTuple):
    main_tables: list[Table]
    """Each gets a section of its own. A table that is no main table's code table counts as one here."""
    code_tables_of: dict[str, list[Table]]
    """By the name of their main table."""


def outline_of(tables: Sequence[Table]) -> Outline:
    main_names = {bare(table.name): table.name for table in tables if table.source is not None}
    outline = Outline(main_tables=[], code_tables_of={})
    for table in tables:
        owner = _owner(table)
        if owner is not None and owner in main_names:
            outline.code_tables_of.setdefault(main_names[owner], []).append(table)
        else:
            outline.main_tables.append(table)
    return outline


def _owner(table: Table) -> str | None:
    """The bare name of the main table that a code table's description gives. None for any other table."""
    if table.source is not None:
        return None
    described = read_code_table_description(table.description)
    if described is None:
        return None
    owner, _measurements = described
    return owner
