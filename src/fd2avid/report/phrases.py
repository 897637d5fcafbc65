"""The words around the findings, in both languages. The findings' own texts are with their rules."""

from typing import NamedTuple


class Phrase(NamedTuple):
    en: str
    da: str


SORTS_OF_CHANGE = ("Normalised", "Trimmed", "Repaired")
"""Each has a phrase, and one that ends in `means` and explains it."""

PHRASES = {
    # The severities, and what else is counted. The key of a plural ends in `s`.
    "error": Phrase("error", "fejl"),
    "errors": Phrase("errors", "fejl"),
    "warning": Phrase("warning", "advarsel"),
    "warnings": Phrase("warnings", "advarsler"),
    "note": Phrase("note", "bemærkning"),
    "notes": Phrase("notes", "bemærkninger"),
    "difference": Phrase("difference", "forskel"),
    "differences": Phrase("differences", "forskelle"),
    # The verdicts: a verb, and how it went.
    "wrong kind": Phrase("This is for another command", "Dette hører til en anden kommando"),
    "convert ok": Phrase("Converted", "Konverteret"),
    "convert failed": Phrase("Refused. Nothing was written", "Afvist. Intet er skrevet"),
    "convert differs": Phrase("Converted, but not as expected", "Konverteret, men ikke som forventet"),
    "check ok": Phrase("The package can be converted", "Pakken kan konverteres"),
    "check failed": Phrase("The package cannot be converted", "Pakken kan ikke konverteres"),
    "validate ok": Phrase("The AVID is valid", "Arkiveringsversionen er gyldig"),
    "validate partial": Phrase("No error in what was examined", "Ingen fejl i det undersøgte"),
    "validate stand-ins": Phrase(
        "No error, but the archive will not accept stand-in schemas",
        "Ingen fejl, men arkivet godtager ikke erstatningsskemaer",
    ),
    "validate failed": Phrase("The AVID is not valid", "Arkiveringsversionen er ikke gyldig"),
    "compare ok": Phrase("The two are the same", "De to er ens"),
    "compare differs": Phrase("The two differ", "De to er forskellige"),
    "compare failed": Phrase("The two could not be compared in full", "De to kunne ikke sammenlignes fuldt ud"),
    "export ok": Phrase("Exported", "Eksporteret"),
    "export failed": Phrase("Refused. Nothing was written", "Afvist. Intet er skrevet"),
    "pack ok": Phrase("Packed", "Pakket"),
    "pack failed": Phrase("Refused. Nothing was written", "Afvist. Intet er skrevet"),
    "batch ok": Phrase("Every package has its AVID", "Alle pakker har deres arkiveringsversion"),
    "batch failed": Phrase("Some packages need attention", "Nogle pakker kræver opmærksomhed"),
    # What became of a package in a batch, and of its AVID.
    "converted": Phrase("converted", "konverteret"),
    "skipped": Phrase("skipped", "sprunget over"),
    "refused": Phrase("refused", "afvist"),
    "failed": Phrase("failed", "mislykket"),
    "new": Phrase("new", "ny"),
    "changed": Phrase("changed", "ændret"),
    "unchanged": Phrase("unchanged", "uændret"),
    # Words within a line, and headings.
    "line": Phrase("line", "linje"),
    "row": Phrase("row", "række"),
    "time": Phrase("time", "gang"),
    "and more": Phrase("and {count} more", "og {count} til"),
    "likewise": Phrase(
        "Likewise {names} ({count} more; see them with --all)",
        "Det samme gælder {names} ({count} til; se dem med --all)",
    ),
    "times": Phrase("times", "gange"),
    "also": Phrase("also", "også"),
    "more": Phrase("more like this; see them with --all", "flere af samme slags; se dem med --all"),
    "more notes": Phrase("Notes with statistics, which --all shows", "Bemærkninger med statistik, som --all viser"),
    "code tables": Phrase("code tables", "kodetabeller"),
    "Code tables": Phrase("Code tables", "Kodetabeller"),
    "Package": Phrase("Package", "Pakke"),
    "Packages": Phrase("Packages", "Pakker"),
    "Not taken": Phrase("Not taken", "Ikke medtaget"),
    "Status": Phrase("Status", "Status"),
    "Input": Phrase("Input", "Inddata"),
    "Output": Phrase("Output", "Uddata"),
    "Receipt": Phrase("Receipt", "Kvittering"),
    "Draft": Phrase("Draft of decisions", "Udkast til beslutninger"),
    "Table": Phrase("Table", "Tabel"),
    "Tables": Phrase("Tables", "Tabeller"),
    "Rows": Phrase("Rows", "Rækker"),
    "Column": Phrase("Column", "Kolonne"),
    "Columns": Phrase("Columns", "Kolonner"),
    "Findings": Phrase("Findings", "Fund"),
    "Differences": Phrase("Differences", "Forskelle"),
    "Relations": Phrase("Relations", "Relationer"),
    "Clause": Phrase("Clause", "Punkt"),
    "Where": Phrase("Where", "Hvor"),
    "What is wrong": Phrase("What is wrong, and what to do", "Hvad er galt, og hvad kan gøres"),
    "What was decided": Phrase("What was decided", "Hvad er besluttet"),
    "Notes": Phrase("Notes", "Bemærkninger"),
    "Notes mean": Phrase(
        "A note is no fault. It says what was seen, or what is done.",
        "En bemærkning er ikke en fejl. Den fortæller, hvad der er set, eller hvad der gøres.",
    ),
    "Statistics": Phrase("Statistics", "Statistik"),
    "Contents": Phrase("Contents", "Indhold"),
    "Data sets": Phrase("Data sets", "Datasæt"),
    "Note": Phrase("Note", "Bemærkning"),
    "Each fault": Phrase("Each error and warning, with its file and line", "Hver fejl og advarsel med fil og linje"),
    "Each note": Phrase("Each note, with its file and line", "Hver bemærkning med fil og linje"),
    "Each difference": Phrase("Each difference", "Hver forskel"),
    "Could not be run": Phrase(
        "These could not be run. The list of packages says why.",
        "Disse kunne ikke køres. Listen over pakker fortæller hvorfor.",
    ),
    "Other examples": Phrase("Other examples", "Andre eksempler"),
    "in the lists below": Phrase("and {count} more, in the lists below", "og {count} til, i listerne nedenfor"),
    "Count": Phrase("Count", "Antal"),
    "Expected": Phrase("Expected", "Forventet"),
    "Actual": Phrase("Actual", "Faktisk"),
    "Notation": Phrase("Notation", "Notation"),
    "SQL type": Phrase("SQL type", "SQL-type"),
    "Missing values": Phrase("Missing values", "Manglende værdier"),
    "Changes": Phrase("Changes", "Ændringer"),
    "Description": Phrase("Description", "Beskrivelse"),
    "Normalised": Phrase("Normalised", "Normaliseret"),
    "Trimmed": Phrase("Trimmed", "Renset"),
    "Repaired": Phrase("Repaired", "Repareret"),
    "Normalised means": Phrase(
        "legal, but spelt otherwise in an AVID, as 12,50 becomes 12.50.",
        "gyldige, men skrives anderledes i arkivet, fx 12,50 som 12.50.",
    ),
    "Trimmed means": Phrase("spaces around the value are taken off.", "mellemrum før og efter værdien fjernes."),
    "Repaired means": Phrase(
        "against the rules, and changed as a warning says.",
        "i strid med reglerne og ændres, som en advarsel fortæller.",
    ),
    "key": Phrase("key", "nøgle"),
    "No findings": Phrase("No findings.", "Ingen fund."),
    "The package as a whole": Phrase("The package as a whole", "Pakken som helhed"),
    "more tables": Phrase("further tables are not drawn", "yderligere tabeller er ikke tegnet"),
    "no rule": Phrase(
        "No rule checks {clause}: it asks for what a program cannot judge.\n"
        "docs/coverage.md and docs/coverage-of-avids.md say why.",
        "Ingen regel kontrollerer {clause}: det kræver noget, et program ikke kan bedømme.\n"
        "Se hvorfor i docs/coverage.md og docs/coverage-of-avids.md.",
    ),
    "is HTML": Phrase(
        "The report {path} is an HTML page, whatever its name says. To open it, make the name end in .html. "
        "A browser can then save it as PDF.",
        "Rapporten {path} er en HTML-side uanset navnet. Lad navnet ende på .html for at åbne den. "
        "En browser kan derefter gemme den som PDF.",
    ),
    "Imported": Phrase("Imported: the {kind} set, in {origin}", "Importeret: {kind}, i {origin}"),
    "In use": Phrase("In use: the {kind} set, in {origin}", "I brug: {kind}, i {origin}"),
    "official": Phrase("official", "de officielle skemaer"),
    "stand-in": Phrase("stand-in", "erstatningsskemaerne"),
    "unknown": Phrase("unknown", "ukendte skemaer"),
    "interrupted": Phrase(
        "interrupted. Nothing is left half written; run the command again to finish.",
        "afbrudt. Intet er efterladt halvt skrevet; kør kommandoen igen for at gøre det færdigt.",
    ),
    "internal error": Phrase(
        "internal error ({name}). Set FD2AVID_DEBUG=1 to see where.",
        "intern fejl ({name}). Sæt FD2AVID_DEBUG=1 for at se hvor.",
    ),
    "Made by": Phrase("Made by", "Dannet af"),
}
"""By the key that `Words` is called with."""
