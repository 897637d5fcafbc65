"""Parsing XML that someone else wrote: no DTD, no entities, no network."""

import re
from typing import Any

from lxml import etree

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable

Element = etree._Element
INDEX_NAMESPACE = "http://www.sa.dk/xmlns/diark/1.0"
XSI = "http://www.w3.org/2001/XMLSchema-instance"
XSD = "http://www.w3.org/2001/XMLSchema"

_PROLOG = re.compile(rb"(?:\xef\xbb\xbf)?(?:\s++|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)
_DECLARATION = re.compile(rb"""(?:\xef\xbb\xbf)?<\?xml\s[^>]*?(?:encoding\s*=\s*["']([\w.:-]+)["'][^>]*)?\?>""")
_MARKED_SECTIONS = re.compile(rb"<!--.*?-->|<\?.*?\?>|(<!\[CDATA\[)", re.DOTALL)
_RAW_CONTROL = re.compile(rb"\x7f|\xc2[\x80-\x9f]")


class NoTree:
    """A parser target with no callbacks: the XML is checked, and nothing is built."""

    def close(self) -> None:
        return None


def parser(*, keep_comments: bool = False, **more: Any) -> "etree.XMLParser[Any]":
    made: etree.XMLParser[Any] = etree.XMLParser(
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        huge_tree=True,
        collect_ids=False,
        remove_comments=not keep_comments,
        remove_pis=not keep_comments,
        **more,
    )
    return made


def skip_prolog(data: bytes, file: str) -> int:
    """Where the root element starts. A DOCTYPE is refused before any parser sees it."""
    match = _PROLOG.match(data)
    assert match
    if data.startswith(b"<!DOCTYPE", match.end()):
        raise Unreadable(rules.DOCTYPE, file, line_at(data, match.end()))
    return match.end()


def parse(data: bytes, file: str, *, keep_comments: bool = False) -> Element:
    skip_prolog(data, file)
    try:
        root: Element = etree.fromstring(data, parser(keep_comments=keep_comments))
    except etree.XMLSyntaxError as error:
        raise Unreadable(rules.MALFORMED_XML, file, error.lineno, value=reason(error)) from None
    if root.getroottree().docinfo.doctype:  # In an encoding that `skip_prolog` cannot read.
        raise Unreadable(rules.DOCTYPE, file)
    return root


def reason(error: etree.XMLSyntaxError) -> str:
    return re.sub(r",? line \d+(, column \d+)?", "", error.msg).strip()


def declared_encoding(data: bytes) -> str | None:
    """None without a declaration, and empty if it names no encoding."""
    match = _DECLARATION.match(data)
    return (match[1] or b"").decode() if match else None


def spelling_faults(data: bytes) -> list[tuple[rules.Rule, int]]:
    """The line of the first CDATA section, and of the first character that should be a reference (5.D.2)."""
    faults = []
    # A search for one byte is many times quicker than one for several, and nearly always settles the matter.
    if b"[" in data and (match := next((m for m in _MARKED_SECTIONS.finditer(data) if m[1]), None)):
        faults.append((rules.CDATA, line_at(data, match.start())))
    if (b"\x7f" in data or b"\xc2" in data) and (match := _RAW_CONTROL.search(data)):
        faults.append((rules.RAW_CONTROL_CHARACTER, line_at(data, match.start())))
    return faults


def line_at(data: bytes, place: int) -> int:
    return data.count(b"\n", 0, place) + 1


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def children(element: Element, path: str) -> list[Element]:
    return element.findall("/".join("{*}" + step for step in path.split("/")))


def texts(element: Element, path: str) -> list[str]:
    return [child.text or "" for child in children(element, path)]


def text(element: Element, path: str) -> str:
    return next(iter(texts(element, path)), "")


def is_true(value: str | None) -> bool:
    return (value or "").strip() in ("true", "1")
