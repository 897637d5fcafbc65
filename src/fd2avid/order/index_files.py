"""Reading an index file, and checking how it is spelt (5.D)."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from lxml import etree

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order import characters, decoding, xmlfiles
from fd2avid.order.xmlfiles import Element
from fd2avid.storage.source import Source

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_OTHER_VERSION = re.compile(rb"""(?P<before>(?:\xef\xbb\xbf)?<\?xml\s+version\s*=\s*["'])(?P<version>1\.[1-9][0-9]*)""")


class IndexFile(NamedTuple):
    path: str
    root: Element
    data: bytes
    """The file's own bytes if an AVID may hold them, and otherwise the same content spelt as it must be."""


def read_index(source: Source, path: str, findings: Findings, encoding: str | None = None) -> IndexFile | None:
    try:
        data = _as_utf8(source.read(path), path, findings, encoding)
        root = xmlfiles.parse(data, path)
    except Unreadable as fault:
        fault.report(findings)
        return None
    if not xmlfiles.declared_encoding(data):
        findings.add(rules.NO_XML_DECLARATION, path)
    if b"&#" in data or characters.first_forbidden(data.decode()):
        for line, text in _every_text(xmlfiles.parse(data, path, keep_comments=True)):
            if character := characters.first_forbidden(text):
                findings.add(rules.FORBIDDEN_CHARACTER, path, line, value=text, character=character)
    if other_version := _OTHER_VERSION.match(data):
        findings.add(rules.XML_VERSION, path, 1, version=other_version["version"].decode())
        data = other_version["before"] + b"1.0" + data[other_version.end() :]
    faults = xmlfiles.spelling_faults(data)
    for rule, line in faults:
        findings.add(rule, path, line)
    return IndexFile(path, root, _respelt(data, path) if faults else data)


def _every_text(root: Element) -> Iterator[tuple[int | None, str]]:
    """All that a document says, with lines: also its comments, instructions, attributes and namespaces."""
    for node in (*root.itersiblings(preceding=True), *root.iter(), *root.itersiblings()):
        texts = [node.text, node.tail]
        if isinstance(node.tag, str):
            parent = node.getparent()
            inherited = {} if parent is None else parent.nsmap
            texts += [*node.attrib.values(), *(uri for uri in node.nsmap.values() if uri not in inherited.values())]
        yield from ((node.sourceline, text) for text in texts if text)


def _as_utf8(data: bytes, path: str, findings: Findings, asked: str | None) -> bytes:
    declared = xmlfiles.declared_encoding(data) or "utf-8"
    says_utf8 = declared.lower() == "utf-8"
    with suppress(LookupError):
        if codecs.lookup(declared).name not in ("utf-8", "utf-16", "utf-32", "ascii") and "a".encode(declared):
            asked = declared
    # Valid UTF-8 is UTF-8 whatever the declaration says: an editor changes the bytes and leaves that line.
    text, encoding = decoding.decode(data, path, asked)
    if encoding == decoding.UTF8 and says_utf8:
        return data
    findings.add(rules.INDEX_ENCODING, path, 1, encoding=declared if encoding == decoding.UTF8 else encoding)
    return (_DECLARATION + re.sub(r"\A<\?xml\s[^>]*\?>", "", text)).encode()


def _respelt(data: bytes, path: str) -> bytes:
    text = etree.tostring(xmlfiles.parse(data, path, keep_comments=True).getroottree(), encoding="unicode")
    text = re.sub(characters.NEEDS_REFERENCE, lambda match: characters.XML_ESCAPES[match[0]], text)
    return f"{_DECLARATION}\n{text}\n".encode()
