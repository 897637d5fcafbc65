"""References between data sets (9.I.3), resolved from names to numbers."""

from collections.abc import Sequence
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Reference
from fd2avid.order import sql

VariableNumbers = tuple[int, ...]
"""Some of a data set's variables, such as its key, each by its number from 0."""


class Link(NamedTuple):
    """A reference whose names all exist: the variables `local` of `source` point at `foreign` of `target`."""

    source: int
    """A data set, by its number from 0 in the package. So is `target`."""
    local: VariableNumbers
    target: int
    foreign: VariableNumbers
    line: int
    """Of the reference, in its metadata file."""

    def turned(self) -> "Link":
        """The link that points the other way."""
        return Link(source=self.target, local=self.foreign, target=self.source, foreign=self.local, line=self.line)


def read_links(data_sets: Sequence[DataSet], all_named: bool, findings: Findings) -> list[Link]:
    """The references that can be followed. The others are reported.

    Unless `all_named`, a data set's name could not be read, so a name that is not found may be that one.
    """
    resolver = _Resolver(data_sets, all_named, findings)
    links = []
    for source, data_set in enumerate(data_sets):
        for reference in data_set.references:
            link = resolver.link(source, reference)
            if link and _ends_agree(link, data_sets, findings):
                links.append(link)
    return links


class _Resolver:
    """Finds what a reference names, ignoring case."""

    def __init__(self, data_sets: Sequence[DataSet], all_named: bool, findings: Findings) -> None:
        self._data_sets = data_sets
        self._all_named = all_named
        self._findings = findings
        self._data_set_numbers: dict[str, int] = {}
        for number, data_set in enumerate(data_sets):
            self._data_set_numbers.setdefault(sql.folded(data_set.name), number)
        self._variable_numbers: dict[int, dict[str, int]] = {}

    def link(self, source: int, reference: Reference) -> Link | None:
        file = self._data_sets[source].metadata_file
        target = self._find_data_set(reference.target, file, reference.line)
        if target is None:
            return None
        local = self._find_variables(reference.local, source, file, reference.line)
        foreign = self._find_variables(reference.foreign, target, file, reference.line)
        if local is None or foreign is None:
            return None
        return Link(source, local, target, foreign, reference.line)

    def _find_data_set(self, name: str, file: str, line: int) -> int | None:
        number = self._data_set_numbers.get(sql.folded(name))
        if number is not None:
            self._check_case(name, self._data_sets[number].name, file, line)
        elif self._all_named:
            self._findings.add(rules.UNKNOWN_DATA_FILE, file, line, name=name)
        return number

    def _find_variables(
        self, names: Sequence[str], data_set_number: int, file: str, line: int
    ) -> VariableNumbers | None:
        data_set = self._data_sets[data_set_number]
        numbers_by_name = self._variables_of(data_set_number)
        numbers = []
        for name in names:
            number = numbers_by_name.get(sql.folded(name))
            if number is not None:
                self._check_case(name, data_set.variables[number].name, file, line)
                numbers.append(number)
            elif data_set.variables:
                self._findings.add(rules.UNKNOWN_REFERENCE_VARIABLE, file, line, name=name, table=data_set.name)
        return tuple(numbers) if len(numbers) == len(names) else None

    def _variables_of(self, data_set_number: int) -> dict[str, int]:
        """Each variable's number by its folded name. It is made once, and only if a reference needs it."""
        if data_set_number not in self._variable_numbers:
            variables = self._data_sets[data_set_number].variables
            numbers = {sql.folded(variable.name): number for number, variable in enumerate(variables)}
            self._variable_numbers[data_set_number] = numbers
        return self._variable_numbers[data_set_number]

    def _check_case(self, written: str, declared: str, file: str, line: int) -> None:
        if written != declared:
            self._findings.add(rules.NAME_IN_OTHER_CASE, file, line, found=written, name=declared)


def _ends_agree(link: Link, data_sets: Sequence[DataSet], findings: Findings) -> bool:
    """Report how the two ends differ, and say whether they can still be compared."""
    source = data_sets[link.source]
    target = data_sets[link.target]
    file = source.metadata_file
    if not _can_be_paired(link.local, link.foreign):
        findings.add(rules.REFERENCE_LENGTHS_DIFFER, file, link.line)
        return False
    agree = True
    for local_number, foreign_number in zip(link.local, link.foreign, strict=True):
        local = source.variables[local_number]
        foreign = target.variables[foreign_number]
        details = {"notation": local.notation, "name": foreign.name, "table": target.name, "other": foreign.notation}
        if not (local.notation and foreign.notation):  # Already reported as unknown.
            agree = False
        elif local.kind is not foreign.kind:
            findings.add(rules.REFERENCE_TYPES_DIFFER, file, link.line, variable=local.name, **details)
            agree = False
        elif local.width and foreign.width and local.width != foreign.width:
            findings.add(rules.REFERENCE_WIDTHS_DIFFER, file, link.line, variable=local.name, **details)
    return agree


def _can_be_paired(local: VariableNumbers, foreign: VariableNumbers) -> bool:
    if not local or len(local) != len(foreign):
        return False
    names_a_variable_twice = len(set(local)) < len(local) or len(set(foreign)) < len(foreign)
    return not names_a_variable_twice
