"""Holdings, for everybody: the AVIDs, what each holds, and the verbs that audit, validate, compare and export them."""

import os
import sys
import zlib
from collections.abc import Callable, Hashable
from contextlib import suppress
from datetime import datetime
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, request
from flask.typing import ResponseReturnValue

from fd2avid.avid.contents import AvidContents
from fd2avid.avid.package import first_medium
from fd2avid.findings.errors import CannotRun, Unreadable, fault_in_words
from fd2avid.findings.printable import shown
from fd2avid.findings.wording import Wording
from fd2avid.formats.export_registry import FORMATS
from fd2avid.model.data_set import Code
from fd2avid.model.table import Table
from fd2avid.privacy.hiding import column_without_cpr_numbers
from fd2avid.verbs.audit.store import find_holdings
from fd2avid.web.jobs import Job
from fd2avid.web.pages.receive import avid_names
from fd2avid.web.readings import rows as table_rows
from fd2avid.web.readings.avids import codebook_of, contents_of, context_documents, description_of, words_in
from fd2avid.web.readings.documents import pages_of
from fd2avid.web.rendering import argument, begin_run, language, number_argument, page, paged, posted, reading, site
from fd2avid.web.runs import Run
from fd2avid.web.site import stamp_of

blueprint = Blueprint("holdings", __name__, url_prefix="/holdings")
EXPORTS = "exports"
_AVIDS_ON_A_PAGE = 50
_HITS_ON_A_PAGE = 20
_VARIABLES_ON_A_PAGE = 50
_ROWS_ON_A_PAGE = 50
_COLUMNS_ON_A_PAGE = 20
_MOST_CODES_SHOWN = 12
_LONGEST_CELL = 2_000
_BYTES_READ_AT_ONCE = 16 * 2**20
"""How far into a table's file the server looks by itself. Rows beyond that need a job that finds them."""
_POLICY_OF_A_CODEBOOK = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'"
_FLAGS = ("without_cpr_numbers", "without_free_text", "with_documents")
_TITLES = {
    "audit": Wording("Auditing {name}", "Kontrollerer {name}"),
    "validate": Wording("Validating {name}", "Validerer {name}"),
    "compare": Wording("Comparing {name}", "Sammenligner {name}"),
    "export": Wording("Exporting {name}", "Eksporterer {name}"),
}


class _OpenAvid:
    """The AVID that the address names."""

    def __init__(self) -> None:
        self.name = argument("avid")
        self.path = site().path(self.name)
        if self.path == site().folder:
            abort(404)
        site().path(site().name_of(first_medium(self.path)))
        self.description = description_of(self.path)

    @cached_property
    def stamp(self) -> Hashable:
        """A value that changes with the AVID's index files, tables and context documents."""
        folders = (self.path / name for name in ("Indices", "Tables", "ContextDocumentation"))
        return tuple(stamp_of(folder) for folder in folders if folder.is_dir() and not folder.is_symlink())

    @cached_property
    def contents(self) -> AvidContents:
        return contents_of(self.path, self.stamp)

    def table(self) -> Table:
        """The table whose folder the address names."""
        folder = argument("table")
        return next((table for table in self.contents.tables if table.folder == folder), None) or abort(404)


@blueprint.get("/")
def holdings() -> str:
    store = find_holdings(site().folder)
    listed = paged(store.holdings, _AVIDS_ON_A_PAGE)
    rows = [(site().name_of(each.path), each, each.media and description_of(each.path)) for each in listed.items]
    audit = site().jobs.latest("audit", ".")
    statuses = _statuses()
    return page("holdings", listed=listed, rows=rows, passed_over=store.findings(), audit=audit, statuses=statuses)


def _statuses() -> dict[Path, str]:
    """What the latest audit of each AVID has said of it, by its first medium."""
    audits = [job for job in site().jobs.all() if job.kind == "audit" and job.outcome]
    in_turn = sorted(audits, key=lambda job: job.ended or datetime.min)
    return {item.result.source: item.status for job in in_turn if job.outcome for item in job.outcome.packages}


@blueprint.get("/search")
def search() -> str:
    typed = site().masks.unmasked(request.args.get("words", ""))
    words = typed.lower().split()
    media = [Path(name) for name in avid_names()]
    job = None
    if words:
        version = tuple((medium, _stamp_of_the_index(site().folder / medium)) for medium in media)
        title = Wording("Reading the titles, variables and labels", "Læser titler, variable og kodebeskrivelser")
        job = reading("words", ".", partial(words_in, media), hash(version), title)
    indices = job.outcome or [] if job else []
    listed = paged([index for index in indices if index.matches(words, most=1)], _HITS_ON_A_PAGE)
    hits = [
        (index.medium.as_posix(), description_of(site().folder / index.medium), index.matches(words))
        for index in listed.items
    ]
    unread = [index.medium.as_posix() for index in indices if not index.is_complete]
    return page(
        "search",
        typed=typed,
        job=job,
        listed=listed,
        hits=hits,
        unread=unread,
        variables_on_a_page=_VARIABLES_ON_A_PAGE,
    )


def _stamp_of_the_index(medium: Path) -> Hashable:
    with suppress(OSError):
        return os.lstat(medium / "Indices" / "fileIndex.xml").st_mtime_ns
    return None


@blueprint.get("/avid")
def avid() -> str:
    held = _OpenAvid()
    try:
        tables, fault = held.contents.code_tables.data_set_tables(), None
        documents = context_documents(held.contents.avid)
    except Unreadable as unreadable:
        tables, fault, documents = [], fault_in_words(unreadable), []
    values = {"listed": paged(tables, _AVIDS_ON_A_PAGE), "documents": paged(documents, _AVIDS_ON_A_PAGE, "documents")}
    has_codebook = fault is None and held.contents.is_research_data
    return page("avid", held=held, fault=fault, has_codebook=has_codebook, status=_statuses().get(held.path), **values)


@blueprint.get("/variables")
def variables() -> str:
    held = _OpenAvid()
    table = held.table()
    listed = paged(table.columns, _VARIABLES_ON_A_PAGE)
    code_tables = held.contents.code_tables.by_column(table)
    numbers = range(listed.start, listed.start + len(listed.items))
    codes = {number: _codes_in(code_tables[number], held.contents) for number in numbers if number in code_tables}
    return page(
        "variables",
        held=held,
        table=table,
        listed=listed,
        codes=codes,
        code_tables=code_tables,
        most_codes=_MOST_CODES_SHOWN,
    )


def _codes_in(code_table: Table, contents: AvidContents) -> list[Code]:
    """The first codes of a code table. None at all if it is damaged, which its own page then says."""
    with suppress(Unreadable):
        wanted = range(_MOST_CODES_SHOWN)
        places = table_rows.places_near_the_top(contents.avid, code_table, wanted, _BYTES_READ_AT_ONCE) or []
        rows = table_rows.rows_at(contents.avid, code_table, places, wanted, range(2)).cells
        values = column_without_cpr_numbers([value or "" for value, _ in rows])
        return [Code(value, label or "") for value, (_, label) in zip(values, rows, strict=True)]
    return []


@blueprint.get("/rows")
def rows() -> str:
    held = _OpenAvid()
    table = held.table()
    package = held.contents.avid
    file = package.require_table_file(table)
    page_of_the_row = (request.args.get("row", 1, type=int) - 1) // _ROWS_ON_A_PAGE + 1
    listed = paged(range(min(max(table.rows, 1), sys.maxsize)), _ROWS_ON_A_PAGE, default=page_of_the_row)
    columns = paged(table.columns, _COLUMNS_ON_A_PAGE, "columns")
    wanted = range(listed.start, listed.start + _ROWS_ON_A_PAGE)
    places = table_rows.places_near_the_top(package, table, wanted, _BYTES_READ_AT_ONCE)
    job = None
    if places is None:
        title = Wording("Finding the rows", "Finder rækkerne")
        work = partial(table_rows.all_places, held.path, table)
        job = reading("rows", f"{held.name}/{file}", work, stamp_of(package.path / file), title)
        places = job.outcome or []
    found = table_rows.rows_at(package, table, places, wanted, range(columns.start, columns.start + len(columns.items)))
    cells = zip(*map(_as_shown, zip(*found.cells, strict=True)), strict=True)
    values = {"listed": listed, "columns": columns, "cells": list(cells), "has_misshapen": found.has_misshapen}
    return page("rows", held=held, table=table, job=job, **values)


def _as_shown(column: tuple[str | None, ...]) -> list[str | None]:
    hidden = column_without_cpr_numbers([cell or "" for cell in column])
    cut = (text if len(text) <= _LONGEST_CELL else shown(text, _LONGEST_CELL) for text in hidden)
    return [None if cell is None else text for cell, text in zip(column, cut, strict=True)]


@blueprint.get("/codebook")
def codebook() -> ResponseReturnValue:
    held = _OpenAvid()
    title = Wording("Making the codebook", "Danner kodebogen")
    work = partial(codebook_of, site().relative(held.path), language())
    job = reading(f"codebook {language()}", held.name, work, held.stamp, title)
    if job.outcome and job.outcome.page:
        headers = {"Content-Security-Policy": _POLICY_OF_A_CODEBOOK}
        return Response(zlib.decompress(job.outcome.page), mimetype="text/html", headers=headers)
    return page("codebook_under_way", held=held, job=job)


@blueprint.get("/document")
def document() -> str:
    held = _OpenAvid()
    documents = context_documents(held.contents.avid)
    number = number_argument("number", len(documents))
    title = Wording("Making the pages", "Danner siderne")
    job = reading("pages", f"{held.name} {number}", partial(pages_of, documents[number].files), held.stamp, title)
    return page("held_document", held=held, document=documents[number], job=job)


@blueprint.route("/audit-all", methods=["GET", "POST"])
def audit_all() -> ResponseReturnValue:
    if request.method == "POST":
        run = Run("audit", (Path(),), {"full": "full" in request.form})
        return begin_run(run, ".", Wording("Auditing all the AVIDs", "Kontrollerer alle arkiveringsversioner"))
    return page("audit_all", job=site().jobs.latest("audit", "."))


@blueprint.route("/<any(audit, validate):verb>", methods=["GET", "POST"])
def examine(verb: str) -> ResponseReturnValue:
    return _page_of_a_run(verb, "examine", _OpenAvid(), lambda avid: Run(verb, (avid,)))


@blueprint.route("/compare", methods=["GET", "POST"])
def compare() -> ResponseReturnValue:
    held = _OpenAvid()

    def run(actual: Path) -> Run:
        if not posted("expected"):
            raise CannotRun("Choose an AVID.", "Vælg en arkiveringsversion.")
        return Run(
            "compare", (site().relative(site().path(posted("expected"))), actual), {"exact": "exact" in request.form}
        )

    return _page_of_a_run("compare", "compare", held, run, others=[name for name in avid_names() if name != held.name])


@blueprint.route("/export", methods=["GET", "POST"])
def export() -> ResponseReturnValue:
    held = _OpenAvid()
    tables = held.contents.code_tables.data_set_tables()
    formats = [(key, entry.title or key) for key, entry in FORMATS.items()]
    answers = _answers_on_an_export(site().jobs.latest("export", held.name))
    values = {"formats": formats, "tables": tables, "answers": dict(answers), "ticked": set(answers)}
    return _page_of_a_run("export", "export", held, _export_run, default=EXPORTS, **values)


def _answers_on_an_export(latest: Job[Any] | None) -> list[tuple[str, str]]:
    """The fields of the form as it was returned, or else as they were for the latest export."""
    if request.method == "POST" or not (latest and isinstance(latest.work, Run)):
        return [(name, site().masks.unmasked(text)) for name, text in request.form.items(multi=True)]
    options = latest.work.options
    choice = next((name for name in ("only", "without") if name in options), "all")
    names = [("name", name) for name in options.get(choice, ())]
    return [("to", options["to"]), ("choice", choice), *names, *((flag, "on") for flag in _FLAGS if options[flag])]


class _Refusal(CannotRun):
    """What is wrong with one field of the form for an export."""

    def __init__(self, field: str, reason: Wording) -> None:
        super().__init__(reason.en, reason.da)
        self.field = field


def _export_run(avid: Path) -> Run:
    names = [site().masks.unmasked(name) for name in request.form.getlist("name")]
    choice = posted("choice")
    if posted("to") not in FORMATS:
        raise _Refusal("to", Wording("Choose a format.", "Vælg et format."))
    if bool(names) != (choice in ("only", "without")):  # A slip must never let a column out.
        either = Wording(
            "Either choose all of it and tick nothing, or tick something and say whether it goes out or stays.",
            "Vælg enten det hele uden krydser, eller sæt krydser, og angiv, om det afkrydsede skal med eller ej.",
        )
        raise _Refusal("choice", either)
    options: dict[str, Any] = {"to": posted("to"), "out": site().output_folder(posted("out"))}
    options |= {choice: names} if names else {}
    options |= {flag: flag in request.form for flag in _FLAGS}
    return Run("export", (avid,), options | {"language": language()})


def _page_of_a_run(
    verb: str, name: str, held: _OpenAvid, run_on: Callable[[Path], Run], **values: Any
) -> ResponseReturnValue:
    """The page with a verb's form and its latest result. `run_on` makes the run of a returned form."""
    errors = {}
    if request.method == "POST":
        try:
            return begin_run(
                run_on(site().relative(held.path)), held.name, _TITLES[verb].filled(name=held.name), held.stamp
            )
        except CannotRun as refusal:
            errors[refusal.field if isinstance(refusal, _Refusal) else ""] = refusal.text(language())
    job = site().jobs.latest(verb, held.name)
    is_outdated = job and job.version != held.stamp
    return page(name, verb=verb, held=held, job=job, is_outdated=is_outdated, errors=errors, **values)
