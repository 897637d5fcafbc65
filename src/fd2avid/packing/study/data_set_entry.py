"""A `[[data_set]]` of the study file. Its variables are looked up later, when its file is open."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from fd2avid.findings.errors import CannotRun
from fd2avid.formats.data_file import DataRequest, RowNumbers
from fd2avid.formats.input_formats import FORMAT_KEYS, FORMATS_BY_SUFFIX, SELECTORS, format_of
from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.forms.suggestions import Suggestions
from fd2avid.model.arguments import NamedFile
from fd2avid.model.data_set import Reference
from fd2avid.order import sql
from fd2avid.order.settings import codec_name
from fd2avid.packing.study.acceptance import read_accepted
from fd2avid.packing.study.mistakes import (
    NAME_TAKEN,
    NOT_FOR_THIS_FILE,
    ROWS_OUT_OF_ORDER,
    UNKNOWN_DATA_SET,
    UNKNOWN_ENCODING,
    reporting,
)
from fd2avid.packing.study.table import StudyTable, is_blank, read_tables

_DATA_SET_KEYS = (
    "file",
    "name",
    "description",
    "descriptions",
    "key",
    "references",
    *FORMAT_KEYS,
    "notations",
    "accept",
)
_ROWS_EXAMPLE = "{ names = 3, descriptions = 4, first = 6, last = 120 }"
_REFERENCE_KEYS = ("variables", "data_set", "key")
_REFERENCE_EXAMPLE = '[{ variables = ["sø"], data_set = "Søer", key = ["nr"] }]'


class DataSetEntry(NamedTuple):
    """One `[[data_set]]`. Variables go by their names in the source."""

    data: DataRequest | None
    name: str
    description: str
    descriptions: Mapping[str, str]
    notations: Mapping[str, str]
    key: tuple[str, ...]
    references: tuple[Reference, ...]
    accepted: frozenset[str]
    """The names of the rules whose warnings on this data set become notes."""
    place: Place

    @property
    def files(self) -> list[NamedFile]:
        """Every file that the entry names."""
        return [file for file in (self.data.file, self.data.catalog) if file] if self.data else []


def read_data_sets(forms: Sequence[StudyTable]) -> tuple[DataSetEntry, ...]:
    entries = tuple(map(_read_data_set, forms))
    suggestions = Suggestions(entry.name for entry in entries)
    first_by_name = {sql.folded(entry.name): entry for entry in reversed(entries)}
    for entry, form in zip(entries, forms, strict=True):
        with reporting(form.place.file, form.findings):
            if entry.name and first_by_name[sql.folded(entry.name)] is not entry:
                raise entry.place.at("name").mistake(NAME_TAKEN, found=entry.name)
        for target in (reference.target for reference in entry.references):
            with reporting(form.place.file, form.findings):
                if sql.folded(target) not in first_by_name:
                    raise entry.place.at("references").misspelling(UNKNOWN_DATA_SET, target, suggestions, found=target)
    return entries


def _read_data_set(form: StudyTable) -> DataSetEntry:
    form.check_keys(_DATA_SET_KEYS)
    descriptions = form.optional("descriptions", _read_descriptions) or {}
    return DataSetEntry(
        data=_read_request(form, frozenset(descriptions)),
        name=form.required("name", values.read_line) or "",
        description=form.required("description", values.read_line) or "",
        descriptions=descriptions,
        notations=form.optional("notations", _read_notations) or {},
        key=form.optional("key", _read_names) or (),
        references=form.optional("references", _read_references) or (),
        accepted=form.optional("accept", read_accepted) or frozenset(),
        place=form.place,
    )


def _read_request(form: StudyTable, expected_names: frozenset[str]) -> DataRequest | None:
    """Where a data set is and how to read it. None after a mistake, since the file would then be read wrongly."""
    earlier_faults = form.findings.faults
    file = form.required("file", form.read_file)
    catalog = form.optional("catalog", form.read_file)
    selections = [form.optional(key, partial(_read_selection, example=example)) for key, example in SELECTORS]
    encoding = form.optional("encoding", _read_encoding)
    rows = form.optional("rows", _read_rows) or RowNumbers()
    if file is None:
        return None
    input_format = format_of(file.path)
    for key in FORMAT_KEYS:
        with reporting(form.place.file, form.findings):
            if input_format and not input_format.takes(key) and not is_blank(form.table.get(key)):
                suffixes = [suffix for suffix, each in FORMATS_BY_SUFFIX.items() if each.takes(key)]
                raise form.place.at(key).mistake(NOT_FOR_THIS_FILE, key=key, formats=" ".join(suffixes))
    if form.findings.faults > earlier_faults:
        return None
    return DataRequest(file, catalog, next(filter(None, selections), None), encoding, expected_names, rows)


def _read_selection(key: str, value: object, place: Place, example: str) -> str:
    """The name of a data set within its file. It is not trimmed, since a sheet's name may end in a space."""
    if not isinstance(value, str):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    return value


def _read_encoding(key: str, value: object, place: Place) -> str:
    name = values.read_text(key, value, place, example='"cp1252"')
    try:
        return codec_name(name)
    except CannotRun:
        raise place.mistake(UNKNOWN_ENCODING, found=name) from None


def _read_rows(key: str, value: object, place: Place) -> RowNumbers:
    if not isinstance(value, dict):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=_ROWS_EXAMPLE)
    [table] = read_tables(key, value, place, RowNumbers._fields, _ROWS_EXAMPLE)
    if not all(type(number) is int and number > 0 for number in table.values()):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=_ROWS_EXAMPLE)
    rows = RowNumbers(**table)
    of_the_header = [number for number in (rows.names, rows.descriptions) if number]
    of_the_records = [number for number in (rows.first, rows.last) if number]
    has_records_above = max(of_the_header, default=0) >= min(of_the_records, default=math.inf)
    if has_records_above or of_the_records != sorted(of_the_records):
        raise place.mistake(ROWS_OUT_OF_ORDER)
    return rows


def _read_descriptions(key: str, value: object, place: Place) -> dict[str, str]:
    """Each variable's description. A blank one is empty: whether it is needed shows only when the label is known."""
    descriptions = {}
    for name, text in _by_variable(key, value, place, example='{ "alder" = "Alder i hele år" }'):
        descriptions[name] = "" if is_blank(text) else values.read_line(name, text, place)
    return descriptions


def _read_notations(key: str, value: object, place: Place) -> dict[str, str]:
    example = '{ "postnr" = "string" }'
    given = list(_by_variable(key, value, place, example))
    if not all(isinstance(text, str) for _, text in given):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    return {name: values.read_notation_of_variable(text, place.at(name)) for name, text in given if not is_blank(text)}


def _by_variable(key: str, value: object, place: Place, example: str) -> Iterator[tuple[str, Any]]:
    """Each variable with its value. A bare name such as Sepal.Length, which TOML splits, is put together again."""
    if not isinstance(value, dict):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    for name, item in value.items():
        if isinstance(item, dict):
            yield from ((f"{name}.{rest}", text) for rest, text in _by_variable(key, item, place, example))
        else:
            yield name, item


def _read_references(key: str, value: object, place: Place) -> tuple[Reference, ...]:
    references = []
    for table in read_tables(key, value, place, _REFERENCE_KEYS, _REFERENCE_EXAMPLE):
        if any(is_blank(table.get(name)) for name in _REFERENCE_KEYS):
            raise place.mistake(mistakes.WRONG_FORM, key=key, example=_REFERENCE_EXAMPLE)
        reference = Reference(
            target=values.read_line("data_set", table["data_set"], place),
            foreign=_read_names("key", table["key"], place),
            local=_read_names("variables", table["variables"], place),
        )
        references.append(reference)
    return tuple(references)


def _read_names(key: str, value: object, place: Place) -> tuple[str, ...]:
    """A list of variables. One alone needs no brackets."""
    return values.read_names(key, [value] if isinstance(value, str) else value, place)
