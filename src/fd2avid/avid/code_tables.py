"""Which of an AVID's tables are code tables, and which table and columns each belongs to.

Two things tie a code table to a main table. Its description names that table, and a column has a foreign key to it.
Where it explains only some of a column's values there is no foreign key, and the description names the column too.

`CodeTables` follows both ties, for whoever reads the codes. `group_by_description` is for the report.
"""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from fd2avid.model.table import ForeignKey, Table
from fd2avid.order.conventions import read_code_table_description, read_table_description
from fd2avid.order.sql import bare


class TableGroups(NamedTuple):
    """An AVID's tables as a page shows them: each data set with its code tables."""

    data_sets: list[Table]
    """Every table that is not the code table of a main table."""
    code_tables_of: dict[str, list[Table]]
    """The code tables of each data set that has any, by the name of its table."""


class ColumnName(NamedTuple):
    """A column of an AVID, by the bare names of its table and itself."""

    table: str
    column: str

    @classmethod
    def of(cls, table: str, column: str) -> "ColumnName":
        """The name of a column whose names may have quotes."""
        return cls(bare(table), bare(column))

    def __str__(self) -> str:
        return f"{self.table}.{self.column}"


class CodeTables:
    """The code tables among `tables`. Only research data has any."""

    def __init__(self, tables: Sequence[Table]) -> None:
        self._tables = tables
        self._by_name: dict[str, Table] = {}
        if main_tables(tables):
            self._by_name = {bare(table.name): table for table in tables if _is_shaped_as_code_table(table)}
        self._names_by_owner: dict[str | None, list[str]] = {}
        for name, code_table in self._by_name.items():
            self._names_by_owner.setdefault(_described_owner(code_table), []).append(name)

    def data_set_tables(self) -> list[Table]:
        """Every table that is not the code table of a main table."""
        code_table_names: set[str] = set()
        for main_table in main_tables(self._tables):
            code_table_names.update(code_table.name for code_table in self.belonging_to(main_table))
        return [table for table in self._tables if table.name not in code_table_names]

    def groups(self) -> TableGroups:
        """Each data set, with the code tables that belong to it."""
        data_sets = self.data_set_tables()
        return TableGroups(data_sets, {table.name: own for table in data_sets if (own := self.belonging_to(table))})

    def by_column(self, table: Table) -> dict[int, Table]:
        """The code table of each column that has one, with or without a foreign key, by the column's number."""
        numbers = {bare(name): number for name, number in table.column_numbers().items()}
        code_tables = {}
        for column, code_table in self._uses(table):
            if column in numbers and code_table in self._by_name:
                code_tables[numbers[column]] = self._by_name[code_table]
        return code_tables

    def belonging_to(self, table: Table) -> list[Table]:
        """The code tables whose description names the table, used or not, and then any others that its columns use."""
        used = [bare(code_table.name) for code_table in self.by_column(table).values()]
        names = dict.fromkeys(self._names_owned_by(table) + used)
        return [self._by_name[name] for name in names]

    def unused_by(self, table: Table) -> list[Table]:
        """The code tables that belong to the table, and that none of its columns uses."""
        used = self._names_used_by(table)
        return [code_table for code_table in self.belonging_to(table) if code_table.name not in used]

    def keys_to_data_sets(self, table: Table) -> list[ForeignKey]:
        """The table's foreign keys that point at none of the code tables that belong to it."""
        own = {bare(code_table.name) for code_table in self.belonging_to(table)}
        return [key for key in table.foreign_keys if bare(key.target) not in own]

    def reference_ends(self) -> Iterator[tuple[ColumnName, ColumnName]]:
        """Each column that points at another data set, with the column that it points at. Not all are foreign keys."""
        for table in self.data_set_tables():
            references = [(key.columns, key.target, key.referenced) for key in self.keys_to_data_sets(table)]
            loose = read_table_description(table.description).loose_references
            references += [(reference.local, reference.target, reference.foreign) for reference in loose]
            for local_names, target, foreign_names in references:
                for local, foreign in zip_longest(local_names, foreign_names, fillvalue=""):
                    yield ColumnName.of(table.name, local), ColumnName.of(target, foreign)

    def keys_to_restore(self, table: Table) -> list[ForeignKey]:
        """The table's foreign keys that become references in an FD, since no variable's code list stands for them.

        Beyond `keys_to_data_sets`, these are keys to an unused code table, and keys that quote a name otherwise.
        """
        used = self._names_used_by(table)
        return [key for key in table.foreign_keys if key.target not in used]

    def _names_used_by(self, table: Table) -> set[str]:
        return {code_table.name for code_table in self.by_column(table).values()}

    def _names_owned_by(self, table: Table) -> list[str]:
        return self._names_by_owner.get(bare(table.name), [])

    def _uses(self, table: Table) -> list[tuple[str, str]]:
        """The bare names of each column and the code table that it is said to use. Either may name nothing."""
        uses = []
        for name in self._names_owned_by(table):
            uses += [(column, name) for column in columns_without_foreign_key(self._by_name[name])]
        for key in table.foreign_keys:
            if len(key.columns) == 1:
                uses.append((bare(key.columns[0]), bare(key.target)))
        return uses


def group_by_description(tables: Sequence[Table]) -> TableGroups:
    """Each table under the main table that its description names, whatever its shape and whoever points at it.

    So every table stands in just one place, also in a damaged AVID, whereas `CodeTables.groups` may share one.
    """
    main_names = {bare(table.name): table.name for table in main_tables(tables)}
    groups = TableGroups(data_sets=[], code_tables_of={})
    for table in tables:
        owner = _described_owner(table)
        if owner in main_names:
            groups.code_tables_of.setdefault(main_names[owner], []).append(table)
        else:
            groups.data_sets.append(table)
    return groups


def column_names(table: Table) -> list[ColumnName]:
    return [ColumnName.of(table.name, column.name) for column in table.columns]


def main_tables(tables: Sequence[Table]) -> list[Table]:
    """The tables that `researchIndex.xml` names, each of which was a data set."""
    return [table for table in tables if table.source is not None]


def columns_without_foreign_key(code_table: Table) -> tuple[str, ...]:
    """The columns of which the code table explains only some values, as its description names them."""
    description = read_code_table_description(code_table.description)
    return description.measurements if description else ()


def _described_owner(table: Table) -> str | None:
    """The bare name of the main table that a code table's description gives. None for any other table."""
    description = read_code_table_description(table.description)
    return description.owner if description and table.source is None else None


def _is_shaped_as_code_table(table: Table) -> bool:
    """Whether it is no main table, and has two columns, of which the first is the key."""
    return table.source is None and len(table.columns) == 2 and table.key == (table.columns[0].name,)
