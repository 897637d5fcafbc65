"""Do two AVIDs mean the same?"""

from dataclasses import replace
from pathlib import Path

from fd2avid.avid.index_reader import open_tables, read_views
from fd2avid.avid.package import Avid
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import system_failures
from fd2avid.findings.finding import Finding
from fd2avid.findings.results import Difference, Result
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.order.sql import bare
from fd2avid.verbs.compare.differences import Differences, Side
from fd2avid.verbs.compare.files import compare_bytes, compare_other_files, same_bytes
from fd2avid.verbs.compare.rows import compare_rows
from fd2avid.verbs.compare.structure import compare_tables, compare_views


def compare(
    expected: AnyPath,
    actual: AnyPath,
    *,
    exact: bool = False,
    hide_values: bool = False,
    progress: Progress | None = None,
) -> Result:
    """The differences in meaning between two AVIDs or, with `exact`, the files whose bytes differ."""
    with system_failures():
        opened = Avid(Path(expected)), Avid(Path(actual))
        opened[1].source.follow(progress)
        findings, differences = _compare(*opened, exact=exact, hide_values=hide_values)
    return Result(Path(actual), findings, differences=differences)


def with_comparison(result: Result, expected: Avid, hide_values: bool) -> Result:
    """A conversion's result, with how its AVID differs from the expected one."""
    assert result.output
    actual = Avid(result.output, [medium.name for medium in result.media])
    findings, differences = _compare(expected, actual, exact=False, hide_values=hide_values)
    return replace(result, findings=findings + result.findings, differences=differences)


def _compare(
    expected: Avid, actual: Avid, *, exact: bool, hide_values: bool
) -> tuple[tuple[Finding, ...], tuple[Difference, ...]]:
    found, findings = Differences(hide_values), Findings(hide_values=hide_values, of_avid=True)
    sides = Side(expected, findings), Side(actual, findings)
    for side in sides:
        with side.reading():
            side.avid.require_folders()
            side.avid.source.report_oddities(side.findings, side_files=False)
    if not findings.faults:
        (compare_bytes if exact else _compare_meaning)(*sides, found)
    return findings.all(), found.all()


def _compare_meaning(expected: Side, actual: Side, found: Differences) -> None:
    compare_other_files(expected, actual, found)
    described = []
    for side in (expected, actual):
        with side.reading():
            described.append(open_tables(side.avid))
    if len(described) < 2:
        return
    compare_views(read_views(described[0][0]), read_views(described[1][0]), found)
    for tables in compare_tables(described[0][1], described[1][1], found):
        files = []
        for side, table in zip((expected, actual), tables, strict=True):
            with side.reading():
                files.append(side.avid.require_table_file(table))
        known = len(found)
        if len(files) == 2 and not same_bytes(expected.avid, files[0], actual.avid, files[1]):
            compare_rows((expected, files[0], tables[0]), (actual, files[1], tables[1]), found)
        if len(found) == known:  # Where the rows themselves differ, their number says nothing more.
            found.of_property("rows", str(tables[0].rows), str(tables[1].rows), table=bare(tables[0].name))
