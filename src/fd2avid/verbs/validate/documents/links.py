"""The rows that point at documents, against `docIndex.xml` (4.C.6, Figure 6.5).

A row may point at a document that is not there if that is on paper, or was submitted earlier. One table may say so
while another only repeats the ID, so nothing is judged until all the tables have been read.
"""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.avid.long_index import DOC_INDEX
from fd2avid.avid.types import read_type
from fd2avid.columnar.block import Block
from fd2avid.columnar.key_searches import find_orphans
from fd2avid.columnar.keys import KeyStore, Spill
from fd2avid.columnar.series import detached
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.model.table import Table
from fd2avid.verbs.validate import functions
from fd2avid.verbs.validate.documents.doc_index import Indexed
from fd2avid.verbs.validate.documents.hierarchy import Hierarchy, places_of
from fd2avid.verbs.validate.quota import Quota
from fd2avid.verbs.validate.tables.spellings import in_one_spelling

_ID = "^[1-9][0-9]{0,11}$"
_PLACEHOLDERS = ["99999991", "99999992", "99999993"]
"""IDs that the acceptance test knows as standing for no document."""

_Links = pl.DataFrame
"""A row for each row of a block, and one of its columns of IDs.

`key`: String, the ID or NULL. `line`: Int64. `place`: UInt32, in `Indexed`, or NULL. And what the row says of the
document, as Boolean: `is_digital`, `has_no_file`, `was_submitted`.
"""


class _Absent(NamedTuple):
    """The IDs in one column that `docIndex.xml` lacks."""

    file: str
    column: str
    said_digital: KeyStore
    unspecified: KeyStore


class DocumentLinks:
    """Have each table's blocks given to the check from `of_table`, and then call `report`."""

    def __init__(self, indexed: Indexed, spill: Spill) -> None:
        self.indexed = indexed
        self.is_pointed_at = pl.repeat(False, len(indexed), eager=True)
        self.submitted_earlier = KeyStore(spill)
        self.excused = KeyStore(spill)
        """The IDs that some row says were submitted earlier, or have no file."""
        self._spill = spill
        self._absent: list[_Absent] = []

    def of_table(self, table: Table, file: str, findings: Findings) -> "TableLinks | None":
        """None if no column of the table is marked as holding IDs."""
        absent = {}
        for number in functions.columns_marked(table, functions.DOCUMENT_ID):
            absent[number] = _Absent(file, table.columns[number].name, KeyStore(self._spill), KeyStore(self._spill))
        self._absent += absent.values()
        return TableLinks(self, table, file, absent, findings) if absent else None

    def report(self, quota: Quota) -> None:
        """Call this only if every row of every table with IDs has been read."""
        for file, column, said_digital, unspecified in self._absent:
            for ids, excuses in ((said_digital, self.submitted_earlier), (unspecified, self.excused)):
                unknown = find_orphans(ids, excuses)
                quota.findings.add_occurrences(rules.UNKNOWN_DOCUMENT, file, unknown, variable=column)

        is_tied = Hierarchy(self.indexed["id"], self.indexed["parent"]).with_descendants(self.is_pointed_at)
        for document_id, line in self.indexed.filter(~is_tied).select("id", "line").iter_rows():
            quota.add(rules.DOCUMENT_IN_NO_ROW, DOC_INDEX.path, line, id=document_id)
        through_parent = (is_tied & ~self.is_pointed_at).sum()
        if through_parent:
            quota.add(rules.DOCUMENTS_THROUGH_PARENT, DOC_INDEX.path, found=through_parent)


class TableLinks:
    """Call `observe` on each block, in any thread, and `add` what it returns in the blocks' order."""

    def __init__(
        self, all_links: DocumentLinks, table: Table, file: str, absent: dict[int, _Absent], findings: Findings
    ) -> None:
        """`absent` has an item for each column of IDs, by its number."""
        self._all = all_links
        self._table = table
        self._file = file
        self._absent = absent
        self._findings = findings
        self._storage_columns = functions.columns_marked(table, functions.STORAGE_FORM)
        self._submitted_columns = functions.columns_marked(table, functions.SUBMITTED)

    def observe(self, block: Block) -> dict[int, _Links]:
        """The links in each column of IDs, by its number."""
        return {number: self._links_in(block, number) for number in self._absent}

    def add(self, links_by_column: dict[int, _Links]) -> None:
        for number, links in links_by_column.items():
            self._add_column(links, self._absent[number])

    def _links_in(self, block: Block, number: int) -> _Links:
        xsd_type = read_type(self._table.columns[number].type).xsd
        texts = in_one_spelling(block.column(number).str.strip_chars(), xsd_type).replace("", None)
        ids = texts.str.extract(_ID, 0).cast(pl.Int64)
        storage_columns = self._partners(number, self._storage_columns)
        return pl.DataFrame(
            {
                "key": texts,
                "line": block.lines,
                "place": places_of(ids, self._all.indexed["id"]),
                "is_digital": _all_say(block, storage_columns, functions.DIGITAL),
                "has_no_file": _all_say(block, storage_columns, functions.WITHOUT_FILE),
                "was_submitted": _all_say(block, self._partners(number, self._submitted_columns), functions.EARLIER),
            }
        )

    def _partners(self, id_column: int, columns: list[int]) -> list[int]:
        """Those of `columns` that speak of the IDs in `id_column`. If there is one for each, they pair up in order."""
        id_columns = list(self._absent)
        return [columns[id_columns.index(id_column)]] if len(columns) == len(id_columns) else columns

    def _add_column(self, links: _Links, absent: _Absent) -> None:
        has_id = pl.col("key").is_not_null()
        is_indexed = pl.col("place").is_not_null()
        is_placeholder = pl.col("key").is_in(_PLACEHOLDERS) & ~is_indexed
        self._all.is_pointed_at.scatter(links["place"].drop_nulls(), True)
        self._report(rules.PLACEHOLDER_DOCUMENT_IDS, links.filter(is_placeholder), absent.column)
        self._report(rules.FILE_FOR_PAPER_DOCUMENT, links.filter(is_indexed, "has_no_file"), absent.column)
        if len(self._absent) == 1:  # Otherwise another column may have the ID.
            without_id = links.filter(~has_id, "is_digital", ~pl.col("was_submitted"))
            self._report(rules.DIGITAL_DOCUMENT_WITHOUT_ID, without_id, absent.column)

        not_indexed = links.filter(has_id, ~is_indexed, ~is_placeholder)
        is_excused = pl.col("has_no_file") | pl.col("was_submitted")
        _keep(not_indexed.filter("was_submitted"), self._all.submitted_earlier)
        _keep(not_indexed.filter(is_excused), self._all.excused)
        _keep(not_indexed.filter(~is_excused, "is_digital"), absent.said_digital)
        _keep(not_indexed.filter(~is_excused, ~pl.col("is_digital")), absent.unspecified)

    def _report(self, rule: rules.Rule, links: _Links, column: str) -> None:
        examples = tuple(Example(*row) for row in links.select("line", "key").head(MAX_EXAMPLES).iter_rows())
        self._findings.add_occurrences(rule, self._file, Occurrences(len(links), examples), variable=column)


def _all_say(block: Block, columns: Sequence[int], values: Sequence[str]) -> pl.Series:
    """Boolean: the rows that have one of `values` in each of `columns`. None has, if there are no columns."""
    agree = pl.repeat(bool(columns), block.row_count, eager=True)
    for number in columns:
        agree &= block.column(number).is_in(values).fill_null(False)
    return agree


def _keep(links: _Links, store: KeyStore) -> None:
    if len(links):
        store.add(pl.DataFrame({"key": detached(links["key"]), "line": links["line"]}))
