"""The schemas of Order 1007 of 2010, which Order 128 replaced. An AVID that was made under it still carries them."""

import re
from typing import NamedTuple

from lxml import etree

from fd2avid.order import xmlfiles
from fd2avid.order.schemas import sets
from fd2avid.order.schemas.sets import SchemaSet


class Edition(NamedTuple):
    """One of the archive's files."""

    md5: str
    version: tuple[int, ...]
    """The `version` of its root element."""


OLDER = {
    "archiveIndex.xsd": Edition("173A55066BF25975EB2D4E3770A65EA5", (0, 9, 5)),
    "contextDocumentationIndex.xsd": Edition("198D67E3D8A8515B4A0AEE5320E7926C", (0, 9, 4)),
    "docIndex.xsd": Edition("C4EFBB6AF4339F242E974FE0256EF6FB", (0, 8, 2)),
    "fileIndex.xsd": Edition("BC828D70D073029CE8C5FDBC6651C4F3", (0, 9, 5)),
}
"""The files that Order 128 has changed, as they were in 2016."""
_UNCHANGED_VERSIONS = {"tableIndex.xsd": (0, 9, 3)}
_ADDED_TO_THE_ARCHIVE_INDEX = {
    *("documentPeriodStart", "documentPeriodEnd", "archiveTypeClosedFiles", "documentsDisposal"),
    *("containsGeodata", "containsResearchData", "researchSIP"),
}
_VERSION = re.compile(r"[0-9]{1,4}(\.[0-9]{1,4}){1,3}")  # 0.9.5


def is_older_set(schemas: SchemaSet) -> bool:
    """Whether some file is known to be of Order 1007 alone, and none to be of Order 128 alone."""
    if "researchIndex.xsd" in schemas.files:
        return False
    changed = [name for name in OLDER if name in schemas.files]
    if any(name not in schemas.unknown or schemas.is_stand_in(name) for name in changed):
        return False
    return any(is_known(schemas, name) for name in changed)


def is_known(schemas: SchemaSet, name: str) -> bool:
    """Whether the file is the archive's own for Order 1007."""
    md5 = OLDER[name].md5 if name in OLDER else sets.OFFICIAL[name]
    return schemas.checksums[name] == md5


def claims_earlier_edition(schemas: SchemaSet, name: str) -> bool:
    """Whether the file says that it is from before the edition that is known here."""
    known_version = OLDER[name].version if name in OLDER else _UNCHANGED_VERSIONS.get(name)
    root = schemas.root_of(name)
    version = "" if root is None else root.get("version", "")
    if known_version is None or not _VERSION.fullmatch(version):
        return False
    return tuple(map(int, version.split("."))) < known_version


def made_from(present: SchemaSet) -> dict[str, bytes]:
    """The files of a set for Order 128, made fit for an older AVID. Only `archiveIndex.xsd` demands more now."""
    root = xmlfiles.parse(present.files["archiveIndex.xsd"], "archiveIndex.xsd")
    for parent in list(root.iter()):
        for element in parent.findall(f"{{{xmlfiles.XSD}}}element"):
            if element.get("name") in _ADDED_TO_THE_ARCHIVE_INDEX:
                parent.remove(element)
    return {**present.files, "archiveIndex.xsd": etree.tostring(root)}
