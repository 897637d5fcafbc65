"""`pack --draft`: a study file with what the files say, and a blank for each thing that they do not."""

import errno
import os
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import as_unicode
from fd2avid.findings.results import Result
from fd2avid.findings.wording import Language
from fd2avid.formats.data_file import DataRequest
from fd2avid.formats.input_formats import CATALOG, DATA_FORMATS, WORKBOOK, open_data_file
from fd2avid.formats.sheets.sheet import sheets_in_use
from fd2avid.formats.sheets.workbook import Workbooks
from fd2avid.formats.statistics.library import Pyreadstat
from fd2avid.model.arguments import NamedFile
from fd2avid.packing.data_sets.names import legal_names
from fd2avid.packing.data_sets.tidying import tidied
from fd2avid.packing.draft import DraftedDataSet, draft_text
from fd2avid.privacy.hiding import with_cpr_numbers_hidden

_OTHER_DATA = (".xls", ".xlsm", ".xlsb", ".ods", ".tsv", ".dat", ".rds", ".rdata", ".parquet", ".json", ".dbf")
"""These are refused as data, where any other file is taken for a document."""


class Draft(NamedTuple):
    text: str
    errors: tuple[Finding, ...]
    """On the files that could not be read. The text names those too, but not their variables."""


def draft_study(paths: Sequence[Path], language: Language, hide_values: bool = False) -> Draft:
    """Raises `CannotRun` if a file is missing."""
    findings = Findings(hide_values=hide_values)
    with system_failures(), closing(Pyreadstat()) as library, closing(Workbooks()) as workbooks:
        files = list({file.path: file for file in map(_named, paths)}.values())
        catalogs = [file for file in files if _suffix(file) == CATALOG]
        data_files = [file for file in files if _suffix(file) in DATA_FORMATS + _OTHER_DATA]
        data_sets = []
        for file in data_files:
            for request in _requests_for(file, workbooks, findings):
                data_sets.append(_drafted(request, catalogs, library, workbooks, findings))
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


def _suffix(file: NamedFile) -> str:
    return file.path.suffix.lower()


@contextmanager
def _reporting(findings: Findings) -> Iterator[None]:
    try:
        yield
    except Unreadable as fault:
        fault.report(findings)


def _requests_for(file: NamedFile, workbooks: Workbooks, findings: Findings) -> list[DataRequest]:
    """One for each sheet of a workbook that has several in use."""
    with _reporting(findings.fresh()):  # Opening it as data reports the same fault.
        sheets = sheets_in_use(workbooks.open(file)) if _suffix(file) == WORKBOOK else []
        if len(sheets) > 1:
            return [DataRequest(file, sheet=sheet) for sheet in sheets]
    return [DataRequest(file)]


def _drafted(
    request: DataRequest, catalogs: Sequence[NamedFile], library: Pyreadstat, workbooks: Workbooks, findings: Findings
) -> DraftedDataSet:
    drafted = DraftedDataSet(request.file.path, name=request.sheet or request.file.path.stem, sheet=request.sheet)
    with _reporting(findings):
        with open_data_file(request, library, workbooks, findings.fresh()) as source:
            drafted = drafted._replace(description=tidied(source.label), variables=source.variables)
        if catalogs and source.system == "SAS":
            drafted = drafted._replace(catalog=_best_catalog(request, catalogs, library, workbooks))
    return drafted


def _best_catalog(
    request: DataRequest, catalogs: Sequence[NamedFile], library: Pyreadstat, workbooks: Workbooks
) -> Path:
    """The one that leaves the fewest variables without their labels."""

    def variables_without_labels(catalog: NamedFile) -> int:
        findings = Findings()
        with open_data_file(request._replace(catalog=catalog), library, workbooks, findings):
            return sum(finding.rule == rules.FORMAT_NOT_IN_CATALOG.name for finding in findings.all())

    return min(catalogs, key=variables_without_labels).path
