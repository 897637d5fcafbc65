"""A Schedule 9 package, from which `convert` makes the same AVID again."""

from fd2avid import rules
from fd2avid.conventions import has_serial
from fd2avid.exports.delimited import write_rows
from fd2avid.exports.job import Job
from fd2avid.exports.restore import restore
from fd2avid.fd.metadata import read_metadata
from fd2avid.fd.writer import header_line, metadata_text
from fd2avid.findings import Findings, Unreadable
from fd2avid.model import DataSet

RESEARCH_ONLY = True
_COPIED = ("Indices/archiveIndex.xml", "Indices/contextDocumentationIndex.xml")


def folder_name(package_id: str) -> str:
    return f"FD.{package_id.rpartition('.')[2]}"


def write(job: Job) -> None:
    for number, table in enumerate(job.data_sets(), 1):
        data_set, stem = restore(job, table), f"Data/table{number}/table{number}"
        metadata = metadata_text(data_set).encode()
        job.sink.write(f"{stem}.txt", metadata)
        _read_back(data_set, metadata, f"{stem}.txt", job.findings)
        width = len(table.columns) - has_serial(table)
        with job.sink.stream(f"{stem}.csv") as out:
            out(header_line(data_set).encode())
            # A space keeps a lone missing value from looking like a blank line (9.G.2.a).
            write_rows(job, table, width, out, null=" " if width == 1 else "")
    for path in (*_COPIED, *(entry.path for entry in job.avid.source.files("ContextDocumentation"))):
        if not job.avid.source.is_file(path):
            job.findings.add(rules.MISSING_INDEX, path)
            continue
        with job.sink.stream(path) as out:
            for chunk in job.avid.chunks(path):
                out(chunk)


def _read_back(data_set: DataSet, metadata: bytes, file: str, findings: Findings) -> None:
    """The grammar has no escapes, so some texts that an AVID can hold cannot be written in it."""
    found = Findings()
    try:
        if _content(read_metadata(metadata, file, None, found)) != _content(data_set) and not found.failed:
            findings.add(rules.EXPORT_DEPARTS, file, reason="a name, description or code reads back differently.")
    except Unreadable as fault:
        fault.report(found)
    for finding in found.all():
        if finding.severity == "error":
            findings.add(rules.EXPORT_DEPARTS, file, finding.line, variable=finding.variable, reason=finding.message)


def _content(data_set: DataSet) -> object:
    return (
        data_set[:3],
        data_set.key,
        [(v.name, v.description, v.code_list, v.user_codes) for v in data_set.variables],
        [reference[:3] for reference in data_set.references],
        {name: [code[:2] for code in codes] for name, codes in data_set.code_lists.items()},
    )
