"""Keeping an earlier AVID that holds what fd2avid did not write, where a conversion would otherwise destroy it.

out/set-aside/AVID.SA.18999_2026-03-01/    its media and its receipt, as they were
"""

import itertools
import os
from datetime import date
from pathlib import Path

from fd2avid.avid.index_reader import FILE_INDEX, listed_checksums
from fd2avid.avid.media import SET_ASIDE
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.verbs.batch.earlier_avid import EarlierAvid, examine_earlier_avid
from fd2avid.verbs.batch.task import Task


class SetAside:
    """Decides what becomes of a package's earlier AVID. Its `findings` name the files for whose sake it is kept."""

    def __init__(self, task: Task, earlier: EarlierAvid | None) -> None:
        self._task = task
        self._earlier = earlier
        self.findings = Findings(strict=task.options.strict)

    def folder_for(self, media: list[str], new_medium: Path) -> str | None:
        """The new folder that `media` must move to when `new_medium` takes their place. None if nothing is lost."""
        earlier = self._earlier
        if not earlier or earlier.has_changed_since(media):  # A conversion can take hours.
            earlier = examine_earlier_avid(self._task, media)
        if not earlier or not earlier.foreign:
            return None
        new_checksums = _checksums_by_path(Avid(new_medium))
        lost = [path for path, md5 in earlier.foreign.items() if not md5 or new_checksums.get(path) != md5]
        if not lost:
            return None
        folder = self._unused_folder()
        for path in lost:
            self.findings.add(rules.AVID_SET_ASIDE, path, folder=folder)
        return folder

    def _unused_folder(self) -> str:
        """Its path from the output folder. The lock on the package keeps any other run from choosing the same."""
        out = self._task.out
        (out / SET_ASIDE).mkdir(exist_ok=True)
        if (out / SET_ASIDE).stat().st_dev != out.stat().st_dev:
            raise CannotRun(
                f"{out / SET_ASIDE} is on another disk than {out}, so nothing can be set aside in it. Rename it.",
                f"{out / SET_ASIDE} ligger på en anden disk end {out}, så intet kan lægges til side i den. Omdøb den.",
            )
        first = f"{SET_ASIDE}/{self._task.package_id}_{date.today()}"
        later = (f"{first}_{number}" for number in itertools.count(2))
        return next(folder for folder in itertools.chain([first], later) if not os.path.lexists(out / folder))


def _checksums_by_path(new: Avid) -> dict[str, str]:
    """The MD5 of each file of an AVID that was just written, by its path from the output folder."""
    checksums = listed_checksums(new) | {FILE_INDEX.path: new.md5(FILE_INDEX.path)}
    return {new.path_with_medium(path): md5 for path, md5 in checksums.items() if path}
