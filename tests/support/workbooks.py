"""The parts of a workbook as bytes, for tests that store it in ways that no library does."""

import zipfile

USUAL = b"http://schemas.openxmlformats.org"
STRICT = b"http://purl.oclc.org/ooxml"


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_parts(path, parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def replaced(parts, old, new):
    assert any(old in content for content in parts.values()), old
    return {name: content.replace(old, new) for name, content in parts.items()}


def as_strict(parts):
    parts = replaced(parts, USUAL + b"/spreadsheetml/2006/main", STRICT + b"/spreadsheetml/main")
    return replaced(parts, USUAL + b"/officeDocument/2006/relationships", STRICT + b"/officeDocument/relationships")


def under_other_names(parts):
    """No part is where it usually is, and the links differ from the names in case and in how they spell a space."""
    for old, new in [
        (b"workbook.xml", b"Min%20bog.xml"),
        (b"styles.xml", b"../STIL.xml"),
        (b"sharedStrings.xml", b"./tekster.xml"),
        (b"worksheets/sheet", b"ark/nr"),
        (b"xl/", b"indhold/"),
    ]:
        parts = {
            name: content.replace(old, new) if name.endswith(".rels") else content for name, content in parts.items()
        }
    for old, new in [
        ("workbook.xml", "min bog.xml"),
        ("xl/styles.xml", "stil.xml"),
        ("sharedStrings", "Tekster"),
        ("worksheets/", "ark/"),
        ("/sheet", "/nr"),
        ("xl/", "indhold/"),
    ]:
        parts = {name.replace(old, new): content for name, content in parts.items()}
    return parts
