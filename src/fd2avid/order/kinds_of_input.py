"""Telling an FD package from an AVID, and both from a data file, so that the wrong one gets the right advice."""

import re
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.storage.source import Source
from fd2avid.storage.zipped import Zipped

_DATA_FILES = {
    *(".sav", ".zsav", ".por", ".dta", ".sas7bdat", ".sas7bcat", ".xpt"),
    *(".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".rds", ".rdata", ".parquet"),
}
_ONLY_IN_AN_AVID = {"tableindex.xml", "fileindex.xml"}
_FD_NAME = re.compile(r"FD[._ -]?[0-9]", re.IGNORECASE)
_MEDIUM_NAME = re.compile(r"AVID\.", re.IGNORECASE)


def refuse_data_file(path: Path) -> None:
    """Raise `Unreadable` if `path` is a file from a statistics program or a spreadsheet."""
    if path.suffix.lower() in _DATA_FILES and path.is_file():
        raise Unreadable(rules.DATA_FILE_FOR_A_PACKAGE, None, extension=path.suffix.lower())


def refuse_zipped_fd(path: Path) -> None:
    """Raise `Unreadable` if `path` is a zip file with an FD package in it."""
    if path.suffix.lower() != ".zip" or not path.is_file():
        return
    try:
        with closing(Zipped(path, ("Data", "Indices"))) as source:
            holds_an_fd = is_an_fd(source)
    except Unreadable:  # What is wrong with it is for the right command to say.
        holds_an_fd = bool(_FD_NAME.match(path.name))
    if holds_an_fd:
        raise Unreadable(rules.FD_FOR_AN_AVID, None)


def is_an_fd(source: Source) -> bool:
    """Whether the source is, or holds nothing but, FD packages. One that lacks a part counts too."""
    return _kinds_in(source) == {"FD"}


def is_an_avid(source: Source) -> bool:
    """Whether the source is, or holds nothing but, media of AVIDs."""
    return _kinds_in(source) == {"AVID"}


def _kinds_in(source: Source) -> set[str]:
    if own_kind := _kind_of(source, "", source.name):
        return {own_kind}
    kinds = (_kind_of(source, entry.path, entry.name) for entry in source.entries() if entry.kind == "folder")
    return set(filter(None, kinds))


def _kind_of(source: Source, folder: str, name: str) -> str | None:
    """What a folder is: `FD` or `AVID`. None if it has the signs of neither, or of both."""
    folders = {entry.name.lower() for entry in source.entries(folder) if entry.kind == "folder"}
    has_index_of_an_avid = not _ONLY_IN_AN_AVID.isdisjoint(_index_files(source, folder))
    is_medium = _MEDIUM_NAME.match(name) and not folders.isdisjoint({"tables", "documents"})
    if has_index_of_an_avid or is_medium:
        return None if "data" in folders else "AVID"
    signs_of_an_fd = ["data" in folders, "indices" in folders, bool(_FD_NAME.match(name))]
    return "FD" if sum(signs_of_an_fd) >= 2 else None


def _index_files(source: Source, folder: str) -> Iterator[str]:
    for entry in source.entries(folder):
        if entry.name.lower() == "indices":
            yield from (file.name.lower() for file in source.entries(entry.path))
