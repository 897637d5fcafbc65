"""The documents on disk, and `docIndex.xml` against them (4.C.6, 4.G).

batches ─► workers ─► batch    what is on disk ─┐
doc_index                      what is indexed ─┴─► here ─► links, as the tables are read
"""

from collections.abc import Iterable
from contextlib import closing
from typing import NamedTuple

import polars as pl

from fd2avid.avid.index_reader import DOC_INDEX, IndexPiece
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.printable import as_unicode
from fd2avid.validation.documents.batch import GML
from fd2avid.validation.documents.batches import batches
from fd2avid.validation.documents.doc_index import Indexed, check_parents, no_documents, read_doc_index
from fd2avid.validation.documents.hierarchy import Hierarchy
from fd2avid.validation.documents.workers import check_batches
from fd2avid.validation.file_index import FileIndexCheck
from fd2avid.validation.quota import Quota
from fd2avid.validation.schemas import LOCAL

_OnDisk = pl.DataFrame
"""A row for each document folder, with the fields of `Document`."""
_ON_DISK = {
    "id": pl.Int64,
    "medium": pl.Int64,
    "collection": pl.Int64,
    "path": pl.String,
    "format": pl.String,
    "has_schema": pl.Boolean,
}
_AS_IN_THE_INDEX = {"medium": ("mID", "{}"), "collection": ("dCf", "docCollection{}"), "format": ("aFt", "{}")}
"""The element that holds each of these, and how it is written there."""


class Documents(NamedTuple):
    """What the other checks need to know of an AVID's documents."""

    indexed: Indexed | None
    """None if `docIndex.xml` should be there, and cannot be read."""
    any_on_disk: bool
    has_geodata: bool


def check_documents(
    avid: Avid, doc_index: Iterable[IndexPiece] | None, files: FileIndexCheck, quota: Quota
) -> Documents:
    """Check the folders and the files in them, which are also given to `files`, and hold the index against them."""
    if doc_index is None and not avid.media_with("Documents"):
        return Documents(indexed=no_documents(), any_on_disk=False, has_geodata=False)
    indexed = read_doc_index(doc_index, quota) if doc_index is not None else None
    on_disk = _check_folders(avid, files, quota)
    if indexed is not None:
        check_parents(indexed, Hierarchy(indexed["id"], indexed["parent"]), quota)
        _check_index_against_disk(avid, indexed, on_disk, quota)
    _note_formats(on_disk, quota)
    return Documents(indexed, any_on_disk=not on_disk.is_empty(), has_geodata=GML in on_disk["format"])


def _check_folders(avid: Avid, files: FileIndexCheck, quota: Quota) -> _OnDisk:
    parts = [pl.DataFrame(schema=_ON_DISK)]
    with closing(check_batches(batches(avid, quota))) as checked_batches:
        for checked in checked_batches:
            quota.extend(checked.findings)
            files.add_on_disk(checked.md5_by_path.items())
            parts.append(pl.DataFrame(checked.documents, schema=_ON_DISK, orient="row"))
            avid.source.note_progress(checked.size)
    on_disk = pl.concat(parts)
    for document_id, path in on_disk.filter(~pl.col("id").is_first_distinct()).select("id", "path").iter_rows():
        quota.add(rules.REPEATED_DOCUMENT_ID.under("4.G.4"), path, id=document_id)
    return on_disk


def _check_index_against_disk(avid: Avid, indexed: Indexed, on_disk: _OnDisk, quota: Quota) -> None:
    absent = indexed.join(on_disk, on="id", how="anti", maintain_order="left")
    for document_id, line in absent.select("id", "line").iter_rows():
        quota.add(rules.INDEXED_DOCUMENT_MISSING, DOC_INDEX.path, line, id=document_id)
    unindexed = on_disk.join(indexed, on="id", how="anti", maintain_order="left")
    for document_id, path in unindexed.select("id", "path").iter_rows():
        quota.add(rules.UNINDEXED_DOCUMENT, path, id=document_id)

    in_one_place = on_disk.filter(pl.col("id").is_unique())  # Of two folders, nothing says which is meant.
    both = indexed.join(in_one_place, on="id", suffix="_found", maintain_order="left")
    for column, (element, spelling) in _AS_IN_THE_INDEX.items():
        differing = both.filter(pl.col(column) != pl.col(f"{column}_found"))
        for document_id, line, listed, found in differing.select("id", "line", column, f"{column}_found").iter_rows():
            details = {"element": element, "listed": spelling.format(listed), "found": spelling.format(found)}
            quota.add(rules.DOC_INDEX_DIFFERS, DOC_INDEX.path, line, id=document_id, **details)
    _check_gml_schemas(avid, both, quota)


def _check_gml_schemas(avid: Avid, documents: pl.DataFrame, quota: Quota) -> None:
    """`documents` has the columns of `Indexed`, and `format_found` and `has_schema` from the disk."""
    local_names = [as_unicode(entry.name).lower() for entry in avid.source.entries(LOCAL)]
    schema = pl.col("gml_schema").str.to_lowercase()
    is_gml = pl.col("format_found") == GML
    names_a_schema = schema.is_not_null()
    schema_is_there = pl.when(schema == "1.xsd").then("has_schema").otherwise(schema.is_in(local_names))
    for document_id, line in documents.filter(is_gml, ~names_a_schema).select("id", "line").iter_rows():
        quota.add(rules.GML_SCHEMA_NOT_NAMED, DOC_INDEX.path, line, id=document_id)
    for document_id, line in documents.filter(~is_gml, names_a_schema).select("id", "line").iter_rows():
        quota.add(rules.GML_SCHEMA_FOR_OTHER_FORMAT, DOC_INDEX.path, line, id=document_id)
    without_schema = documents.filter(is_gml, names_a_schema, ~schema_is_there)
    for document_id, line, name in without_schema.select("id", "line", "gml_schema").iter_rows():
        quota.add(rules.GML_SCHEMA_MISSING, DOC_INDEX.path, line, id=document_id, name=name)


def _note_formats(on_disk: _OnDisk, quota: Quota) -> None:
    counts = on_disk["format"].drop_nulls().value_counts().sort("format")
    if len(counts):
        formats = ", ".join(f"{count} {extension}" for extension, count in counts.iter_rows())
        quota.add(rules.DOCUMENT_FORMATS, "Documents", formats=formats)
    if GML in on_disk["format"]:
        quota.add(rules.GEODATA_NOT_EXAMINED, None)
