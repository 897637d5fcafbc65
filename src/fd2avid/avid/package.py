"""An AVID on disk, and its media (4.B): their names, their files, and which of them each table goes on.

A medium is one of the folders that an AVID is delivered in. `AVID.SA.18999.2` is the second of `AVID.SA.18999`.
Paths start at the first medium, as in `Tables/table1`. Those on other media are like `../AVID.SA.18999.2/Tables`.
"""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable, not_a_folder
from fd2avid.model.table import Table
from fd2avid.order.kinds_of_input import is_an_fd, refuse_data_file, refuse_zipped_fd
from fd2avid.storage.sink import md5
from fd2avid.storage.source import CHUNK, Entry, Folder, find_nested

_MEDIUM = re.compile(r"(?P<package_id>AVID\.[^.]+\.[0-9]+)\.(?P<number>[0-9]{1,9})", re.IGNORECASE)
"""The pattern of whatever can be taken for a medium's name. `validate` is stricter."""
SET_ASIDE = "set-aside"
"""The folder beside the media in which a batch keeps the AVIDs that it has replaced but could not make again."""
FIRST_FOLDERS = ("Indices", "Schemas", "ContextDocumentation")
"""The folders that must be on the first medium (4.B.5.b)."""
SPREAD_FOLDERS = ("Tables", "Documents")
"""The folders that any medium may have."""
TABLE_FOLDER = re.compile("table[1-9][0-9]{0,11}")
"""The name of a table's folder, such as `table12`."""


class Avid:
    """The files of an AVID, listed once when it is opened."""

    def __init__(self, path: Path, media: Sequence[str] | None = None, *, list_documents: bool = True) -> None:
        """Open the AVID at `path`. `media` are the names of its media, from a caller that has listed them already.

        Without `list_documents` the folders in `Documents` are listed, but not what they hold, which may be millions.
        Raises `Unreadable` for a file that is plainly meant for another command.
        """
        refuse_data_file(path)
        refuse_zipped_fd(path)
        self.path = first_medium(path)
        """The first medium, spelt as the caller did where that can be done."""
        first = self.path.resolve()
        self.name = first.name
        self.id = id_of_medium(self.name)
        """The package's ID, such as `AVID.SA.18999`. None if the folder is not named as a medium."""

        if media is None or self.path.is_symlink():
            media = media_in(first.parent, self.id) if self.id else []
        later_media = _later_media(first, media)
        self.linked_media = [name for name in media if first.with_name(name).is_symlink()]
        """The names of links that lie where a medium should. They are not followed."""
        self.media = {self.name: ""} | {name: f"../{name}" for name in later_media}
        """The path of each medium's root, by its name as the disk has it."""
        shallow = [] if list_documents else [on_medium(root, "Documents") for root in self.media.values()]
        self.source = Folder(first, self.name, later_media, shallow)
        self._roots_by_composed_name = {composed(name): root for name, root in reversed(self.media.items())}
        self.md5_by_path: dict[str, str] = {}
        """The MD5 of each file that `chunks` has read to its end, by path."""

        self._table_folders: dict[str, Entry] = {}
        for folder in self.entries_on_all_media("Tables"):
            self._table_folders.setdefault(folder.name, folder)

    def require_folders(self) -> None:
        """Raise `Unreadable` if it is an FD package, or there is not one of an AVID's folders."""
        if is_an_fd(self.source):
            raise Unreadable(rules.FD_FOR_AN_AVID, None)
        if not any(entry.name in FIRST_FOLDERS + SPREAD_FOLDERS for entry in self.source.entries()):
            raise Unreadable(rules.NOT_AN_AVID, None)

    def media_with(self, folder: str) -> list[str]:
        """The names of the media that have a folder `Tables` or `Documents`."""
        entries = {name: self.source.listing.get(on_medium(root, folder)) for name, root in self.media.items()}
        return [name for name, entry in entries.items() if entry and entry.kind != "file"]

    def entries_on_all_media(self, folder: str) -> Iterator[Entry]:
        """What `Tables` or `Documents` holds, on all the media."""
        for root in self.media.values():
            yield from self.source.entries(on_medium(root, folder))

    def entries_in_collections(self) -> Iterator[Entry]:
        """All that is under the folders in `Documents` now, which the listing lacks without `list_documents`."""
        for folder in self.entries_on_all_media("Documents"):
            if folder.kind == "folder":
                yield from self.source.walk(folder.path)

    def bytes_in_collections(self) -> int:
        return sum(entry.size for entry in self.entries_in_collections())

    def table_folder(self, name: str) -> Entry | None:
        """The folder of this name under `Tables`, on the first medium that has one."""
        return self._table_folders.get(name)

    def table_file(self, table: Table, extension: str = "xml") -> str | None:
        """The path of the table's file, or with `xsd` of its schema. None if there is none."""
        folder = self.table_folder(table.folder)
        if folder is None:
            return None
        for spelling in (extension, extension.upper()):
            path = f"{folder.path}/{table.folder}.{spelling}"
            if self.source.is_file(path):
                return path
        return None

    def require_table_file(self, table: Table) -> str:
        """The path of the table's file. Raises `Unreadable`, with the reason, if there is none."""
        if path := self.table_file(table):
            return path
        if not TABLE_FOLDER.fullmatch(table.folder):
            raise Unreadable(rules.TABLE_FOLDER_NAME, "Indices/tableIndex.xml", table=table.name, folder=table.folder)
        raise Unreadable(rules.MISSING_TABLE, f"Tables/{table.folder}/{table.folder}.xml", table=table.name)

    def listed_path(self, folder: str, name: str) -> str | None:
        r"""The path that an entry of `fileIndex.xml` names, or None if it leads out of the package.

        `folder` starts with a medium, as in `AVID.SA.18999.1\Tables\table1`.
        """
        medium, *subfolders = folder.split("\\")
        steps = [*subfolders, name]
        if not all(map(_is_plain_name, steps)):
            return None
        root = self._root_of(composed(medium))
        if root is None:
            return None
        return "/".join([root, *steps]).lstrip("/")

    def path_with_medium(self, path: str) -> str:
        """A path in the package, from the folder that holds the media: `AVID.SA.18999.1/Indices/fileIndex.xml`."""
        return path.removeprefix("../") if path.startswith("../") else f"{self.name}/{path}"

    def _root_of(self, medium: str) -> str | None:
        """The path of a medium's root, whether or not it is there. None unless it can be one of this package's."""
        match = _MEDIUM.fullmatch(medium)
        if not match:
            return None
        if not self.id:  # A renamed copy is still its first medium.
            return "" if match["number"] == "1" else f"../{medium}"
        if match["package_id"] != self.id:
            return None
        return self._roots_by_composed_name.get(medium, f"../{medium}")

    def chunks(self, path: str, size: int = CHUNK) -> Iterator[bytes]:
        """A file's bytes. Reading to the end spares `md5` a second reading."""
        digest = md5()
        for chunk in self.source.chunks(path, size):
            digest.update(chunk)
            yield chunk
        self.md5_by_path[path] = digest.hexdigest().upper()

    def md5(self, path: str) -> str:
        """A file's MD5, in capitals. The file is read only if nothing has read it to its end."""
        if path not in self.md5_by_path:
            self.md5_by_path[path] = self.source.md5(path)
        return self.md5_by_path[path]


def on_medium(root: str, name: str) -> str:
    """The path of what has this name at the top of the medium at `root`."""
    return f"{root}/{name}" if root else name


def first_medium(path: Path) -> Path:
    """The first medium, given any medium, or a folder that holds just one AVID. Failing that, `path` itself."""
    if path.suffix.lower() == ".zip" and path.is_file():
        raise CannotRun(
            f"{path} is a zip file, and an AVID is read only as a folder. Unpack it first.",
            f"{path} er en zip-fil, og en arkiveringsversion læses kun som mappe. Pak den ud først.",
        )
    if not path.is_dir():
        raise not_a_folder(path)
    resolved = path.resolve()
    if _MEDIUM.fullmatch(resolved.name) and _is_real_folder(path / resolved.name) and not (path / "Indices").exists():
        return first_medium(path / resolved.name)  # As "Extract all" leaves it.
    if package_id := id_of_medium(resolved.name):
        return _first_beside(resolved, package_id) or path
    first_media = [path / name for name in os.listdir(path) if _MEDIUM.fullmatch(name) and name.endswith(".1")]
    if not first_media:
        further_down = find_nested(path, FIRST_FOLDERS + SPREAD_FOLDERS)
        if not further_down or further_down.is_relative_to(path / SET_ASIDE):
            return path
        return further_down if _MEDIUM.fullmatch(further_down.name) else path
    if len(first_media) != 1 or not _is_real_folder(first_media[0]):
        return path
    is_renamed_medium = (path / "Indices").exists()
    return path if is_renamed_medium else first_media[0]


def medium_name(package_id: str, number: int = 1) -> str:
    return f"{package_id}.{number}"


def id_of_medium(name: str) -> str | None:
    """The package's ID in a medium's name. None for any other name."""
    match = _MEDIUM.fullmatch(name)
    return composed(match["package_id"]) if match else None


def medium_number(name: str) -> int:
    """The number that ends a medium's name. A folder that is not named as a medium is taken for the first."""
    match = _MEDIUM.fullmatch(name)
    return int(match["number"]) if match else 1


def composed(name: str) -> str:
    """The name with Å as one character. A Mac may store it as A and a ring, and both spell the same name."""
    return unicodedata.normalize("NFC", name)


def media_in(folder: Path, package_id: str) -> list[str]:
    """The names of the package's media in `folder`, by number."""
    return media_by_id(folder, prefix=f"{package_id}.").get(package_id, [])


def media_by_id(folder: Path, prefix: str = "") -> dict[str, list[str]]:
    """The names of each package's media in `folder`, by number. Only names that start with `prefix` are read."""
    try:
        return media_among([name for name in os.listdir(folder) if composed(name).startswith(prefix)])
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return {}


def media_among(names: Iterable[str]) -> dict[str, list[str]]:
    """Those of `names` that are named as media, by number, under the ID of their package."""
    names_by_id: dict[str, list[str]] = {}
    for name in sorted(names, key=lambda name: (medium_number(name), name)):
        if package_id := id_of_medium(name):
            names_by_id.setdefault(package_id, []).append(name)
    return names_by_id


def assign_media(table_sizes: Mapping[str, int], reserved: int, capacity: int, findings: Findings) -> dict[str, int]:
    """The number of each table folder's medium, which is the first that has room.

    Sizes are in bytes. `reserved` is what must be on medium 1 (4.B.5.b), and `capacity` is what a medium holds.
    """
    if reserved > capacity:
        findings.add(rules.FITS_NO_MEDIUM, "Indices + Schemas + ContextDocumentation", size=reserved, limit=capacity)
    room_by_medium = {1: capacity - reserved}
    medium_by_folder = {}
    for folder, size in table_sizes.items():
        if size > capacity:
            findings.add(rules.FITS_NO_MEDIUM, folder, size=size, limit=capacity)
            continue
        medium = 1
        while room_by_medium.setdefault(medium, capacity) < size:
            medium += 1
        room_by_medium[medium] -= size
        medium_by_folder[folder] = medium
    return medium_by_folder


def _first_beside(medium: Path, package_id: str) -> Path | None:
    """The first medium, which lies beside `medium`. None if `medium` is the first itself, or the first is not there."""
    name = medium_name(package_id)
    if composed(medium.name) == name:
        return None
    spellings = [name, unicodedata.normalize("NFD", name)]
    return next(filter(_is_real_folder, map(medium.with_name, spellings)), None)


def _later_media(first: Path, media: Sequence[str]) -> list[str]:
    """The names in `media` that are folders beside the `first`."""
    beside = [first.with_name(name) for name in media]
    return [medium.name for medium in beside if medium != first and _is_real_folder(medium)]


def _is_real_folder(path: Path) -> bool:
    return path.is_dir() and not path.is_symlink()


def _is_plain_name(step: str) -> bool:
    return step not in ("", ".", "..") and "/" not in step and "\\" not in step
