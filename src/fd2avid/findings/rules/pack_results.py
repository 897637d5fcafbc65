"""Rules on what `pack` makes of a variable."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic("Packing: what becomes of a variable", "Pakning: hvad der sker med en variabel")

NAME_MADE_LEGAL = _topic.warning(
    "name-made-legal",
    "9.I.1",
    "A package cannot have the name '{original}' here, so it becomes '{name}'. The description gives the original.",
    "En pakke kan ikke have navnet '{original}' her, så det bliver til '{name}'. Beskrivelsen oplyser det oprindelige.",
)
VALUES_TRIMMED = _topic.warning(
    "values-trimmed",
    "9.G.3",
    "White space around values such as '{value}' is removed.",
    "Blanktegn omkring værdier som '{value}' fjernes.",
)
LINE_BREAKS_REPLACED = _topic.warning(
    "line-breaks-replaced",
    "9.G.1.c",
    "A space takes the place of each line break in values such as '{value}'.",
    "Et mellemrum træder i stedet for hvert linjeskift i værdier som '{value}'.",
)
LABEL_TIDIED = _topic.warning(
    "label-tidied",
    "9.I.1",
    "Labels and codes such as '{value}' lose the white space around them, and get a space for each line break.",
    "Labels og koder som '{value}' mister blanktegn omkring sig og får et mellemrum for hvert linjeskift.",
)
TYPE_WIDENED = _topic.warning(
    "type-widened",
    "9.H.1",
    "Schedule 9's type '{type}' cannot hold values such as '{value}'. The variable becomes '{notation}', which holds "
    "every value exactly.",
    "Typen '{type}' i bilag 9 kan ikke rumme værdier som '{value}'. Variablen bliver til '{notation}', som rummer "
    "alle værdier præcist.",
)
TEXT_FOR_THE_CODES = _topic.warning(
    "text-for-the-codes",
    "9.I.5.b",
    "A date or a time cannot have labels or missing-value codes, such as '{value}'. The variable becomes text, which "
    "keeps them.",
    "En dato eller et klokkeslæt kan ikke have labels eller koder for manglende værdier såsom '{value}'. Variablen "
    "bliver til tekst, som bevarer dem.",
)
TEXT_WITHOUT_A_GUESS = _topic.note(
    "text-without-a-guess",
    "9.H.1",
    "The column is kept as text, since to read '{value}' as anything else would be a guess or a loss. To give it "
    "another type, correct the values or use 'notations' in the study file.",
    "Kolonnen bevares som tekst, da det ville være et gæt eller et tab at læse '{value}' som andet. Ret værdierne, "
    "eller brug 'notations' i studiefilen, hvis den skal have en anden type.",
)
NOTATION_DOES_NOT_FIT = _topic.error(
    "notation-does-not-fit",
    "9.H.1",
    "The study file gives the notation '{notation}', which cannot hold '{value}' without a guess or a loss. Correct "
    "the value, or change 'notations'.",
    "Studiefilen angiver notationen '{notation}', som ikke kan rumme '{value}' uden et gæt eller et tab. Ret værdien, "
    "eller ændr 'notations'.",
)
LONG_NUMBERS_AS_DECIMALS = _topic.warning(
    "long-numbers-as-decimals",
    "9.H.1",
    "Numbers such as '{value}' seem to have been rounded to 15 digits. They keep their values, and are written as "
    "decimals. If they are identifiers, get them from the original as text.",
    "Tal som '{value}' ser ud til at være afrundet til 15 cifre. De beholder deres værdier og skrives som decimaltal. "
    "Hvis de er identifikationsnumre, så hent dem fra originalen som tekst.",
)
CODE_WITHOUT_LABEL = _topic.warning(
    "code-without-label",
    "9.I.6.b",
    "Codes such as '{value}' have no label, and are listed as 'Ingen kodebeskrivelse'. If you know what they mean, "
    "label them in the data file.",
    "Koder som '{value}' har ingen label og oplistes som 'Ingen kodebeskrivelse'. Hvis du ved, hvad de betyder, så "
    "giv dem en label i datafilen.",
)
VALUES_WITHOUT_LABEL = _topic.warning(
    "values-without-label",
    "9.I.5.d",
    "Values such as '{value}' have no label, so the description gets the remark that not all codes are described. If "
    "they are mistyped or should have a label, correct the data file.",
    "Værdier som '{value}' har ingen label, så beskrivelsen får en bemærkning om, at ikke alle koder er beskrevet. "
    "Ret datafilen, hvis de er tastefejl eller bør have en label.",
)
CODE_LEFT_OUT = _topic.warning(
    "code-left-out",
    "9.I.5.b",
    "The code '{value}' is left out. An empty value cannot be a code, nor can a date or a time.",
    "Koden '{value}' udelades. En tom værdi kan ikke være en kode, og det kan en dato eller et klokkeslæt heller ikke.",
)
UNWRITABLE_CODE = _topic.error(
    "unwritable-code",
    "9.I.1",
    "The apostrophes in '{value}' would be taken for the end of a code or a label, and a metadata file has no other "
    "way to write them. Change them in the data file.",
    "Apostrofferne i '{value}' ville blive opfattet som slutningen på en kode eller en label, og en metadatafil kan "
    "ikke skrive dem på anden måde. Ændr dem i datafilen.",
)
