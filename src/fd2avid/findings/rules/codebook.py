"""The codebook."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic(__doc__)

LEFT_OUT_OF_FIGURES = _topic.warning(
    "left-out-of-figures",
    "5.B.1",
    "Some values are not of the variable's type. The codebook counts them apart, and leaves them out of its other "
    "figures; run 'validate' on the AVID.",
    "Nogle værdier er ikke af variablens type. Kodebogen tæller dem for sig og udelader dem af de øvrige tal; kør "
    "'validate' på arkiveringsversionen.",
)
