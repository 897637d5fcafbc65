"""One table's file, in a single pass: how it is written (5.D), its rows, and its cells."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from fd2avid.avid.package import Avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.avid.table_writer import namespace, table_xsd
from fd2avid.avid.xml_pieces import XmlPiece
from fd2avid.columnar.block import Block
from fd2avid.columnar.key_values import BlockKeys, KeyValues
from fd2avid.columnar.series import null_unless
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.order.index_files import later_xml_version
from fd2avid.order.schemas.sets import compile_schema
from fd2avid.verbs.validate.tables.by_schema import first_breach
from fd2avid.verbs.validate.tables.cells import CellChecks
from fd2avid.verbs.validate.tables.codes import CodeChecks
from fd2avid.verbs.validate.tables.lookups import ForeignKeyLookups
from fd2avid.verbs.validate.tables.table_schema import TableSchema, check_table_schema, is_too_wide

_Misspellings = dict[rules.Rule, int]
"""The first line that breaks each rule on how XML is spelt."""


class BlockCheck(Protocol):
    """A check that looks at each block, in any thread, and is then given what it saw in the blocks' order."""

    def observe(self, block: Block) -> Any: ...

    def add(self, observed: Any, /) -> None: ...


class TableChecks(NamedTuple):
    """What reaches beyond the one file, and is judged by the caller or needs other tables."""

    key_values: KeyValues
    foreign_keys: ForeignKeyLookups
    """Those that are looked up."""
    others: Sequence[BlockCheck]


class _CheckedBlock(NamedTuple):
    misspellings: _Misspellings
    keys: BlockKeys
    observed: list[Any]
    """What each `BlockCheck` saw."""


def check_table_file(
    avid: Avid, table: Table, file: str, checks: TableChecks, is_older_order: bool, findings: Findings
) -> bool:
    """Check the file, give its blocks to `checks`, and say if every row was read.

    Raises `Unreadable` where the XML breaks off.
    """
    row_findings = findings.fresh()
    reader = TableReader(avid.chunks(file), file, table, row_findings)
    has_proper_root = _check_opening(reader, table, file, findings)
    schema = check_table_schema(avid, table, is_older_order, findings)
    key_columns = checks.key_values.columns() | checks.foreign_keys.columns()
    cell_checks = CellChecks(table, schema.cell_types, key_columns)
    code_checks = CodeChecks(table)
    try:
        misspellings = _read(reader, checks.key_values, [cell_checks, code_checks, checks.foreign_keys, *checks.others])
        is_whole = not row_findings.faults
        reader.check_count()
    finally:
        findings.extend(row_findings.all())

    for rule, line in misspellings.items():
        findings.add(rule, file, line)
    cell_checks.report(file, findings)
    code_checks.report(file, findings)
    checks.foreign_keys.report(cell_checks.null_counts(), file, findings)
    if is_whole and has_proper_root and (reader.has_unusual_attributes or not schema.is_plain):
        _check_by_schema(avid, table, file, schema, findings)
    return is_whole


def _read(reader: TableReader, key_values: KeyValues, block_checks: Sequence[BlockCheck]) -> _Misspellings:
    def check_block(block: Block, piece: XmlPiece) -> _CheckedBlock:
        keys = key_values.extract(_with_empty_as_null(block))
        return _CheckedBlock(_misspellings(piece), keys, [check.observe(block) for check in block_checks])

    misspellings: _Misspellings = {}
    for checked in reader.map(check_block):
        misspellings = checked.misspellings | misspellings  # The earlier line is kept.
        key_values.add(checked.keys)
        for check, observed in zip(block_checks, checked.observed, strict=True):
            check.add(observed)
    return misspellings


def _check_opening(reader: TableReader, table: Table, file: str, findings: Findings) -> bool:
    """Whether the root element is as it must be."""
    encoding = xmlfiles.declared_encoding(reader.root_tags.opening) or ""
    if encoding.lower() != "utf-8":
        findings.add(rules.TABLE_DECLARATION, file, 1)
    if version := later_xml_version(reader.root_tags.opening):
        findings.add(rules.XML_VERSION, file, 1, version=version)
    root = reader.root
    expected_tag = f"{{{namespace(table.folder)}}}table"
    if root.tag != expected_tag:
        findings.add(rules.TABLE_ROOT, file, root.sourceline, found=root.tag, expected=expected_tag)
    foreign_attributes = [name for name in root.attrib if name not in xmlfiles.SCHEMA_HINTS]
    for name in foreign_attributes:
        findings.add(rules.TABLE_ROOT_ATTRIBUTE, file, root.sourceline, name=name)
    return root.tag == expected_tag and not foreign_attributes


def _check_by_schema(avid: Avid, table: Table, file: str, schema: TableSchema, findings: Findings) -> None:
    """By the table's own schema, or else by the one that `tableIndex.xml` gives, as the acceptance test does."""
    if is_too_wide(table, file, findings):
        return
    if schema.root is None:
        rule, root = rules.TABLE_BREAKS_SCHEMA.under("4.D.4"), xmlfiles.parse(table_xsd(table), file)
    else:
        rule, root = rules.TABLE_BREAKS_SCHEMA, schema.root
    validator = compile_schema(root, file)
    if breach := first_breach(avid.source, file, validator):
        findings.add(rule, file, breach.line, value=breach.reason)


def _misspellings(piece: XmlPiece) -> _Misspellings:
    lines_before = piece.line - 1
    return {rule: lines_before + line for rule, line in xmlfiles.spelling_faults(piece.data)}


def _with_empty_as_null(block: Block) -> Block:
    """To a key, an empty text is a missing value."""
    return block.with_texts(null_unless(block.texts != "", block.texts))
