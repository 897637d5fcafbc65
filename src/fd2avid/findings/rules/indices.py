"""Index files."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic(__doc__)

MALFORMED_XML = _topic.error(
    "malformed-xml",
    "9.C.2",
    "The file is not well-formed XML: {value}. Save it again from the program that made it.",
    "Filen er ikke velformet XML: {value}. Gem den igen fra det program, der lavede den.",
    in_avid="4.C.1.d",
)
DOCTYPE = _topic.error(
    "doctype",
    "9.C.2",
    "The file has a DOCTYPE, which could pull in other files. Remove it, and write out any entities.",
    "Filen har en DOCTYPE, som kan hente andre filer ind. Fjern den, og skriv eventuelle entiteter ud.",
    in_avid="4.C.1.d",
)
SCHEMA_VIOLATION = _topic.error(
    "schema-violation",
    "9.C.2",
    "The file breaks its schema at {where}: {reason}",
    "Filen overholder ikke sit skema ved {where}: {reason}",
    in_avid="4.C.1.d",
)
INDEX_ENCODING = _topic.warning(
    "index-encoding",
    "5.D.1.a",
    "The file is in {encoding}, or says that it is. An AVID must have it as UTF-8, with the same content.",
    "Filen er i {encoding} eller angiver at være det. En arkiveringsversion skal have den som UTF-8 med samme indhold.",
    in_avid="5.D.1.a",
)
XML_VERSION = _topic.warning(
    "xml-version",
    "5.D.2",
    "The file says that it is XML {version}, which many programs cannot read. An AVID should have it as XML 1.0, "
    "with the same content.",
    "Filen angiver at være XML {version}, som mange programmer ikke kan læse. En arkiveringsversion bør have den som "
    "XML 1.0 med samme indhold.",
)
CDATA = _topic.warning(
    "cdata",
    "5.D.2.c",
    "The file has a CDATA section. An AVID must have the same content as plain text.",
    "Filen har en CDATA-sektion. En arkiveringsversion skal have samme indhold som almindelig tekst.",
    in_avid="5.D.2.c",
)
RAW_CONTROL_CHARACTER = _topic.warning(
    "raw-control-character",
    "5.D.2.b",
    "The file holds a character from U+007F to U+009F as it is. An AVID must have it as a character reference.",
    "Filen indeholder et tegn fra U+007F til U+009F direkte. En arkiveringsversion skal have det som tegnreference.",
    in_avid="5.D.2.b",
)
NO_XML_DECLARATION = _topic.note(
    "no-xml-declaration",
    "4.C.1.d",
    "The file's first line does not say that it is XML in UTF-8. It can be read all the same, but the archive's "
    "acceptance test will remark on it.",
    "Filens første linje angiver ikke, at den er XML i UTF-8. Den kan læses alligevel, men arkivets test vil bemærke "
    "det.",
)
PERIOD_ENDS_BEFORE_START = _topic.error(
    "period-ends-before-start",
    "6.A.1",
    "{element} is {end}, which is before the period's start, {start}. Correct one of them.",
    "{element} er {end}, hvilket er før periodens start, {start}. Ret den ene.",
)
FLAG_WITHOUT_CONTENT = _topic.error(
    "flag-without-content",
    "6.A.1",
    "{element} is true, but the package has nothing of that kind. If nothing has been lost, set it to false.",
    "{element} er true, men pakken har intet af den slags. Hvis intet er gået tabt, så sæt værdien til false.",
)
NOT_MARKED_AS_RESEARCH = _topic.warning(
    "not-marked-as-research",
    "6.A.1",
    "{element} is false, although this is research data under Schedule 9. The file is kept as it is; it should "
    "say true.",
    "{element} er false, selv om dette er forskningsdata efter bilag 9. Filen bevares, som den er; værdien bør "
    "være true.",
)
RELATED_RECORDS = _topic.note(
    "related-records",
    "6.A.1",
    "relatedRecordsName should name other records only if searchRelatedOtherRecords is true, which says that the data "
    "is a way of finding them. Here the two disagree, or a name has under two characters.",
    "relatedRecordsName bør kun nævne andre arkivalier, hvis searchRelatedOtherRecords er true, hvilket betyder, at "
    "data er et søgemiddel til dem. Her stemmer de to ikke overens, eller et navn har under to tegn.",
)
RELATED_RECORDS_UNNAMED = _topic.warning(
    "related-records-unnamed",
    "6.A.1",
    "searchRelatedOtherRecords is true, but no relatedRecordsName says which records. The file is kept as it is. "
    "Name them, or set the flag to false.",
    "searchRelatedOtherRecords er true, men intet relatedRecordsName angiver hvilke arkivalier. Filen bevares, som "
    "den er. Angiv dem, eller sæt værdien til false.",
)
REPEATED_DOCUMENT_ID = _topic.error(
    "repeated-document-id",
    "4.E.4",
    "Document ID {id} is used twice. Give each document its own ID.",
    "Dokument-ID {id} er brugt to gange. Giv hvert dokument sit eget ID.",
)
DOCUMENT_WITHOUT_CATEGORY = _topic.error(
    "document-without-category",
    "4.C.4.b",
    "Document {id} has no category. Set at least one category to true.",
    "Dokument {id} har ingen kategori. Sæt mindst én kategori til true.",
)
