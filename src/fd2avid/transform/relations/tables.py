"""The tables of the AVID, with all their names."""

from collections.abc import Iterator, Sequence

from fd2avid.model.data_set import Code, Reference
from fd2avid.model.kinds import Kind
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import conventions
from fd2avid.order.characters import utf16_length
from fd2avid.order.sql import Names, quoted_if_needed
from fd2avid.transform.relations.code_tables import CodeTable
from fd2avid.transform.relations.columns import sql_type
from fd2avid.transform.relations.links import VariableNumbers
from fd2avid.transform.relations.main_table import MainTable
from fd2avid.transform.relations.references import Verdict


class _Namer:
    """Tables share one set of names, and keys another. The depositor's own names never yield."""

    def __init__(self, mains: Sequence[MainTable]) -> None:
        self._tables, self._keys = Names(main.data_set.name for main in mains), Names()

    def table(self, wanted: str) -> str:
        return self._tables.claim(wanted)

    def key(self, *parts: object) -> str:
        return quoted_if_needed(self._keys.claim("_".join(map(str, parts))))


def build_tables(mains: Sequence[MainTable], verdicts: Sequence[Verdict]) -> Iterator[tuple[Table, list[Code] | None]]:
    """Each table in folder order, with its rows if it is a code table."""
    namer = _Namer(mains)
    by_source: dict[int, list[Verdict]] = {}
    for verdict in verdicts:
        by_source.setdefault(verdict.link.source, []).append(verdict)
    for place, main in enumerate(mains):
        key_name = namer.key("PK", main.data_set.name)
        code_tables = [_code_table(main, n, table, namer) for n, table in enumerate(main.code_tables, main.number + 1)]
        columns = _columns(main, [rows for _, rows in code_tables])
        keys = _code_keys(main, columns, [table for table, _ in code_tables], namer)
        references, loose = _references(main, mains, by_source.get(place, []), namer)
        key = _names(main, main.key)
        if not key:
            key = (Names(column.name for column in columns).claim(conventions.SERIAL.name),)
            columns.append(conventions.SERIAL._replace(name=key[0]))
        table = Table(
            quoted_if_needed(main.data_set.name),
            f"table{main.number}",
            conventions.table_description(main.data_set.description, loose),
            tuple(columns),
            key_name,
            key,
            (*keys, *references),
            main.rows,
            main.data_set.system,
            any(column.special_codes for column in main.columns),
        )
        yield table, None
        yield from code_tables


def _names(main: MainTable, numbers: VariableNumbers | list[int]) -> tuple[str, ...]:
    return tuple(quoted_if_needed(main.data_set.variables[number].name) for number in numbers)


def _longest(texts: Iterator[str] | Sequence[str]) -> int:
    return max(map(utf16_length, texts), default=0)


def _code_table(main: MainTable, number: int, table: CodeTable, namer: _Namer) -> tuple[Table, list[Code]]:
    name, rows = namer.table(f"{main.data_set.name}_{table.list_name}"), table.rows()
    code, label = conventions.CODE, conventions.LABEL
    code_type = sql_type(table.kind, _longest(row.value for row in rows) if table.kind is Kind.TEXT else 0)
    label_type = sql_type(Kind.TEXT, _longest(row.label for row in rows))
    columns = Column(code.name, code_type, *code[2:]), Column(label.name, label_type, *label[2:])
    description = conventions.code_table_description(main.data_set.name, _names(main, table.measured))
    key_name = namer.key("PK", name)
    return Table(
        quoted_if_needed(name), f"table{number}", description, columns, key_name, (code.name,), (), len(rows)
    ), rows


def _columns(main: MainTable, code_rows: list[list[Code]]) -> list[Column]:
    longest_code: dict[int, int] = {}
    for table, rows in zip(main.code_tables, code_rows, strict=True):
        if table.kind is Kind.TEXT:
            longest_code |= dict.fromkeys(table.keyed + table.measured, _longest(row.value for row in rows))
    columns = []
    for number, column in enumerate(main.columns):
        variable, missing = column.variable, column.missing
        longest = max(column.facts.longest, longest_code.get(number, 0), _longest(missing))
        name, kind = quoted_if_needed(variable.name), sql_type(column.kind, longest)
        columns.append(Column(name, kind, variable.notation, column.facts.nullable, variable.description, missing))
    return columns


def _code_keys(main: MainTable, columns: list[Column], built: list[Table], namer: _Namer) -> list[ForeignKey]:
    uses = {n: (plan, table) for plan, table in zip(main.code_tables, built, strict=True) for n in plan.keyed}
    return [
        ForeignKey(
            namer.key("FK", main.data_set.name, plan.list_name, n + 1), (columns[n].name,), table.name, table.key
        )
        for n, (plan, table) in sorted(uses.items())
    ]


def _references(
    main: MainTable, mains: Sequence[MainTable], verdicts: list[Verdict], namer: _Namer
) -> tuple[list[ForeignKey], list[Reference]]:
    keys, loose = [], []
    for number, (link, declared) in enumerate(verdicts, 1):
        other = mains[link.target]
        target, local, foreign = other.data_set.name, _names(main, link.local), _names(other, link.foreign)
        if declared:
            keys.append(
                ForeignKey(
                    namer.key("FK", main.data_set.name, target, number), local, quoted_if_needed(target), foreign
                )
            )
        else:
            loose.append(Reference(target, foreign, local))
    return keys, loose
