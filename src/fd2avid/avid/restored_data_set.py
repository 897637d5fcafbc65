"""A main table as the data set that it was made from."""

import re
from collections import deque
from collections.abc import Mapping, Set

from fd2avid.avid.contents import AvidContents
from fd2avid.avid.restored_code_lists import restore_code_lists
from fd2avid.avid.types import read_type
from fd2avid.model.data_set import DataSet, Reference, Variable
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, Kind
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import conventions
from fd2avid.order.notations import NEUTRAL, read_notation
from fd2avid.order.sql import bare

_KIND_OF_XSD_TYPE = {
    "integer": Kind.INTEGER,
    "decimal": Kind.DECIMAL,
    "date": Kind.DATE,
    "time": Kind.TIME,
    "dateTime": Kind.TIMESTAMP,
}
_NUMBER_IN_KEY_NAME = re.compile(r"_(?P<number>[0-9]{1,6})$")  # The 2 that ends FK_Besøg_Søer_2.


def restore_data_set(contents: AvidContents, table: Table) -> DataSet:
    """All that the data set's metadata file said. `Løbenummer` is left out, since conversion added it."""
    has_serial = conventions.has_serial(table)
    columns = table.columns[:-1] if has_serial else table.columns
    variables = [as_variable(column) for column in columns]
    code_tables = contents.code_tables.by_column(table)
    code_lists = restore_code_lists(contents, table, code_tables, variables)
    for number, variable in enumerate(variables):
        if number in code_tables:
            variables[number] = variable._replace(code_list=code_lists.list_names[code_tables[number].name])
    description, undeclared_references = conventions.read_table_description(table.description)
    code_table_names = {code_table.name for code_table in code_tables.values()}
    keys_to_data_sets = [key for key in table.foreign_keys if key.target not in code_table_names]
    return DataSet(
        name=bare(table.name),
        system=table.source or "AVID",
        description=description,
        variables=tuple(variables),
        key=() if has_serial else _key_numbers(table),
        references=_references(keys_to_data_sets, undeclared_references),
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
    """A special code that is in neither the data nor the code list can only be kept by declaring it a user code.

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
    """Numbers with special codes among them are stored as text."""
    return declared is stored or (declared in NUMBERS and stored is Kind.TEXT)


def _key_numbers(table: Table) -> tuple[int, ...]:
    numbers = table.column_numbers()
    return tuple(numbers[name] for name in table.key if name in numbers)


def _references(keys: list[ForeignKey], undeclared: list[Reference]) -> tuple[Reference, ...]:
    """In their first order. The keys' names are numbered by it, so the `undeclared` ones go in the gaps."""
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
