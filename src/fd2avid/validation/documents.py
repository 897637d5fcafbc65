"""The documents on disk (4.G), and `docIndex.xml` against them (4.C.6).

    Documents/docCollection1/7/1.tif
              a collection   |  one of the document's files, numbered from 1
                             a document, by its ID in docIndex.xml

The collections are walked here, and what they hold is dealt out in *bundles*, which `document_files.py` checks side by
side. `document_links.py` holds the rows of the tables against the index.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import chain
from typing import NamedTuple

import polars as pl

from fd2avid.avid.index_reader import DOC_INDEX, IndexPiece
from fd2avid.avid.package import Avid, medium_number, on_medium
from fd2avid.columnar.series import counting
from fd2avid.documents.folders import COLLECTION_NAME, COLLECTION_SIZE, DOCUMENT_NAME
from fd2avid.findings import rules
from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.findings.printable import as_unicode
from fd2avid.storage.child_process import map_in_processes
from fd2avid.storage.source import Entry
from fd2avid.validation.capped_findings import CappedFindings
from fd2avid.validation.document_files import GML, DocumentBundle, DocumentFolder, check_bundle
from fd2avid.validation.file_index import FileIndexCheck
from fd2avid.validation.schemas import LOCAL_SCHEMAS

_MOST_COLLECTIONS = 10_000  # 4.G.1
# A bundle is worth sending to another process, and small enough for the progress bar to move.
_BUNDLE_ENTRIES = 1_000
_BUNDLE_BYTES = 8 * 2**20
_MOST_CHILDREN = 8
"""The most processes that check bundles. Each takes about 40 MB, and the page that it decodes."""

IndexedDocuments = pl.DataFrame
"""A row for each document in `docIndex.xml`, sorted by `id`.

`id`, `parent`, `medium`, `collection` and `line` are Int64. `format` is String, in small letters, and so is
`gml_schema`, as it is written. What is missing or breaks the schema is NULL.
A document takes under 100 bytes here, so millions are held in memory.
"""
_FIELDS = ("dID", "pID", "mID", "dCf", "aFt", "gmlXsd")
_OnDisk = pl.DataFrame
"""A row for each document folder, with the fields of `CheckedDocument`."""
_ON_DISK = {
    "id": pl.Int64,
    "medium": pl.Int64,
    "collection": pl.Int64,
    "path": pl.String,
    "format": pl.String,
    "has_schema": pl.Boolean,
}
_AS_IN_THE_INDEX = {"medium": ("mID", "{}"), "collection": ("dCf", "docCollection{}"), "format": ("aFt", "{}")}
"""The element of `docIndex.xml` that holds each of these columns, and how it is written there."""


class DocumentSummary(NamedTuple):
    """What the other checks need to know of an AVID's documents."""

    indexed: IndexedDocuments | None
    """The documents in `docIndex.xml`, or None if it should be there and cannot be read."""
    any_on_disk: bool
    has_geodata: bool


def check_documents(
    avid: Avid, doc_index: Iterable[IndexPiece] | None, files: FileIndexCheck, capped: CappedFindings
) -> DocumentSummary:
    """Check the folders and the files in them, which are also given to `files`, and hold the index against them."""
    if doc_index is None and not avid.media_with("Documents"):
        return DocumentSummary(indexed=_as_frame(rows=[]), any_on_disk=False, has_geodata=False)
    indexed = _read_doc_index(doc_index, capped) if doc_index is not None else None
    on_disk = _check_folders(avid, files, capped)
    if indexed is not None:
        _check_parents(indexed, capped)
        _check_index_against_disk(avid, indexed, on_disk, capped)
    _note_formats(on_disk, capped)
    return DocumentSummary(indexed, any_on_disk=not on_disk.is_empty(), has_geodata=GML in on_disk["format"])


def _note_formats(on_disk: _OnDisk, capped: CappedFindings) -> None:
    counts = on_disk["format"].drop_nulls().value_counts().sort("format")
    if len(counts):
        formats = ", ".join(f"{count} {extension}" for extension, count in counts.iter_rows())
        capped.add(rules.DOCUMENT_FORMATS, "Documents", formats=formats)
    if GML in on_disk["format"]:
        capped.add(rules.GEODATA_NOT_EXAMINED, None)


# The folders


class _Collection(NamedTuple):
    number: int
    medium: int
    path: str


class _BundlePart(NamedTuple):
    """What must be in one bundle: all of a document, or one entry that belongs to none."""

    entries: list[Entry]
    document: DocumentFolder | None = None


def _check_folders(avid: Avid, files: FileIndexCheck, capped: CappedFindings) -> _OnDisk:
    parts = [pl.DataFrame(schema=_ON_DISK)]
    checked_bundles = map_in_processes(check_bundle, _bundles(avid, capped), _MOST_CHILDREN, if_one_dies=_died_on)
    with closing(checked_bundles):
        for checked in checked_bundles:
            capped.extend(checked.findings)
            files.add_on_disk(checked.md5_by_path.items())
            parts.append(pl.DataFrame(checked.documents, schema=_ON_DISK, orient="row"))
            avid.source.note_progress(checked.size)
    on_disk = pl.concat(parts)
    for document_id, path in on_disk.filter(~pl.col("id").is_first_distinct()).select("id", "path").iter_rows():
        capped.add(rules.REPEATED_DOCUMENT_ID.under("4.G.4"), path, id=document_id)
    return on_disk


def _died_on(bundle: DocumentBundle) -> CannotRun:
    first, last = bundle.entries[0].path, bundle.entries[-1].path
    return CannotRun(
        f"The process that checked {first} to {last} died. It may have run out of memory.",
        f"Processen, der kontrollerede {first} til {last}, gik ned. Den kan have manglet hukommelse.",
    )


def _bundles(avid: Avid, capped: CappedFindings) -> Iterator[DocumentBundle]:
    """All that the collections hold, in bundles. What is wrong with the collections is reported on the way."""
    entries: list[Entry] = []
    documents: list[DocumentFolder] = []
    size = 0
    for part in _bundle_parts(avid, capped):
        entries += part.entries
        size += sum(entry.size for entry in part.entries)
        if part.document:
            documents.append(part.document)
        if len(entries) >= _BUNDLE_ENTRIES or size >= _BUNDLE_BYTES:
            yield DocumentBundle(avid.source.root, entries, documents, capped.findings.fresh())
            entries, documents, size = [], [], 0
    if entries:
        yield DocumentBundle(avid.source.root, entries, documents, capped.findings.fresh())


def _bundle_parts(avid: Avid, capped: CappedFindings) -> Iterator[_BundlePart]:
    collections = []
    for medium in avid.media_with("Documents"):
        folder = avid.source.listing[on_medium(avid.media[medium], "Documents")]
        if folder.kind == "folder" and not avid.source.entries(folder.path):
            capped.add(rules.EMPTY_DOCUMENT_FOLDER.under("4.G.1"), folder.path)
        for entry in avid.source.entries(folder.path):
            number = _checked_number(entry, COLLECTION_NAME, "docCollection", "4.G.2", capped)
            if number:
                collections.append(_Collection(number, medium_number(medium), entry.path))
            elif entry.kind == "folder":
                yield from (_BundlePart([stray]) for stray in avid.source.walk(entry.path))
    collections.sort()
    _check_collection_numbers(collections, capped)
    for collection in collections:
        yield from _parts_of_collection(avid, collection, capped)


def _check_collection_numbers(collections: list[_Collection], capped: CappedFindings) -> None:
    """Check that the collections are numbered in one sequence, over all the media."""
    expected = 1
    for collection in collections:
        if collection.number < expected:
            capped.add(rules.REPEATED_COLLECTION, collection.path)
        elif collection.number > expected:
            capped.add(rules.MISSING_COLLECTION, "Documents", number=expected)
        expected = collection.number + 1
    if len(collections) > _MOST_COLLECTIONS:
        capped.add(rules.TOO_MANY_COLLECTIONS, "Documents", found=len(collections))


def _parts_of_collection(avid: Avid, collection: _Collection, capped: CappedFindings) -> Iterator[_BundlePart]:
    entries = sorted(avid.source.on_disk(collection.path), key=lambda entry: (len(entry.path), entry.path))
    if all(entry.kind == "side file" for entry in entries):
        capped.add(rules.EMPTY_DOCUMENT_FOLDER.under("4.G.3"), collection.path)
    document_count = 0
    for entry in entries:
        inside = avid.source.walk(entry.path) if entry.kind == "folder" else ()
        document_id = _checked_number(entry, DOCUMENT_NAME, "", "4.G.5", capped)
        if document_id:
            document_count += 1
            document = DocumentFolder(document_id, collection.medium, collection.number, entry.path)
            yield _BundlePart([entry, *inside], document)
        else:
            yield from (_BundlePart([stray]) for stray in chain([entry], inside))
    if document_count > COLLECTION_SIZE:
        capped.add(rules.TOO_MANY_DOCUMENTS.under("4.G.3"), collection.path, found=document_count)


def _checked_number(
    entry: Entry, nearly_right: re.Pattern[str], prefix: str, clause: str, capped: CappedFindings
) -> int | None:
    """The number in the name of a collection or a document. None, and a finding, if `entry` can be neither."""
    if entry.kind not in ("file", "folder"):  # The source reports links and side files.
        return None
    match = nearly_right.fullmatch(entry.name.lower())
    if not match or entry.kind == "file":
        capped.add(rules.FOREIGN_IN_DOCUMENTS.under(clause), entry.path)
        return None
    proper_name = prefix + match["number"]
    if entry.name != proper_name:
        capped.add(rules.DOCUMENT_NAME.under(clause), entry.path, name=proper_name)
    return int(match["number"])


# docIndex.xml


def _read_doc_index(pieces: Iterable[IndexPiece], capped: CappedFindings) -> IndexedDocuments | None:
    """The indexed documents, or None if the file is not XML. Of entries that have the same ID, the first is kept."""
    parts = [_as_frame([])]
    try:
        for piece in pieces:
            parts.append(_read_piece(piece, capped))
    except Unreadable as fault:
        fault.report(capped.findings)
        return None
    documents = pl.concat(parts).drop_nulls("id")
    is_first = documents["id"].is_first_distinct()
    report_indexed(rules.REPEATED_DOCUMENT_ID.under("4.C.6.b"), documents.filter(~is_first), capped)
    return documents.filter(is_first).sort("id")


def _read_piece(piece: IndexPiece, capped: CappedFindings) -> IndexedDocuments:
    rows: list[tuple[object, ...]] = []
    for fields, line in piece.entries():
        rows.append((*map(fields.token, _FIELDS), line))
        if fields.has("oFn") and not fields.token("oFn"):
            capped.add(rules.NO_ORIGINAL_FILE_NAME, DOC_INDEX.path, line, value=fields.token("dID"))
    return _as_frame(rows)


def _as_frame(rows: list[tuple[object, ...]]) -> IndexedDocuments:
    """The entries as a frame. Each row has a text for each of `_FIELDS`, which may be empty, and then its line."""
    texts = pl.DataFrame(rows, schema=[*((name, pl.String) for name in _FIELDS), ("line", pl.Int64)], orient="row")
    return texts.select(
        id=pl.col("dID").cast(pl.Int64, strict=False),
        parent=pl.col("pID").cast(pl.Int64, strict=False),
        medium=pl.col("mID").cast(pl.Int64, strict=False),
        collection=pl.col("dCf").str.strip_prefix("docCollection").cast(pl.Int64, strict=False),
        format=pl.col("aFt").str.to_lowercase().replace("", None),
        gml_schema=pl.col("gmlXsd").replace("", None),
        line="line",
    )


def _check_parents(documents: IndexedDocuments, capped: CappedFindings) -> None:
    """Check that each parent is in the index, and that no document is its own ancestor."""
    children = documents.drop_nulls("parent")
    if len(children):
        capped.add(rules.DOCUMENTS_WITH_PARENT, DOC_INDEX.path, found=len(children))
    orphans = children.join(documents.select(parent="id"), on="parent", how="anti").sort("line", "id")
    report_indexed(rules.UNKNOWN_PARENT_DOCUMENT, orphans, capped, parent="parent")
    hierarchy = DocumentHierarchy(documents["id"], documents["parent"])
    report_indexed(rules.DOCUMENT_CYCLE, documents[hierarchy.on_a_cycle()], capped)


def _check_index_against_disk(avid: Avid, indexed: IndexedDocuments, on_disk: _OnDisk, capped: CappedFindings) -> None:
    absent = indexed.join(on_disk, on="id", how="anti", maintain_order="left")
    report_indexed(rules.INDEXED_DOCUMENT_MISSING, absent, capped)
    unindexed = on_disk.join(indexed, on="id", how="anti", maintain_order="left")
    for document_id, path in unindexed.select("id", "path").iter_rows():
        capped.add(rules.UNINDEXED_DOCUMENT, path, id=document_id)

    in_one_place = on_disk.filter(pl.col("id").is_unique())  # Of two folders, nothing says which is meant.
    both = indexed.join(in_one_place, on="id", suffix="_found", maintain_order="left")
    for column, (element, spelling) in _AS_IN_THE_INDEX.items():
        differing = both.filter(pl.col(column) != pl.col(f"{column}_found"))
        for document_id, line, listed, found in differing.select("id", "line", column, f"{column}_found").iter_rows():
            details = {"element": element, "listed": spelling.format(listed), "found": spelling.format(found)}
            capped.add(rules.DOC_INDEX_DIFFERS, DOC_INDEX.path, line, id=document_id, **details)
    _check_gml_schemas(avid, both, capped)


def _check_gml_schemas(avid: Avid, documents: pl.DataFrame, capped: CappedFindings) -> None:
    """Check each `gmlXsd`. `documents` is `IndexedDocuments`, with `format_found` and `has_schema` from the disk."""
    local_names = [as_unicode(entry.name).lower() for entry in avid.source.entries(LOCAL_SCHEMAS)]
    schema = pl.col("gml_schema").str.to_lowercase()
    is_gml = pl.col("format_found") == GML
    names_a_schema = schema.is_not_null()
    schema_is_there = pl.when(schema == "1.xsd").then("has_schema").otherwise(schema.is_in(local_names))
    report_indexed(rules.GML_SCHEMA_NOT_NAMED, documents.filter(is_gml, ~names_a_schema), capped)
    report_indexed(rules.GML_SCHEMA_FOR_OTHER_FORMAT, documents.filter(~is_gml, names_a_schema), capped)
    without_schema = documents.filter(is_gml, names_a_schema, ~schema_is_there)
    report_indexed(rules.GML_SCHEMA_MISSING, without_schema, capped, name="gml_schema")


def report_indexed(rule: rules.Rule, documents: IndexedDocuments, capped: CappedFindings, **blanks: str) -> None:
    """Report each document at its line in `docIndex.xml`. `blanks` names the column for each blank but `id`."""
    for details in documents.select("line", "id", **blanks).iter_rows(named=True):
        capped.add(rule, DOC_INDEX.path, **details)


class DocumentHierarchy:
    """Documents and their parents, followed for all of them at once.

    A document goes by its *place* among the sorted IDs. Each round looks twice as far up as the one before: at the
    parent, the grandparent, four steps up, and so on. So a chain of a million takes twenty rounds.
    """

    def __init__(self, ids: pl.Series, parents: pl.Series) -> None:
        """Take the sorted `ids`, and in `parents` the ID of each one's parent, or NULL."""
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


def places_of(ids: pl.Series, sorted_ids: pl.Series) -> pl.Series:
    """UInt32: the place of each of `ids` among `sorted_ids`, or NULL. Both are Int64."""
    if sorted_ids.is_empty():
        return pl.repeat(None, len(ids), dtype=pl.UInt32, eager=True)
    nearest = sorted_ids.search_sorted(ids).clip(upper_bound=len(sorted_ids) - 1)
    return pl.select(pl.when(sorted_ids[nearest] == ids).then(nearest)).to_series()
