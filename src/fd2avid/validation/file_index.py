"""The files against `fileIndex.xml` (4.C.2).

There may be millions, so both the files that are there and those that are listed are kept in key stores, by path.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import polars as pl

from fd2avid.avid.index_reader import FILE_INDEX, IndexPiece, ListedFile, read_file_index
from fd2avid.avid.package import Avid, composed, medium_number
from fd2avid.columnar.keys import KeyStore, Spill, bucket_ranges
from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.printable import as_unicode
from fd2avid.findings.rules import CATALOGUE
from fd2avid.validation.capped_findings import CappedFindings

_ORDINARY_PATH = re.compile(r"AVID[\w.]+(\\\w[\w.-]*)+")  # AVID.SA.18999.1\Indices\tableIndex.xml
_FILES = {"key": pl.String, "line": pl.Int64, "md5": pl.String}
"""The columns of both stores: a path, its line in `fileIndex.xml`, and its MD5 in capitals."""


class _File(NamedTuple):
    """A row of `_FILES`."""

    path: str
    line: int | None
    md5: str | None
    """The MD5 to compare, or None where another finding has said what is wrong."""


class FileIndexCheck:
    """The check of `fileIndex.xml`. Give it the files under `Documents` as they are hashed, and then call `check`."""

    def __init__(self, avid: Avid, spill: Spill, capped: CappedFindings, *, only_fixity: bool = False) -> None:
        """With `only_fixity`, it is no fault how an entry is spelt, that it is repeated, or that it is the index's."""
        self._avid = avid
        self._only_fixity = only_fixity
        self._capped = capped
        self._on_disk = KeyStore(spill)
        self._listed = KeyStore(spill)
        self._later_media: set[str] = set()

    def add_on_disk(self, md5_by_path: Iterable[tuple[str, str | None]]) -> None:
        """Record files that are there. The MD5 is None for a link or a side file, which is never read."""
        self._on_disk.add(_frame([_File(path, None, md5) for path, md5 in md5_by_path]))

    def check(self, pieces: Iterable[IndexPiece], md5_of: Callable[[str], str | None]) -> None:
        """Check that each file is listed once, and that each listed file is there and has its MD5.

        `md5_of` gives that of each file outside the collections, or None for one that cannot be read.
        """
        try:
            for piece in pieces:
                self._listed.add(_frame(list(self._listed_files(piece))))
        except Unreadable as fault:
            fault.report(self._capped.findings)
            return
        self._report_missing_media()
        self.add_on_disk(self._outside_the_collections(md5_of))
        faults = [self._faults(buckets) for buckets in bucket_ranges(self._listed, self._on_disk)]
        for faulty_file in pl.concat(faults).sort("line", "key", nulls_last=True).iter_rows(named=True):
            self._report(**faulty_file)

    def _listed_files(self, piece: IndexPiece) -> Iterator[_File]:
        for listed in read_file_index(piece):
            path = self._avid.listed_path(listed.folder, listed.name)
            if not self._only_fixity:
                self._check_entry(listed, path)
            if path is None:
                yield self._foreign_entry(listed)
            elif path != FILE_INDEX.path:
                self._note_medium(path)
                yield _File(path, listed.line, listed.md5.upper())

    def _check_entry(self, listed: ListedFile, path: str | None) -> None:
        if listed.md5 not in (listed.md5.upper(), listed.md5.lower()):
            self._capped.add(rules.MD5_IN_MIXED_CASE, FILE_INDEX.path, listed.line)
        if listed.folder != composed(listed.folder):
            medium, _, _ = listed.folder.partition("\\")
            self._capped.add(rules.DECOMPOSED_NAME.under("4.C.2.b"), FILE_INDEX.path, listed.line, name=medium)
        if path == FILE_INDEX.path:
            self._capped.add(rules.FILE_INDEX_LISTS_ITSELF, path, listed.line)

    def _foreign_entry(self, listed: ListedFile) -> _File:
        """Report a path outside the package. Only its medium is named, so that a renamed package is one finding."""
        as_written = f"{listed.folder}\\{listed.name}"
        medium, _, within_medium = as_written.partition("\\")
        shown = medium if _ORDINARY_PATH.fullmatch(as_written) else as_written
        self._capped.add(rules.PATH_OUTSIDE_PACKAGE, FILE_INDEX.path, listed.line, path=shown)
        return _File(within_medium.replace("\\", "/"), listed.line, md5=None)

    def _note_medium(self, path: str) -> None:
        if path.startswith("../"):
            _, medium, _ = path.split("/", 2)
            self._later_media.add(medium)

    def _report_missing_media(self) -> None:
        """Report listed media after the last that is there. `check_media` finds a gap, but cannot know of these."""
        last_number = max(map(medium_number, self._avid.media))
        for number in sorted(set(map(medium_number, self._later_media))):
            if number > last_number:
                self._capped.add(rules.MISSING_MEDIUM, None, number=number)

    def _outside_the_collections(self, md5_of: Callable[[str], str | None]) -> Iterator[tuple[str, str | None]]:
        for entry in self._avid.source.listing.values():
            if entry.kind != "folder" and entry.path != FILE_INDEX.path:
                yield entry.path, md5_of(entry.path) if entry.kind == "file" else None

    def _faults(self, buckets: range) -> pl.DataFrame:
        """A row for each faulty file in these buckets. Its columns are the arguments of `_report`."""
        listed = self._listed.rows(buckets).select("key", "line", listed_md5="md5")
        on_disk = self._on_disk.rows(buckets).select("key", found_md5="md5", is_on_disk=True)
        files = listed.join(on_disk, on="key", how="full", coalesce=True, maintain_order="left")

        is_properly_listed = pl.col("listed_md5").is_not_null()
        is_repeat = pl.when(is_properly_listed).then("key").is_first_distinct().not_() & is_properly_listed
        rule = (
            pl.when(is_repeat & (not self._only_fixity))
            .then(pl.lit(rules.FILE_LISTED_TWICE.name))
            .when(is_properly_listed & pl.col("is_on_disk").is_null())
            .then(pl.lit(rules.LISTED_FILE_MISSING.name))
            .when(pl.col("line").is_null() & pl.col("found_md5").is_not_null())
            .then(pl.lit(rules.UNLISTED_FILE.name))
            .when(pl.col("listed_md5") != pl.col("found_md5"))
            .then(pl.lit(rules.ALTERED_FILE.name))
        )
        return files.select("key", "line", "listed_md5", "found_md5", rule_name=rule).drop_nulls("rule_name")

    def _report(self, rule_name: str, key: str, line: int | None, listed_md5: str, found_md5: str) -> None:
        rule = CATALOGUE[rule_name]
        if rule is rules.FILE_LISTED_TWICE:
            self._capped.add(rule, FILE_INDEX.path, line, path=self._avid.path_with_medium(key).replace("/", "\\"))
        elif rule is rules.ALTERED_FILE:
            self._capped.add(rule, key, found=found_md5, listed=listed_md5)
        else:
            self._capped.add(rule, key)


def _frame(files: list[_File]) -> pl.DataFrame:
    rows = [(as_unicode(path), line, md5) for path, line, md5 in files]
    return pl.DataFrame(rows, schema=_FILES, orient="row")
