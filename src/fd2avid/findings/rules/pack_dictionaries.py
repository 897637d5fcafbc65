"""Rules on the dictionary of a data set."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Packing: dictionaries", "Pakning: kodebøger")

_EXPECTED = (
    "A dictionary is a table with the column 'variable' and any of 'description', 'code', 'label' and 'missing', or "
    "REDCap's data dictionary, or SurveyXact's workbook."
)
_EXPECTED_IN_DANISH = (
    "En kodebog er en tabel med kolonnen 'variabel' og eventuelt 'beskrivelse', 'kode', 'forklaring' og 'manglende', "
    "eller REDCaps data dictionary eller SurveyXacts regneark."
)

NOT_A_DICTIONARY = _topic.error(
    "not-a-dictionary",
    "9.I.1",
    "The file is named as a dictionary, but none of its first rows is the header of one. " + _EXPECTED,
    "Filen er angivet som kodebog, men ingen af de første rækker har en kodebogs kolonnenavne. " + _EXPECTED_IN_DANISH,
    title=Wording("The file is not a dictionary", "Filen er ikke en kodebog"),
)
DICTIONARY_FORMAT = _topic.error(
    "dictionary-format",
    "9.I.1",
    "A dictionary cannot be read from this kind of file. Save it as one of: {formats}. " + _EXPECTED,
    "En kodebog kan ikke læses fra denne slags fil. Gem den som en af disse: {formats}. " + _EXPECTED_IN_DANISH,
    title=Wording("Dictionary in a format that cannot be read", "Kodebog i et filformat, der ikke kan læses"),
)
DICTIONARY_SHEET_NOT_CHOSEN = _topic.error(
    "dictionary-sheet-not-chosen",
    "9.I.1",
    "Several sheets are dictionaries: {sheets}. Say which is meant, as in: "
    'dictionary = {{ file = "…", sheet = "{sheet}" }}',
    "Flere ark er kodebøger: {sheets}. Angiv, hvilket der menes, som i: "
    'dictionary = {{ file = "…", sheet = "{sheet}" }}',
    title=Wording("The dictionary's sheet must be chosen", "Kodebogens ark skal vælges"),
)
DICTIONARY_COLUMN_TWICE = _topic.error(
    "dictionary-column-twice",
    "9.I.1",
    "The dictionary's columns '{first}' and '{second}' mean the same. Give one of them another name.",
    "Kodebogens kolonner '{first}' og '{second}' betyder det samme. Giv en af dem et andet navn.",
    title=Wording("Two dictionary columns mean the same", "To kolonner i kodebogen betyder det samme"),
)
DICTIONARY_CODE_TWICE = _topic.error(
    "dictionary-code-twice",
    "9.I.5.e",
    "The dictionary gives the code '{value}' two labels: '{first}' and '{second}'. Correct the code, or remove one.",
    "Kodebogen giver koden '{value}' to forklaringer: '{first}' og '{second}'. Ret koden, eller fjern den ene.",
    title=Wording("The dictionary gives a code two labels", "Kodebogen giver en kode to beskrivelser"),
)
DICTIONARY_UNKNOWN_MARK = _topic.error(
    "dictionary-unknown-mark",
    "9.I.6",
    "'{value}' under '{column}' is neither yes nor no. Give each code for a missing value a row of its own, with x "
    "under '{column}'. Leave that cell empty in other rows.",
    "'{value}' under '{column}' er hverken ja eller nej. Giv hver kode for en manglende værdi sin egen række med x "
    "under '{column}'. Lad den celle stå tom i andre rækker.",
    title=Wording("Unclear mark for a missing value", "Uklar markering af en manglende værdi"),
)
REDCAP_EXPORT_WITH_LABELS = _topic.error(
    "redcap-export-with-labels",
    "9.I.5.c",
    "The data was exported from REDCap with labels in place of names and codes, so this dictionary does not fit it. "
    'Export it again as "CSV / Microsoft Excel (raw data)".',
    "Data er eksporteret fra REDCap med labels i stedet for navne og koder, så denne kodebog passer ikke til dem. "
    'Eksportér dem igen som "CSV / Microsoft Excel (raw data)".',
    title=Wording("REDCap export with labels instead of codes", "REDCap-udtræk med tekster i stedet for koder"),
)
DICTIONARY_UNKNOWN_VARIABLE = _topic.warning(
    "dictionary-unknown-variable",
    "9.I.1",
    "The dictionary explains variables that the data lacks: {names}. Correct any name that is misspelt, and see that "
    "the data is complete.",
    "Kodebogen forklarer variable, som ikke findes i data: {names}. Ret navne, der er stavet forkert, og se efter, at "
    "data er fuldstændige.",
    title=Wording("Dictionary variables that the data lacks", "Variable i kodebogen, som ikke er i data"),
)
DICTIONARY_ROW_WITHOUT_VARIABLE = _topic.warning(
    "dictionary-row-without-variable",
    "9.I.1",
    "'{value}' belongs to no variable, and is not used. Write the variable's name in the row.",
    "'{value}' hører ikke til nogen variabel og bruges ikke. Skriv variablens navn i rækken.",
    title=Wording("Dictionary rows that name no variable", "Rækker i kodebogen uden variabel"),
)
DICTIONARY_ROW_WITHOUT_CODE = _topic.warning(
    "dictionary-row-without-code",
    "9.I.5.c",
    "A label or a mark for a missing value has no code, and is not used: '{value}'. Write the code in the dictionary. "
    "What is said of the variable itself belongs in its description.",
    "En forklaring eller en markering af en manglende værdi har ingen kode og bruges ikke: '{value}'. Skriv koden i "
    "kodebogen. Det, der siges om variablen selv, hører til i dens beskrivelse.",
    title=Wording("Dictionary rows that lack their code", "Rækker i kodebogen uden kode"),
)
DICTIONARY_CODE_WITHOUT_LABEL = _topic.warning(
    "dictionary-code-without-label",
    "9.I.5.c",
    "The code '{value}' has no label in the dictionary, and is not used. Give each code a row of its own, with its "
    "label. The unnamed steps of a scale need no rows.",
    "Koden '{value}' har ingen forklaring i kodebogen og bruges ikke. Giv hver kode sin egen række med dens "
    "forklaring. Trin på en skala, der ikke har en forklaring, behøver ingen række.",
    title=Wording("Dictionary codes with no label", "Koder i kodebogen uden beskrivelse"),
)
DICTIONARY_DESCRIPTIONS_JOINED = _topic.warning(
    "dictionary-descriptions-joined",
    "9.I.1",
    "The dictionary has already described the variable, so '{value}' is added to that description. If it is about "
    "another variable or about a code, move it.",
    "Kodebogen har allerede beskrevet variablen, så '{value}' føjes til den beskrivelse. Hvis det handler om en anden "
    "variabel eller om en kode, så flyt det.",
    title=Wording("Two descriptions of a variable are joined", "To beskrivelser af en variabel slås sammen"),
)
DICTIONARY_COLUMNS_UNKNOWN = _topic.note(
    "dictionary-columns-unknown",
    "9.I.1",
    "The text in these columns of the dictionary is not used: {columns}. Only 'variable', 'description', 'code', "
    "'label' and 'missing' are read.",
    "Teksten i disse kolonner i kodebogen bruges ikke: {columns}. Kun 'variabel', 'beskrivelse', 'kode', 'forklaring' "
    "og 'manglende' læses.",
    title=Wording("Unknown dictionary columns are not used", "Ukendte kolonner i kodebogen bruges ikke"),
)
DICTIONARY_COLUMNS_UNUSED = _topic.note(
    "dictionary-columns-unused",
    "9.I.1",
    "The text in these columns of the dictionary is not used: {columns}. If it is needed to understand the data, put "
    "it in the descriptions or in a context document.",
    "Teksten i disse kolonner i kodebogen bruges ikke: {columns}. Hvis den er nødvendig for at forstå data, så skriv "
    "den i beskrivelserne eller i et kontekstdokument.",
    title=Wording("Some dictionary columns are not used", "Nogle af kodebogens kolonner bruges ikke"),
)
DICTIONARY_LABELS_DESCRIBE = _topic.note(
    "dictionary-labels-describe",
    "9.I.1",
    "The dictionary has no codes, so its column '{column}' is read as the variables' descriptions.",
    "Kodebogen har ingen koder, så dens kolonne '{column}' læses som variabelbeskrivelser.",
    title=Wording("Labels are read as variable descriptions", "En kolonne læses som variabelbeskrivelser"),
)
IDENTIFIERS_PACKED = _topic.note(
    "identifiers-packed",
    "9.A.2",
    "REDCap marks these variables as identifying a person, and they are packed: {names}. If the archive is not to "
    "have them, name them under 'leave_out' in the study file.",
    "REDCap markerer disse variable som personhenførbare, og de pakkes: {names}. Hvis arkivet ikke skal have dem, så "
    "nævn dem under 'leave_out' i studiefilen.",
    title=Wording("Variables that identify people are packed", "Personhenførbare variable kommer med i pakken"),
)
UPLOADS_NOT_PACKED = _topic.note(
    "uploads-not-packed",
    "9.A.2",
    "These variables stand for files that were uploaded to REDCap: {names}. The files themselves are not in the data. "
    "Ask the archive whether it wants them.",
    "Disse variable står for filer, der er lagt op i REDCap: {names}. Selve filerne er ikke med i data. Spørg "
    "arkivet, om det vil have dem.",
    title=Wording("Files uploaded to REDCap are not packed", "Filer fra REDCap kommer ikke med i pakken"),
)
CHOICES_NOT_IN_DICTIONARY = _topic.note(
    "choices-not-in-dictionary",
    "9.I.1",
    "These checkboxes are not among the dictionary's choices, so their descriptions give only the code: {names}. "
    "REDCap adds such columns for a project's missing data codes. Explain them under 'descriptions' in the study file.",
    "Disse afkrydsningsfelter er ikke blandt kodebogens svarkategorier, så deres beskrivelser nævner kun koden: "
    "{names}. REDCap tilføjer sådanne kolonner for et projekts missing data codes. Forklar dem under 'descriptions' i "
    "studiefilen.",
    title=Wording("Checkboxes that the dictionary lacks", "Afkrydsningsfelter, som kodebogen ikke har"),
)
