"""The rows that point at documents, against `docIndex.xml` (4.C.6, Figure 6.5).

A row may point at a document that is not there if that is on paper, or was submitted earlier. One table may say so
while another only repeats the ID, so most is judged when all the tables have been read. What a row's `Lagringsform`
and `Afleveret` say of its document is called its *status*.
"""

from collections import defaultdict
from collections.abc import Sequence

import polars as pl

from fd2avid.avid.index_reader import DOC_INDEX
from fd2avid.columnar.block import Block
from fd2avid.columnar.keys import KeyStore, Spill, bucket_ranges, find_orphans, key_of
from fd2avid.columnar.series import detached
from fd2avid.findings import rules
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.model.table import Table
from fd2avid.validation import column_functions as functions
from fd2avid.validation.capped_findings import CappedFindings
from fd2avid.validation.documents import DocumentHierarchy, IndexedDocuments, places_of, report_indexed
from fd2avid.validation.row_checks import BlockCheck, values_in

_ID = "^[1-9][0-9]{0,11}$"
_PLACEHOLDERS = ["99999991", "99999992", "99999993"]
"""IDs that the acceptance test knows as standing for no document."""

_Statuses = pl.DataFrame
"""A row for each row of a block, with its `line`: Int64, and what it says of its document, as Boolean.

From `Lagringsform`: `is_digital` and `has_no_file`. From `Afleveret`: `was_submitted` and `is_new`. All are false where
the table has no such column.
"""
_DocumentIds = pl.DataFrame
"""`_Statuses`, with the document's `id`: String, and its `place` in `IndexedDocuments`: UInt32. Either may be NULL."""
_MAY_BE_ABSENT = pl.col("has_no_file") | pl.col("was_submitted")
"""Whether a row of `_Statuses` says that its document is not meant to be in the AVID."""


class DocumentLinks:
    """The links from rows to documents. Give each table's blocks to its `checks_of`, and then call `report`."""

    def __init__(
        self, indexed: IndexedDocuments, tables: Sequence[Table], spill: Spill, capped: CappedFindings
    ) -> None:
        self.indexed = indexed
        self.is_pointed_at = pl.repeat(False, len(indexed), eager=True)
        self.absences = _ExpectedAbsences(spill)
        self.describing_tables = {table.name: table for table in tables if _only_describes_documents(table)}
        self.spill = spill
        self.capped = capped
        self._id_checks: list[_IdColumnCheck] = []

    def checks_of(self, table: Table, file: str) -> list[BlockCheck]:
        """The checks of the table's blocks. There are none if it says nothing of documents."""
        if self.describing_tables.get(table.name) is table:
            return [_DescribingTableCheck(table, self.absences)]
        numbers = functions.columns_marked(table, functions.DOCUMENT_ID)
        id_checks = [_IdColumnCheck(self, table, number, file) for number in numbers]
        self._id_checks += id_checks
        return [*id_checks]

    def report(self) -> None:
        """Report unknown IDs, and documents in no row. Every row of every table with IDs must have been read."""
        self.absences.settle()
        for id_check in self._id_checks:
            id_check.report_unexpected_absences()
        is_linked = DocumentHierarchy(self.indexed["id"], self.indexed["parent"]).with_descendants(self.is_pointed_at)
        report_indexed(rules.DOCUMENT_IN_NO_ROW, self.indexed.filter(~is_linked), self.capped)
        through_parent = (is_linked & ~self.is_pointed_at).sum()
        if through_parent:
            self.capped.add(rules.DOCUMENTS_THROUGH_PARENT, DOC_INDEX.path, found=through_parent)


def _only_describes_documents(table: Table) -> bool:
    """Whether the table can say that a document is not meant to be there, but has no IDs."""
    in_use = functions.functions_in_use([table])
    has_status = functions.STORAGE_FORM in in_use or functions.SUBMITTED in in_use
    return has_status and functions.DOCUMENT_ID not in in_use and _has_columns(table, table.key)


def _has_columns(table: Table, names: Sequence[str]) -> bool:
    return bool(names) and table.column_numbers().keys() >= set(names)


class _ExpectedAbsences:
    """The documents that `docIndex.xml` lacks, and that some row says are not meant to be there.

    That row may have the document's ID. Or it has none, and the row with the ID has a foreign key to it, as where one
    table describes the documents and another lists their files. Rows are given in any order. After `settle`,
    `submitted_earlier` and `of_any_kind` have the documents' IDs as their keys.
    """

    def __init__(self, spill: Spill) -> None:
        self.submitted_earlier = KeyStore(spill)
        self.of_any_kind = KeyStore(spill)
        # Both go by the name of a table that has no IDs, and have its primary key as their key.
        self._describing: defaultdict[str, KeyStore] = defaultdict(lambda: KeyStore(spill))
        self._pointing: defaultdict[str, KeyStore] = defaultdict(lambda: KeyStore(spill))

    def add(self, ids: pl.DataFrame) -> None:
        """Record rows that say that their `id` may be absent. They need `line` and `was_submitted` too."""
        _add_keyed_rows(ids.select("line", key="id"), self.of_any_kind)
        _add_keyed_rows(ids.filter("was_submitted").select("line", key="id"), self.submitted_earlier)

    def add_describing(self, table: str, statuses: pl.DataFrame) -> None:
        """Record the statuses in a table that has no IDs, with each row's primary `key`."""
        _add_keyed_rows(statuses.filter(_MAY_BE_ABSENT).select("key", "line", "was_submitted"), self._describing[table])

    def add_pointing(self, table: str, ids: pl.DataFrame) -> None:
        """Record IDs that are not in the index, each with its row's foreign `key` to `table`."""
        _add_keyed_rows(ids.select("key", "line", "id"), self._pointing[table])

    def settle(self) -> None:
        """Follow the foreign keys from the IDs to their statuses."""
        for table, pointing in self._pointing.items():
            describing = self._describing[table]
            for buckets in bucket_ranges(pointing, describing) if pointing.size and describing.size else ():
                self.add(pointing.rows(buckets).join(describing.rows(buckets).drop("line"), on="key"))


def _add_keyed_rows(rows: pl.DataFrame, store: KeyStore) -> None:
    """Add the rows that have a `key`, without keeping their block alive."""
    with_key = rows.select("key", pl.exclude("key")).drop_nulls("key")
    if len(with_key):
        texts = [detached(column) for column in with_key if column.dtype == pl.String]
        store.add(with_key.with_columns(texts))


class _DescribingTableCheck:
    """A `BlockCheck` that gathers the statuses in a table with no IDs."""

    def __init__(self, table: Table, absences: _ExpectedAbsences) -> None:
        self._table = table
        self._absences = absences

    def observe(self, block: Block) -> _Statuses:
        statuses = _statuses_in(block, self._table, id_column=None)
        return statuses.with_columns(key=_keys_in(block, self._table, self._table.key))

    def add(self, statuses: _Statuses) -> None:
        self._absences.add_describing(self._table.name, statuses)


class _IdColumnCheck:
    """A `BlockCheck` of one column that is marked as holding IDs."""

    def __init__(self, links: DocumentLinks, table: Table, number: int, file: str) -> None:
        self._links = links
        self._table = table
        self._number = number
        self._file = file
        # The IDs that the index lacks, and that the row itself does not say may be absent
        self._said_digital = KeyStore(links.spill)
        self._unspecified = KeyStore(links.spill)

        self._foreign_keys: list[tuple[str, list[str]]] = []
        """The foreign keys to tables that only describe documents: the target, and the columns in its key's order."""
        for key in table.foreign_keys:
            target = links.describing_tables.get(key.target)
            if target and sorted(key.referenced) == sorted(target.key) and _has_columns(table, key.columns):
                columns = [key.columns[key.referenced.index(name)] for name in target.key]
                self._foreign_keys.append((target.name, columns))

    def observe(self, block: Block) -> tuple[_DocumentIds, list[pl.Series]]:
        """The block's IDs, and the values of each of `_foreign_keys`."""
        ids = _document_ids_in(block, self._table, self._number, self._links.indexed["id"])
        return ids, [_keys_in(block, self._table, columns) for _, columns in self._foreign_keys]

    def add(self, observed: tuple[_DocumentIds, list[pl.Series]]) -> None:
        ids, foreign_keys = observed
        has_id = pl.col("id").is_not_null()
        is_indexed = pl.col("place").is_not_null()
        is_placeholder = pl.col("id").is_in(_PLACEHOLDERS) & ~is_indexed
        is_absent = has_id & ~is_indexed & ~is_placeholder

        self._links.is_pointed_at.scatter(ids["place"].drop_nulls(), True)
        self._report(rules.PLACEHOLDER_DOCUMENT_IDS, ids.filter(is_placeholder))
        self._report(rules.FILE_FOR_PAPER_DOCUMENT, ids.filter(is_indexed, "has_no_file"))
        self._report(rules.DIGITAL_DOCUMENT_WITHOUT_ID, ids.filter(~has_id, "is_digital", ~_MAY_BE_ABSENT))
        self._add_absent(ids.filter(is_absent))
        for (target, _), keys in zip(self._foreign_keys, foreign_keys, strict=True):
            self._links.absences.add_pointing(target, ids.with_columns(key=keys).filter(is_absent))

    def report_unexpected_absences(self) -> None:
        """Report the unknown IDs. Where a row says digital, it does not help that another says paper."""
        absences = self._links.absences
        self._add(rules.UNKNOWN_DOCUMENT, find_orphans(self._said_digital, absences.submitted_earlier))
        self._add(rules.UNKNOWN_DOCUMENT, find_orphans(self._unspecified, absences.of_any_kind))

    def _add_absent(self, absent: _DocumentIds) -> None:
        self._links.absences.add(absent.filter(_MAY_BE_ABSENT))
        unexpected = absent.filter(~_MAY_BE_ABSENT).with_columns(key="id")
        self._report(rules.UNKNOWN_DOCUMENT, unexpected.filter("is_digital", "is_new"))  # No other row can help.
        _add_keyed_rows(unexpected.filter("is_digital", ~pl.col("is_new")).select("key", "line"), self._said_digital)
        _add_keyed_rows(unexpected.filter(~pl.col("is_digital")).select("key", "line"), self._unspecified)

    def _report(self, rule: rules.Rule, ids: _DocumentIds) -> None:
        examples = tuple(Example(*row) for row in ids.select("line", "id").head(MAX_EXAMPLES).iter_rows())
        self._add(rule, Occurrences(len(ids), examples))

    def _add(self, rule: rules.Rule, occurrences: Occurrences) -> None:
        name = self._table.columns[self._number].name
        self._links.capped.findings.add_occurrences(rule, self._file, occurrences, variable=name)


def _document_ids_in(block: Block, table: Table, id_column: int, indexed_ids: pl.Series) -> _DocumentIds:
    """The IDs in a column, with their statuses. `indexed_ids` is the `id` of `IndexedDocuments`."""
    texts = values_in(block, table, id_column).replace("", None)
    numbers = texts.str.extract(_ID, 0).cast(pl.Int64)
    return _statuses_in(block, table, id_column).with_columns(id=texts, place=places_of(numbers, indexed_ids))


def _statuses_in(block: Block, table: Table, id_column: int | None) -> _Statuses:
    """What the rows say of the documents in `id_column`. With None, of those that another table has the IDs of."""
    storage_columns = _status_columns(id_column, table, functions.STORAGE_FORM)
    submitted_columns = _status_columns(id_column, table, functions.SUBMITTED)

    def all_say(columns: Sequence[int], codes: Sequence[str]) -> pl.Series:
        agree = pl.repeat(bool(columns), block.row_count, eager=True)
        for number in columns:
            agree &= values_in(block, table, number).is_in(codes).fill_null(False)
        return agree

    return pl.DataFrame(
        {
            "line": block.lines,
            "is_digital": all_say(storage_columns, functions.DIGITAL),
            "has_no_file": all_say(storage_columns, functions.WITHOUT_FILE),
            "was_submitted": all_say(submitted_columns, functions.EARLIER),
            "is_new": all_say(submitted_columns, functions.NOT_EARLIER),
        }
    )


def _status_columns(id_column: int | None, table: Table, function: str) -> list[int]:
    """The columns with this function that speak of the documents in `id_column`.

    If there is one for each column of IDs, they pair up in order. Otherwise they speak of the row's own document, whose
    ID is in the primary key or else comes first, and not of one that it only refers to, such as the letter it answers.
    """
    columns = functions.columns_marked(table, function)
    id_columns = functions.columns_marked(table, functions.DOCUMENT_ID)
    if id_column is None:
        return columns
    if len(columns) == len(id_columns):
        return [columns[id_columns.index(id_column)]]
    in_the_key = [number for number in id_columns if table.columns[number].name in table.key]
    own_id_column, *_ = in_the_key or id_columns
    return columns if id_column == own_id_column else []


def _keys_in(block: Block, table: Table, names: Sequence[str]) -> pl.Series:
    """String: each row's values in the columns that have these names, which the table must have."""
    numbers = table.column_numbers()
    return key_of([block.column(numbers[name]) for name in names])
