"""A draft as TOML, with a comment above each blank."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fd2avid.fd.metadata.descriptions import says_nothing
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers, without_cpr_numbers
from fd2avid.findings.wording import Language, Wording
from fd2avid.formats.data_file import SourceVariable
from fd2avid.forms.toml import as_toml
from fd2avid.packing import questions
from fd2avid.packing.data_sets.tidying import tidied
from fd2avid.packing.study.archive import CREATORS

_WIDTH = 100


class DraftedDataSet(NamedTuple):
    """What a file says of its data set."""

    path: Path | None = None
    name: str = ""
    description: str = ""
    variables: Sequence[SourceVariable] = ()
    sheet: str | None = None
    catalog: Path | None = None


def draft_text(data_sets: Sequence[DraftedDataSet], documents: Sequence[Path], language: Language) -> str:
    """Where there is no data set or no document, it has a blank one."""
    page = _DraftLines(language)
    page.comment(questions.INTRODUCTION)
    _add_archive(page)
    for data_set in data_sets or [DraftedDataSet()]:
        _add_data_set(page, data_set)
    for document in documents:
        _add_document(page, document)
    if not documents:
        _add_document(page, None)
    return "\n".join(page.lines) + "\n"


class _DraftLines:
    def __init__(self, language: Language) -> None:
        self._language = language
        self.lines: list[str] = []

    def comment(self, wording: Wording) -> None:
        self.lines += textwrap.wrap(wording.text(self._language), _WIDTH, initial_indent="# ", subsequent_indent="# ")

    def heading(self, heading: str, wording: Wording | None = None) -> None:
        self.lines.append("")
        if wording:
            self.comment(wording)
        self.lines.append(heading)

    def tell(self, key: str, value: object) -> None:
        self.lines.append(f"{key} = {as_toml(str(value))}")

    def ask(self, key: str, question: Wording, answer: str = "") -> None:
        self.comment(question)
        self.tell(key, answer)

    def offer(self, question: Wording, *examples: str) -> None:
        self.comment(question)
        self.lines += [f"# {example}" for example in examples]


def _add_archive(page: _DraftLines) -> None:
    page.heading("[archive]")
    for name, question in questions.ARCHIVE.items():
        page.ask(name, question)
    page.offer(questions.FINAL_DELIVERY, "archiveInformationPacketType = false")
    page.heading(f"[[archive.{CREATORS}]]", questions.CREATORS)
    for name, question in questions.CREATOR.items():
        page.ask(name, question)


def _add_data_set(page: _DraftLines, data_set: DraftedDataSet) -> None:
    page.heading("[[data_set]]")
    if data_set.path:
        page.tell("file", data_set.path)
    else:
        page.ask("file", questions.DATA_FILE)
    if data_set.sheet:
        page.tell("sheet", data_set.sheet)
    if data_set.catalog:
        page.tell("catalog", data_set.catalog)
    elif data_set.path and data_set.path.suffix.lower() == ".sas7bdat":
        page.offer(questions.CATALOG, 'catalog = "formats.sas7bcat"')
    page.ask("name", questions.NAME, data_set.name)
    page.ask("description", questions.DESCRIPTION, without_cpr_numbers(data_set.description))
    first = _quoted(data_set.variables[0].name if data_set.variables else "id")
    page.offer(questions.KEY, f"key = [{first}]")
    page.offer(questions.REFERENCES, 'references = [{ variables = ["…"], data_set = "…", key = ["…"] }]')
    page.offer(questions.NOTATIONS, f'notations = {{ {first} = "string" }}')
    _add_descriptions(page, data_set.variables)


def _add_descriptions(page: _DraftLines, variables: Sequence[SourceVariable]) -> None:
    labels = {_quoted(variable.name): tidied(variable.label) for variable in variables}
    unlabelled = [name for name, label in labels.items() if says_nothing(label)]
    examples = [f"{name} = {_quoted(label)}" for name, label in labels.items() if not says_nothing(label)]
    page.heading("[data_set.descriptions]")
    if unlabelled:
        page.comment(questions.DESCRIPTIONS)
    for name in unlabelled:
        page.tell(name, "")
    if examples:
        page.offer(questions.LABELS, *examples)


def _quoted(text: str) -> str:
    """A text from a data file, as TOML. A draft is often sent on for help, so it has no CPR numbers."""
    return as_toml(names_without_cpr_numbers(text))


def _add_document(page: _DraftLines, path: Path | None) -> None:
    page.heading("[[document]]")
    if path:
        page.tell("file", path)
    else:
        page.ask("file", questions.DOCUMENT_FILE)
    page.ask("title", questions.TITLE)
    page.ask("category", questions.CATEGORY)
    examples = ('description = "…"', 'date = "2019-11-15"', 'authors = [{ name = "…", institution = "…" }]')
    page.offer(questions.MORE_ON_A_DOCUMENT, *examples)
