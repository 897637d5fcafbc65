"""Code lists and missing-value codes."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic(__doc__)

UNKNOWN_CODE_LIST = _topic.error(
    "unknown-code-list",
    "9.I.5.f",
    "The code list '{name}' is not under KODELISTE. Add it, or correct the name.",
    "Kodelisten '{name}' står ikke under KODELISTE. Tilføj den, eller ret navnet.",
)
LIST_NAME_SPELLING = _topic.warning(
    "list-name-spelling",
    "9.I.5.f",
    "'{found}' is read as the code list '{name}'.",
    "'{found}' læses som kodelisten '{name}'.",
)
NUMBER_LIST_REFERENCE = _topic.warning(
    "number-list-reference",
    "9.I.5.g",
    "A number's code list is named with a full stop after it and no dollar sign. '{found}' is read as '{name}.'.",
    "Et tals kodeliste angives med efterstillet punktum og uden dollartegn. '{found}' læses som '{name}.'.",
)
TEXT_LIST_REFERENCE = _topic.warning(
    "text-list-reference",
    "9.I.5.h",
    "A text's code list is named with a dollar sign before it and a full stop after it. '{found}' is read as "
    "'${name}.'.",
    "En teksts kodeliste angives med foranstillet dollartegn og efterstillet punktum. '{found}' læses som '${name}.'.",
)
CODE_LIST_FOR_A_TIME = _topic.error(
    "code-list-for-a-time",
    "9.I.5.b",
    "A date, time or time stamp cannot have a code list. Remove it, and explain such values in the description.",
    "En dato, et tidspunkt eller et tidsstempel kan ikke have en kodeliste. Fjern den, og forklar værdierne i "
    "beskrivelsen.",
)
TWO_CODE_LISTS = _topic.error(
    "two-code-lists",
    "9.I.5.f",
    "Two different code lists are named '{name}'. Rename one.",
    "To forskellige kodelister hedder '{name}'. Omdøb den ene.",
)
UNUSED_CODE_LIST = _topic.note(
    "unused-code-list",
    "9.I.5.f",
    "No variable uses the code list '{name}'. It is kept all the same, as a table of its own.",
    "Ingen variabel bruger kodelisten '{name}'. Den bevares alligevel som en tabel for sig.",
)
EMPTY_CODE_LIST = _topic.warning(
    "empty-code-list",
    "9.I.5.c",
    "The code list '{name}' has no codes, so its code table is empty. If they were lost in the export, add them.",
    "Kodelisten '{name}' har ingen koder, så dens kodetabel er tom. Er de gået tabt ved eksporten, så tilføj dem.",
)
CODE_WITH_TWO_LABELS = _topic.error(
    "code-with-two-labels",
    "9.I.5.e",
    "The code '{code}' has two different descriptions in the list '{name}'. Keep one.",
    "Koden '{code}' har to forskellige beskrivelser i listen '{name}'. Behold den ene.",
)
REPEATED_CODE = _topic.warning(
    "repeated-code",
    "9.I.5.e",
    "The code '{code}' stands twice in the list '{name}' with the same description, and is read once.",
    "Koden '{code}' står to gange i listen '{name}' med samme beskrivelse og læses én gang.",
)
BLANK_CODE = _topic.warning(
    "blank-code",
    "9.I.5.c",
    "A blank is a missing value and cannot be a code, so '{value}' is left out. If it means more than missing, "
    "give it a code.",
    "En tom værdi er en manglende værdi og kan ikke være en kode, så '{value}' udelades. Betyder den mere end "
    "det, så giv den en kode.",
)
BLANK_LABEL = _topic.warning(
    "blank-label",
    "9.I.5.c",
    "The code in '{value}' has no description. It is described as 'Ingen kodebeskrivelse'.",
    "Koden i '{value}' har ingen beskrivelse. Den får beskrivelsen 'Ingen kodebeskrivelse'.",
)
PADDED_CODE = _topic.warning(
    "padded-code",
    "9.G.3",
    "White space around the code or the description in '{value}' is trimmed.",
    "Blanktegn omkring koden eller beskrivelsen i '{value}' fjernes.",
)
IRREGULAR_CODE = _topic.warning(
    "irregular-code",
    "9.I.5.b",
    "Codes such as '{value}' are not written as this variable's type demands, and are normalised.",
    "Koder som '{value}' er ikke skrevet, som variablens type kræver, og normaliseres.",
)
AMBIGUOUS_CODE = _topic.error(
    "ambiguous-code",
    "9.I.5.b",
    "In the code '{value}' the mark may be a thousands mark or a decimal mark. Write the code as a plain integer.",
    "I koden '{value}' kan tegnet være et tusindtalsskilletegn eller et decimaltegn. Skriv koden som et rent heltal.",
)
TEXT_CODE_FOR_A_NUMBER = _topic.warning(
    "text-code-for-a-number",
    "9.I.5.b",
    "The code '{value}' is not of this variable's type, so the column becomes text. Its numbers are still normalised.",
    "Koden '{value}' er ikke af variablens type, så kolonnen bliver tekst. Tallene normaliseres stadig.",
)
UNDESCRIBED_CODES = _topic.warning(
    "undescribed-codes",
    "9.I.5.c",
    "The list '{name}' does not describe {values}. They are added to the code table as 'Ingen kodebeskrivelse'. "
    "If they are mistyped, correct them; if this is a scale, say so in the variable's description.",
    "Listen '{name}' beskriver ikke {values}. De føjes til kodetabellen som 'Ingen kodebeskrivelse'. Er de "
    "tastefejl, så ret dem; er dette en skala, så skriv det i variabelbeskrivelsen.",
)
SCALE = _topic.note(
    "scale",
    "9.I.5.d",
    "The description says that the variable is a scale, so not every step needs a label. The steps that have none "
    "({values}) are kept, and are added to the code list '{name}' with the label 'Ingen kodebeskrivelse'.",
    "Variablen er en skala ifølge beskrivelsen, så ikke alle trin behøver en forklaring. Trinnene uden forklaring "
    "({values}) bevares og føjes til kodelisten '{name}' med teksten 'Ingen kodebeskrivelse'.",
)
CONTINUOUS_SCALE = _topic.note(
    "continuous-scale",
    "9.I.5.d",
    "The description says that the variable is a scale, and it has too many different values to list. All are kept. "
    "The code list '{name}' is kept too, and explains only some of them.",
    "Variablen er en skala ifølge beskrivelsen og har for mange forskellige værdier til, at de kan opregnes. Alle "
    "bevares. Kodelisten '{name}' bevares også og forklarer kun nogle af dem.",
)
MEASUREMENT = _topic.note(
    "measurement",
    "9.I.5.a",
    "The code list '{name}' explains only the codes for missing values. The other values, such as '{value}', are "
    "taken for measurements or counts, which need no explanation. All are kept, and so is the list.",
    "Kodelisten '{name}' forklarer kun koderne for manglende værdier. De øvrige værdier, fx '{value}', opfattes som "
    "målinger eller antal, der ikke kræver forklaring. Alle bevares, og det gør listen også.",
)
MOSTLY_UNDESCRIBED = _topic.warning(
    "mostly-undescribed",
    "9.I.5.c",
    "The list '{name}' does not describe values such as '{value}', and the variable is no scale. The code table "
    "names this column, and has no foreign key. If the values are codes, describe them.",
    "Listen '{name}' beskriver ikke værdier som '{value}', og variablen er ingen skala. Kodetabellen nævner denne "
    "kolonne og har ingen fremmednøgle. Er værdierne koder, så beskriv dem.",
)
DANGLING_CODES = _topic.warning(
    "dangling-codes",
    "9.I.5.c",
    "The list '{name}' does not describe values such as '{value}'. The foreign key is declared as asked, so the "
    "acceptance test will reject it.",
    "Listen '{name}' beskriver ikke værdier som '{value}'. Fremmednøglen erklæres som ønsket, så arkivets test "
    "vil afvise den.",
)
USER_CODE_FOR_UNKNOWN_VARIABLE = _topic.error(
    "user-code-for-unknown-variable",
    "9.I.6",
    "BRUGERKODE names '{name}', which is not under VARIABEL. Correct the name, or remove the line.",
    "BRUGERKODE nævner '{name}', som ikke står under VARIABEL. Ret navnet, eller fjern linjen.",
)
USER_CODE_FOR_A_TIME = _topic.error(
    "user-code-for-a-time",
    "9.I.6.a",
    "A date, time or time stamp cannot have user codes. Remove them, and explain such values in the description.",
    "En dato, et tidspunkt eller et tidsstempel kan ikke have brugerkoder. Fjern dem, og forklar værdierne i "
    "beskrivelsen.",
)
USER_CODE_NOT_LISTED = _topic.warning(
    "user-code-not-listed",
    "9.I.6.b",
    "No code list of this variable explains the user codes {codes}. They are recorded as missing values all the same.",
    "Ingen kodeliste til denne variabel forklarer brugerkoderne {codes}. De registreres alligevel som manglende "
    "værdier.",
)
USER_CODE_RANGE = _topic.warning(
    "user-code-range",
    "9.I.6",
    "User codes should be listed one by one. The range is read as the values that lie in it.",
    "Brugerkoder skal angives enkeltvis. Intervallet læses som de værdier, der ligger i det.",
)
IMPOSSIBLE_RANGE = _topic.error(
    "impossible-range",
    "9.I.6",
    "The range of user codes is not a rising range of numbers, or its values are too many to list. List the codes "
    "one by one.",
    "Intervallet af brugerkoder er ikke et stigende talinterval, eller det har for mange værdier til at opregne. "
    "Angiv koderne enkeltvis.",
)
BOTH_KINDS_OF_MISSING_CODE = _topic.warning(
    "both-kinds-of-missing-code",
    "9.G.2.b",
    "The data set uses both special codes and user codes for missing values. Both are recorded.",
    "Datasættet bruger både specialkoder og brugerkoder for manglende værdier. Begge registreres.",
)
SPECIAL_CODE_NOT_LISTED = _topic.warning(
    "special-code-not-listed",
    "9.I.5.c",
    "The list '{name}' describes other special codes, but not '{value}'. It is recorded as a missing value with no "
    "explanation. Add it to the list, or correct it.",
    "Listen '{name}' beskriver andre specialkoder, men ikke '{value}'. Den registreres som manglende værdi uden "
    "forklaring. Føj den til listen, eller ret den.",
)
LETTERS_IN_A_NUMBER = _topic.warning(
    "letters-in-a-number",
    "9.G.2.d",
    "'{value}' is recorded as a special code for a missing value. But only SAS and Stata have such codes, and the "
    "data is from '{system}'. If the letters are answers, declare the variable as text; if not, describe them in a "
    "code list.",
    "'{value}' registreres som specialkode for en manglende værdi. Men kun SAS og Stata har sådanne koder, og data "
    "er fra '{system}'. Er bogstaverne svar, så erklær variablen som tekst; ellers beskriv dem i en kodeliste.",
)
SPECIAL_CODE_IN_A_KEY = _topic.warning(
    "special-code-in-a-key",
    "4.A.1",
    "The key has the special code '{value}', which stands for a missing value. It is kept as this row's key. Give "
    "the row a real one.",
    "Nøglen har specialkoden '{value}', som står for en manglende værdi. Den bevares som denne rækkes nøgle. Giv "
    "rækken en rigtig nøgle.",
)
