"""The folders of `ContextDocumentation`, held against their index (4.E)."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.documents.formats import FORMATS, check_format
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import children, is_true, text
from fd2avid.storage.source import Entry, Source

FOLDER = "ContextDocumentation"
_COLLECTION_SIZE = 10_000  # 4.E.2
_SYNONYMS = {"tiff": "tif", "wave": "wav", "mpeg": "mpg", "mp4": "mpg"}


class DocumentFile(NamedTuple):
    path: str
    target: str
    """Its path in an AVID."""


def read_documents(source: Source, folder: str, index: IndexFile | None, findings: Findings) -> list[DocumentFile]:
    indexed = _indexed(index, findings) if index else None
    faults = findings.faults
    files: list[DocumentFile] = []
    found: dict[str, str] = {}
    for number, collection in enumerate(_collections(source, folder, findings), 1):
        _expect_name(collection, f"docCollection{number}", findings)
        documents = _numbered(source, collection.path, "", findings)
        if len(documents) > _COLLECTION_SIZE:
            findings.add(rules.TOO_MANY_DOCUMENTS, collection.path, found=len(documents))
        for document_id, document in documents:
            if document.kind == "folder" and not source.entries(document.path):
                if indexed is None or str(document_id) not in indexed:
                    findings.add(rules.STRAY_AMONG_DOCUMENTS, document.path, name=document.name)
                continue
            _expect_name(document, str(document_id), findings)
            if found.setdefault(str(document_id), document.path) != document.path:
                findings.add(rules.REPEATED_DOCUMENT_ID, document.path, id=document_id)
            target = f"{FOLDER}/docCollection{number}/{document_id}"
            files += [DocumentFile(path, f"{target}/{name}") for path, name in _files(source, document, findings)]
    if index and indexed is not None:
        hidden = any(entry.kind == "link" for entry in source.entries(folder))
        for missing in (name for name in indexed if name not in found and not hidden):
            findings.add(rules.DOCUMENT_MISSING, index.path, indexed[missing], id=missing)
        for extra in (name for name in found if name not in indexed):
            findings.add(rules.DOCUMENT_NOT_INDEXED, found[extra], id=extra)
    if not found and not indexed and findings.faults == faults:
        findings.add(rules.NO_DOCUMENTS, folder)
    return files


def _indexed(index: IndexFile, findings: Findings) -> dict[str, int | None]:
    """The line of each document ID."""
    lines: dict[str, int | None] = {}
    for document in children(index.root, "document"):
        document_id = text(document, "documentID")
        if document_id in lines:
            findings.add(rules.REPEATED_DOCUMENT_ID, index.path, document.sourceline, id=document_id)
        lines.setdefault(document_id, document.sourceline)
        for category in children(document, "documentCategory"):
            if not any(is_true(flag.text) for flag in category.iter()):
                findings.add(rules.DOCUMENT_WITHOUT_CATEGORY, index.path, category.sourceline, id=document_id)
    return lines


def _collections(source: Source, folder: str, findings: Findings) -> Iterator[Entry]:
    collections = _numbered(source, folder, "doccollection", findings)
    for _, collection in collections:
        if len(collections) == 1 or source.entries(collection.path):
            yield collection
        elif collection.kind == "folder":
            _report_foreign(source, collection, findings)


def _numbered(source: Source, folder: str, prefix: str, findings: Findings) -> list[tuple[int, Entry]]:
    """The subfolders that are named `prefix` and a number. Anything else there is reported."""
    numbered = []
    for entry in source.entries(folder):
        match = re.fullmatch(rf"{prefix}0*([1-9][0-9]{{0,11}})", entry.name.lower())
        if match and entry.kind != "file":
            numbered.append((int(match[1]), entry))
        elif entry.kind != "link":
            _report_foreign(source, entry, findings)
    return sorted(numbered)


def _report_foreign(source: Source, entry: Entry, findings: Findings) -> None:
    if any(_extension(file) in FORMATS for file in [entry, *source.files(entry.path)]):
        findings.add(rules.MISPLACED_DOCUMENT, entry.path)
    else:
        findings.add(rules.STRAY_AMONG_DOCUMENTS, entry.path, name=entry.name)


def _files(source: Source, document: Entry, findings: Findings) -> list[tuple[str, str]]:
    """A document's files, each with the name that it must have."""
    entries = source.entries(document.path)
    own = [e for e in entries if e.kind != "folder" and (_extension(e) in FORMATS or _number(e) is not None)]
    own = own or [entry for entry in entries if entry.kind == "file"]
    for entry in sorted(set(entries) - set(own)):
        _report_foreign(source, entry, findings)
    own.sort(key=lambda entry: _number(entry) or 0)
    extensions = sorted({_extension(entry) for entry in own} & FORMATS.keys())
    numbers = [_number(entry) for entry in own]
    in_order = numbers in ([None], list(range(1, len(own) + 1)))
    if len(extensions) > 1:
        findings.add(rules.MIXED_FORMATS, document.path, formats=", ".join(extensions))
    elif not in_order and all(_extension(entry) in FORMATS for entry in own):
        findings.add(rules.DOCUMENT_FILE_NUMBERS, document.path)
    elif not own and entries:
        findings.add(rules.DOCUMENT_MISSING, document.path, id=document.name)
    files = []
    for number, entry in enumerate(own, 1):
        extension = _extension(entry)
        if entry.kind == "file" and extension not in FORMATS:
            findings.add(rules.DOCUMENT_FORMAT, entry.path, extension=extension)
        elif entry.kind == "file":
            check_format(source, entry.path, extension, findings)
            # fileIndex.xsd allows an extension in capitals too.
            name = entry.name if entry.name == f"{number}.{extension.upper()}" else f"{number}.{extension}"
            if in_order:
                _expect_name(entry, name, findings)
            files.append((entry.path, name))
    return files


def _expect_name(entry: Entry, name: str, findings: Findings) -> None:
    if entry.name != name:
        findings.add(rules.DOCUMENT_NAME, entry.path, name=name)


def _extension(entry: Entry) -> str:
    extension = entry.name.rpartition(".")[2].lower() if "." in entry.name else ""
    return _SYNONYMS.get(extension, extension)


def _number(entry: Entry) -> int | None:
    match = re.match(r"([0-9]{1,12})(?:\.[^.]*)?$", entry.name)
    return int(match[1]) if match else None
