"""The overviews in the terminal, in aligned columns: of an AVID's tables, and of a batch's packages."""

import textwrap
from collections.abc import Iterator, Sequence

from click import style

from fd2avid.findings.printable import shown, visible
from fd2avid.findings.results import BatchResult, Changes, Result
from fd2avid.model.table import Table
from fd2avid.order.sql import bare
from fd2avid.report.causes import package_name
from fd2avid.report.phrases import SORTS_OF_CHANGE
from fd2avid.report.words import Words, counts_of

_MOST_TABLES = 30
_GAP = "  "


def overview_of_tables(result: Result, words: Words, width: int, *, everything: bool) -> Iterator[str]:
    """A line for each main table, or for each table of an AVID that has no main tables."""
    main_tables = [table for table in result.tables if table.source is not None]
    tables = main_tables or result.tables
    listed = tables if everything else tables[:_MOST_TABLES]

    keys = ["Table", "Rows", "Columns"]
    if result.changes:
        keys += SORTS_OF_CHANGE
    headings = [words(key) for key in keys]
    rows = [_row_of_table(table, result.changes.get(table.folder, ()), words) for table in listed]
    yield from _aligned(headings, rows, text_columns=1, width=width)

    left_out = len(tables) - len(listed)
    if left_out:
        yield f"+ {words.number(left_out)} {words('more')}"
    code_tables = len(result.tables) - len(tables)
    if code_tables:
        yield f"{words('Code tables')}: {words.number(code_tables)}"
    for sort_of_change in SORTS_OF_CHANGE if result.changes else ():
        explanation = f"{words(sort_of_change)}: {words(f'{sort_of_change} means')}"
        yield style(textwrap.fill(explanation, width, subsequent_indent="  "), dim=True)
    yield ""


def _row_of_table(table: Table, changes_by_variable: Sequence[Changes], words: Words) -> list[str]:
    figures = [table.rows, len(table.columns)]
    if changes_by_variable:
        figures.append(sum(changes.normalised for changes in changes_by_variable))
        figures.append(sum(changes.trimmed for changes in changes_by_variable))
        figures.append(sum(changes.repaired for changes in changes_by_variable))
    return [visible(bare(table.name)), *map(words.number, figures)]


def overview_of_packages(batch: BatchResult, words: Words, width: int) -> Iterator[str]:
    """A line for each package that was taken."""
    counted = ["errors", "warnings"]
    if any(item.result.differences for item in batch.packages):
        counted.append("differences")
    headings = [words("Package"), "ID", words("Status"), "AVID", *(words(noun).capitalize() for noun in counted)]
    rows = []
    for item in batch.packages:
        counts = counts_of(item.result.findings, item.result.differences)
        figures = [words.number(counts[noun.removesuffix("s")]) for noun in counted]
        rows.append([package_name(item, batch), item.id or "-", words(item.status), words.state(item), *figures])
    yield from _aligned(headings, rows, text_columns=4, width=width)
    yield ""


def _aligned(headings: list[str], rows: list[list[str]], text_columns: int, width: int) -> Iterator[str]:
    """The first `text_columns` columns are set to the left, and the rest, which hold figures, to the right.

    A name in the first column that would make the table wider than `width` gets a line of its own.
    """
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    room_for_names = width - sum(widths[1:]) - len(_GAP) * len(widths[1:])
    widths[0] = max(len(row[0]) for row in (headings, *rows) if row is headings or len(row[0]) <= room_for_names)

    def line(cells: list[str]) -> str:
        padded = []
        for number, cell in enumerate(cells):
            padded.append(cell.ljust(widths[number]) if number < text_columns else cell.rjust(widths[number]))
        return _GAP.join(padded).rstrip()

    yield style(line(headings), bold=True)
    for name, *rest in rows:
        if len(name) > widths[0]:
            yield shown(name, width)
            yield line(["", *rest])
        else:
            yield line([name, *rest])
