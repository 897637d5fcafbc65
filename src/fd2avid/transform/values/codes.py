"""A data set's codes and user codes, read as the values of their variable are.

`read_codings` reads them from the metadata. `KnownValues` then looks up the cells of each block among them.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.block import Cells
from fd2avid.columnar.lookup import Lookup
from fd2avid.columnar.series import without_final_zeros
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Code, DataSet, Variable
from fd2avid.model.kinds import NUMBERS, Kind, identity, is_number
from fd2avid.model.patterns import OTHER_MARK, SPACES
from fd2avid.model.remarks import without_remarks
from fd2avid.transform.facts import Coding
from fd2avid.transform.values.forms import Form, match_forms
from fd2avid.transform.values.forms_by_kind import ReadAs, forms_of
from fd2avid.transform.values.numbers import with_point

_PHRASES_FOR_A_SCALE = (
    r"skala(?!tion)",  # Also as part of a word, as in Smerteskala.
    r"\b(?:sub)?scales?\b",
    r"likert",
    # The guide's words: Ikke alle koder har kodebeskrivelse.
    r"\bikke alle (?:kode|værdi)\w* (?:\w+ ){0,3}\w*(?:beskr|label|forklar|etiket)",
    r"\bnot (?:all|every) (?:code|value)s? (?:\w+ ){0,3}(?:descri|label)",
    # The order's words: the codes are defined as an interval. Any other interval may be one of age, time or income.
    r"\b(?:defineret som|defined as) (?:\w+ )?interval",
    r"\b(?:kode|code)\w* (?:\w+ ){0,4}interval",
    r"\binterval(?:let)?:? (?:fra |from )?-?[0-9]+ ?(?:-|–|til|to) ?[0-9]",
)
_DECLARES_A_SCALE = re.compile("|".join(_PHRASES_FOR_A_SCALE))
_DENIES_A_SCALE = re.compile(r"\b(?:ingen|ikke(?: en| nogen)?|no|not an?) (?:skala|scale)\b")
_SPELLINGS_SCHEMA = {"list": pl.UInt32, "identity": pl.String, "spelling": pl.String}
"""How each list spells each decimal, which is known by its text without final zeros."""


class _CodeReading(NamedTuple):
    """What a code of a number comes to, by the forms that its variable's values have."""

    value: str
    broken_rule: rules.Rule | None
    is_decided: bool = False


class _NormalisedList(NamedTuple):
    """A code list, read as one type."""

    codes: tuple[Code, ...]
    spellings: dict[str, str]
    """How the list spells each of its values, by the value's `identity`."""
    decided: tuple[str, ...] = ()
    """The codes that were read by a decision on the decimal mark, as they are written."""


_NO_LIST = _NormalisedList((), {})


def read_codings(data_set: DataSet, findings: Findings) -> list[Coding | None]:
    """For each variable its codes, or None if it has none."""
    reader = _CodeReader(data_set, findings)
    codings = [reader.coding_of(variable) for variable in data_set.variables]
    for name in data_set.unused_lists():  # Only to report their faults.
        reader.read_list(name, Kind.TEXT, lambda code, line: code)
    return codings


class _CodeReader:
    """Reads the codes of one data set, and reports what is wrong with them."""

    def __init__(self, data_set: DataSet, findings: Findings) -> None:
        self._data_set = data_set
        self._findings = findings
        self._readings = _read_number_codes(data_set)
        self._lists: dict[tuple[str, ReadAs], _NormalisedList] = {}
        self._first_users: dict[tuple[str, Kind], Variable] = {}

    def coding_of(self, variable: Variable) -> Coding | None:
        if not (variable.code_list or variable.user_codes or variable.user_ranges):
            return None
        code_list = self._list_of(variable)
        user_codes = self._user_codes(variable, code_list)
        unlisted = tuple(value for key, value in user_codes.items() if key not in code_list.spellings)
        is_readable = bool(variable.notation)
        if unlisted and is_readable:
            self._report(rules.USER_CODE_NOT_LISTED, variable.line, variable.name, codes=", ".join(unlisted))
        ranges = self._ranges(variable)
        decided = code_list.decided + self._decided(variable.user_codes, variable)
        return Coding(
            codes=code_list.codes,
            user_codes=tuple(user_codes.values()),
            ranges=ranges,
            unlisted=unlisted,
            declared_scale=bool(variable.code_list) and declares_a_scale(variable.description),
            decided_count=len(decided) + _count_grouped_ends(variable),
            has_decided_spaces=any(space in code for code in decided for space in SPACES),
        )

    def read_list(self, name: str, kind: Kind, normalise: Callable[[str, int], str]) -> _NormalisedList:
        """A code list with each code once. `normalise` takes a code and its line."""
        codes: dict[str, Code] = {}
        for code in self._data_set.code_lists[name]:
            value = normalise(code.value, code.line)
            key = identity(value, kind)
            if key in codes:
                rule = rules.REPEATED_CODE if codes[key].label == code.label else rules.CODE_WITH_TWO_LABELS
                self._report(rule, code.line, None, code=code.value, name=name)
            elif value == code.value:
                codes[key] = code
            else:
                codes[key] = code._replace(value=value)
        spellings = {key: code.value for key, code in codes.items()}
        return _NormalisedList(tuple(codes.values()), spellings)

    def _list_of(self, variable: Variable) -> _NormalisedList:
        """The variable's code list. It is read once for each type, and its faults are reported of its first user."""
        if not variable.code_list:
            return _NO_LIST
        name = variable.code_list
        use = (name, ReadAs.of(variable))
        if use not in self._lists:
            code_list = self.read_list(name, variable.kind, partial(self._normalise, variable))
            written = (code.value for code in self._data_set.code_lists[name])
            self._lists[use] = code_list._replace(decided=self._decided(written, variable))
            self._check_one_reading(name, variable)
        return self._lists[use]

    def _check_one_reading(self, name: str, variable: Variable) -> None:
        """Report a decimal mark that changes the codes for only some of the variables that share a code table."""
        first = self._first_users.setdefault((name, variable.kind), variable)
        if first is variable:
            return
        if self._lists[name, ReadAs.of(first)].codes != self._lists[name, ReadAs.of(variable)].codes:
            self._report(rules.LIST_READ_IN_TWO_WAYS, variable.line, variable.name, name=name, other=first.name)

    def _decided(self, codes: Iterable[str], variable: Variable) -> tuple[str, ...]:
        if not variable.spelling.decimal_mark:
            return ()
        readings = self._readings[ReadAs.of(variable)]
        return tuple(code for code in codes if readings[code].is_decided)

    def _user_codes(self, variable: Variable, code_list: _NormalisedList) -> dict[str, str]:
        """The variable's user codes by their `identity`, each spelt as the code list spells it."""
        user_codes: dict[str, str] = {}
        for code in variable.user_codes:
            value = self._normalise(variable, code, variable.line)
            key = identity(value, variable.kind)
            user_codes.setdefault(key, code_list.spellings.get(key, value))
        return user_codes

    def _ranges(self, variable: Variable) -> tuple[tuple[str | None, str | None], ...]:
        ranges = []
        for written_low, written_high in variable.user_ranges:
            low = written_low and with_point(written_low, variable.spelling.decimal_mark)
            high = written_high and with_point(written_high, variable.spelling.decimal_mark)
            if _is_rising_range(low, high):
                ranges.append((low, high))
            else:
                self._report(rules.IMPOSSIBLE_RANGE, variable.line, variable.name)
        return tuple(ranges)

    def _normalise(self, variable: Variable, code: str, line: int) -> str:
        if variable.kind not in NUMBERS:
            return code
        reading = self._readings[ReadAs.of(variable)][code]
        if reading.broken_rule is rules.MARK_AGAINST_DECISION:
            self._report(reading.broken_rule, line, variable.name, value=code, mark=str(variable.spelling.decimal_mark))
        elif reading.broken_rule and not _is_settled(reading.broken_rule, code, variable):
            self._report(reading.broken_rule, line, variable.name, value=code)
        return reading.value

    def _report(self, rule: rules.Rule, line: int, variable: str | None, **details: str) -> None:
        self._findings.add(rule, self._data_set.metadata_file, line, variable=variable, **details)


def _is_settled(rule: rules.Rule, code: str, variable: Variable) -> bool:
    """Whether a warning is on the spelling of a decided code, for which the depositor is not to blame."""
    return rule.severity == "warning" and any(change.decided == code for change in variable.code_changes)


def _read_number_codes(data_set: DataSet) -> dict[ReadAs, dict[str, _CodeReading]]:
    """For each way in which the data set's numbers are read, the reading of each code and user code that they have.

    For speed: all the codes of one such way are matched at once, since there may be thousands of small lists.
    """
    variables: dict[ReadAs, list[Variable]] = {}
    for variable in data_set.variables:
        if variable.kind in NUMBERS:
            variables.setdefault(ReadAs.of(variable), []).append(variable)
    return {read_as: _read_codes_of(alike, read_as, data_set) for read_as, alike in variables.items()}


def spellings_of_number_codes(data_set: DataSet) -> dict[ReadAs, dict[str, str]]:
    """For each way in which the data set's numbers are read, each of their codes as the AVID spells it."""
    return {
        read_as: {code: reading.value for code, reading in readings.items()}
        for read_as, readings in _read_number_codes(data_set).items()
    }


def _read_codes_of(variables: list[Variable], read_as: ReadAs, data_set: DataSet) -> dict[str, _CodeReading]:
    codes = {code for variable in variables for code in variable.user_codes}
    for variable in variables:
        if variable.decided_codes:
            codes.update(*variable.decided_codes)
    for name in {variable.code_list for variable in variables if variable.code_list}:
        codes.update(code.value for code in data_set.code_lists[name])
    cells = Cells.loose(pl.Series(list(codes), dtype=pl.String))
    readings = {}
    for match in match_forms(cells, forms_of(read_as).all):
        for code, value in zip(match.written.texts, match.canonical.texts, strict=True):
            readings[code] = _code_reading(code, value, match.form)
    return readings


def _code_reading(code: str, value: str, form: Form) -> _CodeReading:
    """The reading of a code of this form. Unlike a cell, a code that is no number stays, and makes its column text."""
    if form.rule is None:
        return _CodeReading(value, None, form.is_decided)
    if form.rule is rules.THOUSANDS_MARK:
        return _CodeReading(code, rules.AMBIGUOUS_CODE)
    if form.rule is rules.MARK_AGAINST_DECISION:
        return _CodeReading(code, form.rule)
    if form.is_missing or form.is_refused:
        return _CodeReading(code, rules.TEXT_CODE_FOR_A_NUMBER)
    return _CodeReading(value, rules.IRREGULAR_CODE, form.is_decided)


def _count_grouped_ends(variable: Variable) -> int:
    """How many ends of its ranges of user codes a decision has read as grouped in thousands."""
    mark = variable.spelling.decimal_mark
    ends = [end for both_ends in variable.user_ranges for end in both_ends if end]
    return sum(OTHER_MARK[mark] in end for end in ends) if mark else 0


def _is_rising_range(low: str | None, high: str | None) -> bool:
    """Whether the ends of a range are numbers in the right order. None is an open end."""
    if not all(end is None or is_number(end, Kind.DECIMAL) for end in (low, high)):
        return False
    return low is None or high is None or Decimal(low) <= Decimal(high)


def declares_a_scale(description: str) -> bool:
    """Whether a description says that the variable is a scale, of which not every value has a label (9.I.5.d)."""
    words = " ".join(without_remarks(description).lower().split())
    without_denials = _DENIES_A_SCALE.sub("", words)
    return bool(_DECLARES_A_SCALE.search(without_denials))


class KnownValues:
    """The codes and user codes of a data set's variables, for looking up a block's cells."""

    def __init__(self, variables: Sequence[Variable], codings: Sequence[Coding | None]) -> None:
        known: dict[int, tuple[str, ...]] = {}
        known_without_point: dict[int, tuple[str, ...]] = {}
        list_of_variable: list[int | None] = [None] * len(variables)
        spellings: dict[tuple[int, str], str] = {}
        for list_number, shared in enumerate(_shared_lists(variables, codings)):
            values = (*(code.value for code in shared.coding.codes), *shared.coding.unlisted)
            known |= dict.fromkeys(shared.variables, values)
            if shared.kind is not Kind.DECIMAL:
                continue
            without_point = tuple(value for value in values if not _has_decimal_point(value))
            for number in shared.variables:
                known_without_point[number] = without_point
                list_of_variable[number] = list_number
            for value in (*shared.coding.respelt, *values):
                spellings.setdefault((list_number, identity(value, Kind.DECIMAL)), value)
        self._known = Lookup(len(variables), known)
        self._known_without_point = Lookup(len(variables), known_without_point)
        self._list_of_variable = pl.Series(list_of_variable, dtype=pl.UInt32)
        rows = [(*key, spelling) for key, spelling in spellings.items()]
        self._spellings = pl.DataFrame(rows, _SPELLINGS_SCHEMA, orient="row")

    def undescribed(self, values: Cells) -> Cells:
        """The normalised `values` that are neither a code nor a user code of their variable."""
        return self._known.unknown(values)

    def to_be_read(self, cells: Cells, kind: Kind) -> Cells:
        """The cells that are neither NULL nor spelt as one of their codes. The others need nothing more."""
        if kind is Kind.DECIMAL:  # A code's decimal point still counts against another value's thousands mark.
            return self._known_without_point.unknown(cells)
        return self._known.unknown(cells)

    def in_code_table_spelling(self, decimals: Cells) -> Cells:
        """Normalised decimals as their code table spells them: 2.5 as 2.50, if that is what the list has."""
        numbered = Cells.loose(decimals.texts, decimals.columns)
        unknown = self._known.unknown(numbered)
        if not unknown:
            return decimals
        wanted = pl.DataFrame(
            {"place": unknown.places, "list": self._list_of_variable[unknown.columns], "identity": unknown.texts}
        )
        wanted = wanted.with_columns(identity=without_final_zeros(pl.col("identity")))
        spelt = wanted.join(self._spellings, on=["list", "identity"])
        return decimals.with_texts(decimals.texts.clone().scatter(spelt["place"], spelt["spelling"]))


class _SharedList(NamedTuple):
    """Variables with the same known values. Thousands may share one long list, which is then gone through once."""

    kind: Kind
    coding: Coding
    variables: list[int]


def _shared_lists(variables: Sequence[Variable], codings: Sequence[Coding | None]) -> list[_SharedList]:
    lists: dict[object, _SharedList] = {}
    for number, (variable, coding) in enumerate(zip(variables, codings, strict=True)):
        if coding is None:
            continue
        key = (id(coding.codes), coding.unlisted, coding.respelt, variable.kind)
        lists.setdefault(key, _SharedList(variable.kind, coding, variables=[])).variables.append(number)
    return list(lists.values())


def _has_decimal_point(value: str) -> bool:
    """Whether a code is a number with decimals. The point of a special code such as .a does not count."""
    return "." in value and is_number(value, Kind.DECIMAL)
