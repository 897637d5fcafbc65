"""Do two AVIDs mean the same?

other files ─► views ─► for each table that both have: its description ─► its rows
"""

from dataclasses import replace
from pathlib import Path

from fd2avid.avid.index_reader import read_views, study_of
from fd2avid.avid.package import Avid
from fd2avid.comparison.differences import Differences
from fd2avid.comparison.reading import Side, open_avid
from fd2avid.comparison.rows import compare_rows
from fd2avid.comparison.structure import (
    by_name,
    compare_bytes,
    compare_other_files,
    compare_structure,
    compare_views,
)
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import system_failures
from fd2avid.findings.results import Result
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.privacy.hiding import with_cpr_numbers_hidden


def compare(
    expected: AnyPath,
    actual: AnyPath,
    *,
    exact: bool = False,
    hide_values: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Find the differences in meaning between two AVIDs, such as a new conversion and one that was accepted.

    Tables and columns are matched by name, and rows by primary key. How the XML is spelt does not count, nor do the
    numbers of table folders, or which medium a table is on.

    Args:
        expected: The AVID to compare with: any of its media, or a folder that holds just one AVID.
        actual: The AVID to judge, given in the same way.
        exact: Compare the bytes of every file, and nothing else.
        hide_values: Keep the values of cells out of the result, so that it can be shared.
        progress: Called now and then with the bytes of `actual` read so far, and its bytes in all.

    Returns:
        A result with the `differences`, and with `findings` for what could not be read in either AVID. It is `ok`
        if nothing differs and no finding is an error.

    Raises:
        CannotRun: If either path is not a folder, or the system fails.
    """
    findings = Findings(hide_values=hide_values, of_avid=True)
    with system_failures():
        expected_avid = open_avid(Path(expected), findings)
        actual_avid = open_avid(Path(actual), findings)
        if not (expected_avid and actual_avid):
            return with_cpr_numbers_hidden(Result(Path(actual), findings.all(), differences=()))
        actual_avid.source.follow(progress)
        differences = _compare_avids(expected_avid, actual_avid, findings, exact=exact)
        result = Result(Path(actual), findings.all(), differences=differences.all(), study=study_of(actual_avid))
    return with_cpr_numbers_hidden(result)


def with_comparison(result: Result, expected: Avid, hide_values: bool) -> Result:
    """A conversion's result, with how its AVID differs from the expected one."""
    assert result.output
    findings = Findings(hide_values=hide_values, of_avid=True)
    actual = Avid(result.output, [medium.name for medium in result.media])
    differences = _compare_avids(expected, actual, findings, exact=False)
    compared = with_cpr_numbers_hidden(Result(result.output, findings.all(), differences=differences.all()))
    return replace(result, findings=compared.findings + result.findings, differences=compared.differences)


def _compare_avids(expected_avid: Avid, actual_avid: Avid, findings: Findings, *, exact: bool) -> Differences:
    differences = Differences(findings.hide_values)
    expected = Side(expected_avid, findings)
    actual = Side(actual_avid, findings)
    expected.check_folders()
    actual.check_folders()
    if findings.faults:
        return differences
    if exact:
        compare_bytes(expected, actual, differences)
    else:
        _compare_meaning(expected, actual, differences)
    return differences


def _compare_meaning(expected: Side, actual: Side, differences: Differences) -> None:
    compare_other_files(expected, actual, differences)
    expected_index = expected.table_index()
    actual_index = actual.table_index()
    if expected_index is None or actual_index is None:
        return
    compare_views(read_views(expected_index.root), read_views(actual_index.root), differences)
    tables = differences.pair_up("table", by_name(expected_index.tables), by_name(actual_index.tables))
    for name, expected_table, actual_table in tables:
        compare_structure(name, expected_table, actual_table, differences)
        compare_rows(expected, expected_table, actual, actual_table, differences)
