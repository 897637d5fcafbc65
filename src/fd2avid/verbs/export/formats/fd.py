"""A Schedule 9 package, from which `convert` makes the same AVID again."""

from contextlib import suppress
from dataclasses import replace

import polars as pl

from fd2avid.columnar.grid import keep
from fd2avid.fd.metadata import read_metadata
from fd2avid.fd.writer import header_line, metadata_text
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import HIDDEN, Finding
from fd2avid.model.data_set import DataSet
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.model.table import Table
from fd2avid.order.conventions import has_serial
from fd2avid.verbs.convert.check import check
from fd2avid.verbs.export.delimited import write_rows
from fd2avid.verbs.export.job import Job
from fd2avid.verbs.export.restore import restore, with_unseen_special_codes

RESEARCH_ONLY = True
_COPIED = ("Indices/archiveIndex.xml", "Indices/contextDocumentationIndex.xml")
_CODE_DETAILS = ("code", "codes")


def folder_name(package_id: str) -> str:
    return f"FD.{package_id.rpartition('.')[2]}"


def write(job: Job) -> None:
    for number, table in enumerate(job.data_sets(), 1):
        _write_data_set(job, table, f"Data/table{number}/table{number}")
    for path in (*_COPIED, *(entry.path for entry in job.avid.source.files("ContextDocumentation"))):
        if not job.avid.source.is_file(path):
            job.findings.add(rules.MISSING_INDEX, path)
            continue
        with job.sink.stream(path) as out:
            for chunk in job.avid.chunks(path):
                out(chunk)
    # An AVID may hold what Schedule 9 has no way to write, such as a time zone.
    if not job.findings.faults:
        _check_package(job)


def _check_package(job: Job) -> None:
    hide_values = job.findings.hide_values
    for found in check(job.root, hide_values=hide_values).findings:
        if found.severity == "error":
            reason = _without_codes(found).message if hide_values else found.message
            job.findings.add(rules.EXPORT_DEPARTS, found.file, found.line, variable=found.variable, reason=reason)


def _without_codes(finding: Finding) -> Finding:
    """To `check`, codes are metadata. These come from an AVID's code tables, where a range has put cells."""
    details = {name: HIDDEN if name in _CODE_DETAILS else text for name, text in finding.details.items()}
    return replace(finding, details=details)


def _write_data_set(job: Job, table: Table, stem: str) -> None:
    data_set, width = restore(job, table), len(table.columns) - has_serial(table)
    special = sorted({code for column in table.columns for code in column.missing if SPECIAL_CODE.fullmatch(code)})
    seen: set[tuple[int, str]] = set()

    def watch(cells: pl.DataFrame) -> None:
        seen.update(keep(cells, cells["text"].is_in(special)).select("column", "text").unique().iter_rows())

    with job.sink.stream(f"{stem}.csv") as out:
        out(header_line(data_set).encode())
        # A space keeps a lone missing value from looking like a blank line (9.G.2.a).
        write_rows(job, table, width, out, " " if width == 1 else "", watch if special else None)
    data_set = with_unseen_special_codes(data_set, table, seen)
    job.sink.write(f"{stem}.txt", metadata := metadata_text(data_set).encode())
    # The grammar has no escapes, so some texts read back as something else. `check` reports those that are errors.
    with suppress(Unreadable):
        read = read_metadata(metadata, stem, None, Findings())
        if read.sound and _content(read) != _content(data_set):
            job.findings.add(rules.EXPORT_DEPARTS, f"{stem}.txt", reason="a name, description or code differs.")


def _content(data_set: DataSet) -> object:
    return (
        data_set[:3],
        data_set.key,
        [(v.name, v.description, v.code_list, v.user_codes) for v in data_set.variables],
        [reference[:3] for reference in data_set.references],
        {name: [code[:2] for code in codes] for name, codes in data_set.code_lists.items()},
    )
