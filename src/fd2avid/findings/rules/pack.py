"""Packing: the study file, and the files that it names."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic(__doc__)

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
SEVERAL_DATA_SETS_IN_FILE = _topic.error(
    "several-data-sets-in-file",
    "9.E.2",
    "The transport file holds more than one data set. Export each to a file of its own.",
    "Transportfilen rummer mere end ét datasæt. Eksportér hvert til sin egen fil.",
)
SHEET_NOT_CHOSEN = _topic.error(
    "sheet-not-chosen",
    "9.E.2",
    'The study file must say which sheet is meant, as in: sheet = "{nearest}". The workbook has: {sheets}.',
    'Studiefilen skal angive, hvilket ark der menes, som i: sheet = "{nearest}". Projektmappen har: {sheets}.',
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
FORMULA_WITHOUT_RESULT = _topic.error(
    "formula-without-result",
    "9.A.2",
    "The cell in column {column} has a formula, but its result is not stored. Open the workbook in a spreadsheet "
    "program, and save it.",
    "Cellen i kolonne {column} har en formel, men dens resultat er ikke gemt. Åbn projektmappen i et "
    "regnearksprogram, og gem den.",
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
SOURCE_NOTES_LEFT_OUT = _topic.note(
    "source-notes-left-out",
    "9.I.1",
    "The file has notes or multiple-response sets, for which a package has no place. If they matter, put them in a "
    "context document.",
    "Filen har noter eller multiple response-sæt, som en pakke ikke har plads til. Hvis de har betydning, så læg dem "
    "i et kontekstdokument.",
)
UNKNOWN_DOCUMENT_FORMAT = _topic.error(
    "unknown-document-format",
    "5.E.1",
    "A context document cannot be made of a file of this kind: {found}. Save a text or a picture as PDF or "
    "PNG, sound as MP3, and video as MPEG-4.",
    "Der kan ikke dannes et kontekstdokument af en fil af denne slags: {found}. Gem en tekst eller et billede "
    "som PDF eller PNG, lyd som MP3 og video som MPEG-4.",
)
PAGE_MADE_SMALLER = _topic.warning(
    "page-made-smaller",
    "5.E.1",
    "Page {page} is too large for 300 dpi, and is drawn at {dpi} dpi. Make sure that it can be read.",
    "Side {page} er for stor til 300 dpi og tegnes i {dpi} dpi. Kontrollér, at den kan læses.",
)
PDF_REPAIRED = _topic.warning(
    "pdf-repaired",
    "5.E.1",
    "The PDF file is faulty, and had to be repaired to be read. Make sure that the TIFF file has all that it should.",
    "PDF-filen er fejlbehæftet og måtte repareres for at kunne læses. Kontrollér, at intet mangler i TIFF-filen.",
)
PDF_PARTS_LEFT_OUT = _topic.warning(
    "pdf-parts-left-out",
    "5.E.1",
    "The PDF file has attachments, comments or an XFA form, which its pages do not show, so they are left out. If "
    "they matter, make them documents of their own.",
    "PDF-filen har vedhæftede filer, kommentarer eller en XFA-formular, som dens sider ikke viser, så de udelades. "
    "Hvis de har betydning, så gør dem til selvstændige dokumenter.",
)
BLANK_PAGES = _topic.note(
    "blank-pages",
    "5.E.1",
    "These pages are a single colour: {pages}. Make sure that they are so in the original too.",
    "Disse sider er ensfarvede: {pages}. Kontrollér, at de også er det i originalen.",
)
DEPTH_REDUCED = _topic.warning(
    "depth-reduced",
    "5.E.3",
    "The picture has more than 8 bits to a colour, and is reduced to 8. Make sure that it shows what it should.",
    "Billedet har mere end 8 bit pr. farve og reduceres til 8. Kontrollér, at det viser, hvad det skal.",
)
TRANSPARENCY_MADE_WHITE = _topic.warning(
    "transparency-made-white",
    "5.E.3",
    "The picture has transparent parts, and is put on a white page. Make sure that it shows what it should.",
    "Billedet har gennemsigtige dele og lægges på en hvid side. Kontrollér, at det viser, hvad det skal.",
)
