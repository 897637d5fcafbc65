"""One SPSS .sav file per data set."""

import textwrap
from collections.abc import Iterable
from datetime import datetime

import polars as pl

from fd2avid.findings import rules
from fd2avid.model.kinds import Kind
from fd2avid.order.sql import bare
from fd2avid.verbs.export.job import Job
from fd2avid.verbs.export.statistics import library, spss_missing
from fd2avid.verbs.export.statistics.doubles import Calendar, Doubles, as_doubles, keep_as_text
from fd2avid.verbs.export.statistics.names import NameRules, legal_names
from fd2avid.verbs.export.statistics.sav_dictionary import RESERVED
from fd2avid.verbs.export.statistics.sav_file import SavVariable, write_sav
from fd2avid.verbs.export.statistics.variables import StoredVariable, read_data_sets, within_bytes

RESEARCH_ONLY = True
_NAME_BYTES = 64
_FILE_LABEL_BYTES = 64
_DESCRIPTION_BYTES = 255
_LABEL_BYTES = 120
_TEXT_BYTES = 32_767
_NOTE_LINE_BYTES = 80
_WIDEST_NUMBER, _MOST_DECIMALS = 40, 16
_NAME_RULES = NameRules(
    signs="_.@#$",
    first_signs="",
    is_reserved=RESERVED.fullmatch,
    shortened=lambda name, room: within_bytes(name, _NAME_BYTES - room),
)
_TIME_FORMATS = {Kind.DATE: "SDATE10", Kind.TIME: "TIME8", Kind.TIMESTAMP: "DATETIME20"}
_FORMATS_WITH_FRACTION = {Kind.TIME: "TIME11.2", Kind.TIMESTAMP: "DATETIME23.2"}
_CALENDAR = Calendar(datetime(1582, 10, 14), datetime(1582, 10, 15), dict.fromkeys(_TIME_FORMATS, 10**6))

library.pyreadstat()


def write(job: Job) -> None:
    for table, stored in read_data_sets(job):
        names = legal_names(stored, _NAME_RULES)
        variables = dict(zip(names, map(_variable, stored), strict=True))
        descriptions = [variable.shortened(variable.description, _DESCRIPTION_BYTES) for variable in stored]
        label = within_bytes(bare(table.name), _FILE_LABEL_BYTES)
        with library.new_file(job, table, "sav") as path:
            write_sav(path, variables, descriptions, label, _note(table.description))


def _note(text: str) -> list[str]:
    lines = []
    for line in textwrap.wrap(text, 64):
        if len(line.encode()) <= _NOTE_LINE_BYTES:
            lines.append(line)
        else:
            lines += textwrap.wrap(line, _NOTE_LINE_BYTES // 4)  # No character has more than four bytes.
    return lines


def _variable(variable: StoredVariable) -> SavVariable:
    doubles = as_doubles(variable, _CALENDAR)
    if doubles is None:
        return _text(variable)
    stand_ins = _stand_ins(doubles)
    if stand_ins is None:
        keep_as_text(variable, doubles.special_codes[0])
        return _text(variable)
    return _number(variable, doubles, stand_ins)


def _text(variable: StoredVariable) -> SavVariable:
    cells = variable.cells
    variable.warn_of_cells(rules.TRAILING_SPACES_LOST, cells.str.ends_with(" "))
    too_long = cells.str.len_bytes() > _TEXT_BYTES
    if variable.warn_of_cells(rules.TEXT_SHORTENED, too_long, limit=f"{_TEXT_BYTES} bytes"):
        cells = pl.Series([cell and within_bytes(cell, _TEXT_BYTES) for cell in cells], dtype=pl.String)
    stored = {code: variable.shortened(code, _TEXT_BYTES).rstrip(" ") for code in variable.codes}
    for code in variable.codes:
        if code.endswith(" ") and not (cells == code).any():
            variable.warn(rules.TRAILING_SPACES_LOST, value=code)
    missing = list(dict.fromkeys(stored[code] for code in variable.missing))
    labels = variable.labels(stored.get, _LABEL_BYTES)
    return SavVariable(cells, None, labels, spss_missing.declare_texts(variable, missing))


def _stand_ins(doubles: Doubles) -> dict[str, float] | None:
    """SPSS has no special codes, so they become numbers below all the others: -91, -92 and so on, if any are left."""
    if not doubles.special_codes:
        return {}
    lowest = min([0.0, *doubles.values.drop_nulls().bottom_k(1), *doubles.codes.values()])
    digits = max(len(str(int(-lowest))), len(str(len(doubles.special_codes))))
    base = 9 * 10**digits
    if base > 2**52:
        return None
    return {code: float(-base - place) for place, code in enumerate(doubles.special_codes, 1)}


def _number(variable: StoredVariable, doubles: Doubles, stand_ins: dict[str, float]) -> SavVariable:
    values = doubles.values
    if stand_ins:
        recoded = [f"{code} = {number:.0f}" for code, number in stand_ins.items()]
        variable.warn_of_codes(rules.MISSING_CODES_RECODED, recoded)
        values = values.fill_null(variable.cells.replace_strict(stand_ins, default=None))
    numbers = doubles.codes | stand_ins
    own_spellings = {number: code for code, number in stand_ins.items()}
    labels = own_spellings | variable.labels(numbers.get, _LABEL_BYTES)
    missing = {code: numbers[code] for code in (*variable.missing, *stand_ins)}
    declared = spss_missing.declare_numbers(variable, missing, values, list(labels))
    return SavVariable(values, _format(variable, values, stand_ins.values()), labels, declared)


def _format(variable: StoredVariable, values: pl.Series, stand_ins: Iterable[float]) -> str:
    """How SPSS shows the values. It does not change them."""
    if variable.kind in _TIME_FORMATS:
        has_fraction = (values % 1 != 0).any()
        return (_FORMATS_WITH_FRACTION if has_fraction else _TIME_FORMATS)[variable.kind]
    halves = variable.cells.str.split_exact(".", 1).struct.unnest()
    whole, decimals = halves.select(pl.all().str.len_bytes().max().fill_null(0)).row(0)
    whole = max([whole, *(len(f"{number:.0f}") for number in stand_ins)])
    decimals = min(decimals, _MOST_DECIMALS)
    width = min(_WIDEST_NUMBER, max(8, whole + 1 + decimals))
    return f"F{width}.{decimals}"
