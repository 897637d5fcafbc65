"""Word and OpenDocument texts: how each is known, and the copy of it that LibreOffice is given.

LibreOffice shows what it can of a damaged file without a word, so damage is looked for here. It also fills some fields
anew, such as DATE and FILENAME, which would put the day of packing and a temporary path on the pages. In the copy such
a field is of a kind that LibreOffice does not fill, so it shows what the field held when the file was saved.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from fd2avid.documents.making.doc_files import OleFile
from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.model.arguments import NamedFile
from fd2avid.order import signatures, xmlfiles
from fd2avid.storage.requirements import require
from fd2avid.storage.system import is_system_failure, open_to_read

_FIRST_PART_OF_AN_OFFICE_FILE = re.compile(rb"\[Content_Types\]|_rels/|docProps/|word/|mimetype")
_MAIN_PART_OF_A_DOCX = re.compile(rb"(wordprocessingml|ms-word)\.[\w.]+\.main\+xml")
_MIME_TYPE_OF_AN_ODT = re.compile(rb"application/vnd\.oasis\.opendocument\.text(-template)?\s*")
_PART_WITH_TEXT = re.compile(r"word/[^/]+\.xml|content\.xml|styles\.xml")
_RTF_TOKEN = re.compile(rb"\\bin(?P<length>\d+) ?|\\.|[{}]", re.DOTALL)

_FIRST_LETTER_OF_A_FIELD = rb"(?=(?i:DATE|TIME|FILENAME|SAVEDATE|PRINTDATE)\b)."
_FIELD_OF_A_DOCX = re.compile(rb'(<w:instrText[^>]*>\s*|w:instr="\s*)' + _FIRST_LETTER_OF_A_FIELD)
_FIELD_OF_RTF = re.compile(rb"(\\fldinst(?:[\s{}]|\\[a-z]++-?\d*+)*+)" + _FIRST_LETTER_OF_A_FIELD)
_FIELDS_OF_A_DOC = (
    *(31, 32, 29, 22, 23),  # The same five, by their numbers
    67,  # INCLUDEPICTURE, whose server LibreOffice would call whatever its settings
    1,  # A field of no known type, whose text LibreOffice would drop
)
_FIELD_OF_AN_ODT = re.compile(rb"(</?text:)(?:date|time|file-name)(?=[\s/>])")


class WordFormat(NamedTuple):
    """A kind of file that a word processor saves."""

    suffix: str
    import_filter: str
    """LibreOffice's name for the format. Left to guess, it opens what it does not understand as plain text."""
    copy: Callable[[bytes, NamedFile], bytes]
    """Makes the copy for LibreOffice of a file's content."""


def word_format_of(file: NamedFile) -> WordFormat | None:
    """The kind of text that a file is, if any. Raises `Unreadable` if it is encrypted, or too damaged to tell."""
    with open_to_read(file.path) as opened:
        head = opened.read(signatures.HEAD_BYTES)
    found = signatures.identify(head)
    if found == signatures.ZIP:
        return _format_of_zip(file, head)
    if found == signatures.OLE:
        return _format_of_ole(file)
    return _RTF if found == signatures.RTF else None


def copy_for_libreoffice(file: NamedFile, word_format: WordFormat) -> bytes:
    """The file's bytes, with fields that keep their saved text. Raises `Unreadable` if the file is damaged."""
    with open_to_read(file.path) as opened, _damage_as_finding(file, word_format.suffix):
        return word_format.copy(opened.read(), file)


@contextmanager
def _damage_as_finding(file: NamedFile, format_name: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # A damaged file can give any kind.
        if isinstance(error, Unreadable) or is_system_failure(error):
            raise
        reason = str(error) or type(error).__name__
        raise Unreadable(rules.UNREADABLE_SOURCE, file.name, format=format_name, value=reason) from None


def _format_of_zip(file: NamedFile, head: bytes) -> WordFormat | None:
    with open_to_read(file.path) as opened, _damage_as_finding(file, signatures.ZIP):
        if not zipfile.is_zipfile(opened):  # Its directory comes last.
            if _FIRST_PART_OF_AN_OFFICE_FILE.search(head):
                raise Unreadable(rules.CUT_SOURCE, file.name)
            return None
        with zipfile.ZipFile(opened) as archive:
            if _MAIN_PART_OF_A_DOCX.search(_part(archive, "[Content_Types].xml")):
                return _DOCX
            if not _MIME_TYPE_OF_AN_ODT.fullmatch(_part(archive, "mimetype")):
                return None
            if b"encryption-data" in _part(archive, "META-INF/manifest.xml"):
                raise Unreadable(rules.ENCRYPTED_SOURCE, file.name)
            return _ODT


def _part(archive: zipfile.ZipFile, name: str) -> bytes:
    """The bytes of a small member. Empty if there is no such member."""
    if name not in archive.namelist():
        return b""
    with archive.open(name) as member:
        return member.read(limits.METADATA_BYTES)


def _format_of_ole(file: NamedFile) -> WordFormat | None:
    require("xlrd")
    with open_to_read(file.path) as opened, _damage_as_finding(file, "Word"):
        container = OleFile(opened.read())
        if container.is_cut():
            raise Unreadable(rules.CUT_SOURCE, file.name)
        if container.is_encrypted():
            raise Unreadable(rules.ENCRYPTED_SOURCE, file.name)
        return _DOC if container.is_text() else None


def _copy_of_docx(content: bytes, _file: NamedFile) -> bytes:
    return _zipped_again(content, lambda xml: _FIELD_OF_A_DOCX.sub(rb"\1X", xml))


def _copy_of_odt(content: bytes, _file: NamedFile) -> bytes:
    return _zipped_again(content, lambda xml: _FIELD_OF_AN_ODT.sub(rb"\1span", xml))


def _copy_of_doc(content: bytes, _file: NamedFile) -> bytes:
    return OleFile(content).with_fields_kept(_FIELDS_OF_A_DOC)


def _copy_of_rtf(content: bytes, file: NamedFile) -> bytes:
    if not _has_last_brace(content):
        raise Unreadable(rules.CUT_SOURCE, file.name)
    return _FIELD_OF_RTF.sub(rb"\1X", content)


def _zipped_again(content: bytes, change: Callable[[bytes], bytes]) -> bytes:
    """A zip file with a change to the parts that have text. On the way, checksums and that XML are checked."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as archive, zipfile.ZipFile(copy, "w") as new_archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > max(limits.ZIP_FREE_BYTES, limits.ZIP_RATIO * len(content)):
            raise ValueError(f"it unpacks to {unpacked} bytes")
        for name in dict.fromkeys(archive.namelist()):
            part = archive.read(name)
            if _PART_WITH_TEXT.fullmatch(name):
                xmlfiles.read_with(xmlfiles.parser(), part)
                part = change(part)
            new_archive.writestr(name, part)
    return copy.getvalue()


def _has_last_brace(rtf: bytes) -> bool:
    """Whether the brace that opens an RTF file is closed."""
    depth = position = 0
    while token := _RTF_TOKEN.search(rtf, position):
        position = token.end() + int(token["length"] or 0)
        depth += {b"{": 1, b"}": -1}.get(token[0], 0)
        if not depth:
            return True
    return False


_DOCX = WordFormat(".docx", "MS Word 2007 XML", _copy_of_docx)
_DOC = WordFormat(".doc", "MS Word 97", _copy_of_doc)
_ODT = WordFormat(".odt", "writer8", _copy_of_odt)
_RTF = WordFormat(".rtf", "Rich Text Format", _copy_of_rtf)
