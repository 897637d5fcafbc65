"""Which reader a data file gets. The imports inside functions are those that need the extra."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.verbs.pack.extra import require
from fd2avid.verbs.pack.sources.data_file import DataFile
from fd2avid.verbs.pack.sources.grids.csv_file import open_csv
from fd2avid.verbs.pack.sources.statistics.formats import FORMATS
from fd2avid.verbs.pack.sources.statistics.library import Library
from fd2avid.verbs.pack.study.study_file import DataRequest, NamedFile

WORKBOOK = ".xlsx"
CATALOG = ".sas7bcat"
_CSV = ".csv"
DATA_FORMATS = (*FORMATS, WORKBOOK, _CSV)
FORMATS_BY_KEY = {
    "catalog": (".sas7bdat", ".xpt"),
    "sheet": (WORKBOOK,),
    "encoding": (".sav", ".zsav", ".dta", ".sas7bdat", ".xpt", _CSV),
}
"""The keys of a data set that only some formats have a use for."""


@contextmanager
def open_data_file(request: DataRequest, library: Library, findings: Findings) -> Iterator[DataFile]:
    """Raises `Unreadable` if the file's variables cannot be read."""
    suffix = request.file.path.suffix.lower()
    if suffix in FORMATS:
        yield _open_statistics_file(request, library, findings)
    elif suffix in (_CSV, WORKBOOK):
        open_grid = open_csv if suffix == _CSV else _open_sheet
        with open_grid(request, findings) as grid:
            yield grid
    else:
        raise Unreadable(rules.UNKNOWN_DATA_FORMAT, request.name, formats=" ".join(DATA_FORMATS))


def sheets_of(file: NamedFile) -> list[str]:
    """The names of those sheets of a workbook that are not empty."""
    require("openpyxl")
    from fd2avid.verbs.pack.sources.grids.workbook import open_workbook, sheets_in_use

    with open_workbook(file) as workbook:
        return sheets_in_use(workbook, file)


def _open_statistics_file(request: DataRequest, library: Library, findings: Findings) -> DataFile:
    library.start()  # For speed: it loads pyreadstat while this process does.
    require("pyreadstat")
    from fd2avid.verbs.pack.sources.statistics.statistics_file import StatisticsFile

    return StatisticsFile(request, library, findings)


def _open_sheet(request: DataRequest, findings: Findings) -> AbstractContextManager[DataFile]:
    require("openpyxl")
    from fd2avid.verbs.pack.sources.grids.sheet import open_sheet

    return open_sheet(request, findings)
