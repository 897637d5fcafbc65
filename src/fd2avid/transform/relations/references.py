"""Which references the data bears out as foreign keys."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.transform.relations.links import Link
from fd2avid.transform.relations.main_table import MainTable


class Verdict(NamedTuple):
    link: Link
    declared: bool


def judge_links(
    links: Sequence[Link],
    tables: Sequence[MainTable | None],
    orphans: Callable[[Link], Occurrences],
    keep_dangling: bool,
    findings: Findings,
) -> list[Verdict]:
    """The references in their order, followed by those that were turned round."""
    verdicts, turned = [], []
    for link in links:
        own, other = tables[link.source], tables[link.target]
        if not (own and other and own.sound and other.sound):
            continue
        name = " ".join(own.data_set.variables[number].name for number in link.local)
        metadata, table = own.data_set.metadata_file, other.data_set.name
        pairs = zip(link.local, link.foreign, strict=True)
        rule, hits = None, Occurrences(0, ())
        if any(own.columns[local].kind is not other.columns[foreign].kind for local, foreign in pairs):
            rule = rules.REFERENCE_WITH_CODES
        elif set(link.foreign) == set(other.key):
            hits = orphans(link)
            rule = rules.REFERENCE_WITH_ORPHANS if hits.total else None
        elif set(link.local) == set(own.key) and not keep_dangling and not orphans(link.turned()).total:
            rule = rules.REFERENCE_TURNED
        else:
            rule = rules.REFERENCE_TO_NON_KEY
        if rule and keep_dangling:
            rule = rules.DANGLING_REFERENCE
        if rule and hits.total:
            findings.add_occurrences(rule, own.data_set.data_file or metadata, hits, variable=name, table=table)
        elif rule:
            findings.add(rule, metadata, link.line, variable=name, table=table)
        if rule is rules.REFERENCE_TURNED:
            turned.append(Verdict(link.turned(), True))
        else:
            verdicts.append(Verdict(link, rule is None or keep_dangling))
    unique: dict[object, Verdict] = {}
    for verdict in verdicts + turned:  # Both ends may have declared the same relation.
        unique.setdefault(verdict.link[:4], verdict)
    return list(unique.values())
