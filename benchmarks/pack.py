"""`pack` on each sort of source, against the time that a library needs only to read it."""

import shutil
import sys
from pathlib import Path

import polars as pl

from benchmarks.measure import FD2AVID, Run, figures, heading, row, run, scratch

_SAMPLE = Path(__file__).resolve().parents[1] / "samples" / "study"
ROWS = 1_000_000
_ROWS_IN_A_WORKBOOK = 100_000
_SECONDS_TO_2020 = 13_797_216_000  # As SPSS counts them.
_READ_CSV = "import csv, sys; sum(1 for _ in csv.reader(open(sys.argv[1], encoding='utf-8'), delimiter=';'))"
_READ_XLSX = "import openpyxl, sys; sum(1 for _ in openpyxl.load_workbook(sys.argv[1], read_only=True).active.values)"
_READ_SAV = """
import sys, pyreadstat
pyreadstat.read_sav(sys.argv[1], output_format="dict", user_missing=True, disable_datetime_conversion=True)
"""


def print_table() -> None:
    heading("Source, of 12 variables", "`pack`", "Only reading it", "Ratio of `pack` to only reading")
    with scratch(in_memory=False) as folder:
        _write_sav(folder / "data.sav", ROWS)
        _print_row(folder / "data.sav", ROWS, "pyreadstat", _READ_SAV)
        _table(ROWS).write_csv(folder / "data.csv", separator=";")
        _print_row(folder / "data.csv", ROWS, "csv", _READ_CSV)
        _write_workbook(folder / "data.xlsx", _ROWS_IN_A_WORKBOOK)
        _print_row(folder / "data.xlsx", _ROWS_IN_A_WORKBOOK, "openpyxl", _READ_XLSX)


def _print_row(data_file: Path, rows: int, library: str, reading_script: str) -> None:
    packing = _measure_pack(data_file)
    reading = run(sys.executable, "-c", reading_script, data_file)
    ratio = packing.seconds / reading.seconds
    row(
        f"{data_file.suffix}, {rows:,} rows", figures(packing), f"{reading.seconds:.1f} s by {library}", f"{ratio:.1f}×"
    )


def measure_sav(folder: Path, rows: int) -> Run:
    _write_sav(folder / "data.sav", rows)
    return _measure_pack(folder / "data.sav")


def _measure_pack(data_file: Path) -> Run:
    """Pack the sample's study, with this data file in place of its own."""
    shutil.copy(_SAMPLE / "projekt.pdf", data_file.parent)
    descriptions = "\n".join(f'"{name}" = "Om {name}"' for name in _table(1).columns)
    text = (_SAMPLE / "study.toml").read_text(encoding="utf-8")
    text = text.replace("lystfiskere.sav", data_file.name)
    text = text.replace('"agn" = "Hvilken agn brugte du mest?"', descriptions)
    study = data_file.with_name("study.toml")
    study.write_text(text, encoding="utf-8")
    with scratch() as out:
        return run(*FD2AVID, "pack", study, "-o", out, "--quiet")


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
