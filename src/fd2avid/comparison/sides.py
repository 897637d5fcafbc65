"""One of the two AVIDs that are compared, and the faults that keep it from being read."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from fd2avid.avid.index_reader import TableIndex, open_tables
from fd2avid.avid.package import Avid
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.printable import visible
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import Element


class TableFile(NamedTuple):
    """A table on one side, and the path of its file."""

    side: "Side"
    table: Table
    path: str


class Side:
    """The expected or the actual AVID. Where a method gives None, it has added the reason to `findings`."""

    def __init__(self, avid: Avid, findings: Findings) -> None:
        self.avid = avid
        self.faults = 0
        """How many errors have been met on this side."""
        self._findings = findings

    def check_folders(self) -> None:
        """Report a folder that is no AVID, or that holds what cannot be read, such as links."""
        with self.reading() as findings:
            self.avid.require_folders()
            self.avid.source.report_oddities(findings, side_files=False)

    def table_index(self) -> TableIndex | None:
        with self.reading():
            return open_tables(self.avid)
        return None

    def table_file(self, table: Table) -> TableFile | None:
        with self.reading():
            return TableFile(self, table, self.avid.require_table_file(table))
        return None

    def parse(self, path: str) -> Element | None:
        """The root of an XML file."""
        with self.reading():
            return xmlfiles.parse(self.avid.source.read(path), path)
        return None

    @contextmanager
    def reading(self) -> Iterator[Findings]:
        """Catch `Unreadable`. Report it, and what is added to the findings given, with paths that name this AVID."""
        findings = self._findings.fresh()
        try:
            yield findings
        except Unreadable as fault:
            fault.report(findings)
        root = visible(self.avid.path.as_posix())
        for finding in findings.all():
            file = f"{root}/{finding.file}" if finding.file else root
            self._findings.extend([replace(finding, file=file)])
        self.faults += findings.faults
