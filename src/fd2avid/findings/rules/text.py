"""Encodings and characters."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Encodings and characters", "Tegnsæt og tegn")

OTHER_ENCODING = _topic.warning(
    "other-encoding",
    "9.F.1",
    "The file is not UTF-8. It is read as {encoding}. Check its special letters, or save it as UTF-8.",
    "Filen er ikke indkodet som UTF-8. Den læses som {encoding}. Kontrollér tegn som æ, ø og å, eller gem filen som "
    "UTF-8.",
    title=Wording("File in another character set than UTF-8", "Fil i et andet tegnsæt end UTF-8"),
)
UNKNOWN_ENCODING = _topic.error(
    "unknown-encoding",
    "9.F.1",
    "The file is not UTF-8, and its code page cannot be told from its letters. Save it as UTF-8, or name the code "
    "page with --encoding, such as --encoding cp1252.",
    "Filen er ikke indkodet som UTF-8, og tegnsættet kan ikke afgøres ud fra bogstaverne. Gem den som UTF-8, eller "
    "angiv tegnsættet med --encoding, fx --encoding cp1252.",
    title=Wording("File in an unknown character set", "Fil i et ukendt tegnsæt"),
)
BROKEN_ENCODING = _topic.error(
    "broken-encoding",
    "9.F.1",
    "The file is {encoding}, but the byte {byte} is not valid in it. The file may be cut short, or joined from "
    "parts in different encodings. Export it again as UTF-8.",
    "Filen er indkodet som {encoding}, men byten {byte} er ikke gyldig i det tegnsæt. Filen kan være afkortet eller "
    "sammensat af dele i forskellige tegnsæt. Lav et nyt udtræk i UTF-8.",
    title=Wording("File with characters that cannot be read", "Fil med tegn, der ikke kan læses"),
)
NOT_A_TEXT_FILE = _topic.error(
    "not-a-text-file",
    "9.F.1",
    "The file is not text: its content is {found}. Renaming is not enough: export it as text in UTF-8.",
    "Filen er ikke tekst: indholdet er {found}. Det er ikke nok at omdøbe den: lav et udtræk som tekstfil i UTF-8.",
    title=Wording("The file is not a text file", "Filen er ikke en tekstfil"),
)
FORBIDDEN_CHARACTER = _topic.error(
    "forbidden-character",
    "9.F.1",
    "'{value}' holds {character}. Control characters, private-use characters and noncharacters cannot be "
    "archived. Remove or replace it.",
    "'{value}' indeholder {character}. Kontroltegn, tegn til privat brug og Unicodes noncharacters kan ikke arkiveres. "
    "Fjern eller erstat tegnet.",
    title=Wording("Characters that cannot be archived", "Tegn, der ikke kan arkiveres"),
    in_avid="5.D.1",
)
REPLACEMENT_CHARACTER = _topic.warning(
    "replacement-character",
    "9.F.1",
    "'{value}' holds U+FFFD, which shows that a letter was lost before the file was sent. It is kept as it is. "
    "Export again from the original if you can.",
    "'{value}' indeholder U+FFFD, som viser, at et bogstav er gået tabt før afleveringen. Teksten bevares, som den er. "
    "Lav et nyt udtræk fra originalen, hvis det er muligt.",
    title=Wording("Letters that have been lost", "Bogstaver, der er gået tabt"),
)
DOUBLY_ENCODED = _topic.note(
    "doubly-encoded",
    "9.F.1",
    "'{value}' looks like UTF-8 that was once read as Windows-1252, which garbles æ, ø and å. It is kept as it is.",
    "'{value}' ligner UTF-8, der engang er læst som Windows-1252, hvilket forvansker æ, ø og å. Teksten bevares, som "
    "den er.",
    title=Wording("Text with garbled æ, ø and å", "Tekst med forvansket æ, ø og å"),
)
END_OF_FILE_MARK = _topic.warning(
    "end-of-file-mark",
    "9.F.1",
    "The file ends with the DOS end-of-file mark U+001A, which is left out.",
    "Filen slutter med det usynlige tegn U+001A (slutmærket fra DOS), som udelades.",
    title=Wording("Invisible character at the end of the file", "Usynligt tegn sidst i filen"),
)
INNER_BYTE_ORDER_MARK = _topic.warning(
    "inner-byte-order-mark",
    "9.F.1",
    "A line starts with a byte-order mark, U+FEFF, which is left out.",
    "En linje begynder med det usynlige tegn U+FEFF (byte order mark), som udelades.",
    title=Wording("Invisible character at the start of a line", "Usynligt tegn først på en linje"),
)
