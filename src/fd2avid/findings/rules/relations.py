"""Keys and references."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Keys and references", "Nøgler og referencer")

REPEATED_KEY = _topic.error(
    "repeated-key",
    "4.A.1",
    "The key '{value}' is already used on line {first}. A key must be unique: correct the rows or the key. In an "
    "FD, --serial-keys numbers the rows instead.",
    "Nøglen '{value}' er allerede brugt i linje {first}. En nøgle skal være unik: ret rækkerne eller nøglen. I en "
    "afleveringspakke nummererer --serial-keys rækkerne i stedet.",
    title=Wording("Several rows with the same key", "Flere rækker med samme nøgle"),
)
MISSING_KEY = _topic.error(
    "missing-key",
    "4.A.1",
    "The row has no value in its key. Fill it in, or correct the key. In an FD, --serial-keys numbers the rows "
    "instead.",
    "Rækken har ingen værdi i sin nøgle. Udfyld den, eller ret nøglen. I en afleveringspakke nummererer "
    "--serial-keys rækkerne i stedet.",
    title=Wording("Rows with no value in the key", "Rækker uden værdi i nøglen"),
)
KEY_REPLACED = _topic.warning(
    "key-replaced",
    "4.A.1",
    "The declared key repeats or is missing. As asked, the table gets a Løbenummer as its key instead.",
    "Den angivne nøglevariabel har gentagne eller manglende værdier. Som ønsket får tabellen i stedet et Løbenummer "
    "som nøgle.",
    title=Wording("The key is replaced by row numbers", "Nøglen er erstattet af løbenumre"),
)
KEY_FROM_REFERENCE = _topic.note(
    "key-from-reference",
    "9.I.3.a",
    "The data set does not say which variables identify its rows. Another data set refers to it by these, and no two "
    "rows have the same values in them, so they become its key.",
    "Datasættet angiver ikke, hvilke variable der identificerer dets rækker. Et andet datasæt refererer til det med "
    "disse, og ingen to rækker har samme værdier i dem, så de bliver dets nøglevariabel.",
    title=Wording("The key is taken from a reference", "Nøglen er taget fra en reference"),
)
UNKNOWN_DATA_FILE = _topic.error(
    "unknown-data-file",
    "9.I.3.a",
    "The reference names the data file '{name}', which is not in the package. Correct the name, or add the data set.",
    "Referencen nævner datafilen '{name}', som ikke findes i pakken. Ret navnet, eller tilføj datasættet.",
    title=Wording("Reference to an unknown data file", "Reference til en ukendt datafil"),
)
UNKNOWN_REFERENCE_VARIABLE = _topic.error(
    "unknown-reference-variable",
    "9.I.3.a",
    "The reference names '{name}', which is no variable of '{table}'. The other file's variables come first, then "
    "this file's.",
    "Referencen nævner '{name}', som ikke er en variabel i '{table}'. Først angives variablene i den anden datafil, "
    "dernæst dem i denne.",
    title=Wording("Reference with an unknown variable", "Reference med en ukendt variabel"),
)
REFERENCE_LENGTHS_DIFFER = _topic.error(
    "reference-lengths-differ",
    "9.I.3.a",
    "The reference must name equally many variables in both data files, and each of them once.",
    "Referencen skal nævne lige mange variable i begge datafiler og hver af dem én gang.",
    title=Wording("Reference whose variables do not pair up", "Reference, hvis variable ikke danner par"),
)
REFERENCE_TYPES_DIFFER = _topic.error(
    "reference-types-differ",
    "9.I.3.b",
    "This variable is {notation}, but '{name}' in '{table}' is {other}. Give them the same type.",
    "Denne variabel er {notation}, men '{name}' i '{table}' er {other}. Giv dem samme datatype.",
    title=Wording("Reference between different data types", "Reference mellem forskellige datatyper"),
)
REFERENCE_WIDTHS_DIFFER = _topic.note(
    "reference-widths-differ",
    "9.I.3.b",
    "This variable is {notation}, but '{name}' in '{table}' is {other}. The widths should be equal; no value is "
    "affected.",
    "Denne variabel er {notation}, men '{name}' i '{table}' er {other}. Længden bør være den samme, men ingen værdi "
    "påvirkes.",
    title=Wording("Reference between different widths", "Reference mellem forskellige længder"),
)
REFERENCE_TURNED = _topic.warning(
    "reference-turned",
    "9.I.3.a",
    "The reference goes from this table's key to variables in '{table}' that are no key. The data bears out the "
    "opposite direction, so it is declared from '{table}' to this table.",
    "Referencen går fra denne tabels nøgle til variable i '{table}', der ikke er en nøgle. Data bekræfter den modsatte "
    "retning, så fremmednøglen oprettes fra '{table}' til denne tabel.",
    title=Wording("Reference that points the wrong way", "Reference, der vender den forkerte vej"),
)
REFERENCE_WITH_ORPHANS = _topic.warning(
    "reference-with-orphans",
    "9.I.3.a",
    "No row in '{table}' has the key '{value}', spelt just so. The reference is recorded in the table's description, "
    "not as a foreign key. To have it declared, add the missing rows or spell the values alike.",
    "Ingen række i '{table}' har nøglen '{value}' skrevet netop sådan. Referencen noteres i tabellens beskrivelse og "
    "ikke som fremmednøgle. Tilføj de manglende rækker, eller skriv værdierne ens, hvis den skal blive en "
    "fremmednøgle.",
    title=Wording("Reference to rows that do not exist", "Reference til rækker, der ikke findes"),
)
REFERENCE_TO_NON_KEY = _topic.warning(
    "reference-to-non-key",
    "9.I.3.a",
    "The reference does not point at the primary key of '{table}'. It is recorded in the table's description, not "
    "as a foreign key.",
    "Referencen peger ikke på primærnøglen i '{table}'. Den noteres i tabellens beskrivelse og ikke som fremmednøgle.",
    title=Wording("Reference to something other than the key", "Reference til andet end nøglevariablen"),
)
REFERENCE_WITH_CODES = _topic.warning(
    "reference-with-codes",
    "9.I.3.b",
    "Missing-value codes make one end of the reference to '{table}' text. It is recorded in the table's "
    "description, not as a foreign key.",
    "Koder for manglende værdier gør den ene ende af referencen til '{table}' til tekst. Den noteres i tabellens "
    "beskrivelse og ikke som fremmednøgle.",
    title=Wording("Reference with codes for missing values", "Reference med koder for manglende værdier"),
)
DANGLING_REFERENCE = _topic.warning(
    "dangling-reference",
    "9.I.3.a",
    "The data does not bear out the reference to '{table}'. It is declared as asked, so the acceptance test will "
    "reject it.",
    "Data bekræfter ikke referencen til '{table}'. Fremmednøglen oprettes som ønsket, så arkivets test vil afvise den.",
    title=Wording("Reference that will fail the test", "Reference, som testen vil afvise"),
)
