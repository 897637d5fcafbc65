"""Opens a workbook as the kind that its content shows, since a file may have been renamed."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import unreadable
from fd2avid.formats.sheets.workbook import Workbook, open_parts
from fd2avid.formats.sheets.xls import XlsWorkbook
from fd2avid.formats.sheets.xls_records import starts_with_records
from fd2avid.model.arguments import NamedFile
from fd2avid.order import decoding, signatures
from fd2avid.storage.system import open_to_read

AnyWorkbook = Workbook | XlsWorkbook

# Many systems export these under the suffix .xls, since Excel opens them. The first pattern that is found decides.
_MARKUP = {
    r"\AMIME-Version:": "MHTML",
    r"(?s)\A(?=<).*<(?:\w+:)?Workbook\b": "XML",
    r"(?s)\A(?=<).*<(?:!doctype html|html|table|style|meta|div)\b": "HTML",
    r"\A<\?xml": "XML",
}
_CONTROL_CHARACTER = re.compile("[\0-\x08]")


class WorkbookCache:
    """Keeps the latest workbook open, so that what its sheets have in common is read once for all of them."""

    def __init__(self) -> None:
        self._latest: AnyWorkbook | None = None
        self._closing = ExitStack()

    def open(self, file: NamedFile) -> AnyWorkbook:
        """The workbook, which can be read until another is opened."""
        if self._latest is None or self._latest.file != file:
            self.close()
            self._latest = self._closing.enter_context(_open_workbook(file))
        return self._latest

    def close(self) -> None:
        self._latest = None
        self._closing.close()


@contextmanager
def _open_workbook(file: NamedFile) -> Iterator[AnyWorkbook]:
    with open_to_read(file.path) as opened:
        head = opened.read(decoding.HEAD)
        found = signatures.identify(head, binary_only=True)
        if found == signatures.ZIP:
            with open_parts(opened, file) as parts:
                yield Workbook(parts)
        elif found == signatures.OLE or starts_with_records(head):
            opened.seek(0)
            yield XlsWorkbook(opened.read(), file)
        elif found or not head:
            raise unreadable(file, signatures.described(found, is_empty=not head).en)
        else:
            raise _fault_of_a_text(head, file)


def _fault_of_a_text(head: bytes, file: NamedFile) -> Unreadable:
    """The fault of a file that has no signature, which says what it is if it is a text."""
    text = head.decode(decoding.marked_encoding(head, file.name), "replace").lstrip("\ufeff \t\r\n")
    if _CONTROL_CHARACTER.search(text):
        return unreadable(file, "it does not start as a workbook does")
    for pattern, name in _MARKUP.items():
        if re.search(pattern, text, re.IGNORECASE):
            return Unreadable(rules.MARKUP_AS_WORKBOOK, file.name, found=name)
    return Unreadable(rules.TEXT_AS_WORKBOOK, file.name)
