"""Deliver, for the researcher: the steps from some files to a package. `variables.py` has the step on variables."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count
from typing import Any

from flask import Blueprint, abort, make_response, request
from flask.typing import ResponseReturnValue

from fd2avid.decisions.actions.accept import acceptable_warnings
from fd2avid.findings.errors import CannotRun, system_failures
from fd2avid.findings.wording import Wording
from fd2avid.formats.input_formats import FORMAT_KEYS, format_of, is_catalog, is_data
from fd2avid.forms import documents
from fd2avid.forms.places import Keys
from fd2avid.forms.questions import ON_THE_ARCHIVE_INDEX
from fd2avid.forms.values import is_blank, path_from
from fd2avid.order import sql
from fd2avid.packing.draft import ASKED_OF_THE_STUDY
from fd2avid.packing.indices import documents_in
from fd2avid.packing.study import documents as study_documents
from fd2avid.packing.study.questions import AT_THE_TOP, ON_A_DATA_SET, ON_THE_INDICES, PARTS_OF_A_FILE
from fd2avid.packing.study.reading import CREATORS
from fd2avid.packing.study.table import has_an_answer
from fd2avid.storage.confinement import confined_to
from fd2avid.web.drafting import Drafting
from fd2avid.web.form import Field, Form, Supplies, fields_for
from fd2avid.web.jobs import Job
from fd2avid.web.pages.home import relative
from fd2avid.web.readings.data_file import Preview
from fd2avid.web.readings.documents import pages_as_packed
from fd2avid.web.rendering import (
    address,
    argument,
    begin_run,
    go_to,
    language,
    number_argument,
    page,
    posted,
    reading,
    site,
    this_page,
)
from fd2avid.web.runs import Run
from fd2avid.web.site import MOST_FILES, Site, stamp_of
from fd2avid.web.study import DATA_SET, DOCUMENT, FOUND_BY_THE_STEPS, Study
from fd2avid.web.toml_file import Changes, TomlFile, changed_meanwhile, value_at

blueprint = Blueprint("deliver", __name__, url_prefix="/deliver")
DELIVERY = "delivery"
_MOST_NAMED = 8
_ENTRY_IS_GONE = Wording(
    "This has meanwhile been removed from the study file, or given another file. Nothing was saved.",
    "Dette er i mellemtiden fjernet fra studiefilen eller har fået en anden fil. Intet blev gemt.",
)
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
    new = next(
        name for name in names if not (site().folder / name).exists() and not (site().folder / name).is_symlink()
    )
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


def open_study(*, may_be_new: bool = False) -> Study:
    """The study that the address names. If it cannot be read, the answer is a page that says why."""
    name = argument("study")
    if not site().path(name).resolve().name.lower().endswith(".toml"):
        abort(404)
    study = Study(name)
    if study.is_unreadable:
        abort(make_response(page("unreadable_study", study=study), 200 if request.method == "GET" else 422))
    if study.plan is None and not may_be_new:
        abort(404)
    return study


def entry_number(study: Study, name: str) -> int:
    """The place of the data set or document that the page is about. A returned form follows it if it has moved."""
    entries = range(len(study.file.entries(name)))
    asked = request.args.get("number", 0, type=int) - 1
    for number in sorted(entries, key=lambda number: number != asked) if request.method == "POST" else ():
        if study.identity(name, number) == request.form.get("_entry"):
            return number
    return number_argument("number", len(entries))


def saved(study: Study, form: Form, step_id: tuple[str, int], above: Keys = ()) -> ResponseReturnValue | None:
    """Save a returned form, and give the way on. None if the form is to be shown. `above` leads to its table."""
    if request.method != "POST" or not _save(study, form, above):
        return None
    then = request.form.get("_then", "")
    if then.startswith("/") and not then.startswith(("//", "/\\")) and then.isprintable():
        return go_to(then)
    if then == "next" and not (study := Study(study.name)).faults_of(step_id):
        return go_to(study.step_after(step_id).address)
    return go_to(this_page(_saved=1, number=step_id[1] + 1 if above else None))


def _save(study: Study, form: Form, above: Keys) -> bool:
    changes = form.changes(request.form)
    if above and study.identity(str(above[0]), int(above[1])) != request.form.get("_entry"):
        form.errors.clear()
        form.refuse(_ENTRY_IS_GONE)
    if changes and not form.is_refused:
        try:
            with system_failures():
                own = {(*above, *keys): value for keys, value in changes.items()}
                study.file.with_changes(dict(_renamed_in_references(study.file, own)) | own).save()
        except CannotRun as error:
            form.refuse(error)
    return not form.is_refused


def _renamed_in_references(file: TomlFile, changes: Changes) -> Iterator[tuple[Keys, str]]:
    """The change that a data set's new name calls for in each reference to it."""
    entries = file.entries(DATA_SET)
    names = (value_at(file.content, (DATA_SET, number, "name")) for number in range(len(entries)))
    new_names = {sql.folded(str(name)): changes.get((DATA_SET, number, "name")) for number, name in enumerate(names)}
    for number, entry in enumerate(entries):
        references = entry.get("references")
        if isinstance(references, list) and (DATA_SET, number, "references") not in changes:
            for place, reference in enumerate(references):
                if new_name := new_names.get(sql.folded(str(value_at(reference, ("data_set",))))):
                    yield (DATA_SET, number, "references", place, "data_set"), new_name


def step_page(
    name: str, study: Study, form: Form, step_id: tuple[str, int], above: Keys = (), **values: Any
) -> ResponseReturnValue:
    """The page of a step, with the file's mistakes beside their fields."""
    faults = study.annotate(form, step_id, above)
    identity = request.form.get("_entry") or (study.identity(str(above[0]), int(above[1])) if above else "")
    text = page(name, study=study, form=form, step_id=step_id, faults=faults, identity=identity, **values)
    return text, 422 if form.is_refused else 200


def _supplies(study: Study, variables: Sequence[str] = ()) -> Supplies:
    assert study.plan
    plan = study.plan
    index = plan.indices.get("documents")
    listed = documents_in(index.content) if index and index.content else []
    return {
        "files": lambda: {path_from(study.file.path.parent, site().folder / name): name for name in _sources()},
        "variables": lambda: {name: name for name in variables},
        "data sets": lambda: {entry.name: entry.name for entry in plan.data_sets if entry.name},
        "documents": lambda: {str(number): f"{number}. {title}" for number, title in listed},
    }


def _sources() -> list[str]:
    return [name for name in site().files() if not name.lower().endswith(".toml")]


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
    sources = _sources()
    unused = {name: _kind_of(name) for name in sources if (site().folder / name).resolve() not in used}
    job = site().jobs.latest("draft", study.name)
    ticked = job.work.new if job and job.state == "done" and isinstance(job.work, Drafting) else ()
    not_taken = [name for name in map(site().name_of, ticked) if name in unused]
    values = {"unused": unused, "has_more": len(site().files()) == MOST_FILES, "job": job, "error": error}
    values["not_taken"] = not_taken
    faults = study.faults_of(("files", 0))
    return page("files", study=study, step_id=("files", 0), faults=faults, **values), 422 if error else 200


def _kind_of(name: str) -> str:
    """What a file seems to be by its name alone. The draft goes by its content."""
    path = site().folder / name
    if is_data(path) or is_catalog(path):
        return "data"
    return "index" if path.suffix.lower() == ".xml" else "document"


def _begin_draft(study: Study) -> Job[str]:
    new = tuple(site().path(site().masks.unmasked(name)) for name in request.form.getlist("file"))
    if not new:
        raise CannotRun("Tick at least one file.", "Sæt kryds ved mindst én fil.")
    earlier = tuple(file.path for file in study.plan.files) if study.plan else ()
    new = tuple(path for path in new if path.resolve() not in {each.resolve() for each in earlier})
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
        number = entry_number(study, name)
        if study.identity(name, number) != request.form.get("_entry"):
            raise changed_meanwhile(study.file.path)
        study.file.without_entry(name, number).save()
    return go_to(address("deliver.files", study=study.name))


@blueprint.route("/data-set", methods=["GET", "POST"])
def data_set() -> ResponseReturnValue:
    with site().editing:
        study = open_study()
        number = entry_number(study, DATA_SET)
        table = study.file.entries(DATA_SET)[number]
        job = study.previews[number]
        preview = (job.outcome if job else None) or Preview()
        names = [variable.name for variable in preview.variables]
        form = Form(list(_data_set_fields(table, preview)), table, site().masks, _supplies(study, names))
        step_id = above = (DATA_SET, number)
        return saved(study, form, step_id, above) or step_page(
            "data_set", study, form, step_id, above, job=job, preview=preview, table=table
        )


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
        assert study.plan
        number = entry_number(study, DOCUMENT)
        table = study.file.entries(DOCUMENT)[number]
        is_listed = not is_blank(value_at(study.file.content, ("indices", "documents")))
        in_use = ("id", "file") if is_listed else [question.key for question in documents.QUESTIONS]
        questions = (study_documents.ID, *documents.QUESTIONS)
        fields = fields_for(each for each in questions if each.key in in_use or has_an_answer(table.get(each.key)))
        form = Form(fields, table, site().masks, _supplies(study))
        step_id = above = (DOCUMENT, number)
        if way_on := saved(study, form, step_id, above):
            return way_on
    job = None
    if file := next(
        (each.file for each in study.plan.documents if each.file and each.file.name == table.get("file")), None
    ):
        title = Wording("Making the pages of {name}", "Danner siderne af {name}").filled(name=file.name)
        job = reading("pages", str(file.path), partial(pages_as_packed, file), stamp_of(file.path), title)
    return step_page("document", study, form, step_id, above, job=job)


@blueprint.route("/archive", methods=["GET", "POST"])
def archive() -> ResponseReturnValue:
    with site().editing:
        study = open_study()
        content = study.file.content
        has_index = not is_blank(value_at(content, ("indices", "archive")))
        own = fields_for(ON_THE_ARCHIVE_INDEX.values(), "archive")
        answered = [field for field in own if has_an_answer(value_at(content, field.keys))]
        if request.method == "POST" and "_drop_answers" in request.form and has_index:
            study.file.with_changes({field.keys: None for field in answered}).save()
            return go_to(this_page(_saved=1))
        fields = [*fields_for(ON_THE_INDICES, "indices"), *(answered if has_index else own)]
        form = Form(fields, content, site().masks, _supplies(study))
        asked = [f"archive.{name}" for name in (*ASKED_OF_THE_STUDY, CREATORS)]
        return saved(study, form, ("archive", 0)) or step_page(
            "archive", study, form, ("archive", 0), has_index=has_index, has_answers=bool(answered), asked=asked
        )


@blueprint.route("/pack", methods=["GET", "POST"])
def pack() -> ResponseReturnValue:
    with site().editing:
        study = open_study()
        job = study.packing
        found = [finding.rule for finding in job.outcome.findings] if job and job.outcome else []
        form = Form(fields_for(AT_THE_TOP), study.file.content, site().masks, {})
        form.found_warnings = found
        error = None
        if request.method == "POST" and request.form.get("_then"):
            if way_on := saved(study, form, ("pack", 0)):
                return way_on
        elif request.method == "POST" and _save(study, form, ()):
            try:
                run = Run("pack", (relative(study.file.path),), {"out": site().output_folder(posted("out"))})
                title = Wording("Packing {name}", "Pakker {name}").filled(name=study.name)
                return begin_run(run, study.name, title, Study(study.name).version)
            except CannotRun as refusal:
                error = refusal.text(language())
                form.is_refused = True
    is_outdated = job and job.version != study.version
    values = {"job": job, "is_outdated": is_outdated, "error": error, "default": DELIVERY, "known": FOUND_BY_THE_STEPS}
    has_warnings = not set(acceptable_warnings()).isdisjoint(found)
    return step_page("pack", study, form, ("pack", 0), (), has_warnings=has_warnings, **values)
