"""A study file as Deliver sees it: its steps, what each still lacks, and at which an error is mended."""

from collections.abc import Hashable, Iterator
from functools import cached_property, partial
from typing import Any, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Finding
from fd2avid.findings.results import Result
from fd2avid.findings.wording import Wording
from fd2avid.formats.input_formats import SELECTOR_KEYS
from fd2avid.forms.places import Keys
from fd2avid.packing.study.data_set_entry import DataSetEntry
from fd2avid.packing.study.mistakes import StudyMistake
from fd2avid.packing.study.questions import ON_A_DATA_SET
from fd2avid.packing.study.reading import read_study_file
from fd2avid.web.jobs import Job
from fd2avid.web.plain_words import ON_THE_DATA_SET
from fd2avid.web.readings.data_file import Preview, preview_of
from fd2avid.web.rendering import address, begin_reading, site
from fd2avid.web.site import stamp_of
from fd2avid.web.study_variables import BY_VARIABLE, Variables
from fd2avid.web.toml_file import TomlFile, value_at

DATA_SET = "data_set"
DOCUMENT = "document"
_ONLY_BY_VARIABLE = set(BY_VARIABLE) - {each.key for each in ON_A_DATA_SET}
FOUND_BY_THE_STEPS = {rule.name for rule in (rules.STUDY_BLANKS, rules.STUDY_MISTAKE, rules.UNDESCRIBED_VARIABLES)}
"""The errors of `pack` that the steps count and show by themselves, in plainer words."""
_SAY_WHICH_ENTRY = ("file", *SELECTOR_KEYS, "id")


class StepId(NamedTuple):
    """Which step it is."""

    kind: str
    """`files`, `data_set`, `variables`, `document`, `archive` or `pack`."""
    number: int = 0
    """The place of the step's data set or document, from 0."""

    @property
    def keys(self) -> Keys:
        """The way to the step's own table. Empty if the step is on the whole file."""
        name = {DATA_SET: DATA_SET, "variables": DATA_SET, DOCUMENT: DOCUMENT}.get(self.kind)
        return (name, self.number) if name else ()


class Step(NamedTuple):
    """One page of the work on a study."""

    id: StepId
    title: Wording | str
    address: str
    left: int | None
    """How many things the step lacks. None while its data file is being read."""


class OpenStudy:
    """A study file as it is now. One that is not there yet is empty."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.file = TomlFile(site().path(name))
        findings = Findings()
        self.plan = read_study_file(self.file.path, findings) if self.file.read_bytes else None
        self.findings = [finding for finding in findings.all() if finding.severity == "error"]
        self._variables: dict[int, Variables] = {}

    @property
    def is_unreadable(self) -> bool:
        return self.plan is None and bool(self.file.read_bytes)

    def table_of(self, step: StepId) -> dict[str, Any]:
        """The table that a step's form is on."""
        table: dict[str, Any] = value_at(self.file.content, step.keys)
        return table

    def identity(self, step: StepId) -> str:
        """A fingerprint by which a form finds its data set or document again, also if others have come or gone."""
        if not step.keys:
            return ""
        return site().masks.fingerprint([self.table_of(step).get(key) for key in _SAY_WHICH_ENTRY])

    @cached_property
    def previews(self) -> list[Job[Preview] | None]:
        """The job that reads each data set. None where the study file does not say enough for that."""
        jobs = [self._preview(number, entry) for number, entry in enumerate(self.plan.data_sets if self.plan else ())]
        for job in filter(None, jobs):
            job.wait_if_new()
        return jobs

    def variables(self, number: int) -> Variables | None:
        """The variables of a data set. None unless its file has been read."""
        job = self.previews[number]
        if number not in self._variables and self.plan and job and job.outcome and job.outcome.variables:
            table = self.file.entries(DATA_SET)[number]
            self._variables[number] = Variables(job.outcome, self.plan.data_sets[number], table)
        return self._variables.get(number)

    @cached_property
    def steps(self) -> list[Step]:
        return list(self._steps())

    def step_after(self, step_id: StepId) -> Step:
        later = self.steps[[step.id for step in self.steps].index(step_id) + 1 :]
        return later[0] if later else self.steps[-1]

    def faults_of(self, step_id: StepId) -> list[Finding]:
        """The errors that a step is to mend, but for its blanks."""
        kind, number = step_id
        faults = [finding for finding in self.findings if self._step_of(finding) == step_id]
        if kind in (DATA_SET, "variables") and (variables := self.variables(number)):
            faults += [mistake for mistake in variables.mistakes if _step_at(mistake.keys) == step_id]
        return faults

    @cached_property
    def version(self) -> Hashable:
        """A value that changes with the study file, and with each file that it names."""
        return self.file.sha256, tuple(stamp_of(file.path) for file in self.plan.files) if self.plan else ()

    @cached_property
    def packing(self) -> Job[Result] | None:
        """The latest run of `pack`, which may have been on earlier answers."""
        return site().jobs.latest("pack", self.name)

    @cached_property
    def errors_of_packing(self) -> dict[StepId, list[Finding]]:
        """The errors that only the latest run of `pack` could find, by the steps at which to mend them."""
        by_step: dict[StepId, list[Finding]] = {}
        for finding in self.packing.outcome.findings if self.packing and self.packing.outcome else ():
            if finding.severity == "error" and finding.rule not in FOUND_BY_THE_STEPS:
                by_step.setdefault(self._step_to_mend(finding), []).append(finding)
        return by_step

    def step_for(self, finding: Finding) -> Step | None:
        """The step at which to mend a finding of `pack`."""
        wanted = self._step_to_mend(finding)
        return next((step for step in self.steps if step.id == wanted), None)

    def _step_to_mend(self, finding: Finding) -> StepId:
        if isinstance(finding, StudyMistake):
            return _step_at(finding.keys)
        if finding.rule == rules.UNDECLARED_CPR_NUMBERS.name:
            return StepId("archive")
        is_on_a_variable = bool(finding.variable) and finding.rule not in ON_THE_DATA_SET
        is_on_an_answer = is_on_a_variable and finding.file == self.file.path.name
        for number, entry in enumerate(self.plan.data_sets if self.plan else ()):
            has_the_line = (entry.place.start or 0) <= (finding.line or 0) <= entry.place.end
            sources = [request.name for request in (entry.data, entry.dictionary) if request]
            if finding.file in sources or (is_on_an_answer and has_the_line):
                return StepId("variables" if is_on_a_variable else DATA_SET, number)
        for number, table in enumerate(self.file.entries(DOCUMENT)):
            if finding.file == table.get("file"):
                return StepId(DOCUMENT, number)
        return self._step_of(finding) or StepId("pack")

    def _preview(self, number: int, entry: DataSetEntry) -> Job[Preview] | None:
        if entry.data is None:
            return None
        request = entry.data._replace(expected_names=frozenset())  # So that a new description reads nothing anew.
        version = request, entry.dictionary, tuple(stamp_of(file.path) for file in entry.files)
        title = Wording("Reading {name}", "Læser {name}").filled(name=entry.data.name)
        work = partial(preview_of, entry.data, entry.dictionary)
        return begin_reading("preview", f"{self.name} {number}", work, version, title)

    def _steps(self) -> Iterator[Step]:
        def step(kind: str, title: Wording | str, number: int | None = None, more: int | None = 0) -> Step:
            step_id = StepId(kind, number or 0)
            blanks = sum(_step_at(keys) == step_id for keys in self.plan.blanks) if self.plan else 0
            is_current = self.packing and self.packing.version == self.version
            faults = self.faults_of(step_id) or (self.errors_of_packing.get(step_id, []) if is_current else [])
            left = None if more is None else blanks + len(faults) + more
            endpoint = "variables.grid" if kind == "variables" else f"deliver.{kind}"
            own = address(endpoint, study=self.name, number=None if number is None else number + 1)
            return Step(step_id, title, own, left)

        yield step("files", Wording("Files", "Filer"), more=0 if self.plan else 1)
        if self.plan is None:
            return
        for number, (entry, job) in enumerate(zip(self.plan.data_sets, self.previews, strict=True)):
            name = entry.name or str(number + 1)
            yield step(DATA_SET, Wording("Data set {n}", "Datasæt {n}").filled(n=name), number, _errors_of(job))
            variables = self.variables(number)
            undescribed = len(variables.undescribed) if variables else None
            yield step("variables", Wording("Variables in {n}", "Variable i {n}").filled(n=name), number, undescribed)
        for number in range(len(self.file.entries(DOCUMENT))):
            yield step(DOCUMENT, Wording("Document {n}", "Dokument {n}").filled(n=number + 1), number)
        yield step("archive", Wording("The archive's questions", "Arkivets spørgsmål"))
        yield step("pack", Wording("Pack", "Pak"))

    def _step_of(self, finding: Finding) -> StepId | None:
        if isinstance(finding, StudyMistake):
            return _step_at(finding.keys)
        if finding.rule == rules.STUDY_BLANKS.name:
            return None
        if finding.rule == rules.DOCUMENT_WITHOUT_FILE.name:
            ids = [str(table.get("id")) for table in self.file.entries(DOCUMENT)]
            wanted = finding.details["id"]
            return StepId(DOCUMENT, ids.index(wanted)) if wanted in ids else StepId("files")
        indices = [index.file.name for index in self.plan.indices.values()] if self.plan else []
        return StepId("archive") if finding.file in (*indices, self.file.path.name) else None


def _step_at(keys: Keys) -> StepId:
    """The step that has the field for these keys."""
    match keys:
        case ("data_set", int(number), key, *inner) if key in _ONLY_BY_VARIABLE or (inner and key in BY_VARIABLE):
            return StepId("variables", number)
        case ("data_set" | "document" as name, int(number), *_):
            return StepId(name, number)
        case ("archive" | "indices", *_):
            return StepId("archive")
        case ("line_ends" | "accept", *_):
            return StepId("pack")
    return StepId("files")


def _errors_of(job: Job[Preview] | None) -> int | None:
    """How many errors reading a data file has given. None until that is known."""
    if job is None:
        return 0
    if job.outcome:
        return sum(finding.severity == "error" for finding in job.outcome.findings)
    return None if job.is_under_way else 1
