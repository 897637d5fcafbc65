"""Receive, for the archivist: the packages, one package with its causes, and its conversion."""

from collections.abc import Hashable, Mapping
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from fd2avid.decisions.decisions import NO_DECISIONS, Decisions
from fd2avid.decisions.reading import DecisionFiles, file_name_for, read_decisions
from fd2avid.fd.layout import serial_number_in
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.wording import Wording
from fd2avid.verbs import receipts
from fd2avid.verbs.audit.store import Holding, find_holdings
from fd2avid.verbs.batch.inbox import find_packages
from fd2avid.verbs.convert.review import Review
from fd2avid.web.jobs import Job
from fd2avid.web.pages.home import kind_of_schemas
from fd2avid.web.readings.avids import description_of
from fd2avid.web.rendering import address, argument, begin_run, go_to, language, page, paged, posted, site
from fd2avid.web.runs import Run
from fd2avid.web.site import stamp_of
from fd2avid.web.toml_file import TomlFile

blueprint = Blueprint("receive", __name__, url_prefix="/receive")
DECISIONS = "decisions"
ARCHIVE = "archive"
_PACKAGES_ON_A_PAGE = 50


class _ItsAvid(NamedTuple):
    """A package's AVID."""

    name: str
    has_other_decisions: bool
    """Whether its receipt says that it was made with other decisions than the package now has."""


class Received:
    """A package in the folder, with its decisions file as that is now."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.path = site().path(name)
        if self.path == site().folder:
            abort(404)
        folder = site().path(DECISIONS)
        found = DecisionFiles(folder).named_for(self.path, None) if folder.is_dir() else None
        self.file = TomlFile(site().path(site().name_of(found or folder / file_name_for(self.path))))

    @property
    def has_decisions(self) -> bool:
        return bool(self.file.read_bytes)

    @property
    def is_to_be_shown(self) -> bool:
        """Whether there is a decisions file that the user has yet to see, and that must not be followed till then."""
        return self.has_decisions and (self.path, self.file.sha256) not in site().shown_decisions

    def note_as_shown(self, file: TomlFile) -> None:
        """Let the package follow its decisions, for as long as they are as in `file`."""
        site().shown_decisions.add((self.path, file.sha256))

    def namesakes(self) -> list[str]:
        """The other packages in the folder that go by the same decisions file."""
        own = file_name_for(self.path).lower()
        others = [path for path in find_packages(site().folder).packages if path != self.path]
        return [site().name_of(path) for path in others if file_name_for(path).lower() == own]

    def held(self, holdings: Mapping[str, Holding]) -> _ItsAvid | None:
        """The AVID with the package's number, if there is one among `holdings_by_number`."""
        holding = holdings.get(serial_number_in(self.path.name) or "")
        if holding is None:
            return None
        receipt = receipts.read(holding.receipt) if holding.receipt else None
        is_outdated = receipt and receipts.decisions_sha256(receipt) != (self.file.sha256 if self.has_decisions else "")
        return _ItsAvid(site().name_of(holding.path), bool(is_outdated))

    @property
    def version(self) -> Hashable:
        """A value that changes with all that a check or a conversion reads."""
        decisions = self.decisions
        added = [] if isinstance(decisions, CannotRun) else [each.added_document() for each in decisions.in_order]
        return stamp_of(self.path), self.file.sha256, tuple(each.sha256 for each in added if each), kind_of_schemas()

    @cached_property
    def decisions(self) -> Decisions | CannotRun:
        """What the file decides, or its mistake."""
        try:
            return read_decisions(self.file.path) if self.has_decisions else NO_DECISIONS
        except CannotRun as mistake:
            return mistake

    def run(self, verb: str, **options: object) -> Run:
        """A run on the package that follows its decisions. Raises `CannotRun` if those have not been shown."""
        if self.is_to_be_shown:
            raise CannotRun(
                "The package has decisions that you have not seen. Look at them on the package's page.",
                "Pakken har beslutninger, som du ikke har set. Se dem på pakkens side.",
            )
        file = site().relative(self.file.path)
        options["decisions"] = file if self.has_decisions else None
        return Run(verb, (site().relative(self.path),), options, shown_decisions=(file, self.file.sha256))

    def check(self) -> Job[Review]:
        """The job that checks the package as it is now."""
        title = Wording("Checking {name}", "Kontrollerer {name}").filled(name=self.name)
        own_page = address("decide.package", package=self.name)
        return site().jobs.reading(Job("check", self.name, self.run("check"), title, own_page, self.version))


class _Listed(NamedTuple):
    """A row of the list of packages."""

    name: str
    title: str
    has_decisions: bool
    check: Job[Review] | None
    """The check of the package as it is now, if it has had one."""
    avid: _ItsAvid | None


@blueprint.get("/")
def packages() -> str:
    inbox = find_packages(site().folder)
    listed = paged([path for path in inbox.packages if path != site().folder], _PACKAGES_ON_A_PAGE)
    avids = holdings_by_number()
    rows = [_listed(path, avids) for path in listed.items]
    not_taken = inbox.findings([None] * len(inbox.packages))
    return page("packages", listed=listed, rows=rows, not_taken=not_taken, schemas=kind_of_schemas())


def holdings_by_number() -> dict[str, Holding]:
    """An AVID for each serial number in the folder: one in `archive` before any other, and then one with a receipt."""

    def merit(holding: Holding) -> tuple[bool, bool]:
        return holding.folder == site().folder / ARCHIVE, bool(holding.receipt)

    holdings = sorted(find_holdings(site().folder).holdings, key=merit)
    return {each.package_id.rpartition(".")[2]: each for each in holdings if each.package_id and each.media}


def avid_names() -> list[str]:
    """The name of the first medium of each AVID in the folder."""
    return [site().name_of(holding.path) for holding in find_holdings(site().folder).holdings if holding.media]


def _listed(path: Path, avids: Mapping[str, Holding]) -> _Listed:
    name = site().name_of(path)
    description = description_of(path)
    check = site().jobs.latest("check", name)
    try:
        received = Received(name)
        has_decisions, avid = received.has_decisions, received.held(avids)
        check = check if check and check.version == received.version else None
    except (CannotRun, OSError):  # Its own page says why.
        has_decisions, check, avid = False, None, None
    title = description.study.title if description else ""
    return _Listed(name, title, has_decisions, check, avid)


@blueprint.post("/follow")
def follow() -> ResponseReturnValue:
    """Note that the decisions have been seen, if the file is still the one that was shown."""
    received = Received(argument("package"))
    if request.form.get("_seen") == site().masks.fingerprint(received.file.sha256):
        received.note_as_shown(received.file)
    return go_to(address("decide.package", package=received.name))


@blueprint.route("/convert", methods=["GET", "POST"])
def convert() -> ResponseReturnValue:
    received = Received(argument("package"))
    if received.is_to_be_shown:
        return go_to(address("decide.package", package=received.name))
    error = None
    if request.method == "POST":
        try:
            expected = site().relative(site().path(posted("expect"))) if posted("expect") else None
            run = received.run("convert", out=site().output_folder(posted("out")), verify=True, expect=expected)
            title = Wording("Converting {name}", "Konverterer {name}").filled(name=received.name)
            return begin_run(run, received.name, title, received.version)
        except CannotRun as refusal:
            error = refusal.text(language())
    job = site().jobs.latest("convert", received.name)
    is_outdated = job and job.version != received.version
    values = {"avids": avid_names(), "schemas": kind_of_schemas(), "default": ARCHIVE}
    return page("convert", received=received, job=job, is_outdated=is_outdated, error=error, **values)
