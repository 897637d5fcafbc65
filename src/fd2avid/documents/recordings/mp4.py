"""An MPEG-4 file has an index, and every frame in the index is there (ISO/IEC 14496-14)."""

import heapq
import struct
from itertools import repeat

from fd2avid.documents.damage import Box, Damaged, Extent, boxes, lost_data
from fd2avid.documents.recordings.codings import AAC, AVC, Codings
from fd2avid.documents.recordings.mp4_tracks import AUDIO, VIDEO, Sample, Track, add_fragment, read_tracks
from fd2avid.model import limits

_STILL_PICTURES = {"jpeg", "png "}  # Of chapters
_LONG_RUN = bytes(16)
_NO_FRAME_START = bytes(8)  # In AAC it would be two empty channels with the same number.


def read_mp4(extent: Extent) -> Codings:
    """What the file holds. Raises `Damaged` unless it is whole."""
    try:
        tracks = _read_index(extent)
    except (struct.error, LookupError, ValueError):
        raise Damaged("its index is broken") from None
    checked = [track for track in tracks if track.coding in (AVC, AAC)]
    if any(track.coding == AVC and not track.samples for track in checked):
        raise Damaged("the file was never finished: its video has no frames")
    _check_samples(extent, checked)
    return Codings(
        video={track.coding for track in tracks if track.kind == VIDEO} - _STILL_PICTURES,
        audio={track.coding for track in tracks if track.kind == AUDIO},
    )


def _read_index(extent: Extent) -> list[Track]:
    tracks = None
    for box in boxes(extent):
        if box.kind == b"moov":
            tracks = read_tracks(_index_content(box, extent))
        elif box.kind == b"moof" and tracks is not None:
            add_fragment(_index_content(box, extent), box.start, tracks)
    if tracks is None:
        raise Damaged("the file was never finished, or is cut short: it has no index (moov)")
    return list(tracks.values())


def _index_content(box: Box, extent: Extent) -> bytes:
    if box.end - box.start > limits.METADATA_BYTES:
        raise Damaged(f"the index at byte {box.start} is larger than any film needs")
    return box.content(extent)


def _check_samples(extent: Extent, tracks: list[Track]) -> None:
    """In the file's order, so that a zip file's member is unpacked once."""
    by_track = [zip(sorted(track.samples), repeat(track)) for track in tracks]
    read_to = 0
    for sample, track in heapq.merge(*by_track, key=_sample_of):
        extent.require(sample.start + sample.length)
        if not sample.start:
            raise Damaged("zeros have replaced a part of its index")
        if sample.start < read_to or sample.length > limits.METADATA_BYTES:  # Tracks may share samples.
            continue
        content = extent.read(sample.start, sample.length)
        read_to = sample.start + sample.length
        if content.startswith(_NO_FRAME_START):
            raise lost_data(sample.start)
        if track.coding == AVC:
            _check_units(content, sample, track.length_bytes)


def _sample_of(sample_and_track: tuple[Sample, Track]) -> Sample:
    sample, _ = sample_and_track
    return sample


def _check_units(content: bytes, sample: Sample, length_bytes: int) -> None:
    """A frame of H.264 is filled by units, in which the encoder breaks up every run of zeros."""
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
