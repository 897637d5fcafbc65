"""`tableIndex.xml` (6.C), `researchIndex.xml` (4.C.7) and `fileIndex.xml` (4.C.2), as lines of text."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from fd2avid.avid.table_writer import DECLARATION
from fd2avid.model.table import Table
from fd2avid.order.characters import escape
from fd2avid.order.xmlfiles import INDEX_NAMESPACE, XSI


def table_index(tables: Sequence[Table]) -> bytes:
    # databaseProduct is left out: there is none, and ASTA's "Microsoft SQL server" is not true.
    head = ["  <version>1.0</version>", "  <dbName>ikke_relevant</dbName>", "  <tables>"]
    return _document("siardDiark", "tableIndex", [*head, *(line for t in tables for line in _table(t)), "  </tables>"])


def research_index(tables: Sequence[Table]) -> bytes:
    mains = (line for table in tables if table.source is not None for line in _main_table(table))
    return _document("researchIndex", "researchIndex", ["  <mainTables>", *mains, "  </mainTables>"])


def file_index(checksums: Mapping[str, str]) -> bytes:
    """`checksums` has the MD5 of each path, which starts with its medium's name."""
    lines = []
    for path, md5 in checksums.items():
        folder, _, name = path.replace("/", "\\").rpartition("\\")
        lines.append(f"  <f>\r\n    <foN>{folder}</foN>\r\n    <fiN>{name}</fiN>\r\n    <md5>{md5}</md5>\r\n  </f>")
    return _document("fileIndex", "fileIndex", lines)


def _document(root: str, schema: str, lines: Iterable[str]) -> bytes:
    location = f"{INDEX_NAMESPACE} ../Schemas/standard/{schema}.xsd"
    opening = f'{DECLARATION}<{root} xsi:schemaLocation="{location}" xmlns="{INDEX_NAMESPACE}" xmlns:xsi="{XSI}">'
    return "\r\n".join([opening, *lines, f"</{root}>"]).encode()


def _boolean(value: bool) -> str:
    return "true" if value else "false"


def _table(table: Table) -> Iterator[str]:
    yield (
        "    <table>\r\n"
        f"      <name>{escape(table.name)}</name>\r\n"
        f"      <folder>{table.folder}</folder>\r\n"
        f"      <description>{escape(table.description)}</description>\r\n"
        "      <columns>"
    )
    for number, column in enumerate(table.columns, 1):
        original = f"<typeOriginal>{escape(column.original)}</typeOriginal>" if column.original else "<typeOriginal />"
        yield (
            "        <column>\r\n"
            f"          <name>{escape(column.name)}</name>\r\n"
            f"          <columnID>c{number}</columnID>\r\n"
            f"          <type>{column.type}</type>\r\n"
            f"          {original}\r\n"
            f"          <nullable>{_boolean(column.nullable)}</nullable>\r\n"
            f"          <description>{escape(column.description)}</description>\r\n"
            "        </column>"
        )
    yield f"      </columns>\r\n      <primaryKey>\r\n        <name>{escape(table.key_name)}</name>"
    yield from (f"        <column>{escape(name)}</column>" for name in table.key)
    yield "      </primaryKey>"
    if table.foreign_keys:  # The schema does not allow the element empty.
        yield "      <foreignKeys>"
        yield from _foreign_keys(table)
        yield "      </foreignKeys>"
    yield f"      <rows>{table.rows}</rows>\r\n    </table>"


def _foreign_keys(table: Table) -> Iterator[str]:
    for key in table.foreign_keys:
        yield (
            "        <foreignKey>\r\n"
            f"          <name>{escape(key.name)}</name>\r\n"
            f"          <referencedTable>{escape(key.target)}</referencedTable>"
        )
        for column, referenced in zip(key.columns, key.referenced, strict=True):
            yield (
                "          <reference>\r\n"
                f"            <column>{escape(column)}</column>\r\n"
                f"            <referenced>{escape(referenced)}</referenced>\r\n"
                "          </reference>"
            )
        yield "        </foreignKey>"


def _main_table(table: Table) -> Iterator[str]:
    yield (
        "    <table>\r\n"
        f"      <tableID>{table.folder}</tableID>\r\n"
        f"      <source>{escape(table.source or '')}</source>\r\n"
        f"      <specialNumeric>{_boolean(table.special)}</specialNumeric>"
    )
    if coded := [(number, column) for number, column in enumerate(table.columns, 1) if column.missing]:
        yield "      <columns>"
        for number, column in coded:
            yield f"        <column>\r\n          <columnID>c{number}</columnID>\r\n          <missingValues>"
            yield from (f"            <value>{escape(value)}</value>" for value in column.missing)
            yield "          </missingValues>\r\n        </column>"
        yield "      </columns>"
    yield "    </table>"
