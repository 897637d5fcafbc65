"""Media and folders (4.B, 4.D), and the files against `fileIndex.xml` (4.C.2)."""

import re
from collections.abc import Sequence

from fd2avid.avid.index_reader import index_path, read_file_index
from fd2avid.avid.package import FIRST_FOLDERS, SPREAD_FOLDERS, Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order.archive_index import PACKAGE_ID
from fd2avid.order.index_files import IndexFile
from fd2avid.order.schemas.sets import NAMES

_INDEX_FILES = {name.replace(".xsd", ".xml") for name in NAMES if "Index" in name}


def check_media(avid: Avid, findings: Findings) -> None:
    source = avid.source
    source.report_oddities(findings)
    numbers, with_tables = set(), []
    for name, root in avid.media.items():
        match = re.fullmatch(rf"{PACKAGE_ID}\.([1-9][0-9]*)", name)
        if not match:
            findings.add(rules.MEDIUM_NAME, root or None, name=name)
        numbers.add(number := int(match[1]) if match else 1)
        for entry in source.entries(root):
            allowed = SPREAD_FOLDERS + (FIRST_FOLDERS if not root else ())
            if entry.kind == "file" or (entry.kind == "folder" and entry.name not in allowed):
                findings.add(rules.MISPLACED_IN_AVID, entry.path, name=entry.name)
            elif entry.name == "Tables":
                with_tables.append(str(number))
    if gap := next((number for number in range(1, len(numbers) + 1) if number not in numbers), None):
        findings.add(rules.MISSING_MEDIUM, number=gap)
    for folder in (*FIRST_FOLDERS, "Tables"):
        if not (with_tables if folder == "Tables" else folder in source.listing):
            findings.add(rules.MISSING_FOLDER, folder)
    for entry in source.entries("Indices"):
        if entry.name not in _INDEX_FILES or entry.kind == "folder":
            findings.add(rules.MISPLACED_IN_AVID, entry.path, name=entry.name)
    if len(avid.media) > 1 and with_tables:
        findings.add(rules.TABLES_ON_MEDIA, numbers=", ".join(with_tables))
    documents = [file.name for entry in avid.spread("Documents") for file in source.files(entry.path)]
    if documents:
        findings.add(rules.DOCUMENTS_NOT_EXAMINED)
    if any(name.lower().endswith(".gml") for name in documents):
        findings.add(rules.GEODATA_NOT_EXAMINED)


def check_table_folders(avid: Avid, tables: Sequence[Table], findings: Findings) -> None:
    listed = {table.folder for table in tables}
    for folder in avid.spread("Tables"):
        if folder.name not in listed or avid.table_folder(folder.name) != folder:
            findings.add(rules.UNLISTED_TABLE, folder.path)
            continue
        own = {f"{folder.name}.{extension}" for extension in ("xml", "XML", "xsd", "XSD")}
        for entry in avid.source.entries(folder.path):
            if entry.kind == "folder" or entry.name not in own:
                findings.add(rules.FOREIGN_TABLE_FILE, entry.path, name=entry.name)


def check_file_index(avid: Avid, index: IndexFile, findings: Findings) -> None:
    seen = {index_path("fileIndex")}
    for entry in read_file_index(index.root):
        path, written = avid.listed_path(entry.folder, entry.name), f"{entry.folder}\\{entry.name}"
        if path is None:
            # In a renamed package every path is foreign, and one finding says so.
            findings.add(
                rules.PATH_OUTSIDE_PACKAGE,
                index.path,
                entry.line,
                path=entry.folder.partition("\\")[0] if _is_tidy(written) else written,
            )
            seen.add(written.partition("\\")[2].replace("\\", "/"))
        elif path in seen:
            if path != index.path:
                findings.add(rules.FILE_LISTED_TWICE, index.path, entry.line, path=written)
        elif not avid.source.is_file(path):
            if path not in avid.source.listing or avid.source.listing[path].kind == "folder":
                findings.add(rules.LISTED_FILE_MISSING, path)
        elif avid.md5(path) != entry.md5:
            findings.add(rules.ALTERED_FILE, path, found=avid.md5(path), listed=entry.md5)
        seen.add(path or "")
    for file in avid.source.files():
        if file.path not in seen:
            findings.add(rules.UNLISTED_FILE, file.path)


def _is_tidy(path: str) -> bool:
    return bool(re.fullmatch(r"AVID[\w.]+(\\\w[\w.-]*)+", path))
