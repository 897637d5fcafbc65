"""The folder `Schemas` (4.F), and which schemas to validate the index files against.

The schemas that the AVID has in that folder are called *carried*. Those *in use* are the ones that fd2avid was given.
"""

from typing import NamedTuple

from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.schemas.sets import NAMES, SchemaSet
from fd2avid.storage.source import Entry

_STANDARD = "Schemas/standard"
_LOCAL = "Schemas/localShared"


class Standard(NamedTuple):
    """What an AVID is held to."""

    schemas: SchemaSet
    is_older_order: bool
    """Whether it was made under Order 1007, which knew nothing of research data."""


def check_schemas(avid: Avid, in_use: SchemaSet, findings: Findings) -> Standard:
    """Check the folder `Schemas`, and choose the schemas for the index files."""
    carried = _carried_schemas(avid)
    is_older_order = _is_of_older_order(carried)
    if "Schemas" in avid.source.listing:
        _check_nothing_is_missing(avid, is_older_order, findings)
        for entry in _foreign_entries(avid, is_older_order):
            findings.add(rules.FOREIGN_SCHEMA, entry.path, name=entry.name)
    if is_older_order:
        findings.add(rules.OLDER_ORDER)
        return Standard(carried, is_older_order=True)
    _check_checksums(carried, in_use, findings)
    return Standard(_best_schemas(carried, in_use), is_older_order=False)


def _carried_schemas(avid: Avid) -> SchemaSet:
    files = {}
    for name in NAMES:
        path = f"{_STANDARD}/{name}"
        if avid.source.is_file(path):
            files[name] = avid.source.read(path)
    return SchemaSet(files, _STANDARD)


def _is_of_older_order(carried: SchemaSet) -> bool:
    if "researchIndex.xsd" in carried.files:
        return False
    archive_schema = carried.files.get("archiveIndex.xsd", b"")
    return b"archiveApproval" in archive_schema and b"researchSIP" not in archive_schema


def _check_nothing_is_missing(avid: Avid, is_older_order: bool, findings: Findings) -> None:
    if _STANDARD in avid.source.listing:
        wanted = [f"{_STANDARD}/{name}" for name in NAMES if _is_needed(avid, name, is_older_order)]
    else:
        wanted = [_STANDARD]  # A missing folder is one finding, and not one for each file.
    for path in (*wanted, _LOCAL):
        entry = avid.source.listing.get(path)
        must_be_folder = not path.endswith(".xsd")
        if entry is None or (entry.kind == "folder") != must_be_folder:
            findings.add(rules.MISSING_SCHEMA, path)


def _is_needed(avid: Avid, name: str, is_older_order: bool) -> bool:
    """An optional schema is needed only where the AVID has its index file."""
    is_optional = name == "researchIndex.xsd" or (is_older_order and name == "docIndex.xsd")
    return not is_optional or avid.source.is_file(f"Indices/{name.replace('.xsd', '.xml')}")


def _foreign_entries(avid: Avid, is_older_order: bool) -> list[Entry]:
    standard_names = (*NAMES, "xlinks.xsd") if is_older_order else NAMES
    foreign = [entry for entry in avid.source.entries("Schemas") if entry.path not in (_STANDARD, _LOCAL)]
    foreign += [entry for entry in avid.source.entries(_STANDARD) if entry.name not in standard_names]
    # The names of local schemas are held against fileIndex.xsd.
    foreign += [entry for entry in avid.source.entries(_LOCAL) if not entry.name.lower().endswith(".xsd")]
    return foreign


def _check_checksums(carried: SchemaSet, in_use: SchemaSet, findings: Findings) -> None:
    if carried.kind == "stand-in":
        findings.add(rules.STAND_IN_SCHEMAS, _STANDARD)
        return
    for name in carried.unknown:
        if carried.is_stand_in(name):
            continue
        # If the user gave the very same schema, the archive may have revised it.
        may_be_revised = in_use.kind == "unknown" and in_use.files[name] == carried.files[name]
        rule = rules.UNKNOWN_SCHEMA if may_be_revised else rules.ALTERED_SCHEMA
        findings.add(rule, f"{_STANDARD}/{name}", name=name, md5=carried.checksums[name])


def _best_schemas(carried: SchemaSet, in_use: SchemaSet) -> SchemaSet:
    """Those in use, except that an official schema in the AVID is better than a stand-in."""
    if in_use.kind != "stand-in":
        return in_use
    official = {name: data for name, data in carried.files.items() if name not in carried.unknown}
    return SchemaSet({**in_use.files, **official}, in_use.origin)
