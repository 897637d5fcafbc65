"""The rows that point at documents, against `docIndex.xml` (4.C.6, Figure 6.5).

A row may point at a document that is not there if that is on paper, or was submitted earlier. One table may say so
while another only repeats the ID, so most is judged when all the tables have been read.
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
from fd2avid.validation import column_functions
from fd2avid.validation.capped_findings import Quota
from fd2avid.validation.documents import Hierarchy, Indexed, places_of
from fd2avid.validation.row_checks import BlockCheck, values_in

# What the rows of one table say of documents: which they point at, and whether those should be there (Figure 6.5).

_ID = "^[1-9][0-9]{0,11}$"

Claims = pl.DataFrame
"""A row for each row of a block, with its `line`: Int64, and what it says of its document, as Boolean.

From `Lagringsform`: `is_digital` and `has_no_file`. From `Afleveret`: `was_submitted` and `is_new`. All are false where
the table has no such column.
"""
Pointers = pl.DataFrame
"""`Claims`, with `id`: String, the document's ID or NULL, and `place`: UInt32, where that is in `Indexed`, or NULL."""


def claims_in(block: Block, table: Table, id_column: int | None) -> Claims:
    """What the rows say of the documents in `id_column`. With None, of those that another table has the IDs of."""
    storage_columns = _speaking_of(id_column, table, column_functions.STORAGE_FORM)
    submitted_columns = _speaking_of(id_column, table, column_functions.SUBMITTED)

    def all_say(columns: Sequence[int], codes: Sequence[str]) -> pl.Series:
        agree = pl.repeat(bool(columns), block.row_count, eager=True)
        for number in columns:
            agree &= values_in(block, table, number).is_in(codes).fill_null(False)
        return agree

    return pl.DataFrame(
        {
            "line": block.lines,
            "is_digital": all_say(storage_columns, column_functions.DIGITAL),
            "has_no_file": all_say(storage_columns, column_functions.WITHOUT_FILE),
            "was_submitted": all_say(submitted_columns, column_functions.EARLIER),
            "is_new": all_say(submitted_columns, column_functions.NOT_EARLIER),
        }
    )


def pointers_in(block: Block, table: Table, id_column: int, indexed_ids: pl.Series) -> Pointers:
    """`indexed_ids` is the `id` of `Indexed`."""
    texts = values_in(block, table, id_column).replace("", None)
    ids = texts.str.extract(_ID, 0).cast(pl.Int64)
    return claims_in(block, table, id_column).with_columns(id=texts, place=places_of(ids, indexed_ids))


def keys_in(block: Block, table: Table, names: Sequence[str]) -> pl.Series:
    """String: each row's values in the columns that have these names, which the table must have."""
    numbers = table.column_numbers()
    return key_of([block.column(numbers[name]) for name in names])


def _speaking_of(id_column: int | None, table: Table, function: str) -> list[int]:
    """The columns with this function that speak of the documents in `id_column`.

    If there is one for each column of IDs, they pair up in order. Otherwise they speak of the row's own document, whose
    ID is in the primary key or else comes first, and not of one that it only refers to, such as the letter it answers.
    """
    columns = column_functions.columns_marked(table, function)
    id_columns = column_functions.columns_marked(table, column_functions.DOCUMENT_ID)
    if id_column is None:
        return columns
    if len(columns) == len(id_columns):
        return [columns[id_columns.index(id_column)]]
    in_the_key = [number for number in id_columns if table.columns[number].name in table.key]
    own_id_column, *_ = in_the_key or id_columns
    return columns if id_column == own_id_column else []


# Which of the documents that `docIndex.xml` lacks are not meant to be there, by what any row says.
#
# That row may have the document's ID. Or it has none, and the row with the ID has a foreign key to it, as where one
# table describes the documents and another lists their files.

IS_EXCUSED = pl.col("has_no_file") | pl.col("was_submitted")
"""Of a row of `Claims`."""


class Excuses:
    """Is given what the rows say, in any order. After `settle`, its two stores have document IDs as their keys."""

    def __init__(self, spill: Spill) -> None:
        self.submitted_earlier = KeyStore(spill)
        self.of_any_kind = KeyStore(spill)
        # Both go by the name of a table that has no IDs, and have its primary key as their key.
        self._describing: defaultdict[str, KeyStore] = defaultdict(lambda: KeyStore(spill))
        self._pointing: defaultdict[str, KeyStore] = defaultdict(lambda: KeyStore(spill))

    def add(self, pointers: pl.DataFrame) -> None:
        """Rows that have an `id` and an excuse. They need `line` and `was_submitted`."""
        keep(pointers.select("line", key="id"), self.of_any_kind)
        keep(pointers.filter("was_submitted").select("line", key="id"), self.submitted_earlier)

    def add_describing(self, table: str, claims: pl.DataFrame) -> None:
        """`Claims` of a table that has no IDs, with each row's primary `key`."""
        keep(claims.filter(IS_EXCUSED).select("key", "line", "was_submitted"), self._describing[table])

    def add_pointing(self, table: str, pointers: pl.DataFrame) -> None:
        """`Pointers` whose documents are not in the index, with their foreign `key` to that table."""
        keep(pointers.select("key", "line", "id"), self._pointing[table])

    def settle(self) -> None:
        for table, pointing in self._pointing.items():
            describing = self._describing[table]
            for buckets in bucket_ranges(pointing, describing) if pointing.size and describing.size else ():
                self.add(pointing.rows(buckets).join(describing.rows(buckets).drop("line"), on="key"))


def keep(rows: pl.DataFrame, store: KeyStore) -> None:
    """Add those of the rows that have a `key`, without keeping their block alive."""
    with_key = rows.select("key", pl.exclude("key")).drop_nulls("key")
    if len(with_key):
        texts = [detached(column) for column in with_key if column.dtype == pl.String]
        store.add(with_key.with_columns(texts))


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
        numbers = column_functions.columns_marked(table, column_functions.DOCUMENT_ID)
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
    in_use = column_functions.functions_in_use([table])
    can_excuse = column_functions.STORAGE_FORM in in_use or column_functions.SUBMITTED in in_use
    return can_excuse and column_functions.DOCUMENT_ID not in in_use and _has_columns(table, table.key)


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
