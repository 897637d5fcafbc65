"""The details that are fd2avid's own words, such as why a file breaks its schema.

A finding's details are in English in every language, since programs read them. They are put into Danish only for its
message. What a library seldom says, or the technical reason why a document is damaged, stays as it is.
"""

import re
from functools import cache
from string import Formatter
from typing import NamedTuple

from fd2avid.findings.rules import Language


class Wording(NamedTuple):
    """Both have the same blanks."""

    en: str
    da: str

    def __call__(self, **blanks: object) -> str:
        """In English, as a detail."""
        return self.en.format(**blanks)


MISSING = Wording("The element {name} is missing.", "Elementet {name} mangler.")
UNKNOWN = Wording("There can be no element {name} here.", "Der kan ikke være et element {name} her.")
MISSPELT = Wording("The element {name} should probably be {other}.", "Elementet {name} skal formentlig være {other}.")
MISPLACED = Wording(
    "The element {name} is repeated or out of order. What can come here: {other}.",
    "Elementet {name} er gentaget eller står forkert. Her kan der stå: {other}.",
)
MISPLACED_AT_THE_END = Wording(
    "The element {name} is repeated or out of order. Nothing more can come here.",
    "Elementet {name} er gentaget eller står forkert. Her kan der ikke stå mere.",
)
UNKNOWN_ATTRIBUTE = Wording("The element can have no attribute {name}.", "Elementet kan ikke have attributten {name}.")
ONLY_TEXT = Wording(
    "The element can hold only text, and no other elements.", "Elementet kan kun rumme tekst og ikke andre elementer."
)
ONLY_ELEMENTS = Wording(
    "The element can hold only other elements, and no text between them.",
    "Elementet kan kun rumme andre elementer og ikke tekst mellem dem.",
)
NOT_THE_FIXED_VALUE = Wording("It must be '{other}'.", "Det skal være '{other}'.")
EMPTY = Wording("The element must not be empty.", "Elementet må ikke være tomt.")
NOT_A_FLAG = Wording(
    "It must be true or false, and not '{value}'.", "Det skal være true eller false og ikke '{value}'."
)
NOT_A_DATE = Wording(
    "'{value}' is not a year, a month or a day, as in 2019, 2019-11 or 2019-11-15.",
    "'{value}' er ikke et år, en måned eller en dag som i 2019, 2019-11 eller 2019-11-15.",
)
NOT_ALLOWED = Wording("'{value}' is not a value that it can have.", "'{value}' er ikke en værdi, det kan have.")
NOT_IN_THE_FORM = Wording("'{value}' does not have the form {other}.", "'{value}' har ikke formen {other}.")
NOT_LISTED = Wording("'{value}' is not one of these: {other}.", "'{value}' er ikke en af disse: {other}.")
_REASONS = (
    *(MISSING, UNKNOWN, MISSPELT, MISPLACED, MISPLACED_AT_THE_END),
    *(UNKNOWN_ATTRIBUTE, ONLY_TEXT, ONLY_ELEMENTS, NOT_THE_FIXED_VALUE),
    *(EMPTY, NOT_A_FLAG, NOT_A_DATE, NOT_ALLOWED, NOT_IN_THE_FORM, NOT_LISTED),
)

_ON_ZIP_FILES = (
    # The commonest reasons. The first two are those of Python's `zipfile`.
    Wording("File is not a zip file", "det er ikke en zip-fil, eller slutningen mangler"),
    Wording("Bad CRC-32 for file {name}", "kontrolsummen for {name} stemmer ikke"),
    Wording("it ends too early", "den slutter for tidligt"),
)

_ASPECTS = (
    # What only one of two AVIDs has. Each Danish word must fit after `denne`.
    Wording("table", "tabel"),
    Wording("column", "kolonne"),
    Wording("view", "forespørgsel (view)"),
    Wording("file", "fil"),
    Wording("foreignKey", "fremmednøgle"),
    Wording("ID", "pakke"),
    # Properties that differ
    Wording("description", "Beskrivelse"),
    Wording("rows", "Antal rækker"),
    Wording("columns", "Kolonnernes rækkefølge"),
    Wording("type", "Type"),
    Wording("typeOriginal", "Oprindelig type (typeOriginal)"),
    Wording("nullable", "Kan være NULL (nullable)"),
    Wording("defaultValue", "Standardværdi"),
    Wording("functionalDescription", "Funktion (functionalDescription)"),
    Wording("missingValues", "Koder for manglende værdier"),
    Wording("primaryKey", "Primærnøgle"),
    Wording("primaryKey name", "Primærnøglens navn"),
    Wording("foreignKey {name}", "Navnet på fremmednøglen {name}"),
    Wording("source", "Kildeprogram"),
    Wording("specialNumeric", "Specialkoder (specialNumeric)"),
    Wording("queryOriginal", "Forespørgsel"),
)

_CONTENTS = (
    Wording(
        "ZIP (an Excel workbook, a Word document or an archive)",
        "ZIP (et Excel-regneark, et Word-dokument eller et arkiv)",
    ),
    Wording("OLE (an older Excel workbook or Word document)", "OLE (et ældre Excel-regneark eller Word-dokument)"),
    Wording(
        "J2K (a JPEG 2000 codestream without the JP2 file around it)", "J2K (JPEG 2000-data uden JP2-filen omkring)"
    ),
    Wording("0 bytes", "0 byte"),
)
_WORDINGS_BY_DETAIL = {"reason": _REASONS + _ON_ZIP_FILES, "aspect": _ASPECTS, "found": _CONTENTS}


def in_language(name: str, detail: str, language: Language) -> str:
    """The detail that fills the blank of this `name`."""
    if language == "da":
        for wording in _WORDINGS_BY_DETAIL.get(name, ()):
            if match := _pattern(wording.en).fullmatch(detail):
                return wording.da.format(**match.groupdict())
    return detail


@cache
def _pattern(english: str) -> re.Pattern[str]:
    parts = [
        re.escape(text) + (f"(?P<{blank}>.*)" if blank else "") for text, blank, _, _ in Formatter().parse(english)
    ]
    return re.compile("".join(parts))
