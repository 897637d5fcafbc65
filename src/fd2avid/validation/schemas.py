"""The folder `Schemas` (4.F), and which schemas to validate the index files against.

The schemas that the AVID has in that folder are called *carried*. Those *in use* are the ones that fd2avid was given.
"""

import re
from typing import NamedTuple

from fd2avid.avid.package import Avid
from fd2avid.documents.formats import check_starts_as_xml
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.schemas import older_order
from fd2avid.order.schemas.sets import NAMES, SchemaSet
from fd2avid.storage.source import Entry

_STANDARD = "Schemas/standard"
LOCAL = "Schemas/localShared"
"""Where the schemas of GML files may be (4.F.4)."""
_LOCAL_SCHEMA = re.compile(r"localSchema(?P<number>[1-9][0-9]{0,11})\.(xsd|XSD)")  # 4.G.7.a
_NOT_FOR_GEODATA = re.compile(r"(\w+Index|(table)?[0-9]+)\.xsd", re.IGNORECASE)
"""Names that `fileIndex.xsd` allows, since they are right in other folders."""


class Standard(NamedTuple):
    """What an AVID is held to."""

    schemas: SchemaSet
    is_older_order: bool
    """Whether it was made under Order 1007, which knew nothing of research data."""


def check_schemas(avid: Avid, in_use: SchemaSet, findings: Findings) -> Standard:
    """Check the folder `Schemas`, and choose the schemas for the index files."""
    carried = _carried_schemas(avid)
    is_older_order = older_order.is_older_set(carried)
    if "Schemas" in avid.source.listing:
        _check_nothing_is_missing(avid, is_older_order, findings)
        for entry in _foreign_entries(avid, is_older_order):
            findings.add(rules.FOREIGN_SCHEMA, entry.path, name=entry.name)
        _check_local_schemas(avid, findings)
    if is_older_order:
        findings.add(rules.OLDER_ORDER)
        _check_older_checksums(carried, findings)
        return Standard(_best_older_schemas(carried, in_use), is_older_order=True)
    _check_checksums(carried, in_use, findings)
    return Standard(_best_schemas(carried, in_use), is_older_order=False)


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
    for path in (*wanted, LOCAL):
        entry = avid.source.listing.get(path)
        must_be_folder = not path.endswith(".xsd")
        if entry is None or (entry.kind == "folder") != must_be_folder:
            findings.add(rules.MISSING_SCHEMA.under("4.F.1" if must_be_folder else "4.F.2"), path)


def _is_needed(avid: Avid, name: str, is_older_order: bool) -> bool:
    """An optional schema is needed only where the AVID has its index file."""
    is_optional = name == "researchIndex.xsd" or (is_older_order and name == "docIndex.xsd")
    return not is_optional or avid.source.is_file(f"Indices/{name.replace('.xsd', '.xml')}")


def _foreign_entries(avid: Avid, is_older_order: bool) -> list[Entry]:
    standard_names = (*NAMES, "xlinks.xsd") if is_older_order else NAMES
    foreign = [entry for entry in avid.source.entries("Schemas") if entry.path not in (_STANDARD, LOCAL)]
    foreign += [entry for entry in avid.source.entries(_STANDARD) if entry.name not in standard_names]
    # The names of local schemas are held against fileIndex.xsd.
    foreign += [entry for entry in avid.source.entries(LOCAL) if not _may_be_schema(entry)]
    return foreign


def _may_be_schema(entry: Entry) -> bool:
    is_named_so = entry.name.lower().endswith(".xsd") and not _NOT_FOR_GEODATA.fullmatch(entry.name)
    return is_named_so and entry.kind != "folder"


def _check_local_schemas(avid: Avid, findings: Findings) -> None:
    for entry in avid.source.entries(LOCAL):
        if entry.kind == "file" and _may_be_schema(entry):
            check_starts_as_xml(avid.source, entry.path, "xsd", findings)
    matches = [_LOCAL_SCHEMA.fullmatch(entry.name) for entry in avid.source.entries(LOCAL)]
    numbers = sorted(int(match["number"]) for match in matches if match)
    if numbers != list(range(1, len(numbers) + 1)):
        findings.add(rules.LOCAL_SCHEMA_NUMBERS, LOCAL)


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


def _check_older_checksums(carried: SchemaSet, findings: Findings) -> None:
    """Not all the files that the archive gave out under Order 1007 are known, so what may be one is only a warning."""
    for name in carried.files:
        if not older_order.is_unchanged(carried, name):
            may_be_genuine = older_order.is_known(carried, name) or older_order.claims_earlier_edition(carried, name)
            rule = rules.UNKNOWN_SCHEMA if may_be_genuine else rules.ALTERED_SCHEMA
            findings.add(rule, f"{_STANDARD}/{name}", name=name, md5=carried.checksums[name])


def _best_schemas(carried: SchemaSet, in_use: SchemaSet) -> SchemaSet:
    """The AVID's own where they are official, and otherwise those in use."""
    official = {name: data for name, data in carried.files.items() if name not in carried.unknown}
    return SchemaSet({**in_use.files, **official}, in_use.origin)


def _best_older_schemas(carried: SchemaSet, in_use: SchemaSet) -> SchemaSet:
    """The AVID's own where they are known. One that is not is never used: that of Order 128 takes its place."""
    known = {name: data for name, data in carried.files.items() if older_order.is_known(carried, name)}
    return SchemaSet({**older_order.made_from(in_use), **known}, in_use.origin)
