"""What `check` finds in the staged package, told by the researcher's own files, variables and rows.

Many rules have words for the archivist, who has the package and other options. Here they get words for the researcher.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import HIDDEN, Example, Finding, RewordedFinding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import Result
from fd2avid.findings.wording import Wording
from fd2avid.model.arguments import NamedFile
from fd2avid.order import sql
from fd2avid.order.archive_index import ELEMENTS
from fd2avid.packing.metadata import PackedDataSet
from fd2avid.packing.study.study_file import StudyFile
from fd2avid.privacy.hiding import without_codes

_FOR_A_WARNING = Wording(
    "But a package is written only if it has no warning. So correct your own file, or else the study file, where "
    "the elements of archiveIndex.xml stand under [archive], and descriptions and notations under [[data_set]].",
    "Men en pakke skrives kun, hvis den ingen advarsler har. Ret derfor din egen fil eller studiefilen, hvor "
    "elementerne i archiveIndex.xml står under [archive], og beskrivelser og notationer under [[data_set]].",
)
_IN_PLACE_OF = {
    rules.REPEATED_KEY: Wording(
        "The key '{value}' is already used on line {first}. A key must be unique. Correct the rows, or change 'key' "
        "in the study file. Without it, the archive numbers the rows.",
        "Nøglen '{value}' er allerede brugt på linje {first}. En nøgle skal være entydig. Ret rækkerne, eller ændr "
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
        "Denne variabel er {notation}, men '{name}' i '{table}' er {other}. Giv dem samme type under 'notations' i "
        "studiefilen.",
    ),
    rules.REPLACEMENT_CHARACTER: Wording(
        "'{value}' holds U+FFFD, which shows that a letter has been lost. Put the right one in its place in your file.",
        "'{value}' indeholder U+FFFD, som viser, at et bogstav er gået tabt. Sæt det rigtige i stedet i din fil.",
    ),
    rules.REPEATED_HEADER: Wording(
        "This row repeats the names of the columns, as where two files have been joined. Remove it.",
        "Denne række gentager kolonnernes navne, som når to filer er sat sammen. Fjern den.",
    ),
    rules.UNDECLARED_CPR_NUMBERS: Wording(
        "The values look like CPR numbers. If they are, set cprNum = true under [archive] in the study file, since "
        "access to the data depends on it. If they are not, ask the archive.",
        "Værdierne ligner CPR-numre. Hvis de er det, så sæt cprNum = true under [archive] i studiefilen, da adgangen "
        "til data afhænger af det. Hvis de ikke er, så spørg arkivet.",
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
_ARCHIVE_INDEX = "Indices/archiveIndex.xml"


def report_check(
    checked: Result,
    study: StudyFile,
    data_sets: Sequence[PackedDataSet],
    documents: Mapping[str, NamedFile],
    findings: Findings,
) -> None:
    """Report what `check` found in the staged package. Each warning becomes an error.

    After earlier errors the package is not whole. Then only the parts that were written are reported on.
    """
    is_whole = not findings.faults
    for finding in checked.findings:
        if finding.rule in _NOT_FOR_THE_RESEARCHER:
            continue
        finding = replace(finding, settled_by=None)  # That advice is for whoever converts the package.
        if findings.hide_values:
            finding = without_codes(finding)
        placed = _in_its_source(finding, study, data_sets, documents)
        if is_whole or (placed and finding.rule not in _ON_WHAT_IS_ABSENT):
            findings.extend([for_the_researcher(placed or _at(finding, study.place.file))])


def for_the_researcher(finding: Finding) -> Finding:
    """The finding with the researcher's remedy. A warning becomes an error."""
    if own := _BY_RULE_NAME.get(finding.rule):
        value = finding.examples[0].value if finding.examples else None
        wording = own.filled(value=value or HIDDEN, **finding.details)
    elif finding.severity == "warning":
        wording = Wording(finding.text("en"), finding.text("da")).followed_by(_FOR_A_WARNING)
    else:
        return finding
    return RewordedFinding(**{**vars(finding), "severity": "error"}, wording=wording)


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
    line = study.place.at(element).start if element and finding.file == _ARCHIVE_INDEX else None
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
