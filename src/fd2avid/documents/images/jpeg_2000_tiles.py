"""Find bytes that the coded data of a JPEG 2000 tile cannot hold. A decoder takes them for pixels."""

import re
from collections.abc import Iterator
from typing import Any

from fd2avid.documents.damage import Damaged, lost_data

Element = Any
"""jpylyzer's own kind of XML element, whose texts are numbers."""

_START_OF_TILE, _START_OF_DATA = b"\xff\x90", b"\xff\x93"
# In coded data a byte of 255 is followed by one below 0x90, but for the markers that start and end a packet's header.
_MARKER = re.compile(rb"\xff(?:(?P<of_packet>\x91\x00\x04..|\x92)|[\x90-\xff])", re.DOTALL)
_SHORTEST_LOST_RUN = 128


def check_tiles(codestream: bytes, offset: int, properties: Element) -> None:
    """Raise `Damaged` at such bytes. The codestream lies at `offset` in the file, and jpylyzer has accepted it."""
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


def _impossible_run(styles: list[Element], properties: Element) -> int:
    """Arithmetic coding gives no long run of zeros, but each empty packet may be one zero byte."""
    marks_every_packet = all(marked.text for marked in properties.iter("eph"))
    if marks_every_packet:
        return _SHORTEST_LOST_RUN
    size = properties.find("siz")
    layers = max(layer_count.text for layer_count in properties.iter("layers"))
    precincts = max(_precincts(style, size) for style in styles)
    packets: int = layers * precincts * size.findElementText("csiz")
    return _SHORTEST_LOST_RUN + packets


def _precincts(style: Element, size: Element) -> int:
    """At most how many precincts one component of a tile has. Each has a packet in each layer."""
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
