"""References between data sets (9.I.3), and which of them the data bears out as foreign keys.

`read_links` resolves their names to numbers before the data is read, and `judge_links` judges them afterwards.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.data_set import DataSet, Reference
from fd2avid.order import sql
from fd2avid.transform.relations.main_table import MainTable, VariableNumbers


class Link(NamedTuple):
    """A reference whose names all exist: the variables `local` of `source` point at `foreign` of `target`."""

    source: int
    """A data set, by its number from 0 in the package. So is `target`."""
    local: VariableNumbers
    target: int
    foreign: VariableNumbers
    line: int
    """The line of the reference in its metadata file."""

    def turned(self) -> "Link":
        """The link that points the other way."""
        return Link(source=self.target, local=self.foreign, target=self.source, foreign=self.local, line=self.line)


FindOrphans = Callable[[Link], Occurrences]
"""A function that gives the records of a link's source that point at no record of its target."""


class LinkVerdict(NamedTuple):
    """What becomes of a link in the AVID."""

    link: Link
    is_foreign_key: bool
    """Whether the link becomes a foreign key. If not, it is only mentioned in its table's description."""


class _Obstacle(NamedTuple):
    """Why a link cannot be a foreign key as it stands."""

    rule: rules.Rule
    orphans: Occurrences | None = None


def read_links(data_sets: Sequence[DataSet], all_named: bool, findings: Findings) -> list[Link]:
    """The references that can be followed. The others are reported.

    Unless `all_named`, a data set's name could not be read, so a name that is not found may be that one.
    """
    resolver = _ReferenceResolver(data_sets, all_named, findings)
    links = []
    for source, data_set in enumerate(data_sets):
        for reference in data_set.references:
            link = resolver.link(source, reference)
            if link and _ends_agree(link, data_sets, findings):
                links.append(link)
    return links


class _ReferenceResolver:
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


def judge_links(
    links: Sequence[Link],
    tables: Sequence[MainTable | None],
    orphans: FindOrphans,
    keep_dangling: bool,
    findings: Findings,
) -> list[LinkVerdict]:
    """A verdict on each link, in their order, but with those that were turned round last.

    `tables` has an item for each data set, which is None if its records could not be read.
    """
    verdicts = []
    turned = []
    for link in links:
        source = tables[link.source]
        target = tables[link.target]
        if not (source and source.sound and target and target.sound):
            continue
        obstacle = _find_obstacle(link, source, target, orphans, may_turn=not keep_dangling)
        if obstacle is None:
            verdicts.append(LinkVerdict(link, is_foreign_key=True))
            continue
        if keep_dangling:
            obstacle = obstacle._replace(rule=rules.DANGLING_REFERENCE)
        _report(obstacle, link, source, target, findings)
        if obstacle.rule is rules.REFERENCE_TURNED:
            turned.append(LinkVerdict(link.turned(), is_foreign_key=True))
        else:
            verdicts.append(LinkVerdict(link, is_foreign_key=keep_dangling))
    return _without_repeats(verdicts + turned)


def _find_obstacle(
    link: Link, source: MainTable, target: MainTable, find_orphans: FindOrphans, *, may_turn: bool
) -> _Obstacle | None:
    for local, foreign in zip(link.local, link.foreign, strict=True):
        # The variables are of one kind, but codes may have made one of the columns text.
        if source.columns[local].kind is not target.columns[foreign].kind:
            return _Obstacle(rules.REFERENCE_WITH_CODES)

    points_at_key = set(link.foreign) == set(target.key)
    if points_at_key:
        orphans = find_orphans(link)
        return _Obstacle(rules.REFERENCE_WITH_ORPHANS, orphans) if orphans.total else None

    points_from_key = set(link.local) == set(source.key)
    if points_from_key and may_turn and not find_orphans(link.turned()).total:
        return _Obstacle(rules.REFERENCE_TURNED)
    return _Obstacle(rules.REFERENCE_TO_NON_KEY)


def _report(obstacle: _Obstacle, link: Link, source: MainTable, target: MainTable, findings: Findings) -> None:
    """Report an obstacle: orphans in the data file, and anything else at the reference's line."""
    variable = " ".join(source.variable_names(link.local))
    table = target.data_set.name
    metadata_file = source.data_set.metadata_file
    if obstacle.orphans:
        file = source.data_set.data_file or metadata_file
        findings.add_occurrences(obstacle.rule, file, obstacle.orphans, variable=variable, table=table)
    else:
        findings.add(obstacle.rule, metadata_file, link.line, variable=variable, table=table)


def _without_repeats(verdicts: list[LinkVerdict]) -> list[LinkVerdict]:
    """The first verdict on each relation. Both ends may have declared the same one, each on a line of its own."""
    first_verdicts: dict[Link, LinkVerdict] = {}
    for verdict in verdicts:
        first_verdicts.setdefault(verdict.link._replace(line=0), verdict)
    return list(first_verdicts.values())
