"""Finding the packages in an inbox, and naming what may be one but cannot be taken."""

import os
import re
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Finding
from fd2avid.storage.side_files import is_side_file

_NAMED_AS_A_PACKAGE = re.compile(r"FD[._ -]?0*([0-9]+)(?![0-9a-z])", re.IGNORECASE)
_PACKAGE_MEMBER = re.compile(r"(?:^|[/\\])(?:Data[/\\]table[0-9]+[/\\]|FD\.[0-9]+(?:[/\\]|\.zip$))", re.IGNORECASE)
_BINS = frozenset({"papirkurv", "papirkurven", "recycle bin", "recyclebin", "recycled", "trash", "trashbox"})
"""Names that a file server's keeper may give its bin. `is_side_file` knows those that systems give."""
_PAPERS = frozenset(
    {".pdf", ".doc", ".docx", ".odt", ".rtf", ".txt", ".md", ".htm", ".html", ".msg", ".eml", ".xls", ".xlsx"}
    | {".json", ".toml", ".xml", ".log", ".md5", ".sha1", ".sha256", ".sha512", ".sig", ".asc"}
)
"""A letter, a report or a checksum may be named after a package, but holds none."""


@dataclass
class Inbox:
    root: Path
    packages: list[Path] = field(default_factory=list)
    look_alikes: list[Path] = field(default_factory=list)
    """What has a package's name or some of its content, but not a form that `convert` reads."""
    links: list[Path] = field(default_factory=list)
    """Other links to folders, which could lead anywhere."""
    unreadable: dict[Path, str] = field(default_factory=dict)
    """The folders that could not be listed, each with the system's reason."""

    def findings(self, package_ids: list[str | None], *, strict: bool = False) -> tuple[Finding, ...]:
        """What was not taken. `package_ids` are those of `packages`, where they could be read."""
        taken = {serial_number(path): path for path in self.packages}
        for package_id, path in zip(package_ids, self.packages, strict=True):
            if package_id:
                taken[package_id.rpartition(".")[2]] = path
        findings = Findings(strict=strict)
        for path in self.look_alikes:
            if (number := serial_number(path)) and number in taken:
                findings.add(rules.PACKAGE_IN_ANOTHER_FORM, self._place(path), other=self._place(taken[number]))
            else:
                findings.add(rules.PACKAGE_NOT_TAKEN, self._place(path))
        for path, reason in self.unreadable.items():
            findings.add(rules.FOLDER_NOT_SEARCHED, self._place(path), reason=reason)
        for path in self.links:
            findings.add(rules.LINK_NOT_SEARCHED, self._place(path))
        return findings.all()

    def _place(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()


def serial_number(path: Path) -> str | None:
    """The number in a name such as FD.18999.7z or FD_18999."""
    match = _NAMED_AS_A_PACKAGE.match(path.name)
    return match[1] if match else None


def search(root: Path) -> Inbox:
    inbox = Inbox(root)
    _search(root, sorted(os.listdir(root)), inbox)
    return inbox


def _search(folder: Path, names: list[str], inbox: Inbox) -> None:
    if {"data", "indices"} <= {name.lower() for name in names}:
        inbox.packages.append(folder)
        return
    for name in names:
        if name.startswith((".", "AVID.")) or is_side_file(name) or name.lower() in _BINS:
            continue
        if os.path.isdir(path := folder / name):
            _sort_folder(path, inbox)
        else:
            _sort_file(path, inbox)


def _sort_folder(folder: Path, inbox: Inbox) -> None:
    is_named = folder.name.upper().startswith("FD.")
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        if is_named:
            inbox.packages.append(folder)  # Its own run says what is wrong.
        else:
            inbox.unreadable[folder] = error.strerror or type(error).__name__
        return
    is_link, found_before = folder.is_symlink(), len(inbox.packages)
    if not is_link:
        _search(folder, names, inbox)
    if len(inbox.packages) > found_before:  # Also for FD.1/FD.1, a zip file unpacked into a folder of its own name.
        return
    if is_named:
        inbox.packages.append(folder)
    elif _has_part_of_a_package(names) or serial_number(folder):
        inbox.look_alikes.append(folder)
    elif is_link:
        inbox.links.append(folder)


def _sort_file(path: Path, inbox: Inbox) -> None:
    extension = path.suffix.lower()
    if extension == ".zip" and path.name.upper().startswith("FD."):
        inbox.packages.append(path)
    elif (serial_number(path) and extension not in _PAPERS) or (extension == ".zip" and _holds_a_package(path)):
        inbox.look_alikes.append(path)


def _has_part_of_a_package(names: list[str]) -> bool:
    """Two of its three folders. An AVID has two of them too, but it has Tables."""
    folded = {name.lower() for name in names}
    return len(folded & {"contextdocumentation", "data", "indices"}) > 1 and "tables" not in folded


def _holds_a_package(path: Path) -> bool:
    """By the names in the zip file. One that cannot be read, and has no package's name, is someone else's."""
    with suppress(zipfile.BadZipFile, OSError, RuntimeError, ValueError):
        if path.is_file():
            with zipfile.ZipFile(path) as archive:
                return any(map(_PACKAGE_MEMBER.search, archive.namelist()))
    return False
