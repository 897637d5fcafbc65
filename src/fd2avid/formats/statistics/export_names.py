"""Names that a format takes, and that stay apart."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.formats.statistics.export_variables import ExportedVariable


class NameRules(NamedTuple):
    """What a format asks of a variable's name."""

    signs: str
    """What it takes besides letters and the digits 0 to 9."""
    first_signs: str
    """What may come first, besides a letter."""
    is_reserved: Callable[[str], object]
    shortened: Callable[[str, int], str]
    """The name cut to the format's length, less the room for so many ASCII characters."""


def legal_names(variables: Sequence[ExportedVariable], name_rules: NameRules) -> list[str]:
    """A legal name for each, with a warning where it is new. Those that were legal already never yield."""
    names = [_legal(variable.name, name_rules) for variable in variables]
    legal_first = sorted(range(len(names)), key=lambda place: names[place] != variables[place].name)
    taken: set[str] = set()
    last_number: dict[str, int] = {}
    for place in legal_first:
        wanted = names[place]
        name = wanted
        while caseless(name) in taken:
            last_number[wanted] = last_number.get(wanted, 1) + 1
            suffix = f"_{last_number[wanted]}"
            name = name_rules.shortened(wanted, len(suffix)) + suffix
        taken.add(caseless(name))
        names[place] = name
        variable = variables[place]
        if name != variable.name:
            variable.warn(rules.NAME_CHANGED, name=variable.name, new=name)
    return names


def caseless(name: str) -> str:
    """What names have in common that some reader takes for one. PSPP does so with `ﬁ` and `fi` too."""
    return unicodedata.normalize("NFKD", name).casefold()


def _legal(name: str, name_rules: NameRules) -> str:
    composed = unicodedata.normalize("NFC", name)
    allowed = "0123456789" + name_rules.signs
    legal = "".join(sign if sign.isalpha() or sign in allowed else "_" for sign in composed)
    starts_well = legal and (legal[0].isalpha() or legal[0] in name_rules.first_signs)
    if not starts_well or name_rules.is_reserved(legal):
        legal = f"v{legal}"
    legal = name_rules.shortened(legal, 0)
    # In SPSS, a full stop after a name ends the command.
    return legal[:-1] + "_" if legal.endswith(".") else legal
