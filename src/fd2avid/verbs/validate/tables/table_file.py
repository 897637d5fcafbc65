"""One table's file, in a single pass: how it is written (5.D), its rows, and its cells."""

from collections.abc import Sequence
from typing import NamedTuple

from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.avid.table_writer import namespace
from fd2avid.avid.xml_pieces import XmlPiece
from fd2avid.columnar.block import Block
from fd2avid.columnar.key_values import BlockKeys, KeyValues
from fd2avid.columnar.series import null_unless
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.verbs.validate.tables.allowed_values import AllowedValueChecks, AllowedValues
from fd2avid.verbs.validate.tables.cells import CellChecks, CellObservations
from fd2avid.verbs.validate.tables.table_schema import check_table_schema

_Misspellings = dict[rules.Rule, int]
"""The first line that breaks each rule on how XML is spelt."""


class _CheckedBlock(NamedTuple):
    misspellings: _Misspellings
    cells: CellObservations
    not_allowed: Tally[int]
    keys: BlockKeys


def check_table_file(
    avid: Avid,
    table: Table,
    file: str,
    key_values: KeyValues,
    foreign_keys: Sequence[AllowedValues],
    is_older_order: bool,
    findings: Findings,
) -> bool:
    """Check the file and its looked-up `foreign_keys`, add its keys to `key_values`, and say if every row was read.

    Raises `Unreadable` where the XML breaks off.
    """
    row_findings = findings.fresh()
    reader = TableReader(avid.chunks(file), file, table, row_findings)
    _check_opening(reader, table, file, findings)
    cell_types = check_table_schema(avid, table, is_older_order, findings)
    key_columns = key_values.columns() | {foreign_key.column for foreign_key in foreign_keys}
    cell_checks = CellChecks(table, cell_types, key_columns)
    allowed_value_checks = AllowedValueChecks(table, foreign_keys)

    def check_block(block: Block, piece: XmlPiece) -> _CheckedBlock:
        return _CheckedBlock(
            misspellings=_misspellings(piece),
            cells=cell_checks.observe(block),
            not_allowed=allowed_value_checks.observe(block),
            keys=key_values.extract(_with_empty_as_null(block)),
        )

    misspellings: _Misspellings = {}
    try:
        for checked in reader.map(check_block):
            misspellings = checked.misspellings | misspellings  # The earlier line is kept.
            cell_checks.add(checked.cells)
            allowed_value_checks.add(checked.not_allowed)
            key_values.add(checked.keys)
        is_whole = not row_findings.faults
        reader.check_count()
    finally:
        findings.extend(row_findings.all())

    for rule, line in misspellings.items():
        findings.add(rule, file, line)
    cell_checks.report(file, findings)
    allowed_value_checks.report(cell_checks.null_counts(), file, findings)
    return is_whole


def _check_opening(reader: TableReader, table: Table, file: str, findings: Findings) -> None:
    encoding = xmlfiles.declared_encoding(reader.opening) or ""
    if encoding.lower() != "utf-8":
        findings.add(rules.TABLE_DECLARATION, file, 1)
    expected_tag = f"{{{namespace(table.folder)}}}table"
    if reader.root.tag != expected_tag:
        findings.add(rules.TABLE_ROOT, file, reader.root.sourceline, found=reader.root.tag, expected=expected_tag)


def _misspellings(piece: XmlPiece) -> _Misspellings:
    lines_before = piece.line - 1
    return {rule: lines_before + line for rule, line in xmlfiles.spelling_faults(piece.data)}


def _with_empty_as_null(block: Block) -> Block:
    """To a key, an empty text is a missing value."""
    return block.with_texts(null_unless(block.texts != "", block.texts))
