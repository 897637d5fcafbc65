"""What to tell a researcher of a finding that has words for the archivist, who has the package and other options."""

from fd2avid.findings import rules
from fd2avid.findings.finding import HIDDEN, Finding, RewordedFinding
from fd2avid.findings.wording import Wording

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
