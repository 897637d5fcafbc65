"""References between data sets (9.I.3), resolved from names to numbers."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Reference
from fd2avid.order import sql

VariableNumbers = tuple[int, ...]


class Link(NamedTuple):
    source: int
    local: VariableNumbers
    target: int
    foreign: VariableNumbers
    line: int

    def turned(self) -> "Link":
        return Link(self.target, self.foreign, self.source, self.local, self.line)


def read_links(data_sets: Sequence[DataSet], all_named: bool, findings: Findings) -> list[Link]:
    numbers = {sql.folded(data_set.name): number for number, data_set in reversed(list(enumerate(data_sets)))}

    @cache
    def variables(number: int) -> dict[str, int]:
        return {sql.folded(variable.name): place for place, variable in enumerate(data_sets[number].variables)}

    def resolve(names: tuple[str, ...], number: int, reference: Reference, file: str) -> VariableNumbers | None:
        data_set, places = data_sets[number], []
        for name in names:
            if (place := variables(number).get(sql.folded(name))) is not None:
                _note_case(name, data_set.variables[place].name, file, reference, findings)
                places.append(place)
            elif data_set.variables:
                findings.add(rules.UNKNOWN_REFERENCE_VARIABLE, file, reference.line, name=name, table=data_set.name)
        return tuple(places) if len(places) == len(names) else None

    links = []
    for source, data_set in enumerate(data_sets):
        file = data_set.metadata_file
        for reference in data_set.references:
            if (target := numbers.get(sql.folded(reference.target))) is None:
                if all_named:
                    findings.add(rules.UNKNOWN_DATA_FILE, file, reference.line, name=reference.target)
                continue
            _note_case(reference.target, data_sets[target].name, file, reference, findings)
            local = resolve(reference.local, source, reference, file)
            foreign = resolve(reference.foreign, target, reference, file)
            if local is not None and foreign is not None:
                link = Link(source, local, target, foreign, reference.line)
                if _ends_agree(link, data_sets, findings):
                    links.append(link)
    return links


def _note_case(found: str, name: str, file: str, reference: Reference, findings: Findings) -> None:
    if found != name:
        findings.add(rules.NAME_IN_OTHER_CASE, file, reference.line, found=found, name=name)


def _ends_agree(link: Link, data_sets: Sequence[DataSet], findings: Findings) -> bool:
    own, other = data_sets[link.source], data_sets[link.target]
    if not 0 < len(link.local) == len(link.foreign) == len(set(link.local)) == len(set(link.foreign)):
        findings.add(rules.REFERENCE_LENGTHS_DIFFER, own.metadata_file, link.line)
        return False
    agree = True
    for here, there in zip(link.local, link.foreign, strict=True):
        local, foreign = own.variables[here], other.variables[there]
        details = {"notation": local.notation, "name": foreign.name, "table": other.name, "other": foreign.notation}
        if not (local.notation and foreign.notation):  # Already reported as unknown.
            agree = False
        elif local.kind is not foreign.kind:
            findings.add(rules.REFERENCE_TYPES_DIFFER, own.metadata_file, link.line, variable=local.name, **details)
            agree = False
        elif local.width and foreign.width and local.width != foreign.width:
            findings.add(rules.REFERENCE_WIDTHS_DIFFER, own.metadata_file, link.line, variable=local.name, **details)
    return agree
