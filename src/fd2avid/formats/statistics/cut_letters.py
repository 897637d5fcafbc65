"""Texts that end in part of a letter, in a file that says it is UTF-8. pyreadstat drops that part without a word.

A program leaves one when it cuts a text to fit. But the å of `blå` in cp1252 looks just the same. So such a file is
read byte for byte, and is decoded here.
"""

import codecs
from typing import Any

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.statistics.library_child import BETWEEN_TEXTS

BYTE_FOR_BYTE = "iso8859-1"


class Utf8Decoder:
    """Takes texts that were read byte for byte. Raises `Unreadable` at one that is not UTF-8 before its end."""

    def __init__(self, file: str, names: list[str], findings: Findings) -> None:
        self._file = file
        self._names = names
        self._findings = findings

    def check_labels(self, about: dict[str, Any]) -> None:
        self._decoded(about["file_label"] or "", line=None, variable=None)
        for name, undecoded_name in zip(self._names, about["column_names"], strict=True):
            value_labels = about["variable_value_labels"].get(undecoded_name, {})
            codes = [code for code in value_labels if isinstance(code, str)]
            for label in (about["column_names_to_labels"][undecoded_name], *value_labels.values(), *codes):
                self._decoded(label or "", line=None, variable=name)

    def columns(self, columns: list[Any], rows: range) -> list[Any]:
        """The library's columns, with those of texts decoded."""
        return [
            self._column(column, rows, name) if isinstance(column, str) else column
            for name, column in zip(self._names, columns, strict=True)
        ]

    def _column(self, joined: str, rows: range, variable: str) -> str:
        try:
            return joined.encode(BYTE_FOR_BYTE).decode()  # For speed: nearly every column is sound.
        except UnicodeDecodeError:
            texts = zip(rows, joined.split(BETWEEN_TEXTS), strict=True)
            return BETWEEN_TEXTS.join(self._decoded(text, row + 1, variable) for row, text in texts)

    def _decoded(self, undecoded: str, line: int | None, variable: str | None) -> str:
        data = undecoded.encode(BYTE_FOR_BYTE)
        try:
            text, used_bytes = codecs.utf_8_decode(data)
        except UnicodeDecodeError:
            raise Unreadable(rules.SOURCE_ENCODING_WRONG, self._file) from None
        if used_bytes < len(data):
            self._findings.add(rules.CUT_LETTER_LEFT_OUT, self._file, line, variable=variable, value=text)
        return text
