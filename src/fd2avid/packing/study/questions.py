"""The registry of a study file's keys, each with its question. A key that is not here is refused as unknown.

The keys of `[archive]` are in `forms/questions.py`, and those of a `[[document]]` in `forms/documents.py`.
"""

from fd2avid.findings.wording import Wording
from fd2avid.formats.input_formats import SELECTOR_KEYS
from fd2avid.forms import questions
from fd2avid.forms.questions import FILE, Group, Groups, Lines, Number, OneOf, Question, SomeOf, Text

_SHEET = Wording("Sheet", "Ark")
_SELECTOR_TITLES = {"sheet": _SHEET, "object": Wording("Data frame", "Dataramme")}
_ACCEPT = Question(
    "accept",
    Wording("Warnings that you have read and accept", "Advarsler, som du har læst og accepterer"),
    SomeOf("warnings"),
)
_DATES = Question(
    "dates",
    Wording("How are dates with the year last written?", "Hvordan er datoer med året sidst skrevet?"),
    questions.DATE_ORDER,
)
_DECIMAL_MARK = Question(
    "decimal_mark",
    Wording("Which mark stands before the decimals?", "Hvilket tegn står foran decimalerne?"),
    questions.DECIMAL_MARK,
)

PARTS_OF_A_FILE = (
    Question("names", Wording("Row with the names", "Række med navnene"), Number()),
    Question("descriptions", Wording("Row with descriptions", "Række med beskrivelser"), Number()),
    Question("first", Wording("First row of data", "Første række med data"), Number()),
    Question("last", Wording("Last row of data", "Sidste række med data"), Number()),
)
"""The keys within `rows`."""
AT_THE_TOP = (
    Question(
        "line_ends",
        Wording("Where will you test the package with ASTA?", "Hvor vil du teste pakken med ASTA?"),
        OneOf({"crlf": Wording("On Windows", "På Windows"), "lf": Wording("On a Mac", "På en Mac")}),
        Wording("With no answer, Windows is assumed.", "Uden svar antages Windows."),
    ),
    _ACCEPT,
)
ON_THE_INDICES = (
    Question("archive", Wording("The caseworker's archiveIndex.xml", "Sagsbehandlerens archiveIndex.xml"), FILE),
    Question(
        "documents",
        Wording("The caseworker's contextDocumentationIndex.xml", "Sagsbehandlerens contextDocumentationIndex.xml"),
        FILE,
    ),
)
ON_A_DATA_SET = (
    Question("file", Wording("Which file has the data?", "Hvilken fil rummer data?"), FILE),
    Question(
        "name",
        Wording("What is the data set to be called?", "Hvad skal datasættet hedde?"),
        help=Wording(
            "Use letters, digits and _, and start with a letter.",
            "Brug bogstaver, cifre og _, og begynd med et bogstav.",
        ),
    ),
    Question(
        "description",
        Wording("What does the data set hold, and what is one row?", "Hvad rummer datasættet, og hvad er én række?"),
        Text(is_long=True),
    ),
    Question(
        "key",
        Wording(
            "Which variables, if any, tell each row from all the others?",
            "Er der en eller flere nøglevariable, som entydigt identificerer hver række?",
        ),
        SomeOf("variables"),
    ),
    Question(
        "references",
        Wording(
            "Do any variables point at the key of another data set?",
            "Er der variable, som refererer til nøglevariablen i et andet datasæt?",
        ),
        Groups(
            (
                Question("variables", Wording("Variables in this data set", "Variable i dette datasæt"), Lines()),
                Question("data_set", Wording("The other data set", "Det andet datasæt"), OneOf("data sets")),
                Question("key", Wording("Its key variables", "Dets nøglevariable"), Lines()),
            )
        ),
    ),
    Question("catalog", Wording("Catalog with SAS's value labels", "Katalog med SAS' kodebeskrivelser"), FILE),
    *(Question(key, _SELECTOR_TITLES.get(key, Wording(key, key))) for key in SELECTOR_KEYS),
    questions.ENCODING,
    Question(
        "rows",
        Wording("Where in the file are the parts?", "Hvor i filen står de enkelte dele?"),
        Group(PARTS_OF_A_FILE),
        Wording(
            "Only if there is a title, more header or a total. Use the numbers that Excel shows.",
            "Kun hvis der er en titel, flere overskrifter eller en total. Brug de numre, som Excel viser.",
        ),
    ),
    Question(
        "dictionary",
        Wording("Is there a codebook that explains the variables?", "Er der en kodebog, som forklarer variablene?"),
        Group((Question("file", Wording("File", "Fil"), FILE), Question("sheet", _SHEET))),
        Wording(
            "A table with the columns variable, description, code, label and missing, or REDCap's dictionary.",
            "En tabel med kolonnerne variabel, beskrivelse, kode, forklaring og manglende, eller REDCaps kodebog.",
        ),
    ),
    _DATES,
    _DECIMAL_MARK,
    Question(
        "leave_out",
        Wording("Are any variables not to be delivered?", "Er der variable, som ikke skal afleveres?"),
        SomeOf("variables"),
    ),
    _ACCEPT,
)
"""The keys that have one answer for the data set."""
ON_A_VARIABLE = (
    Question(
        "descriptions",
        Wording("Description", "Beskrivelse"),
        Text(is_long=True),
        Wording(
            "Give the question that was asked, or what was measured and its unit.",
            "Skriv det stillede spørgsmål, eller hvad der blev målt og i hvilken enhed.",
        ),
    ),
    Question("labels", Wording("What the codes mean", "Hvad koderne betyder"), questions.LABELS),
    Question("missing", Wording("Codes for a missing value", "Koder for manglende værdi"), Lines()),
    Question(
        "notations",
        Wording("Type", "Datatype"),
        questions.NOTATION,
        Wording("With no answer, it is found from the values.", "Uden svar findes den ud fra værdierne."),
    ),
    _DATES,
    _DECIMAL_MARK,
    Question("replace", Wording("Values to replace", "Værdier, der skal erstattes"), questions.REPLACEMENTS),
)
"""The keys of a data set that are tables by variable, each with the question that it asks of one variable."""
