"""A section of the report for each data set, in the package's order, with its findings and its table."""

import re
from dataclasses import dataclass, field

from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import Result
from fd2avid.model.table import Table
from fd2avid.order.sql import bare
from fd2avid.report.outline import Outline

_TABLE_FOLDER = re.compile(r"(?:^|/)(?P<folder>(?:Data|Tables)/tab(?:le|el)[ _-]?[0-9]{1,12})(?:/|$)", re.IGNORECASE)
"""Finds `Data/table1` in a path of an FD, and `Tables/table1` in one of an AVID."""


@dataclass
class ReportSection:
    name: str
    """That of the data set or the table, or else its folder. It is safe to print."""
    folder: str
    table: Table | None = None
    """None if the run did not get that far."""
    findings: list[Finding] = field(default_factory=list)
    table_number: int | None = None
    """The table's place in the diagram, which links here, from 1."""


class ReportSections:
    """All the sections of one result."""

    def __init__(self, result: Result, outline: Outline) -> None:
        self.of_the_whole: list[Finding] = []
        """The findings that belong to no one data set."""
        self._by_folder: dict[str, ReportSection] = {}
        for folder, name in result.data_set_names.items():
            self._by_folder[folder] = ReportSection(visible(name or folder), folder)
        self._add_tables(outline, is_of_an_fd=bool(result.data_set_names))
        for finding in result.findings:
            self._add_finding(finding)

    def in_order(self) -> list[ReportSection]:
        distinct = {id(section): section for section in self._by_folder.values()}
        return sorted(distinct.values(), key=lambda section: (len(section.folder), section.folder))  # 9 before 10

    def name_for(self, finding: Finding) -> str | None:
        """The name of the data set that a finding is about."""
        section = self._by_folder.get(_folder_of(finding) or "")
        return section.name if section else None

    def _add_tables(self, outline: Outline, is_of_an_fd: bool) -> None:
        by_name = {section.name: section for section in self._by_folder.values()}
        for number, table in enumerate(outline.main_tables, 1):
            name = visible(bare(table.name))
            section = by_name.pop(name, None) if is_of_an_fd else None
            section = section or ReportSection(name, f"Tables/{table.folder}")
            section.table = table
            section.table_number = number
            for member in (table, *outline.code_tables_of.get(table.name, ())):
                self._by_folder.setdefault(f"Tables/{member.folder}", section)

    def _add_finding(self, finding: Finding) -> None:
        folder = _folder_of(finding)
        if folder is None:
            self.of_the_whole.append(finding)
            return
        section = self._by_folder.setdefault(folder, ReportSection(folder, folder))
        section.findings.append(finding)


def _folder_of(finding: Finding) -> str | None:
    match = _TABLE_FOLDER.search(finding.file or "")
    return match["folder"] if match else None
