"""Deliver's step on variables: all of them in a grid, one with its values, and a table pasted from a spreadsheet."""

from collections.abc import Sequence
from functools import partial

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from fd2avid.findings.errors import CannotRun, reason_in
from fd2avid.findings.wording import Wording
from fd2avid.forms.places import Keys
from fd2avid.forms.questions import LABELS, Question
from fd2avid.forms.values import is_blank
from fd2avid.packing.study.questions import ON_A_VARIABLE
from fd2avid.web.fields import CodesInACell, LabelsInACell
from fd2avid.web.form import Field
from fd2avid.web.pasted_codebook import Pasted, read_pasted
from fd2avid.web.rendering import address, go_to, language, number_argument, paged, posted, site
from fd2avid.web.step_form import StepForm, open_study, save_changes, step_asked_for, step_page
from fd2avid.web.study import OpenStudy, StepId
from fd2avid.web.study_variables import Variables
from fd2avid.web.toml_file import changed_meanwhile

blueprint = Blueprint("variables", __name__, url_prefix="/deliver")
_ROWS_ON_A_PAGE = 50
_SECONDS_TO_SAVE = 60
"""How long a returned form waits for the data file to be read again, since its fields are made of the variables."""
_QUESTIONS = {question.key: question for question in ON_A_VARIABLE}
_QUESTIONS["missing"] = _QUESTIONS["missing"]._replace(shape=CodesInACell())
_COLUMNS = (
    _QUESTIONS["descriptions"],
    _QUESTIONS["labels"]._replace(shape=LabelsInACell(LABELS.left, LABELS.right)),
    _QUESTIONS["missing"],
    _QUESTIONS["notations"],
)
_UNLIKE_THE_NUMBERS = Wording(
    "'{code}' is not written as the variable's numbers are, so the variable would get another type. Part several "
    "codes with a semicolon. To make blank cells of a word, click the variable's name and replace it.",
    "'{code}' er ikke skrevet som variablens tal, så variablen ville få en anden datatype. Adskil flere koder med "
    "semikolon. Skal et ord blive til tomme celler, så klik på variablens navn, og erstat det.",
)


def _open_variables() -> tuple[OpenStudy, StepId, Variables | None]:
    """The study, the step, and its variables if they have been read. A returned form cannot do without those."""
    study = open_study()
    step = step_asked_for(study, "variables")
    if request.method == "POST":
        if job := study.previews[step.number]:
            job.wait(_SECONDS_TO_SAVE)
        if study.variables(step.number) is None:
            raise CannotRun(
                "The data file cannot be read now, so nothing was saved.",
                "Datafilen kan ikke læses nu, så intet blev gemt.",
            )
    return study, step, study.variables(step.number)


def _to_the_grid(study: OpenStudy, step: StepId, *, is_saved: bool) -> ResponseReturnValue:
    return go_to(address("variables.grid", study=study.name, number=step.number + 1, _saved=is_saved or None))


def _field(variables: Variables, number: int, question: Question) -> Field:
    """The field for one variable's answer. It goes by the variable's name, which outlasts a change of its place."""
    name = f"{site().masks.fingerprint(variables.all[number].name)}.{question.key}"
    hint = variables.given_description(number) if question.key == "descriptions" else ""
    doubt = partial(_doubt_on_missing_codes, variables, number) if question.key == "missing" else None
    return Field(name, variables.keys_to(question.key, number), question, hint, doubt)


def _doubt_on_missing_codes(variables: Variables, number: int, codes: Sequence[str]) -> Wording | None:
    unlike = variables.unlike_its_numbers(number, codes)
    return _UNLIKE_THE_NUMBERS.filled(code=unlike[0]) if unlike else None


@blueprint.route("/variables", methods=["GET", "POST"])
def grid() -> ResponseReturnValue:
    with site().editing:
        study, step, variables = _open_variables()
        if variables is None:
            return step_page("grid", study, step, variables=None, job=study.previews[step.number])
        is_filtered = request.args.get("only") == "left"
        listed = paged(variables.undescribed if is_filtered else list(variables.answers), _ROWS_ON_A_PAGE)
        numbers = _numbers_in_the_form(variables) if request.method == "POST" else listed.items
        rows = {number: [_field(variables, number, column) for column in _COLUMNS] for number in numbers}
        form = StepForm(study, step, [field for row in rows.values() for field in row], {})
        return form.answer(
            "grid", variables=variables, rows=rows, listed=listed, columns=_COLUMNS, is_filtered=is_filtered
        )


def _numbers_in_the_form(variables: Variables) -> list[int]:
    """The variables of a returned grid, which may no longer be those of its page."""
    named = {item.partition(".")[0] for item in request.form.get("_seen", "").split()}
    return [number for number, each in enumerate(variables.all) if site().masks.fingerprint(each.name) in named]


@blueprint.route("/variable", methods=["GET", "POST"])
def variable() -> ResponseReturnValue:
    with site().editing:
        study, step, variables = _open_variables()
        if variables is None:
            return _to_the_grid(study, step, is_saved=False)
        number = number_argument("variable", len(variables.all))
        table = study.table_of(step)
        of_the_data_set = [key for key in _QUESTIONS if isinstance(table.get(key), str) and not is_blank(table[key])]
        fields = {
            key: _field(variables, number, each) for key, each in _QUESTIONS.items() if key not in of_the_data_set
        }
        form = StepForm(study, step, list(fields.values()), {})
        values = variables.values_of(number)
        if request.method == "GET" and "labels" in fields:
            labelled = variables.given_labels(number)
            form.suggest_keys(fields["labels"].name, [code for *_, code in values if code and code not in labelled])
        grid_page = sum(other < number for other in variables.answers) // _ROWS_ON_A_PAGE + 1
        return form.answer("variable", variables=variables, place=number, values=values, grid_page=grid_page)


@blueprint.post("/stray")
def stray() -> ResponseReturnValue:
    """Delete an answer on a variable that the data file lacks, or give it to the variable that is named most alike."""
    with site().editing:
        study, step, variables = _open_variables()
        assert variables
        by_fingerprint = {site().masks.fingerprint(each): each for each in variables.strays}
        found = by_fingerprint.get(request.form.get("_stray", ""))
        if found is None:
            raise changed_meanwhile(study.file.path)
        changes: dict[Keys, object] = {found.keys: None}
        if "_move" in request.form and found.heir:
            changes[found.heir] = found.answer
        save_changes(study, step, changes)
    return _to_the_grid(study, step, is_saved=True)


@blueprint.route("/paste", methods=["GET", "POST"])
def paste() -> ResponseReturnValue:
    pasted = Pasted()
    with site().editing:
        study, step, variables = _open_variables()
        if variables is None:
            return _to_the_grid(study, step, is_saved=False)
        if request.method == "POST":
            try:
                pasted = read_pasted(posted("table"), variables, study.table_of(step), language())
                is_confirmed = request.form.get("_doubts") == site().masks.fingerprint(pasted.doubts)
                if not pasted.errors and (is_confirmed or not pasted.doubts):
                    save_changes(study, step, pasted.changes)
                    return _to_the_grid(study, step, is_saved=True)
            except CannotRun as error:
                pasted = Pasted(errors=[reason_in(error)])
    return step_page("paste", study, step, errors=pasted.errors, doubts=pasted.doubts)
