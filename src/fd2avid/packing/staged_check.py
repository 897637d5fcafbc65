"""What `check` finds in the staged package, told by the researcher's own files, variables and rows.

Many rules have words for the archivist, who has the package and other options. Here they get words for the researcher.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import HIDDEN, Example, Finding, RewordedFinding, wording_of
from fd2avid.findings.printable import visible
from fd2avid.findings.results import Result
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.wording import Wording
from fd2avid.model.arguments import NamedFile
from fd2avid.order import sql, xmlfiles
from fd2avid.order.archive_index import ELEMENTS
from fd2avid.order.index_files import IndexFile
from fd2avid.packing.accepted import is_accepted
from fd2avid.packing.indices import path_in_package
from fd2avid.packing.metadata import PackedDataSet
from fd2avid.packing.study.study_file import StudyFile
from fd2avid.privacy.hiding import without_codes
from fd2avid.privacy.recognition import FLAG

_FOR_A_WARNING = Wording(
    "But a package is written only if it has no warning. So correct your own file, or else the study file, where "
    "descriptions and notations stand under [[data_set]].",
    "Men en pakke skrives kun, hvis den ingen advarsler har. Ret derfor din egen fil eller studiefilen, hvor "
    "beskrivelser og notationer står under [[data_set]].",
)
_FOR_A_WARNING_ON_THE_ARCHIVE_INDEX = Wording(
    "But a package is written only if it has no warning. So correct the element under [archive] in the study file.",
    "Men en pakke skrives kun, hvis den ingen advarsler har. Ret derfor elementet under [archive] i studiefilen.",
)
_OR_ACCEPT = Wording(
    'If {condition}, write this at the top of the study file: accept = ["{rule}"]',
    'Hvis {condition}, så skriv dette øverst i studiefilen: accept = ["{rule}"]',
)
_ASK_THE_CASEWORKER = Wording(
    "The file is the caseworker's, so ask the caseworker for a corrected one.",
    "Filen er sagsbehandlerens, så bed sagsbehandleren om en rettet udgave.",
)
_CPR_NUMBERS_DENIED_BY_THE_CASEWORKER = Wording(
    "The variable's values in {source} look like CPR numbers, but cprNum is false here. Access to the data depends on "
    "it. If they are CPR numbers, ask the caseworker for a corrected file.",
    "Variablens værdier i {source} ligner CPR-numre, men cprNum er false her. Adgangen til data afhænger af det. Hvis "
    "det er CPR-numre, så bed sagsbehandleren om en rettet fil.",
)
_IN_PLACE_OF = {
    rules.REPEATED_KEY: Wording(
        "The key '{value}' is already used on line {first}. A key must be unique. Correct the rows, or change 'key' "
        "in the study file. Without it, the archive numbers the rows.",
        "Nøglen '{value}' er allerede brugt i linje {first}. En nøgle skal være unik. Ret rækkerne, eller ændr "
        "'key' i studiefilen. Uden den nummererer arkivet rækkerne.",
    ),
    rules.MISSING_KEY: Wording(
        "The row has no value in its key. Fill it in, or change 'key' in the study file.",
        "Rækken har ingen værdi i sin nøgle. Udfyld den, eller ændr 'key' i studiefilen.",
    ),
    rules.EMPTY_ROWS_AT_END: Wording(
        "The last rows have no values, and so no key. Remove them.",
        "De sidste rækker har ingen værdier og derfor ingen nøgle. Fjern dem.",
    ),
    rules.REFERENCE_WITH_ORPHANS: Wording(
        "No row in '{table}' has the key '{value}'. Correct the value, add the row, or remove the reference from "
        "'references' in the study file.",
        "Ingen række i '{table}' har nøglen '{value}'. Ret værdien, tilføj rækken, eller fjern referencen fra "
        "'references' i studiefilen.",
    ),
    rules.REFERENCE_TO_NON_KEY: Wording(
        "The reference does not point at the key of '{table}'. In the study file, make its 'key' that of '{table}'.",
        "Referencen peger ikke på nøglen i '{table}'. Giv den samme 'key' som '{table}' i studiefilen.",
    ),
    rules.REFERENCE_TURNED: Wording(
        "The reference goes the wrong way. In the study file, move it to '{table}', and let it point at this key.",
        "Referencen går den forkerte vej. Flyt den til '{table}' i studiefilen, og lad den pege på denne nøgle.",
    ),
    rules.REFERENCE_TYPES_DIFFER: Wording(
        "This variable is {notation}, but '{name}' in '{table}' is {other}. Give them the same type under "
        "'notations' in the study file.",
        "Denne variabel er {notation}, men '{name}' i '{table}' er {other}. Giv dem samme datatype under 'notations' i "
        "studiefilen.",
    ),
    rules.REPLACEMENT_CHARACTER: Wording(
        "'{value}' holds U+FFFD, which shows that a letter has been lost. Put the right one in its place in your file.",
        "'{value}' indeholder U+FFFD, som viser, at et bogstav er gået tabt. Skriv det rigtige bogstav i din fil.",
    ),
    rules.REPEATED_HEADER: Wording(
        "This row repeats the names of the columns, as where two files have been joined. Remove it.",
        "Denne række gentager kolonnernes navne, som når to filer er sat sammen. Fjern den.",
    ),
    rules.UNDECLARED_CPR_NUMBERS: Wording(
        "The values look like CPR numbers. If they are, set cprNum = true under [archive] in the study file, since "
        "access to the data depends on it.",
        "Værdierne ligner CPR-numre. Hvis de er det, så sæt cprNum = true under [archive] i studiefilen, da adgangen "
        "til data afhænger af det.",
    ),
    rules.INPUT_CHANGED: Wording(
        "The file changed while it was being read. Close the program that writes to it, and run again.",
        "Filen blev ændret, mens den blev læst. Luk det program, der skriver til den, og kør igen.",
    ),
}
_BY_RULE_NAME = {rule.name: wording for rule, wording in _IN_PLACE_OF.items()}
_NOT_FOR_THE_RESEARCHER = {
    rule.name
    for rule in (
        # These are about this machine's schemas, of which an FD has none.
        *(rules.STAND_IN_SCHEMAS, rules.UNKNOWN_SCHEMA),
        # These say how the AVID will be laid out.
        *(rules.SCALE, rules.CONTINUOUS_SCALE, rules.MEASUREMENT, rules.EMPTY_RECORDS_AT_END),
        rules.BLANK_LINE_AS_RECORD,  # It was said of the source, if that had any.
        *(rules.REFERENCE_WIDTHS_DIFFER, rules.TIFF_PRIVATE_TAGS, rules.TIFF_RESOLUTION),
    )
}
_ON_WHAT_IS_ABSENT = {
    rule.name for rule in (rules.MISSING_INDEX, rules.DOCUMENT_NOT_INDEXED, rules.DOCUMENT_MISSING, rules.NO_RECORDS)
}
_IT_IS_RIGHT = Wording("it is right as it is", "det er rigtigt, som det er")
_IT_CANNOT_BE_MENDED = Wording("it cannot be mended", "det ikke kan rettes")
_WHEN_TO_ACCEPT = {
    rules.UNDECLARED_CPR_NUMBERS: Wording("they are not CPR numbers", "det ikke er CPR-numre"),
    rules.OLDER_VIDEO_CODING: Wording("the archive agrees", "arkivet er indforstået"),
    rules.ROUNDED_BY_A_SPREADSHEET: _IT_IS_RIGHT,
    rules.REPEATED_HEADER: _IT_IS_RIGHT,
    rules.LETTERS_IN_A_NUMBER: _IT_IS_RIGHT,
    rules.SPECIAL_CODE_IN_A_KEY: _IT_IS_RIGHT,
    rules.TIFF_UNLINKED_PAGE: _IT_IS_RIGHT,
    rules.REPLACEMENT_CHARACTER: _IT_CANNOT_BE_MENDED,
    rules.REFERENCE_WITH_ORPHANS: _IT_CANNOT_BE_MENDED,
    rules.REFERENCE_WITH_CODES: _IT_CANNOT_BE_MENDED,
    rules.BOTH_KINDS_OF_MISSING_CODE: _IT_CANNOT_BE_MENDED,
    rules.SPECIAL_CODE_NOT_LISTED: _IT_CANNOT_BE_MENDED,
}
"""The warnings whose errors propose `accept`. Any other is as easily mended as accepted."""


def report_check(
    checked: Result,
    study: StudyFile,
    data_sets: Sequence[PackedDataSet],
    documents: Mapping[str, NamedFile],
    findings: Findings,
) -> None:
    """Report what `check` found in the staged package.

    A warning becomes an error, unless it is accepted, or is on a file of the caseworker's. After earlier errors the
    package is not whole. Then only the parts that were written are reported on.
    """
    is_whole = not findings.faults
    given = {path_in_package(kind): index.content for kind, index in study.indices.items()}
    for finding in checked.findings:
        if finding.rule in _NOT_FOR_THE_RESEARCHER or (finding.rule in _ON_WHAT_IS_ABSENT and not is_whole):
            continue
        finding = replace(finding, settled_by=None)  # That advice is for whoever converts the package.
        if findings.hide_values:
            finding = without_codes(finding)
        if index := given.get(finding.file or ""):
            findings.extend([_in_a_given_index(finding, index, findings.strict)])
        elif placed := _in_its_source(finding, study, data_sets, documents):
            findings.extend([_with_remedy(placed, study)])
        elif is_whole:
            findings.extend([_with_remedy(_at(finding, study.place.file), study)])


def for_the_researcher(finding: Finding, general_remedy: Wording = _FOR_A_WARNING) -> Finding:
    """The finding with the researcher's remedy. A warning becomes an error."""
    if own := _BY_RULE_NAME.get(finding.rule):
        value = finding.examples[0].value if finding.examples else None
        return _as_error(finding, own.filled(value=value or HIDDEN, **finding.details))
    if finding.severity == "warning":
        return _as_error(finding, wording_of(finding).followed_by(general_remedy))
    return finding


def _with_remedy(finding: Finding, study: StudyFile) -> Finding:
    if is_accepted(study, finding):
        return finding  # Its own words say what a conversion will make of it.
    given = study.indices.get("archive")
    if finding.rule == rules.UNDECLARED_CPR_NUMBERS.name and given and given.content:
        return _at_the_cpr_flag(finding, given.content)
    is_on_an_answer = finding.file == study.place.file and not given
    return for_the_researcher(finding, _FOR_A_WARNING_ON_THE_ARCHIVE_INDEX if is_on_an_answer else _FOR_A_WARNING)


def _as_error(finding: Finding, wording: Wording) -> Finding:
    if condition := _WHEN_TO_ACCEPT.get(CATALOGUE[finding.rule]):
        wording = wording.followed_by(_OR_ACCEPT.filled(condition=condition, rule=finding.rule))
    return RewordedFinding(**{**vars(finding), "severity": "error"}, wording=wording)


def _in_a_given_index(finding: Finding, index: IndexFile, strict: bool) -> Finding:
    """The finding in the caseworker's own file, whose lines differ from the copy's if 5.D had that spelt anew."""
    in_copy = xmlfiles.parse(index.data, index.path).iter()
    lines = {copied.sourceline: own.sourceline for copied, own in zip(in_copy, index.root.iter(), strict=True)}
    examples = tuple(Example(lines.get(line, line), value) for line, value in finding.examples)
    line = lines.get(finding.line, finding.line)
    finding = replace(finding, file=visible(index.path), line=line, examples=examples)
    if finding.severity == "note":
        return finding
    if strict:
        finding = replace(finding, severity="error")
    return RewordedFinding(**vars(finding), wording=wording_of(finding).followed_by(_ASK_THE_CASEWORKER))


def _at_the_cpr_flag(finding: Finding, index: IndexFile) -> Finding:
    """The finding on a variable with CPR numbers, moved to where the caseworker's file denies them."""
    line = xmlfiles.children(index.root, FLAG)[0].sourceline
    details = {"source": finding.file or ""}
    finding = replace(finding, file=visible(index.path), line=line, examples=(Example(line, None),), details=details)
    return _as_error(finding, _CPR_NUMBERS_DENIED_BY_THE_CASEWORKER.filled(**details))


def _in_its_source(
    finding: Finding, study: StudyFile, data_sets: Sequence[PackedDataSet], documents: Mapping[str, NamedFile]
) -> Finding | None:
    """The finding, moved to the researcher's file. None if it is about no single file that was written."""
    path = finding.file or ""
    if path.startswith("Indices/"):
        return _in_the_study_file(finding, study)
    for data_set in data_sets:
        if path.startswith(f"{data_set.stem}."):
            return _in_a_data_set(finding, data_set)
    document = documents.get(path.rpartition("/")[0])
    return _at(finding, document.name) if document else None


def _in_the_study_file(finding: Finding, study: StudyFile) -> Finding:
    words = re.findall(r"\w+", " ".join(finding.details.values()))
    element = next((word for word in words if word in ELEMENTS), None)
    line = study.place.at(element).start if element and finding.file == path_in_package("archive") else None
    return replace(_at(finding, study.place.file), line=line)


def _in_a_data_set(finding: Finding, data_set: PackedDataSet) -> Finding:
    source_names = {name: each.source.name for name, each in zip(data_set.names, data_set.variables, strict=True)}
    if finding.variable:  # A key's finding names several.
        variable = re.sub(r'"?\w+"?', lambda name: source_names.get(sql.bare(name[0]), name[0]), finding.variable)
        finding = replace(finding, variable=visible(variable))
    if finding.file != f"{data_set.stem}.csv":
        return _at(finding, data_set.file)

    examples = tuple(Example(line and data_set.spool.source_line(line), value) for line, value in finding.examples)
    details = dict(finding.details)
    if finding.rule == rules.REPEATED_KEY.name:
        details["first"] = str(data_set.spool.source_line(int(details["first"])))
    line = examples[0].line if examples else None
    return replace(finding, file=visible(data_set.file), line=line, examples=examples, details=details)


def _at(finding: Finding, file: str) -> Finding:
    """The finding in another file, where its lines mean nothing."""
    examples = tuple(Example(None, value) for _, value in finding.examples if value is not None)
    return replace(finding, file=visible(file), line=None, examples=examples)
