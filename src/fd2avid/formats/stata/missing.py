"""Special codes and user codes as Stata's own missing values, `.a` to `.z`."""

from string import ascii_lowercase
from typing import NamedTuple

import polars as pl

from fd2avid.findings import rules
from fd2avid.formats.statistics.export_doubles import Doubles
from fd2avid.formats.statistics.export_variables import ExportedVariable

MOST_MISSING_VALUES = len(ascii_lowercase)
"""One for each letter."""
_Meaning = float | str
"""What a code stands for: its number, or itself if it is special. So the data may spell the user code 9.0 as 9.00."""


class MissingLetters(NamedTuple):
    """The letters that a variable's codes get."""

    by_meaning: dict[_Meaning, str]
    by_code: dict[str, str]
    recoded: dict[str, str]
    """As `by_code`, but only the missing-value codes that Stata spells otherwise than the AVID."""


def declare_missing(variable: ExportedVariable, doubles: Doubles) -> MissingLetters:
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
    return MissingLetters(by_meaning, by_code, recoded)


def with_letters(values: pl.Series, cells: pl.Series, letters: MissingLetters) -> pl.Series:
    """The numbers and the letters in one series of objects, as pyreadstat takes them. `cells` has the texts."""
    mixed = []
    for text, value in zip(cells, values, strict=True):
        meaning = text if value is None else value
        mixed.append(letters.by_meaning.get(meaning, value))
    return pl.Series(mixed, dtype=pl.Object)


def _assign_letters(variable: ExportedVariable, doubles: Doubles) -> dict[_Meaning, str]:
    """While the alphabet lasts: special codes first, and then the user codes, of which those in the data go first."""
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
