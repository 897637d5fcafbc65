"""Holding a whole table file against a schema with libxml2, for what the checks of rows and cells cannot judge."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from lxml import etree

from fd2avid.order import xmlfiles
from fd2avid.order.schemas.violations import without_namespaces
from fd2avid.storage.source import Source

_CHUNK_BYTES = 2**16


class Breach(NamedTuple):
    """Where and why a file first breaks its schema."""

    line: int
    reason: str


class _Part(NamedTuple):
    """Some bytes of the file, and the line that they start on."""

    data: bytes
    line: int


class _Complaint(NamedTuple):
    parts_before: int
    breach: Breach


def first_breach(source: Source, path: str, validator: etree.XMLSchema) -> Breach | None:
    """None if the file, which must be well-formed, is valid.

    libxml2 names no line when it validates a stream. So the file is read again, with the faulty part a line at a time.
    """
    roughly = _first_complaint(_parts(source, path), validator)
    if roughly is None:
        return None
    exactly = _first_complaint(_in_lines_from(roughly.parts_before, _parts(source, path)), validator)
    return (exactly or roughly).breach


def _first_complaint(parts: Iterable[_Part], validator: etree.XMLSchema) -> _Complaint | None:
    parser = xmlfiles.parser(schema=validator, target=xmlfiles.NoTree())
    for number, part in enumerate(parts):
        parser.feed(part.data)
        for error in parser.feed_error_log.filter_from_errors():
            return _Complaint(number, Breach(part.line, without_namespaces(error.message).rstrip(".")))
    return None


def _parts(source: Source, path: str) -> Iterator[_Part]:
    line = 1
    for chunk in source.chunks(path, _CHUNK_BYTES):
        yield _Part(chunk, line)
        line += chunk.count(b"\n")


def _in_lines_from(number: int, parts: Iterator[_Part]) -> Iterator[_Part]:
    """The parts before that of this `number` as they are, and then each of its lines."""
    yield from islice(parts, number)
    for data, first_line in islice(parts, 1):
        *whole_lines, rest = data.split(b"\n")
        for line, text in enumerate(whole_lines, first_line):
            yield _Part(text + b"\n", line)
        yield _Part(rest, first_line + len(whole_lines))
