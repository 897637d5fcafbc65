"""An AVID on disk, over all its media. Paths start at the first medium, and those of the others with `../`."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from fd2avid.avid.media import MEDIUM, media_in
from fd2avid.findings import rules
from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.model.table import Table
from fd2avid.storage.sink import md5
from fd2avid.storage.source import Entry, Folder

FIRST_FOLDERS = ("Indices", "Schemas", "ContextDocumentation")  # 4.B.5.b
SPREAD_FOLDERS = ("Tables", "Documents")
TABLE_FOLDER = re.compile("table[1-9][0-9]{0,11}")


def first_medium(path: Path) -> Path:
    """The first medium, given any medium, or a folder that holds just one AVID."""
    if not path.is_dir():
        raise CannotRun(f"{path} is not a folder." if path.exists() else f"{path} does not exist.")
    real = path.resolve()
    if match := MEDIUM.fullmatch(real.name):
        first = real.with_name(f"{match[1]}.1")
        return first if first != real and first.is_dir() and not first.is_symlink() else path
    firsts = [name for name in os.listdir(path) if MEDIUM.fullmatch(name) and name.endswith(".1")]
    inner = path / firsts[0] if len(firsts) == 1 else path
    return inner if inner.is_dir() and not inner.is_symlink() and not (path / "Indices").exists() else path


class Avid:
    def __init__(self, path: Path, media: Sequence[str] | None = None) -> None:
        """`media` are the names of its media, from a caller that has listed the folder around them already."""
        self.path = first_medium(path)
        real = self.path.resolve()
        match = MEDIUM.fullmatch(real.name)
        self.name, self.id = real.name, match[1] if match else None
        if media is None or self.path.is_symlink():
            media = media_in(real.parent, self.id) if self.id else []
        siblings = [real.with_name(name) for name in media]
        others = [other.name for other in siblings if other != real and other.is_dir() and not other.is_symlink()]
        self.source = Folder(real, real.name, others)
        self.media = {real.name: ""} | {name: f"../{name}" for name in others}
        """The path of each medium's root, by its name."""
        self.hashed: dict[str, str] = {}
        self._table_folders = {entry.name: entry for entry in reversed(list(self.spread("Tables")))}

    def require_folders(self) -> None:
        if not any(entry.name in FIRST_FOLDERS + SPREAD_FOLDERS for entry in self.source.entries()):
            raise Unreadable(rules.NOT_AN_AVID, None)

    def spread(self, folder: str) -> Iterator[Entry]:
        """What `Tables` or `Documents` holds, on all the media."""
        for root in self.media.values():
            yield from self.source.entries(f"{root}/{folder}".lstrip("/"))

    def table_folder(self, name: str) -> Entry | None:
        return self._table_folders.get(name)

    def table_file(self, table: Table, extension: str = "xml") -> str | None:
        folder = self.table_folder(table.folder)
        paths = (
            (f"{folder.path}/{table.folder}.{ending}" for ending in (extension, extension.upper())) if folder else ()
        )
        return next(filter(self.source.is_file, paths), None)

    def require_table_file(self, table: Table) -> str:
        if path := self.table_file(table):
            return path
        if not TABLE_FOLDER.fullmatch(table.folder):
            raise Unreadable(rules.TABLE_FOLDER_NAME, "Indices/tableIndex.xml", table=table.name, folder=table.folder)
        raise Unreadable(rules.MISSING_TABLE, f"Tables/{table.folder}/{table.folder}.xml", table=table.name)

    def listed_path(self, folder: str, name: str) -> str | None:
        """The path that an entry of `fileIndex.xml` names, or None if it leads out of the package."""
        medium, *parts = [*folder.split("\\"), name]
        if any(part in ("", ".", "..") or "/" in part or "\\" in part for part in parts):
            return None
        match = MEDIUM.fullmatch(medium)
        if match and not self.id:  # A renamed copy is still its first medium.
            return "/".join(parts) if match[2] == "1" else "/".join(["..", medium, *parts])
        if not match or match[1] != self.id:
            return None
        return "/".join([self.media.get(medium, f"../{medium}"), *parts]).lstrip("/")

    def chunks(self, path: str) -> Iterator[bytes]:
        """A file's bytes. Reading to the end spares `md5` a second reading."""
        digest = md5()
        for chunk in self.source.chunks(path):
            digest.update(chunk)
            yield chunk
        self.hashed[path] = digest.hexdigest().upper()

    def md5(self, path: str) -> str:
        if path not in self.hashed:
            for _ in self.chunks(path):
                pass
        return self.hashed[path]
