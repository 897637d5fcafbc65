"""Writing an SPSS file."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from fd2avid.formats.spss.missing import Range
from fd2avid.formats.spss.sav_dictionary import mend_short_names, read_dictionary, remove_rows
from fd2avid.formats.statistics.export_library import Incomplete, pyreadstat, reopened


class SavVariable(NamedTuple):
    """A variable as it is to be written."""

    values: pl.Series
    """Float64 or String, for each row."""
    format: str | None
    labels: Mapping[Any, str]
    """By double, or by text."""
    missing: Sequence[float | str | Range]


def write_sav(
    path: Path, variables: Mapping[str, SavVariable], descriptions: list[str], label: str, note: list[str]
) -> None:
    """Write the variables under their names, which must be legal."""
    has_rows = any(len(variable.values) for variable in variables.values())
    frame = pl.DataFrame({name: _widened(variable) for name, variable in variables.items()})
    pyreadstat().write_sav(
        frame,
        path,
        file_label=label,
        note=note,
        column_labels=descriptions,
        variable_value_labels={name: dict(variable.labels) for name, variable in variables.items()},
        missing_ranges={name: _missing(variable) for name, variable in variables.items()},
        variable_format={name: variable.format for name, variable in variables.items() if variable.format},
    )
    with reopened(path) as file:
        dictionary = read_dictionary(file)
        if file.seek(0, os.SEEK_END) != dictionary.end + frame.height * dictionary.row_bytes:
            raise Incomplete
        mend_short_names(file, dictionary, list(variables))
        if not has_rows:
            remove_rows(file, dictionary)


def _widened(variable: SavVariable) -> pl.Series:
    """The values, with the first text padded to the bytes of the longest code. SPSS pads every text so anyway.

    pyreadstat cannot be told a text's width. It goes by the bytes of the values and the characters of the labelled
    codes, and cuts a code that does not fit. A data set without rows gets one for the purpose.
    """
    values = variable.values
    if values.is_empty():
        values = values.extend_constant(None, 1)
    if values.dtype != pl.String:
        return values
    codes = [code for code in (*variable.labels, *variable.missing) if isinstance(code, str)]
    width = max((len(code.encode()) for code in codes), default=0)
    first = (values[0] or "").encode().ljust(width).decode()
    return pl.concat([pl.Series([first]), values.slice(1)], rechunk=True)


def _missing(variable: SavVariable) -> list[object]:
    return [{"lo": code.low, "hi": code.high} if isinstance(code, Range) else code for code in variable.missing]
