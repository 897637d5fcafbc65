"""A video is MPEG-2 with MP3, or H.264 with AAC in an MPEG-4 file, and is whole (5.F.3)."""

from fd2avid.documents.damage import Damaged, SizedFile
from fd2avid.documents.recordings.codings import AAC, AVC, LAYER_2, MP3, MPEG_1, MPEG_2
from fd2avid.documents.recordings.mp4 import read_mp4
from fd2avid.documents.recordings.mpeg_2 import read_mpeg_2
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings


def check_video(file: SizedFile, path: str, findings: Findings) -> None:
    """Report damage to a video file, or else the codings that are not permitted."""
    is_mp4 = file.peek(4, 4) == b"ftyp"
    try:
        codings = read_mp4(file) if is_mp4 else read_mpeg_2(file)
    except Damaged as damage:
        findings.add(rules.DAMAGED_VIDEO, path, reason=damage)
        return
    if not codings.video:
        findings.add(rules.NO_VIDEO, path)
        return
    permitted = {AVC, AAC} if is_mp4 else {MPEG_2, MPEG_1, MP3, LAYER_2}
    if others := (codings.video | codings.audio) - permitted:
        container = "MPEG-4" if is_mp4 else "MPEG-2"
        findings.add(rules.VIDEO_CODING, path, container=container, found=", ".join(sorted(others)))
        return
    if MPEG_1 in codings.video:
        findings.add(rules.OLDER_VIDEO_CODING, path)
    if LAYER_2 in codings.audio:
        findings.add(rules.VIDEO_AUDIO_LAYER, path)
