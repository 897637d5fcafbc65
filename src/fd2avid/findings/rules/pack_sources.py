"""Rules on the study file and on the researcher's data files."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic("Packing: the study file, and the files that it names", "Pakning: studiefilen og de filer, den nævner")

STUDY_MISTAKE = _topic.error(
    "study-mistake",
    "9.C.2",
    "The study file has a mistake. {reason}",
    "Studiefilen har en fejl. {reason}",
)
STUDY_BLANKS = _topic.error(
    "study-blanks",
    "9.C.2",
    "These still need an answer: {blanks}.",
    "Disse mangler stadig et svar: {blanks}.",
)
UNDESCRIBED_VARIABLES = _topic.error(
    "undescribed-variables",
    "9.I.1",
    "These variables have no label, or one that says too little: {names}. Describe each under 'descriptions' in the "
    "study file.",
    "Disse variable har ingen label eller en, der siger for lidt: {names}. Beskriv hver under 'descriptions' i "
    "studiefilen.",
)
UNKNOWN_DATA_FORMAT = _topic.error(
    "unknown-data-format",
    "9.G.1",
    "Data cannot be read from this kind of file. Save it as one of: {formats}.",
    "Data kan ikke læses fra denne slags fil. Gem den som en af: {formats}.",
)
UNREADABLE_SOURCE = _topic.error(
    "unreadable-source",
    "9.A.2",
    "The file cannot be read as {format} ({value}). It may be damaged, cut short or of another kind. Save it again "
    "from the program that made it.",
    "Filen kan ikke læses som {format} ({value}). Den kan være beskadiget, afkortet eller af en anden slags. Gem den "
    "igen fra det program, der dannede den.",
)
CUT_SOURCE = _topic.error(
    "cut-source",
    "9.A.2",
    "The file ends too soon, so part of it is missing. Copy it again, or save it again from the program that made it.",
    "Filen slutter for tidligt, så en del af den mangler. Kopiér den igen, eller gem den igen fra det program, der "
    "dannede den.",
)
ENCRYPTED_SOURCE = _topic.error(
    "encrypted-source",
    "3.A.2",
    "The file is encrypted. Save a copy without a password, and use that.",
    "Filen er krypteret. Gem en kopi uden adgangskode, og brug den.",
)
SOURCE_ENCODING_WRONG = _topic.error(
    "source-encoding-wrong",
    "9.F.1",
    "The file's text is not in the code page that it is read by, or that cannot be told. Name the right one in the "
    'study file, as in: encoding = "cp1252". If none fits, the file is damaged or mixes several.',
    "Filens tekst er ikke i det tegnsæt, den læses med, eller det kan ikke afgøres. Angiv det rigtige i studiefilen "
    'som i: encoding = "cp1252". Hvis intet passer, er filen beskadiget eller blander flere.',
)
SOURCE_ENCODING_GUESSED = _topic.warning(
    "source-encoding-guessed",
    "9.F.1",
    "The file names no code page. By its Danish letters, it is read as {encoding}. Confirm that in the study file "
    'with: encoding = "{encoding}"',
    "Filen angiver intet tegnsæt. Ud fra dens danske bogstaver læses den som {encoding}. Bekræft det i studiefilen "
    'med: encoding = "{encoding}"',
)
SOURCE_WITHOUT_ROWS = _topic.error(
    "source-without-rows",
    "9.G.1",
    "The data set has no rows, and a data file must have at least one. Use the file that has the data, or remove this "
    "one from the study file.",
    "Datasættet har ingen rækker, og en datafil skal have mindst én. Brug den fil, der har data, eller fjern denne "
    "fra studiefilen.",
)
SOURCE_WITHOUT_HEADER = _topic.error(
    "source-without-header",
    "9.G.1.a",
    "The first row, '{value}', holds values and not names. Add a row above it that names each column.",
    "Den første række, '{value}', rummer værdier og ikke navne. Tilføj en række over den med navnet på hver kolonne.",
)
VALUE_OUTSIDE_COLUMNS = _topic.error(
    "value-outside-columns",
    "9.G.1.a",
    "'{value}' stands in column {column}, which has no name. Name the column, or remove the value.",
    "'{value}' står i kolonne {column}, som ikke har noget navn. Navngiv kolonnen, eller fjern værdien.",
)
TITLE_LEFT_OUT = _topic.warning(
    "title-left-out",
    "9.G.1.a",
    "'{value}' stands above the names of the columns, and is left out. If it matters, say it in the description.",
    "'{value}' står over kolonnernes navne og udelades. Hvis det har betydning, så skriv det i beskrivelsen.",
)
EMPTY_ROWS_LEFT_OUT = _topic.warning(
    "empty-rows-left-out",
    "9.G.1",
    "Rows with no values are left out.",
    "Rækker uden værdier udelades.",
)

_topic = Topic("Packing: SPSS, Stata and SAS files", "Pakning: filer fra SPSS, Stata og SAS")

SEVERAL_DATA_SETS_IN_FILE = _topic.error(
    "several-data-sets-in-file",
    "9.E.2",
    "The transport file holds more than one data set. Export each to a file of its own.",
    "Transportfilen rummer mere end ét datasæt. Eksportér hvert til sin egen fil.",
)
UNCOUNTED_ROWS = _topic.error(
    "uncounted-rows",
    "9.A.2",
    "The file gives its number of rows as {rows}, but more data follows, which would be lost. Export it again from its "
    "source. If that number is right, open the file in its program and save it again.",
    "Filen angiver sit antal rækker til {rows}, men der følger flere data, som ville gå tabt. Eksportér den igen fra "
    "kilden. Hvis antallet er rigtigt, så åbn filen i dens program, og gem den igen.",
)
BINARY_STRL = _topic.error(
    "binary-strl",
    "9.F.1",
    "This strL is binary: it holds zero bytes or other control characters, as a picture or a document does. A package "
    "holds only text. Remove those characters, or drop the variable and deliver its contents as documents.",
    "Denne strL er binær: den rummer nulbytes eller andre kontroltegn, som et billede eller et dokument gør. En pakke "
    "rummer kun tekst. Fjern de tegn, eller fjern variablen, og aflevér dens indhold som dokumenter.",
)
STRL_MISSING = _topic.error(
    "strl-missing",
    "9.A.2",
    "The row refers to a long text (a strL) that the file does not have. The file is damaged, or its program wrote it "
    "wrongly. Export it again from its source.",
    "Rækken henviser til en lang tekst (en strL), som filen ikke har. Filen er beskadiget, eller dens program har "
    "skrevet den forkert. Eksportér den igen fra kilden.",
)
ZERO_BYTES_LEFT_OUT = _topic.warning(
    "zero-bytes-left-out",
    "9.F.1",
    "Texts such as '{value}' hold zero bytes, which cannot be archived. They are left out, and the text on both sides "
    "is kept. If what follows them is no part of the value, correct the data file.",
    "Tekster som '{value}' indeholder nulbytes, som ikke kan arkiveres. De udelades, og teksten på begge sider "
    "bevares. Hvis det, der følger efter dem, ikke er en del af værdien, så ret datafilen.",
)
LABEL_CUT_AT_ZERO_BYTE = _topic.warning(
    "label-cut-at-zero-byte",
    "9.F.1",
    "Labels or notes such as '{value}' hold a zero byte, and what follows it is left out. If it matters, correct the "
    "data file.",
    "Labels eller noter som '{value}' indeholder en nulbyte, og det, der følger efter den, udelades. Hvis det har "
    "betydning, så ret datafilen.",
)
WEIGHT_DESCRIBED = _topic.note(
    "weight-described",
    "9.I.1",
    "The file uses this variable as a weight, for which a package has no field. Each row is kept once, and the "
    "variable's description says that it is the weight.",
    "Filen bruger denne variabel som vægt, hvad en pakke ikke har et felt til. Hver række bevares én gang, og "
    "variablens beskrivelse oplyser, at den er vægten.",
)
OTHER_LANGUAGE_DESCRIBED = _topic.note(
    "other-language-described",
    "9.I.1",
    "The file has labels in more than one language, and a package has room for one. The others are added to the "
    "descriptions, as in '{value}'.",
    "Filen har labels på mere end ét sprog, og en pakke har plads til ét. De øvrige føjes til beskrivelserne som i "
    "'{value}'.",
)
SOURCE_NOTES_DESCRIBED = _topic.note(
    "source-notes-described",
    "9.I.1",
    "The file has notes, attributes or sets of variables. They are added to the descriptions, as in '{value}'. Remove "
    "from the data file any that should not be archived.",
    "Filen har noter, attributter eller sæt af variable. De føjes til beskrivelserne som i '{value}'. Fjern dem, der "
    "ikke skal arkiveres, fra datafilen.",
)
SOURCE_NOTES_LEFT_OUT = _topic.note(
    "source-notes-left-out",
    "9.I.1",
    "Notes, attributes, sets or labels in another language, such as '{value}', are left out. They are too long for a "
    "description, or hold a forbidden character or what may be a CPR number. If they matter, put them in a context "
    "document.",
    "Noter, attributter, sæt eller labels på et andet sprog, som '{value}', udelades. De er for lange til en "
    "beskrivelse eller rummer et forbudt tegn eller noget, der kan være et CPR-nummer. Hvis de har betydning, så læg "
    "dem i et kontekstdokument.",
)
UNUSED_LABELS_LEFT_OUT = _topic.note(
    "unused-labels-left-out",
    "9.I.5",
    "Value labels that no variable uses, such as '{value}', are left out. If they belong to a variable, attach them to "
    "it in the data file.",
    "Værdilabels, som ingen variabel bruger, som '{value}', udelades. Hvis de hører til en variabel, så knyt dem til "
    "den i datafilen.",
)
CUT_LETTER_LEFT_OUT = _topic.warning(
    "cut-letter-left-out",
    "9.F.1",
    "Texts such as '{value}' end in part of a letter, which is left out. They may have been cut to fit. If the file "
    'is not UTF-8, as it says it is, name its code page in the study file, as in: encoding = "cp1252"',
    "Tekster som '{value}' ender i en del af et bogstav, som udelades. De kan være blevet afkortet. Hvis filen ikke "
    'er UTF-8, som den angiver, så angiv dens tegnsæt i studiefilen som i: encoding = "cp1252"',
)
PERIOD_KEPT_AS_NUMBER = _topic.warning(
    "period-kept-as-number",
    "9.H.1",
    "Schedule 9 has no type for the format {format}. The stored number is kept, and the description says what it "
    "counts.",
    "Bilag 9 har ingen type til formatet {format}. Det gemte tal bevares, og beskrivelsen oplyser, hvad det tæller.",
)
LEADING_ZEROS_NOT_KEPT = _topic.note(
    "leading-zeros-not-kept",
    "9.H.1",
    "The format {format} shows leading zeros. The stored number is kept without them, and the description says so. "
    "If they are part of the value, as in a postcode, make the variable text in the data file.",
    "Formatet {format} viser foranstillede nuller. Det gemte tal bevares uden dem, og beskrivelsen oplyser det. Hvis "
    "de er en del af værdien som i et postnummer, så gør variablen til tekst i datafilen.",
)
RANGE_LISTED = _topic.warning(
    "range-listed",
    "9.I.6",
    "A package cannot have a range of missing values. For the range {range}, it lists the values that occur or have "
    "a label.",
    "En pakke kan ikke have et interval af manglende værdier. For intervallet {range} oplistes de værdier, der "
    "forekommer eller har en label.",
)
RANGE_TOO_FULL = _topic.error(
    "range-too-full",
    "9.I.6",
    "More than {limit} different values lie in the range of missing values, and each would have to be listed. Recode "
    "them to a few codes.",
    "Mere end {limit} forskellige værdier ligger i intervallet af manglende værdier, og hver skulle oplistes. Omkod "
    "dem til nogle få koder.",
)
FORMAT_NOT_IN_CATALOG = _topic.warning(
    "format-not-in-catalog",
    "9.I.5.c",
    "No labels are at hand for the SAS format {format}, so the values are kept without. If it is a format of your "
    "own, name its .sas7bcat file as 'catalog' in the study file.",
    "Der foreligger ingen labels til SAS-formatet {format}, så værdierne bevares uden. Hvis det er dit eget format, "
    "så angiv dets .sas7bcat-fil som 'catalog' i studiefilen.",
)
LABELS_NOT_IN_FILE = _topic.warning(
    "labels-not-in-file",
    "9.I.5.c",
    "The variable uses the value labels '{name}', which the file does not have, so the values are kept without. If "
    "it should have them, the file may be cut short.",
    "Variablen bruger værdilabels '{name}', som filen ikke har, så værdierne bevares uden. Hvis den burde have dem, "
    "kan filen være afkortet.",
)

_topic = Topic("Packing: workbooks", "Pakning: regneark")

SHEET_NOT_CHOSEN = _topic.error(
    "sheet-not-chosen",
    "9.E.2",
    'The study file must say which sheet is meant, as in: sheet = "{nearest}". The workbook has: {sheets}.',
    'Studiefilen skal angive, hvilket ark der menes, som i: sheet = "{nearest}". Projektmappen har: {sheets}.',
)
FORMULA_WITHOUT_RESULT = _topic.error(
    "formula-without-result",
    "9.A.2",
    "The cell in column {column} has a formula, but its result is not stored. Open the workbook in a spreadsheet "
    "program, have it calculate all formulas (in LibreOffice with Ctrl+Shift+F9), and save it.",
    "Cellen i kolonne {column} har en formel, men dens resultat er ikke gemt. Åbn projektmappen i et "
    "regnearksprogram, lad det beregne alle formler (i LibreOffice med Ctrl+Skift+F9), og gem den.",
)
FORMULA_MAY_BE_STALE = _topic.warning(
    "formula-may-be-stale",
    "9.A.2",
    "The stored result of a formula is packed, but the workbook says that its formulas are still to be calculated. "
    "Open it in a spreadsheet program, have it calculate all formulas (in LibreOffice with Ctrl+Shift+F9), and save "
    "it.",
    "En formels gemte resultat pakkes, men projektmappen angiver, at dens formler mangler at blive beregnet. Åbn den "
    "i et regnearksprogram, lad det beregne alle formler (i LibreOffice med Ctrl+Skift+F9), og gem den.",
)
MERGED_CELLS = _topic.warning(
    "merged-cells",
    "9.G.1",
    "The cells {value} are merged. The value that they show is packed for the first of them only. If it holds for "
    "them all, unmerge them and fill in each.",
    "Cellerne {value} er flettet. Den værdi, de viser, pakkes kun for den første af dem. Hvis den gælder for dem alle, "
    "så ophæv fletningen, og udfyld hver celle.",
)
COMMENT_LEFT_OUT = _topic.warning(
    "comment-left-out",
    "9.G.1",
    "The comment '{value}' on a cell is left out. If it matters, put it in a column of its own or in a description.",
    "Kommentaren '{value}' til en celle udelades. Hvis den har betydning, så skriv den i en kolonne for sig eller i "
    "en beskrivelse.",
)
DATE_KEPT_AS_NUMBER = _topic.warning(
    "date-kept-as-number",
    "9.H.1",
    "The cell is formatted as a date, but '{value}' is no day in Excel's calendar. The number is kept.",
    "Cellen er formateret som en dato, men '{value}' er ingen dag i Excels kalender. Tallet bevares.",
)
ERROR_CELL = _topic.warning(
    "error-cell",
    "9.H.1",
    "The cell shows the error '{value}', which is kept as text. If the value is missing, empty the cell.",
    "Cellen viser fejlen '{value}', som bevares som tekst. Tøm cellen, hvis værdien mangler.",
)
