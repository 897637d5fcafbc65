"""Each table file against `tableIndex.xml`, and the keys against the data (4.A.1, 4.D)."""

from collections.abc import Sequence
from contextlib import closing

import polars as pl

from fd2avid.avid.package import TABLE_FOLDER, Avid
from fd2avid.avid.rows import Rows
from fd2avid.avid.table_reader import Piece, TableReader
from fd2avid.columnar.grid import blanked
from fd2avid.columnar.key_values import KeyValues
from fd2avid.columnar.keys import Spill
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import Table
from fd2avid.verbs.validate.cells import CellChecks, Membership, Seen
from fd2avid.verbs.validate.spelling import check_opening, column_types, spelling_faults
from fd2avid.verbs.validate.table_index import Relation

_SMALL_PARENT = 1 << 20
_STORAGE_FORMS = ("1", "2", "3")  # Figure 6.5


def check_tables(
    avid: Avid, tables: Sequence[Table], relations: Sequence[Relation], older: bool, findings: Findings
) -> None:
    """A foreign key to a small table is checked as its blocks go by. Any other goes through the key stores."""
    known = _small_parents(avid, tables, relations)
    looked_up: dict[int, list[Relation]] = {}
    ends: dict[int, list[tuple[int, ...]]] = {}
    joined = []
    for relation in relations:
        if (relation.parent, relation.referenced) in known:
            looked_up.setdefault(relation.child, []).append(relation)
        else:
            joined.append(relation)
            ends.setdefault(relation.child, []).append(relation.columns)
            ends.setdefault(relation.parent, []).append(relation.referenced)
    read: dict[int, tuple[str, KeyValues]] = {}
    with closing(Spill()) as spill:
        for number, table in enumerate(tables):
            if not (table.columns and TABLE_FOLDER.fullmatch(table.folder)):
                continue
            places = table.places()
            key = tuple(places[name] for name in table.key) if set(table.key) <= places.keys() else ()
            keys = KeyValues(len(table.columns), set(), [key] if key else [], ends.get(number, ()), spill)
            try:
                file = avid.require_table_file(table)
                sets = _memberships(table, looked_up.get(number, []), known)
                if _check_table(avid, table, file, keys, sets, older, findings):
                    read[number] = file, keys
            except Unreadable as fault:
                fault.report(findings)
                continue
            if key:
                name, (repeats, first) = " ".join(table.key), keys.repeats(key)
                findings.add_occurrences(rules.MISSING_KEY, file, keys.missing(key), variable=name)
                findings.add_occurrences(rules.REPEATED_KEY, file, repeats, variable=name, first=first)
        for relation in joined:
            if relation.child in read and relation.parent in read:
                (file, own), other = read[relation.child], read[relation.parent][1]
                _report_orphans(relation, file, own.orphans(relation.columns, other, relation.referenced), findings)
                _report_empty(relation, file, own.missing(relation.columns).total, findings)


_Known = dict[tuple[int, tuple[int, ...]], list[str]]


def _small_parents(avid: Avid, tables: Sequence[Table], relations: Sequence[Relation]) -> _Known:
    known: _Known = {}
    for parent, referenced in {(r.parent, r.referenced) for r in relations if len(r.referenced) == 1}:
        table, unheard = tables[parent], Findings()  # Its faults are reported when its own turn comes.
        file = avid.table_file(table)
        if file and avid.source.listing[file].size <= _SMALL_PARENT:
            try:
                blocks = [rows.cells.to_list() for rows in TableReader(avid.source.chunks(file), file, table, unheard)]
            except Unreadable:
                continue
            if not unheard.faults:
                known[parent, referenced] = [
                    v for cells in blocks for v in cells[referenced[0] :: len(table.columns)] if v
                ]
    return known


def _memberships(table: Table, relations: Sequence[Relation], known: _Known) -> list[Membership]:
    wanted: list[tuple[int, Sequence[str], object]] = [
        *((r.columns[0], known[r.parent, r.referenced], r) for r in relations),
        *((n, _STORAGE_FORMS, c.name) for n, c in enumerate(table.columns) if "Lagringsform" in c.functions),
    ]
    layers: list[dict[int, tuple[Sequence[str], object]]] = []
    for column, values, tag in wanted:
        if (layer := next((layer for layer in layers if column not in layer), None)) is None:
            layers.append(layer := {})
        layer[column] = values, tag
    return [Membership(len(table.columns), layer) for layer in layers]


def _check_table(
    avid: Avid, table: Table, file: str, keys: KeyValues, sets: list[Membership], older: bool, findings: Findings
) -> bool:
    """Whether every row could be read, so that the keys are complete."""
    structure = findings.fresh()
    reader = TableReader(avid.chunks(file), file, table, structure)
    check_opening(reader, table, file, findings)
    relations = [tag for membership in sets for tag in membership.tags.values() if isinstance(tag, Relation)]
    key_columns = keys.columns() | {relation.columns[0] for relation in relations}
    checks = CellChecks(table, column_types(avid, table, older, findings), key_columns, sets)

    def work(rows: Rows, piece: Piece) -> tuple[list[tuple[rules.Rule, int]], Seen, list[pl.DataFrame]]:
        present = blanked(rows.cells, rows.cells != "")  # To a key, empty is missing.
        return spelling_faults(piece), checks(rows), keys.extract(present, rows.lines)

    misspelt: dict[rules.Rule, int] = {}
    try:
        for faults, seen, key_values in reader.map(work):
            misspelt = dict(faults) | misspelt
            checks.merge(seen)
            keys.add(key_values)
        complete = not structure.faults
        reader.check_count()
    finally:
        findings.extend(structure.all())
    for rule, line in misspelt.items():
        findings.add(rule, file, line)
    checks.report(file, findings)
    for tag, hits in checks.outsiders():
        if isinstance(tag, Relation):
            _report_orphans(tag, file, hits, findings)
        else:
            findings.add_occurrences(rules.STORAGE_FORM, file, hits, variable=str(tag))
    nulls = checks.nulls() if relations else {}
    for relation in relations:
        _report_empty(relation, file, nulls.get(relation.columns[0], 0), findings)
    return complete


def _report_orphans(relation: Relation, file: str, hits: Occurrences, findings: Findings) -> None:
    key = relation.key
    findings.add_occurrences(rules.ORPHAN, file, hits, variable=" ".join(key.columns), table=key.target, key=key.name)


def _report_empty(relation: Relation, file: str, rows: int, findings: Findings) -> None:
    findings.add_occurrences(
        rules.EMPTY_FOREIGN_KEY, file, Occurrences(rows, ()), variable=" ".join(relation.key.columns)
    )
