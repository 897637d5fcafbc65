"""The moves of a delivery, written down before the first is made, so that a later run can finish or undo them."""

import json
from pathlib import Path
from typing import NamedTuple

from fd2avid.storage import system


class Journal(NamedTuple):
    """What a delivery moves. Each name is that of a folder or a file directly in the output folder."""

    anchor: str
    """The folder without which the rest is no package, such as an AVID's first medium."""
    anchor_inode: int | None
    """That of the new anchor. Once `system.exchange` has swapped the two, nothing else tells new from old."""
    arriving: list[str]
    """What moves into place, in order: the other folders, the anchor, and loose files such as a receipt."""
    leaving: list[str]
    """What is replaced, in order: the anchor first."""
    kept_in: str | None = None
    """A new folder, by its path from the output folder, in which what is replaced is kept. None to remove that."""

    @property
    def before_anchor(self) -> list[str]:
        return self.arriving[: self.arriving.index(self.anchor)]

    @property
    def after_anchor(self) -> list[str]:
        return self.arriving[self.arriving.index(self.anchor) + 1 :]


def write_journal(journal: Journal, path: Path) -> None:
    # These keys must stay, since a run that an earlier release left is recovered too.
    stored = {"anchor": journal.anchor, "inode": journal.anchor_inode, "in": journal.arriving, "out": journal.leaving}
    path.write_text(json.dumps(stored | {"kept": journal.kept_in}), encoding="utf-8")


def read_journal(path: Path) -> Journal:
    with system.open_to_read(path) as file:
        stored = json.load(file)
    return Journal(
        anchor=stored["anchor"],
        anchor_inode=stored["inode"],
        arriving=stored["in"],
        leaving=stored["out"],
        kept_in=stored.get("kept"),
    )
