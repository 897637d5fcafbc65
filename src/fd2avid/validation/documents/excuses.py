"""Which of the documents that `docIndex.xml` lacks are not meant to be there, by what any row says.

That row may have the document's ID. Or it has none, and the row with the ID has a foreign key to it, as where one table
describes the documents and another lists their files.
"""

from collections import defaultdict

import polars as pl

from fd2avid.columnar.keys import KeyStore, Spill, bucket_ranges
from fd2avid.columnar.series import detached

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
