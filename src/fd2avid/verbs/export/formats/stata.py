"""One Stata .dta file per data set, for Stata 14 and later."""

import re
from datetime import datetime
from string import ascii_lowercase

import polars as pl

from fd2avid.findings import rules
from fd2avid.model.kinds import Kind
from fd2avid.model.table import Table
from fd2avid.verbs.export.job import Job
from fd2avid.verbs.export.statistics import dta_file, library
from fd2avid.verbs.export.statistics.doubles import Calendar, Doubles, as_doubles, keep_as_text
from fd2avid.verbs.export.statistics.dta_file import DtaVariable
from fd2avid.verbs.export.statistics.names import NameRules, legal_names
from fd2avid.verbs.export.statistics.variables import StoredVariable, read_data_sets, within_bytes

RESEARCH_ONLY = True
_RESERVED = re.compile(
    r"_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_se|_skip|strL|str[0-9]+|using|with"
)
_NAME_CHARACTERS = 32
_DESCRIPTION_CHARACTERS = 80
_LABEL_BYTES = 32_000
_MOST_LABELS = 65_536
_LOWEST_LONG, _HIGHEST_LONG = -2_147_483_647, 2_147_483_620  # The rest of 32 bits are missing values.
_WIDEST_TEXT, _WIDEST_NUMBER = 80, 24  # As shown.
_NAME_RULES = NameRules(
    signs="_",
    first_signs="_",
    is_reserved=_RESERVED.fullmatch,
    shortened=lambda name, room: name[: _NAME_CHARACTERS - room],
)
_TIME_FORMATS = {Kind.DATE: "%td", Kind.TIME: "%tcHH:MM:SS", Kind.TIMESTAMP: "%tc"}
_UNITS = {Kind.DATE: 86_400 * 10**6, Kind.TIME: 1000, Kind.TIMESTAMP: 1000}
_CALENDAR = Calendar(datetime(1960, 1, 1), datetime(100, 1, 1), _UNITS)

library.pyreadstat()


def write(job: Job) -> None:
    for table, stored in read_data_sets(job):
        names = legal_names(stored, _NAME_RULES)
        variables = dict(zip(names, map(_variable, stored), strict=True))
        descriptions = [
            variable.shortened(variable.description, 4 * _DESCRIPTION_CHARACTERS, _DESCRIPTION_CHARACTERS)
            for variable in stored
        ]
        if len(variables) > dta_file.MOST_VARIABLES:
            job.findings.add(rules.STATA_MP_ONLY, job.file(table), variables=len(variables))
        with library.new_file(job, table, "dta") as path:
            dta_file.write_dta(path, variables, descriptions, _file_label(job, table))


def _file_label(job: Job, table: Table) -> str:
    within_characters = table.description[:_DESCRIPTION_CHARACTERS]
    label = within_bytes(within_characters, dta_file.LABEL_BYTES)
    if label != table.description:
        limit = _DESCRIPTION_CHARACTERS if label == within_characters else f"{dta_file.LABEL_BYTES} bytes"
        job.findings.add(rules.TEXT_SHORTENED, job.file(table), value=table.description, limit=limit)
    return label


def _variable(variable: StoredVariable) -> DtaVariable:
    doubles = as_doubles(variable, _CALENDAR)
    if doubles is None:
        return _text(variable)
    if len(doubles.special_codes) > len(ascii_lowercase):
        keep_as_text(variable, doubles.special_codes[len(ascii_lowercase)])
        return _text(variable)
    return _number(variable, doubles)


def _text(variable: StoredVariable) -> DtaVariable:
    variable.warn_of_codes(rules.LABELS_LEFT_OUT, [code.value for code in variable.code_list])
    variable.warn_of_codes(rules.MISSING_CODES_UNDECLARED, variable.missing)
    width = min(max(9, _longest(variable)), _WIDEST_TEXT)
    # Missing text is empty in Stata. In a long text, pyreadstat would try to store a NULL as 'None'.
    return DtaVariable(variable.cells.fill_null(""), f"%-{width}s")


def _number(variable: StoredVariable, doubles: Doubles) -> DtaVariable:
    """Missing-value codes become Stata's own, .a to .z."""
    values = doubles.values
    is_whole = values % 1 == 0
    if variable.kind in (Kind.TIME, Kind.TIMESTAMP):
        variable.warn_of_cells(rules.DIGITS_LOST, ~is_whole)  # Stata's clock counts whole milliseconds.
    letters = _letters(variable, doubles)
    letter_of = {code: letters[meaning] for code, meaning in _meanings(doubles).items() if meaning in letters}
    missing = dict.fromkeys([*doubles.special_codes, *variable.missing])
    recoded = {code: letter_of[code] for code in missing if code in letter_of and code != f".{letter_of[code]}"}
    variable.warn_of_codes(rules.MISSING_CODES_UNDECLARED, [code for code in missing if code not in letter_of])
    variable.warn_of_codes(rules.MISSING_CODES_RECODED, [f"{code} = .{letter}" for code, letter in recoded.items()])
    own_spellings: dict[int | str, str] = {letter: code for code, letter in recoded.items()}
    labels = _within_limit(variable, own_spellings | _labels(variable, doubles, letter_of), values)
    if variable.kind is Kind.INTEGER and (is_whole & values.is_between(_LOWEST_LONG, _HIGHEST_LONG)).all():
        values = values.cast(pl.Int32)
    if letters:
        # A user code is found by its number, since the data may spell 9.0 as 9.00.
        cells = zip(variable.cells, values, strict=True)
        mixed = [letters.get(text if value is None else value, value) for text, value in cells]
        values = pl.Series(mixed, dtype=pl.Object)
    return DtaVariable(values, _format(variable), labels, list(letters.values()))


def _meanings(doubles: Doubles) -> dict[str, float | str]:
    """What each code stands for: a number, or itself if it is special."""
    return {**doubles.codes, **{code: code for code in doubles.special_codes}}


def _letters(variable: StoredVariable, doubles: Doubles) -> dict[float | str, str]:
    """The letter of each special code and each user code's number, while the alphabet lasts."""
    letters: dict[float | str, str] = {}
    for code in doubles.special_codes:  # They are sorted, so .a gets its letter before A asks for it.
        if (own_letter := code[-1].lower()) not in letters.values():
            letters[code] = own_letter
    numbers = list(dict.fromkeys(doubles.codes[code] for code in variable.missing if code in doubles.codes))
    waiting: list[float | str] = [code for code in doubles.special_codes if code not in letters]
    free = [letter for letter in ascii_lowercase if letter not in letters.values()]
    if len(waiting) + len(numbers) > len(free):
        used = set(doubles.values.filter(doubles.values.is_in(numbers)).unique())
        numbers.sort(key=lambda number: number not in used)
    return letters | dict(zip([*waiting, *numbers], free, strict=False))


def _labels(variable: StoredVariable, doubles: Doubles, letter_of: dict[str, str]) -> dict[int | str, str]:
    keys: dict[str, int | str] = {
        code: int(number)
        for code, number in doubles.codes.items()
        if number.is_integer() and _LOWEST_LONG <= number <= _HIGHEST_LONG
    }
    keys |= letter_of
    variable.warn_of_codes(rules.LABELS_LEFT_OUT, [code.value for code in variable.code_list if code.value not in keys])
    return variable.labels(keys.get, _LABEL_BYTES)


def _within_limit(variable: StoredVariable, labels: dict[int | str, str], values: pl.Series) -> dict[int | str, str]:
    """No more labels than Stata takes. Those of missing values and of values in the data come first."""
    if len(labels) <= _MOST_LABELS:
        return labels
    variable.warn(rules.TOO_MANY_LABELS, labels=len(labels), limit=_MOST_LABELS)
    used = set(values.unique())
    keys = sorted(labels, key=lambda key: (isinstance(key, int), key not in used))
    return {key: labels[key] for key in keys[:_MOST_LABELS]}


def _format(variable: StoredVariable) -> str:
    """How Stata shows the values. In ReadStat's ten places, a CPR number would be 3.11e+09."""
    if variable.kind in _TIME_FORMATS:
        return _TIME_FORMATS[variable.kind]
    width = min(max(12, _longest(variable) + 2), _WIDEST_NUMBER)  # %g keeps two places for a sign and a point.
    return f"%{width}.0g"


def _longest(variable: StoredVariable) -> int:
    lengths = variable.cells.str.len_chars().drop_nulls()
    return int(max(lengths.top_k(1), default=0))
