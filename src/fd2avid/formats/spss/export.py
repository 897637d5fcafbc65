"""The export `spss`: a .sav file per data set. This module fits it to SPSS, and `sav_writer.py` writes it."""

import textwrap
from collections.abc import Iterable, Mapping
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

import polars as pl

from fd2avid.avid.contents import AvidContents
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.export_format import ExportFolder, ExportFormat, within_bytes
from fd2avid.formats.spss.sav_writer import NOTE_LINE_BYTES, RESERVED, MissingRange, SavVariable, write_sav
from fd2avid.formats.statistics.exported_variables import (
    Doubles,
    ExportedVariable,
    NameRules,
    TimeScale,
    as_doubles,
    legal_names,
    read_data_sets,
)
from fd2avid.formats.statistics.pyreadstat_writing import pyreadstat, reporting_faults
from fd2avid.model.kinds import Kind
from fd2avid.order.sql import bare

_NAME_BYTES = 64
_FILE_LABEL_BYTES = 64
_DESCRIPTION_BYTES = 255
_LABEL_BYTES = 120
_TEXT_BYTES = 32_767
_MISSING_TEXT_BYTES = 8
_MAX_SINGLE_CODES = 3
_NOTE_LINE_CHARACTERS = 64
_NARROWEST_NUMBER_SHOWN = 8
_WIDEST_NUMBER_SHOWN = 40
_MAX_DECIMALS_SHOWN = 16
_MAX_STAND_IN = 2**52  # With room to count on from it: a double holds every whole number up to twice this.
_NAME_RULES = NameRules(
    signs="_.@#$",
    first_signs="",
    is_reserved=RESERVED.fullmatch,
    shortened=lambda name, room: within_bytes(name, _NAME_BYTES - room),
)
_TIME_FORMATS = {Kind.DATE: "SDATE10", Kind.TIME: "TIME8", Kind.TIMESTAMP: "DATETIME20"}
_FORMATS_WITH_FRACTION = {Kind.TIME: "TIME11.2", Kind.TIMESTAMP: "DATETIME23.2"}
_TIME_SCALE = TimeScale(
    epoch=datetime(1582, 10, 14),
    first_day=datetime(1582, 10, 15),
    microseconds=dict.fromkeys(_TIME_FORMATS, 10**6),
)


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write each data set, with its code lists as value labels."""
    for data_set in read_data_sets(contents, findings):
        names = legal_names(data_set.variables, _NAME_RULES)
        variables = dict(zip(names, map(_sav_variable, data_set.variables), strict=True))
        descriptions = [variable.shortened(variable.description, _DESCRIPTION_BYTES) for variable in data_set.variables]
        label = within_bytes(bare(data_set.table.name), _FILE_LABEL_BYTES)
        path = folder.claim_path(data_set.table, "sav")
        with reporting_faults(path, data_set.file, findings):
            write_sav(path, variables, descriptions, label=label, note=_note_lines(data_set.table.description))


FORMAT = ExportFormat(write, research_only=True, require_extra=pyreadstat)


def _note_lines(text: str) -> list[str]:
    lines = []
    for line in textwrap.wrap(text, _NOTE_LINE_CHARACTERS):
        if len(line.encode()) <= NOTE_LINE_BYTES:
            lines.append(line)
        else:
            lines += textwrap.wrap(line, NOTE_LINE_BYTES // 4)  # No character has more than four bytes.
    return lines


def _sav_variable(variable: ExportedVariable) -> SavVariable:
    doubles = as_doubles(variable, _TIME_SCALE)
    if doubles is None:
        return _text_variable(variable)
    stand_ins = _stand_ins(doubles)
    if stand_ins is None:
        variable.warn_of_staying_text(doubles.special_codes[0])
        return _text_variable(variable)
    return _numeric_variable(variable, doubles, stand_ins)


def _text_variable(variable: ExportedVariable) -> SavVariable:
    """The variable as a text. SPSS pads a text with spaces, so those at its end are lost."""
    cells = variable.cells
    variable.warn_of_cells(rules.TRAILING_SPACES_LOST, cells.str.ends_with(" "))
    too_long = cells.str.len_bytes() > _TEXT_BYTES
    if variable.warn_of_cells(rules.TEXT_SHORTENED, too_long, limit=f"{_TEXT_BYTES} bytes"):
        cells = pl.Series([cell and within_bytes(cell, _TEXT_BYTES) for cell in cells], dtype=pl.String)
    stored_as = {code: variable.shortened(code, _TEXT_BYTES).rstrip(" ") for code in variable.codes}
    for code in variable.codes:
        if code.endswith(" ") and not (cells == code).any():  # One that is in the data has had its warning.
            variable.warn(rules.TRAILING_SPACES_LOST, value=code)
    labels = variable.labels(stored_as.get, _LABEL_BYTES)
    missing = list(dict.fromkeys(stored_as[code] for code in variable.missing))
    declared = _declare_missing_texts(variable, missing)
    return SavVariable(values=cells, format=None, labels=labels, missing=declared)


def _stand_ins(doubles: Doubles) -> dict[str, float] | None:
    """A number for each special code, which SPSS lacks. They lie below all others: -91, -92 and so on, or -901, -902.

    None if the data reaches so low that no such numbers are left.
    """
    if not doubles.special_codes:
        return {}
    lowest_value = doubles.values.drop_nulls().bottom_k(1)
    lowest = min([0.0, *lowest_value, *doubles.codes.values()])
    digits_of_lowest = len(str(int(-lowest)))
    digits_of_count = len(str(len(doubles.special_codes)))
    base = 9 * 10 ** max(digits_of_lowest, digits_of_count)
    if base > _MAX_STAND_IN:
        return None
    return {code: float(-base - place) for place, code in enumerate(doubles.special_codes, start=1)}


def _numeric_variable(variable: ExportedVariable, doubles: Doubles, stand_ins: dict[str, float]) -> SavVariable:
    values = doubles.values
    if stand_ins:
        recoded = [f"{code} = {number:.0f}" for code, number in stand_ins.items()]
        variable.warn_of_codes(rules.MISSING_CODES_RECODED, recoded)
        values = values.fill_null(variable.cells.replace_strict(stand_ins, default=None))
    stored_as = doubles.codes | stand_ins
    # A special code that has no label gets its old spelling as one.
    old_spellings = {number: code for code, number in stand_ins.items()}
    labels = old_spellings | variable.labels(stored_as.get, _LABEL_BYTES)
    missing = {code: stored_as[code] for code in (*variable.missing, *stand_ins)}
    declared = _declare_missing_numbers(variable, missing, values, labelled=list(labels))
    display_format = _display_format(variable, values, stand_ins.values())
    return SavVariable(values=values, format=display_format, labels=labels, missing=declared)


def _display_format(variable: ExportedVariable, values: pl.Series, stand_ins: Iterable[float]) -> str:
    """The format in which SPSS shows the values, which does not change them."""
    if variable.kind in _TIME_FORMATS:
        has_fraction = (values % 1 != 0).any()
        formats = _FORMATS_WITH_FRACTION if has_fraction else _TIME_FORMATS
        return formats[variable.kind]
    around_point = variable.cells.str.split_exact(".", 1).struct.unnest()  # Two columns: before it, and after it.
    whole_digits, decimals = around_point.select(pl.all().str.len_bytes().max().fill_null(0)).row(0)
    for number in stand_ins:
        whole_digits = max(whole_digits, len(f"{number:.0f}"))
    decimals = min(decimals, _MAX_DECIMALS_SHOWN)
    width = min(max(_NARROWEST_NUMBER_SHOWN, whole_digits + 1 + decimals), _WIDEST_NUMBER_SHOWN)
    return f"F{width}.{decimals}"


def _declare_missing_texts(variable: ExportedVariable, codes: list[str]) -> list[str]:
    """The codes that a text declares as missing: up to three short ones, and first those that the data uses."""
    fitting = [code for code in codes if len(code.encode()) <= _MISSING_TEXT_BYTES]
    if len(fitting) > _MAX_SINGLE_CODES:
        used = set(variable.cells.filter(variable.cells.is_in(fitting)).unique())
        fitting.sort(key=lambda code: code not in used)
    declared = fitting[:_MAX_SINGLE_CODES]
    variable.warn_of_codes(rules.MISSING_CODES_UNDECLARED, [code for code in codes if code not in declared])
    return declared


class _MissingDeclaration(NamedTuple):
    """One way to declare missing numbers: three single codes, or a range and one more."""

    in_range: list[float]
    singles: list[float]

    @property
    def declared(self) -> list[float]:
        return self.in_range + self.singles


def _declare_missing_numbers(
    variable: ExportedVariable, missing: Mapping[str, float], values: pl.Series, labelled: list[float]
) -> list[float | MissingRange]:
    """The codes that a number declares as missing: as many as fit, with no other value or label in a range."""
    numbers = list(dict.fromkeys(missing.values()))
    if len(numbers) <= _MAX_SINGLE_CODES:
        return [*numbers]
    used = set(values.filter(values.is_between(min(numbers), max(numbers))).unique())
    choice = _best_declaration(numbers, used, labelled)
    in_range = set(choice.in_range)
    declared = set(choice.declared)
    as_range = [code for code, number in missing.items() if number in in_range]
    undeclared = [code for code, number in missing.items() if number not in declared]
    variable.warn_of_codes(rules.MISSING_CODES_AS_RANGE, as_range)
    variable.warn_of_codes(rules.MISSING_CODES_UNDECLARED, undeclared)
    if not in_range:
        return [*choice.singles]
    return [MissingRange(min(in_range), max(in_range)), *choice.singles]


def _best_declaration(numbers: list[float], used: set[float], labelled: list[float]) -> _MissingDeclaration:
    """The declaration with most codes. One that the data uses counts first, since it would pass for a measurement."""
    used_first = sorted(numbers, key=lambda number: number not in used)
    choices = [_MissingDeclaration([], used_first[:_MAX_SINGLE_CODES])]
    missing = set(numbers)
    in_order = sorted(missing | used | set(labelled))
    for is_missing, neighbours in groupby(in_order, key=lambda number: number in missing):
        run = list(neighbours)
        if is_missing and len(run) >= _MAX_SINGLE_CODES:
            outside = (number for number in used_first if not run[0] <= number <= run[-1])
            one_more = next(outside, None)
            choices.append(_MissingDeclaration(run, [] if one_more is None else [one_more]))
    return max(choices, key=lambda choice: (len(used.intersection(choice.declared)), len(choice.declared)))
