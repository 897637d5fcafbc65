"""Rules on the folders and the index files of an FD, and on the inbox that it lies in."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Folders and files of an FD", "Mapper og filer i en afleveringspakke")

NOT_A_PACKAGE = _topic.error(
    "not-a-package",
    "9.B.3",
    "This is not an FD package: it has none of the folders ContextDocumentation, Data and Indices. It holds: "
    "{found}. Give the folder named FD.<number> itself, or use 'batch' for a folder of packages.",
    "Dette er ikke en afleveringspakke: ingen af mapperne ContextDocumentation, Data og Indices findes. Indholdet "
    "er: {found}. Angiv selve mappen FD.<nummer>, eller brug 'batch' til en mappe med flere pakker.",
    title=Wording("Not an FD package", "Ikke en afleveringspakke"),
)
AVID_FOR_AN_FD = _topic.error(
    "avid-for-an-fd",
    "9.B.3",
    "This is an archival version (AVID), and not an FD package, so there is nothing to convert. To examine it, use "
    "'fd2avid validate'.",
    "Dette er en arkiveringsversion (AVID) og ikke en afleveringspakke, så der er intet at konvertere. Brug 'fd2avid "
    "validate' til at undersøge den.",
    title=Wording("An AVID instead of an FD package", "Arkiveringsversion i stedet for pakke"),
)
DATA_FILE_FOR_A_PACKAGE = _topic.error(
    "data-file-for-a-package",
    "9.B.1",
    "This is a data file ({extension}), and neither an FD package nor an AVID. To make an FD package of it, start "
    "with 'fd2avid pack --draft'. If it is part of a package, give that package's folder.",
    "Dette er en datafil ({extension}) og hverken en afleveringspakke eller en arkiveringsversion. Begynd med "
    "'fd2avid pack --draft' for at danne en afleveringspakke af den. Er den del af en pakke, så angiv pakkens mappe.",
    title=Wording("A data file instead of a package", "Datafil i stedet for pakke"),
)
PACKAGE_NAME = _topic.warning(
    "package-name",
    "9.B.1",
    "The package is named '{name}', not FD.<number>. Its number is taken from archiveIndex.xml.",
    "Pakken hedder '{name}' og ikke FD.<løbenummer>. Løbenummeret tages fra archiveIndex.xml.",
    title=Wording("Package not named FD and its number", "Pakken hedder ikke FD og et løbenummer"),
)
SERIAL_NUMBERS_DIFFER = _topic.error(
    "serial-numbers-differ",
    "9.B.1",
    "The package is named '{name}', but archiveIndex.xml gives the ID {id}. Correct the one that is wrong.",
    "Pakken hedder '{name}', men archiveIndex.xml angiver ID'et {id}. Ret det, der er forkert.",
    title=Wording("The package has two different numbers", "Pakken har to forskellige løbenumre"),
)
MISSING_FOLDER = _topic.error(
    "missing-folder",
    "9.B.3",
    "This folder is missing. Add it with its contents.",
    "Denne mappe mangler. Tilføj den og dens indhold.",
    title=Wording("A folder is missing", "En mappe mangler"),
    in_avid="4.B.2",
)
MISSING_INDEX = _topic.error(
    "missing-index",
    "9.C.1",
    "This index file is missing. Add it to the folder Indices.",
    "Denne indeksfil mangler. Læg den i mappen Indices.",
    title=Wording("An index file is missing", "En indeksfil mangler"),
    in_avid="4.C.1.a",
)
NO_DATA_SETS = _topic.error(
    "no-data-sets",
    "9.E.1",
    "The package has no data set. Put each in a folder Data/table1, Data/table2 and so on.",
    "Pakken har intet datasæt. Læg hvert datasæt i en mappe Data/table1, Data/table2 osv.",
    title=Wording("The package has no data", "Pakken har ingen datasæt"),
)
MISSING_DATA_SET_FILE = _topic.error(
    "missing-data-set-file",
    "9.E.2",
    "This file is missing. A data set needs both a data file (.csv) and a metadata file (.txt).",
    "Denne fil mangler. Et datasæt kræver både en datafil (.csv) og en metadatafil (.txt).",
    title=Wording("A data file or metadata file is missing", "En datafil eller metadatafil mangler"),
)
MISPLACED_DATA_SET = _topic.error(
    "misplaced-data-set",
    "9.E.2",
    "This looks like a data set, but is not in a folder named Data/table<number>. Move it there, or remove it.",
    "Dette ligner et datasæt, men ligger ikke i en mappe ved navn Data/table<nummer>. Flyt det dertil, eller "
    "fjern det.",
    title=Wording("Data set in the wrong place", "Datasæt på et forkert sted"),
)
DATA_SET_NUMBERS = _topic.warning(
    "data-set-numbers",
    "9.E.2",
    "The data sets are not numbered 1, 2, 3 without gaps: table{number} is missing. They are converted in the "
    "order of their numbers. Make sure that none was left out.",
    "Datasættene er ikke nummereret fortløbende fra 1: table{number} mangler. De konverteres i nummerorden. "
    "Kontrollér, at intet er glemt.",
    title=Wording("Gap in the numbering of the data sets", "Hul i nummereringen af datasættene"),
)
MISSPELT_NAME = _topic.warning(
    "misspelt-name",
    "9.B.4",
    "This should be named '{name}', and is read as if it were.",
    "Navnet skal være '{name}' og læses sådan.",
    title=Wording("Misspelt file or folder name", "Forkert stavet fil- eller mappenavn"),
)
RIVAL_NAMES = _topic.error(
    "rival-names",
    "9.B.4",
    "Both this and '{other}' could be '{name}'. Remove or rename one of them.",
    "Både denne og '{other}' kan være '{name}'. Fjern eller omdøb den ene.",
    title=Wording("Two files or folders with nearly one name", "To filer eller mapper hedder næsten det samme"),
)
STRAY_FILE = _topic.warning(
    "stray-file",
    "9.B.3",
    "'{name}' has no place in an FD package, so it is left out. If it must be kept, make it a context document.",
    "'{name}' hører ikke hjemme i en afleveringspakke og udelades. Skal indholdet bevares, så gør det til et "
    "kontekstdokument.",
    title=Wording("File or folder that does not belong", "Fil eller mappe, der ikke hører til pakken"),
)
SIDE_FILE = _topic.note(
    "side-file",
    "9.B.3",
    "'{name}' was made by a file manager or a file server, and is no part of the package. It can be deleted.",
    "'{name}' er lavet af et filhåndteringsprogram eller en filserver og er ikke en del af pakken. Den kan slettes.",
    title=Wording("File left by the computer's own programs", "Hjælpefil, som computeren selv har lavet"),
    in_avid="4.B.2",
)
LINK_OR_SPECIAL_FILE = _topic.error(
    "link-or-special-file",
    "9.B.3",
    "This is a link or a special file, and is never followed. Replace it with the file or folder itself.",
    "Dette er et link eller en specialfil og bliver ikke læst. Erstat det med selve filen eller mappen.",
    title=Wording("A link instead of a file or folder", "Link i stedet for fil eller mappe"),
    in_avid="4.B.2",
)
FOLDERS_TOO_DEEP = _topic.error(
    "folders-too-deep",
    "9.B.3",
    "Folders are nested more than {limit} deep here. Remove those that do not belong to the package.",
    "Mapperne ligger her mere end {limit} niveauer dybt. Fjern dem, der ikke hører til pakken.",
    title=Wording("Too many folders within folders", "For mange mapper inden i hinanden"),
    in_avid="4.B.2",
)
FILE_TOO_LARGE = _topic.error(
    "file-too-large",
    "9.B.3",
    "The file is larger than {limit} MB, the limit for metadata and index files. Make sure that it is the right file.",
    "Filen er større end {limit} MB, som er grænsen for metadata- og indeksfiler. Kontrollér, at det er den "
    "rigtige fil.",
    title=Wording("Metadata file or index file too large", "For stor metadatafil eller indeksfil"),
    in_avid="4.B.2",
)
INPUT_CHANGED = _topic.error(
    "input-changed",
    "9.B.3",
    "This changed while the package was being read. Wait until nothing writes to the package, and run again.",
    "Dette blev ændret, mens pakken blev læst. Vent, til ingen programmer skriver i pakken, og kør igen.",
    title=Wording("A file changed while it was being read", "En fil blev ændret, mens den blev læst"),
    in_avid="4.B.2",
)
DAMAGED_ZIP = _topic.error(
    "damaged-zip",
    "9.B.1",
    "The zip file cannot be read: {reason}. Pack it again, without a password, or send the folder itself.",
    "Zip-filen kan ikke læses: {reason}. Pak den igen uden adgangskode, eller send selve mappen.",
    title=Wording("The zip file cannot be read", "Zip-filen kan ikke læses"),
)
UNSAFE_ZIP_PATH = _topic.error(
    "unsafe-zip-path",
    "9.B.1",
    "This path in the zip file leads out of the package, or occurs twice. Pack the folder FD.<number> again.",
    "Denne sti i zip-filen fører ud af pakken eller forekommer to gange. Pak mappen FD.<nummer> igen.",
    title=Wording("Unsafe or repeated path in the zip file", "Usikker eller gentaget sti i zip-filen"),
)
ZIP_TOO_LARGE = _topic.error(
    "zip-too-large",
    "9.B.1",
    "The zip file unpacks to more than {megabytes} MB or {entries} entries, which is the limit for its size. If "
    "it is trusted, unpack it and give the folder.",
    "Zip-filen pakkes ud til mere end {megabytes} MB eller {entries} filer, som er grænsen for dens størrelse. Hvis du "
    "stoler på den, så pak den ud, og angiv mappen.",
    title=Wording("The zip file is too large when unpacked", "Zip-filen fylder for meget udpakket"),
)
REPEATED_PACKAGE_ID = _topic.error(
    "repeated-package-id",
    "4.B.4.a",
    "The package '{other}' also has the ID {id}, so neither is converted. Remove one, or correct its ID.",
    "Pakken '{other}' har også ID'et {id}, så ingen af dem konverteres. Fjern den ene, eller ret dens ID.",
    title=Wording("Two packages with the same ID", "To pakker med samme ID"),
)

_topic = Topic("The inbox and the output folder of a batch", "Indbakken og uddatamappen i en batch")

PACKAGE_NOT_TAKEN = _topic.error(
    "package-not-taken",
    "9.B.1",
    "This looks like a package, but a batch takes only a folder with Data and Indices, or a zip file named "
    "FD.<number>.zip. Unpack it, complete it or rename it, or move it out of the inbox.",
    "Dette ligner en pakke, men en batch tager kun en mappe med Data og Indices eller en zip-fil ved navn "
    "FD.<nummer>.zip. Pak den ud, tilføj det manglende, omdøb den, eller flyt den ud af indbakken.",
    title=Wording("A possible package was passed over", "En mulig pakke er sprunget over"),
)
PACKAGE_IN_ANOTHER_FORM = _topic.note(
    "package-in-another-form",
    "9.B.1",
    "This was not read. The package of that number is taken from '{other}'.",
    "Dette blev ikke læst. Pakken med det nummer tages fra '{other}'.",
    title=Wording("The package is also there in another form", "Pakken findes også i en anden form"),
)
FOLDER_NOT_SEARCHED = _topic.error(
    "folder-not-searched",
    "9.B.1",
    "This folder cannot be read ({reason}), so any packages in it were passed over. Get access to it, or move it away.",
    "Denne mappe kan ikke læses ({reason}), så eventuelle pakker i den blev sprunget over. Skaf adgang til den, "
    "eller flyt den væk.",
    title=Wording("A folder could not be searched", "En mappe kunne ikke gennemsøges"),
)
LINK_NOT_SEARCHED = _topic.warning(
    "link-not-searched",
    "9.B.1",
    "This is a link to a folder, and was not searched. If it holds packages, run the command on that folder.",
    "Dette er et link til en mappe og blev ikke gennemsøgt. Indeholder den pakker, så kør kommandoen på den mappe.",
    title=Wording("A link to a folder was not followed", "Et link til en mappe er ikke fulgt"),
)
AVID_SET_ASIDE = _topic.warning(
    "avid-set-aside",
    "4.C.2",
    "This was added to the earlier AVID or altered in it, and the new AVID does not have it. So the earlier AVID was "
    "moved, whole, to '{folder}' in the output folder. To have a change in every new AVID, make it in the package or "
    "in a decisions file.",
    "Dette er føjet til den tidligere arkiveringsversion eller ændret i den, og den nye har det ikke. Derfor er hele "
    "den tidligere arkiveringsversion flyttet til '{folder}' i uddatamappen. Skal en ændring med i hver ny "
    "arkiveringsversion, så foretag den i pakken eller i en beslutningsfil.",
    title=Wording("An earlier, altered AVID was moved aside", "Ændret arkiveringsversion lagt til side"),
)

_topic = Topic("Index files", "Indeksfiler")

MALFORMED_XML = _topic.error(
    "malformed-xml",
    "9.C.2",
    "The file is not well-formed XML: {value}. Save it again from the program that made it.",
    "Filen er ikke velformet XML: {value}. Gem den igen fra det program, der lavede den.",
    title=Wording("Broken XML", "Ødelagt XML"),
    in_avid="4.C.1.d",
)
DOCTYPE = _topic.error(
    "doctype",
    "9.C.2",
    "The file has a DOCTYPE, which could pull in other files. Remove it, and write out any entities.",
    "Filen har en DOCTYPE, som kan hente andre filer ind. Fjern den, og skriv eventuelle entiteter ud.",
    title=Wording("XML file with a DOCTYPE", "XML-fil med DOCTYPE"),
    in_avid="4.C.1.d",
)
SCHEMA_VIOLATION = _topic.error(
    "schema-violation",
    "9.C.2",
    "The file breaks its schema at {where}: {reason}",
    "Filen overholder ikke sit skema ved {where}: {reason}",
    title=Wording("Missing or wrong entry in an index file", "Manglende eller forkert oplysning i indeksfil"),
    in_avid="4.C.1.d",
)
INDEX_ENCODING = _topic.warning(
    "index-encoding",
    "5.D.1.a",
    "The file is in {encoding}, or says that it is. An AVID must have it as UTF-8, with the same content.",
    "Filen er indkodet som {encoding} eller angiver at være det. I en arkiveringsversion skal den være UTF-8 med samme "
    "indhold.",
    title=Wording("XML file that is not in UTF-8", "XML-fil, der ikke er i UTF-8"),
    in_avid="5.D.1.a",
)
XML_VERSION = _topic.warning(
    "xml-version",
    "5.D.2",
    "The file says that it is XML {version}, which many programs cannot read. An AVID should have it as XML 1.0, "
    "with the same content.",
    "Filen angiver at være XML {version}, som mange programmer ikke kan læse. I en arkiveringsversion bør den være XML "
    "1.0 med samme indhold.",
    title=Wording("Another version of XML than 1.0", "En anden XML-version end 1.0"),
)
CDATA = _topic.warning(
    "cdata",
    "5.D.2.c",
    "The file has a CDATA section. An AVID must have the same content as plain text.",
    "Filen har en CDATA-sektion. I en arkiveringsversion skal indholdet stå som almindelig tekst.",
    title=Wording("XML file with a CDATA section", "XML-fil med CDATA-sektion"),
    in_avid="5.D.2.c",
)
RAW_CONTROL_CHARACTER = _topic.warning(
    "raw-control-character",
    "5.D.2.b",
    "The file holds a character from U+007F to U+009F as it is. An AVID must have it as a character reference.",
    "Filen indeholder et tegn fra U+007F til U+009F direkte. I en arkiveringsversion skal det stå som en "
    "tegnreference.",
    title=Wording("Control character in an XML file", "Kontroltegn i en XML-fil"),
    in_avid="5.D.2.b",
)
NO_XML_DECLARATION = _topic.note(
    "no-xml-declaration",
    "4.C.1.d",
    "The file's first line does not say that it is XML in UTF-8. It can be read all the same, but the archive's "
    "acceptance test will remark on it.",
    "Filens første linje angiver ikke, at den er XML i UTF-8. Den kan læses alligevel, men arkivets test vil bemærke "
    "det.",
    title=Wording("The first line does not say XML and UTF-8", "Første linje nævner ikke XML og UTF-8"),
)
PERIOD_ENDS_BEFORE_START = _topic.error(
    "period-ends-before-start",
    "6.A.1",
    "{element} is {end}, which is before the period's start, {start}. Correct one of them.",
    "{element} er {end}, hvilket er før periodens startdato, {start}. Ret den ene.",
    title=Wording("End date before start date", "Slutdato før startdato"),
)
FLAG_WITHOUT_CONTENT = _topic.error(
    "flag-without-content",
    "6.A.1",
    "{element} is true, but the package has nothing of that kind. If nothing has been lost, set it to false.",
    "{element} er true, men pakken har intet af den slags. Hvis intet er gået tabt, så sæt værdien til false.",
    title=Wording("archiveIndex.xml promises what is not there", "archiveIndex.xml lover indhold, der mangler"),
)
NOT_MARKED_AS_RESEARCH = _topic.warning(
    "not-marked-as-research",
    "6.A.1",
    "{element} is false, although this is research data under Schedule 9. The file is kept as it is; it should "
    "say true.",
    "{element} er false, selv om dette er forskningsdata efter bilag 9. Filen bevares, som den er; værdien bør "
    "være true.",
    title=Wording("Not marked as research data", "Ikke markeret som forskningsdata"),
)
RELATED_RECORDS = _topic.note(
    "related-records",
    "6.A.1",
    "relatedRecordsName should name other records only if searchRelatedOtherRecords is true, which says that the data "
    "is a way of finding them. Here the two disagree, or a name has under two characters.",
    "relatedRecordsName bør kun nævne andre arkivalier, hvis searchRelatedOtherRecords er true, hvilket betyder, at "
    "data er et søgemiddel til dem. Her stemmer de to ikke overens, eller et navn har under to tegn.",
    title=Wording("Unclear information on related records", "Uklare oplysninger om andre arkivalier"),
)
RELATED_RECORDS_UNNAMED = _topic.warning(
    "related-records-unnamed",
    "6.A.1",
    "searchRelatedOtherRecords is true, but no relatedRecordsName says which records. The file is kept as it is. "
    "Name them, or set the flag to false.",
    "searchRelatedOtherRecords er true, men intet relatedRecordsName angiver hvilke arkivalier. Filen bevares, som "
    "den er. Angiv dem, eller sæt værdien til false.",
    title=Wording("The related records are not named", "De andre arkivalier er ikke nævnt ved navn"),
)
REPEATED_DOCUMENT_ID = _topic.error(
    "repeated-document-id",
    "4.E.4",
    "Document ID {id} is used twice. Give each document its own ID.",
    "Dokument-ID {id} er brugt to gange. Giv hvert dokument sit eget ID.",
    title=Wording("Two documents with the same ID", "To dokumenter med samme ID"),
)
DOCUMENT_WITHOUT_CATEGORY = _topic.error(
    "document-without-category",
    "4.C.4.b",
    "Document {id} has no category. Set at least one category to true.",
    "Dokument {id} har ingen dokumentkategori. Sæt mindst én kategori til true.",
    title=Wording("Context document with no category", "Kontekstdokument uden kategori"),
)
