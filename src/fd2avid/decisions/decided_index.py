"""The two index files as decided: `archiveIndex.xml` with new elements, and the list of context documents."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from lxml import etree

from fd2avid.decisions.action import Decision, Effect, StatedIds
from fd2avid.decisions.decisions import Decisions
from fd2avid.findings.collector import Findings
from fd2avid.model import remarks
from fd2avid.model.decision import NewElement, in_words
from fd2avid.order import index_files, xmlfiles
from fd2avid.order.archive_index import ELEMENTS, ID
from fd2avid.order.characters import trim
from fd2avid.order.context_index import DocumentEntry, as_element
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import Element, children, local_name

_INDENT = "  "
_Change = tuple[Effect, Sequence[NewElement]]
"""An effect on one of the archive index's elements, and what is to stand in that element's place."""


class DecidedId(NamedTuple):
    """The package's ID as a decision has settled it."""

    package_id: str
    effect: Effect


def with_decided_elements(
    index: IndexFile, decisions: Decisions, findings: Findings
) -> tuple[IndexFile, list[Decision]]:
    """The index as decided, and those of `decisions` that change it. Each change gets its comment and its note.

    The index's `root` is changed in place, so that later findings still name the lines of the file that was received.
    """
    changes: list[_Change] = []
    for decision in decisions.in_order:
        for name, new_elements in decision.archive_elements().items():
            old_elements = tuple(map(_as_written, children(index.root, name)))
            if old_elements != new_elements:
                changes.append((Effect(decision, element=name, declared=in_words(old_elements)), new_elements))
    return _with_changes(index, changes, findings), [effect.decision for effect, _ in changes]


def decided_id(
    index: IndexFile, serial_number: str | None, decisions: Decisions, findings: Findings
) -> DecidedId | None:
    """The ID that a decision has settled on, given the number in the name of the package's folder."""
    stated = StatedIds(xmlfiles.text(index.root, ID), serial_number)
    for decision in decisions.in_order:
        report = partial(findings.add, file=decisions.file, line=decision.line)
        if package_id := decision.package_id(stated, report):
            return DecidedId(package_id, Effect(decision, element=ID, before=stated))
    return None


def with_id(index: IndexFile, settled: DecidedId, findings: Findings) -> IndexFile:
    """The archive index with this ID. It gets its comment and its note even if it is the folder that was wrong."""
    return _with_changes(index, [(settled.effect, [NewElement(ID, settled.package_id)])], findings)


def with_decided_documents(index: IndexFile, added: Sequence[DocumentEntry], effects: Sequence[Effect]) -> bytes:
    """The valid list of context documents, with the `added` ones, and a remark on the document of each effect."""
    root = xmlfiles.parse(index.data, index.path, keep_comments=True)
    for entry in added:
        root.append(_build(as_element(entry), root))
        _put_on_a_line_of_its_own(root[-1])
    # A comment may cut an ID in two, so the IDs are those of the index that was read without comments.
    ids = [xmlfiles.text(document, "documentID") for document in children(index.root, "document")]
    ids += [str(entry.id) for entry in added]
    documents = dict(zip(ids, children(root, "document"), strict=True))
    for effect in effects:
        _add_remark(documents[effect.element], effect.remark_with_reason())
    return index_files.as_bytes(root)


def add_note(effect: Effect, file: str, findings: Findings) -> None:
    """Add the note on a change to an index file or a document."""
    rule, details = effect.note()
    findings.add(rule, file, **details, reason=effect.decision.reason)


def _with_changes(index: IndexFile, changes: Sequence[_Change], findings: Findings) -> IndexFile:
    """The archive index with the new elements, and a comment and a note for each change."""
    if not changes:
        return index
    with_comments = xmlfiles.parse(index.data, index.path, keep_comments=True)
    for effect, new_elements in changes:
        _set(index.root, effect.element, new_elements, comment=None)
        _set(with_comments, effect.element, new_elements, comment=_comment_on(effect))
        add_note(effect, index.path, findings)
    return index._replace(data=index_files.as_bytes(with_comments))


def _add_remark(document: Element, remark: str) -> None:
    """Put a remark at the end of the document's description, or make it the description."""
    for description in children(document, "documentDescription"):
        description.text = "".join(description.xpath("text()")).rstrip() + remark
        for comment in description:
            comment.tail = None
        return
    [title] = children(document, "documentTitle")
    description = _build(NewElement("documentDescription", remark.lstrip(" –")), document)
    description.tail = title.tail
    title.addnext(description)


def _as_written(element: Element) -> NewElement:
    return NewElement(local_name(element), trim(element.text or ""), tuple(map(_as_written, element)))


def _comment_on(effect: Effect) -> str:
    """The remark as an XML comment. The index may be published at once, so the comment leaves the reason out."""
    text = f" {remarks.HEADING} {effect.decision.remark(effect)} "
    text = text.replace("<![CDATA[", "<U+003C>![CDATA[")  # 5.D.2: a search of the file's text must find none.
    return text.replace("--", "-<U+002D>")  # A comment cannot hold two hyphens in a row.


def _set(root: Element, name: str, new_elements: Sequence[NewElement], comment: str | None) -> None:
    """Put the comment and the new elements where Figure 6.1 has `name`, in place of all that have that name."""
    old_elements = children(root, name)
    place = _place_for(name, root)
    nodes: list[Element] = [etree.Comment(comment)] if comment else []
    nodes += [_build(new, root) for new in new_elements]
    for number, node in enumerate(nodes, place):
        root.insert(number, node)
        _put_on_a_line_of_its_own(node)
    for old in old_elements:
        _remove(old, root)


def _remove(element: Element, root: Element) -> None:
    """Remove an element and the white space before it, but keep the text after it, which lxml would take along."""
    previous = element.getprevious()
    if previous is None:
        root.text = (root.text or "").rstrip() + (element.tail or "")
    else:
        previous.tail = (previous.tail or "").rstrip() + (element.tail or "")
    root.remove(element)


def _place_for(name: str, root: Element) -> int:
    """Where an element goes: after the last one that must come before it, and after any comments on it."""
    names = list(ELEMENTS)
    earlier_names = names[: names.index(name)]
    places_after = [place for place, child in enumerate(root, 1) if local_name(child) in earlier_names]
    place = max(places_after, default=0)
    next_element = next((child for child in root[place:] if isinstance(child.tag, str)), None)
    return root.index(next_element) if next_element is not None and local_name(next_element) == name else place


def _build(new: NewElement, root: Element, depth: int = 1) -> Element:
    element = etree.Element(etree.QName(etree.QName(root).namespace, new.name), nsmap=root.nsmap)
    element.text = new.text
    element.extend(_build(child, root, depth + 1) for child in new.children)
    etree.indent(element, _INDENT, level=depth)
    return element


def _put_on_a_line_of_its_own(node: Element) -> None:
    previous = node.getprevious()
    if previous is not None:
        node.tail = previous.tail
        previous.tail = f"\n{_INDENT}"
