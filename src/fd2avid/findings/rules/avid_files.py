"""Media, folders and files of an AVID."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Media, folders and files of an AVID", "Medier, mapper og filer i en arkiveringsversion")

NOT_AN_AVID = _topic.error(
    "not-an-avid",
    "4.B.2",
    "This is not an AVID: it has none of the folders Indices, Tables, Schemas and ContextDocumentation. Give the "
    "folder of its first medium, such as AVID.SA.18999.1.",
    "Dette er ikke en arkiveringsversion: ingen af mapperne Indices, Tables, Schemas og ContextDocumentation "
    "findes. Angiv mappen for dens første medie, fx AVID.SA.18999.1.",
    title=Wording("Not an AVID", "Ikke en arkiveringsversion"),
)
FD_FOR_AN_AVID = _topic.error(
    "fd-for-an-avid",
    "4.B.2",
    "This is a depositor's FD package, and not an archival version (AVID). To examine it, use 'fd2avid check'. To "
    "make an AVID of it, use 'fd2avid convert'.",
    "Dette er en afleveringspakke (FD) og ikke en arkiveringsversion (AVID). Brug 'fd2avid check' til at undersøge "
    "den og 'fd2avid convert' til at danne en arkiveringsversion af den.",
    title=Wording("An FD package instead of an AVID", "Pakke i stedet for arkiveringsversion"),
)
MEDIUM_NAME = _topic.error(
    "medium-name",
    "4.B.1",
    "'{name}' is not a medium's name. It must be the package's ID and a number, such as AVID.SA.18999.1.",
    "'{name}' er ikke et gyldigt navn på et medie. Det skal være arkiveringsversionens ID og et nummer, fx "
    "AVID.SA.18999.1.",
    title=Wording("Medium with a wrong name", "Medie med forkert navn"),
)
MISSING_MEDIUM = _topic.error(
    "missing-medium",
    "4.B.1",
    "Medium {number} is missing. Put all the media side by side in one folder.",
    "Medie {number} mangler. Læg alle medierne ved siden af hinanden i én mappe.",
    title=Wording("A medium is missing", "Et medie mangler"),
)
REPEATED_MEDIUM = _topic.error(
    "repeated-medium",
    "4.B.1",
    "Another folder is medium {number} too. Their names differ only in how a letter is stored. Find out which is the "
    "right one, and move the other away.",
    "En anden mappe er også medie {number}. Navnene adskiller sig kun ved måden, et bogstav er gemt på. Find ud af, "
    "hvilken der er den rigtige, og flyt den anden væk.",
    title=Wording("Two media with the same number", "To medier med samme nummer"),
)
EMPTY_MEDIUM = _topic.warning(
    "empty-medium",
    "4.B.5.c",
    "This medium holds nothing. Make sure that it has been copied in full, or remove it.",
    "Dette medie er tomt. Kontrollér, at det er kopieret helt, eller fjern det.",
    title=Wording("A medium is empty", "Et medie er tomt"),
)
DECOMPOSED_NAME = _topic.error(
    "decomposed-name",
    "6.C.1",
    "'{name}' looks right, but a letter such as å is stored as two characters in one place and as one in another. A "
    "Mac splits letters in that way. Write the letter as one character.",
    "'{name}' ser rigtigt ud, men et bogstav som å er gemt som to tegn ét sted og som ét tegn et andet. En Mac "
    "opdeler bogstaver på den måde. Skriv bogstavet som ét tegn.",
    title=Wording("Name with a letter stored in two ways", "Navn med et bogstav gemt på to måder"),
)
PACKAGE_ID_DIFFERS = _topic.error(
    "package-id-differs",
    "6.A.1",
    "The file gives the ID {id}, but the medium is named '{name}'. Correct the one that is wrong.",
    "Filen angiver ID'et {id}, men mediet hedder '{name}'. Ret det, der er forkert.",
    title=Wording("The ID does not match the medium's name", "ID'et stemmer ikke med mediets navn"),
)
MISPLACED_IN_AVID = _topic.error(
    "misplaced-in-avid",
    "4.B.2",
    "'{name}' has no place here. Correct its name, or move it out of the AVID. Only Tables and Documents may be on "
    "later media.",
    "'{name}' hører ikke hjemme her. Ret navnet, eller flyt det ud af arkiveringsversionen. Kun Tables og Documents "
    "må ligge på senere medier.",
    title=Wording("File or folder in the wrong place", "Fil eller mappe på et forkert sted"),
)
TABLES_ON_MEDIA = _topic.note(
    "tables-on-media",
    "4.B.5.a",
    "The tables are on the media {numbers}.",
    "Tabellerne ligger på medierne {numbers}.",
    title=Wording("Which media hold the tables", "Tabellernes fordeling på medier"),
)
DOCUMENTS_ON_MEDIA = _topic.note(
    "documents-on-media",
    "4.B.5.a",
    "The documents are on the media {numbers}.",
    "Dokumenterne ligger på medierne {numbers}.",
    title=Wording("Which media hold the documents", "Dokumenternes fordeling på medier"),
)
OLDER_ORDER = _topic.note(
    "older-order",
    "4.F.3",
    "The package carries the schemas of the older Order 1007, and is judged by that order.",
    "Arkiveringsversionen har skemaerne fra den tidligere bekendtgørelse 1007 og bedømmes efter den.",
    title=Wording("Made under the older Order 1007", "Dannet efter bekendtgørelse 1007"),
)
MISSING_SCHEMA = _topic.error(
    "missing-schema",
    "4.F.2",
    "This schema or folder is missing. Schemas must hold standard, with the archive's schemas, and localShared, "
    "even if that is empty.",
    "Dette skema eller denne mappe mangler. Schemas skal indeholde standard med arkivets skemaer og localShared, "
    "også selv om den er tom.",
    title=Wording("A schema or its folder is missing", "Et skema eller en skemamappe mangler"),
)
FOREIGN_SCHEMA = _topic.error(
    "foreign-schema",
    "4.F.2",
    "'{name}' is not a schema that belongs here. Remove it.",
    "'{name}' er ikke et skema, der hører til her. Fjern det.",
    title=Wording("Something else among the schemas", "Uvedkommende indhold blandt skemaerne"),
)
LOCAL_SCHEMA_NUMBERS = _topic.error(
    "local-schema-numbers",
    "4.G.7.a",
    "The schemas are not numbered localSchema1, localSchema2 and so on without gaps or repeats.",
    "Skemaerne er ikke nummereret fortløbende som localSchema1, localSchema2 osv.",
    title=Wording("The local schemas are wrongly numbered", "De lokale skemaer er nummereret forkert"),
)
ALTERED_SCHEMA = _topic.error(
    "altered-schema",
    "4.F.3",
    "The MD5 is {md5}, not that of the official schema. Use the archive's file unchanged. If the archive has "
    "revised it, give the new set with --schemas.",
    "MD5-summen er {md5} og svarer ikke til det officielle skema. Brug arkivets fil uændret. Har arkivet revideret "
    "den, så angiv det nye sæt med --schemas.",
    title=Wording("A schema differs from the official one", "Et skema afviger fra det officielle"),
)
LISTED_FILE_MISSING = _topic.error(
    "listed-file-missing",
    "4.C.2.a",
    "fileIndex.xml lists this file, but it is not there. Restore it from a copy.",
    "fileIndex.xml nævner denne fil, men den findes ikke. Gendan den fra en kopi.",
    title=Wording("A file in fileIndex.xml is missing", "En fil fra fileIndex.xml mangler"),
)
UNLISTED_FILE = _topic.error(
    "unlisted-file",
    "4.C.2.a",
    "This file is not in fileIndex.xml, so it may have been added later. List it if it belongs here, and otherwise "
    "move it out of the AVID.",
    "Denne fil står ikke i fileIndex.xml og kan være kommet til senere. Tilføj den der, hvis den hører til her, og "
    "flyt den ellers ud af arkiveringsversionen.",
    title=Wording("File that is not in fileIndex.xml", "Fil, der ikke står i fileIndex.xml"),
)
ALTERED_FILE = _topic.error(
    "altered-file",
    "4.C.2.b",
    "The file's MD5 is {found}, but fileIndex.xml says {listed}. It has changed since it was listed: restore it "
    "from a copy.",
    "Filens MD5-sum er {found}, men fileIndex.xml angiver {listed}. Den er ændret, siden den blev registreret: "
    "gendan den fra en kopi.",
    title=Wording("A file has changed since it was listed", "En fil er ændret, siden den blev registreret"),
)
FILE_LISTED_TWICE = _topic.error(
    "file-listed-twice",
    "4.C.2.a",
    "'{path}' is listed twice. Remove one entry.",
    "'{path}' er nævnt to gange. Fjern den ene post.",
    title=Wording("A file stands twice in fileIndex.xml", "En fil står to gange i fileIndex.xml"),
)
FILE_INDEX_LISTS_ITSELF = _topic.error(
    "file-index-lists-itself",
    "4.C.2.a",
    "fileIndex.xml lists itself, but no file can hold its own MD5. Remove the entry.",
    "fileIndex.xml nævner sig selv, men ingen fil kan indeholde sin egen MD5-sum. Fjern posten.",
    title=Wording("fileIndex.xml has an entry for itself", "fileIndex.xml nævner sig selv"),
)
MD5_IN_MIXED_CASE = _topic.error(
    "md5-in-mixed-case",
    "4.C.2.b",
    "The MD5 has both small and capital letters. Write it with one kind.",
    "MD5-summen har både små og store bogstaver. Brug enten små eller store.",
    title=Wording("Checksum with small and capital letters", "MD5-sum med både små og store bogstaver"),
)
INDEX_ENTRY_TOO_LONG = _topic.error(
    "index-entry-too-long",
    "4.C.1.d",
    "No entry ends within {limit} MB from here, which is the limit. Make sure that this is the right file.",
    "Ingen post slutter inden for {limit} MB herfra, hvilket er grænsen. Kontrollér, at det er den rigtige fil.",
    title=Wording("An entry in an index file is too long", "En post i en indeksfil er for lang"),
)
PATH_OUTSIDE_PACKAGE = _topic.error(
    "path-outside-package",
    "4.C.2.b",
    "The path '{path}' is not within this package's media, and was not followed. Correct it.",
    "Stien '{path}' ligger ikke på denne arkiveringsversions medier og er ikke fulgt. Ret den.",
    title=Wording("Path that leads out of the AVID", "Sti, der fører ud af arkiveringsversionen"),
)
MISSING_TABLE = _topic.error(
    "missing-table",
    "4.D.1",
    "The table '{table}' is in tableIndex.xml, but this file is not there. Restore it from a copy.",
    "Tabellen '{table}' står i tableIndex.xml, men denne fil findes ikke. Gendan den fra en kopi.",
    title=Wording("A table's file is missing", "En tabelfil mangler"),
)
UNLISTED_TABLE = _topic.error(
    "unlisted-table",
    "4.D.1",
    "This folder belongs to no table in tableIndex.xml, or is on two media. Describe it there, or move it out of the "
    "AVID if it is only a copy.",
    "Denne mappe hører ikke til nogen tabel i tableIndex.xml eller ligger på to medier. Beskriv den der, eller flyt "
    "den ud af arkiveringsversionen, hvis den kun er en kopi.",
    title=Wording("Table folder that belongs to no table", "Tabelmappe, der ikke hører til nogen tabel"),
)
FOREIGN_TABLE_FILE = _topic.error(
    "foreign-table-file",
    "4.D.3",
    "'{name}' has no place in a table's folder, which holds only one .xml and one .xsd file named after it.",
    "'{name}' hører ikke hjemme i en tabelmappe, der kun rummer én .xml- og én .xsd-fil med mappens navn.",
    title=Wording("Something else in a table's folder", "Uvedkommende indhold i en tabelmappe"),
)
NOT_ALL_LISTED = _topic.note(
    "not-all-listed",
    "4.C.2.a",
    "Of the {found} cases of {name}, only the first {listed} are named.",
    "Af de {found} tilfælde af {name} er kun de første {listed} nævnt.",
    title=Wording("Only the first cases are named", "Kun de første tilfælde er nævnt"),
)
