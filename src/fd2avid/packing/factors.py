"""R's factors, whose codes 1, 2, … only number their levels. The researcher sees the levels, and never the codes."""

from collections.abc import Mapping

from fd2avid.formats.data_file import SourceVariable
from fd2avid.packing.codes import GivenCodes


def codes_by_level(variable: SourceVariable) -> dict[str, str]:
    """The code of each level. Empty unless the variable is a factor."""
    return {level: code for code, level in variable.labels.items()} if variable.is_factor else {}


def given_by_code(given: GivenCodes, variable: SourceVariable) -> GivenCodes:
    """The given codes, with its code in place of each that is one of a factor's levels."""
    codes = codes_by_level(variable)
    labels = {codes.get(code, code): label for code, label in given.labels.items()}
    return given._replace(labels=labels, missing=[codes.get(code, code) for code in given.missing])


def replacements_by_code(replacements: Mapping[str, str], variable: SourceVariable) -> dict[str, str]:
    """The replacements, with its code in place of each value that is one of a factor's levels."""
    codes = codes_by_level(variable) if replacements else {}
    return {codes.get(old, old): codes.get(new, new) for old, new in replacements.items()}


def level_with_another_meaning(local: SourceVariable, foreign: SourceVariable) -> str | None:
    """A level of a factor at one end of a reference, whose code stands for something else at the other end."""
    factor, other = (local, foreign) if local.is_factor else (foreign, local)
    levels = codes_by_level(factor)
    return next((level for level, code in levels.items() if other.labels.get(code, code) != level), None)
