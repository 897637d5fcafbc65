"""All the tables: their declarations, each table's file, and the keys against what the files hold (4.A.1, 4.D).

A foreign key is checked in one of two ways. If it is one column that points at a small table, such as a code table,
its cells are *looked up* among that table's keys as the blocks go by. That is for speed. Any other is *joined*: both
its ends are kept in key stores, which are compared when all the tables have been read.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fd2avid.avid.index_reader import read_tables
from fd2avid.avid.package import TABLE_FOLDER, Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.columnar.keys import ColumnNumbers, KeyValues, Spill
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import Table
from fd2avid.privacy.recognition import CprVariable, cpr_variables_in
from fd2avid.validation.capped_findings import CappedFindings
from fd2avid.validation.column_functions import DOCUMENT_ID, columns_marked
from fd2avid.validation.document_links import DocumentLinks
from fd2avid.validation.documents import DocumentSummary
from fd2avid.validation.folders import check_table_folders
from fd2avid.validation.indices import Indices
from fd2avid.validation.key_checks import AllowedValues, KeySpellings, report_empty_foreign_key, report_orphans
from fd2avid.validation.row_checks import CrossTableChecks, RowChecks, primary_key
from fd2avid.validation.small_tables import clear_small_tables
from fd2avid.validation.table_file import TableFileCheck
from fd2avid.validation.table_index import KeyEnd, Relation, check_research_index, check_table_index

_SMALL_PARENT = 1 << 20
"""The most bytes in the file of a table whose keys are looked up."""


class _ForeignKeyPlan(NamedTuple):
    """How each foreign key is checked. The dicts go by a table's number."""

    looked_up: defaultdict[int, list[AllowedValues]]
    joined: list[Relation]
    joined_ends: defaultdict[int, list[ColumnNumbers]]


class _WholeTable(NamedTuple):
    """A table of which every row could be read, so that its keys are complete."""

    file: str
    key_values: KeyValues
    spellings: KeySpellings


class CheckedTables(NamedTuple):
    """The tables that an AVID declares, and their columns whose values look like CPR numbers."""

    tables: list[Table]
    cpr_variables: list[CprVariable]


def check_tables(
    avid: Avid, indices: Indices, documents: DocumentSummary, is_older_order: bool, spill: Spill, capped: CappedFindings
) -> CheckedTables:
    """Check what the index files declare of the tables, then the tables' files, and then their links to documents."""
    findings = capped.findings
    research_root = indices.research.root if indices.research else None
    tables = read_tables(indices.table.root, research_root) if indices.table else []
    links = None if documents.indexed is None else DocumentLinks(documents.indexed, tables, spill, capped)
    data = _TableData(avid, tables, links, is_older_order, spill, findings)
    if indices.table and tables:
        check_table_folders(avid, tables, findings)
        data.check(relations=check_table_index(indices.table, tables, findings))
    if indices.research and tables:
        check_research_index(indices.research, tables, findings)
    if links and data.has_read_all_document_ids():
        links.report()
    elif documents.any_on_disk:
        findings.add(rules.DOCUMENTS_NOT_EXAMINED)
    return CheckedTables(tables, data.cpr_variables)


class _TableData:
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
        # Of any other table, the checks of tableIndex.xml have said why it cannot be read.
        readable = {number: table for number, table in enumerate(self._tables) if _can_be_read(table)}
        cleared = clear_small_tables(self._avid, _self_contained(readable, relations), self._is_older_order)
        plan = _plan_foreign_keys(self._avid, self._tables, relations, cleared)
        for number in readable:
            if number not in cleared:
                self._check_table(number, plan)
        for number in sorted({relation.parent.table for relation, _ in self._orphans} & cleared.keys()):
            self._check_table(number, plan)  # It finds nothing, but keeps the keys that may explain the orphans.
        for relation in plan.joined:
            self._check_joined(relation)
        for relation, orphans in self._orphans:
            self._explain_if_spelt_otherwise(relation, orphans)

    def has_read_all_document_ids(self) -> bool:
        """Whether any table has a column of document IDs, and every row of those that have was read."""
        numbers = [number for number, table in enumerate(self._tables) if columns_marked(table, DOCUMENT_ID)]
        return bool(numbers) and all(number in self._whole_tables for number in numbers)

    def _check_table(self, number: int, plan: _ForeignKeyPlan) -> None:
        try:
            self._read_table(number, self._tables[number], plan)
        except Unreadable as fault:
            fault.report(self._findings)

    def _read_table(self, number: int, table: Table, plan: _ForeignKeyPlan) -> None:
        file = self._avid.require_table_file(table)
        document_links = self._links.checks_of(table, file) if self._links else []
        cross_table = CrossTableChecks(plan.looked_up[number], plan.joined_ends[number], document_links)
        file_check = TableFileCheck(self._avid, table, file, self._is_older_order, self._findings)
        row_checks = RowChecks(table, file_check.cell_types, cross_table, self._spill)

        file_check.read(row_checks)
        row_checks.report_cells(file, self._findings)
        file_check.check_by_schema()
        row_checks.report_primary_key(file, self._findings)

        if file_check.is_whole:
            self._whole_tables[number] = _WholeTable(file, row_checks.key_values, row_checks.spellings)
        self._orphans += row_checks.lookups.orphans()
        self.cpr_variables += cpr_variables_in(row_checks.cpr_samples, file, [column.name for column in table.columns])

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
        """Say so if the first row that points at nothing has a key of the parent table in another spelling."""
        child = self._whole_tables.get(relation.child.table)
        parent = self._whole_tables.get(relation.parent.table)
        if child is None or parent is None or not orphans.examples:
            return
        line, value = orphans.examples[0]
        parent_keys = parent.key_values.store(primary_key(self._tables[relation.parent.table]))
        if value and parent.spellings.has_in_any_spelling(value, parent_keys):
            details = {"variable": " ".join(relation.key.columns), "table": relation.key.target}
            self._findings.add(rules.FOREIGN_KEY_SPELLING, child.file, line, value=value, **details)


def _can_be_read(table: Table) -> bool:
    return bool(table.columns) and TABLE_FOLDER.fullmatch(table.folder) is not None


def _self_contained(tables: Mapping[int, Table], relations: Sequence[Relation]) -> dict[int, Table]:
    """The tables that say nothing of documents, point at no table, and are pointed at only by a key of one column."""
    related = {relation.child.table for relation in relations}
    for parent in {relation.parent for relation in relations}:
        if parent.table in tables and (len(parent.columns) > 1 or parent.columns != primary_key(tables[parent.table])):
            related.add(parent.table)
    related.update(number for number, table in tables.items() if any(column.functions for column in table.columns))
    return {number: table for number, table in tables.items() if number not in related}


def _plan_foreign_keys(
    avid: Avid, tables: Sequence[Table], relations: Sequence[Relation], known_keys: Mapping[int, list[str]]
) -> _ForeignKeyPlan:
    """Choose to look up or join each foreign key. `known_keys` has the keys of the tables that are read already."""
    keys_by_parent: dict[KeyEnd, list[str] | None] = {}
    for parent in {relation.parent for relation in relations}:
        if parent.table in known_keys:
            keys_by_parent[parent] = known_keys[parent.table]
        else:
            keys_by_parent[parent] = _keys_to_look_up(avid, tables[parent.table], parent)
    plan = _ForeignKeyPlan(looked_up=defaultdict(list), joined=[], joined_ends=defaultdict(list))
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
