"""The variables of one data set: what its file and its dictionary say of each, and what the study file says."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from fd2avid.fd.metadata.descriptions import says_nothing
from fd2avid.findings.collector import Findings
from fd2avid.findings.printable import shown
from fd2avid.formats.data_file import SourceVariable
from fd2avid.forms.places import Keys
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.model.patterns import INTEGER
from fd2avid.packing.answers import answers_by_number
from fd2avid.packing.dictionaries.dictionary import Explanation
from fd2avid.packing.names import VariableFinder
from fd2avid.packing.study.data_set_entry import DataSetEntry, values_by_variable
from fd2avid.packing.study.mistakes import StudyMistake
from fd2avid.packing.study.questions import ON_A_VARIABLE
from fd2avid.packing.tidying import tidied
from fd2avid.privacy.hiding import column_without_cpr_numbers
from fd2avid.web.readings.data_file import Preview
from fd2avid.web.toml_file import value_at

BY_VARIABLE = tuple(question.key for question in ON_A_VARIABLE)
_MOST_STRAYS = 20
_DECIMAL = f"{INTEGER}(?:[.,][0-9]+)?"


class SeenValue(NamedTuple):
    """One of a variable's values."""

    text: str
    """The value as it may be shown."""
    times: int | None = None
    """How often it occurs. None for a variable with too many values to count."""
    code: str | None = None
    """The value, if it can be offered as a code."""


class Stray(NamedTuple):
    """An answer on a variable that the data file lacks, as after its column has been renamed."""

    keys: Keys
    answer: Any
    heir: Keys | None
    """Where the answer would stand for the variable that is named most alike, if that has none."""

    @property
    def name(self) -> str:
        return ".".join(map(str, self.keys[1:]))


class Variables:
    """The variables of one data set, with what the study file says of each."""

    def __init__(self, preview: Preview, entry: DataSetEntry, table: Mapping[str, Any]) -> None:
        self.preview = preview
        self.all: Sequence[SourceVariable] = preview.variables
        self._table = table
        findings = Findings()
        self.finder = VariableFinder([each.name for each in self.all], entry.data.name if entry.data else "", findings)
        self.answers = answers_by_number(entry, self.finder, self.all, findings)
        """The answers on each variable that is not left out, by its number."""
        for name in entry.key:
            self.finder.find(name, "key", entry.place)
        self.mistakes = [finding for finding in findings.all() if isinstance(finding, StudyMistake)]
        """The names in the study file that are no variable's."""
        self._spellings: dict[str, dict[int | None, tuple[str, ...]]] = {}

    @cached_property
    def undescribed(self) -> list[int]:
        answers = self.answers.items()
        return [number for number, own in answers if says_nothing(own.description or self.given_description(number))]

    @cached_property
    def strays(self) -> list[Stray]:
        named = ((key, parts, answer) for key in BY_VARIABLE for parts, answer in self._answers_under(key))
        unknown = [each for each in named if self.finder.number_of(".".join(each[1])) is None]
        return [
            Stray((key, *parts), answer, self._heir_of(key, parts)) for key, parts, answer in unknown[:_MOST_STRAYS]
        ]

    def values_of(self, number: int) -> list[SeenValue]:
        """Every value of a variable that has few, with the numbers first. Otherwise those in its first rows."""
        counts = self.preview.counts.get(number)
        if counts is None:
            return [SeenValue(cell) for cell in dict.fromkeys(self.preview.first_cells[number]) if cell]
        values = sorted(counts, key=lambda value: (0, value.zfill(20)) if value.isdigit() else (1, value))
        seen = []
        for value, text in zip(values, column_without_cpr_numbers(values), strict=True):
            seen.append(SeenValue(shown(text), counts[value], value if value == text else None))
        return seen

    def unlike_its_numbers(self, number: int, codes: Sequence[str]) -> list[str]:
        """Those of the codes that would give a variable of numbers another type, such as `98,99`, `97-99` or `-`."""
        values = [value.text for value in self.values_of(number) if re.search("[0-9]", value.text)]
        for pattern in (INTEGER, _DECIMAL):
            if values and all(re.fullmatch(pattern, value) for value in values):
                return [code for code in codes if not (re.fullmatch(pattern, code) or SPECIAL_CODE.fullmatch(code))]
        return []

    def given_description(self, number: int) -> str:
        """The description that a variable has from the dictionary or the data file."""
        return tidied(self._explanation(number).description) or tidied(self.all[number].label)

    def given_labels(self, number: int) -> dict[str, str]:
        return {**self.all[number].labels, **self._explanation(number).labels}

    def given_missing(self, number: int) -> list[str]:
        return list(dict.fromkeys([*self.all[number].missing, *self._explanation(number).missing]))

    def keys_to(self, key: str, number: int) -> Keys:
        """The way from the data set to a variable's answer under a key such as `labels`, as the file spells it."""
        if key not in self._spellings:
            named = self._answers_under(key)
            self._spellings[key] = {self.finder.number_of(".".join(parts)): parts for parts, _ in named}
        return key, *self._spellings[key].get(number, (self.all[number].name,))

    def _heir_of(self, key: str, parts: Sequence[str]) -> Keys | None:
        nearest = self.finder.number_of(self.finder.nearest(".".join(parts)) or "")
        if nearest is None or value_at(self._table, self.keys_to(key, nearest)):
            return None
        return self.keys_to(key, nearest)

    def _answers_under(self, key: str) -> list[tuple[tuple[str, ...], Any]]:
        table = self._table.get(key)
        return values_by_variable(key, table) if isinstance(table, dict) else []

    def _explanation(self, number: int) -> Explanation:
        return self.preview.explanations.get(number, Explanation())
