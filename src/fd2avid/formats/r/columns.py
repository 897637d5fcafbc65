"""The columns of a data frame: for each of R's classes, its values as text, and its codes. Start in `column_of`."""

from abc import ABC, abstractmethod
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

import numpy
import polars as pl

from fd2avid.columnar.tally import OccurrenceCounter
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import SourceVariable, Stored
from fd2avid.formats.r.attributes import Attributes
from fd2avid.formats.r.values import ATOMIC, NA_INTEGER, RValue, is_nan, tags_of
from fd2avid.formats.sas.input_format import Sas7bdatInput
from fd2avid.formats.spelling import SECONDS_IN_A_DAY, number_texts
from fd2avid.formats.spss.input_format import SavInput
from fd2avid.formats.stata.input_format import DtaInput
from fd2avid.formats.statistics.input_format import DAY, SECOND, AddFinding, Calendar, Display
from fd2avid.formats.statistics.stored_variable import StoredValues, StoredVariable, moment_texts

_EPOCH = date(1970, 1, 1)
_EPOCH_IN_UTC = datetime(1970, 1, 1, tzinfo=UTC)
_TIMESTAMP = Calendar(Stored.TIMESTAMP, _EPOCH, SECOND)
_CALENDARS = {
    "Date": Calendar(Stored.DATE, _EPOCH, DAY),
    "hms": Calendar(Stored.TIME, _EPOCH, SECOND),
    "ITime": Calendar(Stored.TIME, _EPOCH, SECOND),
}
_KNOWN_CLASSES = {
    *("factor", "ordered", "POSIXct", "POSIXt", "IDate", "difftime", "integer64", *_CALENDARS),
    *("labelled", "labelled_spss", "haven_labelled", "haven_labelled_spss", "vctrs_vctr"),
    *("AsIs", "ts", "units", "table", "glue", "numeric", *ATOMIC),
}
"""The classes that are read here, and those that R shows as they are stored."""
_UNITS = {"secs": "sekunder", "mins": "minutter", "hours": "timer", "days": "dage", "weeks": "uger"}
_DISPLAY_FORMATS = {"format.spss": SavInput(), "format.stata": DtaInput(), "format.sas": Sas7bdatInput()}
"""The attributes in which haven keeps another program's display format."""
_NA_INTEGER64 = -(2**63)
_FIRST_SECOND, _LAST_SECOND = ((day - _EPOCH).days * SECONDS_IN_A_DAY for day in (date(1, 1, 3), date(9999, 12, 29)))
"""The moments that Python can show in any zone. One beyond them gets the offset of the nearest."""


def column_of(value: RValue, variable: SourceVariable, file: str, findings: Findings) -> "Column":
    """The column that reads this value. Of `variable`, only the names are known so far."""
    return _column_class(value)(value, variable, file, findings)


def _column_class(value: RValue) -> "type[Column]":
    classes = value.texts("class")
    is_s4 = bool(classes) and "package" in value.attributes["class"].attributes  # Its slots may hold part of a value.
    if value.type not in ATOMIC or value.kind == "matrix" or is_s4:
        return _RefusedColumn
    if value.type == "character":
        return _TextColumn
    if "integer64" in classes and value.type == "double":
        return _Integer64Column
    if "POSIXct" in classes:
        return _PosixctColumn
    return _CalendarColumn if _CALENDARS.keys() & classes else _NumberColumn


class Column(ABC):
    """One column. A subclass takes the attributes that it understands, and the rest go into the description."""

    def __init__(self, value: RValue, variable: SourceVariable, file: str, findings: Findings) -> None:
        self._value = value
        self._classes = value.texts("class")
        self._file = file
        self._findings = findings
        self._report = partial(findings.add, file=file, variable=variable.name)
        self._attributes = Attributes(value, variable.name, file, findings)
        self.variable = variable._replace(label=self._attributes.take_text("label"))
        """The variable as it is known before its rows are read."""
        self._set_up()
        self._describe_the_rest()

    @abstractmethod
    def _set_up(self) -> None:
        """Take this kind of column's attributes, and say in `variable` how it is stored."""

    @abstractmethod
    def texts(self, rows: slice, lines: pl.Series) -> pl.Series:
        """The values of these rows. `lines` are their numbers in findings."""

    def completed(self) -> SourceVariable:
        """The variable, once all its rows have been read."""
        return self.variable

    def _describe_the_rest(self) -> None:
        if set(self._classes) - _KNOWN_CLASSES:
            self._report(rules.R_CLASS_UNKNOWN, classes=", ".join(map(str, self._classes)))
        else:
            self._attributes.discard("class")
        self._attributes.discard("dim", "display_width", *_DISPLAY_FORMATS)
        self._remark(self._attributes.remark_on_the_rest())

    def _remark(self, sentence: str) -> None:
        self.variable = self.variable._replace(remark=f"{self.variable.remark} {sentence}".strip())


class _RefusedColumn(Column):
    """A list, a matrix or the like. It is read as missing values, since the study file may leave it out."""

    def _set_up(self) -> None:
        self._report(rules.R_COLUMN_NOT_PLAIN, kind=self._value.kind)

    def _describe_the_rest(self) -> None:
        pass

    def texts(self, rows: slice, lines: pl.Series) -> pl.Series:
        return pl.repeat(None, len(lines), dtype=pl.String, eager=True)


class _CodedColumn(Column):
    """A column that may have the value labels and missing values of haven or foreign. They are read as SPSS's are."""

    def _set_up(self) -> None:
        self._stored = StoredVariable(self.variable, self._file, None, False, self._labels(), self._missing())
        self.variable = self.variable._replace(labels=self._stored.spelt_labels())

    def completed(self) -> SourceVariable:
        coded = self._stored.completed(self._findings)
        return self.variable._replace(labels=coded.labels, missing=coded.missing)

    def _labels(self) -> dict[Any, str]:
        for name in ("labels", "value.labels"):
            if (value := self._attributes.get(name)) and (codes := self._codes(value)):
                labels = [label or "" for label in value.texts("names")]
                if len(labels) == len(codes) == len(set(codes)):
                    self._attributes.discard(name)
                    return dict(zip(codes, labels, strict=True))
        return {}

    def _missing(self) -> list[tuple[Any, Any]]:
        missing = []
        if (value := self._attributes.get("na_values")) and (codes := self._codes(value)):
            missing += [(code, code) for code in codes]
            self._attributes.discard("na_values")
        if (value := self._attributes.get("na_range")) and len(ends := self._codes(value)) == 2:
            missing += self._range(*ends)
        return missing

    @abstractmethod
    def _codes(self, value: RValue) -> list[Any]:
        """An attribute's codes, as `StoredVariable` takes them. Empty if they are not of this column's type."""

    def _range(self, low: Any, high: Any) -> list[tuple[Any, Any]]:
        """Take a range of missing values, unless it is of texts, which R sorts by the computer's language."""
        if isinstance(low, str) or isinstance(high, str):
            return []
        self._attributes.discard("na_range")
        return [(low, high)]


class _TextColumn(_CodedColumn):
    def _set_up(self) -> None:
        super()._set_up()
        texts = self._value.elements
        if None in texts and (count := texts.count("")):
            self._report(rules.EMPTY_TEXT_AS_MISSING)
            self._remark(f"Antal manglende værdier, der i kildefilen er en tom tekst og ikke NA: {count}.")

    def _codes(self, value: RValue) -> list[Any]:
        return [code or "" for code in value.elements] if value.type == "character" else []

    def texts(self, rows: slice, lines: pl.Series) -> pl.Series:
        return pl.Series(self._value.elements[rows], dtype=pl.String)


class _NumberColumn(_CodedColumn):
    """Numbers, or the codes of a factor or a logical."""

    def _set_up(self) -> None:
        self.variable = self.variable._replace(stored=Stored.NUMBER)
        super()._set_up()
        self.variable = self.variable._replace(is_factor="factor" in self._classes)
        self._remark(_remark_on_nan(self._value, self._report))
        if "ordered" in self._classes:
            self._remark("Kategorierne er ordnede, og koderne følger deres orden.")
        if "difftime" in self._classes and (units := self._attributes.take_text("units")):
            self._remark(f"Varighed i {_UNITS.get(units, units)}.")
        for attribute, program in _DISPLAY_FORMATS.items():
            display = Display(self._attributes.take_text(attribute))
            self._remark(program.remark_on(display, self._report))
            if program.calendar_of(display):
                self._remark(f"Tallet står for en dato eller en tid ({program.system}-format {display.format}).")

    def _labels(self) -> dict[Any, str]:
        if "factor" in self._classes and (levels := self._value.texts("levels")):
            self._attributes.discard("levels")
            return {float(code): "<NA>" if level is None else level for code, level in enumerate(levels, 1)}
        if self._value.type == "logical":
            return {0.0: "FALSE", 1.0: "TRUE"}
        labels = super()._labels()
        # In a package from R, `check` takes a special code for a mistake unless it is listed.
        unlabelled = set(tags_of(_doubles(self._value)).values()) - labels.keys()
        return labels | dict.fromkeys(sorted(unlabelled), "")

    def _codes(self, value: RValue) -> list[Any]:
        if value.type not in ATOMIC or "factor" in self._classes:
            return []
        if value.type == "character":  # As foreign gives the codes of numbers.
            codes = pl.Series(value.elements, dtype=pl.String).cast(pl.Float64, strict=False)
            return [] if codes.has_nulls() else codes.to_list()
        numbers = _doubles(value)
        tags = tags_of(numbers)
        return [tags.get(place, number) for place, number in enumerate(numbers.tolist())]

    def texts(self, rows: slice, lines: pl.Series) -> pl.Series:
        return self._stored.texts_of(_stored_values(self._value, rows))


class _Integer64Column(Column):
    """bit64's whole numbers, which it keeps in the bits of doubles."""

    def _set_up(self) -> None:
        self.variable = self.variable._replace(stored=Stored.NUMBER)

    def texts(self, rows: slice, lines: pl.Series) -> pl.Series:
        numbers = pl.Series(self._value.elements[rows].view(numpy.int64))
        return numbers.set(numbers == _NA_INTEGER64, None).cast(pl.String)


class _CalendarColumn(Column):
    """Dates, which count days, or times of day, which count seconds."""

    def _set_up(self) -> None:
        self._calendar = next(calendar for name, calendar in _CALENDARS.items() if name in self._classes)
        self.variable = self.variable._replace(stored=self._calendar.stored)
        self._remark(_remark_on_nan(self._value, self._report))
        if self._value.texts("units") == ["secs"]:
            self._attributes.discard("units")

    def texts(self, rows: slice, lines: pl.Series) -> pl.Series:
        values = _stored_values(self._value, rows)
        return values.with_special_codes(moment_texts(values.plain, self._calendar))


class _PosixctColumn(Column):
    """Moments, which count seconds in UTC. They are written as the clocks of their zone show them."""

    def _set_up(self) -> None:
        self.variable = self.variable._replace(stored=Stored.TIMESTAMP)
        self._repeated = OccurrenceCounter()
        name = next(iter(self._value.texts("tzone")), None)
        self._zone = _zone_named(name) if name else None
        self._remark(f"Tidszone: {name if self._zone else 'UTC'}.")
        if not name:
            self._report(rules.TIME_ZONE_MISSING)
            self._remark("Kildefilen angiver ingen tidszone.")
        elif not self._zone:
            self._report(rules.TIME_ZONE_UNKNOWN, zone=name)
        if self._zone or not name:
            self._attributes.discard("tzone")
        self._remark(_remark_on_nan(self._value, self._report))

    def texts(self, rows: slice, lines: pl.Series) -> pl.Series:
        values = _stored_values(self._value, rows)
        seconds = values.plain.floor()  # Adding the offset to a fraction could change its digits.
        offsets, is_repeated = _offsets(seconds, self._zone or UTC)
        texts = moment_texts(seconds + offsets, _TIMESTAMP) + _fractions(values.plain)
        self._repeated.note(is_repeated, texts, lines)
        return values.with_special_codes(texts)

    def completed(self) -> SourceVariable:
        if self._repeated:
            found = self._repeated.occurrences
            self._findings.add_occurrences(rules.TIME_IN_REPEATED_HOUR, self._file, found, variable=self.variable.name)
            self._remark(f"Antal tidspunkter i en time, der gentages, når uret stilles tilbage: {found.total}.")
        return self.variable


def _zone_named(name: str) -> ZoneInfo | None:
    try:
        return None if name == "localtime" else ZoneInfo(name)  # That one is this computer's own.
    except (KeyError, ValueError, OSError):
        return None


def _offsets(seconds: pl.Series, zone: tzinfo) -> tuple[pl.Series, pl.Series]:
    """For each moment, how many seconds the zone's clocks are ahead of UTC, and whether they show that time twice."""
    moments = seconds.clip(_FIRST_SECOND, _LAST_SECOND).fill_null(0)
    distinct = moments.unique()
    offsets, is_repeated = [], []
    for second in distinct:
        clock = (_EPOCH_IN_UTC + timedelta(seconds=second)).astimezone(zone)
        offset = clock.utcoffset() or timedelta()
        offsets.append(offset.total_seconds())
        is_repeated.append(clock.replace(fold=1 - clock.fold).utcoffset() != offset)
    return moments.replace_strict(distinct, offsets), moments.replace_strict(distinct, is_repeated)


def _fractions(seconds: pl.Series) -> pl.Series:
    """What each moment has after its whole second, such as `.25`."""
    since_1970 = number_texts(seconds)  # For speed: from then on, the number's own decimals are the same.
    texts = moment_texts(seconds.set(seconds >= 0, None), _TIMESTAMP).zip_with(seconds < 0, since_1970)
    return texts.str.extract(r"\.[0-9]+", 0).fill_null("")


def _doubles(value: RValue, rows: slice = slice(None)) -> Any:
    """Numbers or logicals as an array of doubles, in which `NA` is a NaN."""
    numbers = value.elements[rows]
    return numbers if value.type == "double" else numpy.where(numbers == NA_INTEGER, numpy.nan, numbers)


def _stored_values(value: RValue, rows: slice) -> StoredValues:
    numbers = _doubles(value, rows)
    return StoredValues.of_numbers(numbers, tags_of(numbers))


def _remark_on_nan(value: RValue, report: AddFinding) -> str:
    """The sentence on a column's `NaN`, if it has any, after reporting that they become missing values."""
    count = int(is_nan(value.elements).sum()) if value.type == "double" else 0
    if not count:
        return ""
    report(rules.NAN_AS_MISSING)
    return f"Antal manglende værdier, der i kildefilen er NaN og ikke NA: {count}."
