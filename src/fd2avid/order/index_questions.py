"""What each element of an FD's index files asks of a researcher, by the archive's guide to 9.C.3 and 9.C.4.

A drafted study file puts these questions, and the depositor's report explains a missing element by them.
"""

from fd2avid.findings.wording import Wording

_TRUE_OR_FALSE = Wording("(true or false)", "(true eller false)")


def _yes_or_no(en: str, da: str) -> Wording:
    return Wording(en, da).followed_by(_TRUE_OR_FALSE)


def _has(en: str, da: str) -> Wording:
    return _yes_or_no(f"Does a variable hold {en}?", f"Indeholder en variabel {da}?")


def asking_for_a_date(en: str, da: str) -> Wording:
    return Wording(f"{en} As 2019, 2019-11 or 2019-11-15.", f"{da} Som 2019, 2019-11 eller 2019-11-15.")


def _usually(answer: str, en: str, da: str) -> Wording:
    return Wording(
        f"{en} For research data the answer is usually {answer}.",
        f"{da} For forskningsdata er svaret normalt {answer}.",
    )


ARCHIVE_QUESTIONS = {
    "archiveInformationPackageID": Wording(
        "Which ID has the archive given this delivery? Such as AVID.SA.18999. If you were told FD.18999, write that "
        "number after AVID.SA.",
        "Hvilket ID har arkivet givet denne aflevering? Fx AVID.SA.18999. Har du fået oplyst FD.18999, så skriv det "
        "nummer efter AVID.SA.",
    ),
    "systemName": Wording(
        "What is the project's full title in Danish, with no abbreviations?",
        "Hvad er projektets fulde danske titel uden forkortelser?",
    ),
    "systemPurpose": Wording(
        "Why were the data collected, and what did the project set out to learn? Its abstract will do.",
        "Hvorfor blev data indsamlet, og hvad ville projektet finde ud af? Projektets abstract kan bruges.",
    ),
    "systemContent": Wording(
        "Who or what was studied, and which variables matter most?",
        "Hvem eller hvad blev undersøgt, og hvilke variable er de vigtigste?",
    ),
    "archivePeriodStart": asking_for_a_date(
        "When did the collection of the data begin?", "Hvornår begyndte indsamlingen af data?"
    ),
    "archivePeriodEnd": asking_for_a_date(
        "When did the collection of the data end?", "Hvornår sluttede indsamlingen af data?"
    ),
    "regionNum": _has("the numbers of Danish regions", "regionsnumre"),
    "komNum": _has("the numbers of Danish municipalities", "kommunenumre"),
    "cprNum": _has("CPR numbers, which identify persons", "CPR-numre"),
    "cvrNum": _has("CVR numbers, which identify businesses", "CVR-numre"),
    "matrikNum": _has("the numbers of plots in the land register", "matrikelnumre"),
    "bbrNum": _has("BBR numbers, which identify buildings", "BBR-numre"),
    "whoSygKod": _has("WHO's codes for diseases, such as ICD-10", "WHO's sygdomskoder såsom ICD-10"),
    "personalDataRestrictedInfo": _yes_or_no(
        "Do the data or the documents hold sensitive personal data, such as on health, in the sense of the GDPR?",
        "Rummer data eller dokumenter følsomme personoplysninger, fx om helbred, i databeskyttelsesforordningens "
        "forstand?",
    ),
    "otherAccessTypeRestrictions": _yes_or_no(
        "Have you agreed with the archive that the data stay closed longer than usual, for any other reason?",
        "Har du aftalt med arkivet, at data af andre grunde skal være utilgængelige længere end normalt?",
    ),
    "archiveCreatorList": Wording(
        "Which research institution and which principal researcher made the data, and when did each collect them?",
        "Hvilken forskningsinstitution og hvilken primærforsker har skabt data, og hvornår har hver indsamlet dem?",
    ),
    "creatorName": Wording("Who made the data? Give the full name.", "Hvem har skabt data? Skriv det fulde navn."),
    "creationPeriodStart": asking_for_a_date(
        "When did this creator begin to collect data?", "Hvornår begyndte denne dataskaber at indsamle data?"
    ),
    "creationPeriodEnd": asking_for_a_date(
        "When did this creator stop collecting data?", "Hvornår holdt denne dataskaber op med at indsamle data?"
    ),
    "archiveInformationPacketType": _yes_or_no(
        "Is this the last delivery of data from the project?", "Er dette den sidste aflevering af data fra projektet?"
    ),
    "archiveType": _yes_or_no(
        "Is the delivery closed, and not a snapshot of data that will be delivered again? Ask the archive.",
        "Er afleveringen afsluttet og ikke et øjebliksbillede af data, der skal afleveres igen? Spørg arkivet.",
    ),
    "archiveApproval": Wording(
        "Which archive approves the package? Write SA for the Danish National Archives.",
        "Hvilket arkiv godkender afleveringspakken? Skriv SA for Rigsarkivet.",
    ),
    # The guide leaves the rest out, since research data nearly always has the same answer. They follow Figure 6.1.
    "containsDigitalDocuments": _usually(
        "false",
        "Are there documents besides the context documents?",
        "Er der andre dokumenter end kontekstdokumenterne?",
    ),
    "containsGeodata": _usually(
        "false", "Does the package hold geodata in GML files?", "Rummer pakken geodata i GML-filer?"
    ),
    "containsResearchData": _usually("true", "Does the package hold research data?", "Rummer pakken forskningsdata?"),
    "researchSIP": _usually("true", "Are the data delivered under Schedule 9?", "Afleveres data efter bilag 9?"),
    "documentsDisposal": _usually(
        "false", "Have documents been discarded systematically?", "Er der systematisk kasseret dokumenter?"
    ),
    "searchRelatedOtherRecords": _usually(
        "false",
        "Are the data needed to find cases or documents that are kept elsewhere?",
        "Er data nødvendige for at finde sager eller dokumenter, der ligger andetsteds?",
    ),
    "systemFileConcept": _usually("false", "Are documents gathered in cases?", "Er dokumenter samlet i sager?"),
    "multipleDataCollection": _usually(
        "false",
        "Are the data put together from several IT systems in a service-oriented architecture?",
        "Er data sat sammen fra flere it-systemer i en serviceorienteret arkitektur?",
    ),
    "documentPeriodStart": asking_for_a_date(
        "When is the oldest document from?", "Hvornår er det ældste dokument fra?"
    ),
    "documentPeriodEnd": asking_for_a_date("When is the newest document from?", "Hvornår er det nyeste dokument fra?"),
    "formVersion": Wording("Which version of FORM are the classes from?", "Hvilken version af FORM er klasserne fra?"),
    "classList": Wording("Which classes of FORM do the data belong to?", "Hvilke klasser i FORM hører data til?"),
    "formClass": Wording("What is the number of the class in FORM?", "Hvilket nummer har klassen i FORM?"),
    "formClassText": Wording("What is the class called in FORM?", "Hvad hedder klassen i FORM?"),
}
"""The question for each element that `archiveIndex.xml` can lack."""

DOCUMENT_QUESTIONS = {
    "document": Wording(
        "Which documents explain how the data came about? There must be at least one, such as a project description.",
        "Hvilke dokumenter forklarer, hvordan data er blevet til? Der skal være mindst ét, fx en projektbeskrivelse.",
    ),
    "documentID": Wording(
        "Which number has the document's folder in ContextDocumentation?",
        "Hvilket nummer har dokumentets mappe i ContextDocumentation?",
    ),
    "documentTitle": Wording("What is the document's title?", "Hvad er dokumentets titel?"),
    "documentDescription": Wording("What is the document about?", "Hvad handler dokumentet om?"),
    "documentDate": Wording("When is the document from?", "Hvornår er dokumentet fra?"),
    "authorName": Wording("Who wrote the document?", "Hvem har skrevet dokumentet?"),
    "authorInstitution": Wording("Which institution is the author from?", "Hvilken institution er forfatteren fra?"),
    "documentCategory": Wording(
        "What kind of document is it? researchProjectDescription (describes the project), researchQuestionnaire (a "
        "questionnaire or an interview guide), researchProtocol (a protocol or a report on the method), "
        "researchPublication (a publication), archivalProvisions (the archive's terms for the delivery) or "
        "researchInformationOther (anything else).",
        "Hvilken slags dokument er det? researchProjectDescription (beskriver projektet), researchQuestionnaire (et "
        "spørgeskema eller en interviewguide), researchProtocol (en protokol eller metoderapport), researchPublication "
        "(en publikation), archivalProvisions (arkivets afleveringsbestemmelse) eller "
        "researchInformationOther (alt andet).",
    ),
    "informationOther": _yes_or_no(
        "Does the document fit no other category?", "Falder dokumentet uden for de andre kategorier?"
    ),
}
"""The question for each element that `contextDocumentationIndex.xml` can lack, or leave empty."""

_ON_OPTIONAL_ELEMENTS = {
    "archiveInformationPackageIDPrevious": Wording(
        "Which IDs have earlier deliveries from the project?", "Hvilke ID'er har tidligere afleveringer fra projektet?"
    ),
    "archiveTypeClosedFiles": Wording(
        "Does the delivery hold only closed cases?", "Rummer afleveringen kun afsluttede sager?"
    ),
    "alternativeName": Wording("Which other titles has the project?", "Hvilke andre titler har projektet?"),
    "sourceName": Wording("Which IT systems have supplied data?", "Hvilke it-systemer har leveret data?"),
    "userName": Wording("Which IT systems have used the data?", "Hvilke it-systemer har brugt data?"),
    "predecessorName": Wording("Which systems came before this one?", "Hvilke systemer gik forud for dette?"),
    "form": Wording("Where do the data belong in FORM?", "Hvor hører data til i FORM?"),
    "relatedRecordsName": Wording(
        "Which other records are the data needed to search?", "Hvilke andre arkivalier er data søgemiddel til?"
    ),
    "archiveRestrictions": Wording(
        "Which further terms hold for access to the data?", "Hvilke yderligere vilkår gælder for adgang til data?"
    ),
}


def plain_question(element: str) -> Wording | None:
    """The question on an element of `archiveIndex.xml`, for a page, where a flag is answered with yes or no."""
    question = ARCHIVE_QUESTIONS.get(element) or _ON_OPTIONAL_ELEMENTS.get(element)
    if question is None:
        return None
    en = question.en.removesuffix(f" {_TRUE_OR_FALSE.en}").replace(" true.", " yes.").replace(" false.", " no.")
    da = question.da.removesuffix(f" {_TRUE_OR_FALSE.da}").replace(" true.", " ja.").replace(" false.", " nej.")
    return Wording(en, da)
