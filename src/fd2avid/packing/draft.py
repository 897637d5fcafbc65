"""The text of a drafted study file: TOML, with a question to the researcher above each blank. Start in `draft_text`."""

import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from fd2avid.fd.metadata.descriptions import says_nothing
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers, without_cpr_numbers
from fd2avid.findings.printable import visible
from fd2avid.findings.wording import Language, Wording
from fd2avid.formats.data_file import DataRequest, InputFormat, RowNumbers
from fd2avid.formats.input_formats import FORMATS_BY_SUFFIX, format_of
from fd2avid.formats.sheets.proposed_rows import as_written
from fd2avid.forms.toml import as_toml
from fd2avid.forms.values import path_from
from fd2avid.order.archive_index import ELEMENTS, ID
from fd2avid.order.index_questions import ARCHIVE_QUESTIONS, DOCUMENT_QUESTIONS, asking_for_a_date
from fd2avid.packing.indices import ListedDocument
from fd2avid.packing.proposed_spellings import ProposedSpelling
from fd2avid.packing.study.questions import ON_A_DATA_SET
from fd2avid.packing.study.reading import CREATORS
from fd2avid.packing.study.study_file import IndexKind
from fd2avid.packing.tidying import tidied

_WIDTH = 100

_INTRODUCTION = Wording(
    "A study file for fd2avid pack. Answer each question between its quotation marks, but put true or false in place "
    'of the "" where it asks for that. A line that starts with # is a comment: remove the # to use an example. Then '
    "run: fd2avid pack study.toml",
    "En studiefil til fd2avid pack. Besvar hvert spørgsmål mellem dets anførselstegn, men skriv true eller false i "
    'stedet for "", hvor der bedes om det. En linje, der begynder med #, er en kommentar: fjern # for at bruge et '
    "eksempel. Kør derefter: fd2avid pack study.toml",
)


_ON_A_MAC = Wording(
    "Use the next line if you will test the package with ASTA on a Mac.",
    "Brug den næste linje, hvis du vil teste pakken med ASTA på en Mac.",
)
_INDICES = Wording(
    "Has the caseworker sent you archiveIndex.xml and contextDocumentationIndex.xml? Then give them to --draft too. "
    "They answer all the questions under [archive], and those on each document.",
    "Har sagsbehandleren sendt dig archiveIndex.xml og contextDocumentationIndex.xml? Så giv også dem til --draft. De "
    "besvarer alle spørgsmålene under [archive] og dem om hvert dokument.",
)
ASKED_OF_THE_STUDY = (
    *(ID, "systemName", "systemPurpose", "systemContent", "archivePeriodStart", "archivePeriodEnd"),
    *("regionNum", "komNum", "cprNum", "cvrNum", "matrikNum", "bbrNum", "whoSygKod"),
    *("personalDataRestrictedInfo", "otherAccessTypeRestrictions"),
)
_MORE_CREATORS = Wording(
    "Repeat the next table for each researcher and each institution that made the data.",
    "Gentag den næste tabel for hver forsker og hver institution, der har skabt data.",
)
_FINAL_DELIVERY = Wording(
    "The delivery is taken to be the project's last. If more data will follow, use the next line.",
    "Afleveringen regnes for projektets sidste. Brug den næste linje, hvis der kommer flere data.",
)

_ASKED = {key: title.followed_by(advice) if advice else title for key, title, _, advice in ON_A_DATA_SET}
_DATA_FILE = Wording("Which file has the data? One of: {suffixes}", "Hvilken fil rummer data? En af: {suffixes}")
_NOTATIONS = Wording(
    "Types are found from the values. To choose one yourself: string, int, decimal, date, time or datetime.",
    "Datatyperne findes ud fra værdierne. Vil du selv vælge en: string, int, decimal, date, time eller datetime.",
)
_ROWS = Wording(
    "Some rows seem to be a title, more header or a total. If so, use the next line. It has the numbers that Excel "
    "shows for the rows.",
    "Nogle rækker ligner en titel, flere overskrifter eller en total. Brug i så fald den næste linje. Den har de "
    "numre, som Excel viser for rækkerne.",
)
_SPELLINGS = {
    "dates": Wording(
        "These seem to be dates with the year last: {names}. They stay text unless you use the next line.",
        "Disse ligner datoer med året sidst: {names}. De forbliver tekst, medmindre du bruger den næste linje.",
    ),
    "decimal_mark": Wording(
        "These seem to be numbers whose mark may group thousands: {names}. They stay text unless you use the next "
        "line, which gives the mark before the decimals.",
        "Disse ligner tal, hvis tegn måske adskiller tusinder: {names}. De forbliver tekst, medmindre du bruger den "
        "næste linje, som angiver tegnet foran decimalerne.",
    ),
}
_GUESSES = {
    "dates": Wording(
        'The values do not show whether "day-first" or "month-first" is right for each, so check that.',
        'Værdierne viser ikke, om "day-first" eller "month-first" er rigtigt for hver, så kontrollér det.',
    ),
    "decimal_mark": Wording(
        'The values do not show whether "," or "." is right for each, so check that.',
        'Værdierne viser ikke, om "," eller "." er rigtigt for hver, så kontrollér det.',
    ),
}
_MOST_NAMED = 8
_CODES = Wording(
    "Codes must be explained. If the file does not do so, give their labels and those that mean a missing value.",
    "Koder skal forklares. Hvis filen ikke gør det, så angiv kodebeskrivelserne og de koder, der betyder en "
    "manglende værdi.",
)
_DICTIONARY = Wording(
    "Or name a table with the columns variable, description, code, label and missing, or REDCap's dictionary.",
    "Eller angiv en tabel med kolonnerne variabel, beskrivelse, kode, forklaring og manglende, eller REDCaps kodebog.",
)
_DESCRIBED_BY_ROWS = Wording(
    "If you use the line 'rows' above, the file describes its variables, and these can stay blank.",
    "Hvis du bruger linjen 'rows' ovenfor, beskriver filen selv sine variable, og disse kan stå tomme.",
)
_DESCRIPTIONS = Wording(
    "What does each of these variables hold? Give the question that was asked, or what was measured and its unit.",
    "Hvad rummer hver af disse variable? Skriv det stillede spørgsmål, eller hvad der blev målt og i hvilken enhed.",
)
_LABELS = Wording(
    "These have a label already. Use a line only to replace it.",
    "Disse har allerede en variabelbeskrivelse. Brug kun en linje, hvis den skal erstattes.",
)

_DOCUMENT_FILE = Wording(
    "Which document explains the project? A package needs at least one. Repeat this table for each.",
    "Hvilket dokument forklarer projektet? Der skal være mindst ét. Gentag tabellen for hvert.",
)
_LISTED_FILE = Wording("Which file is the document '{title}'?", "Hvilken fil er dokumentet '{title}'?")
_GIVEN_FILES = Wording(
    "Copy each of these paths to its document below. If one is not on the list, ask the caseworker.",
    "Kopiér hver af disse stier til sit dokument nedenfor. Mangler en af dem på listen, så spørg sagsbehandleren.",
)
_MORE_ON_A_DOCUMENT = asking_for_a_date(
    "If you can: what is it about, who wrote it, and when?",
    "Hvis du kan: hvad handler det om, hvem har skrevet det, og hvornår?",
)


class DraftedDataSet(NamedTuple):
    """What a file and its dictionary say of a data set."""

    data: DataRequest | None = None
    name: str = ""
    description: str = ""
    labels: Mapping[str, str] = {}
    """Each variable's label in the file. A variable that the dictionary describes is not among these."""
    dictionary: DataRequest | None = None
    rows: RowNumbers | None = None
    """The key `rows` that the file seems to need."""
    spellings: Sequence[ProposedSpelling] = ()


class DraftedStudy(NamedTuple):
    """All that the files say."""

    indices: Mapping[IndexKind, Path]
    data_sets: Sequence[DraftedDataSet]
    documents: Sequence[Path]
    listed_documents: Sequence[ListedDocument]
    """The documents in the caseworker's index, if there is one."""


def draft_text(study: DraftedStudy, language: Language, folder: Path | None = None) -> str:
    """The whole draft. Where there is no data set or no document, it has a blank one.

    Paths start in `folder`, if it is known that the draft will lie there.
    """
    page = _DraftLines(language, folder)
    page.comment(_INTRODUCTION)
    page.lines.append("")
    page.offer(_ON_A_MAC, 'line_ends = "lf"')
    if study.indices:
        page.heading("[indices]")
    for kind, path in sorted(study.indices.items()):
        page.tell(kind, path)
    if "archive" not in study.indices:
        _add_archive(page, None if study.indices else _INDICES)
    for data_set in study.data_sets or [DraftedDataSet()]:
        _add_data_set(page, data_set)
    if "documents" in study.indices:
        _add_listed_documents(page, study.listed_documents, study.documents)
    elif study.documents:
        for document in study.documents:
            _add_document(page, document)
    else:
        _add_document(page, None)
    return "\n".join(page.lines) + "\n"


class _DraftLines:
    """The lines of a draft, in one language."""

    def __init__(self, language: Language, folder: Path | None) -> None:
        self._language = language
        self._folder = folder
        self.lines: list[str] = []

    def spelt(self, path: Path) -> str:
        return path_from(self._folder, path) if self._folder else str(path)

    def comment(self, wording: Wording) -> None:
        self.lines += textwrap.wrap(wording.text(self._language), _WIDTH, initial_indent="# ", subsequent_indent="# ")

    def heading(self, heading: str, wording: Wording | None = None) -> None:
        self.lines.append("")
        if wording:
            self.comment(wording)
        self.lines.append(heading)

    def tell(self, key: str, value: str | Path) -> None:
        self.lines.append(f"{key} = {as_toml(self.spelt(value) if isinstance(value, Path) else value)}")

    def ask(self, key: str, question: Wording, answer: str = "") -> None:
        self.comment(question)
        self.tell(key, answer)

    def offer(self, question: Wording, *examples: str) -> None:
        self.comment(question)
        self.lines += [f"# {example}" for example in examples]


def _add_archive(page: _DraftLines, hint: Wording | None) -> None:
    page.heading("[archive]", hint)
    for name in ASKED_OF_THE_STUDY:
        page.ask(name, ARCHIVE_QUESTIONS[name])
    page.offer(_FINAL_DELIVERY, "archiveInformationPacketType = false")
    page.heading(f"[[archive.{CREATORS}]]", _MORE_CREATORS)
    for element in ELEMENTS[CREATORS].children:
        page.ask(element.name, ARCHIVE_QUESTIONS[element.name])


def _add_data_set(page: _DraftLines, data_set: DraftedDataSet) -> None:
    page.heading("[[data_set]]")
    if data_set.data:
        _add_source(page, data_set.data, data_set.dictionary)
    else:
        page.ask("file", _DATA_FILE.filled(suffixes=" ".join(FORMATS_BY_SUFFIX)))
    page.ask("name", _ASKED["name"], data_set.name)
    page.ask("description", _ASKED["description"], without_cpr_numbers(data_set.description))
    if data_set.rows:
        page.offer(_ROWS, f"rows = {as_written(data_set.rows)}")
    for spelling in data_set.spellings:
        _add_spelling(page, spelling)
    page.offer(_ASKED["key"], 'key = ["…"]')
    page.offer(_ASKED["references"], 'references = [{ variables = ["…"], data_set = "…", key = ["…"] }]')
    page.offer(_NOTATIONS, 'notations = { "…" = "string" }')
    if not data_set.dictionary:
        page.offer(_CODES, 'labels = { "…" = { "1" = "…", "9" = "…" } }', 'missing = { "…" = ["9"] }')
        page.offer(_DICTIONARY, 'dictionary = "kodebog.csv"')
    page.offer(_ASKED["leave_out"], 'leave_out = ["…"]')
    _add_descriptions(page, data_set)


def _add_source(page: _DraftLines, data: DataRequest, dictionary: DataRequest | None) -> None:
    page.tell("file", data.file.path)
    if input_format := format_of(data.file.path):
        _add_format_keys(page, data, input_format)
    if data.encoding and (dictionary or (input_format and input_format.takes_encoding)):
        page.tell("encoding", data.encoding)
    if dictionary and dictionary.selection:
        where = {"file": page.spelt(dictionary.file.path), "sheet": dictionary.selection}
        page.lines.append(f"dictionary = {as_toml(where, bare_keys=True)}")
    elif dictionary:
        page.tell("dictionary", dictionary.file.path)


def _add_format_keys(page: _DraftLines, data: DataRequest, input_format: InputFormat) -> None:
    if data.selection and input_format.selector:
        page.tell(input_format.selector.key, data.selection)
    if data.catalog:
        page.tell("catalog", data.catalog.path)
    elif input_format.catalog_question:
        page.offer(input_format.catalog_question, f'catalog = "formats{input_format.catalog_suffix}"')


def _add_spelling(page: _DraftLines, spelling: ProposedSpelling) -> None:
    names = ", ".join(map(_quoted, spelling.names[:_MOST_NAMED])) + (" …" if spelling.names[_MOST_NAMED:] else "")
    question = _SPELLINGS[spelling.key].filled(names=names)
    if spelling.is_a_guess:
        question = question.followed_by(_GUESSES[spelling.key])
    page.offer(question, f"{spelling.key} = {names_without_cpr_numbers(as_toml(spelling.value))}")


def _add_descriptions(page: _DraftLines, data_set: DraftedDataSet) -> None:
    labels = {_quoted(name): tidied(label) for name, label in data_set.labels.items()}
    unlabelled = [name for name, label in labels.items() if says_nothing(label)]
    examples = [f"{name} = {_quoted(label)}" for name, label in labels.items() if not says_nothing(label)]
    page.heading("[data_set.descriptions]")
    if unlabelled:
        has_a_row = data_set.rows and data_set.rows.descriptions
        page.comment(_DESCRIPTIONS.followed_by(_DESCRIBED_BY_ROWS) if has_a_row else _DESCRIPTIONS)
    for name in unlabelled:
        page.tell(name, "")
    if examples:
        page.offer(_LABELS, *examples)


def _quoted(text: str) -> str:
    """A text from a data file, as TOML. A draft is often sent on for help, so it has no CPR numbers."""
    return as_toml(names_without_cpr_numbers(text))


def _add_listed_documents(page: _DraftLines, listed: Sequence[ListedDocument], given: Sequence[Path]) -> None:
    if given:
        page.lines.append("")
        page.offer(_GIVEN_FILES, *(as_toml(page.spelt(path)) for path in given))
    for document in listed:
        page.heading("[[document]]")
        page.lines.append(f"id = {document.id}")
        page.ask("file", _LISTED_FILE.filled(title=visible(without_cpr_numbers(document.title))))


def _add_document(page: _DraftLines, path: Path | None) -> None:
    page.heading("[[document]]")
    if path:
        page.tell("file", path)
    else:
        page.ask("file", _DOCUMENT_FILE)
    page.ask("title", DOCUMENT_QUESTIONS["documentTitle"])
    page.ask("category", DOCUMENT_QUESTIONS["documentCategory"])
    examples = ('description = "…"', 'date = "…"', 'authors = [{ name = "…", institution = "…" }]')
    page.offer(_MORE_ON_A_DOCUMENT, *examples)
