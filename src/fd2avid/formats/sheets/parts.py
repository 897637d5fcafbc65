"""The parts of a workbook: the XML files in its zip file, and the links that lead from one to the next."""

import posixpath
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO, NamedTuple
from urllib.parse import unquote

from lxml import etree

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.wording import in_language
from fd2avid.formats.data_file import unreadable
from fd2avid.model import limits
from fd2avid.model.arguments import NamedFile
from fd2avid.order import signatures, xmlfiles
from fd2avid.order.xmlfiles import Element
from fd2avid.storage.system import open_to_read
from fd2avid.storage.zip_members import damage_as_finding

_SIGN_OF_A_PASSWORD = "EncryptedPackage".encode("utf-16-le")
_PIECE_BYTES = 2**15


class Relationship(NamedTuple):
    """A relationship from one part to another."""

    id: str
    kind: str
    """The last word of its type, such as `worksheet`. Strict workbooks have other words before it."""
    part: str


class Parts:
    """The parts of an open workbook. Their names have no first slash, and their case does not matter."""

    def __init__(self, archive: zipfile.ZipFile, file: NamedFile) -> None:
        self.file = file
        self._archive = archive
        self._members = {_folded(member.filename): member for member in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return _folded(part) in self._members

    def size(self, part: str) -> int:
        return self._member(part).file_size

    def links(self, part: str) -> list[Relationship]:
        """The links from `part`. Those of the file as a whole are from the part with the empty name."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self:
            return []
        links = []
        for link in self.elements(listing, "Relationship"):
            _, _, kind = link.get("Type", "").rpartition("/")
            target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            links.append(Relationship(link.get("Id", ""), kind, posixpath.normpath(target).lstrip("/")))
        return links

    def pieces(self, part: str) -> Iterator[bytes]:
        """The bytes of a part, a few at a time."""
        member = self._member(part)
        with _reporting_damage(self.file), self._archive.open(member) as opened:
            while piece := opened.read(_PIECE_BYTES):
                yield piece

    def elements(self, part: str, *names: str) -> Iterator[Element]:
        """Each element of these names, as `PartParser` gives them."""
        parser = PartParser(self.file, part, names)
        for piece in self.pieces(part):
            yield from parser.feed(piece)
        yield from parser.close()

    def _member(self, part: str) -> zipfile.ZipInfo:
        if part not in self:
            raise unreadable(self.file, f"{part} is missing")
        return self._members[_folded(part)]


class PartParser:
    """Gives a part's elements of some names, in any namespace. Each is emptied when the next is asked for."""

    def __init__(self, file: NamedFile, part: str, names: Iterable[str]) -> None:
        self._file = file
        self._part = part
        self._parser = xmlfiles.pull_parser([f"{{*}}{name}" for name in names])

    def feed(self, piece: bytes) -> Iterator[Element]:
        """The elements that end in this piece of the part."""
        with self._reporting_syntax_errors():
            self._parser.feed(piece)
        if errors := self._parser.feed_error_log.filter_from_fatals():  # lxml does not raise for an unknown entity.
            raise unreadable(self._file, f"{self._part}: {errors[0].message}")
        return self._finished_elements()

    def close(self) -> Iterator[Element]:
        """Any elements that are left when all of the part has been fed."""
        with self._reporting_syntax_errors():
            root = self._parser.close()
        if root.getroottree().docinfo.doctype:  # Its entities have been left out of the texts.
            raise unreadable(self._file, f"{self._part} has a DOCTYPE")
        return self._finished_elements()

    def _finished_elements(self) -> Iterator[Element]:
        for _, element in self._parser.read_events():
            yield element
            element.clear(keep_tail=True)  # The parser may still be adding to the tail, so it goes only with the next.
            parent = element.getparent()
            while parent is not None and element.getprevious() is not None:
                del parent[0]

    @contextmanager
    def _reporting_syntax_errors(self) -> Iterator[None]:
        try:
            yield
        except etree.XMLSyntaxError as error:
            xmlfiles.raise_if_out_of_memory(error)
            raise unreadable(self._file, f"{self._part}: {xmlfiles.reason(error)}") from None


@contextmanager
def open_parts(file: NamedFile) -> Iterator[Parts]:
    """Raises `Unreadable` unless the file is a whole zip file."""
    with open_to_read(file.path) as opened:
        _check_container(opened, file)
        with _reporting_damage(file):
            archive = zipfile.ZipFile(opened)
        with archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > max(limits.ZIP_FREE_BYTES, limits.ZIP_RATIO * file.path.stat().st_size):
                raise unreadable(file, f"it unpacks to {unpacked} bytes")
            yield Parts(archive, file)


def _check_container(opened: IO[bytes], file: NamedFile) -> None:
    head = opened.read(signatures.HEAD_BYTES)
    found = signatures.identify(head, binary_only=True)
    if found == signatures.OLE and _SIGN_OF_A_PASSWORD in head + opened.read(limits.METADATA_BYTES):
        raise Unreadable(rules.ENCRYPTED_SOURCE, file.name)
    if found != signatures.ZIP:
        raise unreadable(file, signatures.described(found).en if found else "not a zip file")
    with _reporting_damage(file):
        has_directory = zipfile.is_zipfile(opened)
    if not has_directory:  # It comes last.
        raise Unreadable(rules.CUT_SOURCE, file.name)


@contextmanager
def _reporting_damage(file: NamedFile) -> Iterator[None]:
    try:
        with damage_as_finding(file.name):
            yield
    except Unreadable as damage:
        raise unreadable(file, in_language(damage.details["reason"], "en")) from None


def _folded(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()
