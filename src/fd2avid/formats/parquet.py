"""The export `parquet`: a typed file per table. Its metadata has the descriptions, keys and code lists, as JSON.

A column's type holds every value exactly, or the column stays text. So the type depends on all the values, and a table
first waits in the scratch folder, in parts. Each part is an Arrow file with a String column for each of the table's,
named by its number: "0", "1" and so on.
"""

import json
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, cast

import polars as pl

from fd2avid.avid.contents import AvidContents, TextColumns, as_columns_in_parts
from fd2avid.avid.sql_types import PATTERN_BY_XSD_TYPE, read_type
from fd2avid.columnar.parallel import ordered_map
from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Example
from fd2avid.formats.export_format import ExportFolder, ExportFormat
from fd2avid.formats.parquet_footer import add_metadata
from fd2avid.model.patterns import CLOCK, DAY, MICROSECONDS
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order.sql import UniqueNames, bare
from fd2avid.storage.system import patiently, remove_file

_INT64_DIGITS = 18
_DECIMAL_DIGITS = 38
_CLOCK = CLOCK + MICROSECONDS  # Up to 23:59:59.999999.
_NOTHING = r"[^\s\S]"
# What Parquet's types hold exactly. They have no room for a zone on each value, or for months in an interval.
_FITTING_PATTERNS = PATTERN_BY_XSD_TYPE | {
    "date": DAY,
    "time": _CLOCK,
    "dateTime": f"{DAY}T{_CLOCK}",
    "duration": _NOTHING,
}

_CELLS_IN_A_PART = 1_000_000  # Up to three parts are in memory at a time.
_CELLS_IN_A_GROUP = 2_000_000
_MIN_ROWS_IN_GROUP = 1000
_MAX_ROWS_IN_GROUP = 100_000
_LONGEST_NAME = 1000
_SURROGATE = re.compile("[\ud800-\udfff]")  # What Python makes of a byte in a path that is not UTF-8.


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write every table, code tables too."""
    findings.add(rules.TABLES_ONLY)
    for number, table in enumerate(contents.tables):
        choosers = [_TypeChooser(column) for column in table.columns]
        # Each table has its own names: on Windows, a removed file's name is taken while a scanner holds it.
        parts = _read_into_parts(contents, table, choosers, stem=folder.scratch / str(number))
        columns = _typed_columns(table, choosers, contents.file_of(table), findings)
        target = folder.claim_path(table, "parquet")
        patiently(_write_file, parts, columns, target, _table_metadata(contents, table))
        for part in parts:
            remove_file(part)


FORMAT = ExportFormat(write)


class _TypeChooser:
    """Chooses a column's type in Parquet. Show it all the cells through `note`, and then call `typed`."""

    def __init__(self, column: Column) -> None:
        self._xsd_type = read_type(column.type).xsd
        self._whole_digits = 0
        self._decimals = 0
        self._longest = 0
        self._is_padded = False
        self.misfits = OccurrenceCounter()
        """The values that the type cannot hold, with the first as an example. With any, the column stays text."""

    def note(self, texts: pl.Series, lines: pl.Series) -> None:
        """Take account of some more cells, and the line of each."""
        if self._xsd_type == "string":
            return
        fitting = f"^(?:{_FITTING_PATTERNS[self._xsd_type]})$"
        fits = texts.str.contains(fitting)
        if not fits.all():  # For speed: most columns need no trimming, here or in `typed`.
            self._is_padded = True
            texts = texts.str.strip_chars()
            fits = texts.str.contains(fitting)
        longest = cast("int | None", texts.str.len_bytes().max())
        self._longest = max(self._longest, longest or 0)
        misfit_rows = (~fits).arg_true()
        if len(misfit_rows):
            first_row = misfit_rows[0]
            self._add_misfits(len(misfit_rows), Example(lines[first_row], texts[first_row]))
        elif self._xsd_type == "decimal" or (self._xsd_type == "integer" and self._longest > _INT64_DIGITS):
            self._note_digits(texts, lines)

    def typed(self, text: pl.Expr) -> pl.Expr:
        """The column's values, given its texts."""
        if self._xsd_type == "string" or self.misfits:
            return text
        if self._is_padded:
            text = text.str.strip_chars()
        match self._xsd_type:
            case "integer" if self._whole_digits <= _INT64_DIGITS:
                return text.cast(pl.Int64)
            case "integer" | "decimal":
                precision = max(self._whole_digits + self._decimals, 1)
                return text.cast(pl.Decimal(precision, self._decimals))
            case "boolean":
                return (text == "true") | (text == "1")
            case "date":
                return text.str.to_date("%Y-%m-%d")
            case "time":
                return text.str.to_time("%H:%M:%S%.f")
            case "dateTime":
                return text.str.to_datetime("%Y-%m-%dT%H:%M:%S%.f", time_unit="us")
            case _:  # "float" and "double", and a "duration" that is always NULL.
                return text.cast(pl.Float64)

    def _note_digits(self, numbers: pl.Series, lines: pl.Series) -> None:
        significant = numbers.str.strip_chars_start("+-0")
        around_point = significant.str.split_exact(".", 1).struct.unnest()  # Two columns: before it, and after it.
        whole_digits, decimals = around_point.select(pl.all().str.len_bytes().max().fill_null(0)).row(0)
        self._whole_digits = max(self._whole_digits, whole_digits)
        self._decimals = max(self._decimals, decimals)
        if self._whole_digits + self._decimals > _DECIMAL_DIGITS and not self.misfits:
            longest_row = numbers.str.len_bytes().arg_max() or 0
            self._add_misfits(1, Example(lines[longest_row], numbers[longest_row]))

    def _add_misfits(self, count: int, first: Example) -> None:
        self.misfits.total += count
        self.misfits.examples = self.misfits.examples or (first,)


def _read_into_parts(contents: AvidContents, table: Table, choosers: list[_TypeChooser], stem: Path) -> list[Path]:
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


def _typed_columns(table: Table, choosers: list[_TypeChooser], file: str, findings: Findings) -> list[pl.Expr]:
    """How each of the Parquet file's columns is made from the parts. Names must differ in more than case."""
    unique_names = UniqueNames(longest=_LONGEST_NAME)
    columns = []
    for number, (column, chooser) in enumerate(zip(table.columns, choosers, strict=True)):
        misfits = chooser.misfits.occurrences
        findings.add_occurrences(rules.KEPT_AS_TEXT, file, misfits, variable=column.name, type=column.type)
        name = bare(column.name)
        new_name = unique_names.claim(name)
        if new_name != name:
            findings.add(rules.NAME_CHANGED, file, variable=name, name=name, new=new_name)
        columns.append(chooser.typed(pl.col(str(number))).alias(new_name))
    return columns


def _write_file(parts: list[Path], columns: list[pl.Expr], target: Path, metadata: dict[str, Any]) -> None:
    rows_that_fit = _CELLS_IN_A_GROUP // len(columns)
    rows_in_group = min(max(_MIN_ROWS_IN_GROUP, rows_that_fit), _MAX_ROWS_IN_GROUP)
    with target.open("w+b") as file, _scanned(parts) as texts:
        texts.select(columns).sink_parquet(file, row_group_size=rows_in_group)
        add_metadata(file, "fd2avid", json.dumps(metadata, ensure_ascii=False))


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
