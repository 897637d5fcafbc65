"""Decisions."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Decisions", "Beslutninger")

DECIDED_ACCEPTANCE = _topic.note(
    "decided-acceptance",
    "9.A.2",
    "Decided: the warning {warning} has been read, and is now a note. Occurrences: {count}. Reason: {reason}",
    "Besluttet: advarslen {warning} er læst og er nu en bemærkning. Forekomster: {count}. Begrundelse: {reason}",
)
DECIDED_DATES = _topic.note(
    "decided-dates",
    "9.H.1",
    "Decided: dates that end in the year are read as '{order}'. Values: {count}. Reason: {reason}",
    "Besluttet: datoer med året sidst læses som '{order}'. Værdier: {count}. Begrundelse: {reason}",
)
DECIDED_DECIMAL_MARK = _topic.note(
    "decided-decimal-mark",
    "9.H.1",
    "Decided: '{mark}' is the decimal mark, and '{other}' groups thousands. Values and codes that depend on it: "
    "{count}. Reason: {reason}",
    "Besluttet: '{mark}' er decimaltegn, og '{other}' er tusindtalsskilletegn. Værdier og koder, der afhænger af det: "
    "{count}. Begrundelse: {reason}",
)
DECIDED_NOTATION = _topic.note(
    "decided-notation",
    "9.H.2",
    "Decided: the notation is {notation}. Declared: {declared}. Values: {count}. Reason: {reason}",
    "Besluttet: notationen er {notation}. Erklæret: {declared}. Værdier: {count}. Begrundelse: {reason}",
)
DECIDED_DESCRIPTION = _topic.note(
    "decided-description",
    "9.I.1",
    "Decided: the description is '{text}'. Declared: {declared}. Reason: {reason}",
    "Besluttet: beskrivelsen er '{text}'. Erklæret: {declared}. Begrundelse: {reason}",
)
DECIDED_REPLACEMENT = _topic.note(
    "decided-replacement",
    "9.H.1",
    "Decided: values are replaced: {values}. Values: {count}. Reason: {reason}",
    "Besluttet: værdier erstattes: {values}. Værdier: {count}. Begrundelse: {reason}",
)
DECIDED_KEY = _topic.note(
    "decided-key",
    "4.A.1",
    "Decided: the key is {names}. Declared: {declared}. Rows: {count}. Reason: {reason}",
    "Besluttet: nøglen er {names}. Erklæret: {declared}. Rækker: {count}. Begrundelse: {reason}",
)
DECIDED_HEADER = _topic.note(
    "decided-header",
    "9.G.1.a",
    "Decided: the data file has no header, and its fields are {names}. Rows: {count}. Reason: {reason}",
    "Besluttet: datafilen har ingen overskriftslinje, og dens felter er {names}. Rækker: {count}. "
    "Begrundelse: {reason}",
)
DECIDED_ARCHIVE_ELEMENT = _topic.note(
    "decided-archive-element",
    "6.A.1",
    "Decided: {element} is {text}. Declared: {declared}. Reason: {reason}",
    "Besluttet: {element} er {text}. Erklæret: {declared}. Begrundelse: {reason}",
)
DECIDED_OPTIONS = _topic.note(
    "decided-options",
    "9.A.2",
    "Decided: the package is converted with {options}.",
    "Besluttet: pakken konverteres med {options}.",
)
EARLIER_DECISION = _topic.note(
    "earlier-decision",
    "9.I.1",
    "The description already records a decision of the archive's, which is kept. Unless the package was exported from "
    "an AVID, the archive did not write it.",
    "Beskrivelsen gengiver allerede en af arkivets beslutninger, som bevares. Medmindre pakken er eksporteret fra en "
    "arkiveringsversion, har arkivet ikke skrevet den.",
)
NO_DECISIONS_FILE = _topic.note(
    "no-decisions-file",
    "9.A.2",
    "The folder of decisions has no file {name}, so nothing is decided for this package.",
    "Mappen med beslutninger har ingen fil {name}, så intet er besluttet for denne pakke.",
)
UNUSED_DECISION = _topic.warning(
    "unused-decision",
    "9.A.2",
    "This decision on '{action}' applies to nothing in the package. Correct it, or remove it.",
    "Denne beslutning om '{action}' gælder ikke for noget i pakken. Ret den, eller fjern den.",
)
DECISION_ON_UNKNOWN_NAME = _topic.warning(
    "decision-on-unknown-name",
    "9.A.2",
    "This decision applies to nothing, since the package has no {key} '{name}'. The nearest is '{nearest}'. Correct "
    "it, or remove it.",
    "Denne beslutning gælder ikke for noget, da pakken ikke har {key} '{name}'. Det nærmeste er '{nearest}'. Ret den, "
    "eller fjern den.",
)
UNKNOWN_DECIDED_VARIABLE = _topic.error(
    "unknown-decided-variable",
    "9.I.1",
    "The decision on '{action}' names '{name}', which is no variable of '{table}'. The nearest is '{nearest}'.",
    "Beslutningen om '{action}' nævner '{name}', som ikke er en variabel i '{table}'. Den nærmeste er '{nearest}'.",
)
DECIDED_HEADER_INCOMPLETE = _topic.error(
    "decided-header-incomplete",
    "9.G.1.a",
    "The decision on 'header' must name every variable of '{table}'. It lacks: {missing}.",
    "Beslutningen om 'header' skal nævne alle variable i '{table}'. Den mangler: {missing}.",
)
HEADER_AGAINST_DECISION = _topic.error(
    "header-against-decision",
    "9.G.1.a",
    "The decision says that the data file has no header, but '{value}' names the variables. Remove the decision.",
    "Beslutningen siger, at datafilen ikke har nogen overskriftslinje, men '{value}' nævner variablene. Fjern "
    "beslutningen.",
)
RECORD_LIKE_A_HEADER = _topic.warning(
    "record-like-a-header",
    "9.G.1.a",
    "As decided, '{value}' is read as a record, although it holds a variable's name. Make sure that it is no header.",
    "Som besluttet læses '{value}' som en række, selv om den indeholder et variabelnavn. Kontrollér, at det ikke er "
    "en overskriftslinje.",
)
DATE_AGAINST_DECISION = _topic.error(
    "date-against-decision",
    "9.H.1",
    "'{value}' is no day in the calendar when it is read as decided: {order}, with -, / or . between its parts. "
    "Check the decision, or correct the value.",
    "'{value}' er ingen dag i kalenderen, når den læses som besluttet: {order} med -, / eller . mellem delene. "
    "Kontrollér beslutningen, eller ret værdien.",
)
MARK_AGAINST_DECISION = _topic.error(
    "mark-against-decision",
    "9.H.1",
    "'{value}' cannot be read as decided: with '{mark}' as the decimal mark, and the other mark only between groups "
    "of three digits. Check the decision, or correct the value.",
    "'{value}' kan ikke læses som besluttet: med '{mark}' som decimaltegn og det andet tegn kun mellem grupper på tre "
    "cifre. Kontrollér beslutningen, eller ret værdien.",
)
LIST_READ_IN_TWO_WAYS = _topic.error(
    "list-read-in-two-ways",
    "9.I.5.b",
    "The codes of the list '{name}' would be other numbers for this variable than for '{other}'. Decide on the same "
    "decimal mark for both.",
    "Koderne i listen '{name}' ville være andre tal for denne variabel end for '{other}'. Beslut samme decimaltegn "
    "for begge.",
)

COULD_BE_SETTLED = Wording(
    "A decision ({action}) can settle this: see 'fd2avid check --draft-decisions'.",
    "En beslutning ({action}) kan afgøre dette: se 'fd2avid check --draft-decisions'.",
)
"""What is added to the text of a finding that a decision could settle."""
