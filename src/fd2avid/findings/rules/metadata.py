"""Rules on the metadata file, with its code lists and user codes."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("The metadata file", "Metadatafilen")

NOT_A_METADATA_FILE = _topic.error(
    "not-a-metadata-file",
    "9.I.1",
    "The file has none of the nine tags, such as SYSTEMNAVN and VARIABEL. Write it as Figure 9.11 shows.",
    "Filen har ingen af de ni etiketter, fx SYSTEMNAVN og VARIABEL. Skriv den som vist i figur 9.11.",
    title=Wording("The metadata file has no tags", "Metadatafilen har ingen etiketter"),
)
MISSING_SECTION = _topic.error(
    "missing-section",
    "9.I.1.b",
    "The tag {tag} is missing, or has nothing under it. Add it with its content.",
    "Etiketten {tag} mangler eller har intet indhold. Tilføj den med indhold.",
    title=Wording("A required part of the metadata is missing", "En obligatorisk del af metadatafilen mangler"),
)
MISSING_OPTIONAL_TAG = _topic.warning(
    "missing-optional-tag",
    "9.I.1.b",
    "The tag {tag} is missing. It is read as empty.",
    "Etiketten {tag} mangler. Den læses som tom.",
    title=Wording("A tag is missing from the metadata file", "En etiket mangler i metadatafilen"),
)
REPEATED_TAG = _topic.error(
    "repeated-tag",
    "9.I.1.b",
    "The tag {tag} occurs twice. Join its two sections.",
    "Etiketten {tag} forekommer to gange. Slå de to afsnit sammen.",
    title=Wording("A tag stands twice in the metadata file", "En etiket står to gange i metadatafilen"),
)
MISSPELT_TAG = _topic.warning(
    "misspelt-tag",
    "9.I.1",
    "'{found}' is read as the tag {tag}.",
    "'{found}' læses som etiketten {tag}.",
    title=Wording("Misspelt tag in the metadata file", "Forkert stavet etiket i metadatafilen"),
)
TAG_ORDER = _topic.warning(
    "tag-order",
    "9.I.1",
    "The tag {tag} is out of the order of Figure 9.11. Its section is read where it stands.",
    "Etiketten {tag} står ikke i rækkefølgen fra figur 9.11. Afsnittet læses, hvor det står.",
    title=Wording("Tags in the wrong order", "Etiketter i forkert rækkefølge"),
)
TAG_AS_NAME = _topic.warning(
    "tag-as-name",
    "9.I.1.c",
    "'{name}' is a tag, and should not be used as a name. It is read as a name.",
    "'{name}' er en etiket og bør ikke bruges som navn. Det læses som et navn.",
    title=Wording("A tag is used as a name", "En etiket er brugt som navn"),
)
TEXT_BEFORE_TAGS = _topic.warning(
    "text-before-tags",
    "9.I.1",
    "'{value}' stands before the first tag, and is left out.",
    "'{value}' står før den første etiket og udelades.",
    title=Wording("Text before the metadata file's first tag", "Tekst før metadatafilens første etiket"),
)
METADATA_LAYOUT = _topic.warning(
    "metadata-layout",
    "9.I.1",
    "The blank lines or spaces here differ from Figure 9.11, and are passed over.",
    "De tomme linjer eller mellemrum her afviger fra figur 9.11 og ignoreres.",
    title=Wording("Irregular blank lines or spaces", "Afvigende tomme linjer eller mellemrum"),
)
MALFORMED_LINE = _topic.error(
    "malformed-line",
    "9.I.1",
    "'{value}' is not a line that {tag} can hold. Write it as: {form}",
    "Linjen '{value}' kan ikke stå under {tag}. Skriv den som: {form}",
    title=Wording("Unreadable line in the metadata file", "Uforståelig linje i metadatafilen"),
)
TEXT_AFTER_DESCRIPTION = _topic.error(
    "text-after-description",
    "9.I.1",
    "'{value}' stands after the description's closing apostrophe. Move it inside the apostrophes, or remove it.",
    "'{value}' står efter beskrivelsens afsluttende apostrof. Flyt det ind mellem apostrofferne, eller fjern det.",
    title=Wording("Text outside a description's apostrophes", "Tekst uden for en beskrivelses apostroffer"),
)
OTHER_QUOTES = _topic.warning(
    "other-quotes",
    "9.I.1",
    "The text in '{value}' is not enclosed in plain apostrophes. It is read as if it were.",
    "Teksten i '{value}' er ikke omkranset af almindelige enkeltapostroffer. Den læses, som om den var.",
    title=Wording("Text without plain apostrophes around it", "Tekst uden almindelige apostroffer omkring"),
)
PLACEHOLDER = _topic.warning(
    "placeholder",
    "9.I.1",
    "'{found}' under {tag} is an exporter's unfilled placeholder, and is left out.",
    "'{found}' under {tag} er en uudfyldt pladsholder fra et udtræksprogram og udelades.",
    title=Wording("Template text that was never filled in", "Skabelontekst, der ikke er udfyldt"),
)
TEXT_OVER_LINES = _topic.warning(
    "text-over-lines",
    "9.I.1",
    "A text under {tag} runs over several lines. It is kept with its line breaks.",
    "En tekst under {tag} går over flere linjer. Den bevares med sine linjeskift.",
    title=Wording("Line break in a text in the metadata file", "Linjeskift i en tekst i metadatafilen"),
)
KEY_SPELLING = _topic.warning(
    "key-spelling",
    "9.I.1",
    "The key's variables should stand once each, on one line, with spaces between them. They are read as one key.",
    "Navnene under NØGLEVARIABEL skal stå én gang hver, på én linje og adskilt af mellemrum. De læses som én sammensat "
    "nøglevariabel.",
    title=Wording("The key is written in an irregular way", "Nøglevariablen er skrevet på afvigende måde"),
)
REPEATED_LINE = _topic.warning(
    "repeated-line",
    "9.I.1",
    "'{value}' repeats what the file has already said, and is read once.",
    "'{value}' gentager, hvad der allerede står i filen, og læses én gang.",
    title=Wording("Repeated line in the metadata file", "Gentaget linje i metadatafilen"),
)
UNQUOTED_RESERVED_WORD = _topic.warning(
    "unquoted-reserved-word",
    "9.I.1",
    "'{name}' is a reserved word in SQL:1999, and should stand in double quotes. It is quoted in the AVID.",
    "'{name}' er et reserveret ord i SQL:1999 og skal stå i dobbelte anførselstegn. Det sættes i anførselstegn i "
    "arkiveringsversionen.",
    title=Wording("Names that are reserved words in SQL", "Navne, der er reserverede ord i SQL"),
)
IRREGULAR_NAME = _topic.warning(
    "irregular-name",
    "9.I.1",
    "'{name}' should be letters, digits and underscores, and not start with a digit. It is kept, in quotes where "
    "the AVID needs them.",
    "'{name}' bør bestå af bogstaver, cifre og underscore og ikke begynde med et ciffer. Navnet bevares, om nødvendigt "
    "i anførselstegn.",
    title=Wording("Names with odd characters or a digit first", "Navne med særlige tegn eller et ciffer først"),
)
IMPOSSIBLE_NAME = _topic.error(
    "impossible-name",
    "9.I.1",
    "'{name}' cannot be a name in an AVID: it is empty, has a quotation mark, an apostrophe or irregular white "
    "space, or passes 128 characters with the quotes that it needs. Rename it.",
    "'{name}' kan ikke være et navn i en arkiveringsversion: det er tomt, har anførselstegn, apostrof eller "
    "uregelmæssige blanktegn eller er over 128 tegn med de nødvendige anførselstegn. Omdøb det.",
    title=Wording("Names that cannot be archived", "Navne, der ikke kan arkiveres"),
)
TABLE_NAME_STARTS_WITH_DIGIT = _topic.error(
    "table-name-starts-with-digit",
    "9.I.1",
    "'{name}' starts with a digit, which a table's name must not (Figure 6.3). Rename it.",
    "'{name}' begynder med et ciffer, hvilket et tabelnavn ikke må (figur 6.3). Omdøb det.",
    title=Wording("Name that must not start with a digit", "Navn, der ikke må begynde med et ciffer"),
    in_avid="6.C.1",
)
NAME_IN_OTHER_CASE = _topic.warning(
    "name-in-other-case",
    "9.I.1",
    "'{found}' is read as '{name}', which differs only in case or in how its letters are composed.",
    "'{found}' læses som '{name}', der kun afviger ved store og små bogstaver eller ved måden, et bogstav er gemt på.",
    title=Wording("The same name written in two ways", "Samme navn skrevet på to måder"),
)
REPEATED_DATA_FILE_NAME = _topic.error(
    "repeated-data-file-name",
    "9.I.2",
    "The name '{name}' is also used in {other}. Give each data file its own name.",
    "Navnet '{name}' bruges også i {other}. Giv hver datafil sit eget navn.",
    title=Wording("Two data files with the same name", "To datafiler med samme navn"),
)
REPEATED_VARIABLE = _topic.error(
    "repeated-variable",
    "9.I.4",
    "A variable of this name, ignoring case, is already declared on line {first}. Rename one of them in both files.",
    "En variabel med samme navn, bortset fra store og små bogstaver, er allerede angivet i linje {first}. Omdøb den "
    "ene i både datafilen og metadatafilen.",
    title=Wording("Two variables with the same name", "To variable med samme navn"),
)
TOO_MANY_VARIABLES = _topic.error(
    "too-many-variables",
    "9.I.1",
    "The data set has more than {limit} variables, which is the limit. Split it.",
    "Datasættet har mere end {limit} variable, som er grænsen. Del det op.",
    title=Wording("Too many variables in one data set", "For mange variable i ét datasæt"),
)
UNKNOWN_VARIABLE = _topic.error(
    "unknown-variable",
    "9.I.1",
    "{tag} names '{name}', which is not under VARIABEL. Correct the name, or remove it.",
    "{tag} nævner '{name}', som ikke står under VARIABEL. Ret navnet, eller fjern det.",
    title=Wording("Mention of a variable that does not exist", "Omtale af en variabel, der ikke findes"),
)
UNKNOWN_NOTATION = _topic.error(
    "unknown-notation",
    "9.H.2",
    "'{notation}' is not a notation of Figure 9.3. Use one such as string, int, decimal, date, time or datetime.",
    "'{notation}' er ikke en dataformatnotation fra figur 9.3. Brug fx string, int, decimal, date, time eller "
    "datetime.",
    title=Wording("Variables with an unknown data type", "Variable med ukendt datatype"),
)
IRREGULAR_NOTATION = _topic.warning(
    "irregular-notation",
    "9.H.2",
    "'{notation}' is not spelt as in Figure 9.3. It is read as {type}.",
    "Notationen '{notation}' er ikke skrevet som i figur 9.3. Den læses som {type}.",
    title=Wording("Data type written in an irregular way", "Datatype skrevet på afvigende måde"),
)
DRAFT_NOTATION = _topic.warning(
    "draft-notation",
    "9.H.2",
    "'{notation}' is from the 2018 draft of Schedule 9. It is read as {type}.",
    "Notationen '{notation}' stammer fra udkastet til bilag 9 fra 2018. Den læses som {type}.",
    title=Wording("Data type written as in the 2018 draft", "Datatype skrevet som i udkastet fra 2018"),
)
BOOLEAN_NOTATION = _topic.warning(
    "boolean-notation",
    "9.H.2",
    "Schedule 9 has no type '{notation}'. The values are kept as text.",
    "Bilag 9 har ingen datatype '{notation}'. Værdierne bevares som tekst.",
    title=Wording("Variables of the type true or false", "Variable af datatypen sand eller falsk"),
)
MISSING_DESCRIPTION = _topic.error(
    "missing-description",
    "9.I.1",
    "The variable has no description. Add one under VARIABELBESKRIVELSE.",
    "Variablen har ingen variabelbeskrivelse. Tilføj en under VARIABELBESKRIVELSE.",
    title=Wording("Variables with no description", "Variable uden beskrivelse"),
)
TWO_DESCRIPTIONS = _topic.error(
    "two-descriptions",
    "9.I.1",
    "The variable has two different descriptions. Keep one.",
    "Variablen har to forskellige variabelbeskrivelser. Behold den ene.",
    title=Wording("Variables with two different descriptions", "Variable med to forskellige beskrivelser"),
)
SHORT_DESCRIPTION = _topic.warning(
    "short-description",
    "6.C.1",
    "The description '{text}' has under three characters, which the acceptance test rejects. Write a fuller one.",
    "Beskrivelsen '{text}' har under tre tegn, hvilket arkivets test afviser. Skriv en mere udførlig.",
    title=Wording("Descriptions that are too short", "For korte beskrivelser"),
    in_avid="6.C.1",
)
EMPTY_DESCRIPTION = _topic.warning(
    "empty-description",
    "9.I.1",
    "The description '{text}' says nothing. It is kept; a future user will need a real one.",
    "Beskrivelsen '{text}' siger intet. Den bevares, men en fremtidig bruger får brug for en udførlig beskrivelse.",
    title=Wording("Descriptions that say nothing", "Intetsigende beskrivelser"),
)

_topic = Topic("Code lists and missing-value codes", "Kodelister og koder for manglende værdier")

UNKNOWN_CODE_LIST = _topic.error(
    "unknown-code-list",
    "9.I.5.f",
    "The code list '{name}' is not under KODELISTE. Add it, or correct the name.",
    "Kodelisten '{name}' står ikke under KODELISTE. Tilføj den, eller ret navnet.",
    title=Wording("A code list is missing", "En kodeliste mangler"),
)
LIST_NAME_SPELLING = _topic.warning(
    "list-name-spelling",
    "9.I.5.f",
    "'{found}' is read as the code list '{name}'.",
    "'{found}' læses som kodelisten '{name}'.",
    title=Wording("A code list's name is spelt in two ways", "En kodelistes navn er stavet på to måder"),
)
NUMBER_LIST_REFERENCE = _topic.warning(
    "number-list-reference",
    "9.I.5.g",
    "A number's code list is named with a full stop after it and no dollar sign. '{found}' is read as '{name}.'.",
    "For heltal og decimaltal angives kodelistereferencen med efterstillet punktum og uden dollartegn. '{found}' læses "
    "som '{name}.'.",
    title=Wording("A number's code list is cited wrongly", "Forkert skrevet kodelistereference for tal"),
)
TEXT_LIST_REFERENCE = _topic.warning(
    "text-list-reference",
    "9.I.5.h",
    "A text's code list is named with a dollar sign before it and a full stop after it. '{found}' is read as "
    "'${name}.'.",
    "For tekst angives kodelistereferencen med foranstillet dollartegn og efterstillet punktum. '{found}' læses som "
    "'${name}.'.",
    title=Wording("A text's code list is cited wrongly", "Forkert skrevet kodelistereference for tekst"),
)
CODE_LIST_FOR_A_TIME = _topic.error(
    "code-list-for-a-time",
    "9.I.5.b",
    "A date, time or time stamp cannot have a code list. Remove it, and explain such values in the description.",
    "Variable med datatypen dato, tidspunkt eller tidsstempel må ikke have en kodeliste. Fjern den, og forklar "
    "værdierne i variabelbeskrivelsen.",
    title=Wording("Code list for dates or times", "Kodeliste til datoer eller tidspunkter"),
)
TWO_CODE_LISTS = _topic.error(
    "two-code-lists",
    "9.I.5.f",
    "Two different code lists are named '{name}'. Rename one.",
    "To forskellige kodelister hedder '{name}'. Omdøb den ene.",
    title=Wording("Two code lists with the same name", "To kodelister med samme navn"),
)
UNUSED_CODE_LIST = _topic.note(
    "unused-code-list",
    "9.I.5.f",
    "No variable uses the code list '{name}'. It is kept all the same, as a table of its own.",
    "Ingen variabel bruger kodelisten '{name}'. Den bevares alligevel som en tabel for sig.",
    title=Wording("Code lists that no variable uses", "Kodelister, som ingen variabel bruger"),
)
EMPTY_CODE_LIST = _topic.warning(
    "empty-code-list",
    "9.I.5.c",
    "The code list '{name}' has no codes, so its code table is empty. If they were lost in the export, add them.",
    "Kodelisten '{name}' har ingen koder, så dens kodetabel er tom. Er de gået tabt ved udtrækket, så tilføj dem.",
    title=Wording("Code lists with no codes", "Kodelister uden koder"),
)
CODE_WITH_TWO_LABELS = _topic.error(
    "code-with-two-labels",
    "9.I.5.e",
    "The code '{code}' has two different descriptions in the list '{name}'. Keep one.",
    "Koden '{code}' har to forskellige kodebeskrivelser i kodelisten '{name}'. Behold den ene.",
    title=Wording("Codes with two different descriptions", "Koder med to forskellige beskrivelser"),
)
REPEATED_CODE = _topic.warning(
    "repeated-code",
    "9.I.5.e",
    "The code '{code}' stands twice in the list '{name}' with the same description, and is read once.",
    "Koden '{code}' står to gange i kodelisten '{name}' med samme kodebeskrivelse og læses én gang.",
    title=Wording("Codes that stand twice in a code list", "Koder, der står to gange i en kodeliste"),
)
BLANK_CODE = _topic.warning(
    "blank-code",
    "9.I.5.c",
    "A blank is a missing value and cannot be a code, so '{value}' is left out. If it means more than missing, "
    "give it a code.",
    "En tom værdi er en manglende værdi og kan ikke være en kode, så '{value}' udelades. Betyder den mere end "
    "det, så giv den en kode.",
    title=Wording("Empty code in a code list", "Tom kode i en kodeliste"),
)
BLANK_LABEL = _topic.warning(
    "blank-label",
    "9.I.5.c",
    "The code in '{value}' has no description. It is described as 'Ingen kodebeskrivelse'.",
    "Koden i '{value}' er ikke forklaret. Den får teksten 'Ingen kodebeskrivelse'.",
    title=Wording("Codes with an empty description", "Koder med tom kodebeskrivelse"),
)
PADDED_CODE = _topic.warning(
    "padded-code",
    "9.G.3",
    "White space around the code or the description in '{value}' is trimmed.",
    "Blanktegn omkring koden eller kodebeskrivelsen i '{value}' fjernes.",
    title=Wording("Spaces around codes or their descriptions", "Blanktegn omkring koder eller beskrivelser"),
)
IRREGULAR_CODE = _topic.warning(
    "irregular-code",
    "9.I.5.b",
    "Codes such as '{value}' are not written as this variable's type demands, and are normalised.",
    "Koder som '{value}' er ikke skrevet, som variablens datatype kræver, og normaliseres.",
    title=Wording("Codes written in an irregular way", "Koder skrevet på afvigende måde"),
)
AMBIGUOUS_CODE = _topic.error(
    "ambiguous-code",
    "9.I.5.b",
    "In the code '{value}' the mark may be a thousands mark or a decimal mark. Write the code as a plain integer.",
    "I koden '{value}' kan tegnet være et tusindtalsskilletegn eller et decimaltegn. Skriv koden som et rent heltal.",
    title=Wording("Codes with an unclear comma or full stop", "Koder med tvetydigt komma eller punktum"),
)
TEXT_CODE_FOR_A_NUMBER = _topic.warning(
    "text-code-for-a-number",
    "9.I.5.b",
    "The code '{value}' is not of this variable's type, so the column becomes text. Its numbers are still normalised.",
    "Koden '{value}' passer ikke til variablens datatype, så kolonnen bliver tekst. Tallene normaliseres stadig.",
    title=Wording("Codes that do not fit the data type", "Koder, der ikke passer til datatypen"),
)
UNDESCRIBED_CODES = _topic.warning(
    "undescribed-codes",
    "9.I.5.c",
    "The list '{name}' does not describe {values}. They are added to the code table as 'Ingen kodebeskrivelse'. "
    "If they are mistyped, correct them; if this is a scale, say so in the variable's description.",
    "Kodelisten '{name}' forklarer ikke {values}. De føjes til kodetabellen med teksten 'Ingen kodebeskrivelse'. Er "
    "det tastefejl, så ret dem. Er variablen en skala, så skriv det i variabelbeskrivelsen.",
    title=Wording("Codes that the code list does not explain", "Koder, som kodelisten ikke forklarer"),
)
SCALE = _topic.note(
    "scale",
    "9.I.5.d",
    "The description says that the variable is a scale, so not every step needs a label. The steps that have none "
    "({values}) are kept, and are added to the code list '{name}' with the label 'Ingen kodebeskrivelse'.",
    "Variablen er en skala ifølge variabelbeskrivelsen, så ikke alle trin behøver en kodebeskrivelse. De øvrige trin "
    "({values}) bevares og føjes til kodelisten '{name}' med teksten 'Ingen kodebeskrivelse'.",
    title=Wording("Scale with only some steps described", "Skala, hvor kun nogle trin er beskrevet"),
)
CONTINUOUS_SCALE = _topic.note(
    "continuous-scale",
    "9.I.5.d",
    "The description says that the variable is a scale, and it has too many different values to list. All are kept. "
    "The code list '{name}' is kept too, and explains only some of them.",
    "Variablen er en skala ifølge variabelbeskrivelsen og har for mange forskellige værdier til, at de kan opregnes. "
    "Alle bevares. Kodelisten '{name}' bevares også og forklarer kun nogle af dem.",
    title=Wording("Scale with too many values to list", "Skala med for mange værdier til en kodeliste"),
)
MEASUREMENT = _topic.note(
    "measurement",
    "9.I.5.a",
    "The code list '{name}' explains only the codes for missing values. The other values, such as '{value}', are "
    "taken for measurements or counts, which need no explanation. All are kept, and so is the list.",
    "Kodelisten '{name}' forklarer kun koderne for manglende værdier. De øvrige værdier, fx '{value}', opfattes som "
    "målinger eller antal, der ikke kræver forklaring. Alle bevares, og det gør kodelisten også.",
    title=Wording("Code list for missing values only", "Kodeliste kun til manglende værdier"),
)
MOSTLY_UNDESCRIBED = _topic.warning(
    "mostly-undescribed",
    "9.I.5.c",
    "The list '{name}' does not describe values such as '{value}', and the variable is no scale. The code table "
    "names this column, and has no foreign key. If the values are codes, describe them.",
    "Kodelisten '{name}' forklarer ikke værdier som '{value}', og variablen er ikke en skala. Kodetabellen nævner "
    "denne kolonne og har ingen fremmednøgle. Er værdierne koder, så giv dem en kodebeskrivelse.",
    title=Wording("Values that are not in the code list", "Værdier, der ikke står i kodelisten"),
)
DANGLING_CODES = _topic.warning(
    "dangling-codes",
    "9.I.5.c",
    "The list '{name}' does not describe values such as '{value}'. The foreign key is declared as asked, so the "
    "acceptance test will reject it.",
    "Kodelisten '{name}' forklarer ikke værdier som '{value}'. Fremmednøglen oprettes som ønsket, så arkivets test vil "
    "afvise den.",
    title=Wording("Unexplained codes that will fail the test", "Uforklarede koder, som testen vil afvise"),
)
USER_CODE_FOR_UNKNOWN_VARIABLE = _topic.error(
    "user-code-for-unknown-variable",
    "9.I.6",
    "BRUGERKODE names '{name}', which is not under VARIABEL. Correct the name, or remove the line.",
    "BRUGERKODE nævner '{name}', som ikke står under VARIABEL. Ret navnet, eller fjern linjen.",
    title=Wording("User codes for an unknown variable", "Brugerkoder til en ukendt variabel"),
)
USER_CODE_FOR_A_TIME = _topic.error(
    "user-code-for-a-time",
    "9.I.6.a",
    "A date, time or time stamp cannot have user codes. Remove them, and explain such values in the description.",
    "Variable med datatypen dato, tidspunkt eller tidsstempel må ikke have brugerkoder. Fjern dem, og forklar "
    "værdierne i variabelbeskrivelsen.",
    title=Wording("User codes for dates or times", "Brugerkoder til datoer eller tidspunkter"),
)
USER_CODE_NOT_LISTED = _topic.warning(
    "user-code-not-listed",
    "9.I.6.b",
    "No code list of this variable explains the user codes {codes}. They are recorded as missing values all the same.",
    "Brugerkoderne {codes} er ikke forklaret i en kodeliste til variablen. De registreres alligevel som manglende "
    "værdier.",
    title=Wording("User codes with no explanation", "Brugerkoder uden kodebeskrivelse"),
)
USER_CODE_RANGE = _topic.warning(
    "user-code-range",
    "9.I.6",
    "User codes should be listed one by one. The range is read as the values that lie in it.",
    "Brugerkoder skal angives enkeltvis. Intervallet læses som de værdier, der ligger i det.",
    title=Wording("User codes given as a range", "Brugerkoder angivet som interval"),
)
IMPOSSIBLE_RANGE = _topic.error(
    "impossible-range",
    "9.I.6",
    "The range of user codes is not a rising range of numbers, or its values are too many to list. List the codes "
    "one by one.",
    "Intervallet af brugerkoder er ikke et stigende talinterval, eller det har for mange værdier til, at de kan "
    "opregnes. Angiv koderne enkeltvis.",
    title=Wording("Unusable range of user codes", "Ubrugeligt interval af brugerkoder"),
)
BOTH_KINDS_OF_MISSING_CODE = _topic.warning(
    "both-kinds-of-missing-code",
    "9.G.2.b",
    "The data set uses both special codes and user codes for missing values. Both are recorded.",
    "Datasættet bruger både specialkoder og brugerkoder for manglende værdier. Begge registreres.",
    title=Wording("Two kinds of codes for missing values", "To slags koder for manglende værdier"),
)
SPECIAL_CODE_NOT_LISTED = _topic.warning(
    "special-code-not-listed",
    "9.I.5.c",
    "The list '{name}' describes other special codes, but not '{value}'. It is recorded as a missing value with no "
    "explanation. Add it to the list, or correct it.",
    "Kodelisten '{name}' forklarer andre specialkoder, men ikke '{value}'. Den registreres som manglende værdi uden "
    "kodebeskrivelse. Føj den til kodelisten, eller ret den.",
    title=Wording("Special codes with no explanation", "Specialkoder uden kodebeskrivelse"),
)
LETTERS_IN_A_NUMBER = _topic.warning(
    "letters-in-a-number",
    "9.G.2.d",
    "'{value}' is recorded as a special code for a missing value. But only SAS and Stata have such codes, and the "
    "data is from '{system}'. If the letters are answers, declare the variable as text; if not, describe them in a "
    "code list.",
    "'{value}' registreres som specialkode for en manglende værdi. Men kun SAS og Stata har sådanne koder, og data er "
    "fra '{system}'. Er bogstaverne svar, så giv variablen datatypen tekst. Forklar dem ellers i en kodeliste.",
    title=Wording("Letters in numeric variables", "Bogstaver i numeriske variable"),
)
SPECIAL_CODE_IN_A_KEY = _topic.warning(
    "special-code-in-a-key",
    "4.A.1",
    "The key has the special code '{value}', which stands for a missing value. It is kept as this row's key. Give "
    "the row a real one.",
    "Nøglevariablen har specialkoden '{value}', som står for en manglende værdi. Den bevares som denne rækkes nøgle. "
    "Giv rækken en rigtig nøgle.",
    title=Wording("Code for a missing value in the key", "Specialkode i nøglevariablen"),
)
