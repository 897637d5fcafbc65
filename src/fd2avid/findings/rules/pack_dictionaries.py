"""Rules on the dictionary of a data set."""

from fd2avid.findings.rules.rule import Topic

_topic = Topic("Packing: dictionaries", "Pakning: kodebøger")
