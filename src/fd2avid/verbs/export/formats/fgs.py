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
from fd2avid.avid.index_reader import parse_index
from fd2avid.avid.types import read_type
from fd2avid.findings import rules
from fd2avid.findings.errors import CannotRun
from fd2avid.model.table import Column, Table
from fd2avid.order import xmlfiles
from fd2avid.order.sql import Names, bare, folded
from fd2avid.order.xmlfiles import Element
from fd2avid.verbs.export.delimited import write_rows
from fd2avid.verbs.export.job import DEVICES, Job

_NAMESPACE = "http://www.arkivverket.no/standarder/addml"
E = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})

_LETTERS = {
    "å": "aa",
    "ä": "ae",
    "ö": "oe",
    "ü": "ue",
    "æ": "ae",
    "ø": "oe",
    "}": "aa",
    "{": "ae",
    "|": "oe",
    "~": "ue",
}
_CAPITALS = {"]": "AA", "[": "AE", "\\": "OE", "^": "UE"} | {
    a.upper(): b.upper() for a, b in _LETTERS.items() if a.isalpha()
}
_ASCII = str.maketrans(_LETTERS | _CAPITALS)
# FGS has four data types. Whatever else is a string, and the field's description gives its format.
_TYPES = {"integer": "integer", "decimal": "float", "float": "float", "double": "float", "date": "date"}
_FORMATS = {"date": "YYYY-MM-DD", "time": "hh:mm:ss", "dateTime": "YYYY-MM-DDThh:mm:ss", "duration": "ISO 8601"}
_Naming = dict[str, tuple[str, dict[str, str]]]
"""By table: its ASCII name, and those of its columns."""
_T = TypeVar("_T")


class _Keys(NamedTuple):
    declared: list[Element]
    remarks: list[str]
    """The keys that ADDML cannot declare, in words."""


class _KeyFields(NamedTuple):
    names: list[str]
    is_sound: bool
    """Whether each of them exists, and is named once."""


def write(job: Job) -> None:
    created = _now()
    job.findings.add(rules.TABLES_ONLY)
    tables = _ascii((table.name for table in job.tables), None, job, DEVICES)
    naming = {t.name: (tables[t.name], _ascii((c.name for c in t.columns), job.file(t), job)) for t in job.tables}
    files = []
    for table in job.tables:
        name = tables[table.name]
        with job.sink.stream(f"content/{name}.txt") as out:
            count = write_rows(job, table, len(table.columns), out)
        files.append(
            E.flatFile(_properties(postantal=str(count)), name=f"content/{name}.txt", definitionReference=name)
        )
    generated = {"addmlgenerator": f"fd2avid {__version__}", "addmlgenereradtid": created}
    elements = E.additionalElements(*(E.additionalElement(E.value(v), name=name) for name, v in generated.items()))
    definitions = E.flatFileDefinitions(*(_definition(job, table, naming) for table in job.tables))
    data_set = E.dataset(
        E.description(_description(job)),
        E.reference(E.content(elements)),
        E.flatFiles(*files, definitions, _structure()),
    )
    document = etree.tostring(E.addml(data_set, name=job.id), xml_declaration=True, encoding="UTF-8", pretty_print=True)
    job.sink.write("addml.xml", document)


def _now() -> str:
    fixed = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return (datetime.fromtimestamp(int(fixed), UTC) if fixed else datetime.now(UTC)).strftime("%Y-%m-%d %H:%M:%S")
    except (ValueError, OverflowError, OSError):
        raise CannotRun(f"SOURCE_DATE_EPOCH is '{fixed}', not a number of seconds since 1970.") from None


def _ascii(names: Iterable[str], file: str | None, job: Job, reserved: Iterable[str] = ()) -> dict[str, str]:
    """Names that are ASCII already never yield to those that are made so."""
    used, result = Names(reserved), {}
    for name in sorted(names, key=lambda name: not re.fullmatch(r"\w+", bare(name), re.ASCII)):
        letters = unicodedata.normalize("NFKD", unicodedata.normalize("NFC", bare(name)).translate(_ASCII))
        result[name] = used.claim(re.sub(r"\W", "_", re.sub("[\u0300-\u036f]", "", letters), flags=re.ASCII) or "_")
        if result[name] != bare(name):
            job.findings.add(rules.NAME_MADE_ASCII, file, name=bare(name), new=result[name])
    return result


def _description(job: Job) -> str:
    index = parse_index(job.avid, "archiveIndex")
    parts = (
        ()
        if index is None
        else (xmlfiles.text(index, name) for name in ("systemName", "systemPurpose", "systemContent"))
    )
    return "\n".join([job.id, *filter(None, parts)])


def _properties(**values: str) -> Element:
    return E.properties(*(E.property(E.value(value), name=name) for name, value in values.items()))


def _fields(names: Iterable[str]) -> Element:
    return E.fieldDefinitionReferences(*(E.fieldDefinitionReference(name=name) for name in names))


def _definition(job: Job, table: Table, naming: _Naming) -> Element:
    name, fields = naming[table.name]
    keys, remarks = _keys(job, table, naming)
    record = E.recordDefinition(
        E.description("\n".join([table.description, *remarks])),
        *([E.keys(*keys)] if keys else []),
        E.fieldDefinitions(*(_field(column, fields[column.name]) for column in table.columns)),
        name=name,
    )
    original = E.description(f"Ursprungligt namn: {bare(table.name)}")
    return E.flatFileDefinition(original, E.recordDefinitions(record), name=name, typeReference="delimited")


def _keys(job: Job, table: Table, naming: _Naming) -> _Keys:
    name, fields = naming[table.name]
    keys = _Keys([], [])
    primary = _look_up(table.key, fields)
    if not primary.is_sound:
        keys.remarks.append(f"Primärnyckel: {name}({', '.join(primary.names)})")
        job.findings.add(rules.KEY_POINTS_AT_NOTHING, job.file(table), key=table.key_name)
    elif primary.names:
        keys.declared.append(E.key(E.primaryKey(), _fields(primary.names), name=f"PK_{name}"))
    in_a_key = set(primary.names if primary.is_sound else ())
    for number, foreign in enumerate(table.foreign_keys, 1):
        target, target_fields = _named(foreign.target, naming) or (foreign.target, {})
        own = _look_up(foreign.columns, fields)
        other = _look_up(foreign.referenced, target_fields)
        is_sound = own.is_sound and other.is_sound and 0 < len(own.names) == len(other.names)
        if is_sound and in_a_key.isdisjoint(own.names):
            in_a_key.update(own.names)
            record = E.recordDefinitionReferences(E.recordDefinitionReference(_fields(other.names), name=target))
            relation = E.foreignKey(E.flatFileDefinitionReference(record, name=target), E.relationType("n:1"))
            keys.declared.append(E.key(relation, _fields(own.names), name=f"FK_{name}_{number}"))
            continue
        keys.remarks.append(f"Främmande nyckel: {name}({', '.join(own.names)}) -> {target}({', '.join(other.names)})")
        rule = rules.RELATION_IN_DESCRIPTION if is_sound else rules.KEY_POINTS_AT_NOTHING
        job.findings.add(rule, job.file(table), key=foreign.name)
    return keys


def _look_up(columns: Sequence[str], fields: Mapping[str, str]) -> _KeyFields:
    found = [_named(column, fields) for column in columns]
    names = [field or column for field, column in zip(found, columns, strict=True)]
    return _KeyFields(names, is_sound=all(found) and len(set(names)) == len(names))


def _named(name: str, by_name: Mapping[str, _T]) -> _T | None:
    """A key may spell a name in another case, or without its quotes."""
    if name in by_name:
        return by_name[name]
    matches = [found for other, found in by_name.items() if folded(other) == folded(name)]
    return matches[0] if len(matches) == 1 else None


def _field(column: Column, name: str) -> Element:
    kind, length = read_type(column.type)
    remark = f"SQL-typ: {column.type}." + (
        f" Koder för saknade värden: {', '.join(column.missing)}" if column.missing else ""
    )
    return E.fieldDefinition(
        E.description(column.description + (f" (Format: {_FORMATS[kind]})" if kind in _FORMATS else "")),
        _properties(faltnamnklartext=bare(column.name), kommentar=remark),
        # FGS 5.3 has the greatest length in fixedLength, also in a delimited file. ADDML has it in maxLength.
        *([E.fixedLength(str(length)), E.maxLength(str(length))] if length else []),
        *([] if column.nullable else [E.notNull()]),
        name=name,
        typeReference=_TYPES.get(kind, "string"),
    )


def _structure() -> Element:
    layout = E.delimFileFormat(E.recordSeparator("CR+LF"), E.fieldSeparatingChar(";"), E.quotingChar('"'))
    how = E.description("Ingen rubrikrad. Citattecken i ett värde dubbleras, enligt RFC 4180.")
    types = [
        E.fieldType(
            E.dataType(name),
            *([E.fieldFormat(_FORMATS[name])] if name in _FORMATS else []),
            E.nullValues(E.nullValue("")),
            name=name,
        )
        for name in ("string", "integer", "float", "date")
    ]
    return E.structureTypes(
        E.flatFileTypes(E.flatFileType(how, E.charset("UTF-8"), layout, name="delimited")), E.fieldTypes(*types)
    )
