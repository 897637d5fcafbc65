"""Rules on the rows of a CSV file or a sheet."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Packing: the rows of a CSV file or a sheet", "Pakning: rækkerne i en CSV-fil eller et ark")

SOURCE_WITHOUT_HEADER = _topic.error(
    "source-without-header",
    "9.G.1.a",
    "The first row, '{value}', holds values and not names. Add a row above it that names each column. "
    "If they are names, write in the study file: rows = {rows}",
    "Den første række, '{value}', rummer værdier og ikke navne. Tilføj en række over den med navnet på hver kolonne. "
    "Hvis det er navne, så skriv i studiefilen: rows = {rows}",
    title=Wording("The columns have no names", "Kolonnerne har ingen navne"),
)
VALUE_OUTSIDE_COLUMNS = _topic.error(
    "value-outside-columns",
    "9.G.1.a",
    "'{value}' stands in column {column}, which has no name. Name the column, or remove the value.",
    "'{value}' står i kolonne {column}, som ikke har noget navn. Navngiv kolonnen, eller fjern værdien.",
    title=Wording("Values in a column with no name", "Værdier i en kolonne uden navn"),
)
TITLE_LEFT_OUT = _topic.warning(
    "title-left-out",
    "9.G.1.a",
    "'{value}' stands above the names of the columns, and is left out. If it matters, say it in the description. "
    "The study file can say where the names are: rows = {rows}",
    "'{value}' står over kolonnernes navne og udelades. Hvis det har betydning, så skriv det i beskrivelsen. "
    "Studiefilen kan angive, hvor navnene står: rows = {rows}",
    title=Wording("Text above the table is left out", "Tekst over tabellen udelades"),
)
HEADER_AS_RECORD = _topic.warning(
    "header-as-record",
    "9.G.1.a",
    "'{value}' seems to belong to the header, but is packed as data. If it is not data, write in the study file: "
    "rows = {rows}",
    "'{value}' ser ud til at høre til overskriftslinjen, men pakkes som data. Hvis det ikke er data, så skriv i "
    "studiefilen: rows = {rows}",
    title=Wording("A row of headings may be packed as data", "En overskriftsrække pakkes måske som data"),
)
TOTAL_AS_RECORD = _topic.warning(
    "total-as-record",
    "9.G.1",
    "'{value}' seems to be a total or a note under the table, but is packed as data. If it is not data, write in the "
    "study file: rows = {rows}",
    "'{value}' ser ud til at være en sum eller en note under tabellen, men pakkes som data. Hvis det ikke er data, så "
    "skriv i studiefilen: rows = {rows}",
    title=Wording("A total or a note may be packed as data", "En sum eller en note pakkes måske som data"),
)
EMPTY_ROWS_LEFT_OUT = _topic.warning(
    "empty-rows-left-out",
    "9.G.1",
    "Rows with no values are left out.",
    "Rækker uden værdier udelades.",
    title=Wording("Rows with no values are left out", "Rækker uden værdier udelades"),
)
ROW_PAST_THE_END = _topic.error(
    "row-past-the-end",
    "9.G.1",
    "rows has {key} = {number}, but the last row with values is row {end}. Use the row numbers that Excel shows.",
    "rows har {key} = {number}, men den sidste række med værdier er række {end}. Brug de rækkenumre, som Excel viser.",
    title=Wording("Row number beyond the last row", "Rækkenummer efter den sidste række"),
)
GIVEN_ROW_IS_EMPTY = _topic.error(
    "given-row-is-empty",
    "9.G.1.a",
    "rows has {key} = {number}, but that row is empty. Use the row numbers that Excel shows.",
    "rows har {key} = {number}, men den række er tom. Brug de rækkenumre, som Excel viser.",
    title=Wording("The study file names an empty row", "Studiefilen angiver en tom række"),
)
NO_ROW_FOR_THE_NAMES = _topic.error(
    "no-row-for-the-names",
    "9.G.1.a",
    "rows leaves no row for the names of the columns. They must stand above the data, as in "
    "rows = {{ names = 1, first = 2 }}.",
    "rows levner ingen række til kolonnernes navne. De skal stå over data, som i rows = {{ names = 1, first = 2 }}.",
    title=Wording("No row is left for the column names", "Ingen række til kolonnernes navne"),
)
MANY_ROWS_AFTER_THE_LAST = _topic.warning(
    "many-rows-after-the-last",
    "9.G.1",
    "{total} rows with values are left out, since rows has last = {last}. If they are data, write last = {end}.",
    "{total} rækker med værdier udelades, fordi rows har last = {last}. Hvis de er data, så skriv last = {end}.",
    title=Wording("Many rows at the end are left out", "Mange rækker til sidst udelades"),
)
ROWS_LEFT_OUT = _topic.note(
    "rows-left-out",
    "9.G.1",
    "Filled rows are left out, as 'rows' says. Their number is {total}.",
    "Rækker med værdier udelades, som 'rows' angiver. Antallet er {total}.",
    title=Wording("Rows are left out, as asked", "Rækker udelades som ønsket"),
)
