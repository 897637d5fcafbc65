"""`addml.xml`, which says what the flat files hold and how to read them. Its fixed words are Swedish."""

from collections.abc import Mapping
from typing import NamedTuple

from lxml import etree

from fd2avid import __version__
from fd2avid.avid.contents import AvidContents
from fd2avid.avid.index_reader import parse_index
from fd2avid.avid.types import read_type
from fd2avid.findings.collector import Findings
from fd2avid.formats.fgs.elements import E
from fd2avid.formats.fgs.keys import Keys, describe_keys
from fd2avid.formats.fgs.names import AsciiNames
from fd2avid.model.table import Column, Table
from fd2avid.order import xmlfiles
from fd2avid.order.sql import bare
from fd2avid.order.xmlfiles import Element

_FGS_TYPES = ("string", "integer", "float", "date")
# Whatever else is a string, and the field's description gives its format.
_FGS_TYPE_OF_XSD_TYPE = {"integer": "integer", "decimal": "float", "float": "float", "double": "float", "date": "date"}
_FORMATS = {"date": "YYYY-MM-DD", "time": "hh:mm:ss", "dateTime": "YYYY-MM-DDThh:mm:ss", "duration": "ISO 8601"}
_FILE_TYPE = "delimited"  # The name under which the one layout of all the flat files is described.


class FlatFile(NamedTuple):
    """A table's file, once it is written."""

    path: str
    table: str
    """The table's name in ASCII."""
    row_count: int


def addml_document(
    contents: AvidContents,
    flat_files: list[FlatFile],
    names: Mapping[str, AsciiNames],
    created: str,
    findings: Findings,
) -> bytes:
    """The whole file. `created` is its date and time."""
    definitions = E.flatFileDefinitions()
    for table in contents.tables:
        keys = describe_keys(table, names, contents.file_of(table), findings)
        definitions.append(_flat_file_definition(table, names[table.name], keys))
    data_set = E.dataset(
        E.description(_description(contents)),
        _generator(created),
        E.flatFiles(*map(_flat_file, flat_files), definitions, _structure_types()),
    )
    root = E.addml(data_set, name=contents.package_id)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _description(contents: AvidContents) -> str:
    """The AVID's ID, and what `archiveIndex.xml` says of the system, a line for each."""
    lines = [contents.package_id]
    index = parse_index(contents.avid, "archiveIndex")
    if index is not None:
        lines += [xmlfiles.text(index, name) for name in ("systemName", "systemPurpose", "systemContent")]
    return "\n".join(line for line in lines if line)


def _generator(created: str) -> Element:
    elements = E.additionalElements(
        E.additionalElement(E.value(f"fd2avid {__version__}"), name="addmlgenerator"),
        E.additionalElement(E.value(created), name="addmlgenereradtid"),
    )
    return E.reference(E.content(elements))


def _flat_file(file: FlatFile) -> Element:
    properties = E.properties(_property("postantal", str(file.row_count)))
    return E.flatFile(properties, name=file.path, definitionReference=file.table)


def _flat_file_definition(table: Table, names: AsciiNames, keys: Keys) -> Element:
    record = E.recordDefinition(name=names.table)
    record.append(E.description("\n".join([table.description, *keys.remarks])))
    if keys.declared:
        record.append(E.keys(*keys.declared))
    fields = [_field_definition(column, names.fields[column.name]) for column in table.columns]
    record.append(E.fieldDefinitions(*fields))
    original_name = E.description(f"Ursprungligt namn: {bare(table.name)}")
    return E.flatFileDefinition(original_name, E.recordDefinitions(record), name=names.table, typeReference=_FILE_TYPE)


def _field_definition(column: Column, name: str) -> Element:
    sql_type = read_type(column.type)
    description = column.description
    if sql_type.xsd in _FORMATS:
        description += f" (Format: {_FORMATS[sql_type.xsd]})"
    comment = f"SQL-typ: {column.type}."
    if column.missing:
        comment += f" Koder för saknade värden: {', '.join(column.missing)}"
    field = E.fieldDefinition(
        E.description(description),
        E.properties(_property("faltnamnklartext", bare(column.name)), _property("kommentar", comment)),
        name=name,
        typeReference=_FGS_TYPE_OF_XSD_TYPE.get(sql_type.xsd, "string"),
    )
    if sql_type.length:
        # FGS 5.3 has the greatest length in fixedLength, also in a delimited file. ADDML has it in maxLength.
        field.append(E.fixedLength(str(sql_type.length)))
        field.append(E.maxLength(str(sql_type.length)))
    if not column.nullable:
        field.append(E.notNull())
    return field


def _structure_types() -> Element:
    """The layout that `delimited.py` writes, and the four data types."""
    file_type = E.flatFileType(
        E.description("Ingen rubrikrad. Citattecken i ett värde dubbleras, enligt RFC 4180."),
        E.charset("UTF-8"),
        E.delimFileFormat(E.recordSeparator("CR+LF"), E.fieldSeparatingChar(";"), E.quotingChar('"')),
        name=_FILE_TYPE,
    )
    return E.structureTypes(E.flatFileTypes(file_type), E.fieldTypes(*map(_field_type, _FGS_TYPES)))


def _field_type(name: str) -> Element:
    field_type = E.fieldType(E.dataType(name), name=name)
    if name in _FORMATS:
        field_type.append(E.fieldFormat(_FORMATS[name]))
    field_type.append(E.nullValues(E.nullValue("")))
    return field_type


def _property(name: str, value: str) -> Element:
    return E.property(E.value(value), name=name)
