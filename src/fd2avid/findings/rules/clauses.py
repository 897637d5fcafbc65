"""The clauses of Executive Order 128, so that any of them can be asked about, also one that no rule cites."""

import re

_CLAUSES_IN_SECTIONS = {
    "3": {"A": 5, "B": 1, "C": 1, "D": 1},
    "4": {"A": 3, "B": 6, "C": 7, "D": 6, "E": 6, "F": 4, "G": 9},
    "5": {"A": 2, "B": 4, "C": 2, "D": 2, "E": 5, "F": 3, "G": 6, "H": 1, "I": 1, "J": 1},
    "6": {"A": 3, "B": 4, "C": 6, "D": 3},
    "7": {"A": 5},
    "9": {"A": 2, "B": 4, "C": 4, "D": 1, "E": 2, "F": 1, "G": 3, "H": 2, "I": 6},
}
"""How many clauses each section has, by schedule. Schedules 1, 2 and 8 have no sections."""
_CLAUSE = re.compile(r"(?P<schedule>[1-9])(\.(?P<section>[a-j])(\.(?P<number>[1-9])(\.(?P<letter>[a-m]))?)?)?\.?")
_FIGURE = re.compile(r"fig(ure|ur|\.)? ?(?P<number>[0-9]\.[0-9]+)")
_FIGURES_BY_CLAUSE = {
    "4.B": "2.1 2.2 4.1",
    "4.C.2": "4.2",
    "4.C.4": "4.3 6.2",
    "4.C.6": "4.4",
    "4.C.7": "4.5",
    "5.B": "5.1",
    "5.D.2": "5.2",
    "5.G": "5.3 5.4",
    "6.A": "6.1",
    "6.C.1": "6.3",
    "6.C.5": "6.4 6.5",
    "6.C.6": "6.6",
    "9.B": "9.1 9.2",
    "9.H": "9.3",
    "9.H.1": "9.6 9.7 9.8 9.9 9.10",
    "9.I.1": "9.4 9.5 9.11",
    "9.G.1": "9.12",
}

CHECKED_BY = {
    "3.B": "4.B 4.C",
    "3.C": "5",
    "3.D": "6",
    "4.B.3": "missing-folder misplaced-in-avid",
    "4.B.5.b": "missing-folder misplaced-in-avid",
    "4.B.6": "misplaced-in-avid",
    "4.C.1.b": "missing-index",
    "4.C.1.c": "missing-index",
    "4.C.3": "6.A",
    "4.C.5.b": "schema-violation",
    "4.C.6.b": "repeated-document-id",
    "4.D.6": "wrong-type row-structure",
    "4.E.3": "document-name",
    "4.F.1": "missing-schema",
    "4.F.4": "foreign-schema gml-schema-missing",
    "4.G.1": "empty-document-folder",
    "4.G.2": "foreign-in-documents document-name",
    "4.G.3": "too-many-documents empty-document-folder",
    "4.G.4": "repeated-document-id",
    "4.G.5": "mixed-formats document-name",
    "4.G.6": "document-file-numbers document-name foreign-in-documents",
    "4.G.8": "document-format not-an-image not-audio-or-video not-geodata",
    "5.A.1": "4.D",
    "5.B.2": "row-structure",
    "5.B.3": "wrong-type",
    "5.B.4": "wrong-type",
    "5.D.2.a": "malformed-xml malformed-table",
    "5.E.4": "tiff-bit-depth",
    "5.F.2": "not-audio-or-video",
    "5.F.3": "not-audio-or-video",
    "5.G.2": "geodata-not-examined",
    "5.G.5": "geodata-not-examined",
    "5.G.6": "geodata-not-examined",
    "5.H.1": "misplaced-in-avid foreign-in-documents document-format",
    "5.I.1": "blank-first-page",
    "5.J.1": "blank-first-page",
    "6.A.2": "schema-violation missing-index",
    "6.B.1": "no-documents",
    "6.B.3": "document-without-category",
    "6.B.4": "5.E 5.F",
    "6.C.4": "6.C.5",
    "6.C.6": "date-range",
    "6.D.3": "views-not-examined",
    "8": "4.F",
    "9.C.3": "6.A",
    "9.C.4": "4.C.4",
    "9.D.1": "4.E",
    "9.G.2.c": "9.G.2.d",
    "9.I.5.a": "code-list-for-a-time text-code-for-a-number",
}
"""For a clause that refers to another, or shares its rules: those clauses, and the names of such rules."""


def read_clause(text: str) -> str | None:
    """A clause in any case, or the one that a figure belongs to, as the rules spell it. None if the order has none."""
    text = text.strip().lower()
    if figure := _FIGURE.fullmatch(text):
        owners = [clause for clause, figures in _FIGURES_BY_CLAUSE.items() if figure["number"] in figures.split()]
        return owners[0] if owners else None
    match = _CLAUSE.fullmatch(text)
    if not match:
        return None
    section = (match["section"] or "").upper()
    clause_count = _CLAUSES_IN_SECTIONS.get(match["schedule"], {}).get(section, 0)
    if section and int(match["number"] or 1) > clause_count:
        return None
    return ".".join(filter(None, [match["schedule"], section, match["number"], match["letter"]]))


def is_within(clause: str, other: str) -> bool:
    """Whether a clause is part of another: 9.G.1.a is within itself, 9.G.1 and 9.G."""
    return f"{clause}.".startswith(f"{other}.")
