"""The media, and what may be where on them (4.B, 4.D)."""

import re
from collections.abc import Sequence

from fd2avid.avid.package import FIRST_FOLDERS, SPREAD_FOLDERS, Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order.archive_index import PACKAGE_ID
from fd2avid.order.schemas.sets import NAMES

_MEDIUM_NAME = re.compile(rf"{PACKAGE_ID}\.(?P<number>[1-9][0-9]*)")
_INDEX_FILES = {name.replace(".xsd", ".xml") for name in NAMES if "Index" in name}


def check_media(avid: Avid, findings: Findings) -> None:
    """Check the media's names and numbers, and the folders at the top of each."""
    avid.source.report_oddities(findings)
    numbers = set()
    numbers_with_tables = []
    for name, root in avid.media.items():
        number = _check_medium_name(name, root, findings)
        numbers.add(number)
        _check_top_of_medium(avid, root, findings)
        if _has_tables(avid, root):
            numbers_with_tables.append(number)

    missing_numbers = set(range(1, len(numbers) + 1)) - numbers
    if missing_numbers:
        findings.add(rules.MISSING_MEDIUM, number=min(missing_numbers))
    for folder in FIRST_FOLDERS:
        if folder not in avid.source.listing:
            findings.add(rules.MISSING_FOLDER, folder)
    if not numbers_with_tables:
        findings.add(rules.MISSING_FOLDER, "Tables")
    _check_indices_folder(avid, findings)
    if len(avid.media) > 1 and numbers_with_tables:
        findings.add(rules.TABLES_ON_MEDIA, numbers=", ".join(map(str, numbers_with_tables)))
    _note_documents(avid, findings)


def _check_medium_name(name: str, root: str, findings: Findings) -> int:
    """The medium's number. One with a wrong name is taken for the first."""
    if match := _MEDIUM_NAME.fullmatch(name):
        return int(match["number"])
    findings.add(rules.MEDIUM_NAME, root or None, name=name)
    return 1


def _check_top_of_medium(avid: Avid, root: str, findings: Findings) -> None:
    is_first_medium = root == ""
    allowed = SPREAD_FOLDERS + FIRST_FOLDERS if is_first_medium else SPREAD_FOLDERS
    for entry in avid.source.entries(root):
        if entry.kind == "file" or (entry.kind == "folder" and entry.name not in allowed):
            findings.add(rules.MISPLACED_IN_AVID, entry.path, name=entry.name)


def _has_tables(avid: Avid, root: str) -> bool:
    return any(entry.name == "Tables" and entry.kind != "file" for entry in avid.source.entries(root))


def _check_indices_folder(avid: Avid, findings: Findings) -> None:
    for entry in avid.source.entries("Indices"):
        if entry.name not in _INDEX_FILES or entry.kind == "folder":
            findings.add(rules.MISPLACED_IN_AVID, entry.path, name=entry.name)


def _note_documents(avid: Avid, findings: Findings) -> None:
    """Files under `Documents` are held against `fileIndex.xml` only, and the result must say so."""
    names: list[str] = []
    for collection in avid.entries_on_all_media("Documents"):
        names.extend(file.name for file in avid.source.files(collection.path))
    if names:
        findings.add(rules.DOCUMENTS_NOT_EXAMINED)
    if any(name.lower().endswith(".gml") for name in names):
        findings.add(rules.GEODATA_NOT_EXAMINED)


def check_table_folders(avid: Avid, tables: Sequence[Table], findings: Findings) -> None:
    """Check that each folder under `Tables` is that of a table, and holds only its file and its schema."""
    listed = {table.folder for table in tables}
    for folder in avid.entries_on_all_media("Tables"):
        is_on_an_earlier_medium = avid.table_folder(folder.name) != folder
        if folder.name not in listed or is_on_an_earlier_medium:
            findings.add(rules.UNLISTED_TABLE, folder.path)
            continue
        allowed = {f"{folder.name}.{extension}" for extension in ("xml", "XML", "xsd", "XSD")}
        for entry in avid.source.entries(folder.path):
            if entry.kind == "folder" or entry.name not in allowed:
                findings.add(rules.FOREIGN_TABLE_FILE, entry.path, name=entry.name)
