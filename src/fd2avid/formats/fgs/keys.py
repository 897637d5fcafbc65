"""A table's keys in ADDML, which lets a field be in only one key. What cannot be declared is said in words."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeVar

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.fgs.elements import E
from fd2avid.formats.fgs.names import AsciiNames
from fd2avid.model.table import ForeignKey, Table
from fd2avid.order.sql import folded
from fd2avid.order.xmlfiles import Element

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
