"""Checking a bundle of documents: the files in each folder (4.G.5 to 4.G.8), and their formats (5.E, 5.F).

This may run in a child process. So all that goes in and out can be pickled, and polars is not imported.
"""

import re
from pathlib import Path
from typing import NamedTuple

from fd2avid.documents.folders import proper_extension
from fd2avid.documents.formats import FORMATS, check_format, check_starts_as_xml
from fd2avid.documents.images.pillow_process import sharing_a_child
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import as_unicode
from fd2avid.model import limits
from fd2avid.storage.source import Entry, FolderPart, Source

GML = "gml"
_SCHEMA = "xsd"
_PERMITTED = (*FORMATS, GML, _SCHEMA)  # 4.G.7, 4.G.8
_FILE_NAME = re.compile(r"0*(?P<number>[1-9][0-9]{0,11})\.(?P<extension>[^.]+)")  # 1.tif, or nearly right as 01.Tif


class DocumentFolder(NamedTuple):
    """Where a document lies."""

    id: int
    medium: int
    collection: int
    path: str


class DocumentBundle(NamedTuple):
    """Some of what the collections hold, to be checked in one go."""

    root: Path
    """The AVID's first medium."""
    entries: list[Entry]
    documents: list[DocumentFolder]
    """The documents whose folders and files are among the entries."""
    findings: Findings
    """An empty collection of findings, with the run's settings."""


class CheckedDocument(NamedTuple):
    """A document that is on disk."""

    id: int
    medium: int
    collection: int
    path: str
    format: str | None
    """The extension of the document's files, in small letters. None unless they share one that is permitted."""
    has_schema: bool
    """Whether a GML schema lies in the document's folder."""


class CheckedBundle(NamedTuple):
    """What was found in a `DocumentBundle`."""

    findings: tuple[Finding, ...]
    documents: list[CheckedDocument]
    md5_by_path: dict[str, str | None]
    """The MD5, in capitals, of every entry but the folders. It is None for what is no regular file."""
    size: int
    """The bytes of all the bundle's files."""


class _NumberedFile(NamedTuple):
    number: int
    extension: str
    entry: Entry


def check_bundle(bundle: DocumentBundle) -> CheckedBundle:
    """Check the bundle's documents, and take the MD5 of all its files."""
    source = FolderPart(bundle.root, bundle.entries)
    findings = bundle.findings
    source.report_oddities(findings)
    documents = []
    md5_by_path: dict[str, str | None] = {}
    try:
        with sharing_a_child():
            for folder in bundle.documents:
                documents.append(_check_document(source, folder, findings))
        for entry in bundle.entries:
            if entry.kind != "folder":
                md5_by_path[entry.path] = source.md5(entry.path) if entry.kind == "file" else None
    except Unreadable as fault:  # A file has gone since it was listed.
        fault.report(findings)
    return CheckedBundle(findings.all(), documents, md5_by_path, sum(entry.size for entry in bundle.entries))


def _check_document(source: Source, folder: DocumentFolder, findings: Findings) -> CheckedDocument:
    entries = source.entries(folder.path)
    if not entries:
        findings.add(rules.EMPTY_DOCUMENT_FOLDER, folder.path)
    named = [file for entry in entries if (file := _checked_name(entry, findings))]
    for file in named:
        if file.entry.kind == "file":
            _check_content(source, file, findings)

    schemas = [file for file in named if file.extension == _SCHEMA]
    files = [file for file in named if file.extension != _SCHEMA]
    formats = sorted({file.extension for file in files})
    if len(formats) > 1:
        findings.add(rules.MIXED_FORMATS.under("4.G.5"), folder.path, formats=", ".join(formats))
    elif formats == [GML] and len(files) > 1:
        findings.add(rules.SEVERAL_GML_FILES, folder.path)
    elif len(named) == len(entries) and not (_is_in_sequence(files) and _is_in_sequence(schemas)):
        findings.add(rules.DOCUMENT_FILE_NUMBERS.under("4.G.6"), folder.path)
    if GML not in formats:
        for schema in schemas:
            findings.add(rules.SCHEMA_WITHOUT_GML, schema.entry.path)
    place = folder._replace(path=as_unicode(folder.path))
    return CheckedDocument(*place, format=formats[0] if len(formats) == 1 else None, has_schema=bool(schemas))


def _checked_name(entry: Entry, findings: Findings) -> _NumberedFile | None:
    """The entry's number and extension. None, and a finding, unless it is named nearly as a document's file."""
    match = _FILE_NAME.fullmatch(entry.name)
    if not match or entry.kind == "folder":
        findings.add(rules.FOREIGN_IN_DOCUMENTS.under("4.G.6"), entry.path)
        return None
    number = match["number"]
    extension = proper_extension(match["extension"])
    if extension not in _PERMITTED:
        findings.add(rules.DOCUMENT_FORMAT.under("4.G.8"), entry.path, extension=extension)
        return None
    # fileIndex.xsd allows an extension in capitals too.
    if entry.name not in (f"{number}.{extension}", f"{number}.{extension.upper()}"):
        findings.add(rules.DOCUMENT_NAME.under("4.G.6"), entry.path, name=f"{number}.{extension}")
    return _NumberedFile(int(number), extension, entry)


def _is_in_sequence(files: list[_NumberedFile]) -> bool:
    return sorted(file.number for file in files) == list(range(1, len(files) + 1))


def _check_content(source: Source, file: _NumberedFile, findings: Findings) -> None:
    path = file.entry.path
    if file.extension in FORMATS:
        check_format(source, path, file.extension, findings)
    else:
        check_starts_as_xml(source, path, file.extension, findings)
    if file.extension == GML and file.entry.size > limits.GML_BYTES:
        findings.add(rules.GML_TOO_LARGE, path)
