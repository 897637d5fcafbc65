"""Building beside a target and moving into place, so that a fault at any moment loses nothing.

    DIR/.<name>.staging/new/      what is being built
                        old/      what it replaces, while the moves are made
                        scratch/  working files
                        journal   the moves. While it exists, `_settle` can finish or undo them.

The first name delivered is the anchor, without which the rest is no package. It leaves first and arrives after the
other folders, so old and new are never seen mixed. Loose files, such as a receipt, follow it.
"""

import errno
import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from fd2avid.findings.errors import CannotRun
from fd2avid.storage import system


class Delivery:
    def __init__(self, out: Path, name: str) -> None:
        self.out = out
        self._staging = out / f".{name}.staging"
        self.new, self._old, self.scratch = (self._staging / part for part in ("new", "old", "scratch"))
        self._journal = self._staging / "journal"

    def deliver(self, names: Sequence[str], replaced: Sequence[str]) -> None:
        """Move `names` from `new` into place, in exchange for `replaced`."""
        anchor = names[0]
        folders = [name for name in names if (self.new / name).is_dir()]
        leaving = sorted(replaced, key=lambda name: name != anchor)
        arriving = [*folders[1:], anchor, *(name for name in names if name not in folders)]
        journal = {"anchor": anchor, "inode": _inode(self.new / anchor), "in": arriving, "out": leaving}
        draft = self._journal.with_suffix(".draft")
        draft.write_text(json.dumps(journal), encoding="utf-8")
        system.flush_tree(self._staging)
        system.rename(draft, self._journal)
        system.flush_folder(self._staging)
        # One folder for one folder can be swapped, which leaves no moment without a package.
        alone = folders == [anchor] == [name for name in leaving if (self.out / name).is_dir()]
        if not (alone and system.exchange(self.new / anchor, self.out / anchor)):
            for name in leaving:
                system.rename(self.out / name, self._old / name)
            for name in arriving[: len(folders)]:
                system.rename(self.new / name, self.out / name)
        self._settle()

    def _settle(self) -> None:
        """Finish the moves if the new anchor is in place, and otherwise undo them. Safe to repeat."""
        if not self._journal.exists():
            return
        with system.open_to_read(self._journal) as file:
            journal = json.load(file)
        anchor, arriving = journal["anchor"], journal["in"]
        waiting, placed = (_inode(folder / anchor) for folder in (self.new, self.out))
        if waiting is None or placed == journal["inode"] != waiting:  # Moved, or swapped.
            for name in arriving[arriving.index(anchor) + 1 :]:
                if (self.new / name).exists():
                    system.rename(self.new / name, self.out / name)
        else:
            for name in arriving[: arriving.index(anchor)]:
                if not (self.new / name).exists() and (self.out / name).exists():
                    system.rename(self.out / name, self.new / name)
            for name in reversed(journal["out"]):
                if os.path.lexists(self._old / name):
                    system.rename(self._old / name, self.out / name)
        system.flush_folder(self.out)
        system.remove_file(self._journal)

    def is_begun(self) -> bool:
        return self._staging.exists()

    def begin(self) -> None:
        for folder in (self.new, self._old, self.scratch):
            folder.mkdir(parents=True)

    def clear(self) -> None:
        self._settle()
        system.remove_tree(self._staging)


@contextmanager
def staged(out: Path, name: str) -> Iterator[Delivery]:
    """Hold the lock on `name` in `out`, recover what an earlier run left, and leave nothing behind."""
    out.mkdir(parents=True, exist_ok=True)
    with _locked(_lock_file(out, name), name):
        delivery = Delivery(out, name)
        delivery.clear()
        try:
            delivery.begin()
            yield delivery
        finally:
            delivery.clear()


def recover(out: Path, name: str) -> bool:
    """Finish or undo what a run that was killed left of `name`, and say whether it left anything."""
    if not (Delivery(out, name).is_begun() or _lock_file(out, name).exists()):
        return False
    with staged(out, name):
        return True


def refuse_output_inside(source: Path, out: Path) -> None:
    """The input is never changed."""
    if out.resolve().is_relative_to(source.resolve()):
        raise CannotRun(f"The output folder {out} is inside the input {source}. Choose another with -o.")


def refuse_replacing(kept: Path, out: Path, replaced: Sequence[str]) -> None:
    for name in replaced:
        if kept.resolve().is_relative_to(out.resolve() / name):
            raise CannotRun(f"{kept} is read by this run, so {out / name} cannot be replaced. Choose another -o.")


def _lock_file(out: Path, name: str) -> Path:
    return out / f".{name}.lock"


def _inode(path: Path) -> int | None:
    try:
        return path.lstat().st_ino
    except FileNotFoundError:
        return None


@contextmanager
def _locked(path: Path, name: str) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(path, blocking=False)
    try:
        lock.acquire()
    except Timeout:
        raise CannotRun(f"Another run is writing {name} in {path.parent}. Wait until it ends.") from None
    except OSError as error:
        if error.errno not in (errno.ENOLCK, errno.ENOTSUP):
            raise
        system.remove_file(path)
        raise CannotRun(
            f"The file system of {path.parent} has no locks, which keep two runs from writing the same thing. "
            "Write to a local disk, and copy the result."
        ) from None
    try:
        yield
    finally:
        # filelock notices a lock file that was removed under it. Windows removes no file that is open.
        with suppress(OSError):
            path.unlink()
        lock.release()
        if os.name == "nt":
            with suppress(OSError):
                path.unlink()
