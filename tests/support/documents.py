"""Made-up pages and sound, and ways to damage them."""

import io
import random
import struct
import zipfile
from pathlib import Path
from typing import Any

from PIL import Image, ImageDraw

from fd2avid.documents.formats import check_format
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Finding
from fd2avid.storage.zipped import Zipped

DOCUMENT = "ContextDocumentation/docCollection1/1/1"
SECTOR = 512


def findings_on(content: bytes, extension: str, folder: Path) -> tuple[Finding, ...]:
    """What is found in one file. It is read from a zip file, which is the harder kind of source."""
    archive = folder / "document.zip"
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr(f"1.{extension}", content)
    source, findings = Zipped(archive), Findings()
    try:
        check_format(source, f"1.{extension}", extension, findings)
    finally:
        source.close()
    return findings.all()


def rules_on(content: bytes, extension: str, folder: Path) -> set[str]:
    return {finding.rule for finding in findings_on(content, extension, folder)}


def overwritten(content: bytes, start: int, new: bytes) -> bytes:
    return (content[:start] + new + content[start + len(new) :])[: len(content)]


def zeroed(content: bytes, start: int, length: int = SECTOR) -> bytes:
    return overwritten(content, start, bytes(length))


def scrambled(content: bytes, start: int) -> bytes:
    return overwritten(content, start, random.Random(1).randbytes(SECTOR))


def letter(mode: str = "1") -> Image.Image:
    image = Image.new("L", (603, 400), "white")
    for line in range(24):
        ImageDraw.Draw(image).text((12, 8 + 16 * line), f"Kære deltager nummer {line * 37}, tak for svaret. " * 2)
    return image.convert(mode, dither=Image.Dither.NONE)


def saved(image: Image.Image, kind: str, **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def group_4_strip() -> bytes:
    """The compressed pixels of `letter`."""
    content = saved(letter(), "TIFF", compression="group4")
    tags = Image.open(io.BytesIO(content)).tag_v2
    (start,), (length,) = tags[273], tags[279]
    return content[start : start + length]


def tiff(strip: bytes, changes: dict[int, Any] | None = None, order: str = "<") -> bytes:
    """A page like `letter` in one strip. A change is a number, (type, count, value), or None to drop the tag."""
    tags = {256: 603, 257: 400, 259: 4, 262: 1, 273: 8, 279: len(strip)} | (changes or {})
    entries = [
        struct.pack(f"{order}HHII", tag, *(value if isinstance(value, tuple) else (4, 1, value)))
        for tag, value in sorted(tags.items())
        if value is not None
    ]
    header = (b"II*\0" if order == "<" else b"MM\0*") + struct.pack(f"{order}I", 8 + len(strip))
    return header + strip + struct.pack(f"{order}H", len(entries)) + b"".join(entries) + bytes(4)


def box(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I4s", 8 + len(content), kind) + content
