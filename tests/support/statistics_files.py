"""Files of SPSS, Stata and SAS with what pyreadstat and pandas cannot write."""

import struct
import subprocess

import pyreadstat

from tests.support.packing import write

WRITERS = {
    ".sav": pyreadstat.write_sav,
    ".por": pyreadstat.write_por,
    ".dta": pyreadstat.write_dta,
    ".xpt": pyreadstat.write_xport,
}
_SAS_MAGIC = bytes(12) + bytes.fromhex("c2ea8160b31411cfbd92080009c7318c181f1011")
_SAS_PAGE = 4096


def replace_once(file, old, new):
    data = file.read_bytes()
    assert data.count(old) == 1 and len(old) == len(new)
    return write(file, data.replace(old, new))


def run_pspp(folder, job):
    write(folder / "job.sps", f"SET LOCALE='UTF-8'.\n{job}\n")
    subprocess.run(["pspp", "job.sps"], cwd=folder, check=True, timeout=60, capture_output=True)


def set_spss_count(file, count, long_count=None):
    """Change the count of rows in the header, and the one in an extension. -1 means that it is unknown."""
    data = bytearray(file.read_bytes())
    struct.pack_into("<i", data, 80, count)
    struct.pack_into("<q", data, data.index(struct.pack("<4i", 7, 16, 8, 2)) + 24, long_count or count)
    return write(file, bytes(data))


def add_characteristics(file, characteristics, encoding="utf-8"):
    """Each is a variable, a name and a text. The .dta file is of release 114, 117 or 118, with its low bytes first."""
    data = file.read_bytes()
    width = 129 if b"<release>118" in data else 33
    bodies = [
        b"".join(part.encode(encoding).ljust(width, b"\0") for part in (variable, name)) + f"{text}\0".encode(encoding)
        for variable, name, text in characteristics
    ]
    if not data.startswith(b"<"):
        place = 111 + 199 * int.from_bytes(data[4:6], "little")
        added = b"".join(struct.pack("<BI", 1, len(body)) + body for body in bodies)
        return write(file, data[:place] + added + data[place:])
    added = b"".join(b"<ch>" + struct.pack("<I", len(body)) + body + b"</ch>" for body in bodies)
    place = data.index(b"</characteristics>")
    grown = bytearray(data[:place] + added + data[place:])
    map_at = data.index(b"<map>") + 5
    starts = [start + len(added) * (start > place) for start in struct.unpack_from("<14Q", data, map_at)]
    struct.pack_into("<14Q", grown, map_at, *starts)
    return write(file, bytes(grown))


def write_sas(file, rows, width, compression=b"", count=None, order="<"):
    """A .sas7bdat file in UTF-8 of one text variable, `svar`. With `compression`, the rows are compressed already."""

    def fields(layout, *values):
        return struct.pack(order + layout, *values)

    def with_length(signature, body):
        return fields("IH", signature, len(body) - 6) + body

    row_size = bytearray(fields("I16xII452x", 0xF7F7F7F7, width, len(rows) if count is None else count))
    row_size[-118:-112] = fields("3H", 0, 12, len(compression))
    subheaders = [
        bytes(row_size),
        fields("II4x", 0xF6F6F6F6, 1),
        with_length(0xFFFFFFFD, bytes(10) + compression.ljust(8) + b"svar" + bytes(8)),
        with_length(0xFFFFFFFF, fields("6x3H10x", 0, 20, 4)),
        with_length(0xFFFFFFFC, fields("6xII2xB9x", 0, width, 2)),
    ]
    stored = [(subheader, 0, 0) for subheader in subheaders] + [(row, 4, 1) for row in rows if compression]
    first = fields("16x3H2x", 0, len(stored), len(stored))
    contents = b""
    for content, storage, is_row in stored:
        contents = content + contents
        first += fields("IIBB2x", _SAS_PAGE - len(contents), len(content), storage, is_row)
    pages = [first.ljust(_SAS_PAGE - len(contents), b"\0") + contents]
    if not compression:
        pages.append(fields("16x3H2x", 0x100, len(rows), 0) + b"".join(row.ljust(width) for row in rows))
    head = (_SAS_MAGIC + b'"\0\0"\0' + bytes([order == "<"])).ljust(70, b"\0") + bytes([20])
    head = head.ljust(196, b"\0") + fields("III8x8s", 1024, _SAS_PAGE, len(pages), b"9.0401M1")
    return write(file, head.ljust(1024, b"\0") + b"".join(page.ljust(_SAS_PAGE, b"\0") for page in pages))
