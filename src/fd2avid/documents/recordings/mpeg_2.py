"""An MPEG-2 file: a program stream, a transport stream, or bare video (ISO/IEC 13818-1)."""

from collections import defaultdict

from fd2avid.documents.damage import Damaged, Extent, lost_data
from fd2avid.documents.recordings.codings import Codings
from fd2avid.documents.recordings.mpeg_2_streams import (
    AUDIO_STREAMS,
    VIDEO_STREAMS,
    AudioStream,
    VideoStream,
    payload_of,
)
from fd2avid.documents.recordings.mpeg_2_transport import read_transport_stream

_START_CODE = b"\0\0\1"
_END, _PACK, _PRIVATE = 0xB9, 0xBA, 0xBD
_PRIVATE_AUDIO = {0x80: "AC-3", 0x88: "DTS", 0xA0: "LPCM"}  # As on a DVD, with eight streams of each
_LONGEST_GAP = 256  # A video CD has twenty zeros after each pack of audio.


def read_mpeg_2(extent: Extent) -> Codings:
    """What the file holds. Raises `Damaged` unless it is whole."""
    head = extent.read(0, 4)
    if not head.startswith(_START_CODE):
        return read_transport_stream(extent)
    if head[3] == _PACK:
        return _read_program_stream(extent)
    video = VideoStream()
    for offset, chunk in extent.chunks(0, extent.size):
        video.add(offset, chunk)
    return Codings(video={video.finish()})


def _read_program_stream(extent: Extent) -> Codings:
    videos: defaultdict[int, VideoStream] = defaultdict(VideoStream)
    audios: defaultdict[int, AudioStream] = defaultdict(AudioStream)
    audio_codings: set[str | None] = set()
    start = 0
    while packet := _next_packet(extent, start):
        start, content = packet
        stream = content[3]
        start += len(content)
        if stream in VIDEO_STREAMS:
            payload = payload_of(content)
            videos[stream].add(start - len(payload), payload)
        elif stream in AUDIO_STREAMS:
            payload = payload_of(content)
            audios[stream].add(start - len(payload), payload)
        elif stream == _PRIVATE and (payload := payload_of(content)):
            audio_codings.add(_PRIVATE_AUDIO.get(payload[0] & 0xF8))
    video_codings = {video.finish() for video in videos.values()}
    audio_codings |= {audio.finish() for audio in audios.values()}
    return Codings(video_codings, set(filter(None, audio_codings)))


def _next_packet(extent: Extent, start: int) -> tuple[int, bytes] | None:
    """The offset and bytes of the packet or pack header at `start`, or after padding there."""
    code = extent.peek(start, 4)
    zeros = 0
    while code.startswith(b"\0\0\0") or (code and not any(code)):
        zeros += 1
        if zeros > _LONGEST_GAP:
            if extent.skip_zeros(start + zeros, extent.size) == extent.size:
                return None
            raise lost_data(start)
        code = code[1:] + extent.peek(start + zeros + 3, 1)
    if not code:
        return None
    start += zeros
    extent.require(start + 4)
    if not code.startswith(_START_CODE) or code[3] < _END:
        raise Damaged(f"what stands at byte {start} is no packet")
    if code[3] == _END:
        return start, code
    header = code + extent.read(start + 4, 2)
    if code[3] != _PACK:
        return start, header + extent.read(start + 6, int.from_bytes(header[4:]))
    if header[4] >> 6 != 1:  # MPEG-1's
        return start, header + extent.read(start + 6, 6)
    header += extent.read(start + 6, 8)
    stuffing_bytes = header[13] & 7
    return start, header + extent.read(start + 14, stuffing_bytes)
