"""Rules on a workbook and its cells."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Packing: workbooks", "Pakning: regneark")

TEXT_AS_WORKBOOK = _topic.error(
    "text-as-workbook",
    "9.A.2",
    "The file is named as a workbook, but is plain text, such as values with tabs between them. Rename it so that it "
    "ends in .csv, and use that name. Do not save it from a spreadsheet program, which may change the values.",
    "Filen har navn som et regneark, men er ren tekst, fx værdier med tabulatorer imellem. Omdøb den, så den ender på "
    ".csv, og brug det navn. Gem den ikke fra et regnearksprogram, for det kan ændre værdierne.",
    title=Wording("Text file named as a workbook", "Tekstfil med navn som et regneark"),
)
MARKUP_AS_WORKBOOK = _topic.error(
    "markup-as-workbook",
    "9.A.2",
    "The file is named as a workbook, but is {found}. Export the data again as CSV or .xlsx if you can. Otherwise open "
    "the file in a spreadsheet program, check that dates, long numbers and leading zeros are right, and save it as "
    ".xlsx.",
    "Filen har navn som et regneark, men er {found}. Eksportér om muligt data igen som CSV eller .xlsx. Åbn ellers "
    "filen i et regnearksprogram, kontrollér, at datoer, lange tal og foranstillede nuller er rigtige, og gem den som "
    ".xlsx.",
    title=Wording("Web page or XML named as a workbook", "Webside eller XML med navn som et regneark"),
)
WORKBOOK_WITHOUT_CODE_PAGE = _topic.error(
    "workbook-without-code-page",
    "9.F.1",
    "The workbook is of an old kind and names no code page, so '{value}' may be misread. Open it in a spreadsheet "
    "program, check that letters such as æ, ø and å are right, and save it as .xlsx.",
    "Regnearket er i et gammelt format og angiver intet tegnsæt, så '{value}' kan være læst forkert. Åbn det i et "
    "regnearksprogram, kontrollér, at bogstaver som æ, ø og å er rigtige, og gem det som .xlsx.",
    title=Wording("Old workbook in an unknown character set", "Gammelt regneark i et ukendt tegnsæt"),
)
SHEET_NOT_CHOSEN = _topic.error(
    "sheet-not-chosen",
    "9.E.2",
    'The study file must say which sheet is meant, as in: sheet = "{nearest}". The workbook has: {sheets}.',
    'Studiefilen skal angive, hvilket ark der menes, som i: sheet = "{nearest}". Regnearket har: {sheets}.',
    title=Wording("A sheet must be chosen", "Der skal vælges et ark"),
)
FORMULA_WITHOUT_RESULT = _topic.error(
    "formula-without-result",
    "9.A.2",
    "The cell in column {column} has a formula, but its result is not stored. Open the workbook in a spreadsheet "
    "program, have it calculate all formulas (in LibreOffice with Ctrl+Shift+F9), and save it.",
    "Cellen i kolonne {column} har en formel, men dens resultat er ikke gemt. Åbn filen i et regnearksprogram, lad det "
    "beregne alle formler (i LibreOffice med Ctrl+Skift+F9), og gem den.",
    title=Wording("Formulas with no stored result", "Formler uden gemt resultat"),
)
FORMULA_MAY_BE_STALE = _topic.warning(
    "formula-may-be-stale",
    "9.A.2",
    "The stored result of a formula is packed, but the workbook says that its formulas are still to be calculated. "
    "Open it in a spreadsheet program, have it calculate all formulas (in LibreOffice with Ctrl+Shift+F9), and save "
    "it.",
    "En formels gemte resultat pakkes, men regnearket angiver, at formlerne endnu ikke er beregnet. Åbn filen i et "
    "regnearksprogram, lad det beregne alle formler (i LibreOffice med Ctrl+Skift+F9), og gem den.",
    title=Wording("Formula results that may be out of date", "Formelresultater, der kan være forældede"),
)
MERGED_CELLS = _topic.warning(
    "merged-cells",
    "9.G.1",
    "The cells {value} are merged. The value that they show is packed for the first of them only. If it holds for "
    "them all, unmerge them and fill in each.",
    "Cellerne {value} er flettet. Den værdi, de viser, pakkes kun for den første af dem. Hvis den gælder for dem alle, "
    "så ophæv fletningen, og udfyld hver celle.",
    title=Wording("Merged cells", "Flettede celler"),
)
COMMENT_LEFT_OUT = _topic.warning(
    "comment-left-out",
    "9.G.1",
    "The comment '{value}' on a cell is left out. If it matters, put it in a column of its own or in a description.",
    "Kommentaren '{value}' til en celle udelades. Hvis den har betydning, så skriv den i en kolonne for sig eller i "
    "en beskrivelse.",
    title=Wording("Comments on cells are left out", "Kommentarer til celler udelades"),
)
DATE_KEPT_AS_NUMBER = _topic.warning(
    "date-kept-as-number",
    "9.H.1",
    "The cell is formatted as a date, but '{value}' is no day in Excel's calendar. The number is kept.",
    "Cellen er formateret som en dato, men '{value}' er ikke en dag i Excels kalender. Tallet bevares.",
    title=Wording("Impossible dates are kept as numbers", "Umulige datoer bevares som tal"),
)
ERROR_CELL = _topic.warning(
    "error-cell",
    "9.H.1",
    "The cell shows the error '{value}', which is kept as text. If the value is missing, empty the cell.",
    "Cellen viser fejlen '{value}', som bevares som tekst. Tøm cellen, hvis værdien mangler.",
    title=Wording("Cells that show an error", "Celler, der viser en fejl"),
)
