"""A WAVE file is LPCM in whole bytes, and its header accounts for all of it (5.F.2).

The standard library's wave module trusts the header, and reads the extensible one only from Python 3.12.
"""

import re
import struct

from fd2avid.documents.damage import Damaged, SizedFile
from fd2avid.documents.recordings.mp3 import tag_length
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings

_PCM, _EXTENSIBLE = 1, 0xFFFE
_OTHER_CODINGS = {2: "ADPCM", 3: "floating point", 6: "A-law", 7: "µ-law", 0x11: "ADPCM", 0x31: "GSM", 0x55: "MP3"}
_CHUNK_NAME = re.compile(rb"[A-Za-z0-9_][ -~]{3}")
_FIRST_CHUNK = 12


def check_wave(file: SizedFile, path: str, findings: Findings) -> None:
    """Report the first thing that is wrong with a WAVE file."""
    try:
        _check_chunks(file)
    except Damaged as damage:
        findings.add(rules.WAVE_FORMAT, path, reason=damage)


def _check_chunks(file: SizedFile) -> None:
    (declared_size,) = struct.unpack("<I", file.read(4, 4))
    frame_bytes = data_bytes = 0
    start = _FIRST_CHUNK
    while start < file.size:
        header = file.peek(start, 8)
        if len(header) < 8 or not _CHUNK_NAME.match(header):
            break
        name, length = struct.unpack("<4sI", header)
        if start + 8 + length > file.size and data_bytes:
            break
        if name == b"data":
            _check_data_length(length, frame_bytes)
            data_bytes = length
        file.require(start + 8 + length)
        if name == b"fmt ":
            frame_bytes = _frame_bytes(file.read(start + 8, min(length, 26)))
        start += 8 + length
        # An odd chunk is followed by a byte of padding, which some programs forget.
        if length % 2 and not file.peek(start, 1).isalpha():
            start += 1
    if not data_bytes:
        raise Damaged(f"it has no audio data, or the header breaks off at byte {start}")
    if declared_size > file.size:  # Some programs count the first eight bytes too, so eight are spared.
        file.require(declared_size + 8)
    if declared_size < data_bytes:
        raise Damaged("the header was never finished: it gives the file less room than the audio")
    _check_rest(file, start)


def _frame_bytes(form: bytes) -> int:
    """The bytes of one sample in all channels."""
    coding, channels, rate, byte_rate, frame_bytes, bits, extended_coding = struct.unpack(
        "<HHIIHH8xH", form.ljust(26, b"\0")
    )
    if coding == _EXTENSIBLE:
        coding = extended_coding
    if coding != _PCM:
        raise Damaged(f"its coding is {_OTHER_CODINGS.get(coding, f'number {coding}')}")
    if not bits or bits % 8:
        raise Damaged(f"a sample has {bits} bits")
    if not byte_rate or frame_bytes != channels * bits // 8 or byte_rate != rate * frame_bytes:
        raise Damaged("the header's channels, rate and sample size do not agree")
    return int(frame_bytes)


def _check_data_length(length: int, frame_bytes: int) -> None:
    if not frame_bytes:
        raise Damaged("nothing before the audio says how it is coded")
    if length in (0, 0xFFFFFFFF):
        raise Damaged("the header was never finished: it does not say how much audio there is")
    if length % frame_bytes > 1:  # One byte over is the padding, which some programs count.
        raise Damaged("the audio ends in the middle of a sample")


def _check_rest(file: SizedFile, start: int) -> None:
    """Check that only tags and padding follow the last chunk. A player would leave out any audio there."""
    while start < file.size:
        start = file.skip_zeros(start, file.size)
        if start == file.size:
            return
        length = tag_length(file.peek(start, 32))
        if not length:
            raise Damaged(f"the header does not account for the last {file.size - start} bytes")
        start += length
