"""Where the parts of an FD package are (9.B to 9.E)."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.storage.source import Entry, Folder, Source

PACKAGE_NAME = re.compile(r"FD\.([0-9]+)")  # 9.B.1
_FOLDERS = ("ContextDocumentation", "Data", "Indices")
_INDICES = ("archiveIndex.xml", "contextDocumentationIndex.xml")


class DataSetFiles(NamedTuple):
    metadata: str | None
    data: str | None


class Layout(NamedTuple):
    """A path is None where a finding says why."""

    archive_index: str | None
    context_index: str | None
    documents: str | None
    data_sets: list[DataSetFiles]


def open_source(path: Path) -> Source:
    if path.is_dir():
        name = Path(os.path.abspath(path)).name
        return Folder(path, name if PACKAGE_NAME.fullmatch(name) else path.resolve().name)
    if path.is_file() and path.suffix.lower() == ".zip":
        from fd2avid.storage.zipped import Zipped

        return Zipped(path, _FOLDERS)
    raise CannotRun(f"{path} is not a folder or a zip file." if path.exists() else f"{path} does not exist.")


def read_layout(source: Source, findings: Findings) -> Layout:
    if not {entry.name.lower() for entry in source.entries()} & {name.lower() for name in _FOLDERS}:
        raise Unreadable(rules.NOT_A_PACKAGE, None, found=", ".join(e.name for e in source.entries()[:5]) or "-")
    source.report_oddities(findings)
    documents, data, indices = _pick(source, "", _FOLDERS, "folder", rules.MISSING_FOLDER, findings)
    archive, context = (
        _pick(source, indices, _INDICES, "file", rules.MISSING_INDEX, findings) if indices else (None,) * 2
    )
    return Layout(archive, context, documents, list(_data_sets(source, data, findings)) if data else [])


def check_package_name(name: str, package_id: str, findings: Findings) -> None:
    number = re.match(r"(?i)FD[._ -]?0*([0-9]+)", name)
    if number and number[1] != package_id.rpartition(".")[2]:
        findings.add(rules.SERIAL_NUMBERS_DIFFER, name=name, id=package_id)
    elif not PACKAGE_NAME.fullmatch(name):
        findings.add(rules.PACKAGE_NAME, name=name)


def _pick(
    source: Source, folder: str, names: Sequence[str], kind: str, missing: rules.Rule, findings: Findings
) -> list[str | None]:
    """The path of each of `names` in `folder`. Whatever else is there is reported."""
    others = source.entries(folder)
    paths: list[str | None] = []
    for name in names:
        usable = [entry for entry in others if entry.kind in (kind, "link")]
        matches = [entry for entry in usable if entry.name.lower() == name.lower()]
        if not matches and name.endswith((".csv", ".txt")):
            # The only file of its kind in a data set's folder can be nothing else.
            matches = [entry for entry in usable if entry.name.lower().endswith(name[-4:])]
            matches = matches if len(matches) == 1 else []
        others = [entry for entry in others if entry not in matches]
        if not matches:
            findings.add(missing, f"{folder}/{name}".lstrip("/"))
        elif len(matches) > 1:
            findings.add(rules.RIVAL_NAMES, matches[0].path, other=matches[1].name, name=name)
        elif matches[0].name != name:
            findings.add(rules.MISSPELT_NAME, matches[0].path, name=name)
        paths.append(matches[0].path if len(matches) == 1 and matches[0].kind == kind else None)
    for entry in others:
        _report_foreign(source, entry, findings)
    return paths


def _report_foreign(source: Source, entry: Entry, findings: Findings) -> None:
    files = [file.name.lower() for file in source.files(entry.path)] if entry.kind == "folder" else [entry.name.lower()]
    in_data = entry.path.lower() == f"data/{entry.name.lower()}"
    if any(re.fullmatch(r"table[0-9]+\.csv", name) or (in_data and name.endswith(".csv")) for name in files):
        findings.add(rules.MISPLACED_DATA_SET, entry.path)
    elif entry.kind != "link":
        findings.add(rules.STRAY_FILE, entry.path, name=entry.name)


def _data_sets(source: Source, folder: str, findings: Findings) -> Iterator[DataSetFiles]:
    numbered: dict[int, Entry] = {}
    faults = findings.faults
    for entry in sorted(source.entries(folder), key=lambda entry: not re.fullmatch("table[1-9][0-9]*", entry.name)):
        match = re.fullmatch(r"tab(?:le|el)[ _-]?([0-9]{1,12})", entry.name.lower())
        if not match or entry.kind == "file":
            _report_foreign(source, entry, findings)
        elif (first := numbered.setdefault(int(match[1]), entry)) != entry:
            findings.add(rules.RIVAL_NAMES, first.path, other=entry.name, name=f"table{int(match[1])}")
    if not numbered and findings.faults == faults:
        findings.add(rules.NO_DATA_SETS, folder)
    if gap := next((n for n in range(1, len(numbered) + 1) if n not in numbered), None):
        findings.add(rules.DATA_SET_NUMBERS, folder, number=gap)
    for number, entry in sorted(numbered.items()):
        name = f"table{number}"
        if entry.kind != "folder":
            yield DataSetFiles(None, None)
            continue
        if entry.name != name:
            findings.add(rules.MISSPELT_NAME, entry.path, name=name)
        files = (f"{name}.txt", f"{name}.csv")
        yield DataSetFiles(*_pick(source, entry.path, files, "file", rules.MISSING_DATA_SET_FILE, findings))
