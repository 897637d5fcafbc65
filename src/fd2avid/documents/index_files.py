"""Reading an index file, and checking how it is spelt (5.D)."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from lxml import etree

from fd2avid import characters, decoding, rules, xmlfiles
from fd2avid.findings import Findings, Unreadable
from fd2avid.storage.source import Source
from fd2avid.xmlfiles import Element

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'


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
        for element in root.iter():
            if character := characters.first_forbidden(element.text or ""):
                findings.add(
                    rules.FORBIDDEN_CHARACTER, path, element.sourceline, value=element.text, character=character
                )
    faults = xmlfiles.spelling_faults(data)
    for rule, line in faults:
        findings.add(rule, path, line)
    return IndexFile(path, root, _respelt(data, path) if faults else data)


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
