"""Rules on the study file and on the researcher's data files."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Packing: the study file, and the files that it names", "Pakning: studiefilen og de filer, den nævner")

STUDY_MISTAKE = _topic.error(
    "study-mistake",
    "9.C.2",
    "The study file has a mistake. {reason}",
    "Studiefilen har en fejl. {reason}",
    title=Wording("Mistake in the study file", "Fejl i studiefilen"),
)
STUDY_BLANKS = _topic.error(
    "study-blanks",
    "9.C.2",
    "These still need an answer: {blanks}.",
    "Disse mangler stadig et svar: {blanks}.",
    title=Wording("Unanswered questions in the study file", "Ubesvarede spørgsmål i studiefilen"),
)
UNDESCRIBED_VARIABLES = _topic.error(
    "undescribed-variables",
    "9.I.1",
    "These variables have no label, or one that says too little, as one of under three characters does: {names}. "
    "Describe each under 'descriptions' in the study file.",
    "Disse variable har ingen variabelbeskrivelse eller en, der siger for lidt, fx en på under tre tegn: {names}. "
    "Beskriv hver af dem under 'descriptions' i studiefilen.",
    title=Wording("Variables that need a description", "Variable, der skal beskrives"),
)
UNKNOWN_DATA_FORMAT = _topic.error(
    "unknown-data-format",
    "9.G.1",
    "Data cannot be read from this kind of file. Save it as one of: {formats}.",
    "Data kan ikke læses fra denne slags fil. Gem den i et af disse formater: {formats}.",
    title=Wording("Data in a file format that cannot be read", "Data i et filformat, der ikke kan læses"),
)
UNREADABLE_SOURCE = _topic.error(
    "unreadable-source",
    "9.A.2",
    "The file cannot be read as {format} ({value}). It may be damaged, cut short or of another kind. Save it again "
    "from the program that made it.",
    "Filen kan ikke læses som {format} ({value}). Den kan være beskadiget, afkortet eller af en anden slags. Gem den "
    "igen fra det program, der dannede den.",
    title=Wording("Your file cannot be read", "Din fil kan ikke læses"),
)
CUT_SOURCE = _topic.error(
    "cut-source",
    "9.A.2",
    "The file ends too soon, so part of it is missing. Copy it again, or save it again from the program that made it.",
    "Filen slutter for tidligt, så en del af den mangler. Kopiér den igen, eller gem den igen fra det program, der "
    "dannede den.",
    title=Wording("Your file is cut short", "Din fil er ufuldstændig"),
)
ENCRYPTED_SOURCE = _topic.error(
    "encrypted-source",
    "3.A.2",
    "The file is encrypted. Save a copy without a password, and use that.",
    "Filen er krypteret. Gem en kopi uden adgangskode, og brug den.",
    title=Wording("Your file needs a password", "Din fil kræver adgangskode"),
)
SOURCE_ENCODING_WRONG = _topic.error(
    "source-encoding-wrong",
    "9.F.1",
    "The file's text is not in the code page that it is read by, or that cannot be told. Name the right one in the "
    'study file, as in: encoding = "cp1252". If none fits, the file is damaged or mixes several.',
    "Filens tekst er ikke i det tegnsæt, den læses med, eller tegnsættet kan ikke afgøres. Angiv det rigtige i "
    'studiefilen som i: encoding = "cp1252". Hvis intet passer, er filen beskadiget eller blander flere tegnsæt.',
    title=Wording("Wrong or unknown character set", "Forkert eller ukendt tegnsæt"),
)
SOURCE_ENCODING_GUESSED = _topic.warning(
    "source-encoding-guessed",
    "9.F.1",
    "The file names no code page. By its Danish letters, it is read as {encoding}. Confirm that in the study file "
    'with: encoding = "{encoding}"',
    "Filen angiver intet tegnsæt. Ud fra dens danske bogstaver læses den som {encoding}. Bekræft det i studiefilen "
    'med: encoding = "{encoding}"',
    title=Wording("The character set is a guess", "Tegnsættet er gættet"),
)
SOURCE_WITHOUT_ROWS = _topic.error(
    "source-without-rows",
    "9.G.1",
    "The data set has no rows, and a data file must have at least one. Use the file that has the data, or remove this "
    "one from the study file.",
    "Datasættet har ingen rækker, og en datafil skal have mindst én. Brug den fil, der har data, eller fjern denne "
    "fra studiefilen.",
    title=Wording("Data set with no rows", "Datasæt uden rækker"),
)
UNUSED_ACCEPTANCE = _topic.note(
    "unused-acceptance",
    "9.A.2",
    "'accept' names {warning}, but there is no such warning on what it covers. Remove it. Under [[data_set]] it "
    "covers that data set, and at the top of the file the whole package.",
    "'accept' nævner {warning}, men der er ingen sådan advarsel om det, den dækker. Fjern den. Under [[data_set]] "
    "dækker den det datasæt, og øverst i filen hele pakken.",
    title=Wording("An accepted warning does not occur", "En accepteret advarsel forekommer ikke"),
)
ACCEPTANCE_OF_A_SHARED_FILE = _topic.note(
    "acceptance-of-a-shared-file",
    "9.A.2",
    "The warning {warning} on {source} is not accepted, since another data set uses that file too. Accept it under "
    "each of them, or at the top of the study file.",
    "Advarslen {warning} om {source} er ikke accepteret, da et andet datasæt også bruger den fil. Acceptér den under "
    "hvert af dem eller øverst i studiefilen.",
    title=Wording("Warning accepted for only some data sets", "Advarsel kun accepteret for nogle datasæt"),
)
WRONG_INDEX_FILE = _topic.error(
    "wrong-index-file",
    "9.C.1",
    "This is not {name}, which '{key}' under [indices] must name. If the two index files are swapped, or this is "
    "another file, correct the study file. Otherwise ask the caseworker for the right file.",
    "Dette er ikke {name}, som '{key}' under [indices] skal angive. Er de to indeksfiler byttet om, eller er dette "
    "en anden fil, så ret studiefilen. Bed ellers sagsbehandleren om den rigtige fil.",
    title=Wording("Not the expected index file", "Ikke den forventede indeksfil"),
)
FAULTY_INDEX_FILE = _topic.error(
    "faulty-index-file",
    "9.C.2",
    "The index file cannot be used. {reason} Ask the caseworker for a new one.",
    "Indeksfilen kan ikke bruges. {reason} Bed sagsbehandleren om en ny.",
    title=Wording("The caseworker's index file has a fault", "Sagsbehandlerens indeksfil har en fejl"),
)
DOCUMENT_WITHOUT_FILE = _topic.error(
    "document-without-file",
    "4.E.5",
    "The document '{title}' is listed in {index}, but has no file. Name its file under a [[document]] with id = {id}. "
    "If there is no such document, ask the caseworker.",
    "Dokumentet '{title}' står i {index}, men har ingen fil. Angiv dets fil under et [[document]] med id = {id}. Hvis "
    "dokumentet ikke findes, så spørg sagsbehandleren.",
    title=Wording("No file is named for a listed document", "Der er ikke angivet en fil til et dokument"),
)
ASTA_REFUSES_INDEX = _topic.warning(
    "asta-refuses-index",
    "4.C.4.a",
    "ASTA's test will refuse the package with its error number {number}, although the order allows this file: "
    "{reason}. Ask the caseworker what to do.",
    "ASTA's test vil afvise pakken med fejlnummer {number}, selv om bekendtgørelsen tillader denne fil: {reason}. "
    "Spørg sagsbehandleren, hvad du skal gøre.",
    title=Wording("ASTA will refuse an index file", "ASTA vil afvise en indeksfil"),
)
ASTA_REFUSES_DOCUMENT = _topic.warning(
    "asta-refuses-document",
    "4.G.8",
    "The document is packed as .{extension}. The order allows that, but ASTA's test will refuse it with its error "
    "number 15151. Save it as {other} and use that, or ask the caseworker whether it can be delivered as it is.",
    "Dokumentet pakkes som .{extension}. Det tillader bekendtgørelsen, men ASTA's test vil afvise det med fejlnummer "
    "15151. Gem det som {other}, og brug den fil, eller spørg sagsbehandleren, om det kan afleveres, som det er.",
    title=Wording("ASTA will refuse a document's format", "ASTA vil afvise et dokuments format"),
)
