"""From written data sets to the tables of the AVID, with their names, keys and code tables."""

from typing import NamedTuple

from fd2avid.findings.finding import Occurrences
from fd2avid.findings.results import Changes
from fd2avid.model.data_set import Code
from fd2avid.model.table import Table
from fd2avid.transform.relations.main_table import MainTable
from fd2avid.transform.relations.references import Link, judge_links
from fd2avid.transform.relations.tables import build_tables
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.data_sets import WrittenDataSets
from fd2avid.verbs.convert.decided import with_remarks


class Tables(NamedTuple):
    """The tables of the AVID. There are none if the package is refused."""

    in_order: tuple[Table, ...]
    codes: dict[str, list[Code]]
    """The rows of each code table, by its folder."""
    changes: dict[str, tuple[Changes, ...]]
    """What conversion changed in each variable of each main table, by its folder."""


def relate(conversion: Conversion, data_sets: WrittenDataSets) -> Tables:
    """Declare the references that the data bears out as foreign keys, and name everything."""

    def orphans_of(link: Link) -> Occurrences:
        child = data_sets.in_order[link.source]
        parent = data_sets.in_order[link.target]
        assert child and parent
        return child.key_values.orphans(link.local, parent.key_values, link.foreign)

    findings = conversion.findings
    in_order = [data_set.table if data_set else None for data_set in data_sets.in_order]
    verdicts = judge_links(data_sets.links, in_order, orphans_of, conversion.options.keep_dangling_keys, findings)
    if findings.faults:
        return Tables((), {}, {})
    main_tables = [with_remarks(data_set.table, conversion) for data_set in data_sets.readable]
    tables = []
    codes = {}
    for table, rows in build_tables(main_tables, verdicts):
        tables.append(table)
        if rows is not None:
            codes[table.folder] = rows
    changes = {f"table{table.number}": _changes_in(table) for table in main_tables}
    return Tables(tuple(tables), codes, changes)


def _changes_in(table: MainTable) -> tuple[Changes, ...]:
    all_facts = (column.facts for column in table.columns)
    return tuple(Changes(facts.normalised, facts.trimmed, facts.repaired) for facts in all_facts)
