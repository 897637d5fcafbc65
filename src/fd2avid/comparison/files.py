"""Files by their bytes, and the depositor's index files by their content."""

import re
from collections import Counter
from itertools import zip_longest

from fd2avid.avid.media import composed
from fd2avid.avid.package import Avid
from fd2avid.comparison.differences import Differences, Location, Pair, mismatch
from fd2avid.comparison.sides import Side
from fd2avid.findings import rules
from fd2avid.order.xmlfiles import Element, local_name

_OF_THE_TABLES_OR_WITHOUT_MEANING = re.compile(
    r"""
      Schemas/standard/.*
    | Indices/(file|table|research)Index\.xml
    | Tables/(?P<folder>table[0-9]+)/(?P=folder)\.(xml|xsd|XML|XSD)
    """,
    re.VERBOSE,
)
_INDEX_FILE = re.compile(r"Indices/\w+Index\.xml")
_LATER_MEDIUM = re.compile(r"^\.\./[^/]+/")  # ../AVID.SA.18999.2/
_SAME_BOOLEAN = ({"true", "1"}, {"false", "0"})


def compare_bytes(expected: Side, actual: Side, differences: Differences) -> None:
    """Compare every file byte for byte."""
    for paths in differences.pair_up("file", _all_files(expected.avid), _all_files(actual.avid)):
        if not same_bytes(expected.avid, paths.expected, actual.avid, paths.actual):
            _add_checksums(expected, actual, paths, differences)


def compare_other_files(expected: Side, actual: Side, differences: Differences) -> None:
    """Compare documents, local schemas and the index files that are not about tables, whichever medium they are on."""
    for paths in differences.pair_up("file", _other_files(expected.avid), _other_files(actual.avid)):
        if same_bytes(expected.avid, paths.expected, actual.avid, paths.actual):
            continue
        if _INDEX_FILE.fullmatch(paths.name):
            _compare_index_file(expected, actual, paths, differences)
        else:
            _add_checksums(expected, actual, paths, differences)


def same_bytes(expected: Avid, expected_path: str, actual: Avid, actual_path: str) -> bool:
    if expected.source.listing[expected_path].size != actual.source.listing[actual_path].size:
        return False
    chunks = zip_longest(expected.source.chunks(expected_path), actual.source.chunks(actual_path))
    return all(expected_chunk == actual_chunk for expected_chunk, actual_chunk in chunks)


def _all_files(avid: Avid) -> dict[str, str]:
    """The path of each file, under that same path."""
    return {composed(entry.path): entry.path for entry in avid.source.files()}


def _other_files(avid: Avid) -> dict[str, str]:
    """The path of each file, under its path within its medium."""
    paths = {}
    for entry in avid.source.files():
        within_medium = _LATER_MEDIUM.sub("", entry.path)
        if not _OF_THE_TABLES_OR_WITHOUT_MEANING.fullmatch(within_medium):
            paths[within_medium] = entry.path
    return paths


def _add_checksums(expected: Side, actual: Side, paths: Pair[str], differences: Differences) -> None:
    checksums = mismatch(expected.avid.md5(paths.expected), actual.avid.md5(paths.actual))
    differences.add(rules.BYTES_DIFFER, Location(file=paths.actual), [checksums])


def _compare_index_file(expected: Side, actual: Side, paths: Pair[str], differences: Differences) -> None:
    expected_root = expected.parse(paths.expected)
    actual_root = actual.parse(paths.actual)
    if expected_root is None or actual_root is None:
        return
    expected_texts = _innermost_texts(expected_root)
    actual_texts = _innermost_texts(actual_root)
    for element_path in expected_texts | actual_texts:
        expected_text = expected_texts.get(element_path)
        actual_text = actual_texts.get(element_path)
        if {expected_text, actual_text} not in _SAME_BOOLEAN:
            differences.compare_property(element_path, expected_text, actual_text, Location(file=paths.name))


def _innermost_texts(element: Element, parent_path: str = "") -> dict[str, str]:
    """The text of each element that has no children, by a path such as `document[documentID=2]/authorName[2]`."""
    texts: dict[str, str] = {}
    uses: Counter[str] = Counter()
    for child in element:
        step = _step(child)
        uses[step] += 1
        if uses[step] > 1:
            step += f"[{uses[step]}]"
        if len(child):
            texts.update(_innermost_texts(child, f"{parent_path}{step}/"))
        else:
            texts[parent_path + step] = (child.text or "").strip()
    return texts


def _step(element: Element) -> str:
    """The element's name in a path. A document goes by its ID, which is its first child, and not by its position."""
    name = local_name(element)
    if name in ("document", "doc") and len(element):
        document_id = element[0]
        return f"{name}[{local_name(document_id)}={document_id.text}]"
    return name
