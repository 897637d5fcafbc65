"""Reading an index file, and checking how it is spelt (5.D)."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order import characters, decoding, xmlfiles
from fd2avid.order.xmlfiles import Element
from fd2avid.storage.source import Source

_PROPER_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_ANY_DECLARATION = re.compile(r"\A<\?xml\s[^>]*\?>")
_LATER_VERSION = re.compile(
    rb"""
    (?P<before> (?:\xef\xbb\xbf)? <\?xml \s+ version \s*=\s* ["'] )  # The first group is a byte-order mark.
    (?P<version> 1\.[1-9][0-9]* )                                    # 1.1, but not 1.0
    """,
    re.VERBOSE,
)
_USUAL_BYTES = bytes(range(0x20, 0x7F)) + b"\t\n\r"
"""The bytes that are left out before a file is searched for forbidden characters, for speed."""


class IndexFile(NamedTuple):
    """An index file that could be parsed."""

    path: str
    root: Element
    data: bytes
    """The file's own bytes if an AVID may hold them, and otherwise the same content spelt as it must be."""


def read_index(source: Source, path: str, findings: Findings, encoding: str | None = None) -> IndexFile | None:
    """An index file, not yet validated against its schema. None where a finding says why it cannot be parsed."""
    try:
        return parse_index_file(source.read(path), path, findings, encoding)
    except Unreadable as fault:
        fault.report(findings)
        return None


def parse_index_file(data: bytes, path: str, findings: Findings, encoding: str | None = None) -> IndexFile:
    """Parse the bytes of an index file, and report how they are misspelt. Raises `Unreadable` if they are not XML."""
    data = _as_utf8(data, path, findings, encoding)
    root = xmlfiles.parse(data, path)
    if not xmlfiles.declared_encoding(data):
        findings.add(rules.NO_XML_DECLARATION, path)
    _check_characters(data, path, findings)
    data = _as_version_1_0(data, path, findings)
    data = _properly_spelt(data, path, findings)
    return IndexFile(path, root, data)


def _as_utf8(data: bytes, path: str, findings: Findings, asked: str | None) -> bytes:
    declared = xmlfiles.declared_encoding(data) or decoding.UTF8
    if _is_code_page(declared):
        asked = declared
    # Valid UTF-8 is UTF-8 whatever the declaration says: an editor changes the bytes and leaves that line.
    text, encoding = decoding.decode(data, path, asked)
    is_utf8 = encoding == decoding.UTF8
    if is_utf8 and declared.lower() == decoding.UTF8:
        return data
    findings.add(rules.INDEX_ENCODING, path, 1, encoding=declared if is_utf8 else encoding)
    return (_PROPER_DECLARATION + _ANY_DECLARATION.sub("", text)).encode()


def _is_code_page(encoding: str) -> bool:
    """Whether this names an encoding of text that Python knows, and that is neither Unicode nor plain ASCII."""
    try:
        if codecs.lookup(encoding).name in ("utf-8", "utf-16", "utf-32", "ascii"):
            return False
        "a".encode(encoding)  # This refuses a codec that is not for text, such as base64.
    except LookupError:
        return False
    return True


def _check_characters(data: bytes, path: str, findings: Findings) -> None:
    may_have_references = b"&#" in data
    unusual_characters = data.translate(None, delete=_USUAL_BYTES).decode()
    if not may_have_references and not characters.first_forbidden(unusual_characters):
        return  # For speed, the file is not parsed again. With its like, that saves 5% at 5,000 variables.
    root = xmlfiles.parse(data, path, keep_comments=True)
    for node in (*root.itersiblings(preceding=True), *root.iter(), *root.itersiblings()):
        for text in filter(None, _texts_of(node)):
            if character := characters.first_forbidden(text):
                findings.add(rules.FORBIDDEN_CHARACTER, path, node.sourceline, value=text, character=character)


def _texts_of(node: Element) -> Iterator[str | None]:
    """All that an element, a comment or an instruction says: also its attributes and its own namespaces."""
    yield node.text
    yield node.tail
    is_element = isinstance(node.tag, str)
    if is_element:
        yield from node.attrib.values()
        parent = node.getparent()
        inherited = {} if parent is None else parent.nsmap
        yield from (uri for uri in node.nsmap.values() if uri not in inherited.values())


def later_xml_version(data: bytes) -> str | None:
    """The XML version that a file declares, such as `1.1`. None for a file in XML 1.0."""
    match = _LATER_VERSION.match(data)
    return match["version"].decode() if match else None


def _as_version_1_0(data: bytes, path: str, findings: Findings) -> bytes:
    match = _LATER_VERSION.match(data)
    if not match:
        return data
    findings.add(rules.XML_VERSION, path, 1, version=match["version"].decode())
    return match["before"] + b"1.0" + data[match.end() :]


def _properly_spelt(data: bytes, path: str, findings: Findings) -> bytes:
    """The file with no CDATA sections, and with references where they are needed (5.D.2)."""
    faults = xmlfiles.spelling_faults(data)
    if not faults:
        return data
    for fault in faults:
        findings.add(fault.rule, path, fault.line)
    return as_bytes(xmlfiles.parse(data, path, keep_comments=True))  # The parser turns CDATA into plain text.


def as_bytes(root: Element) -> bytes:
    """The whole document that has this root, spelt as an AVID must have it."""
    xml = characters.with_references(etree.tostring(root.getroottree(), encoding="unicode"))
    return f"{_PROPER_DECLARATION}\n{xml}\n".encode()
