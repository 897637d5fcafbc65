"""What the rows of one table say of documents: which they point at, and whether those should be there (Figure 6.5)."""

from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.block import Block
from fd2avid.columnar.keys import key_of
from fd2avid.model.table import Table
from fd2avid.validation import functions
from fd2avid.validation.documents.hierarchy import places_of
from fd2avid.validation.tables.codes import values_in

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
    storage_columns = _speaking_of(id_column, table, functions.STORAGE_FORM)
    submitted_columns = _speaking_of(id_column, table, functions.SUBMITTED)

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
    columns = functions.columns_marked(table, function)
    id_columns = functions.columns_marked(table, functions.DOCUMENT_ID)
    if id_column is None:
        return columns
    if len(columns) == len(id_columns):
        return [columns[id_columns.index(id_column)]]
    in_the_key = [number for number in id_columns if table.columns[number].name in table.key]
    own_id_column, *_ = in_the_key or id_columns
    return columns if id_column == own_id_column else []
