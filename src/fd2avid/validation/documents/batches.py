"""Walking through `Documents`, and dealing out what it holds in batches (4.G.1 to 4.G.5).

Documents/docCollection1/7/1.tif
          a collection   |  one of the document's files, numbered from 1
                         a document, by its ID in docIndex.xml
"""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from fd2avid.avid.media import medium_number
from fd2avid.avid.package import Avid, on_medium
from fd2avid.documents.folders import COLLECTION_NAME, COLLECTION_SIZE, DOCUMENT_NAME
from fd2avid.findings import rules
from fd2avid.storage.source import Entry
from fd2avid.validation.documents.batch import Batch, DocumentFolder
from fd2avid.validation.quota import Quota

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
