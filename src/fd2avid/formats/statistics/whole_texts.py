"""Putting a file's own bytes in place of the texts that pyreadstat cuts short or is not asked for."""

from collections.abc import Callable
from typing import Any

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import unreadable
from fd2avid.formats.statistics.layout import TEXT_AFTER_ZERO, FileLayout, RawText
from fd2avid.formats.statistics.library_child import BETWEEN_TEXTS


class Mender:
    """Goes through a file's rows once, in step with pyreadstat, which reads them in `encoding`.

    `shown` decodes a text for a finding.
    """

    def __init__(
        self, layout: FileLayout, names: list[str], encoding: str, shown: Callable[[bytes], str], findings: Findings
    ) -> None:
        self._shown = shown
        self._layout = layout
        self._names = names
        self._encoding = encoding
        self._findings = findings
        self._file = layout.file.name
        self._raw_texts = layout.raw_texts()
        self._pending: list[RawText] = []

    def close(self) -> None:
        self._raw_texts.close()

    def read_up_to(self, stop: int) -> None:
        """Get ready for the rows before `stop`. A fault is better named here than by pyreadstat, so ask this first."""
        while (not self._pending or self._pending[-1].row < stop) and (raw := next(self._raw_texts, None)):
            self._pending.append(raw)

    def mend(self, columns: list[Any], rows: range) -> None:
        """Complete the library's `columns` of these rows."""
        for column in self._layout.own_columns:
            columns.insert(column, BETWEEN_TEXTS * (len(rows) - 1))
        if len(columns) != len(self._names):
            raise self._disagreement()
        split: dict[int, list[str]] = {}
        for raw in self._due(rows):
            if raw.column not in split:
                split[raw.column] = self._texts_of(columns, raw.column)
            texts = split[raw.column]
            texts[raw.row - rows.start] = self._whole(raw, texts[raw.row - rows.start])
        for column, texts in split.items():
            columns[column] = BETWEEN_TEXTS.join(texts)

    def _due(self, rows: range) -> list[RawText]:
        due = [raw for raw in self._pending if raw.row < rows.stop]
        del self._pending[: len(due)]
        return due

    def _texts_of(self, columns: list[Any], column: int) -> list[str]:
        if column >= len(columns) or not isinstance(columns[column], str):
            raise self._disagreement()
        return list(columns[column].split(BETWEEN_TEXTS))

    def _whole(self, raw: RawText, start: str) -> str:
        """The text of which pyreadstat has given the `start`."""
        try:
            text = raw.data.replace(b"\0", b"").decode(self._encoding)
        except (LookupError, UnicodeError):
            raise Unreadable(rules.SOURCE_ENCODING_WRONG, self._file) from None
        if not text.startswith(start.rstrip(" ")):
            raise self._disagreement()
        if TEXT_AFTER_ZERO.search(raw.data):
            name = self._names[raw.column]
            self._findings.add(
                rules.ZERO_BYTES_LEFT_OUT, self._file, raw.row + 1, variable=name, value=self._shown(raw.data)
            )
        return text

    def _disagreement(self) -> Unreadable:
        return unreadable(self._layout.file, "two readings of it differ")
