"""Deliver's step on variables: all of them in a grid, one with its values, and a table pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.finding import wording_of
from fd2avid.findings.printable import shown
from fd2avid.findings.wording import Wording
from fd2avid.forms.places import Keys
from fd2avid.forms.questions import LABELS
from fd2avid.forms.values import is_blank
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.model.patterns import INTEGER
from fd2avid.packing.dictionaries.dictionary import read_pasted_dictionary
from fd2avid.packing.study.questions import ON_A_VARIABLE
from fd2avid.privacy.hiding import column_without_cpr_numbers
from fd2avid.web.fields import CodesInACell, LabelsInACell
from fd2avid.web.form import Field, Form
from fd2avid.web.pages.deliver import entry_number, open_study, saved, step_page
from fd2avid.web.rendering import address, go_to, language, number_argument, page, paged, posted, site
from fd2avid.web.study import DATA_SET, Study, Variables
from fd2avid.web.toml_file import changed_meanwhile, value_at

blueprint = Blueprint("variables", __name__, url_prefix="/deliver")
_ROWS_ON_A_PAGE = 50
_SECONDS_TO_SAVE = 60
"""How long a returned form waits for the data file to be read again, since its fields are made of the variables."""
_QUESTIONS = {question.key: question for question in ON_A_VARIABLE}
_CODES = CodesInACell()
_COLUMNS = (
    _QUESTIONS["descriptions"],
    _QUESTIONS["labels"]._replace(shape=LabelsInACell(LABELS.left, LABELS.right)),
    _QUESTIONS["missing"]._replace(shape=_CODES),
    _QUESTIONS["notations"],
)
_PASTED = Wording("the pasted table", "den indsatte tabel")
_ON_A_LINE = Wording("Line {line}:", "Linje {line}:")
_WOULD_REPLACE = Wording(
    "It would replace your earlier answers on: {names}.", "Kodebogen vil erstatte det, du har skrevet om: {names}."
)
_SAYS_NOTHING = Wording("It explains none of the variables.", "Den forklarer ingen af variablene.")
_UNLIKE_THE_NUMBERS = Wording(
    "'{code}' is not written as the variable's numbers are, so the variable would get another type. Part several "
    "codes with a semicolon. To make blank cells of a word, click the variable's name and replace it.",
    "'{code}' er ikke skrevet som variablens tal, så variablen ville få en anden datatype. Adskil flere koder med "
    "semikolon. Skal et ord blive til tomme celler, så klik på variablens navn, og erstat det.",
)
_DECIMAL = f"{INTEGER}(?:[.,][0-9]+)?"
_MOST_NAMED = 10


def _open_variables() -> tuple[Study, int, Variables | None]:
    study = open_study()
    number = entry_number(study, DATA_SET)
    if request.method == "POST" and (job := study.previews[number]):
        job.wait(_SECONDS_TO_SAVE)
    return study, number, study.variables(number)


def _field(variables: Variables, number: int, key: str) -> Field:
    """The field for one variable under a key. It goes by the variable's name, which outlasts a change of its place."""
    name = f"{site().masks.fingerprint(variables.all[number].name)}.{key}"
    doubt = partial(_doubt_on_missing_codes, variables, number) if key == "missing" else None
    return Field(name, variables.keys_to(key, number), _QUESTIONS[key], doubt=doubt)


def _doubt_on_missing_codes(variables: Variables, number: int, codes: Sequence[str]) -> Wording | None:
    """Doubt a code such as `98,99`, `97-99` or `-` that is unlike the variable's numbers, and would change its type."""
    values = [text for _, text, _ in _values_of(variables, number) if re.search("[0-9]", text)]
    for pattern in (INTEGER, _DECIMAL):
        if values and all(re.fullmatch(pattern, value) for value in values):
            unlike = [code for code in codes if not (re.fullmatch(pattern, code) or SPECIAL_CODE.fullmatch(code))]
            return _UNLIKE_THE_NUMBERS.filled(code=unlike[0]) if unlike else None
    return None


@blueprint.route("/variables", methods=["GET", "POST"])
def grid() -> ResponseReturnValue:
    with site().editing:
        study, number, variables = _open_variables()
        listed = paged(_numbers_to_show(variables) if variables else [], _ROWS_ON_A_PAGE)
        rows = {}
        for place in _numbers_in_the_form(variables) or listed.items:
            assert variables
            rows[place] = [_field(variables, place, each.key)._replace(question=each) for each in _COLUMNS]
        fields = [field for row in rows.values() for field in row]
        form = Form(fields, study.file.entries(DATA_SET)[number], site().masks, {})
        step_id, above = ("variables", number), (DATA_SET, number)
        values = {"variables": variables, "rows": rows, "listed": listed, "columns": _COLUMNS, "values_of": _values_of}
        return saved(study, form, step_id, above) or step_page(
            "grid", study, form, step_id, above, job=study.previews[number], **values
        )


def _numbers_to_show(variables: Variables) -> Sequence[int]:
    return variables.undescribed if request.args.get("only") == "left" else list(variables.answers)


def _numbers_in_the_form(variables: Variables | None) -> list[int]:
    """The variables of a returned grid, which may no longer be those of its page."""
    named = {item.partition(".")[0] for item in request.form.get("_seen", "").split()}
    all_variables = enumerate(variables.all if variables and named else ())
    return [number for number, variable in all_variables if site().masks.fingerprint(variable.name) in named]


def _values_of(variables: Variables, number: int) -> list[tuple[str, str, int | None]]:
    """Each value of a variable that has few, as it is, as it may be shown, and with its count. Else its first ones."""
    counts = variables.preview.counts.get(number)
    if counts is None:
        return [("", cell, None) for cell in dict.fromkeys(variables.preview.first_cells[number]) if cell]
    values = sorted(counts, key=lambda value: (not value.isdigit(), len(value) * value.isdigit(), value))
    hidden = column_without_cpr_numbers(values)
    return [(value, shown(text), counts[value]) for value, text in zip(values, hidden, strict=True)]


@blueprint.route("/variable", methods=["GET", "POST"])
def variable() -> ResponseReturnValue:
    with site().editing:
        study, number, variables = _open_variables()
        if variables is None:
            return go_to(address("variables.grid", study=study.name, number=number + 1))
        place = number_argument("variable", len(variables.all))
        table = study.file.entries(DATA_SET)[number]
        keys = [key for key in _QUESTIONS if is_blank(table.get(key)) or not isinstance(table.get(key), str)]
        fields = {key: _field(variables, place, key) for key in keys}
        if "missing" in fields:
            fields["missing"] = fields["missing"]._replace(question=_QUESTIONS["missing"]._replace(shape=_CODES))
        if "descriptions" in fields:
            fields["descriptions"] = fields["descriptions"]._replace(hint=variables.given_description(place))
        form = Form(list(fields.values()), table, site().masks, {})
        step_id, above = ("variables", number), (DATA_SET, number)
        if way_on := saved(study, form, step_id, above):
            return way_on
    values = _values_of(variables, place)
    given = variables.given_labels(place)
    if request.method == "GET" and "labels" in fields:
        codes = [value for value, text, count in values if count and value == text and value not in given]
        form.suggest_keys(fields["labels"].name, codes)
    grid_page = sum(other < place for other in variables.answers) // _ROWS_ON_A_PAGE + 1
    shown_values = {"variables": variables, "place": place, "values": values, "grid_page": grid_page}
    return step_page("variable", study, form, step_id, above, **shown_values)


@blueprint.post("/stray")
def stray() -> ResponseReturnValue:
    """Delete an answer on a variable that the data file lacks, or give it to the variable that is named most alike."""
    with site().editing:
        study, number, variables = _open_variables()
        strays = variables.strays if variables else []
        found = next((each for each in strays if site().masks.fingerprint(each) == request.form.get("_stray")), None)
        if found is None or study.identity(DATA_SET, number) != request.form.get("_entry"):
            raise changed_meanwhile(study.file.path)
        changes: dict[Keys, Any] = {found.keys: None}
        if "_move" in request.form and found.heir:
            changes[found.heir] = found.answer
        study.file.with_changes({(DATA_SET, number, *keys): new for keys, new in changes.items()}).save()
    return go_to(address("variables.grid", study=study.name, number=number + 1, _saved=1))


@blueprint.route("/paste", methods=["GET", "POST"])
def paste() -> ResponseReturnValue:
    errors: list[Wording] = []
    doubts: list[Wording] = []
    with site().editing:
        study, number, variables = _open_variables()
        grid_address = address("variables.grid", study=study.name, number=number + 1)
        if variables is None:
            return go_to(grid_address)
        if request.method == "POST":
            table = study.file.entries(DATA_SET)[number]
            try:
                with system_failures():
                    changes, errors, doubts = _pasted_changes(posted("table"), variables, table)
                    is_confirmed = request.form.get("_doubts") == site().masks.fingerprint(doubts)
                    if not errors and (not doubts or is_confirmed):
                        study.file.with_changes(
                            {(DATA_SET, number, *keys): new for keys, new in changes.items()}
                        ).save()
                        return go_to(f"{grid_address}&_saved=1")
            except CannotRun as error:
                errors = [Wording(error.text("en"), error.text("da"))]
    values = {"errors": errors, "doubts": doubts, "identity": study.identity(DATA_SET, number), "faults": ()}
    text = page("paste", study=study, step_id=("variables", number), variables=variables, **values)
    return text, 422 if errors or doubts else 200


def _pasted_changes(
    text: str, variables: Variables, table: Mapping[str, Any]
) -> tuple[dict[Keys, Any], list[Wording], list[Wording]]:
    """What a pasted table changes, its errors, and what the user must have seen before it is taken."""
    findings = Findings()
    changes: dict[Keys, Any] = {}
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), dialect="excel-tab", strict=True))
    except csv.Error:  # A spreadsheet would have quoted that cell, so the quotation marks are the text's own.
        lines = [line.split("\t") for line in text.replace("\r\n", "\n").split("\n")]
    try:
        explanations = read_pasted_dictionary(lines, _PASTED.text(language()), variables.all, findings)
        for number, (description, labels, missing, _) in explanations.items():
            answers = {"descriptions": description, "labels": dict(labels), "missing": list(missing)}
            changes |= {variables.keys_to(key, number): answer for key, answer in answers.items() if answer}
    except Unreadable as fault:
        fault.report(findings)
    errors, doubts = (list(_said_in(findings, severity)) for severity in ("error", "warning"))
    earlier = {keys: value_at(table, keys) for keys in changes}
    replaced = [".".join(map(str, keys[1:])) for keys, old in earlier.items() if old and old != changes[keys]]
    if names := list(dict.fromkeys(replaced)):
        doubts.append(_WOULD_REPLACE.filled(names=", ".join(names[:_MOST_NAMED]) + " …" * (len(names) > _MOST_NAMED)))
    return changes, errors or ([] if changes else [_SAYS_NOTHING, *doubts]), doubts


def _said_in(findings: Findings, severity: str) -> Iterator[Wording]:
    for finding in [finding for finding in findings.all() if finding.severity == severity][:_MOST_NAMED]:
        wording = wording_of(finding)
        yield _ON_A_LINE.filled(line=finding.line).followed_by(wording) if finding.line else wording
