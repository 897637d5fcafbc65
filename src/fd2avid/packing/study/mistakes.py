"""What can be wrong with a study file, beyond what `forms/mistakes.py` has words for. Each becomes a finding."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Example, RewordedFinding
from fd2avid.findings.wording import Wording
from fd2avid.forms import mistakes
from fd2avid.forms.places import Keys, MistakeInFile

TOO_LARGE = Wording("This is too large to be a study file.", "Dette er for stort til at være en studiefil.")
NOT_A_STUDY_FILE = Wording(
    "This is no study file. To make one for your data and documents, run: fd2avid pack --draft FILE... > study.toml",
    "Dette er ikke en studiefil. Dan en til dine data og dokumenter med: fd2avid pack --draft FIL... > study.toml",
)
SAID_TWICE = Wording(
    "This has been said already. Start each data set with a line [[data_set]] and each document with [[document]], "
    "and give each key once.",
    "Dette er allerede angivet. Begynd hvert datasæt med en linje [[data_set]] og hvert dokument med [[document]], "
    "og angiv hver nøgle én gang.",
)
NOT_FOR_THIS_FILE = Wording(
    "'{key}' is only for these kinds of file: {formats}. Remove it.",
    "'{key}' gælder kun disse slags filer: {formats}. Fjern den.",
)
UNKNOWN_ENCODING = Wording(
    "'{found}' is not a known encoding. Examples: utf-8, cp1252, mac-roman, cp850.",
    "'{found}' er ikke et kendt tegnsæt. Eksempler: utf-8, cp1252, mac-roman, cp850.",
)
ROWS_OUT_OF_ORDER = Wording(
    "In 'rows', 'names' and 'descriptions' must come before 'first', and 'first' cannot come after 'last'.",
    "I 'rows' skal 'names' og 'descriptions' komme før 'first', og 'first' kan ikke komme efter 'last'.",
)
BELONGS_UNDER_A_DATA_SET = Wording(
    "'{key}' belongs right under a line [[data_set]], above the next heading in brackets. Move it there.",
    "'{key}' hører til lige under en linje [[data_set]], over næste overskrift i kantede parenteser. Flyt den dertil.",
)
NAME_TAKEN = Wording(
    "Another data set is named '{found}'. Give each its own name.",
    "Et andet datasæt hedder '{found}'. Giv hvert sit eget navn.",
)
UNKNOWN_DATA_SET = Wording("No data set is named '{found}'.", "Intet datasæt hedder '{found}'.")
UNKNOWN_VARIABLE = Wording(
    "'{key}' names '{found}', which is no variable in {file}.",
    "'{key}' nævner '{found}', som ikke er en variabel i {file}.",
)
VARIABLE_NAMED_TWICE = Wording(
    "'{key}' names the variable '{found}' twice, in different ways. Keep one.",
    "'{key}' nævner variablen '{found}' to gange på hver sin måde. Behold den ene.",
)
VARIABLE_IS_LEFT_OUT = Wording(
    "'{key}' names '{found}', which 'leave_out' keeps out of the package. Remove it from one of them.",
    "'{key}' nævner '{found}', som 'leave_out' holder ude af pakken. Fjern navnet det ene sted.",
)
ALL_LEFT_OUT = Wording(
    "'leave_out' names every variable. Keep some, or remove the data set.",
    "'leave_out' nævner alle variable. Behold nogle, eller fjern datasættet.",
)


@dataclass(frozen=True)
class StudyMistake(RewordedFinding):
    """The finding on a mistake in the study file. It has what a page needs to put it beside its field."""

    keys: Keys = field(kw_only=True, compare=False, repr=False)
    kind: Wording = field(kw_only=True, compare=False, repr=False)


@contextmanager
def reporting(file: str, findings: Findings) -> Iterator[None]:
    """Make a finding of a mistake that the work within raises, and go on after it."""
    try:
        yield
    except MistakeInFile as error:
        report_mistake(error, file, findings)


def report_mistake(error: MistakeInFile, file: str, findings: Findings) -> None:
    """Make a finding of a mistake in the study file."""
    mistake = SAID_TWICE if error.mistake == mistakes.SAID_TWICE else error.mistake
    rule = rules.STUDY_MISTAKE
    finding = StudyMistake(
        rule=rule.name,
        clause=rule.clause,
        severity=rule.severity,
        file=file,
        line=error.line,
        examples=(Example(error.line, None),) if error.line else (),
        details={"reason": mistake.en},
        wording=mistake,
        keys=error.keys,
        kind=error.kind,
    )
    findings.extend([finding])
