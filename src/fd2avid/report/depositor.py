"""The depositor's report: the page that an archivist sends on to whoever made the package. Start in `render`.

    the study, the verdict and what is asked ─► errors ─► warnings

Under each cause is a paragraph, and under that its files, each with its places. depositor.html is the page, and
depositor_advice.py says which rules the depositor is told of, and in what words.
"""

import os
import posixpath
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from string import Formatter
from typing import NamedTuple

from fd2avid import __version__
from fd2avid.fd.layout import FOLDERS
from fd2avid.findings import rules
from fd2avid.findings.finding import HIDDEN, Example, Finding, has_error
from fd2avid.findings.results import Result
from fd2avid.findings.rules import CATALOGUE, Rule
from fd2avid.findings.wording import Language, Wording
from fd2avid.order.index_questions import ARCHIVE_QUESTIONS, DOCUMENT_QUESTIONS
from fd2avid.order.schema_violations import MISSING_ELEMENT
from fd2avid.report.causes import causes_of
from fd2avid.report.depositor_advice import ON_CONVERTING, Advice, advice_for, told_as
from fd2avid.report.templates import new_environment
from fd2avid.report.words import Words

PHRASES = {
    "Package": Wording("The archive's test of the submission package", "Arkivets test af afleveringspakken"),
    # The verdicts, each with what is asked of the depositor.
    "mend": Wording("The archive cannot receive the package yet", "Arkivet kan endnu ikke modtage pakken"),
    "mend asks": Wording(
        "Please mend the errors below, and send the whole package again. An error can hide others, so the next test "
        "may find more.",
        "Ret fejlene nedenfor, og send hele afleveringspakken igen. En fejl kan skjule andre, så den næste test finder "
        "måske flere.",
    ),
    "wait": Wording("The archive has not finished its test", "Arkivet er ikke færdigt med sin test"),
    "wait asks": Wording(
        "The archive has something of its own to put right before it can say whether it can receive the package. So "
        "far it has found nothing that you must mend.",
        "Arkivet skal selv have noget på plads, før det kan sige, om pakken kan modtages. Indtil videre har det ikke "
        "fundet noget, du skal rette.",
    ),
    "look": Wording("The archive can receive the package", "Arkivet kan modtage pakken"),
    "look asks": Wording("The test found no errors that you must mend.", "Testen fandt ingen fejl, som du skal rette."),
    "fine": Wording("The archive can receive the package", "Arkivet kan modtage pakken"),
    "fine asks": Wording(
        "The test found nothing for you to mend or look at. You need do no more for now.",
        "Testen fandt intet, du skal rette eller se på. Du behøver ikke gøre mere nu.",
    ),
    "where to mend": Wording(
        "You can correct the original files and make the package anew, or correct the package's own files in a text "
        "editor.",
        "Du kan rette i de oprindelige filer og lave pakken på ny eller rette pakkens egne filer i en teksteditor.",
    ),
    "warnings ask": Wording(
        "Please look at the warnings, and tell the archive whether you will send a corrected package.",
        "Se på advarslerne, og giv arkivet besked om, hvorvidt du sender en rettet pakke.",
    ),
    "warnings ask too": Wording("Look at the warnings at the same time.", "Se samtidig på advarslerne."),
    # The two lists.
    "error": Wording("Errors that you must mend", "Fejl, som du skal rette"),
    "warning": Wording("Warnings that you should look at", "Advarsler, som du bør se på"),
    "warning means": Wording(
        "A warning does not stop the package. But only you can tell whether the data will be preserved as you meant "
        "it.",
        "En advarsel standser ikke pakken. Men kun du kan vurdere, om data bliver bevaret, som du har ment dem.",
    ),
    "strictly": Wording(
        "The archive asks for this to be put right too. If you find that it is right as it is, tell the archive why.",
        "Arkivet beder om, at også dette bringes i orden. Mener du, at det er rigtigt, så fortæl arkivet hvorfor.",
    ),
    # The places.
    "Data set": Wording("Data set", "Datasæt"),
    "variables": Wording("variables", "variable"),
    "line": Wording("line", "linje"),
    "lines": Wording("lines", "linje"),
    "and more": Wording("etc. ({count} in all)", "m.fl. ({count} i alt)"),
    "clause": Wording("clause", "punkt"),
    "How to read": Wording(
        "Lines are counted from the top of the file, as a text editor shows them, so a header counts too. Clauses and "
        "figures are those of Executive Order 128. The Danish National Archives' guide to Schedule 9 explains them.",
        "Linjerne tælles fra filens top, som en teksteditor viser dem, så en overskriftslinje tæller med. Punkter og "
        "figurer henviser til bekendtgørelse nr. 128. Rigsarkivets vejledning til bilag 9 forklarer dem.",
    ),
    "Invisible characters": Wording(
        "A code such as <U+000A> stands for an invisible character, in this case a line break.",
        "En kode som <U+000A> står for et usynligt tegn, her et linjeskift.",
    ),
    "Made by": Wording("Tested with", "Testet med"),
}
"""The page's own phrases, by the keys that depositor.html has for them."""

_QUESTIONS = {"archiveIndex": ARCHIVE_QUESTIONS, "contextDocumentationIndex": DOCUMENT_QUESTIONS}
_MOST_PLACES_IN_FULL = 8
"""A file with more places than this gets a compact list, with one example for each."""
_NOTHING_TO_SAY = (HIDDEN, "-")


class _Place(NamedTuple):
    """One finding, as a line in a list."""

    variable: str | None
    examples: list[Example]
    """The examples to show. Each has a line, a value or both."""
    total: int
    """How many times the rule is broken there."""
    asides: list[str]


class _File(NamedTuple):
    path: str | None
    """The path in the package. None for the package as a whole."""
    data_set: str | None
    variable_count: int
    places: list[_Place]
    is_compact: bool


class _Cause(NamedTuple):
    rule: Rule
    clauses: list[str]
    paragraphs: dict[str, list[_File]]
    """Each thing that is said, with the files that it is said of."""


def render(result: Result, language: Language) -> str:
    """The page for what `check` returned."""
    told = list(_for_the_depositor(result.findings))
    causes: dict[str, list[_Cause]] = {"error": [], "warning": []}
    for cause in causes_of(told):
        findings = [item for item in cause.items if isinstance(item, Finding)]
        causes[cause.severity].append(_cause_of(findings, result, language))
    environment = new_environment(Words(language))
    return environment.get_template("depositor.html").render(
        phrases={key: phrase.text(language) for key, phrase in PHRASES.items()},
        package=os.path.basename(os.path.abspath(result.source)),
        study=result.study,
        verdict=_verdict(result, told),
        causes=causes,
        names_characters=any("<U+" in repr((finding.examples, finding.details, finding.variable)) for finding in told),
        version=__version__,
        today=date.today().isoformat(),
    )


def _for_the_depositor(findings: Iterable[Finding]) -> Iterable[Finding]:
    """The errors and warnings that are not the archive's own, each under the rule that it is told as."""
    for finding in findings:
        rule = told_as(CATALOGUE[finding.rule])
        if rule and finding.severity != "note" and not _is_on_an_added_document(finding):
            yield replace(finding, rule=rule.name)


def _is_on_an_added_document(finding: Finding) -> bool:
    """Whether a finding is on one of the archive's own documents, which lie outside the package's folders."""
    rule = CATALOGUE[finding.rule]
    is_on_a_document = rule.topic == rules.UNREADABLE_IMAGE.topic or rule in ON_CONVERTING
    top_folder, _, _ = (finding.file or "").lower().partition("/")
    return is_on_a_document and top_folder not in {folder.lower() for folder in FOLDERS}


def _verdict(result: Result, told: list[Finding]) -> str:
    """The key of the verdict's phrase."""
    if has_error(told):
        return "mend"
    if not result.ok:
        return "wait"
    return "look" if told else "fine"


def _cause_of(findings: list[Finding], result: Result, language: Language) -> _Cause:
    rule = CATALOGUE[findings[0].rule]
    advice = advice_for(rule)
    grouped: dict[str, dict[str | None, list[Finding]]] = {}
    for finding in findings:
        text = advice.wording.text(language).format_map(_details(finding, language))
        grouped.setdefault(text, {}).setdefault(finding.file, []).append(finding)
    paragraphs = {
        text: [_file_of(in_file, advice, result, language) for in_file in by_file.values()]
        for text, by_file in grouped.items()
    }
    clauses = list(dict.fromkeys(finding.clause for finding in findings))
    return _Cause(rule, clauses, paragraphs)


def _file_of(findings: list[Finding], advice: Advice, result: Result, language: Language) -> _File:
    path = findings[0].file
    variables = {finding.variable for finding in findings if finding.variable}
    is_compact = len(findings) > _MOST_PLACES_IN_FULL and findings[0].rule != rules.SCHEMA_VIOLATION.name
    by_variable = sorted(findings, key=_variable_order)
    places = [_place_of(finding, advice, is_compact, language) for finding in by_variable]
    return _File(
        path=path,
        data_set=result.data_set_names.get(posixpath.dirname(path or "")),
        variable_count=len(variables),
        places=[place for place in places if place.variable or place.examples or place.asides],
        is_compact=is_compact,
    )


def _variable_order(finding: Finding) -> str:
    """The key that sorts findings by their variables' names, with `spm2` before `spm10`."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(12), (finding.variable or "").lower())


def _place_of(finding: Finding, advice: Advice, is_compact: bool, language: Language) -> _Place:
    examples = [Example(line, None if value == HIDDEN else value) for line, value in finding.examples]
    examples = [example for example in examples if example.line or example.value]
    # Without a variable, nothing but its lines says where a finding is.
    if is_compact and finding.variable:
        examples = examples[:1]
    return _Place(finding.variable, examples, finding.count, _asides(finding, advice, language))


def _asides(finding: Finding, advice: Advice, language: Language) -> list[str]:
    """What is said beside a finding's place, but for what is hidden or only repeats the name of the place."""
    details = _details(finding, language)
    if finding.rule == rules.SCHEMA_VIOLATION.name:
        return [_explained_violation(finding, language)]
    names_of_the_place = (f"'{finding.variable}'", f"'{posixpath.basename(finding.file or '')}'")
    asides = []
    for aside in advice.asides:
        blanks = [blank for _, blank, _, _ in Formatter().parse(aside.en) if blank]
        text = aside.text(language).format_map(details)
        is_hidden = any(details[blank] in _NOTHING_TO_SAY for blank in blanks)
        if not is_hidden and text not in names_of_the_place:
            asides.append(text)
    return asides


def _explained_violation(finding: Finding, language: Language) -> str:
    """What is wrong with an element of an index file, and the guide's question for that element."""
    steps = [step.partition("[")[0] for step in finding.details["where"].strip("/").split("/")]
    questions = _QUESTIONS.get(steps[0], {})
    reason = _details(finding, language)["reason"]
    for name, question in questions.items():
        if finding.details["reason"] == MISSING_ELEMENT.filled(name=name).en:
            return f"{reason} {question.text(language)}"
    element = steps[-1]
    if len(steps) == 1:
        return reason
    if element in questions and element != "document":  # Its question is for an index with no document at all.
        return f"{element}: {reason} {questions[element].text(language)}"
    return f"{element}: {reason}"


def _details(finding: Finding, language: Language) -> Mapping[str, str]:
    return {**finding.details, **finding.details_in_danish} if language == "da" else finding.details
