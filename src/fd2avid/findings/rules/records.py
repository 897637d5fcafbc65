"""The data file."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("The data file", "Datafilen")

EMPTY_DATA_FILE = _topic.error(
    "empty-data-file",
    "9.G.1",
    "The data file is empty. Export it again, with the variable names on the first line.",
    "Datafilen er tom. Lav et nyt udtræk med variabelnavnene i første linje.",
    title=Wording("The data file is empty", "Datafilen er tom"),
)
NO_HEADER = _topic.error(
    "no-header",
    "9.G.1.a",
    "The first line, '{value}', does not name the variables ({expected}), so nothing says which field is which. Do "
    "not guess their order, not even from the metadata file. Export the data again with its header, or have the "
    "depositor confirm the order.",
    "Første linje, '{value}', angiver ikke variabelnavnene ({expected}), så det kan ikke ses, hvilken variabel hver "
    "værdi hører til. Gæt ikke rækkefølgen, heller ikke ud fra metadatafilen. Lav et nyt udtræk med variabelnavne, "
    "eller få den afleverende myndighed til at bekræfte rækkefølgen.",
    title=Wording("The first line lacks the variable names", "Variabelnavnene mangler i første linje"),
)
HEADER_DIFFERS = _topic.error(
    "header-differs",
    "9.G.1.a",
    "The header does not match the metadata file. Only in the header: {value_extra}. Only in the metadata file: "
    "{missing}. Make the two agree.",
    "Variabelnavnene i datafilen stemmer ikke overens med metadatafilen. Kun i datafilen: {value_extra}. Kun i "
    "metadatafilen: {missing}. Ret dem, så de er ens.",
    title=Wording("Variable names differ between the two files", "Variabelnavnene er ikke ens i de to filer"),
)
RECORDS_ABOVE_HEADER = _topic.error(
    "records-above-header",
    "9.G.1.a",
    "'{value}' stands above the header and may be a record. Move the header to the first line, or remove this line.",
    "'{value}' står over overskriftslinjen og kan være en række med data. Flyt variabelnavnene til første linje, eller "
    "fjern denne linje.",
    title=Wording("Possible data above the variable names", "Mulige data over variabelnavnene"),
)
LINES_ABOVE_HEADER = _topic.warning(
    "lines-above-header",
    "9.G.1.a",
    "'{value}' stands above the header, and is left out.",
    "'{value}' står over overskriftslinjen og udelades.",
    title=Wording("Extra lines above the variable names", "Ekstra linjer over variabelnavnene"),
)
HEADER_SPELLING = _topic.warning(
    "header-spelling",
    "9.G.1.a",
    "The header has '{found}', which is read as this variable.",
    "Overskriftslinjen har '{found}', som læses som denne variabel.",
    title=Wording("Variable names spelt another way in the data", "Variabelnavne stavet anderledes i datafilen"),
)
HEADER_ORDER = _topic.warning(
    "header-order",
    "9.G.1.a",
    "The header has the variables in another order than the metadata file. They are matched by name.",
    "Variabelnavnene står i en anden rækkefølge i datafilen end i metadatafilen. Variablene genkendes på navnet.",
    title=Wording("Variables in another order in the data file", "Variable i en anden rækkefølge i datafilen"),
)
OTHER_SEPARATOR = _topic.warning(
    "other-separator",
    "9.G.1",
    "The fields are separated by '{separator}', not by semicolons, and are read accordingly.",
    "Værdierne er adskilt af '{separator}' i stedet for semikolon, og filen læses med det separatortegn.",
    title=Wording("Values not separated by semicolons", "Værdierne er ikke adskilt af semikolon"),
)
TRAILING_SEPARATOR = _topic.warning(
    "trailing-separator",
    "9.G.1",
    "Lines end with a separator. The empty fields after the last variable are left out.",
    "Linjer slutter med et separatortegn. De tomme felter efter den sidste variabel udelades.",
    title=Wording("Lines that end with a separator", "Linjer, der slutter med et separatortegn"),
)
UNEVEN_TRAILING_SEPARATOR = _topic.warning(
    "uneven-trailing-separator",
    "9.G.1",
    "Only some rows end with a separator, as the header does. All are read from their first field. Make sure that "
    "this row, which is of the rarer sort, has its values under the right variables.",
    "Kun nogle rækker slutter med et separatortegn, som overskriftslinjen gør. Alle læses fra første felt. Denne række "
    "afviger fra de fleste, så kontrollér, at dens værdier står under de rigtige variable.",
    title=Wording("Only some rows end with a separator", "Kun nogle rækker slutter med separatortegn"),
)
REPEATED_HEADER = _topic.warning(
    "repeated-header",
    "9.G.1.a",
    "This row repeats the header, as where two files have been joined. It is read as a record. If it is none, "
    "remove it.",
    "Denne række gentager overskriftslinjen, som når to filer er sat sammen. Den læses som en række med data. Er den "
    "ikke det, så fjern den.",
    title=Wording("The variable names come again as a row", "Variabelnavnene er gentaget som en række"),
)
QUOTED_LINE = _topic.error(
    "quoted-line",
    "9.G.1.b",
    "The whole line stands in one pair of quotation marks, which makes it one field. A spreadsheet saves it so when "
    "it has opened the file as a single column. Use the file from before that, or export it again.",
    "Hele linjen står i ét sæt anførselstegn og er dermed ét felt. Et regneark gemmer den sådan, når det har åbnet "
    "filen som én kolonne. Brug den oprindelige fil, eller lav et nyt udtræk.",
    title=Wording("A whole line in quotation marks", "En hel linje i anførselstegn"),
)
FILE_ENCODED_TWICE = _topic.error(
    "file-encoded-twice",
    "9.F.1",
    "The header '{value}' has been encoded as UTF-8 twice: the file was opened in another code page and saved again. "
    "Use the file from before that, or export it again.",
    "Overskriftslinjen '{value}' er indkodet som UTF-8 to gange: filen er åbnet i et andet tegnsæt og gemt igen. Brug "
    "den oprindelige fil, eller lav et nyt udtræk.",
    title=Wording("Data file with garbled æ, ø and å", "Datafil med forvansket æ, ø og å"),
)
BLANK_LINE = _topic.warning(
    "blank-line",
    "9.G.1",
    "Blank lines are left out.",
    "Tomme linjer udelades.",
    title=Wording("Blank lines in the data file", "Tomme linjer i datafilen"),
)
EMPTY_ROWS_AT_END = _topic.warning(
    "empty-rows-at-end",
    "9.G.1",
    "Rows with no values at the end of the file, as spreadsheets leave them, are left out.",
    "Rækker uden værdier sidst i filen udelades. Regneark efterlader ofte sådanne rækker.",
    title=Wording("Empty rows at the end are left out", "Tomme rækker sidst i filen udelades"),
)
EMPTY_RECORDS_AT_END = _topic.note(
    "empty-records-at-end",
    "9.G.2.a",
    "The file ends with rows that have no values. With no key to say otherwise, they are kept as records. If a "
    "spreadsheet added them, remove them.",
    "Filen slutter med rækker uden værdier. Uden en nøglevariabel kan det ikke ses, om de er data, så de bevares. Har "
    "et regneark tilføjet dem, så fjern dem.",
    title=Wording("Empty rows at the end are kept", "Tomme rækker sidst i filen bevares"),
)
BLANK_LINE_AS_RECORD = _topic.note(
    "blank-line-as-record",
    "9.G.2.a",
    "The file has only one variable, so a line with no value is kept as a record whose value is missing. If such lines "
    "are no records, remove them.",
    "Filen har kun én variabel, så en linje uden værdi bevares som en række med en manglende værdi. Er sådanne linjer "
    "ikke rækker, så fjern dem.",
    title=Wording("Blank lines are read as missing values", "Tomme linjer læses som manglende værdier"),
)
NO_RECORDS = _topic.warning(
    "no-records",
    "9.G.1",
    "The data file has a header and no records. The table will be empty.",
    "Datafilen har en overskriftslinje, men ingen rækker. Tabellen bliver tom.",
    title=Wording("The data file has no rows", "Datafilen har ingen rækker"),
)
SHORT_ROW = _topic.error(
    "short-row",
    "9.G.1",
    "The row has {found} of {expected} fields. Add what is missing; a line break inside a value can also cause this.",
    "Rækken har {found} af {expected} felter. Tilføj det manglende. Et linjeskift inde i en værdi kan også være "
    "årsagen.",
    title=Wording("Rows with too few values", "Rækker med for få værdier"),
)
LONG_ROW = _topic.error(
    "long-row",
    "9.G.1",
    "The row has {found} fields, not {expected}. Put values that hold a separator in double quotes.",
    "Rækken har {found} felter og ikke {expected}. Sæt værdier, der indeholder et separatortegn, i dobbelte "
    "anførselstegn.",
    title=Wording("Rows with too many values", "Rækker med for mange værdier"),
)
UNCLOSED_QUOTE = _topic.error(
    "unclosed-quote",
    "9.G.1.b",
    "A quotation mark opens here and never closes. Close it, or double it and quote the whole value.",
    "Et anførselstegn åbnes her og lukkes aldrig. Luk det, eller fordobl det, og sæt hele værdien i anførselstegn.",
    title=Wording("Quotation mark that is never closed", "Anførselstegn, der aldrig lukkes"),
)
RECORD_TOO_LONG = _topic.error(
    "record-too-long",
    "9.G.1",
    "The record that starts here passes the limit of {limit} MB. The usual cause is a quotation mark that never "
    "closes.",
    "Rækken, der begynder her, overskrider grænsen på {limit} MB. Årsagen er oftest et anførselstegn, der aldrig "
    "lukkes.",
    title=Wording("A row is too long to read", "En række er for lang til at blive læst"),
)
UNDOUBLED_QUOTE = _topic.error(
    "undoubled-quote",
    "9.G.1.b",
    "In {value} the text goes on after its closing quotation mark. Double the quotation marks inside the value, "
    "or close the one that was left open.",
    "I {value} fortsætter teksten efter det afsluttende anførselstegn. Fordobl anførselstegnene inde i værdien, "
    "eller luk det, der står åbent.",
    title=Wording("Text after a closing quotation mark", "Tekst efter et afsluttende anførselstegn"),
)
AMBIGUOUS_QUOTES = _topic.error(
    "ambiguous-quotes",
    "9.G.1.b",
    "The quotation marks in '{value}' may be part of the value or a way of writing it. Put the whole value in "
    "quotes, with nothing before them, and double those that belong to it.",
    "Anførselstegnene i '{value}' kan være en del af værdien eller en måde at skrive den på. Sæt hele værdien i "
    "anførselstegn uden noget foran, og fordobl dem, der hører til den.",
    title=Wording("Quotation marks that can be read two ways", "Anførselstegn, der kan læses på to måder"),
)
QUOTE_SPANS_RECORDS = _topic.error(
    "quote-spans-records",
    "9.G.1.b",
    "A quoted value runs over lines that mostly look like records: '{value}'. If they are records, double "
    "the quotation marks and quote each value; if not, remove the line break.",
    "En værdi i anførselstegn går over linjer, hvoraf de fleste ligner rækker: '{value}'. Er de rækker, så fordobl "
    "anførselstegnene, og sæt hver værdi i anførselstegn; ellers fjern linjeskiftet.",
    title=Wording("Quotation marks around several rows", "Anførselstegn omkring flere rækker"),
)
UNQUOTED_QUOTE = _topic.warning(
    "unquoted-quote",
    "9.G.1.b",
    "'{value}' holds a quotation mark, but is not quoted. The mark is kept as part of the value.",
    "'{value}' indeholder et anførselstegn, men er ikke omsluttet af anførselstegn. Tegnet bevares som en del af "
    "værdien.",
    title=Wording("Loose quotation marks in values", "Løse anførselstegn i værdier"),
)
LINE_BREAK_IN_VALUE = _topic.warning(
    "line-break-in-value",
    "9.G.1.c",
    "'{value}' holds a line break, which is kept.",
    "'{value}' indeholder et linjeskift, som bevares.",
    title=Wording("Line breaks in values", "Linjeskift i værdier"),
)
