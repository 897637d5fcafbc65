"""Which of an AVID's tables are code tables, and which columns they explain.

Two things tie a code table to a main table. Its description names that table, and a column has a foreign key to it.
Where it explains only some of a column's values there is no foreign key, and the description names the column too.
"""

from typing import NamedTuple

from fd2avid.model.table import Table
from fd2avid.order.conventions import read_code_table_description
from fd2avid.order.sql import bare


class _Use(NamedTuple):
    """A column that says it uses a code table. Both names are without quotes, and may name nothing."""

    column: str
    code_table: str


class CodeTables:
    """The code tables among `tables`. Only research data has any."""

    def __init__(self, tables: list[Table]) -> None:
        self._by_name: dict[str, Table] = {}
        if main_tables(tables):
            self._by_name = {bare(table.name): table for table in tables if _is_shaped_as_code_table(table)}
        self._names_by_owner: dict[str, list[str]] = {}
        for name, code_table in self._by_name.items():
            description = read_code_table_description(code_table.description)
            if description:
                owner, _ = description
                self._names_by_owner.setdefault(owner, []).append(name)

    def by_column(self, table: Table) -> dict[int, Table]:
        """The code table of each column that has one, with or without a foreign key, by the column's number."""
        numbers = {bare(name): number for name, number in table.column_numbers().items()}
        code_tables = {}
        for use in self._uses(table):
            if use.column in numbers and use.code_table in self._by_name:
                code_tables[numbers[use.column]] = self._by_name[use.code_table]
        return code_tables

    def belonging_to(self, table: Table) -> list[Table]:
        """Those whose description names the table, used or not, and then any others that its columns use."""
        used = [bare(code_table.name) for code_table in self.by_column(table).values()]
        names = dict.fromkeys(self._names_owned_by(table) + used)
        return [self._by_name[name] for name in names]

    def _names_owned_by(self, table: Table) -> list[str]:
        return self._names_by_owner.get(bare(table.name), [])

    def _uses(self, table: Table) -> list[_Use]:
        uses = []
        for name in self._names_owned_by(table):
            uses += [_Use(column, name) for column in columns_without_foreign_key(self._by_name[name])]
        for key in table.foreign_keys:
            if len(key.columns) == 1:
                uses.append(_Use(bare(key.columns[0]), bare(key.target)))
        return uses


def main_tables(tables: list[Table]) -> list[Table]:
    """Those that `researchIndex.xml` names, each of which was a data set."""
    return [table for table in tables if table.source is not None]


def columns_without_foreign_key(code_table: Table) -> tuple[str, ...]:
    """The columns of which the code table explains only some values, as its description names them."""
    description = read_code_table_description(code_table.description)
    if not description:
        return ()
    _, columns = description
    return columns


def _is_shaped_as_code_table(table: Table) -> bool:
    """No main table, and of two columns, of which the first is the key."""
    return table.source is None and len(table.columns) == 2 and table.key == (table.columns[0].name,)
