"""The folder `Schemas` (4.F), and which schemas to validate the index files against.

The schemas that the AVID has in that folder are called *carried*. Those *in use* are the ones that fd2avid was given.
The *older order* is Order 1007 of 2010, which Order 128 replaced. An AVID that was made under it carries its schemas.
"""

import re
from codecs import BOM_UTF8
from typing import NamedTuple

from lxml import etree

from fd2avid.avid.package import Avid
from fd2avid.documents.formats import check_starts_as_xml
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order import xmlfiles
from fd2avid.order.schemas import NAMES, OFFICIAL, W3C, SchemaSet, stand_ins
from fd2avid.storage.sink import md5
from fd2avid.storage.source import Entry

_STANDARD = "Schemas/standard"
LOCAL_SCHEMAS = "Schemas/localShared"
"""Where the schemas of GML files may be (4.F.4)."""
_LOCAL_SCHEMA = re.compile(r"localSchema(?P<number>[1-9][0-9]{0,11})\.(xsd|XSD)")  # 4.G.7.a
_NOT_FOR_GEODATA = re.compile(r"(\w+Index|(table)?[0-9]+)\.xsd", re.IGNORECASE)
"""Names that `fileIndex.xsd` allows, since they are right in other folders."""


class _Edition(NamedTuple):
    """One edition of one of the archive's schemas."""

    md5: str
    version: tuple[int, ...]
    """The `version` of its root element."""


OLDER_EDITIONS = {
    "archiveIndex.xsd": _Edition("173A55066BF25975EB2D4E3770A65EA5", (0, 9, 5)),
    "contextDocumentationIndex.xsd": _Edition("198D67E3D8A8515B4A0AEE5320E7926C", (0, 9, 4)),
    "docIndex.xsd": _Edition("C4EFBB6AF4339F242E974FE0256EF6FB", (0, 8, 2)),
    "fileIndex.xsd": _Edition("BC828D70D073029CE8C5FDBC6651C4F3", (0, 9, 5)),
}
"""The schemas of Order 1007 that differ from those of Order 128, as they were in 2016."""
_UNCHANGED_VERSIONS = {"tableIndex.xsd": (0, 9, 3)}
_W3C_VERSION = "1.0"
_WORD_OF_ORDER_128 = {
    "archiveIndex.xsd": b"researchSIP",
    "contextDocumentationIndex.xsd": b"researchInformation",
    "fileIndex.xsd": b"researchIndex",
}
"""The files that tell the two orders apart, each with a word that no edition for Order 1007 has."""
_ADDED_TO_THE_ARCHIVE_INDEX = {
    *("documentPeriodStart", "documentPeriodEnd", "archiveTypeClosedFiles", "documentsDisposal"),
    *("containsGeodata", "containsResearchData", "researchSIP"),
}
_VERSION = re.compile(r"[0-9]{1,4}(\.[0-9]{1,4}){1,3}")  # 0.9.5


class ChosenSchemas(NamedTuple):
    """The schemas that an AVID's index files are validated against."""

    schemas: SchemaSet
    is_older_order: bool
    """Whether the AVID was made under Order 1007, which knew nothing of research data."""


def check_schemas(avid: Avid, in_use: SchemaSet, findings: Findings) -> ChosenSchemas:
    """Check the folder `Schemas`, and choose the schemas for the index files."""
    carried = _carried_schemas(avid)
    is_older_order = _is_older_set(carried)
    if "Schemas" in avid.source.listing:
        _check_nothing_is_missing(avid, is_older_order, findings)
        for entry in _foreign_entries(avid, is_older_order):
            findings.add(rules.FOREIGN_SCHEMA, entry.path, name=entry.name)
        _check_local_schemas(avid, findings)
    if is_older_order:
        findings.add(rules.OLDER_ORDER)
        _check_older_checksums(carried, findings)
        return ChosenSchemas(_best_older_schemas(carried, in_use), is_older_order=True)
    _check_checksums(carried, in_use, findings)
    return ChosenSchemas(_best_schemas(carried, in_use), is_older_order=False)


def _carried_schemas(avid: Avid) -> SchemaSet:
    files = {}
    for name in NAMES:
        path = f"{_STANDARD}/{name}"
        if avid.source.is_file(path):
            files[name] = avid.source.read(path)
    return SchemaSet(files, _STANDARD)


def _check_nothing_is_missing(avid: Avid, is_older_order: bool, findings: Findings) -> None:
    if _STANDARD in avid.source.listing:
        wanted = [f"{_STANDARD}/{name}" for name in NAMES if _is_needed(avid, name, is_older_order)]
    else:
        wanted = [_STANDARD]  # A missing folder is one finding, and not one for each file.
    for path in (*wanted, LOCAL_SCHEMAS):
        entry = avid.source.listing.get(path)
        must_be_folder = not path.endswith(".xsd")
        if entry is None or (entry.kind == "folder") != must_be_folder:
            findings.add(rules.MISSING_SCHEMA.under("4.F.1" if must_be_folder else "4.F.2"), path)


def _is_needed(avid: Avid, name: str, is_older_order: bool) -> bool:
    """Whether the AVID must carry a schema. An optional one is needed only where its index file is there."""
    is_optional = name == "researchIndex.xsd" or (is_older_order and name == "docIndex.xsd")
    return not is_optional or avid.source.is_file(f"Indices/{name.replace('.xsd', '.xml')}")


def _foreign_entries(avid: Avid, is_older_order: bool) -> list[Entry]:
    standard_names = (*NAMES, "xlinks.xsd") if is_older_order else NAMES
    foreign = [entry for entry in avid.source.entries("Schemas") if entry.path not in (_STANDARD, LOCAL_SCHEMAS)]
    foreign += [entry for entry in avid.source.entries(_STANDARD) if entry.name not in standard_names]
    # The names of local schemas are held against fileIndex.xsd.
    foreign += [entry for entry in avid.source.entries(LOCAL_SCHEMAS) if not _may_be_schema(entry)]
    return foreign


def _may_be_schema(entry: Entry) -> bool:
    is_named_so = entry.name.lower().endswith(".xsd") and not _NOT_FOR_GEODATA.fullmatch(entry.name)
    return is_named_so and entry.kind != "folder"


def _check_local_schemas(avid: Avid, findings: Findings) -> None:
    for entry in avid.source.entries(LOCAL_SCHEMAS):
        if entry.kind == "file" and _may_be_schema(entry):
            check_starts_as_xml(avid.source, entry.path, "xsd", findings)
    matches = [_LOCAL_SCHEMA.fullmatch(entry.name) for entry in avid.source.entries(LOCAL_SCHEMAS)]
    numbers = sorted(int(match["number"]) for match in matches if match)
    if numbers != list(range(1, len(numbers) + 1)):
        findings.add(rules.LOCAL_SCHEMA_NUMBERS, LOCAL_SCHEMAS)


def _check_checksums(carried: SchemaSet, in_use: SchemaSet, findings: Findings) -> None:
    if carried.kind == "stand-in":
        findings.add(rules.STAND_IN_SCHEMAS, _STANDARD)
    for name in carried.unknown:
        if carried.is_stand_in(name) and carried.root_of(name) is not None:
            continue
        # If the user gave the very same schema, the archive may have revised it.
        may_be_revised = in_use.kind == "unknown" and in_use.files[name] == carried.files[name]
        rule = rules.UNKNOWN_SCHEMA if may_be_revised else rules.ALTERED_SCHEMA
        findings.add(rule, f"{_STANDARD}/{name}", name=name, md5=carried.checksums[name])


def _best_schemas(carried: SchemaSet, in_use: SchemaSet) -> SchemaSet:
    """The carried schemas where they are official, and otherwise those in use."""
    official = {name: data for name, data in carried.files.items() if name not in carried.unknown}
    return SchemaSet({**in_use.files, **official}, in_use.origin)


# The older order


def _is_older_set(schemas: SchemaSet) -> bool:
    """Whether some file is of Order 1007 alone, in any edition, and none is of Order 128 alone.

    `docIndex.xsd` shows neither. The edition that Order 128 has is from 2016, so older AVIDs carry it too.
    """
    if "researchIndex.xsd" in schemas.files:
        return False
    telling = [name for name in _WORD_OF_ORDER_128 if name in schemas.files]
    unknown = [name for name in telling if not _is_known_as_older(schemas, name)]
    if any(_WORD_OF_ORDER_128[name] in schemas.files[name] for name in unknown):
        return False
    has_a_known_file = len(unknown) < len(telling)
    return has_a_known_file or any(_declares_the_usual_elements(schemas, name) for name in unknown)


def _declares_the_usual_elements(schemas: SchemaSet, name: str) -> bool:
    """Whether the file has most of the elements that the order names, as any edition has and a home-made file lacks."""
    usual = _declared_elements(stand_ins(), name)
    return len(usual & _declared_elements(schemas, name)) > len(usual) / 2


def _declared_elements(schemas: SchemaSet, name: str) -> set[str | None]:
    root = schemas.root_of(name)
    return set() if root is None else {element.get("name") for element in root.iter(f"{{{xmlfiles.XSD}}}element")}


def _check_older_checksums(carried: SchemaSet, findings: Findings) -> None:
    """Report unknown schemas. Not all editions for Order 1007 are known, so what may be one is only a warning."""
    for name in carried.files:
        if not _is_older_edition(carried, name):
            may_be_genuine = _is_known_as_older(carried, name) or _claims_earlier_edition(carried, name)
            rule = rules.UNKNOWN_SCHEMA if may_be_genuine else rules.ALTERED_SCHEMA
            findings.add(rule, f"{_STANDARD}/{name}", name=name, md5=carried.checksums[name])


def _is_older_edition(schemas: SchemaSet, name: str) -> bool:
    """Whether the file is the archive's own for Order 1007, byte for byte."""
    return schemas.checksums[name] in _older_checksums_of(name)


def _is_known_as_older(schemas: SchemaSet, name: str) -> bool:
    """Whether the file is the archive's own for Order 1007, but for its line ends and any byte order mark."""
    lines = re.split(rb"\r*\n|\r", schemas.files[name].removeprefix(BOM_UTF8).rstrip(b"\r\n"))
    spellings = (
        mark + line_end.join(lines) + last_end
        for mark in (b"", BOM_UTF8)
        for line_end in (b"\r\n", b"\n")
        for last_end in (line_end, b"")
    )
    known = _older_checksums_of(name)
    return _is_older_edition(schemas, name) or any(md5(spelling).hexdigest().upper() in known for spelling in spellings)


def _older_checksums_of(name: str) -> set[str]:
    """The MD5 of each known edition of a file for Order 1007."""
    checksums = {OLDER_EDITIONS[name].md5} if name in OLDER_EDITIONS else set()
    if name not in _WORD_OF_ORDER_128:
        checksums.add(OFFICIAL[name])
    return checksums


def _claims_earlier_edition(schemas: SchemaSet, name: str) -> bool:
    """Whether the file says that it is from before the edition that is known here."""
    root = schemas.root_of(name)
    if root is None:
        return False
    version = root.get("version", "").strip()
    if name == W3C:  # Its editions have no numbers that can be compared.
        return root.get("targetNamespace") == xmlfiles.XSD and version != _W3C_VERSION
    known_version = OLDER_EDITIONS[name].version if name in OLDER_EDITIONS else _UNCHANGED_VERSIONS[name]
    return bool(_VERSION.fullmatch(version)) and tuple(map(int, version.split("."))) < known_version


def _best_older_schemas(carried: SchemaSet, in_use: SchemaSet) -> SchemaSet:
    """The carried schemas that are known. An unknown one is never used: that of Order 128 takes its place."""
    known = {name: data for name, data in carried.files.items() if _is_known_as_older(carried, name)}
    return SchemaSet({**_adapted_to_older_order(in_use), **known}, in_use.origin)


def _adapted_to_older_order(in_use: SchemaSet) -> dict[str, bytes]:
    """The files of a set for Order 128, made fit for an older AVID. Only its `archiveIndex.xsd` demands more."""
    root = xmlfiles.parse(in_use.files["archiveIndex.xsd"], "archiveIndex.xsd")
    for parent in list(root.iter()):
        for element in parent.findall(f"{{{xmlfiles.XSD}}}element"):
            if element.get("name") in _ADDED_TO_THE_ARCHIVE_INDEX:
                parent.remove(element)
    return {**in_use.files, "archiveIndex.xsd": etree.tostring(root)}
