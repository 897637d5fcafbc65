"""`archiveIndex.xml` (6.A) and `contextDocumentationIndex.xml` (4.C.4).

Each is either the caseworker's own file, which is read and copied, or is written from the study file's answers.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lxml import etree

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import RewordedFinding, wording_of
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.wording import Wording
from fd2avid.model import limits
from fd2avid.model.arguments import NamedFile
from fd2avid.model.decision import NewElement
from fd2avid.order import decoding, index_files, xmlfiles
from fd2avid.order.context_index import as_element
from fd2avid.order.index_files import IndexFile
from fd2avid.order.schemas import schemas_in_use
from fd2avid.order.xmlfiles import INDEX_NAMESPACE, XSI, Element
from fd2avid.packing.study.study_file import GivenIndex, IndexKind, StudyFile
from fd2avid.storage.sink import Sink
from fd2avid.storage.system import open_to_read

ROOTS: dict[IndexKind, str] = {"archive": "archiveIndex", "documents": "contextDocumentationIndex"}
"""The root element of each index file, which is also the name of the file and of its schema."""

_HEAD_BYTES = 2**16
# Comments are matched only to pass over them, since they may mention a tag.
_START_TAG_OR_A_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)|<(?:[\w.-]+:)?(?P<name>[\w.-]+)", re.DOTALL)
_REASONS = {
    rules.MALFORMED_XML: Wording("It is not well-formed XML: {value}.", "Den er ikke velformet XML: {value}."),
    rules.DOCTYPE: Wording("It has a DOCTYPE.", "Den har en DOCTYPE."),
}
_NOT_DECODED = Wording(
    "It is not in UTF-8, nor in another encoding that can be told.",
    "Den er hverken i UTF-8 eller i et andet tegnsæt, der kan bestemmes.",
)
_TOO_LARGE = Wording("It is too large.", "Den er for stor.")
_COPY_CHANGED = Wording(
    "The package's copy is changed in that way. The caseworker's own file is not.",
    "Pakkens kopi er ændret på den måde. Sagsbehandlerens egen fil er uændret.",
)
_IDS_WITH_GAPS = Wording(
    "the documents' IDs are not 1, 2, 3 without gaps", "dokumenternes ID'er er ikke 1, 2, 3 uden huller"
)
_NOT_INDENTED = Wording(
    "ASTA finds a document only if <document> is followed by white space and then <documentID>",
    "ASTA finder kun et dokument, hvis <document> følges af blanktegn og derefter <documentID>",
)


class ListedDocument(NamedTuple):
    """A document that the caseworker's index lists."""

    id: int
    title: str


def index_kind(file: NamedFile) -> IndexKind | None:
    """Which index file this is, if any. It goes by the first tag alone, so a damaged file is known too."""
    with open_to_read(file.path) as opened:
        head = opened.read(_HEAD_BYTES)
    try:
        text = head.decode(decoding.marked_encoding(head[: decoding.HEAD], file.name), "ignore")
    except Unreadable:
        return None
    first_tag = next((match["name"] for match in _START_TAG_OR_A_COMMENT.finditer(text) if match["name"]), None)
    return next((kind for kind, root in ROOTS.items() if root == first_tag), None)


def read_given_index(file: NamedFile, kind: IndexKind, findings: Findings) -> IndexFile:
    """The caseworker's file. `findings` gets its breaches of 5.D. Raises `Unreadable` unless it is valid."""
    if index_kind(file) != kind:
        raise Unreadable(rules.WRONG_INDEX_FILE, file.name, 1, key=kind, name=f"{ROOTS[kind]}.xml")
    with open_to_read(file.path) as opened:
        data = opened.read(limits.METADATA_BYTES + 1)
    if len(data) > limits.METADATA_BYTES:
        raise Unreadable(rules.FAULTY_INDEX_FILE, file.name, reason=_TOO_LARGE)
    try:
        index = index_files.parse_index_file(data, file.name, findings)
    except Unreadable as fault:
        reason = _REASONS.get(fault.rule, _NOT_DECODED).filled(**fault.details)
        raise Unreadable(rules.FAULTY_INDEX_FILE, file.name, fault.line, reason=reason) from None
    if violations := schemas_in_use().violations_in(ROOTS[kind], index.root):
        first = violations[0]
        reason = rules.SCHEMA_VIOLATION.wording.filled(where=first.where, reason=first.reason)
        raise Unreadable(rules.FAULTY_INDEX_FILE, file.name, first.line, reason=reason)
    return index


def given_index(file: NamedFile, kind: IndexKind, findings: Findings) -> GivenIndex:
    """Read the caseworker's file, and report why it cannot be used, or how 5.D changes the package's copy."""
    breaches = findings.fresh()
    try:
        content = read_given_index(file, kind, breaches)
    except Unreadable as fault:
        fault.report(findings)
        return GivenIndex(file, None)
    for breach in breaches.all():
        if CATALOGUE[breach.rule].severity == "warning":  # The others stay in the copy, where `check` finds them.
            wording = wording_of(breach).followed_by(_COPY_CHANGED)
            findings.extend([RewordedFinding(**vars(breach), wording=wording)])
    return GivenIndex(file, content)


def documents_in(index: IndexFile) -> list[ListedDocument]:
    """The documents in a valid index, in its order. Each title is put on one line."""
    documents = []
    for document in xmlfiles.children(index.root, "document"):
        title = " ".join(xmlfiles.text(document, "documentTitle").split())
        documents.append(ListedDocument(int(xmlfiles.text(document, "documentID")), title))
    return documents


def write_indices(study: StudyFile, sink: Sink, findings: Findings) -> None:
    """Write each index file that the study file names, or has the answers for."""
    for kind, given in study.indices.items():
        if given.content:
            sink.write(path_in_package(kind), given.content.data)
            if kind == "documents":
                _report_what_asta_refuses(given.content, findings)
    if study.archive:
        _write("archive", study.archive, sink)
    if study.documents and all(entry.title and entry.categories for entry in study.documents):
        _write("documents", map(as_element, study.documents), sink)


def path_in_package(kind: IndexKind) -> str:
    return f"Indices/{ROOTS[kind]}.xml"


def _report_what_asta_refuses(index: IndexFile, findings: Findings) -> None:
    ids = {document.id for document in documents_in(index)}
    if max(ids, default=0) > len(ids):
        number = "151XB" if 1 in ids else "151XA/151XB"
        findings.add(rules.ASTA_REFUSES_INDEX, index.path, number=number, reason=_IDS_WITH_GAPS)
    as_asta_sees_it = xmlfiles.parse(index.data, index.path, keep_comments=True)
    for document in xmlfiles.children(as_asta_sees_it, "document"):
        if document.prefix or not document.text or xmlfiles.local_name(document[0]) != "documentID":
            findings.add(rules.ASTA_REFUSES_INDEX, index.path, number="15136", reason=_NOT_INDENTED)


def _write(kind: IndexKind, elements: Iterable[NewElement], sink: Sink) -> None:
    name = ROOTS[kind]
    root = etree.Element(etree.QName(INDEX_NAMESPACE, name), nsmap={None: INDEX_NAMESPACE, "xsi": XSI})
    root.set(etree.QName(XSI, "schemaLocation"), f"{INDEX_NAMESPACE} ../Schemas/standard/{name}.xsd")
    _append(root, elements)
    etree.indent(root)
    sink.write(path_in_package(kind), index_files.as_bytes(root))


def _append(parent: Element, elements: Iterable[NewElement]) -> None:
    for new in elements:
        child = etree.SubElement(parent, etree.QName(INDEX_NAMESPACE, new.name))
        child.text = new.text
        _append(child, new.children)
