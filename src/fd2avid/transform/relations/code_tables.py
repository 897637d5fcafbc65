"""Code tables, and which columns can have a foreign key to them (9.I.5).

The archive's tester compares keys as text and fails on one value with no parent row. So a scale's undescribed values
are added to its code table, and a measurement gets no foreign key.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.model.data_set import Code, DataSet
from fd2avid.model.kinds import NUMBERS, Kind, identity, is_number
from fd2avid.order.conventions import NO_LABEL
from fd2avid.transform.facts import MAX_SCALE
from fd2avid.transform.relations.columns import PlannedColumn

_NAMED_VALUES = 20


@dataclass
class CodeTable:
    list_name: str
    kind: Kind
    """The kind of its column `Kode`."""
    read_as: Kind
    """The kind that its codes were normalised by."""
    listed: tuple[Code, ...]
    added: dict[str, str] = field(default_factory=dict)
    """Undescribed values, by their identity."""
    keyed: list[int] = field(default_factory=list)
    measured: list[int] = field(default_factory=list)

    def rows(self) -> list[Code]:
        return [*self.listed, *(Code(value, NO_LABEL) for value in _in_order(self.added.values(), self.read_as))]


def plan_code_tables(
    data_set: DataSet, columns: list[PlannedColumn], keep_dangling: bool, findings: Findings
) -> list[CodeTable]:
    """In order of first use, and then those that no variable uses."""
    tables: dict[object, CodeTable] = {}
    for number, column in enumerate(columns):
        if name := column.variable.code_list:
            use = name, column.variable.kind, column.kind
            if use not in tables:
                tables[use] = CodeTable(name, column.kind, column.variable.kind, column.coding.codes)
            table = tables[use]
            keyed = not column.facts.undescribed or _settle(data_set, column, table, keep_dangling, findings)
            (table.keyed if keyed else table.measured).append(number)
            _add(table, column.coding.unlisted)
    for name in data_set.unused_lists():
        if data_set.sound:
            findings.add(rules.UNUSED_CODE_LIST, data_set.metadata_file, name=name)
        codes = tuple({code.value: code for code in data_set.code_lists[name]}.values())
        kind = Kind.INTEGER if all(is_number(code.value, Kind.INTEGER) for code in codes) else Kind.TEXT
        tables[name] = CodeTable(name, kind, kind, codes)
    return list(tables.values())


def _add(table: CodeTable, values: Iterable[str]) -> None:
    for value in values:
        table.added.setdefault(identity(value, table.read_as), value)


def _settle(
    data_set: DataSet, column: PlannedColumn, table: CodeTable, keep_dangling: bool, findings: Findings
) -> bool:
    """Deal with a column's undescribed values, and say whether it gets a foreign key."""
    variable, facts = column.variable, column.facts
    only_missing = {code.value for code in table.listed} <= set(column.missing)
    distinct = {identity(value, variable.kind) for value in facts.undescribed}
    declared = column.coding.declared_scale
    is_scale = not only_missing and not facts.more_undescribed and (declared or len(distinct) <= MAX_SCALE)
    details = {"name": table.list_name}
    if keep_dangling:
        rule = rules.DANGLING_CODES
    elif is_scale:
        rule = rules.SCALE if declared else rules.UNDESCRIBED_CODES
        values = _in_order(facts.undescribed, variable.kind)
        details["values"] = ", ".join(values[:_NAMED_VALUES]) + (", …" if len(values) > _NAMED_VALUES else "")
        _add(table, facts.undescribed)
    elif declared and not only_missing:
        rule = rules.CONTINUOUS_SCALE
    else:
        rule = rules.MEASUREMENT if only_missing and variable.kind in NUMBERS else rules.MOSTLY_UNDESCRIBED
    examples = sorted(Example(line, value) for value, line in facts.undescribed.items())[:MAX_EXAMPLES]
    if data_set.sound and data_set.data_file:
        hits = Occurrences(facts.undescribed_count, tuple(examples))
        findings.add_occurrences(rule, data_set.data_file, hits, variable=variable.name, **details)
    return keep_dangling or is_scale


def _in_order(values: Iterable[str], kind: Kind) -> list[str]:
    """Numbers by size, and then text."""
    return sorted(values, key=lambda v: (0, Decimal(v), v) if kind in NUMBERS and is_number(v, kind) else (1, 0, v))
