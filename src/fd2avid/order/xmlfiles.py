"""Parsing XML that someone else wrote: no DTD, no entities, no network."""

import re
from typing import Any, NamedTuple

from lxml import etree

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable

Element = etree._Element

# Namespaces
INDEX_NAMESPACE = "http://www.sa.dk/xmlns/diark/1.0"
XSI = "http://www.w3.org/2001/XMLSchema-instance"
XSD = "http://www.w3.org/2001/XMLSchema"

SCHEMA_HINTS = (f"{{{XSI}}}schemaLocation", f"{{{XSI}}}noNamespaceSchemaLocation")
"""The attributes that say where a schema is. Any element may have them, and they are never followed."""

_SAFE_OPTIONS: dict[str, Any] = {
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "huge_tree": True,
    "collect_ids": False,
}
_PROLOG = re.compile(
    rb"""
    (?:\xef\xbb\xbf)?                       # A byte-order mark
    (?: \s++ | <\?.*?\?> | <!--.*?--> )*+   # White space, instructions and comments
    """,
    re.DOTALL | re.VERBOSE,
)
_DECLARATION = re.compile(
    rb"""
    (?:\xef\xbb\xbf)?  # A byte-order mark
    <\?xml \s [^>]*?
    (?: encoding \s*=\s* ["'] (?P<encoding> [\w.:-]+ ) ["'] [^>]* )?
    \?>
    """,
    re.VERBOSE,
)
# Comments and instructions are matched only to pass over them, since they may mention CDATA.
_CDATA_OR_A_COMMENT = re.compile(rb"<!--.*?-->|<\?.*?\?>|(?P<cdata><!\[CDATA\[)", re.DOTALL)
_RAW_CONTROL = re.compile(rb"\x7f|\xc2[\x80-\x9f]")  # U+007F to U+009F, in UTF-8
_PLACE_IN_A_MESSAGE = re.compile(r",? line \d+(, column \d+)?")


class SpellingFault(NamedTuple):
    """Well-formed XML that an AVID may not hold as it is spelt."""

    rule: rules.Rule
    line: int


class NoTree:
    """A parser target with no callbacks: the XML is checked, and nothing is built."""

    def close(self) -> None:
        return None


def parse(data: bytes, file: str, *, keep_comments: bool = False) -> Element:
    """The root element of a whole file. Raises `Unreadable` if the file is malformed or has a DOCTYPE."""
    skip_prolog(data, file)
    try:
        root = read_with(parser(keep_comments=keep_comments), data)
    except etree.XMLSyntaxError as error:
        raise Unreadable(rules.MALFORMED_XML, file, error.lineno, value=reason(error)) from None
    if root.getroottree().docinfo.doctype:  # In an encoding that `skip_prolog` cannot read.
        raise Unreadable(rules.DOCTYPE, file)
    return root


def read_with(xml_parser: "etree.XMLParser[Any]", data: bytes) -> Element:
    """Parse with `etree.fromstring`, but raise `MemoryError`, and no syntax error, if libxml2 runs out of memory."""
    try:
        root: Element = etree.fromstring(data, xml_parser)
    except etree.XMLSyntaxError as error:
        raise_if_out_of_memory(error)
        raise
    return root


def raise_if_out_of_memory(error: etree.XMLSyntaxError) -> None:
    """Raise `MemoryError` if that is what lxml's error is, and so no fault of the XML."""
    if error.code == etree.ErrorTypes.ERR_NO_MEMORY:
        raise MemoryError from error


def parser(*, keep_comments: bool = False, **lxml_options: Any) -> "etree.XMLParser[Any]":
    """A parser that reads nothing but what it is given. Instructions are kept or dropped with the comments."""
    safe_parser: etree.XMLParser[Any] = etree.XMLParser(
        **_SAFE_OPTIONS,
        remove_comments=not keep_comments,
        remove_pis=not keep_comments,
        **lxml_options,
    )
    return safe_parser


def pull_parser(tags: list[str]) -> etree.XMLPullParser:
    """A parser as safe as `parser`, which is fed a piece at a time and tells when an element with such a tag ends."""
    return etree.XMLPullParser(tag=tags, remove_comments=True, remove_pis=True, **_SAFE_OPTIONS)


def skip_prolog(data: bytes, file: str) -> int:
    """Where the root element starts. A DOCTYPE is refused before any parser sees it."""
    prolog = _PROLOG.match(data)
    assert prolog  # It may be empty.
    if data.startswith(b"<!DOCTYPE", prolog.end()):
        raise Unreadable(rules.DOCTYPE, file, _line_at(data, prolog.end()))
    return prolog.end()


def reason(error: etree.XMLSyntaxError) -> str:
    """The parser's complaint without its line and column, since a finding has a line of its own."""
    return _PLACE_IN_A_MESSAGE.sub("", error.msg).strip()


def declared_encoding(data: bytes) -> str | None:
    """The encoding that the XML declaration names. Empty if it names none, and None without a declaration."""
    declaration = _DECLARATION.match(data)
    if not declaration:
        return None
    return (declaration["encoding"] or b"").decode()


def spelling_faults(data: bytes) -> list[SpellingFault]:
    """The first CDATA section, and the first character that should be a reference (5.D.2)."""
    faults = []
    # For speed, one byte is sought first. With the like in `index_files.py` and others, it saves 5% at 5,000 variables.
    if b"[" in data:
        for match in _CDATA_OR_A_COMMENT.finditer(data):
            if match["cdata"]:
                faults.append(SpellingFault(rules.CDATA, _line_at(data, match.start())))
                break
    if b"\x7f" in data or b"\xc2" in data:
        control = _RAW_CONTROL.search(data)
        if control:
            faults.append(SpellingFault(rules.RAW_CONTROL_CHARACTER, _line_at(data, control.start())))
    return faults


def _line_at(data: bytes, offset: int) -> int:
    return data.count(b"\n", 0, offset) + 1


def local_name(element: Element) -> str:
    """The element's name without its namespace."""
    _, _, name = str(element.tag).rpartition("}")
    return name


def children(element: Element, path: str) -> list[Element]:
    """The elements at a path such as `columns/column`, in any namespace."""
    return element.findall("/".join("{*}" + step for step in path.split("/")))


def texts(element: Element, path: str) -> list[str]:
    """The text of each element at `path`."""
    return [child.text or "" for child in children(element, path)]


def text(element: Element, path: str) -> str:
    """The text of the first element at `path`, or "" if there is none."""
    all_texts = texts(element, path)
    return all_texts[0] if all_texts else ""


def is_true(value: str | None) -> bool:
    """Whether the value is XML Schema's `true`, in either spelling."""
    return (value or "").strip() in ("true", "1")


def is_false(value: str | None) -> bool:
    """Whether the value is XML Schema's `false`. What is no boolean is neither true nor false."""
    return (value or "").strip() in ("false", "0")
