"""`check`, for a person at a page: with the decisions that could settle its findings, and the rows around them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from fd2avid.decisions.proposal import Proposal
from fd2avid.fd.excerpts import FIRST_ROWS, lines_around, rows_around
from fd2avid.findings.collector import Findings
from fd2avid.findings.cpr_numbers import without_cpr_numbers
from fd2avid.findings.errors import Unreadable, system_failures
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.findings.printable import shown
from fd2avid.findings.results import Result
from fd2avid.model.arguments import Progress
from fd2avid.model.data_set import DataSet
from fd2avid.order.conventions import split_names
from fd2avid.order.xmlfiles import local_name
from fd2avid.privacy.hiding import cells_without_cpr_numbers, column_without_cpr_numbers, with_cpr_numbers_hidden
from fd2avid.verbs.convert.conversion import Conversion, open_package
from fd2avid.verbs.convert.proposals import proposals_on
from fd2avid.verbs.convert.steps import examine
from fd2avid.verbs.options import Options

_MOST_OF_A_RULE = 10
"""For how many findings of one rule the rows are fetched."""
_COLUMNS_ON_EACH_SIDE = 3
_LONGEST_LINE = 300
_TEXT_FILES = (".csv", ".txt", ".xml")
_MAY_BE_MISTYPED = re.compile(r"[0-9]{5,}(?:[- ][0-9]+)?")


class Excerpt(NamedTuple):
    """Some rows of a file, with their CPR numbers hidden."""

    file: str
    names: Sequence[str]
    """The name of each column. Empty where the rows are lines of text."""
    rows: Mapping[int, Sequence[str]]
    """The cells of each row, by its line."""
    marked_lines: frozenset[int] = frozenset()
    marked_names: frozenset[str] = frozenset()

    def columns(self, numbers: Sequence[int]) -> "Excerpt":
        """The excerpt with only these columns."""
        rows = {line: [cells[number] for number in numbers] for line, cells in self.rows.items()}
        return self._replace(names=[self.names[number] for number in numbers], rows=rows)


class Review(NamedTuple):
    """What `check` found, and what a person needs in order to decide on it."""

    result: Result
    proposals: Sequence[Proposal] = ()
    excerpts: Mapping[Finding, Excerpt] = {}
    first_rows: Mapping[str, Excerpt] = {}
    """The top of each data set, by its name. It has every variable, also if no row could be read."""
    archive_texts: Mapping[str, str] = {}
    """What each element of `archiveIndex.xml` holds, by its name."""


def review(source: Path, *, decisions: Path | None = None, progress: Progress | None = None) -> Review:
    """Check a package as `check` does with no other option."""
    findings = Findings()
    try:
        with (
            system_failures(),
            open_package(source, Options(), decisions, findings, progress, for_a_draft=True) as conversion,
        ):
            result = examine(conversion)
            excerpts, first_rows = _excerpts(_to_be_shown(result), conversion)
            return Review(result, proposals_on(result, conversion), excerpts, first_rows, _archive_texts(conversion))
    except Unreadable as fault:
        fault.report(findings)
        return Review(with_cpr_numbers_hidden(Result(source, findings.all())))


def _archive_texts(conversion: Conversion) -> dict[str, str]:
    index = conversion.package.archive_index
    texts: dict[str, list[str]] = {}
    for element in index.root if index else ():
        texts.setdefault(local_name(element), []).extend(filter(None, map(str.strip, element.itertext())))
    return {name: shown("; ".join(parts), _LONGEST_LINE) for name, parts in texts.items()}


def _to_be_shown(result: Result) -> dict[str, list[Finding]]:
    """The first errors and warnings of each rule that point at a line, by their files."""
    counts: Counter[str] = Counter()
    by_file: dict[str, list[Finding]] = {}
    for finding in result.findings:
        counts[finding.rule] += 1
        if finding.severity != "note" and finding.file and finding.line and counts[finding.rule] <= _MOST_OF_A_RULE:
            by_file.setdefault(finding.file, []).append(finding)
    return by_file


def _excerpts(
    by_file: Mapping[str, list[Finding]], conversion: Conversion
) -> tuple[dict[Finding, Excerpt], dict[str, Excerpt]]:
    """An excerpt for each finding: of cells if it is about a variable's values, and else of lines. And each top."""
    excerpts = {}
    first_rows = {}
    for data_set in conversion.package.data_sets:
        on_cells = [finding for finding in by_file.get(data_set.data_file or "", []) if finding.variable]
        whole = _rows_of(data_set, on_cells, conversion)
        first_rows[data_set.name] = whole._replace(rows=dict(list(whole.rows.items())[:FIRST_ROWS]))
        for finding in on_cells:
            if _lines_of([finding]) <= whole.rows.keys():
                excerpts[finding] = _part_for(finding, whole)
    for file, findings in by_file.items():
        others = [finding for finding in findings if finding not in excerpts]
        if others and file.lower().endswith(_TEXT_FILES) and conversion.package.source.is_file(file):
            whole = _text_of(file, others, conversion)
            excerpts |= {finding: _part_for(finding, whole) for finding in others}
    return excerpts, first_rows


def _rows_of(data_set: DataSet, findings: Sequence[Finding], conversion: Conversion) -> Excerpt:
    rows = rows_around(conversion.package.source, data_set, _lines_of(findings), conversion.options.encoding)
    names = [variable.name for variable in data_set.variables]
    columns = []
    for name, cells in zip(names, zip(*rows.values(), strict=True), strict=False):
        hidden = cells_without_cpr_numbers(column_without_cpr_numbers(cells), name, conversion.cpr_variables)
        columns.append(list(map(shown, hidden)))
    return Excerpt(data_set.data_file or "", names, dict(zip(rows, zip(*columns, strict=True), strict=True)))


def _text_of(file: str, findings: Sequence[Finding], conversion: Conversion) -> Excerpt:
    lines = lines_around(conversion.package.source, file, _lines_of(findings), conversion.options.encoding)
    has_cpr_numbers = any(variable.file == file for variable in conversion.cpr_variables)
    rows = {}
    for number, line in lines.items():
        hidden = _MAY_BE_MISTYPED.sub(HIDDEN, line) if has_cpr_numbers else without_cpr_numbers(line)
        rows[number] = [shown(hidden, _LONGEST_LINE)]
    return Excerpt(file, (), rows)


def _part_for(finding: Finding, whole: Excerpt) -> Excerpt:
    """The rows at and beside the finding's examples, and the columns at and beside its variable."""
    marked = _lines_of([finding])
    lines = list(whole.rows)
    places = {place + step for place, line in enumerate(lines) if line in marked for step in (-1, 0, 1)}
    rows = {line: whole.rows[line] for place, line in enumerate(lines) if place in places}
    names = frozenset(split_names(finding.variable or ""))
    part = whole._replace(rows=rows, marked_lines=marked, marked_names=names)
    if not whole.names:
        return part
    middle = next((number for number, name in enumerate(whole.names) if name in names), 0)
    start = max(middle - _COLUMNS_ON_EACH_SIDE, 0)
    return part.columns(range(len(whole.names))[start : start + 2 * _COLUMNS_ON_EACH_SIDE + 1])


def _lines_of(findings: Sequence[Finding]) -> frozenset[int]:
    lines = (line for finding in findings for line in (finding.line, *(each.line for each in finding.examples)))
    return frozenset(filter(None, lines))
