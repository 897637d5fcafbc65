"""Opening an Excel workbook with openpyxl, and telling its faults.

python-calamine is quicker, but gives an error such as #DIV/0! as an empty cell, and a day before 1900 as midnight.
"""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import IO, Any

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.model import limits
from fd2avid.order import signatures
from fd2avid.storage.system import open_to_read
from fd2avid.verbs.pack.study.study_file import NamedFile

_SIGN_OF_A_PASSWORD = "EncryptedPackage".encode("utf-16-le")
_ESCAPES = re.compile("(?:_x[0-9A-Fa-f]{4}_)+")  # A carriage return is _x000D_, and an underscore may be _x005F_.


class _Reader(ExcelReader):  # type: ignore[misc]
    """Leaves the escapes in texts to `unescaped`. openpyxl drops every `x005F_`, also where it is none."""

    def read_strings(self) -> None:
        part = self.package.find(SHARED_STRINGS)
        if part is None:
            return
        with self.archive.open(part.PartName.removeprefix("/")) as strings:
            for _, node in iterparse(strings):
                if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                    self.shared_strings.append(Text.from_tree(node).content)
                    node.clear()


def unescaped(text: str) -> str:
    """A cell's text as Excel shows it."""

    def characters(escapes: re.Match[str]) -> str:
        return bytes.fromhex(re.sub("[_x]", "", escapes[0])).decode("utf-16-be", "replace")

    return _ESCAPES.sub(characters, text)


@contextmanager
def open_workbook(file: NamedFile, *, with_formulas: bool = False) -> Iterator[Any]:
    """Its cells have the stored results of their formulas, unless `with_formulas`. A date is its stored number."""
    with open_to_read(file.path) as opened, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # They are about styles and the like.
        _check_container(opened, file)
        with _reporting_faults(file):
            reader = _Reader(opened, read_only=True, data_only=not with_formulas, keep_links=False)
            reader.read()
            workbook = reader.wb
            if len(workbook.sheetnames) < len(reader.parser.sheets):  # `load_workbook` would not tell.
                raise ValueError("a sheet is missing")
        # There is no public way to turn its dates off. They round to milliseconds, and make one day of 59 and 60.
        workbook._date_formats = set()
        with closing(workbook):
            yield workbook


def rows_of(sheet: Any, file: NamedFile) -> Iterator[Any]:
    """The cells of each row, from the first, whatever size the sheet says that it has."""
    sheet.reset_dimensions()
    with _reporting_faults(file):
        yield from sheet.iter_rows()


def sheets_in_use(workbook: Any, file: NamedFile) -> list[str]:
    """The names of those that are not empty."""
    names = []
    for sheet in workbook.worksheets:
        if any(cell.value is not None for row in rows_of(sheet, file) for cell in row):
            names.append(sheet.title)
    return names


def _check_container(opened: IO[bytes], file: NamedFile) -> None:
    head = opened.read(signatures.HEAD_BYTES)
    found = signatures.identify(head, binary_only=True) or ""
    if found.startswith("OLE") and _SIGN_OF_A_PASSWORD in head + opened.read(limits.METADATA_BYTES):
        raise Unreadable(rules.ENCRYPTED_SOURCE, file.name)
    if not found.startswith("ZIP"):
        raise Unreadable(rules.UNREADABLE_SOURCE, file.name, format=file.path.suffix, value=found or "not a zip file")
    if not zipfile.is_zipfile(opened):  # Its directory comes last.
        raise Unreadable(rules.CUT_SOURCE, file.name)
    with _reporting_faults(file), zipfile.ZipFile(opened) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > max(limits.ZIP_FREE_BYTES, limits.ZIP_RATIO * file.path.stat().st_size):
            raise ValueError(f"it unpacks to {unpacked} bytes")


@contextmanager
def _reporting_faults(file: NamedFile) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # A damaged workbook can give any kind.
        reason = str(error.__cause__ or error)
        raise Unreadable(rules.UNREADABLE_SOURCE, file.name, format=file.path.suffix, value=reason) from None
