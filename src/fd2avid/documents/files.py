"""The files in one document's folder. They have one format, and are numbered from 1: `1.tif`, `2.tif` (4.E)."""

import re

from fd2avid.documents.formats import FORMATS, check_format
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.storage.source import Entry, Source

_PROPER_EXTENSIONS = {"tiff": "tif", "wave": "wav", "mpeg": "mpg", "mp4": "mpg"}
_NUMBERED_NAME = re.compile(r"(?P<number>[0-9]{1,12})(?:\.[^.]*)?$")  # 1.tif, 001.docx or 1


def check_files(source: Source, document: Entry, findings: Findings) -> dict[str, str]:
    """Check a document's files. Returns the name that each must have in an AVID, by its path."""
    entries = source.entries(document.path)
    files = _files_of_document(entries)
    for entry in sorted(set(entries) - set(files)):
        report_foreign(source, entry, findings)

    formats = sorted({_extension(file) for file in files if _has_permitted_format(file)})
    is_in_sequence = _is_in_sequence(files)
    if len(formats) > 1:
        findings.add(rules.MIXED_FORMATS, document.path, formats=", ".join(formats))
    elif not is_in_sequence and all(_has_permitted_format(file) for file in files):
        findings.add(rules.DOCUMENT_FILE_NUMBERS, document.path)
    elif entries and not files:
        findings.add(rules.DOCUMENT_MISSING, document.path, id=document.name)

    names = {}
    for number, file in enumerate(files, 1):
        if file.kind != "file":  # A link holds its place in the sequence, and the source reports it.
            continue
        if not _has_permitted_format(file):
            findings.add(rules.DOCUMENT_FORMAT, file.path, extension=_extension(file))
            continue
        check_format(source, file.path, _extension(file), findings)
        name = _proper_name(file, number)
        if is_in_sequence:
            expect_name(file, name, findings)
        names[file.path] = name
    return names


def expect_name(entry: Entry, name: str, findings: Findings) -> None:
    """Report a file or folder that an AVID must have under another name."""
    if entry.name != name:
        findings.add(rules.DOCUMENT_NAME, entry.path, name=name)


def report_foreign(source: Source, entry: Entry, findings: Findings) -> None:
    """Report what does not belong where it lies. That is graver if it is, or holds, what could be a document."""
    if any(_has_permitted_format(file) for file in [entry, *source.files(entry.path)]):
        findings.add(rules.MISPLACED_DOCUMENT, entry.path)
    else:
        findings.add(rules.STRAY_AMONG_DOCUMENTS, entry.path, name=entry.name)


def proper_extension(extension: str) -> str:
    """As the order spells it: `tif` for `TIFF`."""
    small = extension.lower()
    return _PROPER_EXTENSIONS.get(small, small)


def _files_of_document(entries: list[Entry]) -> list[Entry]:
    """By number, those that have a number or a permitted format. If none has, every file is taken for the document."""
    files = []
    for entry in entries:
        looks_the_part = _has_permitted_format(entry) or _number(entry) is not None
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


def _has_permitted_format(entry: Entry) -> bool:
    return _extension(entry) in FORMATS


def _extension(entry: Entry) -> str:
    """Empty if there is none."""
    _, full_stop, extension = entry.name.rpartition(".")
    return proper_extension(extension) if full_stop else ""


def _number(entry: Entry) -> int | None:
    match = _NUMBERED_NAME.match(entry.name)
    return int(match["number"]) if match else None
