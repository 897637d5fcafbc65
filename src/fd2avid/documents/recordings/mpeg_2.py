"""An MPEG-2 file is whole: a program stream, a transport stream, or bare video (ISO/IEC 13818-1 to -3).

A program stream has packets of any length. A transport stream has packets of 188 bytes, each of which belongs to one
stream. Out of their packets, the video and the audio are followed by `_VideoStream` and `_AudioStream`.
"""

import re
from collections import defaultdict, deque
from dataclasses import dataclass, field

from fd2avid.documents.damage import Damaged, SizedFile, lost_data
from fd2avid.documents.recordings.codings import AAC, AVC, LAYER_2, MP3, MPEG_1, MPEG_2, Codings
from fd2avid.documents.recordings.mp3 import frame_length

# What the fourth byte of a packet is in each kind of stream
_AUDIO_STREAMS = range(0xC0, 0xE0)
_VIDEO_STREAMS = range(0xE0, 0xF0)

_START_CODE = b"\0\0\1"
_PICTURE, _SEQUENCE, _EXTENSION = _START_CODE + b"\x00", _START_CODE + b"\xb3", _START_CODE + b"\xb5"
_SLICE = re.compile(rb"\0\0\x01([\x01-\xaf])")
_PICTURE_STRUCTURE = re.compile(rb"\0\0\x01\xb5[\x80-\x8f].(?P<structure>.)", re.DOTALL)
_AVC_PARAMETERS = re.compile(rb"\0\0\0\x01[\x27\x47\x67]")
_FRAME_PICTURE = 3
_HIGHEST_WITH_PLAIN_ROWS = 2800
_LONG_RUN = bytes(16)
_KEPT_BYTES = 4 * 2**20  # More than a picture at any level.
_TIME_STAMP_BYTES = {2: 5, 3: 10}  # In MPEG-1, by their first four bits: one stamp, or two.
_AUDIO_LAYERS = {0: AAC, 1: MP3, 2: LAYER_2, 3: "MPEG Layer I"}

_PACKET_BYTES = 188
_SYNC = 0x47
_HAS_ERROR, _STARTS_UNIT = 0x80, 0x40  # Bits of a packet's byte 1
_HAS_ADAPTATION, _HAS_PAYLOAD = 0x20, 0x10  # Of byte 3
_IS_DISCONTINUOUS = 0x80  # Of byte 5, in the adaptation field
_FILLER_STREAM = 0x1FFF
_PROGRAM_MAP = 2
_VIDEO_TYPES = {0x10: "MPEG-4 Visual", 0x1B: AVC, 0x24: "H.265", 0xEA: "VC-1"}
_AUDIO_TYPES = {0x0F: AAC, 0x11: AAC, 0x81: "AC-3", 0x82: "DTS", 0x87: "E-AC-3"}
_AUDIO_BY_SYNC_WORD = {b"\x0b\x77": "AC-3", b"\x7f\xfe": "DTS"}

_END, _PACK, _PRIVATE = 0xB9, 0xBA, 0xBD
_AUDIO_BY_SUBSTREAM = {0x80: "AC-3", 0x88: "DTS", 0xA0: "LPCM"}  # As on a DVD, with eight streams of each
_LONGEST_GAP = 256  # A video CD has twenty zeros after each pack of audio.


@dataclass
class _ElementaryStream:
    counter: int = -1
    video: "_VideoStream | None" = None
    is_known: bool = False
    missing_bytes: int = 0
    """What the latest unit of audio or video still lacks, where it gave its length."""


@dataclass
class _TransportContents:
    streams: defaultdict[int, _ElementaryStream] = field(default_factory=lambda: defaultdict(_ElementaryStream))
    codings: Codings = field(default_factory=Codings)


def read_mpeg_2(file: SizedFile) -> Codings:
    """The codings in an MPEG-2 file. Raises `Damaged` unless the file is whole."""
    head = file.read(0, 4)
    if not head.startswith(_START_CODE):
        return _read_transport_stream(file)
    if head[3] == _PACK:
        return _read_program_stream(file)
    video = _VideoStream()
    for offset, chunk in file.chunks(0, file.size):
        video.add(offset, chunk)
    return Codings(video={video.finish()})


def _read_program_stream(file: SizedFile) -> Codings:
    videos: defaultdict[int, _VideoStream] = defaultdict(_VideoStream)
    audios: defaultdict[int, _AudioStream] = defaultdict(_AudioStream)
    audio_codings: set[str | None] = set()
    start = 0
    while packet := _next_packet(file, start):
        start, content = packet
        stream = content[3]
        start += len(content)
        if stream in _VIDEO_STREAMS:
            payload = _payload_of(content)
            videos[stream].add(start - len(payload), payload)
        elif stream in _AUDIO_STREAMS:
            payload = _payload_of(content)
            audios[stream].add(start - len(payload), payload)
        elif stream == _PRIVATE and (payload := _payload_of(content)):
            audio_codings.add(_AUDIO_BY_SUBSTREAM.get(payload[0] & 0xF8))
    video_codings = {video.finish() for video in videos.values()}
    audio_codings |= {audio.finish() for audio in audios.values()}
    return Codings(video_codings, set(filter(None, audio_codings)))


def _next_packet(file: SizedFile, start: int) -> tuple[int, bytes] | None:
    """The offset and bytes of the packet or pack header at `start`, or after padding there."""
    code = file.peek(start, 4)
    zeros = 0
    while code.startswith(b"\0\0\0") or (code and not any(code)):
        zeros += 1
        if zeros > _LONGEST_GAP:
            if file.skip_zeros(start + zeros, file.size) == file.size:
                return None
            raise lost_data(start)
        code = code[1:] + file.peek(start + zeros + 3, 1)
    if not code:
        return None
    start += zeros
    file.require(start + 4)
    if not code.startswith(_START_CODE) or code[3] < _END:
        raise Damaged(f"what stands at byte {start} is no packet")
    if code[3] == _END:
        return start, code
    header = code + file.read(start + 4, 2)
    if code[3] != _PACK:
        return start, header + file.read(start + 6, int.from_bytes(header[4:]))
    if header[4] >> 6 != 1:  # MPEG-1's
        return start, header + file.read(start + 6, 6)
    header += file.read(start + 6, 8)
    stuffing_bytes = header[13] & 7
    return start, header + file.read(start + 14, stuffing_bytes)


def _read_transport_stream(file: SizedFile) -> Codings:
    contents = _TransportContents()
    for offset, chunk in file.chunks(0, file.size, _PACKET_BYTES * 4096):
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
    payload = _payload_of(unit)
    if not stream.is_known:
        stream.is_known = True
        kind = unit[3]
        if kind in _VIDEO_STREAMS:
            stream.video = _VideoStream()
        else:
            coding = _audio_coding(payload) if kind in _AUDIO_STREAMS else _AUDIO_BY_SYNC_WORD.get(payload[:2])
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


def _payload_of(packet: bytes) -> bytes:
    """What follows the header of a packet of audio or video, in the form of MPEG-2 or of MPEG-1."""
    if len(packet) > 8 and packet[6] >> 6 == 2:
        return packet[9 + packet[8] :]
    rest = packet[6:].lstrip(b"\xff")
    if rest and rest[0] >> 6 == 1:  # The size of a buffer
        rest = rest[2:]
    if not rest:
        return b""
    time_stamp_bytes = _TIME_STAMP_BYTES.get(rest[0] >> 4, 1)
    return rest[time_stamp_bytes:]


class _VideoStream:
    """A video stream that is taken in pieces, and of which only the two ends are kept."""

    def __init__(self) -> None:
        self._head = bytearray()
        self._tail: deque[bytes] = deque()
        self._tail_bytes = 0
        self._open_run: int | None = None
        """The offset of a long run of zeros that reached the end of the latest piece."""
        self._first_lost: int | None = None

    def add(self, offset: int, piece: bytes) -> None:
        """Take the next piece, which lies at `offset` in the file."""
        if len(self._head) < _KEPT_BYTES:
            self._head += piece
        self._tail.append(piece)
        self._tail_bytes += len(piece)
        while self._tail_bytes - len(self._tail[0]) > _KEPT_BYTES:
            self._tail_bytes -= len(self._tail.popleft())
        if self._first_lost is None:
            self._follow_zeros(offset, piece)

    def finish(self) -> str:
        """The stream's coding. Raises `Damaged` if it has lost data, or ends inside a picture."""
        sequence = self._head.find(_SEQUENCE)
        if sequence < 0 or _START_CODE + b"\xb6" in self._head:
            return AVC if _AVC_PARAMETERS.search(self._head) else "?"
        if self._first_lost is not None:
            raise lost_data(self._first_lost)
        following = self._head.find(_START_CODE, sequence + 4)
        if self._head[following : following + 4] != _EXTENSION and _PICTURE in self._head:
            return MPEG_1  # Its slices may span many rows, so the last one tells nothing.
        height = int.from_bytes(self._head[sequence + 5 : sequence + 7]) & 0xFFF
        if not _has_last_row(b"".join(self._tail), height):
            raise Damaged("the file is cut short in its last picture")
        return MPEG_2

    def _follow_zeros(self, offset: int, piece: bytes) -> None:
        """Note the first zeros that are a loss. They may pad only before a start code, so the next byte must be 1."""
        place = 0 if self._open_run is not None else piece.find(_LONG_RUN)
        while place >= 0:
            if self._open_run is None:
                self._open_run = offset + place
            rest = piece[place:].lstrip(b"\0")
            if not rest:
                return
            if rest[0] != 1:
                self._first_lost = self._open_run
                return
            self._open_run = None
            place = piece.find(_LONG_RUN, len(piece) - len(rest))


def _has_last_row(tail: bytes, height: int) -> bool:
    """Whether the last picture is whole. Every row of 16 lines starts a slice, which bears the row's number."""
    start = tail.rfind(_PICTURE)
    if start < 0:
        return False
    picture = tail[start:]
    structure = _PICTURE_STRUCTURE.search(picture)
    rows = _SLICE.findall(picture)
    if not (structure and rows):
        return False
    is_whole_frame = ord(structure["structure"]) & 3 == _FRAME_PICTURE
    lines = height if is_whole_frame else height // 2
    last_row = ord(rows[-1])
    return height > _HIGHEST_WITH_PLAIN_ROWS or last_row * 16 >= lines


class _AudioStream:
    """An audio stream that is taken in pieces, and whose frames are followed for as long as they form a chain."""

    def __init__(self) -> None:
        self._coding: str | None = None
        self._is_followed = True
        self._head = b""
        """The start of a frame's header that the latest piece ended in."""
        self._missing_bytes = 0

    def add(self, offset: int, piece: bytes) -> None:
        """Take the next piece, which lies at `offset` in the file."""
        if not self._is_followed:
            return
        content = self._head + piece
        place = self._missing_bytes
        while len(head := content[place : place + 4]) == 4:
            if self._coding and not any(head):
                raise lost_data(offset + place)
            self._coding = self._coding or _audio_coding(head)
            length = frame_length(head)
            if not length:  # An editor may cut in the middle of a frame, and players get past that.
                self._is_followed = False
                return
            place += length
        self._head = head
        self._missing_bytes = max(place - len(content), 0)

    def finish(self) -> str | None:
        """The stream's coding, if it showed. Raises `Damaged` if the stream ends inside a frame."""
        if self._is_followed and self._missing_bytes:
            raise Damaged("the file is cut short in its last frame of audio")
        return self._coding


def _audio_coding(payload: bytes) -> str | None:
    """The coding of an MPEG audio stream, if this piece of it starts with a frame."""
    if len(payload) >= 2 and payload[0] == 0xFF and payload[1] >= 0xE0:
        return _AUDIO_LAYERS[payload[1] >> 1 & 3]
    return None
