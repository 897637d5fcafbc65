"""SPSS and Stata files as four readers see them, each in the same shape. Times are left as the stored numbers."""

import shutil
import struct
import subprocess
from dataclasses import dataclass
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import pandas as pd
import pyreadstat
import pytest

HAS_PSPP = bool(shutil.which("pspp"))
needs_pspp = pytest.mark.skipif(not HAS_PSPP, reason="PSPP is not installed")
_STATA_MISSING = 2_147_483_621  # Of a label's key. It stands for the point, and .a is the next.
_WIDE_MISSING_RECORD, _IGNORED_RECORD = (struct.pack("=3i", 7, kind, 1) for kind in (22, 24))


@dataclass
class ReadVariable:
    """A value is a float, a text, None, or one of Stata's missing values, such as '.a'."""

    name: str
    description: str
    is_text: bool
    values: list[Any]
    labels: dict[Any, str]
    missing: list[tuple[Any, Any]]
    """SPSS's declared ranges. A single code is both ends of one."""
    format: str

    def is_declared_missing(self, value: Any) -> bool:
        return any(low <= value <= high for low, high in self.missing)


def by_pyreadstat(path: Path) -> list[ReadVariable]:
    read = pyreadstat.read_sav if path.suffix == ".sav" else pyreadstat.read_dta
    data, about = read(path, user_missing=True, output_format="dict", disable_datetime_conversion=True)
    variables = []
    for name in about.column_names:
        is_text = about.readstat_variable_types[name] == "string"
        tagged = (lambda value: value) if is_text else _with_point
        labels = about.variable_value_labels.get(name, {})
        variable = ReadVariable(
            name=name,
            description=about.column_names_to_labels[name] or "",
            is_text=is_text,
            values=[tagged(value) for value in data[name]],
            labels={tagged(key): label for key, label in labels.items()},
            missing=[(each["lo"], each["hi"]) for each in about.missing_ranges.get(name, [])],
            format=about.original_variable_types[name],
        )
        variables.append(variable)
    return variables


def _with_point(value: Any) -> Any:
    return f".{value}" if isinstance(value, str) else value


def by_pandas(path: Path) -> list[ReadVariable]:
    """A Stata file. pandas has a reader of its own."""
    options = {"convert_missing": True, "convert_categoricals": False, "convert_dates": False}
    with pd.read_stata(path, iterator=True, **options) as reader:
        frame = reader.read()
        descriptions = reader.variable_labels()
        label_sets = reader.value_labels()
        # pandas has no public way to say which set a variable uses, nor its type and format.
        declared = zip(frame, reader._lbllist, reader._typlist, reader._fmtlist, strict=True)
        return [
            ReadVariable(
                name=name,
                description=descriptions[name],
                is_text=isinstance(stored_as, int) or stored_as == "Q",
                values=[_from_pandas(value) for value in frame[name]],
                labels={_label_key(int(key)): label for key, label in label_sets.get(label_set, {}).items()},
                missing=[],
                format=shown_as,
            )
            for name, label_set, stored_as, shown_as in declared
        ]


def _from_pandas(value: Any) -> Any:
    text = getattr(value, "string", None)
    if text is None:
        return value
    return None if text == "." else text


def _label_key(key: int) -> int | str:
    return key if key < _STATA_MISSING else "." + ascii_lowercase[key - _STATA_MISSING - 1]


def by_pspp(path: Path, folder: Path) -> list[ReadVariable]:
    """An SPSS file as PSPP understands it, which must be without complaint.

    PSPP saves a copy, which pyreadstat reads: PSPP's own listings round numbers and wrap texts.
    """
    data = path.read_bytes()
    # Old versions of PSPP, 1.6 among them, misread a text of over eight bytes with several missing codes. That
    # record is then hidden from PSPP, and only pyreadstat reads it.
    wide_texts = {each.name: each for each in by_pyreadstat(path) if each.is_text and int(each.format[1:]) > 8}
    hides_record = any(len(each.missing) > 1 for each in wide_texts.values())
    if hides_record:
        data = data.replace(_WIDE_MISSING_RECORD, _IGNORED_RECORD, 1)
    folder.mkdir()
    (folder / "in.sav").write_bytes(data)
    (folder / "job.sps").write_text("GET FILE='in.sav'.\nSAVE OUTFILE='copy.sav' /UNCOMPRESSED.\n")
    done = subprocess.run(["pspp", "job.sps"], cwd=folder, capture_output=True, timeout=60)
    complaints = (done.stdout + done.stderr).decode(errors="replace")
    assert (done.returncode, complaints) == (0, ""), complaints
    variables = by_pyreadstat(folder / "copy.sav")
    for variable in variables:
        if hides_record and variable.name in wide_texts:
            variable.missing = wide_texts[variable.name].missing
    return variables
