"""The words around the findings, in both languages. The findings' own texts are with their rules."""

from typing import NamedTuple


class Phrase(NamedTuple):
    en: str
    da: str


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
    "times": Phrase("times", "gange"),
    "also": Phrase("also", "også"),
    "more": Phrase("more like this; see them with --all", "flere af samme slags; se dem med --all"),
    "more notes": Phrase("notes are not shown; see them with --all", "bemærkninger vises ikke; se dem med --all"),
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
    "What": Phrase("What is wrong, and what to do", "Hvad er galt, og hvad kan gøres"),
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
    "key": Phrase("key", "nøgle"),
    "No findings": Phrase("No findings.", "Ingen fund."),
    "The package as a whole": Phrase("The package as a whole", "Pakken som helhed"),
    "more tables": Phrase("further tables are not drawn", "yderligere tabeller er ikke tegnet"),
    "Made by": Phrase("Made by", "Dannet af"),
}
"""By the key that `Words` is called with."""
