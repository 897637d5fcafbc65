"""REDCap's data dictionary, as its web pages or its API give it. It has a row for each field."""

import re
from collections.abc import Collection, Iterator, Mapping

from fd2avid.fd.metadata.descriptions import says_nothing
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.packing.dictionaries.rich_text import without_html
from fd2avid.packing.dictionaries.table import DictionaryTable, Headings, Statement

HEADINGS = Headings(
    {
        "variable": ("variable / field name", "field_name"),
        "form": ("form name", "form_name"),
        "type": ("field type", "field_type"),
        "label": ("field label", "field_label"),
        "choices": (
            "choices, calculations, or slider labels",
            "choices or calculations",
            "select_choices_or_calculations",
        ),
        "identifier": ("identifier?", "identifier"),
        "section": ("section header", "section_header"),
        "note": ("field note", "field_note"),
        "condition": ("branching logic (show field only if...)", "branching_logic"),
    },
    needed={"variable", "type", "label", "choices"},
)
_MEANT_FOR_READERS = ("section", "note", "condition")
"""The columns that help to understand the data, and yet have no place in the package."""

_BETWEEN_CHOICES = re.compile(r"\| | (?: [\r\n] | \\n ) (?= [ \t]* [-\w.]+ [ \t]* , )", re.VERBOSE)
_FIXED_CHOICES = {"yesno": {"1": "Ja", "0": "Nej"}, "truefalse": {"1": "Sandt", "0": "Falsk"}}
_TICKS = {"1": "Afkrydset", "0": "Ikke afkrydset"}
_STATES = {"0": "Ufuldstændig (Incomplete)", "1": "Ikke kontrolleret (Unverified)", "2": "Fuldstændig (Complete)"}
_OWN_COLUMNS = {
    "redcap_event_name": "Den begivenhed (event) i REDCap, som rækken hører til",
    "redcap_repeat_instrument": "Det gentagne skema i REDCap, som rækken hører til",
    "redcap_repeat_instance": "Gentagelsens nummer, når et skema eller en begivenhed i REDCap gentages",
    "redcap_data_access_group": "Den adgangsgruppe (data access group) i REDCap, som rækken hører til",
    "redcap_survey_identifier": "Deltagerens identifikation i REDCaps liste over deltagere i spørgeskemaet",
}


def statements(table: DictionaryTable, columns: Collection[str], findings: Findings) -> Iterator[Statement]:
    """The statements on each field, and on those of the data's `columns` that REDCap adds by itself.

    Raises `Unreadable` if the data was exported with labels. `columns` are in lower case, as REDCap's names are.
    """
    fields = [_Field(table.file, line, texts) for line, texts in table.records()]
    _refuse_labelled_export(fields, columns, table.file)
    unused = [table.places[column] for column in _MEANT_FOR_READERS if column in table.places]
    table.report_filled(rules.DICTIONARY_COLUMNS_UNUSED, unused, findings)
    for field in fields:
        if field.name:
            yield from field.statements(columns)
        else:
            findings.add(rules.DICTIONARY_ROW_WITHOUT_VARIABLE, table.file, field.line, value=field.label)
    names = {field.name for field in fields}
    forms = {field.form for field in fields}
    for column in columns:
        if column not in names:
            yield from _on_an_added_column(Statement(table.file, None, column), forms)


class _Field:
    """A row of the dictionary."""

    def __init__(self, file: str, line: int, texts: Mapping[str, str]) -> None:
        self.line = line
        self.name = texts["variable"].lower()
        self.form = texts["form"].lower()
        self.label = without_html(texts["label"])
        self._type = texts["type"].lower()
        self._choices = texts["choices"]
        note = rules.IDENTIFIERS_PACKED if texts["identifier"].lower() == "y" else None
        self._statement = Statement(file, line, self.name, self.label, note=note)

    def statements(self, columns: Collection[str]) -> Iterator[Statement]:
        if self._type == "checkbox":
            yield from self._on_checkboxes(columns)
        elif self._type in ("radio", "dropdown", "select"):
            yield from _with_codes(self._statement, self._codes_and_labels())
        elif self._type != "descriptive":
            yield from _with_codes(self._statement, _FIXED_CHOICES.get(self._type, {}).items())
        if self._type == "file":
            yield self._statement._replace(note=rules.UPLOADS_NOT_PACKED)

    def _codes_and_labels(self) -> list[tuple[str, str]]:
        """The choices, which are written as `1, Ja | 2, Nej, aldrig`, or with a line for each."""
        choices = []
        for choice in filter(str.strip, _BETWEEN_CHOICES.split(self._choices)):
            code, comma, label = choice.partition(",")
            choices.append((code.strip(), without_html(label)) if comma else ("", without_html(choice)))
        return choices

    def _on_checkboxes(self, columns: Collection[str]) -> Iterator[Statement]:
        """The statements on the column of each choice, or on the one column in which an export may combine them."""
        question = self.name if says_nothing(self.label) else self.label
        choices = self._codes_and_labels()
        if self.name in columns:
            listed = "; ".join(f"{code} = {label}" for code, label in choices)
            yield self._statement._replace(description=f"{question} (et eller flere valg: {listed})")
            return

        def on_choice(column: str, choice: str) -> Iterator[Statement]:
            described = self._statement._replace(variable=column, description=f"{question} (valg: {choice})")
            return _with_codes(described, _TICKS.items())

        stem = f"{self.name}___"
        unlisted = dict.fromkeys(column for column in columns if column.startswith(stem))
        for code, label in choices:
            column = _checkbox_column(stem, code or label, columns)
            unlisted.pop(column, None)
            yield from on_choice(column, label or code)
        for column in unlisted:
            yield from on_choice(column, column.removeprefix(stem))
            yield Statement(self._statement.file, self.line, column, note=rules.CHOICES_NOT_IN_DICTIONARY)


def _checkbox_column(stem: str, code: str, columns: Collection[str]) -> str:
    """The column of a choice: `f____1_5` for the code -1.5. Older versions of REDCap drop the point: `f____15`."""
    ending = code.lower().replace("-", "_")
    newer, older = (stem + re.sub("[^a-z0-9_]", filler, ending) for filler in ("_", ""))
    return older if older in columns and newer not in columns else newer


def _on_an_added_column(statement: Statement, forms: Collection[str]) -> Iterator[Statement]:
    """The statements on a column that is no field, if it is one that REDCap adds."""
    column = statement.variable
    form, _, ending = column.rpartition("_")
    if form in forms and ending == "complete":
        yield from _with_codes(statement._replace(description=f"Status i REDCap for skemaet {form}"), _STATES.items())
    elif form in forms and ending == "timestamp":
        yield statement._replace(description=f"Tidspunktet, hvor spørgeskemaet {form} blev afsluttet i REDCap")
    elif column.startswith("redcap_"):
        yield statement._replace(description=_OWN_COLUMNS.get(column, f"Feltet {column}, som REDCap selv tilføjer"))


def _with_codes(statement: Statement, choices: Collection[tuple[str, str]]) -> Iterator[Statement]:
    yield statement
    for code, label in choices:
        yield statement._replace(code=code, label=label)


def _refuse_labelled_export(fields: list[_Field], columns: Collection[str], file: str) -> None:
    """Raise `Unreadable` if more of the data's columns are named by the fields' labels than by their names."""
    names = {field.name for field in fields}
    labels = {field.label.lower() for field in fields}
    by_name = [column for column in columns if column in names or column.partition("___")[0] in names]
    by_label = [column for column in columns if column not in names and column.partition(" (choice=")[0] in labels]
    if len(by_label) > len(by_name):
        raise Unreadable(rules.REDCAP_EXPORT_WITH_LABELS, file)
