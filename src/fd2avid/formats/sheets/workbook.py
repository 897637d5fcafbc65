"""An .xlsx workbook: the parts in its zip file, and the names, texts, formats and calendar that its sheets share.

No library is used. openpyxl misplaces cells that are out of order, and does not show whether a formula has a result.
python-calamine gives an error such as #DIV/0! as an empty cell, and a day before 1900 as midnight.
"""

import posixpath
import re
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
from fd2avid.formats.sheets.cells import (
    EPOCH_OF_1900,
    EPOCH_OF_1904,
    GENERAL,
    NumberFormat,
    built_in_format,
    read_format,
)
from fd2avid.model import limits
from fd2avid.model.arguments import NamedFile
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import Element, children, local_name
from fd2avid.storage.zipped import damage_as_finding

_PIECE_BYTES = 2**15
_ESCAPES = re.compile("(?:_x[0-9A-Fa-f]{4}_)+")  # A carriage return is _x000D_, and an underscore may be _x005F_.


class _Relationship(NamedTuple):
    """A link from one part to another."""

    id: str
    kind: str
    """The last word of the link's type, such as `worksheet`. Strict workbooks have other words before it."""
    part: str


class Parts:
    """The XML files in an open workbook. Their names have no first slash, and their case does not matter."""

    def __init__(self, archive: zipfile.ZipFile, file: NamedFile) -> None:
        self.file = file
        self._archive = archive
        self._members = {_folded(member.filename): member for member in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return _folded(part) in self._members

    def size(self, part: str) -> int:
        return self._member(part).file_size

    def links(self, part: str) -> list[_Relationship]:
        """The links from `part`. Those of the file as a whole are from the part with the empty name."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self:
            return []
        links = []
        for link in self.elements(listing, "Relationship"):
            _, _, kind = link.get("Type", "").rpartition("/")
            target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            links.append(_Relationship(link.get("Id", ""), kind, posixpath.normpath(target).lstrip("/")))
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


class Workbook:
    """An open workbook. Raises `Unreadable` if it is damaged."""

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.file = parts.file
        self.sheets: dict[str, str] = {}
        """The part of each sheet, by the sheet's name. Sheets that are only a chart are left out."""
        self.epoch = EPOCH_OF_1900
        self.awaits_calculation = False
        """Whether the workbook says that the stored results of its formulas may be out of date."""
        main_part = _part_of_kind("officeDocument", parts.links(""), usual="xl/workbook.xml")
        links = parts.links(main_part)
        self._read_main_part(main_part, {link.id: link for link in links})
        self.formats = _formats(parts, _part_of_kind("styles", links, usual="xl/styles.xml"))
        """The number format of each style, by the style's number as a cell gives it."""
        self.texts = _texts(parts, _part_of_kind("sharedStrings", links, usual="xl/sharedStrings.xml"))
        """The shared strings, which cells refer to by number."""

    def comments(self, sheet: str) -> dict[str, str]:
        """The text of each comment on a sheet, by its cell, such as `B2`."""
        links = [link for link in self.parts.links(self.sheets[sheet]) if link.part in self.parts]
        notes: dict[str, str] = {}
        threads: dict[str, str] = {}
        for link in links:
            if link.kind == "comments":
                for note in self.parts.elements(link.part, "comment"):
                    notes[note.get("ref", "")] = "".join(map(rich_text, children(note, "text")))
            elif link.kind == "threadedComment":
                for reply in self.parts.elements(link.part, "threadedComment"):
                    threads.setdefault(reply.get("ref", ""), reply.findtext("{*}text", ""))
        return notes | threads  # A thread has a note too, which tells older programs that they cannot show it.

    def _read_main_part(self, part: str, links: dict[str, _Relationship]) -> None:
        has_sheets = False
        for element in self.parts.elements(part, "sheets", "workbookPr", "calcPr"):
            if local_name(element) == "sheets":
                has_sheets = True
                for sheet in children(element, "sheet"):
                    self._add_sheet(sheet, links)
            elif local_name(element) == "calcPr":
                self.awaits_calculation = awaits_calculation(element)
            elif _is_set(element, "date1904"):
                self.epoch = EPOCH_OF_1904
        if not has_sheets:
            raise unreadable(self.file, f"{part} lists no sheets")

    def _add_sheet(self, sheet: Element, links: dict[str, _Relationship]) -> None:
        name = sheet.get("name", "")
        link_id = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        link = links.get(link_id)
        if link is None or link.part not in self.parts:
            raise unreadable(self.file, f"the sheet {name} is missing")
        if name in self.sheets:
            raise unreadable(self.file, f"two sheets are named {name}")
        if link.kind != "chartsheet":
            self.sheets[name] = link.part


def awaits_calculation(settings: Element) -> bool:
    """Whether the `calcPr` of a workbook, or the `sheetCalcPr` of a sheet, disowns the results of its formulas."""
    is_manual = settings.get("calcMode") == "manual" and not _is_set(settings, "calcOnSave", default=True)
    was_cut_short = not _is_set(settings, "calcCompleted", default=True)
    return is_manual or was_cut_short or _is_set(settings, "fullCalcOnLoad")


def rich_text(string: Element) -> str:
    """The text of a shared or inline string, with all its runs. Its phonetic guide is not shown, and is left out."""
    text = ""
    for child in string[:]:
        if str(child.tag).endswith("}t") or child.tag == "t":  # For speed, this is not left to `local_name`.
            text += unescaped(child.text or "")
        elif local_name(child) == "r":
            text += rich_text(child)
    return text


def unescaped(text: str) -> str:
    """A stored text as Excel shows it."""
    return _ESCAPES.sub(_escaped_characters, text) if "_x" in text else text


def _escaped_characters(escapes: re.Match[str]) -> str:
    return bytes.fromhex(re.sub("[_x]", "", escapes[0])).decode("utf-16-be", "replace")


def _is_set(element: Element, attribute: str, *, default: bool = False) -> bool:
    value = element.get(attribute)
    return default if value is None else value.strip().lower() in ("1", "true", "on")


def _part_of_kind(kind: str, links: list[_Relationship], usual: str) -> str:
    return next((link.part for link in links if link.kind == kind), usual)


def _texts(parts: Parts, part: str) -> list[str]:
    return [rich_text(string) for string in parts.elements(part, "si")] if part in parts else []


def _formats(parts: Parts, part: str) -> dict[str, NumberFormat]:
    own_formats: dict[str, NumberFormat] = {}
    format_ids: list[str] = []
    for listing in parts.elements(part, "numFmts", "cellXfs") if part in parts else ():
        if local_name(listing) == "numFmts":
            for entry in children(listing, "numFmt"):
                own_formats[entry.get("numFmtId", "")] = read_format(entry.get("formatCode", ""))
        else:
            # Some programs wrap a style in an element that holds two versions of it.
            styles = (next(entry.iter("{*}xf"), entry) for entry in listing)
            format_ids = [style.get("numFmtId", "0") for style in styles]
    formats = [own_formats.get(format_id) or built_in_format(format_id) for format_id in format_ids]
    return {str(style): number_format for style, number_format in enumerate(formats or [GENERAL])}


@contextmanager
def open_parts(opened: IO[bytes], file: NamedFile) -> Iterator[Parts]:
    """Open the parts of a file that starts as a zip file. Raises `Unreadable` unless it is a whole one."""
    with _reporting_damage(file):
        has_directory = zipfile.is_zipfile(opened)
    if not has_directory:  # It comes last.
        raise Unreadable(rules.CUT_SOURCE, file.name)
    with _reporting_damage(file):
        archive = zipfile.ZipFile(opened)
    with archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > max(limits.ZIP_FREE_BYTES, limits.ZIP_RATIO * file.path.stat().st_size):
            raise unreadable(file, f"it unpacks to {unpacked} bytes")
        yield Parts(archive, file)


@contextmanager
def _reporting_damage(file: NamedFile) -> Iterator[None]:
    try:
        with damage_as_finding(file.name):
            yield
    except Unreadable as damage:
        raise unreadable(file, in_language(damage.details["reason"], "en")) from None


def _folded(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()
