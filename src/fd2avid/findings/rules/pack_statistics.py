"""Rules on the files of statistics programs."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Packing: SPSS, Stata, SAS and R files", "Pakning: filer fra SPSS, Stata, SAS og R")

SEVERAL_DATA_SETS_IN_FILE = _topic.error(
    "several-data-sets-in-file",
    "9.E.2",
    "The transport file holds more than one data set. Export each to a file of its own.",
    "Transportfilen rummer mere end ét datasæt. Eksportér hvert til sin egen fil.",
    title=Wording("More than one data set in a file", "Flere datasæt i samme fil"),
)
UNCOUNTED_ROWS = _topic.error(
    "uncounted-rows",
    "9.A.2",
    "The file gives its number of rows as {rows}, but more data follows, which would be lost. Export it again from its "
    "source. If that number is right, open the file in its program and save it again.",
    "Ifølge filen er antallet af rækker {rows}, men der følger flere data, som ville gå tabt. Eksportér den igen fra "
    "kilden. Hvis antallet er rigtigt, så åbn filen i statistikprogrammet, og gem den igen.",
    title=Wording("The file has more rows than it says", "Filen har flere rækker, end den angiver"),
)
BINARY_STRL = _topic.error(
    "binary-strl",
    "9.F.1",
    "This strL is binary: it holds zero bytes or other control characters, as a picture or a document does. A package "
    "holds only text. Remove those characters, or drop the variable and deliver its contents as documents.",
    "Denne strL er binær: den rummer nulbytes eller andre kontroltegn, som et billede eller et dokument gør. En pakke "
    "rummer kun tekst. Fjern de tegn, eller fjern variablen, og aflevér dens indhold som dokumenter.",
    title=Wording("Stata variable with binary content", "Stata-variabel med binært indhold"),
)
STRL_MISSING = _topic.error(
    "strl-missing",
    "9.A.2",
    "The row refers to a long text (a strL) that the file does not have. The file is damaged, or its program wrote it "
    "wrongly. Export it again from its source.",
    "Rækken henviser til en lang tekst (en strL), som filen ikke har. Filen er beskadiget, eller også har programmet "
    "skrevet den forkert. Eksportér den igen fra kilden.",
    title=Wording("A long text is missing from a Stata file", "En lang tekst mangler i Stata-filen"),
)
ZERO_BYTES_LEFT_OUT = _topic.warning(
    "zero-bytes-left-out",
    "9.F.1",
    "Texts such as '{value}' hold zero bytes, which cannot be archived. They are left out, and the text on both sides "
    "is kept. If what follows them is no part of the value, correct the data file.",
    "Tekster som '{value}' indeholder nulbytes, som ikke kan arkiveres. De udelades, og teksten på begge sider "
    "bevares. Hvis det, der følger efter dem, ikke er en del af værdien, så ret statistikfilen.",
    title=Wording("Zero bytes in texts are left out", "Nulbytes i tekster udelades"),
)
LABEL_CUT_AT_ZERO_BYTE = _topic.warning(
    "label-cut-at-zero-byte",
    "9.F.1",
    "Labels or notes such as '{value}' hold a zero byte, and what follows it is left out. If it matters, correct the "
    "data file.",
    "Beskrivelser eller noter som '{value}' indeholder en nulbyte, og det, der følger efter den, udelades. Hvis det "
    "har betydning, så ret statistikfilen.",
    title=Wording("Labels or notes are cut at a zero byte", "Beskrivelser eller noter afkortes ved nulbyte"),
)
WEIGHT_DESCRIBED = _topic.note(
    "weight-described",
    "9.I.1",
    "The file uses this variable as a weight, for which a package has no field. Each row is kept once, and the "
    "variable's description says that it is the weight.",
    "Filen bruger denne variabel som vægt, hvilket metadatafilen ikke har plads til. Hver række bevares én gang, og "
    "variabelbeskrivelsen oplyser, at den er vægten.",
    title=Wording("The weight is noted in the description", "Vægten nævnes i variabelbeskrivelsen"),
)
OTHER_LANGUAGE_DESCRIBED = _topic.note(
    "other-language-described",
    "9.I.1",
    "The file has labels in more than one language, and a package has room for one. The others are added to the "
    "descriptions, as in '{value}'.",
    "Filen har variabel- eller kodebeskrivelser på mere end ét sprog, og en pakke har kun plads til ét. De øvrige "
    "føjes til beskrivelserne som i '{value}'.",
    title=Wording("Labels in more than one language", "Beskrivelser på flere sprog"),
)
SOURCE_NOTES_DESCRIBED = _topic.note(
    "source-notes-described",
    "9.I.1",
    "The file has notes, attributes or sets of variables. They are added to the descriptions, as in '{value}'. Remove "
    "from the data file any that should not be archived.",
    "Filen har noter, attributter eller sæt af variable. De føjes til beskrivelserne som i '{value}'. Fjern dem, der "
    "ikke skal arkiveres, fra statistikfilen.",
    title=Wording("The file's notes go into the descriptions", "Filens noter føjes til beskrivelserne"),
)
SOURCE_NOTES_LEFT_OUT = _topic.note(
    "source-notes-left-out",
    "9.I.1",
    "Notes, attributes, sets or labels in another language, such as '{value}', are left out. They are too long for a "
    "description, are not plain text, or hold a forbidden character or what may be a CPR number. If they matter, put "
    "them in a context document.",
    "Noter, attributter, sæt eller beskrivelser på et andet sprog, som '{value}', udelades. De er for lange til en "
    "beskrivelse, er ikke ren tekst eller rummer et forbudt tegn eller noget, der kan være et CPR-nummer. Hvis de har "
    "betydning, så læg dem i et kontekstdokument.",
    title=Wording("Some of the file's notes are left out", "Nogle af filens noter udelades"),
)
UNUSED_LABELS_LEFT_OUT = _topic.note(
    "unused-labels-left-out",
    "9.I.5",
    "Value labels that no variable uses, such as '{value}', are left out. If they belong to a variable, attach them to "
    "it in the data file.",
    "Kodebeskrivelser (value labels), som ingen variabel bruger, fx '{value}', udelades. Hvis de hører til en "
    "variabel, så knyt dem til den i statistikfilen.",
    title=Wording("Value labels that no variable uses", "Ubrugte kodebeskrivelser udelades"),
)
CUT_LETTER_LEFT_OUT = _topic.warning(
    "cut-letter-left-out",
    "9.F.1",
    "Texts such as '{value}' end in part of a letter, which is left out. They may have been cut to fit. If the file "
    'is not UTF-8, as it says it is, name its code page in the study file, as in: encoding = "cp1252"',
    "Tekster som '{value}' ender midt i et bogstav, som udelades. De kan være blevet afkortet. Hvis filen ikke er "
    'UTF-8, som den angiver, så angiv dens tegnsæt i studiefilen som i: encoding = "cp1252"',
    title=Wording("Texts that end in part of a letter", "Tekster, der ender midt i et bogstav"),
)
PERIOD_KEPT_AS_NUMBER = _topic.warning(
    "period-kept-as-number",
    "9.H.1",
    "Schedule 9 has no type for the format {format}. The stored number is kept, and the description says what it "
    "counts.",
    "Bilag 9 har ingen datatype til formatet {format}. Det gemte tal bevares, og beskrivelsen oplyser, hvad det "
    "tæller.",
    title=Wording("Periods or times are kept as numbers", "Perioder eller tider bevares som tal"),
)
LEADING_ZEROS_NOT_KEPT = _topic.note(
    "leading-zeros-not-kept",
    "9.H.1",
    "The format {format} shows leading zeros. The stored number is kept without them, and the description says so. "
    "If they are part of the value, as in a postcode, make the variable text in the data file.",
    "Formatet {format} viser foranstillede nuller. Det gemte tal bevares uden dem, og beskrivelsen oplyser det. Hvis "
    "de er en del af værdien som i et postnummer, så gør variablen til tekst i statistikfilen.",
    title=Wording("Zeros shown by a format are not kept", "Nuller fra et visningsformat bevares ikke"),
)
RANGE_LISTED = _topic.warning(
    "range-listed",
    "9.I.6",
    "A package cannot have a range of missing values. For the range {range}, it lists the values that occur or have "
    "a label.",
    "En pakke kan ikke have et interval af manglende værdier. For intervallet {range} angives de værdier, der "
    "forekommer eller har en kodebeskrivelse.",
    title=Wording("A range of missing values becomes a list", "Interval af manglende værdier bliver en liste"),
)
RANGE_TOO_FULL = _topic.error(
    "range-too-full",
    "9.I.6",
    "More than {limit} different values lie in the range of missing values, and each would have to be listed. Recode "
    "them to a few codes.",
    "Mere end {limit} forskellige værdier ligger i intervallet af manglende værdier, og de skal alle angives "
    "enkeltvis. Omkod dem til nogle få koder.",
    title=Wording("Too many missing values in a range", "For mange manglende værdier i et interval"),
)
FORMAT_NOT_IN_CATALOG = _topic.warning(
    "format-not-in-catalog",
    "9.I.5.c",
    "No labels are at hand for the SAS format {format}, so the values are kept without. If it is a format of your "
    "own, name its .sas7bcat file as 'catalog' in the study file.",
    "Der er ingen kodebeskrivelser til SAS-formatet {format}, så værdierne bevares uden. Hvis det er dit eget format, "
    "så angiv dets katalogfil (.sas7bcat) som 'catalog' i studiefilen.",
    title=Wording("SAS format whose labels are not at hand", "SAS-format, hvis kodebeskrivelser mangler"),
)
LABELS_NOT_IN_FILE = _topic.warning(
    "labels-not-in-file",
    "9.I.5.c",
    "The variable uses the value labels '{name}', which the file does not have, so the values are kept without. If "
    "it should have them, the file may be cut short.",
    "Variablen bruger kodelisten (value labels) '{name}', som filen ikke har, så værdierne bevares uden "
    "kodebeskrivelser. Hvis filen burde have den, kan filen være afkortet.",
    title=Wording("Value labels are missing from the file", "Kodebeskrivelserne mangler i filen"),
)
NO_DATA_FRAME = _topic.error(
    "no-data-frame",
    "9.E.2",
    "The file has no data frame, but only: {objects}. In R, make each table a data frame, as with as.data.frame(), "
    "and save it by itself with saveRDS().",
    "Filen har ingen data frame, men kun: {objects}. Gør hver tabel til en data frame i R, fx med as.data.frame(), og "
    "gem den for sig med saveRDS().",
    title=Wording("The R file has no data frame", "R-filen har ingen data frame"),
)
DATA_FRAME_NOT_CHOSEN = _topic.error(
    "data-frame-not-chosen",
    "9.E.2",
    'The study file must say which data frame is meant, as in: object = "{nearest}". The file has: {frames}.',
    'Studiefilen skal angive, hvilken data frame der menes, som i: object = "{nearest}". Filen har: {frames}.',
    title=Wording("A data frame must be chosen", "Der skal vælges en data frame"),
)
R_OBJECTS_LEFT_OUT = _topic.note(
    "r-objects-left-out",
    "9.E.2",
    "These objects in the file are not data frames, and are not packed: {objects}.",
    "Disse objekter i filen er ikke data frames og pakkes ikke: {objects}.",
    title=Wording("Other objects in the R file are left out", "Andre objekter i R-filen udelades"),
)
R_COLUMN_NOT_PLAIN = _topic.error(
    "r-column-not-plain",
    "9.H.1",
    "In R this column is of the kind '{kind}', and a variable must have one plain number, text or time in each row. "
    "Convert it in R, as with as.vector(), format() or as.POSIXct(), or split it into several columns. Or name it "
    "under 'leave_out' in the study file.",
    "I R er denne kolonne af typen '{kind}', og en variabel skal have ét enkelt tal, én tekst eller ét tidspunkt i "
    "hver række. Omdan den i R, fx med as.vector(), format() eller as.POSIXct(), eller del den i flere kolonner. Eller "
    "nævn den under 'leave_out' i studiefilen.",
    title=Wording("R column that does not hold plain values", "R-kolonne uden simple værdier"),
)
R_CLASS_UNKNOWN = _topic.warning(
    "r-class-unknown",
    "9.H.1",
    "The column has the class '{classes}', so R may show other values than it stores. The stored values are kept, and "
    "the description names the class. If they cannot be understood, convert the column in R, as with format().",
    "Kolonnen har klassen '{classes}', så R viser måske andre værdier, end det gemmer. De gemte værdier bevares, og "
    "beskrivelsen nævner klassen. Hvis de ikke kan forstås, så omdan kolonnen i R, fx med format().",
    title=Wording("R column of an unknown class", "R-kolonne af en ukendt klasse"),
)
NAN_AS_MISSING = _topic.warning(
    "nan-as-missing",
    "9.G.2",
    "A package has no NaN, so it becomes a missing value, as NA does. The description says how many there were.",
    "En pakke har ikke NaN, så det bliver til en manglende værdi ligesom NA. Beskrivelsen oplyser, hvor mange der var.",
    title=Wording("NaN becomes a missing value", "NaN bliver til en manglende værdi"),
)
EMPTY_TEXT_AS_MISSING = _topic.warning(
    "empty-text-as-missing",
    "9.G.2",
    "The column has both empty texts and NA, and in a package both are missing values. The description says how many "
    "were empty. If the difference matters, give the empty ones a text in R.",
    "Kolonnen har både tomme tekster og NA, og i en pakke er begge manglende værdier. Beskrivelsen oplyser, hvor "
    "mange der var tomme. Hvis forskellen har betydning, så giv de tomme en tekst i R.",
    title=Wording("Empty texts and NA both become missing", "Både tom tekst og NA bliver manglende værdier"),
)
TIME_ZONE_MISSING = _topic.warning(
    "time-zone-missing",
    "9.H.1",
    "The times name no zone, so R shows them in that of the computer. They are written in UTC, and the description "
    'says so. For Danish clock times, set the zone in R: attr(x, "tzone") <- "Europe/Copenhagen"',
    "Tidspunkterne angiver ingen tidszone, så R viser dem i computerens. De skrives i UTC, og beskrivelsen oplyser "
    'det. Skal det være dansk tid, så sæt tidszonen i R: attr(x, "tzone") <- "Europe/Copenhagen"',
    title=Wording("Times with no zone are written in UTC", "Tidspunkter uden tidszone skrives i UTC"),
)
TIME_ZONE_UNKNOWN = _topic.warning(
    "time-zone-unknown",
    "9.H.1",
    "The time zone '{zone}' is not known. The times are written in UTC, and the description says so. To keep the "
    'clock times, name the zone in R by its place, as in: attr(x, "tzone") <- "Europe/Copenhagen"',
    "Tidszonen '{zone}' kendes ikke. Tidspunkterne skrives i UTC, og beskrivelsen oplyser det. Skal klokkeslættene "
    'bevares, så angiv tidszonen i R med et stednavn som i: attr(x, "tzone") <- "Europe/Copenhagen"',
    title=Wording("Times in an unknown zone are written in UTC", "Tidspunkter i ukendt tidszone skrives i UTC"),
)
TIME_IN_REPEATED_HOUR = _topic.warning(
    "time-in-repeated-hour",
    "9.H.1",
    "Times such as '{value}' are in the hour that repeats when summer time ends, and the package cannot show which of "
    'the two is meant. If that matters, change the zone in R: attr(x, "tzone") <- "UTC"',
    "Tidspunkter som '{value}' ligger i den time, der gentages, når sommertiden slutter, og pakken kan ikke vise, "
    'hvilken af de to der menes. Hvis det har betydning, så skift tidszone i R: attr(x, "tzone") <- "UTC"',
    title=Wording("Unclear times at the end of summer time", "Tvetydige tidspunkter ved sommertidens ophør"),
)
