"""The schemas of Order 1007 of 2010, which Order 128 replaced. An AVID that was made under it still carries them."""

import re
from codecs import BOM_UTF8
from typing import NamedTuple

from lxml import etree

from fd2avid.order import xmlfiles
from fd2avid.order.schemas import sets
from fd2avid.order.schemas.sets import SchemaSet
from fd2avid.storage.sink import md5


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
"""The files that differ from those of Order 128, as they were in 2016."""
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


def is_older_set(schemas: SchemaSet) -> bool:
    """Whether some file is of Order 1007 alone, in any edition, and none is of Order 128 alone.

    `docIndex.xsd` shows neither. The edition that Order 128 has is from 2016, so older AVIDs carry it too.
    """
    if "researchIndex.xsd" in schemas.files:
        return False
    telling = [name for name in _WORD_OF_ORDER_128 if name in schemas.files]
    unknown = [name for name in telling if not is_known(schemas, name)]
    if any(_WORD_OF_ORDER_128[name] in schemas.files[name] for name in unknown):
        return False
    has_a_known_file = len(unknown) < len(telling)
    return has_a_known_file or any(_declares_the_usual_elements(schemas, name) for name in unknown)


def _declares_the_usual_elements(schemas: SchemaSet, name: str) -> bool:
    """Whether the file has most of the elements that the order names, as any edition has and a home-made file lacks."""
    usual = _declared_elements(sets.stand_ins(), name)
    return len(usual & _declared_elements(schemas, name)) > len(usual) / 2


def _declared_elements(schemas: SchemaSet, name: str) -> set[str | None]:
    root = schemas.root_of(name)
    return set() if root is None else {element.get("name") for element in root.iter(f"{{{xmlfiles.XSD}}}element")}


def is_unchanged(schemas: SchemaSet, name: str) -> bool:
    """Whether the file is the archive's own for Order 1007, byte for byte."""
    return schemas.checksums[name] in _checksums_of(name)


def is_known(schemas: SchemaSet, name: str) -> bool:
    """Whether the file is the archive's own for Order 1007, but for its line ends and any byte order mark."""
    lines = re.split(rb"\r*\n|\r", schemas.files[name].removeprefix(BOM_UTF8).rstrip(b"\r\n"))
    spellings = (
        mark + line_end.join(lines) + last_end
        for mark in (b"", BOM_UTF8)
        for line_end in (b"\r\n", b"\n")
        for last_end in (line_end, b"")
    )
    known = _checksums_of(name)
    return is_unchanged(schemas, name) or any(md5(spelling).hexdigest().upper() in known for spelling in spellings)


def _checksums_of(name: str) -> set[str]:
    """The MD5 of each known edition of a file for Order 1007."""
    checksums = {OLDER[name].md5} if name in OLDER else set()
    if name not in _WORD_OF_ORDER_128:
        checksums.add(sets.OFFICIAL[name])
    return checksums


def claims_earlier_edition(schemas: SchemaSet, name: str) -> bool:
    """Whether the file says that it is from before the edition that is known here."""
    root = schemas.root_of(name)
    if root is None:
        return False
    version = root.get("version", "").strip()
    if name == sets.W3C:  # Its editions have no numbers that can be compared.
        return root.get("targetNamespace") == xmlfiles.XSD and version != _W3C_VERSION
    known_version = OLDER[name].version if name in OLDER else _UNCHANGED_VERSIONS[name]
    return bool(_VERSION.fullmatch(version)) and tuple(map(int, version.split("."))) < known_version


def made_from(present: SchemaSet) -> dict[str, bytes]:
    """The files of a set for Order 128, made fit for an older AVID. Only `archiveIndex.xsd` demands more now."""
    root = xmlfiles.parse(present.files["archiveIndex.xsd"], "archiveIndex.xsd")
    for parent in list(root.iter()):
        for element in parent.findall(f"{{{xmlfiles.XSD}}}element"):
            if element.get("name") in _ADDED_TO_THE_ARCHIVE_INDEX:
                parent.remove(element)
    return {**present.files, "archiveIndex.xsd": etree.tostring(root)}
