"""The names of a source's variables: making them legal by Schedule 9, and finding those that a study file mentions."""

from collections.abc import Sequence

from fd2avid.fd.metadata import tags
from fd2avid.fd.metadata.sections import is_title
from fd2avid.findings.collector import Findings
from fd2avid.formats.sheets.grid import heading_of
from fd2avid.forms.places import Place
from fd2avid.forms.suggestions import Suggestions
from fd2avid.order import sql
from fd2avid.packing.study.mistakes import UNKNOWN_VARIABLE, reporting


def legal_names(originals: Sequence[str]) -> list[str]:
    """A legal name for each original, and no two alike. Names that are legal as they stand choose first."""
    wanted = [_legal(name) for name in originals]
    names = sql.UniqueNames()
    in_turn = sorted(range(len(wanted)), key=lambda number: wanted[number] != originals[number])
    claimed = {number: names.claim(wanted[number]) for number in in_turn}
    return [claimed[number] for number in range(len(wanted))]


def _legal(name: str) -> str:
    if name in tags.ALL:  # 9.I.1.c
        return f"{name}_"
    if is_title(name):
        return name
    words = "".join(character if is_title(f"a{character}") else " " for character in name).split()
    joined = "_".join(words)
    return _legal(joined if is_title(joined) else f"v{joined}")


class VariableFinder:
    """Finds the variables of one source by the names that the study file uses."""

    def __init__(self, names: Sequence[str], file: str, findings: Findings) -> None:
        self._suggestions = Suggestions(names)
        self._file = file
        self._findings = findings
        self._numbers = {name: number for number, name in enumerate(names)}
        self._numbers_by_folded_name: dict[str, list[int]] = {}
        for number, name in enumerate(names):
            self._numbers_by_folded_name.setdefault(sql.folded(name), []).append(number)

    def find(self, mention: str, key: str, place: Place) -> int | None:
        """A variable's number, or None after reporting a mistake at `key`. Case matters only between namesakes."""
        if mention in self._numbers:
            return self._numbers[mention]
        alike = self._numbers_by_folded_name.get(sql.folded(heading_of(mention)), [])
        if len(alike) == 1:
            return alike[0]
        with reporting(place.file, self._findings):
            line = place.at(key).at(mention)
            details = {"key": key, "found": mention, "file": self._file}
            raise line.misspelling(UNKNOWN_VARIABLE, mention, self._suggestions, **details)
        return None

    def find_all(self, mentions: Sequence[str], key: str, place: Place) -> tuple[int, ...]:
        """The variables' numbers. Empty if one is not found."""
        numbers = [self.find(mention, key, place) for mention in mentions]
        found = tuple(number for number in numbers if number is not None)
        return found if len(found) == len(numbers) else ()
