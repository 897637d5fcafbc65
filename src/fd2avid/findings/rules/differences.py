"""Differences between two AVIDs."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Differences between two AVIDs", "Forskelle mellem to arkiveringsversioner")

ONLY_IN_EXPECTED = _topic.error(
    "only-in-expected",
    "4.B.2",
    "Only the expected AVID has this {aspect}: {expected}.",
    "Kun den forventede arkiveringsversion har denne {aspect}: {expected}.",
    title=Wording("Only in the expected AVID", "Kun i den forventede arkiveringsversion"),
)
ONLY_IN_ACTUAL = _topic.error(
    "only-in-actual",
    "4.B.2",
    "Only the actual AVID has this {aspect}: {actual}.",
    "Kun den faktiske arkiveringsversion har denne {aspect}: {actual}.",
    title=Wording("Only in the actual AVID", "Kun i den faktiske arkiveringsversion"),
)
PROPERTY_DIFFERS = _topic.error(
    "property-differs",
    "6.C.1",
    "{aspect}: expected {expected}, actual {actual}.",
    "{aspect}: forventet {expected}, faktisk {actual}.",
    title=Wording("An index file says something else", "En indeksfil angiver noget andet"),
)
CELL_DIFFERS = _topic.error(
    "cell-differs",
    "4.D.4",
    "Expected {expected}, actual {actual}.",
    "Forventet {expected}, faktisk {actual}.",
    title=Wording("A cell has another value", "En celle har en anden værdi"),
)
ROW_ONLY_IN_EXPECTED = _topic.error(
    "row-only-in-expected",
    "4.D.4",
    "Only the expected AVID has the row '{key}'.",
    "Kun den forventede arkiveringsversion har rækken '{key}'.",
    title=Wording("A row is missing", "En række mangler"),
)
ROW_ONLY_IN_ACTUAL = _topic.error(
    "row-only-in-actual",
    "4.D.4",
    "Only the actual AVID has the row '{key}'.",
    "Kun den faktiske arkiveringsversion har rækken '{key}'.",
    title=Wording("A row is added", "En række er tilføjet"),
)
ROW_ORDER_DIFFERS = _topic.error(
    "row-order-differs",
    "4.D.4",
    "The rows are in another order: '{key}' is expected as row {expected}, and is row {actual}.",
    "Rækkerne står i en anden rækkefølge: '{key}' forventes som række {expected} og er række {actual}.",
    title=Wording("The rows are in another order", "Rækkerne står i en anden rækkefølge"),
)
BYTES_DIFFER = _topic.error(
    "bytes-differ",
    "4.C.2.b",
    "The bytes differ: expected MD5 {expected}, actual {actual}.",
    "Indholdet er forskelligt: forventet MD5 {expected}, faktisk {actual}.",
    title=Wording("A file has other content", "En fil har et andet indhold"),
)
EXPECTED_AVID_NOT_MADE = _topic.warning(
    "expected-avid-not-made",
    "4.B.1",
    "No package gave this expected AVID, so it was not compared: {reason}.",
    "Ingen pakke gav denne forventede arkiveringsversion, så den er ikke sammenlignet: {reason}.",
    title=Wording("An expected AVID was not made", "Forventet arkiveringsversion er ikke dannet"),
)

_ASPECTS_IN_DANISH = {
    # What only one of two AVIDs has. Each word must fit after `denne`.
    "table": "tabel",
    "column": "kolonne",
    "view": "forespørgsel (view)",
    "file": "fil",
    "foreignKey": "fremmednøgle",
    "ID": "pakke",
    # Properties that differ
    "description": "Beskrivelse",
    "rows": "Antal rækker",
    "columns": "Kolonnernes rækkefølge",
    "type": "Datatype",
    "typeOriginal": "Oprindelig datatype (typeOriginal)",
    "nullable": "Kan være NULL (nullable)",
    "defaultValue": "Standardværdi",
    "functionalDescription": "Funktion (functionalDescription)",
    "missingValues": "Koder for manglende værdier",
    "primaryKey": "Primærnøgle",
    "primaryKey name": "Primærnøglens navn",
    "source": "Kildeprogram",
    "specialNumeric": "Specialkoder (specialNumeric)",
    "queryOriginal": "Forespørgsel",
}


def aspect_in_words(aspect: str) -> Wording:
    """What a message calls a `Difference`'s aspect. In English that is the aspect itself, as programs get it."""
    element, _, key_name = aspect.partition(" ")
    if element == "foreignKey" and key_name:
        return Wording(aspect, f"Navnet på fremmednøglen {key_name}")
    return Wording(aspect, _ASPECTS_IN_DANISH.get(aspect, aspect))
