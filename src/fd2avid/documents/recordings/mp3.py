"""An MP3 file is an unbroken chain of frames, with nothing but tags and padding around it (5.F.1).

A frame starts with a header of four bytes. These are its bits, from the highest:

    11111111 111vvll. bbbbrrp. mm......     v version   l layer   b bit rate   r sample rate   p padding   m mode

Tags hold titles and the like, which programs put before and after the audio: ID3, APE and Lyrics3.
"""

import functools
import re
import struct
from dataclasses import dataclass
from typing import NamedTuple

from fd2avid.documents.damage import Damaged, SizedFile, lost_data
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.wording import Wording
from fd2avid.order import signatures
from fd2avid.storage.source import CHUNK

_HEADER_BYTES = 4
_SYNC = 0b111_1111_1111
_MPEG_1 = 0b11
_MPEG_2 = 0b10
_MPEG_2_5 = 0b00
_LAYER_2 = 0b10
_LAYER_3 = 0b01
_MONO = 0b11
_BITS_THAT_VARY = 0b11
"""The bits of the third byte that vary from frame to frame: the padding, and one for private use."""
_SAMPLE_RATES = {_MPEG_1: (44100, 48000, 32000), _MPEG_2: (22050, 24000, 16000), _MPEG_2_5: (11025, 12000, 8000)}
_KILOBITS = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320)
_KILOBITS_AT_LOW_RATES = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160)
_KILOBITS_IN_LAYER_2 = (0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384)
_SAMPLES_IN_A_FRAME = 1152
"""The samples in a frame of Layer II or III. Layer III has half as many at the low rates of MPEG-2 and 2.5."""
_HAS_FRAME_COUNT = 1
_VBRI_TAG = slice(36, 40)
_VBRI_FRAME_COUNT = slice(50, 54)

_ID3_HEADER = re.compile(rb"ID3[\x02-\x04].(?P<flags>.)(?P<size>[\x00-\x7f]{4})", re.DOTALL)
_ID3_HAS_FOOTER = 0x10
_APE, _APE_HAS_HEADER, _APE_IS_HEADER = b"APETAGEX", 1 << 31, 1 << 29
_ID3_V1_BYTES, _ID3_V1_EXTENSION_BYTES = 128, 227

_LONGEST_FRAME = 8192
_ZERO_END = bytes(8)


class _FrameHeader(NamedTuple):
    """The header of a frame of Layer III."""

    is_mpeg_1: bool
    sample_rate: int
    unpadded_length: int
    """The frame's bytes without padding. 0 in the free format, where only the distance to the next frame tells."""
    padding: int
    side_information_bytes: int
    """The size of the side information that follows the header, as fixed by the version and the channels."""


class _HeaderBits(NamedTuple):
    """A header's bits, by the letters in the module's docstring."""

    version: int
    layer: int
    bit_rate_index: int
    sample_rate_index: int
    padding: int
    mode: int

    @property
    def sample_rate(self) -> int:
        return _SAMPLE_RATES[self.version][self.sample_rate_index]


@dataclass
class _Audio:
    """What the frames so far have shown."""

    frames: int = 0
    declared_frames: int | None = None
    low_sample_rate: int | None = None
    frames_ending_in_zeros: int = 0
    """How many of the latest frames in a row end in zeros."""


class _Window:
    """A file that is read forwards through a buffer, since every step back unpacks a zip file's member anew."""

    def __init__(self, file: SizedFile, end: int) -> None:
        self._file = file
        self.end = end
        self._start = 0
        self._content = b""

    def peek(self, start: int, length: int) -> bytes:
        buffered_end = self._start + len(self._content)
        if start + length > buffered_end and buffered_end < self.end:
            unread = min(max(start, buffered_end), self.end)
            more = self._file.read(unread, min(CHUNK, self.end - unread))
            self._content = self._content[start - self._start :] + more
            self._start = start
        return self._content[start - self._start : start - self._start + length]

    def skip_zeros(self, start: int) -> int:
        while (content := self.peek(start, 4096)) and not content[0]:
            start += len(content) - len(content.lstrip(b"\0"))
        return start


def check_mp3(file: SizedFile, path: str, findings: Findings) -> None:
    """Report what is wrong with an MP3 file, following its frames from the first to the last."""
    try:
        window = _Window(file, _closing_tags_start(file))
        start = _skip_tags(window, 0)
        if not _read_header(window.peek(start, 4)):
            found = _format_after_tag(file) if start < window.end else "ID3"
            findings.add(rules.NOT_AUDIO_OR_VIDEO, path, extension="mp3", found=found)
            return
        audio = _read_audio(window, start)
    except Damaged as damage:
        findings.add(rules.DAMAGED_AUDIO, path, reason=damage)
        return
    if audio.low_sample_rate:
        findings.add(rules.LOW_SAMPLE_RATE, path, rate=audio.low_sample_rate)


def _format_after_tag(file: SizedFile) -> Wording:
    start = tag_length(file.peek(0, 32))
    found = signatures.identify(file.peek(start, signatures.HEAD_BYTES))
    return signatures.described(None if found == signatures.MP3 else found)


def _skip_tags(window: _Window, start: int) -> int:
    while length := tag_length(window.peek(start, 32)):
        if start + length > window.end:
            raise Damaged(f"the file is cut short in the tag at byte {start}")
        start = window.skip_zeros(start + length)
    return start


def _read_audio(window: _Window, start: int) -> _Audio:
    audio = _Audio()
    while start < window.end:
        end = _read_frames(window, start, audio)
        after_zeros = window.skip_zeros(end)
        start = _skip_tags(window, after_zeros)  # Files that were joined have tags between them.
        is_followed_by_data = start == after_zeros and start < window.end
        if after_zeros > end and _zeros_replace_audio(audio, is_followed_by_data=is_followed_by_data):
            raise lost_data(end)
        if start < window.end and not _read_header(window.peek(start, 4)):
            raise Damaged(f"what stands at byte {start} is neither a frame nor a tag")
    if audio.declared_frames and audio.frames < audio.declared_frames:
        raise Damaged(f"the file is cut short: it has {audio.frames} of its {audio.declared_frames} frames")
    return audio


def _zeros_replace_audio(audio: _Audio, *, is_followed_by_data: bool) -> bool:
    if is_followed_by_data:
        return True
    # Padding starts after a frame, and a loss inside one. Where the frames were counted, the count decides.
    is_counted = audio.declared_frames is not None and audio.frames <= audio.declared_frames + 1
    return not is_counted and audio.frames_ending_in_zeros == 1 and audio.frames > 1


def _read_frames(window: _Window, start: int, audio: _Audio) -> int:
    """Follow a chain of frames from `start`, and return where it ends."""
    free_length = 0
    while header := _read_header(window.peek(start, 4)):
        if not header.unpadded_length and not free_length:
            free_length = _free_format_length(window.peek(start, _LONGEST_FRAME), header)
            if not free_length:
                raise Damaged(f"the frame at byte {start} has no length")
        length = (header.unpadded_length or free_length) + header.padding
        frame = window.peek(start, length)
        if len(frame) < length:
            raise Damaged(f"the file is cut short in the frame at byte {start}")
        if not audio.frames:
            audio.declared_frames = _declared_frames(frame, header)
        if not header.is_mpeg_1:
            audio.low_sample_rate = header.sample_rate
        audio.frames += 1
        audio.frames_ending_in_zeros = audio.frames_ending_in_zeros + 1 if frame.endswith(_ZERO_END) else 0
        start += length
    return start


@functools.lru_cache(maxsize=1024)  # For speed: a file repeats a few headers.
def _read_header(head: bytes) -> _FrameHeader | None:
    """The header of Layer III that these four bytes are, if any."""
    fields = _header_bits(head)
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
    return _FrameHeader(is_mpeg_1, fields.sample_rate, length, fields.padding, side_information_bytes)


def _header_bits(head: bytes) -> _HeaderBits | None:
    """The fields of a header. None unless the four bytes are one, with no value that the standard reserves."""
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


@functools.lru_cache(maxsize=1024)
def frame_length(head: bytes) -> int:
    """The length of the frame of Layer II or III that starts with these four bytes, or 0 if they do not tell."""
    fields = _header_bits(head)
    if fields is None or not fields.bit_rate_index:
        return 0
    if fields.layer == _LAYER_2:
        kilobits = _KILOBITS_IN_LAYER_2 if fields.version == _MPEG_1 else _KILOBITS_AT_LOW_RATES
        return _unpadded_length(_SAMPLES_IN_A_FRAME, kilobits, fields) + fields.padding
    header = _read_header(head)
    return header.unpadded_length + header.padding if header else 0


def _unpadded_length(samples: int, kilobits: tuple[int, ...], fields: _HeaderBits) -> int:
    """The bytes that the frame's bit rate gives in the time that its samples last."""
    bytes_a_second = kilobits[fields.bit_rate_index] * 1000 // 8
    return bytes_a_second * samples // fields.sample_rate


def _free_format_length(content: bytes, header: _FrameHeader) -> int:
    """The unpadded length of the frame that `content` starts with, or 0. It ends where its header comes again."""
    fixed_bits = content[2] & ~_BITS_THAT_VARY
    third_bytes = bytes(fixed_bits | varying for varying in range(_BITS_THAT_VARY + 1))
    same_header = re.compile(re.escape(content[:2]) + b"[" + re.escape(third_bytes) + b"]")
    following = same_header.search(content, _HEADER_BYTES + header.side_information_bytes)
    return following.start() - header.padding if following else 0


def _declared_frames(first_frame: bytes, header: _FrameHeader) -> int | None:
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


def _closing_tags_start(file: SizedFile) -> int:
    """Where the tags at the file's end start. Some of them can be known only from their last bytes."""
    end = file.size
    tail = _before(file, end)
    if tail[-_ID3_V1_BYTES:].startswith(b"TAG"):
        is_extended = tail[:-_ID3_V1_BYTES][-_ID3_V1_EXTENSION_BYTES:].startswith(b"TAG+")
        length = _ID3_V1_BYTES + (_ID3_V1_EXTENSION_BYTES if is_extended else 0)
        end -= length
        tail = tail[:-length]
    for _ in ("APE", "Lyrics3"):
        length = _closing_tag_length(tail)
        if 0 < length <= end:
            end -= length
            tail = _before(file, end)
    return end


def _before(file: SizedFile, end: int) -> bytes:
    length = min(end, 512)
    return file.read(end - length, length)


def _closing_tag_length(tail: bytes) -> int:
    if len(tail) >= 32 and tail[-32:].startswith(_APE):
        length, flags = struct.unpack_from("<I4xI", tail[-32:], 12)
        return int(length) + (32 if flags & _APE_HAS_HEADER else 0)
    if match := re.fullmatch(rb"(?P<length>[0-9]{6})LYRICS200", tail[-15:]):
        return int(match["length"]) + 15
    return 0
