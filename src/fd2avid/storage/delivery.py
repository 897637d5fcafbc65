"""Building beside a target and moving into place, so that a fault at any moment loses nothing.

    DIR/.<name>.staging/new/      what is being built
                        old/      what it replaces, while the moves are made
                        scratch/  working files
                        journal   the moves. While it exists, `_settle` can finish or undo them.

The first name delivered is the anchor, without which the rest is no package. The old anchor leaves first, and the
new one arrives after the other folders, so old and new are never seen mixed. Loose files, such as a receipt, follow it.

The anchor's arrival decides. A run that stopped before it is undone, and one that stopped after it is finished.
A lock keeps two runs from writing the same name.
"""

import errno
import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

from filelock import BaseFileLock, FileLock

from fd2avid.findings.errors import CannotRun, output_exists
from fd2avid.storage import system
from fd2avid.storage.interrupts import cleared_up_by, interrupts_held, interrupts_watched, raise_dropped_interrupt

_NO_LOCKS = (errno.ENOLCK, errno.ENOTSUP)


class _Journal(NamedTuple):
    """The moves of a delivery, written down before the first is made, so that a later run can finish or undo them.

    Each name is that of a folder or a file directly in the output folder.
    """

    anchor: str
    """The folder without which the rest is no package, such as an AVID's first medium."""
    anchor_inode: int | None
    """The new anchor's inode. Once `system.exchange` has swapped the two, nothing else tells new from old."""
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


@contextmanager
def staged(out: Path, name: str) -> Iterator["Delivery"]:
    """Hold the lock on `name` in `out`, recover what an earlier run left, and leave nothing behind.

    Build in the delivery's folder `new`, and then call `deliver`. Without that call, all that was built is dropped.
    """
    out.mkdir(parents=True, exist_ok=True)
    with interrupts_watched(), _locked(out, name):
        delivery = Delivery(out, name)
        with cleared_up_by(delivery.clear):
            delivery.clear()
            delivery.begin()
            yield delivery


def recover(out: Path, name: str) -> bool:
    """Finish or undo what a run that was killed left of `name`, and say whether it left anything."""
    left_anything = Delivery(out, name).is_begun() or _lock_file(out, name).exists()
    if left_anything:
        with staged(out, name):
            pass  # Entering it is what recovers.
    return left_anything


def refuse_output_inside(source: Path, out: Path) -> None:
    """Raise `CannotRun` if writing in `out` would change the input."""
    if out.resolve().is_relative_to(source.resolve()):
        raise CannotRun(
            f"The output folder {out} is inside the input {source}. Choose another with -o.",
            f"Uddatamappen {out} ligger inde i inddata, {source}. Vælg en anden med -o.",
        )


def folders_to_replace(out: Path, names: Iterable[str], force: bool, in_use: Iterable[Path]) -> list[str]:
    """The `names` that are in `out` already, and that a delivery would therefore replace.

    Raises `CannotRun` if there is any and `force` is not given, or if one holds a path that the run has `in_use`.
    """
    replaced = [name for name in names if os.path.lexists(out / name)]
    if replaced and not force:
        raise output_exists(out / replaced[0])
    for kept, name in product(in_use, replaced):
        if kept.resolve().is_relative_to(out.resolve() / name):
            raise CannotRun(
                f"{kept} is read by this run, so {out / name} cannot be replaced. Choose another -o.",
                f"{kept} læses af denne kørsel, så {out / name} kan ikke erstattes. Vælg en anden mappe med -o.",
            )
    return replaced


class Delivery:
    """The staging folder of one name in the folder `out`. Get one from `staged`."""

    def __init__(self, out: Path, name: str) -> None:
        self.out = out
        self._staging = out / f".{name}.staging"
        self.new = self._staging / "new"
        self.scratch = self._staging / "scratch"
        self._old = self._staging / "old"
        self._journal_file = self._staging / "journal"

    def is_begun(self) -> bool:
        return self._staging.exists()

    def begin(self) -> None:
        for folder in (self.new, self._old, self.scratch):
            folder.mkdir(parents=True)

    def deliver(self, names: Sequence[str], replaced: Sequence[str], kept_in: str | None = None) -> None:
        """Move `names` from `new` into place, in exchange for `replaced`. The first of `names` is the anchor.

        What is replaced is removed, unless `kept_in` is the path from `out` of a new folder for it.
        """
        journal = self._plan_moves(names, replaced)._replace(kept_in=kept_in)
        self._put_on_disk(journal)
        raise_dropped_interrupt()
        if not self._swap_anchors(journal):
            self._move_folders(journal)
        self._settle()

    def clear(self) -> None:
        """Finish or undo any moves that were begun, and remove the staging folder."""
        self._settle()
        system.remove_tree(self._staging)

    def _plan_moves(self, names: Sequence[str], replaced: Sequence[str]) -> _Journal:
        anchor = names[0]
        other_folders = [name for name in names[1:] if (self.new / name).is_dir()]
        loose_files = [name for name in names[1:] if name not in other_folders]
        return _Journal(
            anchor=anchor,
            anchor_inode=_inode(self.new / anchor),
            arriving=[*other_folders, anchor, *loose_files],
            leaving=sorted(replaced, key=lambda name: name != anchor),  # The anchor first.
        )

    def _put_on_disk(self, journal: _Journal) -> None:
        """Write the journal. It gets its name only when it, and all that was built, would outlast a power cut."""
        draft = self._journal_file.with_suffix(".draft")
        _write_journal(journal, draft)
        system.flush_tree(self._staging)
        system.rename(draft, self._journal_file)
        system.flush_folder(self._staging)

    def _swap_anchors(self, journal: _Journal) -> bool:
        """Swap a lone folder with the one it replaces, so that there is always a package. Say whether it was done."""
        if journal.before_anchor or journal.kept_in:
            return False
        leaving_folders = [name for name in journal.leaving if (self.out / name).is_dir()]
        if leaving_folders != [journal.anchor]:
            return False
        return system.exchange(self.new / journal.anchor, self.out / journal.anchor)

    def _move_folders(self, journal: _Journal) -> None:
        for name in journal.leaving:
            system.rename(self.out / name, self._old / name)
        for name in [*journal.before_anchor, journal.anchor]:
            system.rename(self.new / name, self.out / name)

    def _settle(self) -> None:
        """Finish the moves if the new anchor is in place, and otherwise undo them. Safe to repeat."""
        if not self._journal_file.exists():
            return
        journal = _read_journal(self._journal_file)
        if self._anchor_has_arrived(journal):
            self._finish(journal)
        else:
            self._undo(journal)
        system.flush_folder(self.out)
        system.remove_file(self._journal_file)

    def _anchor_has_arrived(self, journal: _Journal) -> bool:
        inode_in_staging = _inode(self.new / journal.anchor)
        inode_in_place = _inode(self.out / journal.anchor)
        was_moved = inode_in_staging is None
        # A file system without inodes may give every folder the same number, which must not pass for a swap.
        was_swapped = inode_in_place == journal.anchor_inode and inode_in_staging != journal.anchor_inode
        return was_moved or was_swapped

    def _finish(self, journal: _Journal) -> None:
        for name in journal.after_anchor:
            if (self.new / name).exists():
                system.rename(self.new / name, self.out / name)
        if journal.kept_in and self._old.exists():
            kept = self.out / journal.kept_in
            kept.parent.mkdir(exist_ok=True)
            system.rename(self._old, kept)
            system.flush_folder(kept.parent)

    def _undo(self, journal: _Journal) -> None:
        for name in journal.before_anchor:
            has_arrived = not (self.new / name).exists() and (self.out / name).exists()
            if has_arrived:
                system.rename(self.out / name, self.new / name)
        for name in reversed(journal.leaving):  # The old anchor comes back last.
            if os.path.lexists(self._old / name):
                system.rename(self._old / name, self.out / name)


def _inode(path: Path) -> int | None:
    try:
        return path.lstat().st_ino
    except FileNotFoundError:
        return None


def _write_journal(journal: _Journal, path: Path) -> None:
    # These keys must stay, since a run that an earlier release left is recovered too.
    stored = {"anchor": journal.anchor, "inode": journal.anchor_inode, "in": journal.arriving, "out": journal.leaving}
    path.write_text(json.dumps(stored | {"kept": journal.kept_in}), encoding="utf-8")


def _read_journal(path: Path) -> _Journal:
    with system.open_to_read(path) as file:
        stored = json.load(file)
    return _Journal(
        anchor=stored["anchor"],
        anchor_inode=stored["inode"],
        arriving=stored["in"],
        leaving=stored["out"],
        kept_in=stored.get("kept"),
    )


def _lock_file(out: Path, name: str) -> Path:
    """The file that is there while a run writes `name`, and after that run was killed."""
    return out / f".{name}.lock"


@contextmanager
def _locked(out: Path, name: str) -> Iterator[None]:
    """Hold the lock on `name` in the folder `out`. Raises `CannotRun` at once if another run has it."""
    path = _lock_file(out, name)
    lock = FileLock(path, blocking=False)
    with cleared_up_by(partial(_release, lock, path)):
        with interrupts_held():
            _acquire(lock, path, name)
        yield


def _acquire(lock: BaseFileLock, path: Path, name: str) -> None:
    try:
        lock.acquire()
    except TimeoutError:
        raise CannotRun(
            f"Another run is writing {name} in {path.parent}. Wait until it ends.",
            f"En anden kørsel skriver {name} i {path.parent}. Vent, til den er færdig.",
        ) from None
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
        system.remove_file(path)
        raise CannotRun(
            f"The file system of {path.parent} has no locks, which keep two runs from writing the same thing. "
            "Write to a local disk, and copy the result.",
            f"Filsystemet med {path.parent} har ingen låse, som hindrer to kørsler i at skrive det samme. "
            "Skriv til en lokal disk, og kopiér resultatet.",
        ) from None


def _release(lock: BaseFileLock, path: Path) -> None:
    if not lock.is_locked:
        return
    # The file goes while the lock is still held. filelock notices a lock file that was removed under it.
    with suppress(OSError):
        path.unlink()
    lock.release()
    if os.name == "nt":  # Windows removes no file that is open.
        with suppress(OSError):
            path.unlink()
