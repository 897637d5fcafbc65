"""The folder Documents of an AVID, and docIndex.xml."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("The folder Documents of an AVID, and docIndex.xml", "Mappen Documents og docIndex.xml")

FOREIGN_IN_DOCUMENTS = _topic.error(
    "foreign-in-documents",
    "4.G.5",
    "This has no place under Documents, where each file is at docCollection<number>/<ID>/<number>.<format>. Put it in "
    "its place, or move it out of the AVID.",
    "Dette hører ikke hjemme under Documents, hvor hver fil ligger som docCollection<nummer>/<ID>/<nummer>.<format>. "
    "Læg det på plads, eller flyt det ud af arkiveringsversionen.",
    title=Wording("Something else among the documents", "Uvedkommende indhold blandt dokumenterne"),
)
EMPTY_DOCUMENT_FOLDER = _topic.error(
    "empty-document-folder",
    "4.G.5",
    "This folder is empty. Restore what it should hold, or remove it.",
    "Denne mappe er tom. Gendan det, den skal indeholde, eller fjern den.",
    title=Wording("Empty folder among the documents", "Tom mappe blandt dokumenterne"),
)
MISSING_COLLECTION = _topic.error(
    "missing-collection",
    "4.G.2",
    "The collections are not numbered from 1 without gaps: docCollection{number} is missing.",
    "Dokumentsamlingsmapperne er ikke nummereret fortløbende fra 1: docCollection{number} mangler.",
    title=Wording("Gap in the numbering of the collections", "Hul i nummereringen af dokumentsamlingerne"),
)
REPEATED_COLLECTION = _topic.error(
    "repeated-collection",
    "4.G.2",
    "Another collection has this number. They must be numbered in one sequence, over all the media.",
    "En anden dokumentsamlingsmappe har dette nummer. De skal nummereres fortløbende på tværs af alle medier.",
    title=Wording("Two collections with the same number", "To dokumentsamlinger med samme nummer"),
)
TOO_MANY_COLLECTIONS = _topic.error(
    "too-many-collections",
    "4.G.1",
    "There are {found} collections. The most is 10,000.",
    "Der er {found} dokumentsamlingsmapper. Der må højst være 10.000.",
    title=Wording("Over 10,000 collections of documents", "Over 10.000 dokumentsamlinger"),
)
INDEXED_DOCUMENT_MISSING = _topic.error(
    "indexed-document-missing",
    "4.C.6.a",
    "Document {id} is in docIndex.xml, but has no folder under Documents. Restore it from a copy.",
    "Dokument {id} står i docIndex.xml, men har ingen mappe under Documents. Gendan den fra en kopi.",
    title=Wording("A document in docIndex.xml is missing", "Et dokument fra docIndex.xml mangler"),
)
UNINDEXED_DOCUMENT = _topic.error(
    "unindexed-document",
    "4.C.6.a",
    "Document {id} is not in docIndex.xml. List it there, unless it does not belong in the AVID.",
    "Dokument {id} står ikke i docIndex.xml. Tilføj det der, medmindre det ikke hører til i arkiveringsversionen.",
    title=Wording("Document that is not in docIndex.xml", "Dokument, der ikke står i docIndex.xml"),
)
DOC_INDEX_DIFFERS = _topic.error(
    "doc-index-differs",
    "4.C.6.b",
    "{element} of document {id} is {listed}, but its folder shows {found}. Correct the one that is wrong.",
    "{element} for dokument {id} er {listed}, men dets mappe viser {found}. Ret det, der er forkert.",
    title=Wording("docIndex.xml disagrees with a folder", "docIndex.xml stemmer ikke med en mappe"),
)
NO_ORIGINAL_FILE_NAME = _topic.warning(
    "no-original-file-name",
    "4.C.6.b",
    "oFn of document {value} is empty. It should be the name that the file had in the IT system.",
    "oFn for dokument {value} er tom. Den bør være det navn, filen havde i it-systemet.",
    title=Wording("Documents with no original file name", "Dokumenter uden oprindeligt filnavn"),
)
UNKNOWN_PARENT_DOCUMENT = _topic.error(
    "unknown-parent-document",
    "4.C.6.b",
    "Document {id} has the parent {parent}, which is not in docIndex.xml.",
    "Dokument {id} har det overordnede dokument {parent}, som ikke står i docIndex.xml.",
    title=Wording("Document whose parent does not exist", "Det overordnede dokument findes ikke"),
)
DOCUMENT_CYCLE = _topic.error(
    "document-cycle",
    "4.C.6.b",
    "Following pID from document {id} leads back to that document. Correct one of the parents.",
    "Følger man pID fra dokument {id}, kommer man tilbage til samme dokument. Ret et af de overordnede dokumenter.",
    title=Wording("Document that is its own parent", "Dokument, der er overordnet sig selv"),
)
DOCUMENTS_WITH_PARENT = _topic.note(
    "documents-with-parent",
    "4.C.6.b",
    "Documents that have a parent: {found}.",
    "Dokumenter med et overordnet dokument: {found}.",
    title=Wording("Number of documents with a parent", "Antal underordnede dokumenter"),
)
DOCUMENT_FORMATS = _topic.note(
    "document-formats",
    "4.G.8",
    "Documents by format: {formats}.",
    "Dokumenter efter format: {formats}.",
    title=Wording("Number of documents in each format", "Antal dokumenter i hvert format"),
)
CONTENT_WITHOUT_FLAG = _topic.error(
    "content-without-flag",
    "6.A.1",
    "{element} is false, but the package has such files under Documents. Set it to true.",
    "{element} er false, men arkiveringsversionen har sådanne filer under Documents. Sæt værdien til true.",
    title=Wording("Content that archiveIndex.xml denies", "Indhold i strid med archiveIndex.xml"),
)
ELEMENT_NEEDED_WITH_DOCUMENTS = _topic.error(
    "element-needed-with-documents",
    "6.A.1",
    "{element} is missing. A package with digital documents must have it.",
    "{element} mangler. En arkiveringsversion med digitale dokumenter skal have det.",
    title=Wording("archiveIndex.xml lacks an entry on documents", "archiveIndex.xml mangler en dokumentoplysning"),
)
NO_DOCUMENT_ID_COLUMN = _topic.error(
    "no-document-id-column",
    "6.C.5",
    "The package has documents, but no column is marked as Dokumentidentifikation, so no row leads to them. Mark the "
    "column that has their IDs.",
    "Arkiveringsversionen har dokumenter, men ingen kolonne er opmærket som Dokumentidentifikation, så ingen række "
    "fører til dem. Opmærk kolonnen med deres ID'er.",
    title=Wording("No column leads to the documents", "Ingen kolonne fører til dokumenterne"),
)
FUNCTIONS_NOT_MARKED = _topic.note(
    "functions-not-marked",
    "6.C.6",
    "The package has documents, but no column is marked as: {functions}. They must be, if the IT system recorded that.",
    "Arkiveringsversionen har dokumenter, men ingen kolonne er opmærket som: {functions}. Kolonnerne skal opmærkes, "
    "hvis it-systemet registrerede oplysningerne.",
    title=Wording("Functions that no column is marked with", "Funktioner, som ingen kolonne er opmærket med"),
)
UNKNOWN_DOCUMENT = _topic.error(
    "unknown-document",
    "4.C.6.a",
    "Document '{value}' is not in docIndex.xml, and is not marked as on paper, without a file or submitted earlier.",
    "Dokument '{value}' står ikke i docIndex.xml og er ikke markeret som på papir, uden fil eller tidligere afleveret.",
    title=Wording("Rows that point at an unknown document", "Rækker, der peger på et ukendt dokument"),
)
DOCUMENT_IN_NO_ROW = _topic.error(
    "document-in-no-row",
    "4.C.6.a",
    "No row points at document {id}, or at any of its parents, so nothing says what it is.",
    "Ingen række peger på dokument {id} eller på et af dets overordnede dokumenter, så det fremgår ikke, hvad det er.",
    title=Wording("Documents that no row points at", "Dokumenter, som ingen række peger på"),
)
DOCUMENTS_THROUGH_PARENT = _topic.note(
    "documents-through-parent",
    "4.C.6.a",
    "Documents that a row points at only through a parent: {found}.",
    "Dokumenter, som en række kun peger på gennem et overordnet dokument: {found}.",
    title=Wording("Documents reached only through a parent", "Dokumenter, der kun nås via et overordnet"),
)
FILE_FOR_PAPER_DOCUMENT = _topic.warning(
    "file-for-paper-document",
    "6.C.5",
    "Lagringsform says that document '{value}' is on paper or has no file, but it is in docIndex.xml. One that is "
    "partly digital should have 1.",
    "Lagringsform angiver, at dokument '{value}' er på papir eller uden fil, men det står i docIndex.xml. Et delvist "
    "digitalt dokument bør have 1.",
    title=Wording("Paper document that has a file", "Papirdokument, der har en fil"),
)
DIGITAL_DOCUMENT_WITHOUT_ID = _topic.warning(
    "digital-document-without-id",
    "6.C.5",
    "Lagringsform says that the row's document is digital, but the row has no document ID. Make sure that no document "
    "is lost.",
    "Lagringsform angiver, at rækkens dokument er digitalt, men rækken har intet dokument-ID. Kontrollér, at intet "
    "dokument er gået tabt.",
    title=Wording("Digital document with no ID", "Digitalt dokument uden ID"),
)
PLACEHOLDER_DOCUMENT_IDS = _topic.note(
    "placeholder-document-ids",
    "6.C.5",
    "Some rows have an ID such as '{value}', which stands for no document.",
    "Nogle rækker har et ID som '{value}', der ikke står for noget dokument.",
    title=Wording("IDs that stand for no document", "ID'er, der ikke står for noget dokument"),
)
DOCUMENTS_NOT_EXAMINED = _topic.note(
    "documents-not-examined",
    "4.G",
    "The documents could not be held against the table data, because of an error in docIndex.xml or the tables.",
    "Dokumenterne kunne ikke sammenholdes med tabeldata på grund af en fejl i docIndex.xml eller tabellerne.",
    title=Wording("Documents not checked against the tables", "Dokumenterne er ikke holdt op mod tabellerne"),
)
NOT_GEODATA = _topic.error(
    "not-geodata",
    "5.G.1",
    "The file is named .{extension}, but is not XML: its content is {found}.",
    "Filen hedder .{extension}, men er ikke XML: indholdet er {found}.",
    title=Wording("Geodata file that is not XML", "Geodatafil, der ikke er XML"),
)
GML_TOO_LARGE = _topic.error(
    "gml-too-large",
    "5.G.3",
    "The file is larger than 1 GB. Divide it as the archive directs.",
    "Filen er større end 1 GB. Opdel den efter arkivets anvisning.",
    title=Wording("GML file larger than 1 GB", "GML-fil på over 1 GB"),
)
SEVERAL_GML_FILES = _topic.error(
    "several-gml-files",
    "5.G.4",
    "The folder has several GML files. Make each a document of its own.",
    "Mappen har flere GML-filer. Gør hver af dem til sit eget dokument.",
    title=Wording("More than one GML file in a document", "Flere GML-filer i samme dokument"),
)
SCHEMA_WITHOUT_GML = _topic.error(
    "schema-without-gml",
    "4.G.7",
    "A schema belongs in a document's folder only beside a GML file.",
    "Et skema hører kun hjemme i en dokumentmappe sammen med en GML-fil.",
    title=Wording("Schema with no GML file beside it", "Skema uden tilhørende GML-fil"),
)
GML_SCHEMA_NOT_NAMED = _topic.error(
    "gml-schema-not-named",
    "4.C.6.b",
    "Document {id} is a GML file, so gmlXsd must name its schema (5.G.4.a).",
    "Dokument {id} er en GML-fil, så gmlXsd skal angive dets skema (5.G.4.a).",
    title=Wording("GML file whose schema is not named", "GML-fil, hvis skema ikke er angivet"),
)
GML_SCHEMA_MISSING = _topic.error(
    "gml-schema-missing",
    "4.C.6.b",
    "gmlXsd of document {id} is {name}, which is not there. 1.xsd must lie beside the GML file, and any other in "
    "Schemas/localShared.",
    "gmlXsd for dokument {id} er {name}, som ikke findes. 1.xsd skal ligge ved GML-filen og alle andre i "
    "Schemas/localShared.",
    title=Wording("A GML file's schema is missing", "En GML-fils skema mangler"),
)
GML_SCHEMA_FOR_OTHER_FORMAT = _topic.error(
    "gml-schema-for-other-format",
    "4.C.6.b",
    "Document {id} is no GML file, but has a gmlXsd. Remove it.",
    "Dokument {id} er ikke en GML-fil, men har en gmlXsd. Fjern den.",
    title=Wording("GML schema for a document that is not GML", "GML-skema til et dokument, der ikke er GML"),
)
GEODATA_NOT_EXAMINED = _topic.note(
    "geodata-not-examined",
    "5.G",
    "The package has geodata. The content of its GML files and their schemas was not examined, nor whether "
    "Schemas/localShared has the schemas of GML itself.",
    "Arkiveringsversionen har geodata. Indholdet af GML-filerne og deres skemaer er ikke undersøgt, og heller ikke om "
    "Schemas/localShared har GML-standardens skemaer.",
    title=Wording("The content of geodata was not examined", "Indholdet af geodata er ikke undersøgt"),
)
