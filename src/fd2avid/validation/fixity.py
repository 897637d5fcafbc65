"""Fixity: whether an AVID's files are those that `fileIndex.xml` lists, with their MD5s. This is what `audit` asks.

It does not ask whether the AVID is valid, nor how the index is spelt. A file that cannot be read stops no other.
"""

import errno
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import islice
from typing import NamedTuple

from fd2avid.avid.index_reader import FILE_INDEX, index_pieces, read_file_index
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable, reason_of
from fd2avid.model import limits
from fd2avid.storage.source import Entry, FolderPart, Source
from fd2avid.validation.capped_findings import CappedFindings
from fd2avid.validation.folders import check_media_are_there

_FAILURES_OF_THE_MACHINE = (errno.ENOMEM, errno.EMFILE, errno.ENFILE, errno.ENOSPC, errno.EDQUOT)
_ENTRIES_AT_A_TIME = 1_000


class Fixity(NamedTuple):
    """What the check has learnt, besides its findings."""

    file_index_md5: str | None
    """The MD5 of `fileIndex.xml`. None if the file is missing or cannot be read."""
    size: int
    """The bytes of all the files."""


def check_fixity(avid: Avid, findings: Findings) -> Fixity:
    """Name each file and medium that is altered, missing, unlisted or unreadable. Open `avid` without its documents."""
    capped = CappedFindings(findings)
    hasher = _Hasher(capped)
    check_media_are_there(avid, findings)
    _check_media_have_files(avid, findings)
    md5_by_path = hasher.md5s(avid.source, avid.source.listing.values())
    if FILE_INDEX.path not in md5_by_path:
        findings.add(rules.MISSING_INDEX, FILE_INDEX.path)
    file_index_md5 = md5_by_path.pop(FILE_INDEX.path, None)
    if not file_index_md5:
        hasher.size += avid.bytes_in_collections()
    elif not _is_just_as_listed(avid, md5_by_path):
        _hold_against_index(avid, md5_by_path, hasher, capped)
    capped.report_rest()
    return Fixity(file_index_md5, hasher.size)


def report_unreadable(path: str | None, error: OSError, findings: Findings | CappedFindings) -> None:
    """Report what could not be read. Raises `error` again if it comes of the machine, and says nothing of the AVID."""
    if error.errno in _FAILURES_OF_THE_MACHINE:
        raise error
    findings.add(rules.UNREADABLE_FILE, path, reason=reason_of(error))


def _check_media_have_files(avid: Avid, findings: Findings) -> None:
    """Report a later medium with no file. On any other, each file is held against the index."""
    for root in filter(None, avid.media.values()):
        if not _holds_a_file(avid, root):
            findings.add(rules.UNLISTED_MEDIUM, root)


def _holds_a_file(avid: Avid, folder: str) -> bool:
    for entry in avid.source.on_disk(folder):
        if entry.kind == "file" or (entry.kind == "folder" and _holds_a_file(avid, entry.path)):
            return True
    return False


class _Hasher:
    """Takes the MD5s of an AVID's files, sums their sizes, and reports what is not read."""

    def __init__(self, capped: CappedFindings) -> None:
        self._capped = capped
        self.size = 0

    def md5s(self, source: Source, entries: Iterable[Entry]) -> dict[str, str | None]:
        """The MD5 of each of the entries but the folders, by path. It is None for what is not read."""
        return {entry.path: self._md5(source, entry) for entry in entries if entry.kind != "folder"}

    def _md5(self, source: Source, entry: Entry) -> str | None:
        self.size += entry.size
        if entry.kind == "side file":
            self._capped.add(rules.SIDE_FILE_NOT_AUDITED, entry.path)
        elif entry.kind == "link":
            self._capped.add(rules.LINK_OR_SPECIAL_FILE, entry.path)
        elif entry.kind == "too deep":
            self._capped.add(rules.FOLDERS_TOO_DEEP, entry.path, limit=limits.FOLDER_DEPTH)
        else:
            try:
                return source.md5(entry.path)
            except Unreadable as fault:  # The file has gone since it was listed.
                fault.report(self._capped.findings)
            except OSError as error:
                report_unreadable(entry.path, error, self._capped)
        return None


def _is_just_as_listed(avid: Avid, md5_by_path: dict[str, str | None]) -> bool:
    """Whether an AVID without documents has each listed file once, with its MD5, and no other.

    For speed: `FileIndexCheck`, which is left all else, needs polars. Loading that adds a third to a register's audit.
    """
    if avid.media_with("Documents"):
        return False
    unmet = {path: md5 for path, md5 in md5_by_path.items() if md5}
    try:
        for piece in index_pieces(avid, FILE_INDEX, Findings()):
            for listed in read_file_index(piece):
                path = avid.listed_path(listed.folder, listed.name)
                if path is None or unmet.pop(path, None) != listed.md5.upper():
                    return False
    except Unreadable:
        return False
    return not unmet


def _hold_against_index(
    avid: Avid, md5_by_path: dict[str, str | None], hasher: _Hasher, capped: CappedFindings
) -> None:
    """Hash the documents too, and check all the files as `validate` does."""
    from fd2avid.columnar.keys import Spill
    from fd2avid.validation.file_index import FileIndexCheck

    with closing(Spill()) as spill:
        files = FileIndexCheck(avid, spill, capped, only_fixity=True)
        for entries in _some_at_a_time(avid.entries_in_collections()):
            files.add_on_disk(hasher.md5s(FolderPart(avid.source.root, entries), entries).items())
            avid.source.note_progress(sum(entry.size for entry in entries))
        files.check(index_pieces(avid, FILE_INDEX, Findings()), md5_of=md5_by_path.get)


def _some_at_a_time(entries: Iterator[Entry]) -> Iterator[list[Entry]]:
    while some := list(islice(entries, _ENTRIES_AT_A_TIME)):
        yield some
