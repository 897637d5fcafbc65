"""The table files of an AVID."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("The table files of an AVID", "Tabelfilerne i en arkiveringsversion")

MALFORMED_TABLE = _topic.error(
    "malformed-table",
    "4.D.4",
    "The file is not well-formed XML: {value}. It may be cut short. The rest of it was not read.",
    "Filen er ikke velformet XML: {value}. Den kan være afkortet. Resten af den er ikke læst.",
    title=Wording("Table file with broken XML", "Tabelfil med ødelagt XML"),
)
TABLE_DECLARATION = _topic.error(
    "table-declaration",
    "5.D.1.a",
    "A table file must be UTF-8, and open with an XML declaration that says so.",
    "En tabelfil skal være indkodet som UTF-8 og indledes med en XML-deklaration, der angiver det.",
    title=Wording("Table file that is not declared as UTF-8", "Tabelfil, der ikke er angivet som UTF-8"),
)
TABLE_ROOT = _topic.error(
    "table-root",
    "4.D.4",
    "The root element is {found}, where the acceptance test expects {expected}.",
    "Rodelementet er {found}, hvor arkivets test forventer {expected}.",
    title=Wording("Table file with the wrong root element", "Tabelfil med forkert rodelement"),
)
TABLE_ROOT_ATTRIBUTE = _topic.error(
    "table-root-attribute",
    "4.D.4",
    "The root element has the attribute {name}, which a table cannot have. Remove it.",
    "Rodelementet har attributten {name}, som en tabel ikke kan have. Fjern den.",
    title=Wording("Root element with a forbidden attribute", "Rodelement med en forbudt attribut"),
)
ROW_STRUCTURE = _topic.error(
    "row-structure",
    "4.D.4",
    "This is not a row with just the columns of tableIndex.xml in their order, each holding text or xsi:nil.",
    "Dette er ikke en række med netop kolonnerne fra tableIndex.xml i deres rækkefølge, hver med tekst eller xsi:nil.",
    title=Wording("Rows that do not match the table's columns", "Rækker, der ikke passer til tabellens kolonner"),
)
ROW_COUNT = _topic.error(
    "row-count",
    "6.C.1",
    "The table has {found} rows, but tableIndex.xml says {listed}.",
    "Tabellen har {found} rækker, men tableIndex.xml angiver {listed}.",
    title=Wording("Wrong number of rows", "Forkert antal rækker"),
)
TABLE_SCHEMA_DIFFERS = _topic.error(
    "table-schema-differs",
    "4.D.5",
    "The table's own schema does not agree with tableIndex.xml about {what}: it has {own}, and the index {listed}.",
    "Tabellens eget skema stemmer ikke med tableIndex.xml om {what}: det har {own}, og indekset {listed}.",
    title=Wording("A table's schema disagrees with the index", "Tabellens skema stemmer ikke med indekset"),
)
UNUSABLE_TABLE_SCHEMA = _topic.error(
    "unusable-table-schema",
    "4.D.5",
    "The table's own schema cannot be used: {reason}. Correct it, or leave it out.",
    "Tabellens eget skema kan ikke bruges: {reason}. Ret det, eller udelad det.",
    title=Wording("A table's schema cannot be used", "Tabellens skema kan ikke bruges"),
)
TABLE_BREAKS_SCHEMA = _topic.error(
    "table-breaks-schema",
    "4.D.5",
    "The table breaks its schema: {value}. Only the first such place is named.",
    "Tabellen overholder ikke sit skema: {value}. Kun det første sted er nævnt.",
    title=Wording("A table does not follow its schema", "Tabellen overholder ikke sit skema"),
)
TABLE_SCHEMA_NOT_USED = _topic.warning(
    "table-schema-not-used",
    "4.D.5",
    "The table has more than {limit} columns, which is too many to hold it against an unusual schema, or to judge "
    "xsi:type. It is checked by tableIndex.xml alone.",
    "Tabellen har mere end {limit} kolonner, hvilket er for mange til at holde den op mod et usædvanligt skema eller "
    "bedømme xsi:type. Den kontrolleres kun efter tableIndex.xml.",
    title=Wording("Table too wide to check against its schema", "Tabellen er for bred til skemakontrol"),
)
WRONG_TYPE = _topic.error(
    "wrong-type",
    "5.B.1",
    "'{value}' is not of the type {type}.",
    "'{value}' er ikke af datatypen {type}.",
    title=Wording("Values that do not fit the column's type", "Værdier, der ikke passer til datatypen"),
)
NULL_NOT_ALLOWED = _topic.error(
    "null-not-allowed",
    "4.C.5.c",
    "The column holds NULL, but tableIndex.xml says that it is not nullable.",
    "Kolonnen indeholder NULL, men tableIndex.xml angiver, at det ikke er tilladt (nullable er false).",
    title=Wording("NULL in a column that forbids it", "NULL i en kolonne, der ikke tillader det"),
)
VALUE_TOO_LONG = _topic.error(
    "value-too-long",
    "6.C.1",
    "'{value}' is longer than {type} allows, counted in UTF-16 units.",
    "'{value}' er længere, end {type} tillader, talt i UTF-16-enheder.",
    title=Wording("Values too long for their column", "Værdier, der er for lange til kolonnen"),
)
TOO_MANY_DIGITS = _topic.error(
    "too-many-digits",
    "5.B.1",
    "'{value}' has more digits before or after the point than {type} holds. A database would refuse or round it.",
    "'{value}' har flere cifre før eller efter decimaltegnet, end {type} rummer. En database ville afvise eller "
    "afrunde værdien.",
    title=Wording("Numbers with too many digits", "Tal med for mange cifre"),
)
BEYOND_USUAL_RANGE = _topic.warning(
    "beyond-usual-range",
    "5.B.1",
    "'{value}' is larger than {type} can be in most databases. Give the column a larger type.",
    "'{value}' er større, end {type} kan være i de fleste databaser. Giv kolonnen en større datatype.",
    title=Wording("Numbers too large for most databases", "Tal, der er for store til de fleste databaser"),
)
PADDED_VALUE = _topic.error(
    "padded-value",
    "5.A.2",
    "'{value}' starts or ends with white space.",
    "'{value}' begynder eller slutter med blanktegn.",
    title=Wording("Values that start or end with a space", "Værdier med blanktegn først eller sidst"),
)
PADDED_KEY = _topic.error(
    "padded-key",
    "4.A.1",
    "The key value '{value}' starts or ends with white space.",
    "Nøgleværdien '{value}' begynder eller slutter med blanktegn.",
    title=Wording("Keys that start or end with a space", "Nøgler med blanktegn først eller sidst"),
)
KEY_IN_TWO_SPELLINGS = _topic.warning(
    "key-in-two-spellings",
    "4.A.1",
    "Another row has the key '{value}' in another spelling, as 1.5 and 1.50 are. A database would refuse one of the "
    "rows.",
    "En anden række har nøglen '{value}' skrevet på en anden måde, ligesom 1.5 og 1.50. En database ville afvise den "
    "ene række.",
    title=Wording("The same key written in two ways", "Samme nøgle skrevet på to måder"),
)
ORPHAN = _topic.error(
    "orphan",
    "4.A.1",
    "'{value}' has no row in '{table}', to which the foreign key {key} points.",
    "'{value}' har ingen række i '{table}', som fremmednøglen {key} peger på.",
    title=Wording("Foreign keys that point at no row", "Fremmednøgler, der ikke peger på en række"),
)
FOREIGN_KEY_SPELLING = _topic.warning(
    "foreign-key-spelling",
    "4.A.1",
    "'{value}' is in '{table}' in another spelling, as 1.5 and 1.50 are. The acceptance test compares keys as text, "
    "so both must be spelt alike.",
    "'{value}' findes i '{table}' skrevet på en anden måde, ligesom 1.5 og 1.50. Arkivets test sammenligner nøgler som "
    "tekst, så begge skal skrives ens.",
    title=Wording("Foreign keys spelt unlike their key", "Fremmednøgler skrevet anderledes end nøglen"),
)
EMPTY_FOREIGN_KEY = _topic.note(
    "empty-foreign-key",
    "4.A.1",
    "Some rows have no value here, and so point at no row of the other table. That is allowed.",
    "Nogle rækker har ingen værdi her og peger derfor ikke på nogen række i den anden tabel. Det er tilladt.",
    title=Wording("Foreign keys with no value", "Fremmednøgler uden værdi"),
)
STORAGE_FORM = _topic.error(
    "storage-form",
    "6.C.5",
    "'{value}' is not 1, 2 or 3, as a column marked Lagringsform must hold.",
    "'{value}' er ikke 1, 2 eller 3, som en kolonne opmærket som Lagringsform skal indeholde.",
    title=Wording("Invalid code under Lagringsform", "Ugyldig kode for Lagringsform"),
)
SUBMITTED_CODE = _topic.error(
    "submitted-code",
    "6.C.5",
    "'{value}' is not 1 or 2, as a column marked Afleveret must hold.",
    "'{value}' er ikke 1 eller 2, som en kolonne opmærket som Afleveret skal indeholde.",
    title=Wording("Invalid code under Afleveret", "Ugyldig kode for Afleveret"),
)
DATE_RANGE = _topic.note(
    "date-range",
    "4.D.4",
    "The values run from {value_first} to {value_last}.",
    "Værdierne går fra {value_first} til {value_last}.",
    title=Wording("A column's first and last date", "En kolonnes første og sidste dato"),
)
ROW_TOO_LONG = _topic.error(
    "row-too-long",
    "4.D.4",
    "No row ends within {limit} MB from here, which is the limit. The rest of the file was not read.",
    "Ingen række slutter inden for {limit} MB herfra, hvilket er grænsen. Resten af filen er ikke læst.",
    title=Wording("A row in a table file is too long", "En række i en tabelfil er for lang"),
)
