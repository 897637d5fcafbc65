"""What the first bytes of an MP3 frame say.

A frame starts with a header of four bytes. These are its bits, from the highest:

    11111111 111vvll. bbbbrrp. mm......     v version   l layer   b bit rate   r sample rate   p padding   m mode
"""

import functools
import re
from typing import NamedTuple

_HEADER_BYTES = 4
_SYNC = 0b111_1111_1111
_MPEG_1 = 0b11
_MPEG_2 = 0b10
_MPEG_2_5 = 0b00
_LAYER_2 = 0b10
_LAYER_3 = 0b01
_MONO = 0b11
_BITS_THAT_VARY = 0b11
"""Of the third byte, from frame to frame: the padding, and a bit for private use."""
_SAMPLE_RATES = {_MPEG_1: (44100, 48000, 32000), _MPEG_2: (22050, 24000, 16000), _MPEG_2_5: (11025, 12000, 8000)}
_KILOBITS = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320)
_KILOBITS_AT_LOW_RATES = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160)
_KILOBITS_IN_LAYER_2 = (0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384)
_SAMPLES_IN_A_FRAME = 1152
"""Layer III has half as many at the low rates of MPEG-2 and 2.5."""
_HAS_FRAME_COUNT = 1
_VBRI_TAG = slice(36, 40)
_VBRI_FRAME_COUNT = slice(50, 54)


class FrameHeader(NamedTuple):
    """The header of a frame of Layer III."""

    is_mpeg_1: bool
    sample_rate: int
    unpadded_length: int
    """0 in the free format, where only the distance to the next frame tells."""
    padding: int
    side_information_bytes: int
    """These follow the header. Their number is fixed by the version and the channels."""


class _HeaderBits(NamedTuple):
    """A header's bits, by the letters above."""

    version: int
    layer: int
    bit_rate_index: int
    sample_rate_index: int
    padding: int
    mode: int

    @property
    def sample_rate(self) -> int:
        return _SAMPLE_RATES[self.version][self.sample_rate_index]


def _read_fields(head: bytes) -> _HeaderBits | None:
    """None unless the four bytes are a header, with no value that the standard reserves."""
    bits = int.from_bytes(head)
    fields = _HeaderBits(
        version=bits >> 19 & 0b11,
        layer=bits >> 17 & 0b11,
        bit_rate_index=bits >> 12 & 0b1111,
        sample_rate_index=bits >> 10 & 0b11,
        padding=bits >> 9 & 0b1,
        mode=bits >> 6 & 0b11,
    )
    if bits >> 21 != _SYNC or fields.version not in _SAMPLE_RATES:
        return None
    if fields.bit_rate_index >= len(_KILOBITS) or fields.sample_rate_index >= len(_SAMPLE_RATES[fields.version]):
        return None
    return fields


@functools.lru_cache(maxsize=1024)  # For speed: a file repeats a few headers.
def read_header(head: bytes) -> FrameHeader | None:
    """The header of Layer III that these four bytes are, if any."""
    fields = _read_fields(head)
    if fields is None or fields.layer != _LAYER_3:
        return None
    is_mpeg_1 = fields.version == _MPEG_1
    is_mono = fields.mode == _MONO
    if is_mpeg_1:
        length = _unpadded_length(_SAMPLES_IN_A_FRAME, _KILOBITS, fields)
        side_information_bytes = 17 if is_mono else 32
    else:
        length = _unpadded_length(_SAMPLES_IN_A_FRAME // 2, _KILOBITS_AT_LOW_RATES, fields)
        side_information_bytes = 9 if is_mono else 17
    return FrameHeader(is_mpeg_1, fields.sample_rate, length, fields.padding, side_information_bytes)


@functools.lru_cache(maxsize=1024)
def frame_length(head: bytes) -> int:
    """The length of the frame of Layer II or III that starts with these four bytes, or 0 if they do not tell."""
    fields = _read_fields(head)
    if fields is None or not fields.bit_rate_index:
        return 0
    if fields.layer == _LAYER_2:
        kilobits = _KILOBITS_IN_LAYER_2 if fields.version == _MPEG_1 else _KILOBITS_AT_LOW_RATES
        return _unpadded_length(_SAMPLES_IN_A_FRAME, kilobits, fields) + fields.padding
    header = read_header(head)
    return header.unpadded_length + header.padding if header else 0


def _unpadded_length(samples: int, kilobits: tuple[int, ...], fields: _HeaderBits) -> int:
    """The bytes that the frame's bit rate gives in the time that its samples last."""
    bytes_a_second = kilobits[fields.bit_rate_index] * 1000 // 8
    return bytes_a_second * samples // fields.sample_rate


def free_format_length(content: bytes, header: FrameHeader) -> int:
    """The unpadded length of the frame that `content` starts with, or 0. It ends where its header comes again."""
    fixed_bits = content[2] & ~_BITS_THAT_VARY
    third_bytes = bytes(fixed_bits | varying for varying in range(_BITS_THAT_VARY + 1))
    same_header = re.compile(re.escape(content[:2]) + b"[" + re.escape(third_bytes) + b"]")
    following = same_header.search(content, _HEADER_BYTES + header.side_information_bytes)
    return following.start() - header.padding if following else 0


def declared_frames(first_frame: bytes, header: FrameHeader) -> int | None:
    """How many frames the file has at least, where the encoder has noted that in the first one."""
    note = first_frame[_HEADER_BYTES + header.side_information_bytes :]
    tag = note[:4]
    flags = int.from_bytes(note[4:8])
    if tag in (b"Xing", b"Info") and flags & _HAS_FRAME_COUNT:
        leaves_out_the_first = b"LAME" in note or b"Lav" in note  # Other encoders differ among themselves.
        return int.from_bytes(note[8:12]) + leaves_out_the_first
    if first_frame[_VBRI_TAG] == b"VBRI":  # Fraunhofer's way to note it.
        return int.from_bytes(first_frame[_VBRI_FRAME_COUNT])
    return None
