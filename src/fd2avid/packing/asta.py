"""What ASTA 2.2.2 refuses although the order allows it. The archive has each depositor test the package with ASTA.

Where another way of writing passes that test, `pack` takes it. Otherwise a warning gives ASTA's error number.
docs/pack-reference.md lists the differences.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.wording import Wording
from fd2avid.model.data_set import DataSet
from fd2avid.model.kinds import NUMBERS, Kind

LETTERS = "a-zA-ZæøåäöáðéíóúýþÆØÅÄÖÁÐÉÍÓÚÝÞ"
"""The letters that ASTA takes in a name, as the inside of a character class. A name must start with one."""
UNKNOWN_RESERVED_WORD = "CONSTRAINTS"
"""A reserved word that ASTA's list lacks, so that it refuses the quotes that the order demands around it."""

_INTEGERS = (-(2**31), 2**31 - 1)
_MOST_DIGITS = 29
"""The most digits on either side of a decimal point."""
_LARGEST_DECIMAL = 2.0**96
_SHORTEST_SERIAL_NUMBER = 5
_MOST_DOCUMENTS = 10_000
_NOTATION_WITH_A_WIDTH_AND_DECIMALS = re.compile(r"(?:ymdhms|e8601dt)[0-9]+\.[0-9]")
_KNOWN_WITH_A_FRACTION = {
    notation
    for decimals in range(1, 7)
    for notation in (
        f"ymdhms{20 + decimals}.{decimals}",
        f"e8601dt{19 + decimals}.{decimals}",
        "%tcCCYY-NN-DD!THH:MM:SS." + "s" * decimals,
    )
}
_SUNDAY = 7


def is_beyond_integers(texts: pl.Series, lengths: pl.Series) -> bool:
    """Whether any of these whole numbers or special codes lies outside 32 bits (15746 and 15710)."""
    long = texts.filter(lengths >= len(str(_INTEGERS[1])))
    return not long.cast(pl.Int64, strict=False).is_between(*_INTEGERS).fill_null(False).all()


def takes_timestamp_notation(notation: str, has_fractions: bool) -> bool:
    """Whether ASTA knows this notation of a time stamp (15400), and lets it have such values (15714)."""
    if notation in _KNOWN_WITH_A_FRACTION:
        return True
    return not has_fractions and not _NOTATION_WITH_A_WIDTH_AND_DECIMALS.fullmatch(notation)


def with_first_field_marked(fields: list[pl.Series], kinds: Sequence[Kind]) -> list[pl.Series]:
    """The fields of each variable, where no row that has a quoted `;` starts with an empty field.

    ASTA loses a field of such a row (15507). It takes `""` for a missing text, and a space for any other type.
    """
    first, *later = fields
    if not first.has_nulls():
        return fields
    for column, kind in zip(later, kinds[1:], strict=True):
        if kind is Kind.TEXT:
            places = (first.is_null() & column.str.contains(";", literal=True)).arg_true()
            first = first.clone().scatter(places, '""' if kinds[0] is Kind.TEXT else " ")
    return [first, *later]


def _has_too_many_digits(numbers: pl.Series) -> pl.Series:
    return numbers.str.contains(f"[0-9]{{{_MOST_DIGITS + 1}}}")


def _is_too_large(numbers: pl.Series) -> pl.Series:
    return (numbers.cast(pl.Float64, strict=False).abs() > _LARGEST_DECIMAL) & ~_has_too_many_digits(numbers)


def _is_before_the_year_100(days: pl.Series) -> pl.Series:
    return days.str.starts_with("00")


def _is_skipped_by_summer_time(timestamps: pl.Series) -> pl.Series:
    """Which time stamps lie in the hour that Danish clocks have skipped each spring since 1980."""
    may_be = timestamps.str.contains("^(?:1980-04-06|(?:198[1-9]|199.|[2-9]...)-03-(?:2[5-9]|3[01]))T02")
    if not may_be.any():
        return may_be
    days = timestamps.set(~may_be, None).str.head(len("2019-03-31")).str.to_date("%Y-%m-%d", strict=False)
    return days.dt.weekday() == _SUNDAY


class _Limit(NamedTuple):
    """Values that ASTA refuses however they are written."""

    number: int
    kinds: tuple[Kind, ...]
    is_broken_by: Callable[[pl.Series], pl.Series]
    reason: Wording
    shortest: int = 0
    """The fewest characters of such a value."""


_TOO_EARLY = Wording("it knows no year before 100", "den kender ingen år før 100")
_LIMITS = (
    _Limit(
        15711,
        NUMBERS,
        _has_too_many_digits,
        Wording(
            "it takes at most 29 digits on each side of the point",
            "den godtager højst 29 cifre på hver side af decimaltegnet",
        ),
        _MOST_DIGITS,
    ),
    _Limit(
        15747,
        NUMBERS,
        _is_too_large,
        Wording("it takes no number beyond 7.9e28", "den godtager ikke tal over 7,9e28"),
        _MOST_DIGITS,
    ),
    _Limit(15736, (Kind.DATE,), _is_before_the_year_100, _TOO_EARLY),
    _Limit(15735, (Kind.TIMESTAMP,), _is_before_the_year_100, _TOO_EARLY),
    _Limit(
        15735,
        (Kind.TIMESTAMP,),
        _is_skipped_by_summer_time,
        Wording(
            "a Danish computer skips that hour when summer time begins",
            "en dansk computer springer den time over, når sommertiden begynder",
        ),
    ),
)
_APOSTROPHE = Wording("a user code cannot have an apostrophe", "en brugerkode kan ikke have en apostrof")
_ALIKE_BUT_FOR_SPACES = Wording(
    "it takes two codes for one if they differ only in white space",
    "den regner to koder for én, hvis de kun adskiller sig ved blanktegn",
)
_SHORT_SERIAL_NUMBER = Wording(
    "the package's number has fewer than five digits", "pakkens løbenummer har færre end fem cifre"
)
_TOO_MANY_DOCUMENTS = Wording("there are more than 10,000 documents", "der er mere end 10.000 dokumenter")


class RefusedValues:
    """Counts the values of one variable that ASTA refuses, chunk by chunk."""

    def __init__(self, kind: Kind) -> None:
        self._counters = {limit: OccurrenceCounter() for limit in _LIMITS if kind in limit.kinds}

    def take(self, texts: pl.Series, lines: pl.Series, longest: int) -> None:
        """Look at some values, of which none has more than `longest` characters."""
        for limit, counter in self._counters.items():
            if longest >= limit.shortest:
                counter.note(limit.is_broken_by(texts), texts, lines)

    def report(self, file: str, name: str, findings: Findings) -> None:
        for limit, counter in self._counters.items():
            details = {"number": limit.number, "reason": limit.reason}
            findings.add_occurrences(rules.ASTA_REFUSES_VALUE, file, counter.occurrences, variable=name, **details)


def report_refused_metadata(data_set: DataSet, source_names: Sequence[str], file: str, findings: Findings) -> None:
    """Warn of a lone variable, and of the codes that ASTA refuses. Findings name the variables by `source_names`."""
    if len(source_names) == 1:
        findings.add(rules.ASTA_REFUSES_ONE_VARIABLE, file, variable=source_names[0])
    for variable, name in zip(data_set.variables, source_names, strict=True):
        if variable.kind is not Kind.TEXT or not variable.code_list:
            continue
        refused = [
            (code, 15355 if code[0] == "'" else 15420, _APOSTROPHE) for code in variable.user_codes if "'" in code
        ]
        first_by_words: dict[tuple[str, ...], str] = {}
        for code in data_set.code_lists[variable.code_list]:
            words = tuple(code.value.replace("\ufeff", " ").split())
            if first_by_words.setdefault(words, code.value) != code.value:
                refused.append((code.value, 15416, _ALIKE_BUT_FOR_SPACES))
        for value, number, reason in refused:
            findings.add(rules.ASTA_REFUSES_CODE, file, variable=name, value=value, number=number, reason=reason)


def report_refused_package(package_id: str | None, document_count: int, file: str, findings: Findings) -> None:
    """Warn of a package that ASTA refuses as a whole."""
    if package_id and len(package_id.rpartition(".")[2]) < _SHORTEST_SERIAL_NUMBER:
        findings.add(rules.ASTA_REFUSES_PACKAGE, file, number=15100, reason=_SHORT_SERIAL_NUMBER)
    if document_count > _MOST_DOCUMENTS:
        findings.add(rules.ASTA_REFUSES_PACKAGE, file, number=15119, reason=_TOO_MANY_DOCUMENTS)
