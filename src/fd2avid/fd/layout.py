"""Where the parts of an FD package are (9.B to 9.E).

    FD.18999/
        ContextDocumentation/
        Data/table1/           table1.txt is the metadata file, and table1.csv the data file
        Indices/               archiveIndex.xml and contextDocumentationIndex.xml

A part whose name is spelt otherwise is reported, and still used if nothing else can be meant.
"""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.order.kinds_of_input import is_an_avid, refuse_data_file
from fd2avid.storage.source import Entry, Folder, Nested, Source, find_nested
from fd2avid.storage.zipped import Zipped

FOLDERS = ("ContextDocumentation", "Data", "Indices")
_INDICES = ("archiveIndex.xml", "contextDocumentationIndex.xml")
_PACKAGE_NAME = re.compile(r"FD\.[0-9]+")  # 9.B.1
_LOOSE_PACKAGE_NAME = re.compile(r"FD[._ -]?0*(?P<serial_number>[0-9]+)", re.IGNORECASE)
_DATA_SET_FOLDER = re.compile(r"table[1-9][0-9]*")
_LOOSE_DATA_SET_FOLDER = re.compile(r"tab(?:le|el)[ _-]?(?P<number>[0-9]{1,12})")
_DATA_FILE = re.compile(r"table[0-9]+\.csv")


class DataSetFiles(NamedTuple):
    """The paths of a data set's two files. A path is None where a finding says why."""

    metadata_file: str | None
    data_file: str | None


class PackageLayout(NamedTuple):
    """The paths of a package's parts. A path is None where a finding says why."""

    archive_index: str | None
    context_index: str | None
    documents: str | None
    data_sets: list[DataSetFiles]


def open_source(path: Path) -> Source:
    """The package in a folder or a zip file. Raises `CannotRun` if `path` is neither, or `Unreadable`."""
    refuse_data_file(path)
    if path.is_dir():
        if nested := find_nested(path, FOLDERS):
            return Nested(path, nested)
        name = Path(os.path.abspath(path)).name
        if not _PACKAGE_NAME.fullmatch(name):  # It may be a link to a folder that has the right name.
            name = path.resolve().name
        return Folder(path, name)
    if path.is_file() and path.suffix.lower() == ".zip":
        return Zipped(path, FOLDERS)
    if path.exists():
        raise CannotRun(f"{path} is not a folder or a zip file.", f"{path} er ikke en mappe eller en zip-fil.")
    raise CannotRun(f"{path} does not exist.", f"{path} findes ikke.")


def read_layout(source: Source, findings: Findings) -> PackageLayout:
    """Find the parts, and report what is missing, misspelt or foreign. Raises `Unreadable` if it is no package."""
    if is_an_avid(source):
        raise Unreadable(rules.AVID_FOR_AN_FD, None)
    top_names = [entry.name for entry in source.entries()]
    package_folders = {name.lower() for name in FOLDERS}
    if not any(name.lower() in package_folders for name in top_names):
        raise Unreadable(rules.NOT_A_PACKAGE, None, found=", ".join(top_names[:5]) or "-")
    source.report_oddities(findings)

    documents, data, indices = _find(source, "", FOLDERS, findings, kind="folder", if_missing=rules.MISSING_FOLDER)
    archive_index = None
    context_index = None
    if indices:
        archive_index, context_index = _find(source, indices, _INDICES, findings, if_missing=rules.MISSING_INDEX)
    data_sets = _find_data_sets(source, data, findings) if data else []
    return PackageLayout(archive_index, context_index, documents, data_sets)


def check_package_name(name: str, package_id: str, is_id_decided: bool, findings: Findings) -> None:
    """Report a package whose name does not fit its ID. That of AVID.SA.18999 must be FD.18999."""
    serial_number = package_id.split(".")[-1]
    if not is_id_decided and serial_number_in(name) not in (None, serial_number):
        findings.add(rules.SERIAL_NUMBERS_DIFFER, name=name, id=package_id)
    elif not _PACKAGE_NAME.fullmatch(name):
        findings.add(rules.PACKAGE_NAME, name=name)


def serial_number_in(name: str) -> str | None:
    """The number in a package's name, however that is spelt: `18999` for `FD.18999` and for `fd_018999 (2)`."""
    loose_name = _LOOSE_PACKAGE_NAME.match(name)
    return loose_name["serial_number"] if loose_name else None


def folder_name(package_id: str) -> str:
    """The name of a package's folder: `FD.18999` for `AVID.SA.18999`."""
    _, _, serial_number = package_id.rpartition(".")
    return f"FD.{serial_number}"


def _find_data_sets(source: Source, data_folder: str, findings: Findings) -> list[DataSetFiles]:
    earlier_faults = findings.faults
    folders = _data_set_folders(source, data_folder, findings)
    if not folders and findings.faults == earlier_faults:
        findings.add(rules.NO_DATA_SETS, data_folder)
    skipped_numbers = [number for number in range(1, len(folders) + 1) if number not in folders]
    if skipped_numbers:
        findings.add(rules.DATA_SET_NUMBERS, data_folder, number=skipped_numbers[0])
    return [_find_data_set_files(source, folders[number], f"table{number}", findings) for number in sorted(folders)]


def _data_set_folders(source: Source, data_folder: str, findings: Findings) -> dict[int, Entry]:
    """Each data set's folder by its number. Of two with the same number, the one that is spelt right."""
    folders: dict[int, Entry] = {}
    well_spelt_first = sorted(source.entries(data_folder), key=lambda entry: not _DATA_SET_FOLDER.fullmatch(entry.name))
    for entry in well_spelt_first:
        match = _LOOSE_DATA_SET_FOLDER.fullmatch(entry.name.lower())
        if not match or entry.kind == "file":
            _report_foreign(source, entry, findings)
            continue
        number = int(match["number"])
        first = folders.setdefault(number, entry)
        if first != entry:
            findings.add(rules.RIVAL_NAMES, first.path, other=entry.name, name=f"table{number}")
    return folders


def _find_data_set_files(source: Source, folder: Entry, name: str, findings: Findings) -> DataSetFiles:
    """The two files in a data set's folder. `name` is what the folder and its files should be named."""
    if folder.kind != "folder":  # Such as a link, which has been reported among the oddities.
        return DataSetFiles(None, None)
    if folder.name != name:
        findings.add(rules.MISSPELT_NAME, folder.path, name=name)
    names = (f"{name}.txt", f"{name}.csv")
    metadata_file, data_file = _find(source, folder.path, names, findings, if_missing=rules.MISSING_DATA_SET_FILE)
    return DataSetFiles(metadata_file, data_file)


def _find(
    source: Source,
    folder: str,
    names: Sequence[str],
    findings: Findings,
    *,
    if_missing: rules.Rule,
    kind: Literal["file", "folder"] = "file",
) -> list[str | None]:
    """The path of each of `names` in `folder`. Whatever else is there is reported."""
    unclaimed = source.entries(folder)
    paths: list[str | None] = []
    for name in names:
        # A link has been reported among the oddities, so it is not also missing.
        matches = _entries_named(name, [entry for entry in unclaimed if entry.kind in (kind, "link")])
        unclaimed = [entry for entry in unclaimed if entry not in matches]
        if not matches:
            findings.add(if_missing, f"{folder}/{name}".lstrip("/"))
            paths.append(None)
            continue
        entry, *rivals = matches
        if rivals:
            findings.add(rules.RIVAL_NAMES, entry.path, other=rivals[0].name, name=name)
        elif entry.name != name:
            findings.add(rules.MISSPELT_NAME, entry.path, name=name)
        paths.append(entry.path if entry.kind == kind and not rivals else None)
    for entry in unclaimed:
        _report_foreign(source, entry, findings)
    return paths


def _entries_named(name: str, entries: list[Entry]) -> list[Entry]:
    """The entries that may be meant as `name`."""
    matches = [entry for entry in entries if entry.name.lower() == name.lower()]
    suffix = Path(name).suffix
    if matches or suffix not in (".csv", ".txt"):
        return matches
    # The only file of its kind in a data set's folder can be nothing else.
    with_suffix = [entry for entry in entries if entry.name.lower().endswith(suffix)]
    return with_suffix if len(with_suffix) == 1 else []


def _report_foreign(source: Source, entry: Entry, findings: Findings) -> None:
    if _holds_data_file(source, entry):
        findings.add(rules.MISPLACED_DATA_SET, entry.path)
    elif entry.kind != "link":
        findings.add(rules.STRAY_FILE, entry.path, name=entry.name)


def _holds_data_file(source: Source, entry: Entry) -> bool:
    """Whether `entry` is or holds what looks like a data file. Right under Data, any CSV file does."""
    files = source.files(entry.path) if entry.kind == "folder" else [entry]
    names = [file.name.lower() for file in files]
    if entry.path.lower() == f"data/{entry.name.lower()}":
        return any(name.endswith(".csv") for name in names)
    return any(_DATA_FILE.fullmatch(name) for name in names)
