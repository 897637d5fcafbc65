"""What the terminal and the page both say of a result, in both languages. The findings' texts are with their rules."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.finding import Finding, has_error
from fd2avid.findings.results import BatchItem, BatchResult, Difference, Result
from fd2avid.findings.rules import CATALOGUE, COULD_BE_SETTLED
from fd2avid.findings.wording import Language, Wording

SORTS_OF_CHANGE = ("Normalised", "Trimmed", "Repaired")
"""The keys of the three ways in which a value can change. With ` means` added, each is the key of its explanation."""

PHRASES = {
    # The severities, and what else is counted. The key of a plural ends in `s`.
    "error": Wording("error", "fejl"),
    "errors": Wording("errors", "fejl"),
    "warning": Wording("warning", "advarsel"),
    "warnings": Wording("warnings", "advarsler"),
    "note": Wording("note", "bemærkning"),
    "notes": Wording("notes", "bemærkninger"),
    "difference": Wording("difference", "forskel"),
    "differences": Wording("differences", "forskelle"),
    "cell": Wording("cell", "celle"),
    "cells": Wording("cells", "celler"),
    "row": Wording("row", "række"),
    "rows": Wording("rows", "rækker"),
    "column": Wording("column", "kolonne"),
    "columns": Wording("columns", "kolonner"),
    "table": Wording("table", "tabel"),
    "tables": Wording("tables", "tabeller"),
    "place": Wording("place", "sted"),
    "places": Wording("places", "steder"),
    "file": Wording("file", "fil"),
    "files": Wording("files", "filer"),
    "package": Wording("package", "pakke"),
    "packages": Wording("packages", "pakker"),
    "AVID": Wording("AVID", "arkiveringsversion"),
    "AVIDs": Wording("AVIDs", "arkiveringsversioner"),
    "expected AVID": Wording("expected AVID", "forventet arkiveringsversion"),
    "expected AVIDs": Wording("expected AVIDs", "forventede arkiveringsversioner"),
    "time": Wording("time", "gang"),
    "times": Wording("times", "gange"),
    # The verdicts: a verb, and how it went.
    "wrong kind": Wording("This is for another command", "Dette hører til en anden kommando"),
    "convert ok": Wording("Converted", "Konverteret"),
    "convert failed": Wording("Refused. Nothing was written", "Afvist. Intet er skrevet"),
    "convert differs": Wording("Converted, but not as expected", "Konverteret, men ikke som forventet"),
    "convert as expected": Wording("Converted, and as expected", "Konverteret, og som forventet"),
    "convert partial": Wording("Converted, but not compared in full", "Konverteret, men ikke sammenlignet fuldt ud"),
    "check ok": Wording("The package can be converted", "Pakken kan konverteres"),
    "check failed": Wording("The package cannot be converted", "Pakken kan ikke konverteres"),
    "validate ok": Wording("The AVID is valid", "Arkiveringsversionen er gyldig"),
    "validate partial": Wording("No error in what was examined", "Ingen fejl i det undersøgte"),
    "validate stand-ins": Wording(
        "No error, but the archive will not accept stand-in schemas",
        "Ingen fejl, men arkivet godtager ikke erstatningsskemaer",
    ),
    "validate failed": Wording("The AVID is not valid", "Arkiveringsversionen er ikke gyldig"),
    "compare ok": Wording("The two are the same", "De to er ens"),
    "compare differs": Wording("The two differ", "De to er forskellige"),
    "compare failed": Wording("The two could not be compared in full", "De to kunne ikke sammenlignes fuldt ud"),
    "export ok": Wording("Exported", "Eksporteret"),
    "export failed": Wording("Refused. Nothing was written", "Afvist. Intet er skrevet"),
    "pack ok": Wording("Packed", "Pakket"),
    "pack failed": Wording("Refused. Nothing was written", "Afvist. Intet er skrevet"),
    "batch ok": Wording("Every package has its AVID", "Alle pakker har deres arkiveringsversion"),
    "batch failed": Wording("Some packages need attention", "Nogle pakker skal ses efter"),
    "audit ok": Wording("Every AVID is intact", "Alle arkiveringsversioner er intakte"),
    "audit failed": Wording("The holdings need attention", "Beholdningen skal ses efter"),
    # What an audit says of an AVID. A key that starts with `several` is for a count other than 1.
    "intact": Wording("intact", "intakt"),
    "several intact": Wording("intact", "intakte"),
    "damaged": Wording("damaged", "beskadiget"),
    "several damaged": Wording("damaged", "beskadigede"),
    "rewritten": Wording("rewritten", "omskrevet"),
    "several rewritten": Wording("rewritten", "omskrevne"),
    "missing": Wording("missing", "mangler"),
    "invalid": Wording("invalid", "ugyldig"),
    "several invalid": Wording("invalid", "ugyldige"),
    "intact means": Wording(
        "Every file has the MD5 that fileIndex.xml gives, and none is missing or unlisted.",
        "Alle filer har den MD5-sum, som fileIndex.xml angiver, og ingen mangler eller er kommet til.",
    ),
    "damaged means": Wording(
        "A file or a medium is altered, missing, unlisted or unreadable, or the receipt cannot be read.",
        "En fil eller et medie er ændret, mangler, er kommet til eller kan ikke læses, eller kvitteringen er ulæselig.",
    ),
    "rewritten means": Wording(
        "The files agree with fileIndex.xml, but that is not the one that the receipt records.",
        "Filerne stemmer med fileIndex.xml, men den er ikke den samme, som kvitteringen angiver.",
    ),
    "missing means": Wording("There is a receipt, and no AVID.", "Der er en kvittering, men ingen arkiveringsversion."),
    "invalid means": Wording(
        "The AVID is as it was stored, but has an error.",
        "Arkiveringsversionen er, som den blev gemt, men har en fejl.",
    ),
    "failed means": Wording(
        "The audit could not be run, which says nothing of the AVID.",
        "Kontrollen kunne ikke køres, hvilket intet siger om arkiveringsversionen.",
    ),
    # What became of a package in a batch, and of its AVID.
    "converted": Wording("converted", "konverteret"),
    "skipped": Wording("skipped", "sprunget over"),
    "refused": Wording("refused", "afvist"),
    "failed": Wording("failed", "mislykket"),
    "new": Wording("new", "ny"),
    "changed": Wording("changed", "ændret"),
    "unchanged": Wording("unchanged", "uændret"),
    # Words within a line, and headings.
    "line": Wording("line", "linje"),
    "and more": Wording("and {count} more", "og {count} til"),
    "likewise": Wording(
        "Likewise {names} ({count} more; see them with --all)",
        "Det samme gælder {names} ({count} til; se dem med --all)",
    ),
    "For example": Wording("For example, {name}", "For eksempel {name}"),
    "partly settled": Wording(
        "A decision ({action}) can settle some of this: see 'fd2avid check --draft-decisions'.",
        "En beslutning ({action}) kan afgøre noget af dette: se 'fd2avid check --draft-decisions'.",
    ),
    "also": Wording("also", "også"),
    "more": Wording("more like this; see them with --all", "flere af samme slags; se dem med --all"),
    "more notes": Wording("Notes with statistics, which --all shows", "Bemærkninger med statistik, som --all viser"),
    "code tables": Wording("code tables", "kodetabeller"),
    "Code tables": Wording("Code tables", "Kodetabeller"),
    "Package": Wording("Package", "Pakke"),
    "Packages": Wording("Packages", "Pakker"),
    "Not taken": Wording("Not taken", "Ikke medtaget"),
    "Not made": Wording("Expected, but not made", "Forventet, men ikke dannet"),
    "Not run": Wording("The package could not be run", "Pakken kunne ikke køres"),
    "Holdings": Wording("Holdings", "Beholdning"),
    "Study": Wording("Study", "Undersøgelse"),
    "Period": Wording("Period", "Periode"),
    "Size": Wording("Size", "Størrelse"),
    "Access": Wording("Access", "Adgang"),
    "no flags": Wording("No flags", "Ingen markeringer"),
    "no receipt": Wording("no receipt", "ingen kvittering"),
    "more intact": Wording("more, which are intact; see them with --all", "til, som er intakte; se dem med --all"),
    "Status": Wording("Status", "Status"),
    "Input": Wording("Input", "Inddata"),
    "Output": Wording("Output", "Uddata"),
    "Receipt": Wording("Receipt", "Kvittering"),
    "Draft": Wording("Draft of decisions", "Udkast til beslutninger"),
    "Table": Wording("Table", "Tabel"),
    "Tables": Wording("Tables", "Tabeller"),
    "Rows": Wording("Rows", "Rækker"),
    "Column": Wording("Column", "Kolonne"),
    "Columns": Wording("Columns", "Kolonner"),
    "Findings": Wording("Findings", "Fund"),
    "Differences": Wording("Differences", "Forskelle"),
    "Relations": Wording("Relations", "Relationer"),
    "Clause": Wording("Clause", "Punkt"),
    "Where": Wording("Where", "Hvor"),
    "What is wrong": Wording("What is wrong, and what to do", "Hvad der er galt, og hvad der kan gøres"),
    "What was decided": Wording("What was decided", "Hvad der er besluttet"),
    "Notes": Wording("Notes", "Bemærkninger"),
    "Notes mean": Wording(
        "A note is no fault. It says what was seen, or what is done.",
        "En bemærkning er ikke en fejl. Den fortæller, hvad der er set, eller hvad der gøres.",
    ),
    "Statistics": Wording("Statistics", "Statistik"),
    "Contents": Wording("Contents", "Indhold"),
    "Data sets": Wording("Data sets", "Datasæt"),
    "Note": Wording("Note", "Bemærkning"),
    "Each fault": Wording("Each error and warning, with its file and line", "Hver fejl og advarsel med fil og linje"),
    "Each note": Wording("Each note, with its file and line", "Hver bemærkning med fil og linje"),
    "Each difference": Wording("Each difference", "Hver forskel"),
    "Could not be run": Wording(
        "These could not be run. The list of packages says why.",
        "Disse kunne ikke køres. Listen over pakker fortæller hvorfor.",
    ),
    "Other examples": Wording("Other examples", "Andre eksempler"),
    "in the lists below": Wording("and {count} more, in the lists below", "og {count} til, i listerne nedenfor"),
    "Count": Wording("Count", "Antal"),
    "Expected": Wording("Expected", "Forventet"),
    "Actual": Wording("Actual", "Faktisk"),
    "Notation": Wording("Notation", "Notation"),
    "SQL type": Wording("SQL type", "SQL-type"),
    "Missing values": Wording("Missing values", "Manglende værdier"),
    "Changes": Wording("Changes", "Ændringer"),
    "Description": Wording("Description", "Beskrivelse"),
    "Normalised": Wording("Normalised", "Normaliseret"),
    "Trimmed": Wording("Trimmed", "Renset"),
    "Repaired": Wording("Repaired", "Repareret"),
    "Normalised means": Wording(
        "legal, but spelt otherwise in an AVID, as 12,50 becomes 12.50.",
        "gyldige, men skrives anderledes i arkivet, fx 12,50 som 12.50.",
    ),
    "Trimmed means": Wording("spaces around the value are taken off.", "foran- og efterstillede blanktegn fjernes."),
    "Repaired means": Wording(
        "against the rules, and changed as a warning says.",
        "i strid med reglerne og ændres som beskrevet i en advarsel.",
    ),
    "key": Wording("key", "nøgle"),
    "No findings": Wording("No findings.", "Ingen fund."),
    "The package as a whole": Wording("The package as a whole", "Pakken som helhed"),
    "more tables": Wording("further tables are not drawn", "yderligere tabeller er ikke tegnet"),
    "no rule": Wording(
        "No rule checks {clause}: it asks for what a program cannot judge.\n"
        "docs/coverage.md and docs/coverage-of-avids.md say why.",
        "Ingen regel kontrollerer {clause}: det kræver noget, et program ikke kan bedømme.\n"
        "Se hvorfor i docs/coverage.md og docs/coverage-of-avids.md.",
    ),
    "is HTML": Wording(
        "The report {path} is an HTML page, whatever its name says. To open it, make the name end in .html. "
        "A browser can then save it as PDF.",
        "Rapporten {path} er en HTML-side uanset navnet. Lad navnet ende på .html for at åbne den. "
        "En browser kan derefter gemme den som PDF.",
    ),
    "Imported": Wording("Imported: the {kind} set, in {origin}", "Importeret: {kind}, i {origin}"),
    "In use": Wording("In use: the {kind} set, in {origin}", "I brug: {kind}, i {origin}"),
    "official": Wording("official", "de officielle skemaer"),
    "stand-in": Wording("stand-in", "erstatningsskemaerne"),
    "unknown": Wording("unknown", "ukendte skemaer"),
    "interrupted": Wording(
        "interrupted. Nothing is left half written; run the command again to finish.",
        "afbrudt. Intet er halvt skrevet. Kør kommandoen igen for at gøre det færdigt.",
    ),
    "internal error": Wording(
        "internal error ({name}). Set FD2AVID_DEBUG=1 to see where.",
        "intern fejl ({name}). Sæt FD2AVID_DEBUG=1 for at se hvor.",
    ),
    "Made by": Wording("Made by", "Dannet af"),
}
"""Each phrase, by the key that `Words` is called with."""


_NOT_ALL_EXAMINED = (
    "unknown-schema",
    "table-schema-not-used",
    "documents-not-examined",
    "geodata-not-examined",
    "view-not-understood",
    "page-not-decoded",
)
"""The rules after whose findings `validate` cannot vouch for the whole AVID."""
_ROUNDS_TO_A_THOUSAND = 999.95
_WRONG_KINDS = ("fd-for-an-avid", "avid-for-an-fd", "data-file-for-a-package")


class Words:
    """Phrases, numbers and summaries in one language. `words("Rows")` is the phrase with that key."""

    def __init__(self, language: Language) -> None:
        self.language = language

    def __call__(self, key: str) -> str:
        phrase = PHRASES[key]
        return phrase.text(self.language)

    def number(self, value: int) -> str:
        """A number as `1,000` in English, and `1.000` in Danish."""
        in_english = f"{value:,}"
        return in_english.replace(",", ".") if self.language == "da" else in_english

    def counted(self, count: int, noun: str) -> str:
        """A number with its noun, as in `1 row` and `2 rows`."""
        key = noun if count == 1 else f"{noun}s"
        return f"{self.number(count)} {self(key)}"

    def size(self, size: int | None) -> str:
        """A number of bytes, as in `2.5 MB`. A dash for None."""
        if size is None:
            return "-"
        amount, unit = size / 1000, "kB"
        for larger_unit in ("MB", "GB", "TB"):
            if amount >= _ROUNDS_TO_A_THOUSAND:
                amount, unit = amount / 1000, larger_unit
        return f"{amount:.1f} {unit}".replace(".", "," if self.language == "da" else ".")

    def title(self, rule: str) -> str:
        """The title of the rule of that name."""
        return CATALOGUE[rule].title.text(self.language)

    def message(self, item: Finding | Difference) -> str:
        """An item's text, without the advice on decisions. `advice` gives that once for a whole cause."""
        if isinstance(item, Finding) and item.settled_by:
            item = replace(item, settled_by=None)
        return item.text(self.language)

    def advice(self, items: Iterable[Finding | Difference]) -> str:
        """The sentence on which decisions could settle the items of one cause. Empty if none could."""
        actions = dict.fromkeys(item.settled_by for item in items if isinstance(item, Finding))
        named = ", ".join(filter(None, actions))
        with_blank = self("partly settled") if None in actions else COULD_BE_SETTLED.text(self.language)
        return with_blank.format(action=named) if named else ""

    def verdict(self, verb: str, result: Result | BatchResult) -> str:
        """How the run went, in a sentence such as `The package can be converted`."""
        if isinstance(result, BatchResult):
            return self(f"{verb} ok" if result.ok else f"{verb} failed")
        if any(finding.rule in _WRONG_KINDS for finding in result.findings) and not result.output:
            return self("wrong kind")
        return self(f"{verb} {_outcome(verb, result)}")

    def tally(self, result: Result | BatchResult) -> str:
        """A result's counts, as in `1 error, 2 notes` or for a batch `3 converted, 1 refused`. Empty if it has none."""
        if isinstance(result, BatchResult):
            return self._tally_of_batch(result)
        return self.tally_of(result.findings, result.differences)

    def tally_of(self, findings: Iterable[Finding], differences: Sequence[Difference] | None = None) -> str:
        """The counts of some findings and differences, as in `1 error, 2 notes`."""
        counts = counts_of(findings, differences)
        return ", ".join(self.counted(count, noun) for noun, count in counts.items() if count)

    def state(self, item: BatchItem) -> str:
        """What became of a package's AVID."""
        if not item.result.output:
            return "-"
        if item.changed is None:
            return self("new")
        return self("changed" if item.changed else "unchanged")

    def why_it_failed(self, item: BatchItem) -> str:
        """Why a package could not be run. Empty if it could."""
        in_danish = item.error_in_danish if self.language == "da" else None
        return in_danish or item.error or ""

    def _tally_of_batch(self, batch: BatchResult) -> str:
        statuses = Counter(package.status for package in batch.packages)
        parts = [self._counted_status(count, status) for status, count in sorted(statuses.items())]
        not_taken = sum(finding.severity != "note" for finding in findings_by_heading(batch)["Not taken"])
        if not_taken:
            parts.append(f"{self.number(not_taken)} {self('Not taken').lower()}")
        return ", ".join(parts)

    def _counted_status(self, count: int, status: str) -> str:
        has_plural = count != 1 and f"several {status}" in PHRASES
        return f"{self.number(count)} {self(f'several {status}' if has_plural else status)}"


def counts_of(findings: Iterable[Finding], differences: Sequence[Difference] | None) -> dict[str, int]:
    """How many there are of each of `error`, `warning`, `note` and `difference`."""
    severities = Counter(finding.severity for finding in findings)
    return {
        "error": severities["error"],
        "warning": severities["warning"],
        "note": severities["note"],
        "difference": len(differences or ()),
    }


def findings_by_heading(batch: BatchResult) -> dict[str, list[Finding]]:
    """A batch's own findings, under the keys of their headings."""
    headed: dict[str, list[Finding]] = {"Not taken": [], "Not made": []}
    for finding in batch.findings:
        headed["Not made" if finding.rule == rules.EXPECTED_AVID_NOT_MADE.name else "Not taken"].append(finding)
    return headed


def _outcome(verb: str, result: Result) -> str:
    """The word after the verb in the key of a verdict."""
    if verb == "convert" and result.comparison and not result.differences:
        return "as expected" if result.ok else "partial"
    if not result.ok:
        only_differs = result.differences and not has_error(result.findings)
        return "differs" if result.output or only_differs else "failed"
    if verb == "validate":
        rule_names = {finding.rule for finding in result.findings}
        if "stand-in-schemas" in rule_names:
            return "stand-ins"
        if rule_names.intersection(_NOT_ALL_EXAMINED):
            return "partial"
    return "ok"


def delivered_folders(result: Result | BatchResult) -> tuple[Path, ...]:
    """Each medium of an AVID, or else the one folder of an export or a batch, or none."""
    if isinstance(result, Result) and result.media:
        return result.media
    return (result.output,) if result.output else ()
