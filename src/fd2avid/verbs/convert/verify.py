"""Each table of an AVID that is about to be delivered, against the second reading of its source."""

from collections.abc import Generator
from contextlib import closing
from pathlib import Path

import polars as pl

from fd2avid.avid.index_reader import open_tables
from fd2avid.avid.package import Avid
from fd2avid.columnar.block import Block
from fd2avid.columnar.parallel import WORKERS
from fd2avid.columnar.series import null_unless
from fd2avid.findings.errors import CannotRun
from fd2avid.model.data_set import Code, DataSet, Variable
from fd2avid.model.decision import LocalSpelling
from fd2avid.order.conventions import NO_LABEL, has_serial
from fd2avid.storage.processes import map_in_processes
from fd2avid.storage.source import Source
from fd2avid.transform.relations.code_tables import CodeTable
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.data_sets import WrittenDataSet, WrittenDataSets
from fd2avid.verification.agreement import Expected, hold_against_table
from fd2avid.verification.csv_records import JOINT, ReadStretch, RecordReader, open_data_file
from fd2avid.verification.values import is_coded_decimal, value_reader


def verify_tables(conversion: Conversion, data_sets: WrittenDataSets, first_medium: Path) -> None:
    """Report each cell of the AVID at `first_medium` that is not as the second reading has it."""
    avid = Avid(first_medium)
    by_folder = {table.folder: table for table in open_tables(avid).tables}
    for written in data_sets.readable:
        main_table = written.table
        data_set = main_table.data_set
        assert data_set.data_file
        table = by_folder[f"table{main_table.number}"]
        by_value = {number for number, variable in enumerate(data_set.variables) if is_coded_decimal(variable)}
        with closing(_rows_of_main_table(conversion.package.source, written, has_serial(table))) as rows:
            hold_against_table(Expected(data_set.data_file, rows, by_value), avid, table, conversion.findings)
        for number, code_table in enumerate(main_table.code_tables, main_table.number + 1):
            codes = _expected_of_code_table(data_set, code_table)
            hold_against_table(codes, avid, by_folder[f"table{number}"], conversion.findings)


def _rows_of_main_table(source: Source, written: WrittenDataSet, is_numbered: bool) -> Generator[Block, None, None]:
    data_set = written.table.data_set
    dialect = written.dialect
    has_key = bool(data_set.key) and not is_numbered
    death = CannotRun(
        f"A process that verified {data_set.data_file} died. It may have run out of memory.",
        f"En proces, der efterprøvede {data_set.data_file}, døde. Den kan have manglet hukommelse.",
    )
    with open_data_file(source, data_set, written.encoding, dialect.separator, dialect.header_line) as file:
        reader = RecordReader(data_set, file.names, dialect.separator, dialect.fewest_fields, has_key)
        rows_before = 0
        first_line = dialect.header_line + 1
        for read in map_in_processes(reader.read, file.stretches, WORKERS, if_one_dies=lambda stretch: death):
            if read.lines:
                block = _as_block(read, len(data_set.variables), first_line)
                yield _with_serial_numbers(block, rows_before) if is_numbered else block
                rows_before += block.row_count
            first_line += read.line_count


def _as_block(read: ReadStretch, width: int, first_line: int) -> Block:
    values = pl.Series([read.values]).str.split(JOINT).explode()
    return Block(null_unless(values != "", values), pl.Series(read.lines, dtype=pl.Int64) + first_line, width)


def _with_serial_numbers(block: Block, rows_before: int) -> Block:
    rows = block.texts.reshape((block.row_count, block.width)).arr.to_list()
    serial_numbers = pl.int_range(block.row_count, eager=True) + rows_before + 1
    numbered_rows = rows.list.concat(serial_numbers.cast(pl.String))
    return Block(numbered_rows.explode(), block.lines, block.width + 1)


def _expected_of_code_table(data_set: DataSet, code_table: CodeTable) -> Expected:
    """The listed codes are read again. Those that were added from the data are taken as they are."""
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
    by_value = {0} if is_coded_decimal(any_user) else set()
    return Expected(data_set.metadata_file, iter([block] if rows else []), by_value)
