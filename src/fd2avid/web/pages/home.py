"""The front page, and what the three pages share: jobs, the schemas, and the text of a study or decisions file."""

import re
from pathlib import PurePosixPath
from typing import Any

from flask import Blueprint, Response, abort, jsonify, request
from flask.typing import ResponseReturnValue

from fd2avid.findings.cpr_numbers import names_without_cpr_numbers, without_cpr_numbers
from fd2avid.findings.errors import CannotRun, system_failures
from fd2avid.findings.results import BatchResult, Result
from fd2avid.forms.places import MistakeInFile
from fd2avid.order.schemas import import_schemas, schemas_in_use
from fd2avid.report import depositor, html
from fd2avid.report.words import Words
from fd2avid.storage.system import temporary_folder
from fd2avid.verbs.convert.review import Review
from fd2avid.web.jobs import Job
from fd2avid.web.readings.documents import Pages
from fd2avid.web.rendering import address, argument, environment, go_to, language, page, posted, site
from fd2avid.web.runs import Run
from fd2avid.web.toml_file import TomlFile, changed_meanwhile

blueprint = Blueprint("home", __name__)
_SECONDS_TO_STOP = 2


@blueprint.get("/")
def home() -> str:
    jobs = [job for job in site().jobs.all() if job.is_a_run or job.is_under_way]
    return page("home", jobs=jobs[::-1])


@blueprint.get("/style.css")
def style() -> Response:
    return Response(environment("en").get_template("pages.css").render(), mimetype="text/css")


@blueprint.get("/work/<job_id>")
def progress(job_id: str) -> Response:
    job = site().jobs.with_id(job_id)
    return jsonify(is_under_way=bool(job and job.is_under_way), share=job and job.share)


@blueprint.post("/work/<job_id>/<any(stop, again, replace):action>")
def steer(job_id: str, action: str) -> ResponseReturnValue:
    """Stop a job, do it again, or do it again and replace what was in its way."""
    jobs = site().jobs
    job = _job(job_id)
    if action == "stop":
        job.stop()
        job.wait(_SECONDS_TO_STOP)
    elif job.is_a_run:
        work = job.work.forced() if action == "replace" and isinstance(job.work, Run) else job.work
        jobs.start(Job(job.kind, job.subject, work, job.title, job.page, job.version, is_a_run=True, then=job.then))
    else:
        jobs.forget(job)
    return go_to(job.page)


@blueprint.get("/work/<job_id>/<any(report, depositor):kind>.html")
def report(job_id: str, kind: str) -> Response:
    """The page that `--report` or `--depositor-report` writes, as a file to save."""
    job = _job(job_id)
    result = job.outcome.result if isinstance(job.outcome, Review) else job.outcome
    if kind == "depositor" and isinstance(result, Result):
        text = depositor.render(result, language())
    elif isinstance(result, Result | BatchResult):
        text = html.render(job.kind, result, Words(language()))
    else:
        abort(404)
    subject = re.sub("[^A-Za-z0-9.-]+", "_", without_cpr_numbers(PurePosixPath(job.subject).name))
    name = "-".join(filter(None, [subject, job.kind if kind == "report" else kind]))
    headers = {"Content-Disposition": f"attachment; filename={name}.html"}
    return Response(names_without_cpr_numbers(text), mimetype="text/html", headers=headers)  # A path may have one.


@blueprint.get("/work/<job_id>/pages/<int:number>.webp")
def picture(job_id: str, number: int) -> Response:
    pages = _job(job_id).outcome
    if not (isinstance(pages, Pages) and 1 <= number <= len(pages.pictures)):
        abort(404)
    return Response(pages.pictures[number - 1], mimetype="image/webp")


def _job(job_id: str) -> Job[Any]:
    return site().jobs.with_id(job_id) or abort(404)


@blueprint.route("/schemas", methods=["GET", "POST"])
def schemas() -> ResponseReturnValue:
    error = None
    if request.method == "POST":
        try:
            with system_failures():
                _import_schemas()
            return go_to(address("home.schemas"))
        except CannotRun as refusal:
            error = refusal.text(language())
    return page("schemas", kind=kind_of_schemas(), error=error)


def _import_schemas() -> None:
    sent = request.files.get("file")
    if sent and sent.filename:
        with temporary_folder() as folder:
            sent.save(folder / "Schemas.zip")
            try:
                import_schemas(folder / "Schemas.zip")
            except CannotRun as error:
                en, da = (error.text(each).replace(str(folder / "Schemas.zip"), sent.filename) for each in ("en", "da"))
                raise CannotRun(en, da) from error
    elif name := posted("name").strip():
        import_schemas(site().path(name))
    else:
        raise CannotRun("Choose a file, or name one in the folder.", "Vælg en fil, eller skriv navnet på en i mappen.")


def kind_of_schemas() -> str:
    """`official`, `stand-in` or `unknown`. A set that cannot be read counts as unknown, so that one can be imported."""
    try:
        return schemas_in_use().kind
    except CannotRun:
        return "unknown"


@blueprint.route("/text", methods=["GET", "POST"])
def text() -> ResponseReturnValue:
    """A study file or a decisions file as text, for what no form can mend."""
    name = argument("file")
    path = site().path(name)
    if not (path.resolve().name.lower().endswith((".toml", ".toml.txt")) and path.is_file()):
        abort(404)
    back = request.args.get("back", "")
    back = back if back.startswith(("/receive/", "/deliver/")) else "/"
    with site().editing:
        file = TomlFile(path)
        shown, error = site().masks.masked(file.text_to_mend, also=""), None
        if request.method == "POST":
            try:
                with system_failures():
                    _save_text(file)
                return go_to(back)
            except CannotRun as refusal:
                error = refusal.text(language())
    typed = request.form.get("text", shown).replace("\r\n", "\n")
    other = shown if error and _has_changed(file) else None
    values = {"name": name, "typed": typed, "other": other, "seen": _fingerprint(file), "back": back}
    return page("text", error=error, mistake=_mistake_in(file), **values)


def _save_text(file: TomlFile) -> None:
    if _has_changed(file):
        raise changed_meanwhile(file.path)
    changed = file.with_text(site().masks.unmasked(request.form.get("text", "").replace("\r\n", "\n")))
    changed.save()


def _has_changed(file: TomlFile) -> bool:
    """Whether the file is no longer the one that the returned form showed."""
    return request.form.get("_seen") != f"text:{_fingerprint(file)}"


def _fingerprint(file: TomlFile) -> str:
    return site().masks.fingerprint(file.sha256)


def _mistake_in(file: TomlFile) -> str | None:
    try:
        _ = file.content
    except MistakeInFile as mistake:
        return mistake.text(language())
    return None
