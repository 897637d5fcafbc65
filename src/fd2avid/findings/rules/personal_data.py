"""Personal data."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic("Personal data", "Personoplysninger")

UNDECLARED_CPR_NUMBERS = _topic.warning(
    "undeclared-cpr-numbers",
    "6.A.1",
    "The values look like CPR numbers, but archiveIndex.xml says that the data has none. Access to the data depends "
    "on this. If they are CPR numbers, cprNum must be true.",
    "Værdierne ligner CPR-numre, men archiveIndex.xml siger, at data ikke har nogen. Adgangen til data afhænger af "
    "det. Hvis det er CPR-numre, skal cprNum være true.",
)
