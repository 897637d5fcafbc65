"""Files by their bytes, and the depositor's index files by their content."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest

from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.results import Mismatch
from fd2avid.order import xmlfiles
from fd2avid.order.xmlfiles import Element, local_name
from fd2avid.verbs.compare.differences import Differences, Side

_COMPARED_ELSEWHERE = re.compile(
    r"Schemas/standard/.*|Indices/(file|table|research)Index\.xml|Tables/(table[0-9]+)/\2\.(xml|xsd|XML|XSD)"
)


def same_bytes(first: Avid, path: str, second: Avid, other: str) -> bool:
    if first.source.listing[path].size != second.source.listing[other].size:
        return False
    return all(a == b for a, b in zip_longest(first.source.chunks(path), second.source.chunks(other)))


def compare_bytes(expected: Side, actual: Side, found: Differences) -> None:
    files = ({entry.path: entry.path for entry in side.avid.source.files()} for side in (expected, actual))
    for path, _, _ in found.paired("file", *files):
        if not same_bytes(expected.avid, path, actual.avid, path):
            _bytes_differ(expected, path, actual, path, found)


def compare_other_files(expected: Side, actual: Side, found: Differences) -> None:
    """Documents, local schemas and the other index files, whichever medium they are on."""
    for name, path, other in found.paired("file", *(dict(_other_files(side.avid)) for side in (expected, actual))):
        if same_bytes(expected.avid, path, actual.avid, other):
            continue
        if not re.fullmatch(r"Indices/\w+Index\.xml", name):
            _bytes_differ(expected, path, actual, other, found)
            continue
        contents = []
        for side in (expected, actual):
            with side.reading():
                contents.append(dict(_content(xmlfiles.parse(side.avid.source.read(name), name), "")))
        for place in {**contents[0], **contents[1]} if len(contents) == 2 else ():
            own, match = contents[0].get(place), contents[1].get(place)
            if {own, match} not in ({"true", "1"}, {"false", "0"}):
                found.of_property(place, own, match, file=name)


def _bytes_differ(expected: Side, path: str, actual: Side, other: str, found: Differences) -> None:
    found.add(rules.BYTES_DIFFER, [Mismatch(None, None, expected.avid.md5(path), actual.avid.md5(other))], file=other)


def _other_files(avid: Avid) -> Iterator[tuple[str, str]]:
    for entry in avid.source.files():
        name = re.sub(r"^\.\./[^/]+/", "", entry.path)
        if not _COMPARED_ELSEWHERE.fullmatch(name):
            yield name, entry.path


def _content(element: Element, path: str) -> Iterator[tuple[str, str]]:
    """The text of every innermost element, by its path. A document goes by its ID."""
    seen: Counter[str] = Counter()
    for child in element:
        name = local_name(child)
        if name in ("document", "doc") and len(child):
            name += f"[{local_name(child[0])}={child[0].text}]"
        seen[name] += 1
        place = f"{path}{name}" + (f"[{seen[name]}]" if seen[name] > 1 else "")
        yield from _content(child, f"{place}/") if len(child) else [(place, (child.text or "").strip())]
