"""Deliver, for the researcher: the steps from some files to a package. `variables.py` has the step on variables."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count
from typing import Any

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from fd2avid.decisions.actions.accept import acceptable_warnings
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.wording import Wording
from fd2avid.formats.input_formats import FORMAT_KEYS, format_of, is_catalog, is_data
from fd2avid.forms import documents
from fd2avid.forms.questions import ON_THE_ARCHIVE_INDEX
from fd2avid.forms.values import is_blank, path_from
from fd2avid.packing.draft import ASKED_OF_THE_STUDY
from fd2avid.packing.indices import documents_in
from fd2avid.packing.study import documents as study_documents
from fd2avid.packing.study.questions import AT_THE_TOP, ON_A_DATA_SET, ON_THE_INDICES, PARTS_OF_A_FILE
from fd2avid.packing.study.reading import CREATORS
from fd2avid.packing.study.table import has_an_answer
from fd2avid.storage.confinement import confined_to
from fd2avid.web.drafting import Drafting
from fd2avid.web.form import Field, Supplies, fields_for
from fd2avid.web.jobs import Job
from fd2avid.web.readings.data_file import Preview
from fd2avid.web.readings.documents import Pages, pages_as_packed
from fd2avid.web.rendering import (
    address,
    begin_run,
    go_to,
    language,
    page,
    posted,
    reading,
    site,
    this_page,
)
from fd2avid.web.runs import Run
from fd2avid.web.site import MOST_FILES, Site, stamp_of
from fd2avid.web.step_form import StepForm, open_study, require_same_entry, save_changes, step_asked_for, step_page
from fd2avid.web.study import DATA_SET, DOCUMENT, FOUND_BY_THE_STEPS, OpenStudy, StepId
from fd2avid.web.toml_file import TomlFile, value_at

blueprint = Blueprint("deliver", __name__, url_prefix="/deliver")
DELIVERY = "delivery"
_MOST_NAMED = 8
_SPELLINGS = {
    "dates": Wording(
        "These seem to be dates with the year last: {names}. They stay text unless you choose here.",
        "Disse ligner datoer med året sidst: {names}. De forbliver tekst, medmindre du vælger her.",
    ),
    "decimal_mark": Wording(
        "These seem to be numbers whose mark may group thousands: {names}. They stay text unless you choose here.",
        "Disse ligner tal, hvis tegn måske adskiller tusinder: {names}. De forbliver tekst, medmindre du vælger her.",
    ),
}
_ROWS = Wording(
    "Some rows seem to be a title, more header or a total. If so, write: {numbers}.",
    "Nogle rækker ligner en titel, flere overskrifter eller en total. Skriv i så fald: {numbers}.",
)


@blueprint.get("/")
def studies() -> ResponseReturnValue:
    titles = dict(_studies())
    names = (f"study-{number}.toml" if number > 1 else "study.toml" for number in count(1))
    new = next(name for name in names if not os.path.lexists(site().folder / name))
    if not titles:
        return go_to(address("deliver.files", study=new))
    return page("studies", titles=titles, new=new)


def _studies() -> Iterator[tuple[str, str]]:
    """The name and the title of each study file in the folder. One that cannot be read goes by its name."""
    for name in site().files():
        if name.lower().endswith(".toml") and not name.lower().endswith(".decisions.toml"):
            try:
                content = TomlFile(site().path(name)).content
            except (CannotRun, OSError):
                yield name, ""
                continue
            if content.keys() & {DATA_SET, DOCUMENT, "archive", "indices"}:
                yield name, str(value_at(content, ("archive", "systemName")) or "")


def _supplies(study: OpenStudy, variables: Sequence[str] = ()) -> Supplies:
    assert study.plan
    plan = study.plan
    folder = study.file.path.parent
    index = plan.indices.get("documents")
    listed = documents_in(index.content) if index and index.content else []
    return {
        "files": lambda: {path_from(folder, site().folder / name): name for name in _sources_among(site().files())},
        "variables": lambda: {name: name for name in variables},
        "data sets": lambda: {entry.name: entry.name for entry in plan.data_sets if entry.name},
        "documents": lambda: {str(number): f"{number}. {title}" for number, title in listed},
    }


def _sources_among(names: Sequence[str]) -> list[str]:
    return [name for name in names if not name.lower().endswith(".toml")]


@blueprint.route("/files", methods=["GET", "POST"])
def files() -> ResponseReturnValue:
    study = open_study(may_be_new=True)
    error = None
    if request.method == "POST":
        try:
            _begin_draft(study).wait_if_new()
            return go_to(this_page())
        except CannotRun as refusal:
            error = refusal.text(language())
    used = {file.path.resolve() for file in study.plan.files} if study.plan else set()
    names = site().files()
    unused = {name: _kind_of(name) for name in _sources_among(names) if (site().folder / name).resolve() not in used}
    job = site().jobs.latest("draft", study.name)
    ticked = job.work.new if job and job.state == "done" and isinstance(job.work, Drafting) else ()
    step = StepId("files")
    return step_page(
        "files",
        study,
        step,
        study.faults_of(step),
        unused=unused,
        not_taken=[name for name in map(site().name_of, ticked) if name in unused],
        has_more=len(names) == MOST_FILES,
        job=job,
        error=error,
    )


def _kind_of(name: str) -> str:
    """What a file seems to be by its name alone. The draft goes by its content."""
    path = site().folder / name
    if is_data(path) or is_catalog(path):
        return "data"
    return "index" if path.suffix.lower() == ".xml" else "document"


def _begin_draft(study: OpenStudy) -> Job[str]:
    new = tuple(site().path(site().masks.unmasked(name)) for name in request.form.getlist("file"))
    if not new:
        raise CannotRun("Tick at least one file.", "Sæt kryds ved mindst én fil.")
    earlier = tuple(file.path for file in study.plan.files) if study.plan else ()
    used = {path.resolve() for path in earlier}
    new = tuple(path for path in new if path.resolve() not in used)
    site().output_folder(site().name_of(study.file.path.parent))
    drafting = Drafting(study.file.path, earlier, new, language())
    title = Wording("Reading the files", "Læser filerne")
    then = partial(_take_draft, site(), drafting)
    return site().jobs.start(Job("draft", study.name, drafting, title, this_page(), is_a_run=True, then=then))


def _take_draft(own_site: Site, drafting: Drafting, draft: str) -> None:
    with own_site.editing, confined_to(own_site.folder):
        drafting.taken_into(TomlFile(drafting.study), draft).save()


@blueprint.post("/<any(data_set, document):name>/<any(add, remove):action>")
def change_entries(name: str, action: str) -> ResponseReturnValue:
    with site().editing:
        study = open_study()
        if action == "add":
            study.file.with_entry(name, {"file": ""}).save()
            return go_to(address(f"deliver.{name}", study=study.name, number=len(study.file.entries(name)) + 1))
        step = step_asked_for(study, name)
        require_same_entry(study, step)
        study.file.without_entry(name, step.number).save()
    return go_to(address("deliver.files", study=study.name))


@blueprint.route("/data-set", methods=["GET", "POST"])
def data_set() -> ResponseReturnValue:
    with site().editing:
        study = open_study()
        step = step_asked_for(study, DATA_SET)
        table = study.table_of(step)
        job = study.previews[step.number]
        preview = (job.outcome if job else None) or Preview()
        names = [variable.name for variable in preview.variables]
        form = StepForm(study, step, list(_data_set_fields(table, preview)), _supplies(study, names))
        return form.answer("data_set", job=job, preview=preview, table=table)


def _data_set_fields(table: dict[str, Any], preview: Preview) -> Iterator[Field]:
    """The keys that the data set's format has a use for, each with what the first rows suggest."""
    input_format = format_of(site().folder / str(table.get("file", "")))
    hints = {}
    for key, _, names, _ in preview.spellings:
        hints[key] = _SPELLINGS[key].filled(names=", ".join(names[:_MOST_NAMED]))
    if preview.proposed_rows:
        proposed = [(each.title, getattr(preview.proposed_rows, each.key)) for each in PARTS_OF_A_FILE]
        en, da = (", ".join(f"{title[side]}: {row}" for title, row in proposed if row) for side in (0, 1))
        hints["rows"] = _ROWS.filled(numbers=Wording(en.lower(), da.lower()))
    for field in fields_for(ON_A_DATA_SET):
        key = field.question.key
        is_of_no_use = key in FORMAT_KEYS and key != "encoding" and input_format and not input_format.takes(key)
        is_by_variable = key in _SPELLINGS and isinstance(table.get(key), dict) and table[key]
        if not is_by_variable and not (is_of_no_use and is_blank(table.get(key))):
            yield field._replace(hint=hints.get(key, "") if is_blank(table.get(key)) else "")


@blueprint.route("/document", methods=["GET", "POST"])
def document() -> ResponseReturnValue:
    with site().editing:
        study = open_study()
        step = step_asked_for(study, DOCUMENT)
        table = study.table_of(step)
        is_listed = not is_blank(value_at(study.file.content, ("indices", "documents")))
        in_use = ("id", "file") if is_listed else [question.key for question in documents.QUESTIONS]
        questions = (study_documents.ID, *documents.QUESTIONS)
        fields = fields_for(each for each in questions if each.key in in_use or has_an_answer(table.get(each.key)))
        form = StepForm(study, step, fields, _supplies(study))
        if form.save():
            return form.way_on()
    return form.page("document", job=_pages_of(study, table.get("file")))


def _pages_of(study: OpenStudy, name: object) -> Job[Pages] | None:
    """The job that makes the pages of the document whose file has this name. None if there is no such file."""
    for entry in study.plan.documents if study.plan else ():
        if entry.file and entry.file.name == name:
            title = Wording("Making the pages of {name}", "Danner siderne af {name}").filled(name=name)
            work = partial(pages_as_packed, entry.file)
            return reading("pages", str(entry.file.path), work, stamp_of(entry.file.path), title)
    return None


@blueprint.route("/archive", methods=["GET", "POST"])
def archive() -> ResponseReturnValue:
    with site().editing:
        study = open_study()
        step = StepId("archive")
        content = study.file.content
        has_index = not is_blank(value_at(content, ("indices", "archive")))
        own = fields_for(ON_THE_ARCHIVE_INDEX.values(), "archive")
        answered = [field for field in own if has_an_answer(value_at(content, field.keys))]
        if "_drop_answers" in request.form and has_index:
            save_changes(study, step, {field.keys: None for field in answered})
            return go_to(this_page(_saved=1))
        fields = [*fields_for(ON_THE_INDICES, "indices"), *(answered if has_index else own)]
        asked = [f"archive.{name}" for name in (*ASKED_OF_THE_STUDY, CREATORS)]
        form = StepForm(study, step, fields, _supplies(study))
        return form.answer("archive", has_index=has_index, has_answers=bool(answered), asked=asked)


@blueprint.route("/pack", methods=["GET", "POST"])
def pack() -> ResponseReturnValue:
    error = None
    with site().editing:
        study = open_study()
        form = StepForm(study, StepId("pack"), fields_for(AT_THE_TOP), {})
        if form.save():
            try:
                return form.way_on() if request.form.get("_then") else _begin_packing(OpenStudy(study.name))
            except CannotRun as refusal:
                error = refusal.text(language())
    job = study.packing
    found = {finding.rule for finding in job.outcome.findings} if job and job.outcome else set()
    form.found_warnings = [name for name in acceptable_warnings() if name in found]
    is_outdated = job and job.version != study.version
    return form.page("pack", job=job, is_outdated=is_outdated, error=error, default=DELIVERY, known=FOUND_BY_THE_STEPS)


def _begin_packing(study: OpenStudy) -> ResponseReturnValue:
    run = Run("pack", (site().relative(study.file.path),), {"out": site().output_folder(posted("out"))})
    title = Wording("Packing {name}", "Pakker {name}").filled(name=study.name)
    return begin_run(run, study.name, title, study.version)
