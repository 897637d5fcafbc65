"""Searching a folder at any depth, as `batch` does an inbox and `audit` a store. Each knows what it looks for."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import not_a_folder, reason_of
from fd2avid.findings.wording import Wording
from fd2avid.storage.confinement import names_inside
from fd2avid.storage.source import is_side_file

_BINS = frozenset({"papirkurv", "papirkurven", "recycle bin", "recyclebin", "recycled", "trash", "trashbox"})
"""Names that a file server's keeper may give its bin. `is_side_file` knows those that systems give."""


@dataclass
class FolderSearch:
    """A search of the folder `root`, with the folders that it could not enter. Raises `CannotRun` for no folder."""

    root: Path
    links: list[Path] = field(default_factory=list)
    """The links to folders that were not followed, since they could lead anywhere."""
    unreadable: dict[Path, Wording] = field(default_factory=dict)
    """The folders that could not be listed, each with the system's reason."""

    def __post_init__(self) -> None:
        if not self.root.is_dir():
            raise not_a_folder(self.root)

    def note_unreadable(self, folder: Path, error: OSError) -> None:
        self.unreadable[folder] = reason_of(error)

    def report_folders_not_searched(self, findings: Findings) -> None:
        for path, reason in self.unreadable.items():
            findings.add(rules.FOLDER_NOT_SEARCHED, self.relative(path), reason=reason)
        for path in self.links:
            findings.add(rules.LINK_NOT_SEARCHED, self.relative(path))

    def relative(self, path: Path) -> str:
        """A path as a finding gives it: from `root`."""
        return path.relative_to(self.root).as_posix()


def names_to_search(folder: Path) -> list[str]:
    """The names in a folder, sorted, but for hidden ones, bins, snapshots, file servers' own and links outside."""
    os.stat(os.path.join(folder, os.curdir))  # If it can be listed but not entered, its folders would pass for files.
    return sorted(name for name in names_inside(folder) if not _is_passed_over(name))


def _is_passed_over(name: str) -> bool:
    return name.startswith(".") or is_side_file(name) or name.lower() in _BINS
