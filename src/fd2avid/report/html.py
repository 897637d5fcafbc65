"""A result as one self-contained page. It has no script, and its policy forbids every outside request.

    the study and the verdict ─► what is wrong, cause by cause ─► decisions ─► notes ─► contents ─► each data set

page.html is the outline of the page, and parts/ holds its parts. Here is what they need worked out.
"""

import re
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from jinja2 import Environment

from fd2avid import __version__
from fd2avid.avid.code_tables import TableGroups, group_by_description
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchResult, Result
from fd2avid.model.table import Column, Table
from fd2avid.order.archive_index import ACCESS_FLAGS
from fd2avid.order.sql import bare
from fd2avid.report import diagram
from fd2avid.report.causes import Cause, Item, causes_in_batch, causes_of, gravest_first, package_name, subject_of
from fd2avid.report.comparison import sentences_on_comparison
from fd2avid.report.templates import new_environment
from fd2avid.report.words import SORTS_OF_CHANGE, Words, delivered_folders, findings_by_heading

_TABLE_FOLDER = re.compile(r"(?:^|/)(?P<folder>(?:Data|Tables)/tab(?:le|el)[ _-]?[0-9]{1,12})(?:/|$)", re.IGNORECASE)
"""A data set's folder: `Data/table1` in a path of an FD, and `Tables/table1` in one of an AVID."""

_MAX_OTHER_EXAMPLES = 4


class _CauseSummary(NamedTuple):
    """A result's causes under the headings of the page, the gravest first."""

    faults: list[Cause]
    decisions: list[Cause]
    notes: list[Cause]
    statistics: list[Cause]


def environment_for_results(words: Words) -> Environment:
    """A Jinja environment with the functions that the parts on a result need."""
    environment = new_environment(words)
    environment.globals |= {
        "summary_of": _summary_of,
        "causes_among": lambda findings: gravest_first(causes_of(findings)),
        "on_comparison": lambda result: sentences_on_comparison(result, words),
        "example_among": _example_among,
        "subjects_by_data_set": _subjects_by_data_set,
        "other_examples": _other_examples,
        "targets_by_column": _targets_by_column,
        "missing_values": _missing_values,
        "sorts_of_change": SORTS_OF_CHANGE,
        "access_flags": ACCESS_FLAGS,
    }
    return environment


def values_for(result: Result | BatchResult) -> dict[str, Any]:
    """What the parts need to know of this result, beside the result itself."""
    return _values_for_batch(result) if isinstance(result, BatchResult) else _values_for_package(result)


def render(verb: str, result: Result | BatchResult, words: Words) -> str:
    """The page for what the verb of that name returned."""
    page = environment_for_results(words).get_template("page.html")
    return page.render(
        verb=verb,
        result=result,
        body=verb if isinstance(result, BatchResult) else "package",
        delivered_folders=delivered_folders(result),
        version=__version__,
        now=datetime.now().astimezone().isoformat(sep=" ", timespec="minutes"),
        **values_for(result),
    )


def _values_for_package(result: Result) -> dict[str, Any]:
    groups = group_by_description(result.tables)
    return {
        "study": result.study,
        "sections": _ReportSections(result, groups),
        "main_tables": groups.data_sets,
        "code_tables_of": groups.code_tables_of,
        "diagram": diagram.lay_out(groups),
    }


def _values_for_batch(batch: BatchResult) -> dict[str, Any]:
    return {
        "study": None,
        "batch_causes": list(reversed(causes_in_batch(batch))),
        "findings_by_heading": findings_by_heading(batch),
        "failed": [package_name(item, batch) for item in batch.packages if item.error],
        "sections_of": lambda result: _ReportSections(result, group_by_description(())),
        "package_names": [package_name(item, batch) for item in batch.packages],
    }


@dataclass
class _ReportSection:
    """The part of the page for one data set, with its findings and its table."""

    name: str
    """The name of the data set or the table, or else its folder. It is safe to print."""
    folder: str
    table: Table | None = None
    """The data set's table. None if the run did not get that far."""
    findings: list[Finding] = field(default_factory=list)
    table_number: int | None = None
    """The table's place in the diagram, which links here, from 1."""


class _ReportSections:
    """A section for each data set of one result, in the package's order."""

    def __init__(self, result: Result, groups: TableGroups) -> None:
        self.package_findings: list[Finding] = []
        """The findings that belong to no one data set."""
        self._by_folder: dict[str, _ReportSection] = {}
        for folder, name in result.data_set_names.items():
            self._by_folder[folder] = _ReportSection(visible(name or folder), folder)
        self._add_tables(groups, is_of_an_fd=bool(result.data_set_names))
        for finding in result.findings:
            self._add_finding(finding)

    def in_order(self) -> list[_ReportSection]:
        distinct = {id(section): section for section in self._by_folder.values()}
        return sorted(distinct.values(), key=lambda section: (len(section.folder), section.folder))  # 9 before 10

    def name_for(self, finding: Finding) -> str | None:
        """The name of the data set that a finding is about."""
        section = self._by_folder.get(_folder_of(finding) or "")
        return section.name if section else None

    def _add_tables(self, groups: TableGroups, is_of_an_fd: bool) -> None:
        by_name = {section.name: section for section in self._by_folder.values()}
        for number, table in enumerate(groups.data_sets, 1):
            name = visible(bare(table.name))
            section = by_name.pop(name, None) if is_of_an_fd else None
            section = section or _ReportSection(name, f"Tables/{table.folder}")
            section.table = table
            section.table_number = number
            for member in (table, *groups.code_tables_of.get(table.name, ())):
                self._by_folder.setdefault(f"Tables/{member.folder}", section)

    def _add_finding(self, finding: Finding) -> None:
        folder = _folder_of(finding)
        if folder is None:
            self.package_findings.append(finding)
            return
        section = self._by_folder.setdefault(folder, _ReportSection(folder, folder))
        section.findings.append(finding)


def _folder_of(finding: Finding) -> str | None:
    match = _TABLE_FOLDER.search(finding.file or "")
    return match["folder"] if match else None


def _summary_of(result: Result) -> _CauseSummary:
    summary = _CauseSummary(faults=[], decisions=[], notes=[], statistics=[])
    for cause in gravest_first(causes_of(result.findings, result.differences)):
        if cause.severity != "note":
            summary.faults.append(cause)
        elif cause.is_on_decisions:
            summary.decisions.append(cause)
        elif cause.is_statistic:
            summary.statistics.append(cause)
        else:
            summary.notes.append(cause)
    return summary


def _subjects_by_data_set(alike: list[Item], sections: _ReportSections | None) -> dict[str, list[str]]:
    """The variables or files of these items, under the name of their data set. That is empty if it is not known."""
    subjects: dict[str, dict[str, None]] = {}
    for item in alike:
        if isinstance(item, Finding):
            data_set = sections.name_for(item) if sections else None
        else:
            data_set = item.table if item.column else None
        if subject := subject_of(item):
            subjects.setdefault(data_set or "", {})[subject] = None
    return {data_set: list(names) for data_set, names in subjects.items()}


def _example_among(alike: list[Item]) -> str | None:
    """The first item's variable, if the others have other details, so that its message is only an example."""
    details = {tuple(item.details.items()) for item in alike if isinstance(item, Finding)}
    return subject_of(alike[0]) if len(details) > 1 else None


def _other_examples(alike: list[Item]) -> list[str]:
    """A few values besides the one that the first item's message quotes."""
    findings = [item for item in alike if isinstance(item, Finding)]
    values = [example.value for finding in findings for example in finding.examples]
    _, *others = dict.fromkeys([values[0] if values else None, *values])
    return list(filter(None, others))[:_MAX_OTHER_EXAMPLES]


def _targets_by_column(table: Table) -> dict[str, list[str]]:
    """The names of the tables that each column points at."""
    targets: dict[str, list[str]] = {}
    for key in table.foreign_keys:
        for column in key.columns:
            targets.setdefault(column, []).append(key.target)
    return targets


def _missing_values(column: Column) -> str:
    values = (*column.missing, "NULL") if column.nullable else column.missing
    return ", ".join(values)
