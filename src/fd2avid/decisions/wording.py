"""The Danish sentences in which an AVID says what was decided. They are part of its bytes, and are kept for good."""

from fd2avid.model import remarks
from fd2avid.model.decision import Action, DateOrder, Effect
from fd2avid.model.remarks import quoted

_FIRST_IN_A_DATE = {DateOrder.DAY_FIRST: "dagen", DateOrder.MONTH_FIRST: "måneden"}
_MARKS = {
    ",": "Komma er læst som decimaltegn og punktum som tusindtalsskilletegn",
    ".": "Punktum er læst som decimaltegn og komma som tusindtalsskilletegn",
}


def remark_on(effect: Effect) -> str:
    """What the description of a column or a table gets."""
    return remarks.remark(_sentence(effect), effect.ruling.decision.reason)


def comment_on(element: str, declared: str) -> str:
    """The XML comment on an element of `archiveIndex.xml`. That file may be published at once, so it has no reason."""
    before = f"I afleveringen stod {quoted(declared)}" if declared else "I afleveringen var det ikke udfyldt"
    text = f" {remarks.HEADING} Arkivet har fastsat elementet {element}. {before}. "
    text = text.replace("<![CDATA[", "<U+003C>![CDATA[")  # 5.D.2: a search of the file's text must find none.
    return text.replace("--", "-<U+002D>")  # A comment cannot hold two hyphens in a row.


def _sentence(effect: Effect) -> str:
    decision = effect.ruling.decision
    declared = effect.ruling.declared
    values = _counted(effect.values, "værdi", "værdier")
    rows = _counted(effect.values, "række", "rækker")
    match decision.action:
        case Action.DATES:
            return f"Datoer med året sidst er læst med {_FIRST_IN_A_DATE[DateOrder(decision.text)]} først ({values})."
        case Action.DECIMAL_MARK:
            codes = f" og {_counted(effect.codes, 'kode', 'koder')}" if effect.codes else ""
            return f"{_MARKS[decision.text]} ({values}{codes})."
        case Action.NOTATION:
            return f"Notationen er sat til {quoted(decision.text)}, {_where_it_said(declared)} ({values})."
        case Action.DESCRIPTION:
            return f"Beskrivelsen er arkivets, {_where_it_said(declared)}."
        case Action.REPLACE:
            return f"{remarks.REPLACED} {_replacements(effect)} (i alt {values})."
        case Action.KEY if decision.names:
            return f"Nøglen er sat til {quoted(' '.join(decision.names))}, {_where_it_said(declared)} ({rows})."
        case Action.KEY:
            return f"Nøglen er ophævet, {_where_it_said(declared)} ({rows})."
        case Action.HEADER:
            fields = quoted(";".join(decision.names))
            return f"Datafilen havde ingen overskriftslinje, og felterne er læst som {fields} ({rows})."
        case Action.ACCEPT | Action.ARCHIVE:
            raise ValueError(f"{decision.action} leaves no remark in a description")


def _where_it_said(declared: str) -> str:
    return f"hvor afleveringen angav {quoted(declared)}" if declared else "hvor afleveringen ingen angav"


def _replacements(effect: Effect) -> str:
    parts = []
    for old, count in effect.replaced.items():
        new = effect.ruling.decision.replacements[old]
        parts.append(f"{quoted(old)} blev til {quoted(new) if new else 'NULL'} {_counted(count, 'gang', 'gange')}")
    return ", ".join(parts)


def _counted(count: int, one: str, several: str) -> str:
    return f"{count} {one if count == 1 else several}"
