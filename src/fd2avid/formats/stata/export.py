"""One Stata .dta file per data set, for Stata 14 and later."""

import re
from datetime import datetime

import polars as pl

from fd2avid.avid.contents import AvidContents
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.export_folder import ExportFolder
from fd2avid.formats.export_format import ExportFormat
from fd2avid.formats.stata import dta_file
from fd2avid.formats.stata.dta_file import DtaVariable
from fd2avid.formats.stata.missing import MOST_MISSING_VALUES, MissingLetters, declare_missing, with_letters
from fd2avid.formats.statistics import export_library
from fd2avid.formats.statistics.export_doubles import Doubles, TimeScale, as_doubles, keep_as_text
from fd2avid.formats.statistics.export_names import NameRules, legal_names
from fd2avid.formats.statistics.export_variables import ExportedDataSet, ExportedVariable, read_data_sets, within_bytes
from fd2avid.model.kinds import Kind
from fd2avid.model.remarks import without_remarks

_RESERVED = re.compile(
    r"_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_se|_skip|strL|str[0-9]+|using|with"
)
_NAME_CHARACTERS = 32
_DESCRIPTION_CHARACTERS = 80
_DESCRIPTION_BYTES = 4 * _DESCRIPTION_CHARACTERS
_LABEL_BYTES = 32_000
_MOST_LABELS = 65_536
_LOWEST_LONG = -2_147_483_647
_HIGHEST_LONG = 2_147_483_620  # The rest of 32 bits are missing values.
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
_CALENDAR = TimeScale(
    epoch=datetime(1960, 1, 1),
    first_day=datetime(100, 1, 1),
    microseconds={Kind.DATE: 86_400 * 10**6, Kind.TIME: 1000, Kind.TIMESTAMP: 1000},
)
_Labels = dict[int | str, str]
"""By whole number, or by the letter of a missing value."""

export_library.pyreadstat()  # Without the extra, the export stops here, before anything is read or written.


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write each data set, with its code lists as value labels."""
    for data_set in read_data_sets(contents, findings):
        names = legal_names(data_set.variables, _NAME_RULES)
        variables = dict(zip(names, map(_dta_variable, data_set.variables), strict=True))
        descriptions = [
            variable.shortened(variable.description, _DESCRIPTION_BYTES, _DESCRIPTION_CHARACTERS)
            for variable in data_set.variables
        ]
        if len(variables) > dta_file.MOST_VARIABLES:
            findings.add(rules.STATA_MP_ONLY, data_set.file, variables=len(variables))
        path = folder.claim_path(data_set.table, "dta")
        with export_library.reporting_faults(path, data_set.file, findings):
            dta_file.write_dta(path, variables, descriptions, _file_label(data_set, findings))


FORMAT = ExportFormat(write, research_only=True)


def _file_label(data_set: ExportedDataSet, findings: Findings) -> str:
    description = without_remarks(data_set.table.description)
    within_characters = description[:_DESCRIPTION_CHARACTERS]
    label = within_bytes(within_characters, dta_file.LABEL_BYTES)
    if label != description:
        limit = _DESCRIPTION_CHARACTERS if label == within_characters else f"{dta_file.LABEL_BYTES} bytes"
        findings.add(rules.TEXT_SHORTENED, data_set.file, value=description, limit=limit)
    return label


def _dta_variable(variable: ExportedVariable) -> DtaVariable:
    doubles = as_doubles(variable, _CALENDAR)
    if doubles is None:
        return _text_variable(variable)
    if len(doubles.special_codes) > MOST_MISSING_VALUES:
        keep_as_text(variable, doubles.special_codes[MOST_MISSING_VALUES])
        return _text_variable(variable)
    return _numeric_variable(variable, doubles)


def _text_variable(variable: ExportedVariable) -> DtaVariable:
    """In Stata, a text has neither value labels nor missing-value codes."""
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
    letters = declare_missing(variable, doubles)
    labels = _within_limit(variable, _labels(variable, doubles, letters), values)
    if variable.kind is Kind.INTEGER and (is_whole & values.is_between(_LOWEST_LONG, _HIGHEST_LONG)).all():
        values = values.cast(pl.Int32)
    if letters.by_meaning:
        values = with_letters(values, variable.cells, letters)
    return DtaVariable(
        values=values,
        format=_display_format(variable),
        labels=labels,
        missing_letters=list(letters.by_meaning.values()),
    )


def _labels(variable: ExportedVariable, doubles: Doubles, letters: MissingLetters) -> _Labels:
    """Stata labels only whole numbers and letters. A recoded code that has no label gets its old spelling as one."""
    stored_as: dict[str, int | str] = {}
    for code, number in doubles.codes.items():
        if number.is_integer() and _LOWEST_LONG <= number <= _HIGHEST_LONG:
            stored_as[code] = int(number)
    stored_as |= letters.by_code
    left_out = [code.value for code in variable.code_list if code.value not in stored_as]
    variable.warn_of_codes(rules.LABELS_LEFT_OUT, left_out)
    old_spellings: _Labels = {letter: code for code, letter in letters.recoded.items()}
    return old_spellings | variable.labels(stored_as.get, _LABEL_BYTES)


def _within_limit(variable: ExportedVariable, labels: _Labels, values: pl.Series) -> _Labels:
    """No more labels than Stata takes. Those of missing values and of values in the data come first."""
    if len(labels) <= _MOST_LABELS:
        return labels
    variable.warn(rules.TOO_MANY_LABELS, labels=len(labels), limit=_MOST_LABELS)
    in_data = set(values.unique())
    keys = sorted(labels, key=lambda key: (isinstance(key, int), key not in in_data))
    return {key: labels[key] for key in keys[:_MOST_LABELS]}


def _display_format(variable: ExportedVariable) -> str:
    """How Stata shows the values. In ReadStat's ten places, a CPR number would be 3.11e+09."""
    if variable.kind in _TIME_FORMATS:
        return _TIME_FORMATS[variable.kind]
    wanted = _longest_cell(variable) + 2  # %g keeps two places for a sign and a point.
    width = min(max(_NARROWEST_NUMBER_SHOWN, wanted), _WIDEST_NUMBER_SHOWN)
    return f"%{width}.0g"


def _longest_cell(variable: ExportedVariable) -> int:
    """In characters."""
    lengths = variable.cells.str.len_chars().drop_nulls()
    return int(max(lengths.top_k(1), default=0))
