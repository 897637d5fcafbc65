"""Folders and files of an FD."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic(__doc__)

NOT_A_PACKAGE = _topic.error(
    "not-a-package",
    "9.B.3",
    "This is not an FD package: it has none of the folders ContextDocumentation, Data and Indices. It holds: "
    "{found}. Give the folder named FD.<number> itself, or use 'batch' for a folder of packages.",
    "Dette er ikke en afleveringspakke: ingen af mapperne ContextDocumentation, Data og Indices findes. Indholdet "
    "er: {found}. Angiv selve mappen FD.<nummer>, eller brug 'batch' til en mappe med flere pakker.",
)
AVID_FOR_AN_FD = _topic.error(
    "avid-for-an-fd",
    "9.B.3",
    "This is an archival version (AVID), and not an FD package, so there is nothing to convert. To examine it, use "
    "'fd2avid validate'.",
    "Dette er en arkiveringsversion (AVID) og ikke en afleveringspakke, så der er intet at konvertere. Brug 'fd2avid "
    "validate' til at undersøge den.",
)
DATA_FILE_FOR_A_PACKAGE = _topic.error(
    "data-file-for-a-package",
    "9.B.1",
    "This is a data file ({extension}), and neither an FD package nor an AVID. To make an FD package of it, start "
    "with 'fd2avid pack --draft'. If it is part of a package, give that package's folder.",
    "Dette er en datafil ({extension}) og hverken en afleveringspakke eller en arkiveringsversion. Begynd med "
    "'fd2avid pack --draft' for at danne en afleveringspakke af den. Er den del af en pakke, så angiv pakkens mappe.",
)
PACKAGE_NAME = _topic.warning(
    "package-name",
    "9.B.1",
    "The package is named '{name}', not FD.<number>. Its number is taken from archiveIndex.xml.",
    "Pakken hedder '{name}' og ikke FD.<nummer>. Løbenummeret tages fra archiveIndex.xml.",
)
SERIAL_NUMBERS_DIFFER = _topic.error(
    "serial-numbers-differ",
    "9.B.1",
    "The package is named '{name}', but archiveIndex.xml gives the ID {id}. Correct the one that is wrong.",
    "Pakken hedder '{name}', men archiveIndex.xml angiver ID'et {id}. Ret det, der er forkert.",
)
MISSING_FOLDER = _topic.error(
    "missing-folder",
    "9.B.3",
    "This folder is missing. Add it with its contents.",
    "Denne mappe mangler. Tilføj den med dens indhold.",
    in_avid="4.B.2",
)
MISSING_INDEX = _topic.error(
    "missing-index",
    "9.C.1",
    "This index file is missing. Add it to the folder Indices.",
    "Denne indeksfil mangler. Læg den i mappen Indices.",
    in_avid="4.C.1.a",
)
NO_DATA_SETS = _topic.error(
    "no-data-sets",
    "9.E.1",
    "The package has no data set. Put each in a folder Data/table1, Data/table2 and so on.",
    "Pakken har intet datasæt. Læg hvert datasæt i en mappe Data/table1, Data/table2 osv.",
)
MISSING_DATA_SET_FILE = _topic.error(
    "missing-data-set-file",
    "9.E.2",
    "This file is missing. A data set needs both a data file (.csv) and a metadata file (.txt).",
    "Denne fil mangler. Et datasæt kræver både en datafil (.csv) og en metadatafil (.txt).",
)
MISPLACED_DATA_SET = _topic.error(
    "misplaced-data-set",
    "9.E.2",
    "This looks like a data set, but is not in a folder named Data/table<number>. Move it there, or remove it.",
    "Dette ligner et datasæt, men ligger ikke i en mappe ved navn Data/table<nummer>. Flyt det dertil, eller "
    "fjern det.",
)
DATA_SET_NUMBERS = _topic.warning(
    "data-set-numbers",
    "9.E.2",
    "The data sets are not numbered 1, 2, 3 without gaps: table{number} is missing. They are converted in the "
    "order of their numbers. Make sure that none was left out.",
    "Datasættene er ikke nummereret 1, 2, 3 uden huller: table{number} mangler. De konverteres i nummerorden. "
    "Kontrollér, at intet er glemt.",
)
MISSPELT_NAME = _topic.warning(
    "misspelt-name",
    "9.B.4",
    "This should be named '{name}', and is read as if it were.",
    "Navnet skal være '{name}', og det læses, som om det var.",
)
RIVAL_NAMES = _topic.error(
    "rival-names",
    "9.B.4",
    "Both this and '{other}' could be '{name}'. Remove or rename one of them.",
    "Både denne og '{other}' kan være '{name}'. Fjern eller omdøb den ene.",
)
STRAY_FILE = _topic.warning(
    "stray-file",
    "9.B.3",
    "'{name}' has no place in an FD package, so it is left out. If it must be kept, make it a context document.",
    "'{name}' hører ikke hjemme i en afleveringspakke og udelades. Skal indholdet bevares, så gør det til et "
    "kontekstdokument.",
)
SIDE_FILE = _topic.note(
    "side-file",
    "9.B.3",
    "'{name}' was made by a file manager or a file server, and is no part of the package. It can be deleted.",
    "'{name}' er lavet af et filhåndteringsprogram eller en filserver og er ikke en del af pakken. Den kan slettes.",
    in_avid="4.B.2",
)
LINK_OR_SPECIAL_FILE = _topic.error(
    "link-or-special-file",
    "9.B.3",
    "This is a link or a special file, and is never followed. Replace it with the file or folder itself.",
    "Dette er et link eller en specialfil og følges aldrig. Erstat det med selve filen eller mappen.",
    in_avid="4.B.2",
)
FOLDERS_TOO_DEEP = _topic.error(
    "folders-too-deep",
    "9.B.3",
    "Folders are nested more than {limit} deep here. Remove those that do not belong to the package.",
    "Mapperne ligger her mere end {limit} niveauer dybt. Fjern dem, der ikke hører til pakken.",
    in_avid="4.B.2",
)
FILE_TOO_LARGE = _topic.error(
    "file-too-large",
    "9.B.3",
    "The file is larger than {limit} MB, the limit for metadata and index files. Make sure that it is the right file.",
    "Filen er større end {limit} MB, som er grænsen for metadata- og indeksfiler. Kontrollér, at det er den "
    "rigtige fil.",
    in_avid="4.B.2",
)
INPUT_CHANGED = _topic.error(
    "input-changed",
    "9.B.3",
    "This changed while the package was being read. Wait until nothing writes to the package, and run again.",
    "Dette blev ændret, mens pakken blev læst. Vent, til intet skriver i pakken, og kør igen.",
    in_avid="4.B.2",
)
DAMAGED_ZIP = _topic.error(
    "damaged-zip",
    "9.B.1",
    "The zip file cannot be read: {reason}. Pack it again, without a password, or send the folder itself.",
    "Zip-filen kan ikke læses: {reason}. Pak den igen uden adgangskode, eller send selve mappen.",
)
UNSAFE_ZIP_PATH = _topic.error(
    "unsafe-zip-path",
    "9.B.1",
    "This path in the zip file leads out of the package, or occurs twice. Pack the folder FD.<number> again.",
    "Denne sti i zip-filen fører ud af pakken eller forekommer to gange. Pak mappen FD.<nummer> igen.",
)
ZIP_TOO_LARGE = _topic.error(
    "zip-too-large",
    "9.B.1",
    "The zip file unpacks to more than {megabytes} MB or {entries} entries, which is the limit for its size. If "
    "it is trusted, unpack it and give the folder.",
    "Zip-filen pakkes ud til mere end {megabytes} MB eller {entries} filer, som er grænsen for dens størrelse. "
    "Hvis den er betroet, så pak den ud, og angiv mappen.",
)
REPEATED_PACKAGE_ID = _topic.error(
    "repeated-package-id",
    "4.B.4.a",
    "The package '{other}' also has the ID {id}, so neither is converted. Remove one, or correct its ID.",
    "Pakken '{other}' har også ID'et {id}, så ingen af dem konverteres. Fjern den ene, eller ret dens ID.",
)
