"""The media of an AVID, and what may be where on them (4.B, 4.D)."""

import re
from collections.abc import Sequence

from fd2avid.avid.package import FIRST_FOLDERS, SPREAD_FOLDERS, Avid, composed, medium_number
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order.archive_index import PACKAGE_ID
from fd2avid.order.schemas import NAMES

_MEDIUM_NAME = re.compile(rf"{PACKAGE_ID}\.[1-9][0-9]*")
_INDEX_FILES = {name.replace(".xsd", ".xml") for name in NAMES if "Index" in name}


def check_media(avid: Avid, findings: Findings) -> None:
    """Check the media's names and numbers, and the folders at the top of each."""
    avid.source.report_oddities(findings)
    _check_media_names(avid, findings)
    check_media_are_there(avid, findings)
    for root in avid.media.values():
        _check_top_of_medium(avid, root, findings)
    for folder in FIRST_FOLDERS:
        if folder not in avid.source.listing:
            findings.add(rules.MISSING_FOLDER, folder)
    if not avid.media_with("Tables"):
        findings.add(rules.MISSING_FOLDER, "Tables")
    _check_indices_folder(avid, findings)
    for folder, rule in (("Tables", rules.TABLES_ON_MEDIA), ("Documents", rules.DOCUMENTS_ON_MEDIA)):
        numbers = [str(medium_number(name)) for name in avid.media_with(folder)]
        if numbers and len(avid.media) > 1:
            findings.add(rule, numbers=", ".join(numbers))


def _check_media_names(avid: Avid, findings: Findings) -> None:
    numbers = set()
    for name, root in avid.media.items():
        number = medium_number(name)
        if not _MEDIUM_NAME.fullmatch(composed(name)):
            findings.add(rules.MEDIUM_NAME, root or None, name=name)
        elif number in numbers:
            findings.add(rules.REPEATED_MEDIUM, root, number=number)
        numbers.add(number)


def check_media_are_there(avid: Avid, findings: Findings) -> None:
    """Check that no medium is a link, and that none is missing before the last."""
    for name in avid.linked_media:
        findings.add(rules.LINK_OR_SPECIAL_FILE, f"../{name}")
    numbers = set(map(medium_number, avid.media))
    missing_numbers = set(range(1, len(numbers) + 1)) - numbers
    if missing_numbers:
        findings.add(rules.MISSING_MEDIUM, number=min(missing_numbers))


def _check_top_of_medium(avid: Avid, root: str, findings: Findings) -> None:
    is_first_medium = root == ""
    allowed = SPREAD_FOLDERS + FIRST_FOLDERS if is_first_medium else SPREAD_FOLDERS
    for entry in avid.source.entries(root):
        if entry.kind == "file" or (entry.kind == "folder" and entry.name not in allowed):
            findings.add(rules.MISPLACED_IN_AVID, entry.path, name=entry.name)
    if not is_first_medium and not avid.source.entries(root):
        findings.add(rules.EMPTY_MEDIUM, root)


def _check_indices_folder(avid: Avid, findings: Findings) -> None:
    for entry in avid.source.entries("Indices"):
        if entry.name not in _INDEX_FILES or entry.kind == "folder":
            findings.add(rules.MISPLACED_IN_AVID, entry.path, name=entry.name)


def check_table_folders(avid: Avid, tables: Sequence[Table], findings: Findings) -> None:
    """Check that each folder under `Tables` is that of a table, and holds only its file and its schema."""
    listed = {table.folder for table in tables}
    for folder in avid.entries_on_all_media("Tables"):
        is_on_an_earlier_medium = avid.table_folder(folder.name) != folder
        if folder.name not in listed or is_on_an_earlier_medium:
            findings.add(rules.UNLISTED_TABLE, folder.path)
            continue
        not_yet_met = {f"{folder.name}.xml", f"{folder.name}.xsd"}
        for entry in reversed(avid.source.entries(folder.path)):  # Of two, the one in small letters is the table's.
            name = entry.name.replace(".XML", ".xml").replace(".XSD", ".xsd")
            if entry.kind == "folder" or name not in not_yet_met:
                findings.add(rules.FOREIGN_TABLE_FILE, entry.path, name=entry.name)
            not_yet_met.discard(name)
