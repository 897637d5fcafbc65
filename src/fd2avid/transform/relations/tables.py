"""The tables of the AVID, with all their names."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fd2avid.model.data_set import Code, Reference
from fd2avid.model.kinds import Kind
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import conventions
from fd2avid.order.characters import utf16_length
from fd2avid.order.sql import UniqueNames, quoted_if_needed
from fd2avid.transform.relations.code_tables import CodeTable
from fd2avid.transform.relations.columns import sql_type
from fd2avid.transform.relations.main_table import MainTable
from fd2avid.transform.relations.references import LinkVerdict


class BuiltTable(NamedTuple):
    """A table of the AVID, and the rows that are still to be written."""

    table: Table
    codes: list[Code] | None
    """A code table's rows. None for a main table, whose rows were written as its records were read."""


class _NamedCodeTable(NamedTuple):
    plan: CodeTable
    table: Table
    codes: list[Code]
    longest_code: int
    """The length of the longest code. It is 0 unless the codes are text, since no other type has a length."""


class _Namer:
    """Gives out the names of code tables and keys. Tables share one set of names, and keys another.

    The depositor's own names never yield. Of two others that want the same name, the later gets a suffix. So the order
    in which names are asked for shows in an AVID.
    """

    def __init__(self, mains: Sequence[MainTable]) -> None:
        self._table_names = UniqueNames(main.data_set.name for main in mains)
        self._key_names = UniqueNames()

    def code_table(self, main_name: str, list_name: str) -> str:
        return self._table_names.claim(f"{main_name}_{list_name}")

    def primary_key(self, table_name: str) -> str:
        return quoted_if_needed(self._key_names.claim(f"PK_{table_name}"))

    def foreign_key(self, table_name: str, target_name: str, number: int) -> str:
        return quoted_if_needed(self._key_names.claim(f"FK_{table_name}_{target_name}_{number}"))


def build_tables(mains: Sequence[MainTable], verdicts: Sequence[LinkVerdict]) -> Iterator[BuiltTable]:
    """Each table in folder order: a main table, its code tables, and then the next main table."""
    namer = _Namer(mains)
    verdicts_by_source: dict[int, list[LinkVerdict]] = {}
    for verdict in verdicts:
        verdicts_by_source.setdefault(verdict.link.source, []).append(verdict)
    for number, main in enumerate(mains):
        yield from _tables_of_data_set(main, verdicts_by_source.get(number, []), mains, namer)


def _tables_of_data_set(
    main: MainTable, verdicts: list[LinkVerdict], mains: Sequence[MainTable], namer: _Namer
) -> Iterator[BuiltTable]:
    key_name = namer.primary_key(main.data_set.name)
    code_tables = []
    for folder_number, plan in enumerate(main.code_tables, main.number + 1):
        code_tables.append(_code_table(plan, folder_number, main, namer))
    columns = _columns(main, code_tables)
    foreign_keys = _keys_to_code_tables(main, columns, code_tables, namer)
    foreign_keys += _keys_to_main_tables(main, verdicts, mains, namer)

    key = _column_names(main, main.key)
    if not key:
        serial = _serial_column(columns)
        columns.append(serial)
        key = (serial.name,)

    table = Table(
        name=quoted_if_needed(main.data_set.name),
        folder=f"table{main.number}",
        description=conventions.table_description(main.data_set.description, _loose_references(main, verdicts, mains)),
        columns=tuple(columns),
        key_name=key_name,
        key=key,
        foreign_keys=tuple(foreign_keys),
        rows=main.rows,
        source=main.data_set.system,
        special=any(column.special_codes for column in main.columns),
    )
    yield BuiltTable(table, codes=None)
    for code_table in code_tables:
        yield BuiltTable(code_table.table, code_table.codes)


def _code_table(plan: CodeTable, folder_number: int, main: MainTable, namer: _Namer) -> _NamedCodeTable:
    name = namer.code_table(main.data_set.name, plan.list_name)
    codes = plan.rows()
    longest_code = _longest(code.value for code in codes) if plan.kind is Kind.TEXT else 0
    code_column = conventions.code_column(sql_type(plan.kind, longest_code))
    label_column = conventions.label_column(sql_type(Kind.TEXT, _longest(code.label for code in codes)))
    measurements = _column_names(main, plan.measurement_columns)
    table = Table(
        name=quoted_if_needed(name),
        folder=f"table{folder_number}",
        description=conventions.code_table_description(main.data_set.name, measurements),
        columns=(code_column, label_column),
        key_name=namer.primary_key(name),
        key=(code_column.name,),
        foreign_keys=(),
        rows=len(codes),
    )
    return _NamedCodeTable(plan, table, codes, longest_code)


def _columns(main: MainTable, code_tables: list[_NamedCodeTable]) -> list[Column]:
    """A main table's columns. One of text has room for its values, and for every code that it might have held."""
    longest_codes: dict[int, int] = {}
    for code_table in code_tables:
        longest_codes |= dict.fromkeys(code_table.plan.all_columns, code_table.longest_code)

    columns = []
    for number, planned in enumerate(main.columns):
        missing_codes = planned.missing_codes
        longest = max(planned.facts.longest, longest_codes.get(number, 0), _longest(missing_codes))
        column = Column(
            name=quoted_if_needed(planned.variable.name),
            type=sql_type(planned.kind, longest),
            original=planned.variable.notation,
            nullable=planned.facts.nullable,
            description=planned.variable.description,
            missing=missing_codes,
        )
        columns.append(column)
    return columns


def _serial_column(columns: list[Column]) -> Column:
    """The Løbenummer, under a name that no other column has."""
    names = UniqueNames(column.name for column in columns)
    return conventions.SERIAL._replace(name=names.claim(conventions.SERIAL.name))


def _keys_to_code_tables(
    main: MainTable, columns: list[Column], code_tables: list[_NamedCodeTable], namer: _Namer
) -> list[ForeignKey]:
    """The foreign keys to code tables, in the order of the columns. A key's name ends in its column's number."""
    code_table_of_column: dict[int, _NamedCodeTable] = {}
    for code_table in code_tables:
        code_table_of_column |= dict.fromkeys(code_table.plan.keyed_columns, code_table)

    keys = []
    for number in sorted(code_table_of_column):
        plan, table, *_ = code_table_of_column[number]
        name = namer.foreign_key(main.data_set.name, plan.list_name, number + 1)
        keys.append(ForeignKey(name, columns=(columns[number].name,), target=table.name, referenced=table.key))
    return keys


def _keys_to_main_tables(
    main: MainTable, verdicts: list[LinkVerdict], mains: Sequence[MainTable], namer: _Namer
) -> list[ForeignKey]:
    """The foreign keys to other data sets. A key's name ends in its number among all the references, keys or not."""
    keys = []
    for number, verdict in enumerate(verdicts, 1):
        if verdict.is_foreign_key:
            target = mains[verdict.link.target]
            key = ForeignKey(
                name=namer.foreign_key(main.data_set.name, target.data_set.name, number),
                columns=_column_names(main, verdict.link.local),
                target=quoted_if_needed(target.data_set.name),
                referenced=_column_names(target, verdict.link.foreign),
            )
            keys.append(key)
    return keys


def _loose_references(main: MainTable, verdicts: list[LinkVerdict], mains: Sequence[MainTable]) -> Iterator[Reference]:
    """The references that cannot be foreign keys."""
    for verdict in verdicts:
        if not verdict.is_foreign_key:
            target = mains[verdict.link.target]
            yield Reference(
                target=target.data_set.name,
                foreign=_column_names(target, verdict.link.foreign),
                local=_column_names(main, verdict.link.local),
            )


def _column_names(main: MainTable, numbers: Iterable[int]) -> tuple[str, ...]:
    return tuple(map(quoted_if_needed, main.variable_names(numbers)))


def _longest(texts: Iterable[str]) -> int:
    return max(map(utf16_length, texts), default=0)
