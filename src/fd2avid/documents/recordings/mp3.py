"""An MP3 file is an unbroken chain of frames, with nothing but tags and padding around it (5.F.1)."""

from dataclasses import dataclass

from fd2avid.documents.damage import Damaged, Extent, lost_data
from fd2avid.documents.recordings.mp3_frames import declared_frames, free_format_length, read_header
from fd2avid.documents.recordings.tags import closing_tags_start, tag_length
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.wording import Wording
from fd2avid.order import signatures
from fd2avid.storage.source import CHUNK

_LONGEST_FRAME = 8192
_ZERO_END = bytes(8)


class _Window:
    """Reads forwards through a buffer, since every step back unpacks a zip file's member anew."""

    def __init__(self, extent: Extent, end: int) -> None:
        self._extent = extent
        self.end = end
        self._start = 0
        self._content = b""

    def peek(self, start: int, length: int) -> bytes:
        buffered_end = self._start + len(self._content)
        if start + length > buffered_end and buffered_end < self.end:
            unread = min(max(start, buffered_end), self.end)
            more = self._extent.read(unread, min(CHUNK, self.end - unread))
            self._content = self._content[start - self._start :] + more
            self._start = start
        return self._content[start - self._start : start - self._start + length]

    def skip_zeros(self, start: int) -> int:
        while (content := self.peek(start, 4096)) and not content[0]:
            start += len(content) - len(content.lstrip(b"\0"))
        return start


@dataclass
class _Audio:
    """What the frames so far have shown."""

    frames: int = 0
    declared_frames: int | None = None
    low_sample_rate: int | None = None
    frames_ending_in_zeros: int = 0
    """How many of the latest frames do so."""


def check_mp3(extent: Extent, path: str, findings: Findings) -> None:
    """Follow the frames from the first to the last."""
    try:
        window = _Window(extent, closing_tags_start(extent))
        start = _skip_tags(window, 0)
        if not read_header(window.peek(start, 4)):
            found = _format_after_tag(extent) if start < window.end else "ID3"
            findings.add(rules.NOT_AUDIO_OR_VIDEO, path, extension="mp3", found=found)
            return
        audio = _read_audio(window, start)
    except Damaged as damage:
        findings.add(rules.DAMAGED_AUDIO, path, reason=damage)
        return
    if audio.low_sample_rate:
        findings.add(rules.LOW_SAMPLE_RATE, path, rate=audio.low_sample_rate)


def _format_after_tag(extent: Extent) -> Wording:
    start = tag_length(extent.peek(0, 32))
    found = signatures.identify(extent.peek(start, signatures.HEAD_BYTES))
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
        if start < window.end and not read_header(window.peek(start, 4)):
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
    """Returns where the chain of frames ends."""
    free_length = 0
    while header := read_header(window.peek(start, 4)):
        if not header.unpadded_length and not free_length:
            free_length = free_format_length(window.peek(start, _LONGEST_FRAME), header)
            if not free_length:
                raise Damaged(f"the frame at byte {start} has no length")
        length = (header.unpadded_length or free_length) + header.padding
        frame = window.peek(start, length)
        if len(frame) < length:
            raise Damaged(f"the file is cut short in the frame at byte {start}")
        if not audio.frames:
            audio.declared_frames = declared_frames(frame, header)
        if not header.is_mpeg_1:
            audio.low_sample_rate = header.sample_rate
        audio.frames += 1
        audio.frames_ending_in_zeros = audio.frames_ending_in_zeros + 1 if frame.endswith(_ZERO_END) else 0
        start += length
    return start
