"""Rules on the rows of a CSV file or a sheet."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic("Packing: the rows of a CSV file or a sheet", "Pakning: rækkerne i en CSV-fil eller et ark")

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
