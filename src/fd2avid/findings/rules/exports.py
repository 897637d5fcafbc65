"""Rules on what an export cannot hold."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Exports", "Eksport")

NOT_RESEARCH_DATA = _topic.error(
    "not-research-data",
    "4.C.1.c",
    "The AVID has no main tables in researchIndex.xml, so it cannot be exported as {format}. Use parquet, xlsx or fgs.",
    "Arkiveringsversionen har ingen hovedtabeller i researchIndex.xml og kan ikke eksporteres som {format}. Brug "
    "parquet, xlsx eller fgs.",
    title=Wording("The AVID holds no research data", "Ingen forskningsdata i arkiveringsversionen"),
)
EXPORTED_FILE_ALTERED = _topic.warning(
    "exported-file-altered",
    "4.C.2.b",
    "The file does not have the MD5 that fileIndex.xml gives. It is exported as it is; run 'validate' on the AVID.",
    "Filen har ikke den MD5-sum, som fileIndex.xml angiver. Den eksporteres, som den er; kør 'validate' på "
    "arkiveringsversionen.",
    title=Wording("An exported file has the wrong checksum", "En eksporteret fil har forkert MD5-sum"),
)
DOCUMENTS_NOT_EXPORTED = _topic.warning(
    "documents-not-exported",
    "9.A.2",
    "The format has no place for the files under Documents. They stay in the AVID.",
    "Formatet har ikke plads til filerne under Documents. De forbliver i arkiveringsversionen.",
    title=Wording("The documents are not exported", "Dokumenterne eksporteres ikke"),
)
TABLES_ONLY = _topic.note(
    "tables-only",
    "9.A.2",
    "This export holds the tables. Context documents, the archive description and any views stay in the AVID.",
    "Denne eksport rummer tabellerne. Kontekstdokumenter, arkivbeskrivelse og eventuelle views forbliver i "
    "arkiveringsversionen.",
    title=Wording("Only the tables are exported", "Kun tabellerne eksporteres"),
)
KEYS_NOT_EXPORTED = _topic.note(
    "keys-not-exported",
    "9.A.2",
    "The format has no keys. The key variables are exported like any others; tableIndex.xml says how they are linked.",
    "Formatet har ingen nøgler. Nøglevariablene eksporteres som alle andre; tableIndex.xml viser, hvordan de hænger "
    "sammen.",
    title=Wording("The format cannot mark keys", "Formatet kan ikke angive nøgler"),
)
CODE_LIST_NOT_EXPORTED = _topic.warning(
    "code-list-not-exported",
    "9.A.2",
    "The code table '{table}' belongs to no variable, so the format has no place for it. It stays in the AVID.",
    "Kodetabellen '{table}' hører ikke til nogen variabel, så formatet har ikke plads til den. Den forbliver i "
    "arkiveringsversionen.",
    title=Wording("An unused code table is not exported", "En ubrugt kodetabel eksporteres ikke"),
)
NAME_CHANGED = _topic.warning(
    "name-changed",
    "9.A.2",
    "The format cannot hold the name '{name}'. It becomes '{new}'.",
    "Formatet kan ikke rumme navnet '{name}'. Det bliver til '{new}'.",
    title=Wording("Names changed to fit the format", "Navne ændres, så de passer til formatet"),
)
NAME_MADE_ASCII = _topic.note(
    "name-made-ascii",
    "9.A.2",
    "The name '{name}' becomes '{new}', as FGS Databas demands. The description file records the original.",
    "Navnet '{name}' bliver til '{new}', som FGS Databas kræver. Beskrivelsesfilen gemmer det oprindelige.",
    title=Wording("Names simplified for FGS Databas", "Navne forenkles til FGS Databas"),
)
TEXT_SHORTENED = _topic.warning(
    "text-shortened",
    "9.A.2",
    "The format cannot hold more than {limit} here, so '{value}' is cut.",
    "Formatet kan ikke rumme mere end {limit} her, så '{value}' afkortes.",
    title=Wording("Texts cut to fit the format", "Tekster afkortes, så de passer til formatet"),
)
DIGITS_LOST = _topic.warning(
    "digits-lost",
    "9.A.2",
    "'{value}' has more digits than the format's numbers hold, and is rounded. The exports fd, parquet and fgs "
    "keep every digit.",
    "'{value}' har flere cifre, end formatets tal kan rumme, og afrundes. Eksporterne fd, parquet og fgs bevarer "
    "alle cifre.",
    title=Wording("Numbers rounded to fit the format", "Tal afrundes, så de passer til formatet"),
)
KEPT_AS_TEXT = _topic.warning(
    "kept-as-text",
    "9.A.2",
    "The format has no {type} that holds '{value}' exactly, so the column is written as text.",
    "Formatet har ingen {type}, der rummer '{value}' nøjagtigt, så kolonnen skrives som tekst.",
    title=Wording("Columns exported as text", "Kolonner eksporteres som tekst"),
)
EMPTY_TEXT_AS_NULL = _topic.warning(
    "empty-text-as-null",
    "9.A.2",
    "The format cannot tell empty text from a missing value, so both are written as missing.",
    "Formatet kan ikke skelne tom tekst fra en manglende værdi, så begge skrives som manglende.",
    title=Wording("Empty texts exported as missing", "Tomme tekster eksporteres som manglende"),
)
MISSING_CODES_RECODED = _topic.warning(
    "missing-codes-recoded",
    "9.A.2",
    "The format has other missing-value codes, so these are recoded and labelled: {codes}.",
    "Formatet har andre koder for manglende værdier, så disse omkodes og får kodebeskrivelser: {codes}.",
    title=Wording("Codes for missing values are changed", "Koder for manglende værdier omkodes"),
)
MISSING_CODES_AS_RANGE = _topic.warning(
    "missing-codes-as-range",
    "9.A.2",
    "SPSS holds three missing-value codes, so {codes} are declared as one range. No other value lies in it.",
    "SPSS rummer kun tre koder for manglende værdier, så {codes} angives som ét interval. Ingen anden værdi ligger i "
    "det.",
    title=Wording("Codes for missing values become a range", "Koder for manglende værdier bliver et interval"),
)
MISSING_CODES_UNDECLARED = _topic.warning(
    "missing-codes-undeclared",
    "9.A.2",
    "The format cannot declare {codes} as missing here. The values are kept, and count as ordinary ones.",
    "Formatet kan ikke opmærke {codes} som manglende her. Koderne bevares og tæller som reelle værdier.",
    title=Wording("Codes are no longer marked as missing", "Koder er ikke længere opmærket som manglende"),
)
LABELS_LEFT_OUT = _topic.warning(
    "labels-left-out",
    "9.A.2",
    "Stata labels only numeric variables, and only whole numbers in the range -2,147,483,647 to 2,147,483,620. So "
    "the codes {codes} are kept without their labels.",
    "Stata har kun value labels til numeriske variable og kun til heltal fra -2.147.483.647 til 2.147.483.620. Derfor "
    "bevares koderne {codes} uden deres kodebeskrivelser.",
    title=Wording("Codes that Stata cannot label", "Koder, som Stata ikke kan beskrive"),
)
TOO_MANY_LABELS = _topic.warning(
    "too-many-labels",
    "9.A.2",
    "The variable has {labels} value labels, and Stata holds {limit}. The rest are left out, first those of codes "
    "that the data does not use.",
    "Variablen har {labels} kodebeskrivelser, og Stata rummer {limit}. Resten udelades, først dem til koder, som data "
    "ikke bruger.",
    title=Wording("More labels than Stata can hold", "Flere kodebeskrivelser, end Stata rummer"),
)
CODE_LABELLED_TWICE = _topic.warning(
    "code-labelled-twice",
    "9.A.2",
    "The format cannot tell {codes} from an earlier code in the list, so the earlier code's label is used.",
    "Formatet kan ikke skelne {codes} fra en tidligere kode i kodelisten, så den tidligere kodes beskrivelse bruges.",
    title=Wording("Codes that the format cannot tell apart", "Koder, som formatet ikke kan skelne"),
)
TRAILING_SPACES_LOST = _topic.warning(
    "trailing-spaces-lost",
    "9.A.2",
    "SPSS fills up every text with spaces, so those at the end of '{value}' are lost.",
    "SPSS fylder al tekst op med mellemrum, så dem i slutningen af '{value}' går tabt.",
    title=Wording("Spaces at the end of texts are lost", "Mellemrum sidst i tekster går tabt"),
)
STATA_MP_ONLY = _topic.warning(
    "stata-mp-only",
    "9.A.2",
    "With {variables} variables, the file must have Stata's format 119, which only Stata/MP opens.",
    "Med {variables} variable skal filen have Statas format 119, som kun Stata/MP kan åbne.",
    title=Wording("The file opens only in Stata/MP", "Filen kan kun åbnes i Stata/MP"),
)
RELATION_IN_DESCRIPTION = _topic.warning(
    "relation-in-description",
    "9.A.2",
    "ADDML lets a field be in only one key, so the foreign key {key} is recorded in the record's description.",
    "I ADDML kan et felt kun indgå i én nøgle, så fremmednøglen {key} noteres i postens beskrivelse.",
    title=Wording("A foreign key is only described in words", "En fremmednøgle beskrives kun med ord"),
)
KEY_POINTS_AT_NOTHING = _topic.warning(
    "key-points-at-nothing",
    "9.A.2",
    "The key {key} names a table or column that does not exist, or its columns do not pair up. It is recorded only "
    "in the record's description; run 'validate' on the AVID.",
    "Nøglen {key} nævner en tabel eller kolonne, der ikke findes, eller dens kolonner passer ikke sammen. Den noteres "
    "kun i postens beskrivelse; kør 'validate' på arkiveringsversionen.",
    title=Wording("A faulty key is only described in words", "En fejlagtig nøgle beskrives kun med ord"),
)
EXPORT_DEPARTS = _topic.warning(
    "export-departs",
    "9.A.2",
    "The exported package will not read back as it should: {reason}",
    "Den eksporterede pakke kan ikke læses tilbage, som den skal: {reason}",
    title=Wording("The exported package has a fault", "Den eksporterede pakke har en fejl"),
)
EXPORT_FAILED = _topic.error(
    "export-failed",
    "9.A.2",
    "The table cannot be written as {format}: {value}",
    "Tabellen kan ikke skrives som {format}: {value}",
    title=Wording("A table cannot be exported", "En tabel kan ikke eksporteres"),
)

WRITTEN_AS_TEXT = _topic.warning(
    "written-as-text",
    "9.A.2",
    "A sheet has no {type} that holds '{value}' exactly, so the cell is written as text. It holds 15 digits, dates "
    "from March 1900, and thousandths of a second.",
    "Et regneark har ingen {type}, der rummer '{value}' nøjagtigt, så cellen skrives som tekst. Det rummer 15 cifre, "
    "datoer fra marts 1900 og tusindedele af et sekund.",
    title=Wording("Cells exported as text", "Celler eksporteres som tekst"),
)
TOO_LARGE_FOR_A_SHEET = _topic.error(
    "too-large-for-a-sheet",
    "9.A.2",
    "A sheet holds no more than {room}. Use another format, or leave this out with --without.",
    "Et regneark rummer højst {room}. Brug et andet format, eller udelad dette med --without.",
    title=Wording("Too large for a spreadsheet", "For stort til et regneark"),
)
RECORD_FOR_PUBLICATION = _topic.note(
    "record-for-publication",
    "9.A.2",
    "The record holds nothing from the cells but the number of rows. Its descriptions and labels are the depositor's "
    "words, and may name persons or places, so read them before you publish it.",
    "Katalogposten rummer intet fra cellerne ud over antallet af rækker. Dens beskrivelser er skrevet af den, der "
    "afleverede, og kan nævne personer eller steder, så læs dem, før du offentliggør den.",
    title=Wording("Read the record before it is published", "Læs katalogposten, før den offentliggøres"),
)
CODES_NOT_PUBLISHED = _topic.note(
    "codes-not-published",
    "9.A.2",
    "The code list is a key's, or holds what could be a CPR number. So it may be a list of persons, and is left out.",
    "Kodelisten hører til en nøgle eller rummer et muligt CPR-nummer. Den kan være en liste over personer og udelades.",
    title=Wording("Codes left out of the catalogue record", "Koder udelades af katalogposten"),
)

_topic = Topic("Handing out a part", "Udlevering af en del")

LEFT_OUT_BY_CHOICE = _topic.note(
    "left-out-by-choice",
    "9.A.2",
    "Left out: {names}. The rest is not thereby anonymous: a few answers together, or a number within a text, can "
    "point to a person.",
    "Udeladt: {names}. Resten er ikke dermed anonym: nogle få svar tilsammen eller et nummer i en tekst kan udpege en "
    "person.",
    title=Wording("What was left out", "Hvad der er udeladt"),
)
VALUES_AT_OTHER_END = _topic.warning(
    "values-at-other-end",
    "9.A.2",
    "{other} is left out, but a reference ties it to {name}, which goes out with the same values. Leave that out too, "
    "if they must stay in the archive.",
    "{other} er udeladt, men en reference knytter den til {name}, som udleveres med de samme værdier. Udelad også den, "
    "hvis værdierne skal blive i arkivet.",
    title=Wording("Values that were left out go out elsewhere", "Udeladte værdier udleveres et andet sted"),
)
DOCUMENTS_COPIED = _topic.note(
    "documents-copied",
    "9.A.2",
    "The context documents are copied whole, and {list} has their titles. They may tell of any variable, also one that "
    "is left out.",
    "Kontekstdokumenterne er kopieret i deres helhed, og {list} har deres titler. De kan omtale enhver variabel, også "
    "en, der er udeladt.",
    title=Wording("The context documents go along", "Kontekstdokumenterne følger med"),
)
CONTEXT_DOCUMENTS_LACKING = _topic.warning(
    "context-documents-lacking",
    "4.E.1",
    "The AVID lacks {what}. So the documents that go along are not complete; run 'audit' on the AVID.",
    "Arkiveringsversionen mangler {what}. Derfor følger ikke alle dokumenter med; kør 'audit' på arkiveringsversionen.",
    title=Wording("Context documents could not be copied", "Kontekstdokumenter kunne ikke kopieres"),
)

_topic = Topic("The codebook", "Kodebogen")

LEFT_OUT_OF_FIGURES = _topic.warning(
    "left-out-of-figures",
    "5.B.1",
    "Some values are not of the variable's type. The codebook counts them apart, and leaves them out of its other "
    "figures; run 'validate' on the AVID.",
    "Nogle værdier passer ikke til variablens datatype. Kodebogen tæller dem for sig og udelader dem af de øvrige tal; "
    "kør 'validate' på arkiveringsversionen.",
    title=Wording("Values left out of the codebook's figures", "Værdier, der ikke indgår i kodebogens tal"),
)
