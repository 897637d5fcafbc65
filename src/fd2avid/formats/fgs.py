"""Sweden's FGS Databas: a delimited flat file per table, described in ADDML 8.3."""

import os
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from typing import NamedTuple, TypeVar

from lxml import etree
from lxml.builder import ElementMaker

from fd2avid import __version__
from fd2avid.avid.contents import AvidContents
from fd2avid.avid.index_reader import parse_index
from fd2avid.avid.types import read_type
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.formats.delimited import write_rows
from fd2avid.formats.export_format import WINDOWS_DEVICES, ExportFolder, ExportFormat
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import xmlfiles
from fd2avid.order.sql import Names, bare, folded
from fd2avid.order.xmlfiles import Element

# Making elements in ADDML's namespace.

_NAMESPACE = "http://www.arkivverket.no/standarder/addml"

E = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})
"""`E.key(E.primaryKey(), name="PK")` is `<key name="PK"><primaryKey/></key>`."""


# The names of tables and columns in ASCII, as FGS wants them.

_SMALL_LETTERS = {"å": "aa", "ä": "ae", "ö": "oe", "ü": "ue", "æ": "ae", "ø": "oe"}
_CAPITALS = {letter.upper(): spelling.upper() for letter, spelling in _SMALL_LETTERS.items()}
# Sweden's old 7-bit character set has å, ä, ö and ü, and their capitals, in the places of these signs.
_SEVEN_BIT_LETTERS = {"}": "aa", "{": "ae", "|": "oe", "~": "ue", "]": "AA", "[": "AE", "\\": "OE", "^": "UE"}
_SPELLINGS = str.maketrans(_SMALL_LETTERS | _CAPITALS | _SEVEN_BIT_LETTERS)
_ACCENT = re.compile("[\u0300-\u036f]")
_LEGAL_NAME = re.compile("[A-Za-z0-9_]+")
_ILLEGAL_CHARACTER = re.compile("[^A-Za-z0-9_]")


class AsciiNames(NamedTuple):
    """What one table and its columns are called in the export."""

    table: str
    fields: dict[str, str]
    """By the name of the column in the AVID."""


def ascii_names(contents: AvidContents, findings: Findings) -> dict[str, AsciiNames]:
    """By the name of the table in the AVID. Each name that changes is a finding."""
    # A table's name is also that of its file.
    table_names = _rename([table.name for table in contents.tables], None, findings, reserved=WINDOWS_DEVICES)
    names = {}
    for table in contents.tables:
        field_names = _rename([column.name for column in table.columns], contents.file_of(table), findings)
        names[table.name] = AsciiNames(table_names[table.name], field_names)
    return names


def _rename(names: list[str], file: str | None, findings: Findings, reserved: Iterable[str] = ()) -> dict[str, str]:
    """A different new name for each. Those that are legal already never yield to those that are made so."""
    unique_names = Names(reserved)
    legal_first = sorted(names, key=lambda name: not _LEGAL_NAME.fullmatch(bare(name)))
    new_names = {}
    for name in legal_first:
        new_name = unique_names.claim(_in_ascii(bare(name)))
        if new_name != bare(name):
            findings.add(rules.NAME_MADE_ASCII, file, name=bare(name), new=new_name)
        new_names[name] = new_name
    return new_names


def _in_ascii(name: str) -> str:
    """`Soeer_i_Cag` for `Søer i Çağ`."""
    spelt_out = unicodedata.normalize("NFC", name).translate(_SPELLINGS)
    without_accents = _ACCENT.sub("", unicodedata.normalize("NFKD", spelt_out))
    return _ILLEGAL_CHARACTER.sub("_", without_accents) or "_"


# A table's keys in ADDML, which lets a field be in only one key. What cannot be declared is said in words.

_Named = TypeVar("_Named")


class Keys(NamedTuple):
    """The keys of one table."""

    declared: list[Element]
    remarks: list[str]
    """The keys that ADDML cannot declare, in Swedish words."""


class _KeyFields(NamedTuple):
    """A primary key, or one end of a foreign key, under the export's names."""

    table: str
    fields: list[str]
    is_sound: bool
    """Whether each of the fields exists, and is named once."""

    @property
    def in_words(self) -> str:
        return f"{self.table}({', '.join(self.fields)})"


def describe_keys(table: Table, names: Mapping[str, AsciiNames], file: str, findings: Findings) -> Keys:
    """Each key that cannot be declared is also a finding about `file`."""
    keys = Keys(declared=[], remarks=[])
    fields_in_a_key: set[str] = set()
    primary = _key_fields(names[table.name], table.key)
    if not primary.is_sound:
        keys.remarks.append(f"Primärnyckel: {primary.in_words}")
        findings.add(rules.KEY_POINTS_AT_NOTHING, file, key=table.key_name)
    elif primary.fields:
        keys.declared.append(E.key(E.primaryKey(), _field_references(primary), name=f"PK_{primary.table}"))
        fields_in_a_key.update(primary.fields)
    for number, foreign_key in enumerate(table.foreign_keys, start=1):
        local = _key_fields(names[table.name], foreign_key.columns)
        target = _target_fields(foreign_key, names)
        is_sound = local.is_sound and target.is_sound and 0 < len(local.fields) == len(target.fields)
        if is_sound and fields_in_a_key.isdisjoint(local.fields):
            keys.declared.append(_foreign_key(local, target, number))
            fields_in_a_key.update(local.fields)
        else:
            keys.remarks.append(f"Främmande nyckel: {local.in_words} -> {target.in_words}")
            rule = rules.RELATION_IN_DESCRIPTION if is_sound else rules.KEY_POINTS_AT_NOTHING
            findings.add(rule, file, key=foreign_key.name)
    return keys


def _target_fields(key: ForeignKey, names: Mapping[str, AsciiNames]) -> _KeyFields:
    target_names = _find(key.target, names) or AsciiNames(table=key.target, fields={})
    return _key_fields(target_names, key.referenced)


def _key_fields(names: AsciiNames, columns: Sequence[str]) -> _KeyFields:
    """A column that does not exist keeps the name that the key gives it."""
    fields = []
    all_exist = True
    for column in columns:
        field = _find(column, names.fields)
        if not field:
            all_exist = False
        fields.append(field or column)
    has_repeats = len(set(fields)) < len(fields)
    return _KeyFields(names.table, fields, is_sound=all_exist and not has_repeats)


def _find(name: str, by_name: Mapping[str, _Named]) -> _Named | None:
    """A key may spell a name in another case, or without its quotes."""
    if name in by_name:
        return by_name[name]
    spellings = [spelling for spelling in by_name if folded(spelling) == folded(name)]
    return by_name[spellings[0]] if len(spellings) == 1 else None


def _foreign_key(local: _KeyFields, target: _KeyFields, number: int) -> Element:
    record = E.recordDefinitionReference(_field_references(target), name=target.table)
    flat_file = E.flatFileDefinitionReference(E.recordDefinitionReferences(record), name=target.table)
    relation = E.foreignKey(flat_file, E.relationType("n:1"))
    return E.key(relation, _field_references(local), name=f"FK_{local.table}_{number}")


def _field_references(key: _KeyFields) -> Element:
    references = [E.fieldDefinitionReference(name=field) for field in key.fields]
    return E.fieldDefinitionReferences(*references)


# `addml.xml`, which says what the flat files hold and how to read them. Its fixed words are Swedish.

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


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write each table in `content/`, and then `addml.xml`."""
    created = _time_of_creation()
    findings.add(rules.TABLES_ONLY)
    names = ascii_names(contents, findings)
    flat_files = []
    for table in contents.tables:
        name = names[table.name].table
        path = f"content/{name}.txt"
        with folder.sink.stream(path) as out:
            row_count = write_rows(contents, table, out, findings, column_count=len(table.columns))
        flat_files.append(FlatFile(path, name, row_count))
    folder.sink.write("addml.xml", addml_document(contents, flat_files, names, created, findings))


FORMAT = ExportFormat(write)


def _time_of_creation() -> str:
    """Now, unless `SOURCE_DATE_EPOCH` fixes it, so that two exports can have the same bytes."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        moment = datetime.fromtimestamp(int(seconds), UTC) if seconds else datetime.now(UTC)
        return moment.strftime("%Y-%m-%d %H:%M:%S")
    except (ValueError, OverflowError, OSError):
        raise CannotRun(
            f"SOURCE_DATE_EPOCH is '{seconds}', not a number of seconds since 1970.",
            f"SOURCE_DATE_EPOCH er '{seconds}' og ikke et antal sekunder siden 1970.",
        ) from None
