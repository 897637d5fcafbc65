"""The views of an AVID."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic(__doc__)

VIEWS_NOT_EXAMINED = _topic.note(
    "views-not-examined",
    "6.D",
    "The views were read, but not run. Their number is {views}, with {own} made for the archive (named AV…).",
    "Views er læst, men ikke kørt. Antallet er {views}, heraf {own} dannet til arkivet (med navnet AV…).",
)
VIEW_CHANGES_DATA = _topic.error(
    "view-changes-data",
    "6.D.2",
    "The SQL of the view '{name}' changes, creates or removes something. It may only select.",
    "SQL-teksten i viewet '{name}' ændrer, opretter eller fjerner noget. Den må kun udvælge.",
)
VIEW_NOT_ONE_QUERY = _topic.error(
    "view-not-one-query",
    "6.D.2",
    "The view '{name}' has {found} statements. It must be one query.",
    "Viewet '{name}' har {found} sætninger. Det skal være én forespørgsel.",
)
VIEW_OF_UNKNOWN_TABLE = _topic.error(
    "view-of-unknown-table",
    "6.D.1",
    "The view '{name}' reads what is no table or view in tableIndex.xml: {tables}.",
    "Viewet '{name}' læser fra noget, der ikke er en tabel eller et view i tableIndex.xml: {tables}.",
)
VIEW_OF_UNKNOWN_COLUMN = _topic.error(
    "view-of-unknown-column",
    "6.D.1",
    "The view '{name}' names columns that its tables do not have: {columns}.",
    "Viewet '{name}' nævner kolonner, som dets tabeller ikke har: {columns}.",
)
VIEW_CYCLE = _topic.error(
    "view-cycle",
    "6.D.2",
    "The view '{name}' cannot be run: it reads from itself, or from views that read each other in a circle.",
    "Viewet '{name}' kan ikke køres: det læser fra sig selv eller fra views, der læser hinanden i ring.",
)
VIEW_NOT_UNDERSTOOD = _topic.warning(
    "view-not-understood",
    "6.D.2",
    "The SQL of the view '{name}' could not be read as a query, so its tables were not checked. Read it yourself.",
    "SQL-teksten i viewet '{name}' kunne ikke læses som en forespørgsel, så dens tabeller er ikke kontrolleret. Læs "
    "den selv.",
)
VIEW_IN_A_DIALECT = _topic.warning(
    "view-in-a-dialect",
    "6.D.2",
    "The view '{name}' could be read only as the SQL of {product}. It should be in SQL:1999.",
    "Viewet '{name}' kunne kun læses som SQL til {product}. Det bør være i SQL:1999.",
)
ORIGINAL_VIEW_NOT_A_QUERY = _topic.warning(
    "original-view-not-a-query",
    "6.C.1",
    "The SQL of the IT system's view '{name}' is not one query that only selects. Make sure that it is the view's "
    "definition.",
    "SQL-teksten i it-systemets view '{name}' er ikke én forespørgsel, der kun udvælger. Kontrollér, at den er "
    "viewets definition.",
)
ORIGINAL_VIEW_OF_UNKNOWN_TABLE = _topic.warning(
    "original-view-of-unknown-table",
    "6.C.1",
    "The IT system's view '{name}' reads what the package does not have: {tables}. Make sure that this was left out "
    "on purpose.",
    "It-systemets view '{name}' læser fra noget, som arkiveringsversionen ikke har: {tables}. Kontrollér, at det er "
    "udeladt med vilje.",
)
