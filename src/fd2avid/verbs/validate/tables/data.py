"""The data of all the tables: each table's file, and then the keys against what the files hold (4.A.1, 4.D).

A foreign key is checked in one of two ways. If it is one column that points at a small table, such as a code table,
its cells are *looked up* among that table's keys as the blocks go by. That is for speed. Any other is *joined*: both
its ends are kept in key stores, which are compared when all the tables have been read.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fd2avid.avid.package import TABLE_FOLDER, Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.avid.types import read_type
from fd2avid.columnar.key_values import ColumnNumbers, KeyValues
from fd2avid.columnar.keys import Spill
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import Table
from fd2avid.order.cpr.reporting import CprVariable, cpr_variables_in
from fd2avid.order.cpr.samples import CprSamples
from fd2avid.verbs.validate.declarations.key_declarations import KeyEnd, Relation
from fd2avid.verbs.validate.documents.links import DocumentLinks
from fd2avid.verbs.validate.functions import DOCUMENT_ID, columns_marked
from fd2avid.verbs.validate.tables.lookups import (
    AllowedValues,
    ForeignKeyLookups,
    report_empty_foreign_key,
    report_orphans,
)
from fd2avid.verbs.validate.tables.spellings import KeySpellings
from fd2avid.verbs.validate.tables.table_file import TableChecks, check_table_file

_SMALL_PARENT = 1 << 20
"""The most bytes in the file of a table whose keys are looked up."""
_TYPES_OF_CPR_NUMBERS = ("string", "integer", "decimal")


class _Plan(NamedTuple):
    """How each foreign key is checked. The dicts go by a table's number."""

    looked_up: defaultdict[int, list[AllowedValues]]
    joined: list[Relation]
    joined_ends: defaultdict[int, list[ColumnNumbers]]


class _WholeTable(NamedTuple):
    """A table of which every row could be read, so that its keys are complete."""

    file: str
    key_values: KeyValues
    spellings: KeySpellings


class TableData:
    """Reads the files of an AVID's `tables`. `links` is None if there is no index to hold document IDs against."""

    def __init__(
        self,
        avid: Avid,
        tables: Sequence[Table],
        links: DocumentLinks | None,
        is_older_order: bool,
        spill: Spill,
        findings: Findings,
    ) -> None:
        self._avid = avid
        self._tables = tables
        self._links = links
        self._is_older_order = is_older_order
        self._spill = spill
        self._findings = findings
        self._whole_tables: dict[int, _WholeTable] = {}
        self._orphans: list[tuple[Relation, Occurrences]] = []
        self.cpr_variables: list[CprVariable] = []
        """The columns whose values look like CPR numbers, once `check` has read them."""

    def check(self, relations: Sequence[Relation]) -> None:
        """Read every table's file, and check its cells, its primary key and its foreign keys."""
        plan = _plan_foreign_keys(self._avid, self._tables, relations)
        for number, table in enumerate(self._tables):
            if not table.columns or not TABLE_FOLDER.fullmatch(table.folder):
                continue  # The checks of tableIndex.xml have said so.
            try:
                self._check_table(number, table, plan)
            except Unreadable as fault:
                fault.report(self._findings)
        for relation in plan.joined:
            self._check_joined(relation)
        for relation, orphans in self._orphans:
            self._explain_if_spelt_otherwise(relation, orphans)

    def has_read_all_document_ids(self) -> bool:
        """Whether any table has a column of them, and every row of those that have was read."""
        numbers = [number for number, table in enumerate(self._tables) if columns_marked(table, DOCUMENT_ID)]
        return bool(numbers) and all(number in self._whole_tables for number in numbers)

    def _check_table(self, number: int, table: Table, plan: _Plan) -> None:
        file = self._avid.require_table_file(table)
        key = _primary_key(table)
        key_values = KeyValues(self._spill, keys=[key] if key else [], reference_ends=plan.joined_ends[number])
        spellings = KeySpellings(table, key, self._spill)
        lookups = ForeignKeyLookups(len(table.columns), plan.looked_up[number])
        links = self._links.checks_of(table, file) if self._links else []
        cpr_samples = CprSamples([read_type(column.type).xsd in _TYPES_OF_CPR_NUMBERS for column in table.columns])
        checks = TableChecks(key_values, lookups, others=[spellings, cpr_samples, *links])
        if check_table_file(self._avid, table, file, checks, self._is_older_order, self._findings):
            self._whole_tables[number] = _WholeTable(file, key_values, spellings)
        self._orphans += lookups.orphans()
        self.cpr_variables += cpr_variables_in(cpr_samples, file, [column.name for column in table.columns])
        if key:
            _check_primary_key(table, key, key_values, spellings, file, self._findings)

    def _check_joined(self, relation: Relation) -> None:
        child = self._whole_tables.get(relation.child.table)
        parent = self._whole_tables.get(relation.parent.table)
        if child is None or parent is None:
            return
        orphans = child.key_values.orphans(relation.child.columns, parent.key_values, relation.parent.columns)
        report_orphans(relation.key, orphans, child.file, self._findings)
        self._orphans.append((relation, orphans))
        empty_rows = child.key_values.missing(relation.child.columns).total
        report_empty_foreign_key(relation.key, empty_rows, child.file, self._findings)

    def _explain_if_spelt_otherwise(self, relation: Relation, orphans: Occurrences) -> None:
        """Only the first of the rows that point at nothing is looked into."""
        child = self._whole_tables.get(relation.child.table)
        parent = self._whole_tables.get(relation.parent.table)
        if child is None or parent is None or not orphans.examples:
            return
        line, value = orphans.examples[0]
        parent_keys = parent.key_values.store(_primary_key(self._tables[relation.parent.table]))
        if value and parent.spellings.has_in_any_spelling(value, parent_keys):
            details = {"variable": " ".join(relation.key.columns), "table": relation.key.target}
            self._findings.add(rules.FOREIGN_KEY_SPELLING, child.file, line, value=value, **details)


def _plan_foreign_keys(avid: Avid, tables: Sequence[Table], relations: Sequence[Relation]) -> _Plan:
    parents = {relation.parent for relation in relations}
    keys_by_parent = {parent: _keys_to_look_up(avid, tables[parent.table], parent) for parent in parents}
    plan = _Plan(looked_up=defaultdict(list), joined=[], joined_ends=defaultdict(list))
    for relation in relations:
        parent_keys = keys_by_parent[relation.parent]
        if parent_keys is None:
            plan.joined.append(relation)
            for end in (relation.child, relation.parent):
                plan.joined_ends[end.table].append(end.columns)
        else:
            (column,) = relation.child.columns
            plan.looked_up[relation.child.table].append(AllowedValues(column, parent_keys, relation))
    return plan


def _keys_to_look_up(avid: Avid, table: Table, parent: KeyEnd) -> list[str] | None:
    """The values at the `parent` end, in `table`. None unless that is one column of a small and sound table."""
    file = avid.table_file(table)
    if len(parent.columns) != 1 or not file or avid.source.listing[file].size > _SMALL_PARENT:
        return None
    (column,) = parent.columns
    unreported = Findings()  # The table's faults are reported when its own turn comes.
    keys: list[str | None] = []
    try:
        for block in TableReader(avid.source.chunks(file), file, table, unreported).blocks():
            keys += block.column(column).to_list()
    except Unreadable:
        return None
    if unreported.faults:
        return None
    return [key for key in keys if key]


def _primary_key(table: Table) -> ColumnNumbers:
    """Empty if the key names a column that the table does not have."""
    column_numbers = table.column_numbers()
    if any(name not in column_numbers for name in table.key):
        return ()
    return tuple(column_numbers[name] for name in table.key)


def _check_primary_key(
    table: Table, key: ColumnNumbers, key_values: KeyValues, spellings: KeySpellings, file: str, findings: Findings
) -> None:
    names = " ".join(table.key)
    repeats = key_values.repeats(key)
    findings.add_occurrences(rules.MISSING_KEY, file, key_values.missing(key), variable=names)
    findings.add_occurrences(rules.REPEATED_KEY, file, repeats.occurrences, variable=names, first=repeats.earlier_line)
    in_two_spellings = spellings.spelt_otherwise_elsewhere(key_values.store(key))
    findings.add_occurrences(rules.KEY_IN_TWO_SPELLINGS, file, in_two_spellings, variable=names)
