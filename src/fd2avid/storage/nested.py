"""A package that lies inside another folder, as Windows' "Extract all" leaves it."""

import os
from collections.abc import Collection
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.storage.side_files import is_side_file
from fd2avid.storage.source import Folder

_MOST_STEPS_DOWN = 3


class Nested(Folder):
    """The package at `root`, which is somewhere under the folder `given`. What lies beside it is reported."""

    def __init__(self, given: Path, root: Path) -> None:
        self._given = given
        super().__init__(root, root.name)

    def report_oddities(self, findings: Findings, side_files: bool = True) -> None:
        super().report_oddities(findings, side_files)
        way_down = self.root.relative_to(self._given)
        for step in (way_down, *way_down.parents[:-1]):
            for name in _names_in(self._given / step.parent):
                if name != step.name:
                    findings.add(rules.STRAY_FILE, name=(step.parent / name).as_posix())


def find_nested(given: Path, top_folders: Collection[str]) -> Path | None:
    """The one folder under `given` that holds any of `top_folders`. None if `given` holds any itself.

    It may be one of several subfolders of `given`, or of a folder that is all that `given` holds.
    """
    wanted = {name.lower() for name in top_folders}

    def is_holder(folder: Path) -> bool:
        return any(name.lower() in wanted for name in _names_in(folder))

    if is_holder(given):
        return None
    folder = given
    for _ in range(_MOST_STEPS_DOWN):
        paths = [folder / name for name in _names_in(folder)]
        subfolders = [path for path in paths if path.is_dir() and not path.is_symlink()]
        holders = list(filter(is_holder, subfolders))
        if holders or len(subfolders) != 1:
            return holders[0] if len(holders) == 1 else None
        (folder,) = subfolders
    return None


def _names_in(folder: Path) -> list[str]:
    return sorted(name for name in os.listdir(folder) if not is_side_file(name))
