"""Rules on what `pack` makes of a variable."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Packing: what becomes of a variable", "Pakning: hvad der sker med en variabel")

NAME_MADE_LEGAL = _topic.warning(
    "name-made-legal",
    "9.I.1",
    "A package cannot have the name '{original}' here, so it becomes '{name}'. The description gives the original.",
    "En pakke kan ikke have navnet '{original}' her, så det bliver til '{name}'. Beskrivelsen oplyser det oprindelige.",
    title=Wording("Names changed to fit a package", "Navne ændres, så de kan bruges i en pakke"),
)
VALUES_TRIMMED = _topic.warning(
    "values-trimmed",
    "9.G.3",
    "White space around values such as '{value}' is removed.",
    "Foran- og efterstillede blanktegn i værdier som '{value}' fjernes.",
    title=Wording("Spaces around values are removed", "Blanktegn omkring værdier fjernes"),
)
LINE_BREAKS_REPLACED = _topic.warning(
    "line-breaks-replaced",
    "9.G.1.c",
    "A space takes the place of each line break in values such as '{value}'.",
    "Hvert linjeskift i værdier som '{value}' erstattes af et mellemrum.",
    title=Wording("Line breaks in values become spaces", "Linjeskift i værdier bliver til mellemrum"),
)
LABEL_TIDIED = _topic.warning(
    "label-tidied",
    "9.I.1",
    "Labels and codes such as '{value}' lose the white space around them, and get a space for each line break.",
    "I beskrivelser og koder som '{value}' fjernes foran- og efterstillede blanktegn, og hvert linjeskift erstattes af "
    "et mellemrum.",
    title=Wording("Spaces and line breaks in labels are tidied", "Blanktegn og linjeskift i beskrivelser rettes"),
)
TYPE_WIDENED = _topic.warning(
    "type-widened",
    "9.H.1",
    "Schedule 9's type '{type}' cannot hold values such as '{value}'. The variable becomes '{notation}', which holds "
    "every value exactly.",
    "Datatypen '{type}' i bilag 9 kan ikke rumme værdier som '{value}'. Variablen bliver til '{notation}', som rummer "
    "alle værdier præcist.",
    title=Wording("The data type is changed to hold all values", "Datatypen ændres, så den rummer alle værdier"),
)
TEXT_FOR_THE_CODES = _topic.warning(
    "text-for-the-codes",
    "9.I.5.b",
    "A date or a time cannot have labels or missing-value codes, such as '{value}'. The variable becomes text, which "
    "keeps them.",
    "En dato eller et tidspunkt kan ikke have kodebeskrivelser eller koder for manglende værdier såsom '{value}'. "
    "Variablen bliver til tekst, så de kan bevares.",
    title=Wording("Dates or times with codes become text", "Datoer og tidspunkter med koder bliver tekst"),
)
TEXT_WITHOUT_A_GUESS = _topic.note(
    "text-without-a-guess",
    "9.H.1",
    "The column is kept as text, since to read '{value}' as anything else would be a guess or a loss. To give it "
    "another type, correct the values or use 'dates', 'decimal_mark', 'replace' or 'notations' in the study file.",
    "Kolonnen bevares som tekst, da det ville være et gæt eller et tab at læse '{value}' som andet. Ret værdierne, "
    "eller brug 'dates', 'decimal_mark', 'replace' eller 'notations' i studiefilen, hvis den skal have en anden "
    "datatype.",
    title=Wording("Column kept as text to avoid a guess", "Kolonnen bevares som tekst for ikke at gætte"),
)
NOTATION_DOES_NOT_FIT = _topic.error(
    "notation-does-not-fit",
    "9.H.1",
    "The study file gives the notation '{notation}', which cannot hold '{value}' without a guess or a loss. Correct "
    "the value, change 'notations', or say how to read it with 'dates', 'decimal_mark' or 'replace'.",
    "Studiefilen angiver notationen '{notation}', som ikke kan rumme '{value}' uden et gæt eller et tab. Ret værdien, "
    "ændr 'notations', eller angiv med 'dates', 'decimal_mark' eller 'replace', hvordan den skal læses.",
    title=Wording("Values that do not fit the chosen type", "Værdier, som den valgte datatype ikke rummer"),
)
LONG_NUMBERS_AS_DECIMALS = _topic.warning(
    "long-numbers-as-decimals",
    "9.H.1",
    "Numbers such as '{value}' seem to have been rounded to 15 digits. They keep their values, and are written as "
    "decimals. If they are identifiers, get them from the original as text.",
    "Tal som '{value}' ser ud til at være afrundet til 15 cifre. De beholder deres værdier og skrives som decimaltal. "
    "Hvis de er identifikationsnumre, så hent dem fra originalen som tekst.",
    title=Wording("Long numbers that seem rounded to 15 digits", "Lange tal, der virker afrundet til 15 cifre"),
)
CODE_WITHOUT_LABEL = _topic.warning(
    "code-without-label",
    "9.I.6.b",
    "Codes such as '{value}' have no label, and are listed as 'Ingen kodebeskrivelse'. If you know what they mean, "
    "label them under 'labels' in the study file.",
    "Koder som '{value}' er ikke forklaret og får teksten 'Ingen kodebeskrivelse'. Hvis du ved, hvad de betyder, så "
    "giv dem en kodebeskrivelse under 'labels' i studiefilen.",
    title=Wording("Codes that have no label", "Koder, der mangler en beskrivelse"),
)
VALUES_WITHOUT_LABEL = _topic.warning(
    "values-without-label",
    "9.I.5.d",
    "Values such as '{value}' have no label, so the description gets the remark that not all codes are described. If "
    "they are mistyped, correct them. If they should have a label, give it under 'labels' in the study file.",
    "Værdier som '{value}' har ingen kodebeskrivelse, så variabelbeskrivelsen får en bemærkning om, at ikke alle koder "
    "er beskrevet. Ret værdierne, hvis det er tastefejl. Hvis de bør have en kodebeskrivelse, så angiv den under "
    "'labels' i studiefilen.",
    title=Wording("Values that have no label", "Værdier uden kodebeskrivelse"),
)
LABELS_AS_VALUES = _topic.warning(
    "labels-as-values",
    "9.I.5.d",
    "Values such as '{value}' are labels, and not the codes that those labels explain. So the description gets the "
    "remark that not all codes are described. Export the data with its raw codes, or take the codes away.",
    "Værdier som '{value}' er kodebeskrivelser og ikke de koder, som de forklarer. Variabelbeskrivelsen får derfor en "
    "bemærkning om, at ikke alle koder er beskrevet. Eksportér data med de rå koder, eller fjern koderne.",
    title=Wording("The data has labels instead of codes", "Data har kodebeskrivelser i stedet for koder"),
)
REFERENCE_BY_FACTOR = _topic.error(
    "reference-by-factor",
    "9.I.3",
    "A factor is packed as the codes 1, 2, …, and the code of the level '{value}' does not mean the same in this "
    "variable as in '{name}' in '{table}'. So the reference would join the wrong rows. In R, make both text with "
    "as.character, or give them the same levels.",
    "En faktor pakkes som koderne 1, 2, …, og koden for niveauet '{value}' betyder ikke det samme i denne variabel "
    "som i '{name}' i '{table}'. Referencen ville derfor forbinde de forkerte rækker. Gør begge til tekst i R med "
    "as.character, eller giv dem de samme niveauer.",
    title=Wording("Reference between unlike R factors", "Reference mellem forskellige R-faktorer"),
)
CHOICES_AS_DECIMALS = _topic.warning(
    "choices-as-decimals",
    "9.H.1",
    "Values such as '{value}' are read as decimals, but could be lists of several choices, as survey tools write them. "
    'If so, give the variable the notation "string". If not, confirm the reading with: decimal_mark = ","',
    "Værdier som '{value}' læses som decimaltal, men kan være lister over flere valg, som spørgeskemaværktøjer skriver "
    'dem. Giv i så fald variablen notationen "string". Bekræft ellers læsningen med: decimal_mark = ","',
    title=Wording("Decimals that may be lists of choices", "Decimaltal, der kan være lister over valg"),
)
CODE_LEFT_OUT = _topic.warning(
    "code-left-out",
    "9.I.5.b",
    "The code '{value}' is left out. An empty value cannot be a code, nor can a date or a time.",
    "Koden '{value}' udelades. En tom værdi kan ikke være en kode, og det kan en dato eller et tidspunkt heller ikke.",
    title=Wording("A code that cannot be used is left out", "En kode, der ikke kan bruges, udelades"),
)
UNWRITABLE_CODE = _topic.error(
    "unwritable-code",
    "9.I.1",
    "The apostrophes in '{value}' would be taken for the end of a code or a label, and a metadata file has no other "
    "way to write them. Change them in the data file.",
    "Apostrofferne i '{value}' ville blive opfattet som slutningen på en kode eller en kodebeskrivelse, og en "
    "metadatafil kan ikke skrive dem på anden måde. Ændr dem i din egen fil.",
    title=Wording("Apostrophes that a code list cannot hold", "Apostroffer, som en kodeliste ikke kan rumme"),
)
CODES_NOT_EXPLAINED = _topic.note(
    "codes-not-explained",
    "9.I.5.c",
    "The variable has only the values {value}, and no labels. If they are codes, they must be explained. Use 'labels' "
    "or a 'dictionary' in the study file.",
    "Variablen har kun værdierne {value} og ingen kodebeskrivelser. Hvis det er koder, skal de forklares. Brug "
    "'labels' eller en 'dictionary' i studiefilen.",
    title=Wording("Possible codes with no explanation", "Mulige koder uden forklaring"),
)

_topic = Topic("Packing: what the study file asks for", "Pakning: hvad studiefilen beder om")

VARIABLES_LEFT_OUT = _topic.note(
    "variables-left-out",
    "9.G.1",
    "These variables are left out, as 'leave_out' says: {names}. The data set's description names them.",
    "Disse variable udelades, som 'leave_out' angiver: {names}. Datafilbeskrivelsen nævner dem.",
    title=Wording("Variables are left out, as asked", "Variable udelades som ønsket"),
)
VALUES_REPLACED = _topic.note(
    "values-replaced",
    "9.G.1",
    "Values are replaced, as 'replace' says. The description gives their number, and does not quote them.",
    "Værdier erstattes, som 'replace' angiver. Beskrivelsen oplyser antallet, men gengiver dem ikke.",
    title=Wording("Values are replaced, as asked", "Værdier erstattes som ønsket"),
)
NOTHING_REPLACED = _topic.warning(
    "nothing-replaced",
    "9.G.1",
    "The variable has none of the values that 'replace' names. Whole values are compared, in their exact case, and a "
    "stored number or time is spelt as -9.5 or 2019-11-15T08:10:23. Correct them in the study file, or remove them.",
    "Variablen har ingen af de værdier, som 'replace' nævner. Hele værdier sammenlignes, der skelnes mellem store og "
    "små bogstaver, og et gemt tal eller tidspunkt skrives som -9.5 eller 2019-11-15T08:10:23. Ret dem i studiefilen, "
    "eller fjern dem.",
    title=Wording("None of the values to replace occurs", "Ingen af værdierne til erstatning findes"),
)
REPLACEMENT_UNUSED = _topic.note(
    "replacement-unused",
    "9.G.1",
    "'replace' names '{value}', which the variable does not have. Make sure that it is no slip.",
    "'replace' nævner '{value}', som variablen ikke har. Kontrollér, at det ikke er en skrivefejl.",
    title=Wording("A value to replace does not occur", "En værdi, der skal erstattes, findes ikke"),
)
DATES_READ = _topic.note(
    "dates-read",
    "9.H.1",
    "Dates such as '{value}' are read as {order}, as 'dates' says.",
    "Datoer som '{value}' læses som {order}, som 'dates' angiver.",
    title=Wording("Dates are read in the order asked for", "Datoer læses i den ønskede rækkefølge"),
)
NUMBERS_READ = _topic.note(
    "numbers-read",
    "9.H.1",
    "Numbers such as '{value}' are read with '{mark}' as the decimal mark, as 'decimal_mark' says. The other mark "
    "groups thousands.",
    "Tal som '{value}' læses med '{mark}' som decimaltegn, som 'decimal_mark' angiver. Det andet tegn adskiller "
    "tusinder.",
    title=Wording("Numbers are read with the given decimal mark", "Tal læses med det ønskede decimaltegn"),
)
NUMBERS_SHORTENED = _topic.note(
    "numbers-shortened",
    "9.H.1",
    "Values such as '{value}' lose their leading zeros or their plus, since 'notations' makes the variable a number.",
    "Værdier som '{value}' mister deres foranstillede nuller eller deres plus, da 'notations' gør variablen til et "
    "tal.",
    title=Wording("Leading zeros or a plus are dropped", "Foranstillede nuller eller plus fjernes"),
)
TEXT_GIVEN_A_TYPE = _topic.note(
    "text-given-a-type",
    "9.H.1",
    "The variable is text in the file, but by 'dates' or 'decimal_mark' all its values are of the type '{type}', "
    'which it gets. To keep it as text, give it the notation "string".',
    "Variablen er tekst i filen, men efter 'dates' eller 'decimal_mark' er alle dens værdier af datatypen '{type}', "
    'som den får. Giv den notationen "string", hvis den skal forblive tekst.',
    title=Wording("Text becomes numbers, dates or times", "Tekst bliver til tal, datoer eller tidspunkter"),
)
SPELLING_DOES_NOT_FIT = _topic.warning(
    "spelling-does-not-fit",
    "9.H.1",
    "'dates' or 'decimal_mark' names this variable, but '{value}' cannot be read that way without a guess or a loss, "
    "so the variable stays text. Correct the value, or use 'replace'. To drop leading zeros, use 'notations'.",
    "'dates' eller 'decimal_mark' nævner denne variabel, men '{value}' kan ikke læses sådan uden et gæt eller et tab, "
    "så variablen forbliver tekst. Ret værdien, eller brug 'replace'. Brug 'notations', hvis foranstillede nuller "
    "skal væk.",
    title=Wording("Values that cannot be read as asked", "Værdier, der ikke kan læses som ønsket"),
)
GIVEN_CODE_WITHOUT_LABEL = _topic.note(
    "given-code-without-label",
    "9.I.6.b",
    "The user code '{value}' is given no label, and is listed as 'Ingen kodebeskrivelse'. If you know why such a "
    "value is missing, say it under 'labels' or in the dictionary.",
    "Brugerkoden '{value}' er ikke forklaret og får teksten 'Ingen kodebeskrivelse'. Hvis du ved, hvorfor sådan en "
    "værdi mangler, så skriv det under 'labels' eller i kodebogen.",
    title=Wording("A user code has been given no label", "En brugerkode har ikke fået en beskrivelse"),
)
TEXT_FOR_A_CODE = _topic.note(
    "text-for-a-code",
    "9.I.5",
    "The column has only numbers, but is kept as text, since it is given the code '{value}', which is no number. To "
    "make it a number, remove that code from the dictionary or the study file.",
    "Kolonnen har kun tal, men bevares som tekst, da den har fået koden '{value}', som ikke er et tal. Fjern den kode "
    "fra kodebogen eller studiefilen, hvis kolonnen skal være numerisk.",
    title=Wording("Numbers kept as text because of a code", "Tal bevares som tekst på grund af en kode"),
)
LABEL_REPLACED = _topic.note(
    "label-replaced",
    "9.I.5",
    "Labels such as '{value}' give way to those that are given here.",
    "Kodebeskrivelser som '{value}' erstattes af dem, der er angivet her.",
    title=Wording("Labels are replaced by new ones", "Kodebeskrivelser erstattes af nye"),
)
CODE_WRITTEN_TWO_WAYS = _topic.error(
    "code-written-two-ways",
    "9.I.5",
    "The code '{value}' is written in two ways, such as 1 and 01, with different labels. Keep one, or give the "
    'variable the notation "string".',
    "Koden '{value}' er skrevet på to måder (som 1 og 01) med forskellige kodebeskrivelser. Behold den ene, eller giv "
    'variablen notationen "string".',
    title=Wording("The same code written in two ways", "Samme kode skrevet på to måder"),
)
CODE_DOES_NOT_FIT = _topic.error(
    "code-does-not-fit",
    "9.I.5.b",
    "The variable is of the type '{type}', and cannot have the code '{value}'. A number has only numbers and special "
    "codes, and a date or a time has no codes. Remove the code, make the value missing with 'replace', or give the "
    'variable the notation "string".',
    "Variablen har datatypen '{type}' og kan ikke have koden '{value}'. En numerisk variabel kan kun have tal og "
    "specialkoder, og en dato eller et tidspunkt kan ikke have koder. Fjern koden, gør værdien manglende med "
    "'replace', eller giv variablen notationen "
    '"string".',
    title=Wording("Code that the variable cannot have", "Kode, som variablen ikke kan have"),
)
DICTIONARY_CODE_LEFT_OUT = _topic.warning(
    "dictionary-code-left-out",
    "9.I.5.b",
    "The variable is of the type '{type}', and cannot have the code '{value}', which is left out. To keep it, give "
    'the variable the notation "string".',
    "Variablen har datatypen '{type}' og kan ikke have koden '{value}', som udelades. Giv variablen notationen "
    '"string", hvis koden skal med.',
    title=Wording("A code in the dictionary is left out", "En kode fra kodebogen udelades"),
)

_topic = Topic("Packing: ASTA's test", "Pakning: ASTA's test")

INTEGERS_DECLARED_AS_DECIMALS = _topic.note(
    "integers-declared-as-decimals",
    "9.H.1",
    "ASTA takes no integer beyond 2147483647 or -2147483648, and this variable has one, or is joined by a reference "
    "to one that has. It is declared a decimal, with the same digits.",
    "ASTA godtager ikke heltal over 2147483647 eller under -2147483648, og denne variabel har et eller er via en "
    "reference forbundet med en, der har. Den får datatypen decimaltal med de samme cifre.",
    title=Wording("Large whole numbers are packed as decimals", "Store heltal pakkes som decimaltal"),
)
NOTATION_EXCHANGED = _topic.note(
    "notation-exchanged",
    "9.H.1",
    "ASTA would refuse these time stamps under the notation '{given}', so they get '{notation}'. The values are the "
    "same.",
    "ASTA ville afvise disse tidsstempler med notationen '{given}', så de får '{notation}'. Værdierne er de samme.",
    title=Wording("Time stamps get a notation that ASTA takes", "Tidsstempler får en notation, ASTA godtager"),
)
ASTA_REFUSES_ONE_VARIABLE = _topic.warning(
    "asta-refuses-one-variable",
    "9.G.1",
    "The data set has only one variable. The order allows that, but ASTA's test will refuse it with its error number "
    "15505. Add a variable, such as a serial number, or ask the caseworker.",
    "Datasættet har kun én variabel. Det tillader bekendtgørelsen, men ASTA's test vil afvise det med fejlnummer "
    "15505. Tilføj en variabel såsom et løbenummer, eller spørg sagsbehandleren.",
    title=Wording("ASTA will refuse a data set of one variable", "ASTA vil afvise et datasæt med én variabel"),
)
ASTA_REFUSES_VALUE = _topic.warning(
    "asta-refuses-value",
    "9.H.1",
    "ASTA's test will refuse values such as '{value}' with its error number {number}, since {reason}. The order "
    'allows them. If they are right, give the variable the notation "string", or ask the caseworker.',
    "ASTA's test vil afvise værdier som '{value}' med fejlnummer {number}, for {reason}. Bekendtgørelsen tillader "
    'dem. Hvis de er rigtige, så giv variablen notationen "string", eller spørg sagsbehandleren.',
    title=Wording("ASTA will refuse some values", "ASTA vil afvise nogle værdier"),
)
ASTA_REFUSES_CODE = _topic.warning(
    "asta-refuses-code",
    "9.I.5",
    "ASTA's test will refuse the code '{value}' with its error number {number}, since {reason}. The order allows it. "
    "Change the code, or ask the caseworker.",
    "ASTA's test vil afvise koden '{value}' med fejlnummer {number}, for {reason}. Bekendtgørelsen tillader den. Ændr "
    "koden, eller spørg sagsbehandleren.",
    title=Wording("ASTA will refuse a code", "ASTA vil afvise en kode"),
)
ASTA_REFUSES_PACKAGE = _topic.warning(
    "asta-refuses-package",
    "9.B.1",
    "ASTA's test will refuse the package with its error number {number}, since {reason}. Ask the caseworker what to "
    "do.",
    "ASTA's test vil afvise pakken med fejlnummer {number}, for {reason}. Spørg sagsbehandleren, hvad du skal gøre.",
    title=Wording("ASTA will refuse the package", "ASTA vil afvise pakken"),
)
