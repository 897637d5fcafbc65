"""Everything in the AVID but the main tables' rows, which have been written.

`relate` makes the tables, with their names and keys. `assemble` writes their code tables, the indices, the schemas and
the documents, and puts all on their media.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid import index_writer
from fd2avid.avid.package import assign_media, medium_name
from fd2avid.avid.table_writer import code_table_xml, table_path, table_xsd
from fd2avid.fd.package import CONTEXT_INDEX
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.findings.results import Changes
from fd2avid.model.data_set import Code
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.order.schemas import SchemaSet
from fd2avid.storage import system
from fd2avid.storage.sink import Sink
from fd2avid.storage.source import chunks_of
from fd2avid.transform.relations.main_table import MainTable
from fd2avid.transform.relations.references import Link, judge_links
from fd2avid.transform.relations.tables import build_tables
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.data_sets import WrittenDataSets
from fd2avid.verbs.convert.decided import with_remarks
from fd2avid.verbs.convert.documents import DecidedDocuments

_MediumNumbers = dict[str, int]
"""The number of the medium of each table's folder, such as Tables/table1. A folder that is not here is on the first."""


class Tables(NamedTuple):
    """The tables of the AVID. There are none if the package is refused."""

    in_order: tuple[Table, ...]
    codes: dict[str, list[Code]]
    """The rows of each code table, by its folder."""
    changes: dict[str, tuple[Changes, ...]]
    """What conversion changed in each variable of each main table, by its folder."""


class AssembledAvid(NamedTuple):
    """A whole AVID, which is not yet delivered. For a refused package it has no tables and no media."""

    tables: Tables
    media: tuple[str, ...] = ()
    """The names of the media."""
    file_index_md5: str = ""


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


def assemble(conversion: Conversion, tables: Tables, documents: DecidedDocuments, sink: Sink) -> AssembledAvid:
    """Complete the AVID in `sink`, which holds the main tables' rows."""
    if conversion.findings.faults:
        return AssembledAvid(tables)
    package_id = conversion.package.id
    assert package_id
    new_indices = {
        "researchIndex": index_writer.research_index(tables.in_order),
        "tableIndex": index_writer.table_index(tables.in_order),
    }
    if documents.new_index:
        new_indices[CONTEXT_INDEX] = documents.new_index
    of_schemas = conversion.findings.fresh()  # Another thread adds to these.
    # For speed: libxml2 releases the GIL, so the indices are validated while thousands of code tables are written.
    with ThreadPoolExecutor(1) as thread:
        validations = [
            thread.submit(_validate, name, data, conversion.schemas, of_schemas) for name, data in new_indices.items()
        ]
        received_indices = {name: index.data for name, index in conversion.package.indices.items()}
        for name, data in (received_indices | new_indices).items():
            sink.write(_index_path(name), data)
        _write_code_tables_and_table_schemas(tables, sink)
        _write_schemas(conversion.schemas, sink)
        _copy_documents(conversion, documents, sink)
        for validation in validations:
            validation.result()
    medium_numbers = _spread_over_media(conversion, package_id, tables.in_order, sink)
    file_index = _file_index(package_id, tables.in_order, sink, medium_numbers)
    _validate("fileIndex", file_index, conversion.schemas, of_schemas)
    sink.write(_index_path("fileIndex"), file_index)
    conversion.findings.extend(of_schemas.all())
    if sink.root:
        _move_tables(sink.root, package_id, medium_numbers)
    last_medium = max(medium_numbers.values(), default=1)
    names = tuple(medium_name(package_id, number) for number in range(1, last_medium + 1))
    return AssembledAvid(tables, names, sink.written[_index_path("fileIndex")].md5)


def _index_path(name: str) -> str:
    return f"Indices/{name}.xml"


def _validate(name: str, data: bytes, schemas: SchemaSet, findings: Findings) -> None:
    """Validate an index that we wrote. The quick check comes first, and the one that explains only if that fails."""
    if not schemas.accepts(name, data):
        path = _index_path(name)
        schemas.check(name, xmlfiles.parse(data, path), path, findings, rules.INVALID_RESULT)


def _write_code_tables_and_table_schemas(tables: Tables, sink: Sink) -> None:
    for table in tables.in_order:
        if table.folder in tables.codes:
            sink.write(table_path(table.folder), code_table_xml(table.folder, tables.codes[table.folder]))
        sink.write(table_path(table.folder, "xsd"), table_xsd(table))


def _write_schemas(schemas: SchemaSet, sink: Sink) -> None:
    for name, data in schemas.files.items():
        sink.write(f"Schemas/standard/{name}", data)
    sink.make_folder("Schemas/localShared")


def _copy_documents(conversion: Conversion, documents: DecidedDocuments, sink: Sink) -> None:
    for target, file in documents.files.items():
        with sink.stream(target) as write:
            for chunk in chunks_of(file) if isinstance(file, Path) else conversion.package.source.chunks(file):
                write(chunk)


def _spread_over_media(conversion: Conversion, package_id: str, tables: Sequence[Table], sink: Sink) -> _MediumNumbers:
    capacity = conversion.options.capacity
    if not capacity:
        return {}
    sizes = {}
    for table in tables:
        sizes[f"Tables/{table.folder}"] = sum(sink.written[path].size for path in _files_of(table))
    # fileIndex.xml names the media, so room is kept for it as if every table had the highest number there can be.
    longest_file_index = _file_index(package_id, tables, sink, dict.fromkeys(sizes, len(sizes) + 1))
    everything = sum(written.size for written in sink.written.values())
    bound_to_first_medium = everything - sum(sizes.values()) + len(longest_file_index)
    return assign_media(sizes, bound_to_first_medium, capacity, conversion.findings)


def _file_index(package_id: str, tables: Sequence[Table], sink: Sink, medium_numbers: _MediumNumbers) -> bytes:
    first_medium = medium_name(package_id)
    checksums = {}
    for path, written in sink.written.items():
        if not path.startswith("Tables/"):
            checksums[f"{first_medium}/{path}"] = written.md5
    for table in tables:
        medium = medium_name(package_id, medium_numbers.get(f"Tables/{table.folder}", 1))
        for path in _files_of(table):
            if path in sink.written:  # `check` does not make the main tables' XML.
                checksums[f"{medium}/{path}"] = sink.written[path].md5
    return index_writer.file_index(checksums)


def _files_of(table: Table) -> tuple[str, str]:
    return table_path(table.folder), table_path(table.folder, "xsd")


def _move_tables(first_medium: Path, package_id: str, medium_numbers: _MediumNumbers) -> None:
    """Move each table that belongs on another medium than the first, where all was written."""
    for folder, number in medium_numbers.items():
        if number > 1:
            target = first_medium.with_name(medium_name(package_id, number)) / folder
            target.parent.mkdir(parents=True, exist_ok=True)
            system.rename(first_medium / folder, target)
    if medium_numbers and 1 not in medium_numbers.values():
        (first_medium / "Tables").rmdir()
