"""`pack`: an SPSS file beside the time that pyreadstat needs to read it, and then larger and other files."""

import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import polars as pl

from benchmarks.measure import FD2AVID, Run, best, best_of, run, scratch
from benchmarks.tables import figures, heading, row

_SAMPLE = Path(__file__).resolve().parents[2] / "samples" / "study"
_ROWS = 1_000_000
_ROWS_IN_A_WORKBOOK = 100_000
_SECONDS_TO_2020 = 13_797_216_000  # As SPSS counts them.
_READ = """
import sys, pyreadstat
pyreadstat.read_sav(sys.argv[1], output_format="dict", user_missing=True, disable_datetime_conversion=True)
"""


class _Files(NamedTuple):
    """A study file, and the data file that it names."""

    study: Path
    data: Path


def pack() -> None:
    """Memory is that of the larger of two processes, since pyreadstat runs in one of its own."""
    heading("Source, of 12 variables", "Reading it with pyreadstat", "pack", "Time", "Memory")
    with scratch(in_memory=False) as folder:
        files = _study(folder, "data.sav")
        _write_sav(files.data, _ROWS)
        reading = best_of(3, sys.executable, "-c", _READ, files.data)
        usual = _packed(files.study, times=3)
        row(f".sav, {_ROWS:,} rows", figures(reading), figures(usual), f"{usual.seconds / reading.seconds:.1f}×", "")

        _write_sav(files.data, 10 * _ROWS)
        large = _packed(files.study, times=1)
        growth = (f"{large.seconds / usual.seconds:.1f}×", f"{large.megabytes / max(usual.megabytes, 1):.1f}×")
        row("Ten times the rows", "", figures(large), *growth)

        files = _study(folder, "data.csv")
        _table(_ROWS).write_csv(files.data, separator=";")
        row(f".csv, {_ROWS:,} rows", "", figures(_packed(files.study, times=1)), "", "")

        files = _study(folder, "data.xlsx")
        _write_workbook(files.data, _ROWS_IN_A_WORKBOOK)
        row(f".xlsx, {_ROWS_IN_A_WORKBOOK:,} rows", "", figures(_packed(files.study, times=1)), "", "")


def _table(rows: int) -> pl.DataFrame:
    """A key, four answers, three measurements, a date, a time stamp and two texts."""

    def random(seed: int, count: int) -> pl.Expr:
        return (pl.col("nr").hash(seed) % count).cast(pl.Int64)

    return pl.select(nr=pl.int_range(1, rows + 1)).with_columns(
        **{f"svar{number}": random(number, 5) + 1 for number in range(4)},
        **{f"mål{number}": (random(10 + number, 100_000) / 100).round(2) for number in range(3)},
        dag=_SECONDS_TO_2020 + 86_400 * random(20, 3000),
        stempel=_SECONDS_TO_2020 + random(21, 10**8),
        kode=pl.format("K{}", random(22, 100)),
        tekst=pl.format("Bemærkning nr. {}", random(23, 10**6)),
    )


def _write_sav(path: Path, rows: int) -> None:
    import pyreadstat

    table = _table(rows)
    labels = {f"svar{number}": {answer: f"Svar {answer}" for answer in range(1, 6)} for number in range(4)}
    formats = {"dag": "EDATE10", "stempel": "DATETIME20"}
    pyreadstat.write_sav(table, path, row_compress=True, variable_value_labels=labels, variable_format=formats)


def _write_workbook(path: Path, rows: int) -> None:
    import openpyxl

    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()
    table = _table(rows)
    sheet.append(table.columns)
    for values in table.iter_rows():
        sheet.append(values)
    workbook.save(path)


def _study(folder: Path, data_name: str) -> _Files:
    """The sample's study file, for another data file."""
    shutil.copy(_SAMPLE / "projekt.pdf", folder)
    descriptions = "\n".join(f'"{name}" = "Om {name}"' for name in _table(1).columns)
    text = (_SAMPLE / "study.toml").read_text(encoding="utf-8")
    text = text.replace("lystfiskere.sav", data_name).replace('"agn" = "Hvilken agn brugte du mest?"', descriptions)
    (folder / "study.toml").write_text(text, encoding="utf-8")
    return _Files(folder / "study.toml", folder / data_name)


def _packed(study: Path, times: int) -> Run:
    with scratch() as out:
        return best([run(*FD2AVID, "pack", study, "-o", out, "--force", "--quiet") for _ in range(times)])
