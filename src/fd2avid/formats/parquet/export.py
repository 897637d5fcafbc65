"""One typed Parquet file per table. The file's metadata has the descriptions, keys and code lists, as JSON.

A column's type depends on all its values, so a table first waits in the scratch folder, in parts. Each part is an Arrow
file with a String column for each of the table's, named by its number: "0", "1" and so on.
"""

import json
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import polars as pl

from fd2avid.avid.contents import AvidContents, TextColumns, as_columns_in_parts
from fd2avid.columnar.parallel import ordered_map
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.export_folder import ExportFolder
from fd2avid.formats.export_format import ExportFormat
from fd2avid.formats.parquet.footer import add_metadata
from fd2avid.formats.parquet.types import TypeChooser
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order.sql import Names, bare
from fd2avid.storage.system import patiently, remove_file

_CELLS_IN_A_PART = 1_000_000
"""Up to three parts are in memory at a time."""
_CELLS_IN_A_GROUP = 2_000_000
_FEWEST_ROWS_IN_GROUP = 1000
_MOST_ROWS_IN_GROUP = 100_000
_LONGEST_NAME = 1000
_SURROGATE = re.compile("[\ud800-\udfff]")  # What Python makes of a byte in a path that is not UTF-8.


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write every table, code tables too."""
    findings.add(rules.TABLES_ONLY)
    for number, table in enumerate(contents.tables):
        choosers = [TypeChooser(column) for column in table.columns]
        # Each table has its own names: on Windows, a removed file's name is taken while a scanner holds it.
        parts = _read_into_parts(contents, table, choosers, stem=folder.scratch / str(number))
        columns = _typed_columns(table, choosers, contents.file_of(table), findings)
        target = folder.claim_path(table, "parquet")
        patiently(_write_file, parts, columns, target, _table_metadata(contents, table))
        for part in parts:
            remove_file(part)


FORMAT = ExportFormat(write)


def _read_into_parts(contents: AvidContents, table: Table, choosers: list[TypeChooser], stem: Path) -> list[Path]:
    """Store the table as text in files whose paths start with `stem`, and show each column to its chooser."""

    def store(numbered_rows: tuple[int, TextColumns]) -> Path:
        number, rows = numbered_rows
        for chooser, texts in zip(choosers, rows.columns, strict=True):
            chooser.note(texts, rows.lines)
        part = Path(f"{stem}-{number}.arrow")
        _write_part(rows, part)
        return part

    all_rows = as_columns_in_parts(contents.blocks(table), len(table.columns), _CELLS_IN_A_PART)
    # For speed: the reading goes on meanwhile. It is one thread, since the choosers must see the parts in order.
    return list(ordered_map(store, enumerate(all_rows), workers=1))


def _write_part(rows: TextColumns, path: Path) -> None:
    frame = pl.DataFrame({str(number): texts for number, texts in enumerate(rows.columns)})
    with path.open("wb") as file:
        frame.write_ipc(file, compression="lz4")


def _typed_columns(table: Table, choosers: list[TypeChooser], file: str, findings: Findings) -> list[pl.Expr]:
    """How each of the Parquet file's columns is made from the parts. Names must differ in more than case."""
    unique_names = Names(longest=_LONGEST_NAME)
    columns = []
    for number, column in enumerate(table.columns):
        chooser = choosers[number]
        if chooser.misfits:
            findings.add_occurrences(rules.KEPT_AS_TEXT, file, chooser.misfits, variable=column.name, type=column.type)
        name = bare(column.name)
        new_name = unique_names.claim(name)
        if new_name != name:
            findings.add(rules.NAME_CHANGED, file, variable=name, name=name, new=new_name)
        columns.append(chooser.typed(pl.col(str(number))).alias(new_name))
    return columns


def _write_file(parts: list[Path], columns: list[pl.Expr], target: Path, metadata: dict[str, Any]) -> None:
    rows_that_fit = _CELLS_IN_A_GROUP // len(columns)
    rows_in_group = min(max(_FEWEST_ROWS_IN_GROUP, rows_that_fit), _MOST_ROWS_IN_GROUP)
    with target.open("w+b") as file, _scanned(parts) as texts:
        texts.select(columns).sink_parquet(file, row_group_size=rows_in_group)
        add_metadata(file, "fd2avid", json.dumps(metadata, ensure_ascii=False))


@contextmanager
def _scanned(parts: list[Path]) -> Iterator[pl.LazyFrame]:
    """By path, which keeps few files open. But polars takes no path that is not Unicode, as on an old file server."""
    if not _SURROGATE.search(str(parts[0])):
        yield pl.scan_ipc(parts, glob=False, hive_partitioning=False)
        return
    with ExitStack() as stack:
        files: list[IO[bytes]] = [stack.enter_context(part.open("rb")) for part in parts]
        yield pl.scan_ipc(files)


def _table_metadata(contents: AvidContents, table: Table) -> dict[str, Any]:
    """docs/exports.md gives the keys."""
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
