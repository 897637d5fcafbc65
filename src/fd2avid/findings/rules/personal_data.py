"""Personal data."""

from fd2avid.findings.rules.rule import Topic
from fd2avid.findings.wording import Wording

_topic = Topic("Personal data", "Personoplysninger")

UNDECLARED_CPR_NUMBERS = _topic.warning(
    "undeclared-cpr-numbers",
    "6.A.1",
    "The values look like CPR numbers, but archiveIndex.xml says that the data has none. Access to the data depends "
    "on this. If they are CPR numbers, cprNum must be true.",
    "Værdierne ligner CPR-numre, men archiveIndex.xml angiver, at data ikke indeholder nogen. Adgangen til data "
    "afhænger af det. Hvis det er CPR-numre, skal cprNum være true.",
    title=Wording("CPR numbers that have not been reported", "CPR-numre, som der ikke er oplyst om"),
)
