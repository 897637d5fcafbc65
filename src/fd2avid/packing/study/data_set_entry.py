"""A `[[data_set]]` of the study file. Its variables are looked up later, when its file is open."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from fd2avid.findings.errors import CannotRun
from fd2avid.formats.data_file import DataRequest, RowNumbers
from fd2avid.formats.input_formats import FORMAT_KEYS, FORMATS_BY_SUFFIX, SELECTORS, format_of
from fd2avid.forms import mistakes, values
from fd2avid.forms.places import MistakeInFile, Place
from fd2avid.forms.suggestions import Suggestions
from fd2avid.forms.values import is_blank, read_tables
from fd2avid.model.arguments import NamedFile
from fd2avid.model.data_set import Reference
from fd2avid.model.decision import DateOrder, LocalSpelling
from fd2avid.order import sql
from fd2avid.order.settings import codec_name
from fd2avid.packing.study.acceptance import read_accepted
from fd2avid.packing.study.mistakes import (
    BELONGS_UNDER_A_DATA_SET,
    NAME_TAKEN,
    NOT_FOR_THIS_FILE,
    ROWS_OUT_OF_ORDER,
    UNKNOWN_DATA_SET,
    UNKNOWN_ENCODING,
    reporting,
)
from fd2avid.packing.study.questions import ON_A_DATA_SET, ON_A_VARIABLE
from fd2avid.packing.study.table import StudyTable

_Answer = TypeVar("_Answer")
_DATA_SET_KEYS = tuple(dict.fromkeys(question.key for question in (*ON_A_DATA_SET, *ON_A_VARIABLE)))
_EXAMPLES_BY_VARIABLE = {
    "descriptions": '{ "alder" = "Alder i hele år" }',
    "notations": '{ "postnr" = "string" }',
    "labels": '{ "køn" = { "1" = "Mand", "2" = "Kvinde" } }',
    "missing": '{ "ryger" = ["98", "99"] }',
    "replace": '{ "vægt" = { "-" = "" } }',
    "dates": '"day-first" | { "født" = "day-first" }',
    "decimal_mark": '"," | { "vægt" = "," }',
}
_HAVE_A_TABLE_FOR_EACH_VARIABLE = ("labels", "replace")
_DICTIONARY_KEYS = ("file", "sheet")
_DICTIONARY_EXAMPLE = '"kodebog.csv" | { file = "data.xlsx", sheet = "Kodebog" }'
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
    labels: Mapping[str, Mapping[str, str]]
    missing: Mapping[str, tuple[str, ...]]
    replacements: Mapping[str, Mapping[str, str]]
    dates: Mapping[str, DateOrder]
    decimal_marks: Mapping[str, str]
    spelling: LocalSpelling
    """What `dates` and `decimal_mark` say of the whole data set, where they name no variables."""
    dictionary: DataRequest | None
    left_out: tuple[str, ...]
    key: tuple[str, ...]
    references: tuple[Reference, ...]
    accepted: frozenset[str]
    """The names of the rules whose warnings on this data set become notes."""
    place: Place

    @property
    def files(self) -> list[NamedFile]:
        """Every file that the entry names."""
        requests = filter(None, (self.data, self.dictionary))
        return [file for request in requests for file in (request.file, request.catalog) if file]


def read_data_sets(forms: Sequence[StudyTable]) -> tuple[DataSetEntry, ...]:
    entries = tuple(map(_read_data_set, forms))
    suggestions = Suggestions(entry.name for entry in entries)
    first_by_name = {sql.folded(entry.name): entry for entry in reversed(entries)}
    for entry, form in zip(entries, forms, strict=True):
        if entry.name and first_by_name[sql.folded(entry.name)] is not entry:
            form.report(entry.place.at("name").mistake(NAME_TAKEN, found=entry.name))
        for target in (reference.target for reference in entry.references):
            if sql.folded(target) not in first_by_name:
                place = entry.place.at("references")
                form.report(place.misspelling(UNKNOWN_DATA_SET, target, suggestions, found=target))
    return entries


def misplaced_key(name: str, place: Place) -> MistakeInFile | None:
    """The mistake of writing this name in a later table, if it is a data set's key or starts with one and a dot."""
    key = name.partition(".")[0]
    return place.at(key).mistake(BELONGS_UNDER_A_DATA_SET, key=key) if key in _DATA_SET_KEYS else None


def _read_data_set(form: StudyTable) -> DataSetEntry:
    form.check_keys(_DATA_SET_KEYS)
    descriptions = _by_variable("descriptions", _read_description, form)
    dictionary = form.optional("dictionary", partial(_read_dictionary, form=form))
    data = _read_request(form, frozenset(descriptions), dictionary)
    order, dates = _for_all_or_by_variable("dates", values.read_date_order, form)
    mark, decimal_marks = _for_all_or_by_variable("decimal_mark", values.read_decimal_mark, form)
    return DataSetEntry(
        data=data,
        name=form.required("name", values.read_line) or "",
        description=form.required("description", values.read_line) or "",
        descriptions=descriptions,
        notations=_by_variable("notations", _read_notation, form),
        labels=_by_variable("labels", _read_labels, form),
        missing=_by_variable("missing", values.read_codes, form),
        replacements=_by_variable("replace", values.read_replacements, form),
        dates=dates,
        decimal_marks=decimal_marks,
        spelling=LocalSpelling(order, mark),
        dictionary=dictionary._replace(encoding=data.encoding) if dictionary and data else dictionary,
        left_out=form.optional("leave_out", _read_names) or (),
        key=form.optional("key", _read_names) or (),
        references=form.optional("references", _read_references) or (),
        accepted=form.optional("accept", read_accepted) or frozenset(),
        place=form.place,
    )


def _read_request(
    form: StudyTable, expected_names: frozenset[str], dictionary: DataRequest | None
) -> DataRequest | None:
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
        if key == "encoding" and dictionary:  # It may be meant for the dictionary alone.
            continue
        if input_format and not input_format.takes(key) and not is_blank(form.table.get(key)):
            suffixes = [suffix for suffix, each in FORMATS_BY_SUFFIX.items() if each.takes(key)]
            form.report(form.place.at(key).mistake(NOT_FOR_THIS_FILE, key=key, formats=" ".join(suffixes)))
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


def _read_dictionary(key: str, value: object, place: Place, form: StudyTable) -> DataRequest:
    written = {"file": value} if isinstance(value, str) else value
    tables = read_tables(key, written, place, _DICTIONARY_KEYS, _DICTIONARY_EXAMPLE)
    if len(tables) > 1 or not isinstance(tables[0].get("file"), str):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=_DICTIONARY_EXAMPLE)
    sheet = _read_selection(key, tables[0].get("sheet", ""), place, _DICTIONARY_EXAMPLE)
    return DataRequest(form.read_file(key, tables[0]["file"], place), selection=sheet or None)


def _read_description(name: str, value: object, place: Place) -> str:
    """A variable's description. A blank one is empty: whether it is needed shows only when the label is known."""
    if not isinstance(value, str) and (mistake := misplaced_key(name, place)):
        raise mistake
    return "" if is_blank(value) else values.read_line(name, value, place)


def _read_labels(name: str, value: object, place: Place) -> dict[str, str]:
    labels = values.read_labels(name, value, place)
    for code, label in labels.items():
        if is_blank(label):
            raise place.mistake(mistakes.EMPTY, key=code)
    return labels


def _read_notation(name: str, value: object, place: Place) -> str:
    if not isinstance(value, str):
        raise place.mistake(mistakes.WRONG_FORM, key="notations", example=_EXAMPLES_BY_VARIABLE["notations"])
    return "" if is_blank(value) else values.read_notation_of_variable(value, place)


def _for_all_or_by_variable(
    key: str, read: Callable[[str, Any, Place], _Answer], form: StudyTable
) -> tuple[_Answer | None, dict[str, _Answer]]:
    """The answer for the whole data set, or else those for the variables that the key names."""
    if isinstance(form.table.get(key), str):
        return form.optional(key, read), {}
    return None, _by_variable(key, read, form)


def _by_variable(key: str, read: Callable[[str, Any, Place], _Answer], form: StudyTable) -> dict[str, _Answer]:
    """The answer for each variable that the key names. Each mistaken one is reported, and left out."""
    answers = {}
    for name, value in form.optional(key, _read_variable_table) or ():
        with reporting(form.place.file, form.findings):
            answers[name] = read(name, value, form.place.at(key).at(name))
    return answers


def _read_variable_table(key: str, value: object, place: Place) -> list[tuple[str, Any]]:
    """Each variable with its value. A bare name such as Sepal.Length, which TOML splits, is put together again."""
    has_tables = key in _HAVE_A_TABLE_FOR_EACH_VARIABLE
    if not isinstance(value, dict) or (has_tables and not _has_only_tables(value)):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=_EXAMPLES_BY_VARIABLE[key])
    return [(".".join(parts), item) for parts, item in values_by_variable(key, value)]


def values_by_variable(key: str, table: dict[str, Any]) -> list[tuple[tuple[str, ...], Any]]:
    """Each value in the table of a key such as `labels`, with the parts that TOML has split its variable's name in."""
    has_tables = key in _HAVE_A_TABLE_FOR_EACH_VARIABLE
    variables = []
    waiting: list[tuple[tuple[str, ...], Any]] = [((name,), item) for name, item in reversed(table.items())]
    while waiting:
        parts, item = waiting.pop()
        if isinstance(item, dict) and (not has_tables or _has_only_tables(item)):
            waiting += [((*parts, rest), inner) for rest, inner in reversed(item.items())]
        else:
            variables.append((parts, item))
    return variables


def _has_only_tables(table: dict[str, Any]) -> bool:
    return all(isinstance(value, dict) for value in table.values())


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
