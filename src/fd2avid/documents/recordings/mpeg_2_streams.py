"""The video and audio inside an MPEG-2 file, once they are out of their packets (ISO/IEC 13818-2 and -3)."""

import re
from collections import deque

from fd2avid.documents.damage import Damaged, lost_data
from fd2avid.documents.recordings.codings import AAC, AVC, LAYER_2, MP3, MPEG_1, MPEG_2
from fd2avid.documents.recordings.mp3_frames import frame_length

# What the fourth byte of a packet is in each kind of stream
AUDIO_STREAMS = range(0xC0, 0xE0)
VIDEO_STREAMS = range(0xE0, 0xF0)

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


class VideoStream:
    """Takes a stream in pieces, and keeps only its two ends."""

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
        """Zeros may pad a stream only before a start code, so the next byte must be 1."""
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
    """In MPEG-2 every row of 16 lines starts a slice, which bears the row's number."""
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


class AudioStream:
    """Takes a stream in pieces, and follows its frames for as long as they form a chain."""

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
            self._coding = self._coding or audio_coding(head)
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


def audio_coding(payload: bytes) -> str | None:
    """The coding of an MPEG audio stream, if this piece of it starts with a frame."""
    if len(payload) >= 2 and payload[0] == 0xFF and payload[1] >= 0xE0:
        return _AUDIO_LAYERS[payload[1] >> 1 & 3]
    return None


def payload_of(packet: bytes) -> bytes:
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
