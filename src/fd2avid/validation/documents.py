"""The documents on disk, and `docIndex.xml` against them (4.C.6, 4.G).

batches ─► workers ─► batch    what is on disk ─┐
doc_index                      what is indexed ─┴─► here ─► links, as the tables are read
"""

import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from itertools import chain
from typing import NamedTuple

import polars as pl

from fd2avid.avid.index_reader import DOC_INDEX, IndexPiece
from fd2avid.avid.media import medium_number
from fd2avid.avid.package import Avid, on_medium
from fd2avid.columnar.series import counting
from fd2avid.documents.folders import COLLECTION_NAME, COLLECTION_SIZE, DOCUMENT_NAME
from fd2avid.findings import rules
from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.findings.printable import as_unicode
from fd2avid.storage.processes import map_in_processes
from fd2avid.storage.source import Entry
from fd2avid.validation.capped_findings import Quota
from fd2avid.validation.document_files import GML, Batch, CheckedBatch, DocumentFolder, check_batch
from fd2avid.validation.file_index import FileIndexCheck
from fd2avid.validation.schemas import LOCAL

# Documents and their parents, followed for all of them at once.
#
# A document goes by its *place* among the sorted IDs. Each round looks twice as far up as the one before: at the
# parent, the grandparent, four steps up, and so on. So a chain of a million takes twenty rounds.


def places_of(ids: pl.Series, sorted_ids: pl.Series) -> pl.Series:
    """UInt32: the place of each of `ids` among `sorted_ids`, or NULL. Both are Int64."""
    if sorted_ids.is_empty():
        return pl.repeat(None, len(ids), dtype=pl.UInt32, eager=True)
    nearest = sorted_ids.search_sorted(ids).clip(upper_bound=len(sorted_ids) - 1)
    return pl.select(pl.when(sorted_ids[nearest] == ids).then(nearest)).to_series()


class Hierarchy:
    """`ids` is sorted, and `parents` has the ID of each one's parent, or NULL."""

    def __init__(self, ids: pl.Series, parents: pl.Series) -> None:
        parent_places = places_of(parents, ids)
        self._is_top = parent_places.is_null()
        self._one_step_up = counting(len(ids)).zip_with(self._is_top, parent_places)  # From the top, a step stays.

    def on_a_cycle(self) -> pl.Series:
        """The places of the documents that are their own ancestors."""
        *_, far_up = self._ever_further_up()
        ends = far_up.unique().sort()  # After more steps than there are documents, each is at a top or on a cycle.
        return ends.filter(~self._is_top[ends])

    def with_descendants(self, is_chosen: pl.Series) -> pl.Series:
        """Boolean, like `is_chosen`: whether each document or any of its ancestors is chosen."""
        for ancestors in self._ever_further_up():
            is_chosen = is_chosen | is_chosen[ancestors]
        return is_chosen

    def _ever_further_up(self) -> Iterator[pl.Series]:
        """The place that is 1, 2, 4 and so on steps above each document."""
        ancestors = self._one_step_up
        yield ancestors
        for _ in range(len(ancestors).bit_length()):
            further_up = ancestors[ancestors]
            if further_up.equals(ancestors):
                return
            ancestors = further_up
            yield ancestors


# What `docIndex.xml` says, and whether that agrees with itself (4.C.6).
#
# A document takes under 100 bytes here, so millions are held in memory.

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


# Walking through `Documents`, and dealing out what it holds in batches (4.G.1 to 4.G.5).
#
# Documents/docCollection1/7/1.tif
#           a collection   |  one of the document's files, numbered from 1
#                          a document, by its ID in docIndex.xml

_MOST_COLLECTIONS = 10_000  # 4.G.1
# A batch is worth sending to another process, and small enough for the progress bar to move.
_BATCH_ENTRIES = 1_000
_BATCH_BYTES = 8 * 2**20


class _Collection(NamedTuple):
    number: int
    medium: int
    path: str


class _Share(NamedTuple):
    """What must be in one batch: all of a document, or one entry that belongs to none."""

    entries: list[Entry]
    document: DocumentFolder | None = None


def bytes_in_collections(avid: Avid) -> int:
    """The size of the files that the AVID's own listing leaves out."""
    folders = [entry for entry in avid.entries_on_all_media("Documents") if entry.kind == "folder"]
    return sum(entry.size for folder in folders for entry in avid.source.walk(folder.path))


def batches(avid: Avid, quota: Quota) -> Iterator[Batch]:
    """All that the AVID's own listing leaves out. What is wrong with the collections is reported on the way."""
    entries: list[Entry] = []
    documents: list[DocumentFolder] = []
    size = 0
    for share in _shares(avid, quota):
        entries += share.entries
        size += sum(entry.size for entry in share.entries)
        if share.document:
            documents.append(share.document)
        if len(entries) >= _BATCH_ENTRIES or size >= _BATCH_BYTES:
            yield Batch(avid.source.root, entries, documents, quota.findings.fresh())
            entries, documents, size = [], [], 0
    if entries:
        yield Batch(avid.source.root, entries, documents, quota.findings.fresh())


def _shares(avid: Avid, quota: Quota) -> Iterator[_Share]:
    collections = []
    for medium in avid.media_with("Documents"):
        folder = avid.source.listing[on_medium(avid.media[medium], "Documents")]
        if folder.kind == "folder" and not avid.source.entries(folder.path):
            quota.add(rules.EMPTY_DOCUMENT_FOLDER.under("4.G.1"), folder.path)
        for entry in avid.source.entries(folder.path):
            number = _checked_number(entry, COLLECTION_NAME, "docCollection", "4.G.2", quota)
            if number:
                collections.append(_Collection(number, medium_number(medium), entry.path))
            elif entry.kind == "folder":
                yield from (_Share([stray]) for stray in avid.source.walk(entry.path))
    collections.sort()
    _check_numbers(collections, quota)
    for collection in collections:
        yield from _shares_of_collection(avid, collection, quota)


def _check_numbers(collections: list[_Collection], quota: Quota) -> None:
    """The collections are numbered in one sequence, over all the media."""
    expected = 1
    for collection in collections:
        if collection.number < expected:
            quota.add(rules.REPEATED_COLLECTION, collection.path)
        elif collection.number > expected:
            quota.add(rules.MISSING_COLLECTION, "Documents", number=expected)
        expected = collection.number + 1
    if len(collections) > _MOST_COLLECTIONS:
        quota.add(rules.TOO_MANY_COLLECTIONS, "Documents", found=len(collections))


def _shares_of_collection(avid: Avid, collection: _Collection, quota: Quota) -> Iterator[_Share]:
    entries = sorted(avid.source.on_disk(collection.path), key=lambda entry: (len(entry.path), entry.path))
    if all(entry.kind == "side file" for entry in entries):
        quota.add(rules.EMPTY_DOCUMENT_FOLDER.under("4.G.3"), collection.path)
    document_count = 0
    for entry in entries:
        inside = avid.source.walk(entry.path) if entry.kind == "folder" else ()
        document_id = _checked_number(entry, DOCUMENT_NAME, "", "4.G.5", quota)
        if document_id:
            document_count += 1
            document = DocumentFolder(document_id, collection.medium, collection.number, entry.path)
            yield _Share([entry, *inside], document)
        else:
            yield from (_Share([stray]) for stray in chain([entry], inside))
    if document_count > COLLECTION_SIZE:
        quota.add(rules.TOO_MANY_DOCUMENTS.under("4.G.3"), collection.path, found=document_count)


def _checked_number(entry: Entry, nearly_right: re.Pattern[str], prefix: str, clause: str, quota: Quota) -> int | None:
    """The number in the name of a collection or a document. None, and a finding, if `entry` can be neither."""
    if entry.kind not in ("file", "folder"):  # The source reports links and side files.
        return None
    match = nearly_right.fullmatch(entry.name.lower())
    if not match or entry.kind == "file":
        quota.add(rules.FOREIGN_IN_DOCUMENTS.under(clause), entry.path)
        return None
    proper_name = prefix + match["number"]
    if entry.name != proper_name:
        quota.add(rules.DOCUMENT_NAME.under(clause), entry.path, name=proper_name)
    return int(match["number"])


# Checking batches side by side.

_MOST_CHILDREN = 8
"""Each takes about 40 MB, and the page that it decodes."""


def check_batches(batches: Iterable[Batch]) -> Generator[CheckedBatch, None, None]:
    """The result of each batch, in order."""
    return map_in_processes(check_batch, batches, _MOST_CHILDREN, if_one_dies=_died_on)


def _died_on(batch: Batch) -> CannotRun:
    first, last = batch.entries[0].path, batch.entries[-1].path
    return CannotRun(
        f"The process that checked {first} to {last} died. It may have run out of memory.",
        f"Processen, der kontrollerede {first} til {last}, døde. Den kan have manglet hukommelse.",
    )
