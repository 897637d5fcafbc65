"""The codings that the readers of MPEG-2 and MPEG-4 find in a video file."""

from dataclasses import dataclass, field

MPEG_1, MPEG_2, AVC = "MPEG-1", "MPEG-2", "H.264"
MP3, LAYER_2, AAC = "MP3", "MPEG Layer II", "AAC"


@dataclass
class Codings:
    """The names of the codings in a file's tracks."""

    video: set[str] = field(default_factory=set)
    audio: set[str] = field(default_factory=set)
