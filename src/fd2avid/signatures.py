"""What a file is, by its first bytes."""

import re

TIFF, JPEG_2000, MP3, WAVE, MPEG = "TIFF", "JPEG 2000", "MP3", "WAVE", "MPEG"

# No data or metadata file can start like these.
_BINARY = {
    rb"PK\x03\x04": "ZIP (an Excel workbook, a Word document or an archive)",
    rb"\xd0\xcf\x11\xe0": "OLE (an older Excel workbook or Word document)",
    rb"\$FL[23]@": "SPSS (.sav)",
    rb"<stata_dta>": "Stata (.dta)",
    rb"\x00{12}\xc2\xea\x81\x60": "SAS (.sas7bdat)",
    rb"\x1f\x8b": "gzip",
    rb"%PDF-": "PDF",
    rb"\{\\rtf": "RTF",
    rb"\x89PNG": "PNG",
    rb"\xff\xd8\xff": "JPEG",
    rb"II\*\x00|MM\x00\*": TIFF,
    rb"II\+\x00|MM\x00\+": "BigTIFF",
    rb"\x00\x00\x00\x0cjP  \r\n\x87\n": JPEG_2000,
    rb"RIFF....WAVE": WAVE,
    rb"\x00\x00\x01[\xba\xb3]|\x00...ftyp": MPEG,
}
_OTHER = {
    rb"ID3[\x02-\x04]|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]": MP3,
    rb"(?:G.{187}){3}": MPEG,
    rb"GIF8": "GIF",
    rb"BM": "BMP",
}


def identify(head: bytes, *, binary_only: bool = False) -> str | None:
    known = _BINARY if binary_only else _BINARY | _OTHER
    return next((name for pattern, name in known.items() if re.match(pattern, head, re.DOTALL)), None)
