"""What an export reads from: an AVID's tables, their codes, and their rows, as blocks or as columns."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import polars as pl

from fd2avid.avid.code_tables import CodeTables, ColumnName, main_tables
from fd2avid.avid.index_reader import index_path, open_tables, parse_index
from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.columnar.block import Block
from fd2avid.columnar.series import counting
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import Code
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.order.archive_index import PACKAGE_ID
from fd2avid.order.sql import bare

_CELLS_IN_A_LARGE_BLOCK = 400_000
_BYTES_IN_A_LARGE_BLOCK = 8 * 2**20

_NO_TEXTS = pl.Series(dtype=pl.String)
_NO_LINES = pl.Series(dtype=pl.Int64)
_BYTES_PER_CELL = 16  # What polars keeps for any text. So many bytes of text weigh as one more cell.


class AvidContents:
    """The data of an AVID. What is wrong with it becomes a finding as it is read, or raises `Unreadable`."""

    def __init__(self, avid: Avid, tables: list[Table], findings: Findings) -> None:
        self.avid = avid
        self.declared_tables = tables
        """The tables as the index files declare them, also where `tables` are only a part."""
        self.tables = tables
        """All the tables, code tables too, in the order of `tableIndex.xml`."""
        self.code_tables = CodeTables(tables)
        self._findings = findings
        self._codes_by_table: dict[str, list[Code]] = {}
        self._blocks_of_code_tables: dict[str, list[Block]] = {}

    @property
    def is_research_data(self) -> bool:
        """Whether `researchIndex.xml` names any of the tables."""
        return bool(main_tables(self.tables))

    @cached_property
    def package_id(self) -> str:
        """The AVID's ID, such as `AVID.SA.18999`. It comes from `archiveIndex.xml` if the medium has been renamed."""
        if self.avid.id:
            return self.avid.id
        index = parse_index(self.avid, "archiveIndex")
        package_id = "" if index is None else xmlfiles.text(index, "archiveInformationPackageID")
        if not re.fullmatch(PACKAGE_ID, package_id):
            raise Unreadable(rules.MEDIUM_NAME, None, name=self.avid.name)
        return package_id

    @cached_property
    def key_columns(self) -> set[ColumnName]:
        """The columns in a data set's primary key, and at either end of a reference, in the whole AVID."""
        whole = CodeTables(self.declared_tables)
        in_keys = {ColumnName.of(table.name, name) for table in whole.data_set_tables() for name in table.key}
        return in_keys.union(*whole.reference_ends())

    @cached_property
    def lists_of_keys(self) -> set[str]:
        """The bare names of the code tables of `key_columns`. Such a table may be a list of persons."""
        whole = CodeTables(self.declared_tables)
        return {
            bare(code_table.name)
            for table in whole.data_set_tables()
            for number, code_table in whole.by_column(table).items()
            if ColumnName.of(table.name, table.columns[number].name) in self.key_columns
        }

    def for_another_reading(self) -> "AvidContents":
        """The whole contents, for a reading in advance, whose findings the export's own reading will give again."""
        return AvidContents(self.avid, self.declared_tables, self._findings.fresh())

    def file_of(self, table: Table) -> str:
        """The path of the table's XML file in the AVID, which is where a finding about the table points."""
        return self.avid.require_table_file(table)

    def blocks(self, table: Table) -> Iterator[Block]:
        """The table's rows, some at a time. No block is empty."""
        if table.name in self._blocks_of_code_tables:
            return iter(self._blocks_of_code_tables[table.name])
        return self._read(table)

    def _read(self, table: Table) -> Iterator[Block]:
        file = self.file_of(table)
        reader = TableReader(self.avid.chunks(file), file, table, self._findings)
        first_row = 0
        for block in reader.blocks():
            if block.row_count:
                yield replace(block, first_row=first_row)
            first_row += block.row_count
        reader.check_count()

    def codes(self, code_table: Table) -> list[Code]:
        """The rows of a code table, with "" for NULL. It is read once, however many columns use it."""
        if code_table.name not in self._codes_by_table:
            texts = []
            self._blocks_of_code_tables[code_table.name] = list(self._read(code_table))
            for block in self.blocks(code_table):
                texts += [text or "" for text in block.texts.to_list()]
            values = texts[0::2]
            labels = texts[1::2]
            self._codes_by_table[code_table.name] = list(map(Code, values, labels))
        return self._codes_by_table[code_table.name]


def open_contents(avid: Avid, findings: Findings) -> AvidContents:
    """The contents of the whole AVID. Raises `Unreadable` if its tables cannot be told apart, or are not described."""
    avid.require_folders()
    avid.source.report_oddities(findings, side_files=False)
    _, tables = open_tables(avid)
    _refuse_repeated_names(tables)
    return AvidContents(avid, tables, findings)


def _refuse_repeated_names(tables: list[Table]) -> None:
    _refuse_repeats([table.name for table in tables], scope="<tables>")
    for table in tables:
        _refuse_repeats([column.name for column in table.columns], scope=f"'{table.name}'")


def _refuse_repeats(names: list[str], scope: str) -> None:
    [(commonest_name, count)] = Counter(names).most_common(1)
    if count > 1:
        raise Unreadable(rules.REPEATED_NAME, index_path("tableIndex"), name=commonest_name, scope=scope)


def large_blocks(blocks: Iterable[Block]) -> Iterator[Block]:
    """The same rows in fewer blocks. For speed: it saves a fifth of a register's codebook, in calls to polars."""
    waiting: list[Block] = []
    cell_count = 0
    byte_count = 0
    for block in blocks:
        waiting.append(block)
        cell_count += len(block.texts)
        byte_count += int(block.texts.estimated_size())
        if cell_count >= _CELLS_IN_A_LARGE_BLOCK or byte_count >= _BYTES_IN_A_LARGE_BLOCK:
            yield _joined(waiting)
            waiting = []
            cell_count = 0
            byte_count = 0
    if waiting:
        yield _joined(waiting)


def _joined(blocks: list[Block]) -> Block:
    if len(blocks) == 1:
        return blocks[0]
    texts = pl.concat([block.texts for block in blocks], rechunk=True)
    lines = pl.concat([block.lines for block in blocks])
    return Block(texts, lines, blocks[0].width, blocks[0].first_row)


class TextColumns(NamedTuple):
    """Some rows of a table, or all of them, as one series for each column."""

    columns: list[pl.Series]
    """String: the cells of each column. NULL is a missing value."""
    lines: pl.Series
    """Int64: the line of the table's file that each row starts on."""


def as_columns(blocks: Iterable[Block], width: int) -> TextColumns:
    """All the rows of `blocks`, of which there may be none, as columns."""
    no_rows = Block(_NO_TEXTS, _NO_LINES, width)
    rows = _joined(list(blocks) or [no_rows])
    first_places = counting(rows.row_count) * width
    return TextColumns([rows.texts[first_places + number] for number in range(width)], rows.lines)


def as_columns_in_parts(blocks: Iterable[Block], width: int, cells_in_part: int) -> Iterator[TextColumns]:
    """The rows as columns, in one part or more: of about so many cells, or of fewer if their texts are long."""
    waiting: list[Block] = []
    weight = 0
    for block in blocks:
        if weight >= cells_in_part:
            yield as_columns(waiting, width)
            waiting = []
            weight = 0
        waiting.append(block)
        weight += len(block.texts) + int(block.texts.estimated_size()) // _BYTES_PER_CELL
    yield as_columns(waiting, width)
