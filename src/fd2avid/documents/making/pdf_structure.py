"""What PDFium does not tell of a PDF file, read by qpdf."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

_LOSS_OF_DATA = re.compile("error decoding stream|output may still be valid|file is damaged|expected endstream")
_FILTERS_TO_TRY = {
    *("/FlateDecode", "/LZWDecode", "/ASCII85Decode", "/ASCIIHexDecode", "/RunLengthDecode", "/DCTDecode"),
    *("/Fl", "/LZW", "/A85", "/AHx", "/RL", "/DCT"),  # The same, for short
}
_FONT_FILES = ("/FontFile", "/FontFile2", "/FontFile3")
_SYMBOLIC = 4  # A font's flag for having other characters than the Latin
_BUILT_INTO_PDFIUM = re.compile("Symbol|ZapfDingbats")


@dataclass
class Structure:
    """What bears on how the pages are drawn, and what they cannot show."""

    is_faulty: bool = False
    units: dict[int, float] = field(default_factory=dict)
    """Each page's UserUnit, by the page's number: how many points its unit of length is."""
    attachments: list[str] = field(default_factory=list)
    hidden_layers: list[str] = field(default_factory=list)
    missing_fonts: set[str] = field(default_factory=set)
    """The fonts that the file does not embed, and that no font of Latin letters can stand in for."""


def read_structure(content: bytes) -> Structure:
    """For a file that PDFium can open. If qpdf cannot, the file is only faulty."""
    structure = Structure()
    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            structure.units = {number: _unit_of(page.obj) for number, page in enumerate(pdf.pages, 1)}
            structure.attachments = list(pdf.attachments)
            structure.hidden_layers = _hidden_layers(pdf.Root)
            structure.missing_fonts = {name for item in pdf.objects if (name := _name_if_missing_font(item))}
            structure.is_faulty = _has_lost_data(pdf)
    except (pikepdf.PdfError, pikepdf.PasswordError, RuntimeError, ValueError):
        structure.is_faulty = True
    return structure


def _unit_of(page: Any) -> float:
    unit = page.get("/UserUnit")
    return float(unit) if isinstance(unit, int | Decimal) and unit > 0 else 1


def _hidden_layers(catalog: Any) -> list[str]:
    properties = _dictionary(catalog.get("/OCProperties"))
    when_opened = _dictionary(properties.get("/D"))
    if when_opened.get("/BaseState") == Name.OFF:
        shown = list(_dictionaries(when_opened.get("/ON")))
        hidden = [layer for layer in _dictionaries(properties.get("/OCGs")) if layer not in shown]
    else:
        hidden = list(_dictionaries(when_opened.get("/OFF")))
    return [str(layer.get("/Name", "?")) for layer in hidden]


def _name_if_missing_font(item: Any) -> str | None:
    if not isinstance(item, Dictionary) or item.get("/Type") != Name.Font or item.get("/Subtype") == Name.Type3:
        return None
    font = next(_dictionaries(item.get("/DescendantFonts")), item)
    descriptor = _dictionary(font.get("/FontDescriptor"))
    flags = descriptor.get("/Flags")
    is_composite = item.get("/Subtype") == Name.Type0
    is_symbolic = isinstance(flags, int) and flags & _SYMBOLIC and item.get("/Encoding") != Name.WinAnsiEncoding
    base_font = font.get("/BaseFont")
    if any(key in descriptor for key in _FONT_FILES) or not isinstance(base_font, Name):
        return None
    name = bytes(base_font)[1:].decode(errors="replace")
    return name if is_composite or (is_symbolic and not _BUILT_INTO_PDFIUM.match(name)) else None


def _has_lost_data(pdf: pikepdf.Pdf) -> bool:
    """Unpack every stream. Of one that is damaged, PDFium draws the start and says nothing."""
    for item in pdf.objects:
        if isinstance(item, Stream) and _filters_of(item) <= _FILTERS_TO_TRY:
            with suppress(pikepdf.PdfError, pikepdf.DataDecodingError):  # The reason is among the warnings.
                item.get_stream_buffer(pikepdf.StreamDecodeLevel.all)
    complaints = "\n".join(pdf.get_warnings())
    if "bad_alloc" in complaints:
        raise MemoryError
    return bool(_LOSS_OF_DATA.search(complaints))


def _filters_of(stream: Any) -> set[str]:
    filters = stream.get("/Filter", Array())
    return set(map(str, filters)) if isinstance(filters, Array) else {str(filters)}


def _dictionary(item: Any) -> Any:
    """The item if it is a dictionary, and otherwise an empty one, as readers take it."""
    return item if isinstance(item, Dictionary) else Dictionary()


def _dictionaries(items: Any) -> Iterator[Any]:
    if isinstance(items, Array):
        yield from (item for item in items if isinstance(item, Dictionary))
