"""A main table as the data set that it was made from, with its code tables as code lists.

One code list may have become several code tables, as when variables of different kinds used it. These become one list
again, if their labels agree.
"""

import re
from collections import deque
from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from fd2avid.avid.code_tables import columns_without_foreign_key
from fd2avid.avid.contents import AvidContents
from fd2avid.avid.sql_types import read_type
from fd2avid.model.data_set import Code, DataSet, Reference, Variable
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import conventions
from fd2avid.order.conventions import NO_LABEL
from fd2avid.order.notations import NEUTRAL, read_notation
from fd2avid.order.sql import MAX_NAME, bare

_SPELLING_LOST = {Kind.DECIMAL: 1, Kind.INTEGER: 2}  # Text keeps a code's spelling best, and an integer least.
_MAY_BE_CUT = MAX_NAME - 2  # The length of a name that fills all the room, with its quotes.

_KIND_OF_XSD_TYPE = {
    "integer": Kind.INTEGER,
    "decimal": Kind.DECIMAL,
    "date": Kind.DATE,
    "time": Kind.TIME,
    "dateTime": Kind.TIMESTAMP,
}
_NUMBER_IN_KEY_NAME = re.compile(r"_(?P<number>[0-9]{1,6})$")  # The 2 that ends FK_Besøg_Søer_2.


class _RestoredLists(NamedTuple):
    """The code lists of one data set."""

    codes: dict[str, tuple[Code, ...]]
    """The codes of each list, by its name."""
    list_names: dict[str, str]
    """The name of each code table's list, by the name of the code table."""


def restore_data_set(contents: AvidContents, table: Table) -> DataSet:
    """All that the data set's metadata file said. `Løbenummer` is left out, since conversion added it."""
    has_serial = conventions.has_serial(table)
    columns = table.columns[:-1] if has_serial else table.columns
    variables = [as_variable(column) for column in columns]
    code_tables = contents.code_tables.by_column(table)
    code_lists = _restore_code_lists(contents, table, code_tables, variables)
    for number, variable in enumerate(variables):
        if number in code_tables:
            variables[number] = variable._replace(code_list=code_lists.list_names[code_tables[number].name])
    description, undeclared_references = conventions.read_table_description(table.description)
    return DataSet(
        name=bare(table.name),
        system=table.source or "AVID",
        description=description,
        variables=tuple(variables),
        key=() if has_serial else _key_numbers(table),
        references=_references(contents.code_tables.keys_to_restore(table), undeclared_references),
        code_lists=code_lists.codes,
    )


def as_variable(column: Column) -> Variable:
    """The column as a variable, but for its code list. It keeps its original notation if that suits its SQL type."""
    kind = _KIND_OF_XSD_TYPE.get(read_type(column.type).xsd, Kind.TEXT)
    notation = NEUTRAL[kind]
    original = read_notation(column.original)
    if original and _can_be_stored_as(original.kind, kind):
        kind = original.kind
        notation = column.original
    user_codes = column.missing
    if kind in NUMBERS:
        user_codes = tuple(code for code in column.missing if not SPECIAL_CODE.fullmatch(code))
    return Variable(
        name=bare(column.name), notation=notation, kind=kind, description=column.description, user_codes=user_codes
    )


def with_unused_special_codes(data_set: DataSet, table: Table, codes_in_data: Mapping[int, Set[str]]) -> DataSet:
    """The data set with a user code for each special code that neither its data nor a list has, which else is lost.

    `codes_in_data` has the special codes in each column's cells, by the column's number.
    """
    variables = []
    for number, variable in enumerate(data_set.variables):
        in_data = codes_in_data.get(number, frozenset())
        missing_codes = table.columns[number].missing
        unused = [code for code in missing_codes if code not in variable.user_codes and code not in in_data]
        if unused and variable.code_list:
            listed = {code.value for code in data_set.code_lists[variable.code_list]}
            unused = [code for code in unused if code not in listed]
        variables.append(variable._replace(user_codes=(*variable.user_codes, *unused)))
    return data_set._replace(variables=tuple(variables))


def _can_be_stored_as(declared: Kind, stored: Kind) -> bool:
    """Whether a variable of one kind can become a column of the other. Numbers with special codes become text."""
    return declared is stored or (declared in NUMBERS and stored is Kind.TEXT)


def _key_numbers(table: Table) -> tuple[int, ...]:
    numbers = table.column_numbers()
    return tuple(numbers[name] for name in table.key if name in numbers)


def _references(keys: list[ForeignKey], undeclared: list[Reference]) -> tuple[Reference, ...]:
    """The references in their first order. The keys' names are numbered by it, so the `undeclared` fill the gaps."""
    references: list[Reference] = []
    waiting = deque(undeclared)
    for key in keys:
        match = _NUMBER_IN_KEY_NAME.search(bare(key.name))
        references_before = int(match["number"]) - 1 if match else 0
        while waiting and len(references) < references_before:
            references.append(waiting.popleft())
        foreign = tuple(map(bare, key.referenced))
        local = tuple(map(bare, key.columns))
        references.append(Reference(target=bare(key.target), foreign=foreign, local=local))
    return (*references, *waiting)


def _restore_code_lists(
    contents: AvidContents, table: Table, code_table_by_column: Mapping[int, Table], variables: Sequence[Variable]
) -> _RestoredLists:
    """The lists of the data set that `table` was made from, used or not."""
    groups = _group_by_list_name(table, contents.code_tables.belonging_to(table))
    spelling_lost = _spelling_lost(code_table_by_column, variables)
    missing_codes = _shared_missing_codes(code_table_by_column, table)
    lists = _RestoredLists(codes={}, list_names={})
    for shared_name, group in groups.items():
        codes = _codes_by_table(contents, group, missing_codes)
        best_first = sorted(group, key=lambda code_table: spelling_lost.get(code_table.name, 0))
        shared_labels = _labels(codes[best_first[0].name])
        for code_table in best_first:
            name = shared_name
            if _labels(codes[code_table.name]) != shared_labels:
                name = _name_from_code_table(code_table, table)
                while name in lists.codes or name in groups:
                    name += "_"
            lists.list_names[code_table.name] = name
            lists.codes.setdefault(name, codes[code_table.name])
    return lists


def _group_by_list_name(table: Table, code_tables: list[Table]) -> dict[str, list[Table]]:
    names_from_keys = _names_from_foreign_keys(table)
    groups: dict[str, list[Table]] = {}
    for code_table in code_tables:
        name = names_from_keys.get(code_table.name) or _name_from_code_table(code_table, table)
        groups.setdefault(name, []).append(code_table)
    return groups


def _names_from_foreign_keys(table: Table) -> dict[str, str]:
    """The name of each code table's list, as a key to it gives it: `FK_<table>_<list>_<column number, from 1>`.

    That is surer than the code table's own name, which may have been numbered to keep it unique.
    """
    owner = re.escape(bare(table.name))
    numbers = table.column_numbers()
    list_names = {}
    for key in table.foreign_keys:
        key_name = bare(key.name)
        if len(key_name) >= _MAY_BE_CUT:
            continue
        has_column = key.columns and key.columns[0] in numbers
        column_number = numbers[key.columns[0]] + 1 if has_column else 0
        match = re.fullmatch(rf"FK_{owner}_(?P<list>.+)_{column_number}", key_name)
        if match:
            list_names[key.target] = match["list"]
    return list_names


def _name_from_code_table(code_table: Table, table: Table) -> str:
    """The list's name in a code table that is named `<table>_<list>`. Any other gives its folder as the name."""
    name = bare(code_table.name)
    prefix = f"{bare(table.name)}_"
    if name.startswith(prefix) and name != prefix:
        return name.removeprefix(prefix)
    return code_table.folder


def _spelling_lost(code_table_by_column: Mapping[int, Table], variables: Sequence[Variable]) -> dict[str, int]:
    """How much its variable's kind may have changed the spelling of each code table's codes, by the table's name."""
    lost = {}
    for number, code_table in code_table_by_column.items():
        if number < len(variables):
            lost[code_table.name] = _SPELLING_LOST.get(variables[number].kind, 0)
    return lost


def _shared_missing_codes(code_table_by_column: Mapping[int, Table], table: Table) -> dict[str, Set[str]]:
    """By a code table's name, the codes that stand for a missing value in every column that uses it."""
    shared: dict[str, Set[str]] = {}
    for number, code_table in code_table_by_column.items():
        missing = set(table.columns[number].missing)
        shared[code_table.name] = missing.intersection(shared.get(code_table.name, missing))
    return shared


def _codes_by_table(
    contents: AvidContents, group: list[Table], missing_codes: Mapping[str, Set[str]]
) -> dict[str, tuple[Code, ...]]:
    """The codes that each code table of one list gives back."""
    # What one scale added must not change how the list's other variables are read.
    drop_added = len(group) > 1 or any(map(columns_without_foreign_key, group))
    all_codes = {code_table.name: contents.codes(code_table) for code_table in group}
    with_missing = {
        name: _listed_codes(codes, drop_added, missing_codes.get(name, set())) for name, codes in all_codes.items()
    }
    if len(set(with_missing.values())) == 1:  # Otherwise the tables would no longer give one list.
        return with_missing
    return {name: _listed_codes(codes, drop_added, set()) for name, codes in all_codes.items()}


def _listed_codes(codes: list[Code], drop_added: bool, missing_codes: Set[str]) -> tuple[Code, ...]:
    """The codes that go back into the list.

    Conversion adds, at the end and without labels, the values that the data has and the list lacked. But a list
    should have the `missing_codes` of all its variables (9.I.6.b), with or without a label.
    """
    first_added = len(codes)
    while first_added and codes[first_added - 1].label == NO_LABEL:
        first_added -= 1
    while first_added < len(codes) and codes[first_added].value in missing_codes:
        first_added += 1
    # An added special code always goes, since a list's special codes hold for every variable that uses it.
    if drop_added or any(SPECIAL_CODE.fullmatch(code.value) for code in codes[first_added:]):
        return tuple(codes[:first_added])
    return tuple(codes)


def _labels(codes: Sequence[Code]) -> list[str]:
    return [code.label for code in codes]
