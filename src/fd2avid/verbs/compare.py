"""Do two AVIDs mean the same?

other files ─► views ─► for each table that both have: its description ─► its rows ─► undeclared tables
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
    compare_undeclared_tables,
    compare_views,
)
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import system_failures
from fd2avid.findings.results import Comparison, Result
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
        if nothing differs and no finding is an error. Its `same_data` says whether the tables, columns, rows and cells
        are the same, whatever else differs.

    Raises:
        CannotRun: If either path is not a folder, or the system fails.
    """
    findings = Findings(hide_values=hide_values, of_avid=True)
    with system_failures():
        expected_avid = open_avid(Path(expected), findings)
        actual_avid = open_avid(Path(actual), findings)
        if not (expected_avid and actual_avid):
            result = Result(Path(actual), findings.all(), differences=(), comparison=Comparison(is_exact=exact))
            return with_cpr_numbers_hidden(result)
        actual_avid.source.follow(progress)
        result = _compare_avids(expected_avid, actual_avid, findings, exact=exact)
        result = replace(result, source=Path(actual), study=study_of(actual_avid))
    return with_cpr_numbers_hidden(result)


def with_comparison(result: Result, expected: Avid, hide_values: bool) -> Result:
    """A conversion's result, with how its AVID differs from the expected one."""
    assert result.output
    findings = Findings(hide_values=hide_values, of_avid=True)
    actual = Avid(result.output, [medium.name for medium in result.media])
    compared = with_cpr_numbers_hidden(_compare_avids(expected, actual, findings, exact=False))
    return replace(
        result,
        findings=compared.findings + result.findings,
        differences=compared.differences,
        comparison=compared.comparison,
    )


def _compare_avids(expected_avid: Avid, actual_avid: Avid, findings: Findings, *, exact: bool) -> Result:
    differences = Differences(findings.hide_values)
    comparison = Comparison(is_exact=exact)
    expected = Side(expected_avid, findings)
    actual = Side(actual_avid, findings)
    expected.check_folders()
    actual.check_folders()
    if not findings.faults:
        if exact:
            compare_bytes(expected, actual, differences)
        else:
            comparison = _compare_meaning(expected, actual, differences)
    return Result(actual_avid.path, findings.all(), differences=differences.all(), comparison=comparison)


def _compare_meaning(expected: Side, actual: Side, differences: Differences) -> Comparison:
    compare_other_files(expected, actual, differences)
    expected_index = expected.table_index()
    actual_index = actual.table_index()
    if expected_index is None or actual_index is None:
        return Comparison()
    compare_views(read_views(expected_index.root), read_views(actual_index.root), differences)
    cells_by_table: list[int | None] = []
    for tables in differences.pair_up("table", by_name(expected_index.tables), by_name(actual_index.tables)):
        compare_structure(tables.name, tables.expected, tables.actual, differences)
        cells_by_table.append(compare_rows(tables, expected, actual, differences))
    rest_is_equal = compare_undeclared_tables(expected, expected_index.tables, actual, actual_index.tables, differences)
    compared = [cells for cells in cells_by_table if cells is not None]
    return Comparison(len(compared), sum(compared), is_complete=rest_is_equal and None not in cells_by_table)
