"""What every step of Deliver does with its request: find its study and its table, save its form, and go on."""

from collections.abc import Iterator, Sequence
from typing import Any

from flask import abort, make_response, request
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response

from fd2avid.findings.errors import CannotRun, system_failures
from fd2avid.findings.finding import Finding
from fd2avid.findings.wording import Wording
from fd2avid.forms.places import Keys
from fd2avid.order import sql
from fd2avid.packing.study.mistakes import StudyMistake
from fd2avid.web.form import Field, PageForm, Supplies
from fd2avid.web.rendering import argument, go_to, number_argument, page, site, this_page
from fd2avid.web.study import DATA_SET, OpenStudy, StepId
from fd2avid.web.toml_file import Changes, TomlFile, value_at

_ENTRY_IS_GONE = Wording(
    "This has meanwhile been removed from the study file, or given another file. Nothing was saved.",
    "Dette er i mellemtiden fjernet fra studiefilen eller har fået en anden fil. Intet blev gemt.",
)


def open_study(*, may_be_new: bool = False) -> OpenStudy:
    """The study that the address names. If it cannot be read, the answer is a page that says why."""
    name = argument("study")
    if not site().path(name).resolve().name.lower().endswith(".toml"):
        abort(404)
    study = OpenStudy(name)
    if study.is_unreadable:
        abort(make_response(page("unreadable_study", study=study), 200 if request.method == "GET" else 422))
    if study.plan is None and not may_be_new:
        abort(404)
    return study


def step_asked_for(study: OpenStudy, kind: str) -> StepId:
    """The step on the data set or document that the address numbers. A returned form follows it if it has moved."""
    table_name, _ = StepId(kind).keys
    steps = [StepId(kind, number) for number in range(len(study.file.entries(str(table_name))))]
    same = [step for step in steps if study.identity(step) == request.form.get("_entry")]
    return same[0] if len(same) == 1 else steps[number_argument("number", len(steps))]


def require_same_entry(study: OpenStudy, step: StepId) -> None:
    """Raise `CannotRun` unless the returned form was made for this step's data set or document."""
    if study.identity(step) != request.form.get("_entry", ""):
        raise CannotRun(_ENTRY_IS_GONE.en, _ENTRY_IS_GONE.da)


def save_changes(study: OpenStudy, step: StepId, changes: Changes) -> None:
    """Save changes whose keys start in the step's table. Raises `CannotRun`."""
    require_same_entry(study, step)
    own = {(*step.keys, *keys): value for keys, value in changes.items()}
    if own:
        with system_failures():
            study.file.with_changes(dict(_renamed_in_references(study.file, own)) | own).save()


def step_page(name: str, study: OpenStudy, step: StepId, faults: Sequence[Finding] = (), **values: Any) -> str:
    """The page of a step. `faults` are the errors that stand beside no field."""
    identity = request.form.get("_entry") or study.identity(step)
    return page(name, study=study, step_id=step, faults=faults, identity=identity, **values)


class StepForm(PageForm):
    """The form of one step. What is typed is saved also with its mistakes, which then stand beside their fields."""

    def __init__(self, study: OpenStudy, step: StepId, fields: Sequence[Field], supplies: Supplies) -> None:
        super().__init__(fields, study.table_of(step), site().masks, supplies)
        self._study = study
        self._step = step

    def answer(self, name: str, **values: Any) -> ResponseReturnValue:
        """The way on from a form that has been saved, or else the page with the template of that name."""
        return self.way_on() if self.save() else self.page(name, **values)

    def save(self) -> bool:
        """Save the form if it has been returned, and say whether it was saved."""
        if request.method != "POST":
            return False
        changes = self.changes(request.form)
        try:
            require_same_entry(self._study, self._step)
            if not self.is_refused:
                save_changes(self._study, self._step, changes)
        except CannotRun as error:
            self.errors.clear()
            self.refuse(error)
        return not self.is_refused

    def way_on(self) -> Response:
        """Where a saved form leads: to a link that was followed, to the next step if this one is sound, or back."""
        then = request.form.get("_then", "")
        if then.startswith("/") and not then.startswith(("//", "/\\")) and then.isprintable():
            return go_to(then)
        if then == "next":
            study = OpenStudy(self._study.name)
            if not study.faults_of(self._step):
                return go_to(study.step_after(self._step).address)
        return go_to(this_page(_saved=1, number=self._step.number + 1 if self._step.keys else None))

    def page(self, name: str, **values: Any) -> str:
        above = self._step.keys
        for keys in self._study.plan.blanks if self._study.plan else ():
            if keys[: len(above)] == above and (field := self.field_at(keys[len(above) :])):
                self.unanswered.add(field.name)
        faults = [fault for fault in self._study.faults_of(self._step) if not self._put_beside_its_field(fault)]
        return step_page(name, self._study, self._step, faults, form=self, **values)

    def _put_beside_its_field(self, fault: Finding) -> bool:
        """Say whether the fault has a place of its own. One on a stray answer has the grid's buttons."""
        if not isinstance(fault, StudyMistake):
            return False
        keys = fault.keys[len(self._step.keys) :]
        variables = self._study.variables(self._step.number) if self._step.kind == "variables" else None
        if variables and any(keys == (stray.keys[0], stray.name) for stray in variables.strays):
            return True
        return self.note_mistake(keys, fault.kind, fault.wording)


def _renamed_in_references(file: TomlFile, changes: Changes) -> Iterator[tuple[Keys, str]]:
    """The change that a data set's new name calls for in each reference to it. None where two share a name."""
    entries = file.entries(DATA_SET)
    names = [sql.folded(str(entry.get("name"))) for entry in entries]
    new_names = {}
    for number, name in enumerate(names):
        new_name = changes.get((DATA_SET, number, "name"))
        if new_name and names.count(name) == 1 and sql.folded(new_name) not in names:
            new_names[name] = new_name
    for number, entry in enumerate(entries):
        references = entry.get("references")
        if isinstance(references, list) and (DATA_SET, number, "references") not in changes:
            for place, reference in enumerate(references):
                if new_name := new_names.get(sql.folded(str(value_at(reference, ("data_set",))))):
                    yield (DATA_SET, number, "references", place, "data_set"), new_name
