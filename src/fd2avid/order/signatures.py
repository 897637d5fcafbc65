"""What a file is, by its first bytes."""

import re

from fd2avid.findings.wording import Wording

# The formats that a context document may have
TIFF = "TIFF"
JPEG_2000 = "JPEG 2000"
MP3 = "MP3"
WAVE = "WAVE"
MPEG = "MPEG"

RTF = "RTF"

# The formats whose names alone would tell a user too little
ZIP = "ZIP"
OLE = "OLE"
_J2K = "J2K"
_EXPLANATIONS = {
    ZIP: Wording(
        "an Excel workbook, a Word document or an archive", "et Excel-regneark, et Word-dokument eller et arkiv"
    ),
    OLE: Wording("an older Excel workbook or Word document", "et ældre Excel-regneark eller Word-dokument"),
    _J2K: Wording("a JPEG 2000 codestream without the JP2 file around it", "JPEG 2000-data uden JP2-filen omkring"),
}

HEAD_BYTES = 1024
"""How many of a file's first bytes `identify` looks at."""

# Each table gives a format's name by the pattern of its first bytes. The first pattern that matches decides.
# No data or metadata file can start like these.
_BINARY = {
    rb"PK\x03\x04": ZIP,
    rb"\xd0\xcf\x11\xe0": OLE,
    rb"\$FL[23]@": "SPSS (.sav)",
    rb"<stata_dta>": "Stata (.dta)",
    rb"\x00{12}\xc2\xea\x81\x60": "SAS (.sas7bdat)",
    rb"\x1f\x8b": "gzip",
    rb"%PDF-": "PDF",
    rb"\{\\rtf": RTF,
    rb"\x89PNG": "PNG",
    rb"\xff\xd8\xff": "JPEG",
    rb"II\*\x00|MM\x00\*": TIFF,
    rb"II\+\x00|MM\x00\+": "BigTIFF",
    rb"\x00\x00\x00\x0cjP  \r\n\x87\n": JPEG_2000,
    rb"RIFF....WAVE": WAVE,
    # The brand tells MPEG-4 from the other formats that are built of the same boxes.
    rb"\x00...ftyp(?:hei[cxms]|hev[cxms]|mif1|msf1)": "HEIF",
    rb"\x00...ftypavi[fs]": "AVIF",
    rb"\x00...ftypcrx ": "Canon RAW",
    rb"\x00...ftypM4[ABP] ": "M4A",
    rb"\x00...ftypqt  ": "QuickTime",
    rb"\x00...ftyp3g": "3GP",
    rb"\x00\x00\x01[\xba\xb3]|\x00...ftyp": MPEG,
}
# A text might start like some of these, so they are tried only on documents.
_OTHER = {
    rb"ID3[\x02-\x04]|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]": MP3,
    rb"(?:G.{187}){3}": MPEG,  # Three packets of a transport stream
    rb"\xff[\xf4\xf5\xfc\xfd]": "MPEG Layer II",
    rb"\xff[\xf0\xf1\xf8\xf9]": "AAC",
    rb"\xff\x4f\xff\x51": _J2K,
    rb"RF64....WAVE": "RF64",
    rb"RIFF....AVI ": "AVI",
    rb"RIFF....WEBP": "WebP",
    rb"FORM....AIF": "AIFF",
    rb"fLaC": "FLAC",
    rb"OggS": "Ogg",
    rb"\x1a\x45\xdf\xa3": "Matroska/WebM",
    rb"\x30\x26\xb2\x75": "Windows Media",
    rb"GIF8": "GIF",
    rb"BM": "BMP",
}


def identify(head: bytes, *, binary_only: bool = False) -> str | None:
    """The name of the format that starts with `head`. With `binary_only`, only formats that no text can resemble."""
    signatures = _BINARY if binary_only else _BINARY | _OTHER
    for pattern, name in signatures.items():
        if re.match(pattern, head, re.DOTALL):
            return name
    return None


def described(format_name: str | None, *, is_empty: bool = False) -> Wording:
    """What a finding says that a file holds, given what `identify` made of it."""
    if format_name is None:
        return Wording("0 bytes", "0 byte") if is_empty else Wording("unknown", "ukendt")
    if explanation := _EXPLANATIONS.get(format_name):
        return Wording(f"{format_name} ({explanation.en})", f"{format_name} ({explanation.da})")
    return Wording(format_name, format_name)
