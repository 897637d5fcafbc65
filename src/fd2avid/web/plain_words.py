"""What is otherwise said in TOML, for someone who answers in fields: an answer, and the remedies of `pack`."""

import re

from fd2avid.findings import rules
from fd2avid.findings.finding import Finding, RewordedFinding, wording_of
from fd2avid.findings.wording import Language, Wording

_END_OF_A_SENTENCE = re.compile(r"(?<=[.?!]) (?=[A-ZÆØÅ])")
_SPEAKS_OF_TOML = re.compile(r"(?i:study file|studiefil)|\[\[|\b[a-z_]+ = |'(?:notations|dates|replace|labels)'")
_WRITE_ACCEPT = re.compile(
    r"(?:write this at the top of the study file|skriv dette øverst i studiefilen): accept = \S+"
)
_TICK_ACCEPT = Wording(
    "tick it among the warnings to accept, under Pack.", "sæt kryds ved det under Pak, hvor advarsler accepteres."
)

_ROWS = Wording(
    "If that is wrong, give the rows' numbers on the data set's page, under ‘Where in the file are the parts?’.",
    "Er det forkert, så angiv rækkernes numre på datasættets side under »Hvor i filen står de enkelte dele?«.",
)
_ENCODING = Wording(
    "If æ, ø and å look wrong in the first rows, give the code page under ‘How the file is read’.",
    "Ser æ, ø og å forkerte ud i de første rækker, så angiv tegnsættet under »Sådan læses filen«.",
)
_HOW_IT_IS_READ = Wording("Choose it under ‘How the file is read’.", "Vælg under »Sådan læses filen«.")
_LABELS = Wording(
    "If they are codes, explain them under ‘What the codes mean’.",
    "Er de koder, så forklar dem under »Hvad koderne betyder«.",
)
_KEY = Wording(
    "Correct the rows in your file, or choose other key variables on the data set's page, or none.",
    "Ret rækkerne i din fil, eller vælg andre nøglevariable på datasættets side, eller slet ingen.",
)
_REFERENCE = Wording(
    "Correct your file, or the reference on the data set's page.", "Ret din fil eller referencen på datasættets side."
)
_TYPE = Wording(
    "Choose another type, or click the variable's name to say how its values are read or replaced.",
    "Vælg en anden datatype, eller klik på variablens navn for at angive, hvordan værdierne læses eller erstattes.",
)
_REMEDIES = {
    **dict.fromkeys((rules.SOURCE_WITHOUT_HEADER, rules.TITLE_LEFT_OUT, rules.HEADER_AS_RECORD), _ROWS),
    **dict.fromkeys((rules.TOTAL_AS_RECORD, rules.MANY_ROWS_AFTER_THE_LAST), _ROWS),
    **dict.fromkeys((rules.SOURCE_ENCODING_GUESSED, rules.SOURCE_ENCODING_WRONG, rules.CUT_LETTER_LEFT_OUT), _ENCODING),
    **dict.fromkeys((rules.SHEET_NOT_CHOSEN, rules.DATA_FRAME_NOT_CHOSEN), _HOW_IT_IS_READ),
    **dict.fromkeys((rules.CODE_WITHOUT_LABEL, rules.VALUES_WITHOUT_LABEL), _LABELS),
    **dict.fromkeys((rules.REPEATED_KEY, rules.MISSING_KEY), _KEY),
    **dict.fromkeys((rules.REFERENCE_WITH_ORPHANS, rules.REFERENCE_TO_NON_KEY, rules.REFERENCE_TURNED), _REFERENCE),
    **dict.fromkeys((rules.NOTATION_DOES_NOT_FIT, rules.SPELLING_DOES_NOT_FIT, rules.CHOICES_AS_DECIMALS), _TYPE),
    rules.REFERENCE_TYPES_DIFFER: Wording("Give them the same type.", "Giv dem samme datatype."),
    rules.CODE_DOES_NOT_FIT: Wording(
        "Remove the code, or choose the type Text.", "Fjern koden, eller vælg datatypen Tekst."
    ),
    rules.FORMAT_NOT_IN_CATALOG: Wording(
        "If it is your own format, choose its catalog under ‘How the file is read’.",
        "Er det dit eget format, så vælg dets katalog under »Sådan læses filen«.",
    ),
    rules.DOCUMENT_WITHOUT_FILE: Wording("Choose its file.", "Vælg dokumentets fil."),
    rules.UNDECLARED_CPR_NUMBERS: Wording(
        "If they are, answer yes to the archive's question on CPR numbers, since access to the data depends on it.",
        "Er de det, så svar ja til arkivets spørgsmål om CPR-numre, da adgangen til data afhænger af det.",
    ),
}
_BY_NAME = {rule.name: remedy for rule, remedy in _REMEDIES.items()}
ON_THE_DATA_SET = {rule.name for rule, remedy in _REMEDIES.items() if remedy in (_KEY, _REFERENCE, _ROWS)}
"""The rules that are mended on the data set's page, although their findings may name a variable."""


def answer_in_words(answer: object) -> Wording:
    """A value of a decisions file or a study file, without TOML's signs."""
    return Wording(_spelt(answer, "en"), _spelt(answer, "da"))


def _spelt(answer: object, language: Language) -> str:
    if answer in (None, "", []):
        return Wording("(nothing)", "(intet)").text(language)
    if isinstance(answer, dict):
        return "; ".join(f"{key} → {_spelt(item, language)}" for key, item in answer.items())
    if isinstance(answer, list):
        return ", ".join(_spelt(item, language) for item in answer)
    if isinstance(answer, bool):
        return (Wording("yes", "ja") if answer else Wording("no", "nej")).text(language)
    return str(answer)


def in_plain_words(finding: Finding) -> Finding:
    """The finding, with its rule's remedy in the place of the sentences that say what to write in the study file."""
    remedy = _BY_NAME.get(finding.rule, Wording("", ""))
    wording = Wording(*map(_plain_text, wording_of(finding), remedy, _TICK_ACCEPT))
    if wording == wording_of(finding):
        return finding
    own = {name: value for name, value in vars(finding).items() if name != "wording"}
    return RewordedFinding(**own, wording=wording)


def _plain_text(text: str, remedy: str, tick_accept: str) -> str:
    """The first sentence says what is wrong, and so it always stays."""
    first, *others = _END_OF_A_SENTENCE.split(_WRITE_ACCEPT.sub(tick_accept, text))
    plain = [remedy if remedy and _SPEAKS_OF_TOML.search(sentence) else sentence for sentence in others]
    return " ".join([first, *dict.fromkeys(plain)])
