"""The overviews in the terminal, in aligned columns: of an AVID's tables, and of a batch's packages."""

from collections.abc import Iterator, Sequence

from click import style

from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchItem, BatchResult, Changes, Result
from fd2avid.model.table import Table
from fd2avid.report.words import Words

_MOST_TABLES = 30


def overview_of_tables(result: Result, words: Words, *, everything: bool) -> Iterator[str]:
    """A line for each main table, or for each table of an AVID that has no main tables."""
    main_tables = [table for table in result.tables if table.source is not None]
    tables = main_tables or result.tables
    listed = tables if everything else tables[:_MOST_TABLES]

    keys = ["Table", "Rows", "Columns"]
    if result.changes:
        keys += ["Normalised", "Trimmed", "Repaired"]
    headings = [words(key) for key in keys]
    rows = [_row_of_table(table, result.changes.get(table.folder, ()), words) for table in listed]
    yield from _aligned(headings, rows, text_columns=1)

    left_out = len(tables) - len(listed)
    if left_out:
        yield f"+ {words.number(left_out)} {words('more')}"
    code_tables = len(result.tables) - len(tables)
    if code_tables:
        yield f"{words('Code tables')}: {words.number(code_tables)}"
    yield ""


def _row_of_table(table: Table, changes_by_variable: Sequence[Changes], words: Words) -> list[str]:
    figures = [table.rows, len(table.columns)]
    if changes_by_variable:
        figures.append(sum(changes.normalised for changes in changes_by_variable))
        figures.append(sum(changes.trimmed for changes in changes_by_variable))
        figures.append(sum(changes.repaired for changes in changes_by_variable))
    return [visible(table.name), *map(words.number, figures)]


def overview_of_packages(batch: BatchResult, words: Words) -> Iterator[str]:
    """A line for each package that was taken."""
    headings = [words("Package"), "ID", words("Status"), "AVID", words("Findings")]
    rows = [
        [package_name(item, batch), item.id or "-", words(item.status), words.state(item), words.tally(item.result)]
        for item in batch.packages
    ]
    yield from _aligned(headings, rows, text_columns=len(headings))
    yield ""


def package_name(item: BatchItem, batch: BatchResult) -> str:
    """The package's path within the inbox, or its name if it is the inbox itself."""
    package = item.result.source
    inbox = batch.source.absolute()
    if package == inbox:
        return visible(package.name)
    return visible(str(package.relative_to(inbox)))


def _aligned(headings: list[str], rows: list[list[str]], text_columns: int) -> Iterator[str]:
    """The first `text_columns` columns are set to the left, and the rest, which hold figures, to the right."""
    widths = [len(heading) for heading in headings]
    for row in rows:
        for number, cell in enumerate(row):
            widths[number] = max(widths[number], len(cell))

    def line(cells: list[str]) -> str:
        padded = []
        for number, cell in enumerate(cells):
            width = widths[number]
            padded.append(cell.ljust(width) if number < text_columns else cell.rjust(width))
        return "  ".join(padded).rstrip()

    yield style(line(headings), bold=True)
    yield from map(line, rows)
