"""Context documents, and the files of any document."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Context documents, and the files of any document", "Kontekstdokumenter og filerne i ethvert dokument")

NO_DOCUMENTS = _topic.error(
    "no-documents",
    "4.E.1",
    "There are no context documents. Put each in a folder docCollection1/<ID>.",
    "Der er ingen kontekstdokumenter. Læg hvert dokument i en mappe docCollection1/<ID>.",
    title=Wording("No context documents", "Ingen kontekstdokumenter"),
)
DOCUMENT_MISSING = _topic.error(
    "document-missing",
    "4.E.5",
    "Document {id} is in contextDocumentationIndex.xml, but has no files. Add them, or remove it from the index.",
    "Dokument {id} står i contextDocumentationIndex.xml, men har ingen filer. Tilføj dem, eller fjern det fra "
    "indekset.",
    title=Wording("A listed context document is missing", "Et anført kontekstdokument mangler"),
)
DOCUMENT_NOT_INDEXED = _topic.error(
    "document-not-indexed",
    "4.C.4.a",
    "Document {id} is not in contextDocumentationIndex.xml. Describe it there, or remove it.",
    "Dokument {id} står ikke i contextDocumentationIndex.xml. Beskriv det der, eller fjern det.",
    title=Wording("Context document that is not in the index", "Kontekstdokument, der ikke står i indekset"),
)
DOCUMENT_NAME = _topic.warning(
    "document-name",
    "4.E.6",
    "In an AVID this must be '{name}'.",
    "I en arkiveringsversion skal dette hedde '{name}'.",
    title=Wording("Wrong name on a document's file or folder", "Forkert navn på et dokuments fil eller mappe"),
    in_avid="4.E.6",
)
MISPLACED_DOCUMENT = _topic.error(
    "misplaced-document",
    "4.E.5",
    "This looks like a document, but is not at docCollection<number>/<ID>/<number>.<format>. Move it, or remove it.",
    "Dette ligner et dokument, men ligger ikke som docCollection<nummer>/<ID>/<nummer>.<format>. Flyt eller fjern det.",
    title=Wording("Document in the wrong place", "Dokument på et forkert sted"),
)
STRAY_AMONG_DOCUMENTS = _topic.warning(
    "stray-among-documents",
    "4.E.1",
    "'{name}' is no context document, and has no place in an AVID.",
    "'{name}' er ikke et kontekstdokument og hører ikke hjemme i en arkiveringsversion.",
    title=Wording("Something else among the context documents", "Andet indhold blandt kontekstdokumenterne"),
    in_avid="4.E.1",
)
TOO_MANY_DOCUMENTS = _topic.error(
    "too-many-documents",
    "4.E.2",
    "The collection has {found} documents. Move those beyond 10,000 to the next collection.",
    "Dokumentsamlingsmappen har {found} dokumenter, men må højst have 10.000. Flyt resten til den næste.",
    title=Wording("Over 10,000 documents in one folder", "Over 10.000 dokumenter i én mappe"),
)
DOCUMENT_FILE_NUMBERS = _topic.error(
    "document-file-numbers",
    "4.E.6",
    "The document's files are not numbered 1, 2, 3 without gaps or repeats. Add what is missing, or number them again.",
    "Dokumentets filer er ikke nummereret fortløbende fra 1. Tilføj det manglende, eller nummerér dem om.",
    title=Wording("A document's files are wrongly numbered", "Et dokuments filer er nummereret forkert"),
)
MIXED_FORMATS = _topic.error(
    "mixed-formats",
    "4.E.5",
    "The document has files in several formats: {formats}. Make each format a document of its own.",
    "Dokumentet har filer i flere formater: {formats}. Gør hvert format til sit eget dokument.",
    title=Wording("Several file formats in one document", "Flere filformater i samme dokument"),
)
DOCUMENT_FORMAT = _topic.error(
    "document-format",
    "5.E.1",
    "'.{extension}' is not a permitted format. Convert the file to tif, jp2, mp3, wav or mpg.",
    "'.{extension}' er ikke et tilladt dokumentformat. Konvertér filen til tif, jp2, mp3, wav eller mpg.",
    title=Wording("Document in a format that is not permitted", "Dokument i et format, der ikke er tilladt"),
)
NOT_AN_IMAGE = _topic.error(
    "not-an-image",
    "5.E.1",
    "The file is named .{extension}, but its content is {found}. Renaming is not enough: convert it.",
    "Filen hedder .{extension}, men indholdet er {found}. Det er ikke nok at omdøbe den: konvertér den.",
    title=Wording("Image file with other content", "Billedfil med andet indhold"),
)
NOT_AUDIO_OR_VIDEO = _topic.error(
    "not-audio-or-video",
    "5.F.1",
    "The file is named .{extension}, but its content is {found}. Renaming is not enough: convert it.",
    "Filen hedder .{extension}, men indholdet er {found}. Det er ikke nok at omdøbe den: konvertér den.",
    title=Wording("Audio or video file with other content", "Lyd- eller videofil med andet indhold"),
)
UNREADABLE_IMAGE = _topic.error(
    "unreadable-image",
    "5.E.1",
    "Page {page} cannot be read: {reason}. Make the file again from the original.",
    "Side {page} kan ikke læses: {reason}. Dan filen igen ud fra originalen.",
    title=Wording("A page of a document cannot be read", "En side i et dokument kan ikke læses"),
)
TIFF_COMPRESSION = _topic.error(
    "tiff-compression",
    "5.E.2",
    "Page {page} has the compression '{found}'. Use LZW or PackBits or, for black and white, CCITT group 4 or "
    "one-dimensional group 3.",
    "Side {page} har kompressionen '{found}'. Brug LZW eller PackBits eller, til sort/hvid, CCITT gruppe 4 eller "
    "endimensional gruppe 3.",
    title=Wording("TIFF file with the wrong compression", "TIFF-fil med forkert kompression"),
)
TIFF_BIT_DEPTH = _topic.error(
    "tiff-bit-depth",
    "5.E.3",
    "Page {page} has {found} bits to a pixel. Use 1, 2, 4 or 8 bits, or 8-bit RGB or CMYK with at most one alpha "
    "channel.",
    "Side {page} har {found} bit pr. pixel. Brug 1, 2, 4 eller 8 bit eller 8-bit RGB eller CMYK med højst én "
    "alfakanal.",
    title=Wording("TIFF file with the wrong bit depth", "TIFF-fil med forkert bitdybde"),
)
TIFF_FILL_ORDER = _topic.error(
    "tiff-fill-order",
    "5.E.1",
    "Page {page} has FillOrder 2 with LZW or PackBits, which is not baseline TIFF. Save it with FillOrder 1.",
    "Side {page} har FillOrder 2 med LZW eller PackBits, hvilket ikke er baseline-TIFF. Gem den med FillOrder 1.",
    title=Wording("TIFF file with its bits in reverse order", "TIFF-fil med bit i omvendt rækkefølge"),
)
TIFF_NOT_BASELINE = _topic.error(
    "tiff-not-baseline",
    "5.E.1",
    "Page {page} uses '{found}', which is not baseline TIFF. Save it in strips, as black and white, grey, palette, "
    "RGB or CMYK.",
    "Side {page} bruger '{found}', hvilket ikke er baseline-TIFF. Gem den i striber (strips) som sort/hvid, gråtoner, "
    "palet, RGB eller CMYK.",
    title=Wording("TIFF file of a kind that is not permitted", "TIFF-fil af en slags, der ikke er tilladt"),
)
TIFF_TAG_MISSING = _topic.error(
    "tiff-tag-missing",
    "5.E.1",
    "Page {page} lacks the tag {tag}, so nothing says which colours its pixels have. Make the file again from the "
    "original.",
    "Side {page} mangler tagget {tag}, så intet angiver, hvilke farver dens pixels har. Dan filen igen ud fra "
    "originalen.",
    title=Wording("TIFF file with no information on colours", "TIFF-fil uden oplysning om farverne"),
)
TIFF_SEPARATE_PLANES = _topic.warning(
    "tiff-separate-planes",
    "5.E.1",
    "The colours are stored in separate planes, which a reader of baseline TIFF need not understand. Save the file "
    "with PlanarConfiguration 1.",
    "Farverne er gemt i hvert sit plan, hvilket ikke alle programmer til baseline-TIFF kan læse. Gem filen med "
    "PlanarConfiguration 1.",
    title=Wording("TIFF file with each colour stored apart", "TIFF-fil med hver farve gemt for sig"),
)
TIFF_UNLINKED_PAGE = _topic.warning(
    "tiff-unlinked-page",
    "5.E.1",
    "Page {page} is marked as the last, but the file holds more pages, which no viewer will show. Make sure that none "
    "is missing, and save the file again.",
    "Side {page} er markeret som den sidste, men filen rummer flere sider, som ikke bliver vist. Kontrollér, at ingen "
    "mangler, og gem filen igen.",
    title=Wording("TIFF file with hidden pages", "TIFF-fil med skjulte sider"),
)
JPEG_NOT_PART_ONE = _topic.error(
    "jpeg-not-part-one",
    "5.E.1",
    "The file is not valid JPEG 2000 Part 1: in jpylyzer it fails {tests}. Save it again as JP2, without extensions.",
    "Filen er ikke gyldig JPEG 2000 Part 1: i jpylyzer består den ikke {tests}. Gem den igen som JP2 uden udvidelser.",
    title=Wording("Invalid JPEG 2000 file", "Ugyldig JPEG 2000-fil"),
)
FLAW_BESIDE_PIXELS = _topic.note(
    "flaw-beside-pixels",
    "5.E.1",
    "The file has a flaw that does not touch its pixels: {reason}.",
    "Filen har en fejl, som ikke berører dens pixels: {reason}.",
    title=Wording("Flaw that does not affect the picture", "Fejl, der ikke påvirker billedet"),
)
TIFF_RESOLUTION = _topic.note(
    "tiff-resolution",
    "5.E.5",
    "The horizontal and vertical resolution differ. Make sure that the pages have the original's proportions.",
    "Opløsningen er ikke den samme vandret og lodret. Kontrollér, at siderne har originalens proportioner.",
    title=Wording("Pages that may be stretched", "Sider, der kan være trukket ud af form"),
)
TIFF_PRIVATE_TAGS = _topic.note(
    "tiff-private-tags",
    "5.E.1",
    "The file has TIFF tags above 33432, which are outside baseline TIFF. The acceptance test may remark on them.",
    "Filen har TIFF-tags over 33432, som ligger uden for baseline-TIFF. Arkivets test kan bemærke dem.",
    title=Wording("TIFF file with extra technical details", "TIFF-fil med ekstra tekniske oplysninger"),
)
BLANK_FIRST_PAGE = _topic.note(
    "blank-first-page",
    "5.E.1",
    "The first page is a single colour. Make sure that the document was converted as it should be.",
    "Den første side er ensfarvet. Kontrollér, at dokumentet er konverteret korrekt.",
    title=Wording("Document with a blank first page", "Dokument med tom første side"),
)
WAVE_FORMAT = _topic.error(
    "wave-format",
    "5.F.2",
    "The file is not whole LPCM audio with a bit depth that is a multiple of 8: {reason}. Save it again as such.",
    "Filen er ikke intakt LPCM-lyd med en bitdybde, der er et multiplum af 8: {reason}. Gem den igen i det format.",
    title=Wording("WAVE file damaged or of the wrong kind", "Beskadiget eller forkert slags WAVE-fil"),
)
DAMAGED_AUDIO = _topic.error(
    "damaged-audio",
    "5.F.1",
    "The audio is not whole: {reason}. Make the file again from the original.",
    "Lydfilen er beskadiget: {reason}. Dan filen igen ud fra originalen.",
    title=Wording("Damaged audio file", "Beskadiget lydfil"),
)
LOW_SAMPLE_RATE = _topic.note(
    "low-sample-rate",
    "5.F.1",
    "The audio has {rate} samples a second, but ISO/IEC 11172-3 has only 32000, 44100 and 48000. Ask the archive "
    "whether it accepts this later form of MP3.",
    "Lyden har {rate} samplinger i sekundet, men ISO/IEC 11172-3 har kun 32000, 44100 og 48000. Spørg arkivet, om det "
    "godtager denne senere form for MP3.",
    title=Wording("MP3 file with a low sample rate", "MP3-fil med lav samplingsfrekvens"),
)
DAMAGED_VIDEO = _topic.error(
    "damaged-video",
    "5.F.3",
    "The video is not whole: {reason}. Make the file again from the original.",
    "Videofilen er beskadiget: {reason}. Dan filen igen ud fra originalen.",
    title=Wording("Damaged video file", "Beskadiget videofil"),
)
NO_VIDEO = _topic.error(
    "no-video",
    "5.F.3",
    "The file is named .mpg, but holds no video. If it is audio alone, convert it to mp3.",
    "Filen hedder .mpg, men indeholder ingen video. Hvis den kun indeholder lyd, så konvertér den til mp3.",
    title=Wording("Video file with no picture", "Videofil uden billede"),
)
VIDEO_CODING = _topic.error(
    "video-coding",
    "5.F.3",
    "This {container} file holds {found}. Convert it to MPEG-2 with MP3 audio, or to H.264 with AAC audio in an "
    "MPEG-4 file.",
    "Denne {container}-fil indeholder {found}. Konvertér den til MPEG-2 med MP3-lyd eller til H.264 med AAC-lyd i en "
    "MPEG-4-fil.",
    title=Wording("Video in a format that is not permitted", "Video i et format, der ikke er tilladt"),
)
OLDER_VIDEO_CODING = _topic.warning(
    "older-video-coding",
    "5.F.3",
    "The video is MPEG-1. Every MPEG-2 player shows it, but the order names only MPEG-2 and H.264. Convert it, or ask "
    "the archive.",
    "Videoen er MPEG-1. Enhver MPEG-2-afspiller viser den, men bekendtgørelsen nævner kun MPEG-2 og H.264. Konvertér "
    "den, eller spørg arkivet.",
    title=Wording("Video in the older format MPEG-1", "Video i det ældre format MPEG-1"),
)
VIDEO_AUDIO_LAYER = _topic.note(
    "video-audio-layer",
    "5.F.3",
    "The video's audio is Layer II of ISO/IEC 13818-3, and the order names MP3, which is Layer III. Ask the archive "
    "whether it accepts that.",
    "Videoens lyd er Layer II i ISO/IEC 13818-3, og bekendtgørelsen nævner MP3, som er Layer III. Spørg arkivet, om "
    "det godtager det.",
    title=Wording("Video whose sound is not MP3", "Video, hvis lyd ikke er MP3"),
)
PAGE_NOT_DECODED = _topic.note(
    "page-not-decoded",
    "5.E.1",
    "The page's tags are in order, but it is too large or too unusual to be decoded here. Open it in a viewer.",
    "Sidens tags er i orden, men den er for stor eller for usædvanlig til at blive afkodet her. Åbn filen, og se på "
    "siden.",
    title=Wording("A page could not be fully checked", "En side kunne ikke kontrolleres helt"),
)
