"""Writing `tableIndex.xml` (6.C), `researchIndex.xml` (4.C.7) and `fileIndex.xml` (4.C.2), as lines of text."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from fd2avid.avid.code_tables import main_tables
from fd2avid.avid.table_writer import DECLARATION, xml_boolean
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order.characters import escape
from fd2avid.order.xmlfiles import INDEX_NAMESPACE, XSI


def table_index(tables: Sequence[Table]) -> bytes:
    """`tableIndex.xml`, which describes every table."""
    # databaseProduct is left out: there is none, and ASTA's "Microsoft SQL server" is not true.
    lines = ["  <version>1.0</version>", "  <dbName>ikke_relevant</dbName>", "  <tables>"]
    for table in tables:
        lines.extend(_table(table))
    lines.append("  </tables>")
    return _document(lines, root="siardDiark", schema="tableIndex")


def research_index(tables: Sequence[Table]) -> bytes:
    """`researchIndex.xml`, which names the main tables and their codes for missing values."""
    lines = ["  <mainTables>"]
    for table in main_tables(tables):
        lines.extend(_main_table(table))
    lines.append("  </mainTables>")
    return _document(lines, root="researchIndex", schema="researchIndex")


def file_index(checksums: Mapping[str, str]) -> bytes:
    """`fileIndex.xml`. `checksums` has the MD5 of each path, which starts with its medium's name."""
    lines = []
    for path, md5 in checksums.items():
        folder, _, name = path.replace("/", "\\").rpartition("\\")
        lines.append("  <f>")
        lines.append(f"    <foN>{folder}</foN>")
        lines.append(f"    <fiN>{name}</fiN>")
        lines.append(f"    <md5>{md5}</md5>")
        lines.append("  </f>")
    return _document(lines, root="fileIndex", schema="fileIndex")


def _document(lines: Iterable[str], *, root: str, schema: str) -> bytes:
    location = f"{INDEX_NAMESPACE} ../Schemas/standard/{schema}.xsd"
    opening = f'{DECLARATION}<{root} xsi:schemaLocation="{location}" xmlns="{INDEX_NAMESPACE}" xmlns:xsi="{XSI}">'
    return "\r\n".join([opening, *lines, f"</{root}>"]).encode()


def _table(table: Table) -> Iterator[str]:
    yield "    <table>"
    yield f"      <name>{escape(table.name)}</name>"
    yield f"      <folder>{table.folder}</folder>"
    yield f"      <description>{escape(table.description)}</description>"
    yield "      <columns>"
    for number, column in enumerate(table.columns, 1):
        yield _column(column, number)
    yield "      </columns>"
    yield "      <primaryKey>"
    yield f"        <name>{escape(table.key_name)}</name>"
    for name in table.key:
        yield f"        <column>{escape(name)}</column>"
    yield "      </primaryKey>"
    if table.foreign_keys:  # The schema does not allow the element empty.
        yield "      <foreignKeys>"
        for key in table.foreign_keys:
            yield from _foreign_key(key)
        yield "      </foreignKeys>"
    yield f"      <rows>{table.rows}</rows>"
    yield "    </table>"


def _column(column: Column, number: int) -> str:
    original = f"<typeOriginal>{escape(column.original)}</typeOriginal>" if column.original else "<typeOriginal />"
    return (
        "        <column>\r\n"
        f"          <name>{escape(column.name)}</name>\r\n"
        f"          <columnID>c{number}</columnID>\r\n"
        f"          <type>{column.type}</type>\r\n"
        f"          {original}\r\n"
        f"          <nullable>{xml_boolean(column.nullable)}</nullable>\r\n"
        f"          <description>{escape(column.description)}</description>\r\n"
        "        </column>"
    )


def _foreign_key(key: ForeignKey) -> Iterator[str]:
    yield "        <foreignKey>"
    yield f"          <name>{escape(key.name)}</name>"
    yield f"          <referencedTable>{escape(key.target)}</referencedTable>"
    for column, referenced in zip(key.columns, key.referenced, strict=True):
        yield "          <reference>"
        yield f"            <column>{escape(column)}</column>"
        yield f"            <referenced>{escape(referenced)}</referenced>"
        yield "          </reference>"
    yield "        </foreignKey>"


def _main_table(table: Table) -> Iterator[str]:
    yield "    <table>"
    yield f"      <tableID>{table.folder}</tableID>"
    yield f"      <source>{escape(table.source or '')}</source>"
    yield f"      <specialNumeric>{xml_boolean(table.special)}</specialNumeric>"
    if any(column.missing for column in table.columns):
        yield "      <columns>"
        for number, column in enumerate(table.columns, 1):
            if column.missing:
                yield from _missing_values(column, number)
        yield "      </columns>"
    yield "    </table>"


def _missing_values(column: Column, number: int) -> Iterator[str]:
    yield "        <column>"
    yield f"          <columnID>c{number}</columnID>"
    yield "          <missingValues>"
    for code in column.missing:
        yield f"            <value>{escape(code)}</value>"
    yield "          </missingValues>"
    yield "        </column>"
