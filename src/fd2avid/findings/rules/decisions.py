"""Decisions."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Decisions", "Beslutninger")

DECIDED_ACCEPTANCE = _topic.note(
    "decided-acceptance",
    "9.A.2",
    "Decided: the warning {warning} has been read, and is now a note. Occurrences: {count}. Reason: {reason}",
    "Besluttet: advarslen {warning} er læst og er nu en bemærkning. Forekomster: {count}. Begrundelse: {reason}",
    title=Wording("Warning accepted", "Advarsel accepteret"),
)
DECIDED_DATES = _topic.note(
    "decided-dates",
    "9.H.1",
    "Decided: dates that end in the year are read as '{order}'. Values: {count}. Reason: {reason}",
    "Besluttet: datoer med året sidst læses som '{order}'. Værdier: {count}. Begrundelse: {reason}",
    title=Wording("Order of dates decided", "Datoernes rækkefølge besluttet"),
)
DECIDED_DECIMAL_MARK = _topic.note(
    "decided-decimal-mark",
    "9.H.1",
    "Decided: '{mark}' is the decimal mark, and '{other}' or a space groups thousands. Values and codes that depend "
    "on it: {count}. Reason: {reason}",
    "Besluttet: '{mark}' er decimaltegn, og '{other}' eller et mellemrum adskiller tusinder. Værdier og koder, der "
    "afhænger af det: {count}. Begrundelse: {reason}",
    title=Wording("Decimal mark decided", "Decimaltegn besluttet"),
)
DECIDED_NOTATION = _topic.note(
    "decided-notation",
    "9.H.2",
    "Decided: the notation is {notation}. Declared: {declared}. Values: {count}. Reason: {reason}",
    "Besluttet: notationen er {notation}. Angivet i pakken: {declared}. Værdier: {count}. Begrundelse: {reason}",
    title=Wording("Notation decided", "Notation besluttet"),
)
DECIDED_DESCRIPTION = _topic.note(
    "decided-description",
    "9.I.1",
    "Decided: the description is '{text}'. Declared: {declared}. Reason: {reason}",
    "Besluttet: beskrivelsen er '{text}'. Angivet i pakken: {declared}. Begrundelse: {reason}",
    title=Wording("Description decided", "Beskrivelse besluttet"),
)
DECIDED_REPLACEMENT = _topic.note(
    "decided-replacement",
    "9.H.1",
    "Decided: values are replaced: {values}. Values: {count}. Reason: {reason}",
    "Besluttet: værdier erstattes: {values}. Værdier: {count}. Begrundelse: {reason}",
    title=Wording("Values replaced by decision", "Værdier erstattet efter beslutning"),
)
DECIDED_LABELS = _topic.note(
    "decided-labels",
    "9.I.5.c",
    "Decided: codes are labelled: {values}. Values with these codes: {count}. Reason: {reason}",
    "Besluttet: koder får kodebeskrivelser: {values}. Værdier med disse koder: {count}. Begrundelse: {reason}",
    title=Wording("Labels of codes decided", "Kodebeskrivelser besluttet"),
)
DECIDED_USER_CODES = _topic.note(
    "decided-user-codes",
    "9.I.6",
    "Decided: these are user codes for a missing value: {values}. Values: {count}. Reason: {reason}",
    "Besluttet: disse er brugerkoder for en manglende værdi: {values}. Værdier: {count}. Begrundelse: {reason}",
    title=Wording("User codes decided", "Brugerkoder besluttet"),
)
DECIDED_KEY = _topic.note(
    "decided-key",
    "4.A.1",
    "Decided: the key is {names}. Declared: {declared}. Rows: {count}. Reason: {reason}",
    "Besluttet: nøglen er {names}. Angivet i pakken: {declared}. Rækker: {count}. Begrundelse: {reason}",
    title=Wording("Key decided", "Nøgle besluttet"),
)
DECIDED_HEADER = _topic.note(
    "decided-header",
    "9.G.1.a",
    "Decided: the data file has no header, and its fields are {names}. Rows: {count}. Reason: {reason}",
    "Besluttet: datafilen har ingen overskriftslinje, og dens felter er {names}. Rækker: {count}. "
    "Begrundelse: {reason}",
    title=Wording("Order of the fields decided", "Felternes rækkefølge besluttet"),
)
DECIDED_SYSTEM = _topic.note(
    "decided-system",
    "9.I.1",
    "Decided: the data is from {system}. Declared: {declared}. Reason: {reason}",
    "Besluttet: data stammer fra {system}. Angivet i pakken: {declared}. Begrundelse: {reason}",
    title=Wording("Name of the program decided", "Systemnavn besluttet"),
)
DECIDED_QUOTES = _topic.note(
    "decided-quotes",
    "9.G.1.b",
    "Decided: a quoted value whose lines look like records is one value. Values: {count}. Reason: {reason}",
    "Besluttet: en værdi i anførselstegn, hvis linjer ligner rækker, er én værdi. Værdier: {count}. "
    "Begrundelse: {reason}",
    title=Wording("Quoted values taken as written", "Værdier i anførselstegn læst som skrevet"),
)
DECIDED_ARCHIVE_ELEMENT = _topic.note(
    "decided-archive-element",
    "6.A.1",
    "Decided: {element} is {text}. Declared: {declared}. Reason: {reason}",
    "Besluttet: {element} er {text}. Angivet i pakken: {declared}. Begrundelse: {reason}",
    title=Wording("Element of archiveIndex.xml decided", "Element i archiveIndex.xml besluttet"),
)
DECIDED_ID = _topic.note(
    "decided-id",
    "9.B.1",
    "Decided: the ID is {id}. In archiveIndex.xml: {declared}. The folder's number: {number}. Reason: {reason}",
    "Besluttet: ID'et er {id}. I archiveIndex.xml: {declared}. Mappens løbenummer: {number}. Begrundelse: {reason}",
    title=Wording("ID decided", "ID besluttet"),
)
DECIDED_CONVERSION = _topic.note(
    "decided-conversion",
    "5.E.1",
    "Decided: document {id} is converted from {declared} to TIFF. Reason: {reason}",
    "Besluttet: dokument {id} konverteres fra {declared} til TIFF. Begrundelse: {reason}",
    title=Wording("Document converted to TIFF", "Dokument konverteret til TIFF"),
)
DECIDED_DOCUMENT = _topic.note(
    "decided-document",
    "6.B.1",
    "Decided: '{title}' is added as document {id}, from the file {name}. Reason: {reason}",
    "Besluttet: '{title}' tilføjes som dokument {id} fra filen {name}. Begrundelse: {reason}",
    title=Wording("Document added by the archive", "Dokument tilføjet af arkivet"),
)
DECIDED_OPTIONS = _topic.note(
    "decided-options",
    "9.A.2",
    "Decided: the package is converted with {options}.",
    "Besluttet: pakken konverteres med {options}.",
    title=Wording("Options from the decisions file", "Indstillinger fra beslutningsfilen"),
)
EARLIER_DECISION = _topic.note(
    "earlier-decision",
    "9.I.1",
    "The description already records a decision of the archive's, which is kept. Unless the package was exported from "
    "an AVID, the archive did not write it.",
    "Beskrivelsen gengiver allerede en af arkivets beslutninger, som bevares. Medmindre pakken er eksporteret fra en "
    "arkiveringsversion, har arkivet ikke skrevet den.",
    title=Wording("Description with an earlier decision", "Beskrivelse med en tidligere beslutning"),
)
NO_DECISIONS_FILE = _topic.note(
    "no-decisions-file",
    "9.A.2",
    "The folder of decisions has no file {name}, so nothing is decided for this package.",
    "Mappen med beslutninger har ingen fil {name}, så intet er besluttet for denne pakke.",
    title=Wording("No decisions file for the package", "Ingen beslutningsfil til pakken"),
)
DRAFT_NOT_WRITTEN = _topic.note(
    "draft-not-written",
    "9.A.2",
    "The folder of drafts has this file already, and it is kept. For a new draft, name another folder.",
    "Mappen med udkast har allerede denne fil, og den bevares. Angiv en anden mappe for at få et nyt udkast.",
    title=Wording("Draft that is there already", "Udkast, der allerede findes"),
)
UNUSED_DECISION = _topic.warning(
    "unused-decision",
    "9.A.2",
    "This decision on '{action}' applies to nothing in the package. Correct it, or remove it.",
    "Denne beslutning om '{action}' gælder ikke for noget i pakken. Ret den, eller fjern den.",
    title=Wording("Decision that applies to nothing", "Beslutning, der ikke gælder for noget"),
)
DECISION_ON_UNKNOWN_NAME = _topic.warning(
    "decision-on-unknown-name",
    "9.A.2",
    "This decision applies to nothing, since the package has no {key} '{name}'. The nearest is '{nearest}'. Correct "
    "it, or remove it.",
    "Denne beslutning gælder ikke for noget, da pakken ikke har {key} '{name}'. Det nærmeste er '{nearest}'. Ret den, "
    "eller fjern den.",
    title=Wording("Decision on an unknown name", "Beslutning om et ukendt navn"),
)
UNKNOWN_DECIDED_VARIABLE = _topic.error(
    "unknown-decided-variable",
    "9.I.1",
    "The decision on '{action}' names '{name}', which is no variable of '{table}'. The nearest is '{nearest}'.",
    "Beslutningen om '{action}' nævner '{name}', som ikke er en variabel i '{table}'. Den nærmeste er '{nearest}'.",
    title=Wording("Unknown variable in a decision", "Ukendt variabel i en beslutning"),
)
DECIDED_HEADER_INCOMPLETE = _topic.error(
    "decided-header-incomplete",
    "9.G.1.a",
    "The decision on 'header' must name every variable of '{table}'. It lacks: {missing}.",
    "Beslutningen om 'header' skal nævne alle variable i '{table}'. Den mangler: {missing}.",
    title=Wording("Variables missing from the decided header", "Besluttet overskriftslinje mangler variable"),
)
HEADER_AGAINST_DECISION = _topic.error(
    "header-against-decision",
    "9.G.1.a",
    "The decision says that the data file has no header, but '{value}' names the variables. Remove the decision.",
    "Beslutningen siger, at datafilen ikke har nogen overskriftslinje, men '{value}' indeholder variabelnavnene. Fjern "
    "beslutningen.",
    title=Wording("Header where none was expected", "Overskriftslinje, hvor ingen var ventet"),
)
RECORD_LIKE_A_HEADER = _topic.warning(
    "record-like-a-header",
    "9.G.1.a",
    "As decided, '{value}' is read as a record, although it holds a variable's name. Make sure that it is no header.",
    "Som besluttet læses '{value}' som en række, selv om den indeholder et variabelnavn. Kontrollér, at det ikke er "
    "en overskriftslinje.",
    title=Wording("Row that looks like a header", "Række, der ligner en overskriftslinje"),
)
DATE_AGAINST_DECISION = _topic.error(
    "date-against-decision",
    "9.H.1",
    "'{value}' is no day in the calendar when it is read as decided: {order}, with -, / or . between its parts. "
    "Check the decision, or correct the value.",
    "'{value}' er ikke en dag i kalenderen, når den læses som besluttet: {order} med -, / eller . mellem delene. "
    "Kontrollér beslutningen, eller ret værdien.",
    title=Wording("Dates in another order than the rest", "Datoer i en anden rækkefølge end resten"),
)
MARK_AGAINST_DECISION = _topic.error(
    "mark-against-decision",
    "9.H.1",
    "'{value}' cannot be read as decided: with '{mark}' as the decimal mark, and the other mark only between groups "
    "of three digits. Check the decision, or correct the value.",
    "'{value}' kan ikke læses som besluttet: med '{mark}' som decimaltegn og det andet tegn kun mellem grupper på tre "
    "cifre. Kontrollér beslutningen, eller ret værdien.",
    title=Wording("Numbers with another decimal mark", "Tal med et andet decimaltegn"),
)
LIST_READ_IN_TWO_WAYS = _topic.error(
    "list-read-in-two-ways",
    "9.I.5.b",
    "The codes of the list '{name}' would be other numbers for this variable than for '{other}'. Decide on the same "
    "decimal mark for both.",
    "Koderne i kodelisten '{name}' ville være andre tal for denne variabel end for '{other}'. Beslut samme decimaltegn "
    "for begge.",
    title=Wording("Code list read with two decimal marks", "Kodeliste læst med to decimaltegn"),
)
DECIDED_CODES_FOR_A_TIME = _topic.error(
    "decided-codes-for-a-time",
    "9.I.5.b",
    "A date, time or time stamp cannot have codes, so '{action}' cannot be decided for this variable of '{table}'. "
    "Explain the values in a 'description', or make the variable text by its 'notation'.",
    "En dato, et tidspunkt eller et tidsstempel kan ikke have koder, så '{action}' kan ikke besluttes for denne "
    "variabel i '{table}'. Forklar værdierne i en 'description', eller gør variablen til tekst med 'notation'.",
    title=Wording("Codes decided for a date or a time", "Koder besluttet for en dato eller et tidspunkt"),
)
TWO_DECIDED_LABELS = _topic.error(
    "two-decided-labels",
    "9.I.5.e",
    "The decided code '{value}' is the same number as another one, but has another label. Keep one of them.",
    "Den besluttede kode '{value}' er samme tal som en anden, men har en anden kodebeskrivelse. Behold den ene.",
    title=Wording("Two decided labels for one code", "To besluttede kodebeskrivelser til én kode"),
)
DECIDED_CODE_IS_TEXT = _topic.warning(
    "decided-code-is-text",
    "9.I.5.b",
    "The decided code '{value}' is no number of this variable's type, so the column becomes text, although no cell "
    "has the code. Correct the decision.",
    "Den besluttede kode '{value}' er ikke et tal af variablens datatype, så kolonnen bliver tekst, selv om ingen "
    "celle har koden. Ret beslutningen.",
    title=Wording("Decided code that is no number", "Besluttet kode, der ikke er et tal"),
)
DECIDED_CODES_IN_NO_CELL = _topic.warning(
    "decided-codes-in-no-cell",
    "9.I.6",
    "No cell has any of the codes in this decision on '{action}'. They are recorded all the same. Make sure that they "
    "are not mistyped.",
    "Ingen celle har nogen af koderne i denne beslutning om '{action}'. De registreres alligevel. Kontrollér, at de "
    "ikke er tastet forkert.",
    title=Wording("Decided codes that no cell has", "Besluttede koder, som ingen celle har"),
)
DECIDED_ID_AGREES_WITH_NEITHER = _topic.error(
    "decided-id-agrees-with-neither",
    "9.B.1",
    "The decided ID {id} must be the one in archiveIndex.xml ({declared}), or that one with the number of the "
    "package's folder ({number}).",
    "Det besluttede ID {id} skal være det i archiveIndex.xml ({declared}) eller det samme med løbenummeret fra "
    "pakkens mappe ({number}).",
    title=Wording("Decided ID that the package does not have", "Besluttet ID, som pakken ikke har"),
)

COULD_BE_SETTLED = Wording(
    "A decision ({action}) can settle this: see 'fd2avid check --draft-decisions'.",
    "En beslutning ({action}) kan afgøre dette: se 'fd2avid check --draft-decisions'.",
)
"""What is added to the text of a finding that a decision could settle."""
