"""Titles and the like, which programs put before and after the audio: ID3, APE and Lyrics3."""

import re
import struct

from fd2avid.documents.damage import Extent

_ID3_HEADER = re.compile(rb"ID3[\x02-\x04].(?P<flags>.)(?P<size>[\x00-\x7f]{4})", re.DOTALL)
_ID3_HAS_FOOTER = 0x10
_APE, _APE_HAS_HEADER, _APE_IS_HEADER = b"APETAGEX", 1 << 31, 1 << 29
_ID3_V1_BYTES, _ID3_V1_EXTENSION_BYTES = 128, 227


def tag_length(head: bytes) -> int:
    """The length of the tag that starts with these 32 bytes, or 0."""
    if match := _ID3_HEADER.match(head):
        flags = ord(match["flags"])
        size = match["size"]  # Seven bits in each byte
        length = sum(byte << shift for byte, shift in zip(size, (21, 14, 7, 0), strict=True))
        return length + (20 if flags & _ID3_HAS_FOOTER else 10)
    if head.startswith(_APE) and len(head) >= 32:
        length, flags = struct.unpack_from("<I4xI", head, 12)
        return 32 + length if flags & _APE_IS_HEADER else 32
    return _ID3_V1_BYTES if head.startswith(b"TAG") else 0


def closing_tags_start(extent: Extent) -> int:
    """Where the tags at the file's end start. Some of them can be known only from their last bytes."""
    end = extent.size
    tail = _before(extent, end)
    if tail[-_ID3_V1_BYTES:].startswith(b"TAG"):
        is_extended = tail[:-_ID3_V1_BYTES][-_ID3_V1_EXTENSION_BYTES:].startswith(b"TAG+")
        length = _ID3_V1_BYTES + (_ID3_V1_EXTENSION_BYTES if is_extended else 0)
        end -= length
        tail = tail[:-length]
    for _ in ("APE", "Lyrics3"):
        length = _closing_tag_length(tail)
        if 0 < length <= end:
            end -= length
            tail = _before(extent, end)
    return end


def _before(extent: Extent, end: int) -> bytes:
    length = min(end, 512)
    return extent.read(end - length, length)


def _closing_tag_length(tail: bytes) -> int:
    if len(tail) >= 32 and tail[-32:].startswith(_APE):
        length, flags = struct.unpack_from("<I4xI", tail[-32:], 12)
        return int(length) + (32 if flags & _APE_HAS_HEADER else 0)
    if match := re.fullmatch(rb"(?P<length>[0-9]{6})LYRICS200", tail[-15:]):
        return int(match["length"]) + 15
    return 0
