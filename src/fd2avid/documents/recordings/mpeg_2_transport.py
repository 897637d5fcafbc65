"""An MPEG-2 transport stream: packets of 188 bytes, each of which belongs to one stream (ISO/IEC 13818-1)."""

from collections import defaultdict
from dataclasses import dataclass, field

from fd2avid.documents.damage import Damaged, Extent
from fd2avid.documents.recordings.codings import AAC, AVC, Codings
from fd2avid.documents.recordings.mpeg_2_streams import (
    AUDIO_STREAMS,
    VIDEO_STREAMS,
    VideoStream,
    audio_coding,
    payload_of,
)

_PACKET_BYTES = 188
_SYNC = 0x47
_HAS_ERROR, _STARTS_UNIT = 0x80, 0x40  # Bits of a packet's byte 1
_HAS_ADAPTATION, _HAS_PAYLOAD = 0x20, 0x10  # Of byte 3
_IS_DISCONTINUOUS = 0x80  # Of byte 5, in the adaptation field
_FILLER_STREAM = 0x1FFF
_PROGRAM_MAP = 2
_VIDEO_TYPES = {0x10: "MPEG-4 Visual", 0x1B: AVC, 0x24: "H.265", 0xEA: "VC-1"}
_AUDIO_TYPES = {0x0F: AAC, 0x11: AAC, 0x81: "AC-3", 0x82: "DTS", 0x87: "E-AC-3"}
_PRIVATE_AUDIO = {b"\x0b\x77": "AC-3", b"\x7f\xfe": "DTS"}


@dataclass
class _ElementaryStream:
    counter: int = -1
    video: VideoStream | None = None
    is_known: bool = False
    missing_bytes: int = 0
    """What the latest unit of audio or video still lacks, where it gave its length."""


@dataclass
class _TransportContents:
    streams: defaultdict[int, _ElementaryStream] = field(default_factory=lambda: defaultdict(_ElementaryStream))
    codings: Codings = field(default_factory=Codings)


def read_transport_stream(extent: Extent) -> Codings:
    """What the file holds. Raises `Damaged` unless it is whole."""
    contents = _TransportContents()
    for offset, chunk in extent.chunks(0, extent.size, _PACKET_BYTES * 4096):
        for place in range(0, len(chunk), _PACKET_BYTES):
            _read_packet(chunk[place : place + _PACKET_BYTES], offset + place, contents)
    streams = contents.streams.values()
    if any(stream.missing_bytes > 0 for stream in streams):
        raise Damaged("the file is cut short in its last packets")
    if not contents.codings.video:
        contents.codings.video = {stream.video.finish() for stream in streams if stream.video}
    return contents.codings


def _read_packet(packet: bytes, offset: int, contents: _TransportContents) -> None:
    if packet[0] != _SYNC:
        raise Damaged(f"what stands at byte {offset} is no packet")
    if len(packet) < _PACKET_BYTES:
        raise Damaged(f"the file is cut short in the packet at byte {offset}")
    if packet[1] & _HAS_ERROR:
        raise Damaged(f"the packet at byte {offset} is marked as damaged")
    number = (packet[1] & 0x1F) << 8 | packet[2]
    if number == _FILLER_STREAM or not packet[3] & _HAS_PAYLOAD:
        return
    stream = contents.streams[number]
    adaptation_bytes = 1 + packet[4] if packet[3] & _HAS_ADAPTATION else 0
    payload = packet[4 + adaptation_bytes :]
    counter = packet[3] & 15
    step = (counter - stream.counter) % 16
    stream.counter = counter
    if packet[1] & _STARTS_UNIT:
        # Files that were joined count anew from the start of a unit, so the counter is not held to anything here.
        payload = _start_unit(payload, stream, contents.codings)
    elif step == 0:  # A packet may be sent twice.
        return
    elif step != 1 and stream.is_known and not (adaptation_bytes > 1 and packet[5] & _IS_DISCONTINUOUS):
        raise Damaged(f"packets are missing before byte {offset}")
    else:
        stream.missing_bytes -= len(payload)
    if stream.video:
        stream.video.add(offset + _PACKET_BYTES - len(payload), payload)


def _start_unit(unit: bytes, stream: _ElementaryStream, codings: Codings) -> bytes:
    """Note what kind of stream this is, and return the audio or video after the unit's header."""
    if len(unit) < 9 or not unit.startswith(b"\0\0\1"):
        _read_program_map(unit, codings)
        return b""
    stream.missing_bytes = 6 + int.from_bytes(unit[4:6]) - len(unit)
    payload = payload_of(unit)
    if not stream.is_known:
        stream.is_known = True
        kind = unit[3]
        if kind in VIDEO_STREAMS:
            stream.video = VideoStream()
        else:
            coding = audio_coding(payload) if kind in AUDIO_STREAMS else _PRIVATE_AUDIO.get(payload[:2])
            if coding:
                codings.audio.add(coding)
    return payload


def _read_program_map(unit: bytes, codings: Codings) -> None:
    """Note the codings that the table of a program names, other than those of MPEG-1 and MPEG-2."""
    section = unit[1 + unit[0] :] if unit else b""
    if len(section) < 12 or section[0] != _PROGRAM_MAP:
        return
    checksum_start = 3 + (int.from_bytes(section[1:3]) & 0xFFF) - 4
    place = 12 + (int.from_bytes(section[10:12]) & 0xFFF)
    while place + 5 <= min(checksum_start, len(section)):
        kind = section[place]
        if kind in _VIDEO_TYPES:
            codings.video.add(_VIDEO_TYPES[kind])
        elif kind in _AUDIO_TYPES:
            codings.audio.add(_AUDIO_TYPES[kind])
        place += 5 + (int.from_bytes(section[place + 3 : place + 5]) & 0xFFF)
