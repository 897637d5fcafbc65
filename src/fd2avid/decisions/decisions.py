"""All that one decisions file says, and how to find the decisions on a variable, a data set or a finding."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from fd2avid.decisions.action import Decision
from fd2avid.findings.finding import Finding
from fd2avid.findings.rules import CATALOGUE
from fd2avid.forms.suggestions import Suggestions
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.order import sql

Subject = tuple[str | None, str | None]
"""What a decision is about: the folded names of a data set and a variable, or None for all of them."""
_ByKeyAndPart = dict[tuple[str, str], Decision]


def subject_of(data_set: str | None, variable: str | None) -> Subject:
    return data_set and sql.folded(data_set), variable and sql.folded(variable)


@dataclass(frozen=True)
class Decisions:
    """The decisions on one package. Without a file, there are none."""

    file: str = ""
    """The name of the file, without its folder."""
    sha256: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)
    """What stands under `[options]`."""
    in_order: tuple[Decision, ...] = ()

    @cached_property
    def _by_subject(self) -> dict[Subject, _ByKeyAndPart]:
        by_subject: dict[Subject, _ByKeyAndPart] = {}
        for decision in self.in_order:
            on_subject = by_subject.setdefault(subject_of(decision.data_set, decision.variable), {})
            on_subject.update(((decision.key, part), decision) for part in decision.parts())
        return by_subject

    def on(self, data_set: str | None, variable: str | None = None) -> _ByKeyAndPart:
        """The decisions on just this variable. With no variable, on the data set; with neither, on the package."""
        if not self.in_order:  # For speed: no name need be folded. With its like, 7% at 5,000 variables.
            return {}
        return self._by_subject.get(subject_of(data_set, variable), {})

    def in_force(self, data_set: str | None, variable: str | None) -> list[Decision]:
        """The decisions that hold there. A variable's own goes before its data set's, and that before the package's."""
        narrowest = self.on(None) | self.on(data_set) | self.on(data_set, variable)
        return sorted(dict.fromkeys(narrowest.values()), key=lambda decision: not decision.goes_first)

    def acceptance_of(self, finding: Finding, finder: "DataSetFinder") -> Decision | None:
        """The decision that makes a note of a warning."""
        if CATALOGUE[finding.rule].severity != "warning":
            return None
        data_set = finder.data_set_of(finding)
        in_force = self.in_force(data_set and data_set.name, finding.variable)
        return next((decision for decision in in_force if decision.accepts(finding)), None)


NO_DECISIONS = Decisions()


class DataSetFinder:
    """The data sets of one package, and their variables. Names are found in any case, as in a metadata file."""

    def __init__(self, data_sets: Sequence[DataSet]) -> None:
        named = [data_set for data_set in data_sets if data_set.name]
        self._by_name = {sql.folded(data_set.name): data_set for data_set in named}
        self._by_folder = {_folder(data_set.metadata_file): data_set for data_set in named}
        self._variables: dict[str, dict[str, Variable]] = {}
        self._ends_of_references: set[Subject] = set()
        for data_set in named:
            for reference in data_set.references:
                self._ends_of_references.update(subject_of(data_set.name, name) for name in reference.local)
                self._ends_of_references.update(subject_of(reference.target, name) for name in reference.foreign)
        self._suggested_data_sets = Suggestions(data_set.name for data_set in named)
        self._suggested_variables: dict[str, Suggestions] = {}

    def data_set_named(self, name: str) -> DataSet | None:
        return self._by_name.get(sql.folded(name))

    def data_set_of(self, finding: Finding) -> DataSet | None:
        """The data set whose folder the finding points into."""
        return self._by_folder.get(_folder(finding.file or ""))

    def variable_named(self, name: str | None, data_set: DataSet) -> Variable | None:
        file = data_set.metadata_file
        if file not in self._variables:
            self._variables[file] = {sql.folded(variable.name): variable for variable in data_set.variables}
        return self._variables[file].get(sql.folded(name or ""))

    def is_in_a_reference(self, variable: Variable, data_set: DataSet) -> bool:
        return subject_of(data_set.name, variable.name) in self._ends_of_references

    def nearest_data_set(self, name: str) -> str | None:
        """The name of the data set that may be meant by `name`."""
        return self._suggested_data_sets.nearest(name)

    def nearest_variable(self, name: str, data_set: DataSet) -> str | None:
        """The name of the variable that may be meant by `name`."""
        file = data_set.metadata_file
        if file not in self._suggested_variables:
            self._suggested_variables[file] = Suggestions(variable.name for variable in data_set.variables)
        return self._suggested_variables[file].nearest(name)


def _folder(path: str) -> tuple[str, ...]:
    """The first two parts of a path, such as Data and table1."""
    return tuple(path.split("/")[:2])
