"""Which references the data bears out as foreign keys."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.transform.relations.links import Link
from fd2avid.transform.relations.main_table import MainTable

FindOrphans = Callable[[Link], Occurrences]
"""Gives the records of a link's source that point at no record of its target."""


class Verdict(NamedTuple):
    """What becomes of a link in the AVID."""

    link: Link
    is_foreign_key: bool
    """If not, the reference is only mentioned in its table's description."""


class _Obstacle(NamedTuple):
    """Why a link cannot be a foreign key as it stands."""

    rule: rules.Rule
    orphans: Occurrences | None = None


def judge_links(
    links: Sequence[Link],
    tables: Sequence[MainTable | None],
    orphans: FindOrphans,
    keep_dangling: bool,
    findings: Findings,
) -> list[Verdict]:
    """The references in their order, followed by those that were turned round.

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
            verdicts.append(Verdict(link, is_foreign_key=True))
            continue
        if keep_dangling:
            obstacle = obstacle._replace(rule=rules.DANGLING_REFERENCE)
        _report(obstacle, link, source, target, findings)
        if obstacle.rule is rules.REFERENCE_TURNED:
            turned.append(Verdict(link.turned(), is_foreign_key=True))
        else:
            verdicts.append(Verdict(link, is_foreign_key=keep_dangling))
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
    """Orphans are shown in the data file, and anything else at the reference's line."""
    variable = " ".join(source.variable_names(link.local))
    table = target.data_set.name
    metadata_file = source.data_set.metadata_file
    if obstacle.orphans:
        file = source.data_set.data_file or metadata_file
        findings.add_occurrences(obstacle.rule, file, obstacle.orphans, variable=variable, table=table)
    else:
        findings.add(obstacle.rule, metadata_file, link.line, variable=variable, table=table)


def _without_repeats(verdicts: list[Verdict]) -> list[Verdict]:
    """Both ends may have declared the same relation, each on a line of its own."""
    first_verdicts: dict[Link, Verdict] = {}
    for verdict in verdicts:
        first_verdicts.setdefault(verdict.link._replace(line=0), verdict)
    return list(first_verdicts.values())
