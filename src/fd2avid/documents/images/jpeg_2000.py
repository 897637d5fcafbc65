"""A JPEG 2000 file follows Part 1, is whole, and can be decoded (5.E.1)."""

import io
import re
import struct
from collections.abc import Iterator
from typing import Any

from fd2avid.documents.damage import Damaged, SizedFile, boxes, inner_boxes, lost_data
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model import limits
from fd2avid.storage.requirements import require_memory

_Element = Any
"""jpylyzer's own kind of XML element, whose texts are numbers."""

_START_OF_TILE, _START_OF_DATA = b"\xff\x90", b"\xff\x93"
# In coded data a byte of 255 is followed by one below 0x90, but for the markers that start and end a packet's header.
_MARKER = re.compile(rb"\xff(?:(?P<of_packet>\x91\x00\x04..|\x92)|[\x90-\xff])", re.DOTALL)
_SHORTEST_LOST_RUN = 128

# jpylyzer prints a warning on any other box, and the standard tells a reader to skip those.
_KNOWN_BOXES = {
    None: {b"jP  ", b"ftyp", b"jp2h", b"jp2c", b"xml ", b"uuid", b"uinf"},
    b"jp2h": {b"ihdr", b"bpcc", b"colr", b"pclr", b"cmap", b"cdef", b"res "},
    b"res ": {b"resc", b"resd"},
    b"uinf": {b"ulst", b"url "},
}
_OPTIONS = {"validationFormat": "jp2", "verboseFlag": False, "nullxmlFlag": True, "packetmarkersFlag": False}
_BYTES_TO_DECODE_A_SAMPLE = 8
_METADATA = ("xmlBox", "uuidBox", "uuidInfoBox")
_TEST_OF_A_SKIPPED_BOX = "containsIntellectualPropertyBox"
_DAMAGE_BY_TEST = {
    "foundSIZMarker": "its headers are broken",
    "foundEOCMarker": "the image data is cut short",
    "foundExpectedNumberOfTiles": "tiles are missing",
    "foundExpectedNumberOfTileParts": "parts of tiles are missing",
    "foundNextTilePartOrEOC": "a tile does not end where it says",
}


def check_jpeg_2000(file: SizedFile, path: str, findings: Findings) -> None:
    """Validate with jpylyzer, which does not decode, and then decode with Pillow, which overlooks missing tiles."""
    try:
        outermost = list(boxes(file))
        codestream = next((box for box in outermost if box.kind == b"jp2c"), None)
        if codestream is None:
            raise Damaged("the file has no image data")
        known_boxes = _known_boxes([(box.kind, box.content(file)) for box in outermost])
        report = _validate(known_boxes)
        if not _check_report(report, path, findings):
            return
        properties = report.characteristics.find("contiguousCodestreamBox")
        content = codestream.content(file)
        _check_tiles(content, codestream.content_start, properties)
        if not _decode(content, properties.find("siz")):
            findings.add(rules.PAGE_NOT_DECODED, path)
    except Damaged as damage:
        findings.add(rules.UNREADABLE_IMAGE, path, page=1, reason=damage)


def _known_boxes(all_boxes: list[tuple[bytes, bytes]], parent: bytes | None = None) -> bytes:
    """The boxes, each given as its kind and content, written out again without those that jpylyzer does not know."""
    pieces = []
    for kind, content in all_boxes:
        if kind in _KNOWN_BOXES[parent]:
            holds_boxes = kind in _KNOWN_BOXES
            kept = _known_boxes(inner_boxes(content), kind) if holds_boxes else content
            long_header = struct.pack(">I4sQ", 1, kind, 16 + len(kept))
            pieces += [long_header, kept]
    return b"".join(pieces)


def _validate(content: bytes) -> Any:
    # jpylyzer's entry point takes only a path, which a zip file's member does not have.
    from jpylyzer.boxvalidator import BoxValidator

    try:
        return BoxValidator(_OPTIONS, "JP2", content).validate()
    except MemoryError:
        raise
    except Exception:  # It computes with what a broken header leaves undefined.
        raise Damaged("its headers are broken") from None


def _check_report(report: Any, path: str, findings: Findings) -> bool:
    """Report the tests that failed, and say whether the image is of Part 1."""
    failed = []
    for part in report.tests:
        names = [test.tag for test in part.iter() if test.text is False and test.tag != _TEST_OF_A_SKIPPED_BOX]
        if part.tag in _METADATA:
            findings.add(rules.FLAW_BESIDE_PIXELS, path, reason=f"{part.tag} fails {', '.join(names)}")
        else:
            failed += names
    for name, reason in _DAMAGE_BY_TEST.items():
        if name in failed:
            raise Damaged(reason)
    if failed:
        findings.add(rules.JPEG_NOT_PART_ONE, path, tests=", ".join(dict.fromkeys(failed)))
    return not failed


def _decode(codestream: bytes, size: _Element) -> bool:
    """Decode, and say whether it could be tried. The bare codestream spares Pillow palettes and colour spaces."""
    from PIL.Jpeg2KImagePlugin import Jpeg2KImageFile

    width = size.findElementText("xsiz") - size.findElementText("xOsiz")
    height = size.findElementText("ysiz") - size.findElementText("yOsiz")
    channels = size.findElementText("csiz")
    if width * height > limits.PAGE_PIXELS or channels > 4:
        return False
    try:
        Jpeg2KImageFile(io.BytesIO(codestream)).load()
    except MemoryError:
        raise
    except Exception as error:  # Pillow tells of damage by many kinds of exception.
        require_memory(width * height * channels * _BYTES_TO_DECODE_A_SAMPLE)
        is_subsampled = max(size.findAllText("xRsiz") + size.findAllText("yRsiz")) > 1
        if is_subsampled or max(size.findAllText("ssizDepth")) > 16:  # Pillow knows only some of these.
            return False
        raise Damaged(str(error).strip().rstrip(".") or type(error).__name__) from None
    return True


def _check_tiles(codestream: bytes, offset: int, properties: _Element) -> None:
    """Raise `Damaged` at bytes that a tile's coded data cannot hold, and that a decoder would take for pixels.

    The codestream lies at `offset` in the file, and jpylyzer has accepted it.
    """
    styles = properties.findall(".//cod") + properties.findall(".//coc")
    if any(style.findElementText("codingBypass") for style in styles):  # Raw bits can be anything.
        return
    zeros = bytes(min(_impossible_run(styles, properties), len(codestream)))
    for data in _coded_data(codestream):
        run = codestream.find(zeros, data.start, data.stop)
        if run >= 0:
            raise lost_data(offset + run)
        for marker in _MARKER.finditer(codestream, data.start, data.stop):
            if not marker["of_packet"]:
                raise Damaged(f"what stands at byte {offset + marker.start()} is no image data")


def _coded_data(codestream: bytes) -> Iterator[range]:
    """Where each part of a tile has its packets."""
    last_marker = len(codestream) - 2
    start = _find_marker(codestream, _START_OF_TILE, 2)
    while codestream.startswith(_START_OF_TILE, start):
        length = int.from_bytes(codestream[start + 6 : start + 10])
        end = start + length if length else last_marker
        yield range(_find_marker(codestream, _START_OF_DATA, start) + 2, end)
        start = end


def _find_marker(codestream: bytes, marker: bytes, place: int) -> int:
    while place < len(codestream) and not codestream.startswith(marker, place):
        place += 2 + int.from_bytes(codestream[place + 2 : place + 4])
    return place


def _impossible_run(styles: list[_Element], properties: _Element) -> int:
    """The length of a run of zeros that must be a loss. Arithmetic coding gives none, but an empty packet may be 0."""
    marks_every_packet = all(marked.text for marked in properties.iter("eph"))
    if marks_every_packet:
        return _SHORTEST_LOST_RUN
    size = properties.find("siz")
    layers = max(layer_count.text for layer_count in properties.iter("layers"))
    precincts = max(_precincts(style, size) for style in styles)
    packets: int = layers * precincts * size.findElementText("csiz")
    return _SHORTEST_LOST_RUN + packets


def _precincts(style: _Element, size: _Element) -> int:
    """The most precincts that one component of a tile can have. Each has a packet in each layer."""
    tile_width = min(size.findElementText("xTsiz"), size.findElementText("xsiz"))
    tile_height = min(size.findElementText("yTsiz"), size.findElementText("ysiz"))
    levels = style.findElementText("levels")
    default = [2**15] * (levels + 1)
    widths = style.findAllText("precinctSizeX") or default
    heights = style.findAllText("precinctSizeY") or default
    total = 0
    for resolution, (width, height) in enumerate(zip(widths, heights, strict=False)):
        scale = 2 ** (levels - resolution)
        total += (tile_width // (scale * width) + 2) * (tile_height // (scale * height) + 2)
    return total
