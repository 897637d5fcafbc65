"""`--with-documents`: the AVID's context documents beside an export, with a list of their titles."""

from fd2avid.avid.index_reader import index_if_readable, listed_checksums
from fd2avid.avid.package import Avid
from fd2avid.documents.folders import FOLDER, has_permitted_format
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.printable import visible
from fd2avid.findings.wording import Wording
from fd2avid.formats.export_format import ExportFolder
from fd2avid.order.xmlfiles import children, text

_LIST = "documents.txt"
_THE_INDEX = Wording("a readable contextDocumentationIndex.xml", "en læsbar contextDocumentationIndex.xml")
_A_FILE = Wording("this file, which fileIndex.xml lists", "denne fil, som står i fileIndex.xml")
_A_DOCUMENT = Wording("the document {id}, '{title}'", "dokument {id}, '{title}'")


def copy_context_documents(avid: Avid, folder: ExportFolder, findings: Findings) -> None:
    """Copy each document that the index describes. Whatever else lies among them stays, since it could be anything."""
    index = index_if_readable(avid, "contextDocumentationIndex")
    if index is None:
        findings.add(rules.CONTEXT_DOCUMENTS_LACKING, FOLDER, what=_THE_INDEX)
        return
    for path in listed_checksums(avid):
        if path and path.startswith(f"{FOLDER}/") and not avid.source.is_file(path):
            findings.add(rules.CONTEXT_DOCUMENTS_LACKING, path, what=_A_FILE)
    paths_by_id = document_paths_by_id(avid)
    lines = []
    for document in children(index, "document"):
        document_id = text(document, "documentID").strip()
        title = " ".join(text(document, "documentTitle").split())
        paths = paths_by_id.get(document_id, [])
        if not paths:
            findings.add(rules.CONTEXT_DOCUMENTS_LACKING, FOLDER, what=_A_DOCUMENT.filled(id=document_id, title=title))
            continue
        for path in paths:
            folder.copy_from_avid(path)
        lines += [f"{document_id}. {title}", *(f"    {path}" for path in paths), ""]
    folder.sink.write(_LIST, "\r\n".join(map(visible, lines)).encode())
    findings.add(rules.DOCUMENTS_COPIED, list=_LIST)


def document_paths_by_id(avid: Avid) -> dict[str, list[str]]:
    """The files of each document, in their order."""
    paths_by_id: dict[str, list[str]] = {}
    for collection in avid.source.entries(FOLDER):
        for document in avid.source.entries(collection.path):
            files = [entry for entry in avid.source.entries(document.path) if entry.kind == "file"]
            paths = [entry.path for entry in files if has_permitted_format(entry)]
            paths_by_id.setdefault(document.name, []).extend(sorted(paths, key=lambda path: (len(path), path)))
    return paths_by_id
