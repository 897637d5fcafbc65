"""A main table as the data set that it was made from: the reverse of `relations/`."""

import re
from collections.abc import Iterator

from fd2avid.avid.types import read_type
from fd2avid.model.data_set import Code, DataSet, Reference, Variable
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.table import Column, Table
from fd2avid.order import conventions
from fd2avid.order.notations import NEUTRAL, read_notation
from fd2avid.order.sql import MAX_NAME, bare
from fd2avid.verbs.export.job import Job

_KINDS = {
    "integer": Kind.INTEGER,
    "decimal": Kind.DECIMAL,
    "date": Kind.DATE,
    "time": Kind.TIME,
    "dateTime": Kind.TIMESTAMP,
}


def restore(job: Job, table: Table) -> DataSet:
    serial, uses = conventions.has_serial(table), job.code_uses(table)
    variables = [as_variable(column) for column in table.columns[: len(table.columns) - serial]]
    names, lists = _code_lists(job, table, uses, variables)
    variables = [v._replace(code_list=names[uses[n].name]) if n in uses else v for n, v in enumerate(variables)]
    description, loose = conventions.read_table_description(table.description)
    places = table.places()
    key = () if serial else tuple(places[name] for name in table.key if name in places)
    references = tuple(_references(table, {used.name for used in uses.values()}, loose))
    return DataSet(bare(table.name), table.source or "AVID", description, tuple(variables), key, references, lists)


def with_unseen_special_codes(data_set: DataSet, table: Table, seen: set[tuple[int, str]]) -> DataSet:
    """A special code that is in neither the data nor the list can only be kept by declaring it."""
    variables = []
    for number, variable in enumerate(data_set.variables):
        unseen = [c for c in table.columns[number].missing if c not in variable.user_codes and (number, c) not in seen]
        listed = (
            {code.value for code in data_set.code_lists[variable.code_list]} if unseen and variable.code_list else set()
        )
        variables.append(variable._replace(user_codes=(*variable.user_codes, *(c for c in unseen if c not in listed))))
    return data_set._replace(variables=tuple(variables))


def as_variable(column: Column) -> Variable:
    kind = _KINDS.get(read_type(column.type).xsd, Kind.TEXT)
    notation = read_notation(column.original)
    if notation and (notation.kind is kind or (kind is Kind.TEXT and notation.kind in NUMBERS)):
        kind, spelt = notation.kind, column.original
    else:
        spelt = NEUTRAL[kind]
    user_codes = tuple(code for code in column.missing if not (kind in NUMBERS and SPECIAL_CODE.fullmatch(code)))
    return Variable(bare(column.name), spelt, kind, None, column.description, user_codes=user_codes)


def _code_lists(
    job: Job, table: Table, uses: dict[int, Table], variables: list[Variable]
) -> tuple[dict[str, str], dict[str, tuple[Code, ...]]]:
    """The name of each code table's list, and the lists."""
    owner, places = bare(table.name), table.places()
    # A foreign key's name shows the list's own name, where the table's was numbered to keep it unique.
    from_keys = {}
    for key in table.foreign_keys:
        name, number = bare(key.name), places.get(key.columns[0], -1) + 1 if key.columns else 0
        if len(name) < MAX_NAME - 2 and (match := re.fullmatch(rf"FK_{re.escape(owner)}_(.+)_{number}", name)):
            from_keys[key.target] = match[1]
    kinds = {used.name: variables[number].kind for number, used in uses.items() if number < len(variables)}
    sharing: dict[str, list[Table]] = {}
    for used in job.code_tables_of(table):
        sharing.setdefault(from_keys.get(used.name) or _suffix(used, owner), []).append(used)
    names: dict[str, str] = {}
    lists: dict[str, tuple[Code, ...]] = {}
    for name, group in sharing.items():
        # What one scale added must not change how the list's other variables are read.
        measured = any((conventions.read_code_table_description(t.description) or ("", ()))[1] for t in group)
        rows = {t.name: _listed(job.codes(t), measured or len(group) > 1) for t in group}
        # Text keeps a code's spelling best, and an integer least.
        group.sort(key=lambda used: {Kind.DECIMAL: 1, Kind.INTEGER: 2}.get(kinds.get(used.name, Kind.TEXT), 0))
        for used in group:
            same = [code.label for code in rows[used.name]] == [code.label for code in rows[group[0].name]]
            own = name if same else _suffix(used, owner)
            while not same and (own in lists or own in sharing):
                own += "_"
            names[used.name] = own
            lists.setdefault(own, rows[used.name])
    return names, lists


def _suffix(table: Table, owner: str) -> str:
    name = bare(table.name)
    return name[len(owner) + 1 :] if name.startswith(f"{owner}_") and len(name) > len(owner) + 1 else table.folder


def _listed(codes: list[Code], without_added: bool) -> tuple[Code, ...]:
    """An added special code always goes, since a list's special codes hold for every variable that uses it."""
    end = len(codes)
    while end and codes[end - 1].label == conventions.NO_LABEL:
        end -= 1
    without_added = without_added or any(SPECIAL_CODE.fullmatch(code.value) for code in codes[end:])
    return tuple(codes[:end] if without_added else codes)


def _references(table: Table, code_tables: set[str], loose: list[Reference]) -> Iterator[Reference]:
    """In their first order, which the numbers in the foreign keys' names show."""
    count = 0
    for key in (key for key in table.foreign_keys if key.target not in code_tables):
        number = re.search(r"_([0-9]{1,6})$", bare(key.name))
        while loose and number and count + 1 < int(number[1]):
            yield loose.pop(0)
            count += 1
        yield Reference(bare(key.target), tuple(map(bare, key.referenced)), tuple(map(bare, key.columns)))
        count += 1
    yield from loose
