"""`pack --draft`: a study file with what the files say, and a blank for each thing that they do not."""

import errno
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import as_unicode
from fd2avid.findings.results import Result
from fd2avid.findings.wording import Language
from fd2avid.formats.data_file import DataRequest, InputFormat, ReaderCache
from fd2avid.formats.input_formats import format_of, is_catalog, is_data, require_format
from fd2avid.model.arguments import NamedFile
from fd2avid.packing.draft import DraftedDataSet, draft_text
from fd2avid.packing.names import legal_names
from fd2avid.packing.tidying import tidied
from fd2avid.privacy.hiding import with_cpr_numbers_hidden


class Draft(NamedTuple):
    """A drafted study file."""

    text: str
    errors: tuple[Finding, ...]
    """The errors of the files that could not be read. The text names those files too, but not their variables."""


def draft_study(paths: Sequence[Path], language: Language, hide_values: bool = False) -> Draft:
    """Draft a study file for these data files, catalogs and documents. Raises `CannotRun` if one is missing."""
    findings = Findings(hide_values=hide_values)
    with system_failures(), ReaderCache() as cache:
        files = list({file.path: file for file in map(_named, paths)}.values())
        catalogs = [file for file in files if is_catalog(file.path)]
        data_files = [file for file in files if is_data(file.path)]
        requests = (request for file in data_files for request in _requests_for(file, cache))
        data_sets = [_drafted(request, catalogs, cache, findings) for request in requests]
    names = legal_names([data_set.name for data_set in data_sets])
    data_sets = [data_set._replace(name=name) for data_set, name in zip(data_sets, names, strict=True)]
    documents = [file.path for file in files if file not in catalogs + data_files]
    shown = with_cpr_numbers_hidden(Result(Path(), findings.all()))
    errors = tuple(finding for finding in shown.findings if finding.severity == "error")
    return Draft(draft_text(data_sets, documents, language), errors)


def _named(path: Path) -> NamedFile:
    if not path.is_file():
        number = errno.EISDIR if path.is_dir() else errno.ENOENT
        raise OSError(number, os.strerror(number), str(path))
    absolute = path.parent.resolve() / path.name
    if as_unicode(str(absolute)) != str(absolute):
        raise CannotRun(
            f"The path {absolute} is not Unicode, so a study file cannot name it. Rename the file or its folder.",
            f"Stien {absolute} er ikke Unicode, så en studiefil kan ikke angive den. Omdøb filen eller dens mappe.",
        )
    return NamedFile(absolute, str(path))


def _requests_for(file: NamedFile, cache: ReaderCache) -> list[DataRequest]:
    """A request for each data set in a file. A file that has only one needs no selection."""
    input_format = format_of(file.path)
    with suppress(Unreadable):  # Opening it as data reports the same fault.
        selections = input_format.selections_in(file, cache) if input_format else []
        if len(selections) > 1:
            return [DataRequest(file, selection=selection) for selection in selections]
    return [DataRequest(file)]


def _drafted(
    request: DataRequest, catalogs: Sequence[NamedFile], cache: ReaderCache, findings: Findings
) -> DraftedDataSet:
    path = request.file.path
    drafted = DraftedDataSet(path, name=request.selection or path.stem, selection=request.selection)
    try:
        input_format = require_format(request)
        with input_format.open(request, cache, findings.fresh()) as source:
            drafted = drafted._replace(description=tidied(source.label), variables=source.variables)
        drafted = drafted._replace(catalog=_best_catalog(input_format, request, catalogs, cache))
    except Unreadable as fault:
        fault.report(findings)
    return drafted


def _best_catalog(
    input_format: InputFormat, request: DataRequest, catalogs: Sequence[NamedFile], cache: ReaderCache
) -> Path | None:
    """The catalog of this format that leaves the fewest variables without their labels, if there is any."""

    def variables_without_labels(catalog: NamedFile) -> int:
        findings = Findings()
        with input_format.open(request._replace(catalog=catalog), cache, findings):
            return sum(finding.rule == rules.FORMAT_NOT_IN_CATALOG.name for finding in findings.all())

    fitting = [catalog for catalog in catalogs if catalog.path.suffix.lower() == input_format.catalog_suffix]
    return min(fitting, key=variables_without_labels).path if fitting else None
