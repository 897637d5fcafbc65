"""The metadata file."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic(__doc__)

NOT_A_METADATA_FILE = _topic.error(
    "not-a-metadata-file",
    "9.I.1",
    "The file has none of the nine tags, such as SYSTEMNAVN and VARIABEL. Write it as Figure 9.11 shows.",
    "Filen har ingen af de ni etiketter, fx SYSTEMNAVN og VARIABEL. Skriv den som vist i figur 9.11.",
)
MISSING_SECTION = _topic.error(
    "missing-section",
    "9.I.1.b",
    "The tag {tag} is missing, or has nothing under it. Add it with its content.",
    "Etiketten {tag} mangler eller har intet indhold. Tilføj den med indhold.",
)
MISSING_OPTIONAL_TAG = _topic.warning(
    "missing-optional-tag",
    "9.I.1.b",
    "The tag {tag} is missing. It is read as empty.",
    "Etiketten {tag} mangler. Den læses som tom.",
)
REPEATED_TAG = _topic.error(
    "repeated-tag",
    "9.I.1.b",
    "The tag {tag} occurs twice. Join its two sections.",
    "Etiketten {tag} forekommer to gange. Slå de to afsnit sammen.",
)
MISSPELT_TAG = _topic.warning(
    "misspelt-tag",
    "9.I.1",
    "'{found}' is read as the tag {tag}.",
    "'{found}' læses som etiketten {tag}.",
)
TAG_ORDER = _topic.warning(
    "tag-order",
    "9.I.1",
    "The tag {tag} is out of the order of Figure 9.11. Its section is read where it stands.",
    "Etiketten {tag} står ikke i rækkefølgen fra figur 9.11. Afsnittet læses, hvor det står.",
)
TAG_AS_NAME = _topic.warning(
    "tag-as-name",
    "9.I.1.c",
    "'{name}' is a tag, and should not be used as a name. It is read as a name.",
    "'{name}' er en etiket og bør ikke bruges som navn. Det læses som et navn.",
)
TEXT_BEFORE_TAGS = _topic.warning(
    "text-before-tags",
    "9.I.1",
    "'{value}' stands before the first tag, and is left out.",
    "'{value}' står før den første etiket og udelades.",
)
METADATA_LAYOUT = _topic.warning(
    "metadata-layout",
    "9.I.1",
    "The blank lines or spaces here differ from Figure 9.11, and are passed over.",
    "De tomme linjer eller mellemrum her afviger fra figur 9.11 og ignoreres.",
)
MALFORMED_LINE = _topic.error(
    "malformed-line",
    "9.I.1",
    "'{value}' is not a line that {tag} can hold. Write it as: {form}",
    "'{value}' er ikke en linje, der kan stå under {tag}. Skriv den som: {form}",
)
TEXT_AFTER_DESCRIPTION = _topic.error(
    "text-after-description",
    "9.I.1",
    "'{value}' stands after the description's closing apostrophe. Move it inside the apostrophes, or remove it.",
    "'{value}' står efter beskrivelsens afsluttende apostrof. Flyt det ind mellem apostrofferne, eller fjern det.",
)
OTHER_QUOTES = _topic.warning(
    "other-quotes",
    "9.I.1",
    "The text in '{value}' is not enclosed in plain apostrophes. It is read as if it were.",
    "Teksten i '{value}' er ikke omsluttet af almindelige apostroffer. Den læses, som om den var.",
)
PLACEHOLDER = _topic.warning(
    "placeholder",
    "9.I.1",
    "'{found}' under {tag} is an exporter's unfilled placeholder, and is left out.",
    "'{found}' under {tag} er en uudfyldt pladsholder fra et eksportprogram og udelades.",
)
TEXT_OVER_LINES = _topic.warning(
    "text-over-lines",
    "9.I.1",
    "A text under {tag} runs over several lines. It is kept with its line breaks.",
    "En tekst under {tag} går over flere linjer. Den bevares med sine linjeskift.",
)
KEY_SPELLING = _topic.warning(
    "key-spelling",
    "9.I.1",
    "The key's variables should stand once each, on one line, with spaces between them. They are read as one key.",
    "Nøglens variable skal stå én gang hver på én linje adskilt af mellemrum. De læses som én nøgle.",
)
REPEATED_LINE = _topic.warning(
    "repeated-line",
    "9.I.1",
    "'{value}' repeats what the file has already said, and is read once.",
    "'{value}' gentager, hvad filen allerede har angivet, og læses én gang.",
)
UNQUOTED_RESERVED_WORD = _topic.warning(
    "unquoted-reserved-word",
    "9.I.1",
    "'{name}' is a reserved word in SQL:1999, and should stand in double quotes. It is quoted in the AVID.",
    "'{name}' er et reserveret ord i SQL:1999 og skal stå i dobbelte anførselstegn. Det sættes i anførselstegn i "
    "arkiveringsversionen.",
)
IRREGULAR_NAME = _topic.warning(
    "irregular-name",
    "9.I.1",
    "'{name}' should be letters, digits and underscores, and not start with a digit. It is kept, in quotes where "
    "the AVID needs them.",
    "'{name}' bør bestå af bogstaver, cifre og understregninger og ikke begynde med et ciffer. Navnet bevares, om "
    "nødvendigt i anførselstegn.",
)
IMPOSSIBLE_NAME = _topic.error(
    "impossible-name",
    "9.I.1",
    "'{name}' cannot be a name in an AVID: it is empty, has a quotation mark, an apostrophe or irregular white "
    "space, or passes 128 characters with the quotes that it needs. Rename it.",
    "'{name}' kan ikke være et navn i en arkiveringsversion: det er tomt, har anførselstegn, apostrof eller "
    "uregelmæssige blanktegn eller er over 128 tegn med de nødvendige anførselstegn. Omdøb det.",
)
TABLE_NAME_STARTS_WITH_DIGIT = _topic.error(
    "table-name-starts-with-digit",
    "9.I.1",
    "'{name}' starts with a digit, which a table's name must not (Figure 6.3). Rename it.",
    "'{name}' begynder med et ciffer, hvilket et tabelnavn ikke må (figur 6.3). Omdøb det.",
    in_avid="6.C.1",
)
NAME_IN_OTHER_CASE = _topic.warning(
    "name-in-other-case",
    "9.I.1",
    "'{found}' is read as '{name}', which differs only in case or in how its letters are composed.",
    "'{found}' læses som '{name}', der kun afviger i store og små bogstaver eller i tegnenes sammensætning.",
)
REPEATED_DATA_FILE_NAME = _topic.error(
    "repeated-data-file-name",
    "9.I.2",
    "The name '{name}' is also used in {other}. Give each data file its own name.",
    "Navnet '{name}' bruges også i {other}. Giv hver datafil sit eget navn.",
)
REPEATED_VARIABLE = _topic.error(
    "repeated-variable",
    "9.I.4",
    "A variable of this name, ignoring case, is already declared on line {first}. Rename one of them in both files.",
    "En variabel med dette navn, bortset fra store og små bogstaver, er allerede erklæret i linje {first}. Omdøb "
    "den ene i begge filer.",
)
TOO_MANY_VARIABLES = _topic.error(
    "too-many-variables",
    "9.I.1",
    "The data set has more than {limit} variables, which is the limit. Split it.",
    "Datasættet har mere end {limit} variable, som er grænsen. Del det op.",
)
UNKNOWN_VARIABLE = _topic.error(
    "unknown-variable",
    "9.I.1",
    "{tag} names '{name}', which is not under VARIABEL. Correct the name, or remove it.",
    "{tag} nævner '{name}', som ikke står under VARIABEL. Ret navnet, eller fjern det.",
)
UNKNOWN_NOTATION = _topic.error(
    "unknown-notation",
    "9.H.2",
    "'{notation}' is not a notation of Figure 9.3. Use one such as string, int, decimal, date, time or datetime.",
    "'{notation}' er ikke en notation fra figur 9.3. Brug fx string, int, decimal, date, time eller datetime.",
)
IRREGULAR_NOTATION = _topic.warning(
    "irregular-notation",
    "9.H.2",
    "'{notation}' is not spelt as in Figure 9.3. It is read as {type}.",
    "'{notation}' er ikke skrevet som i figur 9.3. Den læses som {type}.",
)
DRAFT_NOTATION = _topic.warning(
    "draft-notation",
    "9.H.2",
    "'{notation}' is from the 2018 draft of Schedule 9. It is read as {type}.",
    "'{notation}' stammer fra 2018-udkastet til bilag 9. Den læses som {type}.",
)
BOOLEAN_NOTATION = _topic.warning(
    "boolean-notation",
    "9.H.2",
    "Schedule 9 has no type '{notation}'. The values are kept as text.",
    "Bilag 9 har ingen type '{notation}'. Værdierne bevares som tekst.",
)
MISSING_DESCRIPTION = _topic.error(
    "missing-description",
    "9.I.1",
    "The variable has no description. Add one under VARIABELBESKRIVELSE.",
    "Variablen har ingen beskrivelse. Tilføj en under VARIABELBESKRIVELSE.",
)
TWO_DESCRIPTIONS = _topic.error(
    "two-descriptions",
    "9.I.1",
    "The variable has two different descriptions. Keep one.",
    "Variablen har to forskellige beskrivelser. Behold den ene.",
)
SHORT_DESCRIPTION = _topic.warning(
    "short-description",
    "6.C.1",
    "The description '{text}' has under three characters, which the acceptance test rejects. Write a fuller one.",
    "Beskrivelsen '{text}' har under tre tegn, hvilket arkivets test afviser. Skriv en fyldigere.",
    in_avid="6.C.1",
)
EMPTY_DESCRIPTION = _topic.warning(
    "empty-description",
    "9.I.1",
    "The description '{text}' says nothing. It is kept; a future user will need a real one.",
    "Beskrivelsen '{text}' siger intet. Den bevares, men en fremtidig bruger får brug for en rigtig.",
)
