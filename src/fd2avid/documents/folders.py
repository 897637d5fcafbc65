"""The folders of `ContextDocumentation`, held against their index, and the files in each document's folder (4.E).

ContextDocumentation/docCollection1/7/1.tif
                     a collection   |  one of the document's files, which have one format and are numbered from 1
                                    a document, by its ID in contextDocumentationIndex.xml
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fd2avid.documents.formats import FORMATS, check_format, format_to_convert
from fd2avid.documents.images.pillow_process import sharing_a_child
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import children, is_true, text
from fd2avid.storage.source import Entry, Source

_PROPER_EXTENSIONS = {"tiff": "tif", "wave": "wav", "mpeg": "mpg", "mp4": "mpg"}
_NUMBERED_NAME = re.compile(r"(?P<number>[0-9]{1,12})(?:\.[^.]*)?$")  # 1.tif, 001.docx or 1

FOLDER = "ContextDocumentation"
COLLECTION_SIZE = 10_000
"""The most documents in a collection (4.E.2, 4.G.3)."""
# These take in what is nearly right, such as `DocCollection01`, since an AVID can be given the proper name.
DOCUMENT_NAME = re.compile("0*(?P<number>[1-9][0-9]{0,11})")
COLLECTION_NAME = re.compile("doccollection" + DOCUMENT_NAME.pattern)

_IndexLines = dict[str, int | None]
"""The line of each document in the index, by its ID."""


class DocumentFile(NamedTuple):
    """A file of a context document."""

    path: str
    target: str
    """The file's path in an AVID."""
    format_to_convert: str | None = None
    """The file's format, if a decision is to make a TIFF file of it. It has then not been checked."""


class _NumberedFolder(NamedTuple):
    number: int
    entry: Entry


@sharing_a_child()
def read_documents(
    source: Source, folder: str, index: IndexFile | None, findings: Findings, *, may_convert: bool = False
) -> list[DocumentFile]:
    """Check the documents in `folder`, and list their files. `index` is None if it could not be read."""
    index_lines = _read_index(index, findings) if index else {}
    faults_before = findings.faults
    files = []
    paths_by_id: dict[str, str] = {}
    for collection_number, collection in enumerate(_collections(source, folder, findings), 1):
        collection_name = f"docCollection{collection_number}"
        _expect_name(collection, collection_name, findings)
        for document_id, document in _documents(source, collection, index_lines, findings):
            _expect_name(document, document_id, findings)
            if document_id in paths_by_id:
                findings.add(rules.REPEATED_DOCUMENT_ID, document.path, id=document_id)
            else:
                paths_by_id[document_id] = document.path
            target = f"{FOLDER}/{collection_name}/{document_id}"
            files += _check_files(source, document, target, may_convert, findings)

    if index:
        may_hide_documents = any(entry.kind == "link" for entry in source.entries(folder))
        if not may_hide_documents:
            _report_missing(index, index_lines, paths_by_id, findings)
        _report_not_indexed(index_lines, paths_by_id, findings)
    if not paths_by_id and not index_lines and findings.faults == faults_before:
        findings.add(rules.NO_DOCUMENTS, folder)
    return files


def _read_index(index: IndexFile, findings: Findings) -> _IndexLines:
    lines: _IndexLines = {}
    for document in children(index.root, "document"):
        document_id = text(document, "documentID")
        if document_id in lines:
            findings.add(rules.REPEATED_DOCUMENT_ID, index.path, document.sourceline, id=document_id)
        else:
            lines[document_id] = document.sourceline
        for category in children(document, "documentCategory"):
            if not any(is_true(flag.text) for flag in category.iter()):
                findings.add(rules.DOCUMENT_WITHOUT_CATEGORY, index.path, category.sourceline, id=document_id)
    return lines


def _collections(source: Source, folder: str, findings: Findings) -> Iterator[Entry]:
    """The collections in the order of their numbers. An empty one counts only if it is the only one."""
    collections = _numbered_folders(source, folder, COLLECTION_NAME, findings)
    for _, collection in collections:
        if len(collections) == 1 or source.entries(collection.path):
            yield collection
        elif collection.kind == "folder":
            _report_foreign(source, collection, findings)


def _documents(
    source: Source, collection: Entry, index_lines: _IndexLines, findings: Findings
) -> Iterator[tuple[str, Entry]]:
    """Each document's ID and folder. An empty folder is no document."""
    documents = _numbered_folders(source, collection.path, DOCUMENT_NAME, findings)
    if len(documents) > COLLECTION_SIZE:
        findings.add(rules.TOO_MANY_DOCUMENTS, collection.path, found=len(documents))
    for number, document in documents:
        document_id = str(number)
        is_empty = document.kind == "folder" and not source.entries(document.path)
        if not is_empty:
            yield document_id, document
        elif document_id not in index_lines:  # One that the index names is reported as missing.
            findings.add(rules.STRAY_AMONG_DOCUMENTS, document.path, name=document.name)


def _numbered_folders(
    source: Source, folder: str, name_pattern: re.Pattern[str], findings: Findings
) -> list[_NumberedFolder]:
    """The subfolders whose names match, in the order of their numbers. Anything else there is reported."""
    numbered = []
    for entry in source.entries(folder):
        match = name_pattern.fullmatch(entry.name.lower())
        if match and entry.kind != "file":
            numbered.append(_NumberedFolder(int(match["number"]), entry))
        elif entry.kind != "link":  # The source reports every link.
            _report_foreign(source, entry, findings)
    return sorted(numbered)


def _report_missing(index: IndexFile, lines: _IndexLines, paths_by_id: dict[str, str], findings: Findings) -> None:
    for document_id, line in lines.items():
        if document_id not in paths_by_id:
            findings.add(rules.DOCUMENT_MISSING, index.path, line, id=document_id)


def _report_not_indexed(lines: _IndexLines, paths_by_id: dict[str, str], findings: Findings) -> None:
    for document_id, path in paths_by_id.items():
        if document_id not in lines:
            findings.add(rules.DOCUMENT_NOT_INDEXED, path, id=document_id)


def _check_files(
    source: Source, document: Entry, target: str, may_convert: bool, findings: Findings
) -> list[DocumentFile]:
    """Check a document's files, and list them. `target` is the document's folder in an AVID."""
    entries = source.entries(document.path)
    files = _files_of_document(entries)
    for entry in sorted(set(entries) - set(files)):
        _report_foreign(source, entry, findings)

    to_convert = {file: format_to_convert(source, file.path) for file in files if may_convert and file.kind == "file"}
    extensions = ["tif" if to_convert.get(file) else _extension(file) for file in files]
    formats = sorted(FORMATS.keys() & extensions)
    is_in_sequence = _is_in_sequence(files)
    if len(formats) > 1:
        findings.add(rules.MIXED_FORMATS, document.path, formats=", ".join(formats))
    elif not is_in_sequence and all(extension in FORMATS for extension in extensions):
        findings.add(rules.DOCUMENT_FILE_NUMBERS, document.path)
    elif entries and not files:
        findings.add(rules.DOCUMENT_MISSING, document.path, id=document.name)

    listed = []
    for number, file in enumerate(files, 1):
        if file.kind != "file":  # A link holds its place in the sequence, and the source reports it.
            continue
        if found := to_convert.get(file):
            listed.append(DocumentFile(file.path, f"{target}/{number}.tif", found))
            continue
        if not has_permitted_format(file):
            findings.add(rules.DOCUMENT_FORMAT, file.path, extension=_extension(file))
            continue
        check_format(source, file.path, _extension(file), findings)
        name = _proper_name(file, number)
        if is_in_sequence:
            _expect_name(file, name, findings)
        listed.append(DocumentFile(file.path, f"{target}/{name}"))
    return listed


def _expect_name(entry: Entry, name: str, findings: Findings) -> None:
    """Report a file or folder that an AVID must have under another name."""
    if entry.name != name:
        findings.add(rules.DOCUMENT_NAME, entry.path, name=name)


def _report_foreign(source: Source, entry: Entry, findings: Findings) -> None:
    """Report what does not belong where it lies. That is graver if it is, or holds, what could be a document."""
    if any(has_permitted_format(file) for file in [entry, *source.files(entry.path)]):
        findings.add(rules.MISPLACED_DOCUMENT, entry.path)
    else:
        findings.add(rules.STRAY_AMONG_DOCUMENTS, entry.path, name=entry.name)


def proper_extension(extension: str) -> str:
    """An extension as the order spells it: `tif` for `TIFF`."""
    small = extension.lower()
    return _PROPER_EXTENSIONS.get(small, small)


def _files_of_document(entries: list[Entry]) -> list[Entry]:
    """The entries that have a number or a permitted format, by number. If none has, every file is taken."""
    files = []
    for entry in entries:
        looks_the_part = has_permitted_format(entry) or _number(entry) is not None
        if looks_the_part and entry.kind != "folder":
            files.append(entry)
    if not files:
        files = [entry for entry in entries if entry.kind == "file"]
    return sorted(files, key=lambda file: _number(file) or 0)


def _is_in_sequence(files: list[Entry]) -> bool:
    """Whether the files' order is certain: they are numbered from 1, or there is just one and it has no number."""
    numbers = [_number(file) for file in files]
    return numbers == [None] or numbers == list(range(1, len(files) + 1))


def _proper_name(file: Entry, number: int) -> str:
    extension = _extension(file)
    if file.name == f"{number}.{extension.upper()}":  # fileIndex.xsd allows an extension in capitals too.
        return file.name
    return f"{number}.{extension}"


def has_permitted_format(entry: Entry) -> bool:
    return _extension(entry) in FORMATS


def _extension(entry: Entry) -> str:
    """The entry's proper extension, or an empty text if it has none."""
    _, full_stop, extension = entry.name.rpartition(".")
    return proper_extension(extension) if full_stop else ""


def _number(entry: Entry) -> int | None:
    match = _NUMBERED_NAME.match(entry.name)
    return int(match["number"]) if match else None
