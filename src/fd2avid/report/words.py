"""The words around the findings, in both languages, and the verdict on a result."""

from collections import Counter

from fd2avid.findings.results import BatchItem, BatchResult, Result
from fd2avid.findings.rules import Language

_WORDS = {
    "error": ("error", "fejl"),
    "errors": ("errors", "fejl"),
    "warning": ("warning", "advarsel"),
    "warnings": ("warnings", "advarsler"),
    "note": ("note", "bemærkning"),
    "notes": ("notes", "bemærkninger"),
    "difference": ("difference", "forskel"),
    "differences": ("differences", "forskelle"),
    "convert ok": ("Converted", "Konverteret"),
    "convert failed": ("Refused. Nothing was written", "Afvist. Intet er skrevet"),
    "convert differs": ("Converted, but not as expected", "Konverteret, men ikke som forventet"),
    "check ok": ("The package can be converted", "Pakken kan konverteres"),
    "check failed": ("The package cannot be converted", "Pakken kan ikke konverteres"),
    "validate ok": ("The AVID is valid", "Arkiveringsversionen er gyldig"),
    "validate partial": ("No error in what was examined", "Ingen fejl i det undersøgte"),
    "validate stand-ins": (
        "No error, but the archive will not accept stand-in schemas",
        "Ingen fejl, men arkivet godtager ikke erstatningsskemaer",
    ),
    "validate failed": ("The AVID is not valid", "Arkiveringsversionen er ikke gyldig"),
    "compare ok": ("The two are the same", "De to er ens"),
    "compare differs": ("The two differ", "De to er forskellige"),
    "compare failed": ("The two could not be compared in full", "De to kunne ikke sammenlignes fuldt ud"),
    "export ok": ("Exported", "Eksporteret"),
    "export failed": ("Refused. Nothing was written", "Afvist. Intet er skrevet"),
    "batch ok": ("Every package has its AVID", "Alle pakker har deres arkiveringsversion"),
    "batch failed": ("Some packages need attention", "Nogle pakker kræver opmærksomhed"),
    "converted": ("converted", "konverteret"),
    "skipped": ("skipped", "sprunget over"),
    "refused": ("refused", "afvist"),
    "failed": ("failed", "mislykket"),
    "new": ("new", "ny"),
    "changed": ("changed", "ændret"),
    "unchanged": ("unchanged", "uændret"),
    "line": ("line", "linje"),
    "row": ("row", "række"),
    "times": ("times", "gange"),
    "also": ("also", "også"),
    "more": ("more like this; see them with --all", "flere af samme slags; se dem med --all"),
    "more notes": ("notes are not shown; see them with --all", "bemærkninger vises ikke; se dem med --all"),
    "code tables": ("code tables", "kodetabeller"),
    "Code tables": ("Code tables", "Kodetabeller"),
    "Package": ("Package", "Pakke"),
    "Packages": ("Packages", "Pakker"),
    "Not taken": ("Not taken", "Ikke medtaget"),
    "Status": ("Status", "Status"),
    "Input": ("Input", "Inddata"),
    "Output": ("Output", "Uddata"),
    "Receipt": ("Receipt", "Kvittering"),
    "Table": ("Table", "Tabel"),
    "Tables": ("Tables", "Tabeller"),
    "Rows": ("Rows", "Rækker"),
    "Column": ("Column", "Kolonne"),
    "Columns": ("Columns", "Kolonner"),
    "Findings": ("Findings", "Fund"),
    "Differences": ("Differences", "Forskelle"),
    "Relations": ("Relations", "Relationer"),
    "Clause": ("Clause", "Punkt"),
    "Where": ("Where", "Hvor"),
    "What": ("What is wrong, and what to do", "Hvad er galt, og hvad kan gøres"),
    "Count": ("Count", "Antal"),
    "Expected": ("Expected", "Forventet"),
    "Actual": ("Actual", "Faktisk"),
    "Notation": ("Notation", "Notation"),
    "SQL type": ("SQL type", "SQL-type"),
    "Missing values": ("Missing values", "Manglende værdier"),
    "Changes": ("Changes", "Ændringer"),
    "Description": ("Description", "Beskrivelse"),
    "Normalised": ("Normalised", "Normaliseret"),
    "Trimmed": ("Trimmed", "Renset"),
    "Repaired": ("Repaired", "Repareret"),
    "key": ("key", "nøgle"),
    "No findings": ("No findings.", "Ingen fund."),
    "The package as a whole": ("The package as a whole", "Pakken som helhed"),
    "more tables": ("further tables are not drawn", "yderligere tabeller er ikke tegnet"),
    "Made by": ("Made by", "Dannet af"),
}
_PARTIAL = ("documents-not-examined", "geodata-not-examined", "views-not-examined", "page-not-decoded")


class Words:
    def __init__(self, language: Language) -> None:
        self.language = language

    def __call__(self, key: str) -> str:
        return _WORDS[key][self.language == "da"]

    def number(self, value: int) -> str:
        return f"{value:,}".replace(",", "." if self.language == "da" else ",")

    def counted(self, value: int, noun: str) -> str:
        return f"{self.number(value)} {self(noun if value == 1 else noun + 's')}"

    def verdict(self, verb: str, result: Result | BatchResult) -> str:
        if isinstance(result, BatchResult):
            return self("batch ok" if result.ok else "batch failed")
        found = {finding.rule for finding in result.findings}
        if result.ok and verb == "validate" and "stand-in-schemas" in found:
            return self("validate stand-ins")
        if result.ok:
            return self("validate partial" if verb == "validate" and found.intersection(_PARTIAL) else f"{verb} ok")
        differs = result.output or (result.differences and all(f.severity != "error" for f in result.findings))
        return self(f"{verb} differs" if differs else f"{verb} failed")

    def tally(self, result: Result | BatchResult) -> str:
        if isinstance(result, BatchResult):
            statuses = Counter(package.status for package in result.packages)
            parts = [f"{self.number(count)} {self(status)}" for status, count in sorted(statuses.items())]
            if not_taken := sum(finding.severity != "note" for finding in result.findings):
                parts.append(f"{self.number(not_taken)} {self('Not taken').lower()}")
            return ", ".join(parts)
        counts: Counter[str] = Counter(finding.severity for finding in result.findings)
        counts["difference"] = len(result.differences or ())
        return ", ".join(self.counted(counts[n], n) for n in ("error", "warning", "note", "difference") if counts[n])

    def state(self, item: BatchItem) -> str:
        """What became of a package's AVID."""
        return self({None: "new", True: "changed", False: "unchanged"}[item.changed]) if item.result.output else "-"
