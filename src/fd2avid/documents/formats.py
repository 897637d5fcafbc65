"""Is a document file what its extension says (5.E, 5.F)?"""

import struct
from typing import IO

from fd2avid import rules, signatures
from fd2avid.findings import Findings
from fd2avid.storage.source import Source

FORMATS = {  # 4.G.8
    "tif": signatures.TIFF,
    "jp2": signatures.JPEG_2000,
    "mp3": signatures.MP3,
    "wav": signatures.WAVE,
    "mpg": signatures.MPEG,
}
_PCM, _EXTENSIBLE = 1, 0xFFFE


def check_format(source: Source, path: str, extension: str, findings: Findings) -> None:
    size, is_image = source.listing[path].size, extension in ("tif", "jp2")
    with (source.open_seekable if is_image else source.open)(path) as file:
        found = signatures.identify(file.read(1024))
        file.seek(0)
        if found != FORMATS[extension]:
            rule = rules.NOT_AN_IMAGE if is_image else rules.NOT_AUDIO_OR_VIDEO
            findings.add(rule, path, extension=extension, found=found or ("?" if size else "0 bytes"))
        elif is_image:
            from fd2avid.documents import images

            (images.check_tiff if extension == "tif" else images.check_jpeg_2000)(file, size, path, findings)
        elif extension == "wav" and not _is_whole_lpcm(file, size):
            findings.add(rules.WAVE_FORMAT, path)


def _is_whole_lpcm(file: IO[bytes], size: int) -> bool:
    # The standard library's wave module reads the extensible header only from Python 3.12.
    place, lpcm = 12, False
    while place + 8 <= size:
        file.seek(place)
        name, length = struct.unpack("<4sI", file.read(8))
        if name == b"data":
            return lpcm and place + 8 + length <= size
        if name == b"fmt ":
            kind, bits, subkind = struct.unpack("<H12xH8xH", file.read(26).ljust(26, b"\0"))
            lpcm = (subkind if kind == _EXTENSIBLE else kind) == _PCM and bits > 0 and bits % 8 == 0
        place += 8 + length + length % 2
    return False
