"""Finding the packages in an inbox, and naming what may be one but cannot be taken."""

import os
import re
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.finding import Finding
from fd2avid.storage.folder_search import FolderSearch, names_to_search

_NAMED_AS_A_PACKAGE = re.compile(r"FD[._ -]?0*(?P<number>[0-9]+)(?![0-9a-z])", re.IGNORECASE)
"""The start of FD.18999.7z, FD_18999 and fd 018999, but not of fd2avid.exe."""
_PACKAGE_MEMBER = re.compile(
    r"""
    (?: ^ | [/\\] )                       # At any depth in a zip file:
    (?: Data [/\\] table[0-9]+ [/\\]      # Data/table1/
      | FD\.[0-9]+ (?: [/\\] | \.zip$ )   # FD.18999/ or FD.18999.zip
    )
    """,
    re.IGNORECASE | re.VERBOSE,
)
_PACKAGE_FOLDERS = frozenset({"contextdocumentation", "data", "indices"})
_PAPERS = frozenset(
    {".pdf", ".doc", ".docx", ".odt", ".rtf", ".txt", ".md", ".htm", ".html", ".msg", ".eml", ".xls", ".xlsx"}
    | {".json", ".toml", ".xml", ".log", ".md5", ".sha1", ".sha256", ".sha512", ".sig", ".asc"}
)
"""The extensions of letters, reports and checksums, which may be named after a package but hold none."""


@dataclass
class Inbox(FolderSearch):
    """What a search of the inbox has found."""

    packages: list[Path] = field(default_factory=list)
    look_alikes: list[Path] = field(default_factory=list)
    """What has a package's name or some of its content, but not a form that `convert` reads."""

    def findings(self, package_ids: list[str | None], *, strict: bool = False) -> tuple[Finding, ...]:
        """The findings on what was not taken. `package_ids` are those of `packages`, where they could be read."""
        taken_by_number = {_serial_number(path): path for path in self.packages}
        for package_id, path in zip(package_ids, self.packages, strict=True):
            if package_id:
                _, _, number_in_id = package_id.rpartition(".")
                taken_by_number[number_in_id] = path
        findings = Findings(strict=strict)
        for path in self.look_alikes:
            number = _serial_number(path)
            if number and number in taken_by_number:
                taken = taken_by_number[number]
                findings.add(rules.PACKAGE_IN_ANOTHER_FORM, self.relative(path), other=self.relative(taken))
            else:
                findings.add(rules.PACKAGE_NOT_TAKEN, self.relative(path))
        self.report_folders_not_searched(findings)
        return findings.all()


def find_packages(root: Path) -> Inbox:
    """Search `root` at any depth."""
    inbox = Inbox(root)
    _search(root, names_to_search(root), inbox)
    return inbox


def search_inbox(root: Path) -> Inbox:
    """What `find_packages` finds. Raises `CannotRun` if there is no package to take."""
    inbox = find_packages(root)
    if not inbox.packages:
        english = f"{root} holds no FD packages: no folder FD.<number>, and no file FD.<number>.zip."
        danish = f"{root} indeholder ingen afleveringspakker: ingen mappe FD.<nummer> og ingen fil FD.<nummer>.zip."
        not_taken = ", ".join(finding.file or "" for finding in inbox.findings(package_ids=[]))
        if not_taken:
            english += f" These could not be taken or searched: {not_taken}"
            danish += f" Disse kunne ikke medtages eller gennemsøges: {not_taken}"
        raise CannotRun(english, danish)
    return inbox


def _search(folder: Path, names: list[str], inbox: Inbox) -> None:
    """Add the folder to `inbox` if it is a package, and otherwise what it holds. `names` is its listing."""
    lower_case_names = {name.lower() for name in names}
    if "data" in lower_case_names and "indices" in lower_case_names:
        inbox.packages.append(folder)
        return
    for name in names:
        if name.startswith("AVID."):
            continue
        path = folder / name
        if os.path.isdir(path):
            _classify_folder(path, inbox)
        else:
            _classify_file(path, inbox)


def _classify_folder(folder: Path, inbox: Inbox) -> None:
    try:
        names = names_to_search(folder)
    except OSError as error:
        if _starts_with_fd(folder):
            inbox.packages.append(folder)  # Its own run says what is wrong.
        else:
            inbox.note_unreadable(folder, error)
        return
    is_link = folder.is_symlink()
    packages_before = len(inbox.packages)
    if not is_link:
        _search(folder, names, inbox)
    if len(inbox.packages) > packages_before:
        return  # Also for FD.1/FD.1, a zip file unpacked into a folder of its own name.
    if _starts_with_fd(folder):
        inbox.packages.append(folder)
    elif _has_part_of_a_package(names) or _serial_number(folder):
        inbox.look_alikes.append(folder)
    elif is_link:
        inbox.links.append(folder)


def _classify_file(path: Path, inbox: Inbox) -> None:
    extension = path.suffix.lower()
    is_zip = extension == ".zip"
    is_named_as_a_package = _serial_number(path) and extension not in _PAPERS
    if is_zip and _starts_with_fd(path):
        inbox.packages.append(path)
    elif is_named_as_a_package or (is_zip and _holds_a_package(path)):
        inbox.look_alikes.append(path)


def _starts_with_fd(path: Path) -> bool:
    return path.name.upper().startswith("FD.")


def _serial_number(path: Path) -> str | None:
    """The number in a name such as FD.18999.7z or FD_18999."""
    match = _NAMED_AS_A_PACKAGE.match(path.name)
    return match["number"] if match else None


def _has_part_of_a_package(names: list[str]) -> bool:
    """Whether a listing has two of a package's three folders. An AVID has two as well, but also Tables."""
    lower_case_names = {name.lower() for name in names}
    return len(lower_case_names & _PACKAGE_FOLDERS) >= 2 and "tables" not in lower_case_names


def _holds_a_package(path: Path) -> bool:
    """Whether a zip file's names show a package. One that cannot be read is taken to be someone else's."""
    with suppress(zipfile.BadZipFile, OSError, RuntimeError, ValueError):
        if path.is_file():
            with zipfile.ZipFile(path) as archive:
                return any(map(_PACKAGE_MEMBER.search, archive.namelist()))
    return False
