"""A part of an AVID, as contents that hold no trace of the other columns' values.

A column has its values in more places than its cells:

    its code table                    goes, unless a column that stays uses it too
    a code table that is shared       loses the codes that no column that stays has, if they lack a label or are a key's
    a list that no column uses        goes, since it may have been the column's
    remarks on the data set           go, since they may quote codes
"""

from collections.abc import Iterator, Mapping, Sequence, Set
from typing import NamedTuple

import polars as pl

from fd2avid.avid.code_tables import ColumnName, column_names
from fd2avid.avid.contents import AvidContents
from fd2avid.columnar.block import Block, ColumnGroup
from fd2avid.columnar.series import counting, detached
from fd2avid.findings.collector import Findings
from fd2avid.formats.codebook.disclosure import shown_description
from fd2avid.model.remarks import without_remarks
from fd2avid.model.table import Table
from fd2avid.order import conventions
from fd2avid.order.sql import bare


class _Selection(NamedTuple):
    """What stays of a table."""

    table: Table
    """The whole table."""
    columns: Sequence[int]
    """The numbers of the columns that stay."""
    rows: Sequence[bool] | None = None
    """Whether each row stays, for a code table that loses some."""


class PartContents(AvidContents):
    """The `chosen` columns of the data sets in `whole`, and their code tables."""

    def __init__(
        self, whole: AvidContents, chosen: Set[ColumnName], findings: Findings, *, hides_quoted_values: bool
    ) -> None:
        """With `hides_quoted_values`, the descriptions lose CPR numbers, and the cells that their remarks quote."""
        self._whole = whole
        self._selections = _select_data_sets(whole, chosen)
        self._selections |= _select_code_tables(whole, self._selections)
        staying = {
            ColumnName.of(table.name, table.columns[number].name)
            for table, numbers, _ in self._selections.values()
            for number in numbers
        }
        in_order = [self._selections[table.name] for table in whole.tables if table.name in self._selections]
        tables = [_declared(selection, staying) for selection in in_order]
        if hides_quoted_values:
            tables = list(map(_without_quoted_values, tables))
        super().__init__(whole.avid, tables, findings)
        self.declared_tables = whole.declared_tables

    def _read(self, table: Table) -> Iterator[Block]:
        whole_table, numbers, rows = self._selections[table.name]
        columns = ColumnGroup(len(whole_table.columns), numbers)
        first_row = 0
        for block in self._whole.blocks(whole_table):
            texts = columns.cells(block).texts
            lines = block.lines
            if rows is not None:
                stays = pl.Series(rows[block.first_row : block.first_row + block.row_count], dtype=pl.Boolean)
                texts = texts.filter(stays[counting(len(texts)) // len(columns)])
                lines = lines.filter(stays)
            if len(lines):
                # Without a copy, the other cells would stay in polars' memory, which a writer might dump whole.
                yield Block(detached(texts), lines, len(columns), first_row)
            first_row += len(lines)


def _select_data_sets(whole: AvidContents, chosen: Set[ColumnName]) -> dict[str, _Selection]:
    selections = {}
    for table in whole.code_tables.data_set_tables():
        if numbers := [number for number, name in enumerate(column_names(table)) if name in chosen]:
            selections[table.name] = _Selection(table, numbers)
    return selections


def _select_code_tables(whole: AvidContents, data_sets: Mapping[str, _Selection]) -> dict[str, _Selection]:
    """The code tables that stay, given what stays of the data sets."""
    staying: dict[str, Table] = {}
    with_a_user_left_out: set[str] = set()
    for table in whole.code_tables.data_set_tables():
        numbers = set(data_sets[table.name].columns if table.name in data_sets else ())
        for number, code_table in whole.code_tables.by_column(table).items():
            if number in numbers:
                staying[code_table.name] = code_table
            else:
                with_a_user_left_out.add(code_table.name)

    shared = staying.keys() & with_a_user_left_out
    in_doubt = {name: codes for name in shared if (codes := _codes_that_may_be_values(whole, staying[name]))}
    foreign = _not_met_in(whole.for_another_reading(), data_sets, in_doubt) if in_doubt else {}
    selections = {}
    for name, table in staying.items():
        rows = [code.value not in foreign[name] for code in whole.codes(table)] if foreign.get(name) else None
        selections[name] = _Selection(table, range(len(table.columns)), rows)
    return selections


def _codes_that_may_be_values(whole: AvidContents, code_table: Table) -> set[str]:
    """The codes that may be there only because a cell has them: those without a label, and all those of a key."""
    is_of_a_key = bare(code_table.name) in whole.lists_of_keys
    return {code.value for code in whole.codes(code_table) if is_of_a_key or not conventions.has_label(code)}


def _not_met_in(
    whole: AvidContents, data_sets: Mapping[str, _Selection], codes: Mapping[str, set[str]]
) -> dict[str, set[str]]:
    """Those of each code table's `codes` that are neither a value nor a missing code of a column that stays."""
    not_met = {name: set(values) for name, values in codes.items()}
    sought = sorted(set().union(*codes.values()))
    for table, numbers, _ in data_sets.values():
        code_tables = whole.code_tables.by_column(table)
        users = [number for number in numbers if number in code_tables and code_tables[number].name in codes]
        for number, value in _values_among(whole, table, users, sought):
            not_met[code_tables[number].name].discard(value)
    return not_met


def _values_among(
    whole: AvidContents, table: Table, numbers: Sequence[int], sought: Sequence[str]
) -> Iterator[tuple[int, str]]:
    """Each of these columns' missing codes, and those of its values that are `sought`, with the column's number."""
    if not numbers:
        return
    for number in numbers:
        yield from ((number, code) for code in table.columns[number].missing)
    columns = ColumnGroup(len(table.columns), numbers)
    for block in whole.blocks(table):
        cells = columns.cells(block)
        found = cells.where(cells.texts.is_in(sought))
        yield from pl.DataFrame({"column": found.columns, "text": found.texts}).unique().iter_rows()


def _declared(selection: _Selection, staying: Set[ColumnName]) -> Table:
    """The table as the part declares it. A key or a reference stays only if all its columns do, at both ends."""
    table, numbers, rows = selection
    has_key = _all_stay(table.name, table.key, staying)
    foreign_keys = [
        key
        for key in table.foreign_keys
        if _all_stay(table.name, key.columns, staying) and _all_stay(key.target, key.referenced, staying)
    ]
    return table._replace(
        description=_description(selection, staying),
        columns=tuple(table.columns[number] for number in numbers),
        key_name=table.key_name if has_key else "",
        key=table.key if has_key else (),
        foreign_keys=tuple(foreign_keys),
        rows=table.rows if rows is None else sum(rows),
    )


def _description(selection: _Selection, staying: Set[ColumnName]) -> str:
    """The table's description, without what conversion and decisions have said in it of the other columns."""
    table = selection.table
    of_code_table = conventions.read_code_table_description(table.description)
    if of_code_table and of_code_table.measurements and table.source is None:
        owner, users = of_code_table
        return conventions.code_table_description(owner, [name for name in users if ColumnName(owner, name) in staying])
    text, all_references = conventions.read_table_description(table.description)
    references = [
        reference
        for reference in all_references
        if _all_stay(table.name, reference.local, staying) and _all_stay(reference.target, reference.foreign, staying)
    ]
    has_lost_columns = len(selection.columns) < len(table.columns)
    return conventions.table_description(without_remarks(text) if has_lost_columns else text, references)


def _without_quoted_values(table: Table) -> Table:
    columns = tuple(column._replace(description=shown_description(column.description)) for column in table.columns)
    return table._replace(description=shown_description(table.description), columns=columns)


def _all_stay(table_name: str, names: Sequence[str], staying: Set[ColumnName]) -> bool:
    return all(ColumnName.of(table_name, name) in staying for name in names)
