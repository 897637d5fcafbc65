"""Workbooks of the older kind: as xlwt writes them, and record by record where it cannot."""

import struct

import xlwt
from xlwt.CompoundDoc import XlsDoc

RECALCID = 0x01C1
ERROR_CODES = {"#NULL!": 0, "#DIV/0!": 7, "#VALUE!": 15, "#REF!": 23, "#NAME?": 29, "#NUM!": 36, "#N/A": 42}


def write_xls(path, sheets, *, dates_1904=False):
    """`sheets` has the rows of each. A cell is a value, a number and its format, an error, or a formula with `=`."""
    book = xlwt.Workbook()
    book.dates_1904 = dates_1904
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, tuple):
                    sheet.write(line, column, cell[0], xlwt.easyxf(num_format_str=cell[1]))
                elif str(cell).startswith("#"):
                    sheet.row(line).set_cell_error(column, ERROR_CODES[cell])
                elif cell is not None:
                    sheet.write(line, column, xlwt.Formula(cell[1:]) if str(cell).startswith("=") else cell)
    book.save(path)
    return path


def record(code, data=b""):
    return struct.pack("<HH", code, len(data)) + data


def cell(code, line, column, data, style=0):
    return record(code, struct.pack("<HHH", line - 1, column - 1, style) + data)


def number(line, column, value, style=0):
    return cell(0x0203, line, column, struct.pack("<d", value), style)


def label(line, column, text, encoding=None):
    """A text. With an `encoding` it is stored as before Excel 97."""
    stored = text.encode(encoding) if encoding else b"\1" + text.encode("utf-16-le")
    return cell(0x0204, line, column, struct.pack("<H", len(text)) + stored)


def formula(line, column, result):
    """A formula whose stored result is this number, this text, or these first three bytes of another kind."""
    after = b""
    if isinstance(result, str):
        after = record(0x0207, struct.pack("<HB", len(result), 1) + result.encode("utf-16-le")) if result else b""
        result = b"\0\0\0" if result else b"\3\0\0"
    stored = result + b"\0\0\0\xff\xff" if isinstance(result, bytes) else struct.pack("<d", result)
    return cell(0x0006, line, column, stored + bytes(6) + b"\3\0\x1e\1\0") + after


def comment(line, column, text):
    shape = record(0x005D, struct.pack("<5H12x4x", 0x15, 18, 0x19, line, 0))
    box = record(0x01B6, struct.pack("<10xHH4x", len(text), 0)) + record(0x003C, b"\1" + text.encode("utf-16-le"))
    return shape + box + record(0x001C, struct.pack("<5HB", line - 1, column - 1, 0, line, 1, 0) + b"A")


def merged(top, bottom, left, right):
    return record(0x00E5, struct.pack("<5H", 1, top - 1, bottom - 1, left - 1, right - 1))


def stream(sheets, shared=b"", *, formats=(0,), is_excel_5=False):
    """A workbook's records. `sheets` has those of each, or None for a chart. There is a style for each of `formats`."""

    def part(kind, records):
        start = record(0x0809, struct.pack("<4H8x", 0x0500 if is_excel_5 else 0x0600, kind, 0, 1996))
        return start + records + record(0x000A)

    def head(starts):
        listed = b""
        for (name, records), start in zip(sheets.items(), starts, strict=True):
            place = struct.pack("<IxBB", start, 2 if records is None else 0, len(name))
            listed += record(0x0085, place + (b"" if is_excel_5 else b"\0") + name.encode("latin-1"))
        styles = b"".join(record(0x00E0, struct.pack("<2xH16x", each)) for each in formats)
        return part(0x05, shared + styles + listed)

    parts = [part(0x20, b"") if records is None else part(0x10, records) for records in sheets.values()]
    first = len(head([0] * len(parts)))
    return head([first + sum(map(len, parts[:index])) for index in range(len(parts))]) + b"".join(parts)


def write_stream(path, records):
    XlsDoc().save(path, records)
    return path


def outcome(packed):
    """The findings of a run without the file's name, and the files of its data set."""
    findings = sorted((each.rule, each.variable or "", each.line, each.count) for each in packed.result.findings)
    files = sorted((packed.result.output / "Data/table1").iterdir()) if packed.result.ok else []
    return findings, [file.read_bytes() for file in files]
