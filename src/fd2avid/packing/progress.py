"""The progress of a run. The researcher's files are its first half, and the check of the package its second."""

from collections.abc import Iterable
from pathlib import Path

from fd2avid.model.arguments import Progress


class PackProgress:
    """Tells `progress` how far the work has come, in bytes of `files`."""

    def __init__(self, files: Iterable[Path], progress: Progress | None) -> None:
        self._progress = progress
        self._half = sum(file.stat().st_size for file in files)
        self._before_this_step = 0
        self._this_step = 0

    def begin_file(self, file: Path) -> None:
        self._begin(file.stat().st_size)

    def begin_check(self) -> None:
        self._begin(self._half)

    def move(self, share: float) -> None:
        """Say that this share of the present step is done, from 0 to 1."""
        if self._progress:
            done = self._before_this_step + int(min(share, 1) * self._this_step)
            self._progress(min(done, 2 * self._half), 2 * self._half)

    def follow(self, done: int, total: int) -> None:
        """Move by the two numbers that another verb gives its `progress`."""
        self.move(done / max(total, 1))

    def _begin(self, size: int) -> None:
        self._before_this_step += self._this_step
        self._this_step = size
        self.move(0)
