"""Rules on what `tableIndex.xml` and `researchIndex.xml` declare."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic(
    "The tables as tableIndex.xml and researchIndex.xml describe them", "Tabellerne, som indeksfilerne beskriver dem"
)

TABLE_FOLDER_NAME = _topic.error(
    "table-folder-name",
    "4.D.2",
    "The table '{table}' has the folder '{folder}'. It must be 'table' and a number that no other table has, with "
    "no zero first.",
    "Tabellen '{table}' har mappen '{folder}'. Den skal hedde 'table' og et nummer, som ingen anden tabel har, "
    "uden foranstillet nul.",
    title=Wording("Table folder with a wrong name", "Tabelmappe med forkert navn"),
)
TABLE_FOLDER_NUMBERS = _topic.error(
    "table-folder-numbers",
    "4.D.2.b",
    "The table folders are not numbered from 1 without gaps: table{number} is missing.",
    "Tabelmapperne er ikke nummereret fortløbende fra 1: table{number} mangler.",
    title=Wording("Gap in the numbering of the tables", "Hul i nummereringen af tabellerne"),
)
REPEATED_NAME = _topic.error(
    "repeated-name",
    "6.C.1",
    "The name '{name}' is used twice in {scope}. Rename one.",
    "Navnet '{name}' er brugt to gange i {scope}. Omdøb det ene.",
    title=Wording("The same name is used twice", "Samme navn er brugt to gange"),
)
RESERVED_NAME = _topic.error(
    "reserved-name",
    "6.C.1",
    "'{name}' is a reserved word in SQL:1999, and must stand in double quotes.",
    "'{name}' er et reserveret ord i SQL:1999 og skal stå i dobbelte anførselstegn.",
    title=Wording("Reserved word without quotation marks", "Reserveret ord uden anførselstegn"),
)
COLUMN_IDS = _topic.error(
    "column-ids",
    "6.C.1",
    "The columns of '{table}' do not have the IDs c1, c2, c3 in order.",
    "Kolonnerne i '{table}' har ikke ID'erne c1, c2, c3 i rækkefølge.",
    title=Wording("The columns are wrongly numbered", "Kolonnerne er nummereret forkert"),
)
IMPOSSIBLE_TYPE = _topic.error(
    "impossible-type",
    "5.B.1.a",
    "{type}, in '{table}', has more decimals than digits in all, which SQL:1999 does not allow.",
    "{type} i '{table}' har flere decimaler end cifre i alt, hvilket SQL:1999 ikke tillader.",
    title=Wording("Data type with more decimals than digits", "Datatype med flere decimaler end cifre"),
)
UNKNOWN_KEY_COLUMN = _topic.error(
    "unknown-key-column",
    "6.C.1",
    "The key {key} names the column '{name}', which the table '{table}' does not have.",
    "Nøglen {key} nævner kolonnen '{name}', som tabellen '{table}' ikke har.",
    title=Wording("Key with a column that does not exist", "Nøgle med en kolonne, der ikke findes"),
)
NULLABLE_KEY = _topic.error(
    "nullable-key",
    "4.C.5.c",
    "The column is in the primary key of '{table}', so it must not be nullable.",
    "Kolonnen indgår i primærnøglen for '{table}' og må derfor ikke tillade NULL (nullable).",
    title=Wording("Primary key that allows NULL", "Primærnøgle, der tillader NULL"),
)
UNKNOWN_PARENT_TABLE = _topic.error(
    "unknown-parent-table",
    "6.C.1",
    "The foreign key {key} points at the table '{table}', which does not exist.",
    "Fremmednøglen {key} peger på tabellen '{table}', som ikke findes.",
    title=Wording("Foreign key to an unknown table", "Fremmednøgle til en ukendt tabel"),
)
FOREIGN_KEY_TO_NON_KEY = _topic.error(
    "foreign-key-to-non-key",
    "4.A.1",
    "The foreign key {key} points at {columns} in '{table}', which is not that table's whole primary key.",
    "Fremmednøglen {key} peger på {columns} i '{table}', som ikke er hele den tabels primærnøgle.",
    title=Wording("Foreign key that misses the primary key", "Fremmednøgle til andet end primærnøglen"),
)
FOREIGN_KEY_TYPES = _topic.error(
    "foreign-key-types",
    "4.A.1",
    "The foreign key {key} joins a column of type {type} to one of type {other}. They must be of one kind.",
    "Fremmednøglen {key} forbinder en kolonne af datatypen {type} med en af datatypen {other}. De skal være af samme "
    "slags.",
    title=Wording("Foreign key between different data types", "Fremmednøgle mellem forskellige datatyper"),
)
UNRELATED_TABLES = _topic.note(
    "unrelated-tables",
    "4.C.5.a",
    "No foreign key links these tables to any other: {tables}. That is allowed.",
    "Ingen fremmednøgle forbinder disse tabeller med andre: {tables}. Det er tilladt.",
    title=Wording("Tables with no link to any other", "Tabeller uden forbindelse til andre"),
)
NO_ORIGINAL_TYPE = _topic.note(
    "no-original-type",
    "6.C.1",
    "The index names the program that the data came from, but not each column's type in it (typeOriginal). Columns "
    "without: {columns}. That is usual in code tables.",
    "Indekset angiver det program, data kom fra, men ikke hver kolonnes oprindelige datatype (typeOriginal). Kolonner "
    "uden: {columns}. Det er almindeligt i kodetabeller.",
    title=Wording("Columns with no original data type", "Kolonner uden oprindelig datatype"),
)
FUNCTIONS_IN_USE = _topic.note(
    "functions-in-use",
    "6.C.5",
    "Columns are marked with these functions: {functions}.",
    "Kolonner er opmærket med disse funktioner: {functions}.",
    title=Wording("Functions that columns are marked with", "Funktioner, som kolonner er opmærket med"),
)
FUNCTION_WITHOUT_FLAG = _topic.error(
    "function-without-flag",
    "6.C.5",
    "A column is marked as {function}, but {element} is not true in archiveIndex.xml.",
    "En kolonne er opmærket som {function}, men {element} er ikke true i archiveIndex.xml.",
    title=Wording("Marked column that archiveIndex.xml denies", "Opmærkning i strid med archiveIndex.xml"),
)
CASES_WITHOUT_DOCUMENTS = _topic.warning(
    "cases-without-documents",
    "6.A.1",
    "systemFileConcept is true, which it may be only if the IT system has digital documents. The package has none.",
    "systemFileConcept er true, hvilket kun må gælde, hvis it-systemet har digitale dokumenter. Arkiveringsversionen "
    "har ingen.",
    title=Wording("Case files without digital documents", "Sagsbegreb uden digitale dokumenter"),
)
UNKNOWN_MAIN_TABLE = _topic.error(
    "unknown-main-table",
    "4.C.7.a",
    "'{name}' is not the folder of a table in tableIndex.xml, or is listed twice.",
    "'{name}' er ikke mappen for en tabel i tableIndex.xml eller er nævnt to gange.",
    title=Wording("Unknown or repeated main table", "Ukendt eller gentaget hovedtabel"),
)
UNKNOWN_RESEARCH_COLUMN = _topic.error(
    "unknown-research-column",
    "4.C.7.a",
    "'{name}' is not a column of {folder}, is listed twice, or has no missing values.",
    "'{name}' er ikke en kolonne i {folder}, er nævnt to gange eller har ingen manglende værdier.",
    title=Wording("Wrong column in researchIndex.xml", "Forkert kolonne i researchIndex.xml"),
)
SPECIAL_NUMERIC = _topic.error(
    "special-numeric",
    "4.C.7.a",
    "specialNumeric of {folder} must be true or false, and true where a number has special codes.",
    "specialNumeric for {folder} skal være true eller false. Det skal være true, når en numerisk variabel har "
    "specialkoder.",
    title=Wording("Wrong statement about special codes", "Forkert oplysning om specialkoder"),
)
UNUSABLE_TABLE_INDEX = _topic.error(
    "unusable-table-index",
    "6.C.1",
    "The file describes no tables, or a table with no columns. Run 'validate' on the AVID.",
    "Filen beskriver ingen tabeller eller en tabel uden kolonner. Kør 'validate' på arkiveringsversionen.",
    title=Wording("tableIndex.xml lacks tables or columns", "tableIndex.xml mangler tabeller eller kolonner"),
)

_topic = Topic("The views of an AVID", "Views i en arkiveringsversion")

VIEWS_NOT_EXAMINED = _topic.note(
    "views-not-examined",
    "6.D",
    "The views were read, but not run. Their number is {views}, with {own} made for the archive (named AV…).",
    "Views er læst, men ikke kørt. Antallet er {views}, heraf {own} dannet til arkivet (med navnet AV…).",
    title=Wording("The views were not run", "Views er ikke kørt"),
)
VIEW_CHANGES_DATA = _topic.error(
    "view-changes-data",
    "6.D.2",
    "The SQL of the view '{name}' changes, creates or removes something. It may only select.",
    "SQL-teksten i viewet '{name}' ændrer, opretter eller fjerner noget. Den må kun udvælge.",
    title=Wording("View that does more than select", "View, der gør andet end at udvælge"),
)
VIEW_NOT_ONE_QUERY = _topic.error(
    "view-not-one-query",
    "6.D.2",
    "The view '{name}' has {found} statements. It must be one query.",
    "Viewet '{name}' har {found} sætninger. Det skal være én forespørgsel.",
    title=Wording("View that is not a single query", "View, der ikke er én forespørgsel"),
)
VIEW_OF_UNKNOWN_TABLE = _topic.error(
    "view-of-unknown-table",
    "6.D.1",
    "The view '{name}' reads what is no table or view in tableIndex.xml: {tables}.",
    "Viewet '{name}' læser fra noget, der ikke er en tabel eller et view i tableIndex.xml: {tables}.",
    title=Wording("View that reads an unknown table", "View, der læser fra en ukendt tabel"),
)
VIEW_OF_UNKNOWN_COLUMN = _topic.error(
    "view-of-unknown-column",
    "6.D.1",
    "The view '{name}' names columns that its tables do not have: {columns}.",
    "Viewet '{name}' nævner kolonner, som dets tabeller ikke har: {columns}.",
    title=Wording("View that names an unknown column", "View, der nævner en ukendt kolonne"),
)
VIEW_CYCLE = _topic.error(
    "view-cycle",
    "6.D.2",
    "The view '{name}' cannot be run: it reads from itself, or from views that read each other in a circle.",
    "Viewet '{name}' kan ikke køres: det læser fra sig selv eller fra views, der læser fra hinanden i ring.",
    title=Wording("Views that read each other in a circle", "Views, der læser fra hinanden i ring"),
)
VIEW_NOT_UNDERSTOOD = _topic.warning(
    "view-not-understood",
    "6.D.2",
    "The SQL of the view '{name}' could not be read as a query, so its tables were not checked. Read it yourself.",
    "SQL-teksten i viewet '{name}' kunne ikke læses som en forespørgsel, så dens tabeller er ikke kontrolleret. Læs "
    "den selv.",
    title=Wording("View whose SQL could not be read", "View, hvis SQL ikke kunne læses"),
)
VIEW_IN_A_DIALECT = _topic.warning(
    "view-in-a-dialect",
    "6.D.2",
    "The view '{name}' could be read only as the SQL of {product}. It should be in SQL:1999.",
    "Viewet '{name}' kunne kun læses som SQL til {product}. Det bør være i SQL:1999.",
    title=Wording("View in one product's own SQL", "View i et bestemt produkts SQL"),
)
ORIGINAL_VIEW_NOT_A_QUERY = _topic.warning(
    "original-view-not-a-query",
    "6.C.1",
    "The SQL of the IT system's view '{name}' is not one query that only selects. Make sure that it is the view's "
    "definition.",
    "SQL-teksten i it-systemets view '{name}' er ikke én forespørgsel, der kun udvælger. Kontrollér, at den er "
    "viewets definition.",
    title=Wording("Original view that is not a single query", "Oprindeligt view er ikke én forespørgsel"),
)
ORIGINAL_VIEW_OF_UNKNOWN_TABLE = _topic.warning(
    "original-view-of-unknown-table",
    "6.C.1",
    "The IT system's view '{name}' reads what the package does not have: {tables}. Make sure that this was left out "
    "on purpose.",
    "It-systemets view '{name}' læser fra noget, som arkiveringsversionen ikke har: {tables}. Kontrollér, at det er "
    "udeladt med vilje.",
    title=Wording("Original view that reads an unknown table", "Oprindeligt view læser fra en ukendt tabel"),
)
