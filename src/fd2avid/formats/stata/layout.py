"""The layout of Stata's .dta files, as Stata's `help dta` describes it for each release.

A zero byte ends a text of fixed width, and Stata leaves whatever was in its memory after it. So only a strL, which is
a long text that is stored after the rows, can have more to it than pyreadstat gives.
"""

import re
from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.statistics.annotations import Annotation, AnnotationKind
from fd2avid.formats.statistics.layout import ByteLayout, Cursor, RawText, RowSplitter, cursor_in, integer
from fd2avid.model.arguments import NamedFile
from fd2avid.order.characters import first_forbidden

_FIRST_RELEASE_IN_UTF8 = 118
_FIRST_RELEASE_WITH_TAGS = 117
_TAGGED_HEAD = re.compile(rb"<stata_dta><header><release>([0-9]{3})</release><byteorder>([LM])SF</byteorder><K>")
_HEAD_BYTES = 70
_STRL = 32768
_NUMBER_BYTES = {65526: 8, 65527: 4, 65528: 4, 65529: 2, 65530: 1}
_NUMBER_BYTES_FROM_111 = {251: 1, 252: 2, 253: 4, 254: 4, 255: 8}
_NUMBER_BYTES_BEFORE_111 = dict(zip(b"bilfd", (1, 2, 4, 4, 8), strict=True))
_REFERENCE_BYTES = 8
_VARIABLE_BYTES_IN_A_REFERENCE = {117: (4,), 118: (2,), 119: (3, 2)}
"""The bytes of a strL's reference that number its variable, by release. The rest number its row.

Older versions of R's haven write release 119 as they write 118.
"""
_BINARY = 129
_WHOLE_FILE = b"_dta"
_NOTE = re.compile(rb"note([1-9][0-9]{0,8})")
_BOOKKEEPING = re.compile(rb"_.*|destring.*|tostring|ReS_.*|[it]is|st_.*|note0|ColWidth|PrintFmt|MsmtLevel|SPSS_Name")
"""The names of characteristics that Stata's commands and converters from SPSS keep for themselves."""


class _Characteristic(NamedTuple):
    """A named text about a variable, or about `_WHOLE_FILE`."""

    variable: bytes
    name: bytes
    text: bytes


class _Strl(NamedTuple):
    place: int
    length: int
    is_binary: bool


class DtaLayout(ByteLayout):
    """The layout of a .dta file."""

    def __init__(self, file: NamedFile, names: list[str]) -> None:
        super().__init__(file, names)
        self._release = _release_of(file)
        self._has_tags = self._release >= _FIRST_RELEASE_WITH_TAGS
        self._name_bytes = self._by_release({0: 9, 110: 33, 118: 129})
        with cursor_in(file) as cursor:
            self._declared = self._read_tagged_header(cursor) if self._has_tags else self._read_old_header(cursor)
            self._byte_order = cursor.byte_order
            types = cursor.numbers(f"{len(names)}{'H' if self._has_tags else 'B'}")
            self._skip_tags(cursor, b"</variable_types><varnames>")
            stored_names = [_up_to_zero(cursor.take(self._name_bytes)) for _ in names]
            self._skip_to_characteristics(cursor)
            self.annotations = _annotations(list(self._characteristics(cursor)), stored_names)
            self._data_at = self._map[9] + len(b"<data>") if self._has_tags else cursor.place
        self._widths = list(map(self._width_of, types))
        self.own_columns = [column for column, code in enumerate(types) if code == _STRL]

    @staticmethod
    def names_its_encoding(file: NamedFile) -> bool:
        return _release_of(file) >= _FIRST_RELEASE_IN_UTF8

    def raw_texts(self) -> Generator[RawText, None, None]:
        row_bytes = sum(self._widths)
        with cursor_in(self.file, self._byte_order, self._data_at) as cursor:
            if self._has_tags:
                self.check_count((self._map[10] - len(b"</data>") - self._data_at) // row_bytes, self._declared)
            else:
                self._check_what_follows_the_rows(cursor, row_bytes)
            if self.own_columns:
                yield from self._strls(RowSplitter(cursor.pieces(self._declared * row_bytes), row_bytes))

    def _by_release(self, since: dict[int, int]) -> int:
        """The size in this file's release. `since` has each size by the first release that has it."""
        return since[max(release for release in since if release <= self._release)]

    def _read_old_header(self, cursor: Cursor) -> int:
        """Go to the variables' types, and return the count of rows."""
        cursor.byte_order = "<" if cursor.number("xB2x") == 2 else ">"
        count = cursor.number("2xI")
        cursor.take(self._by_release({0: 32, 105: 32 + 18, 108: 81 + 18}))  # A label and a time stamp.
        return count

    def _read_tagged_header(self, cursor: Cursor) -> int:
        """Go to the variables' types, and return the count of rows."""
        cursor.byte_order = "<" if b"<byteorder>LSF" in cursor.take(_HEAD_BYTES) else ">"
        cursor.take(self._by_release({0: 2, 119: 4}) + len(b"</K><N>"))
        is_wide = self._release >= _FIRST_RELEASE_IN_UTF8
        count = cursor.number("Q" if is_wide else "I")
        self._skip_tags(cursor, b"</N><label>")
        cursor.take(cursor.number("H" if is_wide else "B"))
        self._skip_tags(cursor, b"</label><timestamp>")
        cursor.take(cursor.number("B"))
        self._skip_tags(cursor, b"</timestamp></header><map>")
        self._map: tuple[int, ...] = cursor.numbers("14Q")
        """Where each section starts. Number 9 has the rows, and number 10 the strLs."""
        self._skip_tags(cursor, b"</map><variable_types>")
        return count

    def _skip_tags(self, cursor: Cursor, tags: bytes) -> None:
        if self._has_tags and cursor.take(len(tags)) != tags:
            raise cursor.damaged(tags.decode())

    def _skip_to_characteristics(self, cursor: Cursor) -> None:
        """Go to the characteristics, but not by the map. Some programs write only the parts of it that they read."""
        count = len(self.names)
        sections = {
            b"</varnames><sortlist>": (count + 1) * self._by_release({0: 2, 119: 4}),
            b"</sortlist><formats>": count * self._by_release({0: 7, 105: 12, 114: 49, 118: 57}),
            b"</formats><value_label_names>": count * self._name_bytes,
            b"</value_label_names><variable_labels>": count * self._by_release({0: 32, 108: 81, 118: 321}),
            b"</variable_labels><characteristics>": 0,
        }
        for tags, size in sections.items():
            self._skip_tags(cursor, tags)
            cursor.place += size

    def _characteristics(self, cursor: Cursor) -> Iterator[_Characteristic]:
        while self._release >= 105:
            if not self._has_tags:
                kind, length = cursor.numbers("BI" if self._release >= 110 else "BH")
            else:
                kind, length = (1, cursor.number("I")) if cursor.take(4) == b"<ch>" else (0, 0)
            if not (kind or length):
                return
            body = cursor.take(length)
            self._skip_tags(cursor, b"</ch>")
            if kind == 1:
                yield _Characteristic(*(_up_to_zero(body[part * self._name_bytes :]) for part in range(3)))

    def _width_of(self, code: int) -> int:
        if self._has_tags:
            return _REFERENCE_BYTES if code == _STRL else _NUMBER_BYTES.get(code, code)
        if self._release >= 111:
            return _NUMBER_BYTES_FROM_111.get(code, code)
        return _NUMBER_BYTES_BEFORE_111.get(code, code - 127)

    def _check_what_follows_the_rows(self, cursor: Cursor, row_bytes: int) -> None:
        """Raise `Unreadable` unless only value labels follow the rows. Anything else may be uncounted rows."""
        cursor.place += self._declared * row_bytes
        if cursor.left < 0:
            raise Unreadable(rules.CUT_SOURCE, self.file.name)
        if cursor.left >= row_bytes and not self._starts_value_labels(cursor):
            raise Unreadable(rules.UNCOUNTED_ROWS, self.file.name, rows=self._declared)

    def _starts_value_labels(self, cursor: Cursor) -> bool:
        if self._release < 108:  # A count, a name, and 10 bytes for each label.
            return cursor.left >= 12 and re.match(rb"[A-Za-z_]", cursor.numbers("2x9s")[0]) is not None
        if cursor.left < 15 + self._name_bytes:
            return False
        length, label_count, text_bytes = cursor.numbers(f"I{self._name_bytes + 3}xII")
        return bool(length == 8 + 8 * label_count + text_bytes)

    def _strls(self, rows: RowSplitter) -> Iterator[RawText]:
        starts = {column: sum(self._widths[:column]) for column in self.own_columns}
        with cursor_in(self.file, self._byte_order, self._map[10]) as cursor:
            strls = self._list_strls(cursor)
            for first_row, block in rows.blocks():
                for row, stored in enumerate(block, first_row):
                    for column, start in starts.items():
                        reference = stored[start : start + _REFERENCE_BYTES].tobytes()
                        strl = next(filter(None, map(strls.get, self._readings_of(reference))), None)
                        if strl or any(reference):  # Zeros stand for the empty text.
                            yield RawText(row, column, self._text_of(strl, cursor, row, column))

    def _readings_of(self, reference: bytes) -> Iterator[tuple[int, int]]:
        """The numbers of the variable and of the row that a strL is stored under."""
        for size in _VARIABLE_BYTES_IN_A_REFERENCE[self._release]:
            yield integer(reference[:size], self._byte_order), integer(reference[size:], self._byte_order)

    def _list_strls(self, cursor: Cursor) -> dict[tuple[int, int], _Strl]:
        """Each strL, by the numbers of the variable and of the row that it is stored under."""
        strls = {}
        self._skip_tags(cursor, b"<strls>")
        while cursor.take(3) == b"GSO":
            variable, row, kind, length = cursor.numbers("IIBI" if self._release == 117 else "IQBI")
            strls[variable, row] = _Strl(cursor.place, length, kind == _BINARY)
            cursor.place += length
        return strls

    def _text_of(self, strl: _Strl | None, cursor: Cursor, row: int, column: int) -> bytes:
        if strl is None:
            raise Unreadable(rules.STRL_MISSING, self.file.name, row + 1, variable=self.names[column])
        cursor.place = strl.place
        data = cursor.take(strl.length)
        if not strl.is_binary:
            return data.rstrip(b"\0")
        if first_forbidden(data.decode("iso8859-1")):
            raise Unreadable(rules.BINARY_STRL, self.file.name, row + 1, variable=self.names[column])
        return data


def _release_of(file: NamedFile) -> int:
    """The number of the file's format, such as 118 for that of Stata 14."""
    with cursor_in(file) as cursor:
        head = cursor.take(min(_HEAD_BYTES, cursor.size))
    tagged = _TAGGED_HEAD.match(head)
    return int(tagged[1]) if tagged else int.from_bytes(head[:1])


def _up_to_zero(data: bytes) -> bytes:
    return data.partition(b"\0")[0]


def _note_number(name: bytes) -> int:
    """The number in a note's name, such as `note2`. 0 for any other characteristic."""
    note = _NOTE.fullmatch(name)
    return int(note[1]) if note else 0


def _annotations(characteristics: Iterable[_Characteristic], names: list[bytes]) -> list[Annotation]:
    """What a person has put among the characteristics: notes, other languages, a weight, and any of their own."""
    columns = {name: column for column, name in enumerate(names)}
    annotations = []
    for variable, name, text in sorted(characteristics, key=lambda each: _note_number(each.name)):
        column = columns.get(variable)
        if language := re.fullmatch(rb"_lang_(?P<subject>[vl])_(?P<name>.+)", name):
            kind = AnnotationKind.LABEL if language["subject"] == b"v" else AnnotationKind.VALUE_LABELS
            annotations.append(Annotation(kind, column, language["name"], text))
        elif _note_number(name):
            annotations.append(Annotation(AnnotationKind.NOTE, column, text=text))
        elif (variable, name) == (_WHOLE_FILE, b"_svy_wvar") and text in columns:
            annotations.append(Annotation(AnnotationKind.WEIGHT, columns[text]))
        elif variable == _WHOLE_FILE and re.fullmatch(rb"_svy_(?:su|strata|fpc|weight)[0-9]+", name):
            annotations.append(Annotation(AnnotationKind.ATTRIBUTE, None, name, text))
        elif not _BOOKKEEPING.fullmatch(name):
            annotations.append(Annotation(AnnotationKind.ATTRIBUTE, column, name, text))
    return annotations
