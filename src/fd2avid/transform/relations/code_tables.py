"""Code tables, and which columns can have a foreign key to them (9.I.5).

A value in the data that its code list lacks is undescribed. The archive's tester compares keys as text and fails on one
value with no parent row. So what happens to such values depends on what the variable is:

    a scale        1 to 10, with labels for the two ends    the values are added to its code table
    a measurement  an income, with a label for 999999       it gets no foreign key
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.model.data_set import Code, DataSet
from fd2avid.model.kinds import NUMBERS, Kind, identity, is_number
from fd2avid.order.conventions import NO_LABEL
from fd2avid.transform.facts import MAX_SCALE, Coding
from fd2avid.transform.relations.columns import PlannedColumn

_VALUES_NAMED_IN_A_FINDING = 20


@dataclass
class CodeTable:
    """The table that a code list is to become. A list that is used with several kinds becomes one for each."""

    list_name: str
    kind: Kind
    """The kind of its column `Kode`."""
    read_as: Kind
    """The kind that its codes were normalised by."""
    listed: tuple[Code, ...]
    added: dict[str, str] = field(default_factory=dict)
    """Undescribed values and user codes that the list lacks, by their identity."""
    keyed_columns: list[int] = field(default_factory=list)
    """The numbers of the columns that get a foreign key to it."""
    measurement_columns: list[int] = field(default_factory=list)
    """The numbers of the columns that use it without one."""

    @property
    def all_columns(self) -> list[int]:
        return self.keyed_columns + self.measurement_columns

    def add(self, values: Iterable[str]) -> None:
        """Give each value a row. Of two spellings of one number, the first stays."""
        for value in values:
            self.added.setdefault(identity(value, self.read_as), value)

    def rows(self) -> list[Code]:
        """The list's own codes, and then the added values."""
        rows = list(self.listed)
        if self.added:
            rows += [Code(value, NO_LABEL) for value in _in_order(self.added.values(), self.read_as)]
        return rows


class _Remedy(NamedTuple):
    """What is done about a column's undescribed values."""

    rule: rules.Rule
    gets_foreign_key: bool = False
    adds_values: bool = False


def plan_code_tables(
    data_set: DataSet, columns: list[PlannedColumn], keep_dangling: bool, findings: Findings
) -> list[CodeTable]:
    """The data set's code tables: in order of first use, and then those that no variable uses."""
    tables_by_use: dict[tuple[str, Kind, Kind], CodeTable] = {}
    for number, column in enumerate(columns):
        list_name = column.variable.code_list
        if not list_name:
            continue
        use = (list_name, column.variable.kind, column.kind)
        new_table = CodeTable(list_name, kind=column.kind, read_as=column.variable.kind, listed=column.coding.codes)
        table = tables_by_use.setdefault(use, new_table)

        gets_foreign_key = True
        if column.facts.undescribed:
            remedy = _choose_remedy(column, table, keep_dangling)
            _report_undescribed(data_set, column, remedy, findings)
            gets_foreign_key = remedy.gets_foreign_key
            if remedy.adds_values:
                table.add(column.facts.undescribed)
        table.add(column.coding.unlisted)
        if gets_foreign_key:
            table.keyed_columns.append(number)
        else:
            table.measurement_columns.append(number)

    tables = list(tables_by_use.values())
    for list_name in data_set.unused_lists():
        if data_set.sound:
            findings.add(rules.UNUSED_CODE_LIST, data_set.metadata_file, name=list_name)
        tables.append(_unused_table(list_name, data_set.code_lists[list_name]))
    return tables


def _choose_remedy(column: PlannedColumn, table: CodeTable, keep_dangling: bool) -> _Remedy:
    if keep_dangling:
        return _Remedy(rules.DANGLING_CODES, gets_foreign_key=True)

    kind = column.variable.kind
    lists_only_missing_codes = {code.value for code in table.listed} <= set(column.missing_codes)
    if lists_only_missing_codes:
        is_accounted_for = kind in NUMBERS or column.coding.declared_scale or column.variable.code_changes
        return _Remedy(rules.MEASUREMENT if is_accounted_for else rules.MOSTLY_UNDESCRIBED)

    too_many_to_add = column.facts.more_undescribed
    if column.coding.declared_scale:
        if too_many_to_add:
            return _Remedy(rules.CONTINUOUS_SCALE)
        return _Remedy(rules.SCALE, gets_foreign_key=True, adds_values=True)

    distinct_values = {identity(value, kind) for value in column.facts.undescribed}
    if too_many_to_add or len(distinct_values) > MAX_SCALE:
        return _Remedy(rules.MOSTLY_UNDESCRIBED)
    return _Remedy(rules.UNDESCRIBED_CODES, gets_foreign_key=True, adds_values=True)


def _report_undescribed(data_set: DataSet, column: PlannedColumn, remedy: _Remedy, findings: Findings) -> None:
    if not (data_set.sound and data_set.data_file):
        return
    variable = column.variable
    first_lines = column.facts.undescribed
    details = {"name": variable.code_list}
    if remedy.adds_values:
        values = _in_order(first_lines, variable.kind)
        if len(values) > _VALUES_NAMED_IN_A_FINDING:
            values = [*values[:_VALUES_NAMED_IN_A_FINDING], "…"]
        details["values"] = ", ".join(values)
    examples = sorted(Example(line, value) for value, line in first_lines.items())
    occurrences = Occurrences(column.facts.undescribed_count, tuple(examples[:MAX_EXAMPLES]))
    findings.add_occurrences(remedy.rule, data_set.data_file, occurrences, variable=variable.name, **details)


def _unused_table(list_name: str, codes: Iterable[Code]) -> CodeTable:
    """The table of a code list that no variable uses, so that its codes must decide its kind."""
    codes_by_value = {code.value: code for code in codes}
    all_are_integers = all(is_number(value, Kind.INTEGER) for value in codes_by_value)
    kind = Kind.INTEGER if all_are_integers else Kind.TEXT
    return CodeTable(list_name, kind=kind, read_as=kind, listed=tuple(codes_by_value.values()))


def _in_order(values: Iterable[str], kind: Kind) -> list[str]:
    """The values sorted: numbers by size, and then text."""
    numbers = []
    texts = []
    for value in sorted(values):
        if kind in NUMBERS and is_number(value, kind):
            numbers.append(value)
        else:
            texts.append(value)
    return sorted(numbers, key=Decimal) + texts


def settled_codings(
    codings: list[Coding | None], columns: list[PlannedColumn], tables: list[CodeTable]
) -> list[Coding | None]:
    """The codings with what the data adds to them. Unless they equal `codings`, the data must be read again."""
    # New user codes change the code tables, so the spellings in those must wait for the next reading.
    changed = _with_user_codes_from_ranges(columns) or _with_code_table_spellings(columns, tables)
    return [changed.get(number, coding) for number, coding in enumerate(codings)]


def _with_user_codes_from_ranges(columns: list[PlannedColumn]) -> dict[int, Coding]:
    """By column number, a new coding where a range of user codes has taken in values that no list has."""
    changed = {}
    for number, column in enumerate(columns):
        undescribed = column.facts.undescribed
        new_codes = {identity(code, column.variable.kind): code for code in column.user_codes if code in undescribed}
        if new_codes:
            changed[number] = column.coding._replace(unlisted=(*column.coding.unlisted, *new_codes.values()))
    return changed


def _with_code_table_spellings(columns: list[PlannedColumn], tables: list[CodeTable]) -> dict[int, Coding]:
    """By column number, a new coding where a column has 2.50 and its code table 2.5. Keys are compared as text."""
    changed = {}
    for table in tables:
        if table.read_as is not Kind.DECIMAL:
            continue
        for number in table.all_columns:
            coding = columns[number].coding
            values = list(coding.unlisted)
            if number in table.keyed_columns:
                values += columns[number].facts.undescribed
            spellings = {value: table.added.get(identity(value, Kind.DECIMAL), value) for value in values}
            if any(value != spelling for value, spelling in spellings.items()):
                changed[number] = coding._replace(
                    user_codes=tuple(spellings.get(code, code) for code in coding.user_codes),
                    unlisted=tuple(spellings[code] for code in coding.unlisted),
                    respelt=tuple(table.added.values()),
                )
    return changed
