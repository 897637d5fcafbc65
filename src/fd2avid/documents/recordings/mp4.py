"""An MPEG-4 file has an index, and every frame in the index is there (ISO/IEC 14496-12 and -14).

The index lists tracks, and where their samples lie. A sample is one frame.
"""

import heapq
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, repeat
from typing import NamedTuple

from fd2avid.documents.damage import Box, Damaged, SizedFile, boxes, inner_boxes, lost_data
from fd2avid.documents.recordings.codings import AAC, AVC, MP3, Codings
from fd2avid.model import limits

_VIDEO, _AUDIO = b"vide", b"soun"

_CODINGS = {b"avc1": AVC, b"avc3": AVC, b"hvc1": "H.265", b"hev1": "H.265", b"mp4v": "MPEG-4 Visual", b"ac-3": "AC-3"}
_AUDIO_OBJECTS = {0x40: AAC, 0x66: AAC, 0x67: AAC, 0x68: AAC, 0x69: MP3, 0x6B: MP3}
_VIDEO_ENTRY_BYTES = 78
_MOST_EQUAL_SAMPLES = 10**7  # Their number costs nothing in the file, so a damaged one could keep us for hours.

_STILL_PICTURES = {"jpeg", "png "}  # Of chapters
_LONG_RUN = bytes(16)
_NO_FRAME_START = bytes(8)  # In AAC it would be two empty channels with the same number.


class _Sample(NamedTuple):
    """Where a frame lies in the file."""

    start: int
    length: int


@dataclass
class _Track:
    """One stream of video, audio or something else."""

    kind: bytes
    coding: str
    length_bytes: int
    """The size of the length that precedes each unit of a sample, in H.264."""
    default_sample_length: int = 0
    samples: list[_Sample] = field(default_factory=list)


class _OptionalNumbers:
    """The numbers in a box whose flags say which of them are there."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._place = 4
        self.flags = int.from_bytes(content[1:4])

    def take(self, size: int, *, signed: bool = False) -> int:
        self._place += size
        if self._place > len(self._content):
            raise Damaged("the index of a fragment is cut short")
        return int.from_bytes(self._content[self._place - size : self._place], signed=signed)

    def optional(self, flag: int, size: int = 4, default: int = 0) -> int:
        return self.take(size) if self.flags & flag else default


def read_mp4(file: SizedFile) -> Codings:
    """The codings in an MPEG-4 file. Raises `Damaged` unless the file is whole."""
    try:
        tracks = _read_index(file)
    except (struct.error, LookupError, ValueError):
        raise Damaged("its index is broken") from None
    checked = [track for track in tracks if track.coding in (AVC, AAC)]
    if any(track.coding == AVC and not track.samples for track in checked):
        raise Damaged("the file was never finished: its video has no frames")
    _check_samples(file, checked)
    return Codings(
        video={track.coding for track in tracks if track.kind == _VIDEO} - _STILL_PICTURES,
        audio={track.coding for track in tracks if track.kind == _AUDIO},
    )


def _read_index(file: SizedFile) -> list[_Track]:
    tracks = None
    for box in boxes(file):
        if box.kind == b"moov":
            tracks = _read_tracks(_index_content(box, file))
        elif box.kind == b"moof" and tracks is not None:
            _add_fragment(_index_content(box, file), box.start, tracks)
    if tracks is None:
        raise Damaged("the file was never finished, or is cut short: it has no index (moov)")
    return list(tracks.values())


def _index_content(box: Box, file: SizedFile) -> bytes:
    if box.end - box.start > limits.METADATA_BYTES:
        raise Damaged(f"the index at byte {box.start} is larger than any film needs")
    return box.content(file)


def _read_tracks(movie: bytes) -> dict[int, _Track]:
    """The tracks in the content of the box `moov`, by their numbers."""
    tracks = {}
    for content in _all(movie, b"trak"):
        header = _one(content, b"tkhd")
        (number,) = struct.unpack_from(">I", header, 20 if header[0] else 12)
        tracks[number] = _read_track(_one(content, b"mdia"))
    for extension in _all(movie, b"mvex"):
        for defaults in _all(extension, b"trex"):
            number, length = struct.unpack_from(">4xI8xI", defaults)
            tracks[number].default_sample_length = length
    return tracks


def _read_track(media: bytes) -> _Track:
    kind = _one(media, b"hdlr")[8:12]
    if kind not in (_VIDEO, _AUDIO):
        return _Track(kind, "", 0)
    table = _one(_one(media, b"minf"), b"stbl")
    name, description = inner_boxes(_one(table, b"stsd")[8:])[0]
    coding = _audio_coding(description) if name == b"mp4a" else _CODINGS.get(name, name.decode("latin-1"))
    track = _Track(kind, coding, 0)
    if coding == AVC:
        configuration = _one(description[_VIDEO_ENTRY_BYTES:], b"avcC")
        track.length_bytes = (configuration[4] & 3) + 1
    if coding in (AVC, AAC):
        track.samples = list(_samples(dict(inner_boxes(table))))
    return track


def _audio_coding(description: bytes) -> str:
    """The coding that the box `esds` names. It nests descriptors, each with a tag and a length of one to four bytes."""
    stream = _descriptor_content(description[description.index(b"esds") + 8 :])
    flags = stream[2]
    place = 3
    if flags & 0x80:  # The stream that this one depends on
        place += 2
    if flags & 0x40:  # A URL, after its length
        place += 1 + stream[place]
    if flags & 0x20:  # The stream that has the clock
        place += 2
    audio_object = _descriptor_content(stream[place:])[0]
    return _AUDIO_OBJECTS.get(audio_object, f"mp4a.{audio_object:02x}")


def _descriptor_content(descriptor: bytes) -> bytes:
    place = 1
    while descriptor[place] & 0x80:
        place += 1
    return descriptor[place + 1 :]


def _samples(table: dict[bytes, bytes]) -> Iterator[_Sample]:
    """A track's samples. They lie one after another in chunks, and runs of chunks hold equally many."""
    count, lengths = _sample_lengths(table)
    chunk_starts = _numbers(table[b"co64"], "Q") if b"co64" in table else _numbers(table[b"stco"], "I")
    runs = _numbers(table[b"stsc"], "I", per_entry=3)
    samples_from_chunk = dict(zip(runs[0::3], runs[1::3], strict=True))
    per_chunk = placed = 0
    for number, start in enumerate(chunk_starts, 1):
        per_chunk = samples_from_chunk.get(number, per_chunk)
        for length in islice(lengths, per_chunk):
            yield _Sample(start, length)
            start += length
            placed += 1
    if placed < count:
        raise Damaged(f"the index places {placed} of a track's {count} frames")


def _sample_lengths(table: dict[bytes, bytes]) -> tuple[int, Iterator[int]]:
    if b"stz2" in table:
        compact = table[b"stz2"]
        lengths = _numbers(compact[4:], {8: "B", 16: "H"}[compact[7]])
        return len(lengths), iter(lengths)
    common_length, count = struct.unpack_from(">4xII", table[b"stsz"])
    if common_length:
        return count, repeat(common_length, min(count, _MOST_EQUAL_SAMPLES))
    return count, iter(_numbers(table[b"stsz"][4:], "I"))


def _numbers(content: bytes, code: str, per_entry: int = 1) -> tuple[int, ...]:
    (entries,) = struct.unpack_from(">4xI", content)
    return struct.unpack_from(f">{entries * per_entry}{code}", content, 8)


def _add_fragment(fragment: bytes, start: int, tracks: dict[int, _Track]) -> None:
    """Add the samples that the box `moof` at `start` lists."""
    place = start
    for content in _all(fragment, b"traf"):
        header = _OptionalNumbers(_one(content, b"tfhd"))
        track = tracks[header.take(4)]
        counts_from_fragment = header.flags & 0x20000
        base = header.optional(0x1, 8, default=start if counts_from_fragment else place)
        header.optional(0x2)  # The sample description
        header.optional(0x8)  # The default duration
        default_length = header.optional(0x10, default=track.default_sample_length)
        place = base
        for run in _all(content, b"trun"):
            place = _add_run(_OptionalNumbers(run), track, base, place, default_length)


def _add_run(run: _OptionalNumbers, track: _Track, base: int, place: int, default_length: int) -> int:
    """Add the samples of a box `trun`, and return where they end."""
    count = run.take(4)
    if run.flags & 0x1:  # It gives its own offset.
        place = base + run.take(4, signed=True)
    if place < 0 or count > _MOST_EQUAL_SAMPLES:
        raise Damaged("the index of a fragment is broken")
    run.optional(0x4)  # The first sample's flags
    for _ in range(count):
        run.optional(0x100)  # The duration
        length = run.optional(0x200, default=default_length)
        run.optional(0x400)  # The flags
        run.optional(0x800)  # The time offset
        track.samples.append(_Sample(place, length))
        place += length
    return place


def _check_samples(file: SizedFile, tracks: list[_Track]) -> None:
    """Check the samples in the file's order, so that a zip file's member is unpacked once."""
    by_track = [zip(sorted(track.samples), repeat(track)) for track in tracks]
    read_to = 0
    for sample, track in heapq.merge(*by_track, key=_sample_of):
        file.require(sample.start + sample.length)
        if not sample.start:
            raise Damaged("zeros have replaced a part of its index")
        if sample.start < read_to or sample.length > limits.METADATA_BYTES:  # Tracks may share samples.
            continue
        content = file.read(sample.start, sample.length)
        read_to = sample.start + sample.length
        if content.startswith(_NO_FRAME_START):
            raise lost_data(sample.start)
        if track.coding == AVC:
            _check_units(content, sample, track.length_bytes)


def _sample_of(sample_and_track: tuple[_Sample, _Track]) -> _Sample:
    sample, _ = sample_and_track
    return sample


def _check_units(content: bytes, sample: _Sample, length_bytes: int) -> None:
    """Check that a frame of H.264 is filled by units, in which the encoder breaks up every run of zeros."""
    place = 0
    while place < len(content):
        start = place + length_bytes
        length = int.from_bytes(content[place:start])
        if not length and content.count(0, place) == len(content) - place:  # Padding
            return
        end = start + length
        if end > len(content):
            raise Damaged(f"the frame at byte {sample.start} is broken")
        if not length:
            raise lost_data(sample.start + place)
        run = content.find(_LONG_RUN, start, end)
        if run >= 0 and content.count(0, run, end) < end - run:
            raise lost_data(sample.start + run)
        place = end


def _all(content: bytes, kind: bytes) -> list[bytes]:
    return [inner for inner_kind, inner in inner_boxes(content) if inner_kind == kind]


def _one(content: bytes, kind: bytes) -> bytes:
    if contents := _all(content, kind):
        return contents[0]
    raise Damaged(f"its index lacks the box {kind.decode()}")
