"""Writing an SPSS file with pyreadstat, and then repairing the short names in its dictionary.

Besides its name, each variable has a short one of eight bytes, and a text has one more for every 252 bytes. ReadStat
keeps them apart in ASCII only, so `Ærlighed1` and `ærlighed2` get short names that are one to a reader.
"""

import itertools
import os
import re
import string
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import polars as pl

from fd2avid.formats.statistics.exported_variables import caseless
from fd2avid.formats.statistics.pyreadstat_writing import IncompleteFile, pyreadstat, read_exactly, reopened

RESERVED = re.compile("ALL|AND|BY|EQ|GE|GT|LE|LT|NE|NOT|OR|TO|WITH", re.IGNORECASE | re.ASCII)
"""The words that SPSS does not take as names."""
NOTE_LINE_BYTES = 80

_HEADER_BYTES = 176
_ROW_COUNT_IN_HEADER = 80
_SLOT = 8  # Bytes. A row is made of such slots, and each has a variable record.
_VARIABLE, _LABELS, _LABELLED_VARIABLES, _NOTES, _EXTENSION, _END = 2, 3, 4, 6, 7, 999
_LONG_NAMES, _LONG_TEXTS, _ROW_COUNT = 13, 14, 16  # Kinds of extension.
_CONTINUATION = -1  # The width of a variable record for a text's further slots.


class MissingRange(NamedTuple):
    """A range of missing numbers, from `low` to `high`, both included."""

    low: float
    high: float


class SavVariable(NamedTuple):
    """A variable as it is to be written."""

    values: pl.Series
    """Float64 or String: the value in each row."""
    format: str | None
    labels: Mapping[Any, str]
    """The value labels, by double or by text."""
    missing: Sequence[float | str | MissingRange]


class _Span(NamedTuple):
    start: int
    size: int


@dataclass
class _DictionaryLayout:
    """Where the parts of the dictionary are in the file."""

    short_names: dict[bytes, int] = field(default_factory=dict)
    extensions: dict[int, _Span] = field(default_factory=dict)
    row_bytes: int = 0
    end: int = 0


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
        missing_ranges={name: _missing_ranges(variable) for name, variable in variables.items()},
        variable_format={name: variable.format for name, variable in variables.items() if variable.format},
    )
    with reopened(path) as file:
        dictionary = _read_dictionary(file)
        if file.seek(0, os.SEEK_END) != dictionary.end + frame.height * dictionary.row_bytes:
            raise IncompleteFile
        _repair_short_names(file, dictionary, list(variables))
        if not has_rows:
            _remove_rows(file, dictionary)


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


def _missing_ranges(variable: SavVariable) -> list[object]:
    return [{"lo": code.low, "hi": code.high} if isinstance(code, MissingRange) else code for code in variable.missing]


def _repair_short_names(file: BinaryIO, dictionary: _DictionaryLayout, long_names: list[str]) -> None:
    """Replace each short name that a reader would reject by another of the same length, so that nothing moves."""
    seen: set[str] = set()
    taken = {caseless(name.decode()) for name in dictionary.short_names} | set(map(caseless, long_names))
    replacements: dict[bytes, bytes] = {}
    for name, place in dictionary.short_names.items():
        folded = caseless(name.decode())
        if folded in seen or RESERVED.fullmatch(folded):
            replacements[name] = _claim_name(len(name), taken)
            file.seek(place)
            file.write(replacements[name])
        seen.add(folded)
    for kind in (_LONG_NAMES, _LONG_TEXTS):
        if replacements and kind in dictionary.extensions:
            _replace_keys(file, dictionary.extensions[kind], replacements)


def _replace_keys(file: BinaryIO, span: _Span, replacements: dict[bytes, bytes]) -> None:
    """Replace the short names in a span of pairs `SHORTNAME=something`, which stand between tabs."""
    file.seek(span.start)
    pairs = [pair.partition(b"=") for pair in file.read(span.size).split(b"\t")]
    file.seek(span.start)
    file.write(b"\t".join(replacements.get(name, name) + sign + rest for name, sign, rest in pairs))


def _claim_name(length: int, taken: set[str]) -> bytes:
    names = map("".join, itertools.product(string.ascii_uppercase, repeat=length))
    name = next(name for name in names if caseless(name) not in taken and not RESERVED.fullmatch(name))
    taken.add(caseless(name))
    return name.encode()


def _remove_rows(file: BinaryIO, dictionary: _DictionaryLayout) -> None:
    """Leave the dictionary alone in the file. The number of rows is given in two places."""
    file.truncate(dictionary.end)
    file.seek(_ROW_COUNT_IN_HEADER)
    file.write(bytes(4))
    file.seek(dictionary.extensions[_ROW_COUNT].start + 8)
    file.write(bytes(8))


def _read_dictionary(file: BinaryIO) -> _DictionaryLayout:
    """Find the parts of the dictionary. Raises `IncompleteFile` if it breaks off."""
    dictionary = _DictionaryLayout()
    file.seek(_HEADER_BYTES)
    while (record := _integer(file)) != _END:
        if record == _VARIABLE:
            _read_variable(file, dictionary)
        elif record == _LABELS:
            for _ in range(_integer(file)):
                label_bytes = read_exactly(file, _SLOT + 1)[-1]
                _skip(file, _padded(1 + label_bytes, _SLOT) - 1)
        elif record == _LABELLED_VARIABLES:
            _skip(file, 4 * _integer(file))
        elif record == _NOTES:
            _skip(file, NOTE_LINE_BYTES * _integer(file))
        elif record == _EXTENSION:
            kind, item_bytes, items = _integers(file, 3)
            dictionary.extensions[kind] = _Span(file.tell(), item_bytes * items)
            _skip(file, item_bytes * items)
        else:
            raise IncompleteFile
    dictionary.end = file.tell() + 4
    return dictionary


def _read_variable(file: BinaryIO, dictionary: _DictionaryLayout) -> None:
    width, has_label, missing_values, _print_format, _write_format = _integers(file, 5)
    place = file.tell()
    name = read_exactly(file, _SLOT).rstrip(b" ")
    if width != _CONTINUATION:
        dictionary.short_names[name] = place
    dictionary.row_bytes += _SLOT
    if has_label:
        _skip(file, _padded(_integer(file), 4))
    _skip(file, _SLOT * abs(missing_values))  # The count is negative if two of them make a range.


def _integers(file: BinaryIO, count: int) -> tuple[int, ...]:
    return struct.unpack(f"={count}i", read_exactly(file, 4 * count))


def _integer(file: BinaryIO) -> int:
    return _integers(file, 1)[0]


def _skip(file: BinaryIO, size: int) -> None:
    if size < 0:
        raise IncompleteFile
    file.seek(size, os.SEEK_CUR)


def _padded(size: int, multiple: int) -> int:
    return size + -size % multiple
