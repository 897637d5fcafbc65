"""Each `[[data_set]]`. Its variables are looked up later, when its file is open."""

from collections.abc import Iterator, Sequence
from typing import Any

from fd2avid.findings.errors import CannotRun
from fd2avid.formats.data_file import DataRequest
from fd2avid.formats.input_formats import DATA_FORMATS, FORMATS_BY_KEY
from fd2avid.forms import mistakes, values
from fd2avid.forms.places import Place
from fd2avid.forms.suggestions import Suggestions
from fd2avid.forms.values import read_notation_of_variable
from fd2avid.model.data_set import Reference
from fd2avid.order import sql
from fd2avid.order.settings import codec_name
from fd2avid.packing.study.form import StudyTable, is_blank, read_names, read_tables
from fd2avid.packing.study.mistakes import NAME_TAKEN, NOT_FOR_THIS_FILE, UNKNOWN_DATA_SET, UNKNOWN_ENCODING, reporting
from fd2avid.packing.study.study_file import DataSetEntry

_KEYS = (
    "file",
    "name",
    "description",
    "descriptions",
    "key",
    "references",
    "catalog",
    "sheet",
    "encoding",
    "notations",
)
_REFERENCE_KEYS = ("variables", "data_set", "key")
_REFERENCE_EXAMPLE = '[{ variables = ["sø"], data_set = "Søer", key = ["nr"] }]'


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
    form.check_keys(_KEYS)
    descriptions = form.optional("descriptions", _read_descriptions) or {}
    return DataSetEntry(
        data=_read_request(form, frozenset(descriptions)),
        name=form.required("name", values.read_line) or "",
        description=form.required("description", values.read_line) or "",
        descriptions=descriptions,
        notations=form.optional("notations", _read_notations) or {},
        key=form.optional("key", read_names) or (),
        references=form.optional("references", _read_references) or (),
        place=form.place,
    )


def _read_request(form: StudyTable, expected_names: frozenset[str]) -> DataRequest | None:
    """None after a mistake in it, since the file would then be read wrongly."""
    earlier_faults = form.findings.faults
    file = form.required("file", form.read_file)
    catalog = form.optional("catalog", form.read_file)
    sheet = form.optional("sheet", _read_sheet)
    encoding = form.optional("encoding", _read_encoding)
    if file is None:
        return None
    suffix = file.path.suffix.lower()
    for key, formats in FORMATS_BY_KEY.items():
        with reporting(form.place.file, form.findings):
            if suffix in DATA_FORMATS and suffix not in formats and not is_blank(form.table.get(key)):
                raise form.place.at(key).mistake(NOT_FOR_THIS_FILE, key=key, formats=" ".join(formats))
    if form.findings.faults > earlier_faults:
        return None
    return DataRequest(file, catalog, sheet, encoding, expected_names)


def _read_sheet(key: str, value: object, place: Place) -> str:
    """It is not trimmed, since a sheet's name may end in a space."""
    if not isinstance(value, str):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example='"Ark1"')
    return value


def _read_encoding(key: str, value: object, place: Place) -> str:
    name = values.read_text(key, value, place, example='"cp1252"')
    try:
        return codec_name(name)
    except CannotRun:
        raise place.mistake(UNKNOWN_ENCODING, found=name) from None


def _read_descriptions(key: str, value: object, place: Place) -> dict[str, str]:
    """A blank one is empty here. Whether it is needed shows only when the variable's label is known."""
    descriptions = {}
    for name, text in _by_variable(key, value, place, example='{ "alder" = "Alder i hele år" }'):
        descriptions[name] = "" if is_blank(text) else values.read_line(name, text, place)
    return descriptions


def _read_notations(key: str, value: object, place: Place) -> dict[str, str]:
    example = '{ "postnr" = "string" }'
    given = list(_by_variable(key, value, place, example))
    if not all(isinstance(text, str) for _, text in given):
        raise place.mistake(mistakes.WRONG_FORM, key=key, example=example)
    return {name: read_notation_of_variable(text, place.at(name)) for name, text in given if not is_blank(text)}


def _by_variable(key: str, value: object, place: Place, example: str) -> Iterator[tuple[str, Any]]:
    """TOML makes a table within a table of a bare name such as Sepal.Length, so that is put together again."""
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
            foreign=read_names("key", table["key"], place),
            local=read_names("variables", table["variables"], place),
        )
        references.append(reference)
    return tuple(references)
