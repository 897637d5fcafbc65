"""Media (4.B): their names, and which of them each table goes on."""

import re
from collections.abc import Mapping
from pathlib import Path

from fd2avid import rules
from fd2avid.findings import Findings

MEDIUM = re.compile(r"(AVID\.[^.]+\.[0-9]+)\.([0-9]{1,9})", re.IGNORECASE)


def medium_name(package_id: str, number: int = 1) -> str:
    return f"{package_id}.{number}"


def media_in(folder: Path, package_id: str) -> list[str]:
    """The names of the package's media in `folder`, by number."""
    matches = (MEDIUM.fullmatch(path.name) for path in folder.glob(f"{package_id}.*"))
    return [m[0] for m in sorted((m for m in matches if m and m[1] == package_id), key=lambda m: (int(m[2]), m[0]))]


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
