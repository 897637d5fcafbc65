"""Everything in the AVID but the main tables' rows: code tables, indices, schemas and documents, on their media."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from fd2avid.avid import index_writer, media
from fd2avid.avid.table_writer import code_table_xml, table_path, table_xsd
from fd2avid.fd.package import Package
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Code
from fd2avid.model.table import Table
from fd2avid.order import xmlfiles
from fd2avid.order.schemas.sets import SchemaSet
from fd2avid.storage import system
from fd2avid.storage.sink import Sink

FILE_INDEX = "Indices/fileIndex.xml"


def assemble(
    package: Package,
    built: Sequence[tuple[Table, list[Code] | None]],
    schemas: SchemaSet,
    sink: Sink,
    capacity: int | None,
    findings: Findings,
) -> list[str]:
    """Complete the AVID in `sink`, and return the names of its media."""
    assert package.id
    tables = [table for table, _ in built]
    indices = {"researchIndex": index_writer.research_index(tables), "tableIndex": index_writer.table_index(tables)}

    def validate(name: str, data: bytes) -> None:
        path = f"Indices/{name}.xml"
        if not schemas.accepts(name, data):
            schemas.check(name, xmlfiles.parse(data, path), path, invalid, rules.INVALID_RESULT)

    # libxml2 releases the GIL, so the indices are validated while thousands of code tables are written.
    invalid = findings.fresh()
    with ThreadPoolExecutor(1) as thread:
        checks = [thread.submit(validate, *index) for index in indices.items()]
        for name, data in ({name: index.data for name, index in package.indices.items()} | indices).items():
            sink.write(f"Indices/{name}.xml", data)
        _write_tables(built, sink)
        _write_attachments(package, schemas, sink)
        for check in checks:
            check.result()
    homes = _spread(package.id, tables, sink, capacity, findings) if capacity else {}
    validate("fileIndex", file_index := _file_index(package.id, tables, sink, homes))
    sink.write(FILE_INDEX, file_index)
    findings.extend(invalid.all())
    if sink.root:
        _move_tables(sink.root, package.id, homes)
    return [media.medium_name(package.id, number) for number in range(1, max(homes.values(), default=1) + 1)]


def _write_tables(built: Sequence[tuple[Table, list[Code] | None]], sink: Sink) -> None:
    for table, codes in built:
        if codes is not None:
            sink.write(table_path(table.folder), code_table_xml(table.folder, codes))
        sink.write(table_path(table.folder, "xsd"), table_xsd(table))


def _write_attachments(package: Package, schemas: SchemaSet, sink: Sink) -> None:
    for name, data in schemas.files.items():
        sink.write(f"Schemas/standard/{name}", data)
    sink.make_folder("Schemas/localShared")
    for document in package.documents:
        with sink.stream(document.target) as write:
            for chunk in package.source.chunks(document.path):
                write(chunk)


def _file_index(package_id: str, tables: Sequence[Table], sink: Sink, homes: dict[str, int]) -> bytes:
    others = [path for path in sink.written if not path.startswith("Tables/")]
    first = media.medium_name(package_id)
    checksums = {f"{first}/{path}": sink.written[path].md5 for path in others}
    for table in tables:
        medium = media.medium_name(package_id, homes.get(f"Tables/{table.folder}", 1))
        for path in (table_path(table.folder), table_path(table.folder, "xsd")):
            if path in sink.written:  # `check` does not make the main tables' XML.
                checksums[f"{medium}/{path}"] = sink.written[path].md5
    return index_writer.file_index(checksums)


def _spread(package_id: str, tables: Sequence[Table], sink: Sink, capacity: int, findings: Findings) -> dict[str, int]:
    sizes = {
        f"Tables/{table.folder}": sum(sink.written[table_path(table.folder, kind)].size for kind in ("xml", "xsd"))
        for table in tables
    }
    # fileIndex.xml names the media, so room is kept for it as if every table had the highest number there can be.
    longest = _file_index(package_id, tables, sink, dict.fromkeys(sizes, len(sizes) + 1))
    reserved = sum(written.size for written in sink.written.values()) - sum(sizes.values()) + len(longest)
    return media.spread(sizes, reserved, capacity, findings)


def _move_tables(first: Path, package_id: str, homes: dict[str, int]) -> None:
    for folder, number in homes.items():
        if number > 1:
            target = first.with_name(media.medium_name(package_id, number)) / folder
            target.parent.mkdir(parents=True, exist_ok=True)
            system.rename(first / folder, target)
    if homes and 1 not in homes.values():
        (first / "Tables").rmdir()
