"""All that is wrong with an element's children. A validator stops at the first that it does not expect.

What is called a *declaration* or a *group* here is one of xmlschema's own objects.
"""

import difflib
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from fd2avid.findings.wording import Wording
from fd2avid.order.xmlfiles import Element, local_name

MISSING_ELEMENT = Wording("The element {name} is missing.", "Elementet {name} mangler.")
_UNKNOWN = Wording("There can be no element {name} here.", "Der kan ikke være et element {name} her.")
_MISSPELT = Wording("The element {name} should probably be {other}.", "Elementet {name} skal formentlig være {other}.")
_MISPLACED = Wording(
    "The element {name} is repeated or out of order. What can come here: {other}.",
    "Elementet {name} er gentaget eller står forkert. Her kan der stå: {other}.",
)
_MISPLACED_AT_THE_END = Wording(
    "The element {name} is repeated or out of order. Nothing more can come here.",
    "Elementet {name} er gentaget eller står forkert. Her kan der ikke stå mere.",
)


class Fault(NamedTuple):
    line: int | None
    reason: Wording


def faults_among_children(parent: Element, error: Any) -> list[Fault]:
    """Each child that is missing or unknown. If none is, the one that xmlschema's `error` found out of place."""
    group = error.validator
    declared = [declaration.name for declaration in group.iter_elements()]
    counts = Counter(child.tag for child in parent)
    missing = list(dict.fromkeys(_missing(group, counts)))
    faults = []
    for child in parent:
        if child.tag not in declared:
            faults.append(Fault(child.sourceline, _reason_on_unknown(child, declared, counts, missing)))
    for tag in missing:
        faults.append(Fault(_line_for(tag, parent, declared), MISSING_ELEMENT.filled(name=_local(tag))))
    return faults or [_out_of_place(parent, error)]


def _missing(group: Any, counts: Counter[Any]) -> Iterator[str]:
    """A group that may be left out is needed in full once it is begun, and one that repeats in full each time."""
    if group.model == "choice":
        return
    singles = [part for part in group if not _is_group(part) and part.max_occurs == 1]
    rounds = max((counts[part.name] for part in singles), default=0) if group.max_occurs != 1 else 0
    is_begun = any(counts[declaration.name] for declaration in group.iter_elements())
    if not (group.min_occurs or is_begun):
        return
    for part in group:
        if _is_group(part):
            yield from _missing(part, counts)
        elif part.name and counts[part.name] < part.min_occurs * max(rounds, 1):
            yield part.name


def _is_group(part: Any) -> bool:
    return hasattr(part, "model")


def _reason_on_unknown(child: Element, declared: list[str], counts: Counter[Any], missing: list[str]) -> Wording:
    """An element that is only misspelt is taken out of `missing`, so that it is one fault."""
    name = local_name(child)
    unused = {_local(tag).lower(): tag for tag in declared if tag and (tag in missing or not counts[tag])}
    for nearest in difflib.get_close_matches(name.lower(), unused, n=1, cutoff=0.8):
        tag = unused[nearest]
        if tag in missing:
            missing.remove(tag)
        differs_in_namespace = name == _local(tag)
        meant = tag if differs_in_namespace else _local(tag)
        return _MISSPELT.filled(name=name, other=meant)
    return _UNKNOWN.filled(name=name)


def _line_for(tag: str, parent: Element, declared: list[str]) -> int | None:
    """Where the missing element belongs: before the first child that must come after it."""
    later = declared[declared.index(tag) + 1 :]
    following = next((child for child in parent if child.tag in later), parent)
    return following.sourceline


def _out_of_place(parent: Element, error: Any) -> Fault:
    expected = [str(declaration.local_name) for declaration in error.expected or ()]
    child = error.invalid_child
    if child is None:
        return Fault(parent.sourceline, MISSING_ELEMENT.filled(name=" / ".join(expected)))
    if not expected:
        return Fault(child.sourceline, _MISPLACED_AT_THE_END.filled(name=local_name(child)))
    return Fault(child.sourceline, _MISPLACED.filled(name=local_name(child), other=", ".join(expected)))


def _local(tag: str) -> str:
    _, _, name = tag.rpartition("}")
    return name
