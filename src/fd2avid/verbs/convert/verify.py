"""A second reading of the source by a simple route, held against the XML that was written.

It shares no code with the reader of records in `fd`, or with `transform/values`. From the first reading it takes only
the metadata, the encoding, the separator and the header's line. It runs plain Python on every cell, and is slow.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid.index_reader import open_tables
from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.decision import LocalSpelling
from fd2avid.model.table import Table
from fd2avid.order.conventions import NO_LABEL, has_serial
from fd2avid.storage.source import Source
from fd2avid.transform.relations.code_tables import CodeTable
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.data_sets import WrittenDataSet, WrittenDataSets
from fd2avid.verbs.convert.plain_reading import agrees, read_records, value_reader

_ABSENT = "-"
"""What a finding shows for each cell of a row that one side lacks."""


class _ExpectedRow(NamedTuple):
    line: int | None
    """In the data file, or for a code table in the metadata file."""
    values: Sequence[str | None]


def verify_tables(conversion: Conversion, data_sets: WrittenDataSets, first_medium: Path) -> None:
    """Report each cell of the AVID at `first_medium` that is not as the second reading has it."""
    avid = Avid(first_medium)
    by_folder = {table.folder: table for table in open_tables(avid).tables}
    for written in data_sets.readable:
        main_table = written.table
        data_set = main_table.data_set
        assert data_set.data_file
        table = by_folder[f"table{main_table.number}"]
        rows = _rows_of_main_table(conversion.package.source, written, has_serial(table))
        _compare(rows, avid, table, data_set.data_file, conversion.findings)
        for number, code_table in enumerate(main_table.code_tables, main_table.number + 1):
            codes = _rows_of_code_table(data_set, code_table)
            _compare(codes, avid, by_folder[f"table{number}"], data_set.metadata_file, conversion.findings)


def _rows_of_main_table(source: Source, written: WrittenDataSet, is_numbered: bool) -> Iterator[_ExpectedRow]:
    data_set = written.table.data_set
    readers = [value_reader(variable, data_set) for variable in data_set.variables]
    has_key = bool(data_set.key) and not is_numbered
    records = read_records(source, data_set, written.encoding, written.dialect, has_key)
    for serial_number, (line, fields) in enumerate(records, 1):
        values = [read(field) for read, field in zip(readers, fields, strict=True)]
        if is_numbered:
            values.append(str(serial_number))
        yield _ExpectedRow(line, values)


def _rows_of_code_table(data_set: DataSet, code_table: CodeTable) -> list[_ExpectedRow]:
    """The listed codes are read again. Those that were added from the data are taken as they are."""
    users = [data_set.variables[number] for number in code_table.all_columns]
    spelling = LocalSpelling(decimal_mark=users[0].spelling.decimal_mark if users else None)  # No code is replaced.
    any_user = Variable("", notation="", kind=code_table.read_as, code_list=code_table.list_name, spelling=spelling)
    read = value_reader(any_user, data_set)
    listed: dict[str | None, _ExpectedRow] = {}
    for code in data_set.code_lists[code_table.list_name]:
        value = read(code.value)
        listed.setdefault(value, _ExpectedRow(code.line, [value, code.label]))
    added = [_ExpectedRow(0, [code.value, NO_LABEL]) for code in code_table.rows()[len(listed) :]]
    return [*listed.values(), *added]


def _compare(expected: Iterable[_ExpectedRow], avid: Avid, table: Table, file: str, findings: Findings) -> None:
    """`file` is where the expected rows come from."""
    absent = [_ABSENT] * len(table.columns)
    first_wrong: dict[str, str] = {}  # By column. One cell stands for all, so that they make one finding.
    for expected_row, written_row in zip_longest(expected, _written_rows(avid, table, findings)):
        line, values = expected_row or _ExpectedRow(None, absent)
        if values == written_row:
            continue
        for column, value, cell in zip(table.columns, values, written_row or absent, strict=True):
            if agrees(value, cell):
                continue
            first_wrong.setdefault(column.name, _shown(cell))
            findings.add(
                rules.VERIFICATION_FAILED,
                file,
                line,
                variable=column.name,
                value=_shown(value),
                value_written=first_wrong[column.name],
            )


def _written_rows(avid: Avid, table: Table, findings: Findings) -> Iterator[list[str | None]]:
    path = avid.require_table_file(table)
    width = len(table.columns)
    for block in TableReader(avid.source.chunks(path), path, table, findings).blocks():
        cells = block.texts.to_list()
        for start in range(0, len(cells), width):
            yield cells[start : start + width]


def _shown(value: str | None) -> str:
    return "NULL" if value is None else value
