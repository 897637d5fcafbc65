"""One typed Parquet file per table. The file's metadata has the descriptions, keys and code lists, as JSON."""

import json
from pathlib import Path
from typing import Any

import polars as pl

from fd2avid import rules
from fd2avid.avid.types import LEXICAL, read_type
from fd2avid.calendar_patterns import calendar
from fd2avid.exports.job import Job
from fd2avid.findings import Example, Hits
from fd2avid.model import Table
from fd2avid.sql import Names, bare

_CELLS = 2_000_000
_PRECISION = 38
_DAY, _CLOCK = calendar("{year}-{month}-{day}"), r"(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,6})?"
# What Parquet's types hold exactly. They have no room for a zone on each value, or for months in an interval.
_FITS = LEXICAL | {"date": _DAY, "time": _CLOCK, "dateTime": f"{_DAY}T{_CLOCK}", "duration": "[^\\s\\S]"}
_EXACT = ("integer", "decimal")


def write(job: Job) -> None:
    job.findings.add(rules.TABLES_ONLY)
    for table in job.tables:
        _write_table(job, table)


def _write_table(job: Job, table: Table) -> None:
    """A column's type depends on all its values, so the table waits as text in the scratch folder."""
    kinds = [read_type(column.type).xsd for column in table.columns]
    typed = {str(number): kind for number, kind in enumerate(kinds) if kind != "string"}
    parts: list[Path] = []
    whole, scale = dict.fromkeys(typed, 0), dict.fromkeys(typed, 0)
    misfits: dict[str, Hits] = {}
    for frame in job.frames(table, _CELLS):
        for name, kind in typed.items():
            text = frame[name].str.strip_chars()
            if len(at := (~text.str.contains(f"^(?:{_FITS[kind]})$")).arg_true()):
                total, examples = misfits.get(name, (0, (Example(frame["line"][at[0]], text[at[0]]),)))
                misfits[name] = Hits(total + len(at), examples)
            elif kind in _EXACT:
                halves = text.str.strip_chars_start("+-0").str.split_exact(".", 1).struct.unnest()
                digits = halves.select(pl.all().str.len_bytes().max().fill_null(0)).row(0)
                whole[name], scale[name] = max(whole[name], digits[0]), max(scale[name], digits[1])
                if whole[name] + scale[name] > _PRECISION and name not in misfits:
                    row = text.str.len_bytes().arg_max() or 0
                    misfits[name] = Hits(1, (Example(frame["line"][row], text[row]),))
        parts.append(job.scratch / f"{len(parts)}.arrow")
        frame.write_ipc(parts[-1], compression="lz4")
    names, columns = Names(longest=1000), []
    for number, column in enumerate(table.columns):
        name, value = str(number), pl.col(str(number))
        if name in misfits:
            job.findings.add_hits(
                rules.KEPT_AS_TEXT, job.file(table), misfits[name], variable=column.name, type=column.type
            )
        elif name in typed:
            value = _typed(value.str.strip_chars(), typed[name], whole[name], scale[name])
        columns.append(value.alias(names.claim(bare(column.name))))
    with (job.root / job.file_name(table, "parquet")).open("wb") as file:
        pl.scan_ipc(parts, glob=False).select(columns).sink_parquet(
            file,
            row_group_size=min(100_000, max(1000, _CELLS // len(kinds))),
            metadata={"fd2avid": json.dumps(_metadata(job, table), ensure_ascii=False)},
        )
    for part in parts:
        part.unlink()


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
