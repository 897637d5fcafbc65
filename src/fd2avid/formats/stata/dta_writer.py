"""Writing a Stata file of format 118 or 119.

pyreadstat names a set of value labels by its variable and a counter. So `spm1` and `spm` may both get `spm10`, and a
long name leaves no room for the counter. The file is therefore written under stand-in names, and the real ones are
then put in their fields, which have a fixed width. Each set gets its variable's name.
"""

import os
import struct
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

import polars as pl

from fd2avid.formats.statistics.pyreadstat_writing import IncompleteFile, pyreadstat, read_exactly, reopened

MAX_VARIABLES = 32_767
"""The most variables in format 118, which every edition of Stata opens. Format 119 is for Stata/MP."""
LABEL_BYTES = 256
"""The most bytes in the file's own label. ReadStat cuts it here, also within a character."""

_VERSION_OF_118, _VERSION_OF_119 = 14, 15  # pyreadstat asks for Stata's version, not the format's.
_NAME_FIELD = 129
_PADDING = 3  # After the name of a set of labels.
_LONGEST_HEADER = 1024
_MAP_START = b"<map>" + bytes(8)  # The first offset is 0, and no label in the header has a zero byte.
_OFFSETS = struct.Struct("=14Q")
_LENGTH = struct.Struct("=i")


class DtaVariable(NamedTuple):
    """A variable as it is to be written."""

    values: pl.Series
    """The value in each row: String, Int32 or Float64, or Object where numbers are mixed with missing letters."""
    format: str
    labels: Mapping[int | str, str] = {}
    """The value labels, by whole number or by the letter of a missing value."""
    missing_letters: Sequence[str] = ()


class _SectionOffsets(NamedTuple):
    """Where the sections start that hold names, and where the file ends."""

    variable_names: int
    label_set_names: int
    label_sets: int
    end: int


def write_dta(path: Path, variables: Mapping[str, DtaVariable], descriptions: list[str], label: str) -> None:
    """Write the variables under their names, which must be legal."""
    stand_ins = {f"v{number}_": variable for number, variable in enumerate(variables.values())}
    pyreadstat().write_dta(
        pl.DataFrame({name: variable.values for name, variable in stand_ins.items()}),
        path,
        version=_VERSION_OF_118 if len(variables) <= MAX_VARIABLES else _VERSION_OF_119,
        file_label=label,
        column_labels=descriptions,
        variable_value_labels={name: dict(variable.labels) for name, variable in stand_ins.items()},
        missing_user_values={
            name: list(variable.missing_letters) for name, variable in stand_ins.items() if variable.missing_letters
        },
        variable_format={name: variable.format for name, variable in stand_ins.items()},
    )
    with reopened(path) as file:
        sections = _read_map(file)
        if file.seek(0, os.SEEK_END) != sections.end:
            raise IncompleteFile
        _put_names(file, sections, variables)


def _read_map(file: BinaryIO) -> _SectionOffsets:
    start = file.read(_LONGEST_HEADER).find(_MAP_START)
    if start < 0:
        raise IncompleteFile
    file.seek(start + len("<map>"))
    offsets = _OFFSETS.unpack(read_exactly(file, _OFFSETS.size))
    map_offset = offsets[1]
    if map_offset != start:
        raise IncompleteFile
    return _SectionOffsets(
        variable_names=offsets[3], label_set_names=offsets[6], label_sets=offsets[11], end=offsets[13]
    )


def _put_names(file: BinaryIO, sections: _SectionOffsets, variables: Mapping[str, DtaVariable]) -> None:
    set_names = [name if variable.labels else "" for name, variable in variables.items()]
    file.seek(sections.variable_names + len("<varnames>"))
    file.write(b"".join(map(_field, variables)))
    file.seek(sections.label_set_names + len("<value_label_names>"))
    file.write(b"".join(map(_field, set_names)))
    start = sections.label_sets + len("<value_labels>")
    for name in filter(None, set_names):
        file.seek(start + len("<lbl>"))
        (length,) = _LENGTH.unpack(file.read(_LENGTH.size))
        file.write(_field(name))
        start = file.tell() + _PADDING + length + len("</lbl>")


def _field(name: str) -> bytes:
    return name.encode().ljust(_NAME_FIELD, b"\0")
