"""Writing the folder `Data`.

open a source ─► settle its types ─► write its data file ─► … the next … ─► write the metadata files
"""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from fd2avid.fd.writer import header_of
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import ReaderCache
from fd2avid.formats.input_formats import require_format
from fd2avid.packing.metadata import PackedDataSet, full_description, own_words, write_metadata
from fd2avid.packing.names import VariableFinder, legal_names
from fd2avid.packing.progress import PackProgress
from fd2avid.packing.records import Spool, settle_variables, write_records
from fd2avid.packing.study.data_set_entry import DataSetEntry
from fd2avid.packing.study.study_file import StudyFile
from fd2avid.storage.sink import Sink


class _PackRun(NamedTuple):
    """What the writing of every data set works with."""

    sink: Sink
    scratch: Path
    cache: ReaderCache
    progress: PackProgress
    findings: Findings


def write_data_sets(
    study: StudyFile, sink: Sink, scratch: Path, progress: PackProgress, findings: Findings
) -> list[PackedDataSet]:
    """Write the data sets that can be read, and return them."""
    names = legal_names([entry.name for entry in study.data_sets])
    written = []
    with ReaderCache() as cache:
        run = _PackRun(sink, scratch, cache, progress, findings)
        for number, (entry, name) in enumerate(zip(study.data_sets, names, strict=True), 1):
            try:
                if entry.data:
                    written.append(_write_data_file(entry, name, f"table{number}", run))
            except Unreadable as fault:
                fault.report(findings)
    write_metadata(written, study.line_end, sink, findings)
    return written


def _write_data_file(entry: DataSetEntry, name: str, folder: str, run: _PackRun) -> PackedDataSet:
    assert entry.data
    file = entry.data.name
    findings = run.findings
    run.progress.begin_file(entry.data.file.path)
    spool = Spool(run.scratch / folder)
    input_format = require_format(entry.data)
    with input_format.open(entry.data, run.cache, findings) as source:
        source_names = [variable.name for variable in source.variables]
        finder = VariableFinder(source_names, file, findings)
        given_descriptions = _by_number(entry.descriptions, "descriptions", entry, finder)
        notations = _by_number(entry.notations, "notations", entry, finder)
        variables = settle_variables(source, notations, spool, file, run.progress, findings)

    stem = f"Data/{folder}/{folder}"
    names = legal_names(source_names)
    with run.sink.stream(f"{stem}.csv") as write:
        write(header_of(names).encode())
        write_records(variables, spool, write)

    words = own_words(source.variables, given_descriptions, file, findings)
    descriptions = [full_description(*each, file, findings) for each in zip(words, variables, names, strict=True)]
    return PackedDataSet(
        entry, file, stem, input_format, name, variables, names, descriptions, finder, spool, source.remark
    )


def _by_number(by_name: Mapping[str, str], key: str, entry: DataSetEntry, finder: VariableFinder) -> dict[int, str]:
    by_number = {}
    for name, text in by_name.items():
        number = finder.find(name, key, entry.place)
        if number is not None and text:
            by_number[number] = text
    return by_number
