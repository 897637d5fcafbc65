"""The words around the rules in `fd2avid rules`, in both languages."""

INTRODUCTION = {
    "en": """# Rules

Generated from the catalogue by `fd2avid rules --markdown`. `fd2avid rules --lang da` gives the Danish texts.
[Terms](terms.md) explains the archive's words.

Clauses are those of Executive Order 128. A word in ‹angle brackets› is filled in by the finding. An *error* refuses
the package, a *warning* does so only with `--strict`, and a *note* never does. Where `validate` reports a rule under
another clause, as an error, that clause follows the slash. What no rule checks is listed for [an FD](coverage.md) and
for [an AVID](coverage-of-avids.md).
""",
    "da": """# Regler

Dannet ud fra kataloget med `fd2avid rules --markdown --lang da`.

Punkterne er dem i bekendtgørelse 128. Et ord i ‹vinkler› udfyldes af fundet. En *fejl* afviser pakken, en *advarsel*
gør det kun med `--strict`, og en *bemærkning* gør det aldrig. Hvor `validate` melder en regel som fejl under et andet
punkt, står det punkt efter skråstregen.
""",
}
TABLE_HEADING = {"en": "| Rule | Clause | Severity | Message |", "da": "| Regel | Punkt | Alvor | Besked |"}
DANISH_TOPICS = {
    "Folders and files of an FD": "Mapper og filer i en afleveringspakke",
    "The inbox and the output folder of a batch": "Indbakken og uddatamappen i en batch",
    "Index files": "Indeksfiler",
    "Context documents, and the files of any document": "Kontekstdokumenter og filerne i ethvert dokument",
    "Encodings and characters": "Tegnsæt og tegn",
    "The metadata file": "Metadatafilen",
    "Code lists and missing-value codes": "Kodelister og koder for manglende værdier",
    "The data file": "Datafilen",
    "Values": "Værdier",
    "Keys and references": "Nøgler og referencer",
    "Personal data": "Personoplysninger",
    "Decisions": "Beslutninger",
    "Schemas, media and verification": "Skemaer, medier og verifikation",
    "Media, folders and files of an AVID": "Medier, mapper og filer i en arkiveringsversion",
    "The tables as tableIndex.xml and researchIndex.xml describe them": "Tabellerne, som indeksfilerne beskriver dem",
    "The views of an AVID": "Views i en arkiveringsversion",
    "The table files of an AVID": "Tabelfilerne i en arkiveringsversion",
    "The folder Documents of an AVID, and docIndex.xml": "Mappen Documents og docIndex.xml",
    "Differences between two AVIDs": "Forskelle mellem to arkiveringsversioner",
    "Exports": "Eksport",
    "The codebook": "Kodebogen",
    "Packing: the study file, and the files that it names": "Pakning: studiefilen og de filer, den nævner",
    "Packing: SPSS, Stata and SAS files": "Pakning: filer fra SPSS, Stata og SAS",
    "Packing: workbooks": "Pakning: regneark",
    "Packing: documents": "Pakning: dokumenter",
    "Packing: what becomes of a variable": "Pakning: hvad der sker med en variabel",
}
"""By the docstring of each module of rules."""
DANISH_BLANKS = {
    "value": "værdi",
    "values": "værdier",
    "name": "navn",
    "names": "navne",
    "table": "tabel",
    "tables": "tabeller",
    "columns": "kolonner",
    "key": "nøgle",
    "reason": "årsag",
    "limit": "grænse",
    "count": "antal",
    "number": "nummer",
    "page": "side",
    "expected": "forventet",
    "actual": "faktisk",
    "found": "fundet",
    "code": "kode",
    "codes": "koder",
    "encoding": "tegnsæt",
    "extension": "endelse",
    "character": "tegn",
    "folder": "mappe",
    "path": "sti",
    "id": "ID",
    "type": "type",
    "notation": "notation",
    "element": "element",
    "tag": "etiket",
}
"""What stands for the usual blanks of a rule's text. Any other is shown as `…`."""
