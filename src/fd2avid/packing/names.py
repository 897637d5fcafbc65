"""The names of a source's variables: making them legal, and finding those that a study file mentions."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import TypeVar

from fd2avid.fd.metadata import tags
from fd2avid.findings.collector import Findings
from fd2avid.formats.sheets.grid import heading_of
from fd2avid.forms.places import LIKE_A_SLIP, MistakeInFile, Place
from fd2avid.forms.suggestions import Suggestions
from fd2avid.order import sql
from fd2avid.packing import asta
from fd2avid.packing.study.mistakes import UNKNOWN_VARIABLE, VARIABLE_IS_LEFT_OUT, VARIABLE_NAMED_TWICE, report_mistake

_Answer = TypeVar("_Answer")
_NAME = re.compile(f"[{asta.LETTERS}][{asta.LETTERS}0-9_]*")
_STAND_INS = {"ß": "ss", "µ": "u", "μ": "u"}  # Without its µ, µg would read as another unit.
_WORD = re.compile(f"[{asta.LETTERS}0-9_]+")


def legal_names(originals: Sequence[str], *, of_variables: bool = False) -> list[str]:
    """A name for each original that both Schedule 9 and ASTA take, and no two alike.

    Names that are legal as they stand choose first.
    """
    wanted = [_legal(name, of_variables) for name in originals]
    names = sql.UniqueNames()
    in_turn = sorted(range(len(wanted)), key=lambda number: wanted[number] != originals[number])
    claimed = {number: names.claim(wanted[number]) for number in in_turn}
    return [claimed[number] for number in range(len(wanted))]


def composed(name: str) -> str:
    """The name with å as one character, where a Mac may have written it as a and a ring."""
    return unicodedata.normalize("NFC", name)


def _legal(name: str, of_a_variable: bool) -> str:
    if not _NAME.fullmatch(name):
        letters = "".join(map(_in_known_letters, composed(name)))
        name = "_".join(_WORD.findall(letters)).lstrip("_")
    if not _NAME.fullmatch(name):
        name = f"v{name}"
    is_a_tag = (name.upper() if of_a_variable else name) in tags.ALL  # 9.I.1.c. ASTA ignores a variable's case.
    return f"{name}_" if is_a_tag or name.upper() == asta.UNKNOWN_RESERVED_WORD else name


def _in_known_letters(character: str) -> str:
    """The character as a name can have it, if it can: ü is u, ß is ss, and ² is 2."""
    if _WORD.fullmatch(character) or not (character.isalnum() or unicodedata.combining(character)):
        return character
    parts = unicodedata.normalize("NFKD", _STAND_INS.get(character, character))
    return "".join(part for part in parts if not unicodedata.combining(part))


class VariableFinder:
    """Finds the variables of one source by the names that the study file uses. Each mistake is reported."""

    def __init__(self, names: Sequence[str], file: str, findings: Findings) -> None:
        self._suggestions = Suggestions(names)
        self._file = file
        self._findings = findings
        self._numbers = {name: number for number, name in enumerate(names)}
        self._numbers_by_folded_name: dict[str, list[int]] = {}
        for number, name in enumerate(names):
            self._numbers_by_folded_name.setdefault(sql.folded(name), []).append(number)

    def number_of(self, mention: str) -> int | None:
        """A variable's number in the source, with no report if there is none. Case matters only between namesakes."""
        if mention in self._numbers:
            return self._numbers[mention]
        alike = self._numbers_by_folded_name.get(sql.folded(heading_of(mention)), [])
        return alike[0] if len(alike) == 1 else None

    def nearest(self, mention: str) -> str | None:
        """The name that `mention` may be a slip for."""
        return self._suggestions.nearest(mention, LIKE_A_SLIP)

    def find(self, mention: str, key: str, place: Place) -> int | None:
        """A variable's number in the source, or None after reporting a mistake at `key`."""
        number = self.number_of(mention)
        if number is None:
            line = place.at(key).at(mention)
            details = {"key": key, "found": mention, "file": self._file}
            self._report(line.misspelling(UNKNOWN_VARIABLE, mention, self._suggestions, **details), place)
        return number

    def by_number(self, by_name: Mapping[str, _Answer], key: str, place: Place) -> dict[int, _Answer]:
        """The answers that are not blank, by the variables' numbers in the source."""
        answers: dict[int, _Answer] = {}
        for mention, answer in by_name.items():
            number = self.find(mention, key, place)
            if number is not None and answer and answers.setdefault(number, answer) != answer:
                self._report(place.at(key).at(mention).mistake(VARIABLE_NAMED_TWICE, key=key, found=mention), place)
        return answers

    def find_all(self, mentions: Sequence[str], key: str, place: Place, packed: Sequence[int]) -> tuple[int, ...]:
        """The variables' places among `packed`, which are numbers in the source. Empty if one is not there."""
        places = []
        for mention in mentions:
            number = self.find(mention, key, place)
            if number is not None and number in packed:
                places.append(packed.index(number))
            elif number is not None:
                self._report(place.at(key).mistake(VARIABLE_IS_LEFT_OUT, key=key, found=mention), place)
        return tuple(places) if len(places) == len(mentions) else ()

    def _report(self, mistake: MistakeInFile, place: Place) -> None:
        report_mistake(mistake, place.file, self._findings)
