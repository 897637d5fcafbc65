"""Media (4.B): their names, and which of them each table goes on."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings

MEDIUM = re.compile(r"(AVID\.[^.]+\.[0-9]+)\.([0-9]{1,9})", re.IGNORECASE)


def medium_name(package_id: str, number: int = 1) -> str:
    return f"{package_id}.{number}"


def media_in(folder: Path, package_id: str) -> list[str]:
    """The names of the package's media in `folder`, by number."""
    return media_by_id(folder, prefix=f"{package_id}.").get(package_id, [])


def media_by_id(folder: Path, prefix: str = "") -> dict[str, list[str]]:
    """The names of each package's media in `folder`, by number. Only names that start with `prefix` are read."""
    try:
        names = [name for name in os.listdir(folder) if name.startswith(prefix)]
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return {}
    media: dict[str, list[str]] = {}
    for match in sorted(filter(None, map(MEDIUM.fullmatch, names)), key=lambda match: (int(match[2]), match[0])):
        media.setdefault(match[1], []).append(match[0])
    return media


def spread(table_sizes: Mapping[str, int], reserved: int, capacity: int, findings: Findings) -> dict[str, int]:
    """The medium of each table folder: the first that has room. `reserved` is what must be on medium 1 (4.B.5.b)."""
    if reserved > capacity:
        findings.add(rules.FITS_NO_MEDIUM, "Indices + Schemas + ContextDocumentation", size=reserved, limit=capacity)
    free, media = [capacity - reserved], {}
    for folder, size in table_sizes.items():
        if size > capacity:
            findings.add(rules.FITS_NO_MEDIUM, folder, size=size, limit=capacity)
            continue
        place = next((place for place, room in enumerate(free) if room >= size), len(free))
        if place == len(free):
            free.append(capacity)
        free[place] -= size
        media[folder] = place + 1
    return media
