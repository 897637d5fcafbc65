"""Media, folders and files of an AVID."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic(__doc__)

NOT_AN_AVID = _topic.error(
    "not-an-avid",
    "4.B.2",
    "This is not an AVID: it has none of the folders Indices, Tables, Schemas and ContextDocumentation. Give the "
    "folder of its first medium, such as AVID.SA.18999.1.",
    "Dette er ikke en arkiveringsversion: ingen af mapperne Indices, Tables, Schemas og ContextDocumentation "
    "findes. Angiv mappen for dens første medie, fx AVID.SA.18999.1.",
)
MEDIUM_NAME = _topic.error(
    "medium-name",
    "4.B.1",
    "'{name}' is not a medium's name. It must be the package's ID and a number, such as AVID.SA.18999.1.",
    "'{name}' er ikke et medienavn. Det skal være arkiveringsversionens ID og et nummer, fx AVID.SA.18999.1.",
)
MISSING_MEDIUM = _topic.error(
    "missing-medium",
    "4.B.1",
    "Medium {number} is missing. Put all the media side by side in one folder.",
    "Medie {number} mangler. Læg alle medierne ved siden af hinanden i én mappe.",
)
PACKAGE_ID_DIFFERS = _topic.error(
    "package-id-differs",
    "6.A.1",
    "The file gives the ID {id}, but the medium is named '{name}'. Correct the one that is wrong.",
    "Filen angiver ID'et {id}, men mediet hedder '{name}'. Ret det, der er forkert.",
)
MISPLACED_IN_AVID = _topic.error(
    "misplaced-in-avid",
    "4.B.2",
    "'{name}' has no place here. Remove it, or correct its name. Only Tables and Documents may be on later media.",
    "'{name}' hører ikke hjemme her. Fjern det, eller ret navnet. Kun Tables og Documents må ligge på senere medier.",
)
TABLES_ON_MEDIA = _topic.note(
    "tables-on-media",
    "4.B.5.a",
    "The tables are on the media {numbers}.",
    "Tabellerne ligger på medierne {numbers}.",
)
OLDER_ORDER = _topic.note(
    "older-order",
    "4.F.3",
    "The package was made under the older Order 1007. Its index files are validated against the schemas that it "
    "carries, whose checksums are not checked.",
    "Arkiveringsversionen er dannet efter den tidligere bekendtgørelse 1007. Indeksfilerne valideres mod de "
    "medfølgende skemaer, hvis kontrolsummer ikke kontrolleres.",
)
DOCUMENTS_NOT_EXAMINED = _topic.note(
    "documents-not-examined",
    "4.G",
    "The files under Documents were held against fileIndex.xml only. Their formats, folders and links to the "
    "tables were not examined.",
    "Filerne under Documents er kun sammenholdt med fileIndex.xml. Deres formater, mapper og forbindelser til "
    "tabellerne er ikke undersøgt.",
)
GEODATA_NOT_EXAMINED = _topic.note(
    "geodata-not-examined",
    "5.G",
    "The package has geodata. Its GML files and their schemas were not examined.",
    "Arkiveringsversionen har geodata. GML-filerne og deres skemaer er ikke undersøgt.",
)
MISSING_SCHEMA = _topic.error(
    "missing-schema",
    "4.F.2",
    "This schema or folder is missing. Schemas must hold standard, with the archive's schemas, and localShared, "
    "even if that is empty.",
    "Dette skema eller denne mappe mangler. Schemas skal indeholde standard med arkivets skemaer og localShared, "
    "også selv om den er tom.",
)
FOREIGN_SCHEMA = _topic.error(
    "foreign-schema",
    "4.F.2",
    "'{name}' is not a schema that belongs here. Remove it.",
    "'{name}' er ikke et skema, der hører til her. Fjern det.",
)
ALTERED_SCHEMA = _topic.error(
    "altered-schema",
    "4.F.3",
    "The MD5 is {md5}, not that of the official schema. Use the archive's file unchanged. If the archive has "
    "revised it, give the new set with --schemas.",
    "MD5-summen er {md5} og ikke det officielle skemas. Brug arkivets fil uændret. Har arkivet revideret den, så "
    "angiv det nye sæt med --schemas.",
)
LISTED_FILE_MISSING = _topic.error(
    "listed-file-missing",
    "4.C.2.a",
    "fileIndex.xml lists this file, but it is not there. Restore it from a copy.",
    "fileIndex.xml nævner denne fil, men den findes ikke. Gendan den fra en kopi.",
)
UNLISTED_FILE = _topic.error(
    "unlisted-file",
    "4.C.2.a",
    "This file is not in fileIndex.xml. Remove it, or list it.",
    "Denne fil står ikke i fileIndex.xml. Fjern den, eller tilføj den der.",
)
ALTERED_FILE = _topic.error(
    "altered-file",
    "4.C.2.b",
    "The file's MD5 is {found}, but fileIndex.xml says {listed}. It has changed since it was listed: restore it "
    "from a copy.",
    "Filens MD5-sum er {found}, men fileIndex.xml angiver {listed}. Den er ændret, siden den blev registreret: "
    "gendan den fra en kopi.",
)
FILE_LISTED_TWICE = _topic.error(
    "file-listed-twice",
    "4.C.2.a",
    "'{path}' is listed twice. Remove one entry.",
    "'{path}' er nævnt to gange. Fjern den ene post.",
)
PATH_OUTSIDE_PACKAGE = _topic.error(
    "path-outside-package",
    "4.C.2.b",
    "The path '{path}' is not within this package's media, and was not followed. Correct it.",
    "Stien '{path}' ligger ikke på denne arkiveringsversions medier og er ikke fulgt. Ret den.",
)
MISSING_TABLE = _topic.error(
    "missing-table",
    "4.D.1",
    "The table '{table}' is in tableIndex.xml, but this file is not there. Restore it from a copy.",
    "Tabellen '{table}' står i tableIndex.xml, men denne fil findes ikke. Gendan den fra en kopi.",
)
UNLISTED_TABLE = _topic.error(
    "unlisted-table",
    "4.D.1",
    "This folder belongs to no table in tableIndex.xml, or is on two media. Remove it, or describe it.",
    "Denne mappe hører ikke til nogen tabel i tableIndex.xml eller ligger på to medier. Fjern eller beskriv den.",
)
FOREIGN_TABLE_FILE = _topic.error(
    "foreign-table-file",
    "4.D.3",
    "'{name}' has no place in a table's folder, which holds only an .xml and an .xsd file named after it.",
    "'{name}' hører ikke hjemme i en tabelmappe, der kun rummer en .xml- og en .xsd-fil med mappens navn.",
)
