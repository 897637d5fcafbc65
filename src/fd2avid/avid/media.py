"""Media (4.B): their names, and which of them each table goes on.

A medium is one of the folders that an AVID is delivered in. `AVID.SA.18999.2` is the second of `AVID.SA.18999`.
"""

import os
import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings

MEDIUM = re.compile(r"(?P<package_id>AVID\.[^.]+\.[0-9]+)\.(?P<number>[0-9]{1,9})", re.IGNORECASE)
"""The pattern of whatever can be taken for a medium's name. `validate` is stricter."""
SET_ASIDE = "set-aside"
"""The folder beside the media in which a batch keeps the AVIDs that it has replaced but could not make again."""


def medium_name(package_id: str, number: int = 1) -> str:
    return f"{package_id}.{number}"


def medium_number(name: str) -> int:
    """The number that ends a medium's name. A folder that is not named as a medium is taken for the first."""
    match = MEDIUM.fullmatch(name)
    return int(match["number"]) if match else 1


def composed(name: str) -> str:
    """The name with Å as one character. A Mac may store it as A and a ring, and both spell the same name."""
    return unicodedata.normalize("NFC", name)


def media_in(folder: Path, package_id: str) -> list[str]:
    """The names of the package's media in `folder`, by number."""
    return media_by_id(folder, prefix=f"{package_id}.").get(package_id, [])


def media_by_id(folder: Path, prefix: str = "") -> dict[str, list[str]]:
    """The names of each package's media in `folder`, by number. Only names that start with `prefix` are read."""
    try:
        names = [name for name in os.listdir(folder) if composed(name).startswith(prefix)]
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return {}
    names_by_id: dict[str, list[str]] = {}
    for name in sorted(names, key=lambda name: (medium_number(name), name)):
        if match := MEDIUM.fullmatch(name):
            names_by_id.setdefault(composed(match["package_id"]), []).append(name)
    return names_by_id


def assign_media(table_sizes: Mapping[str, int], reserved: int, capacity: int, findings: Findings) -> dict[str, int]:
    """The number of each table folder's medium, which is the first that has room.

    Sizes are in bytes. `reserved` is what must be on medium 1 (4.B.5.b), and `capacity` is what a medium holds.
    """
    if reserved > capacity:
        findings.add(rules.FITS_NO_MEDIUM, "Indices + Schemas + ContextDocumentation", size=reserved, limit=capacity)
    room_by_medium = {1: capacity - reserved}
    medium_by_folder = {}
    for folder, size in table_sizes.items():
        if size > capacity:
            findings.add(rules.FITS_NO_MEDIUM, folder, size=size, limit=capacity)
            continue
        medium = 1
        while room_by_medium.setdefault(medium, capacity) < size:
            medium += 1
        room_by_medium[medium] -= size
        medium_by_folder[folder] = medium
    return medium_by_folder
