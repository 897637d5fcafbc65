"""The rows that point at documents, against `docIndex.xml` (4.C.6, Figure 6.5).

A row may point at a document that is not there if that is on paper, or was submitted earlier. One table may say so
while another only repeats the ID, so most is judged when all the tables have been read.
"""

from collections.abc import Sequence

import polars as pl

from fd2avid.avid.index_reader import DOC_INDEX
from fd2avid.columnar.block import Block
from fd2avid.columnar.keys import KeyStore, Spill, find_orphans
from fd2avid.findings import rules
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.model.table import Table
from fd2avid.validation import functions
from fd2avid.validation.documents.doc_index import Indexed
from fd2avid.validation.documents.excuses import IS_EXCUSED, Excuses, keep
from fd2avid.validation.documents.hierarchy import Hierarchy
from fd2avid.validation.documents.pointers import Claims, Pointers, claims_in, keys_in, pointers_in
from fd2avid.validation.quota import Quota
from fd2avid.validation.tables.row_checks import BlockCheck

_PLACEHOLDERS = ["99999991", "99999992", "99999993"]
"""IDs that the acceptance test knows as standing for no document."""


class DocumentLinks:
    """Have each table's blocks given to its `checks_of`, and then call `report`."""

    def __init__(self, indexed: Indexed, tables: Sequence[Table], spill: Spill, quota: Quota) -> None:
        self.indexed = indexed
        self.is_pointed_at = pl.repeat(False, len(indexed), eager=True)
        self.excuses = Excuses(spill)
        self.describing_tables = {table.name: table for table in tables if _only_describes_documents(table)}
        self.spill = spill
        self.quota = quota
        self._id_columns: list[_IdColumn] = []

    def checks_of(self, table: Table, file: str) -> list[BlockCheck]:
        """Empty if the table says nothing of documents."""
        if self.describing_tables.get(table.name) is table:
            return [_DescribingTable(table, self.excuses)]
        numbers = functions.columns_marked(table, functions.DOCUMENT_ID)
        id_columns = [_IdColumn(self, table, number, file) for number in numbers]
        self._id_columns += id_columns
        return [*id_columns]

    def report(self) -> None:
        """Call this only if every row of every table with IDs has been read."""
        self.excuses.settle()
        for id_column in self._id_columns:
            id_column.report_unexcused()
        is_tied = Hierarchy(self.indexed["id"], self.indexed["parent"]).with_descendants(self.is_pointed_at)
        for document_id, line in self.indexed.filter(~is_tied).select("id", "line").iter_rows():
            self.quota.add(rules.DOCUMENT_IN_NO_ROW, DOC_INDEX.path, line, id=document_id)
        through_parent = (is_tied & ~self.is_pointed_at).sum()
        if through_parent:
            self.quota.add(rules.DOCUMENTS_THROUGH_PARENT, DOC_INDEX.path, found=through_parent)


def _only_describes_documents(table: Table) -> bool:
    """Whether it can excuse a document, but has no IDs."""
    in_use = functions.functions_in_use([table])
    can_excuse = functions.STORAGE_FORM in in_use or functions.SUBMITTED in in_use
    return can_excuse and functions.DOCUMENT_ID not in in_use and _has_columns(table, table.key)


def _has_columns(table: Table, names: Sequence[str]) -> bool:
    return bool(names) and table.column_numbers().keys() >= set(names)


class _DescribingTable:
    """A `BlockCheck` that gathers the excuses of a table with no IDs."""

    def __init__(self, table: Table, excuses: Excuses) -> None:
        self._table = table
        self._excuses = excuses

    def observe(self, block: Block) -> Claims:
        claims = claims_in(block, self._table, id_column=None)
        return claims.with_columns(key=keys_in(block, self._table, self._table.key))

    def add(self, claims: Claims) -> None:
        self._excuses.add_describing(self._table.name, claims)


class _IdColumn:
    """A `BlockCheck` of one column that is marked as holding IDs."""

    def __init__(self, links: DocumentLinks, table: Table, number: int, file: str) -> None:
        self._links = links
        self._table = table
        self._number = number
        self._file = file
        # The IDs that the index lacks, and that the row itself does not excuse
        self._said_digital = KeyStore(links.spill)
        self._unspecified = KeyStore(links.spill)

        self._foreign_keys: list[tuple[str, list[str]]] = []
        """To tables that only describe documents: each one's name, and the columns in the order of its key."""
        for key in table.foreign_keys:
            target = links.describing_tables.get(key.target)
            if target and sorted(key.referenced) == sorted(target.key) and _has_columns(table, key.columns):
                columns = [key.columns[key.referenced.index(name)] for name in target.key]
                self._foreign_keys.append((target.name, columns))

    def observe(self, block: Block) -> tuple[Pointers, list[pl.Series]]:
        """With the values of each of the foreign keys."""
        pointers = pointers_in(block, self._table, self._number, self._links.indexed["id"])
        return pointers, [keys_in(block, self._table, columns) for _, columns in self._foreign_keys]

    def add(self, observed: tuple[Pointers, list[pl.Series]]) -> None:
        pointers, foreign_keys = observed
        has_id = pl.col("id").is_not_null()
        is_indexed = pl.col("place").is_not_null()
        is_placeholder = pl.col("id").is_in(_PLACEHOLDERS) & ~is_indexed
        is_absent = has_id & ~is_indexed & ~is_placeholder

        self._links.is_pointed_at.scatter(pointers["place"].drop_nulls(), True)
        self._report(rules.PLACEHOLDER_DOCUMENT_IDS, pointers.filter(is_placeholder))
        self._report(rules.FILE_FOR_PAPER_DOCUMENT, pointers.filter(is_indexed, "has_no_file"))
        self._report(rules.DIGITAL_DOCUMENT_WITHOUT_ID, pointers.filter(~has_id, "is_digital", ~IS_EXCUSED))
        self._add_absent(pointers.filter(is_absent))
        for (target, _), keys in zip(self._foreign_keys, foreign_keys, strict=True):
            self._links.excuses.add_pointing(target, pointers.with_columns(key=keys).filter(is_absent))

    def report_unexcused(self) -> None:
        """Where a row says that its document is digital, it does not help that another says paper."""
        excuses = self._links.excuses
        self._add(rules.UNKNOWN_DOCUMENT, find_orphans(self._said_digital, excuses.submitted_earlier))
        self._add(rules.UNKNOWN_DOCUMENT, find_orphans(self._unspecified, excuses.of_any_kind))

    def _add_absent(self, absent: Pointers) -> None:
        self._links.excuses.add(absent.filter(IS_EXCUSED))
        unexcused = absent.filter(~IS_EXCUSED).with_columns(key="id")
        self._report(rules.UNKNOWN_DOCUMENT, unexcused.filter("is_digital", "is_new"))  # No other row can help.
        keep(unexcused.filter("is_digital", ~pl.col("is_new")).select("key", "line"), self._said_digital)
        keep(unexcused.filter(~pl.col("is_digital")).select("key", "line"), self._unspecified)

    def _report(self, rule: rules.Rule, pointers: Pointers) -> None:
        examples = tuple(Example(*row) for row in pointers.select("line", "id").head(MAX_EXAMPLES).iter_rows())
        self._add(rule, Occurrences(len(pointers), examples))

    def _add(self, rule: rules.Rule, occurrences: Occurrences) -> None:
        name = self._table.columns[self._number].name
        self._links.quota.findings.add_occurrences(rule, self._file, occurrences, variable=name)
