"""What the first bytes of an MP3 frame say."""

import functools
import re
from typing import NamedTuple

_MPEG_1, _LAYER_2, _LAYER_3, _MONO = 3, 2, 1, 3
_SAMPLE_RATES = {_MPEG_1: (44100, 48000, 32000), 2: (22050, 24000, 16000), 0: (11025, 12000, 8000)}
_KILOBITS = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320)
_KILOBITS_AT_LOW_RATES = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160)
_KILOBITS_IN_LAYER_2 = (0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384)
_HAS_FRAME_COUNT = 1


class Header(NamedTuple):
    """The header of a frame of Layer III."""

    is_mpeg_1: bool
    sample_rate: int
    unpadded_length: int
    """0 in the free format, where only the distance to the next frame tells."""
    padding: int
    side_information_bytes: int


@functools.lru_cache(maxsize=1024)
def read_header(head: bytes) -> Header | None:
    """The header that these four bytes are, if any. A file repeats a few, so the cache saves most of the work."""
    bits = int.from_bytes(head)
    version = bits >> 19 & 3
    layer = bits >> 17 & 3
    bit_rate_index = bits >> 12 & 15
    rate_index = bits >> 10 & 3
    if bits >> 21 != 0x7FF or layer != _LAYER_3 or version == 1 or bit_rate_index == 15 or rate_index == 3:
        return None
    sample_rate = _SAMPLE_RATES[version][rate_index]
    is_mono = bits >> 6 & 3 == _MONO
    if version == _MPEG_1:
        length = 144_000 * _KILOBITS[bit_rate_index] // sample_rate
        side_information_bytes = 17 if is_mono else 32
    else:
        length = 72_000 * _KILOBITS_AT_LOW_RATES[bit_rate_index] // sample_rate
        side_information_bytes = 9 if is_mono else 17
    return Header(version == _MPEG_1, sample_rate, length, bits >> 9 & 1, side_information_bytes)


@functools.lru_cache(maxsize=1024)
def frame_length(head: bytes) -> int:
    """The length of the frame of Layer II or III that starts with these four bytes, or 0 if they do not tell."""
    bits = int.from_bytes(head)
    is_layer_2 = bits >> 17 & 3 == _LAYER_2
    if is_layer_2:  # It is read as Layer III, whose other fields are alike.
        bits ^= (_LAYER_2 ^ _LAYER_3) << 17
    header = read_header(bits.to_bytes(4))
    if not (header and header.unpadded_length):
        return 0
    if not is_layer_2:
        return header.unpadded_length + header.padding
    kilobits = _KILOBITS_IN_LAYER_2 if header.is_mpeg_1 else _KILOBITS_AT_LOW_RATES
    bit_rate_index = bits >> 12 & 15
    return 144_000 * kilobits[bit_rate_index] // header.sample_rate + header.padding


def free_format_length(content: bytes, header: Header) -> int:
    """The unpadded length of the frame that `content` starts with, or 0."""
    third_bytes = bytes([content[2] & 0xFC | low_bits for low_bits in range(4)])
    same_header = re.compile(re.escape(content[:2]) + b"[" + re.escape(third_bytes) + b"]")
    following = same_header.search(content, 4 + header.side_information_bytes)
    return following.start() - header.padding if following else 0


def declared_frames(first_frame: bytes, header: Header) -> int | None:
    """How many frames the file has at least, where the encoder has noted that in the first one."""
    note = first_frame[4 + header.side_information_bytes :]
    if note[:4] in (b"Xing", b"Info") and int.from_bytes(note[4:8]) & _HAS_FRAME_COUNT:
        leaves_out_the_first = b"LAME" in note or b"Lav" in note  # Other encoders differ among themselves.
        return int.from_bytes(note[8:12]) + leaves_out_the_first
    if first_frame[36:40] == b"VBRI":
        return int.from_bytes(first_frame[50:54])
    return None
