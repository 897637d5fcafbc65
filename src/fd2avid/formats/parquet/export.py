"""The export `parquet`: a typed file per table. Its metadata has the descriptions, keys and code lists, as JSON.

A column's type depends on all its values, so a table first waits as text, in *parts*. A part has a String column for
each of the table's, named by its number: "0", "1" and so on. They are Arrow files on disk, but for a small table's.
"""

import json
import re
from collections.abc import Hashable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from typing import IO, Any

import polars as pl

from fd2avid.avid.contents import AvidContents, TextColumns, as_columns, as_columns_in_parts
from fd2avid.columnar.block import Block
from fd2avid.columnar.parallel import ordered_map
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.export_format import ExportFolder, ExportFormat
from fd2avid.formats.parquet.column_types import TypeChooser
from fd2avid.formats.parquet.footer import add_metadata
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order.sql import UniqueNames, bare
from fd2avid.storage.system import patiently, remove_file

_BYTES_IN_A_SMALL_TABLE = 2**14
_CELLS_IN_A_PART = 1_000_000  # Up to three parts are in memory at a time.
_CELLS_IN_A_GROUP = 2_000_000
_MIN_ROWS_IN_GROUP = 1000
_MAX_ROWS_IN_GROUP = 100_000
_LONGEST_NAME = 1000
_SURROGATE = re.compile("[\ud800-\udfff]")  # What Python makes of a byte in a path that is not UTF-8.


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write every table, code tables too."""
    writer = _TableWriter(contents, folder.scratch, findings)
    for table in contents.tables:
        target = folder.claim_path(table, "parquet")
        writer.write(table, target)
        patiently(_add_metadata, target, _table_metadata(contents, table))


FORMAT = ExportFormat(write)


class _TableWriter:
    """Writes the rows of tables, as Parquet files that still lack their metadata."""

    def __init__(self, contents: AvidContents, scratch: Path, findings: Findings) -> None:
        self._contents = contents
        self._findings = findings
        # Each table has its own names: on Windows, a removed file's name is taken while a scanner holds it.
        self._stems = (scratch / str(number) for number in count())
        self._small_files: dict[Hashable, bytes] = {}
        """The file of each small table that gave no finding, by its columns and cells.

        For speed: a survey has the same few code lists again and again. This saves two fifths at 5,000 variables.
        """

    def write(self, table: Table, target: Path) -> None:
        is_small = self._contents.avid.source.listing[self._contents.file_of(table)].size <= _BYTES_IN_A_SMALL_TABLE
        if is_small:
            self._write_from_memory(table, target)
        else:
            self._write_by_parts(table, target)

    def _write_by_parts(self, table: Table, target: Path) -> None:
        chooser = TypeChooser(table.columns)
        parts = _read_into_parts(self._contents, table, chooser, next(self._stems))
        columns = _typed_columns(table, chooser, self._contents.file_of(table), self._findings)
        with _scanned(parts) as texts:
            patiently(_write_file, texts, columns, target)
        for part in parts:
            remove_file(part)

    def _write_from_memory(self, table: Table, target: Path) -> None:
        blocks = list(self._contents.blocks(table))
        content = (table.columns, *(tuple(block.texts.to_list()) for block in blocks))
        if content in self._small_files:
            target.write_bytes(self._small_files[content])
            return
        chooser = TypeChooser(table.columns)
        for block in blocks:
            chooser.note(block)
        of_table = self._findings.fresh()
        columns = _typed_columns(table, chooser, self._contents.file_of(table), of_table)
        patiently(_write_file, _as_part(as_columns(blocks, len(columns))).lazy(), columns, target)
        if found := of_table.all():
            self._findings.extend(found)
        else:
            self._small_files[content] = patiently(target.read_bytes)


def _read_into_parts(contents: AvidContents, table: Table, chooser: TypeChooser, stem: Path) -> list[Path]:
    """Store the table as text in files whose paths start with `stem`, and show each block to `chooser`."""

    def shown_to_chooser(block: Block) -> Block:
        chooser.note(block)
        return block

    def store(numbered_rows: tuple[int, TextColumns]) -> Path:
        number, rows = numbered_rows
        part = Path(f"{stem}-{number}.arrow")
        with part.open("wb") as file:
            _as_part(rows).write_ipc(file, compression="lz4")
        return part

    all_rows = as_columns_in_parts(map(shown_to_chooser, contents.blocks(table)), len(table.columns), _CELLS_IN_A_PART)
    return list(ordered_map(store, enumerate(all_rows), workers=1))  # For speed: the reading goes on meanwhile.


def _as_part(rows: TextColumns) -> pl.DataFrame:
    return pl.DataFrame({str(number): texts for number, texts in enumerate(rows.columns)})


@contextmanager
def _scanned(parts: list[Path]) -> Iterator[pl.LazyFrame]:
    """The parts as one frame, read by path, which keeps few files open.

    But polars takes no path that is not Unicode, as on an old file server, so such parts are opened here.
    """
    if not _SURROGATE.search(str(parts[0])):
        yield pl.scan_ipc(parts, glob=False, hive_partitioning=False)
        return
    with ExitStack() as stack:
        files: list[IO[bytes]] = [stack.enter_context(part.open("rb")) for part in parts]
        yield pl.scan_ipc(files)


def _typed_columns(table: Table, chooser: TypeChooser, file: str, findings: Findings) -> list[pl.Expr]:
    """How each of the Parquet file's columns is made from the parts. Names must differ in more than case."""
    for number, misfits in chooser.misfits():
        column = table.columns[number]
        findings.add_occurrences(rules.KEPT_AS_TEXT, file, misfits, variable=column.name, type=column.type)
    unique_names = UniqueNames(longest=_LONGEST_NAME)
    columns = []
    for number, column in enumerate(table.columns):
        name = bare(column.name)
        new_name = unique_names.claim(name)
        if new_name != name:
            findings.add(rules.NAME_CHANGED, file, variable=name, name=name, new=new_name)
        columns.append(chooser.typed(number, pl.col(str(number))).alias(new_name))
    return columns


def _write_file(texts: pl.LazyFrame, columns: list[pl.Expr], target: Path) -> None:
    rows_that_fit = _CELLS_IN_A_GROUP // len(columns)
    rows_in_group = min(max(_MIN_ROWS_IN_GROUP, rows_that_fit), _MAX_ROWS_IN_GROUP)
    with target.open("wb") as file:
        texts.select(columns).sink_parquet(file, row_group_size=rows_in_group)


def _add_metadata(target: Path, metadata: dict[str, Any]) -> None:
    with target.open("r+b") as file:
        add_metadata(file, "fd2avid", json.dumps(metadata, ensure_ascii=False))


def _table_metadata(contents: AvidContents, table: Table) -> dict[str, Any]:
    """The JSON in a file's metadata. docs/exports.md gives its keys."""
    code_tables = contents.code_tables.by_column(table)
    code_lists = {}
    for code_table in code_tables.values():
        code_lists[bare(code_table.name)] = {code.value: code.label for code in contents.codes(code_table)}
    return {
        "format": 1,
        "name": bare(table.name),
        "description": table.description,
        "source": table.source,
        "key": [bare(name) for name in table.key],
        "foreign_keys": [_foreign_key_metadata(key) for key in table.foreign_keys],
        "columns": [_column_metadata(column, code_tables.get(number)) for number, column in enumerate(table.columns)],
        "code_lists": code_lists,
    }


def _foreign_key_metadata(key: ForeignKey) -> dict[str, Any]:
    return {
        "columns": [bare(name) for name in key.columns],
        "table": bare(key.target),
        "referenced": [bare(name) for name in key.referenced],
    }


def _column_metadata(column: Column, code_table: Table | None) -> dict[str, Any]:
    return {
        "name": bare(column.name),
        "description": column.description,
        "type": column.type,
        "notation": column.original,
        "missing_values": column.missing,
        "code_list": bare(code_table.name) if code_table else None,
    }
