"""The export `fgs`, Sweden's FGS Databas: a delimited flat file per table, and `addml.xml`, which describes them.

The description is in ADDML 8.3, and its fixed words are Swedish. FGS wants the names of tables and columns in ASCII.
ADDML lets a field be in only one key, so a key that cannot be declared is said in words.
"""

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
from fd2avid.avid.sql_types import read_type
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.formats.delimited import write_rows
from fd2avid.formats.export_format import WINDOWS_DEVICES, ExportFolder, ExportFormat
from fd2avid.model.table import Column, ForeignKey, Table
from fd2avid.order import xmlfiles
from fd2avid.order.sql import UniqueNames, bare, folded
from fd2avid.order.xmlfiles import Element

_NAMESPACE = "http://www.arkivverket.no/standarder/addml"
_E = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})
"""Makes ADDML's elements: `_E.key(_E.primaryKey(), name="PK")` is `<key name="PK"><primaryKey/></key>`."""

_SMALL_LETTERS = {"å": "aa", "ä": "ae", "ö": "oe", "ü": "ue", "æ": "ae", "ø": "oe"}
_CAPITALS = {letter.upper(): spelling.upper() for letter, spelling in _SMALL_LETTERS.items()}
# Sweden's old 7-bit character set has å, ä, ö and ü, and their capitals, in the places of these signs.
_SEVEN_BIT_LETTERS = {"}": "aa", "{": "ae", "|": "oe", "~": "ue", "]": "AA", "[": "AE", "\\": "OE", "^": "UE"}
_SPELLINGS = str.maketrans(_SMALL_LETTERS | _CAPITALS | _SEVEN_BIT_LETTERS)
_ACCENT = re.compile("[\u0300-\u036f]")
_LEGAL_NAME = re.compile("[A-Za-z0-9_]+")
_ILLEGAL_CHARACTER = re.compile("[^A-Za-z0-9_]")

_Named = TypeVar("_Named")

_FGS_TYPES = ("string", "integer", "float", "date")
# Whatever else is a string, and the field's description gives its format.
_FGS_TYPE_OF_XSD_TYPE = {"integer": "integer", "decimal": "float", "float": "float", "double": "float", "date": "date"}
_TIME_FORMATS = {"date": "YYYY-MM-DD", "time": "hh:mm:ss", "dateTime": "YYYY-MM-DDThh:mm:ss", "duration": "ISO 8601"}
_FILE_TYPE = "delimited"  # The name under which the one layout of all the flat files is described.


class _AsciiNames(NamedTuple):
    """What one table and its columns are called in the export."""

    table: str
    fields: dict[str, str]
    """The name of each field, by that of its column in the AVID."""


class _FlatFile(NamedTuple):
    """A table's file, once it is written."""

    path: str
    table: str
    """The table's name in ASCII."""
    row_count: int


class _AddmlKeys(NamedTuple):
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


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write each table in `content/`, and then `addml.xml`."""
    created = _time_of_creation()
    names = _ascii_names(contents, findings)
    flat_files = []
    for table in contents.tables:
        name = names[table.name].table
        path = f"content/{name}.txt"
        with folder.sink.stream(path) as out:
            row_count = write_rows(contents, table, out, findings, column_count=len(table.columns))
        flat_files.append(_FlatFile(path, name, row_count))
    folder.sink.write("addml.xml", _addml_document(contents, flat_files, names, created, findings))


FORMAT = ExportFormat(write, is_whole_copy=True)


def _time_of_creation() -> str:
    """The present time, unless `SOURCE_DATE_EPOCH` fixes it, so that two exports can have the same bytes."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        moment = datetime.fromtimestamp(int(seconds), UTC) if seconds else datetime.now(UTC)
        return moment.strftime("%Y-%m-%d %H:%M:%S")
    except (ValueError, OverflowError, OSError):
        raise CannotRun(
            f"SOURCE_DATE_EPOCH is '{seconds}', not a number of seconds since 1970.",
            f"SOURCE_DATE_EPOCH er '{seconds}' og ikke et antal sekunder siden 1970.",
        ) from None


def _ascii_names(contents: AvidContents, findings: Findings) -> dict[str, _AsciiNames]:
    """The new names of each table and its columns, by its name in the AVID. Each name that changes is a finding."""
    # A table's name is also that of its file.
    table_names = _unique_ascii_names(
        [table.name for table in contents.tables], None, findings, reserved=WINDOWS_DEVICES
    )
    names = {}
    for table in contents.tables:
        field_names = _unique_ascii_names([column.name for column in table.columns], contents.file_of(table), findings)
        names[table.name] = _AsciiNames(table_names[table.name], field_names)
    return names


def _unique_ascii_names(
    names: list[str], file: str | None, findings: Findings, reserved: Iterable[str] = ()
) -> dict[str, str]:
    """A different new name for each of `names`. A name that is legal already never yields to one that is made so."""
    unique_names = UniqueNames(reserved)
    legal_first = sorted(names, key=lambda name: not _LEGAL_NAME.fullmatch(bare(name)))
    new_names = {}
    for name in legal_first:
        new_name = unique_names.claim(_in_ascii(bare(name)))
        if new_name != bare(name):
            findings.add(rules.NAME_MADE_ASCII, file, name=bare(name), new=new_name)
        new_names[name] = new_name
    return new_names


def _in_ascii(name: str) -> str:
    """The name in ASCII: `Soeer_i_Cag` for `Søer i Çağ`."""
    spelt_out = unicodedata.normalize("NFC", name).translate(_SPELLINGS)
    without_accents = _ACCENT.sub("", unicodedata.normalize("NFKD", spelt_out))
    return _ILLEGAL_CHARACTER.sub("_", without_accents) or "_"


def _addml_document(
    contents: AvidContents,
    flat_files: list[_FlatFile],
    names: Mapping[str, _AsciiNames],
    created: str,
    findings: Findings,
) -> bytes:
    """The whole of `addml.xml`. `created` is its date and time."""
    definitions = _E.flatFileDefinitions()
    for table in contents.tables:
        keys = _describe_keys(table, names, contents.file_of(table), findings)
        definitions.append(_flat_file_definition(table, names[table.name], keys))
    data_set = _E.dataset(
        _E.description(_description(contents)),
        _generator(created),
        _E.flatFiles(*map(_flat_file, flat_files), definitions, _structure_types()),
    )
    root = _E.addml(data_set, name=contents.package_id)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _description(contents: AvidContents) -> str:
    """The AVID's ID, and what `archiveIndex.xml` says of the system, a line for each."""
    lines = [contents.package_id]
    index = parse_index(contents.avid, "archiveIndex")
    if index is not None:
        lines += [xmlfiles.text(index, name) for name in ("systemName", "systemPurpose", "systemContent")]
    return "\n".join(line for line in lines if line)


def _generator(created: str) -> Element:
    elements = _E.additionalElements(
        _E.additionalElement(_E.value(f"fd2avid {__version__}"), name="addmlgenerator"),
        _E.additionalElement(_E.value(created), name="addmlgenereradtid"),
    )
    return _E.reference(_E.content(elements))


def _flat_file(file: _FlatFile) -> Element:
    properties = _E.properties(_property("postantal", str(file.row_count)))
    return _E.flatFile(properties, name=file.path, definitionReference=file.table)


def _flat_file_definition(table: Table, names: _AsciiNames, keys: _AddmlKeys) -> Element:
    record = _E.recordDefinition(name=names.table)
    record.append(_E.description("\n".join([table.description, *keys.remarks])))
    if keys.declared:
        record.append(_E.keys(*keys.declared))
    fields = [_field_definition(column, names.fields[column.name]) for column in table.columns]
    record.append(_E.fieldDefinitions(*fields))
    original_name = _E.description(f"Ursprungligt namn: {bare(table.name)}")
    return _E.flatFileDefinition(
        original_name, _E.recordDefinitions(record), name=names.table, typeReference=_FILE_TYPE
    )


def _field_definition(column: Column, name: str) -> Element:
    sql_type = read_type(column.type)
    description = column.description
    if sql_type.xsd in _TIME_FORMATS:
        description += f" (Format: {_TIME_FORMATS[sql_type.xsd]})"
    comment = f"SQL-typ: {column.type}."
    if column.missing:
        comment += f" Koder för saknade värden: {', '.join(column.missing)}"
    field = _E.fieldDefinition(
        _E.description(description),
        _E.properties(_property("faltnamnklartext", bare(column.name)), _property("kommentar", comment)),
        name=name,
        typeReference=_FGS_TYPE_OF_XSD_TYPE.get(sql_type.xsd, "string"),
    )
    if sql_type.length:
        # FGS 5.3 has the greatest length in fixedLength, also in a delimited file. ADDML has it in maxLength.
        field.append(_E.fixedLength(str(sql_type.length)))
        field.append(_E.maxLength(str(sql_type.length)))
    if not column.nullable:
        field.append(_E.notNull())
    return field


def _structure_types() -> Element:
    """The layout that `delimited.py` writes, and the four data types."""
    file_type = _E.flatFileType(
        _E.description("Ingen rubrikrad. Citattecken i ett värde dubbleras, enligt RFC 4180."),
        _E.charset("UTF-8"),
        _E.delimFileFormat(_E.recordSeparator("CR+LF"), _E.fieldSeparatingChar(";"), _E.quotingChar('"')),
        name=_FILE_TYPE,
    )
    return _E.structureTypes(_E.flatFileTypes(file_type), _E.fieldTypes(*map(_field_type, _FGS_TYPES)))


def _field_type(name: str) -> Element:
    field_type = _E.fieldType(_E.dataType(name), name=name)
    if name in _TIME_FORMATS:
        field_type.append(_E.fieldFormat(_TIME_FORMATS[name]))
    field_type.append(_E.nullValues(_E.nullValue("")))
    return field_type


def _property(name: str, value: str) -> Element:
    return _E.property(_E.value(value), name=name)


def _describe_keys(table: Table, names: Mapping[str, _AsciiNames], file: str, findings: Findings) -> _AddmlKeys:
    """The table's keys in ADDML. Each that cannot be declared is also a finding about `file`."""
    keys = _AddmlKeys(declared=[], remarks=[])
    fields_in_a_key: set[str] = set()
    primary = _key_fields(names[table.name], table.key)
    if not primary.is_sound:
        keys.remarks.append(f"Primärnyckel: {primary.in_words}")
        findings.add(rules.KEY_POINTS_AT_NOTHING, file, key=table.key_name)
    elif primary.fields:
        keys.declared.append(_E.key(_E.primaryKey(), _field_references(primary), name=f"PK_{primary.table}"))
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


def _target_fields(key: ForeignKey, names: Mapping[str, _AsciiNames]) -> _KeyFields:
    target_names = _look_up(key.target, names) or _AsciiNames(table=key.target, fields={})
    return _key_fields(target_names, key.referenced)


def _key_fields(names: _AsciiNames, columns: Sequence[str]) -> _KeyFields:
    """The fields of a key's columns. A column that does not exist keeps the name that the key gives it."""
    found = [_look_up(column, names.fields) for column in columns]
    fields = [field or column for field, column in zip(found, columns, strict=True)]
    has_repeats = len(set(fields)) < len(fields)
    return _KeyFields(names.table, fields, is_sound=all(found) and not has_repeats)


def _look_up(name: str, by_name: Mapping[str, _Named]) -> _Named | None:
    """What a key means by `name`, which it may spell in another case, or without its quotes."""
    if name in by_name:
        return by_name[name]
    spellings = [spelling for spelling in by_name if folded(spelling) == folded(name)]
    return by_name[spellings[0]] if len(spellings) == 1 else None


def _foreign_key(local: _KeyFields, target: _KeyFields, number: int) -> Element:
    record = _E.recordDefinitionReference(_field_references(target), name=target.table)
    flat_file = _E.flatFileDefinitionReference(_E.recordDefinitionReferences(record), name=target.table)
    relation = _E.foreignKey(flat_file, _E.relationType("n:1"))
    return _E.key(relation, _field_references(local), name=f"FK_{local.table}_{number}")


def _field_references(key: _KeyFields) -> Element:
    references = [_E.fieldDefinitionReference(name=field) for field in key.fields]
    return _E.fieldDefinitionReferences(*references)
