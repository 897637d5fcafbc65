"""Schemas, media and verification."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Schemas, media and verification", "Skemaer, medier og verifikation")

STAND_IN_SCHEMAS = _topic.warning(
    "stand-in-schemas",
    "4.F.3",
    "Schemas/standard holds stand-ins, which the archive will not accept. Import the official set once with "
    "'fd2avid schemas import SOURCE', from the archive's Schemas.zip or any accepted AVID, and convert again.",
    "Schemas/standard indeholder erstatningsskemaer, som arkivet ikke godtager. Importér de officielle én gang "
    "med 'fd2avid schemas import KILDE' fra arkivets Schemas.zip eller en godkendt arkiveringsversion, og "
    "konvertér igen.",
    title=Wording("The official schemas are missing", "De officielle skemaer mangler"),
)
UNKNOWN_SCHEMA = _topic.warning(
    "unknown-schema",
    "4.F.3",
    "{name} has the MD5 {md5}, which is not that of the official schema known here. Make sure that it is the "
    "archive's own, unchanged.",
    "{name} har MD5-summen {md5}, som ikke svarer til det kendte officielle skema. Kontrollér, at det er arkivets eget "
    "og uændret.",
    title=Wording("A schema is not the known official one", "Et skema er ikke det kendte officielle"),
)
INVALID_RESULT = _topic.error(
    "invalid-result",
    "4.C.1.d",
    "The index file that conversion made breaks its schema at {where}: {reason} Nothing is delivered. Check the "
    "schemas in use, and otherwise report this as a fault in fd2avid.",
    "Den indeksfil, konverteringen dannede, overholder ikke sit skema ved {where}: {reason} Intet er skrevet. "
    "Kontrollér de anvendte skemaer, og meld ellers dette som en fejl i fd2avid.",
    title=Wording("A new index file breaks its schema", "En dannet indeksfil følger ikke sit skema"),
)
FITS_NO_MEDIUM = _topic.error(
    "fits-no-medium",
    "4.B.5",
    "This takes {size} bytes and cannot be split, but a medium holds {limit}. Use a larger --medium-size.",
    "Dette fylder {size} byte og kan ikke deles, men et medie rummer {limit}. Brug en større --medium-size.",
    title=Wording("Too large for one medium", "For stort til ét medie"),
)
VERIFICATION_FAILED = _topic.error(
    "verification-failed",
    "9.A.2",
    "A second reading gives '{value}' where the AVID has '{value_written}'. Nothing is delivered. Report this as "
    "a fault in fd2avid.",
    "En ny læsning giver '{value}', hvor arkiveringsversionen har '{value_written}'. Intet er skrevet. Meld dette "
    "som en fejl i fd2avid.",
    title=Wording("A second reading gives another value", "En ny læsning giver en anden værdi"),
)
UNUSABLE_SCHEMA = _topic.error(
    "unusable-schema",
    "4.F.2",
    "The file cannot be used as a schema: {reason}. Replace it with the right one.",
    "Filen kan ikke bruges som skema: {reason}. Erstat den med den rigtige.",
    title=Wording("A schema cannot be used", "Et skema kan ikke bruges"),
)
