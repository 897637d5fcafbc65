"""One typed Parquet file per table. The file's metadata has the descriptions, keys and code lists, as JSON."""

import json
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import polars as pl

from fd2avid.avid.types import LEXICAL, read_type
from fd2avid.findings import rules
from fd2avid.findings.finding import Example, Occurrences
from fd2avid.model.table import Table
from fd2avid.order.calendar_patterns import calendar
from fd2avid.order.sql import Names, bare
from fd2avid.storage.system import patiently, remove_file
from fd2avid.verbs.export.job import Job
from fd2avid.verbs.export.parquet_footer import add_metadata

_CELLS = 2_000_000
_PRECISION = 38
_DAY, _CLOCK = calendar("{year}-{month}-{day}"), r"(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,6})?"
# What Parquet's types hold exactly. They have no room for a zone on each value, or for months in an interval.
_FITS = LEXICAL | {"date": _DAY, "time": _CLOCK, "dateTime": f"{_DAY}T{_CLOCK}", "duration": "[^\\s\\S]"}
_EXACT = ("integer", "decimal")
_SURROGATE = re.compile("[\ud800-\udfff]")


def write(job: Job) -> None:
    job.findings.add(rules.TABLES_ONLY)
    for place, table in enumerate(job.tables):
        _write_table(job, table, place)


def _write_table(job: Job, table: Table, place: int) -> None:
    """A column's type depends on all its values, so the table waits as text in the scratch folder."""
    kinds = [read_type(column.type).xsd for column in table.columns]
    typed = {str(number): kind for number, kind in enumerate(kinds) if kind != "string"}
    parts: list[Path] = []
    whole, scale = dict.fromkeys(typed, 0), dict.fromkeys(typed, 0)
    misfits: dict[str, Occurrences] = {}
    for frame in job.frames(table, _CELLS):
        for name, kind in typed.items():
            text = frame[name].str.strip_chars()
            if len(at := (~text.str.contains(f"^(?:{_FITS[kind]})$")).arg_true()):
                total, examples = misfits.get(name, (0, (Example(frame["line"][at[0]], text[at[0]]),)))
                misfits[name] = Occurrences(total + len(at), examples)
            elif kind in _EXACT:
                halves = text.str.strip_chars_start("+-0").str.split_exact(".", 1).struct.unnest()
                digits = halves.select(pl.all().str.len_bytes().max().fill_null(0)).row(0)
                whole[name], scale[name] = max(whole[name], digits[0]), max(scale[name], digits[1])
                if whole[name] + scale[name] > _PRECISION and name not in misfits:
                    row = text.str.len_bytes().arg_max() or 0
                    misfits[name] = Occurrences(1, (Example(frame["line"][row], text[row]),))
        # Each table has its own names: on Windows, a removed file's name is taken while a scanner holds it.
        parts.append(job.scratch / f"{place}-{len(parts)}.arrow")
        with parts[-1].open("wb") as file:
            frame.write_ipc(file, compression="lz4")
    names, columns = Names(longest=1000), []
    for number, column in enumerate(table.columns):
        name, value = str(number), pl.col(str(number))
        if name in misfits:
            job.findings.add_occurrences(
                rules.KEPT_AS_TEXT, job.file(table), misfits[name], variable=column.name, type=column.type
            )
        elif name in typed:
            value = _typed(value.str.strip_chars(), typed[name], whole[name], scale[name])
        own_name = bare(column.name)
        new_name = names.claim(own_name)
        if new_name != own_name:
            job.findings.add(rules.NAME_CHANGED, job.file(table), variable=own_name, name=own_name, new=new_name)
        columns.append(value.alias(new_name))
    target = job.root / job.file_name(table, "parquet")
    patiently(_write_file, parts, columns, target, _metadata(job, table))
    for part in parts:
        remove_file(part)


def _write_file(parts: list[Path], columns: list[pl.Expr], target: Path, about: dict[str, Any]) -> None:
    rows_in_group = min(100_000, max(1000, _CELLS // len(columns)))
    with target.open("w+b") as file, _scanned(parts) as text:
        text.select(columns).sink_parquet(file, row_group_size=rows_in_group)
        add_metadata(file, "fd2avid", json.dumps(about, ensure_ascii=False))


@contextmanager
def _scanned(parts: list[Path]) -> Iterator[pl.LazyFrame]:
    """By path, which keeps few files open. But polars takes no path that is not Unicode, as on an old file server."""
    if not _SURROGATE.search(str(parts[0])):
        yield pl.scan_ipc(parts, glob=False, hive_partitioning=False)
        return
    with ExitStack() as stack:
        files: list[IO[bytes]] = [stack.enter_context(part.open("rb")) for part in parts]
        yield pl.scan_ipc(files)


def _typed(text: pl.Expr, kind: str, whole: int, scale: int) -> pl.Expr:
    if kind == "integer" and whole <= 18:
        return text.cast(pl.Int64)
    if kind in _EXACT:
        return text.cast(pl.Decimal(max(whole + scale, 1), scale))
    return {
        "boolean": (text == "true") | (text == "1"),
        "date": text.str.to_date("%Y-%m-%d"),
        "time": text.str.to_time("%H:%M:%S%.f"),
        "dateTime": text.str.to_datetime("%Y-%m-%dT%H:%M:%S%.f", time_unit="us"),
    }.get(kind, text.cast(pl.Float64))


def _metadata(job: Job, table: Table) -> dict[str, Any]:
    uses = job.code_uses(table)
    return {
        "format": 1,
        "name": bare(table.name),
        "description": table.description,
        "source": table.source,
        "key": list(map(bare, table.key)),
        "foreign_keys": [
            {
                "columns": list(map(bare, k.columns)),
                "table": bare(k.target),
                "referenced": list(map(bare, k.referenced)),
            }
            for k in table.foreign_keys
        ],
        "columns": [
            {
                "name": bare(column.name),
                "description": column.description,
                "type": column.type,
                "notation": column.original,
                "missing_values": column.missing,
                "code_list": bare(uses[number].name) if number in uses else None,
            }
            for number, column in enumerate(table.columns)
        ],
        "code_lists": {bare(used.name): {c.value: c.label for c in job.codes(used)} for used in uses.values()},
    }
