"""Finding the holdings in a store: each AVID, whoever made it, and each receipt."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid.package import FIRST_FOLDERS, SET_ASIDE, SPREAD_FOLDERS, id_of_medium, media_among
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.finding import Finding
from fd2avid.storage.confinement import names_inside
from fd2avid.storage.folder_search import FolderSearch, names_to_search
from fd2avid.verbs import receipts

_PACKED_AVID = re.compile(r"AVID[._ -].*[0-9].*\.(?:zip|7z|rar|tar|tgz|gz|bz2|xz|zst|iso)", re.IGNORECASE)
_NUMBER = re.compile("([0-9]+)")


class Holding(NamedTuple):
    """What a folder of the store has under one ID. It goes to another process or machine, so it pickles."""

    folder: Path
    package_id: str | None
    """The ID in the names. None for a first medium that has been renamed."""
    media: list[str]
    """The names of the media, by number. Empty if there is only a receipt."""
    receipt_name: str | None = None

    @property
    def path(self) -> Path:
        """What the holding goes by: its first medium, or else its receipt."""
        return self.folder / (self.media[0] if self.media else self.receipt_name or "")

    @property
    def receipt(self) -> Path | None:
        return self.folder / self.receipt_name if self.receipt_name else None


@dataclass
class Store(FolderSearch):
    """What a search of the store has found."""

    holdings: list[Holding] = field(default_factory=list)
    passed_over: dict[Path, rules.Rule] = field(default_factory=dict)
    """What may hold an AVID and is not audited, each with the rule that says so."""

    def findings(self) -> tuple[Finding, ...]:
        """The findings on what is not audited."""
        findings = Findings()
        self.report_folders_not_searched(findings)
        for path, rule in self.passed_over.items():
            findings.add(rule, self.relative(path))
        return findings.all()


def find_holdings(root: Path) -> Store:
    """Search `root` at any depth, or take it for the one AVID if it is a medium."""
    store = Store(root.absolute())
    if holding := _holding_with_medium(store.root):
        store.holdings.append(holding)
    else:
        _search(store.root, names_to_search(store.root), store)
    store.holdings.sort(key=_in_reading_order)
    return store


def search_store(root: Path) -> Store:
    """What `find_holdings` finds. Raises `CannotRun` if there is no holding."""
    store = find_holdings(root)
    if not store.holdings:
        english = f"{root} holds neither an AVID nor a receipt: no folder such as AVID.SA.18999.1."
        danish = f"{root} indeholder hverken arkiveringsversioner eller kvitteringer: ingen mappe som AVID.SA.18999.1."
        if not_searched := ", ".join(finding.file or "" for finding in store.findings()):
            english += f" These were not searched: {not_searched}"
            danish += f" Disse blev ikke gennemsøgt: {not_searched}"
        raise CannotRun(english, danish)
    return store


def _holding_with_medium(folder: Path) -> Holding | None:
    """The holding that `folder` is a medium of, with what lies beside it. None if it is not named as a medium."""
    medium = folder.resolve()
    if not id_of_medium(medium.name) or _only_holds_a_medium(medium):
        return None
    try:
        names = names_inside(medium.parent)
    except PermissionError:  # Only the medium itself is shared.
        names = [medium.name]
    return next(holding for holding in _holdings_among(medium.parent, names) if medium.name in holding.media)


def _holdings_among(folder: Path, names: list[str]) -> list[Holding]:
    media = media_among(name for name in names if id_of_medium(name) and not _only_holds_a_medium(folder / name))
    receipt_names = {package_id: name for name in names if (package_id := receipts.id_in_name(name))}
    package_ids = media.keys() | receipt_names.keys()
    return [Holding(folder, one, media.get(one, []), receipt_names.get(one)) for one in package_ids]


def _only_holds_a_medium(folder: Path) -> bool:
    """Whether a folder is no medium, but holds one of its own name, as "Extract all" leaves it."""
    has_own_folders = (os.path.lexists(folder / name) for name in FIRST_FOLDERS + SPREAD_FOLDERS)
    return os.path.isdir(folder / folder.name) and not any(has_own_folders)


def _search(folder: Path, names: list[str], store: Store) -> None:
    """Add to `store` the folder itself if it is a renamed medium, and otherwise what it holds."""
    if "Indices" in names and ("Tables" in names or "Schemas" in names):
        store.holdings.append(Holding(folder.parent, None, [folder.name]))
        return
    holdings = _holdings_among(folder, names)
    store.holdings += holdings
    taken = {name for holding in holdings for name in (*holding.media, holding.receipt_name)}
    for path in (folder / name for name in names if name not in taken):
        if os.path.isfile(path):
            if _PACKED_AVID.fullmatch(path.name):
                store.passed_over[path] = rules.PACKED_AVID_NOT_AUDITED
        elif path.is_symlink():  # Also one that leads nowhere, as to a disk that is not mounted.
            store.links.append(path)
        elif path.name == SET_ASIDE:
            store.passed_over[path] = rules.SET_ASIDE_NOT_AUDITED
        elif path.is_dir():
            _search_subfolder(path, store)


def _search_subfolder(folder: Path, store: Store) -> None:
    try:
        names = names_to_search(folder)
    except OSError as error:
        store.note_unreadable(folder, error)
    else:
        _search(folder, names, store)


def _in_reading_order(holding: Holding) -> list[str]:
    """A key that puts AVID.SA.9 before AVID.SA.10."""
    return [part.zfill(20) if part.isdigit() else part for part in _NUMBER.split(str(holding.path))]
