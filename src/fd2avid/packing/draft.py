"""The text of a drafted study file: TOML, with a question to the researcher above each blank. Start in `draft_text`."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from fd2avid.fd.metadata.descriptions import says_nothing
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers, without_cpr_numbers
from fd2avid.findings.wording import Language, Wording
from fd2avid.formats.data_file import InputFormat, SourceVariable
from fd2avid.formats.input_formats import FORMATS_BY_SUFFIX, format_of
from fd2avid.forms.toml import as_toml
from fd2avid.packing.study.reading import CREATORS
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


def _yes_or_no(en: str, da: str) -> Wording:
    return Wording(f"{en} (true or false)", f"{da} (true eller false)")


def _has(en: str, da: str) -> Wording:
    return _yes_or_no(f"Does a variable hold {en}?", f"Indeholder en variabel {da}?")


def _when(en: str, da: str) -> Wording:
    return Wording(f"{en} As 2019, 2019-11 or 2019-11-15.", f"{da} Som 2019, 2019-11 eller 2019-11-15.")


_ARCHIVE_QUESTIONS = {
    "archiveInformationPackageID": Wording(
        "Which ID has the archive given this delivery? Such as AVID.SA.18999. If you were told FD.18999, write that "
        "number after AVID.SA.",
        "Hvilket ID har arkivet givet denne aflevering? Fx AVID.SA.18999. Har du fået oplyst FD.18999, så skriv det "
        "nummer efter AVID.SA.",
    ),
    "systemName": Wording(
        "What is the project's full title, with no abbreviations?", "Hvad er projektets fulde titel uden forkortelser?"
    ),
    "systemPurpose": Wording(
        "Why were the data collected, and what did the project set out to learn? Its abstract will do.",
        "Hvorfor blev data indsamlet, og hvad ville projektet finde ud af? Dets abstract kan bruges.",
    ),
    "systemContent": Wording(
        "Who or what was studied, and which variables matter most?",
        "Hvem eller hvad blev undersøgt, og hvilke variable er de vigtigste?",
    ),
    "archivePeriodStart": _when("From when are the earliest data?", "Fra hvornår er de tidligste data?"),
    "archivePeriodEnd": _when("From when are the latest data?", "Fra hvornår er de seneste data?"),
    "regionNum": _has("the numbers of Danish regions", "regionsnumre"),
    "komNum": _has("the numbers of Danish municipalities", "kommunenumre"),
    "cprNum": _has("CPR numbers, which identify persons", "CPR-numre"),
    "cvrNum": _has("CVR numbers, which identify businesses", "CVR-numre"),
    "matrikNum": _has("the numbers of plots in the land register", "matrikelnumre"),
    "bbrNum": _has("BBR numbers, which identify buildings", "BBR-numre"),
    "whoSygKod": _has("WHO's codes for diseases, such as ICD-10", "WHO's sygdomskoder såsom ICD-10"),
    "personalDataRestrictedInfo": _yes_or_no(
        "Do the data or the documents hold sensitive personal data, such as on health, in the sense of the GDPR?",
        "Rummer data eller dokumenter følsomme personoplysninger, fx om helbred, i databeskyttelsesforordningens "
        "forstand?",
    ),
    "otherAccessTypeRestrictions": _yes_or_no(
        "Have you agreed with the archive that the data stay closed longer than usual, for any other reason?",
        "Har du aftalt med arkivet, at data af andre grunde skal være utilgængelige længere end normalt?",
    ),
}
_MORE_CREATORS = Wording(
    "Repeat the next table for each researcher and each institution that made the data.",
    "Gentag den næste tabel for hver forsker og hver institution, der har skabt data.",
)
_CREATOR_QUESTIONS = {
    "creatorName": Wording("Who made the data? Give the full name.", "Hvem har skabt data? Skriv det fulde navn."),
    "creationPeriodStart": _when("When did they begin?", "Hvornår begyndte vedkommende?"),
    "creationPeriodEnd": _when("When did they stop?", "Hvornår holdt vedkommende op?"),
}
_FINAL_DELIVERY = Wording(
    "The delivery is taken to be the project's last. If more data will follow, use the next line.",
    "Afleveringen regnes for projektets sidste. Brug den næste linje, hvis der kommer flere data.",
)

_DATA_FILE = Wording("Which file has the data? One of: {suffixes}", "Hvilken fil rummer data? En af: {suffixes}")
_NAME = Wording(
    "What is the data set to be called? Use letters, digits and _, and start with a letter.",
    "Hvad skal datasættet hedde? Brug bogstaver, cifre og _, og begynd med et bogstav.",
)
_DESCRIPTION = Wording(
    "What does the data set hold, and what is one row?", "Hvad rummer datasættet, og hvad er én række?"
)
_KEY = Wording(
    "Which variables, if any, tell each row from all the others?",
    "Hvilke variable, om nogen, adskiller hver række fra alle de andre?",
)
_REFERENCES = Wording(
    "Do any variables point at the key of another data set?", "Peger nogen variable på nøglen i et andet datasæt?"
)
_NOTATIONS = Wording(
    "Types are found from the values. To choose one yourself: string, int, decimal, date, time or datetime.",
    "Typerne findes ud fra værdierne. Vil du selv vælge en: string, int, decimal, date, time eller datetime.",
)
_DESCRIPTIONS = Wording(
    "What does each of these variables hold? Give the question that was asked, or what was measured and its unit.",
    "Hvad rummer hver af disse variable? Skriv det stillede spørgsmål, eller hvad der blev målt og i hvilken enhed.",
)
_LABELS = Wording(
    "These have a label already. Use a line only to replace it.",
    "Disse har allerede en label. Brug kun en linje, hvis den skal erstattes.",
)

_DOCUMENT_FILE = Wording(
    "Which PDF file or picture explains the project? A package needs at least one. Repeat this table for each.",
    "Hvilket dokument (PDF eller billede) forklarer projektet? Der skal være mindst ét. Gentag tabellen for hvert.",
)
_TITLE = Wording("What is the document's title?", "Hvad er dokumentets titel?")
_CATEGORY = Wording(
    "What kind of document is it? researchProjectDescription (describes the project), researchQuestionnaire (a "
    "questionnaire or an interview guide), researchProtocol (a protocol or a report on the method), "
    "researchPublication (a publication), archivalProvisions (the archive's terms for the delivery) or "
    "researchInformationOther (anything else).",
    "Hvilken slags dokument er det? researchProjectDescription (beskriver projektet), researchQuestionnaire (et "
    "spørgeskema eller en interviewguide), researchProtocol (en protokol eller metoderapport), researchPublication "
    "(en publikation), archivalProvisions (arkivets afleveringsbestemmelse) eller "
    "researchInformationOther (alt andet).",
)
_MORE_ON_A_DOCUMENT = Wording(
    "If you can: what is it about, when was it written, and by whom?",
    "Hvis du kan: hvad handler det om, hvornår er det skrevet og af hvem?",
)


class DraftedDataSet(NamedTuple):
    """What a file says of its data set."""

    path: Path | None = None
    name: str = ""
    description: str = ""
    variables: Sequence[SourceVariable] = ()
    selection: str | None = None
    catalog: Path | None = None


def draft_text(data_sets: Sequence[DraftedDataSet], documents: Sequence[Path], language: Language) -> str:
    """The whole draft. Where there is no data set or no document, it has a blank one."""
    page = _DraftLines(language)
    page.comment(_INTRODUCTION)
    _add_archive(page)
    for data_set in data_sets or [DraftedDataSet()]:
        _add_data_set(page, data_set)
    for document in documents:
        _add_document(page, document)
    if not documents:
        _add_document(page, None)
    return "\n".join(page.lines) + "\n"


class _DraftLines:
    """The lines of a draft, in one language."""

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
    for name, question in _ARCHIVE_QUESTIONS.items():
        page.ask(name, question)
    page.offer(_FINAL_DELIVERY, "archiveInformationPacketType = false")
    page.heading(f"[[archive.{CREATORS}]]", _MORE_CREATORS)
    for name, question in _CREATOR_QUESTIONS.items():
        page.ask(name, question)


def _add_data_set(page: _DraftLines, data_set: DraftedDataSet) -> None:
    page.heading("[[data_set]]")
    if data_set.path:
        page.tell("file", data_set.path)
    else:
        page.ask("file", _DATA_FILE.filled(suffixes=" ".join(FORMATS_BY_SUFFIX)))
    if data_set.path and (input_format := format_of(data_set.path)):
        _add_format_keys(page, data_set, input_format)
    page.ask("name", _NAME, data_set.name)
    page.ask("description", _DESCRIPTION, without_cpr_numbers(data_set.description))
    first = _quoted(data_set.variables[0].name if data_set.variables else "id")
    page.offer(_KEY, f"key = [{first}]")
    page.offer(_REFERENCES, 'references = [{ variables = ["…"], data_set = "…", key = ["…"] }]')
    page.offer(_NOTATIONS, f'notations = {{ {first} = "string" }}')
    _add_descriptions(page, data_set.variables)


def _add_format_keys(page: _DraftLines, data_set: DraftedDataSet, input_format: InputFormat) -> None:
    if data_set.selection and input_format.selector:
        page.tell(input_format.selector.key, data_set.selection)
    if data_set.catalog:
        page.tell("catalog", data_set.catalog)
    elif input_format.catalog_question:
        page.offer(input_format.catalog_question, f'catalog = "formats{input_format.catalog_suffix}"')


def _add_descriptions(page: _DraftLines, variables: Sequence[SourceVariable]) -> None:
    labels = {_quoted(variable.name): tidied(variable.label) for variable in variables}
    unlabelled = [name for name, label in labels.items() if says_nothing(label)]
    examples = [f"{name} = {_quoted(label)}" for name, label in labels.items() if not says_nothing(label)]
    page.heading("[data_set.descriptions]")
    if unlabelled:
        page.comment(_DESCRIPTIONS)
    for name in unlabelled:
        page.tell(name, "")
    if examples:
        page.offer(_LABELS, *examples)


def _quoted(text: str) -> str:
    """A text from a data file, as TOML. A draft is often sent on for help, so it has no CPR numbers."""
    return as_toml(names_without_cpr_numbers(text))


def _add_document(page: _DraftLines, path: Path | None) -> None:
    page.heading("[[document]]")
    if path:
        page.tell("file", path)
    else:
        page.ask("file", _DOCUMENT_FILE)
    page.ask("title", _TITLE)
    page.ask("category", _CATEGORY)
    examples = ('description = "…"', 'date = "2019-11-15"', 'authors = [{ name = "…", institution = "…" }]')
    page.offer(_MORE_ON_A_DOCUMENT, *examples)
