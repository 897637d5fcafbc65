"""For speed: only the rows whose bytes differ from those of the other table's row of the same number.

    both files ─► the XML of each row ─► in step ─► leave out the equal ones ─► cut the rest into cells

Equal bytes mean the same, so they are not parsed, just as two equal files are not.
"""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from fd2avid.columnar.block import BlockPair, in_step
from fd2avid.columnar.parallel import ordered_map
from fd2avid.comparison.sides import TableFile
from fd2avid.comparison.xml_rows import ReadEveryRow, ReadRows, XmlRowReader, XmlRows
from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences

_XmlPair = tuple[XmlRows | None, XmlRows | None]
_NO_ROWS = ReadRows(None, misshapen=[])


def unequal_rows(expected_file: TableFile, actual_file: TableFile) -> Iterator[BlockPair]:
    """Blocks as `rows` describes them. If it raises `ReadEveryRow`, even after some, it has reported nothing."""
    misshapen_in_expected: list[Occurrences] = []
    misshapen_in_actual: list[Occurrences] = []
    try:
        for expected, actual in _read_side_by_side(XmlRowReader(expected_file), XmlRowReader(actual_file)):
            misshapen_in_expected += expected.misshapen
            misshapen_in_actual += actual.misshapen
            if not misshapen_in_expected and not misshapen_in_actual:
                yield expected.cells, actual.cells
    except Unreadable:
        raise ReadEveryRow from None
    _report(misshapen_in_expected, expected_file)
    _report(misshapen_in_actual, actual_file)


def _read_side_by_side(expected: XmlRowReader, actual: XmlRowReader) -> Iterator[tuple[ReadRows, ReadRows]]:
    if expected.context != actual.context:
        raise ReadEveryRow

    def read(pair: _XmlPair) -> tuple[ReadRows, ReadRows]:
        expected_rows, actual_rows = pair
        return (
            expected.read(expected_rows) if expected_rows else _NO_ROWS,
            actual.read(actual_rows) if actual_rows else _NO_ROWS,
        )

    return ordered_map(read, _without_equal_rows(in_step(expected.blocks(), actual.blocks())))


def _without_equal_rows(pairs: Iterator[_XmlPair]) -> Iterator[_XmlPair]:
    for expected, actual in pairs:
        if expected is None or actual is None:
            yield expected, actual
            continue
        differs = expected.texts != actual.texts
        if differs.any():
            yield _where(differs, expected), _where(differs, actual)


def _where(mask: pl.Series, rows: XmlRows) -> XmlRows:
    return replace(rows, texts=rows.texts.filter(mask), lines=rows.lines.filter(mask))


def _report(misshapen: list[Occurrences], file: TableFile) -> None:
    with file.side.reading() as findings:
        for occurrences in misshapen:
            findings.add_occurrences(rules.ROW_STRUCTURE, file.path, occurrences)
