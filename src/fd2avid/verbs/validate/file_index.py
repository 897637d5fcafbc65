"""The files against `fileIndex.xml` (4.C.2)."""

import re

from fd2avid.avid.index_reader import ListedFile, read_file_index
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.index_files import IndexFile

_ORDINARY_PATH = re.compile(r"AVID[\w.]+(\\\w[\w.-]*)+")  # AVID.SA.18999.1\Indices\tableIndex.xml


def check_file_index(avid: Avid, index: IndexFile, findings: Findings) -> None:
    """Check that each file is listed once, and that each listed file is there and has its MD5."""
    accounted_for = {index.path}  # It cannot have its own MD5.
    for listed in read_file_index(index.root):
        as_written = f"{listed.folder}\\{listed.name}"
        path = avid.listed_path(listed.folder, listed.name)
        if path is None:
            # In a renamed package every path is foreign. Naming only the medium makes that one finding.
            medium, _, within_medium = as_written.partition("\\")
            shown = medium if _ORDINARY_PATH.fullmatch(as_written) else as_written
            findings.add(rules.PATH_OUTSIDE_PACKAGE, index.path, listed.line, path=shown)
            accounted_for.add(within_medium.replace("\\", "/"))
        elif path not in accounted_for:
            _check_file(avid, path, listed, findings)
            accounted_for.add(path)
        elif path != index.path:
            findings.add(rules.FILE_LISTED_TWICE, index.path, listed.line, path=as_written)
    for file in avid.source.files():
        if file.path not in accounted_for:
            findings.add(rules.UNLISTED_FILE, file.path)


def _check_file(avid: Avid, path: str, listed: ListedFile, findings: Findings) -> None:
    """A link or a side file in the listed file's place has been reported as that already."""
    entry = avid.source.listing.get(path)
    if entry is None or entry.kind == "folder":
        findings.add(rules.LISTED_FILE_MISSING, path)
    elif entry.kind == "file" and avid.md5(path) != listed.md5:
        findings.add(rules.ALTERED_FILE, path, found=avid.md5(path), listed=listed.md5)
