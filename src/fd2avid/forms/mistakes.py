"""All that can be wrong with a decisions file. It is the archive's own, so a mistake in it is no finding: nothing runs.

A study file can have many of the same mistakes, and `pack` makes findings of those.
"""

from fd2avid.findings.wording import Wording

DID_YOU_MEAN = Wording("Did you mean '{nearest}'?", "Mente du '{nearest}'?")

# The file as text
TOO_LARGE = Wording("This is too large to be a decisions file.", "Dette er for stort til at være en beslutningsfil.")
NOT_TEXT = Wording(
    "This cannot be read as text. Save it as plain text in UTF-8.",
    "Dette kan ikke læses som tekst. Gem det som almindelig tekst i UTF-8.",
)
FORBIDDEN_CHARACTER = Wording(
    "The character {character} cannot be archived (5.D.1). Remove it.",
    "Tegnet {character} kan ikke arkiveres (5.D.1). Fjern det.",
)
NOT_TOML = Wording(
    'This is not TOML ({problem}). Write each line as name = "text", and true and false in small letters.',
    'Dette er ikke TOML ({problem}). Skriv hver linje som navn = "tekst", og true og false med små bogstaver.',
)
CURLY_QUOTES = Wording(
    'This has curly quotation marks, as a word processor makes them. Put texts in straight ones: "text".',
    'Her er krøllede anførselstegn, som et tekstbehandlingsprogram laver dem. Brug lige anførselstegn: "tekst".',
)
INVISIBLE_CHARACTER = Wording(
    "This has the invisible character {character}, as pasted text may. Type the line again.",
    "Her er det usynlige tegn {character}, som kan følge med indsat tekst. Skriv linjen igen.",
)
BACKSLASH = Wording(
    "Between double quotes, a backslash must be written twice, as in C:\\\\sager.",
    "Mellem dobbelte anførselstegn skal en omvendt skråstreg skrives to gange som i C:\\\\sager.",
)
SAID_TWICE = Wording(
    "This has been said already. Start each decision with a line [[decision]], and give each key once.",
    "Dette er allerede angivet. Begynd hver beslutning med en linje [[decision]], og angiv hver nøgle én gang.",
)

# Its keys
UNKNOWN_KEY = Wording("'{key}' is none of the keys here: {known}.", "'{key}' kan ikke stå her. Vælg mellem: {known}.")
OUTSIDE_A_DECISION = Wording(
    "'{key}' must stand under a line [[decision]].", "'{key}' skal stå under en linje [[decision]]."
)
OUTSIDE_THE_OPTIONS = Wording(
    "'{key}' must stand under a line [options].", "'{key}' skal stå under en linje [options]."
)
WRONG_BRACKETS = Wording("Write this heading as {heading}.", "Skriv denne overskrift som {heading}.")
NO_ACTION = Wording(
    "The decision has no action. Give it one of: {known}.", "Beslutningen har ingen handling. Giv den en af: {known}."
)
TWO_ACTIONS = Wording(
    "The decision has both '{first}' and '{key}'. Give each a [[decision]] of its own.",
    "Beslutningen har både '{first}' og '{key}'. Giv hver sin egen [[decision]].",
)
NO_REASON = Wording(
    'The decision needs a reason, as in: reason = "Confirmed by the depositor on 3 March"',
    'Beslutningen skal have en begrundelse som i: reason = "Bekræftet af den afleverende myndighed 3. marts"',
)
NEEDS_KEY = Wording("With '{key}', the decision needs '{other}'.", "Med '{key}' skal beslutningen have '{other}'.")
TAKES_NO_KEY = Wording(
    "With '{other}', the decision cannot have '{key}'.", "Med '{other}' kan beslutningen ikke have '{key}'."
)
DECIDED_TWICE = Wording(
    "Decision number {first} (line {line}) has decided '{key}' for the same thing. Keep one, or join them.",
    "Beslutning nummer {first} (linje {line}) har allerede afgjort '{key}' her. Behold den ene, eller slå dem sammen.",
)

# Their values
WRONG_FORM = Wording("Write '{key}' as in: {key} = {example}", "Skriv '{key}' som i: {key} = {example}")
EMPTY = Wording("'{key}' is empty. Fill it in.", "'{key}' er tom. Udfyld den.")
UNKNOWN_CHOICE = Wording(
    "'{key}' cannot be '{found}'. Write {choices}.", "'{key}' kan ikke være '{found}'. Skriv {choices}."
)
UNKNOWN_NOTATION = Wording(
    "'{found}' is not a notation of Figure 9.3, such as {known}.",
    "'{found}' er ikke en dataformatnotation i figur 9.3 såsom {known}.",
)
UNKNOWN_RULE = Wording(
    "'{found}' is not the name of a rule. 'fd2avid rules' lists them.",
    "'{found}' er ikke navnet på en regel. 'fd2avid rules' viser dem.",
)
ERROR_ACCEPTED = Wording(
    "'{found}' is an error, and only a warning can be accepted.",
    "'{found}' er en fejl, og kun en advarsel kan accepteres.",
)
UNFIT_ACCEPTED = Wording(
    "'{found}' marks an AVID that the archive will reject, so it cannot be accepted.",
    "'{found}' markerer en arkiveringsversion, som arkivet vil afvise, så den kan ikke accepteres.",
)
OWN_WARNING_ACCEPTED = Wording(
    "'{found}' cannot be accepted. Correct the decision that it names, or remove it.",
    "'{found}' kan ikke accepteres. Ret den beslutning, den nævner, eller fjern den.",
)
NAMED_TWICE = Wording("'{key}' names '{found}' twice.", "'{key}' nævner '{found}' to gange.")
MISSING_VALUE_REPLACED = Wording(
    "An empty field is a missing value, and cannot be replaced.",
    "Et tomt felt er en manglende værdi og kan ikke erstattes.",
)
REPLACED_TWICE = Wording(
    "Two of the values to replace differ only in the white space around them. Keep one.",
    "To af de værdier, der skal erstattes, adskiller sig kun ved blanktegn omkring dem. Behold den ene.",
)
MISSING_VALUE_AS_CODE = Wording(
    "An empty field is a missing value already, and cannot be a code.",
    "Et tomt felt er allerede en manglende værdi og kan ikke være en kode.",
)
LABELLED_TWICE = Wording(
    "Two of the codes differ only in the white space around them. Keep one.",
    "To af koderne adskiller sig kun ved blanktegn omkring dem. Behold den ene.",
)
UNKNOWN_ELEMENT = Wording(
    "'{key}' is not an element that can be set here in archiveIndex.xml.",
    "'{key}' er ikke et element, der kan sættes her i archiveIndex.xml.",
)
ID_DECIDED = Wording(
    "'{key}' is the package's ID, which only the action 'id' of a decisions file can settle.",
    "'{key}' er pakkens ID, som kun handlingen 'id' i en beslutningsfil kan afgøre.",
)
NO_SUCH_FILE = Wording(
    "There is no file '{found}'. A path starts in this file's folder, unless it is absolute.",
    "Der findes ingen fil '{found}'. En sti begynder i denne fils mappe, medmindre den er absolut.",
)
OUTSIDE_THE_FOLDER = Wording(
    "'{found}' lies outside the folder that these pages work in. Copy the file into that folder, and choose it there.",
    "'{found}' ligger uden for den mappe, som siderne arbejder i. Kopiér filen ind i mappen, og vælg den der.",
)
UNKNOWN_CATEGORY = Wording(
    "'{found}' is not a category of Figure 6.2, such as researchProjectDescription or researchQuestionnaire. Those for "
    "the archive's own notes are archivalTestNotes, archivalMigrationInformation (on conversion) and archivistNotes.",
    "'{found}' er ikke en dokumentkategori i figur 6.2 såsom researchProjectDescription eller researchQuestionnaire. "
    "Arkivets egne noter har archivalTestNotes, archivalMigrationInformation (om konvertering) og archivistNotes.",
)
CATEGORY_IN_SEVERAL_GROUPS = Wording(
    "Several groups have the category '{found}'. Write one of: {known}.",
    "Flere grupper har kategorien '{found}'. Skriv en af disse: {known}.",
)
