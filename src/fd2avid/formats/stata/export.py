"""The export `stata`: a .dta file per data set, for Stata 14 and later.

This module fits it to Stata, and `dta_writer.py` writes it. Special codes and user codes become Stata's own missing
values, `.a` to `.z`.
"""

import re
from datetime import datetime
from string import ascii_lowercase
from typing import NamedTuple

import polars as pl

from fd2avid.avid.contents import AvidContents
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.export_format import ExportFolder, ExportFormat, within_bytes
from fd2avid.formats.stata import dta_writer
from fd2avid.formats.stata.dta_writer import DtaVariable
from fd2avid.formats.statistics.exported_variables import (
    Doubles,
    ExportedDataSet,
    ExportedVariable,
    NameRules,
    TimeScale,
    as_doubles,
    legal_names,
    read_data_sets,
)
from fd2avid.formats.statistics.pyreadstat_writing import pyreadstat, reporting_faults
from fd2avid.model.kinds import Kind
from fd2avid.model.remarks import without_remarks

_RESERVED = re.compile(
    r"_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_se|_skip|strL|str[0-9]+|using|with"
)
_NAME_CHARACTERS = 32
_DESCRIPTION_CHARACTERS = 80
_DESCRIPTION_BYTES = 4 * _DESCRIPTION_CHARACTERS
_LABEL_BYTES = 32_000
_MAX_LABELS = 65_536
_MAX_MISSING_VALUES = len(ascii_lowercase)
_MIN_LONG = -2_147_483_647
_MAX_LONG = 2_147_483_620  # The rest of 32 bits are missing values.
_NARROWEST_TEXT_SHOWN = 9
_WIDEST_TEXT_SHOWN = 80
_NARROWEST_NUMBER_SHOWN = 12
_WIDEST_NUMBER_SHOWN = 24
_NAME_RULES = NameRules(
    signs="_",
    first_signs="_",
    is_reserved=_RESERVED.fullmatch,
    shortened=lambda name, room: name[: _NAME_CHARACTERS - room],
)
_TIME_FORMATS = {Kind.DATE: "%td", Kind.TIME: "%tcHH:MM:SS", Kind.TIMESTAMP: "%tc"}
_TIME_SCALE = TimeScale(
    epoch=datetime(1960, 1, 1),
    first_day=datetime(100, 1, 1),
    microseconds={Kind.DATE: 86_400 * 10**6, Kind.TIME: 1000, Kind.TIMESTAMP: 1000},
)
_Labels = dict[int | str, str]
"""Value labels, by whole number or by the letter of a missing value."""
_Meaning = float | str
"""What a code stands for: its number, or itself if it is special. So the data may spell the user code 9.0 as 9.00."""


class _MissingLetters(NamedTuple):
    """The letters that a variable's codes get."""

    by_meaning: dict[_Meaning, str]
    by_code: dict[str, str]
    recoded: dict[str, str]
    """The letters of the missing-value codes that Stata spells otherwise than the AVID."""


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write each data set, with its code lists as value labels."""
    for data_set in read_data_sets(contents, findings):
        names = legal_names(data_set.variables, _NAME_RULES)
        variables = dict(zip(names, map(_dta_variable, data_set.variables), strict=True))
        descriptions = [
            variable.shortened(variable.description, _DESCRIPTION_BYTES, _DESCRIPTION_CHARACTERS)
            for variable in data_set.variables
        ]
        if len(variables) > dta_writer.MAX_VARIABLES:
            findings.add(rules.STATA_MP_ONLY, data_set.file, variables=len(variables))
        path = folder.claim_path(data_set.table, "dta")
        with reporting_faults(path, data_set.file, findings):
            dta_writer.write_dta(path, variables, descriptions, _file_label(data_set, findings))


FORMAT = ExportFormat(write, research_only=True, require_extra=pyreadstat)


def _file_label(data_set: ExportedDataSet, findings: Findings) -> str:
    description = without_remarks(data_set.table.description)
    within_characters = description[:_DESCRIPTION_CHARACTERS]
    label = within_bytes(within_characters, dta_writer.LABEL_BYTES)
    if label != description:
        limit = _DESCRIPTION_CHARACTERS if label == within_characters else f"{dta_writer.LABEL_BYTES} bytes"
        findings.add(rules.TEXT_SHORTENED, data_set.file, value=description, limit=limit)
    return label


def _dta_variable(variable: ExportedVariable) -> DtaVariable:
    doubles = as_doubles(variable, _TIME_SCALE)
    if doubles is None:
        return _text_variable(variable)
    if len(doubles.special_codes) > _MAX_MISSING_VALUES:
        variable.warn_of_staying_text(doubles.special_codes[_MAX_MISSING_VALUES])
        return _text_variable(variable)
    return _numeric_variable(variable, doubles)


def _text_variable(variable: ExportedVariable) -> DtaVariable:
    """The variable as a text, which in Stata has neither value labels nor missing-value codes."""
    variable.warn_of_codes(rules.LABELS_LEFT_OUT, [code.value for code in variable.code_list])
    variable.warn_of_codes(rules.MISSING_CODES_UNDECLARED, variable.missing)
    width = min(max(_NARROWEST_TEXT_SHOWN, _longest_cell(variable)), _WIDEST_TEXT_SHOWN)
    # Missing text is empty in Stata. In a long text, pyreadstat would try to store a NULL as 'None'.
    return DtaVariable(values=variable.cells.fill_null(""), format=f"%-{width}s")


def _numeric_variable(variable: ExportedVariable, doubles: Doubles) -> DtaVariable:
    values = doubles.values
    is_whole = values % 1 == 0
    if variable.kind in (Kind.TIME, Kind.TIMESTAMP):
        variable.warn_of_cells(rules.DIGITS_LOST, ~is_whole)  # Stata's clock counts whole milliseconds.
    letters = _declare_missing(variable, doubles)
    labels = _within_limit(variable, _labels(variable, doubles, letters), values)
    if variable.kind is Kind.INTEGER and (is_whole & values.is_between(_MIN_LONG, _MAX_LONG)).all():
        values = values.cast(pl.Int32)
    if letters.by_meaning:
        values = _with_letters(values, variable.cells, letters)
    return DtaVariable(
        values=values,
        format=_display_format(variable),
        labels=labels,
        missing_letters=list(letters.by_meaning.values()),
    )


def _declare_missing(variable: ExportedVariable, doubles: Doubles) -> _MissingLetters:
    """Give the codes their letters, and warn of those that are recoded, or that get none."""
    by_meaning = _assign_letters(variable, doubles)
    meanings: dict[str, _Meaning] = dict(doubles.codes)
    meanings.update({code: code for code in doubles.special_codes})
    by_code = {code: by_meaning[meaning] for code, meaning in meanings.items() if meaning in by_meaning}
    undeclared = []
    recoded = {}
    for code in dict.fromkeys([*doubles.special_codes, *variable.missing]):
        if code not in by_code:
            undeclared.append(code)
        elif code != f".{by_code[code]}":
            recoded[code] = by_code[code]
    variable.warn_of_codes(rules.MISSING_CODES_UNDECLARED, undeclared)
    variable.warn_of_codes(rules.MISSING_CODES_RECODED, [f"{code} = .{letter}" for code, letter in recoded.items()])
    return _MissingLetters(by_meaning, by_code, recoded)


def _assign_letters(variable: ExportedVariable, doubles: Doubles) -> dict[_Meaning, str]:
    """A letter for each code while the alphabet lasts: special codes, user codes in the data, other user codes."""
    letters: dict[_Meaning, str] = {}
    displaced: list[_Meaning] = []
    for code in doubles.special_codes:  # They are sorted, so .a gets its letter before A asks for it.
        letter = code[-1].lower()
        if letter in letters.values():
            displaced.append(code)
        else:
            letters[code] = letter
    user_numbers = list(dict.fromkeys(doubles.codes[code] for code in variable.missing if code in doubles.codes))
    free_letters = [letter for letter in ascii_lowercase if letter not in letters.values()]
    if len(displaced) + len(user_numbers) > len(free_letters):
        in_data = set(doubles.values.filter(doubles.values.is_in(user_numbers)).unique())
        user_numbers.sort(key=lambda number: number not in in_data)
    letters.update(zip([*displaced, *user_numbers], free_letters, strict=False))
    return letters


def _with_letters(values: pl.Series, cells: pl.Series, letters: _MissingLetters) -> pl.Series:
    """The numbers and the letters in one series of objects, as pyreadstat takes them. `cells` has the texts."""
    mixed = []
    for text, value in zip(cells, values, strict=True):
        meaning = text if value is None else value
        mixed.append(letters.by_meaning.get(meaning, value))
    return pl.Series(mixed, dtype=pl.Object)


def _labels(variable: ExportedVariable, doubles: Doubles, letters: _MissingLetters) -> _Labels:
    """The labels of whole numbers and letters, as Stata has no others. An unlabelled letter gets its old spelling."""
    stored_as: dict[str, int | str] = {}
    for code, number in doubles.codes.items():
        if number.is_integer() and _MIN_LONG <= number <= _MAX_LONG:
            stored_as[code] = int(number)
    stored_as |= letters.by_code
    left_out = [code.value for code in variable.code_list if code.value not in stored_as]
    variable.warn_of_codes(rules.LABELS_LEFT_OUT, left_out)
    old_spellings: _Labels = {letter: code for code, letter in letters.recoded.items()}
    return old_spellings | variable.labels(stored_as.get, _LABEL_BYTES)


def _within_limit(variable: ExportedVariable, labels: _Labels, values: pl.Series) -> _Labels:
    """The labels that Stata has room for: first those of missing values, and then those of values in the data."""
    if len(labels) <= _MAX_LABELS:
        return labels
    variable.warn(rules.TOO_MANY_LABELS, labels=len(labels), limit=_MAX_LABELS)
    in_data = set(values.unique())
    keys = sorted(labels, key=lambda key: (isinstance(key, int), key not in in_data))
    return {key: labels[key] for key in keys[:_MAX_LABELS]}


def _display_format(variable: ExportedVariable) -> str:
    """The format in which Stata shows the values. In ReadStat's ten places, a CPR number would be 3.11e+09."""
    if variable.kind in _TIME_FORMATS:
        return _TIME_FORMATS[variable.kind]
    wanted = _longest_cell(variable) + 2  # %g keeps two places for a sign and a point.
    width = min(max(_NARROWEST_NUMBER_SHOWN, wanted), _WIDEST_NUMBER_SHOWN)
    return f"%{width}.0g"


def _longest_cell(variable: ExportedVariable) -> int:
    """The number of characters in the variable's longest cell."""
    lengths = variable.cells.str.len_chars().drop_nulls()
    return int(max(lengths.top_k(1), default=0))
