"""Holding what the second reading expects against a table's file: every cell, and the number of rows."""

import re
from collections.abc import Generator, Iterator, Set
from contextlib import closing
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.columnar.block import Block, in_step
from fd2avid.columnar.parallel import WORKERS
from fd2avid.columnar.series import counting, null_unless
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.model.data_set import Code, DataSet, Variable
from fd2avid.model.decision import LocalSpelling
from fd2avid.model.kinds import Kind
from fd2avid.model.table import Table
from fd2avid.order.conventions import NO_LABEL, has_serial
from fd2avid.storage.child_process import map_in_processes
from fd2avid.storage.source import Source
from fd2avid.transform.relations.code_tables import CodeTable
from fd2avid.verification.csv_records import VALUE_SEPARATOR, FileLayout, RecordReader, StretchValues, open_data_file
from fd2avid.verification.values import value_reader

_ABSENT = "-"
"""What a finding shows for each cell of a row that one side lacks."""
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class _Expected(NamedTuple):
    """What one table must hold."""

    file: str
    """The source of the table: the data file, or for a code table the metadata file."""
    blocks: Iterator[Block]
    """The rows, in blocks of which none is empty."""
    by_value: Set[int]
    """The columns in which any spelling of the same number will do."""


class _Disagreement(NamedTuple):
    """Some cells of one column that all differ in the same way."""

    column: int
    value: str | None
    cell: str | None
    total: int
    first_lines: list[int | None]


def verify_main_table(
    source: Source, data_set: DataSet, layout: FileLayout, avid: Avid, table: Table, findings: Findings
) -> None:
    """Report each cell of `table` that is not as the second reading of the data file has it."""
    assert data_set.data_file
    by_value = {number for number, variable in enumerate(data_set.variables) if _is_coded_decimal(variable)}
    with closing(_rows_of_main_table(source, data_set, layout, has_serial(table))) as rows:
        _hold_against_table(_Expected(data_set.data_file, rows, by_value), avid, table, findings)


def _rows_of_main_table(
    source: Source, data_set: DataSet, layout: FileLayout, is_numbered: bool
) -> Generator[Block, None, None]:
    has_key = bool(data_set.key) and not is_numbered
    death = CannotRun(
        f"A process that verified {data_set.data_file} died. It may have run out of memory.",
        f"En proces, der efterprøvede {data_set.data_file}, gik ned. Den kan have manglet hukommelse.",
    )
    with open_data_file(source, data_set, layout) as file:
        reader = RecordReader(data_set, file.names, layout, has_key)
        rows_before = 0
        first_line = layout.header_line + 1
        for read in map_in_processes(reader.read, file.stretches, WORKERS, if_one_dies=lambda stretch: death):
            if read.lines:
                block = _as_block(read, len(data_set.variables), first_line)
                yield _with_serial_numbers(block, rows_before) if is_numbered else block
                rows_before += block.row_count
            first_line += read.line_count


def _as_block(read: StretchValues, width: int, first_line: int) -> Block:
    values = pl.Series([read.values]).str.split(VALUE_SEPARATOR).explode()
    return Block(null_unless(values != "", values), pl.Series(read.lines, dtype=pl.Int64) + first_line, width)


def _with_serial_numbers(block: Block, rows_before: int) -> Block:
    rows = block.texts.reshape((block.row_count, block.width)).arr.to_list()
    serial_numbers = pl.int_range(block.row_count, eager=True) + rows_before + 1
    numbered_rows = rows.list.concat(serial_numbers.cast(pl.String))
    return Block(numbered_rows.explode(), block.lines, block.width + 1)


def verify_code_table(data_set: DataSet, code_table: CodeTable, avid: Avid, table: Table, findings: Findings) -> None:
    """Report each cell of `table` that is not as its code list has it. Codes added from the data are not read again."""
    users = [data_set.variables[number] for number in code_table.all_columns]
    spelling = LocalSpelling(decimal_mark=users[0].spelling.decimal_mark if users else None)  # No code is replaced.
    any_user = Variable("", notation="", kind=code_table.read_as, code_list=code_table.list_name, spelling=spelling)
    read = value_reader(any_user, data_set)
    listed: dict[str, Code] = {}
    for code in data_set.code_lists[code_table.list_name]:
        listed.setdefault(read(code.value), code)
    rows = [(code.line, value, code.label) for value, code in listed.items()]
    rows += [(0, code.value, NO_LABEL) for code in code_table.rows()[len(listed) :]]

    texts = pl.Series([text for _, value, label in rows for text in (value or None, label)], dtype=pl.String)
    block = Block(texts, pl.Series([line for line, _, _ in rows], dtype=pl.Int64), width=2)
    by_value = {0} if _is_coded_decimal(any_user) else set()
    expected = _Expected(data_set.metadata_file, iter([block] if rows else []), by_value)
    _hold_against_table(expected, avid, table, findings)


def _hold_against_table(expected: _Expected, avid: Avid, table: Table, findings: Findings) -> None:
    """Report each cell that differs, and a number of rows in `tableIndex.xml` that is not the source's."""
    path = avid.require_table_file(table)
    reader = TableReader(avid.source.chunks(path), path, table, findings)
    written_blocks = (block for block in reader.blocks() if block.row_count)
    record_count = 0
    first_wrong: dict[int, str] = {}  # By column. One cell stands for all, so that they make one finding.
    for expected_block, written_block in in_step(expected.blocks, written_blocks):
        record_count += expected_block.row_count if expected_block else 0
        for column, value, cell, total, first_lines in _disagreements(expected_block, written_block):
            if column in expected.by_value and _is_same_number(value, cell):
                continue
            occurrences = Occurrences(total, tuple(Example(line, _shown(value)) for line in first_lines))
            first_wrong.setdefault(column, _shown(cell))
            details = {"variable": table.columns[column].name, "value_written": first_wrong[column]}
            findings.add_occurrences(rules.VERIFICATION_FAILED, expected.file, occurrences, **details)
    if record_count != table.rows:
        counts = {"value": str(record_count), "value_written": str(table.rows)}
        findings.add(rules.VERIFICATION_FAILED, expected.file, None, variable="<rows>", **counts)


def _disagreements(expected: Block | None, written: Block | None) -> list[_Disagreement]:
    """The cells that differ, in the order of their first rows. None stands for a side that has ended."""
    either = expected or written
    assert either
    if expected and written:
        places = expected.texts.ne_missing(written.texts).arg_true()
    else:
        places = counting(len(either.texts))
    if places.is_empty():
        return []
    cells = pl.DataFrame(
        {
            "column": places % either.width,
            "value": expected.texts[places] if expected else _ABSENT,
            "cell": written.texts[places] if written else _ABSENT,
            "line": expected.lines[places // either.width] if expected else None,
        }
    )
    groups = cells.group_by("column", "value", "cell", maintain_order=True)
    return [_Disagreement(*row) for row in groups.agg(pl.len(), pl.col("line").head(MAX_EXAMPLES)).iter_rows()]


def _is_coded_decimal(variable: Variable) -> bool:
    """Whether the variable's values are spelt as in its code table, so that any spelling of a number will do."""
    return variable.kind is Kind.DECIMAL and bool(variable.code_list or variable.user_codes or variable.user_ranges)


def _is_same_number(value: str | None, cell: str | None) -> bool:
    if not (value and cell and _NUMBER.fullmatch(value) and _NUMBER.fullmatch(cell)):
        return False
    return Decimal(value) == Decimal(cell)


def _shown(value: str | None) -> str:
    return "NULL" if value is None else value
