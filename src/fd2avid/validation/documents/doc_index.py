"""What `docIndex.xml` says, and whether that agrees with itself (4.C.6).

A document takes under 100 bytes here, so millions are held in memory.
"""

from collections.abc import Iterable

import polars as pl

from fd2avid.avid.index_reader import DOC_INDEX, IndexPiece
from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.validation.documents.hierarchy import Hierarchy
from fd2avid.validation.quota import Quota

Indexed = pl.DataFrame
"""A row for each document in `docIndex.xml`, sorted by `id`.

`id`, `parent`, `medium`, `collection` and `line` are Int64. `format` is String, in small letters, and so is
`gml_schema`, as it is written. What is missing or breaks the schema is NULL.
"""
_FIELDS = ("dID", "pID", "mID", "dCf", "aFt", "gmlXsd")


def no_documents() -> Indexed:
    return _as_numbers(_texts_of([]))


def read_doc_index(pieces: Iterable[IndexPiece], quota: Quota) -> Indexed | None:
    """None if the file is not XML. Of entries that have the same ID, the first is kept."""
    parts = [no_documents()]
    try:
        for piece in pieces:
            parts.append(_read_piece(piece, quota))
    except Unreadable as fault:
        fault.report(quota.findings)
        return None
    documents = pl.concat(parts).drop_nulls("id")
    is_first = documents["id"].is_first_distinct()
    for document_id, line in documents.filter(~is_first).select("id", "line").iter_rows():
        quota.add(rules.REPEATED_DOCUMENT_ID.under("4.C.6.b"), DOC_INDEX.path, line, id=document_id)
    return documents.filter(is_first).sort("id")


def check_parents(documents: Indexed, hierarchy: Hierarchy, quota: Quota) -> None:
    """Check that each parent is in the index, and that no document is its own ancestor."""
    children = documents.drop_nulls("parent")
    if len(children):
        quota.add(rules.DOCUMENTS_WITH_PARENT, DOC_INDEX.path, found=len(children))
    orphans = children.join(documents.select(parent="id"), on="parent", how="anti").sort("line", "id")
    for document_id, parent, line in orphans.select("id", "parent", "line").iter_rows():
        quota.add(rules.UNKNOWN_PARENT_DOCUMENT, DOC_INDEX.path, line, id=document_id, parent=parent)
    for document_id, line in documents[hierarchy.on_a_cycle()].select("id", "line").iter_rows():
        quota.add(rules.DOCUMENT_CYCLE, DOC_INDEX.path, line, id=document_id)


def _read_piece(piece: IndexPiece, quota: Quota) -> Indexed:
    rows: list[tuple[object, ...]] = []
    for fields, line in piece.entries():
        rows.append((*map(fields.token, _FIELDS), line))
        if fields.has("oFn") and not fields.token("oFn"):
            quota.add(rules.NO_ORIGINAL_FILE_NAME, DOC_INDEX.path, line, value=fields.token("dID"))
    return _as_numbers(_texts_of(rows))


def _texts_of(rows: list[tuple[object, ...]]) -> pl.DataFrame:
    """A String for each of `_FIELDS`, which is empty if the entry lacks it, and `line`."""
    return pl.DataFrame(rows, schema=[*((name, pl.String) for name in _FIELDS), ("line", pl.Int64)], orient="row")


def _as_numbers(texts: pl.DataFrame) -> Indexed:
    return texts.select(
        id=pl.col("dID").cast(pl.Int64, strict=False),
        parent=pl.col("pID").cast(pl.Int64, strict=False),
        medium=pl.col("mID").cast(pl.Int64, strict=False),
        collection=pl.col("dCf").str.strip_prefix("docCollection").cast(pl.Int64, strict=False),
        format=pl.col("aFt").str.to_lowercase().replace("", None),
        gml_schema=pl.col("gmlXsd").replace("", None),
        line="line",
    )
